"""Which checks `trispec verify` runs, on which workloads.

The large workloads are sized so that at the default ε and δ the practical profile samples on
them and takes the exit that they are named for.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from trispec.oracles import workloads as graphs
from trispec.oracles.budget import Check
from trispec.oracles.checks import sampling_lemmas
from trispec.oracles.checks.guarantees import guarantees
from trispec.oracles.checks.laws import exact_laws
from trispec.oracles.checks.round_lemmas import round_lemmas
from trispec.oracles.checks.same_coins import same_coins
from trispec.oracles.checks.samplers import sampler_fits
from trispec.oracles.checks.witnesses import all_witnesses
from trispec.oracles.experiment import Experiment
from trispec.oracles.implementation import Implementation
from trispec.oracles.workloads import Workload, book, clique, copies, split, union
from trispec.spec.statements import Statement
from trispec.spec.task import Algorithm, Settings, Task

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
    for small in (graphs.empty(5), clique(3), *graphs.shipped_with_networkx()):
        yield from _all(settings, small, 1)

    # One pass of the verified algorithm saves space only where T is large and not far above m.
    cliques = copies(60_000, clique(5))
    yield from _verified(settings, cliques, 1)
    yield from _each(settings, cliques, log_pass)
    yield from _verified(settings, copies(100, book(1000)), *_BELOW_AT_ABOVE)
    yield from _verified(settings, book(50_000), 1)
    # Every clique edge is barely heavy, and T is where a wrong answer passes the FAIL test.
    yield from _verified(settings, split(32, 800), 1, Fraction(5, 3))
    yield from _each(settings, split(32, 800), log_pass)

    yield from _each(settings, clique(400), one_pass, *_IN_ROUNDS)
    yield from _each(settings, split(30, 1500), one_pass)
    yield from _each(settings, split(70, 1000), p_pass)
    yield from _each(
        settings, graphs.random_graph(500, 0.4, _GRAPH_SEED), log_pass, one_pass, loglog_pass
    )
    power_law = graphs.power_law(3000, 20, _GRAPH_SEED)
    yield from _verified(settings, power_law, 1)
    yield from _each(settings, power_law, Algorithm.EXACT, log_pass, one_pass)

    triangle_free = graphs.bipartite(100, 300).padded(10**7)
    yield from _verified(settings, triangle_free, 10**6)
    yield from _each(settings, triangle_free, log_pass, one_pass, p_pass)

    both = union(copies(24, clique(110)), split(20, 3000)).padded(2000**2).named("heavy-and-light")
    yield from _each(settings, both, loglog_pass)
    heavy = union(split(360, 1500), copies(10, clique(50))).padded(1200**2).named("heavy-only")
    yield from _each(settings, heavy, p_pass)
    yield from _each(settings, copies(10, book(3000)).padded(2000**2), p_pass)
    yield from _each(settings, book(5000), *_IN_ROUNDS, rounds=3)


def _deep_jobs(settings: Settings) -> Jobs:
    log_pass, one_pass = Algorithm.LOG_PASS, Algorithm.ONE_PASS
    yield from _verified(settings, copies(150, book(4000)), 1, 4)
    yield from _verified(settings, split(70, 2500), *_BELOW_AT_ABOVE)
    yield from _each(settings, split(70, 2500), log_pass)
    yield from _each(settings, split(80, 2500), one_pass)
    yield from _each(settings, clique(800), one_pass, *_IN_ROUNDS)
    yield from _each(settings, split(200, 1500), *_IN_ROUNDS)
    yield from _each(settings, graphs.random_graph(1000, 0.5, _GRAPH_SEED), one_pass, *_IN_ROUNDS)


def lemma_experiments(subject: Implementation, settings: Settings) -> Iterator[Experiment]:
    for workload in (clique(60), split(28, 1500), split(15, 1500)):
        yield sampling_lemmas.concentration(subject, workload, 4, settings)

    # Spines on both sides of γ/2, γ and 2γ, and heavy edges that share their triangles.
    gamma = 2000
    books = (book(pages) for pages in (900, 1500, 1900, 2000, 2100, 3000, 4100))
    ladder = union(*books, split(5, 2500)).named("ladder-of-books")
    yield sampling_lemmas.round_oracle(subject, ladder, gamma, settings)
    yield sampling_lemmas.verified_oracle(subject, ladder, gamma, settings)
    mixed = union(copies(80, book(500)), copies(1000, clique(8))).named("books-and-cliques")
    yield sampling_lemmas.verified_parts(subject, mixed, Fraction(mixed.triangles), settings)

    both = union(copies(40, clique(90)), split(8, 5000)).padded(3000**2).named("many-cliques")
    statements = (
        Statement.CONCENTRATION,
        Statement.ROUND_SUCCESS,
        Statement.HEAVY_AND_LIGHT_EXIT,
        Statement.GUESS_MATCHES_LIGHT,
        Statement.FEW_LIGHT_TRIANGLES,
    )
    yield round_lemmas(subject, both, statements, settings)
    heavy = union(split(130, 900), copies(10, clique(30))).padded(330**2).named("one-dense-core")
    yield round_lemmas(
        subject, heavy, (Statement.HEAVY_ONLY_EXIT, Statement.NON_TERMINATION), settings
    )


def plan(
    subject: Implementation, settings: Settings, own_graphs: Sequence[Workload], deep: bool
) -> Plan:
    def on_own_graphs(settings: Settings) -> Jobs:
        return (job for graph in own_graphs for job in _all(settings, graph, *_BELOW_AT_ABOVE))

    experiments = list(lemma_experiments(subject, settings))
    experiments += [
        guarantees(subject, *job) for job in (*_default_jobs(settings), *on_own_graphs(settings))
    ]
    if deep:
        settings = replace(settings, eps=DEEP_EPS)
        further = (
            guarantees(subject, *job) for job in (*_deep_jobs(settings), *on_own_graphs(settings))
        )
        experiments += [replace(each, id=f"deep/{each.id}") for each in further]
    checks = [
        *(witness.check() for witness in all_witnesses(subject)),
        *exact_laws(),
        *sampler_fits(subject),
        *same_coins(subject),
        *(experiment.check() for experiment in experiments),
    ]
    return Plan(checks, {experiment.id: experiment.workload for experiment in experiments})
