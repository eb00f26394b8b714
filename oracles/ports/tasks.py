"""A task as plain numbers. A port has every repair, and the practical profile's formulas."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from math import isfinite, sqrt
from typing import Any

from trispec.spec.constants import PRACTICAL, Constants, normal_sample_size
from trispec.spec.contracts import Contract
from trispec.spec.task import DEFAULT_ROUNDS, Algorithm, Settings, Task

MULTIPLIERS = ("level", "colour", "oracle", "threshold")
_MOST_ROUNDS = 64
# With these multipliers even the segments of a small graph are sampled.
SPARSE = replace(PRACTICAL, level=PRACTICAL.level / 4, colour=PRACTICAL.colour / 8)


def told(task: Task) -> dict[str, Any]:
    """What a port is told. It derives every other number itself."""
    settings, constants = task.settings, task.settings.constants
    return {
        "algorithm": str(task.algorithm),
        "eps": float(settings.eps),
        "delta": float(settings.delta),
        # Few standard libraries have the normal quantile.
        "z": sqrt(normal_sample_size(Fraction(1), settings.delta)),
        "tau": float(task.tau),
        "rounds": task.rounds,
        **{name: float(getattr(constants, name)) for name in MULTIPLIERS},
        "colour": float(constants.colour_at(settings.delta)),
        "negligible": float(constants.negligible_share),
        "confirms": int(settings.confirms),
    }


def task_under(
    contract: Contract, algorithm: str, tau: float, constants: Constants = PRACTICAL
) -> Task:
    """At the contract's ε and δ."""
    settings = Settings(Fraction(contract.eps), Fraction(contract.delta), constants)
    return Task(Algorithm(algorithm), settings, Fraction(max(tau, 1)), DEFAULT_ROUNDS)


def task_from(fields: Mapping[str, Any]) -> Task:
    """The other way. Raises KeyError, TypeError or ValueError."""

    def positive(name: str) -> Any:
        if not (isfinite(fields[name]) and fields[name] > 0):
            raise ValueError(f"{name} must be positive, not {fields[name]}")
        return fields[name]

    if fields["rounds"] not in range(1, _MOST_ROUNDS + 1):
        raise ValueError(f"rounds must be from 1 to {_MOST_ROUNDS}")
    constants = replace(
        PRACTICAL,
        **{name: positive(name) for name in MULTIPLIERS},
        negligible_share=Fraction(positive("negligible")),
        confirms=bool(fields["confirms"]),
        allows_for_skew=False,  # the multiplier that a port is told has it already
    )
    settings = Settings(Fraction(positive("eps")), Fraction(positive("delta")), constants)
    algorithm, tau = Algorithm(fields["algorithm"]), Fraction(positive("tau"))
    return Task(algorithm, settings, tau, int(fields["rounds"]))
