"""Shared by the tests: settings, a way to run a check, and ways to plant a fault."""

import signal
import subprocess
import sys
import time
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import psutil
from typer.testing import CliRunner

from trispec.cli import app
from trispec.commands.checks.builtin import BUILT_IN
from trispec.commands.checks.schedule import OWN_CLAIMS
from trispec.graphs.options import Reading
from trispec.graphs.reading import read_graph
from trispec.oracles.trials.rates import Experiment
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.spec.constants import PAPER
from trispec.spec.task import Settings

ROOT = Path(__file__).parent.parent
PRACTICAL_SETTINGS = Settings(Fraction(1, 4), Fraction(1, 10))
PAPER_SETTINGS = Settings(Fraction(9, 100), Fraction(1, 10), PAPER)


def invoke(*arguments):
    return CliRunner().invoke(app, arguments, catch_exceptions=False)


def started(*arguments, **options):
    """The command in its own process."""
    return subprocess.Popen(
        [sys.executable, "-m", "trispec", *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A shell starts background jobs with SIGINT ignored, and that would be inherited.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **options,
    )


def read(content, name="graph.txt", **settings):
    """A file with this content, as a graph."""
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return read_graph(name, Reading(**settings))


def is_running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def referee_of(subject):
    return LocalReferee(subject, OWN_CLAIMS)


def results_of(check, subject=BUILT_IN, seed=0):
    """Both error rates are tiny, so no test here rests on its seed."""
    check = check.check() if isinstance(check, Experiment) else check
    return check.run(referee_of(subject), Allowance(check.id, seed, alpha=1e-7, miss=1e-7))


def verdicts(check, subject=BUILT_IN):
    return {result.id.rpartition("/")[2]: result.verdict for result in results_of(check, subject)}


def altering_runs(change):
    """The built-in algorithms, with `change(run, task, stream)` applied to what they return."""

    def run(task, stream, coins, trace):
        return change(BUILT_IN.run(task, stream, coins, trace), task, stream)

    return replace(BUILT_IN, run=run)


def scaling_answers(factor):
    return altering_runs(
        lambda run, *_: replace(run, estimate=run.estimate and run.estimate * Fraction(factor))
    )


def altering_settings(change):
    """The built-in algorithms, run under `change(settings)` whatever they were asked."""

    def run(task, stream, coins, trace):
        return BUILT_IN.run(replace(task, settings=change(task.settings)), stream, coins, trace)

    return replace(BUILT_IN, run=run)


def with_constants(**multipliers):
    return altering_settings(
        lambda settings: replace(settings, constants=replace(settings.constants, **multipliers))
    )


def without_repairs(*repairs):
    return altering_settings(
        lambda settings: replace(settings, repairs=settings.repairs - set(repairs))
    )
