# SPDX-License-Identifier: MIT
"""The command line itself: help, mistakes, and the one JSON object."""
import re
import shlex
from pathlib import Path

from programs import ProgramTest, main, make_edid

COMMANDS = "list read verify write restore show diff convert panels check diagnose repair".split()


class Help(ProgramTest):
    def test_the_overview_names_every_command(self):
        listed = re.findall(r"^  ([a-z]+) +[A-Z[]", self.edidflash("--help").out, re.M)
        self.assertEqual(listed, COMMANDS + ["help"])

    def test_no_command_prints_the_overview_as_an_error(self):
        result = self.edidflash(code=2)
        self.assertEqual((result.out, result.err), ("", self.edidflash("help").out))

    def test_every_command_has_help_with_an_example_in_80_columns(self):
        for command in COMMANDS:
            with self.subTest(command):
                text = self.edidflash(command, "--help").out
                self.assertIn(f"edidflash {command}", text.split("Examples:")[1])
                self.assertLessEqual(max(map(len, text.splitlines())), 80)
                self.assertEqual(text, self.edidflash("help", command).out)

    def test_the_examples_use_options_that_their_commands_have(self):
        for command in COMMANDS:
            options = self.edidflash("complete", "options", command).out.replace("=", "").split()
            for word in shlex.split(self.edidflash(command, "-h").out.split("Examples:")[1]):
                if word.startswith("--") and word != "--verbose":
                    self.assertIn(word, options)

    def test_the_help_names_every_output_format(self):
        text = self.edidflash("convert", "--help").out
        line = next(line for line in text.splitlines() if "--format FORMAT" in line)
        self.assertEqual(
            re.findall(r"\w+", line.replace(" or ", " "))[2:],
            self.edidflash("complete", "formats").out.split(),
        )

    def test_the_man_page_has_every_command_and_option(self):
        page = (Path(__file__).parents[2] / "man/edidflash.1.scd").read_text()
        for command in COMMANDS:
            self.assertIn(f"\n## {command}\n", page)
            for option in (
                self.edidflash("complete", "options", command).out.replace("=", "").split()
            ):
                self.assertRegex(page, rf"\n(\*-.\*, )?\*{option}[*=]")

    def test_version(self):
        self.assertRegex(self.edidflash("--version").out, r"^edidflash \d+\.\d+\.\d+\n$")


class Mistakes(ProgramTest):
    def assert_usage(self, text, *arguments):
        result = self.edidflash(*arguments, code=2)
        self.assertIn(text, result.err)
        self.assertEqual(result.out, "")
        self.assertFalse((self.dir / "chip.bin").exists())

    def test_a_mistyped_command_gets_a_suggestion(self):
        for typed, meant in ("wirte", "write"), ("diag", "diagnose"), ("flash", "write"):
            self.assert_usage(f"Did you mean '{meant}'?", typed)

    def test_a_far_word_gets_none(self):
        self.assertNotIn("Did you mean", self.edidflash("zebra", code=2).err)

    def test_a_mistyped_option_gets_a_suggestion(self):
        self.assert_usage("Did you mean --dry-run?", "write", "mock:chip.bin", "x", "--dryrun")

    def test_a_mistyped_format_gets_a_suggestion(self):
        self.assert_usage("Did you mean 'ihex'?", "read", "mock:chip.bin", "--format", "ihx")

    def test_a_mistyped_panel_gets_a_suggestion(self):
        self.assert_usage("B173HAN01.0", "panels", "B173HAM01.0")

    def test_each_mistake_is_named_before_a_chip_is_touched(self):
        write = ["write", "mock:chip.bin", "panel:B156XW04-V6"]
        for text, arguments in (
            ("no option -x", [*write, "-x"]),
            ("'write' has no option --bytes", [*write, "--bytes"]),
            ("--yes takes no value", [*write, "--yes=no"]),
            ("--force needs a value", [*write, "--force"]),
            ("--backup-dir needs a value", [*write, "--backup-dir", "--yes"]),
            ("not 'bus,'", [*write, "--force=bus,"]),
            ("not 'name'", [*write, "--keep", "name"]),
            ("power of two", [*write, "--page-size", "12"]),
            ("power of two", [*write, "--page-size", "-8"]),
            ("1 or 2", [*write, "--address-width", "3"]),
            ("from 1", [*write, "--pick", "0"]),
            ("from 1", [*write, "--pick", "1x"]),
            ("KEY=VALUE", [*write, "--set", "serial"]),
            ("exclude each other", [*write, "--as-is", "--fix-checksum"]),
            ("same field", [*write, "--keep", "date", "--set", "week=1"]),
            ("'more' is one operand too many", [*write, "more"]),
            ("Give an IMAGE", ["write", "mock:chip.bin"]),
            ("operand is missing", ["verify", "mock:chip.bin"]),
            ("is a bus", ["convert", "panel:B156XW04-V6", "-o", "mock:chip.bin"]),
            ("standard input", ["diff", "-", "-"]),
        ):
            with self.subTest(arguments):
                self.assert_usage(text, *arguments)

    def test_swapped_operands_are_recognised(self):
        self.assert_usage(
            "where a BUS is expected", "write", self.file("a", make_edid()), "mock:chip.bin"
        )

    def test_a_number_as_an_image_is_told_how_to_spell_the_bus(self):
        self.assertIn("/dev/i2c-7", self.edidflash("show", 7, code=3).err)
        self.file("7", make_edid())
        self.edidflash("show", 7)

    def test_a_panels_name_as_an_image_is_told_its_prefix(self):
        self.assertIn("'panel:b156xw04-v6'", self.edidflash("show", "b156xw04-v6", code=3).err)

    def test_options_may_stand_anywhere(self):
        self.env["POSIXLY_CORRECT"] = "1"
        self.file("a", make_edid())
        for arguments in ("--format=c convert a", "convert --format c a", "convert a --format c"):
            self.assertIn("0xff", self.edidflash(*arguments.split()).out)

    def test_two_dashes_end_the_options(self):
        self.file("--json", make_edid())
        self.assertEqual(self.edidflash("convert", "--", "--json").data, make_edid())


