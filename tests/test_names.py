"""One word means one thing."""

import ast
from collections import Counter

from support import ROOT


def test_no_two_classes_have_one_name():
    folders = ("harness", "impl", "oracles", "proofs", "spec")
    files = (path for folder in folders for path in (ROOT / folder).rglob("*.py"))
    nodes = (node for path in files for node in ast.parse(path.read_bytes()).body)
    names = Counter(node.name for node in nodes if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and name[0] != "_"] == []
