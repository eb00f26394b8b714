"""A user's own steps, from a file or from Python, and the files written for other solvers."""

import json
import time

import pytest
import z3

import trispec
from support import ROOT, invoke
from trispec import claims
from trispec.claims import Step, reals
from trispec.commands.audit import AuditOptions, audit
from trispec.commands.steps import solver_files
from trispec.proofs.engine import second_solver
from trispec.proofs.engine.steps import Decision, Query, StepVerdict
from trispec.proofs.paper import ENTRIES
from trispec.proofs.results import StepResult, result_of
from trispec.reports.outcomes import Outcome
from trispec.reports.report import Report

EXAMPLE = ROOT / "examples/claims.py"
HEAD = "from trispec.claims import *\nx, y = reals('x y')\n"
[x] = reals("x")


def test_the_example():
    done = trispec.audit(EXAMPLE)
    assert done.exit_code == 0
    assert [each["verdict"] for each in done.results] == [
        "refuted",
        "proved",
        "proved",
        "gap",
        "proved",
    ]
    assert done.results[0]["repair"]["largest_eps"] == 0.25
    assert done.results[0]["source"] == "draft.tex:12"
    assert trispec.audit(EXAMPLE, strict=True).exit_code == 1


def test_steps_can_be_given_directly():
    assert trispec.audit(Step("true", claim=x * x >= 0)).exit_code == 0
    [result] = trispec.audit(Step("false", claim=x * x > 0)).results
    assert (result["counterexample"], result["repair"]) == ({"x": "0"}, None)
    with pytest.raises(trispec.InputError, match="not a list"):
        trispec.audit([Step("true", claim=x * x >= 0)])


def test_every_public_name_is_documented():
    page = (ROOT / "docs/reference/claims.md").read_text(encoding="utf-8")
    assert [name for name in claims.__all__ if f"`{name}" not in page] == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "must set STEPS"),
        ("STEPS = []", "must set STEPS"),
        ("STEPS = [x > 0]", r"STEPS\[0\] is a Formula"),
        ("STEPS = [", "line 3: '.' was never closed"),
        (
            "\nSTEPS = [Step('a', claim=0 < x < 1)]",
            "line 4: TypeError: a term or formula has no truth",
        ),
        ("raise SystemExit(0)", "line 3: SystemExit"),
        (
            "STEPS = [Step('a', claim=x == x), Step('a', claim=y == y)]",
            "2 steps have the id 'mine/a'",
        ),
        ("a = Step('a', claim=x > 0)\nSTEPS = [Step('b', claim=x == x)]", "'a' is not in STEPS"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, text, message):
    (tmp_path / "mine.py").write_text(HEAD + text)
    with pytest.raises(trispec.InputError, match=message):
        trispec.audit(tmp_path / "mine.py")


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-8", "\r")])
def test_a_file_as_other_systems_save_it(tmp_path, encoding, newline):
    (tmp_path / "claims.py").write_text(EXAMPLE.read_text(), encoding, newline=newline)
    assert trispec.audit(tmp_path / "claims.py").results == trispec.audit(EXAMPLE).results


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252"])
def test_a_file_in_another_encoding_is_refused(tmp_path, encoding):
    (tmp_path / "mine.py").write_text(HEAD + "STEPS = [Step('é', claim=x == x)]", encoding)
    with pytest.raises(trispec.InputError, match=r"(?i)utf-8"):
        trispec.audit(tmp_path / "mine.py")


def test_a_users_names_stay_text(tmp_path):
    name = "../[red]\x1b[2J\n(assert false)"
    (tmp_path / "mine.py").write_text(
        f"{HEAD}print('hello')\na, b = reals('|ε) and')\n"
        f"STEPS = [Step({name!r}, source={name!r}, claim=named({name!r}, a) > b, open=True),"
        f" Step({name.upper()!r}, claim=ln(named({name!r}, a * a + 1)) >= 0)]",
        encoding="utf-8",
    )
    done = invoke("audit", str(tmp_path / "mine.py"), f"--smtlib={tmp_path / 'out'}", "--json=-")
    assert done.exit_code == 0
    assert "\x1b" not in done.stderr
    document = json.loads(done.stdout)
    assert [each["verdict"] for each in document["results"]] == ["refuted", "proved"]
    assert document["smtlib"]["agreed"] == len(list((tmp_path / "out").iterdir())) == 3
    assert {path.name for path in tmp_path.iterdir()} == {"mine.py", "out"}


def test_cvc5_agrees_on_every_step_of_the_paper_and_the_files_stand_alone(tmp_path):
    results = [result_of(entry, with_largest_eps=False) for entry in ENTRIES.values()]
    files = solver_files.write_and_check(results, tmp_path, workers=2)
    assert (files.second_solver, files.unanswered, files.disputed) == ("cvc5", [], [])
    assert files.agreed == len(list(tmp_path.iterdir())) > 2 * 200
    for name, answer in (("claim", z3.unsat), ("hypotheses", z3.sat)):
        solver = z3.Solver()
        solver.from_file(str(tmp_path / f"one-pass.three-quarters.{name}.smt2"))
        assert solver.check() == answer


def _claiming_unsat(text):
    query = Query("claim", f"(set-logic QF_NRA)(declare-const x Real){text}(check-sat)", "unsat")
    decision = Decision(StepVerdict.PROVED, StepVerdict.PROVED, "", queries=(query,))
    return [StepResult("step", "", "", "", decision)]


def test_a_disagreement_is_a_violation(tmp_path):
    results = _claiming_unsat("(assert (> x 0.0))")
    files = solver_files.write_and_check(results, tmp_path, workers=1)
    assert files.disputed == ["step.claim.smt2"]
    assert Report("audit", 0, {}, results, solver_files=files).outcome is Outcome.VIOLATION


def test_a_stalled_second_solver_is_reported_and_not_counted(tmp_path, monkeypatch):
    monkeypatch.setattr(solver_files, "PATIENCE_SECONDS", 0.1)
    stalls = lambda _, bench: (bench.post("solving"), time.sleep(600))  # noqa: E731
    monkeypatch.setattr(solver_files, "_second_answer", stalls)
    files = solver_files.write_and_check(_claiming_unsat("(assert false)"), tmp_path, workers=1)
    assert (files.agreed, files.unanswered) == (0, ["step.claim.smt2"])


def test_without_cvc5_the_files_are_written_and_the_output_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(second_solver, "is_installed", lambda: False)
    done = invoke("audit", str(EXAMPLE), f"--smtlib={tmp_path}")
    assert "No second solver checked them" in done.stdout
    assert (tmp_path / "claims.space.claim.smt2").exists()


def test_only_its_own_files_are_overwritten(tmp_path, monkeypatch):
    monkeypatch.setattr(second_solver, "is_installed", lambda: False)
    steps, options = [Step("a", claim=x == x)], AuditOptions(smtlib=tmp_path)
    assert audit(steps, options).solver_files == audit(steps, options).solver_files
    (tmp_path / "a.claim.smt2").write_text("mine")
    with pytest.raises(trispec.InputError, match="which trispec did not write"):
        audit(steps, options)
    assert (tmp_path / "a.claim.smt2").read_text() == "mine"
