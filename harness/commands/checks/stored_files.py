"""Counterexamples and baselines on disk. Every later release must open each format version here."""

import base64
import hashlib
import json
import re
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from importlib.metadata import version
from math import isfinite
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from trispec.commands.checks.plans import can_replay
from trispec.errors import InputError
from trispec.oracles.calls import Input, Variation
from trispec.oracles.claims.gate.members import Member
from trispec.oracles.claims.gate.records import MEASURES, ExactRecord, Record, Series
from trispec.oracles.ports.tasks import task_from, told
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import Counterexample
from trispec.reports.output_files import write_atomically
from trispec.spec.contracts import Contract, Promise
from trispec.subjects.config import contract_from, settings_of

# Version 2 added signs, a port's task, further settings, how to call the subject, and native
# memory in a baseline.
VERSION = 2
# Up to here the edges are listed for a reader, and past it they are packed.
_LISTED_EDGES = 200
# Likewise for a baseline's measurements, which may unpack to this many bytes.
_LISTED_TRIALS, _LONGEST_SERIES = 300, 1 << 28

Loaded = TypeVar("Loaded")


@dataclass(frozen=True)
class SavedCounterexample:
    subject: str
    counterexample: Counterexample
    overrides: Mapping[str, Any] = field(default_factory=dict)  # as in SubjectSpec
    is_findable: bool = True


@dataclass(frozen=True)
class Baseline:
    subject: str
    contract: Contract
    seed: int
    records: Sequence[Record]
    # Version 1 measured a function by tracemalloc alone, and a command by samples alone.
    has_whole_memory: bool = True
    exact: Sequence[ExactRecord] = ()


def _dump_input(given: Input) -> dict[str, Any]:
    edges: dict[str, Any]
    if given.m <= _LISTED_EDGES:
        edges = {"edges": given.edges.tolist()}
    else:
        packed = base64.b64encode(zlib.compress(given.edges.astype("<i8").tobytes())).decode()
        edges = {"m": given.m, "packed_edges": packed}
    if given.task:
        edges["task"] = told(given.task)
    if given.signs is not None:
        edges["signs"] = "".join("+" if sign > 0 else "-" for sign in given.signs.tolist())
    return {
        "n": given.n,
        "options": dict(given.options),
        "seed": given.seed,
        "chunk_size": given.chunk_size,
        "variation": given.variation,
        **edges,
    }


def _of(kind: Any, value: Any, name: str) -> Any:
    if not isinstance(value, kind) or (isinstance(value, float) and not isfinite(value)):
        raise ValueError(f"{name} is {str(value)[:40]!r}")
    return value


def _load_input(fields: dict[str, Any], contract: Contract) -> Input:
    if "edges" in fields:
        edges = np.array(
            [[_of(int, u, "a vertex"), _of(int, v, "a vertex")] for u, v in fields["edges"]],
            np.int64,
        )
    else:
        raw = zlib.decompressobj().decompress(
            base64.b64decode(fields["packed_edges"]), 16 * _of(int, fields["m"], "m")
        )
        edges = np.frombuffer(raw, "<i8").astype(np.int64).reshape(fields["m"], 2)
    n, seed, chunk_size = (_of(int, fields[name], name) for name in ("n", "seed", "chunk_size"))
    options = {name: _of(int, value, name) for name, value in fields["options"].items()}
    needed = {Promise.SEGMENTER: ["t"], Promise.HEAVY_ORACLE: ["gamma"], Promise.PORT: []}.get(
        contract.promise, ["budget", "tau"]
    )
    if (
        chunk_size < 1
        or any(options[name] < 1 for name in needed)
        or not ((edges >= 0) & (edges < n)).all()
    ):
        raise ValueError("an edge or an option is out of range")
    signs = None
    if "signs" in fields:
        if not re.fullmatch(f"[-+]{{{len(edges)}}}", _of(str, fields["signs"], "signs")):
            raise ValueError("its signs are not one + or - for each edge")
        signs = np.array([1 if mark == "+" else -1 for mark in fields["signs"]], np.int64)
    variation = Variation(fields["variation"])
    task = task_from(fields["task"]) if contract.promise is Promise.PORT else None
    edges = edges.reshape(-1, 2)
    return Input(n, edges, options, seed, chunk_size, variation, task=task, signs=signs)


def _document(kind: str, subject: str, contract: Contract, **fields: Any) -> str:
    head = {"format": f"trispec-{kind}", "format_version": VERSION, "trispec": version("trispec")}
    whole = head | {"subject": subject, "contract": settings_of(contract), **fields}
    # A field to a line: short enough to read, and a change shows in a diff.
    return (
        "{\n"
        + ",\n".join(f" {json.dumps(key)}: {json.dumps(x)}" for key, x in whole.items())
        + "\n}\n"
    )


