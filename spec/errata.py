"""What is wrong in the paper, in words, and how to correct it.

No verdict is kept here. An erratum stands only while a proof step or a witness shows it.
"""

from dataclasses import dataclass
from enum import Enum, StrEnum

from trispec.spec.repairs import Repair


class Severity(StrEnum):
    """What a correction changes, the most serious first."""

    ALGORITHM = "algorithm"
    STATEMENT = "statement"
    PROOF = "proof"
    MISPRINT = "misprint"


@dataclass(frozen=True)
class Description:
    severity: Severity
    title: str
    fault: str
    correction: str
    repair: Repair | None = None  # the switch that makes the correction in the algorithms


class Erratum(Enum):
    ORACLE_LAW = Description(
        Severity.ALGORITHM,
        "t_e^O is not binomial",
        "If both ends of e are sampled, O holds all its triangles. So the law is "
        "(1 − p²)·Bin(t_e, p) + p²·[t_e], and Lemma 4.2 fails with probability about p².",
        "Count a triangle only if its third vertex is sampled.",
        Repair.THIRD_VERTEX,
    )
    SMALL_TAU = Description(
        Severity.ALGORITHM,
        "A small τ loses heavy edges",
        "An edge in the first prefix never enters P. Lemma A.2 chooses a level i that is negative "
        "when t_e > 2δε²τ.",
        "Count exactly when p = 1 or C = 1, as the whole stream is stored then.",
        Repair.EXACT_WHEN_WHOLE,
    )
    CAPPED_LEVEL = Description(
        Severity.ALGORITHM,
        "Lemma A.2 overlooks that p_i is capped at 1",
        "At a capped level, an edge closes a sampled path less often than the proof says.",
        "Put in P every edge that arrives while p_i = 1, which costs no space. Where the printed "
        "level is capped or negative, argue with the last capped level.",
        Repair.KEEP_EARLY_EDGES,
    )
    TWO_SIDED_EXITS = Description(
        Severity.ALGORITHM,
        "Early exits are two-sided",
        "Only the last line of Figure 3 divides by 1 − ε, so any other estimate can be below T. "
        "The witnesses use smaller constants. With the paper's, K200 is counted exactly.",
        "Work to e = ε/(2 + ε), and divide every estimate by 1 − e.",
        Repair.ONE_SIDED,
    )
    HEAVY_WEIGHTS = Description(
        Severity.ALGORITHM,
        "Heavy weights depend on the sample that estimates them",
        "One vertex sample decides which edges are heavy and also counts their triangles, so the "
        "terms of the weighted sum are not independent and Chernoff's bound does not apply. When "
        "exactly ⌈pγ⌉ vertices of a clique are sampled, each counted triangle weighs 1 in place of "
        "1/3. That breaks the guarantee under the practical constants. No "
        "graph is known on which the lemmas fail with their own constants.",
        "Count with a second, independent vertex sample at the same rate.",
        Repair.SECOND_SAMPLE,
    )
    VERIFIED_RESCALING = Description(
        Severity.ALGORITHM,
        "The verified algorithm's error is 3ε, and its test allows for ε",
        "Below T the errors of Lemmas A.2, A.3 and A.4 sum to nearly 3ε. A good estimate can then "
        "miss the test X ≥ (1 − ε)τ, and halving ε in both places does not help.",
        "Sample for ε/3 and δ/2, and keep the ε that was asked for in the test.",
        Repair.RESCALED,
    )
    TOO_MANY_COLOURS = Description(
        Severity.ALGORITHM,
        "The algorithm has twice the colours that Lemma A.3 allows",
        "The algorithm divides by 7, and the lemma's proof needs 14.",
        "Take C = δε²√τ/14.",
        Repair.HALF_THE_COLOURS,
    )
    FRACTIONAL_COLOURS = Description(
        Severity.ALGORITHM,
        "The number of colours is not a whole number",
        "C is seldom an integer, and is below 1 for a small τ.",
        "Take max(1, ⌊C⌋) colours, and scale by the square of that.",
    )
    LOW_LAST_GUESS = Description(
        Severity.ALGORITHM,
        "OnePass guesses below τ*",
        "Claim 3.4's proof uses τ* ≤ τ_j, and the last guess is at most τ*. As τ* grows with t, "
        "that guess can also be below τ*/2.",
        "Guess max(τ_j, τ*), as a round does.",
        Repair.FLOORED_GUESSES,
    )
    DELTA_OVER_ROUNDS = Description(
        Severity.ALGORITHM,
        "δ is not shared among the rounds",
        "The first pass and each of p rounds may fail with probability δ.",
        "Give each δ/(p + 1).",
        Repair.RESCALED,
    )

    KNOWN_LENGTH = Description(
        Severity.STATEMENT,
        "The lower bound needs an algorithm that is not told m",
        "The paper's algorithms are told the length of the stream. Alice does not know it, and it "
        "differs between H and H+, so her message can differ too.",
        "Keep Theorem 5.4 for algorithms that are told only bounds on n and m. For those that are "
        "told m exactly, padding the stream gives Ω(m/(√β·log m)) when 2β < √⌊m/(16 ln m)⌋. "
        "Whether the logarithm and the smaller range of β are needed is not known.",
    )
    ONE_PASS_ONLY = Description(
        Severity.STATEMENT,
        "The summaries of the lower bound leave out “one-pass”",
        "The abstract, the introduction and the end of section 5 claim linear space for any "
        "parameter-free multiplicative approximation. LogLogPass is one, and Theorem 4.9 gives it "
        "sublinear expected space. Theorem 5.4 itself says “one-pass”.",
        "Say “any one-pass algorithm that fails with probability at most 1/m⁴”. The space is that "
        "of its costliest order and coins.",
    )
    BETA_RANGE = Description(
        Severity.STATEMENT,
        "Theorem 5.4's range of β is too wide",
        "The proof takes τ_1 = 2β, which must be a whole number below √(m/2), and needs a whole "
        "τ_2 below m/4. For a tiny β the bound would exceed the size of the graph.",
        "Require 1 ≤ β < √(m/2)/2. Take τ_1 = ⌊2β⌋ and a whole τ_2 > ατ_1 + β.",
    )
    STATED_SPACE = Description(
        Severity.STATEMENT,
        "Theorem A.1 states another bound than it proves",
        "It has δ⁻² and T/τ. Its proof, and Theorem 3.1, have δ⁻¹ and T/√τ.",
        "State Õ(ε⁻²δ⁻¹(m + T)/√τ).",
    )
    CONDITIONAL_WORDING = Description(
        Severity.STATEMENT,
        "Joint probabilities are stated as conditional ones",
        "“If it outputs, then with probability 1 − δ” reads as a conditional probability. The "
        "proofs bound the chance of outputting and being wrong, which says nothing of a rare exit.",
        "Say: with probability 1 − δ − 1/poly(n), if it outputs then the output is right. "
        "In Claim 3.4's proof, let M be that event.",
    )
    HIDDEN_EPS = Description(
        Severity.STATEMENT,
        "Some Õ bounds hide a factor ε⁻²",
        "Elsewhere the paper shows every power of ε inside Õ.",
        "Write Õ(ε⁻²n) and Õ(ε⁻²n^(1/2^p)), as Theorem 4.8 does.",
    )
    HEAVY_ONLY_ERROR = Description(
        Severity.STATEMENT,
        "The heavy-only exit is within 2ε",
        "The error of T̂_H and the light triangles left out add up.",
        "State (1 − 2ε)T ≤ T̂_H ≤ (1 + ε)T, and rescale ε.",
    )
    WEAK_SUCCESS = Description(
        Severity.STATEMENT,
        "“Successful” allows a FAIL on a true guess",
        "By Remark 3.2 any FAIL is a success, and Lemma 4.3's event says nothing of the segments. "
        "Claim 3.3 and the corollaries need a true guess to be answered.",
        "Call a run successful if both cases of Theorem 3.1 hold. Let Lemma 4.3's event include "
        "the oracle's success and representative segments, as its proof does. In Claim 3.3, write "
        "“only if” and ≥.",
    )
    REPRESENTATIVE = Description(
        Severity.STATEMENT,
        "Section 3.3's “representative” is not what Lemma 4.1 gives",
        "For T < τ* it asks a segment for more triangles than its share.",
        "Define it by |T_j − T/t³| ≤ ε·max(T, τ*)/t³, as section 4.1.1 does.",
    )

    EXPECTED_SPACE = Description(
        Severity.PROOF,
        "The proofs of expected space leave out the runs that fail",
        "With probability up to δ a run goes past the guess that should have answered, and the "
        "proofs do not bound what it stores then. No input is known on which a stated bound fails.",
        "Read the bounds as E[space · 1(success)], which is what the proofs give. Over all runs "
        "they are neither proved nor refuted.",
    )
    ANY_T = Description(
        Severity.PROOF,
        "Theorem 5.4's proof does not reach every T below m/4",
        "Its costly input H+ has at least τ_2 triangles. The claim for every T is true, by a "
        "slightly different argument.",
        "Let Alice say so if her own edges hold a triangle. The costly share then has none, and a "
        "disjoint book of T triangles completes it.",
    )
    ODD_M = Description(
        Severity.PROOF,
        "Lemma 5.1's proof applies Theorem 5.3 at m/2",
        "That theorem takes a whole number of edges, and τ_1 < √⌊m/2⌋ fails when m = 2τ_1² + 1. "
        "The lemma is true in that case too.",
        "Apply Theorem 5.3 at ⌈m/2⌉ to G alone, and give Bob all of J+. For τ_2 ≥ 3, save an edge "
        "by replacing the two edges of J+'s last page with {u_1, u_2}.",
    )
    WARNKE_PREMISE = Description(
        Severity.PROOF,
        "Lemma 4.1's γ_i can be negative",
        "An edge with few triangles has t_i < c_i, and Warnke's inequality needs 0 < γ_i ≤ 1.",
        "Bound the worst case by d_i = max(t_i, 2c_i), and take γ_i = c_i/(d_i − c_i).",
    )
    SECOND_TERM = Description(
        Severity.PROOF,
        "Lemma 4.1's bound on its second term is not below n⁻⁶",
        "3T·m′ can be nearly n⁵/4.",
        "Bound it by n⁻⁵/4, which still gives n⁻⁴.",
    )
    SQUARE_OF_SUM = Description(
        Severity.PROOF,
        "Lemma 4.1 drops a factor 4",
        "2(2p²t_i)² is 8p⁴t_i², not 2p⁴t_i².",
        "Write 8, 64 and 192 for 2, 16 and 48.",
    )
    TWO_SIDED_CHERNOFF = Description(
        Severity.PROOF,
        "Lemma 4.2's last exponent is half as large",
        "Only t_e ≥ γ/2 is known, so ε²μ/3 is at least (25/3)·log n.",
        "Write 25/3 for 50/3. The bound n⁻⁷ still follows.",
    )
    CAPPED_ORACLE = Description(
        Severity.PROOF,
        "Lemma 4.2 overlooks that p is capped at 1",
        "Then pγ is less than 50ε⁻² log n.",
        "Treat p = 1 apart: the counts are exact.",
    )
    VERIFIED_ORACLE_RATE = Description(
        Severity.PROOF,
        "Lemma A.1's rate can be below Lemma 4.2's",
        "It has 10/δ where Lemma 4.2 has 50, so for a large δ that proof gives weaker bounds.",
        "Require δ ≤ 1/5 of the samples, and so δ ≤ 2/5 of the algorithm.",
    )
    PREFIX_PAIRS = Description(
        Severity.PROOF,
        "Two edges lie in a prefix with probability below q_i²",
        "A prefix is a sample without replacement.",
        "Use q_i²/2, which holds once q_i·m ≥ 7. A smaller power of n still suffices.",
    )
    EPS_RANGE = Description(
        Severity.PROOF,
        "Theorem 3.1's proof allows too large an ε",
        "It assumes ε ≤ 1/6. Its last inequality fails at 1/6, and Lemma A.2 needs ε < 1/16.",
        "Assume ε < 1/16 of the samples, which ε/3 meets.",
    )
    NO_TRIANGLES = Description(
        Severity.PROOF,
        "LogPass's proof needs T ≥ 1",
        "No guess is at most T = 0.",
        "Treat T = 0 apart: every pass says FAIL and the answer 0 is right. Read the space bounds "
        "with max(T, 1).",
    )
    ONE_SEGMENT = Description(
        Severity.PROOF,
        "The bound on OnePass's t needs t ≥ 2",
        "For t = 1, minimality compares with a threshold of 0.",
        "Treat t = 1 apart: it is O(log n).",
    )
    CLAIM_SAYS_LESS = Description(
        Severity.PROOF,
        "Claim 3.4 is cited for what it does not say",
        "It promises neither that OnePass answers nor a bound on its space.",
        "Argue from Lemma 4.1 and Theorem 3.1, as Corollaries 4.6 and 4.7 do for a round.",
    )
    FIRST_ROUND = Description(
        Severity.PROOF,
        "Lemma 4.8's proof needs a round before round 1",
        "It bounds T by Lemma 4.7 at round i − 1, and that lemma does not cover the first pass.",
        "For round 1, use the corrected Corollary 3.6, which gives T = Õ(ε⁻²n).",
    )
    BASE_OF_ROUNDS = Description(
        Severity.PROOF,
        "Theorem 4.9 does not give the base of its logarithms",
        "Its proof is right for base 2. After ⌈ln ln n⌉ rounds, n^(1/2^p) would still outgrow "
        "every power of log n.",
        "Write p = ⌈log₂ log₂ n⌉.",
    )
    REVERSED_GROWTH = Description(
        Severity.PROOF,
        "Lemma 4.9 compares the rounds' space",
        "The printed inequality is the reverse of what the next sentence says. Neither holds of "
        "the "
        "space itself, since m_L and T̂_H change between rounds.",
        "Bound each round by s(m, U_i/t³), which does grow with i.",
    )
    LAST_PASS_SPACE = Description(
        Severity.PROOF,
        "Theorem 4.9's last display divides where it should multiply",
        "m/√(ε⁻³) is smaller than m.",
        "Write m = Õ(ε^(−3/2)·m/√T).",
    )

    SWAPPED_OUTPUT = Description(
        Severity.MISPRINT,
        "Lemma 4.5 scales the wrong term",
        "It states t³T̂_H + T̂_L. Its title, its proof and Figure 3 have it right.",
        "Write t³T̂_L + T̂_H.",
    )
    TWO_INDEXINGS = Description(
        Severity.MISPRINT,
        "t_{e,i} has two indexings",
        "Figure 3 counts all of a triangle's heavy edges, and the only definition, in the "
        "appendix, counts the other two.",
        "Use one. A triangle with k heavy edges weighs 1/k on each.",
    )
    PRODUCT_AS_EQUALITY = Description(
        Severity.MISPRINT,
        "Remark 4.4 has = for ≤",
        "(1 + ε)(1 + 2ε) is 1 + 3ε + 2ε².",
        "Write ≤ 1 + 4ε.",
    )
    T_FOR_MAXIMUM = Description(
        Severity.MISPRINT,
        "Lemma 4.1's proof twice has T for max(T, τ)",
        "The deviation is εp³·max(T, τ) throughout.",
        "Write max(T, τ) in the denominator and in the last event.",
    )
    ROUNDED_LAST_GUESS = Description(
        Severity.MISPRINT,
        "LogPass's last guess is not 1",
        "Figure 1 rounds t up.",
        "Write 1/2 < τ_t ≤ 1.",
    )
    COLOURS_BELOW_ROOT = Description(
        Severity.MISPRINT,
        "Lemma A.3 has C ≤ τ for C ≤ √τ",
        "The variance bound needs the second, which the definition of C gives.",
        "Write “since C ≤ √τ”.",
    )
    ORACLE_SIZE = Description(
        Severity.MISPRINT,
        "Lemma 4.8 has = for ≤ in E|O|",
        "The sum counts twice an edge with both ends sampled.",
        "Write ≤.",
    )

    @property
    def id(self) -> str:
        return self.name.lower().replace("_", "-")


