"""Coins from a seeded hash, so that no table grows with n."""

from collections.abc import Sequence
from fractions import Fraction
from hashlib import blake2b

import numpy as np

from trispec.impl import kernels
from trispec.spec.stream import Integers


class HashCoins:
    def __init__(self, seed: int | bytes):
        material = seed if isinstance(seed, bytes) else str(seed).encode()
        self._secret = blake2b(material, digest_size=48).digest()
        keys = np.frombuffer(self._secret, dtype="<u8").astype(np.uint64).reshape(3, 2)
        self._depth_key, self._colour_key, self._length_key = keys

    def fork(self, label: str) -> "HashCoins":
        return HashCoins(self._secret + label.encode())

    def depths(self, vertices: Integers, rates: Sequence[Fraction]) -> Integers:
        uniforms = kernels.hashed_uniforms(vertices.ravel(), self._depth_key)
        depths: Integers = kernels.rates_above(uniforms, np.array(rates, dtype=np.float64))
        return depths.reshape(vertices.shape)

    def colours(self, vertices: Integers, count: int) -> Integers:
        uniforms = kernels.hashed_uniforms(vertices.ravel(), self._colour_key)
        colours: Integers = (uniforms * count).astype(np.int64)
        return colours.reshape(vertices.shape)

    def segment_lengths(self, m: int, t: int) -> list[int]:
        lengths = np.random.default_rng(self._length_key).multinomial(m, [1 / t] * t)
        return [int(length) for length in lengths]
