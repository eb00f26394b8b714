"""Running a file of claims so that its arithmetic on plain numbers is not lost to rounding.

Python makes `1 - 1/2**61` the float 1.0 before any term sees it. Here each operator still gives
that float, for the file's other uses, but the float remembers how it was computed.
"""

import ast
import operator
import sys
from importlib.util import decode_source
from pathlib import Path
from types import ModuleType
from typing import Any

from trispec.proofs.engine.floats import TracedFloat, is_number, is_short
from trispec.proofs.engine.rationals import Q, exact

_FLOAT_DIGITS = sys.float_info.dig
_OPERATORS: dict[type[ast.AST], str] = {
    ast.Add: "add",
    ast.Sub: "sub",
    ast.Mult: "mul",
    ast.Div: "truediv",
    ast.FloorDiv: "floordiv",
    ast.Mod: "mod",
    ast.Pow: "pow",
    ast.USub: "neg",
    ast.UAdd: "pos",
}


def _operate(name: str, *operands: Any) -> Any:
    operation = getattr(operator, name)
    result = operation(*operands)
    if type(result) is not float or not all(map(is_number, operands)):
        return result
    return TracedFloat(result).traced_to(lambda: operation(*map(exact, operands)))


def _literal(text: str) -> float:
    return TracedFloat(text).traced_to(lambda: Q(text))


def _call(function: str, text: str, *arguments: ast.expr) -> ast.expr:
    return ast.Call(ast.Name(function, ast.Load()), [ast.Constant(text), *arguments], [])


class _Tracer(ast.NodeTransformer):
    def __init__(self, source: str):
        self._source = source

    def visit(self, node: ast.AST) -> ast.AST:
        if isinstance(node, ast.pattern | ast.JoinedStr):  # no number in these reaches a term
            return node
        return ast.copy_location(self._traced(self.generic_visit(node)), node)

    def _traced(self, node: ast.AST) -> ast.AST:
        match node:
            case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
                return _call("__operate__", _OPERATORS[type(op)], left, right)
            case ast.UnaryOp(op, operand) if type(op) in _OPERATORS:
                return _call("__operate__", _OPERATORS[type(op)], operand)
            case ast.AugAssign(ast.Name(name) as target, op, value) if type(op) in _OPERATORS:
                old = ast.Name(name, ast.Load())
                new = _call("__operate__", "i" + _OPERATORS[type(op)], old, value)
                return ast.Assign([target], new)
            # A long literal is refused as it stands, but it may have been rounded to a short one.
            case ast.Constant(float(value)) if is_short(value):
                text = ast.get_source_segment(self._source, node) or ""
                if len(text) > _FLOAT_DIGITS or value == 0:
                    return _call("__literal__", text)
        return node


def run_as_written(path: Path, name: str) -> dict[str, object]:
    """The names that the file defines. It is the module `name` while it runs."""
    source = path.read_bytes()
    tree = ast.parse(source, str(path))
    _Tracer(decode_source(source)).visit(tree)
    ast.fix_missing_locations(tree)
    module = ModuleType(name)
    vars(module).update(__file__=str(path), __operate__=_operate, __literal__=_literal)
    displaced = sys.modules.get(name)
    sys.modules[name] = module  # where dataclasses look for it
    try:
        exec(compile(tree, str(path), "exec"), vars(module))
    finally:
        del sys.modules[name]
        if displaced:
            sys.modules[name] = displaced
    return vars(module)
