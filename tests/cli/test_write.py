# SPDX-License-Identifier: MIT
"""The commands that write a chip, on the mock: write, restore and repair."""
import os
import signal
import time
from pathlib import Path

from programs import (
    BLANK,
    TIMEOUT_S,
    ProgramTest,
    default_signals,
    main,
    make_edid,
    patched,
    with_checksums,
)

OLD = make_edid(2, serial=77, week=3)
NEW = make_edid(2, serial=5, product=0x4321, name=b"Other")
DAMAGED = patched(OLD, {0x36: 0x03})
CHIP = "mock:chip.bin"
SIGNALS = signal.SIGINT, signal.SIGTERM, signal.SIGHUP


class ChipTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.chip = self.file("chip.bin", OLD)
        self.file("new", NEW)

    def assert_chip(self, content):
        self.assertEqual(self.chip.read_bytes().hex(" "), content.hex(" "))


class Write(ChipTest):
    def test_the_image_lands_and_the_backup_is_named(self):
        result = self.edidflash("write", CHIP, "new", "--yes", "--json").json
        self.assert_chip(NEW)
        self.assertEqual(Path(result["backup"]).read_bytes(), OLD)
        self.assertGreater(result["write_cycles"], 0)

    def test_what_is_there_already_needs_no_consent_and_no_cycle(self):
        result = self.edidflash("write", CHIP, "-", "--json", feed=OLD).json
        self.assertEqual(
            [result[key] for key in ("code", "write_cycles", "backup")], ["unchanged", 0, None]
        )

    def test_a_dry_run_speaks_in_fields_and_saves_nothing(self):
        result = self.edidflash("write", CHIP, "new", "--dry-run", "--yes")
        self.assertRegex(result.err, "(?s)product.*Old: TST 0x1234 Bench.*New: TST 0x4321 Other")
        self.assert_chip(OLD)
        self.assertFalse(self.backup_dir.exists())

    def test_an_image_that_does_not_suit_the_panel_gets_a_warning(self):
        self.edidflash("write", CHIP, "panel:B156XW04-V6", "--yes")
        self.assertIn("unsuited-image", self.edidflash("write", CHIP, "new", "-n", "--json").codes)
        self.assertEqual(
            self.edidflash("write", CHIP, "--set", "serial=1", "-n", "--json").codes, []
        )

    def test_a_damaged_image_is_written_only_as_is(self):
        self.file("damaged", DAMAGED)
        self.edidflash("write", CHIP, "damaged", "--yes", code=3)
        self.assert_chip(OLD)
        self.assertIn("warning", self.edidflash("write", CHIP, "damaged", "--yes", "--as-is").err)
        self.assert_chip(DAMAGED)

    def test_a_protected_chip_is_exit_6_with_advice(self):
        self.assertIn(
            "WP", self.edidflash("write", CHIP + ",wp=silent", "new", "--yes", code=6).err
        )
        self.assert_chip(OLD)

    def test_an_unplugged_chip_is_exit_7_and_the_message_names_the_backup(self):
        result = self.edidflash(
            "write", CHIP + ",unplug_after=2", "new", "--yes", "--json", code=7
        ).json
        self.assertTrue(
            result["message"].endswith(f"edidflash restore mock:{self.chip} {result['backup']}"),
            result["message"],
        )

    def test_a_backup_that_cannot_be_saved_is_exit_8(self):
        self.edidflash("write", CHIP, "new", "--yes", "--backup-dir", "new/below", code=8)
        self.assert_chip(OLD)

    def test_force_names_what_it_allows(self):
        system = CHIP + ",kind=smbus"
        self.edidflash("write", system, "new", "--yes", "--force=content", code=5)
        self.edidflash("write", system, "new", "--yes", "--force=bus")
        self.assert_chip(NEW)

    def test_page_size_reaches_the_write(self):
        self.chip.write_bytes(BLANK)
        result = self.edidflash(
            "write", CHIP + ",page=16", "new", "--yes", "--page-size=16", "--json"
        )
        self.assertLess(result.json["write_cycles"], 20)

    def test_two_address_bytes_never_go_to_the_chip_that_is_cloned(self):
        large = self.file("large.bin", b"\xff" * 4096)
        self.edidflash(
            "write", "mock:large.bin,addr16=1,size=4096", CHIP, "--yes", "--address-width=2"
        )
        self.assertEqual(large.read_bytes()[:256], OLD)
        self.assert_chip(OLD)


