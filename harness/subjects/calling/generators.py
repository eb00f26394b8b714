"""The global generators of `random` and numpy, from which a subject with no seed may draw."""

from __future__ import annotations

import random
from importlib import import_module
from importlib.util import find_spec

# Loaded now, since one that a call imported would be unseeded in that call.
_NUMPY = import_module("numpy.random") if find_spec("numpy") else None
# Above every seed that a subject is given, so a generator of its own never repeats these coins.
_OFFSET = 1 << 31


def seed_global_generators(seed: int) -> None:
    own = seed % _OFFSET + _OFFSET
    random.seed(own)
    if _NUMPY:
        _NUMPY.seed(own)
