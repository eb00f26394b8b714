"""Formulas as a standalone SMT-LIB script. This text is what every solver is given."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from trispec.proofs.engine.display import show
from trispec.proofs.engine.facts import Fact, basic_facts
from trispec.proofs.engine.terms import (
    FUNCTIONS,
    VARIABLES,
    Formula,
    Node,
    Term,
    is_whole,
    number_in,
    operands,
    walk,
)

_SYMBOLS = {"neg": "-", "implies": "=>", "iff": "="}


@dataclass(frozen=True)
class Script:
    text: str
    symbols: Mapping[str, str]  # by the name of the variable
    facts: tuple[str, ...]  # the names of those that it asserts
    has_integers: bool
    applications: Mapping[str, Term]  # the logs, powers and roundings, by their symbols


def comment(text: str) -> str:
    """One line of ASCII, whatever a user's names hold."""
    return "; " + text.encode("unicode_escape").decode()


def _number(value: Fraction) -> str:
    size = f"{abs(value.numerator)}.0"
    size = size if value.denominator == 1 else f"(/ {size} {value.denominator}.0)"
    return f"(- {size})" if value < 0 else size


class _Writer:
    def __init__(self, keep_integers: bool):
        self._keep_integers = keep_integers
        self.symbols: dict[str, str] = {}
        self.unknowns: dict[str, tuple[str, Term]] = {}  # by function and arguments
        self.inverses: dict[str, str] = {}  # by the factor
        self.declarations: dict[str, str] = {}

    def _declared(self, symbol: str, node: Node) -> str:
        whole = self._keep_integers and node.op in ("integer", "floor", "ceil")
        if symbol not in self.declarations:
            meaning = f" {comment(show(node))}" if node.args else ""
            self.declarations[symbol] = (
                f"(declare-const {symbol} {'Int' if whole else 'Real'}){meaning}"
            )
        return f"(to_real {symbol})" if whole else symbol

    def _inverse(self, node: Node) -> str:
        """1/x, factor by factor. Solvers do better with one unknown for each factor's inverse."""
        match node.op, node.args:
            case "number", _ if node.value:
                return _number(1 / node.value)
            case "named", (inner,):
                return self._inverse(inner)
            case "*", (a, b):
                return f"(* {self._inverse(a)} {self._inverse(b)})"
            case "/", (a, b):
                return f"(* {self._inverse(a)} {self.write(b)})"
            case "^", (base,):
                return self._power(base, -int(node.value or 0))
        factor = self.write(node)
        symbol = self.inverses.setdefault(factor, f"inverse.{len(self.inverses)}")
        if symbol not in self.declarations:
            meaning = comment("1/" + show(node, 7))
            self.declarations[symbol] = f"(declare-const {symbol} Real) {meaning}"
        return symbol

    def _power(self, base: Node, exponent: int) -> str:
        factor = self.write(base) if exponent >= 0 else self._inverse(base)
        return (
            f"(* {' '.join([factor] * abs(exponent))})"
            if abs(exponent) > 1
            else factor
            if exponent
            else "1.0"
        )

    def write(self, node: Node) -> str:
        if node.op == "/":
            return f"(* {self.write(node.args[0])} {self._inverse(node.args[1])})"
        if node.op == "^":
            return self._power(node.args[0], int(node.value or 0))
        if node.op in VARIABLES:
            # The prefix keeps a name such as "abs" apart from the language's own.
            escaped = re.sub(r"[^A-Za-z0-9_*^-]", lambda found: f"${ord(found[0]):x}$", node.label)
            return self._declared(self.symbols.setdefault(node.label, f"_{escaped}"), node)
        parts = [self.write(argument) for argument in node.args]
        applied = f"({_SYMBOLS.get(node.op, node.op)} {' '.join(parts)})"
        match node.op, parts:
            case "number", _:
                return _number(node.value or Fraction(0))
            case (("named" | "tagged"), [inner]):
                return inner
            case (("max" | "min"), [a, b]):
                return f"(ite ({'>=' if node.op == 'max' else '<='} {a} {b}) {a} {b})"
            case "abs", [a]:
                return f"(ite (>= {a} 0.0) {a} (- {a}))"
            case _ if isinstance(node, Term) and node.op in FUNCTIONS:
                fresh = f"{node.op}.{len(self.unknowns)}"
                return self._declared(self.unknowns.setdefault(applied, (fresh, node))[0], node)
        return applied


def script(formulas: Iterable[Formula], keep_integers: bool = True) -> Script:
    """Asks whether the formulas can all hold. Without integers it asks the same of the reals."""
    writer = _Writer(keep_integers)
    listed = list(formulas)
    assertions = [writer.write(formula) for formula in listed]
    basics = list(basic_facts([term for _, term in writer.unknowns.values()]))
    assertions += map(writer.write, basics)
    has_integers = any(" Int)" in line for line in writer.declarations.values())
    lines = [
        f"(set-logic {'QF_NIRA' if has_integers else 'QF_NRA'})",
        *writer.declarations.values(),
    ]
    lines += [
        f"(assert (or (= {x} 0.0) (= (* {x} {symbol}) 1.0)))"
        for x, symbol in writer.inverses.items()
    ]
    for formula, assertion in zip([*listed, *basics], assertions, strict=True):
        lines += [comment(show(formula)), f"(assert {assertion})"]
    facts = dict.fromkeys(each.label for each in (*listed, *basics) if isinstance(each, Fact))
    text = "\n".join([*lines, "(check-sat)\n"])
    return Script(text, writer.symbols, tuple(facts), has_integers, dict(writer.unknowns.values()))


def conditions_to_be_defined(formulas: Sequence[Formula]) -> list[Formula]:
    """A solver gives x/0 and ln 0 some value, so a proof must show that they never arise."""
    writer = _Writer(keep_integers=False)
    conditions = (each for node in walk(formulas) for each in _conditions(node))
    return list({writer.write(each): each for each in conditions}.values())


def _conditions(node: Node) -> Iterator[Formula]:
    operand = node.args[node.op == "/"] if node.args else None
    if not isinstance(operand, Term):
        return
    if node.op == "/" or (node.op == "^" and (node.value or 0) < 0):
        if not number_in(operand):
            yield operand != 0
    elif node.op in ("ln", "log2"):
        yield operand > 0
    elif node.op == "power":
        exponent = operands(node)[1]
        if (k := number_in(exponent)) is not None:
            yield operand >= 0 if k > 0 else operand > 0
        elif is_whole(exponent):
            yield (operand != 0) | (exponent >= 0)
        else:
            yield (operand > 0) | ((operand == 0) & (exponent >= 0))
