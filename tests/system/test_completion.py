# SPDX-License-Identifier: MIT
"""Presses the tab key in bash and zsh, and asks fish what it would do."""
from __future__ import annotations

import os
import re
import shutil
from pathlib import Path

from on_rig import RigTest
from programs import ProgramTest, main

SCRIPTS = Path(__file__).resolve().parents[2] / "completion"
BASH_COMPLETION = Path("/usr/share/bash-completion/bash_completion")
SHELLS = {
    "bash": (["--norc"], f". {BASH_COMPLETION}; . '{SCRIPTS}/edidflash.bash'"),
    "zsh": (
        ["--no-rcs"],
        f"bindkey -e; fpath=('{SCRIPTS}' $fpath); autoload compinit; compinit -D -u",
    ),
    "fish": (["--no-config"], f"source '{SCRIPTS}/edidflash.fish'"),
}


class Completing(ProgramTest):
    def setUp(self) -> None:
        if not BASH_COMPLETION.exists() or not all(map(shutil.which, SHELLS)):
            self.skipTest("needs bash-completion, zsh and fish")
        super().setUp()
        programs = (os.environ[name] for name in ("EDIDFLASH", "EDIDFLASH_LINE"))
        self.env["PATH"] = os.pathsep.join([*map(os.path.dirname, programs), os.environ["PATH"]])
        self.file("sample.bin", b"")
        self.file("samples-of-mine/one.bin", b"")

    def press_tab(self, shell: str, lines: list[str]) -> list[str]:
        """Returns the last word of each line once it is completed."""
        options, setup = SHELLS[shell]
        terminal = self.terminal(shell, *options, "-i", columns=500)
        terminal.send(f"{setup}; last() {{ printf '<%s>\\n' \"${{@: -1}}\"; }}; echo ready''0\n")
        for number, line in enumerate(lines):
            terminal.expect(f"ready{number}")
            terminal.send(f"{line}\t\x01last \x05; echo ready''{number + 1}\n")
        terminal.expect(f"ready{len(lines)}")
        return [word for word in re.findall(r"<(.*)>\n", terminal.screen) if "%s" not in word]

    def ask_fish(self, line: str) -> str:
        options, setup = SHELLS["fish"]
        offers = self.run_program("fish", *options, "-c", f"{setup}; complete -C $argv[1]", line)
        self.assertEqual(offers.err, "")
        typed = line.split(" ")[-1]
        words = [offer.split("\t")[0] for offer in offers.out.splitlines()]
        return (
            os.path.commonprefix([word for word in words if word.lower().startswith(typed.lower())])
            or typed
        )

    def check(self, cases: dict[str, str]) -> None:
        """Each key is a line as typed, and its value what the last word must become."""
        for shell in SHELLS:
            words = (
                list(map(self.ask_fish, cases))
                if shell == "fish"
                else self.press_tab(shell, list(cases))
            )
            with self.subTest(shell):
                self.assertEqual(
                    {line: word.rstrip("/,") for line, word in zip(cases, words)}, cases
                )


class CompletionTest(Completing):
    maxDiff = None

    def test_commands(self):
        self.check(
            {
                "edidflash wr": "write",
                "edidflash help diag": "diagnose",
                "edidflash --vers": "--version",
                "edidflash-line rep": "report",
            }
        )

    def test_options_may_come_before_the_command(self):
        self.check(
            {
                "edidflash --json wr": "write",
                "edidflash -v --json write 7 sample.": "sample.bin",
            }
        )

    def test_paths_from_the_home_directory(self):
        line = "edidflash show ~/sample."
        self.assertEqual(self.ask_fish(line), "~/sample.bin")
        for shell in ("bash", "zsh"):
            self.assertEqual(self.press_tab(shell, [line]), [f"{self.dir}/sample.bin"])

    def test_options_are_those_of_the_command(self):
        self.check(
            {
                "edidflash write 7 --dr": "--dry-run",
                "edidflash read 7 --dr": "--dr",
                "edidflash-line run --stam": "--stamp-date",
                "edidflash-line report --exp": "--export",
            }
        )

    def test_panels_in_any_case(self):
        self.check(
            {
                "edidflash write 7 panel:B173": "panel:B173HAN01.0",
                "edidflash panels b173": "B173HAN01.0",
                "edidflash show pan": "panel:",
                "edidflash check x --panel B116": "B116XAN03.0",
                "edidflash-line run panel:b173": "panel:B173HAN01.0",
            }
        )

    def test_values_of_options(self):
        self.check(
            {
                "edidflash read 7 --format ih": "ihex",
                "edidflash read 7 --format=sr": "--format=srec",
                "edidflash write 7 --force=c": "--force=content",
                "edidflash write 7 --set manu": "manufacturer=",
                "edidflash write 7 --keep serial,d": "serial,date",
                "edidflash-line report --format c": "csv",
                "edidflash-line run --serial st": "stdin",
            }
        )

    def test_files_only_where_files_go(self):
        self.check(
            {
                "edidflash write 7 sample.": "sample.bin",
                "edidflash write sample.": "sample.",
                "edidflash write --pick 2 7 sample.": "sample.bin",
                "edidflash read 7 -o sample.": "sample.bin",
                "edidflash read mock:sample.": "mock:sample.bin",
                "edidflash panels ./sample.": "./sample.bin",
                "edidflash repair 7 --library sam": "samples-of-mine",
                "edidflash-line run --ledger=sample.": "--ledger=sample.bin",
            }
        )


class BusCompletionTest(Completing, RigTest):
    def test_buses_and_connectors_but_no_smbus(self):
        self.rig.add(17).add(20, kind="smbus")
        self.check(
            {
                "edidflash read HD": "HDMI-A-17",
                "edidflash read 1": "17",
                "edidflash read 2": "2",
                "edidflash show /dev/i2c-1": "/dev/i2c-17",
                "edidflash write 3 card": "card0-HDMI-A-17",
                "edidflash-line run --bus 3 4 HD": "HDMI-A-17",
            }
        )
        self.assertEqual(self.rig.log(17), [])


if __name__ == "__main__":
    main()
