"""One point of the search: a graph, and what the subject is told and claims there."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from typing import Any

from trispec.oracles.calls import Input, Variation
from trispec.oracles.claims.gate.advice import with_advice
from trispec.oracles.claims.gate.edge_sampling import sufficient_budget
from trispec.oracles.claims.gate.judges import judge_of, work_of
from trispec.oracles.ports.tasks import SPARSE, task_under
from trispec.oracles.recipes import Recipe, recipe_named
from trispec.oracles.trials.checks import Check, InOnePiece, Judge
from trispec.oracles.verdicts.results import Kind
from trispec.oracles.workloads import Workload
from trispec.spec.contracts import Contract, Promise

OPTIONS = ("tau", "budget", "gamma", "t", "segment")
CLAIMS = ("eps", "delta")
# One call decides these tests, so they have no error to measure and need no share of alpha.
CERTAIN_TESTS = ("exact-shuffled", "same-coins")
# What sets how sharp a check is: the failure rate that it catches, or a mean's trials.
_SHARPNESS = ("detects_percent", "trials")
_KEYS = ("graph", "algorithm", *OPTIONS, *CLAIMS, "order", *_SHARPNESS)


def variations_of(contract: Contract) -> list[Variation]:
    """The kinds of stream for which the contract is claimed."""
    if not (contract.promise.counts_triangles or contract.ports):
        return [Variation.SHUFFLED]
    claimed = {
        Variation.FIXED: contract.any_order,
        Variation.DUPLICATES: contract.duplicates,
        Variation.DELETIONS: contract.deletions,
    }
    return [variation for variation in Variation if claimed.get(variation, True)]


@lru_cache(maxsize=4)
def workload_of(recipe: Recipe) -> Workload:
    return recipe.workload()


@dataclass(frozen=True)
class Case:
    """None leaves a value to the subject's contract, or to the rule that `check` has for it."""

    recipe: Recipe
    tau: int | None = None
    budget: int | None = None
    gamma: int | None = None
    t: int | None = None
    segment: int | None = None
    eps: float | None = None
    delta: float | None = None
    variation: Variation = Variation.SHUFFLED
    algorithm: str | None = None  # for a port

    def given(self, names: Sequence[str]) -> dict[str, Any]:
        return {name: value for name in names if (value := getattr(self, name)) is not None}

    def with_values(self, values: Mapping[str, Any]) -> "Case":
        return replace(self, **values)

    @property
    def settings(self) -> dict[str, Any]:
        order = {} if self.variation is Variation.SHUFFLED else {"order": str(self.variation)}
        return self.given(("algorithm", *OPTIONS, *CLAIMS)) | order

    @cached_property
    def name(self) -> str:
        return ",".join([self.recipe.name, *(f"{key}={x}" for key, x in self.settings.items())])

    @property
    def trimmings(self) -> int:
        """How many it has of isolated vertices and an unusual order, which seldom matter."""
        return (self.recipe.isolated > 0) + (self.variation is not Variation.SHUFFLED)

    def contract(self, own: Contract) -> Contract:
        return replace(own, **self.given(CLAIMS))

    def test(self, contract: Contract) -> str:
        """The name of the gate's test that judges it."""
        is_whole = (self.budget or 0) >= self.recipe.counts.m and contract.exact_when_whole
        return {
            Promise.EXACT: "exact-shuffled",
            Promise.UNBIASED: "exact-shuffled" if is_whole else "mean",
            Promise.SEGMENTER: "segment",
            Promise.HEAVY_ORACLE: "oracle",
            Promise.PORT: "same-coins",
        }.get(contract.promise, "accuracy")

    def family(self, contract: Contract) -> str:
        return f"{self.test(contract).removesuffix('-shuffled')}/found"

    def id(self, contract: Contract) -> str:
        return f"{self.family(contract)}/{self.name}"

    def graph(self, own: Contract, takes_budget: bool = True) -> Input:
        """A sufficient budget takes work to find, so it is left out where nothing would read it."""
        workload = workload_of(self.recipe)
        graph = Input(workload.n, workload.edges, known_triangles=workload.triangles)
        if own.ports:
            algorithm, tau = self.algorithm or own.ports[0], self.tau or workload.triangles
            task = task_under(self.contract(own), algorithm, tau, SPARSE)
            return replace(graph, task=task, variation=self.variation)
        if not own.promise.counts_triangles:
            return replace(graph, options={"t": 2, "segment": 0, "gamma": 1} | self.given(OPTIONS))
        budget = max(own.min_budget, workload.m)
        if self.budget is None and takes_budget and self.test(own) == "accuracy":
            budget = sufficient_budget(graph, self.contract(own))
        options = {"budget": budget, "tau": max(1, workload.triangles)} | self.given(OPTIONS)
        return replace(graph, options=options, variation=self.variation)


