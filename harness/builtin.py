"""The built-in algorithms, handed to the oracles as any other implementation would be."""

from trispec import impl
from trispec.impl.coins import HashCoins
from trispec.impl.colourful import sample_colourfully
from trispec.impl.oracle import build_oracle
from trispec.impl.segmenter import segments
from trispec.impl.two_players import alice, bob, deal, with_gadget
from trispec.oracles.implementation import Implementation, TwoPlayers

BUILT_IN = Implementation(
    impl.run,
    HashCoins,
    segments,
    build_oracle,
    sample_colourfully,
    TwoPlayers(with_gadget, deal, alice, bob),
)
