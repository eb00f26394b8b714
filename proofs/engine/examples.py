"""Values at which formulas really hold. The solver proposes, and exact arithmetic decides."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import islice, product

from trispec.proofs.engine.evaluation import Values, surely_hold
from trispec.proofs.engine.smtlib import script
from trispec.proofs.engine.solver import Satisfiability, Solver
from trispec.proofs.engine.terms import FUNCTIONS, Formula, Term, substituted, variables, walk

_ROUND_VALUES = [Fraction(x) for x in (1, 0, 2, 10, "1/2", 100, -1, "1/10", 10**4, 10**8)]
_LAST_RESORTS = [Fraction(x) for x in (3, -10, "1/100", "1/10000", "1/100000000")]
_MOST_TRIES = 1000


def _candidates(variable: Term, hints: Values, proposed: Fraction) -> list[Fraction]:
    preferred = (hints.get(variable.label), variable.value)
    roundings = (proposed.limit_denominator(10**digits) for digits in (0, 1, 2, 4))
    tried = [*(x for x in preferred if x is not None), *_ROUND_VALUES, *roundings, proposed]
    tried += _LAST_RESORTS
    return [x for x in dict.fromkeys(tried) if variable.op == "real" or x.denominator == 1]


def round_example(
    formulas: Sequence[Formula], hints: Values, solver: Solver, keep_integers: bool
) -> Values | None:
    """Fixes one variable at a time, to the roundest value that leaves the rest solvable.

    Those under a log or a root go early: once they are fixed, the solver learns its true value.
    """
    unknowns = variables(formulas)
    inside = variables(node for node in walk(formulas) if node.op in FUNCTIONS)
    order = sorted(
        unknowns,
        key=lambda name: (name not in hints, name not in inside, unknowns[name].value is None),
    )
    values: dict[str, Fraction] = {}
    model = solver.ask(script(formulas, keep_integers)).model
    for name in order:
        for candidate in _candidates(unknowns[name], hints, model.get(name, Fraction(0))):
            fixed = [substituted(formula, {name: candidate}) for formula in formulas]
            settled = [formula for formula in fixed if not variables([formula])]
            if not surely_hold(settled, {}):
                continue
            unsettled = [formula for formula in fixed if variables([formula])]
            if unsettled:
                reply = solver.ask(script(unsettled, keep_integers))
                if reply.answer is not Satisfiability.SAT:
                    continue
                model = reply.model
            values[name], formulas = candidate, unsettled
            break
        else:
            return None
    return {name: values[name] for name in unknowns}


def tried_example(formulas: Sequence[Formula]) -> Values | None:
    """Tries round values for all variables at once, with no solver to be misled."""
    unknowns = variables(formulas)
    each_takes = max(2, int(_MOST_TRIES ** (1 / max(1, len(unknowns)))))
    choices = (_candidates(x, {}, Fraction(1))[:each_takes] for x in unknowns.values())
    tries = (dict(zip(unknowns, chosen, strict=True)) for chosen in product(*choices))
    return next((x for x in islice(tries, _MOST_TRIES) if surely_hold(formulas, x)), None)


def any_example(formulas: Sequence[Formula], hints: Values, solver: Solver) -> Values | None:
    typical = {name: x.value or Fraction(1) for name, x in variables(formulas).items()}
    typical = {name: hints.get(name, value) for name, value in typical.items()}
    if surely_hold(formulas, typical):
        return typical
    reply = solver.ask(script(formulas, keep_integers=False))
    if reply.answer is Satisfiability.UNSAT:
        return None
    if reply.answer is Satisfiability.SAT and surely_hold(formulas, reply.model):
        return reply.model
    for keep_integers in (False, True):
        values = round_example(formulas, hints, solver, keep_integers)
        if values is not None and surely_hold(formulas, values):
            return values
    return None
