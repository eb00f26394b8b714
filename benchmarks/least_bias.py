"""How often the default flags catch a small bias in a counter whose coins are hidden."""

import subprocess
from collections.abc import Callable, Iterator
from contextlib import chdir
from functools import partial
from pathlib import Path
from runpy import run_path
from tempfile import TemporaryDirectory
from typing import Any

from ratios import Ratio

import trispec

ROOT = Path(__file__).resolve().parent.parent
DESIGNS = run_path(str(ROOT / "tests/gate/designs.py"))
SEEDS = 10
# The check that a small bias meets first. Any other that fails only adds to the catches.
SHARPEST = "mean/pooled/clique(39),budget=704"
_PRINT = 'printf("%ld edges read'
_COMMAND = """[subjects.c]
command = ["./reservoir", "{budget}", "{seed}"]
pattern = 'about (\\S+) triangles'
"""


def _biased(design: Callable[..., float], factor: float) -> Callable[..., float]:
    def subject(stream: Any, *, budget: int, seed: int) -> float:
        return design(stream, budget=budget, seed=seed) * (factor if budget < stream.m else 1)

    return subject


def _catches(what: str, subject: Any) -> Ratio:
    check = partial(trispec.check, subject, "unbiased", only=SHARPEST)
    results = [check(seed=seed).results[0] for seed in range(SEEDS)]
    caught = sum(result["verdict"] in ("fail", "inconclusive") for result in results)
    trials = sum(result["trials"] for result in results) // SEEDS
    return Ratio(what, caught / SEEDS, f"{caught} of {SEEDS} seeds; {trials} trials", least=1)


def caught_by_default(_: list[Path]) -> Iterator[Ratio]:
    with TemporaryDirectory() as folder, chdir(folder):
        for name in ("count_then_sample", "improved_reservoir"):
            hidden = DESIGNS["with_hidden_coins"](DESIGNS[name])
            for bias in (0.01, -0.01):
                yield _catches(f"the function {name}, {bias:+.0%}", _biased(hidden, 1 + bias))
        Path("trispec.toml").write_text(_COMMAND)
        source = (ROOT / "examples/reservoir.c").read_text()
        for bias in (0.05, -0.05):
            scaling = f"if (seen > budget) estimate *= {1 + bias};"
            Path("reservoir.c").write_text(source.replace(_PRINT, scaling + _PRINT))
            subprocess.run(["cc", "-O2", "-o", "reservoir", "reservoir.c"], check=True)
            yield _catches(f"the command examples/reservoir.c, {bias:+.0%}", "c")
