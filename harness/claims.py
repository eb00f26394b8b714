"""What a file of proof steps is written with. docs/reference/claims.md describes each name."""

from trispec.proofs.engine.facts import (
    below_tangent,
    exp2_of_log2,
    exp2_of_sum,
    exp_of_ln,
    increasing,
    log_of_power,
    power_below_exp,
)
from trispec.proofs.engine.rationals import Q
from trispec.proofs.engine.steps import Step
from trispec.proofs.engine.terms import (
    between,
    ceil,
    exp,
    floor,
    implies,
    integers,
    larger,
    ln,
    log2,
    named,
    reals,
    smaller,
    soft_o,
    sqrt,
    within,
)

__all__ = [
    "Q",
    "Step",
    "below_tangent",
    "between",
    "ceil",
    "exp",
    "exp2_of_log2",
    "exp2_of_sum",
    "exp_of_ln",
    "floor",
    "implies",
    "increasing",
    "integers",
    "larger",
    "ln",
    "log2",
    "log_of_power",
    "named",
    "power_below_exp",
    "reals",
    "smaller",
    "soft_o",
    "sqrt",
    "within",
]
