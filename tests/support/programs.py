# SPDX-License-Identifier: MIT
"""Runs the built programs as a user would: in a scratch home, on pipes or on a terminal.

The environment variable EDIDFLASH names the edidflash under test.
"""
from __future__ import annotations

import fcntl
import json
import os
import pty
import random
import select
import signal
import struct
import subprocess
import sys
import tempfile
import termios
import time
import unittest
from pathlib import Path

TIMEOUT_S = 60
GRACE_S = 10
SKIPPED = 77
HEADER = bytes.fromhex("00ffffffffffff00")
BLANK = b"\xff" * 256


def with_checksums(data: bytes) -> bytes:
    blocks = (data[start : start + 127] for start in range(0, len(data), 128))
    return b"".join(block + bytes([-sum(block) % 256]) for block in blocks)


def patched(data: bytes, changes: dict[int, int]) -> bytes:
    """Returns `data` with the bytes at some offsets replaced, and its checksums left alone."""
    return bytes(changes.get(offset, byte) for offset, byte in enumerate(data))


def text_descriptor(tag: int, text: bytes) -> bytes:
    return bytes([0, 0, 0, tag, 0]) + (text + b"\n").ljust(13)[:13]


def make_edid(
    blocks: int = 1,
    serial: int = 1,
    product: int = 0x1234,
    name: bytes = b"Bench",
    week: int = 10,
    year: int = 2020,
) -> bytes:
    """Returns a sound EDID of a 1920x1080 monitor by the maker TST."""
    base = (
        HEADER
        + bytes.fromhex("5274")
        + struct.pack("<HIBB", product, serial, week, year - 1990)
        + bytes.fromhex("0104a5351e7806 ee91a3544c99260f5054 000000")
        + b"\x01" * 16
        + bytes.fromhex("023a801871382d40582c4500132b2100001e")
        + text_descriptor(0xFC, name)
        + text_descriptor(0xFF, b"SN%d" % serial)
        + bytes([0, 0, 0, 0x10])
        + bytes(14)
        + bytes([blocks - 1, 0])
    )
    noise = random.Random(product)
    return with_checksums(
        base + b"".join(b"\xff" + noise.randbytes(127) for _ in range(blocks - 1))
    )


def shared_path(name: str) -> Path:
    """Returns `name` under $EDIDFLASH_TEST_DATA, or skips the test."""
    folder = os.environ.get("EDIDFLASH_TEST_DATA")
    if not folder or not Path(folder, name).exists():
        raise unittest.SkipTest(f"{name} is not under EDIDFLASH_TEST_DATA")
    return Path(folder, name).absolute()


def default_signals() -> None:
    """For a child: undoes what a background job or nohup would pass on to it."""
    for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
        signal.signal(number, signal.SIG_DFL)


class Result:
    """How a program ended: `code`, `data` (standard output), and `out` and `err` as text."""

    def __init__(self, code: int, data: bytes, errors: bytes) -> None:
        self.code = code
        self.data = data
        self.out = data.decode(errors="replace")
        self.err = errors.decode(errors="replace")

    @property
    def json(self) -> dict:
        return json.loads(self.data.decode())

    @property
    def codes(self) -> list[str]:
        return [finding["code"] for finding in self.json["findings"]]

    def __str__(self) -> str:
        return f"exit {self.code}\n--- stdout\n{self.out}--- stderr\n{self.err}"


def end(process: subprocess.Popen) -> None:
    """Asks first: the children of a killed program would write on in the test's directory."""
    process.terminate()
    try:
        process.wait(GRACE_S)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


