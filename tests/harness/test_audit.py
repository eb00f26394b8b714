"""The whole audit, and what is drawn from it: statuses, explanations and the errata page."""

import json
from dataclasses import replace
from functools import cache
from graphlib import TopologicalSorter

import pytest

import trispec
from support import ROOT, invoke
from trispec.commands.audit import AuditOptions, audit
from trispec.commands.errata_page import errata_page
from trispec.commands.explain import checks_by_statement
from trispec.proofs import derived
from trispec.proofs.derived import rests_on, with_foundations
from trispec.proofs.engine.steps import Step, StepVerdict
from trispec.proofs.paper import ENTRIES, PROOFS
from trispec.proofs.replaced import REPLACED
from trispec.proofs.results import StepResult
from trispec.reports.document import as_document
from trispec.reports.outcomes import Outcome
from trispec.reports.standing import standings
from trispec.spec.constants import PAPER
from trispec.spec.errata import WITHDRAWN, Erratum
from trispec.spec.repairs import IMPROVEMENTS, Repair
from trispec.spec.statements import statement_with_id, statements

# One process runs the audit for all of these.
pytestmark = pytest.mark.xdist_group("audit")


@pytest.fixture(scope="module")
def report():
    return audit([], AuditOptions(with_largest_eps=False))


def statuses(results):
    return {each.statement.number: each.status for each in standings(results)}


def test_the_audit_holds_and_fails_under_strict(report):
    assert report.outcome is Outcome.HELD
    assert replace(report, strict=True).outcome is Outcome.VIOLATION


def test_the_errata_page_is_fresh(report):
    assert (ROOT / "docs/reference/errata.md").read_text(encoding="utf-8") == errata_page(report), (
        "run make errata"
    )


def test_every_erratum_is_shown_and_every_repair_has_one(report):
    assert {erratum for each in report.standings for erratum in each.errata} == set(Erratum)
    assert {erratum.value.repair for erratum in Erratum} - {None} == set(Repair) - IMPROVEMENTS
    assert not {erratum.id for erratum in Erratum} & {statement.id for statement in statements()}


def test_each_statement_with_an_erratum_says_what_survives(report):
    assert [each.statement for each in report.standings if each.errata and not each.survives] == []


def test_statuses(report):
    found = statuses(report.results)
    assert [
        found[each]
        for each in (
            "Lemma 4.1",
            "Lemma 4.2",
            "Remark 4.2",
            "Theorem 5.3",
            "Theorem 5.4",
            "Definition 2.1",
        )
    ] == [
        "holds",
        "corrected",
        "holds",
        "assumed",
        "corrected",
        "definition",
    ]


def test_a_gap_in_a_proof_is_not_called_a_false_statement(report):
    gaps = (Erratum.ANY_T, Erratum.ODD_M, Erratum.EXPECTED_SPACE)
    assert {erratum.value.severity for erratum in gaps} == {"proof"}
    assert statuses(report.results)["Lemma 5.1"] == "holds"
    # This gap is not closed, so nothing that has it holds as stated.
    assert "holds" not in {
        each.status for each in report.standings if Erratum.EXPECTED_SPACE in each.errata
    }


@pytest.mark.parametrize("id_", WITHDRAWN)
def test_a_withdrawn_erratum_still_names_its_step_which_is_proved(id_):
    [step] = trispec.audit(id_).results
    assert (step["id"], step["verdict"]) == (WITHDRAWN[id_], "proved")


def with_step(report, id_, **changes):
    return [
        replace(each, decision=replace(each.decision, **changes)) if each.id == id_ else each
        for each in report.results
    ]


def test_doubt_spreads_to_what_rests_on_a_step_and_no_further(report):
    results = with_step(report, "concentration/sum-expands", verdict=StepVerdict.UNKNOWN)
    found = statuses(results)
    assert {found[each] for each in ("Lemma 4.1", "Claim 3.4", "Theorem 1.1")} == {"undecided"}
    assert found["Theorem 3.1"] == "corrected"
    assert replace(report, results=results).outcome is Outcome.UNDECIDED
    with pytest.raises(ValueError, match="not as recorded"):
        errata_page(replace(report, results=results))
    assert (
        statuses(with_step(report, "concentration/square-of-a-sum", open=True))["Theorem 4.9"]
        == "open"
    )


def test_an_erratum_with_nothing_proved_again_is_open(report):
    printed = [
        each for each in report.results if not isinstance(each, StepResult) or each.is_printed
    ]
    assert statuses(printed)["Lemma 4.1"] == "open"


