"""Each fit turns red on a sampler with the fault that it is there to catch."""

from dataclasses import replace

import numpy as np
import pytest

from support import results_of
from trispec.commands.checks.builtin import BUILT_IN
from trispec.impl.coins import HashCoins
from trispec.oracles.claims.paper.samplers import sampler_fits
from trispec.spec.repairs import AS_PRINTED, REPAIRED


class FixedLengths(HashCoins):
    def segment_lengths(self, m, t):
        return [len(range(i, m, t)) for i in range(t)]


class LinearHash(HashCoins):
    """Multiply-add: any two vertices are independent, and no four are."""

    def uniforms(self, vertices, key):
        return (vertices.astype(np.uint64) * key[0] + key[1]) / 2.0**64

    def depths(self, vertices, rates):
        return sum(
            (self.uniforms(vertices, self._depth_key) < float(rate)).astype(np.int64)
            for rate in rates
        )

    def colours(self, vertices, count):
        return (self.uniforms(vertices, self._colour_key) * count).astype(np.int64)


class Low32Bits(HashCoins):
    def depths(self, vertices, rates):
        return super().depths(vertices & 0xFFFFFFFF, rates)


class NoForks(HashCoins):
    def fork(self, label):
        return self


class NotNested(HashCoins):
    def depths(self, vertices, rates):
        return sum(HashCoins.depths(self.fork(str(rate)), vertices, [rate]) for rate in rates)


class LowRate(HashCoins):
    def depths(self, vertices, rates):
        return super().depths(vertices, [rate * 0.9 for rate in rates])


def always(repairs):
    return replace(
        BUILT_IN,
        oracle=lambda chunks, p, gamma, _, coins: BUILT_IN.oracle(chunks, p, gamma, repairs, coins),
    )


@pytest.mark.parametrize(
    ("fit", "mutant"),
    [
        ("segmenter", replace(BUILT_IN, coins=FixedLengths)),
        (
            "colourful",
            replace(BUILT_IN, colourful_estimate=lambda *a: BUILT_IN.colourful_estimate(*a) / 2),
        ),
        ("oracle", always(AS_PRINTED)),
        ("oracle", replace(BUILT_IN, coins=LowRate)),
        ("oracle-as-printed", always(REPAIRED)),
        ("hash/samples/0..3", replace(BUILT_IN, coins=LinearHash)),
        ("hash/colours/0..3", replace(BUILT_IN, coins=LinearHash)),
        ("hash/colours/2^32*(0..3)", replace(BUILT_IN, coins=LinearHash)),
        ("hash/samples/2^32*(0..3)", replace(BUILT_IN, coins=Low32Bits)),
        ("hash/forks", replace(BUILT_IN, coins=NoForks)),
        ("hash/levels", replace(BUILT_IN, coins=NotNested)),
    ],
)
def test_a_faulty_sampler_does_not_fit(fit, mutant):
    [check] = [check for check in sampler_fits() if check.id == f"fit/{fit}"]
    [result] = results_of(check, mutant)
    assert result.verdict == "fail"
    assert result.detail.startswith("Expected: ")


@pytest.mark.parametrize("check", sampler_fits(), ids=lambda check: check.id)
def test_the_real_samplers_fit(check):
    assert [result.verdict for result in results_of(check)] == ["pass"]
