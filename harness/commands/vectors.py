"""What `vectors` does: a file of test vectors for each algorithm, and their schema."""

import json
import os
from collections.abc import Iterator
from hashlib import sha256
from pathlib import Path

from trispec.errors import InputError
from trispec.oracles.claims.ports.vector_schema import FORMAT, VERSION, vector_schema
from trispec.oracles.claims.ports.vectors import vectors_of
from trispec.oracles.ports.differences import TOLERANCE
from trispec.reports.output_files import write_output
from trispec.spec.contracts import PORTABLE
from trispec.spec.task import Algorithm

_MOST_BYTES = 1 << 26


def _signed(rest: str) -> str:
    """`rest` is an object after its opening brace. Its digest tells it from an edited copy."""
    digest = sha256(rest.encode()).hexdigest()
    return (
        f'{{"$comment": "Written by trispec vectors. SHA-256 of the other lines: {digest}",\n{rest}'
    )


def _is_ours(path: Path) -> bool:
    if not path.is_file() or path.stat().st_size > _MOST_BYTES:
        return False
    # A checkout may have changed the ends of its lines.
    text = path.read_text(encoding="ascii", errors="replace")
    return text == _signed(text.partition("\n")[2])


def _file_of(algorithm: str) -> tuple[str, int]:
    """A vector to a line, so that a change shows in a diff."""
    head = {
        "format": FORMAT,
        "format_version": VERSION,
        "algorithm": algorithm,
        "tolerance": TOLERANCE,
    }
    vectors = vectors_of(Algorithm(algorithm))
    lines = ",\n".join(json.dumps(x, separators=(",", ":"), default=float) for x in vectors)
    return _signed(f'{json.dumps(head)[1:-1]}, "vectors": [\n{lines}\n]}}\n'), len(vectors)


def write_vectors(folder: Path) -> Iterator[str]:
    """It yields a line about each file. If one is in the way, none is written."""
    schema, paths = folder / "schema.json", {name: folder / f"{name}.json" for name in PORTABLE}
    try:
        for path in (schema, *paths.values()):
            if os.path.lexists(path) and not _is_ours(path):
                raise InputError(
                    f"{path}: was not written by trispec vectors, or has been changed since. "
                    "Move it, or choose another folder. Nothing was written."
                )
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder}: is not a folder.")
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{error.filename or folder}: {error.strerror}") from None
    write_output("vectors", schema, _signed(json.dumps(vector_schema(), indent=1)[2:] + "\n"))
    yield f"{schema}: the JSON Schema of version {VERSION}"
    for algorithm, path in paths.items():
        text, count = _file_of(algorithm)
        write_output("vectors", path, text)
        yield f"{path}: {count} vectors"
