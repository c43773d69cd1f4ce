# SPDX-License-Identifier: MIT
"""Plays the operators of two stations that share a ledger, on a bad day.

Units are pulled in mid-write, swapped in no time and brought back; fixtures are noisy or
protected; the stations are killed and the server crashes. Then the chips are held against the
ledger.
"""
from __future__ import annotations

import argparse
import collections
import contextlib
import json
import os
import random
import re
import select
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))

from databases import PostgresqlLedger, Server, SqliteLedger
from programs import BLANK, SKIPPED, make_edid
from station import IMAGE, serial_of, stamped

REAL_TIME = "clock=real,hz=1000000,twr_us=500"
FIXTURES = [
    "hz=0",
    "noise_ppm=4000",
    "drop_ppm=50000",
    "chop=1",
    "page=4",
    REAL_TIME,
    f"{REAL_TIME},kind=usb",
    "wp=silent",
]
SUPPLIERS = make_edid(blocks=2, serial=5, product=7)
WRONG_MODEL = make_edid(blocks=2, product=8)
# After a failure the next chip may look the same, so the fixture must be seen empty.
EMPTY_S = 0.5
PATIENCE_S = 5
STALLED_S = 120
# With fewer units, caches are still filling when the soak ends.
UNITS_FOR_MEMORY = 5000
MOST_GROWTH_KB = 512


class Fixture:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.unit: Path | None = None
        # When it may be loaded if it is empty, else when its unit is pulled.
        self.due = 0.0

    def load(self, unit: Path, stay_s: float) -> None:
        incoming = self.path.with_suffix(".new")
        os.link(unit, incoming)
        incoming.rename(self.path)
        incoming.unlink(missing_ok=True)
        self.unit, self.due = unit, time.monotonic() + stay_s

    def unload(self) -> None:
        self.path.unlink()
        self.unit, self.due = None, time.monotonic() + EMPTY_S


class Station:
    def __init__(self, program: str, folder: Path, name: str, ledger: str) -> None:
        self.fixtures = [Fixture(folder / f"{name}{number}") for number in range(len(FIXTURES))]
        self.errors = folder / f"{name}.log"
        self.argv = [
            program,
            "run",
            str(folder / "image.bin"),
            "--station",
            name,
            "--ledger",
            ledger,
            "--serial",
            "1..4000000",
            "--accept",
            "blank,TST0007",
            "--json",
            "--settle",
            "0",
            "--poll",
            "5",
            "--ledger-timeout",
            "60",
            "--bus",
            *(
                f"mock:{fixture.path},create=0,{faults}"
                for fixture, faults in zip(self.fixtures, FIXTURES)
            ),
        ]
        self.start()

    def start(self) -> None:
        with self.errors.open("ab") as errors:
            self.process = subprocess.Popen(
                self.argv,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=errors,
                bufsize=0,
            )
        self.pending = b""

    def fileno(self) -> int:
        return self.process.stdout.fileno()

    def read(self) -> list[dict]:
        data = self.process.stdout.read(65536)
        if not data:
            raise AssertionError(f"a station ended by itself:\n{self.errors.read_text()}")
        *lines, self.pending = (self.pending + data).split(b"\n")
        return [json.loads(line) for line in lines]

    def end(self, how: signal.Signals) -> int:
        self.process.send_signal(how)
        self.process.communicate()
        return self.process.returncode

    def resident_kb(self) -> int:
        return int(
            re.search(r"VmRSS:\s+(\d+)", Path(f"/proc/{self.process.pid}/status").read_text())[1]
        )


