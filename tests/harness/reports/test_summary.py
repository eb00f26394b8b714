"""The sentences at the top of a report are true of its run."""

import json

import pytest

import trispec
from support import invoke
from trispec.claims import Step, reals
from trispec.reports.page.rendering import as_html


def test_a_known_failure_is_not_counted_as_a_violation():
    known = {"exact/generated": "accepted"}
    done = trispec.check(lambda stream: -1, "exact", only="exact/generated", known_failures=known)
    assert done.document["summary"]["established"] == ["1 known failure showed again."]
    assert '<span class="quiet">1 known</span>' in as_html(done.document)


def test_a_stale_entry_has_its_own_advice():
    known = {"passes": "accepted"}
    done = trispec.check(lambda s: 1, "exact", only="passes", max_passes=1, known_failures=known)
    assert done.document["summary"]["next"] == "remove the stale entries from known_failures."


def test_a_low_mean_is_undecided_and_says_what_would_settle_it():
    done = trispec.check(lambda stream, seed: seed % 5, "unbiased", only="mean/books", trials=1000)
    assert "--max-rsd" in done.results[0]["detail"]
    assert done.document["summary"]["next"].startswith("follow the advice above")
    assert (done.exit_code, done.document["repeat"]) == (3, None)


def test_a_low_mean_is_told_once():
    only = ["mean/books", "mean/cliques"]
    done = trispec.check(lambda stream, seed: seed % 5, "unbiased", only=only, trials=1000)
    assert [result["problem"]["implied"] for result in done.results] == [False, True]


def test_a_regression_check_tells_its_own_reach_and_no_saving_of_space():
    """It seeks 12.6% where 2.5% is allowed, and stores less than the shipped constants would."""
    done = invoke("verify", "--only=regression/one-pass", "--workers=1", "--json", "-")
    summary = json.loads(done.stdout)["summary"]
    assert done.exit_code == 0
    assert any("up to 6 times" in sentence for sentence in summary["not_established"])
    assert not any("storing" in sentence for sentence in summary["established"])


def test_a_crash_is_no_comparison():
    done = trispec.compare(lambda stream: 1 // 0, lambda stream: 1, "exact", max_edges=50)
    summary = done.document["summary"]
    assert summary["verdict"].endswith("so nothing was compared.")
    assert (summary["not_established"], "baseline" in summary["next"]) == ([], False)


@pytest.mark.parametrize("strict", [False, True])
def test_a_failed_repair_is_named_and_a_users_note_is_left_alone(strict):
    [x] = reals("x")
    done = trispec.audit(Step("mine", claim=x > 1, repair=x > 0, note="alpha"), strict=strict)
    assert done.results[0]["problem"]["lines"][0].endswith("and its repair is refuted.")
    assert "<p>alpha</p>" in as_html(done.document)
