# SPDX-License-Identifier: MIT
"""What only a ledger on a server can meet."""
import os
import signal
from pathlib import Path

from databases import Relay
from programs import BLANK
from station import LineTest, main, stamped


class Connections(LineTest):
    def lose_commit(self, marker: bytes, lands: bool) -> None:
        relay = Relay(self.ledger.server, marker, lands)
        self.addCleanup(relay.close)
        (unit,) = self.once("a", "--ledger", self.ledger.url(port=relay.port))
        self.assertTrue(relay.has_cut)
        self.assertEqual((unit["serial"], self.chip("a")), (100, stamped(100)))
        self.assertEqual([(row["serial"], row["result"]) for row in self.rows()], [("100", "pass")])
        self.assertEqual(self.once("b")[0]["serial"], 101)

    def test_a_serial_committed_unheard_is_used(self):
        self.lose_commit(b"INSERT INTO attempts", lands=True)

    def test_a_serial_whose_commit_was_lost_is_taken_again(self):
        self.lose_commit(b"INSERT INTO attempts", lands=False)

    def test_a_result_committed_unheard_stands(self):
        self.lose_commit(b"UPDATE attempts", lands=True)

    def test_a_result_whose_commit_was_lost_is_sent_again(self):
        self.lose_commit(b"UPDATE attempts", lands=False)

    def test_a_unit_waits_through_a_restart(self):
        self.clip("a")
        run = self.serve("a", "--ledger-timeout", 60)
        run.unit()
        self.ledger.server.crash()
        self.clip("a")
        self.ledger.server.start()
        self.assertEqual(run.unit()["serial"], 101)

    def test_a_server_that_is_down_is_told_in_one_sentence(self):
        self.ledger.server.crash()
        self.addCleanup(self.ledger.server.start)
        self.assertRegex(self.report(code=8).err, r"failed: Connection refused\.\n$")

    def test_a_frozen_server_costs_one_unit(self):
        self.clip("a")
        run = self.serve(
            "a b",
            "--ledger-timeout",
            1,
            "--ledger",
            self.ledger.address + "&application_name=frozen",
        )
        run.unit()
        (backend,) = self.ledger.sql(
            "SELECT pid FROM pg_stat_activity WHERE application_name = 'frozen'"
        )
        os.kill(int(backend), signal.SIGSTOP)
        self.addCleanup(os.kill, int(backend), signal.SIGCONT)
        self.clip("b")
        self.assertEqual((run.unit()["cause"], self.chip("b")), ("ledger", BLANK))
        self.clip("a")
        self.assertTrue(run.unit()["ok"])


class Passwords(LineTest):
    def test_errors_do_not_show_one(self):
        wrong = [
            self.ledger.url(password=word)
            for word in ("hunter2", "hunter2%zz", "hunter2/x", "x/hunter2")
        ]
        wrong.append(self.ledger.url(password="") + "&password=hunter2")
        wrong.append(self.ledger.url(password="") + "&pasword=hunter2")
        for self.ledger.address in wrong:
            for result in (
                self.line(*self.arguments("a", "--once", "--json"), code=8),
                self.report(code=8),
            ):
                self.assertNotIn("hunter2", result.out + result.err)

    def test_the_mask_leaves_the_reason_whole(self):
        port = self.ledger.server.port
        for url, reason in (
            (f"postgresql://line:hunter2@127.0.0.1:{port}/x?colour=red", "URL is malformed"),
            (f"postgresql://line:a@b: hunter2@127.0.0.1:{port}/x", "URL is malformed"),
            (f"postgresql://line%40works:hunter2@127.0.0.1:{port}/x", "authentication failed"),
        ):
            error = self.line("report", "--ledger", url, code=8).err
            self.assertRegex(error, f"127.0.0.1:{port}/x cannot be opened: .*{reason}")
            self.assertNotIn("hunter2", error)

    def test_usage_errors_do_not_show_one(self):
        url = self.ledger.address
        for words in (
            ["report", url],
            ["report", f"--legder={url}"],
            [url],
            ["run", "image.bin", url],
        ):
            self.assertNotIn(self.ledger.server.password, self.line(*words, code=2).err)

    def test_hooks_and_ps_do_not_see_one(self):
        password = self.ledger.server.password
        self.env.update(PGPASSWORD=password, LEDGER_URL=self.ledger.address)
        self.clip("a")
        run = self.serve(
            "a", "--verbose", "--count", 2, "--on-pass", "env >env.new; mv env.new env"
        )
        self.await_file("env")
        self.assertNotIn(password, Path(f"/proc/{run.process.pid}/cmdline").read_text())
        self.assertNotIn(password, self.chip("env").decode())
        result = run.stop()
        self.assertNotIn(password, result.out + result.err)


if __name__ == "__main__":
    main()
