"""A verdict is about the Python expression as written, with no rounding on the way."""

import ast
import math
import pickle
import random
from collections import Counter
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

import trispec
from trispec import claims
from trispec.claims import Q, Step, integers, reals
from trispec.proofs.engine.decision import decide
from trispec.proofs.engine.evaluation import enclose

[x], [n] = reals("x"), integers("n")
NAMES = {**vars(claims), "Fraction": Fraction, "np": np, "math": math, "x": x, "n": n}
# The meaning of each name, with nothing of the engine's.
EXACT = {
    "Q": Fraction,
    "Fraction": Fraction,
    "np": type("np", (), {"int64": Fraction, "float64": Fraction}),
    "larger": max,
    "smaller": min,
    "floor": lambda a: Fraction(math.floor(a)),
    "ceil": lambda a: Fraction(math.ceil(a)),
}


class ExactNumbers(ast.NodeTransformer):
    def visit_Constant(self, node):
        return ast.parse(f"Fraction('{node.value}')", mode="eval").body

    def visit_BinOp(self, node):
        # Fraction // Fraction is an int, and int / int would be a float.
        return ast.Call(ast.Name("Fraction", ast.Load()), [self.generic_visit(node)], [])


def exactly(text, **values):
    tree = ast.fix_missing_locations(ExactNumbers().visit(ast.parse(text, mode="eval")))
    try:
        return eval(compile(tree, "claim", "eval"), {**EXACT, **values})
    except ZeroDivisionError:
        return None


NUMBERS = [
    *("1", "2", "3", "(-2)", "0.5", "0.1", "2.0", "Q(2, 3)", "Fraction(1, 3)"),
    *("np.int64(3)", "np.int64(4611686018427387904)", "np.float64(0.1)"),
    *("(2 + Q(1, 10**20))", "(1 - Fraction(1, 2**61 - 1))", "(1.0 + Q(1, 10**20))"),
]
FORMS = [
    *(f"({{}} {operator} {{}})" for operator in ("+", "-", "*", "/", "//", "%")),
    *("larger({}, {})", "smaller({}, {})"),
]
UNARY_FORMS = ["(-{})", "abs({})", "floor({})", "ceil({})", "({} ** 2)", "({} ** -1)", "({} ** n)"]


def random_term(generator, depth):
    """Every operator has a variable under it on one side, and may have a number on the other."""
    if depth == 0:
        return generator.choice(["x", "n", f"({generator.choice(NUMBERS)} ** n)"])
    inner = random_term(generator, depth - 1)
    if generator.random() < 0.3:
        return generator.choice(UNARY_FORMS).format(inner)
    other = generator.choice([*NUMBERS, "x", "n", "x", "n"])
    return generator.choice(FORMS).format(*generator.sample([inner, other], 2))


XS, NS = (Fraction(-3, 2), Fraction(1, 3)), (Fraction(-1), Fraction(0), Fraction(3))


def test_a_random_term_has_the_value_that_python_gives_it():
    generator = random.Random(0)
    for _ in range(600):
        text = random_term(generator, generator.randrange(4))
        values = {"x": generator.choice(XS), "n": generator.choice(NS)}
        if (value := exactly(text, **values)) is not None:
            low, high = enclose(eval(text, NAMES), values)
            assert low == value == high, (text, values)


