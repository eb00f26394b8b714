"""A contract's checks. They depend on it alone, so the budget is divided before any call."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from trispec.oracles.claims.gate import accuracy, conduct, exactness, families, mean, parts
from trispec.oracles.claims.gate.families import Member
from trispec.oracles.claims.gate.findings import Finding, SequentialTest, Test, skipped
from trispec.oracles.trials.calls import Input, Variation, Violation
from trispec.oracles.trials.referee import AnyReferee, Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.oracles.workloads import Workload
from trispec.spec.promises import Contract, Promise


def _exact_in_one_order(referee: Referee, graph: Input, allowance: Allowance) -> Finding:
    return exactness.is_exact(referee, referee.draw(graph, next(allowance.generators())), allowance)


# A saved counterexample names one of these, so none may be renamed or removed.
_CERTAIN: dict[str, Test] = {
    "answers": exactness.answers,
    "estimates": mean.gives_an_estimate,
    "exact": exactness.is_exact,
    "exact-shuffled": _exact_in_one_order,
    "memory": conduct.memory,
    "partition": parts.partitions,
    "passes": conduct.passes,
    "repeats": conduct.repeats_once,
    "seed-repeats": conduct.seed_repeats,
}
_SEQUENTIAL: dict[str, SequentialTest] = {
    "accuracy": accuracy.accuracy,
    "mean": mean.unbiased,
    "oracle": parts.oracle_is_sound,
    "segment": parts.segment_is_a_sample,
}
_IN_ONE_PIECE = _CERTAIN | {"seeds-differ": conduct.seeds_differ}
TEST_NAMES = frozenset(_IN_ONE_PIECE | _SEQUENTIAL)
_STATISTICAL = TEST_NAMES - set(_CERTAIN)


def run_test(name: str, referee: AnyReferee, graph: Input, allowance: Allowance) -> Finding:
    """Raises Violation."""
    if name in _IN_ONE_PIECE:
        return referee.run(partial(_in_one_piece, name, graph, allowance))
    if "seed" in referee.traits.takes:
        return _SEQUENTIAL[name](referee, graph, allowance)
    # It may seed itself once, at its start. Two processes would then toss the same coins.
    return referee.run(partial(_with_its_own_coins, _SEQUENTIAL[name], graph, allowance))


def _with_its_own_coins(
    test: SequentialTest, graph: Input, allowance: Allowance, referee: Referee
) -> Finding:
    found = test(referee, graph, allowance)
    # Trials that share their coins prove nothing, so the clock may withhold a failure.
    if found.verdict is Verdict.FAIL and conduct.follows_the_clock(referee, graph, allowance):
        advice = (
            "It seems to seed itself from the clock, so trials in one second share their "
            "coins. Give it the seed."
        )
        return replace(found, verdict=Verdict.INCONCLUSIVE, detail=f"{found.detail}\n{advice}")
    return found


def _in_one_piece(name: str, graph: Input, allowance: Allowance, referee: Referee) -> Finding:
    return _IN_ONE_PIECE[name](referee, graph, allowance)


def _on_generated(
    name: str, variation: Variation, allowance: Allowance, referee: Referee
) -> Finding:
    from trispec.oracles.claims.gate.generated import on_generated  # Hypothesis is slow to load

    return on_generated(_CERTAIN[name], variation, referee, allowance)


@dataclass(frozen=True)
class Counterexample:
    test: str
    given: Input
    allowance: Allowance


@dataclass(frozen=True)
class Judged:
    result: CheckResult
    counterexample: Counterexample | None = None


def judge(
    test: str,
    workload: str,
    kind: Kind,
    allowance: Allowance,
    run: Callable[[], Finding],
    given: Input | None,
) -> Judged:
    alpha = allowance.alpha if test in _STATISTICAL else 0.0
    try:
        found = run()
    except Violation as violation:
        test, given, alpha = violation.test, violation.given, 0.0
        found = Finding(Verdict.FAIL, f"{violation}\nInput: {given.summary()}")
    result = CheckResult(
        allowance.check,
        kind,
        None,
        "",
        workload,
        found.verdict,
        found.detail,
        found.trials,
        alpha * bool(found.trials),
        rates=found.rates,
        stored_fraction=found.stored_fraction,
        figures=found.figures,
    )
    failed = found.verdict is Verdict.FAIL
    return Judged(result, Counterexample(test, given, allowance) if failed and given else None)


@dataclass(frozen=True)
class GateCheck:
    """One test on a family of graphs, or with no members on what Hypothesis generates."""

    id: str
    test: str
    members: Sequence[Member] = ()
    # ACCURACY marks the contract's main claim. A run in which none passes has shown nothing.
    kind: Kind = Kind.CONDUCT
    variation: Variation = Variation.SHUFFLED

    @property
    def shares(self) -> int:
        return len(self.members) * (self.test in _STATISTICAL)

    def run(
        self,
        referee: AnyReferee,
        seed: int,
        alpha: float,
        goes_on: Callable[[str], object] = lambda _: False,
    ) -> Iterator[Judged]:
        """It stops at the family's smallest failure, unless that result's id `goes_on`."""
        contract = referee.contract
        if not self.members:
            allowance = Allowance(self.id, seed, alpha)
            search = partial(
                referee.run, partial(_on_generated, self.test, self.variation, allowance)
            )
            yield judge(self.test, "generated", self.kind, allowance, search, None)
        for member in self.members:
            allowance, graph = Allowance(f"{self.id}/{member.name}", seed, alpha), member.graph
            run = (
                partial(run_test, self.test, referee, graph, allowance)
                if contract.admits(graph.n, graph.m)
                else partial(skipped, "it is above max_edges or max_vertices")
            )
            yield (judged := judge(self.test, member.name, self.kind, allowance, run, graph))
            if judged.result.verdict in (Verdict.FAIL, Verdict.INCONCLUSIVE) and not goes_on(
                allowance.check
            ):
                break


def _variations(contract: Contract) -> list[Variation]:
    return [Variation.RELABELLED, Variation.FLIPPED, *[Variation.DUPLICATES] * contract.duplicates]


def _counting(contract: Contract, own: Sequence[Workload], deep: bool) -> Iterator[GateCheck]:
    promise = contract.promise
    if promise in (Promise.EXACT, Promise.UNBIASED):
        name, kind = (
            ("exact", Kind.ACCURACY) if promise is Promise.EXACT else ("whole-budget", Kind.CONDUCT)
        )
        yield GateCheck(f"{name}/generated", "exact", kind=kind)
        for variation in _variations(contract):
            yield GateCheck(f"{name}/{variation}", "exact", variation=variation)
    else:
        yield GateCheck("answers/generated", "answers", variation=Variation.FLIPPED)

    name, test = {
        Promise.EXACT: ("exact", "exact-shuffled"),
        Promise.UNBIASED: ("mean", "mean"),
    }.get(promise, ("accuracy", "accuracy"))
    for family, members in families.main_families(contract, own, deep).items():
        yield GateCheck(f"{name}/{family}", test, members, Kind.ACCURACY)
    if promise is not Promise.EXACT:
        # Labels may change the law of a correct estimate. What must not change is the contract.
        for variation in _variations(contract):
            ladder = [
                families.varied(each, variation) for each in families.sampling_ladder(contract)
            ]
            yield GateCheck(f"{name}/{variation}", test, ladder, Kind.ACCURACY)
        if contract.any_order:
            ladder = [
                families.varied(each, Variation.FIXED) for each in families.fixed_orders(contract)
            ]
            yield GateCheck(f"{name}/sorted", test, ladder, Kind.ACCURACY)


def gate_checks(
    contract: Contract, own: Sequence[Workload] = (), deep: bool = False
) -> list[GateCheck]:
    match contract.promise:
        case Promise.SEGMENTER:
            checks = [
                GateCheck("partition/generated", "partition"),
                GateCheck("segment", "segment", families.segment_family(), Kind.ACCURACY),
            ]
        case Promise.HEAVY_ORACLE:
            checks = [
                GateCheck("answers/generated", "answers"),
                GateCheck("oracle", "oracle", families.oracle_family(own), Kind.ACCURACY),
            ]
        case _:
            checks = list(_counting(contract, own, deep))
    ladder = families.sampling_ladder(contract)
    if contract.promise is not Promise.EXACT:
        checks += [GateCheck(name, name, ladder) for name in ("seed-repeats", "seeds-differ")]
    # A declared limit must be tested on something, whatever sizes are ruled out.
    long = families.long_stream(contract)
    fitting = [long, *(each for each in ladder if contract.admits(each.graph.n, each.graph.m))]
    return [
        *checks,
        GateCheck("passes", "passes", fitting[-1:]),
        GateCheck("memory", "memory", [long]),
    ]
