# SPDX-License-Identifier: MIT
"""edidflash against the kernel's own i2c-dev and adapter drivers."""
from pathlib import Path

from guest import CHIPSET, EMPTY, MONITOR, STUB, bus, load_adapters, shell
from programs import ProgramTest, main, make_edid


def setUpModule() -> None:
    load_adapters()
    shell("modprobe --all i2c-dev at24")


def dump(number: int) -> bytes:
    """Reads a chip with i2c-tools."""
    rows = shell(f"i2cdump -y {number} 0x50 b").splitlines()[1:]
    return bytes.fromhex("".join(row[4:51] for row in rows))


class KernelTest(ProgramTest):
    def get_edid(self) -> bytes:
        edid = self.run_program("get-edid", "--i2conly", "--quiet", "--bus", bus(MONITOR)).data
        # It reads 256 bytes whatever the EDID declares.
        return edid[: 128 * (1 + edid[126])]

    def test_ddc_bus_reads_as_get_edid_reads_it(self):
        self.assertEqual(self.edidflash("read", bus(MONITOR)).data, self.get_edid())

    def test_monitor_that_ignores_writes_is_reported_intact(self):
        before = self.get_edid()
        self.edidflash("write", bus(MONITOR), "panel:B156XW04-V6", "--yes", code=6)
        self.assertEqual(self.get_edid(), before)

    def test_smbus_only_chip_is_programmed_when_forced(self):
        image = self.file("image.bin", make_edid(blocks=2))
        self.edidflash("write", bus(STUB), image, "--yes", code=5)
        self.edidflash("write", bus(STUB), image, "--yes", "--force=bus")
        self.assertEqual(dump(bus(STUB)), image.read_bytes())

    def test_chipset_smbus_is_refused(self):
        before = dump(bus(CHIPSET))
        self.edidflash("write", bus(CHIPSET), "panel:B156XW04-V6", "--yes", code=5)
        self.assertEqual(dump(bus(CHIPSET)), before)

    def test_empty_bus_is_unreachable(self):
        self.assertIn("no-device", self.edidflash("read", bus(EMPTY), "--json", code=4).codes)

    def test_bound_driver_is_named(self):
        adapter = Path(f"/sys/bus/i2c/devices/i2c-{bus(STUB)}")
        (adapter / "new_device").write_text("24c02 0x50")
        self.addCleanup((adapter / "delete_device").write_text, "0x50")
        self.assertIn("at24", self.edidflash("read", bus(STUB), "--force=bus", code=4).err)

    def test_list_shows_every_adapter(self):
        listed = {
            entry["bus"]: entry["adapter"]
            for entry in self.edidflash("list", "--json").json["buses"]
        }
        for adapter in (CHIPSET, STUB, MONITOR, EMPTY):
            self.assertIn(adapter, listed[bus(adapter)])


if __name__ == "__main__":
    main()
