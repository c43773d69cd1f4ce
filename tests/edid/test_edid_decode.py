# SPDX-License-Identifier: MIT
"""Holds `edidflash show --json` against edid-decode, on the EDIDs of real displays."""
import csv
import re
import shutil
import unittest

from programs import ProgramTest, main, shared_path

BLOCK = 128
CAUSES = {"truncated": "missing-blocks", "bad-extension-checksum": "bad-checksum"}
TEXTS = {"name": "Display Product Name", "serial_text": "Display Product Serial Number"}
TIMING = re.compile(r"^ +DTD *\d*: +(\d+)x(\d+)(i?) +([\d.]+) Hz .* ([\d.]+) MHz", re.M)


def find(pattern: str, report: str, default: str = "") -> str:
    match = re.search(f"^ +{pattern}$", report, re.M)
    return match[1] if match else default


def identity(report: str) -> dict:
    return {
        "manufacturer": find("Manufacturer: (.*)", report),
        "product_code": int(find(r"Model: (\d+)", report)),
        "serial": int(find(r"Serial Number: (\d+)", report, "0")),
        "year": int(find(r"(?:Made in|Model year):.* (\d+)", report)),
        "week": 255
        if "Model year:" in report
        else int(find(r"Made in: week (\d+).*", report, "0")),
    }


def texts(label: str, report: str) -> list[str]:
    """There may be several. edid-decode cuts each at the first byte that is not printable."""
    return [text.rstrip() for text in re.findall(f"^ +{label}: '(.*)'$", report, re.M)] or [""]


class Corpus(ProgramTest):
    def rows(self) -> list[dict]:
        with shared_path("corpus/edids.tsv").open(newline="") as corpus:
            rows = list(csv.DictReader(corpus, delimiter="\t"))
        self.assertTrue(rows)
        return rows

    def assert_same_timings(self, timings: list[dict], report: str) -> None:
        expected = TIMING.findall(report)
        self.assertEqual(len(timings), len(expected))
        for timing, (width, height, interlaced, hz, mhz) in zip(timings, expected):
            self.assertEqual(
                (
                    timing["width"],
                    timing["height"],
                    timing["interlaced"],
                    timing["pixel_clock_khz"],
                ),
                (int(width), int(height), bool(interlaced), round(float(mhz) * 1000)),
            )
            self.assertAlmostEqual(timing["refresh_hz"], float(hz), delta=0.001)

    def assert_agreement(self, edid: bytes, is_sound: bool) -> None:
        shown = self.edidflash("show", "--json", "-", feed=edid, code=0 if is_sound else 1).json
        # Beyond the base block, the two differ in what they make of damaged bytes.
        compared = edid[: shown["size"] if is_sound else BLOCK]
        report = self.run_program("edid-decode", "-s", feed=compared).out
        for key, value in identity(report).items():
            self.assertEqual(shown[key], value, key)
        for key, label in TEXTS.items():
            self.assertIn(shown[key].partition("\\x")[0].rstrip(), texts(label, report), key)
        self.assert_same_timings(
            [t for t in shown["timings"] if t["offset"] < len(compared)], report
        )

    @unittest.skipUnless(shutil.which("edid-decode"), "edid-decode is not installed")
    def test_identity_and_timings_agree_with_edid_decode(self):
        for row in self.rows():
            with self.subTest(row["source"]):
                self.assert_agreement(bytes.fromhex(row["hex"]), row["kind"] not in CAUSES)

    def test_damaged_kinds_are_refused_with_the_cause(self):
        for row in self.rows():
            if row["kind"] in CAUSES:
                with self.subTest(row["source"]):
                    result = self.edidflash(
                        "convert", "--json", "-", code=3, feed=bytes.fromhex(row["hex"])
                    )
                    self.assertIn(CAUSES[row["kind"]], result.codes)


if __name__ == "__main__":
    main()
