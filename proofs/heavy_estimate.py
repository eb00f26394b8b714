"""Lemmas 4.4 and A.4: the triangles that have a heavy edge. A witness shows the weights' bias."""

from trispec.proofs.cited import Cited
from trispec.proofs.engine.terms import between, sqrt, within
from trispec.proofs.proof import APPENDIX, SECTION_4, Proof
from trispec.proofs.symbols import (
    eps,
    gamma,
    n,
    p,
    real,
    small_eps,
    whole,
)
from trispec.spec.errata import Erratum
from trispec.spec.statements import statement_with_id

# One heavy edge's triangles with no, one and two other heavy edges, and how many are sampled.
true = alone, paired, shared = whole("t_e0", 100), whole("t_e1", 0), whole("t_e2", 100)
seen = whole("t_e0^O", 100), whole("t_e1^O", 0), whole("t_e2^O", 0)
weighted, weighted_seen = (a + b / 2 + c / 3 for a, b, c in (true, seen))
one_edge = [
    *small_eps,
    p > 0,
    p <= 1,
    *(between(0, part, of) for part, of in zip(seen, true, strict=True)),
]
each_kind_is_close = [within(part, p * of, eps) for part, of in zip(seen, true, strict=True)]


def _weighted_count_is_close(proof: Proof, line: int) -> None:
    total_is_close = within(seen[0] + seen[1] + seen[2], p * (alone + paired + shared), eps)
    proof.printed(
        "weighted-count-is-close",
        line,
        [*one_edge, total_is_close],
        within(weighted_seen, p * weighted, eps),
        Erratum.HEAVY_WEIGHTS,
        assuming=each_kind_is_close,
        note="Only the unweighted count is known to be binomial.",
    )


IN_A_ROUND = Proof(statement_with_id("heavy-estimate"), SECTION_4)
IN_A_ROUND.printed(
    "lemma-4-2-applies",
    153,
    [between(1, gamma, n)],
    between(1, sqrt(gamma), n),
    note="Each round takes the root of the last one's gamma.",
)
IN_A_ROUND.printed(
    "weights-fit-the-definition",
    154,
    [count >= 0 for count in true],
    paired + shared / 2 == weighted,
    Erratum.TWO_INDEXINGS,
    repair=alone / 1 + paired / 2 + shared / 3 == weighted,
    note="Figure 3's sum, with t_{e,i} as the appendix defines it, so that t_{e,3} is 0.",
    example={"t_e0": 1, "t_e2": 0},
)
_weighted_count_is_close(IN_A_ROUND, 155)

VERIFIED = Proof(statement_with_id("heavy-triangles"), APPENDIX)
T_1, T_2, T_3 = whole("T_1"), whole("T_2"), whole("T_3")
VERIFIED.printed(
    "weights-count-each-triangle-once",
    124,
    [alone == T_1, paired == 2 * T_2, shared == 3 * T_3],
    weighted == T_1 + T_2 + T_3,
    note="Summed over the heavy edges, which see a triangle with k of them k times.",
)
VERIFIED.cites(149, Cited.CHERNOFF)
_weighted_count_is_close(VERIFIED, 151)
other, other_seen = real("other", 100), real("other^O", 50)
VERIFIED.printed(
    "edges-sum",
    152,
    [
        *small_eps,
        p > 0,
        within(weighted_seen, p * weighted, eps),
        within(other_seen, p * other, eps),
    ],
    within((weighted_seen + other_seen) / p, weighted + other, eps),
)
