# SPDX-License-Identifier: MIT
"""The i2c-dev and sysfs paths, on the rig's simulated buses."""
import random

from on_rig import RigTest
from programs import main, make_edid, patched

EDID = make_edid(2, serial=77)
DAMAGED = patched(EDID, {0x36: 0x03})
# A DDR5 module's hub, and a DDR2 module whose byte 63 is the sum of those before it.
DDR5 = bytes.fromhex("5118") + bytes(254)
DDR2 = bytes([0x80, 0x08, 0x08]) + bytes(60) + bytes([0x90]) + bytes(192)


class List(RigTest):
    def setUp(self):
        super().setUp()
        self.rig.add(0, DDR2, kind="smbus", funcs="smbus-block").add(1, EDID, kind="usb")
        self.rig.add(3, DAMAGED, kind="edp").add(4, None).add(5, EDID, bound=1).add(7, EDID)

    def states(self, *arguments):
        return {
            row["bus"]: row["state"]
            for row in self.edidflash("list", "--json", *arguments).json["buses"]
        }

    def test_each_bus_has_its_adapter_connector_and_display(self):
        rows = self.edidflash("list", "--json").json["buses"]
        self.assertEqual(
            [(row["bus"], row["connector"], row["state"]) for row in rows],
            [
                (0, None, "not-probed"),
                (1, None, "not-probed"),
                (3, "card0-eDP-3", "bad-checksum"),
                (4, "card0-HDMI-A-4", "no-device"),
                (5, "card0-HDMI-A-5", "driver-bound"),
                (7, "card0-HDMI-A-7", "sound"),
            ],
        )
        self.assertRegex(
            self.edidflash("list").out, r"\n7 +card0-HDMI-A-7 +i915 gmbus dpb +TST .*Bench.*sound"
        )
        self.assertEqual(self.rig.log(0) + self.rig.log(1), [])

    def test_a_bridge_is_probed_when_asked_and_the_smbus_only_when_forced_too(self):
        self.assertEqual(self.states("1"), {1: "sound"})
        self.assertEqual(self.states("--all")[1], "sound")
        self.assertEqual(self.states("0"), {0: "not-probed"})
        self.assertEqual(self.states("--force=bus")[0], "not-probed")
        self.assertEqual(self.rig.log(0), [])
        self.assertNotEqual(self.states("--all", "--force=bus")[0], "not-probed")

    def test_a_stable_link_is_shown_and_accepted(self):
        link = "/dev/edidflash/left"
        script = f'mkdir /dev/edidflash; ln -s ../i2c-7 {link}; exec "$0" "$@"'
        self.assertRegex(
            self.run_program("sh", "-c", script, self.program, "list").out, f"\n7 .*\n +{link}\n"
        )
        self.assertEqual(
            self.run_program("sh", "-c", script, self.program, "read", link).data, EDID
        )

    def test_completion_touches_no_bus(self):
        words = self.edidflash("complete", "buses").out.split()
        self.assertLessEqual({"7", "/dev/i2c-7", "HDMI-A-7", "card0-eDP-3"}, set(words))
        self.assertNotIn("0", words)
        self.assertEqual(self.rig.log(7), [])


class NoAccess(RigTest):
    def without_permission(self, *arguments, code):
        """Runs edidflash with the node's mode at 0, and without root's right to ignore that."""
        script = (
            'chmod 0 /dev/i2c-*; exec setpriv --bounding-set -dac_override,-dac_read_search "$@"'
        )
        return self.run_program("sh", "-c", script, "sh", self.program, *arguments, code=code)

    def test_without_buses_list_says_what_to_type(self):
        self.assertIn("modprobe i2c-dev", self.edidflash("list", code=4).err)

    def test_without_permission_list_says_once_what_to_type(self):
        self.rig.add(6, EDID).add(7, EDID)
        result = self.without_permission("list", "--json", code=0)
        self.assertEqual(result.codes, ["permission"])
        self.assertIn("sudo", result.json["findings"][0]["advice"])

    def test_diagnose_names_the_lack_of_permission(self):
        self.rig.add(7, EDID)
        result = self.without_permission("diagnose", 7, "--json", code=4).json
        self.assertEqual((result["code"], result["adapter"]), ("permission", "i915 gmbus dpb"))


