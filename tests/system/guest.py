# SPDX-License-Identifier: MIT
"""What the tests inside vm.py's guest have in common."""
from __future__ import annotations

import os
import subprocess
import sys
import time
from pathlib import Path

from programs import TIMEOUT_S

if not os.environ.get("EDIDFLASH_TEST_GUEST"):
    sys.exit("These tests load drivers and write to buses. Run them through vm.py.")

CHIPSET = "SMBus I801 adapter"
STUB = "SMBus stub driver"
MONITOR = "radeonfb dvi"
EMPTY = "radeonfb monid"


def shell(script: str) -> str:
    return subprocess.run(
        ["sh", "-ec", script], check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def load_adapters() -> None:
    shell("modprobe --all i2c-i801 radeonfb; modprobe i2c-stub chip_addr=0x50")


def bus(adapter: str) -> int:
    """Returns the number of the bus whose name starts with `adapter`."""
    (found,) = (
        name.parent
        for name in Path("/sys/bus/i2c/devices").glob("i2c-*/name")
        if name.read_text().startswith(adapter)
    )
    return int(found.name.removeprefix("i2c-"))


def wait_for(condition, what: str) -> None:
    deadline = time.monotonic() + TIMEOUT_S
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"timed out waiting for {what}")
        time.sleep(0.05)
