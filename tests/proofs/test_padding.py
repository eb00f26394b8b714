"""What the padding argument for Theorem 5.4 takes from counting, on cases small enough to list."""

from collections import Counter
from fractions import Fraction as Q
from itertools import combinations, permutations, product
from math import comb, factorial

import pytest

P = Q(1, 3)


def binomial(trials, successes):
    return comb(trials, successes) * P**successes * (1 - P) ** (trials - successes)


def protocol_orders(real, padding, k):
    """The law of the order that the algorithm sees. Alice gives up if she has over k edges."""
    law = Counter()
    shares = (share for a in range(k + 1) for share in combinations(real, a))
    for share, pool in product(shares, permutations(padding)):
        alices = {*share, *pool[: k - len(share)]}
        bobs = {*real, *padding} - alices
        chance = binomial(len(real), len(share)) / comb(len(real), len(share))
        chance /= factorial(len(padding)) * factorial(len(alices)) * factorial(len(bobs))
        for first, second in product(permutations(alices), permutations(bobs)):
            law[first + second] += chance
    return law


@pytest.mark.parametrize(("real", "padding", "k"), [("ab", "wxyz", 2), ("abc", "xyz", 2)])
def test_the_padded_order_is_uniform_but_for_a_ratio_of_binomials(real, padding, k):
    m = len(real + padding)
    law = protocol_orders(real, padding, k)
    assert len(law) == factorial(m)
    assert len(set(law.values())) > 1
    for order, chance in law.items():
        a = sum(edge in real for edge in order[:k])
        assert chance * factorial(m) == binomial(m, k) / binomial(len(padding), k - a)


def test_stirlings_constant_is_between_6_and_9():
    # Pr[Bin(N, p) = j]·exp(N·D) does not depend on p, and is the chance at p = j/N.
    constants = [
        1 / ((comb(n, j) * Q(j, n) ** j * Q(n - j, n) ** (n - j)) ** 2 * j * Q(n - j, n))
        for n in range(2, 60)
        for j in range(1, n)
    ]
    assert 6 <= min(constants) < 7 < max(constants) <= 9
