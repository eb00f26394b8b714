"""The paper's proof steps as solver claims, a file for each statement or close group."""

from trispec.proofs import one_pass, one_sided, round_exits, verified_algorithm
from trispec.proofs.steps import Step

STEPS: tuple[Step, ...] = (
    *verified_algorithm.STEPS,
    *one_pass.STEPS,
    *one_sided.SCALING_STEPS,
    *round_exits.STEPS,
    *one_sided.CORRECTNESS_STEPS,
)
