"""`trispec hunt`, on subjects whose faults are known."""

import json
import shlex
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from scipy.stats import binom

import trispec
from support import ROOT, invoke
from trispec.commands import hunt as hunt_command
from trispec.commands.checks.gate_options import GateOptions
from trispec.oracles.verdicts.intervals import rate_interval
from trispec.reports.document import as_document

SUBJECTS = ROOT / "tests/hunt/quick_subjects.py"


def hunted(name, contract, effort=0.02, **settings):
    """In this process, which spares a worker's start."""
    options = GateOptions({"contract": contract, **settings})
    gate = options.gate(f"{SUBJECTS}:{name}")
    vars(gate)["entrant"] = replace(gate.entrant, timeout=None)
    return as_document(hunt_command.hunt([gate], options, effort))


def find_of(document):
    [found] = [result for result in document["results"] if "problem" in result]
    return found


def test_a_wrong_count_is_shrunk_to_where_it_begins_named_and_replayed():
    found = find_of(hunted("exact_but_for_hubs", "exact"))
    assert (found["verdict"], found["alpha"]) == ("fail", 0)
    assert f"The graph is {found['in_words']}: n = 38," in found["detail"]
    assert invoke(*shlex.split(found["repeat"])[1:]).exit_code == 1
    assert invoke("replay", found["counterexample_file"], f"{SUBJECTS}:exact").exit_code == 0


def test_a_crash_is_a_find():
    found = find_of(hunted("crashes_on_hubs", "exact"))
    assert (found["kind"], "ZeroDivisionError" in found["detail"]) == ("crash", True)


def test_a_hang_is_a_find():
    done = trispec.hunt(
        f"{SUBJECTS}:hangs_on_hubs", "exact", timeout=2, max_edges=1000, effort=0.01
    )
    assert (done.exit_code, find_of(done.document)["kind"]) == (1, "crash")


def test_a_right_exact_counter_passes_and_a_counter_that_never_samples_does_not():
    assert hunted("exact", "exact", 0.002)["exit_code"] == 0
    idle = hunted("exact", "approximate", 0.002)
    assert (idle["exit_code"], "passed no test" in idle["shortfalls"][0]) == (3, True)


def test_a_failure_rate_on_one_kind_of_graph_is_found():
    found = find_of(hunted("approximate", "approximate", delta=0.1, arguments={"on_hubs": 2.5}))
    assert (found["verdict"], found["allowed"]) == ("fail", 0.1)
    assert 0 < found["alpha"] <= 1e-6 / 28


def test_delta_is_searched_unless_it_is_given():
    fault = {"arguments": {"at_small_delta": 20}}
    assert find_of(hunted("approximate", "approximate", **fault))["find"]["delta"] < 0.02
    fixed = hunted("approximate", "approximate", 0.005, delta=0.1, **fault)
    assert (fixed["exit_code"], fixed["hunts"][0]["inexact"]["delta"]) == (0, [0.1, 0.1])


def test_failures_too_rare_for_a_few_trials_are_counted_at_a_small_delta():
    found = find_of(hunted("with_a_long_tail", "approximate", 0.1))
    assert (found["verdict"], found["allowed"] < 0.004) == ("fail", True)
    assert found["detects"] <= 2 * found["allowed"]


def test_leads_that_go_cold_end_in_ok():
    document = hunted("with_a_long_tail", "approximate", 0.03, arguments={"tail": 0})
    counted = [x for x in document["hunts"][0]["tried"] if x["trials"] >= 500]
    assert (document["exit_code"], any("delta=0.00" in x["case"] for x in counted)) == (0, True)


def test_a_final_test_catches_a_quarter_more_than_delta():
    finds = [{"graph": "join(K2,I50)", "detects_percent": 125}]
    done = trispec.check(
        f"{SUBJECTS}:approximate",
        "approximate",
        finds=finds,
        arguments={"on_hubs": 1.3},
        only="found",
    )
    assert (done.exit_code, done.results[0]["detects"]) == (1, 0.125)


@pytest.mark.parametrize(
    ("factor", "declared", "verdict"),
    [(1.1, {}, "fail"), (0.9, {"max_rsd": 1.0}, "fail"), (0.9, {}, "inconclusive")],
)
def test_a_bias_is_found_on_either_side(factor, declared, verdict):
    found = find_of(hunted("unbiased", "unbiased", arguments={"on_hubs": factor}, **declared))
    assert (found["verdict"], found["mean_ratio"] > 1) == (verdict, factor > 1)


def test_an_unbiased_counter_passes_with_its_nearest_miss():
    document = hunted("unbiased", "unbiased", 0.01)
    miss = document["hunts"][0]["nearest_miss"]
    assert (document["exit_code"], miss["measure"]) == (0, "mean of X/T")
    assert miss["interval"][0] < 1 < miss["interval"][1]


