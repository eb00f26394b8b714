"""Every statement is derived, and stops being so when it, a proof or a constant is changed."""

from dataclasses import replace
from fractions import Fraction as Q

import pytest

from trispec.proofs.definitions.inputs import eps
from trispec.proofs.derived import DERIVED_FOR, derive, library, rests_on, theorems
from trispec.proofs.kernel.axioms import Assumption, Axiom
from trispec.proofs.kernel.graph import T
from trispec.proofs.kernel.theorem import NotDerived, admit, assume
from trispec.proofs.theorems.library import Library, RestsOnAFailure, derivations
from trispec.spec.arithmetic import all_of, negation
from trispec.spec.constants import PAPER
from trispec.spec.guarantee import PROMISED_IN, SPACE_PROMISED_IN
from trispec.spec.lemmas import concentration, guessing, one_sided, verified
from trispec.spec.proved import PROVED
from trispec.spec.statements import statement_with_id, statements

# They share the solver's answers.
pytestmark = pytest.mark.xdist_group("audit")
CLAIMS = [part for whole in statements() for part in whole.parts if part.setting]


def copy_of(constants, without):
    derive(statement_with_id(without), constants)
    copy = Library(constants)
    copy.found = {
        name: found for name, found in library(constants).found.items() if name != without
    }
    return copy


def test_every_claim_is_derived_and_every_axiom_is_used():
    results = [derive(*claimed) for claimed in theorems().values()]
    assert [(x.id, x.decision.detail) for x in results if x.verdict != "proved"] == []
    assert {part.id for part in CLAIMS} == set(derivations())
    assert {axiom for x in results for axiom in x.theorem.axioms} == set(Axiom)
    assumed = {x.statement: len(x.theorem.assumptions) for x in results if x.theorem.assumptions}
    assert assumed == {"Lemma 5.1": 1, "Theorem 5.4": 2}


@pytest.mark.parametrize("algorithm", PROMISED_IN)
def test_the_proved_profile_rests_on_axioms_alone_and_has_no_rare_term(algorithm):
    accuracy, space = (derive(of[algorithm], PROVED) for of in (PROMISED_IN, SPACE_PROMISED_IN))
    assert accuracy.decision.claim.partition(" and (it goes well")[0].endswith(") <= delta")
    assert "eps <= 1/2" in accuracy.decision.given
    assert accuracy.theorem.assumptions == space.theorem.assumptions == ()
    assert Axiom.WARNKE not in accuracy.theorem.axioms


def test_the_proved_profile_uses_no_statement_that_the_papers_does_not():
    for part, constants in theorems().values():
        assert set(derive(part, constants).theorem.uses) <= {part.whole, *rests_on(part.whole)}


def test_two_things_of_one_name_are_shown_apart():
    shown = derive(statement_with_id("p-pass/space"), PAPER).decision
    assert "t*s + " in shown.claim
    assert shown.claim.endswith("*s'))")
    assert {"s", "s'"} <= {line.partition(" = ")[0] for line in shown.where}


def changes_to(statement):
    """Its premises, its event and its bound, each made weaker and stronger."""
    requires = statement.requires
    yield "one more premise", {"requires": lambda run: [*requires(run), T >= 1]}
    if requires.__code__.co_code != (lambda _: ()).__code__.co_code:
        yield "one premise fewer", {"requires": lambda run: requires(run)[1:]}
    if holds := statement.holds:
        yield "an idle event", {"holds": lambda _: T >= 0}
        yield "a stronger event", {"holds": lambda run: all_of(holds(run), T >= 1)}
        yield "a rarer condition", {"when": lambda run: all_of(T >= 1, statement.is_at_risk(run))}
    if cause := statement.follows_from:
        yield "another cause", {"follows_from": lambda run: all_of(cause(run), T >= 1)}
    for name in ("fails_with", "at_most", "equals"):
        if bound := getattr(statement, name):
            for factor in (Q(1, 2), 2):
                yield f"{factor} times {name}", {name: lambda run, f=factor, b=bound: f * b(run)}


@pytest.mark.parametrize("statement", CLAIMS, ids=lambda statement: statement.id)
def test_no_change_to_a_statement_is_derived(statement):
    survivors = []
    for name, fields in changes_to(statement):
        try:
            copy_of(PAPER, statement.id).derived(replace(statement, **fields))
            survivors.append(name)
        except NotDerived as failure:
            survivors += [failure.args[0]] * ("raised" in failure.args[0])
    assert survivors == []


