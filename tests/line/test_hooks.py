# SPDX-License-Identifier: MIT
"""The user's commands."""
import os
import signal
from pathlib import Path

from programs import BLANK, make_edid
from station import LineTest, main, stamped, units_of, wait_for

LOG = "echo $EDIDFLASH_HOOK >>log"
NO_WAITS = ("--power-on-wait", 0, "--least-off", 0)
AT_START = ["wp-on", "power-off"]


def hooks(**commands: str) -> list[str]:
    """Every hook logs its name, and then runs what is given for it."""
    names = ("power-on", "power-off", "wp-off", "wp-on", "on-pass", "on-fail")
    return [
        word
        for name in names
        for word in (f"--{name}", f"{LOG}; {commands.get(name.replace('-', '_'), ':')}")
    ]


def is_running(pid: int) -> bool:
    try:
        return ") Z " not in Path(f"/proc/{pid}/stat").read_text()
    except OSError:
        return False


class Hooks(LineTest):
    def log(self) -> list[str]:
        return self.chip("log").decode().split()

    def test_the_order_for_a_pass(self):
        self.once("a", *hooks(), *NO_WAITS, "--power-cycle")
        self.assertEqual(
            self.log(),
            AT_START
            + ["power-on", "wp-off", "wp-on", "power-off", "power-on", "power-off", "on-pass"],
        )

    def test_protection_is_back_after_a_failed_write(self):
        self.once("a,unplug_after=2", *hooks(), *NO_WAITS, code=7)
        self.assertEqual(
            self.log(), AT_START + ["power-on", "wp-off", "wp-on", "power-off", "on-fail"]
        )

    def test_protection_is_back_after_a_failed_wp_off(self):
        (unit,) = self.once("a", *hooks(wp_off="echo no relay >&2; exit 3"), *NO_WAITS, code=4)
        self.assertRegex(
            unit["message"], 'wp-off exited with 3. It said "no relay". Nothing was written'
        )
        self.assertEqual(
            (self.log()[-4:], self.chip("a")), (["wp-off", "wp-on", "power-off", "on-fail"], BLANK)
        )

    def test_power_is_cut_when_the_adapter_hangs(self):
        (unit,) = self.once("a,clock=real,hz=1", "--bus-timeout", 1, *hooks(), *NO_WAITS, code=4)
        self.assertEqual((unit["cause"], self.log()[-2:]), ("hung", ["power-off", "on-fail"]))

    def test_a_rejected_unit_is_never_unprotected(self):
        self.clip("a", make_edid(product=7))
        self.once("a", *hooks(), *NO_WAITS, "--accept", "blank", code=5)
        self.assertNotIn("wp-off", self.log())

    def test_a_unit_left_writable_does_not_pass(self):
        (unit,) = self.once("a", *hooks(wp_on="! grep -q wp-off log"), *NO_WAITS, code=7)
        self.assertEqual((unit["cause"], self.rows()[0]["result"]), ("hook-wp-on", "fail"))

    def test_a_failed_on_pass_is_only_a_warning(self):
        result = self.line(*self.arguments("a", "--once", "--on-pass", "exit 1"))
        self.assertIn("on-pass exited with 1", result.err)

    def test_on_pass_finds_the_pass_on_record(self):
        self.once("a", "--on-pass", f"'{self.program}' report --ledger line.db --format csv >seen")
        self.assertIn(b",pass,", self.chip("seen"))

    def test_values_come_through_the_environment_alone(self):
        self.env["EDIDFLASH_SERIAL"] = "stale"
        self.scan_once("a", "$(>x)`>x`;>x\n", "--station", "s1", "--on-pass", "env >env")
        seen = dict(
            line.split("=", 1) for line in self.chip("env").decode().splitlines() if "=" in line
        )
        self.assertEqual(
            [
                seen[f"EDIDFLASH_{name}"]
                for name in ("SERIAL_TEXT", "SERIAL", "FIXTURE", "BUS", "STATION", "RESULT")
            ],
            ["$(>x)`>x`;>x", "", "1", "mock:a", "s1", "pass"],
        )
        self.assertFalse((self.dir / "x").exists())

    def test_a_hook_has_neither_our_files_nor_the_scanner(self):
        run = self.serve(
            "a",
            "--wp-on",
            ":",
            "--wp-off",
            "ls -l /proc/$$/fd/ >files; cat >input; echo noise",
            serial="stdin",
        )
        run.scan("A1\nA2")
        self.clip("a")
        self.assertTrue(run.unit()["ok"])
        self.assertNotRegex(self.chip("files").decode(), r"line\.db|/a\n|eventfd|signalfd|pipe:")
        self.assertEqual(self.chip("input"), b"")

    def test_a_slow_hook_is_killed_with_its_children(self):
        (unit,) = self.once(
            "a",
            "--hook-timeout",
            1,
            "--wp-on",
            ":",
            "--wp-off",
            "trap '' TERM; sleep 600 & echo $! >child; wait",
            code=4,
        )
        self.assertIn("killed after 1 s", unit["message"])
        wait_for(lambda: not is_running(int(self.chip("child"))), "the hook's child to end")

    def test_a_hook_outlives_ctrl_c(self):
        self.clip("a")
        run = self.serve(
            "a", "--wp-on", LOG, "--wp-off", f"{LOG}; >ready; until [ -e go ]; do sleep 0.01; done"
        )
        self.await_file("ready")
        os.killpg(run.process.pid, signal.SIGINT)
        run.expect_message("Stopping")
        self.file("go", "")
        self.assertTrue(units_of(run.wait())[0]["ok"])
        self.assertEqual(self.log(), ["wp-on", "wp-off", "wp-on"])

    def test_the_panels_waits_are_kept(self):
        clock = "date +%s%3N >>times"
        self.once(
            "a",
            "--power-on",
            clock,
            "--power-off",
            clock,
            "--wp-off",
            clock,
            "--wp-on",
            ":",
            image="panel:B173HAN01.0",
        )
        off, on, write = map(int, self.chip("times").split()[:3])
        self.assertGreaterEqual(on - off, 500)
        self.assertGreaterEqual(write - on, 200)

    def test_a_power_cycle_catches_an_edid_in_ram(self):
        self.file("rom", make_edid(blocks=2, product=7))
        (unit,) = self.once(
            "a", "--power-on", "cp rom a", "--power-off", ":", *NO_WAITS, "--power-cycle", code=6
        )
        self.assertEqual(unit["cause"], "volatile")

    def test_a_unit_that_answers_only_under_power_is_found(self):
        run = self.serve(
            "a",
            "--power-on",
            "! [ -e unit ] || ln unit a",
            "--power-off",
            "rm -f a",
            *NO_WAITS,
            "--count",
            2,
        )
        for serial in (100, 101):
            self.clip("unit")
            self.assertEqual((run.unit()["serial"], self.chip("unit")), (serial, stamped(serial)))
        self.assertEqual(run.wait().code, 0)
        self.assertFalse((self.dir / "a").exists())

    def test_a_sensor_keeps_an_empty_fixture_unpowered(self):
        self.clip("a")
        run = self.serve("a", *hooks(), *NO_WAITS, "--present", "touch looked; [ -e lid ]")
        self.await_file("looked")
        self.assertEqual(self.log(), AT_START)
        self.file("lid", "")
        self.assertTrue(run.unit()["ok"])

    def test_a_dead_unit_that_the_sensor_sees_fails(self):
        self.assertEqual(self.once("a,create=0", "--present", ":", code=4)[0]["result"], "fail")


if __name__ == "__main__":
    main()
