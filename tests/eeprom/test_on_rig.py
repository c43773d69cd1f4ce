# SPDX-License-Identifier: MIT
"""The bench situations, through i2c-dev and in real time, on a simulator that is not our own."""
import random
import shlex
import signal
import subprocess
import time

from on_rig import RigTest
from programs import BLANK, main, make_edid, patched, with_checksums

OLD = make_edid(2, serial=1, product=0x1111, name=b"Old")
NEW = make_edid(2, serial=2, product=0x2222, name=b"New")
LONG = make_edid(4, serial=3, product=0x3333)


def linux_accepts(cells):
    header = bytes.fromhex("00ffffffffffff00")
    return sum(a == b for a, b in zip(cells, header)) >= 6 and sum(header + cells[8:128]) % 256 == 0


class Situation(RigTest):
    def write(self, old, image, code, *flags, **settings):
        """Writes `image` over `old`, and checks what the exit `code` says of the chip."""
        self.rig.add(7, old, **settings)
        before = self.rig.cells(7)
        result = self.edidflash(
            "write", 7, self.file("image.bin", image), "--yes", "--json", *flags, code=code
        )
        if code == 0:
            self.assertEqual(self.rig.cells(7), image + before[len(image) :])
            with open(result.json["backup"], "rb") as file:
                backup = file.read()
            self.assertEqual(backup, before[: max(len(backup), len(image))])
        elif code != 7:
            self.assertEqual(self.rig.cells(7), before)
        if code in (5, 8):
            self.assertEqual(self.rig.cycles(7), 0)
        if "drop_ppm" not in settings:
            self.assertEqual(result.json["write_cycles"], self.rig.cycles(7))
        if max(len(old), len(image)) <= 256:
            self.assertEqual([line for line in self.rig.log(7) if "@30" in line], [])
        return result.json["message"]


class Written(Situation):
    def test_any_old_content(self):
        garbage = patched(random.Random(1).randbytes(256), {2: 0x0C})
        for old in (BLANK, patched(OLD, {0: 0x50, 1: 0x7F, 2: 0}), garbage, make_edid(1) * 2):
            self.write(old, NEW, 0)

    def test_any_chip_and_adapter(self):
        for settings in (
            dict(page=1, twr_us=1000),
            dict(page=2, twr_us=1000),
            dict(page=4),
            dict(page=16),
            dict(twr_us=20000),
            dict(chop=1, twr_us=1000),
            dict(max_read=26, max_write=26),
            dict(zero_len=0),
            dict(nack="hidden"),
            dict(nack="hidden", twr_us=20000),
            dict(nack="EREMOTEIO"),
            dict(nack="EIO"),
            dict(nack="ETIMEDOUT"),
            dict(nack="EAGAIN"),
            dict(split=1),
        ):
            for old in (BLANK, OLD):
                with self.subTest(**settings, blank=old is BLANK):
                    self.write(old, NEW, 0, **settings)

    def test_noise_and_drops(self):
        for seed in range(1, 6):
            self.write(OLD, NEW, 0, noise_ppm=4000, seed=seed, hz=0)
            self.write(OLD, NEW, 0, drop_ppm=50000, seed=seed, hz=0)

    def test_segments(self):
        eeodb = with_checksums(
            patched(LONG, dict(zip([0x7E, *range(128, 135)], [1, 2, 3, 7, 0, 0xE2, 0x78, 3])))
        )
        for image in (LONG, eeodb, make_edid(256)):
            self.write(OLD, image, 0, size=32768, segment="pointer", hz=0, twr_us=0)
            self.assertEqual(self.edidflash("read", 7).data, image)


