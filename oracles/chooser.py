"""What tosses a subject's coins while its exact law is worked out."""

from bisect import bisect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

# No law with a path this long could be finished, and a rejection loop has paths of any length.
_MOST_CHOICES = 64
# Nor could one with a choice this wide.
MOST_OUTCOMES = 64


@dataclass(eq=False, slots=True)
class Chooser:
    """It serves one call, and never stops it: a subject might catch the exception, or be left
    half way through a change to what it keeps. Once in doubt, it chooses at random.
    """

    turn: Callable[[Sequence[float]], int]
    spare: np.random.Generator
    # Whether to make the slower checks for coins that go round it.
    is_wary: bool = False
    # Why the path may not have decided the answer.
    doubt: str = ""
    # Set by a subject that sends its coins here.
    is_heeded: bool = False
    choices: int = 0
    # In calls of a function. A subject adds to it what else takes about as long.
    work: int = 1

    def give_up(self, reason: str) -> None:
        self.doubt = self.doubt or reason

    def choose(self, chances: Sequence[float]) -> int:
        """The index of an outcome. The chances are above 0, and sum to 1."""
        if len(chances) == 1:
            return 0
        self.choices += 1
        if self.choices > _MOST_CHOICES:
            self.give_up(f"one call tossed over {_MOST_CHOICES} coins, as a rejection loop may")
        if self.doubt:
            return bisect(list(accumulate(chances[:-1])), self.spare.random())
        return self.turn(chances)

    def below(self, count: int) -> int:
        """One of 0, …, count − 1, all equally likely."""
        if count <= MOST_OUTCOMES:
            return self.choose((1 / count,) * count)
        self.give_up(f"it draws one of over {MOST_OUTCOMES} values, as a priority or a hash does")
        return int.from_bytes(self.spare.bytes(8 + count.bit_length() // 8)) % count

    def among(self, chances: Sequence[float]) -> int:
        """As `choose`, where some chances may be 0."""
        possible = [index for index, chance in enumerate(chances) if chance > 0]
        return possible[self.choose([chances[index] for index in possible])]
