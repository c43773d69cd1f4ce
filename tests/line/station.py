# SPDX-License-Identifier: MIT
"""Runs edidflash-line on mock fixtures. EDIDFLASH_LINE names the program under test.

The ledger is an SQLite file, or a PostgreSQL server's if LEDGER is "postgresql".
"""
from __future__ import annotations

import csv
import io
import json
import os
import select
import signal
import subprocess
import sys
import time

import programs
from databases import PostgresqlLedger, Server, SqliteLedger
from programs import BLANK, TIMEOUT_S, ProgramTest, Result, make_edid, with_checksums

IMAGE = make_edid(blocks=2, serial=0xFFFF0000)
QUICK = ("--settle", 0, "--poll", 5)
# A write takes a second or so.
SLOW = "clock=real,hz=50000,twr_us=20000"
server: Server | None = None


def serial_of(chip: bytes) -> int:
    return int.from_bytes(chip[12:16], "little")


def text_of(chip: bytes) -> str:
    start = chip.index(b"\0\0\0\xff\0") + 5
    return chip[start : start + 13].split(b"\n")[0].decode()


def stamped(serial: int, image: bytes = IMAGE) -> bytes:
    return with_checksums(image[:12] + serial.to_bytes(4, "little") + image[16:])


def units_of(result: Result) -> list[dict]:
    """Returns the objects that a run printed, in the order of the fixtures."""
    return sorted(
        map(json.loads, result.out.splitlines()), key=lambda unit: unit.get("fixture_number", 0)
    )


def wait_for(condition, what: str) -> None:
    deadline = time.monotonic() + TIMEOUT_S
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"timed out waiting for {what}")
        time.sleep(0.005)


def read_line(stream) -> str:
    if not select.select([stream], [], [], TIMEOUT_S)[0]:
        raise AssertionError("timed out waiting for a line")
    return stream.readline().decode()


class Run:
    """A station that is serving its fixtures."""

    def __init__(self, process: subprocess.Popen) -> None:
        self.process = process

    def unit(self) -> dict:
        return json.loads(read_line(self.process.stdout))

    def expect_message(self, text: str) -> None:
        while text not in (line := read_line(self.process.stderr)):
            if not line:
                raise AssertionError(f"ended without saying {text!r}")

    def scan(self, text: str) -> None:
        self.process.stdin.write(text.encode() + b"\n")

    def wait(self) -> Result:
        return ProgramTest.finish(self.process)

    def stop(self) -> Result:
        self.process.send_signal(signal.SIGTERM)
        return self.wait()


class LineTest(ProgramTest):
    """A fixture named "a" is the mock whose file is a; "a,wp=silent" adds settings."""

    def setUp(self) -> None:
        super().setUp()
        self.ledger = PostgresqlLedger(server) if server else SqliteLedger(self.dir)
        self.file("image.bin", IMAGE)

    @property
    def program(self) -> str:
        return os.path.abspath(os.environ["EDIDFLASH_LINE"])

    def line(self, *arguments: object, **how) -> Result:
        return self.run_program(self.program, *arguments, **how)

    def arguments(
        self, fixtures: str, *options: object, serial: str = "100..199", image: str = "image.bin"
    ) -> list[object]:
        buses = [name if name.isdigit() else f"mock:{name}" for name in fixtures.split()]
        return [
            "run",
            image,
            "--bus",
            *buses,
            "--serial",
            serial,
            "--ledger",
            self.ledger.address,
            *options,
        ]

    def once(
        self, fixtures: str, *options: object, code: int = 0, feed: bytes = b"", **what
    ) -> list[dict]:
        return units_of(
            self.line(
                *self.arguments(fixtures, "--once", "--json", *options, **what),
                code=code,
                feed=feed,
            )
        )

    def scan_once(self, fixtures: str, scans: str, *options: object, **how) -> list[dict]:
        return self.once(fixtures, *options, serial="stdin", feed=scans.encode(), **how)

    def serve(self, fixtures: str, *options: object, **what) -> Run:
        """Starts a run on fixtures that are empty unless a unit has been clipped in."""
        names = " ".join(
            name if name.isdigit() else f"{name},create=0" for name in fixtures.split()
        )
        process = self.start(
            self.program, *self.arguments(names, "--json", *QUICK, *options, **what), bufsize=0
        )
        for pipe in (process.stdin, process.stdout, process.stderr):
            self.addCleanup(pipe.close)
        return Run(process)

    def report(self, *options: object, **how) -> Result:
        return self.line("report", "--ledger", self.ledger.address, *options, **how)

    def rows(self, *options: object) -> list[dict]:
        return list(
            csv.DictReader(io.StringIO(self.report("--format", "csv", *options).out, newline=""))
        )

    def clip(self, fixture: str, cells: bytes = BLANK) -> None:
        self.file("incoming", cells).rename(self.dir / fixture)

    def chip(self, fixture: str) -> bytes:
        return (self.dir / fixture).read_bytes()

    def await_file(self, name: str) -> None:
        wait_for((self.dir / name).exists, name)

    def await_write(self, fixture: str) -> None:
        wait_for(lambda: self.chip(fixture) != BLANK, "the first write cycle")


def main() -> None:
    global server
    if os.environ.get("LEDGER") != "postgresql":
        programs.main()
    if not os.environ.get("EDIDFLASH_TEST_POSTGRESQL"):
        print("EDIDFLASH_TEST_POSTGRESQL is not set")
        sys.exit(programs.SKIPPED)
    # On meson's time-out too, the server is to be stopped.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with Server() as server:
        programs.main()
