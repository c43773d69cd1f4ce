# SPDX-License-Identifier: MIT
"""The commands that need no chip: show, diff, convert, check and panels."""
import csv
import os

from programs import ProgramTest, main, make_edid, patched, shared_path, with_checksums

EDID = make_edid(2, serial=77)
DAMAGED = patched(EDID, {0x36: 0x03})
PANELS = ["B116XAN03.0", "B154EW09-V1", "B156XW04-V6", "B156XW04-V8", "B173HAN01.0"]


class Show(ProgramTest):
    def test_the_summary_has_identity_and_timing(self):
        text = self.edidflash("show", self.file("a", EDID)).out
        for expected in "TST", "Bench", "SN77", "1920x1080", "60.00", "148.5":
            self.assertIn(expected, text)

    def test_json_has_the_contracts_keys(self):
        shown = self.edidflash("show", "-", "--json", feed=EDID).json
        self.assertEqual(
            [shown[key] for key in ("manufacturer", "product_code", "serial", "hex")],
            ["TST", 0x1234, 77, EDID.hex()],
        )
        [timing] = shown["timings"]
        self.assertEqual(
            [timing[key] for key in ("width", "height", "pixel_clock_khz", "refresh_hz")],
            [1920, 1080, 148500, 60],
        )

    def test_a_serial_past_31_bits_stays_positive(self):
        shown = self.edidflash("show", "-", "--json", feed=make_edid(serial=0xFFFFFFFE)).json
        self.assertEqual(shown["serial"], 0xFFFFFFFE)

    def test_a_damaged_image_is_shown_and_marked(self):
        result = self.edidflash("show", self.file("a", DAMAGED), code=1)
        self.assertIn("1920x1080", result.out)
        self.assertRegex(result.out, r"! .*should be")
        self.assertIn("0x7f", result.err)

    def test_a_known_panel_is_named(self):
        self.assertEqual(
            self.edidflash("show", "panel:b156xw04 v8", "--json").json["panel"], "B156XW04-V8"
        )

    def test_the_hex_map_has_every_byte_and_marks_the_fault(self):
        rows = self.edidflash("show", self.file("a", DAMAGED), "--bytes", code=1).out.splitlines()
        digits = "".join(row[6:54] for row in rows if row[4:5] == ":")
        self.assertEqual(bytes.fromhex(digits.replace("!", " ")), DAMAGED)
        self.assertEqual(digits.index("!"), 3 * 0x7F)

    def test_colour_is_for_terminals_without_no_color(self):
        self.file("a", EDID)
        self.assertNotIn("\x1b", self.edidflash("show", "a", "--bytes").out)
        for no_color, coloured in ("", True), ("1", False):
            self.env["NO_COLOR"] = no_color
            terminal = self.terminal(self.program, "show", "a", "--bytes")
            self.assertEqual((terminal.wait(), "\x1b" in terminal.screen), (0, coloured))

    def test_a_file_wins_over_a_connectors_name(self):
        self.file("HDMI-A-1", EDID)
        self.assertEqual(self.edidflash("show", "HDMI-A-1", "--json").json["serial"], 77)

    def test_what_is_no_edid_is_unusable(self):
        for name in self.file("a", "some words\n"), "missing", self.dir, "panel:none":
            self.edidflash("show", name, code=3)


class Diff(ProgramTest):
    def test_one_edid_in_two_forms_is_equal(self):
        result = self.edidflash(
            "diff", self.file("a", EDID + b"\xff" * 256), self.file("b", EDID.hex(" "))
        )
        self.assertEqual(result.out, "")

    def test_a_change_is_told_in_fields_with_the_bytes_beside(self):
        slower = with_checksums(patched(EDID, {0x36: 0xC6, 0x37: 0x1B}))
        result = self.edidflash("diff", self.file("a", EDID), self.file("b", slower), code=1)
        self.assertRegex(
            result.out, "pixel clock 148.50 → 71.10 MHz, bytes 0x36–0x37 +02 3a \\| c6 1b"
        )
        self.assertIn("3 bytes differ: 0x36–0x37, 0x7f.", result.err)

    def test_a_terminal_without_utf_8_gets_ascii(self):
        self.env["LANG"] = "C"
        terminal = self.terminal(
            self.program, "diff", self.file("a", EDID), "a", "--set", "product=1"
        )
        self.assertEqual(terminal.wait(), 1)
        self.assertTrue(terminal.received.isascii(), terminal.screen)

    def test_a_damaged_image_is_compared(self):
        result = self.edidflash(
            "diff", self.file("a", EDID), self.file("b", DAMAGED), "--json", code=1
        )
        self.assertEqual((result.json["offsets"], result.codes), ([0x36], ["bad-checksum"]))

    def test_padding_is_dropped_from_a_damaged_image_too(self):
        self.file("b", patched(DAMAGED, {1: 0}) + b"\xff" * 256)
        self.assertEqual(
            self.edidflash("diff", self.file("a", EDID), "b", "--json", code=1).json["offsets"],
            [1, 0x36],
        )

    def test_images_of_different_lengths_differ(self):
        result = self.edidflash(
            "diff", self.file("a", EDID), self.file("b", EDID[:128]), "--json", code=1
        )
        self.assertEqual(result.json["offsets"], list(range(128, 256)))

    def test_ignore_leaves_out_only_what_it_names(self):
        self.file("a", EDID)
        self.file("b", make_edid(2, serial=5, week=1))
        self.edidflash("diff", "a", "b", "--ignore", "serial,date")
        self.assertEqual(
            self.edidflash("diff", "a", "b", "--ignore=serial", "--json", code=1).json["offsets"],
            [0x10],
        )

    def test_pick_serves_the_file_that_holds_several_or_each_in_turn(self):
        self.file("log", f"first:\n{make_edid().hex()}\nsecond:\n{EDID.hex()}\n")
        self.file("a", EDID)
        self.edidflash("diff", "a", "log", "--pick", "2")
        self.edidflash("diff", "log", "log", "--pick", "1", "--pick", "2", code=1)