# Former errata, which on a fair reading make no step false. Each id now names its step.
WITHDRAWN = {
    "round-threshold": "round-success/lemma-4-1-applies",
    "exponent-sign": "round-space/bound-on-root-t",
}

# Slips that make no step false, by their place in the paper's source.
SLIPS = {
    "logn_pass_algorithm.tex:101": "t^{-3} has its brace misplaced.",
    "mixed-bound-formulation.tex:6": "The stream must be in random order, as in Theorem 1.1.",
    "mixed-bound-formulation.tex:17": "A light edge has at most 2γ_1 triangles.",
    "mixed-bound-formulation.tex:39": "The endpoints are those of e_i, and x′ is x̃.",
    "mixed-bound-formulation.tex:83": "τ* is τ.",
    "mixed-bound-formulation.tex:121": "Figure 3's c must be at least twice Lemma 4.1's.",
    "mixed-bound-formulation.tex:134": "The intersection is over j.",
    "mixed-bound-formulation.tex:136": "An = is missing between the two probabilities.",
    "mixed-bound-formulation.tex:179": "t^{-3} has its brace misplaced.",
    "mixed-bound-formulation.tex:274": "The second ε⁻² is ε², which the next line uses.",
    "algorithms/loglogpass_mixed.tex:30": "U_t is called U_i everywhere else.",
    "lower-bound.tex:117": "T_1 and T_2 are T.",
    "verified-algorithm-proof.tex:10": "E_√τ is E_(log √τ).",
    "verified-algorithm-proof.tex:54": "The sum over e is missing.",
    "verified-algorithm-proof.tex:68": "t_E^O is t_e^O.",
}
