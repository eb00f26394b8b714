"""Same coins, same answer: the implementation against the model, with every intermediate set."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import fields, is_dataclass, replace
from functools import partial
from itertools import islice, zip_longest

import numpy as np

from trispec.oracles.calls import Violation
from trispec.oracles.claims.paper.cases import Case, cases
from trispec.oracles.trials.checks import Check, InOnePiece
from trispec.oracles.trials.generated import for_all
from trispec.oracles.trials.implementation import parts_of
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.spec import model
from trispec.spec.guarantee import PROMISED_IN
from trispec.spec.lemmas.passes import EXITS
from trispec.spec.run import Exit, Run, Trace
from trispec.spec.stream import EdgeArray, as_array
from trispec.spec.task import Algorithm

_BATCH = 200
_MOST_BATCHES = 50
_EXACT_EXITS = (Exit.EXACT_LAST_PASS, Exit.WHOLE_STREAM)


def _facts(name: str, value: object, edges: EdgeArray) -> Iterator[tuple[str, object]]:
    """Everything that a run or a record holds, by name, in one form for both sides."""
    if is_dataclass(value):
        for field in fields(value):
            yield from _facts(f"{name}.{field.name}", getattr(value, field.name), edges)
    elif isinstance(value, list | tuple):
        for index, item in enumerate(value):
            yield from _facts(f"{name}[{index}]", item, edges)
    elif isinstance(value, set | np.ndarray):
        yield name, sorted(as_array(value).tolist())
    elif hasattr(value, "are_heavy") and hasattr(value, "sampled_triangles"):
        for part in ("rate", "threshold", "edges"):
            yield from _facts(f"{name}.{part}", getattr(value, part), edges)
        yield f"{name}.sampled_triangles", value.sampled_triangles(edges).tolist()
        yield f"{name}.are_heavy", value.are_heavy(edges).tolist()
    else:
        yield name, value


def compare(referee: LocalReferee, case: Case) -> Run:
    """The run that both made. Raises Violation at the first fact on which they differ."""
    given, trace = replace(case.input(), is_traced=True), Trace()
    expected = model.run(case.task, case.n, case.stream, parts_of(referee).coins(case.seed), trace)
    seen, edges = referee.ask(given), given.edges
    for wanted, got in zip_longest(
        [*_facts("trace", trace, edges), *_facts("run", expected, edges)],
        [*_facts("trace", seen.trace, edges), *_facts("run", seen.run, edges)],
    ):
        if wanted != got:
            raise Violation(f"{got} where the model has {wanted}, on {case}")
    if seen.passes != expected.passes:
        raise Violation(f"{seen.passes} passes where the model has {expected.passes}, on {case}")
    return expected


def _at_every_exit(
    algorithm: Algorithm, referee: LocalReferee, allowance: Allowance
) -> CheckResult:
    """Generates cases until every exit has been reached, by a run that sampled where one can."""
    runs: list[tuple[Exit, bool]] = []

    def agree(case: Case) -> None:
        run = compare(referee, case)
        runs.append((run.exit, run.peak_edges < len(case.stream)))

    for seed in islice(allowance.search_seeds(), _MOST_BATCHES):
        for_all(cases(algorithm), agree, seed, _BATCH)
        reached = {exit_ for exit_, sampled in runs if sampled or exit_ in _EXACT_EXITS}
        if not (missing := [str(exit_) for exit_ in EXITS[algorithm] if exit_ not in reached]):
            break
    verdict, detail = Verdict.PASS, f"{sum(sampled for _, sampled in runs)} cases sampled"
    if missing:
        verdict, detail = Verdict.INCONCLUSIVE, f"no case that sampled reached {', '.join(missing)}"
    return CheckResult(verdict, detail, len(runs), exits=Counter(exit_ for exit_, _ in runs))


def same_coins() -> list[Check]:
    says = "with the same coins, the implementation has the model's sets and answer"
    return [
        Check(
            f"same-coins/{algorithm}",
            InOnePiece(partial(_at_every_exit, algorithm)),
            kind=Kind.SAME_COINS,
            workload="generated",
            subject=str(algorithm),
            about=((statement, says),) if (statement := PROMISED_IN.get(algorithm)) else (),
        )
        for algorithm in Algorithm
    ]
