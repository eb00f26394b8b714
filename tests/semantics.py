"""What the kernel's terms mean on a real graph, so that tests can hold them to the truth."""

import operator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import combinations, permutations, product
from math import ceil, comb, exp, floor, log, prod, sqrt
from random import Random

import numpy as np

from trispec.proofs.kernel.language import Result, free, name_of
from trispec.spec.lemmas.segmentation import multinomial_law

# A vertex's draw is one of these, so a test's rates are multiples of the step.
DRAWS = (Fraction(0), Fraction(1, 2))


def _power(base, exponent):
    if exponent == Fraction(1, 2):
        return Fraction(sqrt(base))
    return Fraction(base) ** exponent if exponent == int(exponent) else Fraction(base**exponent)


_OPERATIONS = {
    "+": operator.add,
    "-": operator.sub,
    "neg": operator.neg,
    "/": lambda a, b: Fraction(a) / b if b else 0,
    "abs": abs,
    "max": max,
    "min": min,
    "floor": floor,
    "ceil": ceil,
    "ln": lambda x: Fraction(log(x)),
    "exp": lambda x: Fraction(exp(x)),
    "exp2": lambda x: _power(2, x),
    "power": _power,
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
    "not": operator.not_,
    "iff": operator.eq,
}


@dataclass(frozen=True)
class DrawnCoins:
    """Coins for the model, whose draws can be read."""

    seed: str

    def draw(self, *what):
        return Fraction(Random(f"{self.seed} {what}").random())

    def fork(self, label):
        return DrawnCoins(f"{self.seed}/{label}")

    def depths(self, vertices, rates):
        return np.array([sum(self.draw(v) < rate for rate in rates) for v in vertices.tolist()])

    def colours(self, vertices, count):
        return np.array([floor(self.draw("colour", v) * count) for v in vertices.tolist()])

    def segment_lengths(self, m, t):
        chosen = [floor(self.draw("segment", edge) * t) for edge in range(m)]
        return [chosen.count(segment) for segment in range(t)]