def test_a_random_claim_gets_the_verdict_that_exact_evaluation_gives():
    generator, verdicts = random.Random(0), Counter()
    for _ in range(100):
        sides = [random_term(generator, generator.randrange(3)), generator.choice(NUMBERS)]
        at = {"x": generator.choice(XS), "n": generator.choice(NS)}
        if (value := exactly(sides[0], **at)) is not None and generator.random() < 0.6:
            # Only a claim that is tight shows a rounding.
            sides[1] = f"Fraction({value.numerator}, {value.denominator})"
        generator.shuffle(sides)
        text = generator.choice([" < ", " <= ", " == ", " != ", " >= "]).join(sides)
        xs = XS if generator.random() < 0.3 else [at["x"]]
        given = [(x == xs[0]) | (x == xs[-1]), n == at["n"]]
        truths = {exactly(text, x=a, n=b) for a, b in product(xs, [at["n"]])}
        decision = decide(Step("random", given=given, claim=eval(text, NAMES)))
        verdicts[decision.verdict] += 1
        expected = "refuted" if False in truths else "unknown" if None in truths else "proved"
        assert decision.verdict == expected, (text, xs, at)
    assert min(verdicts["proved"], verdicts["refuted"]) >= 25


@pytest.mark.parametrize("fraction", [Q, Fraction])
def test_a_fraction_is_raised_to_a_term_exactly(fraction):
    def verdict(claim):
        return decide(Step("power", given=[n == 3], claim=claim)).verdict

    assert verdict((2 + fraction(1, 10**20)) ** n == 2**n) == "refuted"
    assert verdict((1 - fraction(1, 2**61 - 1)) ** n < 1) == "proved"
    assert verdict(pow(fraction(1, 10**400), n) > 0) == "proved"
    assert verdict(fraction(1, 3) ** n == Q(1, 27)) == "proved"


def test_arithmetic_on_q_never_rounds():
    tiny = Q(1, 10**20)
    assert (1.0 + tiny) - 1 == (np.float64(1) + tiny) - 1 == abs(-tiny) == tiny
    assert Q(0.1) * 10 == Q(np.int64(2**62)) * 4 / 2**64 == 1
    assert Q(4, 9) ** 0.5 * 4 ** Q(1, 2) == Q(4, 3)
    assert enclose((1 + tiny) ** Q(1, 2), {}).low > 1
    assert (Q(10**400) ** n).args[0].value == 10**400
    assert pickle.loads(pickle.dumps(tiny)) == tiny == Fraction(1, 10**20) in {tiny}


def audited(tmp_path, claim, before=""):
    (tmp_path / "mine.py").write_text(
        "import math\nfrom fractions import Fraction\nfrom trispec.claims import *\n"
        f"[n] = integers('n')\n{before}\nSTEPS = [Step('a', given=[n == 3], claim={claim})]"
    )
    return trispec.audit(tmp_path / "mine.py").results[0]["verdict"]


@pytest.mark.parametrize(
    ("claim", "before"),
    [
        ("(1 - 1 / (2**61 - 1)) ** n < 1", ""),
        ("n < 3 + 10**-20", ""),
        ("-n > -(3 + 1e-20)", ""),
        ("n < 3.00000000000000000001", ""),
        ("n * 1e-400 > 0", ""),
        ("n < Fraction(1, 10**20) + 3.0", ""),
        ("n < 3 * Fraction(10**20 + 1, 10**20) ** 0.5", ""),
        ("n * (1 / 3) == 1", ""),
        ("n < bound", "bound = 3\nbound += 1e-20"),
    ],
)
def test_a_file_keeps_what_python_rounds_away(tmp_path, claim, before):
    assert audited(tmp_path, claim, before) == "proved"


def test_a_file_may_not_hide_a_rounded_float_in_a_sum(tmp_path):
    with pytest.raises(trispec.InputError, match=r"line 6: .* is a rounded float"):
        audited(tmp_path, "n < 3 + math.exp(-50)")


def test_the_rest_of_a_file_runs_as_python_does(tmp_path):
    before = """
import dataclasses, json
@dataclasses.dataclass
class Pair:
    left: "int" = -1
items = alias = [1]
items += [2]
match -1.5:
    case -1.5:
        assert (f"{1 / 3:.2f}", json.dumps(1 / 4), "%d" % 2, alias) == ("0.33", "0.25", "2", [1, 2])
"""
    assert audited(tmp_path, "n > Pair().left", before) == "proved"
