"""Two steps about probability that several proofs take alike."""

from collections.abc import Sequence
from fractions import Fraction as Q

from trispec.proofs.engine.terms import Formula, Term, between, named, soft_o
from trispec.proofs.proof import Proof
from trispec.proofs.symbols import any_delta, delta, failure, m, real
from trispec.spec.errata import Erratum


def stated_as_conditional(proof: Proof, line: int, failure_is_rare: Formula) -> None:
    """For "if A, then with probability 1 − δ, B", where only A and not B is shown rare."""
    premise, both = real("Pr[premise]", Q(1, 10)), real("Pr[premise and wrong]", Q(1, 10))
    proof.printed(
        "conditional-probability",
        line,
        [
            *any_delta,
            failure_is_rare,
            between(0, both, failure),
            both <= premise,
            premise > 0,
            premise <= 1,
        ],
        both / premise <= delta,
        Erratum.CONDITIONAL_WORDING,
        repair=both <= delta,
        note="The 1/poly(n) is left out.",
        example={"failure": Q(1, 10)},
    )


def expected_over_all_runs(
    proof: Proof, line: int, given: Sequence[Formula], on_success: Term, bound: Term
) -> None:
    """A run that goes past the guess that should have answered may store all m edges."""
    overrun = real("Pr[overrun]")
    proof.printed(
        "expectation-over-all-runs",
        line,
        [*given, soft_o(overrun, delta)],
        soft_o(named("E[space]", on_success + overrun * m), bound),
        Erratum.EXPECTED_SPACE,
        assuming=[soft_o(overrun * m, bound)],
    )
