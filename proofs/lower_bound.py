"""Section 5. These steps check the reductions. The Ω bound is Theorem 5.3, which is cited.

Ω is written with Õ, so those steps hold up to logarithms.
"""

from fractions import Fraction as Q

from trispec.proofs.cited import Cited
from trispec.proofs.engine.terms import (
    all_of,
    between,
    ceil,
    floor,
    iff,
    larger,
    ln,
    named,
    soft_o,
    sqrt,
)
from trispec.proofs.padding import add_padding_steps
from trispec.proofs.proof import SECTION_1, SECTION_5, Proof
from trispec.proofs.symbols import T, X, m, n, real, same_order, whole
from trispec.spec.errata import Erratum
from trispec.spec.statements import statement_with_id

CITED = Proof(statement_with_id("testing-lower-bound"), SECTION_5)
CITED.cites(59, Cited.TRIANGLE_TESTING)

LEMMA = Proof(statement_with_id("tolerant-testing"), SECTION_5)
tau_1, tau_2, edges = whole("tau_1", 2), whole("tau_2", 10), whole("|E(G)|", 100)
premises = [tau_1 > 0, tau_1 < sqrt(m / 2), tau_1 < tau_2, tau_2 < m / 4, m >= 0]
in_g = whole("T(G)", 0)
promise = (in_g == 0) | (in_g == tau_1)

LEMMA.printed("h-has-few-enough-edges", 83, [tau_2 < m / 4, edges <= m / 2], edges + 2 * tau_2 <= m)
LEMMA.printed(
    "h-keeps-the-promise",
    85,
    [*premises, promise],
    (in_g + 0 < tau_2) & iff(in_g + 0 == tau_1, in_g != 0),
    note="J has no triangle.",
)
LEMMA.printed(
    "theorem-5-3-applies",
    90,
    premises,
    tau_1 < sqrt(floor(m / 2)),
    Erratum.ODD_M,
    assuming=[tau_1**2 + 1 <= floor(m / 2)],
    note="At most m/2 edges means at most floor(m/2).",
    example={"m": 201, "tau_1": 10, "tau_2": 11},
)
LEMMA.printed(
    "error-is-small-enough",
    90,
    [m >= 2],
    1 / m**4 <= 1 / (m / 2) ** 4,
    note="Theorem 5.3 allows this error at m/2.",
)
cost, cost_in_k, message = real("cost(P')"), real("cost_K(P)"), real("|M(S_A*, r*)|")
bound = soft_o(m / 2 / sqrt(tau_1), cost)
halved = LEMMA.printed("half-the-edges-cost-as-much", 91, [bound], soft_o(m / sqrt(tau_1), cost))
LEMMA.printed(
    "h-plus-has-few-enough-edges",
    99,
    [tau_2 < m / 4, edges <= m / 2],
    edges + 2 * tau_2 + 1 <= m,
    note="True over the integers only.",
)

LEMMA.mended("theorem-5-3-applies-rounded-up", 90, premises, tau_1 < sqrt(ceil(m / 2)))
LEMMA.mended(
    "bobs-gadget-fits",
    99,
    [4 * tau_2 <= m - 1, m >= 11, edges <= (m + 1) / 2],
    # A book of two pages has 5 edges. For a larger τ_2, 2·τ_2 edges will do.
    edges + larger(5, 2 * tau_2) <= m,
)
LEMMA.mended(
    "cost-carries-over",
    106,
    [bound, same_order(message, cost), soft_o(message, cost_in_k)],
    soft_o(m / sqrt(tau_1), cost_in_k),
    after=[halved],
)

THEOREM = Proof(statement_with_id("stream-lower-bound"), SECTION_5)
alpha, beta = real("alpha", 2), real("beta", 10)
stated = [alpha > 1, beta > 0, m >= 1, beta < sqrt(m / 2), 2 * (alpha + 1) * beta < m / 4]
corrected = [beta >= 1, 2 * beta < sqrt(m / 2)]
low = named("tau_1", floor(2 * beta))
high = named("tau_2", floor(alpha * low + beta) + 1)

