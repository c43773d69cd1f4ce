# SPDX-License-Identifier: MIT
"""Types the README's console blocks, in order, on the rig, and expects the output that they show.

"..." stands for any text within a line or, alone, for any lines. A question that ends in
"[y/N] y" is answered on a terminal. A command must succeed unless the next one is "echo $?".
"""
from __future__ import annotations

import os
import re
import subprocess
from pathlib import Path

from on_rig import RigTest
from programs import main, shared_path

SOURCE = Path(__file__).resolve().parents[2]
QUESTION = "[y/N]"
ESCAPES = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")


def examples() -> list[tuple[str, str]]:
    """Returns each command with its output."""
    blocks = re.findall(r"^```console\n(.*?)^```", (SOURCE / "README.md").read_text(), re.M | re.S)
    return [
        example
        for block in blocks
        for example in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.M)
    ]


def pattern_of(output: str) -> str:
    return (
        "".join(
            r"(?:.*\n)*"
            if line.strip() == "..."
            else ".*".join(map(re.escape, line.rstrip().split("..."))) + r" *\n"
            for line in output.rstrip().splitlines()
        )
        + r"\n*"
    )


def as_seen(screen: str) -> str:
    """Leaves what stays on a terminal once the progress lines are overwritten."""
    return "\n".join(line.split("\r")[-1] for line in ESCAPES.sub("", screen).split("\n"))


class ReadmeTest(RigTest):
    def setUp(self) -> None:
        super().setUp()
        self.rig.add(7, bytes.fromhex(shared_path("panels/B156XW04-V6.hex").read_text()))
        self.rig.add(0, kind="smbus", funcs="smbus-block").add(8, kind="usb").add(9, kind="usb")
        programs = (os.path.abspath(os.environ[name]) for name in ("EDIDFLASH", "EDIDFLASH_LINE"))
        self.env["PATH"] = os.pathsep.join([*map(os.path.dirname, programs), os.environ["PATH"]])
        del self.env["XDG_STATE_HOME"]
        (self.dir / "examples").symlink_to(SOURCE / "examples")

    def type_command(self, command: str, answer: bool) -> tuple[int, str]:
        if not answer:
            result = self.run_program("bash", "-c", command, code=None, stderr=subprocess.STDOUT)
            return result.code, result.out
        terminal = self.terminal("bash", "-c", command)
        terminal.expect(QUESTION)
        terminal.send("y\n")
        return terminal.wait(), as_seen(terminal.screen)

    def test_examples_print_what_the_readme_shows(self):
        session = examples()
        self.assertTrue(session)
        code = 0
        for command, expected in session:
            if command == "echo $?":
                output, code = f"{code}\n", 0
            else:
                self.assertEqual(code, 0, f"the command before '{command}' failed")
                code, output = self.type_command(command, QUESTION + " y" in expected)
            output = output.replace(str(self.dir), "/home/you")
            if not re.fullmatch(pattern_of(expected), output):
                self.fail(
                    f"$ {command}\n--- the README has\n{expected}--- but it printed\n{output}"
                )
        self.assertEqual(code, 0, "the last command failed")


if __name__ == "__main__":
    main()
