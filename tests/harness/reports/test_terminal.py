"""What the terminal shows, and how much."""

import io
from dataclasses import replace

import pytest

from support import ROOT, invoke
from trispec.cli import app
from trispec.commands.check import GateOptions, check
from trispec.errors import InputError
from trispec.reports.console import console_for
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