@dataclass
class World:
    """A graph on the vertices below n. Its coins are tossed already, or by each expectation."""

    n: int
    edges: list
    coins: DrawnCoins = None
    unknowns: dict = field(default_factory=dict)  # a function of the world, its outcome, indices

    def __post_init__(self):
        present = set(map(frozenset, self.edges))
        corners = map(frozenset, combinations(range(self.n), 3))
        self.triangles = [x for x in corners if all(x - {v} in present for v in x)]
        self._values, self._callees = {}, {}

    def outcomes(self, name, values):
        """Those of one of the coins, with their chances."""
        if name == "lengths":
            return multinomial_law(len(self.edges), values["integer t"]).items()
        if name == "order":
            found = list(permutations(range(1, len(self.edges) + 1)))
        else:
            each = range(values["integer C"]) if name == "colours" else DRAWS
            found = list(product(each, repeat=self.n))
        return [(outcome, Fraction(1, len(found))) for outcome in found]

    def _tossed(self, name, values, size=None):
        if f"coins {name}" in values:
            return values[f"coins {name}"]
        vertices = np.arange(self.n)
        return {
            "order": lambda: range(1, len(self.edges) + 1),
            "lengths": lambda: self.coins.segment_lengths(len(self.edges), size),
            "colours": lambda: self.coins.colours(vertices, size).tolist(),
            "first sample": lambda: [self.coins.draw(v) for v in range(self.n)],
            "second sample": lambda: [self.coins.fork(name).draw(v) for v in range(self.n)],
        }[name]()

    def _symbol(self, node, values):
        numbers = [int(self.value(x, values)) for x in node.args if x.op != "coins"]
        tossed = [x.label for x in node.args if x.op == "coins"]
        outcome = self._tossed(tossed[0], values, (numbers or [0])[-1]) if tossed else None

        def edge(number):
            return frozenset(self.edges[number - 1])

        def triangle(number):
            return self.triangles[number - 1]

        def on_edge(ends):
            return sum(set(ends) < corners for corners in self.triangles)

        def makes(e, w):
            return edge(e) | {w - 1}

        def sides(e, w):
            paths = [frozenset((end, w - 1)) for end in edge(e)]
            return [place for x, place in zip(self.edges, outcome, strict=True) if set(x) in paths]

        return {
            "n": lambda: self.n,
            "m": lambda: len(self.edges),
            "T": lambda: len(self.triangles),
            "Delta_e": lambda: max(map(on_edge, self.edges), default=0),
            "[e is on d]": lambda d, e: edge(e) < triangle(d),
            "[e and w make a triangle]": lambda e, w: makes(e, w) in self.triangles,
            "[e and w make d]": lambda d, e, w: makes(e, w) == triangle(d),
            "vertices of both d and d'": lambda d, other: len(triangle(d) & triangle(other)),
            "the draw of w": lambda w: outcome[w - 1],
            "the lower draw of e's ends": lambda e: min(outcome[v] for v in edge(e)),
            "monochrome": lambda e, _: len({outcome[v] for v in edge(e)}) == 1,
            "the place of e": lambda e: outcome[e - 1],
            "the earlier place of a side": lambda e, w: min(sides(e, w), default=0),
            "the later place of a side": lambda e, w: max(sides(e, w), default=0),
            "binom(m, |F|)": comb,
            "a_j": lambda j, _: sum(outcome[: j - 1]),
            "b_j": lambda j, _: sum(outcome[:j]),
        }[node.label](*numbers)

    def _result(self, node, values):
        call = node.call
        numbers = [self.value(x, values) for x in node.args if x.op != "coins"]
        inputs = dict(zip(map(name_of, call.inputs), numbers, strict=False))
        place = [int(x) for x in numbers[len(numbers) - len(call.place) :]]
        here = values | dict(zip(map(name_of, call.place), place, strict=True))
        if (known := (node.label, *place)) not in self._callees:
            edges = [
                edge
                for number, edge in enumerate(self.edges, start=1)
                if call.keeps is None or self.value(call.keeps, here | {"integer e": number})
            ]
            # The model numbers segments from 0, and a search tosses its caller's coins.
            label = " ".join([node.label, *(str(x - (node.label == "segment")) for x in place)])
            coins = self.coins if node.label == "search" else self.coins.fork(label)
            self._callees[known] = replace(self, edges=edges, coins=coins)
        return self._callees[known].value(node.of, inputs)

    def _mean(self, node, values):
        *tossed, body = node.args
        laws = [self.outcomes(coin.label, values) for coin in tossed]
        return sum(
            prod(chance for _, chance in drawn)
            * self.value(
                body, values | {name_of(x): y for x, (y, _) in zip(tossed, drawn, strict=True)}
            )
            for drawn in product(*laws)
        )

    def _bound(self, node, values):
        index, first = name_of(node.args[0]), int(node.value)
        if node.op == "least":
            return next(
                k for k in range(first, 99) if self.value(node.args[1], values | {index: k})
            )
        members = range(first, int(self.value(node.args[1], values)) + 1)
        return sum(self.value(node.args[2], values | {index: k}) for k in members)

    def _computed(self, node, values):
        def of(position):
            return self.value(node.args[position], values)

        match node.op:
            case "number":
                return node.value if node.value.denominator > 1 else int(node.value)
            case "real" | "integer":
                return values[name_of(node)]
            case "named":
                return of(0)
            case "*" | "and":
                return of(0) and of(0) * of(1)
            case "or":
                return of(0) or of(1)
            case "implies":
                return not of(0) or of(1)
            case "either":
                return of(1) if of(0) else of(2)
            case "^":
                return Fraction(of(0)) ** int(node.value)
            case "among":
                return node.value <= of(0) <= of(1)
            case "symbol" | "count":
                return self._symbol(node, values)
            case "unknown":
                return self.unknowns[node.label](self, node, values)
            case "sum" | "least":
                return self._bound(node, values)
            case "mean":
                return self._mean(node, values)
        if isinstance(node, Result):
            return self._result(node, values)
        return _OPERATIONS[node.op](*map(of, range(len(node.args))))

    def value(self, node, values):
        """`values` has each variable by its name, as in "real eps"."""
        known = id(node), *(values.get(name) for name in free(node))
        if known not in self._values:
            self._values[known] = node, self._computed(node, values)
        return self._values[known][1]
