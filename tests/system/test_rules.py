# SPDX-License-Identifier: MIT
"""The udev rules on hardware that QEMU lacks: udev's own engine, over a made-up sysfs."""
from __future__ import annotations

import os
import re
import shutil
from pathlib import Path

from guest import shell
from programs import ProgramTest, main

RULES = Path(__file__).resolve().parents[2] / "udev/60-edidflash.rules"
DISPLAY_CLASS, SMBUS_CLASS, USB_CLASS, SERIAL_CLASS = "0x030000", "0x0c0500", "0x0c0330", "0x0c8000"


def setUpModule() -> None:
    shell("mount -t tmpfs rules /lib/udev/rules.d")
    shutil.copy(RULES, "/lib/udev/rules.d")
    shell("groupadd --force --system edidflash")


def tearDownModule() -> None:
    shell("umount /lib/udev/rules.d")


class RulesTest(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.sys = self.dir / "sys"
        self.env["SYSTEMD_DEVICE_VERIFY_SYSFS"] = "0"
        self.number = 100

    def device(self, path: Path, subsystem: str, uevent: str = "", **attributes: str) -> Path:
        path.mkdir(parents=True, exist_ok=True)
        (path / "uevent").write_text(uevent)
        for name, value in attributes.items():
            (path / name).write_text(value + "\n")
        if not (path / "subsystem").is_symlink():
            (path / "subsystem").symlink_to(os.path.relpath(self.sys / subsystem, path))
        return path

    def pci(self, pci_class: str) -> Path:
        return self.device(
            self.sys / "devices/pci0000:00/0000:00:02.0", "bus/pci", **{"class": pci_class}
        )

    def platform(self, name: str) -> Path:
        return self.device(self.sys / "devices/platform" / name, "bus/platform")

    def usb(self) -> Path:
        hub = self.device(self.pci(USB_CLASS) / "usb3", "bus/usb", "DEVTYPE=usb_device\n")
        device = self.device(hub / "3-2", "bus/usb", "DEVTYPE=usb_device\n")
        return self.device(device / "3-2:1.0", "bus/usb", "DEVTYPE=usb_interface\n")

    def adapter(self, parent: Path, name: str) -> Path:
        self.number += 1
        return self.device(parent / f"i2c-{self.number}", "bus/i2c", name=name)

    def channel(self, parent: Path, address: int, channel: int) -> Path:
        adapter = self.adapter(parent, f"{parent.name}-mux (chan_id {channel})")
        (adapter / "mux_device").symlink_to(f"../{parent.name[4:]}-{address:04x}")
        return adapter

    def outcome(self, adapter: Path) -> tuple[bool, str]:
        """Returns whether the bus is opened to users, and the name of its link."""
        node = self.device(
            adapter / "i2c-dev" / adapter.name,
            "class/i2c-dev",
            f"MAJOR=89\nMINOR={adapter.name[4:]}\nDEVNAME={adapter.name}\n",
            name=(adapter / "name").read_text()[:-1],
        )
        (node / "device").symlink_to(f"../../../{adapter.name}")
        result = self.run_program(
            "unshare",
            "--mount",
            "sh",
            "-ec",
            'mount --bind "$1" /sys; mount -t tmpfs run /run; mount -t tmpfs dev /dev;'
            'mknod /dev/null c 1 3; udevadm test "$2"',
            "sh",
            self.sys,
            Path("/sys") / node.relative_to(self.sys),
        )
        self.assertIn(f"DEVNAME=/dev/{adapter.name}", result.out, result)
        link = re.search(r"^DEVLINKS=/dev/edidflash/(.*)$", result.out, re.MULTILINE)
        at_the_seat, in_the_group = ":uaccess:" in result.out, "group:edidflash" in result.out
        self.assertEqual(at_the_seat, in_the_group, result)
        return at_the_seat, link[1] if link else ""

    def assert_opened(self, adapter: Path, link: str) -> None:
        self.assertEqual(self.outcome(adapter), (True, link))

    def assert_closed(self, adapter: Path) -> None:
        self.assertEqual(self.outcome(adapter), (False, ""))

    def test_display_buses_are_linked_by_card_and_name(self):
        for name, port in (
            ("i915 gmbus dpb", "i915_gmbus_dpb"),
            ("AUX A/DDI A/PHY A", "AUX_A_DDI_A_PHY_A"),
            ("NVIDIA i2c adapter 3 at 1:00.0\n", "NVIDIA_i2c_adapter_3_at_1:00.0"),
        ):
            self.assert_opened(
                self.adapter(self.pci(DISPLAY_CLASS), name), f"pci-0000:00:02.0-{port}"
            )

    def test_card_number_is_left_out_of_a_link(self):
        connector = self.device(self.pci(DISPLAY_CLASS) / "drm/card1/card1-DP-2", "class/drm")
        self.assert_opened(self.adapter(connector, "card1-DP-2"), "pci-0000:00:02.0-DP-2")

    def test_mst_bus_is_opened_but_has_no_link(self):
        self.assert_opened(self.adapter(self.pci(DISPLAY_CLASS), "DPMST"), "")

    def test_internal_buses_of_a_card_stay_closed(self):
        for name in ("AMDGPU SMU 0", "AMDGPU DM i2c OEM bus", "Synopsys DesignWare I2C adapter"):
            self.assert_closed(self.adapter(self.pci(DISPLAY_CLASS), name))

    def test_smbus_stays_closed_by_name_or_by_class(self):
        self.assert_closed(
            self.adapter(self.platform("piix4"), "SMBus PIIX4 adapter port 0 at 0b00")
        )
        self.assert_closed(self.adapter(self.pci(SMBUS_CLASS), "DesignWare HDMI"))

    def test_raspberry_pi_hdmi_is_opened(self):
        self.assert_opened(
            self.adapter(self.platform("3f805000.i2c"), "bcm2835 (i2c@7e805000)"),
            "platform-3f805000.i2c-bcm2835_i2c_7e805000",
        )
        for name in ("fef04500.i2c", "107d508280.i2c"):
            self.assert_opened(self.adapter(self.platform(name), name), f"platform-{name}")

    def test_other_buses_of_a_board_stay_closed(self):
        self.assert_closed(self.adapter(self.platform("fe804000.i2c"), "bcm2835 (i2c@7e804000)"))
        self.assert_closed(self.adapter(self.pci(SERIAL_CLASS), "Synopsys DesignWare I2C adapter"))

    def test_local_rule_adds_a_bus_but_never_an_smbus(self):
        rule = Path("/etc/udev/rules.d/50-bench.rules")
        rule.write_text('SUBSYSTEM=="i2c-dev", ENV{EDIDFLASH_BUS}="bench"\n')
        self.addCleanup(rule.unlink)
        self.assert_opened(
            self.adapter(self.platform("1f00074000.i2c"), "Synopsys DesignWare I2C adapter"),
            "platform-1f00074000.i2c",
        )
        chipset = self.adapter(self.pci(SMBUS_CLASS), "SMBus I801 adapter at efa0")
        self.assert_closed(chipset)
        self.assert_closed(self.channel(chipset, 0x70, 1))

    def test_bridges_are_linked_by_usb_port_alone(self):
        for name in (
            "CP2112 SMBus Bridge on hidraw3",
            "FT260 usb-i2c bridge on hidraw0",
            "MCP2221 usb-i2c bridge",
            "i2c-ch341-usb at bus 003 device 017",
        ):
            self.assert_opened(self.adapter(self.usb(), name), "pci-0000:00:02.0-usb-0:2:1.0")

    def test_tv_tuner_stays_closed(self):
        self.assert_closed(self.adapter(self.usb(), "em28xx #0"))

    def test_multiplexer_channels_are_linked_by_address_and_channel(self):
        outer = self.channel(
            self.adapter(self.usb(), "i2c-tiny-usb at bus 003 device 004"), 0x70, 3
        )
        self.assert_opened(outer, "pci-0000:00:02.0-usb-0:2:1.0-mux70.3")
        self.assert_opened(
            self.channel(outer, 0x71, 0), "pci-0000:00:02.0-usb-0:2:1.0-mux70.3-mux71.0"
        )


if __name__ == "__main__":
    main()
