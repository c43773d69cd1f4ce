# SPDX-License-Identifier: MIT
"""Times whole `edidflash write` processes against the limit that the wire and the chip set.

usage: ratios.py EDIDFLASH STOPWATCH. The rig is used too if $EDIDFLASH_TEST_DATA has it.
"""
from __future__ import annotations

import os
import runpy
import shutil
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from random import Random

from programs import BLANK, make_edid, patched, with_checksums

RUNS = 15
BIT_MS = 0.01
MOST_KIB = 5_000_000 // 1024
IMAGE = make_edid(2)


@dataclass
class Work:
    name: str
    old: bytes
    image: bytes
    twr_us: int
    target: float

    @property
    def limit_ms(self) -> float:
        """One read, each changed page with its write cycle, and one read back."""
        read_bits = 1 + 10 + 9 + 10 + 9 * len(self.image)
        page_bits = 1 + 10 + 9 * 9
        pages = sum(
            self.old[i : i + 8] != self.image[i : i + 8] for i in range(0, len(self.image), 8)
        )
        return 2 * read_bits * BIT_MS + pages * (page_bits * BIT_MS + self.twr_us / 1000)


WORKS = [
    Work("128 bytes, blank chip", BLANK, make_edid(1), 5000, 1.25),
    Work("256 bytes, blank chip", BLANK, IMAGE, 5000, 1.25),
    Work("256 bytes, 3 ms chip", BLANK, IMAGE, 3000, 1.3),
    Work("a new serial", IMAGE, with_checksums(patched(IMAGE, {0x0C: 0x2A})), 5000, 2),
    Work(
        "256 bytes, over another",
        with_checksums(IMAGE[:8] + Random(1).randbytes(118) + b"\1" + bytes(129)),
        IMAGE,
        5000,
        float("inf"),
    ),
]


class MockBench:
    name = "real-time mock"

    def __init__(self, folder: Path) -> None:
        self.cells = folder / "chip.bin"

    def prepare(self, work: Work) -> tuple[list[str], str]:
        """Plugs in the chip. Returns what to put before a command, and the bus."""
        self.cells.write_bytes(work.old)
        return [], f"mock:{self.cells},clock=real,twr_us={work.twr_us}"


class RigBench:
    name = "rig"

    def __init__(self, folder: Path, module: Path) -> None:
        self.rig = runpy.run_path(str(module))["Rig"](str(folder / "rig"))
        self.cells = self.rig.part(7, "bin")

    def prepare(self, work: Work) -> tuple[list[str], str]:
        return self.rig.add(7, work.old, twr_us=work.twr_us).command(), "7"


def measure(bench: MockBench | RigBench, work: Work, command: list[str], runs: int) -> list[float]:
    """Returns the medians of wall time, CPU time and peak memory; BUS in `command` is the bus."""
    samples = []
    for _ in range(runs):
        prefix, bus = bench.prepare(work)
        argv = [
            *prefix,
            os.path.abspath(sys.argv[2]),
            *(bus if word == "BUS" else word for word in command),
        ]
        done = subprocess.run(argv, capture_output=True, text=True)
        if done.returncode or not bench.cells.read_bytes().startswith(work.image):
            sys.exit(f"{work.name}: the chip was not programmed\n{done.stderr}")
        samples.append([float(word) for word in done.stdout.split()[-3:]])
    return [statistics.median(column) for column in zip(*samples)]


def print_row(name: str, work: Work, figures: list[float], verdict: str) -> None:
    wall_ms, cpu_ms, peak_kib = figures
    print(
        f"{name:26}{work.limit_ms:7.1f}{wall_ms:8.1f}{wall_ms / work.limit_ms:7.2f}{cpu_ms:8.1f}"
        f"{peak_kib:9.0f}  {verdict}"
    )


def run_table(bench: MockBench | RigBench, folder: Path) -> bool:
    all_met = True
    print(f"\n{bench.name:26}{'limit':>7}{'ms':>8}{'ratio':>7}{'CPU ms':>8}{'peak KiB':>9}  target")
    for work in WORKS:
        (folder / "image.bin").write_bytes(work.image)
        command = [
            os.path.abspath(sys.argv[1]),
            "write",
            "BUS",
            str(folder / "image.bin"),
            "--yes",
            "--backup-dir",
            str(folder / "backups"),
        ]
        figures = measure(bench, work, command, RUNS)
        met = figures[0] <= work.target * work.limit_ms and figures[2] < MOST_KIB
        target = "none" if work.target == float("inf") else work.target
        print_row(work.name, work, figures, f"{target}{'' if met else ' MISSED'}")
        all_met &= met
    return all_met


def run_i2cset_loop(bench: RigBench) -> None:
    """The usual script: a byte at a time, a fixed wait, and no read-back."""
    i2cset = shutil.which("i2cset", path=os.environ["PATH"] + ":/usr/sbin")
    if not i2cset:
        print("i2c-tools is not installed: no i2cset loop to compare with")
        return
    work = WORKS[1]
    script = "".join(
        f"{i2cset} -y $0 0x50 {offset} {byte}; sleep 0.005\n"
        for offset, byte in enumerate(work.image)
    )
    print_row(
        "256 bytes, i2cset loop", work, measure(bench, work, ["sh", "-c", script, "BUS"], 3), ""
    )


def main() -> int:
    module = Path(os.environ.get("EDIDFLASH_TEST_DATA") or "/nonexistent", "rig/rig.py")
    # Not in /tmp, which may be in memory: the backup's fsync is part of the work.
    with tempfile.TemporaryDirectory(dir=os.getcwd()) as scratch:
        folder = Path(scratch)
        met = run_table(MockBench(folder), folder)
        if module.exists() and os.geteuid() == 0:
            rig = RigBench(folder, module)
            met &= run_table(rig, folder)
            run_i2cset_loop(rig)
        else:
            print("\nThe rig needs root and EDIDFLASH_TEST_DATA, and was left out.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
