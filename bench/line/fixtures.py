# SPDX-License-Identifier: MIT
"""Times sixteen fixtures against one, in real time: 256 bytes onto blank chips, whole process.

On the mock always; on the rig too if EDIDFLASH_TEST_DATA has one and we are root.
"""
from __future__ import annotations

import os
import re
import runpy
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from station import IMAGE, serial_of, stamped

FIXTURES = 16
ROUNDS = 9
MOST_RATIO = 2.0
MOST_MEMORY_MB = 30


class Mock:
    name = "real-time mock"

    def __init__(self, folder: Path, count: int) -> None:
        self.chips = [folder / f"{number}.bin" for number in range(count)]
        self.buses = [f"mock:{chip},clock=real" for chip in self.chips]

    @staticmethod
    def command(*argv: object) -> list[str]:
        return [str(word) for word in argv]


class OnRig:
    name = "rig"
    source = Path(os.environ.get("EDIDFLASH_TEST_DATA", ""), "rig", "rig.py")

    def __init__(self, folder: Path, count: int) -> None:
        rig = runpy.run_path(str(self.source))["Rig"](str(folder))
        self.buses = range(1, count + 1)
        for number in self.buses:
            rig.add(number, kind="usb")
        self.chips = [rig.part(number, "bin") for number in self.buses]
        self.command = rig.command


def run_line(bench, folder: Path, *options: str) -> list[object]:
    return [
        "run",
        folder / "image.bin",
        "--bus",
        *bench.buses,
        "--serial",
        "1..9999",
        "--ledger",
        folder / "line.db",
        *options,
    ]


def time_ms(program: str, kind, folder: Path, count: int) -> float:
    """The clock runs inside the rig, whose own set-up grows with the number of buses."""
    with tempfile.TemporaryDirectory(dir=folder) as place:
        bench = kind(Path(place), count)
        stopwatch = 'start=$(date +%s%N); "$@" >/dev/null 2>&1 && echo $(($(date +%s%N) - start))'
        elapsed_ns = subprocess.check_output(
            bench.command("sh", "-c", stopwatch, "sh", program, *run_line(bench, folder, "--once"))
        )
        chips = [chip.read_bytes() for chip in bench.chips]
        assert all(chip == stamped(serial_of(chip)) for chip in chips), "a chip is wrong"
        return int(elapsed_ns) / 1e6


def peak_mb(program: str, kind, folder: Path) -> float:
    """Asks a station that is still up, since a child's ru_maxrss counts its parent's pages too."""
    with tempfile.TemporaryDirectory(dir=folder) as place:
        bench = kind(Path(place), FIXTURES)
        with subprocess.Popen(
            bench.command(program, *run_line(bench, folder)),
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        ) as station:
            for _ in range(FIXTURES):
                station.stdout.readline()
            time.sleep(0.5)
            status = Path(f"/proc/{station.pid}/status").read_text()
            station.send_signal(signal.SIGTERM)
    return int(re.search(r"VmHWM:\s+(\d+)", status)[1]) / 1024


def measure(program: str, kind, folder: Path) -> bool:
    time_ms(program, kind, folder, 1)  # Makes the ledger.
    rounds = [
        (time_ms(program, kind, folder, 1), time_ms(program, kind, folder, FIXTURES))
        for _ in range(ROUNDS)
    ]
    one, many = map(statistics.median, zip(*rounds))
    memory = peak_mb(program, kind, folder)
    print(
        f"{kind.name}: 1 fixture {one:.0f} ms, {FIXTURES} fixtures {many:.0f} ms: "
        f"{many / one:.2f} x (at most {MOST_RATIO}); peak {memory:.1f} MB (under {MOST_MEMORY_MB})"
    )
    return many / one <= MOST_RATIO and memory < MOST_MEMORY_MB


def main() -> int:
    has_rig = "EDIDFLASH_TEST_DATA" in os.environ and OnRig.source.exists() and os.geteuid() == 0
    with tempfile.TemporaryDirectory(prefix="edidflash-bench-") as name:
        Path(name, "image.bin").write_bytes(IMAGE)
        met = [
            measure(os.path.abspath(sys.argv[1]), kind, Path(name))
            for kind in ([Mock, OnRig] if has_rig else [Mock])
        ]
    if not has_rig:
        print("rig: not measured; it needs root and EDIDFLASH_TEST_DATA")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
