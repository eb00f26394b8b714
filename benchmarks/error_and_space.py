"""What the paper's algorithms buy with the edges that they store."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from functools import partial
from math import comb, sqrt
from pathlib import Path
from statistics import fmean

import numpy as np
from counting_speed import real, trial

from trispec.impl.reservoir import count_with_reservoir
from trispec.oracles.workloads import Workload, clique, copies
from trispec.spec.run import Run
from trispec.spec.task import Algorithm, Settings, Task

TRIALS = 40
# Enough for a peak, and for a run that saves no space.
FEW_TRIALS = 4


def _tasks(graph: Workload, eps: str) -> Iterator[Task]:
    settings = Settings(Fraction(eps), Fraction(1, 10))
    for algorithm in list(Algorithm)[1:]:
        yield Task(algorithm, settings, Fraction(graph.triangles), rounds=2)


def _error(runs: Sequence[Run], triangles: int) -> str:
    """The root of the mean of ((X − T)/T)², over the runs that answered."""
    errors = [float(run.estimate / triangles - 1) for run in runs if run.estimate is not None]
    failed = f", FAIL in {len(runs) - len(errors)}" * (len(errors) < len(runs))
    return f"{sqrt(fmean(error**2 for error in errors)):.1%}{failed}" if errors else "FAIL"


def _error_row(graph: Workload, task: Task) -> str:
    rng = np.random.default_rng(0)
    runs = [trial(task, graph, rng) for _ in range(FEW_TRIALS)]
    if any(run.peak_edges < graph.m for run in runs):
        runs += [trial(task, graph, rng) for _ in range(TRIALS - FEW_TRIALS)]
    stored = round(fmean(run.peak_edges for run in runs))
    baseline = [
        count_with_reservoir(graph.shuffled(rng), stored, seed)
        for seed in range(TRIALS if stored < graph.m else 1)
    ]
    return (
        f"| {graph.name} | {task.algorithm} | {float(task.settings.eps)} "
        f"| {fmean(run.passes for run in runs):.0f} | {stored / graph.m:.0%} "
        f"| {_error(runs, graph.triangles)} | {_error(baseline, graph.triangles)} |"
    )


def error_at_equal_memory(graphs: list[Path]) -> Iterator[str]:
    yield "| Graph | Algorithm | ε | Passes | Stored | Its error | The reservoir's |"
    with ProcessPoolExecutor() as pool:
        for graph in map(real, graphs):
            tasks = (*_tasks(graph, "0.25"), *_tasks(graph, "0.5"))
            yield from pool.map(partial(_error_row, graph), tasks)


def _space_row(k: int) -> str:
    graph, rng = copies(round(500_000 / comb(k, 2)), clique(k)), np.random.default_rng(0)
    bound = (graph.m + graph.triangles) / sqrt(graph.triangles)
    stored = (
        fmean(trial(task, graph, rng).peak_edges for _ in range(FEW_TRIALS))
        for task in _tasks(graph, "0.25")
    )
    cells = " | ".join(f"{each / graph.m:.0%}, {each / bound:.0f}" for each in stored)
    return f"| K{k} | {graph.triangles:.1e} | {bound:,.0f} | {cells} |"


def space_as_t_grows(_: list[Path]) -> Iterator[str]:
    """Disjoint cliques with half a million edges in all, so that only T changes."""
    yield f"| Cliques | T | (m + T)/√T | {' | '.join(list(Algorithm)[1:])} |"
    with ProcessPoolExecutor() as pool:
        yield from pool.map(_space_row, (10, 30, 100, 300, 1000))
