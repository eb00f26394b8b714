"""A port meets the model and the lemmas through `check`."""

import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from gate.in_process import results
from gate.porting import EXAMPLES, faulty_javascript, needs_node, python_port

import trispec
from support import ROOT, invoke
from trispec.errors import InputError
from trispec.oracles.calls import Input, SubjectError
from trispec.oracles.claims.paper.cases import TinyRun
from trispec.oracles.claims.ports.cases import DELTAS
from trispec.oracles.claims.ports.rounding import is_clear_of_rounding
from trispec.oracles.ports.reading import parse_transcript
from trispec.oracles.ports.tasks import task_from, told
from trispec.oracles.ports.transcripts import RECORD, RESULT
from trispec.oracles.verdicts.sequential import MeanTest
from trispec.oracles.workloads import clique
from trispec.spec.constants import PRACTICAL, normal_sample_size
from trispec.spec.task import Algorithm, Settings, Task
from trispec.subjects.requests import Requests

CONFIG = f"--config={EXAMPLES / 'trispec.toml'}"


def judged(port, algorithm, only="same-coins", **settings):
    found = results(port, only, contract="port", ports=[algorithm], **settings)
    return [result for result in found if "not listed" not in result.detail]


def checks_in(path):
    return {check["id"]: check for check in json.loads(Path(path).read_text())["results"]}


@needs_node
def test_the_javascript_port_passes():
    only = ["--only=same-coins", "--only=lemma/verified-parts"]
    result = invoke("check", "javascript", CONFIG, *only, "--workers=1", "--json=out.json")
    assert result.exit_code == 0, result.output
    verdicts = {id_: check["verdict"] for id_, check in checks_in("out.json").items()}
    assert verdicts["same-coins/log-pass"] == "skipped"
    for start in ("same-coins/verified", "same-coins/one-pass", "lemma/"):
        assert {x for id_, x in verdicts.items() if id_.startswith(start)} == {"pass"}


@needs_node
def test_a_fault_in_the_javascript_port_is_shrunk_named_and_replayed(tmp_path):
    faulty_javascript(tmp_path)
    only = "--only=same-coins/verified"
    result = invoke("check", "javascript", only, "--workers=1", "--json=out.json")
    assert result.exit_code == 1
    assert "P differs: it lacks" in checks_in("out.json")["same-coins/verified"]["detail"]
    [saved] = Path(".trispec").iterdir()
    assert len(json.loads(saved.read_text())["input"]["edges"]) <= 12
    assert invoke("replay", str(saved)).exit_code == 1
    assert invoke("replay", str(saved), "javascript", CONFIG).exit_code == 0

    saved.write_text(saved.read_text().replace('"rounds": ', '"rounds": -'))
    with pytest.raises(InputError, match="is damaged: rounds must be"):
        invoke("replay", str(saved))


FAULTS = [
    ("verified", "edges[:prefix], coins", "edges[: prefix + 1], coins", "E_"),
    ("verified", "== int(colours * coins[v])", "<= int(colours * coins[v])", "S differs"),
    ("verified", "len(first.apexes(*edge))", "len(self.second.apexes(*edge))", "t_e^O of"),
    ("verified", "t >= rate * gamma", "t > rate * gamma", "the set of heavy edges differs"),
    ("verified", "estimate >= (1 - eps)", "estimate > (1 - eps)", "the answer differs"),
    ("verified", "/ eps) ** 2", "/ eps) ** 2 * (1 + 1e-7)", "differs"),
    ("verified", "list(stream), task[", "list(stream) and list(stream), task[", "2 passes"),
    ("one-pass", "edges[start:end]", "edges[: end - start]", "the segment differs in segment 1"),
    ("log-pass", "/ (1 + eps), count(1)", ", count(1)", "in pass "),
    ("p-pass", "* eps * heavy", "* heavy", "tau* differs in round "),
]


@pytest.mark.parametrize(("algorithm", "old", "new", "named"), FAULTS)
def test_a_difference_is_named_in_the_papers_words(algorithm, old, new, named):
    [found] = judged(python_port(old, new), algorithm)
    assert found.verdict == "fail"
    assert named in found.detail


def leaving_out(port, *names):
    def without(fields):
        return {name: value for name, value in fields.items() if name not in names}

    def run(stream):
        result = port(stream)
        return without(result | {"trace": list(map(without, result["trace"]))})

    return run


def test_what_a_port_leaves_out_is_said():
    port = leaving_out(python_port(), "candidates")
    report = trispec.check(port, ports=["verified"], only=["same-coins", "lemma"], workers=1)
    assert report.exit_code == 0
    assert "leaves out P (candidates)" in json.dumps(report.document["summary"])
    lemmas = [result for result in report.results if result["id"].startswith("lemma/")]
    assert {(x["verdict"], x["detail"]) for x in lemmas} == {
        ("skipped", "the port leaves out P (candidates)")
    }


def test_an_answer_alone_is_still_compared():
    faulty = python_port("colours**2 * tri", "colours * tri")
    [found] = judged(lambda stream: faulty(stream)["estimate"], "verified")
    assert "the estimate differs" in found.detail
    correct = python_port()
    found, _ = judged(lambda stream: correct(stream)["estimate"], "one-pass")
    assert found.figures["left_out"].startswith("the port leaves out its whole trace, the exit")