class Soak:
    def __init__(self, program: str, folder: Path, ledger, count: int, seed: int) -> None:
        self.program, self.ledger, self.count = program, ledger, count
        self.random = random.Random(seed)
        (folder / "image.bin").write_bytes(IMAGE)
        self.units = [folder / f"unit{number}" for number in range(count)]
        self.strangers = set(self.units[7::50])
        for unit in self.units:
            unit.write_bytes(
                WRONG_MODEL if unit in self.strangers else self.random.choice([BLANK, SUPPLIERS])
            )
        self.queue = collections.deque(self.units)
        self.done: set[Path] = set()
        self.shown: dict[Path, int] = {}
        self.events = collections.Counter()
        self.memory_kb: list[int] = []
        self.stations = [Station(program, folder, name, ledger.address) for name in "AB"]

    def take_result(self, fixture: Fixture, result: dict) -> None:
        unit = fixture.unit
        self.events[result["cause"] or result["result"]] += 1
        # A result can be that of the unit before, which was pulled.
        if not unit or (result["ok"] and unit.read_bytes() != stamped(result["serial"])):
            return
        if result["ok"]:
            assert (
                self.shown.setdefault(unit, result["serial"]) == result["serial"]
            ), f"{unit} changed its serial"
            fixture.unit, fixture.due = None, 0.0
        else:
            fixture.unload()
        is_done = result["ok"] or (unit in self.strangers and result["cause"] == "wrong-model")
        if is_done:
            self.done.add(unit)
        if not is_done or self.random.random() < 0.02:
            if result["ok"]:
                fixture.unload()
            self.queue.append(unit)

    def tend(self, fixture: Fixture) -> None:
        if time.monotonic() < fixture.due:
            return
        if fixture.unit:
            self.queue.append(fixture.unit)
            fixture.unload()
            self.events["pulled"] += 1
        elif self.queue:
            hasty = self.random.random() < 0.05
            fixture.load(
                self.queue.popleft(), self.random.uniform(0.01, 0.06) if hasty else PATIENCE_S
            )

    def disturb(self, percent: int) -> None:
        """B is spared after a third of the way, so that its memory can be watched."""
        if percent % (2 if self.count >= UNITS_FOR_MEMORY else 10) == 0:
            victim = self.random.choice(self.stations) if percent < 33 else self.stations[0]
            victim.end(signal.SIGKILL)
            victim.start()
            self.events["SIGKILL"] += 1
        if percent == 45 and isinstance(self.ledger, PostgresqlLedger):
            self.restart_server()
        if percent >= 50:
            self.memory_kb.append(self.stations[1].resident_kb())

    def restart_server(self) -> None:
        # A station that finds the server down at its start gives up, so let both be past that.
        for station in self.stations:
            select.select([station], [], [], PATIENCE_S)
        self.ledger.server.crash()
        self.ledger.server.start()
        self.events["server restart"] += 1

    def run(self) -> None:
        percent, progress_at = 0, time.monotonic()
        while len(self.done) < self.count:
            for station in select.select(self.stations, [], [], 0.005)[0]:
                for result in station.read():
                    self.take_result(station.fixtures[result["fixture_number"] - 1], result)
            for station in self.stations:
                for fixture in station.fixtures:
                    self.tend(fixture)
            if 100 * len(self.done) // self.count > percent and percent < 95:
                percent, progress_at = percent + 1, time.monotonic()
                self.disturb(percent)
            assert (
                time.monotonic() < progress_at + STALLED_S
            ), f"stalled at {len(self.done)} units: {self.events}"
        for station in self.stations:
            # A station that was stopped before it began exits with 5.
            assert station.end(signal.SIGTERM) in (0, 5), station.errors.read_text()
            assert "Sanitizer" not in station.errors.read_text(), station.errors.read_text()

    def check(self) -> None:
        report = subprocess.check_output(
            [self.program, "report", "--ledger", self.ledger.address, "--json", "--list"]
        )
        rows = json.loads(report)["list"]
        results = collections.Counter(row["result"] for row in rows)
        issued = self.ledger.sql("SELECT serial FROM attempts WHERE issued = 1")
        passed = {
            row["serial"]: bytes.fromhex(row["bytes_after"])
            for row in rows
            if row["result"] == "pass"
        }
        chips = {unit: unit.read_bytes() for unit in self.units}
        good = [chips[unit] for unit in self.units if unit not in self.strangers]

        assert len(issued) == len(set(issued)), "a serial was issued twice"
        assert len({serial_of(chip) for chip in good}) == len(good), "two chips share a serial"
        assert all(
            passed.get(serial_of(chip)) == chip for chip in good
        ), "a chip differs from its row"
        assert len(passed) == len(good), "a serial passed that is on no chip"
        assert all(
            serial_of(chips[unit]) == serial for unit, serial in self.shown.items()
        ), "a serial changed"
        assert all(
            chips[unit] == WRONG_MODEL for unit in self.strangers
        ), "a wrong model was written"
        assert not results["running"], "an attempt was left open"
        print(
            f"{self.count} units, {len(issued)} serials issued, none twice; "
            f"{len(good)} chips match their rows"
        )
        print("ledger:", dict(results), "\nevents:", dict(self.events))
        if self.count >= UNITS_FOR_MEMORY:
            print(
                f"station B: {self.memory_kb[0]} KB resident at half-way, "
                f"{self.memory_kb[-1]} KB at the end"
            )
            assert self.memory_kb[-1] - self.memory_kb[0] <= MOST_GROWTH_KB, "memory grows"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="edidflash-line")
    parser.add_argument("--units", type=int, default=300)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--postgresql",
        action="store_true",
        help="start a server, if EDIDFLASH_TEST_POSTGRESQL is set",
    )
    options = parser.parse_args()
    if options.postgresql and not os.environ.get("EDIDFLASH_TEST_POSTGRESQL"):
        print("EDIDFLASH_TEST_POSTGRESQL is not set")
        return SKIPPED
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with contextlib.ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="edidflash-soak-")))
        ledger = (
            PostgresqlLedger(stack.enter_context(Server()))
            if options.postgresql
            else SqliteLedger(folder)
        )
        soak = Soak(os.path.abspath(options.program), folder, ledger, options.units, options.seed)
        stack.callback(lambda: [station.process.kill() for station in soak.stations])
        soak.run()
        soak.check()
    return 0


if __name__ == "__main__":
    sys.exit(main())