class Json(ProgramTest):
    def test_a_usage_error_is_one_object_wherever_the_flag_stands(self):
        for arguments in (
            "--json",
            "--json nonsense",
            "nonsense --json",
            "show --bad --json",
            "read 7 -o --json",
            "show --json",
            "help nonsense --json",
        ):
            with self.subTest(arguments):
                result = self.edidflash(*arguments.split(), code=2)
                self.assertEqual(
                    [result.json[key] for key in ("ok", "exit", "code")], [False, 2, "usage"]
                )
                self.assertEqual(result.err, "")

    def test_a_commands_keys_are_there_when_it_fails_early(self):
        result = self.edidflash("write", "--json", code=2).json
        self.assertEqual((result["write_cycles"], result["backup"]), (0, None))
        self.assertEqual(self.edidflash("list", "--json", "--yes", code=2).json["buses"], [])

    def test_every_command_succeeds_with_one_object_and_a_message(self):
        self.file("chip.bin", make_edid(2))
        self.file("a", make_edid(2, serial=2))
        for arguments in (
            "list mock:chip.bin",
            "read mock:chip.bin",
            "write mock:chip.bin a -y",
            "verify mock:chip.bin a",
            "restore mock:chip.bin -y",
            "restore --list",
            "show a",
            "diff a a",
            "convert a",
            "panels",
            "check a",
            "--version",
            "diagnose mock:chip.bin",
            "repair mock:chip.bin",
            "write --help",
        ):
            with self.subTest(arguments):
                result = self.edidflash(*arguments.split(), "--json")
                self.assertEqual(
                    (result.json["ok"], result.json["exit"], result.err), (True, 0, "")
                )
                self.assertTrue(result.json["message"])


class Wrapping(ProgramTest):
    def screen(self, *arguments):
        self.env["NO_COLOR"] = "1"
        terminal = self.terminal(self.program, *arguments, columns=50)
        terminal.wait()
        return terminal.screen

    def test_a_narrow_terminal_gets_the_same_words_in_shorter_lines(self):
        self.file("a", make_edid())
        arguments = "check", "a", "--panel", "B173HAN01.0"
        screen = self.screen(*arguments)
        self.assertLessEqual(max(map(len, screen.splitlines())), 50)
        self.assertEqual(screen.split(), self.edidflash(*arguments, code=1).out.split())

    def test_a_command_to_copy_stays_on_one_line(self):
        screen = self.screen("write", "mock:chip.bin,unplug_after=1", "panel:B173HAN01.0", "--yes")
        self.assertIn(f"edidflash restore mock:{self.dir}/chip.bin {self.backups()[0]}", screen)


class OutsideText(ProgramTest):
    NAME = "a\x1b[2J\x9b\u202e\udcff\udcc0\udcaf-é"

    def test_a_file_name_cannot_steer_the_terminal(self):
        self.assertIn(
            r"a\x1b[2J\xc2\x9b\xe2\x80\xae\xff\xc0\xaf-é",
            self.edidflash("show", self.NAME, code=3).err,
        )

    def test_json_stays_valid_whatever_a_file_is_called(self):
        result = self.edidflash("show", self.NAME, "--json", code=3)
        self.assertTrue(result.data.isascii())
        self.assertIn("a\x1b[2J\x9b\u202e\ufffd\ufffd\ufffd-é", result.json["message"])

    def test_an_edids_text_cannot_steer_the_terminal(self):
        self.file("a", make_edid(name=b"\x1b]0;x\x07"))
        self.file("b", make_edid())
        for arguments in "show a", "diff a b", "list mock:a", "write mock:a b --dry-run":
            result = self.edidflash(*arguments.split(), code=None)
            self.assertIn(r"\x1b]0;x\x07", result.out + result.err)
            self.assertNotIn("\x1b", result.out + result.err)


if __name__ == "__main__":
    main()
