# SPDX-License-Identifier: MIT
"""Times a unit against a new ledger and against one of a million attempts.

The mock takes no time here, so that what is timed is the ledger: the whole of a run with --once,
and the unit's own cycle within it. PostgreSQL is measured if EDIDFLASH_TEST_POSTGRESQL is set.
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
ROUNDS = 101
MOST_RATIO = 1.25
# The ledger gives whole milliseconds.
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


def run_unit(program: str, folder: Path, ledger) -> tuple[int, float]:
    """The chip holds a stranger's EDID with a known serial, so that every look-up is made."""
    (folder / "chip").write_bytes(make_edid(blocks=2, serial=1, product=7))
    start = time.perf_counter()
    output = subprocess.check_output(
        [program, "run", "image.bin", "--bus", "mock:chip", "--serial", f"1..{2 * ROWS}", "--serial-text",
         "N{serial}", "--ledger", ledger.address, "--once", "--json"], cwd=folder, stderr=subprocess.DEVNULL)
    return json.loads(output)["duration_ms"], 1000 * (time.perf_counter() - start)


def measure(name: str, program: str, folder: Path, small, large) -> bool:
    for ledger in (small, large):
        run_unit(program, folder, ledger)
    large.sql(FILL)
    large.sql(f"UPDATE spent_serials SET last_serial = {ROWS}")
    os.sync()
    rounds = [run_unit(program, folder, small) + run_unit(program, folder, large) for _ in range(ROUNDS)]
    cycle, whole, large_cycle, large_whole = map(statistics.median, zip(*rounds))
    print(f"{name}: cycle {cycle} ms when new, {large_cycle} ms with {ROWS:,} rows; whole run {whole:.1f} ms and "
          f"{large_whole:.1f} ms: {large_whole / whole:.2f} x (at most {MOST_RATIO})")
    return large_cycle <= MOST_RATIO * cycle + SLACK_MS and large_whole <= MOST_RATIO * whole


def main() -> int:
    program = os.path.abspath(sys.argv[1])
    with tempfile.TemporaryDirectory(prefix="edidflash-bench-") as name:
        folder = Path(name)
        (folder / "image.bin").write_bytes(IMAGE)
        (folder / "large").mkdir()
        met = measure("SQLite", program, folder, SqliteLedger(folder), SqliteLedger(folder / "large"))
        if os.environ.get("EDIDFLASH_TEST_POSTGRESQL"):
            with Server() as server:
                met &= measure("PostgreSQL", program, folder, PostgresqlLedger(server), PostgresqlLedger(server))
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