class Write(RigTest):
    def test_every_image_goes_over_every_kind_of_adapter_by_number_and_by_connector(self):
        panels = self.edidflash("panels", "--json").json["panels"]
        images = {f"panel:{panel['name']}": bytes.fromhex(panel["hex"]) for panel in panels}
        images[self.file("two-blocks", EDID)] = EDID
        for funcs in "i2c", "smbus-block", "smbus-byte":
            for bus in "7", "HDMI-A-7":
                for name, content in images.items():
                    with self.subTest(funcs=funcs, bus=bus, image=name):
                        self.rig.add(7, funcs=funcs, hz=0, twr_us=200)
                        self.edidflash("write", bus, name, "--yes")
                        self.assertEqual(self.rig.cells(7), content.ljust(256, b"\xff"))
                        self.assertEqual(self.edidflash("read", bus).data, content)
                        self.edidflash("verify", bus, name)
                        cycles = self.rig.cycles(7)
                        self.edidflash("write", bus, name, "--yes")
                        self.assertEqual(self.rig.cycles(7), cycles)

    def test_the_reported_cycles_are_the_chips(self):
        self.rig.add(7, EDID)
        result = self.edidflash("write", "i2c-7", "--set", "serial=1", "--yes", "--json")
        self.assertEqual(result.json["write_cycles"], self.rig.cycles(7))
        self.assertIn("kernel-copy-differs", result.codes)

    def test_one_display_is_cloned_onto_another(self):
        self.rig.add(3, EDID, kind="edp").add(7)
        self.edidflash("write", 7, "eDP-3", "--yes")
        self.assertEqual(self.rig.cells(7), EDID)

    def test_a_bus_may_be_its_own_image_under_another_name(self):
        self.rig.add(7, EDID)
        self.edidflash("write", 7, "HDMI-A-7", "--set", "week=1", "--yes")
        self.assertEqual(self.rig.cells(7), make_edid(2, serial=77, week=1))

    def test_repair_restores_a_header(self):
        self.rig.add(7, patched(EDID, {1: 0}))
        self.edidflash("repair", 7, "--yes")
        self.assertEqual(self.rig.cells(7), EDID)

    def test_repair_refuses_memory(self):
        self.rig.add(1, DDR2, kind="usb")
        result = self.edidflash("repair", 1, "--yes", "--force=bus,content", "--json", code=5)
        self.assertEqual((result.json["code"], self.rig.cycles(1)), ("memory-spd", 0))


class Diagnose(RigTest):
    def diagnose(self):
        result = self.edidflash("diagnose", 7, "--json", code=None)
        self.assertEqual(self.rig.cycles(7), 0)
        return result

    def test_each_fault_has_its_code_and_advice(self):
        for code, cells, settings in (
            ("no-device", None, {}),
            ("driver-bound", EDID, dict(bound=1)),
            ("not-a-display-bus", DDR2, dict(kind="smbus")),
            ("memory-spd", DDR2, dict(kind="usb")),
            ("memory-spd", DDR5, dict(kind="soc")),
            ("blank", b"", {}),
            ("bad-header", patched(EDID, {1: 0}), {}),
            ("bad-checksum", DAMAGED, {}),
            ("missing-blocks", make_edid(4), dict(size=512)),
            ("unstable-reads", EDID, dict(noise_ppm=20000)),
            ("mirrored", EDID[:128], dict(size=128)),
            (
                "two-byte-address",
                EDID + random.Random(1).randbytes(3840),
                dict(addr16=1, size=4096),
            ),
            ("nvidia-pattern", bytes.fromhex("00ffffff") * 64, {}),
        ):
            with self.subTest(code, **settings):
                self.setUp()
                self.rig.add(7, cells, hz=0, **settings)
                result = self.diagnose()
                self.assertNotEqual(result.code, 0)
                self.assertIn(code, result.codes)
                self.assertTrue(result.json["findings"][result.codes.index(code)]["advice"])

    def test_a_sound_display_comes_with_its_bytes_and_its_adapter(self):
        self.rig.add(7, EDID, funcs="smbus-block")
        result = self.diagnose().json
        self.assertEqual(
            [result[key] for key in ("exit", "findings", "hex", "adapter", "protocol")],
            [0, [], EDID.hex(), "i915 gmbus dpb", "smbus-block"],
        )

    def test_a_stale_copy_in_the_kernel_is_noticed(self):
        self.rig.add(7, EDID)
        self.rig.part(7, "bin").write_bytes(make_edid(2, serial=1))
        self.assertIn("kernel-copy-differs", self.diagnose().codes)

    def test_an_override_is_noticed(self):
        self.rig.add(7, EDID)
        self.file("rig/sys/module/drm/parameters/edid_firmware", "HDMI-A-7:edid/mine.bin\n")
        self.assertIn("override-active", self.diagnose().codes)

    def test_a_bus_that_does_not_exist_has_findings_too(self):
        self.rig.add(3, EDID)
        result = self.diagnose()
        self.assertEqual(result.code, 4)
        self.assertTrue(result.codes)


if __name__ == "__main__":
    main()
