"""From module:name or path.py:name to the function or class."""

from __future__ import annotations

import ast
import importlib
import importlib.util
import sys
from importlib.machinery import ModuleSpec
from pathlib import Path
from typing import Any

from .errors import Unfit, error_text
from .generators import seed_global_generators


def _free_name(name: str) -> str:
    """Its own name, unless a module that is already loaded has that."""
    return f"{name}_{len(sys.modules)}" if name in sys.modules else name


def _executed(spec: ModuleSpec | None) -> object:
    assert spec is not None
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    if spec.origin and spec.loader:
        spec.loader.exec_module(module)
    return module


def _package_at(folder: Path) -> str:
    """Loads it, with or without an __init__.py, and gives its name."""
    name = folder.name.replace(".", "_")
    if str(folder) in getattr(sys.modules.get(name), "__path__", ()):
        return name
    name = _free_name(name)
    if (folder / "__init__.py").is_file():
        _executed(importlib.util.spec_from_file_location(name, folder / "__init__.py"))
    else:
        spec = ModuleSpec(name, None, is_package=True)
        spec.submodule_search_locations = [str(folder)]
        _executed(spec)
    return name


def _import_file(path: Path) -> object:
    """As a script, unless its relative imports need a package around it."""
    nodes = ast.walk(ast.parse(path.read_bytes(), str(path)))
    dots = max((node.level for node in nodes if isinstance(node, ast.ImportFrom)), default=0)
    top = path.parents[min(max(dots, 1), len(path.parents)) - 1]
    while top != top.parent and (top.parent / "__init__.py").is_file():
        top = top.parent
    if dots or (top / "__init__.py").is_file():
        sys.path.append(str(top.parent))  # for imports by the package's own name
    if not dots:
        sys.path.insert(0, str(path.parent))
        return _executed(importlib.util.spec_from_file_location(_free_name(path.stem), path))
    sys.path.append(str(path.parent))
    below = [part for part in path.relative_to(top).with_suffix("").parts if part != "__init__"]
    return importlib.import_module(".".join([_package_at(top), *below]))


def find(target: str, folder: Path) -> Any:
    place, _, name = target.rpartition(":")
    sys.path.insert(0, str(folder))
    seed_global_generators(
        0
    )  # a hash function that is drawn on import is then the same in a replay
    try:
        if place.endswith(".py"):
            found = _import_file((folder / place).resolve())
        else:
            found = importlib.import_module(place)
    except BaseException as error:
        raise Unfit(f"importing it raised {error_text(error)}") from None
    for part in name.split("."):
        if not hasattr(found, part):
            raise Unfit(f"{place} has no {name!r}.")
        found = getattr(found, part)
    return found
