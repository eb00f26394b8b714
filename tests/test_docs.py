"""The docs' examples run, and the names and links in them exist."""

import re
import shlex
from pkgutil import resolve_name

import pytest
from typer.testing import CliRunner

from support import ROOT
from trispec.cli import app
from trispec.spec.constants import PRACTICAL
from trispec.spec.repairs import Repair

PAGES = {page.name: page for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}


def text(name):
    return PAGES[name].read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", text(name), re.DOTALL)


def test_the_python_example(capsys):
    [example] = blocks("architecture.md", "python")
    exec(example, {})
    assert capsys.readouterr().out.endswith(" first pass\n")


@pytest.mark.parametrize("command", blocks("usage.md", "sh"))
def test_the_commands(command):
    assert CliRunner().invoke(app, shlex.split(command)[1:]).exit_code == 0


def test_every_statement_is_mapped_to_code_that_exists():
    table = text("paper-to-code.md").split("## ")[1]
    names = re.findall(r"(?<=[|,] )`([\w.]+)\.(\w+)`", table)
    assert len(names) > 20
    for module, function in names:
        assert callable(resolve_name(f"trispec.spec.{module}:{function}"))


@pytest.mark.parametrize("repair", Repair)
def test_every_repair_is_described_once(repair):
    assert text("repairs.md").count(f"\n| `{repair}` |") == 1


@pytest.mark.parametrize("multiplier", ["level", "colour", "oracle", "threshold"])
def test_the_shipped_multipliers_are_the_documented_ones(multiplier):
    assert f"\n| `{multiplier}` | {getattr(PRACTICAL, multiplier)} |" in text("constants.md")


def test_links():
    for name, page in PAGES.items():
        for target in re.findall(r"\]\(([^)#]+)", text(name)):
            assert (page.parent / target).exists(), f"{name} links to {target}"