def test_cases_that_cannot_sample_are_no_pass(monkeypatch):
    monkeypatch.setattr("trispec.oracles.claims.paper.coverage._MOST_DRAWS", 300)
    [found] = judged(python_port(), "verified", max_edges=3)
    assert found.verdict == "inconclusive"


@pytest.mark.parametrize(
    ("algorithm", "old", "new", "lemma"),
    [
        ("verified", "colours**2 * tri", "colours**4 * tri", "light-estimate"),
        ("verified", '"candidates": candidates', '"candidates": []', "missing"),
        ("p-pass", "in found) / self.rate", "in found)", "heavy-estimate"),
    ],
)
def test_a_lemma_fails_on_a_faulty_trace(monkeypatch, algorithm, old, new, lemma):
    monkeypatch.setattr("trispec.oracles.trials.rates.MeanTest", _hasty)
    only = "lemma/verified-parts" if algorithm == "verified" else "lemma"
    found = judged(python_port(old, new), algorithm, only)
    assert any(x.id.endswith(lemma) and x.verdict == "fail" for x in found)


def _hasty(allowed, detects, alpha, miss):
    """The faults are gross, so a few trials tell them."""
    return MeanTest(allowed, 0.5, 1e-3, 1e-3)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda result: result | {"trace": result["trace"] * 2}, "no run of this algorithm"),
        (lambda result: result | {"exit": "done"}, "'done' is no exit"),
        (lambda result: result | {"trace": [result["trace"][0] | {"rate": 0}]}, "0 < rate"),
    ],
)
def test_a_lemma_refuses_a_senseless_trace(change, message):
    port = python_port()
    [found] = judged(lambda stream: change(port(stream)), "verified", "lemma/verified-parts")
    assert found.verdict == "fail"
    assert message in found.detail


def verified_case(tau, level, edges=12):
    constants = replace(PRACTICAL, level=level / 16, colour=2**-7, allows_for_skew=False)
    settings = Settings(Fraction(1, 2), Fraction(DELTAS[0]), constants)
    stream = tuple(clique(7).edge_list()[:edges])
    return TinyRun(Task(Algorithm.VERIFIED, settings, Fraction(tau)), 7, stream, 0, 1)


def test_a_tie_is_kept_only_where_floats_compute_it_exactly():
    assert [normal_sample_size(1, delta) for delta in DELTAS] == [2**2, 4**2]
    assert is_clear_of_rounding(verified_case(tau=30, level=1.25))
    assert is_clear_of_rounding(verified_case(tau=16, level=2))
    # p·γ is 2/√30 times √30, and a prefix is a third of 12.
    assert not is_clear_of_rounding(verified_case(tau=30, level=2))
    assert not is_clear_of_rounding(verified_case(tau=9, level=1.25))


def test_a_task_is_told_whole():
    task = verified_case(7, 1.25).task
    assert task_from(json.loads(json.dumps(told(task)))) == task


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{", "Expected JSON"),
        ("[1]", "to have named fields"),
        ("{}", "has no estimate"),
        ('{"estimate": NaN}', "a finite number"),
        ('{"estimate": 1e999}', "a finite number"),
        ('{"estimate": true}', "a finite number"),
        ('{"estimate": 1, "trace": 3}', "trace to be a list"),
        ('{"estimate": 1, "trace": [{"candidate": []}]}', "Is it 'candidates'"),
        ('{"estimate": 1, "trace": [{"heavy": [[1, 2, 3]]}]}', "pair of vertices"),
        ('{"estimate": 1, "trace": [{"stored": 1.5}]}', "a whole number"),
    ],
)
def test_a_malformed_result_is_explained(text, message):
    with pytest.raises(SubjectError, match=message):
        parse_transcript(text)


@pytest.mark.parametrize("question", ["uniforms", "lengths x 3 0", "lengths x 4 2", "lengths x"])
def test_a_malformed_question_is_explained(question):
    requests = Requests(Input(3, clique(3).edges), str)
    with pytest.raises(SubjectError, match="ask lengths NAME M T"):
        requests.reply_to(question.split())


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["port.py:run", "--ports=verify"], "ports must list some of verified"),
        (["port.py:run", "--contract=port"], "ports must list"),
        (["port.py:run", "--ports=verified", "--contract=exact"], "belongs to the contract port"),
        (["port.py:run", "--ports=verified", "--input-as=edges"], "function of the stream alone"),
        (["port.py:run", "--ports=verified", "--save-baseline=b.json"], "baseline"),
        (["--command", "node x", "--ports=verified"], 'protocol = "lines"'),
    ],
)
def test_settings_that_do_not_fit_a_port_are_refused(flags, message):
    Path("port.py").symlink_to(EXAMPLES / "port.py")
    with pytest.raises(InputError, match=message):
        invoke("check", *flags)


def test_the_page_names_every_field_and_the_shipped_settings():
    page = (ROOT / "docs/reference/porting.md").read_text(encoding="utf-8")
    names = [*told(verified_case(1, 1).task), *RECORD, *RESULT]
    assert [name for name in names if f"`{name}`" not in page] == []
    assert f"triangles. Ship {float(PRACTICAL.negligible_share)}." in page
    assert f"else 0. Ship {int(PRACTICAL.confirms)}." in page
