# SPDX-License-Identifier: MIT
"""Fixtures, counts and signals."""
import os
import signal
import time

from programs import BLANK, make_edid
from station import SLOW, LineTest, main, serial_of, stamped, text_of, units_of

HUNG = "clock=real,hz=1"


class Once(LineTest):
    def test_a_line_per_unit(self):
        lines = self.line(*self.arguments("a b,wp=silent", "--once"), code=6).out.splitlines()
        self.assertEqual(len(lines), 2)
        self.assertRegex("\n".join(lines), r"PASS  mock:a  serial 10[01] ")
        self.assertRegex("\n".join(lines), r"FAIL  mock:b\S*  serial 10[01] .* write-protected: ")

    def test_buses_may_be_repeated_and_the_image_may_follow(self):
        self.line(
            "run",
            "--once",
            "--bus=mock:a",
            "--bus",
            "mock:b",
            "mock:c",
            "image.bin",
            "--serial=0x10..0x12",
            "--ledger",
            "line.db",
        )
        self.assertCountEqual(map(self.chip, "abc"), map(stamped, (16, 17, 18)))

    def test_sixty_four_fixtures_and_no_more(self):
        names = " ".join(f"f{number}" for number in range(64))
        self.assertEqual(sorted(unit["serial"] for unit in self.once(names)), list(range(100, 164)))
        self.assertIn("64", self.once(names + " more", code=2)[0]["message"])

    def test_an_empty_fixture_is_no_failure(self):
        self.assertEqual([unit["fixture"] for unit in self.once("a,create=0 b")], ["mock:b"])

    def test_nothing_attached_is(self):
        self.assertEqual(self.once("a,create=0", code=4)[0]["cause"], "no-device")

    def test_a_missing_bus_fails_alone(self):
        self.assertEqual([unit["exit"] for unit in self.once("gone/a b", code=4)], [4, 0])

    def test_one_bus_twice_is_refused(self):
        self.clip("a")
        (self.dir / "link").symlink_to("a")
        for fixtures in ("a a", "b ./b,page=4", "a link"):
            self.assertIn("same bus", self.once(fixtures, code=2)[0]["message"])

    def test_the_guards_hold(self):
        self.clip("hat", bytes(range(256)))
        units = self.once("ram,kind=smbus hat,kind=soc", code=5)
        self.assertEqual(
            [unit["cause"] for unit in units], ["not-a-display-bus", "foreign-content"]
        )
        self.once("hat,kind=soc", "--force=content")

    def test_a_hung_fixture_fails_alone(self):
        run = self.line(
            *self.arguments(f"a,{HUNG} b", "--once", "--json", "--bus-timeout", 1), code=4
        )
        self.assertEqual([unit["cause"] for unit in units_of(run)], ["hung", None])
        self.assertIn('"pass"', run.out.splitlines()[0])

    def test_an_odd_name_stays_text(self):
        name = os.fsdecode(b"a\x1b[2J\xff")
        self.assertEqual(self.once(name)[0]["fixture"], r"mock:a\x1b[2J\xff")