class Convert(ProgramTest):
    def test_every_format_reads_back(self):
        self.file("a", EDID)
        for name in self.edidflash("complete", "formats").out.split():
            with self.subTest(name):
                self.edidflash("convert", "a", "--format", name, "-o", "b")
                self.assertEqual(self.edidflash("convert", "b").data, EDID)

    def test_a_terminal_gets_hex_and_never_raw_bytes(self):
        terminal = self.terminal(self.program, "convert", self.file("a", EDID))
        self.assertEqual((terminal.wait(), bytes.fromhex(terminal.screen)), (0, EDID))
        self.assertEqual(self.terminal(self.program, "convert", "a", "--format=raw").wait(), 2)

    def test_a_terminal_named_as_the_output_gets_no_raw_bytes_either(self):
        self.file("a", EDID)
        for path in "/dev/stdout", "/dev/tty":
            terminal = self.terminal(self.program, "convert", "a", "-o", path)
            self.assertEqual((terminal.wait(), b"\xff" in terminal.received), (2, False))
            terminal = self.terminal(self.program, "convert", "a", "-o", path, "--format=hex")
            self.assertEqual(terminal.wait(), 0)
        self.edidflash("convert", "a", "-o", "/dev/null")

    def test_a_name_that_suggests_text_gets_raw_bytes_and_a_note(self):
        self.assertIn(
            "--format hex", self.edidflash("convert", self.file("a", EDID), "-o", "b.hex").err
        )
        self.assertEqual((self.dir / "b.hex").read_bytes(), EDID)

    def test_set_changes_the_field_and_the_checksum(self):
        self.assertEqual(
            self.edidflash(
                "convert", "-", "--set", "serial=5", "--set=serial-text=SN5", feed=EDID
            ).data,
            make_edid(2, serial=5),
        )

    def test_damage_is_refused_and_the_output_left_alone(self):
        output = self.file("b", "precious")
        self.assertIn(
            "should be", self.edidflash("convert", self.file("a", DAMAGED), "-o", "b", code=3).err
        )
        self.assertEqual(output.read_text(), "precious")

    def test_damage_passes_only_as_the_user_says(self):
        self.file("a", DAMAGED)
        self.assertEqual(self.edidflash("convert", "a", "--as-is").data, DAMAGED)
        self.assertEqual(
            self.edidflash("convert", "a", "--fix-checksum").data, with_checksums(DAMAGED)
        )

    def test_json_carries_the_bytes_and_the_text(self):
        result = self.edidflash("convert", "-", "--json", "--format", "ihex", feed=EDID).json
        self.assertEqual((result["hex"], result["text"][0]), (EDID.hex(), ":"))

    def test_output_that_fails_is_exit_8(self):
        self.file("a", EDID)
        self.edidflash("convert", "a", "-o", "no/such/folder", code=8)
        with open("/dev/full", "wb") as full:
            for flags in [], ["--json"], ["--format=table"]:
                self.assertIn(
                    "No space", self.edidflash("convert", "a", *flags, stdout=full, code=8).err
                )
        self.edidflash("convert", "a", preexec_fn=lambda: os.close(1), code=8)

    def test_every_shared_sample_gives_its_expected_result(self):
        samples = shared_path("samples")
        for row in csv.DictReader(
            (samples / "expected.tsv").read_text().splitlines(), delimiter="\t"
        ):
            with self.subTest(row["file"]):
                convert, gives = ["convert", samples / row["file"]], row["gives"].split()
                if gives == ["refuse"] or len(gives) > 1 or "--as-is" in row["trap"]:
                    self.edidflash(*convert, code=3)
                for pick, name in enumerate([] if gives == ["refuse"] else gives, 1):
                    flags = ["--as-is"] if "--as-is" in row["trap"] else ["--pick", pick]
                    self.assertEqual(
                        self.edidflash(*convert, *flags).data, (samples / name).read_bytes()
                    )


class Check(ProgramTest):
    def test_each_panels_own_edid_passes_against_its_profile(self):
        for name in PANELS:
            self.assertEqual(self.edidflash("check", f"panel:{name}", "--json").json["panel"], name)

    def test_another_resolution_fails(self):
        result = self.edidflash("check", self.file("a", EDID), "--panel", "B156XW04-V6", code=1)
        self.assertRegex(result.out, r"error \[panel-.*1920x1080")

    def test_damage_is_a_finding(self):
        result = self.edidflash("check", self.file("a", DAMAGED), "--json", code=1)
        self.assertEqual(result.json["code"], "bad-checksum")
        self.assertLessEqual({"code", "message", "advice"}, set(result.json["findings"][0]))


class Panels(ProgramTest):
    def test_the_table_the_json_and_completion_list_the_same(self):
        rows = self.edidflash("panels").out.splitlines()[1:]
        self.assertEqual([row.split()[0] for row in rows], PANELS)
        self.assertEqual(
            [panel["name"] for panel in self.edidflash("panels", "--json").json["panels"]], PANELS
        )
        self.assertEqual(self.edidflash("complete", "panels").out.split(), PANELS)

    def test_an_lvds_card_has_the_edid_pins(self):
        card = self.edidflash("panels", "b156xw04.v6").out
        self.assertRegex(card, r"clock.* pin 6\n.*data.* pin 7\n")

    def test_an_edp_card_warns_that_aux_is_not_i2c(self):
        self.assertIn("not I2C", self.edidflash("panels", "B173HAN01.0").out)


if __name__ == "__main__":
    main()
