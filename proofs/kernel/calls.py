"""One algorithm running another, on the graph or on some of its edges."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from trispec.proofs.engine.terms import (
    VARIABLES,
    AnyNode,
    Formula,
    Node,
    Term,
    as_term,
    implies,
    named,
)
from trispec.proofs.kernel import graph
from trispec.proofs.kernel.axioms import Axiom
from trispec.proofs.kernel.language import (
    Result,
    bound_by,
    condition,
    free,
    indicator,
    is_whole,
    key,
    mean,
    name_of,
)
from trispec.proofs.kernel.substitution import Unsound, Values, rebuilt
from trispec.proofs.kernel.theorem import Grounds, Theorem, _instance, _made

_SIZES = {key(size) for size in (graph.n, graph.m, graph.T)}
# Of these, a caller sees only the value.
_HIDDEN = ("named", "symbol", "count", "result", "sum", "least", "mean")


def _is_random(node: Node) -> bool:
    return any(name.startswith(("coins ", "unknown ")) for name in free(node))


@cache
def _is_private(node: Node) -> bool:
    """Whether it depends on more than the inputs and the sizes of the graph."""
    is_primitive = node.op in ("symbol", "count", "coins", "unknown", "result")
    return (is_primitive and key(node) not in _SIZES) or any(map(_is_private, node.args))


class Subroutine:
    """A run whose own coins, its order among them, are all in `coins`.

    `inputs` has a value for each of its variables. With `keeps`, it reads only the edges e that
    pass that test. `given` says where the run exists, and `place` tells it from its like.
    """

    def __init__(
        self,
        name: str,
        coins: Term,
        inputs: Values,
        keeps: Formula | None = None,
        place: Sequence[Term] = (),
        given: Sequence[Formula] = (),
    ):
        self._name, self._coins, self._given = name, coins, given
        self.inputs, self.keeps, self.place = tuple(inputs), keeps, tuple(place)
        self._values = {key(variable): as_term(value) for variable, value in inputs.items()}
        self._variables = set(map(name_of, inputs))
        if any(x.op not in VARIABLES for x in inputs):
            raise Unsound("only a variable is an input")
        if any(x.op == "integer" and not is_whole(self._values[key(x)]) for x in inputs):
            raise Unsound("a whole input must stay whole")
        self.m, self.triangles = graph.m, graph.T
        if keeps is not None:
            surviving = indicator(graph.survives(f"d is in the {name}", keeps))
            self.m = named(f"m of the {name}", graph.EDGES.sum(indicator(keeps)))
            self.triangles = named(f"T of the {name}", graph.TRIANGLES.sum(surviving))
        self._values |= {key(graph.m): self.m, key(graph.T): self.triangles}
        self._arguments = (*self._values.values(), *place)
        self._outer = frozenset[str]().union(*map(free, self._arguments))
        if name_of(coins) in self._outer:
            raise Unsound("a subroutine's inputs must not depend on its own coins")
        self._image = cache(self._translated)

    def __call__(self, node: AnyNode) -> AnyNode:
        """What the caller sees of one of the subroutine's quantities."""
        if any(name.startswith(VARIABLES) for name in free(node) - self._variables):
            raise Unsound(f"the {self._name} has a variable that is given no value")
        image: Any = self._image(node)
        return image  # type: ignore[no-any-return]

    def _result(self, node: Node) -> Term:
        tossed = (self._coins,) if _is_random(node) else ()
        arguments, inputs = (*self._arguments, *tossed), tuple(map(name_of, self.inputs))
        return Result("result", arguments, self._name, of=node, call=self, inputs=inputs)

    def _translated(self, node: Node) -> Node:
        if node.op != "named" and key(node) in self._values:
            return self._values[key(node)]
        if node.op == "mean" and not any(name.startswith("coins ") for name in free(node)):
            return mean([self._coins], as_term(self._image(node.args[-1])))
        if key(node) == key(graph.HEAVIEST) and self.keeps is None:
            return node
        if _is_private(node) and isinstance(node, Formula) and node.op in ("named", "unknown"):
            return condition(
                f"{node.label} in the {self._name}", self._result(indicator(node)) == 1
            )
        if _is_private(node) and node.op in _HIDDEN:
            return self._result(node)
        if bound_by(node) & (self._outer | self._variables):
            raise Unsound(f"the {self._name} and its caller use one name for two things")
        return rebuilt(node, tuple(map(self._image, node.args))) if node.args else node

    def theorem(self, theorem: Theorem) -> Theorem:
        """What holds of the subroutine holds of this run. Its premises become obligations."""
        grounds = theorem.grounds | Grounds(frozenset({Axiom.SUBROUTINES}))
        return _made(self(theorem.discharged().claim), self._given, grounds)

    def heaviest_edge(self, bound: Term) -> Theorem:
        """No edge has more triangles in a subgraph than in the graph."""
        if self.keeps is None or name_of(graph.edge) in free(bound):
            raise Unsound("this needs a subgraph, and one bound for all its edges")
        bounded = graph.EDGES.every(implies(self.keeps, graph.ON_EDGE <= bound)) & (bound >= 0)
        return _instance(Axiom.SIZES, implies(bounded, self(graph.HEAVIEST) <= bound))
