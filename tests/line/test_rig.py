# SPDX-License-Identifier: MIT
"""The line on simulated /dev/i2c-N buses."""
import fcntl
import os
import signal

from on_rig import RigTest
from programs import BLANK
from station import LineTest, main, stamped


class OnRig(LineTest, RigTest):
    def test_every_kind_of_adapter_at_once(self):
        adapters = [
            {},
            dict(kind="edp"),
            dict(kind="usb", funcs="smbus-block"),
            dict(funcs="smbus-byte"),
            dict(chop=1),
            dict(page=4),
            dict(noise_ppm=4000),
            dict(drop_ppm=50000),
            dict(nack="hidden"),
        ]
        for number, settings in enumerate(adapters, 1):
            self.rig.add(number, **settings)
        for unit in self.once("1 2 3 4 5 6 7 8 9"):
            self.assertEqual(self.rig.cells(int(unit["fixture"])), stamped(unit["serial"]))

    def test_bad_fixtures_fail_alone(self):
        self.rig.add(1).add(2, wp="silent").add(3, bound=1).add(4, kind="smbus").add(5, None)
        self.assertEqual([unit["exit"] for unit in self.once("1 2 3 4 5", code=6)], [0, 6, 4, 5])
        self.assertEqual(self.rig.log(4), [])

    def test_a_connector_and_its_number_are_one_bus(self):
        self.rig.add(7)
        self.assertIn("same bus", self.once("7", "--bus", "HDMI-A-7", code=2)[0]["message"])

    def test_a_killed_run_is_finished_by_the_next(self):
        self.rig.add(7, kind="usb", kill_after=9)
        self.once("7", code=-signal.SIGKILL)
        self.once("7", "--accept", "blank")
        self.assertEqual(self.rig.cells(7), stamped(101))

    def test_protection_is_back_when_the_adapter_hangs_in_a_write(self):
        self.rig.add(7, twr_us=20000).add(8, None)
        run = self.serve(
            "7 8",
            "--bus-timeout",
            1,
            "--wp-off",
            "touch writable$EDIDFLASH_FIXTURE",
            "--wp-on",
            "rm -f writable$EDIDFLASH_FIXTURE",
        )
        self.await_write("rig/7.bin")
        with self.rig.part(7, "state").open() as state:
            fcntl.flock(state, fcntl.LOCK_EX)  # The rig's transfers wait for this.
            unit = run.unit()
            self.assertEqual((unit["cause"], unit["exit"]), ("hung", 7))
            self.assertFalse((self.dir / "writable1").exists())
            self.clip("rig/8.bin")
            self.assertTrue(run.unit()["ok"])
            self.assertEqual(run.stop().code, 0)

    def test_an_adapter_that_is_unplugged_and_returns_is_served(self):
        self.rig.add(7, kind="usb")
        run = self.serve("7")
        run.unit()
        node = f"/proc/{run.process.pid}/root/dev/i2c-7"
        device = os.stat(node)
        os.rename(node, node + ".gone")
        run.expect_message("fixture 1")
        self.clip("rig/7.bin", BLANK)
        os.mknod(node, device.st_mode, device.st_rdev)
        self.assertEqual((run.unit()["serial"], self.rig.cells(7)), (101, stamped(101)))


if __name__ == "__main__":
    main()