class Continuous(LineTest):
    def test_a_unit_is_done_once_however_long_it_stays(self):
        self.clip("a")
        self.clip("b")
        run = self.serve("a b,wp=silent")
        self.assertCountEqual([run.unit()["exit"], run.unit()["exit"]], [0, 6])
        time.sleep(0.3)
        result = run.stop()
        self.assertEqual((result.code, result.out), (0, ""))

    def test_a_swap_too_quick_to_see_is_a_new_unit(self):
        run = self.serve("a", "--count", 3)
        for serial in (100, 101, 102):
            self.clip("a")
            self.assertEqual((run.unit()["serial"], self.chip("a")), (serial, stamped(serial)))
        self.assertEqual(run.wait().code, 0)

    def test_a_quick_swap_after_a_rejection_is_a_new_unit(self):
        self.clip("a", make_edid(product=7))
        run = self.serve("a", "--accept", "blank")
        self.assertEqual(run.unit()["cause"], "wrong-model")
        self.clip("a")
        self.assertTrue(run.unit()["ok"])

    def test_a_unit_moved_to_another_fixture_is_no_clone(self):
        self.clip("a")
        run = self.serve("a b")
        run.unit()
        (self.dir / "a").rename(self.dir / "b")
        self.assertEqual(run.unit()["result"], "already-passed")

    def test_a_copy_of_a_unit_that_is_still_in_is_a_clone(self):
        self.clip("a")
        run = self.serve("a b")
        run.unit()
        self.clip("b", self.chip("a"))
        self.assertEqual(run.unit()["cause"], "clone")

    def test_a_unit_pulled_in_mid_write_is_finished_when_it_returns(self):
        self.clip("a")
        run = self.serve(f"a,{SLOW} b", "--accept", "blank")
        self.await_write("a")
        (self.dir / "a").rename(self.dir / "hand")
        failure = run.unit()
        self.assertEqual(failure["exit"], 7)
        self.assertIn("report --ledger LEDGER --attempt 1 --export", failure["message"])
        (self.dir / "hand").rename(self.dir / "b")
        self.assertEqual((run.unit()["resumes"], self.chip("b")), (1, stamped(101)))

    def test_contacts_must_settle(self):
        sensor = "echo >>looks; [ $(wc -l <looks) -gt 6 ] || [ $(($(wc -l <looks) % 2)) = 1 ]"
        self.clip("a")
        self.serve(
            "a",
            "--present",
            sensor,
            "--settle",
            200,
            "--count",
            1,
            "--wp-on",
            ":",
            "--wp-off",
            "cp looks looks-before-write",
        ).wait()
        self.assertGreater(len(self.chip("looks-before-write")), 7)

    def test_count_does_not_overshoot(self):
        names = [f"f{number}" for number in range(24)]
        for name in names:
            self.clip(name)
        faulty = [f"{name},wp=silent" for name in names[:8]]
        result = self.serve(" ".join(faulty + names[8:]), "--count", 5).wait()
        self.assertEqual((result.code, sum(unit["ok"] for unit in units_of(result))), (0, 5))
        self.assertEqual(sum(self.chip(name) != BLANK for name in names), 5)

    def test_a_returning_unit_does_not_count(self):
        self.once("a")
        run = self.serve("a", "--count", 1)
        self.assertEqual(run.unit()["result"], "already-passed")
        self.clip("a")
        self.assertEqual(units_of(run.wait())[0]["serial"], 101)

    def test_a_used_up_range_ends_the_run(self):
        self.clip("a")
        self.clip("b")
        result = self.serve("a b", serial="1..1").wait()
        self.assertEqual((result.code, len(units_of(result))), (5, 2))

    def test_an_adapter_that_appears_is_served(self):
        run = self.serve("usb/a b")
        run.expect_message("fixture 1")
        (self.dir / "usb").mkdir()
        self.clip("usb/a")
        self.assertTrue(run.unit()["ok"])

    def test_no_usable_fixture_ends_the_run(self):
        self.assertEqual(self.serve("gone/a gone/b").wait().code, 4)

    def test_a_signal_lets_the_unit_finish(self):
        for number, stop in enumerate((signal.SIGINT, signal.SIGTERM, signal.SIGHUP)):
            self.clip("a")
            run = self.serve("a,clock=real")
            self.await_write("a")
            run.process.send_signal(stop)
            result = run.wait()
            self.assertEqual((result.code, units_of(result)[0]["ok"]), (0, True))
            self.assertEqual(self.chip("a"), stamped(100 + number))

    def test_a_closed_pipe_ends_the_run_with_the_unit_on_record(self):
        run = self.serve("a")
        run.process.stdout.close()
        self.clip("a")
        self.assertEqual(run.process.wait(60), 8)
        self.assertEqual(self.rows()[0]["result"], "pass")


class Scanner(LineTest):
    def test_lines_go_to_the_fixtures_in_order(self):
        self.scan_once("a,clock=real b,create=0 c d", "\ufeffA1\r\n\r\n  C1 \rD1")
        self.assertEqual([text_of(self.chip(name)) for name in "acd"], ["A1", "C1", "D1"])
        self.assertEqual(serial_of(self.chip("a")), 0xFFFF0000)

    def test_the_prompt_names_the_fixture(self):
        run = self.serve("a b", serial="stdin")
        self.clip("b")
        run.expect_message("fixture 2 (mock:b")
        run.scan("B1")
        self.assertEqual(run.unit()["serial_text"], "B1")

    def test_a_unit_taken_off_gives_up_its_prompt(self):
        self.clip("a")
        run = self.serve("a b", serial="stdin")
        run.expect_message("fixture 1")
        (self.dir / "a").rename(self.dir / "b")
        run.expect_message("fixture 2")
        run.scan("B1")
        self.assertEqual(run.unit()["fixture_number"], 2)

    def test_bad_scans_stop_their_units_unwritten(self):
        scans = ["xAB12", "AB123", "AB12\x1b[2J", "AB\x0012", "AB12" + " " * 200 + "x", "AB12"]
        units = self.scan_once(
            "a b c d e f", "\n".join(scans), "--scan-pattern", "AB|AB[0-9]{2}", code=5
        )
        self.assertEqual([unit["cause"] for unit in units], ["bad-scan"] * 5 + [None])
        self.assertEqual([self.chip(name) for name in "abcde"], [BLANK] * 5)

    def test_a_long_scan_is_not_cut(self):
        units = self.scan_once("a b", "1234567890123\n12345678901234\n", code=5)
        self.assertEqual([unit["serial_text"] for unit in units], ["1234567890123", None])

    def test_a_unit_without_a_scan_fails(self):
        self.assertEqual(
            [unit["cause"] for unit in self.scan_once("a b", "A1\n", code=5)], [None, "no-scan"]
        )

    def test_the_end_of_the_list_ends_the_run(self):
        self.clip("a")
        self.assertEqual(self.finish(self.serve("a", serial="stdin").process, b"A1\r\n").code, 0)
        self.assertEqual(text_of(self.chip("a")), "A1")

    def test_a_run_without_any_input_says_why_it_ends(self):
        self.assertIn("standard input", self.serve("a", serial="stdin").wait().err)

    def test_a_list_shorter_than_the_count_is_a_failure(self):
        self.assertEqual(self.serve("a", "--count", 1, serial="stdin").wait().code, 5)

    def test_lines_without_a_unit_are_left_unread(self):
        with self.file("list", "A1\nA2\n").open("rb", buffering=0) as scans:
            self.line(*self.arguments("a", "--once", serial="stdin"), stdin=scans, feed=None)
            self.assertEqual(scans.read(), b"A2\n")


if __name__ == "__main__":
    main()
