"""The paper's own steps: as recorded, and able to fail."""

import importlib
import re
from dataclasses import replace
from fractions import Fraction
from pkgutil import iter_modules

import pytest

from trispec import proofs
from trispec.proofs.engine.decision import decide
from trispec.proofs.engine.steps import Step
from trispec.proofs.engine.terms import as_term, reals, substituted
from trispec.proofs.paper import ENTRIES
from trispec.proofs.proof import Proof

STEPS = {id_: entry.content for id_, entry in ENTRIES.items() if isinstance(entry.content, Step)}


def test_every_proof_is_audited_under_distinct_ids():
    modules = (
        importlib.import_module(f"trispec.proofs.{each.name}")
        for each in iter_modules(proofs.__path__)
    )
    written = [
        each for module in modules for each in vars(module).values() if isinstance(each, Proof)
    ]
    assert sum(len(proof.entries) for proof in written) == len(ENTRIES)
    assert all(re.fullmatch(r"[\w-]+\.tex:\d+", entry.source) for entry in ENTRIES.values())


@pytest.mark.parametrize("id_", STEPS)
def test_a_step_is_as_recorded(id_):
    assert decide(STEPS[id_]).is_as_recorded
    assert (STEPS[id_].recorded == "proved") == (ENTRIES[id_].erratum is None)


def _changed(node, old, new):
    if node.op == "number" and node.value == old:
        return as_term(new)
    return replace(node, args=tuple(_changed(each, old, new) for each in node.args))


@pytest.mark.parametrize(
    ("id_", "old", "new"),
    [
        ("one-pass/three-quarters", Fraction(3, 4), Fraction(7, 10)),
        ("concentration/sums-are-bounded", 43200, 43199),
        ("concentration/sum-expands", 14400, 14401),
        ("missing-heavy-edges/expectation", 16, 15),
        ("light-triangles/many-triangles-in-tau", 14, 13),
        ("round-space/power-is-2-5", Fraction(5, 2), 2),
        ("tolerant-testing/h-plus-has-few-enough-edges", 1, 2),
        ("verified-algorithm/errors-sum-to-2-eps-above", 2, Fraction(19, 10)),
    ],
)
def test_a_true_step_turns_red_when_perturbed(id_, old, new):
    step = STEPS[id_]
    decision = decide(replace(step, claim=_changed(step.claim, old, new)))
    assert (decision.verdict, decision.is_as_recorded) == ("refuted", False)


def test_one_step_of_lemma_5_1_is_false_over_the_reals():
    step = STEPS["tolerant-testing/h-plus-has-few-enough-edges"]
    relaxed = dict(zip(("m", "tau_2", "|E(G)|"), reals("m tau_2 edges"), strict=True))
    given = [substituted(each, relaxed) for each in step.given]
    assert (
        decide(replace(step, given=given, claim=substituted(step.claim, relaxed))).verdict
        == "refuted"
    )


@pytest.mark.parametrize(
    ("id_", "largest"),
    [
        ("missing-heavy-edges/markov-gives-delta", Fraction(1, 16)),
        # The root of 2ε² + (17/8)ε − 1/4 is 0.10689.
        ("one-pass/three-quarters", Fraction(1068, 10_000)),
        ("one-sided-scaling/scaled-x-is-within-4-eps", Fraction(1, 2)),
        ("verified-algorithm/errors-sum-to-2-eps-below", 0),
    ],
)
def test_the_largest_eps(id_, largest):
    assert decide(STEPS[id_], with_largest_eps=True).largest_eps == largest
