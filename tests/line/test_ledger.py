# SPDX-License-Identifier: MIT
"""What the ledger guarantees, on either database."""
import hashlib
import signal

from programs import BLANK, make_edid
from station import IMAGE, SLOW, LineTest, main, serial_of, stamped, text_of, units_of

KILLED = -signal.SIGKILL
REVISED = make_edid(blocks=2, serial=0xFFFF0000, name=b"Revised")


class Serials(LineTest):
    def test_a_row_has_the_whole_attempt(self):
        old = make_edid(blocks=2, product=7)
        self.clip("a", old)
        (unit,) = self.once("a", "--station", "Süd")
        (row,) = self.rows()
        self.assertEqual(self.chip("a"), stamped(100))
        self.assertEqual(
            [
                row[key]
                for key in ("station", "fixture", "serial", "result", "exit", "time", "duration_ms")
            ],
            ["Süd", "mock:a", "100", "pass", "0", unit["time"], str(unit["duration_ms"])],
        )
        self.assertEqual(row["image_sha256"], hashlib.sha256(IMAGE).hexdigest())
        self.assertEqual((row["bytes_before"], row["bytes_after"]), (old.hex(), stamped(100).hex()))

    def test_a_failed_unit_spends_its_serial(self):
        self.assertEqual(self.once("a,wp=silent", code=6)[0]["serial"], 100)
        self.assertEqual(self.once("b")[0]["serial"], 101)

    def test_a_refused_unit_spends_none(self):
        self.clip("a", make_edid(product=7))
        self.once("a", "--accept", "blank", code=5)
        self.assertEqual(self.once("b")[0]["serial"], 100)

    def test_overlapping_ranges_neither_share_nor_waste(self):
        self.once("a b", serial="12..13")
        self.once("c", serial="15..20")
        units = self.once("d e f g", serial="10..16")
        self.assertEqual(sorted(unit["serial"] for unit in units), [10, 11, 14, 16])
        self.assertIn(
            "3 serials left", self.line(*self.arguments("h", "--once", serial="10..20")).err
        )

    def test_a_used_up_range_stops_the_unit_unwritten(self):
        self.once("a", serial="4294967295..4294967295")
        (unit,) = self.once("b", serial="4294967295..4294967295", code=5)
        self.assertEqual(serial_of(self.chip("a")), 0xFFFFFFFF)
        self.assertEqual(
            (unit["cause"], unit["serial"], self.chip("b")), ("serials-used-up", None, BLANK)
        )

    def test_stations_that_start_together_share_no_serial(self):
        runs = [
            self.start(self.program, *self.arguments(f"a{n} b{n} c{n}", "--once", "--json"))
            for n in range(6)
        ]
        units = [unit for run in runs for unit in units_of(self.finish(run))]
        self.assertEqual(sorted(unit.get("serial") for unit in units), list(range(100, 118)), units)

    def test_the_images_own_serial_is_withheld(self):
        self.file("image.bin", stamped(100))
        for fixture in "ab":
            self.clip(fixture, stamped(100))
            self.once(fixture)
        self.assertEqual((self.chip("a"), self.chip("b")), (stamped(101), stamped(102)))

    def test_a_chip_that_needs_no_write_still_spends_its_serial(self):
        self.clip("a", stamped(100))
        (unit,) = self.once("a")
        self.assertEqual((unit["result"], unit["write_cycles"]), ("pass", 0))
        self.assertEqual(self.once("b")[0]["serial"], 101)

    def test_a_number_whose_text_is_taken_is_passed_over(self):
        self.scan_once("a", "N100\n")
        (unit,) = self.once("b", "--serial-text", "N{serial}")
        self.assertEqual((unit["serial"], text_of(self.chip("b"))), (101, "N101"))

    def test_the_database_refuses_a_serial_twice(self):
        self.once("a")
        self.ledger.sql("DELETE FROM spent_serials")
        self.assertEqual(self.once("b", code=8)[0]["cause"], "ledger")
        self.assertEqual(self.chip("b"), BLANK)


