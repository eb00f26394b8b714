"""The tiny runs that a port is given: every repair, the practical formulas, and short numbers."""

from dataclasses import replace
from fractions import Fraction
from math import frexp, ldexp
from typing import Any

from trispec.oracles.claims.paper.cases import Pick, TinyRun, case_with, small_stream
from trispec.oracles.claims.paper.same_coins import Comparison
from trispec.oracles.claims.ports.rounding import is_clear_of_rounding
from trispec.oracles.ports.tasks import MULTIPLIERS, told
from trispec.spec.constants import PRACTICAL
from trispec.spec.task import Algorithm, Settings

# At these z is 2 and 4 to the last bit, so that a tie can be one in doubles too.
DELTAS = (0.04550026389635842, 6.33424836662397e-05)


def _short(number: float) -> float:
    """To four binary digits, which also hides the last bit of a platform's powers."""
    mantissa, exponent = frexp(number)
    return ldexp(round(mantissa * 16), exponent - 4)


def _port_case(algorithm: Algorithm, pick: Pick) -> TinyRun:
    size, step = pick([9, 11, 10, 12, 13, 8, 7, 5, 4, 3, 2, 0]), pick([1, 1, 3, 9001])
    stream, n = small_stream(pick, size, step), size * step + pick([200, 0, 20, 10_000])
    negligible = pick([Fraction(1), Fraction(1, 4)])
    profile = replace(PRACTICAL, negligible_share=negligible, allows_for_skew=False)
    settings = Settings(pick([Fraction(1, 2), Fraction(1, 4)]), Fraction(pick(DELTAS)), profile)
    case = case_with(pick, algorithm, settings, n, stream)
    constants = case.task.settings.constants
    short: dict[str, Any] = {name: _short(getattr(constants, name)) for name in MULTIPLIERS}
    settings = replace(settings, constants=replace(constants, **short))
    return replace(case, task=replace(case.task, settings=settings))


def _in_words(case: TinyRun) -> str:
    return "Task: " + " ".join(f"{name}={value}" for name, value in told(case.task).items())


OF_A_PORT = Comparison(_port_case, is_clear_of_rounding, _in_words)
