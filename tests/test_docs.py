"""The docs' examples run, and the names and links in them exist."""

import re
import shlex
from pkgutil import resolve_name

import pytest

from support import ROOT, invoke
from trispec.spec.constants import PRACTICAL
from trispec.subjects.config import CONTRACT_KEYS, configured_subjects

PAGES = {page.name: page for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}


def text(name):
    return PAGES[name].read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", text(name), re.DOTALL)


def test_the_python_example(capsys):
    [example] = blocks("architecture.md", "python")
    exec(example, {})
    assert capsys.readouterr().out.endswith(" first pass\n")


def test_the_gate_examples(tmp_path):
    [example] = blocks("gating.md", "python")
    names = {"__name__": "example"}
    exec(example, names)
    assert names["test_reservoir"].pytestmark[0].name == "parametrize"
    (tmp_path / "trispec.toml").write_text(
        blocks("subjects.md", "toml")[0] + blocks("gating.md", "toml")[0]
    )
    assert configured_subjects(tmp_path / "trispec.toml")["mine"].known_failures


def test_every_setting_is_documented():
    assert [key for key in CONTRACT_KEYS[1:] if f"`{key}`" not in text("contracts.md")] == []


def test_the_claims_example(capsys):
    [example] = blocks("claims.md", "python")
    exec(example, {})
    assert capsys.readouterr().out == "0 proved 0.25\n"


@pytest.mark.parametrize(
    "command", [block for name in PAGES if name != "README.md" for block in blocks(name, "sh")]
)
def test_the_commands(command, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert invoke(*shlex.split(command)[1:]).exit_code == 0


def test_every_statement_is_mapped_to_code_that_exists():
    table = text("paper-to-code.md").split("## ")[1]
    names = re.findall(r"(?<=[|,] )`([\w.]+)\.(\w+)`", table)
    assert len(names) > 20
    for module, function in names:
        assert callable(resolve_name(f"trispec.spec.{module}:{function}"))


@pytest.mark.parametrize("multiplier", ["level", "colour", "oracle", "threshold"])
def test_the_shipped_multipliers_are_the_documented_ones(multiplier):
    assert f"\n| `{multiplier}` | {getattr(PRACTICAL, multiplier)} |" in text("constants.md")


def test_links():
    for name, page in PAGES.items():
        for target in re.findall(r"\]\(([^)#]+)", text(name)):
            assert (page.parent / target).exists(), f"{name} links to {target}"
