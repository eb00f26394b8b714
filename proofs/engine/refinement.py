"""Finding the facts that a step needs, so that its author need not name them.

A solver that is told too little proposes values that no real log or power has. The everyday facts
that those values break are added, and it is asked again.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Context
from fractions import Fraction
from functools import cache
from itertools import chain, islice

from trispec.proofs.engine.curve import LogPoint, points
from trispec.proofs.engine.evaluation import Values, enclose, surely_hold, truth_values
from trispec.proofs.engine.everyday import everyday_facts, tangents_at
from trispec.proofs.engine.facts import Fact
from trispec.proofs.engine.intervals import NoValue
from trispec.proofs.engine.proving import Goal, counterexample_conditions, question_about
from trispec.proofs.engine.smtlib import Script
from trispec.proofs.engine.solver import Reply, Satisfiability, Solver
from trispec.proofs.engine.terms import FUNCTIONS, VARIABLES, Node, as_term, shape, variables

_MOST_ROUNDS = 60
_FACTS_IN_A_ROUND = 2


@dataclass(frozen=True)
class Refined:
    goal: Goal  # with the facts that prove it
    is_proved: bool = False
    counterexample: Values | None = None


class _Proposal:
    """A solver's model. A function that it was not asked about has its true value."""

    def __init__(self, question: Script, reply: Reply):
        self._model = reply.model
        self._applied = {
            shape(term): reply.applied[symbol] for symbol, term in question.applications.items()
        }
        self._filled: dict[Node, Node] = {}

    def _fill(self, node: Node) -> Node:
        if node.op in VARIABLES:
            return as_term(self._model[node.label])
        if node not in self._filled:
            value = self._applied.get(shape(node)) if node.op in FUNCTIONS else None
            self._filled[node] = (
                replace(node, args=tuple(map(self._fill, node.args)))
                if value is None
                else as_term(value)
            )
        return self._filled[node]

    def breaks(self, fact: Fact) -> bool:
        return truth_values(self._fill(fact), {}) == {False}

    def tangents(self, curve: Sequence[LogPoint]) -> Iterator[Fact]:
        """For each point that it puts off the curve, the roundest tangent that cuts it off."""
        for point in curve:
            try:
                value, _ = enclose(self._fill(point.value), {})
            except NoValue:
                continue
            if value > 0 and variables([point.value]):
                anchors = (_rounded(value, digits) for digits in (1, 2, 4, 6))
                tangents = (found for anchor in anchors for found in tangents_at(point, anchor))
                yield from islice(filter(self.breaks, tangents), 1)


def _rounded(value: Fraction, digits: int) -> Fraction:
    return Fraction(Context(digits).divide(value.numerator, value.denominator))


def _with(goal: Goal, facts: Sequence[Fact]) -> Goal:
    return replace(goal, known=[*goal.known, *facts])


def _fewest(goal: Goal, facts: Sequence[Fact], solver: Solver) -> list[Fact]:
    """Most facts were tried in vain. They would mislead a reader and slow a second solver."""
    kept = list(facts)
    for fact in facts:
        others = [other for other in kept if other is not fact]
        reply = solver.ask(question_about(_with(goal, others)), briefly=True)
        if reply.answer is Satisfiability.UNSAT:
            kept = others
    return kept


def refine(goal: Goal, solver: Solver) -> Refined:
    """Raises Stalled if the solver does."""
    formulas = [goal.claim, *goal.given]
    curve = points(formulas)
    candidates = cache(lambda: list(everyday_facts(formulas, curve)))
    violation = counterexample_conditions(goal)
    facts: list[Fact] = []
    for _ in range(_MOST_ROUNDS):
        question = question_about(_with(goal, facts))
        reply = solver.ask(question, briefly=True)
        if reply.answer is Satisfiability.UNSAT:
            return Refined(_with(goal, _fewest(goal, facts, solver)), is_proved=True)
        if reply.answer is Satisfiability.UNKNOWN:
            break
        if surely_hold(violation, reply.model):
            return Refined(goal, counterexample=reply.model)
        proposal, told = _Proposal(question, reply), set(map(shape, facts))
        broken = chain(filter(proposal.breaks, candidates()), proposal.tangents(curve))
        # An irrational value is rounded, and so may seem to break a fact that it was told.
        new = list(islice((fact for fact in broken if shape(fact) not in told), _FACTS_IN_A_ROUND))
        if not new:
            break
        facts += new
    return Refined(goal)
