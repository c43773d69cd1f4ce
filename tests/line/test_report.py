# SPDX-License-Identifier: MIT
"""edidflash-line report, on either database."""
import signal

from programs import make_edid
from station import LineTest, main, stamped


class Report(LineTest):
    def fill(self) -> None:
        """Serials 100 to 103 pass in 100 to 400 ms on four days; then two failures and a return."""
        for _ in range(4):
            self.clip("a")
            self.once("a")
        self.once("b,wp=silent c,wp=nack", "--station", "two", code=6)
        self.once("a")
        for number in range(1, 5):
            self.ledger.sql(
                f"UPDATE attempts SET duration_ms = {100 * number}, "
                f"started_at = '2020-03-0{number}T23:30:00.000Z' WHERE id = {number}"
            )

    def serials(self, *options: object) -> list[int]:
        return [int(row["serial"]) for row in self.rows(*options)]

    def test_json_has_yield_causes_fixtures_and_cycle_times(self):
        self.fill()
        report = self.report("--format", "json").json
        self.assertEqual(
            [
                report[key]
                for key in ("ok", "exit", "attempts", "passed", "failed", "already_passed")
            ],
            [True, 0, 7, 4, 2, 1],
        )
        self.assertAlmostEqual(report["yield"], 4 / 6, places=5)
        self.assertEqual(report["causes"], [{"cause": "write-protected", "count": 2}])
        self.assertEqual(
            {item["fixture"]: item["failed"] for item in report["fixtures"]},
            {"mock:a": 0, "mock:b,wp=silent": 1, "mock:c,wp=nack": 1},
        )
        self.assertEqual(
            report["cycle_ms"], {"min": 100, "median": 200, "mean": 250, "p95": 400, "max": 400}
        )

    def test_text_has_the_same(self):
        self.fill()
        text = self.report().out
        for pattern in (
            r"Yield +66\.7%",
            "2 +write-protected",
            r"0 +1 +0\.0% +two, mock:b",
            "median 200",
        ):
            self.assertRegex(text, pattern)

    def test_dates_are_local_and_inclusive(self):
        self.fill()
        self.env["TZ"] = "UTC"
        self.assertEqual(self.serials("--since", "2020-03-02", "--until", "2020-03-03"), [101, 102])
        self.assertEqual(self.serials("--until", "2020-03-01T23:30"), [100])
        self.env["TZ"] = "JST-9"
        self.assertEqual(self.serials("--since", "2020-03-02", "--until", "2020-03-03"), [100, 101])
        self.assertEqual(self.serials("--until", "2020-03-01Z"), [100])

    def test_a_time_from_the_output_is_taken(self):
        self.fill()
        time = "2020-03-02T23:30:00.999Z"
        self.ledger.sql(f"UPDATE attempts SET started_at = '{time}' WHERE id = 2")
        self.assertEqual(self.serials("--since", time, "--until", time), [101])
        self.assertEqual(self.serials("--until", time.replace("999", "998")), [100])

    def test_a_period_that_runs_backwards_is_refused(self):
        self.report("--since", "2020-03-02", "--until", "2020-03-01", code=2)

    def test_impossible_dates_are_refused(self):
        for date in ("2026-02-31", "01/02/2026", "26-01-02", "2026-01-02T25:00", "today"):
            self.assertIn(date, self.report("--since", date, code=2).err)

    def test_serials_and_stations_filter(self):
        self.fill()
        self.assertEqual(self.serials("--serial", "101..102"), [101, 102])
        self.assertEqual(self.serials("--serial", 103), [103, 103])
        self.assertCountEqual(self.serials("--station", "two"), [104, 105])
        self.assertEqual(
            self.report("--serial", 101, "--json").json["list"][0]["bytes_after"],
            stamped(101).hex(),
        )

    def test_nothing_that_matches_is_an_empty_report(self):
        self.once("a")
        report = self.report("--serial", 7, "--json").json
        self.assertEqual((report["attempts"], report["yield"], report["list"]), (0, None, []))
        self.assertEqual(self.rows("--serial", 7), [])

    def test_a_long_ledger_is_listed_whole(self):
        self.once("a")
        self.ledger.sql(
            "WITH RECURSIVE n(i) AS (SELECT 2 UNION ALL SELECT i + 1 FROM n WHERE i < 1536) "
            "INSERT INTO attempts (id, run, turn, started_at, station, fixture, serial, issued, "
            "image_sha256, result, exit_code) "
            "SELECT i, run, i, started_at, station, fixture, 99 + i, 1, '', result, 0 "
            "FROM n, attempts"
        )
        self.assertEqual(self.serials(), list(range(100, 1636)))

    def test_an_interrupted_attempt_has_no_figures(self):
        self.once("a,kill_after=3", code=-signal.SIGKILL)
        (row,) = self.report("--json", "--list").json["list"]
        self.assertEqual((row["write_cycles"], row["duration_ms"]), (None, None))
        self.assertRegex(self.report("--list").out, "INTERRUPTED .* - ms")

    def test_formulas_stay_text_in_csv(self):
        scans = ["=1+1", "+1", "-1", "@SUM(A1)", 'a,"b', "a;=1+1"]
        self.scan_once("a b c d e f", "\n".join(scans), "--station", "=HOST()")
        rows = self.rows()
        self.assertCountEqual(
            [row["serial_text"] for row in rows],
            ["'=1+1", "'+1", "'-1", "'@SUM(A1)", 'a,"b', "a;'=1+1"],
        )
        self.assertEqual(rows[0]["station"], "'=HOST()")

    def test_export_gives_a_units_old_bytes(self):
        old = make_edid(blocks=2, product=7)
        self.clip("a", old)
        self.once("a")
        self.once("a")
        self.report("--serial", 100, "--export", "old.bin")
        self.report("--attempt", 2, "--export", "second.bin")
        self.assertEqual((self.chip("old.bin"), self.chip("second.bin")), (old, stamped(100)))

    def test_export_needs_one_known_unit(self):
        self.once("a")
        self.report("--export", "old.bin", code=2)
        self.report("--serial", 7, "--export", "old.bin", code=1)
        self.assertFalse((self.dir / "old.bin").exists())

    def test_a_failure_is_json_too(self):
        self.assertEqual(self.report("--format", "json", code=8).json["exit"], 8)

    def test_output_that_is_lost_is_a_failure(self):
        self.once("a")
        with open("/dev/full", "wb") as full:
            self.report("--format", "csv", stdout=full, code=8)


if __name__ == "__main__":
    main()