class NotWritten(Situation):
    def test_too_noisy(self):
        self.assertIn("noisy", self.write(OLD, NEW, 5, noise_ppm=200000, hz=0))

    def test_no_pointer(self):
        self.assertIn("too small", self.write(OLD, LONG, 5, size=512))
        self.rig.add(7, LONG, size=512)
        self.assertEqual(self.edidflash("read", 7, code=1).data, LONG[:256])

    def test_pointer_without_effect(self):
        for settings in (dict(segment="ignored"), dict(segment="pointer", split=1)):
            for old, code in ((BLANK, 6), (OLD, 6), (make_edid(3), 5)):
                self.assertIn("adapter cannot", self.write(old, LONG, code, size=512, **settings))
            self.assertEqual(self.edidflash("read", 7, code=1).data, make_edid(3)[:256])

    def test_small_chip(self):
        for old in (b"", make_edid(1)):
            self.assertIn("too small", self.write(old, NEW, 6, size=128))

    def test_protected(self):
        for wp in ("silent", "nack", "upper"):
            for old in (BLANK, OLD):
                self.assertRegex(self.write(old, NEW, 6, wp=wp), "protected.* 0x")
                self.assertLessEqual(self.rig.cycles(7), 2)

    def test_stuck_cell(self):
        for old in (BLANK, OLD):
            self.assertIn("0x90 is stuck", self.write(old, NEW, 6, stuck=0x90))

    def test_unplugged(self):
        message = self.write(OLD, NEW, 7, unplug_after=5)
        command = shlex.split(message.partition("run: ")[2])
        self.rig.add(7, self.rig.cells(7))
        self.edidflash(*command[1:], "--yes")
        self.assertEqual(self.rig.cells(7), OLD)

    def test_memory_module(self):
        for start in ("800804", "800807", "800808", "92110b", "23110c", "51180a"):
            for kind in ("smbus", "usb"):
                spd = bytes.fromhex(start).ljust(256, b"\0")
                self.assertIn("RAM", self.write(spd, NEW, 5, "--force=bus,content", kind=kind))

    def test_foreign_content(self):
        self.assertIn("neither blank nor", self.write(b"R-Pi\1\0\2\0", NEW, 5, kind="soc"))
        self.write(b"R-Pi\1\0\2\0", NEW, 0, "--force=content", kind="soc")

    def test_two_byte_addresses(self):
        chip = dict(addr16=1, size=4096, page=32)
        self.assertIn("two-byte", self.write(OLD, NEW, 5, **chip))
        self.write(OLD, NEW, 0, "--address-width", 2, **chip)
        self.write(OLD, NEW, 0, "--address-width", 2, funcs="smbus-block", hz=0, **chip)
        self.write(BLANK, NEW, 6, **chip)

    def test_no_backup(self):
        self.write(OLD, NEW, 8, "--backup-dir", self.file("a-file", "") / "below")


class Interrupted(Situation):
    def start_write(self, **popen):
        self.rig.add(7, OLD, twr_us=30000)
        process = self.start(
            self.program, "write", 7, self.file("image.bin", NEW), "--yes", **popen
        )
        while self.rig.cycles(7) < 2 and process.poll() is None:
            time.sleep(0.005)
        return process

    def test_signals_let_the_write_finish(self):
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            process = self.start_write()
            process.send_signal(number)
            result = self.finish(process)
            self.assertEqual((result.code, self.rig.cells(7)), (0, NEW), result)

    def test_closed_pipe_lets_the_write_finish(self):
        process = self.start_write(stderr=subprocess.STDOUT)
        process.stdin.close()
        process.stdout.close()
        self.assertEqual((process.wait(), self.rig.cells(7)), (0, NEW))

    def killed_after(self, cycles, old, kind):
        self.rig.add(7, old, kind=kind, kill_after=cycles, hz=0, twr_us=200)
        code = self.edidflash("write", 7, self.file("image.bin", NEW), "--yes", code=None).code
        cells = self.rig.cells(7)
        self.assertTrue(cells in (old, NEW) or not linux_accepts(cells))
        self.rig.add(7, cells, kind=kind, hz=0, twr_us=200)
        return code == -signal.SIGKILL

    def check_every_kill(self, old, kind):
        cycles = 1
        while self.killed_after(cycles, old, kind):
            if cycles % 2:
                self.edidflash("write", 7, "image.bin", "--yes")
                self.assertEqual(self.rig.cells(7), NEW)
            self.edidflash("restore", 7, "--yes")
            self.assertEqual(self.rig.cells(7), old)
            cycles += 1
        self.assertGreater(cycles, 16)

    def test_kill_over_an_edid(self):
        self.check_every_kill(OLD, "hdmi")

    def test_kill_on_a_blank_bench_chip(self):
        self.check_every_kill(BLANK, "usb")


if __name__ == "__main__":
    main()
