# SPDX-License-Identifier: MIT
"""The commands that only read a chip, on the mock: read, verify, list and diagnose."""
from programs import BLANK, ProgramTest, main, make_edid, patched, with_checksums

EDID = make_edid(2, serial=77)
DAMAGED = patched(EDID, {0x36: 0x03})
NOISY = "mock:chip.bin,noise_ppm=500000"


class Read(ProgramTest):
    def test_the_declared_blocks_go_out_raw(self):
        self.file("chip.bin", make_edid() + b"\x55" * 128)
        self.assertEqual(self.edidflash("read", "mock:chip.bin").data, make_edid())

    def test_all_takes_the_whole_chip(self):
        chip = self.file("chip.bin", make_edid() + b"\x55" * 128)
        self.assertEqual(self.edidflash("read", "mock:chip.bin", "--all").data, chip.read_bytes())

    def test_a_damaged_chip_is_still_saved(self):
        self.file("chip.bin", DAMAGED)
        self.assertIn("checksum", self.edidflash("read", "mock:chip.bin", "-o", "out", code=1).err)
        self.assertEqual((self.dir / "out").read_bytes(), DAMAGED)

    def test_a_blank_chip_is_still_dumped(self):
        result = self.edidflash("read", "mock:new.bin", "--all", "--json", code=1).json
        self.assertEqual((result["code"], result["hex"]), ("blank", BLANK.hex()))

    def test_an_empty_bus_leaves_the_output_alone(self):
        output = self.file("out", "precious")
        self.edidflash("read", "mock:none.bin,create=0", "-o", "out", code=4)
        self.assertEqual(output.read_text(), "precious")

    def test_verbose_traces_on_standard_error(self):
        self.file("chip.bin", EDID)
        result = self.edidflash("read", "mock:chip.bin", "--verbose")
        self.assertEqual(result.data, EDID)
        self.assertIn("50", result.err)


class Verify(ProgramTest):
    def setUp(self):
        super().setUp()
        self.file("image", EDID)

    def test_only_the_images_length_is_compared(self):
        self.file("chip.bin", make_edid() + b"\x55" * 128)
        self.edidflash("verify", "mock:chip.bin", "-", feed=make_edid())

    def test_a_difference_in_the_extension_is_named(self):
        self.file("chip.bin", with_checksums(patched(EDID, {0xC0: EDID[0xC0] ^ 1})))
        result = self.edidflash("verify", "mock:chip.bin", "image", "--json", code=1).json
        self.assertEqual((result["code"], result["offsets"]), ("differs", [0xC0, 0xFF]))
        self.assertIn("0xc0, 0xff", result["message"])

    def test_a_sister_unit_passes_only_with_ignore(self):
        self.file("chip.bin", make_edid(2, serial=5, year=2001))
        self.assertIn("serial", self.edidflash("verify", "mock:chip.bin", "image", code=1).out)
        self.edidflash("verify", "mock:chip.bin", "image", "--ignore", "serial,date")

    def test_a_short_read_is_never_equal(self):
        self.file("chip.bin", make_edid(4))
        self.edidflash(
            "verify", "mock:chip.bin,size=512,segment=none", self.file("long", make_edid(4)), code=1
        )

    def test_an_unreliable_read_is_never_equal(self):
        self.file("chip.bin", EDID)
        self.assertEqual(
            self.edidflash("verify", NOISY, "image", "--json", code=1).json["code"],
            "unstable-reads",
        )

    def test_a_chip_may_be_compared_with_itself(self):
        self.file("chip.bin", EDID)
        self.edidflash("verify", "mock:chip.bin", "mock:chip.bin")
        self.edidflash("diff", "mock:chip.bin", "mock:chip.bin")


class BusAsImage(ProgramTest):
    def test_a_damaged_chip_can_be_shown_but_not_used(self):
        self.file("chip.bin", DAMAGED)
        self.assertEqual(
            self.edidflash("show", "mock:chip.bin", "--json", code=1).codes, ["bad-checksum"]
        )
        self.edidflash("convert", "mock:chip.bin", code=3)
        self.assertEqual(self.edidflash("convert", "mock:chip.bin", "--as-is").data, DAMAGED)

    def test_no_flag_makes_unreliable_bytes_usable(self):
        self.file("chip.bin", EDID)
        for flag in "--as-is", "--fix-checksum":
            self.assertEqual(self.edidflash("convert", NOISY, flag, code=3).data, b"")


class List(ProgramTest):
    def test_named_buses_show_their_displays(self):
        self.file("panel.bin", self.edidflash("convert", "panel:B156XW04-V6").data)
        self.file("damaged.bin", DAMAGED)
        buses = ["mock:panel.bin", "mock:damaged.bin", "mock:new.bin", "mock:none.bin,create=0"]
        rows = self.edidflash("list", *buses, "--json").json["buses"]
        self.assertEqual(
            [row["state"] for row in rows], ["sound", "bad-checksum", "blank", "no-device"]
        )
        self.assertEqual(rows[0]["display"]["panel"], "B156XW04-V6")
        self.assertRegex(self.edidflash("list", *buses).out, "AUO.*sound\n.*TST.*bad checksum\n")

    def test_a_system_bus_is_probed_only_when_forced(self):
        for flags, state in ([], "not-probed"), (["--force=bus"], "blank"):
            result = self.edidflash("list", "mock:new.bin,kind=smbus", "--json", *flags)
            self.assertEqual(result.json["buses"][0]["state"], state)


class Diagnose(ProgramTest):
    def test_a_sound_display_has_no_findings(self):
        self.file("chip.bin", EDID)
        result = self.edidflash("diagnose", "mock:chip.bin", "--json").json
        self.assertEqual(
            (result["findings"], result["hex"], result["protocol"]), ([], EDID.hex(), "i2c")
        )

    def test_findings_are_the_data_and_carry_their_codes(self):
        chip = self.file("chip.bin", DAMAGED)
        self.assertIn(
            "error [bad-checksum]", self.edidflash("diagnose", "mock:chip.bin", code=1).out
        )
        self.assertEqual(chip.read_bytes(), DAMAGED)

    def test_an_empty_bus_still_gives_the_adapters_details(self):
        result = self.edidflash("diagnose", "mock:none.bin,create=0", "--json", code=4)
        self.assertEqual((result.codes, result.json["hex"]), (["no-device"], None))
        self.assertTrue(result.json["adapter"])


if __name__ == "__main__":
    main()
