"""From the kernel's terms to plain arithmetic, which is all that a solver sees.

Sums and expectations are spread out by linearity, and each piece that is left becomes one unknown
number. So does each name, unless it is unfolded. What holds of all such numbers holds of these.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, reduce
from itertools import chain, product
from operator import add, mul

from trispec.proofs.engine.terms import (
    VARIABLES,
    Formula,
    Node,
    Term,
    as_formula,
    as_term,
    implies,
    operands,
)
from trispec.proofs.kernel.language import (
    bound_by,
    free,
    indicator,
    is_flag,
    is_never_negative,
    key,
    mean,
    name_of,
)

Factors = tuple[Term, ...]
Names = frozenset[str]
_OPAQUE = (*VARIABLES, "named", "symbol", "count", "result", "least")


def _products(choices: list[list[Factors]]) -> list[Factors]:
    return [tuple(chain(*chosen)) for chosen in product(*choices)]


@cache
def _monomials(term: Term, bound: Names, unfolded: Names) -> list[Factors]:
    """The term as a sum of products. What does not depend on `bound` stays in one piece."""
    if not free(term) & bound:
        return [(term,)]

    def of(part: Term) -> list[Factors]:
        return _monomials(part, bound, unfolded)

    match term.op, operands(term):
        case "+", (a, b):
            return of(a) + of(b)
        case "-", (a, b):
            return of(a) + of(-b)
        case "neg", (a,):
            return [(as_term(-1), *piece) for piece in of(a)]
        case "*", (a, b):
            return _products([of(a), of(b)])
        case "/", (a, b):
            return [(*piece, 1 / b) for piece in of(a)]
        case "^", (a,) if term.value and term.value > 0:
            return _products([of(a)] * int(term.value))
        case "named", (a,) if term.label in unfolded:
            return of(a)
        case "sum" | "mean", _:
            pieces = _spread(term, unfolded)
            return [
                piece
                for outside, rest in pieces
                for piece in _products([*map(of, outside), [(rest,)]])
            ]
    return [(term,)]


@cache
def _spread(term: Term, unfolded: Names) -> list[tuple[Factors, Term]]:
    """A sum or a mean in pieces: the factors that come out of each, and what is left."""
    bound, pieces = bound_by(term), []
    *binders, body = operands(term)
    for piece in _monomials(body, bound, unfolded):
        inside = [factor for factor in piece if free(factor) & bound]
        outside = tuple(factor for factor in piece if not free(factor) & bound)
        if not inside:
            rest = as_term(1) if term.op == "mean" else binders[1] + (1 - (term.value or 0))
        elif term.op == "sum":
            rest = replace(term, args=(*binders, reduce(mul, inside)))
        else:
            body = reduce(mul, inside)
            rest = mean([tossed for tossed in binders if name_of(tossed) in free(body)], body)
        pieces.append((outside, rest))
    return pieces


class Lowering:
    def __init__(self, unfolded: Names = frozenset()):
        self._unfolded = unfolded
        self._lowered: dict[Node, Node] = {}
        self.unknowns: dict[int, Term] = {}
        self.known: list[Formula] = []  # of the unknowns, from their form alone
        self.is_linear = False  # whether linearity was used

    def formula(self, formula: Formula) -> Formula:
        return as_formula(self._lower(formula))

    def _term(self, term: Node) -> Term:
        return as_term(self._lower(term))

    def _lower(self, node: Node) -> Node:
        if node not in self._lowered:
            self._lowered[node] = self._rewritten(node)
        return self._lowered[node]

    def _rewritten(self, node: Node) -> Node:
        if node.op == "named" and node.label in self._unfolded:
            return self._lower(node.args[0])
        if isinstance(node, Formula) and node.op in ("named", "unknown"):
            return self._unknown(indicator(node), node.label) == 1
        if node.op == "among":
            member, last = map(self._term, node.args)
            return (member >= (node.value or 0)) & (member <= last)
        if node.op in _OPAQUE:
            return self._unknown(node, node.label or node.op)
        if node.op == "either":
            return self._either(node)
        if isinstance(node, Term) and node.op in ("sum", "mean"):
            self.is_linear = True
            return reduce(add, self._pieces(node))
        return replace(node, args=tuple(map(self._lower, node.args)))

    def _pieces(self, term: Term) -> Iterator[Term]:
        for outside, rest in _spread(term, self._unfolded):
            is_left = rest.op == term.op
            lowered = self._unknown(rest, rest.op) if is_left else self._term(rest)
            yield reduce(mul, map(self._term, outside), lowered)

    def _either(self, node: Node) -> Term:
        value, test = self._unknown(node, "either"), as_formula(self._lower(node.args[0]))
        if_so, if_not = map(self._term, node.args[1:])
        self.known += [implies(test, value == if_so), implies(~test, value == if_not)]
        return value

    def _unknown(self, node: Node, label: str) -> Term:
        if key(node) not in self.unknowns:
            # The number keeps two things of one name apart.
            value = self.unknowns[key(node)] = Term("real", label=f"{label}.{len(self.unknowns)}")
            if is_flag(node):
                self.known.append((value == 0) | (value == 1))
            elif is_never_negative(node):
                self.known.append(value >= 0)
        return self.unknowns[key(node)]
