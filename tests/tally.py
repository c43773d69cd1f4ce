# SPDX-License-Identifier: MIT
"""Sums up the last `meson test` by test case, where meson counts only programs."""
import argparse
import json
import re
import sys
from collections import Counter
from pathlib import Path

CMOCKA_RESULT = re.compile(r"^\[ +(OK|FAILED|SKIPPED) +\] (\w+)$", re.MULTILINE)
CMOCKA_SUMMARY = re.compile(r"^\[=+\] .*test\(s\) run\.$", re.MULTILINE)
CMOCKA_OUTCOMES = {"OK": "passed", "FAILED": "failed", "SKIPPED": "skipped"}
UNITTEST_SUMMARY = re.compile(r"^Ran (\d+) tests? in .*\n\n(?:OK|FAILED)(.*)$", re.MULTILINE)


def cmocka_cases(output: str) -> Counter:
    # A group's summary lists its failed and skipped cases a second time.
    groups = [CMOCKA_SUMMARY.split(group)[0] for group in re.split(r"Running \d+ test", output)]
    return Counter(
        CMOCKA_OUTCOMES[word] for group in groups for word, _ in CMOCKA_RESULT.findall(group)
    )


def unittest_cases(output: str) -> Counter:
    cases = Counter()
    for total, details in UNITTEST_SUMMARY.findall(output):
        counts = Counter({name: int(count) for name, count in re.findall(r"(\w+)=(\d+)", details)})
        failed = counts["failures"] + counts["errors"]
        passed = max(int(total) - failed - counts["skipped"], 0)
        cases.update(passed=passed, failed=failed, skipped=counts["skipped"])
    return cases


def cases_of(program: dict) -> Counter:
    output = program.get("stdout", "") + "\n" + program.get("stderr", "")
    cases = cmocka_cases(output) + unittest_cases(output)
    outcome = {"OK": "passed", "SKIP": "skipped"}.get(program["result"], "failed")
    # A crash, a leak or an early exit shows in no case's result.
    if not cases or (outcome != "passed" and not cases[outcome]):
        cases[outcome] += 1
    return cases


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build directory")
    parser.add_argument("--no-skips", action="store_true", help="name what was skipped, and fail")
    args = parser.parse_args()

    total = Counter()
    with open(args.build / "meson-logs/testlog.json", encoding="utf-8") as log:
        for program in map(json.loads, log):
            cases = cases_of(program)
            if args.no_skips and cases["skipped"]:
                print(f"{program['name']}: {cases['skipped']} skipped")
            total += cases
    print(f"{total['passed']} passed, {total['failed']} failed, {total['skipped']} skipped")
    return int(bool(total["failed"] or not total["passed"] or args.no_skips and total["skipped"]))


if __name__ == "__main__":
    sys.exit(main())
