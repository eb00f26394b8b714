"""What the cases of a comparison with the model must reach between them."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from trispec.oracles.claims.paper.cases import Pick, TinyRun, seeded_pick
from trispec.spec.lemmas.passes import EXITS
from trispec.spec.run import Exit, RoundRecord, VerifiedRecord
from trispec.spec.stream import as_array
from trispec.spec.task import Algorithm

_EXACT_EXITS = (Exit.EXACT_LAST_PASS, Exit.WHOLE_STREAM)
# Only a tie tells > from >=.
_ORACLE_TIE, _ANSWER_TIE = "a tie in the oracle", "a tie in the FAIL test"
_ROUNDS_TIE = "a tie in the number of rounds"
_TIES = {Algorithm.VERIFIED: (_ORACLE_TIE, _ANSWER_TIE), Algorithm.LOGLOG_PASS: (_ROUNDS_TIE,)}
# The rarest goal is met by about one draw in 250, so none is missed by chance.
_MOST_DRAWS = 20_000
# Most faults show only in a run that samples, whatever its exit.
_SAMPLED_PER_GOAL_CASE = 8


def goals(algorithm: Algorithm) -> list[str]:
    return [*map(str, EXITS[algorithm]), *_TIES.get(algorithm, ())]


def _dropped_edges(record: VerifiedRecord | RoundRecord) -> bool:
    if isinstance(record, RoundRecord):
        return record.oracle.rate < 1
    return record.stored < record.length


def has_sampled(case: TinyRun) -> bool:
    """Cutting the stream into segments is not enough: a vertex sample must have dropped edges."""
    run, trace = case.modelled
    return run.peak_edges < len(case.stream) and any(map(_dropped_edges, trace))


def reached_by(case: TinyRun) -> Iterator[str]:
    run, trace = case.modelled
    heavy = [record.heavy_estimate for record in trace if isinstance(record, RoundRecord)]
    # A sum with a term of 0 shows nothing of that term.
    is_whole_sum = run.exit not in (Exit.HEAVY_AND_LIGHT, Exit.MIXED_BOUND) or heavy[-1]
    if (has_sampled(case) and is_whole_sum) or run.exit in _EXACT_EXITS:
        yield str(run.exit)
    if run.exit is Exit.EXACT_LAST_PASS and heavy and case.n == 2**2**1:
        yield _ROUNDS_TIE
    if case.task.algorithm is Algorithm.VERIFIED:
        [record] = trace
        assert isinstance(record, VerifiedRecord)
        if record.answer == (1 - case.task.settings.eps) * case.task.tau:
            yield _ANSWER_TIE
        if record.sample and has_sampled(case):
            oracle = record.sample.oracle
            counts = oracle.sampled_triangles(as_array(case.stream)).tolist()
            if oracle.rate * oracle.threshold in counts:
                yield _ORACLE_TIE


@dataclass(frozen=True)
class Cases:
    draw: Callable[[Algorithm, Pick], TinyRun]
    # Whether a correct subject must agree with the model on it.
    is_fair: Callable[[TinyRun], bool] = lambda _: True

    def covering(
        self, algorithm: Algorithm, seed: int, unchosen: int, for_each_goal: int
    ) -> Iterator[TinyRun]:
        """First `unchosen` as they come, and then those that reach a goal that lacks cases."""
        pick, lacking = seeded_pick(seed), Counter(dict.fromkeys(goals(algorithm), for_each_goal))
        lacking["sampling"] = _SAMPLED_PER_GOAL_CASE * for_each_goal
        for _ in range(_MOST_DRAWS):
            if not lacking and unchosen <= 0:
                return
            case = self.draw(algorithm, pick)
            reached = Counter(reached_by(case)) + Counter(sampling=int(has_sampled(case)))
            if (unchosen > 0 or lacking & reached) and self.is_fair(case):
                yield case
                unchosen, lacking = unchosen - 1, lacking - reached
