"""Every biased or crashing one-token mutant of two correct counters fails, with default settings.

Which are biased is decided here, with none of trispec's code: the counters take their coins from a
few methods of `random.Random`, and a small one of our own tries every way that those can fall.
"""

import ast
import inspect
import io
import itertools
import tokenize
from collections import Counter
from math import isclose
from types import SimpleNamespace

import pytest
from gate import designs

from trispec.oracles.claims.gate.plan import gate_checks
from trispec.oracles.trials.checks import in_order_of_size
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.alpha import ALPHA, divide
from trispec.spec.contracts import Contract, Promise
from trispec.subjects.functions import FunctionSubject

ALIKE = [
    ["+", "-", "*", "/", "//", "%", "**"],
    ["<", "<=", ">", ">=", "==", "!="],
    ["=", "+=", "-=", "*="],
    ["&", "|", "^", "-"],
    ["min", "max"],
    ["m", "n"],
    ["and", "or"],
    ["add", "discard"],
    ["randrange", "getrandbits"],
    ["continue", "break", "pass"],
]
DIAMOND = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)]
# Edges, T and a budget.
CASES = [
    ([(0, 1), (0, 2), (1, 2)], 1, 3),
    ([(0, 1), (0, 2), (1, 2)], 1, 5),
    ([(0, 1), (0, 2), (1, 2), (2, 3)], 1, 3),
    ([(0, 1), (0, 2), (1, 2), (3, 4)], 1, 4),
    (DIAMOND, 2, 3),
    (DIAMOND, 2, 4),
    ([(0, 1), (0, 2), (1, 2), (2, 3), (3, 4)], 1, 3),
]


def mutants_of(design):
    """One operator, number or variable of its body is replaced by another of its kind."""
    source = inspect.getsource(design)
    lines, body = source.splitlines(), ast.parse(source).body[0].body[1].lineno
    variables = sorted({*design.__code__.co_varnames, *design.__code__.co_cellvars})
    for token in tokenize.generate_tokens(io.StringIO(source).readline):
        (row, start), (_, end), old = token.start, token.end, token.string
        others = {new for kind in (*ALIKE, variables) if old in kind for new in kind}
        if token.type == tokenize.NUMBER:
            others = {str(ast.literal_eval(old) + step) for step in (-1, 1)}
        for new in sorted(others - {old}) if row >= body else ():
            line = lines[row - 1][:start] + new + lines[row - 1][end:]
            namespace = dict(vars(designs))
            try:
                exec("\n".join([*lines[: row - 1], line, *lines[row:]]), namespace)
            except (SyntaxError, SyntaxWarning):
                continue
            yield line.strip(), namespace[design.__name__]


class Undecided(Exception):
    pass


class Coins:
    """It makes the given choices, and then raises with the chances of the next."""

    def __init__(self, choices):
        self._choices = iter(choices)

    def _next(self, chances):
        if (choice := next(self._choices, None)) is None:
            raise Undecided(chances)
        return choice

    def randrange(self, count):
        return self._next([1 / count] * count)

    def getrandbits(self, bits):
        return self.randrange(2**bits)

    def random(self):
        return Uniform(self._next)


class Uniform:
    def __init__(self, choose):
        self._choose = choose

    def __lt__(self, p):
        p = min(1, max(0, p))
        return self._choose([p, 1 - p]) == 0

    def __gt__(self, p):
        return not self < p

    __le__, __ge__ = __lt__, __gt__


def mean_over_coins(counter, edges, budget, choices=()):
    n = 1 + max(map(max, edges))
    stream = SimpleNamespace(n=n, m=len(edges), edges=lambda: iter(edges))
    counter.__globals__["random"] = SimpleNamespace(Random=lambda _: Coins(choices))
    try:
        return counter(stream, budget=budget, seed=12345)
    except Undecided as undecided:
        chances = enumerate(undecided.args[0])
    finally:
        counter.__globals__["random"] = designs.random
    return sum(p * mean_over_coins(counter, edges, budget, (*choices, k)) for k, p in chances if p)


def fate_of(counter):
    for edges, triangles, budget in CASES:
        try:
            means = [mean_over_coins(counter, x, budget) for x in itertools.permutations(edges)]
            ratio = sum(means) / len(means) / triangles
        except Exception:
            return "broken"
        if not isclose(ratio, 1):
            return "low" if ratio < 1 else "high"
    return "unbiased"


CONTRACT = Contract(Promise.UNBIASED)
CHECKS = gate_checks(CONTRACT)
SHARE = divide(ALPHA, (check.shares for check in CHECKS))


def first_failure(counter, line):
    # A power of two large counts would run until the time-out, which only a worker has.
    checks = QUICKEST_FIRST[1:] if " ** " in line else QUICKEST_FIRST
    referee = LocalReferee(FunctionSubject(counter, "mutant"), CONTRACT)
    found = (x for check in checks for x in in_order_of_size([check], referee, 0, SHARE))
    return next((result for result in found if result.verdict == "fail"), None)


# A run goes on past a failure, so the order of its checks changes only the time taken here.
QUICK = ("whole-budget/large/clique", "mean/exact/up-to-4", "whole-budget/gen", "mean/exact", "")
QUICKEST_FIRST = sorted(CHECKS, key=lambda check: list(map(check.id.startswith, QUICK)).index(True))


@pytest.mark.parametrize("name", ["count_then_sample", "plain_reservoir"])
def test_every_mutant_that_is_biased_or_broken_fails(name):
    fates, survivors = Counter(), []
    for line, mutant in mutants_of(designs.DESIGNS[name]):
        fates[fate := fate_of(mutant)] += 1
        if fate != "unbiased" and not first_failure(mutant, line):
            survivors.append(line)
    assert survivors == []
    assert min(fates["low"], fates["high"]) >= 10
