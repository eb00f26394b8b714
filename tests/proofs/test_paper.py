"""The paper's own steps: as recorded, able to fail, and tied to the constants in use."""

import importlib
import re
import runpy
from dataclasses import replace
from fractions import Fraction
from pkgutil import iter_modules

import pytest

from trispec import proofs
from trispec.proofs.engine.decision import decide
from trispec.proofs.engine.steps import Step
from trispec.proofs.engine.terms import as_term, integers, reals, substituted
from trispec.proofs.paper import ENTRIES, PROOFS
from trispec.proofs.proof import Proof, by
from trispec.spec import constants
from trispec.spec.statements import Statement, statement_with_id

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


@pytest.mark.parametrize(
    ("module", "weakened"),
    [
        ("concentration", {"threshold": 215_000}),
        ("verified_algorithm", {"verified_share": Fraction(1, 2)}),
        ("light_triangles", {"colour": 6}),
        ("heavy_estimate", {"oracle": 45}),
        ("oracle", {"level": 9}),
        ("round_exits", {"negligible_share": Fraction(10)}),
    ],
)
def test_the_repaired_proofs_fail_with_a_weaker_paper_profile(monkeypatch, module, weakened):
    monkeypatch.setattr(constants, "PAPER", replace(constants.PAPER, **weakened))
    written = runpy.run_path(importlib.import_module(f"trispec.proofs.{module}").__file__)
    mended = [
        e.content
        for each in written.values()
        if isinstance(each, Proof)
        for e in each.entries
        if not e.is_printed
    ]
    assert any(decide(step).verdict != "proved" for step in mended)


def test_a_search_needs_a_small_share_of_eps():
    step = STEPS["one-pass/rescaling-eps"]
    assert (
        decide(replace(step, claim=_changed(step.claim, Fraction(1, 6), Fraction(1, 2)))).verdict
        == "refuted"
    )


def _without(step, source):
    def kept(formula):
        return not (formula.op == "tagged" and formula.label == source.number)

    return replace(step, given=list(filter(kept, step.given)), example={})


def needs(proof, source):
    """Some step builds on one of its steps, or is no longer proved without its hypotheses."""
    steps = [e.content.repaired for e in proof.entries if source in e.sources()]
    builds_on = any(each.statement == source.number for step in steps for each in step.after)
    return builds_on or any(decide(_without(step, source)).verdict != "proved" for step in steps)


@pytest.mark.parametrize("proof", PROOFS.values(), ids=lambda proof: proof.statement.id)
def test_a_proof_needs_every_statement_that_it_is_said_to_rest_on(proof):
    assert [
        each for each in proof.rests_on() if isinstance(each, Statement) and not needs(proof, each)
    ] == []


def test_a_citation_that_is_not_needed_would_be_caught():
    [k] = integers("k")
    proof = Proof(statement_with_id("log-pass"), "file.tex")
    proof.printed("idle", 1, [k > 1, by(statement_with_id("segmentation"), k > 0)], k > 0)
    assert not needs(proof, statement_with_id("segmentation"))
