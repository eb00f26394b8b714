"""A contract's checks. They depend on it alone, so the budget is divided before any call."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from trispec.oracles.calls import Input, Variation
from trispec.oracles.claims.gate import accuracy, conduct, exactness, families, mean, parts, seeds
from trispec.oracles.claims.gate.families import Member
from trispec.oracles.trials.checks import Check, InOnePiece, Judge
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Kind, skipped
from trispec.oracles.workloads import Workload
from trispec.spec.contracts import Contract, Promise

# A saved counterexample names one of these, so none may be renamed or removed.
_CERTAIN: dict[str, Callable[[Input, LocalReferee, Allowance], CheckResult]] = {
    "answers": exactness.answers,
    "estimates": mean.gives_an_estimate,
    "exact": exactness.is_exact,
    "exact-shuffled": exactness.is_exact_once,
    "memory": conduct.memory,
    "partition": parts.partitions,
    "passes": conduct.passes,
    "repeats": seeds.repeats_once,
    "seed-repeats": seeds.seed_repeats,
}
_STATISTICAL: dict[str, Callable[[Input, Referee, Allowance], CheckResult]] = {
    "accuracy": accuracy.accuracy,
    "mean": mean.unbiased,
    "oracle": parts.oracle_is_sound,
    "seeds-differ": seeds.seeds_differ,
    "segment": parts.segment_is_a_sample,
}
TEST_NAMES = frozenset(_CERTAIN | _STATISTICAL)


def judge_of(test: str, graph: Input) -> Judge:
    if test in _CERTAIN:
        return InOnePiece(partial(_CERTAIN[test], graph))
    return partial(_STATISTICAL[test], graph)


def _too_large(referee: Referee, _: Allowance) -> CheckResult:
    return skipped("it is above max_edges or max_vertices")


def family_checks(
    contract: Contract, family: str, test: str, members: Sequence[Member], kind: Kind
) -> Iterator[Check]:
    for member in members:
        graph = member.graph
        yield Check(
            f"{family}/{member.name}",
            judge_of(test, graph) if contract.admits(graph.n, graph.m) else _too_large,
            kind=kind,
            workload=member.name,
            shares=int(test in _STATISTICAL),
            family=family,
            saved_as=(test, graph),
        )


def _search(
    test: str, variation: Variation, referee: LocalReferee, allowance: Allowance
) -> CheckResult:
    from trispec.oracles.claims.gate.generated import on_generated  # Hypothesis is slow to load

    return on_generated(_CERTAIN[test], variation, referee, allowance)


def _generated(
    id_: str, test: str, variation: Variation = Variation.SHUFFLED, kind: Kind = Kind.CONDUCT
) -> Check:
    judge = InOnePiece(partial(_search, test, variation))
    return Check(id_, judge, kind=kind, workload="generated", family=id_)


def _variations(contract: Contract) -> list[Variation]:
    always = [Variation.RELABELLED, Variation.FLIPPED]
    return [*always, Variation.DUPLICATES] if contract.duplicates else always


def _counting(contract: Contract, own: Sequence[Workload], deep: bool) -> Iterator[Check]:
    promise = contract.promise
    if promise in (Promise.EXACT, Promise.UNBIASED):
        name, kind = (
            ("exact", Kind.ACCURACY) if promise is Promise.EXACT else ("whole-budget", Kind.CONDUCT)
        )
        yield _generated(f"{name}/generated", "exact", kind=kind)
        for variation in _variations(contract):
            yield _generated(f"{name}/{variation}", "exact", variation)
    else:
        yield _generated("answers/generated", "answers", Variation.FLIPPED)

    name, test = {
        Promise.EXACT: ("exact", "exact-shuffled"),
        Promise.UNBIASED: ("mean", "mean"),
    }.get(promise, ("accuracy", "accuracy"))
    graphs = families.main_families(contract, own, deep)
    if promise is not Promise.EXACT:
        # Labels may change the law of a correct estimate. What must not change is the contract.
        ladder = families.sampling_ladder(contract)
        for variation in _variations(contract):
            graphs[variation] = [families.varied(member, variation) for member in ladder]
        if contract.any_order:
            fixed = families.fixed_orders(contract)
            graphs["sorted"] = [families.varied(member, Variation.FIXED) for member in fixed]
    for family, members in graphs.items():
        yield from family_checks(contract, f"{name}/{family}", test, members, Kind.ACCURACY)


def gate_checks(
    contract: Contract, own: Sequence[Workload] = (), deep: bool = False
) -> list[Check]:
    def named_for(test: str, members: Sequence[Member], kind: Kind = Kind.CONDUCT) -> list[Check]:
        return list(family_checks(contract, test, test, members, kind))

    match contract.promise:
        case Promise.SEGMENTER:
            checks = [_generated("partition/generated", "partition")]
            checks += named_for("segment", families.segment_family(), Kind.ACCURACY)
        case Promise.HEAVY_ORACLE:
            checks = [_generated("answers/generated", "answers")]
            checks += named_for("oracle", families.oracle_family(own), Kind.ACCURACY)
        case _:
            checks = list(_counting(contract, own, deep))
    ladder = families.sampling_ladder(contract)
    if contract.promise is not Promise.EXACT:
        checks += named_for("seed-repeats", ladder) + named_for("seeds-differ", ladder)
    # A declared limit must be tested on something, whatever sizes are ruled out.
    long = families.long_stream(contract)
    fitting = [long, *(each for each in ladder if contract.admits(each.graph.n, each.graph.m))]
    return checks + named_for("passes", fitting[-1:]) + named_for("memory", [long])
