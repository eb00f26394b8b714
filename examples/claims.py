"""Steps from a made-up proof about reservoir sampling. Run: trispec audit examples/claims.py"""

from trispec.claims import Q, Step, exp, exp_of_ln, integers, ln, named, reals, soft_o, sqrt

eps, space = reals("eps space")
n, m, T, k, samples = integers("n m T k samples")
small_eps = [eps > 0, eps < Q(1, 10)]

two_errors = Step(
    "two-errors-multiply",
    statement="Lemma 1",
    source="draft.tex:12",
    given=small_eps,
    claim=(1 + eps) ** 2 <= 1 + 2 * eps,
    repair=(1 + eps) ** 2 <= 1 + Q(9, 4) * eps,
)

STEPS = [
    two_errors,
    Step(
        "three-errors-multiply",
        statement="Lemma 1",
        given=small_eps,
        claim=(1 + eps) ** 3 <= 1 + 4 * eps,
        after=[two_errors],
    ),
    Step(
        "enough-samples",
        statement="Lemma 2",
        given=[*small_eps, n >= 2, samples >= 6 * ln(n) / eps**2],
        claim=exp(-(eps**2) * samples / 3) <= n**-2,
        using=[exp_of_ln(-2, n)],
    ),
    Step(
        "a-pair-is-kept",
        statement="Lemma 3",
        given=[k >= 1, k <= m, m >= 2],
        claim=named("pair", k * (k - 1) / (m * (m - 1))) >= (k / m) ** 2 / 2,
        assuming=[k >= 2],
    ),
    Step(
        "space",
        statement="Theorem 4",
        given=[soft_o(1, T), soft_o(T, m), soft_o(space, (m + T) * ln(n) / sqrt(T))],
        claim=soft_o(space, m / sqrt(T)),
    ),
]
