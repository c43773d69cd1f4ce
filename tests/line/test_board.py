# SPDX-License-Identifier: MIT
"""The live board."""
import re
import termios

from station import QUICK, LineTest, main, text_of


class Board(LineTest):
    def board(self, fixtures: str, *options: object, columns: int = 100, **what):
        return self.terminal(
            self.program, *self.arguments(fixtures, *QUICK, *options, **what), columns=columns
        )

    def test_states_serials_errors_and_totals_are_shown(self):
        terminal = self.board("a b,wp=silent c,create=0")
        for text in (
            "\x1b[32m PASS",
            "\x1b[31m FAIL",
            "empty",
            "write-protected",
            "yield 50.0%",
            "cycle",
            "98 serials left",
        ):
            terminal.expect(text)
        terminal.send("\x03")
        self.assertEqual(terminal.wait(), 0)

    def test_the_terminal_is_given_back_with_the_results(self):
        terminal = self.board("a", "--once")
        terminal.wait()
        self.assertRegex(terminal.screen.split("\x1b[?25h\x1b[?1049l")[1], "PASS.*mock:a  100")
        self.assertTrue(termios.tcgetattr(terminal.master)[3] & termios.ECHO)

    def test_no_color_holds(self):
        self.env["NO_COLOR"] = "1"
        terminal = self.board("a", "--once")
        terminal.wait()
        self.assertNotRegex(terminal.screen, r"\x1b\[[0-9;]*m")

    def test_json_has_no_board(self):
        terminal = self.board("a", "--once", "--json")
        terminal.wait()
        self.assertRegex(terminal.screen, r'^\{"ok": true[^\x1b]*$')

    def test_sixty_four_fixtures_fit_a_narrow_window(self):
        terminal = self.board(" ".join(f"f{number}" for number in range(64)), columns=32)
        terminal.expect("64 passed")
        frame = terminal.screen.rsplit("\x1b[1H", 1)[1]
        rows = [re.sub(r"\x1b\[[0-9;]*[mK]", "", row) for row in re.split(r"\x1b\[\d+H", frame)]
        self.assertEqual(len(re.findall(r"\d+ PASS", " ".join(rows))), 64)
        self.assertLessEqual(max(map(len, rows)), 32)

    def test_a_tiny_window_has_a_letter_for_each(self):
        terminal = self.board(" ".join(f"f{number}" for number in range(64)), columns=12)
        terminal.expect("64 passed")
        self.assertIn("57 PPPPPPPP", re.sub(r"\x1b\[[0-9;]*m", "", terminal.screen))

    def test_what_is_cut_off_is_marked(self):
        terminal = self.board("a,wp=silent", "--serial-text", "LABEL-{serial:6}", columns=30)
        terminal.expect("1 failed")
        terminal.send("\x03")
        terminal.wait()
        plain = re.sub(r"\x1b\[[0-9;]*m", "", terminal.screen)
        self.assertIn(" 1  FAIL    mock:a  100 LABE..\x1b", plain)
        self.assertIn("100 LABEL-000100  write-protected: The chip", plain)

    def test_an_operator_can_scan_again(self):
        terminal = self.board("a", "--once", "--scan-pattern", "A[0-9]", serial="stdin")
        terminal.expect("Scan fixture 1")
        terminal.send("B1\r")
        terminal.expect("does not match")
        terminal.send("Ax\x7f7\r")
        self.assertEqual((terminal.wait(), text_of(self.chip("a"))), (0, "A7"))

    def test_a_complaint_goes_with_the_next_good_scan(self):
        terminal = self.board("a", "--scan-pattern", "A[0-9]", serial="stdin")
        terminal.expect("Scan fixture 1")
        terminal.send("B1\r")
        terminal.expect("Scan it again")
        terminal.send("A1\r")
        terminal.expect("1 passed")
        self.assertNotIn("Scan it again", terminal.screen.rsplit("\x1b[1H", 1)[1])

    def test_a_stray_scan_does_not_label_the_next_unit(self):
        for name, options, prompt in (("a", [], "Scan fixture"), ("b", ["--json"], "scan the")):
            terminal = self.board(f"{name},create=0", "--count", 1, *options, serial="stdin")
            terminal.send("STRAY\r")
            terminal.expect("'STRAY' was dropped")
            self.clip(name)
            terminal.expect(prompt)
            terminal.send(f"{name}1\r")
            self.assertEqual((terminal.wait(), text_of(self.chip(name))), (0, f"{name}1"))

    def test_a_scan_begun_for_a_unit_that_left_is_dropped(self):
        self.clip("a")
        terminal = self.board("a,create=0 b,create=0", "--count", 1, serial="stdin")
        terminal.expect("Scan fixture 1")
        terminal.send("FOR")
        terminal.expect("FOR_")
        (self.dir / "a").unlink()
        self.clip("b")
        terminal.expect("Scan fixture 2")
        terminal.send("A\rB1\r")
        self.assertEqual((terminal.wait(), text_of(self.chip("b"))), (0, "B1"))

    def test_ctrl_d_ends_a_run_that_is_not_asking(self):
        terminal = self.board("a,create=0", serial="stdin")
        terminal.expect("empty")
        terminal.send("\x04")
        self.assertEqual(terminal.wait(), 0)

    def test_typing_does_not_freeze_a_run_in_the_background(self):
        run = self.arguments("a", "--once", "--json", serial="stdin")
        terminal = self.terminal("sh", "-mc", '"$@" & wait $!', "sh", self.program, *run)
        terminal.expect("scan the unit")
        terminal.send("ls\r")
        self.assertEqual(terminal.wait(), 5)


if __name__ == "__main__":
    main()
