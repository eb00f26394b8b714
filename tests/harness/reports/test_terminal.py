"""What the terminal shows, and how much."""

import html
import io
from dataclasses import replace

import pytest

from support import ROOT, invoke
from trispec.cli import app
from trispec.commands.check import GateOptions, check
from trispec.errors import InputError
from trispec.reports.console import console_for
from trispec.reports.document import as_document
from trispec.reports.page.rendering import as_html
from trispec.reports.terminal.screen import show


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture(scope="module")
def report():
    settings = {"contract": "unbiased", "max_rsd": 0.5, "trials": 200, "max_edges": 200}
    options = GateOptions(settings)
    return check([options.gate(f"{ROOT}/examples/counter.py:count")], options)


def shown(report, file, verbose=False):
    show(report, console_for(file), verbose)
    return file.getvalue()


def test_a_passing_run_fits_on_a_screen_and_verbose_lists_every_result(report):
    brief, full = (shown(report, io.StringIO(), verbose) for verbose in (False, True))
    assert len(brief.splitlines()) <= 24
    assert brief.splitlines()[-1].startswith("OK.")
    assert [each.id for each in report.results if each.id not in full] == []


def test_the_terminal_and_the_page_give_the_same_reading(report):
    document = as_document(report)
    summary, page = document["summary"], html.unescape(as_html(document))
    expected = ["Shown:", *(f"  - {sentence}" for sentence in summary["established"])]
    expected += ["Not shown:", *(f"  - {sentence}" for sentence in summary["not_established"])]
    expected += [f"OK. {summary['verdict']}"]
    assert shown(report, io.StringIO()).splitlines()[-len(expected) :] == expected
    places = [page.index(line.removeprefix("  - ").removesuffix(":")) for line in expected[:-1]]
    assert places == sorted(places)
    assert "On a clique of 4 vertices." in page
    assert "  a clique of 4 vertices\n" in shown(report, io.StringIO(), verbose=True)


def test_verify_names_its_graphs_in_words_and_ends_with_what_was_shown():
    chosen = "one-pass/clique(400)", "/clique(3)", "one-sided-scaling"
    lines = invoke(
        "verify", "--workers=1", *(f"--only={id_}" for id_ in chosen)
    ).stdout.splitlines()
    [row] = [line for line in lines if line.startswith("one-pass ")]
    assert row.endswith("%  a clique of 400 vertices")
    shown, not_shown = lines.index("Shown:"), lines.index("Not shown:")
    assert "only part of a graph: one-pass " in lines[not_shown - 1]
    assert all(line.startswith("  - ") for line in lines[shown + 1 : not_shown])
    assert lines[-2].startswith("  - Accuracy on every graph.")
    assert lines[-1].startswith("OK. The algorithms and the proofs came out as expected")


def test_only_a_terminal_without_no_color_gets_escapes(report, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    for name in ("NO_COLOR", "FORCE_COLOR", "TTY_COMPATIBLE"):
        monkeypatch.delenv(name, raising=False)
    assert "\x1b" in shown(report, Terminal())
    assert "\x1b" not in shown(report, io.StringIO())
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b" not in shown(report, Terminal())


def test_a_document_has_the_command_that_repeats_it():
    first = invoke("mutants", "--only=ignored-seed", "--seed=5", "--json=-")
    assert '"repeat": "trispec mutants --seed=5 --only=ignored-seed"' in first.stdout


def test_a_run_that_no_command_can_repeat_names_none():
    nameless = GateOptions({"contract": "exact"})
    assert not nameless.command_line("check", nameless.gate(lambda stream: 0).spec.name)
    options = GateOptions({"contract": "exact", "any_order": True, "eps": None}, seed=3)
    assert replace(options, only=["a b"]).command_line("check", "-x") == [
        *("trispec", "check", "--contract=exact", "--any-order", "--alpha=1e-06", "--seed=3"),
        *("--only=a b", "--", "-x"),
    ]


@pytest.mark.parametrize("name", [each.callback.__name__ for each in app.registered_commands])
def test_every_help_has_an_example(name):
    assert f"Example: trispec {name} " in invoke(name, "--help").stdout


def test_a_mistyped_id_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean 'ignored-seed'"):
        invoke("mutants", "--only=ignord-seed")
