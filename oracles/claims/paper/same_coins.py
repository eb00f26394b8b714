"""Same coins, same answer: the implementation against the model, with every intermediate set."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from functools import partial
from itertools import islice, zip_longest

import numpy as np

from trispec.oracles.claims.paper.cases import Case, cases
from trispec.oracles.trials.generated import Disagreement, for_all
from trispec.oracles.trials.implementation import Implementation
from trispec.oracles.trials.stream import CountingStream
from trispec.oracles.verdicts.alpha import Allowance, Check, draw_seed
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.spec import model
from trispec.spec.guarantee import PROMISED_IN
from trispec.spec.lemmas.passes import EXITS
from trispec.spec.run import Exit, Run, Trace
from trispec.spec.stream import EdgeArray, as_array
from trispec.spec.task import Algorithm

_BATCH = 200
_MOST_BATCHES = 50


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


def compare(subject: Implementation, case: Case) -> Run:
    """The run that both made. Raises Disagreement at the first fact on which they differ."""
    edges = as_array(case.stream)
    stream = CountingStream(edges, case.n, case.chunk_size)
    expected_trace: Trace = []
    seen_trace: Trace = []
    expected = model.run(case.task, case.n, case.stream, subject.coins(case.seed), expected_trace)
    try:
        seen = subject.run(case.task, stream, subject.coins(case.seed), seen_trace)
    except Exception as error:
        raise Disagreement(f"{error!r} on {case}") from error
    for wanted, got in zip_longest(
        [*_facts("trace", expected_trace, edges), *_facts("run", expected, edges)],
        [*_facts("trace", seen_trace, edges), *_facts("run", seen, edges)],
    ):
        if wanted != got:
            raise Disagreement(f"{got} where the model has {wanted}, on {case}")
    if stream.passes != expected.passes:
        raise Disagreement(
            f"{stream.passes} passes where the model has {expected.passes}, on {case}"
        )
    return expected


def _batch(
    subject: Implementation, algorithm: Algorithm, seed: int, runs: list[tuple[Exit, bool]]
) -> None:
    """Adds each case's exit, and whether it left an edge out, to `runs`."""

    def agree(case: Case) -> None:
        run = compare(subject, case)
        runs.append((run.exit, run.peak_edges < len(case.stream)))

    for_all(cases(algorithm), agree, seed, _BATCH)


def _run(subject: Implementation, algorithm: Algorithm, allowance: Allowance) -> list[CheckResult]:
    """Generates cases until every exit has been reached, by a run that sampled where one can."""
    runs: list[tuple[Exit, bool]] = []
    try:
        for rng in islice(allowance.generators(), _MOST_BATCHES):
            _batch(subject, algorithm, draw_seed(rng), runs)
            reached = {exit_ for exit_, sampled in runs if sampled or exit_ is Exit.EXACT_LAST_PASS}
            if not (missing := [str(exit_) for exit_ in EXITS[algorithm] if exit_ not in reached]):
                break
    except Disagreement as disagreement:
        verdict, detail = (
            Verdict.FAIL,
            f"Expected: the model's sets and answer. Seen: {disagreement}",
        )
    else:
        verdict = Verdict.INCONCLUSIVE if missing else Verdict.PASS
        detail = (
            f"no case that sampled reached {', '.join(missing)}"
            if missing
            else f"{sum(sampled for _, sampled in runs)} cases sampled"
        )
    return [
        CheckResult(
            allowance.check,
            Kind.SAME_COINS,
            None,
            str(algorithm),
            "generated",
            verdict,
            detail,
            trials=len(runs),
            exits=Counter(exit_ for exit_, _ in runs),
        )
    ]


def same_coins(subject: Implementation) -> list[Check]:
    says = "with the same coins, the implementation has the model's sets and answer"
    return [
        Check(
            f"same-coins/{algorithm}",
            partial(_run, subject, algorithm),
            about=((statement, says),) if (statement := PROMISED_IN.get(algorithm)) else (),
        )
        for algorithm in Algorithm
    ]
