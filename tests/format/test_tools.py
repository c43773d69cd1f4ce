# SPDX-License-Identifier: MIT
"""What edidflash writes, the tool it is meant for reads; and what such tools write, it reads."""
import os
import random
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

HEADER = bytes.fromhex("00ffffffffffff00")
PRINT_ARRAY = """
#include <stdio.h>
#include "edid.in"
int main(void) { return fwrite(edid, sizeof(edid), 1, stdout) != 1; }
"""


def make_edid(blocks):
    """A sound EDID, with equal rows for dump tools to leave out."""
    data = bytearray(random.Random(blocks).randbytes(128 * blocks))
    data[:8] = HEADER
    data[18:20] = 1, 4
    data[48:112] = bytes(64)
    data[126] = blocks - 1
    for start in range(0, len(data), 128):
        if start:
            data[start : start + 4] = 2, 3, 0, 0
        data[start + 127] = -sum(data[start : start + 127]) % 256
    return bytes(data)


class Tools(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.directory = Path(scratch.name)

    def run_tool(self, command, data=None):
        words = command.split() if isinstance(command, str) else command
        if "/" not in words[0] and not shutil.which(words[0]):
            self.skipTest(f"{words[0]} is not installed")
        env = dict(os.environ)
        if words[0] != os.environ["EDIDFLASH"]:
            # edid-decode reads past the end of hex input, where meson has malloc leave junk.
            env.pop("MALLOC_PERTURB_", None)
        done = subprocess.run(words, input=data, capture_output=True, cwd=self.directory, env=env)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done

    def convert(self, data, *options):
        return self.run_tool([os.environ["EDIDFLASH"], "convert", "-", *options], data).stdout

    def assert_read_by(self, form, *commands):
        """The commands read edid.in, without complaint, and the last prints its bytes."""
        for blocks in 1, 2, 4:
            edid = make_edid(blocks)
            self.convert(edid, "--format", form, "-o", "edid.in")
            for command in commands:
                done = self.run_tool(command)
                self.assertEqual(done.stderr, b"")
            self.assertEqual(done.stdout, edid)

    def assert_reads_output_of(self, *commands):
        for command in commands:
            for blocks in 1, 3:
                with self.subTest(command=command, blocks=blocks):
                    edid = make_edid(blocks)
                    self.assertEqual(self.convert(self.run_tool(command, edid).stdout), edid)

    def test_edid_decode_reads_raw_hex_and_c(self):
        for form in "raw", "hex", "c":
            self.assert_read_by(form, "edid-decode -o raw edid.in edid.out", "cat edid.out")

    def test_xxd_reads_hex(self):
        self.assert_read_by("hex", "xxd -r -p edid.in")

    def test_the_compiler_reads_c(self):
        (self.directory / "print.c").write_text(PRINT_ARRAY)
        self.assert_read_by("c", "cc -Wall -Wextra -pedantic -o print print.c", "./print")

    def test_srec_cat_reads_records(self):
        self.assert_read_by("ihex", "srec_cat edid.in -intel -o - -binary")
        self.assert_read_by("srec", "srec_cat edid.in -motorola -o - -binary")

    def test_objcopy_reads_records(self):
        for form in "ihex", "srec":
            command = f"objcopy -I {form} -O binary edid.in edid.out"
            self.assert_read_by(form, command, "cat edid.out")

    def test_output_of_xxd_is_read(self):
        options = "", "-p", "-i", "-b", "-e", "-a", "-d", "-g1 -u", "-g8", "-c12 -g3"
        self.assert_reads_output_of(*(f"xxd {option}" for option in options))

    def test_output_of_hexdump_is_read(self):
        options = "", "-C", "-x", "-b", "-d", "-o"
        self.assert_reads_output_of(*(f"hexdump {option}" for option in options))

    def test_output_of_coreutils_is_read(self):
        options = "", "-x", "-tx4", "-tx8", "-Ax -tx1z", "-An -v -tu1", "-Ad -td1", "-vtx1 -w1"
        self.assert_reads_output_of("base64", "base64 -w0", *(f"od {option}" for option in options))

    def test_output_of_edid_decode_is_read(self):
        forms = "hex", "carray", "xml"
        self.assert_reads_output_of(*(f"edid-decode -o {form} - -" for form in forms))

    def test_output_of_srec_cat_is_read(self):
        forms = (
            "-intel",
            "-motorola -address-length=4",
            "-intel -output-block-size=1",
            "-ti-txt",
            "-hex-dump",
            "-vmem 8",
            "-mif",
            "-c-array",
            "-asm",
            "-vhdl",
        )
        self.assert_reads_output_of(*(f"srec_cat - -binary -o - {form}" for form in forms))


if __name__ == "__main__":
    unittest.main()
