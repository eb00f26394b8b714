"""What the gate costs beside the calls that it makes."""

import subprocess
import sys
import venv
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from math import log
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from time import perf_counter

import numpy as np
import psutil
from ratios import Ratio, median_seconds, shown
from toy_subjects import ten_milliseconds, trivial

import trispec
from trispec.commands.checks.gate_options import GateOptions
from trispec.oracles.calls import Input, Subject
from trispec.oracles.claims.gate.judges import Planner
from trispec.oracles.claims.gate.members import to_count
from trispec.oracles.trials.checks import in_order_of_size
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.alpha import MISS
from trispec.oracles.verdicts.results import Kind
from trispec.oracles.verdicts.sequential import MeanTest
from trispec.oracles.workloads import clique
from trispec.spec.contracts import Contract, Promise
from trispec.subjects.calling.inputs import EdgeStream
from trispec.subjects.functions import Function, FunctionSubject, NamedFunction

TRISPEC = str(Path(sys.executable).with_name("trispec"))
EXAMPLE = Path(__file__).parent.parent / "examples" / "counter.py"


def _divergence(p: float, q: float) -> float:
    return p * log(p / q) + (1 - p) * log((1 - p) / (1 - q))


def trials_to_a_verdict(_: list[Path]) -> Iterator[Ratio]:
    """No test with the same two error rates can take fewer on average than Wald's bound."""
    alpha, rng = 1e-8, np.random.default_rng(0)

    def trials(rate: float) -> int:
        test = MeanTest(0.1, 0.2, alpha, MISS)
        while test.verdict is None:
            test.observe(rng.random() < rate)
        return test.trials

    for rate, bound in (
        (0.1, _divergence(alpha, 1 - MISS) / _divergence(0.1, 0.2)),
        (0.2, _divergence(1 - MISS, alpha) / _divergence(0.2, 0.1)),
    ):
        mean = fmean(trials(rate) for _ in range(4000))
        sides = f"{mean:.0f} and {bound:.0f} trials"
        yield Ratio(f"trials at a failure rate of {rate}, over Wald's", mean / bound, sides, 1.5)


def _bare_loop(subject: Function, calls: int) -> None:
    edges, rng = clique(6).edges, np.random.default_rng(0)
    for seed in range(calls):
        subject(EdgeStream(edges.take(rng.permutation(15), axis=0).ravel(), None, 6, 15), seed=seed)


def overhead(_: list[Path]) -> Iterator[Ratio]:
    start = perf_counter()
    done = trispec.check(ten_milliseconds, "unbiased", only="mean/books", trials=1000)
    gated, calls = perf_counter() - start, sum(result["trials"] for result in done.results)
    [bare] = median_seconds(1, partial(_bare_loop, ten_milliseconds, calls))
    sides = f"{shown(gated)} with its worker's start, and {shown(bare)}; {calls} calls"
    yield Ratio("a 10 ms subject, over a bare loop", gated / bare, sides, most=1.1)

    calls = 200_000
    options = GateOptions({"contract": "unbiased", "trials": calls})
    gate = options.gate(trivial)
    members = [to_count(gate.contract, clique(6), share=0.5)]
    family = list(Planner(gate.contract).family("mean", "mean", members, Kind.ACCURACY))

    def run(referee: Referee) -> None:
        if next(in_order_of_size(family, referee, 0, 1e-8)).trials != calls:
            raise AssertionError("the test stopped early")

    with closing(options.placement.open()) as pool:
        bare, here, in_worker = median_seconds(
            7,
            partial(_bare_loop, trivial, calls),
            partial(run, LocalReferee(FunctionSubject(trivial, "trivial"), gate.contract)),
            partial(run, gate.entrant.referee(pool)),
        )
    for where, seconds in (("in this process", here), ("in a worker", in_worker)):
        sides = f"{shown(seconds / calls)} and {shown(bare / calls)} a trial"
        yield Ratio(f"a trivial subject on K6 {where}, over a bare loop", seconds / bare, sides, 3)


def _cpu_seconds_of_a_call(subject: Subject, given: Input, calls: int) -> float:
    """With those of the process in which it may run."""

    def used() -> float:
        family = [psutil.Process(), *psutil.Process().children()]
        return sum(sum(process.cpu_times()[:2]) for process in family)

    contract, start = Contract(Promise.UNBIASED), used()
    for _ in range(calls):
        subject.call(given, contract, False)
    return (used() - start) / calls


def another_environment(_: list[Path]) -> Iterator[Ratio]:
    with TemporaryDirectory() as folder:
        venv.create(folder, symlinks=True)
        here, there = (
            NamedFunction(f"{EXAMPLE}:count", Path(), python=python).open(Path(folder))
            for python in (None, folder)
        )
        for size, calls in ((6, 20_000), (40, 2000)):
            given = Input(size, clique(size).edges, {"budget": size * size // 4})
            far, near = (_cpu_seconds_of_a_call(x, given, calls) for x in (there, here))
            what = f"a call on K{size} in another environment, over one in this process"
            yield Ratio(what, far / near, f"{shown(far)} and {shown(near)} of CPU time")


def _run(*command: str) -> None:
    with TemporaryDirectory() as folder:
        subprocess.run(command, cwd=folder, check=True, capture_output=True)


def two_workers(_: list[Path]) -> Iterator[Ratio]:
    command = (TRISPEC, "check", f"{EXAMPLE.resolve()}:count", "--contract=unbiased")
    one, two = median_seconds(3, *(partial(_run, *command, f"--workers={k}") for k in (1, 2)))
    sides = f"{shown(one)} and {shown(two)}"
    yield Ratio("trispec check with 1 worker, over 2", one / two, sides, least=1.7)


def start_up(_: list[Path]) -> Iterator[Ratio]:
    ours, numpy = median_seconds(
        21, partial(_run, TRISPEC, "--help"), partial(_run, sys.executable, "-c", "import numpy")
    )
    sides = f"{shown(ours)} and {shown(numpy)}"
    yield Ratio("trispec --help, over importing numpy", ours / numpy, sides, most=2)
