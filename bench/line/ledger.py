# SPDX-License-Identifier: MIT
"""Times a unit against a new ledger and against one of a million attempts.

The mock takes no time here, so that what is timed is the ledger: the cycle on a station that is
up, and the whole of a run with --once. PostgreSQL is measured if EDIDFLASH_TEST_POSTGRESQL is set.
"""
from __future__ import annotations

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from databases import PostgresqlLedger, Server, SqliteLedger
from programs import make_edid
from station import IMAGE

ROWS = 1_000_000
STRANGER = make_edid(blocks=2, serial=1, product=7)
CYCLES = 500
RUNS = 51
MOST_RATIO = 1.25
# A real cycle takes 300 ms; this one is so short that a scheduler's whim would pass for growth.
SLACK_MS = 1

# Copies of the first attempt, of which one in a hundred was interrupted.
FILL = f"""
WITH RECURSIVE n(i) AS (SELECT 2 UNION ALL SELECT i + 1 FROM n WHERE i < {ROWS})
INSERT INTO attempts
SELECT i, run, i, resumes, started_at, station, fixture, i, 'N' || i, 1, image_sha256, bytes_before, bytes_after,
       CASE i % 100 WHEN 0 THEN 'interrupted' ELSE result END, CASE i % 100 WHEN 0 THEN 7 ELSE 0 END,
       cause, message, write_cycles, duration_ms
FROM n, (SELECT * FROM attempts WHERE id = 1) AS first
"""


class Station:
    def __init__(self, program: str, folder: Path, name: str, ledger) -> None:
        self.chip = folder / name
        self.argv = [
            program,
            "run",
            folder / "image.bin",
            "--bus",
            f"mock:{self.chip},create=0",
            "--ledger",
            ledger.address,
            "--serial",
            f"1..{2 * ROWS}",
            "--serial-text",
            "N{serial}",
            "--json",
            "--settle",
            "0",
            "--poll",
            "2",
        ]

    def clip(self) -> None:
        """The chip holds a stranger's EDID with a known serial, so that every look-up is made."""
        self.chip.with_suffix(".new").write_bytes(STRANGER)
        self.chip.with_suffix(".new").rename(self.chip)

    def run_ms(self) -> float:
        self.clip()
        start = time.perf_counter()
        subprocess.run([*self.argv, "--once"], capture_output=True, check=True)
        elapsed = time.perf_counter() - start
        self.chip.unlink()
        return 1000 * elapsed

    def __enter__(self) -> Station:
        self.process = subprocess.Popen(
            self.argv, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        return self

    def __exit__(self, *exception) -> None:
        self.process.terminate()
        self.process.communicate()

    def cycle_ms(self) -> int:
        self.clip()
        unit = json.loads(self.process.stdout.readline())
        assert unit["result"] == "pass", unit
        return unit["duration_ms"]


def typical(rounds: list[tuple]) -> list[float]:
    """The mean of each column's middle half, which is finer than a median of whole milliseconds."""
    return [
        statistics.mean(sorted(column)[len(column) // 4 : -len(column) // 4])
        for column in zip(*rounds)
    ]


def measure(name: str, program: str, folder: Path, small_ledger, large_ledger) -> bool:
    small = Station(program, folder, f"{name}-small", small_ledger)
    large = Station(program, folder, f"{name}-large", large_ledger)
    small.run_ms()
    large.run_ms()
    large_ledger.sql(FILL)
    large_ledger.sql(f"UPDATE spent_serials SET last_serial = {ROWS}")
    os.sync()
    run, large_run = typical([(small.run_ms(), large.run_ms()) for _ in range(RUNS)])
    with small, large:
        cycle, large_cycle = typical([(small.cycle_ms(), large.cycle_ms()) for _ in range(CYCLES)])
    print(
        f"{name}, new and with {ROWS:,} rows: cycle {cycle:.1f} and {large_cycle:.1f} ms, whole run {run:.0f} and "
        f"{large_run:.0f} ms (at most {MOST_RATIO} x, plus {SLACK_MS} ms)"
    )
    return large_cycle <= MOST_RATIO * cycle + SLACK_MS and large_run <= MOST_RATIO * run + SLACK_MS


def main() -> int:
    program = os.path.abspath(sys.argv[1])
    with tempfile.TemporaryDirectory(prefix="edidflash-bench-") as name:
        folder = Path(name)
        (folder / "image.bin").write_bytes(IMAGE)
        (folder / "large").mkdir()
        met = measure(
            "SQLite", program, folder, SqliteLedger(folder), SqliteLedger(folder / "large")
        )
        if os.environ.get("EDIDFLASH_TEST_POSTGRESQL"):
            with Server() as server:
                met &= measure(
                    "PostgreSQL",
                    program,
                    folder,
                    PostgresqlLedger(server),
                    PostgresqlLedger(server),
                )
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
