"""The docs' examples run, and the names and links in them exist."""

import re
import shlex
from pathlib import Path
from textwrap import indent

import pytest
from pages import PAGES, blocks, follow, text
from picture import DIGEST, digest_of_report
from typer.main import get_command

from support import ROOT, invoke
from trispec.cli import app
from trispec.spec.constants import PRACTICAL
from trispec.spec.index import with_fresh_table
from trispec.subjects.config import CONTRACT_KEYS, configured_subjects


def test_the_readme_shows_todays_output_and_picture():
    assert follow(text("README.md"))
    assert DIGEST.read_text() == digest_of_report(), "run make picture"


@pytest.mark.parametrize("name", [x for x in PAGES if PAGES[x].parent.name == "tutorials"])
def test_the_tutorials(name):
    assert follow(text(name))


def test_stale_output_is_noticed():
    with pytest.raises(AssertionError, match="trispec --version"):
        follow("```console\n$ trispec --version\ntrispec 0.0.0\n```\n")


def test_the_tutorial_has_the_example_workflow_and_runs_its_command():
    workflow = (ROOT / "examples/ci/trispec.yml").read_text(encoding="utf-8")
    [steps] = blocks("gate-a-counter.md", "yaml")
    assert indent(steps, "    ") in workflow
    [command] = re.findall(r"run: (trispec .*)", workflow)
    assert f"\n$ {command}\n" in text("gate-a-counter.md")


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


def test_the_counting_example(capsys):
    [example] = blocks("counting.md", "python")
    exec(example, {})
    assert capsys.readouterr().out == example.partition("# ")[2]


COMMANDS = [
    line
    for name in PAGES
    for block in blocks(name, "sh")
    for line in block.splitlines()
    if line.startswith("trispec ")
]


@pytest.mark.parametrize("command", COMMANDS)
def test_the_commands(command):
    Path("examples").symlink_to(ROOT / "examples")
    assert invoke(*shlex.split(command)[1:]).exit_code == 0


def test_every_flag_is_documented():
    manual = "".join(map(text, PAGES))
    commands = get_command(app).commands.values()
    flags = {each.opts[0] for command in commands for each in command.params}
    names = (flag.lstrip("-") for flag in flags - {"--verbose"} if flag.startswith("--"))
    assert [x for x in names if f"--{x}" not in manual and x.replace("-", "_") not in manual] == []


def test_every_file_that_a_page_names_exists():
    folders = "spec|impl|oracles|proofs|harness|tests|benchmarks|examples"
    named = set(re.findall(rf"`((?:{folders})/[\w/.-]*(?:/|\.\w+))`", "".join(map(text, PAGES))))
    assert "spec/parameters.py" in named
    assert sorted(name for name in named if not (ROOT / name).exists()) == []


def test_the_table_of_statements_is_fresh():
    page = text("paper-to-code.md")
    assert page == with_fresh_table(page), "run make errata"
    assert "`heavy_edges.py`: `ORACLE_GUARANTEES`" in page


@pytest.mark.parametrize("multiplier", ["level", "colour", "oracle", "threshold"])
def test_the_shipped_multipliers_are_the_documented_ones(multiplier):
    assert f"\n| `{multiplier}` | {getattr(PRACTICAL, multiplier)} |" in text("constants.md")


def test_links():
    assert len(PAGES) == 1 + len(list((ROOT / "docs").rglob("*.md"))), "two pages share a name"
    for name, page in PAGES.items():
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text(name)):
            assert (page.parent / target).exists(), f"{name} links to {target}"
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", text(Path(target or name).name))
                assert anchor in {
                    re.sub(r"[^\w -]", "", x).lower().replace(" ", "-") for x in headings
                }
    assert [name for name in PAGES if f"/{name}" not in text("README.md")] == ["README.md"]
