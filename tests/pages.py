"""The manual's pages, and a reader who follows one to the letter.

A block marked `title="FILE"` is saved under that name, or changes it if the block is a diff. A
`console` block has commands after `$ `, each with its output, in which `...` stands for any text.
"""

import re
import shlex
from doctest import ELLIPSIS, OutputChecker
from pathlib import Path

from support import ROOT, invoke

PAGES = {page.name: page for page in (ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md")))}
_BLOCK = re.compile(r'(?ms)^```(\w*)(?: title="(.*?)")?\n(.*?)^```')


def text(name):
    return PAGES[name].read_text(encoding="utf-8")


def blocks(name, language):
    return [body for marked, _, body in _BLOCK.findall(text(name)) if marked == language]


def _change(file, diff):
    lines = diff.splitlines(keepends=True)
    old, new = ("".join(line[1:] for line in lines if line[0] != sign) for sign in "+-")
    before = file.read_text(encoding="utf-8")
    assert before.count(old) == 1, f"{file} does not have {old!r} once"
    file.write_text(before.replace(old, new), encoding="utf-8")


def _expanded(word):
    [name] = Path().glob(word) if "*" in word else [word]
    return str(name)


def _run(session):
    exit_code = None
    for command, shown in re.findall(r"(?ms)^\$ (.*?)\n(.*?)(?=^\$ |\Z)", session):
        if command == "echo $?":
            output = f"{exit_code}\n"
        else:
            program, *words = shlex.split(command)
            assert program == "trispec"
            done = invoke(*map(_expanded, words))
            output, exit_code = done.stdout, done.exit_code
        assert OutputChecker().check_output(shown, output, ELLIPSIS), f"$ {command}\n{output}"
        yield command


def follow(page):
    """In the current folder. Returns the commands that it ran."""
    commands = []
    for language, file, body in _BLOCK.findall(page):
        if language == "console":
            commands += _run(body)
        elif file and language == "diff":
            _change(Path(file), body)
        elif file:
            Path(file).write_text(body, encoding="utf-8")
    return commands
