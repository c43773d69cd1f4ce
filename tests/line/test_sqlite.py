# SPDX-License-Identifier: MIT
"""What only a ledger in a file can meet."""
import os
import resource

from programs import BLANK
from station import LineTest, main


class Files(LineTest):
    def test_a_file_of_another_kind_is_left_alone(self):
        notes = self.file("line.db", "Notes on the night shift.\n" * 40)
        self.assertIn("not a database", self.once("a", code=8)[0]["message"])
        self.assertEqual(notes.read_text(), "Notes on the night shift.\n" * 40)

    def test_another_programs_database_is_not_changed_by_a_byte(self):
        self.ledger.sql("CREATE TABLE recipes (name TEXT)")
        before = self.chip("line.db")
        self.once("a", code=8)
        self.assertEqual(self.chip("line.db"), before)

    def test_a_missing_directory_is_named(self):
        self.ledger.address = "nowhere/line.db"
        self.assertRegex(self.once("a", code=8)[0]["message"], "nowhere/line.db.*No such file")

    def test_sqlites_special_names_are_files(self):
        for name in (":memory:", "file:x?mode=memory"):
            self.ledger.address = name
            self.once("a")
            self.assertEqual(len(self.rows()), 1)

    def test_a_mistyped_url_starts_no_ledger(self):
        for self.ledger.address in (
            "postgresql:/line",
            "mysql://u:secret@/line",
            "host=db password=secret",
        ):
            result = self.line(*self.arguments("a", "--once", "--json"), code=2)
            self.assertNotIn("secret", result.out + result.err)

    def test_a_ledger_that_is_deleted_stops_the_next_unit(self):
        self.clip("a")
        run = self.serve("a")
        run.unit()
        (self.dir / "line.db").unlink()
        self.clip("a")
        self.assertEqual((run.unit()["cause"], self.chip("a")), ("ledger", BLANK))

    def test_a_full_disk_stops_the_next_unit(self):
        self.clip("a")
        run = self.serve("a")
        run.unit()
        resource.prlimit(run.process.pid, resource.RLIMIT_FSIZE, (4096, 4096))
        self.clip("a")
        self.assertEqual((run.unit()["exit"], self.chip("a")), (8, BLANK))

    def test_a_report_makes_no_ledger(self):
        self.report(code=8)
        self.assertFalse((self.dir / "line.db").exists())

    def test_a_reader_who_may_not_write_leaves_nothing_behind(self):
        self.ledger.address = "old ledgers/100%?.db"
        folder = self.dir / "old ledgers"
        folder.mkdir()
        self.once("a")
        (self.dir / self.ledger.address).chmod(0o444)
        powerless = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
        for mode in (0o555, 0o755):
            folder.chmod(mode)
            result = self.run_program(
                *powerless, self.program, "report", "--ledger", self.ledger.address, "--json"
            )
            self.assertEqual((result.json["passed"], os.listdir(folder)), (1, ["100%?.db"]))

    def test_an_export_does_not_replace_the_ledger(self):
        self.once("a")
        self.report("--attempt", 1, "--export", "line.db", code=2)
        self.assertEqual(len(self.rows()), 1)


if __name__ == "__main__":
    main()
