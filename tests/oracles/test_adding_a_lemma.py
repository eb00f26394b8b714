"""A lemma is one new file in spec/ and one in oracles/, and no list needs to hear of it."""

import json
import pickle
import sys

import pytest

from support import invoke
from trispec.oracles.claims import paper
from trispec.spec import lemmas, statements
from trispec.spec.contracts import Promise
from trispec.spec.index import with_fresh_table
from trispec.spec.promises import CONTRACTS

IN_SPEC = """
from dataclasses import dataclass
from fractions import Fraction

from trispec.spec.approximation import within
from trispec.spec.given import Given
from trispec.spec.statements import Statement


@dataclass(frozen=True)
class Halved(Given):
    length: int


HALF_LENGTH = Statement(
    "Lemma 3.7",
    "half-length",
    line=200,
    says="The first of two segments has about half of the edges.",
    setting=Halved,
    requires=lambda run: [run.m * run.eps**2 * run.delta >= 1],
    holds=lambda run: within(run.length, Fraction(run.m, PARTS), run.eps),
    fails_with=lambda run: run.delta,
)
"""
IN_ORACLES = """
from functools import partial

from trispec.oracles.claims.paper.scoring import given_by, lemmas_on, score
from trispec.oracles.trials.implementation import parts_of
from trispec.oracles.trials.rates import Scored
from trispec.oracles.workloads import clique
from trispec.spec.lemmas.lengths import HALF_LENGTH, Halved


def _trial(inputs, referee, given):
    length, _ = parts_of(referee).coins(given.seed).segment_lengths(given.m, 2)
    run = inputs.seen_as(Halved, length=length)
    return Scored({"half": score(HALF_LENGTH, run, could_fail=True)}, f"{length} edges")


def experiments(settings):
    trial = partial(_trial, given_by(clique(30), settings))
    yield lemmas_on("length", "segmenter", clique(30), settings, trial, {"half": HALF_LENGTH})
"""


@pytest.fixture
def add(tmp_path, monkeypatch):
    def add_files(in_spec):
        for package, text in ((lemmas, in_spec), (paper, IN_ORACLES)):
            (folder := tmp_path / package.__name__).mkdir()
            (folder / "lengths.py").write_text(text, encoding="utf-8")
            monkeypatch.setattr(package, "__path__", [*package.__path__, str(folder)])
        statements._found.cache_clear()

    yield add_files
    for package in (lemmas, paper):
        sys.modules.pop(f"{package.__name__}.lengths", None)
    statements._found.cache_clear()


@pytest.mark.parametrize(("parts", "verdict"), [("2", "pass"), ("3", "fail")])
def test_verify_runs_its_check(add, parts, verdict):
    add(IN_SPEC.replace("PARTS", parts))
    done = invoke("verify", "--only=lemma/length", "--workers=1", "--json=-")
    [result] = json.loads(done.stdout)["results"]
    assert (result["verdict"], result["statement"], result["allowed"]) == (
        verdict,
        "Lemma 3.7",
        0.1,
    )
    assert "about half of the edges" in result["detail"]


def test_a_run_outside_its_premises_shows_nothing(add):
    add(IN_SPEC.replace("PARTS", "3"))
    done = invoke("verify", "--only=lemma/length", "--eps=0.05", "--workers=1", "--json=-")
    assert [result["verdict"] for result in json.loads(done.stdout)["results"]] == ["vacuous"]


@pytest.mark.xdist_group("audit")  # it derives every theorem, as those tests have
def test_explain_and_the_docs_know_it(add):
    add(IN_SPEC.replace("PARTS", "2"))
    shown = invoke("explain", "Lemma 3.7", "--workers=1").stdout
    assert "Written in spec/lemmas/lengths.py: HALF_LENGTH" in shown
    assert "lemma/length/clique(30)" in shown
    assert "Lemma 3.7 has a claim with no derivation" in shown
    numbers = [row.split(" | ")[0] for row in with_fresh_table("| Statement |\n").splitlines()]
    assert numbers[numbers.index("| Lemma 3.7") - 1] == "| Corollary 3.6"


def test_two_statements_cannot_share_an_id(add):
    add(IN_SPEC.replace("half-length", "segmentation"))
    with pytest.raises(ValueError, match="have one id"):
        statements.statements()


def test_a_statement_is_itself_in_another_process():
    assert all(pickle.loads(pickle.dumps(x)) is x for x in statements.statements())


def test_every_contract_is_a_statement():
    assert set(CONTRACTS) == set(Promise)