def uses_of(statement):
    return library(PAPER).derived(statement).grounds.statements


@pytest.mark.parametrize("statement", CLAIMS, ids=lambda statement: statement.id)
def test_a_derivation_needs_each_statement_that_it_uses(statement):
    """So weakening both a statement and its proof breaks those that rest on it."""
    for source in uses_of(statement):
        weakened = Library(PAPER)
        weakened.found = {
            name: found
            for name, found in library(PAPER).found.items()
            if name != statement.id and (isinstance(name, str) or not cites(found, source))
        }
        weakened.found[source.id] = admit(Assumption("idle", ""), T >= 0)
        with pytest.raises(NotDerived):
            weakened.derived(statement)


def cites(found, source):
    parts = found if isinstance(found, tuple) else [getattr(found, "_law", found)]
    return any(source in part.grounds.statements for part in parts if hasattr(part, "grounds"))


def test_a_made_up_hypothesis_is_an_obligation(monkeypatch):
    derivation, only = derivations()["one-pass"]

    def wishful(library):
        shown = derivation(library)
        wish = assume(shown.scene.run.estimate == T)
        return replace(shown, theorem=shown.context.prove(shown.theorem.claim, shown.theorem, wish))

    changed = copy_of(PAPER, "one-pass")
    monkeypatch.setitem(derivations(), "one-pass", (wishful, only))
    with pytest.raises(NotDerived, match="assumes more than its premises"):
        changed.derived(guessing.ONE_PASS)


def test_claim_3_4_cannot_supply_an_exact_output():
    exact = replace(guessing.ONE_PASS, holds=lambda run: run.estimate == run.triangles)
    with pytest.raises(NotDerived, match="another event"):
        copy_of(PAPER, "one-pass").derived(exact)


def test_a_failure_reaches_what_rests_on_it():
    changed = Library(PAPER)
    with pytest.raises(NotDerived, match="another probability"):
        changed.derived(replace(concentration.CONCENTRATION, fails_with=lambda _: 1))
    with pytest.raises(RestsOnAFailure, match=r"Lemma 4\.1"):
        changed.derived(concentration.RELATIVE_CONCENTRATION)


def test_premises_that_never_hold_are_refused():
    clash = replace(verified.NOT_TOO_LARGE, requires=lambda _: [eps > 0, negation(eps > 0)])
    with pytest.raises(NotDerived, match="premise"):
        copy_of(PAPER, clash.id).derived(clash)


@pytest.mark.parametrize(
    ("constants", "weaker", "statement"),
    [
        (PAPER, {"threshold": 215_000}, "concentration"),
        (PAPER, {"verified_share": Q(1, 2)}, "verified-algorithm"),
        (PAPER, {"colour": 3}, "light-triangles"),
        (PAPER, {"oracle": 45}, "heavy-estimate"),
        (PAPER, {"level": 9}, "verified-oracle"),
        (PAPER, {"negligible_share": Q(10)}, "heavy-only-exit"),
        (PAPER, {"segment_share": Q(1, 2)}, "one-pass"),
        (PROVED, {"level": 6}, "verified-algorithm"),
        (PROVED, {"missing": 71}, "verified-algorithm"),
        (PROVED, {"colour": Q(39, 10)}, "verified-algorithm"),
        (PROVED, {"threshold": Q(99, 100)}, "concentration"),
        (PROVED, {"oracle": 11}, "oracle-guarantees"),
        (PROVED, {"segment_share": Q(3, 10)}, "one-pass"),
    ],
    ids=lambda value: getattr(value, "name", str(value)),
)
def test_a_weaker_constant_is_not_derived(constants, weaker, statement):
    assert derive(statement_with_id(statement), replace(constants, **weaker)).verdict == "unknown"


@pytest.mark.parametrize("constants", DERIVED_FOR, ids=lambda constants: constants.name)
def test_a_stronger_constant_shows_in_the_theorem(constants):
    before, after = (
        derive(
            concentration.CONCENTRATION, replace(constants, threshold=factor * constants.threshold)
        )
        for factor in (1, 2)
    )
    assert after.verdict == "proved"
    assert after.decision.where != before.decision.where


def test_the_main_result_rests_on_the_rounds():
    assert {source.number for source in uses_of(one_sided.P_PASS_CORRECTNESS)} == {
        "Claim 3.4",
        "Theorem 4.8",
        "Lemma 4.5",
        "Corollary 4.7",
        "Lemma 4.6",
    }
