"""The JSON Schema of a file of vectors, made from the fields that are compared."""

from collections.abc import Collection, Mapping
from typing import Any

from trispec.oracles.ports.tasks import MULTIPLIERS
from trispec.oracles.ports.transcripts import RECORD, RESULT, Field, Shape
from trispec.spec.contracts import PORTABLE
from trispec.spec.run import Exit

FORMAT = "trispec-vectors"
# Raise it when a field, a formula or a step changes, as a port of the old one would then fail.
VERSION = 1

Schema = dict[str, Any]


def _list_of(items: Schema) -> Schema:
    return {"type": "array", "items": items}


def _table_of(values: Schema) -> Schema:
    return {"type": "object", "additionalProperties": values}


def _object(properties: Mapping[str, Schema], optional: Collection[str] = ()) -> Schema:
    return {
        "type": "object",
        "properties": properties,
        "required": [name for name in properties if name not in optional],
        "additionalProperties": False,
    }


_TEXT, _TRUTH = {"type": "string"}, {"type": "boolean"}
_COUNT = {"type": "integer", "minimum": 0, "maximum": 2**31 - 1}
_POSITIVE = {"type": "number", "exclusiveMinimum": 0}
_COIN = {**_POSITIVE, "exclusiveMaximum": 1}
_EDGES = _list_of({**_list_of(_COUNT), "minItems": 2, "maxItems": 2})
_SHAPES: dict[Shape, Schema] = {
    Shape.TEXT: _TEXT,
    Shape.TRUTH: _TRUTH,
    Shape.COUNT: _COUNT,
    Shape.COUNTS: _list_of(_COUNT),
    Shape.REAL: {"type": "number", "minimum": 0},
    Shape.REAL_OR_NONE: {"type": ["number", "null"], "minimum": 0},
    Shape.EDGES: {"$ref": "#/$defs/edges"},
    Shape.LEVELS: _list_of({"$ref": "#/$defs/edges"}),
}


def _described(fields: Mapping[str, Field]) -> dict[str, Schema]:
    return {name: {"description": x.words, **_SHAPES[x.shape]} for name, x in fields.items()}


def vector_schema() -> Schema:
    algorithm = {"enum": list(PORTABLE)}
    numbers = dict.fromkeys(("eps", "delta", "z", "tau", *MULTIPLIERS, "negligible"), _POSITIVE)
    task: dict[str, Schema] = {
        "algorithm": algorithm,
        **numbers,
        "rounds": _COUNT,
        "confirms": {"enum": [0, 1]},
    }
    record = _described(RECORD) | {"kind": {"enum": ["verified", "round"]}}
    expected = _described(RESULT) | {
        "exit": {"enum": list(map(str, Exit))},
        "passes": _COUNT,
        "trace": _list_of(_object(record, optional=record.keys() - {"kind"})),
    }
    by_vertex = {**_table_of(_COIN), "propertyNames": {"pattern": "^[0-9]+$"}}
    vector = {
        "name": _TEXT,
        "sampled": _TRUTH,
        "covers": _list_of(_TEXT),
        "task": _object(task),
        "n": _COUNT,
        "stream": _SHAPES[Shape.EDGES],
        "coins": _object(
            {"uniforms": _table_of(by_vertex), "lengths": _table_of(_list_of(_COUNT))}
        ),
        "expected": _object(expected, optional=["exact_count"]),
    }
    file: dict[str, Schema] = {
        "$comment": _TEXT,
        "format": {"const": FORMAT},
        "format_version": {"const": VERSION},
        "algorithm": algorithm,
        "tolerance": _POSITIVE,
        "vectors": {**_list_of(_object(vector)), "minItems": 1},
    }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"trispec's test vectors for one algorithm, version {VERSION}",
        **_object(file),
        "$defs": {"edges": _EDGES},
    }
