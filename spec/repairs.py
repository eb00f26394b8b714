"""Where the repaired algorithms depart from the printed ones."""

from enum import StrEnum


class Repair(StrEnum):
    # errata.py explains each of these.
    THIRD_VERTEX = "third-vertex"
    EXACT_WHEN_WHOLE = "exact-when-whole"
    KEEP_EARLY_EDGES = "keep-early-edges"
    ONE_SIDED = "one-sided"
    RESCALED = "rescaled"
    SECOND_SAMPLE = "second-sample"
    FLOORED_GUESSES = "floored-guesses"
    HALF_THE_COLOURS = "half-the-colours"
    # A run that holds every edge counts them, and stops.
    STOP_WHEN_WHOLE = "stop-when-whole"
    # A search reports a fresh estimate, and not the one that made it stop. See Constants.confirms.
    CONFIRMED = "confirmed"


# These mend no error in the paper.
IMPROVEMENTS = frozenset({Repair.STOP_WHEN_WHOLE, Repair.CONFIRMED})
REPAIRED = frozenset(Repair)
AS_PRINTED: frozenset[Repair] = frozenset()