@pytest.mark.parametrize(
    ("name", "contract"),
    [
        ("segmenter_with_a_full_last_segment", "segmenter"),
        ("oracle_that_overlooks_hubs", "heavy-oracle"),
    ],
)
def test_the_parts_of_an_algorithm_can_be_hunted(name, contract):
    assert find_of(hunted(name, contract, 0.01))["verdict"] == "fail"


def test_a_known_failure_is_accepted_and_ends_nothing():
    document = hunted("exact_but_for_hubs", "exact", known_failures={"exact/found": "hubs"})
    assert sum("known" in result for result in document["results"]) > 1
    assert [result for result in document["results"] if "problem" in result] == []


def test_one_seed_gives_one_hunt_on_any_workers_and_in_every_form():
    command = ["hunt", f"{SUBJECTS}:approximate", "--contract=approximate", "--effort=0.004"]
    forms = ["--json=two.json", "--junit=two.xml", "--html=two.html"]
    done = invoke(*command, "--delta=0.1", "--workers=2", *forms)
    two, one = (
        json.loads(Path("two.json").read_text()),
        hunted("approximate", "approximate", 0.004, delta=0.1),
    )
    assert (done.exit_code, two["hunts"], two["results"]) == (0, one["hunts"], one["results"])
    [record] = two["hunts"]
    miss = record["nearest_miss"]
    assert miss["interval"][0] < miss["seen"] < miss["interval"][1]
    assert {result["detects"] for result in two["results"]} == {0.125}
    assert "Nearest miss: a failure rate of" in done.stdout
    assert ElementTree.parse("two.xml").find("testsuite").get("failures") == "0"
    page = Path("two.html").read_text()
    assert page.count('class="case"') + page.count('class="tested') == 2 * len(record["tried"])
    assert "--effort=0.004" in two["repeat"]


@pytest.mark.parametrize(
    ("file", "table"), [("trispec.toml", ""), ("pyproject.toml", "tool.trispec.")]
)
def test_a_kept_find_is_tried_by_check(file, table):
    before = (
        f'# für uns\r\n[{table}subjects."my one"]\r\ncontract = "exact"\r\n'
        f'function = "{SUBJECTS}:exact_but_for_hubs"\r\n[{table}subjects.other]\r\nfunction = "a:b"'
    ).encode()
    Path(file).write_bytes(before)
    assert invoke("hunt", "my one", "--keep", "--effort=0.02", "--workers=1").exit_code == 1
    assert Path(file).read_bytes().startswith(before)
    [result] = trispec.check("my one", only="found").results
    assert (result["id"].startswith("exact/found/"), result["verdict"]) == (True, "fail")


def test_a_find_that_cannot_be_kept_is_still_reported():
    text = (
        f'subjects = {{ a = {{ contract = "exact", function = "{SUBJECTS}:exact_but_for_hubs" }} }}'
    )
    Path("trispec.toml").write_text(text)
    found = find_of(trispec.hunt("a", effort=0.02, keep=True).document)
    assert ("Add it by hand" in found["detail"], Path("trispec.toml").read_text()) == (True, text)


def test_a_users_graph_is_searched():
    hub = [(0, 1), *((0, leaf) for leaf in range(2, 50)), (1, 2)]
    done = trispec.hunt(
        f"{SUBJECTS}:exact_but_for_hubs", "exact", graphs=[hub], only="file:", effort=0.01
    )
    assert find_of(done.document)["in_words"] == "your graph graph"


@pytest.mark.parametrize(
    ("settings", "why"),
    [
        ({"effort": 0}, "--effort"),
        ({"keep": True}, "has none"),
        ({"finds": {"graph": "K4"}}, "a list of tables"),
        ({"finds": [{"tau": 3}]}, "needs a graph"),
        ({"finds": [{"graph": "K4", "taux": 3}]}, "'taux' is no setting"),
        ({"finds": [{"graph": "K4", "tau": 0.5}]}, "tau must be a whole number"),
        ({"finds": [{"graph": "K4", "eps": 7}]}, "eps must be"),
        ({"finds": [{"graph": "K4", "order": "fixed"}]}, "one that is claimed"),
        ({"only": "nothing"}, "no case that the hunt can draw"),
    ],
)
def test_bad_settings_are_refused(settings, why):
    with pytest.raises(trispec.InputError, match=why):
        trispec.hunt(f"{SUBJECTS}:exact", "exact", **settings)


@pytest.mark.parametrize(("rate", "trials"), [(0.001, 3000), (0.1, 40), (0.9, 15)])
def test_an_interval_holds_the_rate(rate, trials):
    intervals = {k: rate_interval(k, trials, 0.05) for k in range(min(trials, 40) + 1)}
    held = sum(
        binom.pmf(k, trials, rate) for k, (low, high) in intervals.items() if low <= rate <= high
    )
    assert held >= 0.95
    assert 0.07 < rate_interval(200, 2000, 0.05)[0] < rate_interval(200, 2000, 0.05)[1] < 0.13
