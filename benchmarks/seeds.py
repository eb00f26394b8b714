"""Correct subjects must pass the gate on every seed. Run with `make seeds`."""

import argparse
import sys
import time
from collections import Counter

import trispec
from trispec.impl.mutants import CONTRACTS


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--subject", action="append", choices=CONTRACTS, help="all by default")
    parser.add_argument("--trials", type=int, help="fewer make it quicker")
    parser.add_argument("--max-edges", type=int)
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    red = 0
    for name in options.subject or CONTRACTS:
        start, codes, trials = time.monotonic(), Counter[int](), 0
        for seed in range(options.seeds):
            settings = dict(
                CONTRACTS[name],
                seed=seed,
                workers=options.workers,
                trials=options.trials,
                max_edges=options.max_edges,
            )
            done = trispec.check(
                f"trispec.counters:{name}", str(settings.pop("contract")), **settings
            )
            codes[done.exit_code] += 1
            trials += sum(result["trials"] for result in done.results)
            if done.exit_code:
                print(f"{name}, seed {seed}: exit {done.exit_code}", flush=True)
        red += options.seeds - codes[0]
        seconds = (time.monotonic() - start) / options.seeds
        print(
            f"{name}: {codes[0]} of {options.seeds} seeds pass; {trials // options.seeds} trials "
            f"and {seconds:.0f} s a seed",
            flush=True,
        )
    return 1 if red else 0


if __name__ == "__main__":
    sys.exit(main())
