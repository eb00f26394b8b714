"""Where the repaired algorithms depart from the printed ones. errata.py explains each."""

from enum import StrEnum


class Repair(StrEnum):
    THIRD_VERTEX = "third-vertex"
    EXACT_WHEN_WHOLE = "exact-when-whole"
    KEEP_EARLY_EDGES = "keep-early-edges"
    ONE_SIDED = "one-sided"
    RESCALED = "rescaled"
    SECOND_SAMPLE = "second-sample"
    FLOORED_GUESSES = "floored-guesses"
    HALF_THE_COLOURS = "half-the-colours"


REPAIRED = frozenset(Repair)
AS_PRINTED: frozenset[Repair] = frozenset()
