"""Shared by the tests of ports: the examples, with a fault planted where one is asked for."""

import os
import shutil

import pytest

from support import ROOT

EXAMPLES = ROOT / "examples" / "ports"

needs_node = pytest.mark.skipif(
    not (shutil.which("node") or os.environ.get("CI")), reason="node is not installed"
)


def with_fault(name, old, new):
    source = (EXAMPLES / name).read_text(encoding="utf-8")
    assert source.count(old) == 1
    return source.replace(old, new)


def python_port(old="def run(", new="def run("):
    names = {}
    exec(with_fault("port.py", old, new), names)
    return names["run"]


def faulty_javascript(folder):
    """An edge is tested against a level only after the next one has arrived."""
    shutil.copytree(EXAMPLES, folder, dirs_exist_ok=True)
    source = with_fault(
        "triangles.mjs", "      } else {", "      } else if (position > prefixes[i]) {"
    )
    (folder / "triangles.mjs").write_text(source, encoding="utf-8")
    return folder
