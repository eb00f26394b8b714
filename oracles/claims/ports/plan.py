"""A port's checks: the built-in algorithms' own, on graphs that a slow program can afford."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from trispec.oracles.calls import Input, Violation
from trispec.oracles.claims.paper import guarantees, round_lemmas, sampling_lemmas
from trispec.oracles.claims.paper.cases import TinyRun, case_of
from trispec.oracles.claims.paper.same_coins import UNCHOSEN_CASES, Comparison
from trispec.oracles.claims.ports import reported
from trispec.oracles.claims.ports.cases import OF_A_PORT
from trispec.oracles.ports.tasks import SPARSE, task_under
from trispec.oracles.trials.checks import Check, Found, InOnePiece
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.rates import Experiment, Scored
from trispec.oracles.trials.referee import LocalReferee, Referee, Traits, Trial
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Kind, skipped
from trispec.oracles.workloads import Workload, book, clique, copies, split, union
from trispec.spec.contracts import PORTABLE, Contract
from trispec.spec.task import Algorithm, Settings, Task

# The shipped multipliers sample on the graphs below at this coarse ε.
_SETTINGS = Settings(Fraction(1, 2), Fraction(1, 10))
# A round then has ε = 1/4, for which its lemmas' graphs are sized.
_IN_ROUNDS = Settings(Fraction(2, 3), Fraction(1, 10))
_LARGE_CASES, _TRIALS_OF_A_LEMMA = 2, 70
_UNFIT = "min_edges, max_edges or max_vertices rules it out"


def _workload(algorithm: Algorithm) -> Workload:
    match algorithm:
        case Algorithm.VERIFIED:
            return union(split(8, 300), copies(3, clique(22))).named("core-and-cliques")
        case Algorithm.LOG_PASS:
            return split(20, 150)
        case _:
            return clique(120)


def _is_fair(contract: Contract, case: TinyRun) -> bool:
    return contract.admits(case.n, len(case.stream)) and OF_A_PORT.is_fair(case)


def _comparison(contract: Contract) -> Comparison:
    return replace(OF_A_PORT, is_fair=partial(_is_fair, contract))


def again(given: Input, referee: LocalReferee, _: Allowance) -> CheckResult:
    """The comparison on one saved input."""
    case = case_of(given)
    if not OF_A_PORT.is_fair(case):
        referee.ask(replace(given, is_traced=True))
        return skipped("it did not crash, and rounding could decide this case")
    return OF_A_PORT.on([case], [], referee)


def on_a_graph(graph: Input, referee: LocalReferee, allowance: Allowance) -> CheckResult:
    """The comparison on a few orders of a graph, which has its task."""
    if not referee.contract.admits(graph.n, graph.m):
        return skipped(_UNFIT)
    cases = map(case_of, referee.inputs(Draws([graph], allowance), _LARGE_CASES))
    if not (fair := list(filter(OF_A_PORT.is_fair, cases))):
        return skipped("rounding could decide a run on this graph")
    return OF_A_PORT.on(fair, [], referee)


def _work(calls: int, m: int, _: Traits) -> tuple[int, int]:
    return calls, m


def _comparisons(
    algorithm: Algorithm, contract: Contract, own: Sequence[Workload]
) -> Iterator[Check]:
    tiny = _comparison(contract).check(algorithm)
    tiny = replace(
        tiny, kind=Kind.ACCURACY, family=tiny.id, work=partial(_work, UNCHOSEN_CASES, 40)
    )
    yield tiny
    large = _workload(algorithm)
    sparse = replace(_SETTINGS, constants=SPARSE)
    jobs = [(Task(algorithm, sparse, Fraction(large.triangles)), large)]
    jobs += [(task_under(contract, algorithm, graph.triangles), graph) for graph in own]
    for task, workload in jobs:
        yield replace(
            tiny,
            id=f"{tiny.id}/{workload.name}",
            judge=InOnePiece(partial(on_a_graph, Input(workload.n, workload.edges, task=task))),
            kind=Kind.SAME_COINS,
            workload=workload.name,
            work=partial(_work, _LARGE_CASES, workload.m),
        )


def _experiments(algorithm: Algorithm, deep: bool) -> Iterator[tuple[Experiment, frozenset[str]]]:
    """Each with the fields that it reads."""
    workload = _workload(algorithm)
    task = Task(algorithm, _SETTINGS, Fraction(workload.triangles))
    yield guarantees.guarantees(task, workload), reported.OF_A_RUN
    if algorithm is Algorithm.VERIFIED:
        yield sampling_lemmas.verified_parts(workload, _SETTINGS), reported.OF_THE_SAMPLES
        # Spines on both sides of γ/2, γ and 2γ, and heavy edges that share their triangles.
        ladder = union(*map(book, (380, 800, 1650)), split(3, 900)).named("ladder-of-books")
        yield sampling_lemmas.verified_oracle(ladder, 800, _SETTINGS), reported.OF_THE_SAMPLES
    if algorithm is Algorithm.LOG_PASS:
        yield from ((found, reported.OF_THE_PASSES) for found in guarantees.experiments(_SETTINGS))
    if algorithm in (Algorithm.P_PASS, Algorithm.LOGLOG_PASS):
        spine = book(7000).padded(5000**2)
        yield sampling_lemmas.traced_oracle(spine, algorithm, _IN_ROUNDS), reported.OF_AN_ORACLE
    if algorithm is Algorithm.P_PASS and deep:
        yield from ((found, reported.OF_A_ROUND) for found in round_lemmas.in_one_round(_IN_ROUNDS))


def _translated(
    trial: Trial[Scored], needs: frozenset[str], referee: LocalReferee, given: Input
) -> Scored:
    translator = reported.Translator(referee.subject, referee.contract, referee.watch, needs)
    try:
        return trial(translator, given)
    except (IndexError, ValueError) as error:  # such as two records where the lemma reads one
        raise Violation(f"Its trace is of no run of this algorithm: {error}.") from None


def _where_traced(experiment: Experiment, referee: Referee, allowance: Allowance) -> Found:
    if not referee.contract.admits(experiment.workload.n, experiment.workload.m):
        return skipped(_UNFIT)
    try:
        return experiment(referee, allowance)
    except reported.Untraced as lacking:
        return skipped(f"the port leaves out {lacking}")
    except Violation as violation:
        # Only the trial knows the task of a call that hung, so such an input cannot be saved.
        given = violation.given if violation.given and violation.given.task else None
        raise replace(violation, given=given, test="same-coins") from None


def _not_ported(_: Referee, __: Allowance) -> CheckResult:
    return skipped("it is not listed under ports")


def port_checks(contract: Contract, own: Sequence[Workload], deep: bool) -> Iterator[Check]:
    algorithms = list(map(Algorithm, contract.ports))
    for algorithm in algorithms:
        yield from _comparisons(algorithm, contract, own)
    for name in PORTABLE:
        if name not in contract.ports:
            id_ = f"same-coins/{name}"
            yield Check(id_, _not_ported, kind=Kind.SAME_COINS, workload="generated", family=id_)
    for algorithm in algorithms:
        for experiment, needs in _experiments(algorithm, deep):
            translated = replace(experiment, trial=partial(_translated, experiment.trial, needs))
            yield replace(
                experiment.check(),
                judge=partial(_where_traced, translated),
                family=experiment.id,
                work=partial(_work, _TRIALS_OF_A_LEMMA, experiment.workload.m),
            )