def test_the_dependency_graph():
    order = list(TopologicalSorter({each: rests_on(each) for each in statements()}).static_order())
    assert len(order) == 38
    main = with_foundations([statement_with_id("main-result")])
    assert {
        statement_with_id("segmentation"),
        statement_with_id("missing-heavy-edges"),
        statement_with_id("verified-space"),
    } <= main
    assert statement_with_id("log-pass") not in main
    # The paper cites Claim 3.4 here, but what is needed is the event in that claim's proof.
    used = derived.library(PAPER).derived(statement_with_id("one-pass-failure")).grounds.statements
    assert {source.id for source in used if source.number == "Claim 3.4"} == {"one-pass/goes-well"}


def test_every_statement_but_one_definition_has_evidence():
    checks = checks_by_statement()
    assert {each for each in statements() if each not in PROOFS and not checks[each]} == {
        statement_with_id("mixed-approximation")
    }


def test_a_broken_foundation_turns_the_command_red(monkeypatch):
    entry = ENTRIES["concentration/sum-expands"]
    broken = Step("sum-expands", given=entry.content.given, claim=~entry.content.claim)
    monkeypatch.setitem(ENTRIES, entry.id, replace(entry, content=broken))
    done = invoke("audit", "Remark 4.5", "--workers=1")
    assert done.exit_code == 1
    assert "FAIL  concentration/sum-expands" in done.stdout
    assert "Remark 4.5 has a step or a check, or rests on one" in done.stdout


def test_the_json_has_each_theorem_and_what_it_rests_on(report):
    listed = {each["statement"]: each for each in as_document(report)["statements"]}
    assert listed["Theorem 3.1"]["theorem"].endswith("implies T < tau))) <= delta + 2/n^3")
    assert "Chernoff's bounds" in listed["Theorem 1.1"]["axioms"]
    assert [x["title"] for x in listed["Theorem 5.4"]["assumptions"]] == [
        "the gadget reduction",
        "the hand-over reduction",
    ]
    unproved = [each["status"] for each in listed.values() if each["theorem"] is None]
    assert unproved == ["definition"] * 3


@pytest.mark.parametrize(
    ("id_", "change"),
    [
        ("concentration", {"fails_with": lambda _: 1}),
        ("verified-algorithm", {"holds": lambda run: run.triangles >= 0}),
        ("one-pass", {"holds": lambda run: run.estimate == run.triangles}),
    ],
)
def test_a_changed_statement_turns_the_command_red(monkeypatch, id_, change):
    statement = statement_with_id(id_)
    for name, value in change.items():
        monkeypatch.setitem(vars(statement), name, value)
    monkeypatch.setattr(derived, "library", cache(derived.Library))
    done = invoke("audit", f"{id_}/theorem/paper", "--workers=1")
    assert done.exit_code == 3
    assert "than the statement" in done.stdout


def test_a_replaced_step_still_names_its_theorem():
    ids = [f"{statement}/{name}" for statement, names in REPLACED.items() for name in names]
    results = trispec.audit(*ids).results
    assert {(each["id"], each["verdict"]) for each in results} == {
        (f"{statement}/theorem/paper", "proved") for statement in REPLACED
    }
    assert invoke("verify", "--only=oracle-guarantees/all-edges-at-once").exit_code == 0


def test_an_erratum_can_be_asked_for_by_its_id():
    results = trispec.audit("heavy-weights").results
    assert [(each["kind"], each["verdict"], each["repair"]["verdict"]) for each in results] == [
        ("proof-step", "gap", "proved"),
        ("proof-step", "gap", "proved"),
        ("witness", "refuted", "pass"),
        ("witness", "refuted", "pass"),
    ]


def test_a_definition_has_nothing_to_audit():
    assert trispec.audit("Definition 2.1").exit_code == 3


def test_explain_lists_every_statement():
    done = invoke("explain", "--workers=1", "--json=-")
    assert done.exit_code == 0
    listed = json.loads(done.stdout)["statements"]
    assert [each["statement"] for each in listed] == [each.number for each in statements()]
    assert all(f"{each['id']} " in done.stderr for each in listed)


@pytest.mark.parametrize("name", ["lemma  4.1", "concentration"])
def test_explain_one(name):
    done = invoke("explain", name, "--eps=0.05")
    assert done.exit_code == 0
    for text in (
        statement_with_id("concentration").says,
        "Written in spec/lemmas/concentration.py: CONCENTRATION",
        "Lemma 4.1 holds as stated",
        "Pr(not (|T_j - (1/t)^3*T| <= eps*(1/t)^3*max(tau, T))) <= 1/n^4",
        "Axioms: linearity, monotonicity",
        "Erratum square-of-sum (proof)",
        "law/sampled-triangles/clique(4)",
        "Assumes: Chernoff's bounds, Warnke's inequality",
        "Used by: Lemma 3.2, Claim 3.4",
        "At eps 0.05 and delta 0.1",
    ):
        assert text in done.stdout