def _load(
    path: Path, kind: str, build: Callable[[str, Contract, dict[str, Any]], Loaded]
) -> Loaded:
    try:
        document = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: is not JSON: {error}") from None
    if not isinstance(document, dict) or document.get("format") != f"trispec-{kind}":
        raise InputError(f"{path}: is not a trispec {kind}.")
    if document.get("format_version") not in range(1, VERSION + 1):
        raise InputError(
            f"{path}: has format version {document.get('format_version')!r}, and this trispec "
            f"reads up to {VERSION}."
        )
    try:
        return build(
            _of(str, document["subject"], "subject"), contract_from(document["contract"]), document
        )
    except KeyError as error:
        raise InputError(f"{path}: is damaged: it has no {error}.") from None
    except (AttributeError, InputError, OverflowError, TypeError, ValueError, zlib.error) as error:
        raise InputError(f"{path}: is damaged: {error}") from None


def save_counterexample(folder: Path, saved: SavedCounterexample, detail: str) -> Path:
    """Named for its content, so that no other is overwritten."""
    case = saved.counterexample
    text = _document(
        "counterexample",
        saved.subject,
        case.contract,
        subject_settings=saved.overrides,
        subject_is_findable=saved.is_findable,
        detail=detail,
        test=case.test,
        allowance=asdict(case.allowance),
        input=_dump_input(case.given),
    )
    stem = "-".join(re.findall(r"[A-Za-z0-9]+", case.allowance.check))[:80]
    path = folder / f"{stem}-{hashlib.sha256(text.encode()).hexdigest()[:8]}.json"
    folder.mkdir(parents=True, exist_ok=True)
    write_atomically(path, text)
    return path


def load_counterexample(path: Path) -> SavedCounterexample:
    def build(subject: str, contract: Contract, document: dict[str, Any]) -> SavedCounterexample:
        fields = document["allowance"]
        allowance = Allowance(
            _of(str, fields["check"], "check"),
            _of(int, fields["seed"], "seed"),
            fields["alpha"],
            fields["miss"],
        )
        if not can_replay(document["test"], contract) or not (
            0 < allowance.alpha < 1 and 0 < allowance.miss < 1
        ):
            raise ValueError("its test or its error rates are unknown")
        given = _load_input(document["input"], contract)
        case = Counterexample(document["test"], given, allowance, contract)
        overrides = _of(dict, document.get("subject_settings", {}), "subject_settings")
        is_findable = document.get("subject_is_findable", not re.search(":.*<", subject))
        return SavedCounterexample(subject, case, overrides, bool(is_findable))

    return _load(path, "counterexample", build)


def _dump_series(series: Series) -> Series | str:
    if len(series) <= _LISTED_TRIALS:
        return series
    return base64.b64encode(zlib.compress(json.dumps(series).encode())).decode()


def _load_series(stored: Any) -> Any:
    if not isinstance(stored, str):
        return stored
    return json.loads(zlib.decompressobj().decompress(base64.b64decode(stored), _LONGEST_SERIES))


def baseline_text(baseline: Baseline) -> str:
    records = [
        {
            "name": each.member.name,
            "input": _dump_input(each.member.graph),
            "traces_memory": each.traces_memory,
            "values": {name: _dump_series(series) for name, series in each.values.items()},
            "cpu_seconds": each.cpu_seconds,
            "memory_error": each.memory_error,
        }
        for each in baseline.records
    ]
    exact = [record._asdict() for record in baseline.exact]
    fields = {"seed": baseline.seed, "exact": exact, "records": records}
    return _document("baseline", baseline.subject, baseline.contract, **fields)


def load_baseline(path: Path) -> Baseline:
    def record(fields: dict[str, Any], contract: Contract) -> Record:
        values = {
            name: [_of(int | float | None, x, name) for x in _load_series(fields["values"][name])]
            for name in MEASURES
        }
        if len({len(series) for series in values.values()}) != 1 or not values["error"]:
            raise ValueError("its measurements are not all of one length")
        if None in values["error"] + values["failure-rate"]:
            raise ValueError("an error is missing from its measurements")
        return Record(
            Member(_of(str, fields["name"], "name"), _load_input(fields["input"], contract)),
            values,
            _of(bool, fields["traces_memory"], "traces_memory"),
            cpu_seconds=[_of(int | float, x, "a time") for x in fields.get("cpu_seconds", ())],
            memory_error=_of(int | float, fields.get("memory_error", 0), "memory_error"),
        )

    def exact_record(fields: dict[str, Any]) -> ExactRecord:
        square, rounding = (_of(float, fields[name], name) for name in ("mean_square", "rounding"))
        if square <= 0 or rounding < 0:
            raise ValueError("an exact variance is out of range")
        return ExactRecord(_of(str, fields["name"], "name"), square, rounding)

    def build(subject: str, contract: Contract, document: dict[str, Any]) -> Baseline:
        if not (records := [record(each, contract) for each in document["records"]]):
            raise ValueError("it has no records")
        seed = _of(int, document["seed"], "seed")
        exact = list(map(exact_record, document.get("exact", ())))
        return Baseline(subject, contract, seed, records, document["format_version"] > 1, exact)

    return _load(path, "baseline", build)
