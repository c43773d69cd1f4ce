# SPDX-License-Identifier: MIT
"""Options, job files and what they make of an image."""
import datetime
import hashlib
import shutil
from pathlib import Path

from programs import BLANK, make_edid, text_descriptor, with_checksums
from station import IMAGE, LineTest, main, stamped, text_of, units_of

JOB = "[job]\nimage = image.bin\nbus = mock:a\nserial = 100..199\nledger = line.db\nonce = yes\n"
EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "line.job"


class JobFiles(LineTest):
    def job(self, content: str | bytes, *options: object, **how):
        self.file("x.job", content)
        return self.line("run", "--job", "x.job", *options, **how)

    def test_the_example_runs(self):
        shutil.copy(EXAMPLE, self.dir)
        units = units_of(self.line("run", "--job", "line.job", "--once", "--json"))
        self.assertEqual([unit["ok"] for unit in units], [True, True])
        self.assertEqual(self.line("report", "--job", "line.job", "--json").json["passed"], 2)

    def test_any_editors_file_is_read(self):
        loose = "; shift 2\n" + "".join(f"\t{line}  # why\n" for line in JOB.splitlines()[1:])
        forms = [
            JOB.replace("\n", "\r\n").encode("utf-8-sig"),
            JOB.encode("utf-16"),
            JOB.replace("\n", "\r"),
            JOB.replace("[job]", "[Job]").replace("image =", "IMAGE:"),
            loose,
            JOB.replace("image.bin", '"image.bin" ; quoted').rstrip(),
            JOB.replace(" ", "\xa0"),
            ("# Süd\n" + JOB).encode("cp1252"),
        ]
        for number, form in enumerate(forms):
            self.clip("a")
            self.job(form)
            self.assertEqual(self.chip("a"), stamped(100 + number))

    def test_errors_name_the_line(self):
        faults = {
            "colour = red": "no key 'colour'",
            "stamp_data = yes": "Did you mean 'stamp-date'?",
            "just words": "not KEY = VALUE",
            "settle = soon": "whole number",
            "ledger = other.db": "already given on line 5",
            "stamp-date = maybe": "yes or no",
            "version = 2": "version 1",
            "accept = blank, AUO46": "AUO46EC",
            "count = 3": "exclude",
            "wp-off = x": "needs wp-on",
            "serial-text = {serail}": "{serial}",
            "panel = B156XW4": "B156XW04",
            "sha256 = " + "0" * 64: "pinned",
            "set = colour=red": "colour",
            "station =": "empty",
            "page-size = 3": "power of two",
        }
        for line, complaint in faults.items():
            with self.subTest(line):
                result = self.job(JOB + line + "\n; the end\n", code=3 if "sha256" in line else 2)
                self.assertIn("x.job, line 7: ", result.err)
                self.assertIn(complaint, result.err)
        self.assertFalse((self.dir / "line.db").exists())

    def test_of_a_repeated_key_the_faulty_line_is_named(self):
        for line in ("bus = mock:a", "bus = mock:b,wp=maybe", "set = week=99"):
            with self.subTest(line):
                result = self.job(f"{JOB}set = week=9\n{line}\nset = year=2020\n", code=2)
                self.assertIn("x.job, line 8: ", result.err)

    def test_a_fault_on_the_command_line_is_not_laid_to_the_job(self):
        self.assertNotIn("x.job", self.job(JOB + "set = week=9\n", "--set", "week=99", code=2).err)

    def test_buses_may_share_a_line(self):
        result = self.job(JOB + "bus = 9998, 9999 mock:b c,page=4, mock:d\n", "--json", code=4)
        self.assertEqual(
            [unit["fixture"] for unit in units_of(result)],
            ["mock:a", "9998", "9999", "mock:b c,page=4", "mock:d"],
        )

    def test_a_long_command_with_semicolons_is_whole(self):
        self.job(JOB + f"[hooks]\non_pass = : ; echo {'x' * 900} >said\n")
        self.assertEqual(len(self.chip("said")), 901)

    def test_paths_start_at_the_job_file(self):
        self.file("jobs/image.bin", make_edid(product=7))
        self.file("jobs/x.job", JOB + 'on-pass = touch "$EDIDFLASH_JOB_DIR/done"\n')
        self.line("run", "--job", "jobs/x.job")
        self.assertEqual(self.chip("jobs/a")[:128], stamped(100, make_edid(product=7)))
        self.assertTrue((self.dir / "jobs/line.db").exists() and (self.dir / "jobs/done").exists())

    def test_the_command_line_wins(self):
        self.job(
            JOB + "set = week=1\nset = year=2001\n",
            "--bus",
            "mock:b",
            "--serial",
            "7..9",
            "--count",
            1,
            "--settle",
            0,
            "--set",
            "week=2",
        )
        self.assertEqual(self.chip("b")[12:18], bytes([7, 0, 0, 0, 2, 11]))
        self.assertFalse((self.dir / "a").exists())

    def test_a_job_given_as_the_operand_is_pointed_out(self):
        self.assertIn("--job", self.line("run", self.file("x.job", JOB), code=2).err)

    def test_what_is_no_job_is_refused(self):
        self.assertRegex(
            self.job((JOB + "station = Süd").encode("cp1252"), code=2).err, "line 7: .*UTF-8"
        )
        self.assertIn("not text", self.job(IMAGE, code=2).err)
        self.assertIn("No such file", self.line("run", "--job", "none.job", code=2).err)


