"""One call's generators. Two with one seed toss the same coins, so they read from one tape."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple

from trispec.oracles.chooser import Chooser

# What was asked of a generator, and what it gave.
Tape = list[tuple[Hashable, Any]]


class Origin(NamedTuple):
    """What a generator was seeded with."""

    name: Hashable
    is_random: bool = True


@dataclass(eq=False, slots=True)
class Reader:
    """A generator's place on its tape."""

    call: "CoinCall"
    generator: object  # kept alive, so that no other takes its id
    tape: Tape
    is_random: bool
    place: int = 0

    def draw(self, question: Hashable, make: Callable[..., Any], *arguments: Any) -> Any:
        if not self.is_random:
            self.call.chooser.give_up("it seeds a generator with something other than its seed")
        self.place += 1
        if self.place > len(self.tape):
            self.tape.append((question, make(*arguments)))
        asked, drawn = self.tape[self.place - 1]
        if asked == question:
            return drawn
        self.call.chooser.give_up("it makes unlike draws from two generators with one seed")
        return make(*arguments)


@dataclass(eq=False, slots=True)
class CoinCall:
    # A stand-in can outlive its call, and must then work as the real thing does.
    current: ClassVar["CoinCall | None"] = None

    chooser: Chooser
    _tapes: dict[Hashable, Tape] = field(default_factory=dict)
    _readers: dict[int, Reader] = field(default_factory=dict)
    # Each real generator, how to read its state, and what that was.
    _states: dict[int, tuple[object, Callable[[Any], object], object]] = field(default_factory=dict)

    def chooser_for_a_draw(self) -> Chooser:
        """For a draw that was made in this call, and may be used in a later one."""
        if CoinCall.current is not self:
            for call in filter(None, (self, CoinCall.current)):
                call.chooser.give_up("it keeps random numbers from one call to the next")
        return self.chooser

    def seed(self, generator: object, origin: Origin) -> Reader:
        tape = self._tapes.setdefault(origin.name, [])
        reader = self._readers[id(generator)] = Reader(self, generator, tape, origin.is_random)
        return reader

    def reader_of(self, generator: Any, state_of: Callable[[Any], Hashable]) -> Reader:
        """One that was seeded before this call is known by its state."""
        return self._readers.get(id(generator)) or self.seed(generator, Origin(state_of(generator)))

    def watch(self, generator: object, state_of: Callable[[Any], object]) -> None:
        """No stand-in moves a real generator on, so a change in its state is a draw unseen."""
        if self.chooser.is_wary:
            self._states[id(generator)] = generator, state_of, state_of(generator)

    def end(self) -> None:
        for generator, state_of, before in self._states.values():
            if state_of(generator) != before:
                self.chooser.give_up("it draws from a generator in a way that cannot be followed")
        # Readers and draws refer back to this call, and a cycle would wait for the collector.
        self._readers.clear()
        self._tapes.clear()
