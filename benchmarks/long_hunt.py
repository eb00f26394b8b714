"""Does the hunt find the faults that the algorithms once had, and does it find any today?

Exits 1 if a restored fault is found on fewer than four seeds of five, or if a hunt of one of the
five algorithms does not end in OK.
"""

import argparse
import os
import sys
from pathlib import Path
from time import perf_counter
from typing import Any

import trispec

_OWN = f"{Path(__file__).with_name('hunted_subjects.py')}"
RESTORED: dict[str, tuple[str, dict[str, Any]]] = {
    "one-sample": (f"{_OWN}:one_sample", {"contract": "verified"}),
    "first-answer": (f"{_OWN}:first_answer", {"contract": "approximate"}),
}
MENDED: dict[str, tuple[str, dict[str, Any]]] = {
    "verified": ("trispec.counters:verified", {"contract": "verified"}),
    "log-pass": ("trispec.counters:log_pass", {"contract": "approximate"}),
    "one-pass": (f"{_OWN}:one_pass", {"contract": "approximate"}),
    "p-pass": (f"{_OWN}:p_pass", {"contract": "mixed"}),
    "loglog-pass": ("trispec.counters:loglog_pass", {"contract": "mixed"}),
}


def hunted(name: str, effort: float, seed: int, workers: int) -> int:
    """Prints a row, and gives the hunt's exit code."""
    subject, settings = (RESTORED | MENDED)[name]
    began = perf_counter()
    done = trispec.hunt(subject, effort=effort, seed=seed, workers=workers, **settings)
    [record] = done.document["hunts"]
    shown = done.results[-1] if done.results else {}
    if miss := record["nearest_miss"]:
        [shown] = [result for result in done.results if result["id"] == miss["id"]]
    rate = f"{shown['observed']:.3g} of {shown['trials']}" if "observed" in shown else ""
    searched = (name, seed, record["work"], record["cases"], record["inexact"])
    found = (shown.get("verdict"), shown.get("workload"), rate, f"{perf_counter() - began:.0f} s")
    print(f"| {' | '.join(map(str, (*searched, *found)))} |", flush=True)
    return done.exit_code


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=[*RESTORED, *MENDED], action="append")
    parser.add_argument("--effort", type=float, default=5, help="for each of the five algorithms")
    parser.add_argument("--seed", type=int, action="append", help="0 to 4 for a restored fault")
    parser.add_argument("--workers", type=int, default=os.cpu_count() or 1)
    options, is_as_expected = parser.parse_args(), True
    print("| Subject | Seed | Work | Cases | Sampled | Verdict | Case | Wrong | Time |")
    for name in options.only or [*RESTORED, *MENDED]:
        if name in RESTORED:
            codes = [hunted(name, 1, seed, options.workers) for seed in options.seed or range(5)]
            is_as_expected &= 5 * codes.count(1) >= 4 * len(codes)
        else:
            codes = [hunted(name, options.effort, x, options.workers) for x in options.seed or [0]]
            is_as_expected &= not any(codes)
    sys.exit(not is_as_expected)


if __name__ == "__main__":
    main()
