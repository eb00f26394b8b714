"""Steps that papers take without comment need no named fact, and keep their side conditions."""

import random
import re
from fractions import Fraction
from pathlib import Path

import pytest

from trispec import claims
from trispec.claims import Step, exp, integers, ln, reals
from trispec.proofs.engine import everyday, whole_numbers
from trispec.proofs.engine.curve import points
from trispec.proofs.engine.decision import decide
from trispec.proofs.engine.evaluation import truth_values
from trispec.proofs.engine.second_solver import second_answer
from trispec.proofs.engine.terms import distinct, variables

VARIABLES = {term.label: term for term in (*reals("x y p eps delta"), *integers("n m k"))}
NAMES = {**vars(claims), **VARIABLES}

# The hypotheses of each are separated by semicolons.
TRUE = [
    ("", "1 + x <= exp(x)"),
    ("", "1 - x <= exp(-x)"),
    ("x != 0", "1 + x < exp(x)"),
    ("x > -1", "between(x / (1 + x), ln(1 + x), x)"),
    ("x > 0", "ln(x) <= x / 2"),
    ("x >= 0", "ln(1 + x) >= x - x**2 / 2"),
    ("between(0, x, 1)", "exp(x) <= 1 + 2 * x"),
    ("between(0, x, 1)", "exp(-x) <= 1 - x / 2"),
    ("abs(x) <= 1", "exp(x) <= 1 + x + x**2"),
    ("between(0, x, Q(1, 2))", "1 - x >= exp(-2 * x)"),
    ("between(0, x, 1)", "(1 + x) * ln(1 + x) - x >= x**2 / 3"),
    ("x >= -1; n >= 0", "(1 + x) ** n >= 1 + n * x"),
    ("x >= -1; y >= 1", "(1 + x) ** y >= 1 + y * x"),
    ("x >= 0; between(0, y, 1)", "(1 + x) ** y <= 1 + y * x"),
    ("between(0, p, 1); n >= 0", "1 - (1 - p) ** n <= n * p"),
    ("between(0, p, 1); n >= 0", "(1 - p) ** n <= exp(-p * n)"),
    ("n >= 1", "(1 + 1 / n) ** n <= exp(1)"),
    ("n >= 1", "between(2, (1 + 1 / n) ** n, 3)"),
    ("n >= 1", "(1 - 1 / n) ** n <= 1 / exp(1)"),
    ("x > 0; y > 0", "ln(x * y) == ln(x) + ln(y)"),
    ("x > 0; y > 0", "log2(x**3 / (4 * y)) == 3 * log2(x) - log2(y) - 2"),
    ("x > 0", "ln(sqrt(x)) == ln(x) / 2"),
    ("x > 0", "ln(x**y) == y * ln(x)"),
    ("x > 0", "log2(x) == ln(x) / ln(2)"),
    ("x > 0", "exp(ln(x)) == x"),
    ("", "ln(exp(x)) == x"),
    ("", "exp(x + y) == exp(x) * exp(y)"),
    ("", "exp(x - y) == exp(x) / exp(y)"),
    ("", "exp(2 * x) - 1 == (exp(x) - 1) * (exp(x) + 1)"),
    ("", "exp(x) + exp(-x) >= 2"),
    ("", "2 ** (n + 1) - 2**n == 2**n"),
    ("", "4**x == 2 ** (2 * x)"),
    ("x > 0", "(x**y) ** p == x ** (y * p)"),
    ("x > 0; y > 0", "(x * y) ** p == x**p * y**p"),
    ("n >= 1; k >= 1", "n ** (1 - 1 / k) <= n"),
    ("n >= 1; k >= 2", "n ** (1 / k) <= sqrt(n)"),
    ("n >= 1; k >= 1", "n ** (1 - 1 / k) * n ** (1 / k) == n"),
    ("n >= 2", "n ** (1 / log2(n)) == 2"),
    ("between(0, x, y); p >= 0", "x**p <= y**p"),
    ("n >= 3", "ln(n) > 1"),
    ("n >= 4", "log2(n) >= 2"),
    ("n >= 1", "ln(n) <= sqrt(n)"),
    ("n >= 1", "ln(n) <= log2(n)"),
    ("n >= 2; m >= 2", "ln(m + n) <= ln(m) + ln(n)"),
    ("n >= 1; between(1, m, n**2)", "ln(m) <= 2 * ln(n)"),
    ("n >= 0", "2**n >= n + 1"),
    ("n >= 4", "2**n >= n**2"),
    ("n >= 1", "between(n, 2 ** ceil(log2(n)), 2 * n)"),
    ("n >= 2; x >= 3 * ln(n)", "n * exp(-x) <= 1 / n**2"),
    ("delta > 0; k >= log2(1 / delta)", "Q(1, 2) ** k <= delta"),
    (
        "eps > 0; delta > 0; m >= 3 * ln(2 / delta) / eps**2",
        "2 * exp(-(eps**2) * m / 3) <= delta",
    ),
    ("p > 0; p < 1; delta > 0; delta < 1; k >= ln(1 / delta) / p", "(1 - p) ** k <= delta"),
    ("between(0, x, 1)", "log2(1 + x) >= x"),
    ("n >= 1", "(1 - Q(1, 2**61 - 1)) ** n < 1"),
    ("k >= 1", "(n + k) % k == n % k"),
    ("", "n // 2 + (n + 1) // 2 == n"),
    ("", "ceil(n / 2) + floor(n / 2) == n"),
    ("k >= 1", "between(0, n % k, k - 1)"),
    ("k <= -1", "between(k + 1, n % k, 0)"),
    ("k >= 1", "n // k * k + n % k == n"),
    ("k >= 1", "(n + k - 1) // k == ceil(n / k)"),
    ("k >= 1", "(n * k) % k == 0"),
    ("k >= 1; m >= 1", "n // k // m == n // (k * m)"),
    ("k >= 1; n >= k", "n // k >= n / (2 * k)"),
    ("", "(n % 2 == 0) | (n % 2 == 1)"),
    ("m >= 10; k < m / 4", "ceil(m / 2) + 2 * k <= m"),
    ("", "soft_o(m * ln(n / delta), m)"),
    ("", "soft_o(m * ln(m + n) ** 2, m) & soft_o(m, m * ln(m + n))"),
    ("", "soft_o(ln(2 * n**2 / (eps * delta)) * log2(1 + m / n), 1)"),
    ("soft_o(delta, 1)", "soft_o(m / ln(n / delta), m)"),
    ("soft_o(x, ceil(ln(n / delta) / eps**2)); soft_o(eps, 1)", "soft_o(x, eps**-2)"),
]
# Most are one of those with a side condition dropped.
FALSE = [
    ("", "1 + x < exp(x)"),
    ("x >= 0", "exp(x) <= 1 + 2 * x"),
    ("x > -1", "ln(1 + x) >= x - x**2 / 2"),
    ("x > 0", "ln(x) <= x / 3"),
    ("n >= 0", "(1 + x) ** n >= 1 + n * x"),
    ("x >= 0; y >= 0", "(1 + x) ** y >= 1 + y * x"),
    ("between(0, p, 1); p < 1", "(1 - p) ** n <= exp(-p * n)"),
    ("x > 0; y > 0", "ln(x + y) == ln(x) + ln(y)"),
    ("", "exp(x * y) == exp(x) * exp(y)"),
    ("x > 0; k >= 1", "x ** (1 - 1 / k) <= x"),
    ("n >= 1; k != 0", "n ** (1 - 1 / k) <= n"),
    ("n >= 2", "ln(n) > 1"),
    ("n >= 2", "2**n >= n**2"),
    ("x >= 0", "2**x >= x + 1"),
    ("k != 0", "n % k >= 0"),
    ("k >= 1", "x % k <= k - 1"),
    ("", "n // 2 * 2 == n"),
    ("", "soft_o(m * ln(n / delta), sqrt(m))"),
]
# Each is undefined or false somewhere, but has no counterexample that can be confirmed.
DOUBTFUL = [
    ("x * y > 0", "ln(x * y) == ln(x) + ln(y)"),
    ("", "exp(ln(x)) == x"),
    ("", "n // k * k + n % k == n"),
    ("", "soft_o(1, ln(m / n))"),
    ("", "soft_o(1, ln(1 + 1 / x))"),
    ("", "soft_o(1, ln((2 + m / n) / 2))"),
    ("", "soft_o(1 / ln(n / x), 1)"),
    ("soft_o(x, 1); soft_o(1, x); soft_o(y, 1); soft_o(1, y)", "soft_o(1, ln(x / y))"),
]


