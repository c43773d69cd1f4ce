# SPDX-License-Identifier: MIT
"""Runs the built programs on the simulated /dev/i2c-N buses of $EDIDFLASH_TEST_DATA/rig."""
from __future__ import annotations

import os
import runpy
import unittest

from programs import ProgramTest, shared_path


class RigTest(ProgramTest):
    """Every program that a test starts sees the buses added with `self.rig.add()`, and no others.

    The rig needs root, so these tests are skipped unless EDIDFLASH_TEST_RIG is set.
    """

    def setUp(self) -> None:
        if not os.environ.get("EDIDFLASH_TEST_RIG"):
            raise unittest.SkipTest("EDIDFLASH_TEST_RIG is not set")
        rig_class = runpy.run_path(str(shared_path("rig/rig.py")))["Rig"]
        super().setUp()
        self.rig = rig_class(str(self.dir / "rig"))

    def command(self, *argv: object) -> list[str]:
        return self.rig.command(*argv)
