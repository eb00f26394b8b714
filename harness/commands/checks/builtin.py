"""The built-in algorithms, handed to the oracles as any other implementation would be."""

from collections.abc import Callable
from importlib import import_module
from types import ModuleType

from trispec.oracles.trials.implementation import Implementation, TwoPlayers


def implementation_in(module: Callable[[str], ModuleType]) -> Implementation:
    """`module` finds each by name, in the package or in a mutant's copy of it."""
    players = module("trispec.impl.two_players")
    return Implementation(
        module("trispec.impl").run,
        module("trispec.impl.coins").HashCoins,
        module("trispec.impl.segmenter").segments,
        module("trispec.impl.oracle").build_oracle,
        module("trispec.impl.colourful").sample_colourfully,
        TwoPlayers(players.with_gadget, players.deal, players.alice, players.bob),
    )


BUILT_IN = implementation_in(import_module)
