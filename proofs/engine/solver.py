"""z3, bounded by units of work so that no answer depends on the clock."""

from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from math import ceil
from time import monotonic

import z3

from trispec.proofs.engine.smtlib import Script

# z3's own strategy for QF_NRA moves on by time-outs, so the procedures are named here. They take
# turns under a growing limit, as nlsat can stall in one order of the variables and not in another.
_FOR_REALS: tuple[tuple[str, dict[str, bool]], ...] = (
    ("qfnra-nlsat", {}),
    ("qfnra-nlsat", {"reorder": False}),
)
# This one's complete procedure for polynomials overruns a resource limit, so it is switched off.
_FOR_INTEGERS = (("smt", {"arith.nl.nra": False}), *_FOR_REALS)
RESOURCE_LIMITS = (200_000, 2_000_000)
# z3 does not count all its work on algebraic numbers, so a query can stall within its limit. The
# clock then abandons the whole step. It can withhold a verdict, and never chooses one.
STALL_SECONDS = 60.0
_BRIEF_SHARE = 0.1  # of that, for a question that gets only the first limit


class Stalled(Exception):
    pass


class Satisfiability(StrEnum):
    SAT = "sat"
    UNSAT = "unsat"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Reply:
    answer: Satisfiability
    model: dict[str, Fraction] = field(default_factory=dict)  # irrationals are rounded
    applied: dict[str, Fraction] = field(default_factory=dict)  # the same, for the applications


def _rational(value: z3.ExprRef) -> Fraction:
    return Fraction((value.approx(12) if z3.is_algebraic_value(value) else value).as_string())


def _satisfied(script: Script, model: z3.ModelRef) -> Reply:
    found = {symbol.name(): model[symbol] for symbol in model if not symbol.arity()}

    def value(symbol: str) -> Fraction:
        return _rational(found[symbol]) if symbol in found else Fraction(0)

    return Reply(
        Satisfiability.SAT,
        {name: value(symbol) for name, symbol in script.symbols.items()},
        {symbol: value(symbol) for symbol in script.applications},
    )


class Solver:
    """Its answers depend on what it was asked before, so each step gets its own."""

    def __init__(self) -> None:
        self._context = z3.Context()
        self._procedures: dict[str, z3.Tactic] = {}

    def _procedure(self, tactic: str) -> z3.Tactic:
        if tactic not in self._procedures:
            # Integers are written as reals, and z3 must see through that to round.
            simplify = z3.With("simplify", elim_to_real=True, ctx=self._context)
            self._procedures[tactic] = z3.Then(simplify, tactic, ctx=self._context)
        return self._procedures[tactic]

    def ask(self, script: Script, briefly: bool = False, is_mostly_linear: bool = False) -> Reply:
        procedures = _FOR_INTEGERS if script.has_integers or is_mostly_linear else _FOR_REALS
        patience = STALL_SECONDS * (_BRIEF_SHARE if briefly else 1)
        for limit in RESOURCE_LIMITS[:1] if briefly else RESOURCE_LIMITS:
            for tactic, options in procedures:
                solver = self._procedure(tactic).solver()
                # z3 would otherwise swallow Ctrl-C and answer "unknown".
                solver.set(rlimit=limit, timeout=ceil(1000 * patience), ctrl_c=False, **options)
                solver.from_string(script.text)
                start = monotonic()
                answer = Satisfiability(str(solver.check()))
                if monotonic() - start >= patience:
                    raise Stalled
                if answer is Satisfiability.UNSAT:
                    return Reply(answer)
                if answer is Satisfiability.SAT:
                    return _satisfied(script, solver.model())
        return Reply(Satisfiability.UNKNOWN)