class Recognition(LineTest):
    def test_a_passed_unit_keeps_its_serial_on_another_station(self):
        self.once("a")
        self.clip("b", self.chip("a"))
        (unit,) = self.once("b", "--station", "other", "--accept", "blank", serial="500..599")
        self.assertEqual(
            (unit["result"], unit["serial"], unit["write_cycles"]), ("already-passed", 100, 0)
        )
        self.assertEqual(self.once("c", serial="500..599")[0]["serial"], 500)

    def test_a_passed_unit_needs_no_serial_left(self):
        self.once("a", serial="1..1")
        self.assertTrue(self.once("a", serial="1..1")[0]["ok"])

    def test_a_passed_unit_keeps_its_serial_under_a_new_image(self):
        self.once("a")
        self.file("image.bin", REVISED)
        self.assertEqual(self.once("a", "--accept", "blank")[0]["result"], "pass")
        self.assertEqual(self.chip("a"), stamped(100, REVISED))

    def test_a_passed_unit_keeps_its_date(self):
        self.once("a", "--set", "week=7", "--set", "year=2011")
        self.assertEqual(self.once("a", "--stamp-date")[0]["result"], "already-passed")

    def test_a_passed_unit_of_another_model_is_rejected(self):
        self.once("a")
        self.file("image.bin", make_edid(product=7))
        self.assertEqual(self.once("a", "--accept", "blank", code=5)[0]["cause"], "wrong-model")

    def test_a_stranger_with_a_known_serial_is_a_new_unit(self):
        self.once("a")
        self.clip("b", make_edid(blocks=2, serial=100, week=3))
        self.assertEqual(self.once("b")[0]["serial"], 101)

    def test_a_clone_beside_its_original_fails(self):
        self.once("a")
        self.clip("b", self.chip("a"))
        self.assertCountEqual([unit["cause"] for unit in self.once("a b", code=5)], [None, "clone"])

    def test_a_copy_from_before_a_rework_is_a_new_unit(self):
        self.once("a")
        self.clip("b", self.chip("a"))
        self.file("image.bin", REVISED)
        self.once("a")
        self.assertEqual(self.once("b")[0]["serial"], 101)