def step(given, claim):
    hypotheses = [eval(text, NAMES) for text in given.split(";") if text]
    return Step("test", given=hypotheses, claim=eval(claim, NAMES))


@pytest.mark.parametrize(
    ("given", "claim", "verdict"),
    [
        (*case, verdict)
        for cases, verdict in ((TRUE, "proved"), (FALSE, "refuted"), (DOUBTFUL, "unknown"))
        for case in cases
    ],
)
def test_an_everyday_step(given, claim, verdict):
    decision = decide(step(given, claim))
    assert decision.verdict == verdict
    if verdict != "unknown":
        assert all(second_answer(query.text) == query.answer for query in decision.queries)


def test_only_the_facts_that_were_needed_are_listed():
    facts = decide(step("x > 0; y > 0", "ln(x * y) == ln(x) + ln(y)")).facts
    assert set(facts) == {"log-of-product", "sign-of-log", "increasing"}


def facts_about(given, claim):
    formulas = step(given, claim).formulas
    curve = points(formulas)
    yield from everyday.everyday_facts(formulas, curve)
    for point in curve:
        yield from everyday.tangents_at(point, Fraction(5, 2))


WHOLE = [Fraction(value) for value in (-7, -2, -1, 0, 1, 2, 3, 8)]
REAL = WHOLE + [Fraction(value) for value in ("-3/2", "-1/2", "1/100", "1/2", "9/10", "11/10")]


def is_refuted(formula, generator, tries):
    choices = {
        name: WHOLE if x.op == "integer" else REAL for name, x in variables([formula]).items()
    }
    return any(
        truth_values(formula, {name: generator.choice(xs) for name, xs in choices.items()})
        == {False}
        for _ in range(tries if choices else 1)
    )


SAMPLES = [
    ("", "exp(x + 2 * y) <= 12 * 2 ** (-y) / x**2"),
    ("", "x ** (y - 1) <= sqrt(y)"),
    ("", "log2(x / y) <= ln(y**2)"),
    ("", "n // k <= ceil(n / k) + floor(x)"),
]


def test_no_everyday_fact_is_false():
    facts = distinct(fact for sample in SAMPLES for fact in facts_about(*sample))
    generator = random.Random(0)
    assert [fact.label for fact in facts if is_refuted(fact, generator, 20)] == []
    source = "".join(
        Path(module.__file__).read_text("utf-8") for module in (everyday, whole_numbers)
    )
    names = re.findall(r'(?:_where|fact|  )\(\s*"([\w-]+)",', source)
    assert set(names) == {fact.label for fact in facts}


def test_a_fact_without_its_side_condition_would_be_caught():
    x = VARIABLES["x"]
    for false in (exp(x) >= 1 + x + x**2 / 2, 2**x >= 1 + x, ln(x) * (1 + x) >= 2 * (x - 1)):
        assert is_refuted(false, random.Random(0), 20)