def judge_on(test: str, graph: Input) -> Judge:
    if graph.task is None:
        return judge_of(test, graph)
    from trispec.oracles.claims.ports.plan import on_a_graph  # the model is loaded only for a port

    return InOnePiece(partial(on_a_graph, graph))


@dataclass(frozen=True)
class Find:
    """A case with the sharpness of its test. It is what a configuration keeps."""

    case: Case
    detects_percent: int | None = None  # of δ
    trials: int | None = None  # as the contract's setting

    def table(self) -> dict[str, Any]:
        sharpness = {name: x for name in _SHARPNESS if (x := getattr(self, name))}
        return {"graph": self.case.recipe.name, **self.case.settings, **sharpness}

    def check(self, own: Contract) -> Check:
        case, test = self.case, self.case.test(own)
        graph, contract = case.graph(own), case.contract(own)
        if self.detects_percent:
            options = {**graph.options, "detects_percent": self.detects_percent}
            graph = replace(graph, options=options)
        contract = replace(contract, trials=self.trials or contract.trials)
        return Check(
            case.id(own),
            partial(with_advice, judge_on, judge_on(test, graph), (test, graph)),
            kind=Kind.ACCURACY,
            workload=case.name,
            shares=int(test not in CERTAIN_TESTS),
            work=partial(work_of, test, graph, contract),
            family=case.id(own),
            saved_as=(test, graph),
            contract=contract,
        )


def _find(table: Mapping[str, Any], contract: Contract, own: Sequence[Workload]) -> Find:
    if unknown := [key for key in table if key not in _KEYS]:
        raise ValueError(f"{unknown[0]!r} is no setting of a find. They are {', '.join(_KEYS)}")
    if not isinstance(table.get("graph"), str):
        raise ValueError('a find needs a graph, as in graph = "K9"')
    for name in (*OPTIONS, *_SHARPNESS):
        least = {"budget": contract.min_budget, "t": 2, "segment": 0, "detects_percent": 101}
        value, lowest = table.get(name), least.get(name, 1)
        if value is not None and not (type(value) is int and value >= lowest):
            raise ValueError(f"{name} must be a whole number from {lowest}, not {value!r}")
    if table.get("segment", 0) >= table.get("t", 2):
        raise ValueError("segment counts from 0, and must be below t")
    order, claimed = table.get("order", Variation.SHUFFLED), variations_of(contract)
    if order not in claimed:
        raise ValueError(f"order must be one that is claimed: {', '.join(claimed)}")
    if "algorithm" in table and table["algorithm"] not in contract.ports:
        raise ValueError(f"algorithm must be listed under ports, and {table['algorithm']!r} is not")
    given = {name: table[name] for name in ("algorithm", *OPTIONS, *CLAIMS) if name in table}
    case = Case(recipe_named(table["graph"], own), **given, variation=Variation(order))
    replace(case.contract(contract), trials=table.get("trials"))  # which checks their ranges
    return Find(case, *map(table.get, _SHARPNESS))


def finds_from(tables: object, contract: Contract, own: Sequence[Workload]) -> list[Find]:
    """Those that the contract's limits on size admit. Raises ValueError."""
    if not (isinstance(tables, list | tuple) and all(isinstance(x, Mapping) for x in tables)):
        raise ValueError("must be a list of tables, as a hunt prints them")
    finds = (_find(table, contract, own) for table in tables)
    return [find for find in finds if contract.admits(*find.case.recipe.counts[:2])]