class Interruptions(LineTest):
    def test_serial_and_backup_are_on_record_before_the_first_cycle(self):
        old = make_edid(blocks=2, product=7)
        self.clip("a", old)
        self.once("a,kill_after=1", code=KILLED)
        (row,) = self.rows()
        self.assertEqual(
            (row["result"], row["serial"], row["bytes_before"]), ("interrupted", "100", old.hex())
        )
        self.assertEqual(self.once("b")[0]["serial"], 101)
        self.assertEqual(
            self.ledger.sql("SELECT result FROM attempts ORDER BY id"), ["interrupted", "pass"]
        )

    def test_a_unit_cut_off_at_any_cycle_is_finished(self):
        cycles = self.once("whole")[0]["write_cycles"]
        for cycle in sorted({1, 2, 3, cycles // 2, cycles - 2, cycles - 1, cycles}):
            with self.subTest(cycle=cycle):
                self.once(f"{cycle}.bin,kind=usb,kill_after={cycle}", code=KILLED)
                (unit,) = self.once(f"{cycle}.bin,kind=usb", "--accept", "blank")
                self.assertEqual(self.chip(f"{cycle}.bin"), stamped(unit["serial"]))
        serials = [row["serial"] for row in self.rows()]
        self.assertEqual(len(serials), len(set(serials)))

    def test_a_unit_cut_off_twice_keeps_its_first_backup(self):
        old = make_edid(blocks=2, product=7)
        self.clip("a", old)
        for _ in range(2):
            self.once("a,kill_after=5", "--accept", "TST0007", code=KILLED)
        (unit,) = self.once("a", "--accept", "TST0007")
        self.report("--serial", unit["serial"], "--export", "old.bin")
        self.assertEqual((unit["resumes"], self.chip("old.bin")), (1, old))

    def test_sisters_cut_off_in_a_rework_keep_their_own_serials(self):
        for fixture in "ab":
            self.once(fixture)
        self.file("image.bin", REVISED)
        for fixture in "ab":
            self.once(f"{fixture},kill_after=2", code=KILLED)
        self.once("a b", "--accept", "blank")
        self.assertEqual(
            (self.chip("a"), self.chip("b")), (stamped(100, REVISED), stamped(101, REVISED))
        )

    def test_a_unit_cut_off_long_ago_is_finished(self):
        self.once("a,kill_after=9", code=KILLED)
        self.ledger.sql(
            "WITH RECURSIVE n(i) AS (SELECT 2 UNION ALL SELECT i + 1 FROM n WHERE i < 1000) "
            "INSERT INTO attempts (id, run, turn, started_at, station, fixture, issued, "
            "image_sha256, result, exit_code) "
            "SELECT i, run, i, started_at, station, fixture, 0, image_sha256, 'fail', 7 "
            "FROM n, attempts"
        )
        self.assertEqual(self.once("a", "--accept", "blank")[0]["resumes"], 1)

    def test_a_damaged_stranger_is_not_taken_for_a_unit_cut_off(self):
        self.once("a,kill_after=9", code=KILLED)
        self.clip("b", b"\x55" + make_edid(blocks=2, product=7)[1:])
        self.assertEqual(self.once("b", "--accept", "blank", code=5)[0]["cause"], "wrong-model")

    def test_a_live_stations_attempt_stays_open(self):
        self.clip("a")
        slow = self.serve(f"a,{SLOW}")
        self.await_write("a")
        slow.process.send_signal(signal.SIGSTOP)
        self.once("b")
        self.assertEqual([row["result"] for row in self.rows()], ["running", "pass"])


class Availability(LineTest):
    def test_a_locked_ledger_stops_the_unit_unwritten(self):
        run = self.serve("a b", "--ledger-timeout", 1)
        self.clip("a")
        run.unit()
        with self.ledger.locked():
            self.clip("b")
            unit = run.unit()
        self.assertEqual((unit["exit"], unit["cause"], self.chip("b")), (8, "ledger", BLANK))
        self.clip("a")
        self.assertEqual(run.unit()["serial"], 101)

    def test_a_pass_that_is_not_on_record_is_a_failure(self):
        self.clip("a")
        run = self.serve(
            "a",
            "--ledger-timeout",
            1,
            "--on-pass",
            "touch passed",
            "--wp-on",
            ":",
            "--wp-off",
            "touch ready; until [ -e go ]; do sleep 0.01; done",
        )
        self.await_file("ready")
        with self.ledger.locked():
            self.file("go", "")
            unit = run.unit()
        run.stop()
        self.assertEqual((unit["ok"], unit["exit"]), (False, 8))
        self.assertFalse((self.dir / "passed").exists())
        self.assertTrue(self.once("a", "--accept", "blank")[0]["ok"])

    def test_a_newer_schema_is_left_alone(self):
        self.once("a")
        self.ledger.sql("UPDATE edidflash_ledger SET schema_version = 2")
        self.assertIn("version 2", self.once("b", code=8)[0]["message"])
        self.assertIn("version 2", self.report(code=8).err)
        self.assertEqual(self.ledger.sql("SELECT COUNT(*) FROM runs"), ["1"])

    def test_another_programs_tables_are_left_alone(self):
        self.ledger.sql("CREATE TABLE attempts (login TEXT)")
        self.assertIn("another program", self.once("a", code=8)[0]["message"])
        self.assertFalse((self.dir / "a").exists())


class Scans(LineTest):
    def test_a_repeated_scan_stops_the_unit_unwritten(self):
        self.scan_once("a", "X1\n")
        (unit,) = self.scan_once("b", "X1\n", "--rescan", code=5)
        self.assertEqual((unit["cause"], self.chip("b")), ("repeated-scan", BLANK))

    def test_one_scan_given_to_two_fixtures_goes_to_one(self):
        units = self.scan_once("a b", "X1\nX1\n", code=5)
        self.assertCountEqual([unit["cause"] for unit in units], [None, "repeated-scan"])

    def test_a_passed_unit_may_be_scanned_again(self):
        self.scan_once("a", "X\\1\n")
        self.assertEqual(self.scan_once("a", "X\\1\n")[0]["result"], "already-passed")

    def test_a_passed_unit_needs_no_scan(self):
        self.scan_once("a", "X1\n")
        self.assertEqual(self.scan_once("a", "")[0]["serial_text"], "X1")

    def test_a_passed_unit_refuses_another_label(self):
        self.scan_once("a", "X1\n")
        self.assertEqual(self.scan_once("a", "X2\n", code=5)[0]["cause"], "scan-mismatch")
        self.assertEqual(text_of(self.chip("a")), "X1")
        self.scan_once("b", "X2\n")

    def test_a_label_that_reached_no_chip_can_be_tried_again(self):
        self.scan_once("a,wp=silent", "X1\n", code=6)
        self.assertTrue(self.scan_once("a", "X1\n")[0]["ok"])

    def test_the_label_of_a_unit_cut_off_is_for_that_unit_alone(self):
        self.scan_once("a,kill_after=20", "X1\n", code=KILLED)
        self.assertEqual(self.scan_once("b", "X1\n", code=5)[0]["cause"], "repeated-scan")
        self.assertTrue(self.scan_once("a", "X1\n")[0]["ok"])

    def test_a_unit_whose_pass_was_not_recorded_is_scanned_again_in_the_same_run(self):
        self.clip("a")
        run = self.serve(
            "a b",
            "--ledger-timeout",
            1,
            "--wp-on",
            ":",
            "--wp-off",
            "touch ready; until [ -e go ]; do sleep 0.01; done",
            serial="stdin",
        )
        run.scan("X1\nX1")
        self.await_file("ready")
        with self.ledger.locked():
            self.file("go", "")
            self.assertEqual(run.unit()["cause"], "ledger")
        (self.dir / "a").rename(self.dir / "b")
        self.assertEqual(run.unit()["result"], "pass")

    def test_rescan_frees_the_label_of_a_unit_cut_off(self):
        self.scan_once("a,kill_after=20", "X1\n", code=KILLED)
        self.assertTrue(self.scan_once("b", "X1\n", "--rescan")[0]["ok"])

    def test_sql_in_a_scan_is_text(self):
        self.scan_once("a", "'); DROP--$1\n")
        self.assertEqual(self.rows("--serial", "'); DROP--$1")[0]["serial_text"], "'); DROP--$1")


if __name__ == "__main__":
    main()
