"""E[X] = T, held to an exact law. All that is allowed for is rounding."""

from collections.abc import Sequence
from dataclasses import replace
from math import fsum

import numpy as np

from trispec.oracles.calls import Answer, Input
from trispec.oracles.claims.gate.sweep import ExactClaim, Finding
from trispec.oracles.claims.gate.vertices import count_at, triangles_at_each
from trispec.oracles.trials.exact_laws import Law, moments
from trispec.spec.contracts import Contract

Answers = Sequence[tuple[Answer, float]]

# Half of a double's digits. Even a counter of whole numbers has chances that are doubles, and a
# weight such as 1 − (1 − p)^k loses digits that its last place does not show.
_IN_DOUBLES = 2.0**-26
# Sixteen last places of a float32, for answers that were computed in those and then widened.
_IN_SINGLES = 2.0**-19
# `random()` has 2^53 values, so each chance is off by a few of them. A rare, huge answer shows it.
_OF_A_CHANCE = 2.0**-48
# round(x, 2) to round(x, 8). A coarser step would hide a real bias of a tiny graph.
_DECIMALS = range(2, 9)


def _arithmetic_error(answers: Answers) -> float:
    values = np.array([answer.value for answer, _ in answers], float)
    with np.errstate(over="ignore"):
        in_singles = (values.astype(np.float32) == values).all() and (values % 2.0**-12).any()
    size = fsum(abs(answer.value) * chance for answer, chance in answers)
    relative = _IN_SINGLES if in_singles else _IN_DOUBLES
    return size * relative + float(abs(values).max()) * _OF_A_CHANCE


def _last_place(answers: Answers) -> float:
    """On average. "4" beside "1.77778" has dropped its zeros, and is as fine as that is."""
    finest = min(answer.unit for answer, _ in answers)
    relative = min((x.unit / abs(x.value) for x, _ in answers if x.value), default=0)
    return fsum(
        min(answer.unit, max(finest, 10 * relative * abs(answer.value))) * chance
        for answer, chance in answers
    )


def _has_decimals(answers: Answers, places: int) -> bool:
    return all(round(answer.value, places) == answer.value for answer, _ in answers)


def _judged(answers: Answers, truth: int, name: str) -> Finding:
    mean, variance = moments(answers)
    figures = {"mean": mean, "variance": variance}
    if truth:
        figures |= {"mean_ratio": mean / truth, "rsd": variance**0.5 / truth}
    bias = abs(mean - truth) - _arithmetic_error(answers)
    if bias <= 0:
        return Finding(figures)
    seen = f"The mean estimate{name} is {mean:.10g}, and T{name} is {truth}"
    seen += f": {mean / truth:.9g} T." if truth else "."
    step = _last_place(answers)
    if _has_decimals(answers, 0):
        if bias < step:
            blur = f"{seen} It prints whole numbers, and rounding could be all of that bias."
            return Finding(figures, blur=f"{blur} Print more digits.")
        if bias < 1 and variance:
            seen += (
                "\nIts answers are whole numbers, and no bias was found that rounding to an integer"
                " could not cause. If it rounds its estimate, return it unrounded."
            )
        return Finding(figures, seen, may_be_rounding=bias < 1)
    rounded_to = next((10.0**-k for k in _DECIMALS if _has_decimals(answers, k)), 0)
    if bias < max(step, rounded_to / 2 * fsum(p for answer, p in answers if answer.value)):
        return Finding(figures, caveat=", to the last digit of its answers")
    return Finding(figures, seen)


def _mean_is_t(_: Contract, given: Input, law: Law) -> Finding:
    answers = law.answers()
    if fails := fsum(chance for answer, chance in answers if answer.value is None):
        return Finding(
            fault=f"Expected an estimate, as FAIL has no mean. Its chance of FAIL is {fails:.6g}."
        )
    total = _judged(answers, given.triangles, "")
    if total.fault or all(answer.by_vertex is None for answer, _ in answers):
        return total
    truth = triangles_at_each(given)
    for vertex in range(given.n):
        counts = [(count_at(vertex, answer), chance) for answer, chance in answers]
        finding = _judged(counts, truth[vertex], f" at vertex {vertex}")
        if finding.fault or finding.blur:
            return finding
    return replace(total, caveat=f"{total.caveat}, and at each vertex")


MEAN = ExactClaim("exact-mean", "the mean is exactly T", _mean_is_t)
