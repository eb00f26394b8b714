"""What the first release offered is still offered. interface.json was written by that release."""

import inspect
import json
from importlib import import_module
from pathlib import Path

import pytest
from typer.main import get_command

from support import PRACTICAL_SETTINGS, ROOT, invoke
from trispec.cli import app
from trispec.commands.checks.schedule import chosen_ids
from trispec.oracles.claims.gate.plan import gate_checks
from trispec.oracles.claims.paper.plan import plan
from trispec.subjects.config import configured_subjects, contract_from

RELEASED = json.loads((ROOT / "tests/released/interface.json").read_text())


@pytest.mark.parametrize(("command", "flags"), RELEASED["flags"].items())
def test_flags(command, flags):
    offered = get_command(app).commands[command].params
    assert set(flags) <= {flag for parameter in offered for flag in parameter.opts}


@pytest.mark.parametrize(("name", "parameters"), RELEASED["names"].items())
def test_names_and_their_parameters(name, parameters):
    module, _, attribute = name.rpartition(".")
    found = getattr(import_module(module), attribute)
    if parameters is None:
        return
    offered = inspect.signature(found).parameters
    for place, (old, kind) in enumerate(parameters):
        assert offered[old].kind.name == kind
        assert kind != "POSITIONAL_OR_KEYWORD" or list(offered)[place] == old
    added = [offered[new] for new in offered.keys() - dict(parameters)]
    assert all(x.default is not x.empty or x.kind is x.VAR_KEYWORD for x in added)


@pytest.mark.parametrize("gate", RELEASED["gates"], ids=lambda gate: gate["settings"]["contract"])
def test_the_ids_of_a_gate(gate):
    checks = gate_checks(contract_from(gate["settings"]), deep=True)
    assert set(gate["ids"]) <= {check.id for check in checks}


def test_the_ids_of_verify():
    checks = plan(PRACTICAL_SETTINGS, [], deep=True).checks
    ids = {check.id: check.ids for check in checks}
    assert all(chosen_ids([id_], ids) for id_ in RELEASED["verify"])


def fields_of(value, path=""):
    if isinstance(value, list):
        return {path}.union(*(fields_of(item, path) for item in value))
    if not isinstance(value, dict) or path.endswith((".exits", ".counterexample", ".constants")):
        return {path}
    return {path}.union(*(fields_of(item, f"{path}.{key}") for key, item in value.items()))


@pytest.mark.parametrize(("command", "fields"), RELEASED["json"].items())
def test_json_fields(command, fields):
    for folder in ("examples", "tests"):
        Path(folder).symlink_to(ROOT / folder)
    document = json.loads(invoke(*command.split(), "--json=-").stdout)
    assert (document["schema"], set(fields) - fields_of(document)) == (1, set())


def test_a_configuration():
    subjects = configured_subjects(ROOT / "tests/released/trispec.toml")
    assert list(subjects) == ["python", "c", "lines", "networkx", "igraph"]
    assert contract_from(subjects["c"].settings).max_rsd == 0.5
