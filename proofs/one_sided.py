"""Remark 4.4 and Theorem 4.8: from a two-sided estimate to a one-sided one."""

from functools import partial

from z3 import Q, Reals

from trispec.proofs.steps import Step
from trispec.proofs.terms import between, within
from trispec.spec.parameters import two_sided_eps
from trispec.spec.statements import Statement

FILE = "mixed-bound-formulation.tex"
eps, T, T_L, T_H, U, X, heavy = Reals("eps T T_L T_H U_p X heavy_estimate")

small_eps = [eps > 0, eps < Q(1, 10)]
two_sided = [*small_eps, T >= 0, within(X, T, eps)]
inner = two_sided_eps(eps)

_remark = partial(Step, statement=Statement.ONE_SIDED_SCALING)

SCALING_STEPS = (
    _remark(
        "inverse-is-at-most-1-plus-2-eps",
        source=f"{FILE}:27",
        given=small_eps,
        claim=(1 + eps) / (1 - eps) <= (1 + eps) * (1 + 2 * eps),
    ),
    _remark(
        "two-sided-becomes-one-sided",
        source=f"{FILE}:27",
        given=small_eps,
        claim=(1 + eps) * (1 + 2 * eps) == 1 + 4 * eps,
        repair=(1 + eps) * (1 + 2 * eps) <= 1 + 4 * eps,
    ),
    _remark(
        "scaled-x-is-at-least-t", source=f"{FILE}:28", given=two_sided, claim=T <= X / (1 - eps)
    ),
    _remark(
        "scaled-x-is-within-4-eps",
        source=f"{FILE}:28",
        given=two_sided,
        claim=X / (1 - eps) <= (1 + 4 * eps) * T,
    ),
    # The paper does not say by how much. This is the rescaling that the repair `one-sided` makes.
    _remark(
        "rescaling-eps",
        source=f"{FILE}:28",
        given=[eps > 0, eps < 1, T >= 0, within(X, T, inner)],
        claim=between(T, X / (1 - inner), (1 + eps) * T),
    ),
)

# Lemma 4.4 and Corollary 4.7, after the last round.
last_round = [*small_eps, T_H >= 0, T_L >= 0, T == T_H + T_L, within(heavy, T_H, eps), T_L <= U]
shares = (1 - eps) * T_H + (1 - eps) * T_L
# The printed O(U_p) is taken as 2·U_p.
heavy_term = (1 + eps) / (1 - eps) * T_H + 2 * U

_theorem = partial(Step, statement=Statement.P_PASS_CORRECTNESS, given=last_round)

CORRECTNESS_STEPS = (
    # Remark 4.4 is about X/(1 − ε), and Figure 3's early exits output X itself.
    _theorem(
        "early-exit-is-one-sided",
        source=f"{FILE}:229",
        given=two_sided,
        claim=between(T, X, (1 + 4 * eps) * T),
        repair=between(T, X / (1 - eps), (1 + 4 * eps) * T),
    ),
    _theorem("bound-covers-both-parts", source=f"{FILE}:231", claim=heavy + U >= shares),
    _theorem("parts-make-t", source=f"{FILE}:231", claim=shares >= (1 - eps) * T),
    _theorem(
        "bound-is-not-too-large", source=f"{FILE}:235", claim=(heavy + U) / (1 - eps) <= heavy_term
    ),
    _theorem(
        "factor-is-4-eps", source=f"{FILE}:235", claim=heavy_term <= (1 + 4 * eps) * T + 2 * U
    ),
)
