"""Every speed and memory target, each as a ratio within this run. Run with `make bench`."""

import argparse
import os
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

# Before numpy or NetworKit is loaded: each side of a ratio gets one thread.
os.environ |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}

import counting_speed
import error_and_space
import gate_speed
import least_bias
import reading_speed
from ratios import Ratio

PARTS: dict[str, Callable[[list[Path]], Iterator[Ratio | str]]] = {
    "exact": counting_speed.exact,
    "trial": counting_speed.one_trial,
    "book": counting_speed.books,
    "wald": gate_speed.trials_to_a_verdict,
    "bias": least_bias.caught_by_default,
    "overhead": gate_speed.overhead,
    "environment": gate_speed.another_environment,
    "workers": gate_speed.two_workers,
    "help": gate_speed.start_up,
    "text": reading_speed.text,
    "layouts": reading_speed.layouts,
    "npy": reading_speed.npy,
    "error": error_and_space.error_at_equal_memory,
    "space": error_and_space.space_as_t_grows,
}
REAL_GRAPHS = ("facebook_combined.txt", "Email-Enron.txt", "CA-CondMat.txt")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--part", action="append", choices=PARTS, help="all by default")
    parser.add_argument(
        "--graphs", type=Path, help=f"a folder with SNAP's {', '.join(REAL_GRAPHS)}"
    )
    options = parser.parse_args()
    graphs = [options.graphs / name for name in REAL_GRAPHS] if options.graphs else []
    if missing := [str(path) for path in graphs if not path.is_file()]:
        parser.error(f"there is no {missing[0]}")
    if not graphs:
        print("Without --graphs, the rows about real graphs are left out.")
    missed = 0
    for name in options.part or PARTS:
        print(f"\n{name}")
        for row in PARTS[name](graphs):
            print(f"  {row}", flush=True)
            missed += isinstance(row, Ratio) and not row.is_met
    print(f"\nTargets missed: {missed}")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
