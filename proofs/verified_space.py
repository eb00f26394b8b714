"""Theorem A.1."""

from trispec.proofs.engine.terms import between, ln, named, smaller, soft_o, sqrt
from trispec.proofs.proof import APPENDIX, Proof
from trispec.proofs.symbols import (
    T,
    any_delta,
    delta,
    eps,
    m,
    n,
    real,
    root,
    sizes,
    small_eps,
    some_n,
    t_e,
    tau,
    verified_space,
)
from trispec.spec.errata import Erratum
from trispec.spec.statements import statement_with_id

THEOREM = Proof(statement_with_id("verified-space"), APPENDIX)

size = real("2^i", 1)
per_level = ln(n) / (delta * eps**2)
p_i, q_i = named("p_i", smaller(1, 10 * per_level / size)), named("q_i", size / root)
level = [*small_eps, *any_delta, some_n, between(1, size, root)]
orders = [*sizes, soft_o(1, tau)]

THEOREM.printed(
    "one-level",
    49,
    level,
    2 * p_i * q_i <= 20 * q_i * per_level / size,
    note="The printed O(1) is 20.",
)
in_levels = m * ln(tau) * per_level / sqrt(tau)
THEOREM.printed("levels-sum", 49, orders, soft_o(in_levels, m / (delta * eps**2 * sqrt(tau))))
THEOREM.printed(
    "candidates-at-one-level",
    55,
    [*level, t_e >= 0],
    t_e * p_i * q_i**2 <= 10 * per_level * t_e * size**2 / root**2 * (1 / size),
    note="For one edge e. The display leaves the sum over e unwritten.",
)
THEOREM.printed(
    "powers-cancel", 57, level, t_e * size**2 / root**2 * (1 / size) == t_e * size / root**2
)
THEOREM.printed(
    "candidates-sum",
    58,
    [root >= 1, T >= 0],
    3 * T * (2 * root - 1) / root**2 <= 6 * T / root,
    note="The t_e sum to 3T, and the 2^i to 2*sqrt(tau) - 1.",
)
in_colours = m / named("C", delta * eps**2 * sqrt(tau) / 7)
THEOREM.printed(
    "monochrome-edges", 60, orders, soft_o(in_colours, m / (eps**2 * delta * sqrt(tau)))
)
total = named("space", in_levels + per_level * T / sqrt(tau) + in_colours)
THEOREM.printed(
    "statement-is-what-is-proved",
    46,
    orders,
    soft_o(total, (m / sqrt(tau) + T / tau) / (eps**2 * delta**2)),
    Erratum.STATED_SPACE,
    repair=soft_o(total, verified_space(m, T, tau)),
    example={"eps": 0, "delta": 0, "m": 2, "T": 3, "tau": 2},
)
