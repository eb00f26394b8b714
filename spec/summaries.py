"""What each statement says as printed, in plain words."""

from trispec.spec.statements import Statement

_LIKELY = "With probability 1 − δ − 1/poly(n)"
_SPACE = "Õ((m + T)/(δε^3.5·√T)) expected space"

SUMMARIES = {
    Statement.MAIN_RESULT: "Theorem 4.1, stated informally for a stream in random order.",
    Statement.MIXED_APPROXIMATION: "X is an (α, β) approximation of T if T ≤ X ≤ αT + β.",
    Statement.VERIFIED_ALGORITHM: "One pass with a guess τ gives T within 1 ± ε, or says FAIL, "
    "which it may do only if T < τ. It errs with probability δ + 1/poly(n), in "
    "Õ((m + T)/(δε²√τ)) expected space.",
    Statement.SUCCESSFUL_EXECUTION: "A run is called successful if it answers well or says FAIL.",
    Statement.LOG_PASS: f"{_LIKELY}, halving the guess in each pass gives T within 1 ± ε, in the "
    "space that the guess τ = T needs.",
    Statement.SEGMENTATION: "Cut a random-order stream at multinomial lengths, and each segment "
    "holds every edge independently with probability p.",
    Statement.INFORMAL_CONCENTRATION: "Lemma 4.1, with its logarithms left out.",
    Statement.ONE_PASS: "If trying one guess on each segment gives an answer, it is likely to be "
    "within (1 ± ε)² of T.",
    Statement.SQUARED_ERROR: "(1 ± ε)² is about 1 ± 2ε.",
    Statement.ONE_PASS_FAILURE: "If OnePass says FAIL, T is likely to be Õ(n).",
    Statement.P_PASS: f"{_LIKELY}, O(p) passes give a (1 + ε, Õ(n^(1/2^p))) approximation with no "
    f"knowledge of T, in {_SPACE}.",
    Statement.SPACE_WITH_FEW_TRIANGLES: "For T < m, the space bound has m in place of m + T.",
    Statement.EARLY_TERMINATION: "An answer given before the last pass has no additive error.",
    Statement.ONE_SIDED_SCALING: "Dividing an estimate within 1 ± ε by 1 − ε puts it between T and "
    "(1 + 4ε)T.",
    Statement.CONCENTRATION: "Keep each edge with probability p. Except with probability n⁻⁴, the "
    "triangles left are within εp³·max(τ, T) of p³T, where τ grows with the most triangles on an "
    "edge.",
    Statement.RELATIVE_CONCENTRATION: "For T ≥ τ, that is a relative error of ε.",
    Statement.ORACLE_GUARANTEES: "Keep the edges at a sample of the vertices. Except with "
    "probability n⁻³, each edge that looks heavy has its triangles estimated within 1 ± ε, and "
    "each "
    "that looks light has at most 2γ.",
    Statement.ROUND_SUCCESS: f"{_LIKELY}, the verified algorithm succeeds on every segment of a "
    "round.",
    Statement.HEAVY_ESTIMATE: "Except with probability n⁻³, a round estimates the triangles that "
    "have a heavy edge within 1 ± ε.",
    Statement.HEAVY_AND_LIGHT_EXIT: "If a round outputs its heavy and light estimates together, "
    "their sum is likely to be within 1 ± ε of T.",
    Statement.GUESS_MATCHES_LIGHT: "The guess that is answered is within a factor 2 of the number "
    "of light triangles.",
    Statement.FEW_LIGHT_TRIANGLES: "If no segment answers, the light triangles are likely to be "
    "fewer than the lowest guess.",
    Statement.HEAVY_ONLY_EXIT: "If a round outputs its heavy estimate alone, that is likely to be "
    "within 1 ± ε of T.",
    Statement.P_PASS_CORRECTNESS: f"{_LIKELY}, p-Pass gives a (1 + 4ε, Õ(n^(1/2^p)/ε²)) "
    "approximation.",
    Statement.NON_TERMINATION: "If round i gives no answer, T is likely to be Õ(n^(1/2^i)/ε³).",
    Statement.ROUND_SPACE: f"A round that answers uses {_SPACE}.",
    Statement.P_PASS_SPACE: f"p-Pass uses {_SPACE}.",
    Statement.LOGLOG_PASS: f"{_LIKELY}, ⌈log log n⌉ rounds and an exact last pass give a (1 + ε, "
    "0) "
    f"approximation, in {_SPACE}.",
    Statement.RANDOM_PARTITION_MODEL: "Each edge goes to Alice with probability p, or else to Bob. "
    "She sends one message and he answers. The cost is the longest message.",
    Statement.TRIANGLE_TESTING: "TriTest tells no triangles from exactly τ. TolTriTest tells none "
    "from exactly τ_1 and from at least τ_2.",
    Statement.TESTING_LOWER_BOUND: "TriTest needs a message of Ω(m/√τ) bits.",
    Statement.TOLERANT_TESTING: "TolTriTest needs Ω(m/√τ_1) bits, even on graphs with at least τ_2 "
    "triangles.",
    Statement.STREAM_LOWER_BOUND: "A one-pass (α, β) approximation with no knowledge of T may need "
    "Ω(m/√β) space, even where T is large.",
    Statement.VERIFIED_SPACE: "The verified algorithm uses Õ((m/√τ + T/τ)/(δ²ε²)) expected space.",
    Statement.VERIFIED_ORACLE: "Lemma 4.2 holds of the verified algorithm's oracle, with γ = √τ.",
    Statement.MISSING_HEAVY_EDGES: "With probability 1 − δ, the heavy edges that were not kept "
    "have "
    "at most εT triangles in all.",
    Statement.LIGHT_TRIANGLES: "With probability 1 − δ, colourful sampling estimates the triangles "
    "with no heavy edge to within ε·max(T, τ/2).",
    Statement.HEAVY_TRIANGLES: "The weighted count over all heavy edges is likely to be within "
    "1 ± ε of the triangles that have one.",
}

# Why a statement has neither a step nor a check of its own.
NO_EVIDENCE = {
    Statement.MIXED_APPROXIMATION: "it is a definition. Every check of p-Pass and LogLogPass "
    "applies it.",
}
