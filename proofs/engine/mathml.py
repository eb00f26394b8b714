"""A term as MathML, from the very term that is solved. display.py gives the same as text."""

import re
from collections.abc import Iterable
from fractions import Fraction
from html import escape

from trispec.proofs.engine.display import ATOM, INFIX, POWER, SIGNED, chain_in
from trispec.proofs.engine.terms import VARIABLES, Node, number_in, walk

GREEK = dict(
    zip(
        ["alpha", "beta", "gamma", "Gamma", "delta", "eps", "eta", "kappa", "mu", "tau"],
        "αβγΓδεηκμτ",
        strict=True,
    )
)
_SYMBOL = re.compile(rf"({'|'.join(GREEK)}|[A-Za-z])(?:_([A-Za-z0-9]{{1,2}}))?(\^\w+|\*|')?")
_SIGNS = {"implies": "⟹", "iff": "⟺", "<=": "≤", ">=": "≥", "-": "−", "*": "·"}
_FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}


def _tag(name: str, *parts: str) -> str:
    return f"<{name}>{''.join(parts)}</{name}>"


def _operator(op: str) -> str:
    if op in ("and", "or"):
        return _tag("mtext", f"\N{NO-BREAK SPACE}{op}\N{NO-BREAK SPACE}")
    return f'<mo form="infix">{escape(_SIGNS.get(op, op))}</mo>'


def _fenced(inside: str, marks: str = "()") -> str:
    left, right = (f'<mo lspace="0" rspace="0">{mark}</mo>' for mark in marks)
    return _tag("mrow", left, inside, right)


def _leaf(text: str) -> str:
    return _tag("mn" if text.isdigit() else "mi", escape(GREEK.get(text, text)))


def _words(label: str) -> str:
    """Such as Pr[Y_i > c_i]: text, with the symbols in it set as symbols."""
    parts = []
    for index, part in enumerate(re.split(r"\b([A-Za-z]+_[A-Za-z0-9]{1,2})\b", label)):
        text = re.sub(r"[A-Za-z]+", lambda word: GREEK.get(word[0], word[0]), part)
        spaced = escape(text).replace(" ", "\N{NO-BREAK SPACE}")
        parts.append(
            _name(part)[0] if index % 2 and _SYMBOL.fullmatch(part) else _tag("mtext", spaced)
        )
    return _tag("mrow", *parts)


def _name(label: str) -> tuple[str, int]:
    if root := re.fullmatch(r"sqrt\((\w+)\)", label):
        return _tag("msqrt", _name(root[1])[0]), POWER
    if power := re.fullmatch(r"([^\W_]+)\^(-?\w+)", label):
        return _tag("msup", _leaf(power[1]), _leaf(power[2].replace("-", "−"))), POWER
    if not (match := _SYMBOL.fullmatch(label)):
        is_compound = re.search(r"[-+*/^]", re.sub(r"\[.*\]|\(.*\)|\|.*\|", "", label))
        return _words(label), SIGNED if is_compound else ATOM
    base, below, above = match.groups()
    parts = [_leaf(each) for each in (base, below, (above or "").lstrip("^")) if each]
    kind = "msubsup" if below and above else "msub" if below else "msup" if above else "mrow"
    return _tag(kind, *parts), POWER if above else ATOM


def _number(value: Fraction) -> tuple[str, int]:
    top, bottom = (_tag("mn", str(part)) for part in abs(value).as_integer_ratio())
    size = top if value.denominator == 1 else _tag("mfrac", top, bottom)
    if value < 0:
        return _tag("mrow", _tag("mo", "−"), size), SIGNED
    return size, ATOM if value.denominator == 1 else POWER


def _pieces(node: Node) -> tuple[list[str], int]:
    """The parts between which a line may break, and the precedence of the outermost operator."""
    if chain := chain_in(node):
        low, middle, high = (_parts(each, 0) for each in chain)
        return [*low, *_after("<=", middle), *_after("<=", high)], 3
    match node.op, node.args:
        case "tagged", (formula,):
            source = _tag("mtext", f"\N{NO-BREAK SPACE}[{escape(node.label)}]")
            return [*_parts(formula, 0), source], 0
        case "soft-o", (size, bound):
            order = '<mi mathvariant="normal">Õ</mi>' + _fenced(_whole(bound))
            return [*_parts(size, 0), *_after("=", [order])], 3
        case op, (left, right) if op in INFIX and op != "/":
            precedence = INFIX[op][1]
            following = _parts(right, precedence + (op not in ("and", "or")))
            return [*_parts(left, max(1, precedence)), *_after(op, following)], precedence
    markup, precedence = _unbroken(node)
    return [markup], precedence


def _unbroken(node: Node) -> tuple[str, int]:
    if node.op in (*VARIABLES, "named"):
        return _name(node.label)
    match node.op, node.args:
        case "number", _:
            return _number(Fraction(node.value or 0))
        case "/", (top, bottom):
            return _tag("mfrac", _whole(top), _whole(bottom)), POWER
        case "not", (formula,):
            return _tag("mtext", "not\N{NO-BREAK SPACE}") + _whole(formula, ATOM), 3
        case "neg", (term,):
            return _tag("mrow", _tag("mo", "−"), _whole(term, SIGNED + 1)), SIGNED
        case op, (term,) if op in _FENCES:
            return _fenced(_whole(term), _FENCES[op]), ATOM
        case "^", (base,):
            return _tag("msup", _whole(base, ATOM), _number(Fraction(node.value or 0))[0]), POWER
        case "exp2", (exponent,):
            return _tag("msup", _leaf("2"), _whole(exponent)), POWER
        case "power", (base, exponent) if number_in(exponent) == Fraction(1, 2):
            return _tag("msqrt", _whole(base)), POWER
        case "power", (base, exponent):
            return _tag("msup", _whole(base, ATOM), _whole(exponent)), POWER
    name = _tag("msub", _leaf("log"), _leaf("2")) if node.op == "log2" else _leaf(node.op)
    return name + _fenced(_tag("mo", ",").join(map(_whole, node.args))), ATOM


def _after(op: str, parts: list[str]) -> list[str]:
    return [_operator(op) + parts[0], *parts[1:]]


def _parts(node: Node, least_precedence: int) -> list[str]:
    pieces, precedence = _pieces(node)
    return [_fenced("".join(pieces))] if precedence < least_precedence else pieces


def _whole(node: Node, least_precedence: int = 0) -> str:
    return _tag("mrow", *_parts(node, least_precedence))


def _line(parts: Iterable[str]) -> str:
    """A browser never breaks a line inside <math>, so each part has its own."""
    return "".join(f'<math displaystyle="true">{part}</math>' for part in parts)


def typeset(node: Node) -> str:
    return _line(_parts(node, 0))


def typeset_definitions(nodes: Iterable[Node]) -> tuple[str, ...]:
    named = (node for node in walk(nodes) if node.op == "named")
    lines = (_line([_name(x.label)[0], *_after("=", _parts(x.args[0], 0))]) for x in named)
    return tuple(dict.fromkeys(lines))
