"""Claim 3.3, with the paragraphs before and after it."""

from fractions import Fraction as Q

from trispec.proofs.cited import Cited
from trispec.proofs.engine.facts import exp2_of_log2, exp2_of_sum, increasing, log_of_power
from trispec.proofs.engine.terms import between, ceil, log2, named, soft_o, within
from trispec.proofs.probabilities import expected_over_all_runs
from trispec.proofs.proof import SECTION_3, Proof
from trispec.proofs.symbols import (
    T,
    X,
    any_delta,
    delta,
    eps,
    failure,
    guess,
    is_answered,
    m,
    n,
    rare,
    real,
    same_order,
    sizes,
    small_eps,
    some_n,
    target_space,
    tau,
    verified_guarantee,
    verified_space,
    whole,
)
from trispec.spec.errata import Erratum
from trispec.spec.statements import statement_with_id

CLAIM = Proof(statement_with_id("log-pass"), SECTION_3)

most = m ** Q(3, 2)
halvings = log2(most)
rounded = named("t", ceil(halvings))

CLAIM.cites(29, Cited.TRIANGLE_BOUND)
CLAIM.printed(
    "halving-reaches-one", 29, [m >= 1], most / 2**halvings == 1, using=[exp2_of_log2(most)]
)
CLAIM.printed(
    "logarithmically-many-guesses",
    29,
    [some_n, m >= 1, m <= n**2],
    halvings <= 3 * log2(n),
    using=[log_of_power(log2, m, Q(3, 2)), log_of_power(log2, n, 2)],
)
CLAIM.printed(
    "some-guess-is-near-t",
    29,
    [m >= 1, T >= 0, T <= most],
    between(1, T, most),
    Erratum.NO_TRIANGLES,
    assuming=[T > 0],
    note="The ranges from tau_j to 2*tau_j cover just the numbers from 1 to m^(3/2).",
)
last_guess = most / 2**rounded
CLAIM.printed(
    "last-guess-is-one",
    35,
    [m >= 2],
    last_guess == 1,
    Erratum.ROUNDED_LAST_GUESS,
    repair=(last_guess > Q(1, 2)) & (last_guess <= 1),
    using=[exp2_of_log2(most), exp2_of_sum(halvings, 1)],
    example={"m": 9},
)
theorem = verified_guarantee(T, guess)
CLAIM.printed(
    "true-guess-is-answered",
    35,
    [*small_eps, theorem, guess <= T],
    is_answered(guess) & within(X, T, eps),
)

CLAIM.printed(
    "success-gives-an-estimate",
    38,
    [*small_eps, guess > 0, guess <= T, within(X, T, eps) | ~is_answered(guess)],
    is_answered(guess) & within(X, T, eps),
    Erratum.WEAK_SUCCESS,
    assuming=[theorem],
    note="Nor does the converse hold: a wrong FAIL can be followed by a right answer.",
    example={"X": 0},
)

passes, each = whole("j*", 2), real("Pr[a pass fails]", 0)
union = [
    passes >= 1,
    each <= delta + rare,
    failure <= passes * each,
]
CLAIM.printed("union-bound", 40, union, 1 - failure >= 1 - passes * delta - passes * rare)
CLAIM.printed(
    "logarithmically-many-failures",
    41,
    [some_n, *any_delta, rare >= 0, passes <= 3 * log2(n) + 1],
    1 - passes * delta - passes * rare >= 1 - 4 * log2(n) * (delta + rare),
    using=[increasing(log2, 2, n)],
)

CLAIM.printed(
    "space-falls-as-tau-grows",
    46,
    [*sizes, soft_o(guess, tau)],
    soft_o(verified_space(m, T, tau), verified_space(m, T, guess)),
)
near = [*sizes, same_order(guess, T)]
CLAIM.printed(
    "space-at-the-true-guess", 46, near, soft_o(verified_space(m, T, guess), target_space(Q(2)))
)
expected_over_all_runs(CLAIM, 46, near, verified_space(m, T, guess), target_space(Q(2)))

# Line 49 has a variable in an exponent, so it is written on logarithms.
log_m, log_r, log_T, c = real("log m"), real("log r"), real("log T"), whole("c")
CLAIM.printed(
    "larger-factor", 49, [c >= 1, Q(3, 2) * log_m - c * log_r == 0], log_r == 3 / (2 * c) * log_m
)
CLAIM.printed(
    "larger-factor-costs-space",
    49,
    [c >= 1, log_r == 3 / (2 * c) * log_m],
    log_m - (log_T - log_r) / 2 == (1 + 3 / (4 * c)) * log_m - log_T / 2,
)
