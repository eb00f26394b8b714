"""Theorem 5.4 for an algorithm that is told m. docs/explanation/lower-bound.md has the proof.

A TriTest instance with l ≤ m/(16 ln m) edges is padded to m edges. Alice feeds the algorithm her a
real edges, and enough padding to make k = ⌊pm⌋. That order is uniform but for the law of a, which
is binomial where it should be hypergeometric. These steps bound the ratio of the two laws.
"""

from fractions import Fraction as Q

from trispec.proofs.cited import chernoff_both_sides, chernoff_far_above
from trispec.proofs.engine.facts import below_tangent, exp_of_ln, increasing, log_of_power
from trispec.proofs.engine.terms import (
    all_of,
    between,
    exp,
    floor,
    ln,
    named,
    soft_o,
    sqrt,
)
from trispec.proofs.proof import Proof
from trispec.proofs.symbols import T, m, real, whole

_LINE = 115
_p, _tau = real("p", Q(1, 10)), whole("tau_1", 2)
_edges, _alices = whole("l", 100), whole("a", 10)
_k = named("k", floor(_p * m))
_room = named("m'", m / (16 * ln(m)))
# How far a may stray from its mean. Its square is 3pm/4.
_stray = real("d", 3000)
_large = {"m": 120_000_000}
_setting = [
    m >= 10**8,
    _p > 0,
    _p <= Q(1, 10),
    _p * m >= 192 * ln(m) ** 2,
    between(0, _edges, _room),
    _stray > 0,
    _stray**2 == 3 * _p * m / 4,
]
_is_typical = [_alices >= 0, between(-_stray, _alices - _p * _edges, _stray)]
_ln_m_is_large = increasing(ln, 10**8, m)


def _the_stream_can_be_built(proof: Proof) -> None:
    root = real("m^(1/4)", 100)
    proof.mended(
        "padded-prefix-is-long",
        _LINE,
        [root >= 100, _tau >= 1, _tau < root**2, _p == 1 / (10 * sqrt(_tau))],
        (_p <= Q(1, 10)) & (_p * root**4 >= 192 * ln(root**4) ** 2),
        using=[log_of_power(ln, root, 4), below_tangent(ln, root, 100)],
        example={"tau_1": 1},
    )
    proof.mended(
        "padding-suffices",
        _LINE,
        [*_setting, *_is_typical],
        all_of([_alices < _k, _k < m - _edges, m - _edges >= Q(9, 10) * m]),
        using=[_ln_m_is_large],
        example=_large,
    )
    proof.mended(
        "padded-prefix-extends-to-any-t",
        _LINE,
        [m >= 10**8, between(0, _p, Q(1, 10)), T < m / 4],
        _k + 2 * T + 1 <= m,
    )


def _alice_seldom_strays(proof: Proof) -> None:
    mean, most = real("p*l", 10), real("p*m'", 12)
    proof.mended(
        "stray-is-below-the-largest-mean",
        _LINE,
        _setting,
        (_stray <= _p * _room) & (_stray**2 == 12 * (_p * _room) * ln(m)),
        using=[_ln_m_is_large],
        example=_large,
    )
    given = [m >= 2, mean > 0, mean <= most, _stray > 0, _stray**2 >= 12 * most * ln(m)]
    tail, share = real("Pr[|a - p*l| > d]", 0), _stray / mean
    near = tail <= chernoff_both_sides(mean, share)
    far = tail <= chernoff_far_above(mean, share)
    for name, case, example in (
        ("alice-seldom-strays", [_stray <= mean, near], {"p*l": 12}),
        ("alice-seldom-strays-from-a-small-mean", [mean < _stray, _stray <= most, far], {}),
    ):
        proof.mended(
            name,
            _LINE,
            [*given, *case],
            tail <= 2 / m**4,
            using=[exp_of_ln(-4, m)],
            example={"m": 2, "d": 12, **example},
        )


def _the_laws_are_close(proof: Proof) -> None:
    """Bin(l, p) over Hyp(m, l, k) at a is Pr[Bin(m, p) = k] over Pr[Bin(m − l, p) = k − a]."""
    q = real("q", Q(1, 2))
    u, v = real("q/p"), real("(1 - q)/(1 - p)")
    rates = [_p > 0, _p < 1, q > 0, q < 1]
    shrink, grow = _p / q, (1 - _p) / (1 - q)
    proof.mended(
        "divergence-is-not-negative",
        _LINE,
        rates,
        -(q * ln(shrink) + (1 - q) * ln(grow)) >= 0,
        using=[below_tangent(ln, shrink, 1), below_tangent(ln, grow, 1)],
    )
    tangents = q * (u - 1) + (1 - q) * (v - 1)
    proof.mended(
        "divergence-is-below-its-tangents",
        _LINE,
        [q > 0, q < 1, u > 0, v > 0],
        q * ln(u) + (1 - q) * ln(v) <= tangents,
        using=[below_tangent(ln, u, 1), below_tangent(ln, v, 1)],
    )
    proof.mended(
        "tangents-are-chi-squared",
        _LINE,
        [*rates, u * _p == q, v * (1 - _p) == 1 - q],
        tangents * (_p * (1 - _p)) == (q - _p) ** 2,
    )
    padding = m - _edges
    proof.mended(
        "padding-is-near-its-mean",
        _LINE,
        _is_typical,
        between(-(1 + _stray), _k - _alices - _p * padding, 1 + _stray),
    )
    proof.mended(
        "padding-exponent-is-at-most-one",
        _LINE,
        _setting,
        (1 + _stray) ** 2 <= Q(9, 10) * m * _p * Q(9, 10),
        using=[_ln_m_is_large],
        example=_large,
    )
    k = whole("k", 100)
    of_all, of_padding = real("Pr[Bin(m, p) = k]", Q(1, 40)), real("Pr[Bin(m - l, p) = k - a]")
    proof.mended(
        "laws-differ-by-a-constant",
        _LINE,
        [
            k >= 1,
            of_padding >= 0,
            # k(1 − k/m) is at least 9k/10, and the padding's like term is at most k.
            of_all**2 <= 1 / (6 * (Q(9, 10) * k)),
            of_padding**2 >= exp(-2) / (9 * k),
        ],
        of_all <= 4 * of_padding,
    )


def _the_protocol_is_costly(proof: Proof) -> None:
    uniform, strays, error = real("Pr[A errs]", 0), real("Pr[|a - p*l| > d]", 0), real("error", 0)
    proof.mended(
        "padded-error-is-small-enough",
        _LINE,
        [m >= 10**8, uniform <= 1 / m**4, strays <= 2 / m**4, error <= strays + 4 * uniform],
        error <= 1 / _room**4,
        using=[_ln_m_is_large],
        example=_large,
    )
    space, beta = real("space"), real("beta")
    proof.mended(
        "padded-space-is-the-cost",
        _LINE,
        [
            soft_o(_tau, 2 * beta),
            ~soft_o(m, 1),
            soft_o(_tau, sqrt(m)),
            soft_o(_room / sqrt(_tau), space + ln(m)),
        ],
        soft_o(m / (sqrt(beta) * ln(m)), space),
    )


def add_padding_steps(proof: Proof) -> None:
    _the_stream_can_be_built(proof)
    _alice_seldom_strays(proof)
    _the_laws_are_close(proof)
    _the_protocol_is_costly(proof)
