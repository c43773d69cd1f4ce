# SPDX-License-Identifier: MIT
"""Ordinary users and real udev, on an edidflash that is installed as if before a boot.

EDIDFLASH_TEST_INSTALL is the shell command that installs it; by default udev/ is copied into /etc.
"""
from __future__ import annotations

import os
import pwd
import shutil
import stat
from pathlib import Path

from guest import CHIPSET, MONITOR, STUB, bus, load_adapters, shell, wait_for
from programs import BLANK, ProgramTest, main, make_edid
from usb_bridge import UsbBridge

UDEV = Path(__file__).resolve().parents[2] / "udev"
LINKS = Path("/dev/edidflash")
AT_THE_SEAT, IN_THE_GROUP, STRANGER = "technician", "station", "visitor"


def copy_from_source() -> None:
    shutil.copy(UDEV / "60-edidflash.rules", "/etc/udev/rules.d")
    shutil.copy(UDEV / "modules-load.conf", "/etc/modules-load.d/edidflash.conf")
    shell(f"systemd-sysusers --inline \"$(tail -n 1 '{UDEV}/sysusers.conf')\"")
    for folder in Path(os.environ["EDIDFLASH"]).resolve().parents:
        folder.chmod(folder.stat().st_mode | stat.S_IXOTH)


def setUpModule() -> None:
    install = os.environ.get("EDIDFLASH_TEST_INSTALL")
    if install:
        print(shell(install))
    else:
        copy_from_source()
    shell(f"useradd {AT_THE_SEAT}; useradd {STRANGER}; useradd --groups edidflash {IN_THE_GROUP}")

    # This file is how logind tells udev who sits at the machine.
    seat = Path("/run/systemd/seats/seat0")
    seat.parent.mkdir(parents=True)
    seat.write_text(f"IS_SEAT0=1\nACTIVE=1\nACTIVE_UID={pwd.getpwnam(AT_THE_SEAT).pw_uid}\n")

    load_adapters()
    shell("/lib/systemd/systemd-udevd --daemon >/dev/null 2>&1; /lib/systemd/systemd-modules-load")
    shell("modprobe --all vhci-hcd i2c-tiny-usb; udevadm settle")


def link_of(port: int) -> Path:
    return LINKS / f"platform-vhci_hcd.0-usb-0:{port + 1}:1.0"


class UdevTest(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.dir.chmod(0o777)

    def run_as(self, user: str, *argv: object, **how):
        return self.run_program(
            "setpriv", "--reuid", user, "--regid", user, "--init-groups", *argv, **how
        )

    def can_open(self, user: str, adapter: str) -> bool:
        return self.run_as(user, "sh", "-c", f": <>/dev/i2c-{bus(adapter)}", code=None).code == 0

    def plug(self, port: int) -> UsbBridge:
        bridge = UsbBridge(port)
        self.addCleanup(self.unplug, bridge)
        wait_for(link_of(port).exists, "the bridge's link")
        shell("udevadm settle")
        return bridge

    @staticmethod
    def unplug(bridge: UsbBridge) -> None:
        bridge.unplug()
        wait_for(lambda: not link_of(bridge.port).is_symlink(), "the bridge's link to go")

    def test_i2c_dev_is_loaded_at_boot(self):
        self.assertTrue(Path(f"/dev/i2c-{bus(MONITOR)}").is_char_device())

    def test_seat_and_group_read_a_display(self):
        for user in (AT_THE_SEAT, IN_THE_GROUP):
            self.assertEqual(
                self.run_as(user, self.program, "read", bus(MONITOR)).data[:2], b"\x00\xff"
            )

    def test_stranger_is_told_about_permission(self):
        result = self.run_as(STRANGER, self.program, "read", bus(MONITOR), "--json", code=4)
        self.assertIn("permission", result.codes)

    def test_smbus_stays_closed_to_all(self):
        for user in (AT_THE_SEAT, IN_THE_GROUP):
            self.assertEqual(
                [self.can_open(user, adapter) for adapter in (MONITOR, CHIPSET, STUB)],
                [True, False, False],
            )

    def test_each_bus_of_the_card_has_its_own_link(self):
        ports = ("monid", "dvi", "vga", "crt2")
        self.assertEqual(
            {link.name: link.resolve() for link in LINKS.iterdir()},
            {
                f"pci-0000:00:01.0-radeonfb_{port}": Path(f"/dev/i2c-{bus('radeonfb ' + port)}")
                for port in ports
            },
        )

    def test_user_at_the_seat_programs_a_chip_through_its_link(self):
        bridge = self.plug(0)
        image = self.file("image.bin", make_edid(blocks=2))
        self.run_as(AT_THE_SEAT, self.program, "write", link_of(0), image, "--yes")
        self.assertEqual(bridge.chip.cells, image.read_bytes())
        self.assertEqual([backup.read_bytes() for backup in self.backups()], [BLANK])

    def test_group_member_programs_a_chip_by_the_name_that_list_shows(self):
        bridge = self.plug(0)
        image = self.file("image.bin", make_edid())
        self.assertIn(link_of(0).name, self.run_as(IN_THE_GROUP, self.program, "list").out)
        self.run_as(IN_THE_GROUP, self.program, "write", link_of(0).name, image, "--yes")
        self.assertEqual(bridge.chip.cells[:128], image.read_bytes())

    def test_links_follow_the_port_when_bus_numbers_swap(self):
        first, second = self.plug(0), self.plug(1)
        before = [link_of(0).resolve(), link_of(1).resolve()]
        self.unplug(first)
        self.unplug(second)
        second, first = self.plug(1), self.plug(0)
        self.assertEqual([second.device(), first.device()], before)
        self.assertEqual([link_of(1).resolve(), link_of(0).resolve()], before)


if __name__ == "__main__":
    main()