class Terminal:
    """A program whose controlling terminal is a pty. `screen` is what it has printed so far."""

    def __init__(self, argv: list[str], columns: int = 100, **popen) -> None:
        self.master, slave = pty.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", 40, columns, 0, 0))
        self.received = b""

        def attach() -> None:
            fcntl.ioctl(slave, termios.TIOCSCTTY, 0)
            default_signals()

        self.process = subprocess.Popen(
            argv,
            start_new_session=True,
            preexec_fn=attach,
            **{"stdin": slave, "stdout": slave, "stderr": slave, **popen},
        )
        os.close(slave)

    @property
    def screen(self) -> str:
        return self.received.decode(errors="replace").replace("\r\n", "\n")

    def receive(self, deadline: float) -> bool:
        if not select.select([self.master], [], [], max(0, deadline - time.monotonic()))[0]:
            raise AssertionError(f"timed out; the screen has:\n{self.screen}")
        try:
            chunk = os.read(self.master, 4096)
        except OSError:  # Linux reports the end of a pty as EIO.
            return False
        self.received += chunk
        return bool(chunk)

    def expect(self, text: str) -> None:
        deadline = time.monotonic() + TIMEOUT_S
        while text not in self.screen:
            if not self.receive(deadline):
                raise AssertionError(f"ended without {text!r}; the screen has:\n{self.screen}")

    def send(self, keys: str) -> None:
        os.write(self.master, keys.encode())

    def wait(self) -> int:
        deadline = time.monotonic() + TIMEOUT_S
        while self.receive(deadline):
            pass
        return self.process.wait(TIMEOUT_S)

    def close(self) -> None:
        os.close(self.master)
        end(self.process)


class ProgramTest(unittest.TestCase):
    """Gives each test a directory of its own, `dir`, which is also its programs' home."""

    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory(prefix="edidflash-test-")
        self.addCleanup(scratch.cleanup)
        self.dir = Path(scratch.name).resolve()
        self.backup_dir = self.dir / "state" / "edidflash"
        self.env = {
            key: value
            for key, value in os.environ.items()
            if not key.startswith(("XDG_", "LC_")) and key != "NO_COLOR"
        }
        self.env.update(
            HOME=str(self.dir), XDG_STATE_HOME=str(self.dir / "state"), TERM="xterm", LANG="C.UTF-8"
        )

    @property
    def program(self) -> str:
        return os.path.abspath(os.environ["EDIDFLASH"])

    def command(self, *argv: object) -> list[str]:
        """Returns what to execute in order to run `argv`."""
        return [str(word) for word in argv]

    def file(self, name: str, content: bytes | str) -> Path:
        path = self.dir / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def backups(self) -> list[Path]:
        return sorted(self.backup_dir.rglob("*.bin"))

    def start(self, *argv: object, **popen) -> subprocess.Popen:
        """Starts a program on pipes, without a controlling terminal."""
        pipes = dict(stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        process = subprocess.Popen(
            self.command(*argv),
            cwd=self.dir,
            env=self.env,
            start_new_session=True,
            **{**pipes, **popen},
        )
        self.addCleanup(end, process)
        return process

    @staticmethod
    def finish(process: subprocess.Popen, feed: bytes = b"") -> Result:
        data, errors = process.communicate(feed, TIMEOUT_S)
        return Result(process.returncode, data or b"", errors or b"")

    def run_program(
        self, *argv: object, code: int | None = 0, feed: bytes = b"", **popen
    ) -> Result:
        """Runs a program on the input `feed`, and checks its exit `code` unless that is None."""
        result = self.finish(self.start(*argv, **popen), feed)
        if code is not None:
            self.assertEqual(result.code, code, result)
        return result

    def edidflash(self, *arguments: object, **how) -> Result:
        return self.run_program(self.program, *arguments, **how)

    def terminal(self, *argv: object, **how) -> Terminal:
        terminal = Terminal(self.command(*argv), cwd=self.dir, env=self.env, **how)
        self.addCleanup(terminal.close)
        return terminal


def main() -> None:
    """Runs a file's tests, and tells meson if every one was skipped."""
    result = unittest.main(exit=False, verbosity=2).result
    if not result.wasSuccessful():
        sys.exit(1)
    sys.exit(SKIPPED if len(result.skipped) >= result.testsRun else 0)
