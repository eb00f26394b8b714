"""A port's transcript as a run and a trace, which the checks of the paper's lemmas read."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from trispec.oracles.calls import Answer, Input, SubjectError, Violation
from trispec.oracles.ports.differences import in_words
from trispec.oracles.ports.transcripts import Record
from trispec.oracles.trials.referee import LocalReferee
from trispec.spec.run import Exit, RoundRecord, Run, SampleRecord, VerifiedRecord
from trispec.spec.stream import EdgeArray, Flags, Integers, as_array

_OF_ANY_ORACLE = {"gamma", "rate", "sampled_triangles", "heavy", "heavy_estimate"}
# The fields that each kind of lemma reads.
OF_A_RUN = frozenset({"exit", "peak_edges"})
OF_THE_PASSES = frozenset({"trace", "stored"})
OF_THE_SAMPLES = OF_A_RUN | _OF_ANY_ORACLE | {"trace", "counts_exactly", "candidates"}
OF_THE_SAMPLES |= {"light_estimate", "all_heavy_estimate"}
OF_AN_ORACLE = OF_A_RUN | _OF_ANY_ORACLE | {"trace", "kind", "oracle_edges"}
OF_A_ROUND = OF_AN_ORACLE | {"floor", "input", "tau", "answer", "stored"}

_IN_A_RESULT = OF_A_RUN | {"trace"}
_IN_A_ROUND = _OF_ANY_ORACLE | {"kind", "oracle_edges", "floor"}
_IN_AN_EXACT_RUN = {"kind", "input", "tau", "counts_exactly", "stored", "answer"}


class Untraced(Exception):
    """The port leaves out what a lemma reads."""


def _exactly(value: float | None) -> Fraction | None:
    return None if value is None else Fraction(value)


@dataclass(frozen=True)
class _ReportedOracle:
    """Of a record that read the whole stream."""

    rate: Fraction
    threshold: Fraction
    edges: EdgeArray
    stream: EdgeArray
    n: int
    counts: list[int]
    heavy: EdgeArray
    estimate_from_all: Fraction

    def _keys(self, edges: EdgeArray) -> Integers:
        keys: Integers = edges.min(axis=1) * self.n + edges.max(axis=1)
        return keys

    @cached_property
    def _order(self) -> Integers:
        return np.argsort(self._keys(self.stream))

    def sampled_triangles(self, edges: EdgeArray) -> Integers:
        places = np.searchsorted(self._keys(self.stream), self._keys(edges), sorter=self._order)
        counts: Integers = np.array(self.counts, np.int64)[self._order[places]]
        return counts

    def are_heavy(self, edges: EdgeArray) -> Flags:
        return np.isin(self._keys(edges), self._keys(self.heavy))

    def heavy_estimate(self, heavy_edges: EdgeArray) -> Fraction:
        assert len(heavy_edges) == self.are_heavy(self.stream).sum()
        return self.estimate_from_all


def _oracle(record: Record, given: Input, estimate: float) -> _ReportedOracle:
    rate, gamma, counts = record["rate"], record["gamma"], record["sampled_triangles"]
    if not (0 < rate <= 1 and gamma > 0 and len(counts) == given.m):
        raise SubjectError(
            f"Expected an oracle with 0 < rate <= 1, gamma > 0 and {given.m} sampled_triangles. "
            f"It has {rate}, {gamma} and {len(counts)}."
        )
    edges, heavy = as_array(record.get("oracle_edges", ())), as_array(record["heavy"])
    return _ReportedOracle(
        Fraction(rate),
        Fraction(gamma),
        edges,
        given.edges,
        given.n,
        counts,
        heavy,
        Fraction(estimate),
    )


def _record(record: Record, given: Input, needs: frozenset[str]) -> VerifiedRecord | RoundRecord:
    """What no lemma will read is left empty."""
    is_round = record.get("kind") == "round" and "kind" in needs
    has_sample = not is_round and "candidates" in needs and not record.get("counts_exactly")
    own = needs - _IN_A_RESULT if has_sample else _IN_A_ROUND if is_round else _IN_AN_EXACT_RUN
    if lacking := set(needs & own) - record.keys():
        raise Untraced(in_words(lacking))
    if is_round:
        heavy, floor = record["heavy_estimate"], Fraction(record.get("floor", 0))
        oracle = _oracle(record, given, heavy)
        return RoundRecord(oracle, given.m - len(oracle.heavy), Fraction(heavy), floor)
    sample = None
    if has_sample:
        oracle = _oracle(record, given, record["all_heavy_estimate"])
        estimates = Fraction(record["light_estimate"]), Fraction(record["heavy_estimate"])
        sample = SampleRecord((), record["candidates"], (), oracle, *estimates)
    length, tau = len(record.get("input", ())), Fraction(record.get("tau", 0))
    stored = record.get("stored", 0)
    if stored > given.m:
        raise SubjectError(f"It says that it stored {stored} of {given.m} edges.")
    return VerifiedRecord(length, tau, _exactly(record.get("answer")), stored, sample)


def _with_run(answer: Answer, given: Input, needs: frozenset[str]) -> Answer:
    transcript: dict[str, Any] = answer.value
    if lacking := set(needs & _IN_A_RESULT) - transcript.keys():
        raise Untraced(in_words(lacking))
    exit_, peak = transcript.get("exit", Exit.FAIL), transcript.get("peak_edges", 0)
    if exit_ not in list(Exit):
        raise SubjectError(f"{exit_[:80]!r} is no exit. They are: {', '.join(Exit)}.")
    run = Run(_exactly(transcript["estimate"]), answer.passes or 0, peak, Exit(exit_))
    records = transcript["trace"] if "trace" in needs else []
    return answer._replace(run=run, trace=[_record(record, given, needs) for record in records])


@dataclass(frozen=True)
class Translator(LocalReferee):
    """To it, a port answers as the built-in algorithms do. It may raise Untraced."""

    needs: frozenset[str] = frozenset()

    def ask(self, given: Input, measure: bool = False) -> Answer:
        answer = super().ask(given, measure)
        try:
            return _with_run(answer, given, self.needs)
        except SubjectError as error:
            raise Violation(str(error), given) from None
