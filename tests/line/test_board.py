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

    def test_an_operator_can_scan_again(self):
        terminal = self.board("a", "--once", "--scan-pattern", "A[0-9]", serial="stdin")
        terminal.expect("Scan fixture 1")
        terminal.send("B1\r")
        terminal.expect("does not match")
        terminal.send("Ax\x7f7\r")
        self.assertEqual((terminal.wait(), text_of(self.chip("a"))), (0, "A7"))


if __name__ == "__main__":
    main()