class Edit(ChipTest):
    SET = "--set", "serial=5", "--set", "serial-text=SN5"
    EDITED = make_edid(2, serial=5, week=3)

    def test_set_edits_in_place(self):
        self.edidflash("write", CHIP, *self.SET, "--yes")
        self.assert_chip(self.EDITED)

    def test_the_chip_may_be_its_own_image(self):
        self.edidflash("write", CHIP, f"mock:{self.chip}", *self.SET, "--yes")
        self.assert_chip(self.EDITED)

    def test_a_block_that_was_switched_off_can_be_switched_on(self):
        self.edidflash("write", CHIP, "--set", "extensions=0", "--yes")
        self.edidflash("write", CHIP, "--set", "extensions=1", "--yes")
        self.assert_chip(OLD)

    def test_the_last_count_that_is_set_decides_what_is_read(self):
        for last in "extensions=1", "0x7E=1", "0x007e=0x01":
            self.edidflash("write", CHIP, "--set", "extensions=0", "--yes")
            self.edidflash("write", CHIP, "--set", "extensions=0", "--set", last, "--yes")
            self.assert_chip(OLD)

    def test_a_block_that_the_chip_cannot_hold_can_be_given_up(self):
        self.chip.write_bytes(OLD[:128])
        self.edidflash("write", CHIP + ",size=128", "--set", "extensions=0", "--yes")
        self.assert_chip(make_edid(serial=77, week=3))

    def test_keep_carries_the_units_identity(self):
        self.edidflash("write", CHIP, "new", "--keep", "serial,date", "--yes")
        self.assert_chip(make_edid(2, serial=77, week=3, product=0x4321, name=b"Other"))

    def test_damage_gets_no_new_checksum_unasked(self):
        self.chip.write_bytes(DAMAGED)
        for arguments in self.SET, (*self.SET, "--as-is"):
            self.edidflash("write", CHIP, *arguments, "--yes", code=3)
        self.edidflash("write", CHIP, "new", "--keep=serial", "--yes", code=5)
        self.assert_chip(DAMAGED)

    def test_an_extension_that_only_repeats_block_0_is_not_sound_to_repair(self):
        self.chip.write_bytes(make_edid(2)[:128])
        result = self.edidflash("repair", CHIP, "--yes", "--json", code=5)
        self.assertEqual(result.json["code"], "missing-blocks")

    def test_an_image_at_odds_with_the_panel_it_names_gets_a_warning(self):
        result = self.edidflash(
            "write", "mock:blank.bin", "panel:B156XW04-V6", "--set=0x38=0x00", "-n", "--json"
        )
        self.assertIn("unsuited-image", result.codes)

    def test_a_setting_that_mends_the_damage_is_taken(self):
        self.chip.write_bytes(DAMAGED)
        self.edidflash("write", CHIP, "--set", "0x36=0x02", "--yes")
        self.assert_chip(OLD)

    def test_a_mistyped_setting_is_not_blamed_on_the_damage(self):
        self.chip.write_bytes(DAMAGED)
        result = self.edidflash("write", CHIP, "--set", "0x36=02h", "--yes", "--json", code=2)
        self.assertEqual(result.codes, ["bad-setting"])
        self.assert_chip(DAMAGED)

    def test_a_blank_chip_is_called_blank_rather_than_edited(self):
        result = self.edidflash("write", "mock:blank.bin", *self.SET, "--yes", "--json", code=3)
        self.assertEqual(result.codes, ["blank", "damaged-chip"])

    def test_fix_checksum_alone_does_it_on_purpose(self):
        self.chip.write_bytes(DAMAGED)
        self.edidflash("write", CHIP, "--fix-checksum", "--yes")
        self.assert_chip(with_checksums(DAMAGED))

    def test_fix_checksum_lets_keep_take_from_a_damaged_chip(self):
        self.chip.write_bytes(DAMAGED)
        self.edidflash("write", CHIP, "new", "--keep=serial", "--fix-checksum", "--yes")
        self.assert_chip(make_edid(2, serial=77, product=0x4321, name=b"Other"))

    def test_the_same_command_finishes_a_write_killed_after_any_cycle(self):
        for arguments in self.SET, ("new", "--keep=serial,date"):
            self.chip.write_bytes(OLD)
            cycles = self.edidflash("write", CHIP, *arguments, "--yes", "--json").json[
                "write_cycles"
            ]
            expected = self.chip.read_bytes()
            for cycle in range(1, cycles + 1):
                with self.subTest(arguments, cycle=cycle):
                    self.chip.write_bytes(OLD)
                    self.edidflash(
                        "write",
                        f"{CHIP},kill_after={cycle}",
                        *arguments,
                        "--yes",
                        code=-signal.SIGKILL,
                    )
                    self.edidflash("write", CHIP, *arguments, "--yes")
                    self.assert_chip(expected)


