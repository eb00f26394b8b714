"""A run and its trace as plain data: the one form in which any implementation meets the model."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

from trispec.spec.run import Edges, Oracle, RoundRecord, Run, Trace, VerifiedRecord
from trispec.spec.stream import Edge, EdgeArray, as_array
from trispec.spec.task import Algorithm

Transcript = dict[str, Any]  # the fields of RESULT, and under "trace" a list of records
Record = dict[str, Any]  # the fields of RECORD


class Shape(Enum):
    TEXT = auto()
    TRUTH = auto()
    COUNT = auto()
    COUNTS = auto()  # one for each edge of the record's input
    REAL = auto()
    REAL_OR_NONE = auto()
    EDGES = auto()
    LEVELS = auto()


class Field(NamedTuple):
    shape: Shape
    words: str  # as the paper has it


# In the order in which they are computed, so that the first to differ is nearest to the fault.
RECORD = {
    "kind": Field(Shape.TEXT, "the kind of record"),
    "input": Field(Shape.EDGES, "the set of edges read"),
    "tau": Field(Shape.REAL, "the guess tau"),
    "counts_exactly": Field(Shape.TRUTH, "the choice to count exactly"),
    "gamma": Field(Shape.REAL, "the oracle's threshold gamma"),
    "rate": Field(Shape.REAL, "the oracle's rate p"),
    "levels": Field(Shape.LEVELS, "E_i"),
    "candidates": Field(Shape.EDGES, "P"),
    "monochrome": Field(Shape.EDGES, "S"),
    "oracle_edges": Field(Shape.EDGES, "O"),
    "sampled_triangles": Field(Shape.COUNTS, "t_e^O"),
    "heavy": Field(Shape.EDGES, "the set of heavy edges"),
    "light_estimate": Field(Shape.REAL, "the light estimate"),
    "heavy_estimate": Field(Shape.REAL, "the heavy estimate"),
    "all_heavy_estimate": Field(Shape.REAL, "the estimate from all heavy edges"),
    "light_edges": Field(Shape.COUNT, "m_L"),
    "floor": Field(Shape.REAL, "the lowest guess tau*"),
    "stored": Field(Shape.COUNT, "the number of stored edges"),
    "answer": Field(Shape.REAL_OR_NONE, "the answer"),
}
RESULT = {
    "exit": Field(Shape.TEXT, "the exit"),
    "estimate": Field(Shape.REAL_OR_NONE, "the estimate"),
    "exact_count": Field(Shape.REAL_OR_NONE, "the exact count"),
    "peak_edges": Field(Shape.COUNT, "the peak of stored edges"),
}


def listed(edges: Edges) -> list[Edge]:
    """Sorted, and each with its smaller end first."""
    pairs = edges.tolist() if isinstance(edges, np.ndarray) else edges
    return sorted((u, v) if u < v else (v, u) for u, v in pairs)


def with_inputs(
    algorithm: Algorithm, stream: EdgeArray, trace: Trace
) -> Iterator[tuple[VerifiedRecord | RoundRecord, EdgeArray]]:
    """Each record, and the edges that it read, in their order."""
    unread = stream
    for record in trace:
        if isinstance(record, RoundRecord):
            unread = stream[~record.oracle.are_heavy(stream)]
            yield record, stream
        elif algorithm is Algorithm.LOG_PASS:
            yield record, stream[: record.length]
        else:
            yield record, unread[: record.length]
            unread = unread[record.length :]


def _of_oracle(oracle: Oracle, edges: EdgeArray) -> Record:
    return {
        "gamma": oracle.threshold,
        "rate": oracle.rate,
        "oracle_edges": listed(oracle.edges),
        "sampled_triangles": oracle.sampled_triangles(edges).tolist(),
        "heavy": listed(edges[oracle.are_heavy(edges)]),
    }


def _record_of(record: VerifiedRecord | RoundRecord, edges: EdgeArray) -> Record:
    if isinstance(record, RoundRecord):
        return {
            "kind": "round",
            **_of_oracle(record.oracle, edges),
            "heavy_estimate": record.heavy_estimate,
            "light_edges": record.light_edges,
            "floor": record.floor,
        }
    fields: Record = {
        "kind": "verified",
        "input": listed(edges),
        "tau": record.tau,
        "counts_exactly": record.sample is None,
    }
    if sample := record.sample:
        fields |= _of_oracle(sample.oracle, edges)
        fields |= {
            "levels": list(map(listed, sample.levels)),
            "candidates": listed(sample.candidates),
            "monochrome": listed(sample.monochrome),
            "light_estimate": sample.light_estimate,
            "heavy_estimate": sample.heavy_estimate,
            "all_heavy_estimate": sample.oracle.heavy_estimate(as_array(fields["heavy"])),
        }
    return fields | {"stored": record.stored, "answer": record.answer}


def transcript_of(algorithm: Algorithm, stream: EdgeArray, run: Run, trace: Trace) -> Transcript:
    has_count = algorithm is Algorithm.VERIFIED or run.exact_count is not None
    return {
        "exit": str(run.exit),
        "estimate": run.estimate,
        **({"exact_count": run.exact_count} if has_count else {}),
        "peak_edges": run.peak_edges,
        "trace": [_record_of(*pair) for pair in with_inputs(algorithm, stream, trace)],
    }
