"""A contract's checks. They depend on it alone, so the budget is divided before any call."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any

from trispec.oracles.calls import Variation
from trispec.oracles.claims.gate import families
from trispec.oracles.claims.gate.exact_checks import sweeps_for
from trispec.oracles.claims.gate.judges import Planner, generated, swept
from trispec.oracles.claims.gate.members import varied
from trispec.oracles.claims.gate.pace import DEFAULT_TIMEOUT
from trispec.oracles.trials.checks import Check
from trispec.oracles.verdicts.results import Kind
from trispec.oracles.workloads import Workload
from trispec.spec.contracts import Contract, Promise

# A subject that names one of these claims its contract at any value, so these are tried too.
_FURTHER_POINTS = (("eps", 0.05), ("eps", 0.5), ("delta", 0.01))


def _variations(contract: Contract) -> list[Variation]:
    always = [Variation.RELABELLED, Variation.FLIPPED]
    return [*always, Variation.DUPLICATES] if contract.duplicates else always


def _on_any_stream(planner: Planner) -> Iterator[Check]:
    """What a single call must get right."""
    contract = planner.contract
    if contract.promise not in (Promise.EXACT, Promise.UNBIASED):
        yield generated("answers/generated", "answers", Variation.FLIPPED)
        return
    is_exact = contract.promise is Promise.EXACT
    name, kind = ("exact", Kind.ACCURACY) if is_exact else ("whole-budget", Kind.CONDUCT)
    test = "exact" if contract.exact_when_whole else "estimates"
    yield generated(f"{name}/generated", test, kind=kind)
    for variation in _variations(contract):
        yield generated(f"{name}/{variation}", test, variation)
    if contract.deletions:
        yield generated(f"{name}/deletions", test, Variation.DELETIONS)
    if not is_exact:
        yield from planner.family(f"{name}/empty", test, [families.no_edges(contract)])
    if not is_exact and contract.exact_when_whole:
        large = families.with_room_for_all(contract)
        yield from planner.family(f"{name}/large", "exact-shuffled", large)


def _main_claim(planner: Planner, own: Sequence[Workload], deep: bool) -> Iterator[Check]:
    contract = planner.contract
    name, test = {
        Promise.EXACT: ("exact", "exact-shuffled"),
        Promise.UNBIASED: ("mean", "mean"),
    }.get(contract.promise, ("accuracy", "accuracy"))
    if contract.promise is Promise.UNBIASED:
        pooled = families.pooled_members(contract)
        yield from planner.family("mean/pooled", "pooled-mean", pooled, Kind.ACCURACY)
    graphs = families.main_families(contract, deep)
    graphs["files"] = families.own_members(contract, own)
    if contract.deletions:
        graphs["updates"] = families.with_deletions(contract)
    if contract.promise is not Promise.EXACT:
        # Labels may change the law of a correct estimate. What must not change is the contract.
        for variation in _variations(contract):
            graphs[variation] = varied(families.sampling_ladder(contract), variation)
        graphs["vertices"] = families.at_vertices(contract)
        if contract.any_order:
            graphs["sorted"] = varied(families.fixed_orders(contract), Variation.FIXED)
    if contract.any_order:
        graphs["files-in-order"] = varied(graphs["files"], Variation.FIXED)
    for family, members in graphs.items():
        yield from planner.family(f"{name}/{family}", test, members, Kind.ACCURACY)


def _at_further_points(planner: Planner, fixed: Collection[str]) -> Iterator[Check]:
    test = "oracle" if planner.contract.promise is Promise.HEAVY_ORACLE else "accuracy"
    for parameter, value in _FURTHER_POINTS:
        if parameter not in fixed and value != getattr(planner.contract, parameter):
            change: dict[str, Any] = {parameter: value}
            contract = replace(planner.contract, **change)
            members = families.at_further_points(contract)
            further = replace(planner, contract=contract, varied=parameter)
            yield from further.family(f"{test}/{parameter}={value}", test, members, Kind.ACCURACY)


def _conduct(planner: Planner) -> Iterator[Check]:
    contract = planner.contract
    ladder = families.sampling_ladder(contract)
    if contract.promise is not Promise.EXACT:
        yield from planner.family("seed-repeats", "seed-repeats", ladder)
        yield from planner.family("seeds-differ", "seeds-differ", ladder)
    # A declared limit must be tested on something, whatever sizes are ruled out.
    long = families.long_stream(contract)
    fitting = [long, *(each for each in ladder if contract.admits(each.graph.n, each.graph.m))]
    yield from planner.family("passes", "passes", fitting[-1:])
    yield from planner.family("memory", "memory", [long])
    if contract.promise.counts_triangles and contract.promise is not Promise.EXACT:
        names = {"budget": "reported", "sampling": "measured", "pairs": "table"}
        for test, member in families.for_the_budget(contract).items():
            yield from planner.family(f"budget/{names[test]}", test, [member])


def gate_checks(
    contract: Contract,
    own: Sequence[Workload] = (),
    deep: bool = False,
    fixed: Collection[str] = (),
    timeout: float = DEFAULT_TIMEOUT,
) -> list[Check]:
    """`fixed` names the settings that the user gave."""
    planner = Planner(contract, timeout)
    sweeps = list(map(swept, sweeps_for(contract)))
    match contract.promise:
        case Promise.SEGMENTER:
            checks = [generated("partition/generated", "partition")]
            checks += planner.family("partition/empty", "partition", [families.no_edges(contract)])
            checks += sweeps
            checks += planner.family("segment", "segment", families.segment_family(), Kind.ACCURACY)
        case Promise.HEAVY_ORACLE:
            checks = [generated("answers/generated", "answers")]
            checks += planner.family("answers/empty", "answers", [families.no_edges(contract)])
            checks += planner.family("oracle", "oracle", families.oracle_family(own), Kind.ACCURACY)
        case _:
            checks = [*_on_any_stream(planner), *sweeps, *_main_claim(planner, own, deep)]
    has_eps = contract.promise not in (Promise.EXACT, Promise.UNBIASED, Promise.SEGMENTER)
    if has_eps and not contract.beta:  # β is a number that holds at one ε and δ
        checks += _at_further_points(planner, fixed)
    return [*checks, *_conduct(planner)]