class Consent(ChipTest):
    def ask(self, *argv):
        terminal = self.terminal(*argv)
        terminal.expect("[y/N]")
        return terminal

    def test_without_a_terminal_even_a_piped_yes_is_no_consent(self):
        self.assertIn("--yes", self.edidflash("write", CHIP, "new", feed=b"y\n", code=5).err)
        self.assert_chip(OLD)
        self.assertEqual(self.backups(), [])

    def test_only_a_yes_writes(self):
        for keys, code in (
            ("\n", 5),
            ("n\n", 5),
            ("yesterday\n", 5),
            ("\x04", 5),
            ("\x03", 5),
            (" Yes\n", 0),
        ):
            with self.subTest(keys):
                terminal = self.ask(self.program, "write", CHIP, "new")
                terminal.send(keys)
                self.assertEqual(terminal.wait(), code)
                self.assertIn("Nothing was written" if code else "verified", terminal.screen)
                self.assert_chip(OLD if code else NEW)

    def test_an_image_from_standard_input_is_asked_about_on_the_terminal(self):
        terminal = self.ask("sh", "-c", f'cat new | "$0" write {CHIP} -', self.program)
        terminal.send("y\n")
        self.assertEqual(terminal.wait(), 0)
        self.assert_chip(NEW)

    def test_with_json_the_user_still_sees_what_is_asked(self):
        terminal = self.ask("sh", "-c", f'"$0" write {CHIP} new --json >out', self.program)
        self.assertIn("Other", terminal.screen)

    def test_progress_is_for_terminals(self):
        terminal = self.terminal(self.program, "write", CHIP, "new", "--yes")
        self.assertEqual(terminal.wait(), 0)
        self.assertRegex(terminal.screen, r"\rwriting +\[")
        self.assertNotIn("\r", self.edidflash("restore", CHIP, "--yes").err)


class Interruptions(ChipTest):
    def test_a_signal_before_the_commit_writes_nothing(self):
        os.mkfifo(self.dir / "slow")
        for number in SIGNALS:
            process = self.start(
                self.program, "write", CHIP, "slow", "--yes", "--json", preexec_fn=default_signals
            )
            with open(self.dir / "slow", "wb"):
                process.send_signal(number)
                result = self.finish(process)
            self.assertEqual(
                (result.code, result.json["code"], result.json["write_cycles"]),
                (5, "interrupted", 0),
            )
            self.assert_chip(OLD)

    def test_signals_during_the_commit_let_it_finish(self):
        process = self.start(
            self.program,
            "write",
            CHIP + ",clock=real,twr_us=15000",
            "new",
            "--yes",
            "--page-size=1",
            preexec_fn=default_signals,
        )
        deadline = time.monotonic() + TIMEOUT_S
        while self.chip.read_bytes() == OLD and time.monotonic() < deadline:
            time.sleep(0.001)
        for number in SIGNALS:
            process.send_signal(number)
        result = self.finish(process)
        self.assertEqual(result.code, 0, result)
        self.assertRegex(result.err, "(?s)SIG.* arrived.*Written and verified")
        self.assert_chip(NEW)

    def test_output_that_fails_changes_neither_the_write_nor_its_status(self):
        reader, broken = os.pipe()
        os.close(reader)
        with open("/dev/full", "wb") as full, open(broken, "wb") as pipe:
            for sink in full, pipe:
                self.chip.write_bytes(OLD)
                self.edidflash("write", CHIP, "new", "-yv", "--json", stdout=sink, stderr=sink)
                self.assert_chip(NEW)

    def test_closed_descriptors_put_no_message_into_the_chip_or_the_backup(self):
        self.edidflash("write", CHIP, "new", "-yv", preexec_fn=lambda: os.closerange(0, 3))
        self.assert_chip(NEW)
        self.assertIn(OLD, [backup.read_bytes() for backup in self.backups()])


