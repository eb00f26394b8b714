"""A typeset formula means what its term means."""

import re
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from trispec.proofs.engine.mathml import typeset
from trispec.proofs.engine.terms import as_term, named, reals, sqrt

x, eps, t_e, hostile = reals("x eps t_e^O </math><b>&")


def parsed(node):
    return ElementTree.fromstring(f"<p>{typeset(node)}</p>")


def as_python(element):
    """What a reader sees: only a bracket, a bar or a raised place groups anything."""
    parts = [as_python(child) for child in element]
    if element.tag == "mfrac":
        return f"F({parts[0]}, {parts[1]})"
    if element.tag == "msup":
        return f"{parts[0]} ** ({parts[1]})"
    text = {"−": "-", "·": "*"}.get(element.text, element.text or "")
    return text + " ".join(parts)


def combined(pairs):
    def of(op, left, right):
        return tuple(op(a, b) for a, b in zip(left, right, strict=True))

    ops = [
        *(lambda a, b: a + b, lambda a, b: a - b, lambda a, b: a * b),
        *(lambda a, b: a / (1 + b**2), lambda a, _: -a, lambda a, _: a**2),
    ]
    return st.builds(of, st.sampled_from(ops), pairs, pairs)


LEAVES = [(x, Fraction(3)), *((as_term(Fraction(k)), Fraction(k)) for k in ("2", "-5", "-2/7"))]


@given(st.recursive(st.sampled_from(LEAVES), combined, max_leaves=6))
def test_the_brackets_keep_the_value(pair):
    term, value = pair
    assert eval(as_python(parsed(term)), {"x": Fraction(3), "F": Fraction}) == value


@pytest.mark.parametrize(
    ("node", "shape"),
    [
        (eps <= sqrt(x), "<mrow><mi>ε</mi></mrow>.*≤.*<msqrt>"),
        (t_e**2, r"<msup>.*\(.*<msubsup><mi>t</mi><mi>e</mi><mi>O</mi></msubsup>.*\)"),
        (2 * named("1 - Pr[Gamma]", 1 - x), r"\(.*1\s-\sPr\[Γ\].*\)"),
    ],
)
def test_names_and_signs(node, shape):
    assert re.search(shape, typeset(node))


def test_a_name_stays_text():
    assert "".join(parsed(hostile).itertext()) == "</math><b>&"