class Options(LineTest):
    def test_help_has_an_example(self):
        for command in ([], ["run"], ["report"]):
            self.assertRegex(self.line(*command, "--help").out, r"\n  edidflash-line \w+ ")

    def test_what_is_missing_is_named(self):
        words = self.arguments("a", "--once")
        for start, name in ((2, "--bus"), (4, "--serial"), (6, "--ledger")):
            self.assertIn(name, self.line(*words[:start], *words[start + 2 :], code=2).err)

    def test_a_mistyped_option_gets_a_suggestion(self):
        self.assertIn("Did you mean --ledger?", self.line("report", "--ledgr=x", code=2).err)
        self.assertNotIn("Did you mean", self.line("run", "--frobnicate", code=2).err)

    def test_bad_ranges_are_refused(self):
        for serial in ("9..1", "1..4294967296", "-1..5", "1..", "5", "1...5", "1..5 6", "1e3..2e3"):
            self.assertEqual(self.once("a", serial=serial, code=2)[0]["exit"], 2)

    def test_a_damaged_image_is_refused(self):
        self.file("image.bin", IMAGE[:-1] + b"?")
        self.once("a", code=3)
        self.once("a", "--fix-checksum")

    def test_a_pin_is_of_the_bytes_or_of_the_file(self):
        text = self.file("image.hex", IMAGE.hex(" ") + "\n").read_bytes()
        for content in (IMAGE, text):
            self.once(
                "a", "--sha256", hashlib.sha256(content).hexdigest().upper(), image="image.hex"
            )
        self.once("b", "--sha256", hashlib.sha256(b"").hexdigest(), code=3)

    def test_a_wrong_pin_is_answered_with_both_hashes(self):
        text = self.file("image.hex", IMAGE.hex(" ") + "\n").read_bytes()
        message = self.once("a", "--sha256", "0" * 64, image="image.hex", code=3)[0]["message"]
        self.assertIn(f"its SHA-256 is {hashlib.sha256(text).hexdigest()}", message)
        self.assertIn(hashlib.sha256(IMAGE).hexdigest(), message)

    def test_accept_takes_blank_and_given_products(self):
        chips = dict(
            a=BLANK,
            b=bytes(256),
            c=make_edid(product=0xAB),
            d=make_edid(product=9),
            e=make_edid(product=10),
        )
        for name, cells in chips.items():
            self.clip(name, cells.ljust(256, b"\xff"))
        units = self.once("a b c d e", "--accept", "blank,tst00ab", "--accept", "9 AUO000A", code=5)
        self.assertEqual([unit["ok"] for unit in units], [True, True, True, True, False])
        self.assertIn("TST000A", units[4]["message"])
        self.assertEqual(self.once("f", "--accept", "9", code=5)[0]["cause"], "wrong-model")

    def test_date_and_text_are_stamped(self):
        days = [datetime.date.today()]
        self.once("a", "--stamp-date", "--serial-text", "{yy}{week}-{serial:05}{hex:2}")
        days.append(datetime.date.today())
        chip = self.chip("a")
        year, week = 1990 + chip[17], chip[16]
        self.assertIn((year, week), [day.isocalendar()[:2] for day in days])
        self.assertEqual(text_of(chip), f"{year % 100:02}{week:02}-0010064")

    def test_a_template_must_fit_and_differ(self):
        for template, complaint in (
            ("ELEVENCHARS{serial}", "13 characters"),
            ("{serial:99}", "13 characters"),
            ("A{week}", "needs {serial}"),
            ("{serial", "cannot be read"),
            ("序列号序列号{serial}", "ASCII"),
        ):
            self.assertIn(
                complaint, self.once("a", "--serial-text", template, code=2)[0]["message"]
            )

    def test_a_panel_without_room_for_a_text_is_refused_at_the_start(self):
        full = (
            make_edid()[:90]
            + text_descriptor(0xFE, b"Maker")
            + text_descriptor(0xFE, b"Part")
            + bytes(2)
        )
        self.file("image.bin", with_checksums(full))
        self.assertIn("give-up", self.scan_once("a", "A1\n", code=3)[0]["message"])
        self.scan_once("a", "A1\n", "--set", "give-up=3")
        self.assertEqual(text_of(self.chip("a")), "A1")


if __name__ == "__main__":
    main()
