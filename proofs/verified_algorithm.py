"""Theorem 3.1, whose proof ends the appendix."""

from functools import partial

from z3 import And, Q, Reals

from trispec.proofs.steps import Step
from trispec.proofs.terms import between, larger, rational, within
from trispec.spec.constants import PAPER
from trispec.spec.statements import Statement

eps, tau, T, T_0, T_H, X = Reals("eps tau T T_0 T_H X")
light, heavy, missing = Reals("light_estimate heavy_estimate missing")

counts = [eps > 0, eps <= Q(1, 6), tau > 0, T >= 0, T_0 >= 0, T_H >= 0, T == T_0 + T_H]
lemmas = [
    # Lemma A.3.
    between(-1 * eps * larger(T, tau / 2), light - T_0, eps * larger(T, tau / 2)),
    # Lemma A.4 on each heavy edge in P. Those outside P carry the weight `missing`.
    within(heavy, T_H - missing, eps),
    missing >= 0,
    X == light + heavy,
]
# Lemma A.2, which assumes ε < 1/16.
large = [*counts, eps < Q(1, 16), tau / 2 <= T]
few_missing = missing <= eps * T
small = [*counts, T <= tau / 2]

lowest = (T_0 - eps * T) + (1 - eps) * (T_H - eps * T)
highest = (T_0 + eps * T) + (1 + eps) * T_H
highest_when_small = T_0 + eps * tau / 2 + (1 + eps) * T_H
at_half_tau = (1 + eps) * tau / 2 + eps * tau / 2
inner = eps * rational(PAPER.verified_share)


def _at(line: int) -> str:
    return f"verified-algorithm-proof.tex:{line}"


_step = partial(Step, statement=Statement.VERIFIED_ALGORITHM)

STEPS = (
    _step(
        "errors-sum-to-2-eps-below",
        source=_at(158),
        given=large,
        claim=(1 - 2 * eps) * T <= lowest,
        repair=(1 - 3 * eps) * T <= lowest,
    ),
    _step(
        "lemmas-bound-x-below",
        source=_at(158),
        given=[*large, *lemmas, few_missing],
        claim=lowest <= X,
    ),
    _step("lemmas-bound-x-above", source=_at(158), given=[*large, *lemmas], claim=X <= highest),
    _step(
        "errors-sum-to-2-eps-above",
        source=_at(158),
        given=large,
        claim=highest <= (1 + 2 * eps) * T,
    ),
    _step(
        "true-guess-gives-a-large-x",
        source=_at(158),
        given=[*large, tau <= T],
        claim=(1 - 2 * eps) * T >= (1 - 2 * eps) * tau,
    ),
    _step(
        "small-t-bounds-x",
        source=_at(162),
        given=[*small, *lemmas],
        claim=X <= highest_when_small,
    ),
    _step(
        "small-t-collects-terms",
        source=_at(162),
        given=small,
        claim=highest_when_small <= (1 + eps) * T + eps * tau / 2,
    ),
    _step(
        "small-t-is-below-half-tau",
        source=_at(163),
        given=small,
        claim=(1 + eps) * T + eps * tau / 2 <= at_half_tau,
    ),
    _step(
        "small-t-fails-the-test",
        source=_at(163),
        given=[eps > 0, eps <= Q(1, 6), tau > 0],
        claim=at_half_tau < (1 - 2 * eps) * tau,
        repair=at_half_tau < (1 - 2 * eps) * tau,
        assuming=[eps < Q(1, 6)],
    ),
    # With the 3ε of the first repair, the printed ε/2 is not enough. The paper profile's share is.
    _step(
        "rescaling-eps",
        source=_at(166),
        given=[eps > 0, eps < Q(1, 10)],
        claim=And(1 - 3 * inner >= 1 - eps, (1 + inner) / 2 + inner / 2 < 1 - eps),
    ),
    # Before the printed rescaling, so the property's ε is 2ε here.
    _step(
        "property-ii",
        source="logn_pass_algorithm.tex:23",
        given=[*counts, *lemmas],
        claim=X <= (1 + 2 * eps) * T + 2 * eps * tau,
    ),
)
