"""Lemma A.3."""

from fractions import Fraction as Q

from trispec.proofs.cited import Cited
from trispec.proofs.engine.terms import between, floor, larger, named
from trispec.proofs.proof import APPENDIX, Proof
from trispec.proofs.symbols import T, any_delta, delta, eps, failure, real, root, small_eps, whole
from trispec.spec.errata import Erratum
from trispec.spec.statements import statement_with_id

LEMMA = Proof(statement_with_id("light-triangles"), APPENDIX)

C, T_0, eta, pairs = real("C", 2), whole("T_0", 100), whole("eta_L", 2), whole("pairs", 0)
known = [*small_eps, *any_delta, root >= 1]
printed_colours = named("C", delta * eps**2 * root / 7)
whole_colours = larger(1, floor(printed_colours))
LEMMA.printed(
    "colours-can-be-counted",
    18,
    known,
    (printed_colours >= 1) & (printed_colours == floor(printed_colours)),
    Erratum.FRACTIONAL_COLOURS,
    repair=(whole_colours >= 1) & ((whole_colours == 1) | (whole_colours <= printed_colours)),
)

# The exact variance, which an enumeration checks. `pairs` counts ordered pairs that share an edge.
variance = named("Var", T_0 * (C**2 - 1) + pairs * (C - 1))
light_graph = [C >= 1, T_0 >= 0, root >= 1, between(0, pairs, 3 * T_0 * (eta - 1))]
is_light = eta <= 2 * root
in_eta, in_tau, collected = (
    T_0 * C**2 + 3 * T_0 * C * (eta - 1),
    T_0 * C**2 + 6 * T_0 * root * C,
    7 * C * T_0 * root,
)
[
    LEMMA.printed("variance-in-eta", 133, light_graph, variance <= in_eta),
    LEMMA.printed("variance-in-tau", 134, [*light_graph, is_light], in_eta <= in_tau),
    LEMMA.printed(
        "variance-collects",
        134,
        [C >= 1, T_0 >= 0, root >= 1, C <= root**2],
        in_tau <= collected,
        Erratum.COLOURS_BELOW_ROOT,
        assuming=[C <= root],
        example={"sqrt(tau)": 10, "C": 100},
    ),
]
LEMMA.cites(136, Cited.CHEBYSHEV)
counts = [eps > 0, eps < Q(1, 10), root >= 1, C >= 1, between(0, T_0, T)]
band = eps * larger(T, root**2 / 2)
tail = collected / (eps**2 * larger(T, root**2 / 2) ** 2)
spread = real("Var", 0)
chebyshev = failure <= spread / band**2
LEMMA.printed("chebyshev-applies", 138, [*counts, spread <= collected, chebyshev], failure <= tail)
many, few = [*counts, T >= root**2 / 2], [*counts, T <= root**2 / 2]
at_t, at_half_tau = (
    7 * C * root / (eps**2 * T),
    7 * C * root * (root**2 / 2) / (eps**2 * (root**2 / 2) ** 2),
)
at_most = 14 * C / (eps**2 * root)
LEMMA.printed("many-triangles", 139, many, tail <= at_t)
LEMMA.printed("many-triangles-in-tau", 139, many, at_t <= at_most)
LEMMA.printed("few-triangles", 139, few, tail <= at_half_tau)
LEMMA.printed("few-triangles-in-tau", 139, few, at_half_tau <= at_most)
LEMMA.printed("fourteen-suffices", 140, [*known, C == delta * eps**2 * root / 14], at_most <= delta)
LEMMA.printed(
    "algorithm-has-that-many-colours",
    140,
    known,
    14 * printed_colours / (eps**2 * root) <= delta,
    Erratum.TOO_MANY_COLOURS,
    repair=14 * (printed_colours / 2) / (eps**2 * root) <= delta,
    note="The algorithm's C is on line 18.",
    example={"sqrt(tau)": 56_000},
)
