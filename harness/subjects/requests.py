"""What a line-protocol program may ask for in one call: its coins, and its edges a few at a time.

ask coin P [COUNT]    a line with 1, with probability P, or else with 0
ask pick K [COUNT]    a line with one of 0, …, K − 1
ask edges [COUNT]     a line for each of the next edges, but none past the end of a pass
ask uniforms NAME     for a port: one line with each vertex and its coin in that table
ask lengths NAME M T  for a port: one line with the lengths of T segments of M edges
"""

from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import chain
from random import Random

from trispec.oracles.calls import Input, SubjectError
from trispec.subjects.ports import coins_of

QUESTIONS = ("coin", "pick", "edges", "uniforms", "lengths")
_MOST_AT_ONCE = 10**7
_FORMS = (
    "ask coin P [COUNT], ask pick K [COUNT], ask edges [COUNT], ask uniforms NAME or "
    "ask lengths NAME M T"
)
# A question and its reply take about as long as this many calls of a function.
_WORK_OF_A_REPLY = 2


class Requests:
    def __init__(self, given: Input, text_of_a_pass: Callable[[], str]):
        self._given, self._text_of_a_pass = given, text_of_a_pass
        self.passes = 0
        self._place = given.m  # of the next edge
        self._count_work()  # of "run" and "answer"

    def _count_work(self) -> None:
        if self._given.chooser:
            self._given.chooser.work += _WORK_OF_A_REPLY

    @cached_property
    def _rng(self) -> Random:
        """Unlike any generator that the program makes from the same seed."""
        return Random(f"coins {self._given.seed}")

    @cached_property
    def _lines(self) -> list[str]:
        return self._text_of_a_pass().splitlines(keepends=True)

    def whole_pass(self) -> str:
        self._count_work()
        self.passes, self._place = self.passes + 1, self._given.m
        return self._text_of_a_pass()

    def _edges(self, count: int) -> str:
        if self._place == self._given.m and count:
            self.passes, self._place = self.passes + 1, 0
        start, self._place = self._place, min(self._given.m, self._place + count)
        return "".join(self._lines[start : self._place])

    def _coins(self, p: float, count: int) -> list[int]:
        if chooser := self._given.chooser:
            chooser.is_heeded = True
            return [chooser.among((1 - p, p)) for _ in range(count)]
        draw = self._rng.random
        return [int(draw() < p) for _ in range(count)]

    def _picks(self, k: int, count: int) -> list[int]:
        if chooser := self._given.chooser:
            chooser.is_heeded = True
        draw = chooser.below if chooser else self._rng.randrange
        return [draw(k) for _ in range(count)]

    def reply_to(self, words: list[str]) -> str:
        """The words after "ask"."""
        self._count_work()
        try:
            match words:
                case ["edges", *rest]:
                    return self._edges(_count(rest))
                case ["uniforms", name]:
                    return _line(chain(*coins_of(self._given).uniforms(name).items()))
                case ["lengths", name, m, t]:
                    return _line(coins_of(self._given).lengths(name, int(m), int(t)))
                case ["coin", p, *rest] if float(p) >= 0:
                    drawn = self._coins(min(1, float(p)), _count(rest))
                case ["pick", k, *rest] if int(k) >= 1:
                    drawn = self._picks(int(k), _count(rest))
                case _:
                    raise ValueError
        except ValueError:
            raise SubjectError(
                f"Expected {_FORMS}, with P at least 0, K and T at least 1, M up to m "
                f"and COUNT up to {_MOST_AT_ONCE}. It printed {' '.join(['ask', *words])[:200]!r}."
            ) from None
        return "".join(f"{number}\n" for number in drawn)


def _line(numbers: Iterable[float]) -> str:
    return " ".join(map(str, numbers)) + "\n"


def _count(words: list[str]) -> int:
    [count] = map(int, words or ["1"])
    if not 0 <= count <= _MOST_AT_ONCE:
        raise ValueError
    return count
