# SPDX-License-Identifier: MIT
"""Finding the bus of a connector, with sysfs laid out as the various graphics drivers do."""
from on_rig import RigTest
from programs import main, make_edid

FIRST, SECOND, THIRD = (make_edid(1, serial=serial) for serial in (1, 2, 3))


class Layouts(RigTest):
    def connector(self, name):
        return (self.rig.sys / "class/drm" / f"card0-{name}").resolve()

    def listed(self):
        return {
            bus["bus"]: bus["connector"] for bus in self.edidflash("list", "--json").json["buses"]
        }

    def add_amdgpu_port(self, on_aux, on_ddc):
        """eDP-7 has its AUX channel, bus 7, as a child, and a ddc link to bus 8."""
        self.rig.add(7, on_aux, kind="edp", hz=0).add(8, on_ddc, hz=0)
        port, spare = self.connector("eDP-7"), self.connector("HDMI-A-8")
        (port / "ddc").symlink_to((spare / "ddc").resolve())
        (port / "status").write_text("connected\n")
        (port / "edid").write_bytes(on_aux or on_ddc)
        (self.rig.sys / "class/drm" / spare.name).unlink()

    def add_nvidia_ports(self):
        for number, edid in ((7, FIRST), (8, SECOND)):
            self.rig.add(
                number, edid, name=f"NVIDIA i2c adapter {number} at 1:00.0\n", split=1, hz=0
            )
            (self.connector(f"HDMI-A-{number}") / "ddc").unlink()

    def test_the_aux_child_wins_over_the_ddc_link(self):
        self.add_amdgpu_port(FIRST, SECOND)
        self.assertEqual(self.edidflash("read", "eDP-7").data, FIRST)
        self.assertEqual(self.rig.log(8), [])
        self.assertEqual(self.listed(), {7: "card0-eDP-7", 8: None})

    def test_a_passive_adapter_is_found_on_the_ddc_link(self):
        self.add_amdgpu_port(None, SECOND)
        self.assertEqual(self.edidflash("read", "eDP-7").data, SECOND)

    def test_without_links_the_edid_tells_the_connector(self):
        self.add_nvidia_ports()
        self.assertEqual(self.listed(), {7: "card0-HDMI-A-7", 8: "card0-HDMI-A-8"})
        self.assertEqual(self.edidflash("read", "HDMI-A-8").data, SECOND)

    def test_stale_copies_never_lead_to_the_wrong_display(self):
        self.add_nvidia_ports()
        self.edidflash("write", 7, self.file("third.bin", THIRD), "--yes")
        self.edidflash("write", 8, self.file("first.bin", FIRST), "--yes")
        self.assertIn(
            "rewritten", self.edidflash("write", "HDMI-A-7", "third.bin", "--yes", code=4).err
        )
        self.assertTrue(self.rig.cells(8).startswith(FIRST))

    def test_of_two_connectors_on_a_bus_the_connected_one_counts(self):
        self.rig.add(7, FIRST, hz=0)
        idle = self.connector("HDMI-A-7").with_name("card0-DVI-I-1")
        idle.mkdir()
        (idle / "ddc").symlink_to((self.connector("HDMI-A-7") / "ddc").resolve())
        (idle / "status").write_text("disconnected\n")
        (idle / "edid").write_bytes(b"")
        (self.rig.sys / "class/drm" / idle.name).symlink_to(idle)
        self.assertEqual(self.listed(), {7: "card0-HDMI-A-7"})
        self.edidflash("diagnose", 7)

    def test_system_buses_are_known_by_name_or_class_but_a_cp2112_is_none(self):
        self.rig.add(1, FIRST, name="AMDGPU SMU 0").add(
            2, FIRST, kind="smbus", name="i2c-0-mux (chan_id 1)"
        )
        self.rig.add(3, FIRST, kind="usb", name="CP2112 SMBus Bridge on hidraw0")
        for number in (1, 2):
            self.edidflash("read", number, code=5)
            self.assertEqual(self.rig.log(number), [])
        self.edidflash("read", 3)

    def test_editing_or_repairing_two_blocks_touches_only_0x50(self):
        damaged = b"\x55" + make_edid(2)[1:]
        for command in (["repair", 7], ["write", 7, "--set", "0x00=0x00", "--set", "extensions=1"]):
            self.rig.add(7, damaged, size=512, segment="pointer", hz=0)
            self.edidflash(*command, "--yes")
            self.assertEqual([line for line in self.rig.log(7) if "@30" in line], [])


if __name__ == "__main__":
    main()
