"""Which checks `trispec verify` runs, on which workloads.

The large workloads are sized so that at the default ε and δ the practical profile samples on
them and takes the exit that they are named for.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from importlib import import_module
from pkgutil import iter_modules

from trispec.oracles import workloads as graphs
from trispec.oracles.claims import paper
from trispec.oracles.claims.paper.guarantees import guarantees
from trispec.oracles.claims.paper.laws import exact_laws
from trispec.oracles.claims.paper.protocol_runs import protocol_runs
from trispec.oracles.claims.paper.reductions import reduction_checks
from trispec.oracles.claims.paper.regressions import DEEP_REGRESSIONS
from trispec.oracles.claims.paper.same_coins import same_coins
from trispec.oracles.claims.paper.samplers import sampler_fits
from trispec.oracles.claims.paper.tails import tail_bounds
from trispec.oracles.claims.paper.witnesses import all_witnesses
from trispec.oracles.trials.checks import Check
from trispec.oracles.trials.rates import Experiment
from trispec.oracles.workloads import Workload, book, clique, copies, split, union
from trispec.spec.proved import PROVED
from trispec.spec.repairs import Repair
from trispec.spec.task import Algorithm, Settings, Task

# The settings for which the workloads are sized.
SIZED_FOR = Settings(Fraction(1, 4), Fraction(1, 10))
# The paper's proofs assume ε < 0.1.
DEEP_EPS = Fraction(9, 100)
# Fixed, so that a workload's name always means one graph.
_GRAPH_SEED = 0

Jobs = Iterator[tuple[Task, Workload]]


@dataclass(frozen=True)
class Plan:
    checks: list[Check]
    workloads: dict[str, Workload]  # by the id of the check that uses it


def _verified(settings: Settings, workload: Workload, *ratios: Fraction | int) -> Jobs:
    """With τ at these multiples of T."""
    for ratio in ratios:
        tau = Fraction(ratio * max(1, workload.triangles))
        yield Task(Algorithm.VERIFIED, settings, tau=tau), workload


def _each(settings: Settings, workload: Workload, *algorithms: Algorithm, rounds: int = 1) -> Jobs:
    for algorithm in algorithms:
        yield Task(algorithm, settings, rounds=rounds), workload


def _all(settings: Settings, workload: Workload, *ratios: Fraction | int) -> Jobs:
    yield from _verified(settings, workload, *ratios)
    others = [algorithm for algorithm in Algorithm if algorithm is not Algorithm.VERIFIED]
    yield from _each(settings, workload, *others, rounds=2)


_BELOW_AT_ABOVE = (Fraction(1, 4), 1, 4)
_IN_ROUNDS = (Algorithm.P_PASS, Algorithm.LOGLOG_PASS)


def _default_jobs(settings: Settings) -> Jobs:
    _, _, log_pass, one_pass, p_pass, loglog_pass = Algorithm
    real = graphs.shipped_with_networkx()
    for small in (graphs.empty(5), clique(3), *real):
        yield from _all(settings, small, 1)
    # Each is too small to sample alone.
    yield from _verified(settings, copies(200, union(*real).named("networkx-graphs")), 1)

    # The verified algorithm saves space only where T is large and not far above m.
    cores = copies(95, split(3, 1000))
    yield from _verified(settings, cores, 1, 4)
    yield from _each(settings, cores, log_pass)
    yield from _verified(settings, copies(100, book(800)), 1)
    yield from _verified(settings, book(70_000), 1)
    yield from _verified(settings, copies(8000, clique(5)), 4)
    # Every clique edge is barely heavy. At τ = 5T/3 a wrong answer just passes the FAIL test.
    yield from _verified(settings, split(32, 800), Fraction(1, 4), 1, Fraction(5, 3))
    yield from _each(settings, split(32, 800), log_pass)

    yield from _each(settings, clique(400), one_pass, *_IN_ROUNDS)
    # T is near τ*, and an edge has as many triangles as η allows.
    yield from _each(settings, split(32, 1500), one_pass)
    yield from _each(settings, split(72, 1000), p_pass)
    yield from _each(settings, clique(90), *_IN_ROUNDS)

    random = graphs.random_graph(500, 0.4, _GRAPH_SEED)
    yield from _each(settings, random, log_pass, one_pass, loglog_pass)
    power_law = graphs.power_law(2000, 25, _GRAPH_SEED)
    yield from _verified(settings, power_law, 1)
    yield from _each(settings, power_law, Algorithm.EXACT, log_pass, one_pass)
    triangle_free = graphs.bipartite(50, 200).padded(10**9)
    yield from _verified(settings, triangle_free, 10**6)
    yield from _each(settings, triangle_free, log_pass, one_pass, p_pass)

    both = union(copies(7, clique(200)), split(20, 2500)).padded(1500**2)
    yield from _each(settings, both.named("heavy-and-light"), loglog_pass)
    # This exit needs T far above U_i, which at the default ε takes about 10⁸ triangles.
    coarse = replace(settings, eps=min(2 * settings.eps, Fraction(1, 2)))
    heavy = union(split(240, 1200), copies(10, clique(50))).padded(450**2)
    yield from _each(coarse, heavy.named(f"heavy-only,eps={float(coarse.eps)}"), p_pass)
    yield from _each(settings, copies(10, book(3000)).padded(2000**2), p_pass)
    yield from _each(settings, book(5000), *_IN_ROUNDS, rounds=3)
    # As printed, a run that holds every edge goes on to its last round.
    to_the_end = replace(settings, repairs=settings.repairs - {Repair.STOP_WHEN_WHOLE})
    yield from _each(to_the_end, real[0], *_IN_ROUNDS, rounds=2)


def _proved_jobs(settings: Settings) -> Jobs:
    """Under any profile, one check of the constants that are proved, where they sample."""
    yield from _each(replace(settings, constants=PROVED), clique(500), Algorithm.ONE_PASS)


def _deep_jobs(settings: Settings) -> Jobs:
    log_pass, one_pass = Algorithm.LOG_PASS, Algorithm.ONE_PASS
    yield from _verified(settings, copies(85, split(8, 4000)), 1)
    yield from _verified(settings, split(70, 2500), 1, 4)
    yield from _each(settings, split(70, 2500), log_pass)
    yield from _each(settings, split(85, 2500), one_pass)
    yield from _each(settings, clique(800), one_pass, *_IN_ROUNDS)
    yield from _each(settings, split(170, 1500), *_IN_ROUNDS)
    yield from _each(settings, graphs.random_graph(1000, 0.5, _GRAPH_SEED), one_pass, *_IN_ROUNDS)


def lemma_experiments(settings: Settings) -> Iterator[Experiment]:
    """Those of every file in this folder that has a function `experiments`."""
    for file in iter_modules(paper.__path__):
        if experiments := vars(import_module(f"{paper.__name__}.{file.name}")).get("experiments"):
            yield from experiments(settings)


def plan(settings: Settings, own_graphs: Sequence[Workload], deep: bool) -> Plan:
    def on_own_graphs(settings: Settings) -> Jobs:
        return (job for graph in own_graphs for job in _all(settings, graph, *_BELOW_AT_ABOVE))

    experiments = [*lemma_experiments(settings), *protocol_runs()]
    experiments += [
        guarantees(*job) for job in (*_default_jobs(settings), *on_own_graphs(settings))
    ]
    proved = (guarantees(*job) for job in _proved_jobs(settings))
    experiments += [replace(each, id=f"proved/{each.id}") for each in proved]
    if deep:
        experiments += [regression.experiment() for regression in DEEP_REGRESSIONS]
        settings = replace(settings, eps=DEEP_EPS)
        further = (guarantees(*job) for job in (*_deep_jobs(settings), *on_own_graphs(settings)))
        experiments += [replace(each, id=f"deep/{each.id}") for each in further]
    checks = [
        *(witness.check() for witness in all_witnesses()),
        *tail_bounds(),
        *exact_laws(),
        *reduction_checks(),
        *sampler_fits(),
        *same_coins(),
        *(experiment.check() for experiment in experiments),
    ]
    return Plan(checks, {experiment.id: experiment.workload for experiment in experiments})