class Restore(ChipTest):
    def write(self, bus=CHIP):
        return self.edidflash("write", bus, "new", "--yes", "--json").json["backup"]

    def test_the_last_write_is_undone_and_the_backup_shown(self):
        backup = self.write()
        self.edidflash("restore", CHIP, code=5)
        self.assertIn(backup, self.edidflash("restore", CHIP, "--yes").err)
        self.assert_chip(OLD)

    def test_another_displays_backup_is_not_taken_unasked(self):
        backup = self.write()
        self.chip.write_bytes(make_edid(2, serial=9))
        self.edidflash("restore", CHIP, "--yes", code=5)
        self.assertIn(
            "other-display", self.edidflash("restore", CHIP, backup, "--yes", "--json").codes
        )
        self.assert_chip(OLD)

    def test_a_named_backup_is_written_whatever_it_holds_and_wherever_it_lies(self):
        for content in BLANK, bytes(256), DAMAGED, bytes(range(256)):
            for moved in False, True:
                with self.subTest(content[:8].hex(), moved=moved):
                    self.chip.write_bytes(content)
                    backup = Path(self.write())
                    if moved:
                        backup = self.file("copy.bin", backup.read_bytes())
                    self.edidflash("restore", CHIP, backup, "--yes")
                    self.assert_chip(content)

    def test_a_displays_own_backup_gets_no_warning(self):
        self.assertNotIn(
            "other-display", self.edidflash("restore", CHIP, self.write(), "-y", "--json").codes
        )

    def test_the_list_is_newest_first_and_can_be_one_buss(self):
        first, second = self.write(), self.write("mock:other.bin")
        for operands, paths in ([], [second, first]), ([CHIP], [first]):
            listed = self.edidflash("restore", "--list", *operands, "--json").json["backups"]
            self.assertEqual([backup["path"] for backup in listed], paths)
        self.assertIn(first, self.edidflash("restore", "--list").out)


class Repair(ChipTest):
    def test_a_sound_edid_is_left_alone(self):
        self.assertEqual(self.edidflash("repair", CHIP, "--json").json["code"], "already-sound")

    def test_a_header_is_restored_with_consent(self):
        damaged = patched(OLD, {0: 0x7F, 3: 0})
        self.chip.write_bytes(damaged)
        self.edidflash("repair", CHIP, code=5)
        self.edidflash("repair", CHIP, "--dry-run")
        self.assert_chip(damaged)
        self.edidflash("repair", CHIP, "--yes")
        self.assert_chip(OLD)

    def test_without_evidence_it_refuses_and_names_the_deliberate_way(self):
        self.chip.write_bytes(DAMAGED)
        self.assertIn("--fix-checksum", self.edidflash("repair", CHIP, "--yes", code=5).err)
        self.assert_chip(DAMAGED)

    def test_a_library_holds_the_original_even_if_the_count_is_damaged(self):
        self.file("library/maker/model", OLD.hex(" "))
        for damaged in DAMAGED, patched(OLD, {0x7E: 0}), patched(OLD, {0x7E: 9}):
            self.chip.write_bytes(damaged)
            result = self.edidflash(
                "repair", CHIP, "--library=library", "--yes", "--backup-dir", damaged[0x7E]
            )
            self.assertIn("library/maker/model", result.err)
            self.assert_chip(OLD)

    def test_a_profile_holds_the_original(self):
        original = self.edidflash("convert", "panel:B173HAN01.0").data.ljust(256, b"\xff")
        self.chip.write_bytes(patched(original, {0x40: 0xEE}))
        self.assertIn("panel:B173HAN01.0", self.edidflash("repair", CHIP, "--yes").err)
        self.assert_chip(original)

    def test_both_sides_of_an_earlier_write_are_evidence(self):
        self.edidflash("write", CHIP, "new", "--yes")
        for original in OLD, NEW:
            self.chip.write_bytes(patched(original, {0x40: 0xEE}))
            self.edidflash("repair", CHIP, "--yes")
            self.assert_chip(original)

    def test_a_damaged_count_is_mended_on_a_chip_too_small_for_it(self):
        self.chip.write_bytes(patched(make_edid(), {0x7E: 1}))
        self.file("library/model", make_edid())
        self.edidflash("repair", CHIP + ",size=128", "--library=library", "--yes")
        self.assert_chip(make_edid())

    def test_a_write_that_was_cut_off_is_left_to_restore(self):
        self.edidflash("write", CHIP + ",kill_after=3", "new", "--yes", code=-signal.SIGKILL)
        self.assertEqual(
            self.edidflash("repair", CHIP, "--yes", "--json", code=5).json["code"],
            "interrupted-write",
        )

    def test_unreliable_reads_are_refused(self):
        self.edidflash("repair", CHIP + ",noise_ppm=500000", "--yes", code=5)
        self.assert_chip(OLD)


if __name__ == "__main__":
    main()