THEOREM.printed(
    "bound-is-below-the-graph",
    112,
    [soft_o(1, m), soft_o(beta, sqrt(m))],
    soft_o(m / sqrt(beta), m * ln(n)),
    Erratum.BETA_RANGE,
    assuming=[soft_o(1, beta)],
    note="Storing every edge gives T exactly, so no lower bound can be larger.",
)
THEOREM.printed(
    "tau-1-is-small-enough",
    115,
    stated,
    2 * beta < sqrt(m / 2),
    Erratum.BETA_RANGE,
    assuming=corrected,
    example={"m": 5000, "beta": 25},
)
THEOREM.printed(
    "tau-1-is-whole",
    115,
    stated,
    2 * beta == floor(2 * beta),
    Erratum.BETA_RANGE,
    repair=(beta < low) & (low <= 2 * beta),
    assuming=[beta >= 1],
    example={"beta": Q(5, 4)},
)
THEOREM.printed(
    "tau-2-exists",
    115,
    stated,
    floor(2 * (alpha + 1) * beta) + 1 < m / 4,
    Erratum.BETA_RANGE,
    repair=high < m / 4,
    assuming=[beta >= 1],
    note="The least whole tau_2 that the proof allows.",
    example={"m": 241, "beta": 10},
)
told, told_plus = whole("told(H)", 120), whole("told(H+)", 121)
THEOREM.printed(
    "message-is-the-same-on-h-plus",
    115,
    [edges >= 0, tau_2 >= 1, told == edges + 2 * tau_2, told_plus == edges + 2 * tau_2 + 1],
    told == told_plus,
    Erratum.KNOWN_LENGTH,
    repair=told + 1 == told_plus,
    note="For an algorithm that is told the length of the stream. The repair is a spare edge in J.",
)
alices, bobs, bobs_other = whole("|S_A|"), whole("|S_B|"), whole("|S_B'|", 2)
k = whole("k")
THEOREM.printed(
    "alice-can-start-the-algorithm",
    115,
    [alices >= 0, bobs >= 0, bobs_other >= 0, alices + larger(bobs, bobs_other) <= m],
    alices + bobs == alices + bobs_other,
    Erratum.KNOWN_LENGTH,
    repair=k + (bobs + (m - alices - bobs) - (k - alices)) == m,
    note="To tell it the length, she must find one length for any share of Bob's. In the repair "
    "she pads her share to k edges, and Bob pads the stream to m.",
)
answer = [alpha > 1, beta > 0, between(T, X, alpha * T + beta)]
separated = [beta < tau_1, alpha * tau_1 + beta < tau_2]
THEOREM.printed("no-triangles", 117, [*answer, T == 0], X <= beta)
THEOREM.printed(
    "tau-1-triangles", 117, [*answer, T == tau_1], between(tau_1, X, tau_1 * alpha + beta)
)
THEOREM.printed("tau-2-triangles", 117, [*answer, T >= tau_2], X >= tau_2)
THEOREM.printed(
    "answer-decodes",
    122,
    [*answer, *separated, (T == 0) | (T == tau_1) | (T >= tau_2)],
    iff(T == 0, X < tau_1) & iff(T >= tau_2, X >= tau_2),
)
THEOREM.printed(
    "cases-are-separated",
    122,
    [alpha > 1, beta > 0, tau_1 == 2 * beta, tau_2 > 2 * (alpha + 1) * beta],
    all_of(separated),
)
THEOREM.printed(
    "every-t-is-reached",
    112,
    [*stated, T >= 0, T < m / 4],
    T > 2 * (alpha + 1) * beta,
    Erratum.ANY_T,
    assuming=[T >= tau_2, tau_2 > 2 * (alpha + 1) * beta],
    note="The proof's input has at least tau_2 triangles.",
    example={"T": 1},
)
space = real("space")
one_pass_bound = [soft_o(m / sqrt(beta), space), same_order(beta, 1)]
THEOREM.printed(
    "multiplicative-needs-linear-space",
    125,
    one_pass_bound,
    soft_o(m, space),
    note="For one pass, as in the theorem.",
)
loglog_space = real("space(LogLogPass)")
for name, place in (
    ("abstract", "abstract.tex:10"),
    ("introduction", f"{SECTION_1}:121"),
    ("conclusion", f"{SECTION_5}:125"),
):
    THEOREM.printed(
        f"{name}-holds-of-any-algorithm",
        place,
        [
            soft_o(1, T),
            soft_o(T, m),
            *one_pass_bound,
            same_order(loglog_space, (m + T) / sqrt(T)),
        ],
        soft_o(m, loglog_space),
        Erratum.ONE_PASS_ONLY,
        repair=soft_o(m, space),
        note="space is that of a one-pass algorithm. LogLogPass has Theorem 4.9's bound, at a "
        "constant eps and delta.",
    )

THEOREM.mended(
    "book-completes-the-costly-share",
    112,
    [alices <= floor(m / 2), T < m / 4],
    alices + 2 * T + 1 <= m,
)
THEOREM.mended(
    "lemma-5-1-applies",
    115,
    [*stated, *corrected],
    all_of(
        [
            low > 0,
            low < sqrt(m / 2),
            low < high,
            high < m / 4,
            beta < low,
            alpha * low + beta < high,
        ]
    ),
)
THEOREM.mended(
    "space-is-the-cost",
    115,
    [
        soft_o(m / sqrt(tau_1), space),
        soft_o(tau_1, 2 * beta),
    ],
    soft_o(m / sqrt(beta), space),
)
add_padding_steps(THEOREM)
