"""Any program as a subject: started for each call, or kept alive and spoken to in lines."""

import os
import re
import shutil
import sys
import time
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from string import Formatter

from trispec.errors import InputError, ending
from trispec.oracles.calls import Answer, Input, Subject, SubjectError
from trispec.spec.contracts import Contract
from trispec.subjects import printed
from trispec.subjects.description import PARAMETERS, parameters
from trispec.subjects.process import MOST_OUTPUT_BYTES, Process

PLACES = ("root", "scratch", "python")
PER_CALL = ("edges", "n", "m", "probability", *PARAMETERS)
PER_EDGE = ("u", "v", "index")


def placeholders(*templates: str | None) -> set[str]:
    """Raises ValueError on a stray brace."""
    parts = (part for template in templates for part in Formatter().parse(template or ""))
    return {
        name + (f"!{conversion}" if conversion else "") + (f":{form}" if form else "")
        for _, name, form, conversion in parts
        if name is not None
    }


@dataclass(frozen=True)
class Command:
    """docs/subjects.md describes each field."""

    root: Path
    command: tuple[str, ...]
    protocol: str = "run"
    cwd: str = "."
    input: str | None = None
    header: str | None = None
    line: str = "{u} {v}"
    first_id: int = 0
    pattern: str | None = None
    peak_pattern: str | None = None
    output: str | None = None
    takes: tuple[str, ...] | None = None  # for the line protocol; None is all

    @property
    def exclusive_folder(self) -> Path | None:
        return None if self.output is None or self.is_in_scratch(self.output) else self.root

    def _path(self, name: str, scratch: Path) -> Path:
        places = {"root": self.root, "scratch": scratch, "python": sys.executable}
        return Path(
            os.path.normpath(self.root / self.cwd.format_map(places) / name.format_map(places))
        )

    def is_in_scratch(self, name: str) -> bool:
        scratch = Path("/\0scratch")  # like no real folder
        return self._path(name, scratch).is_relative_to(scratch)

    def sources(self) -> list[Path]:
        fixed = (word for word in self.command if placeholders(word) <= {"root"})
        return [self._path(word, self.root) for word in fixed if len(word) < 255]

    def open(self, scratch: Path) -> Subject:
        places = {"root": str(self.root), "scratch": str(scratch), "python": sys.executable}
        folder = self.root / self.cwd.format_map(places)
        if not folder.is_dir():
            raise InputError(f"cwd: there is no folder {folder}.")
        program = self.command[0].format_map(places)
        if not shutil.which(str(folder / program) if os.sep in program else program):
            raise InputError(
                f"command: {program} was not found, or is not executable. Was it built?"
            )
        return (LineSubject if self.protocol == "lines" else RunSubject)(self, folder, places)

    def edge_lines(self, given: Input) -> str:
        numbered = enumerate((given.edges + self.first_id).tolist(), start=self.first_id)
        line = (self.line + "\n").format
        return "".join(line(u=u, v=v, index=index) for index, (u, v) in numbered)


def _values(given: Input, contract: Contract) -> dict[str, object]:
    chosen = parameters(given, contract)
    return {
        "n": given.n,
        "m": given.m,
        **chosen,
        "probability": min(1.0, chosen["budget"] / max(1, given.m)),
    }


class RunSubject:
    trials = 600
    traces_memory = False

    def __init__(self, config: Command, folder: Path, places: dict[str, str]):
        self._config, self._folder, self._places = config, folder, places
        used = placeholders(*config.command, config.header)
        self.takes = self.names = frozenset(
            used & set(PARAMETERS) | ({"budget"} if "probability" in used else set())
        )
        self._file = None
        if config.input or "edges" in used:
            self._file = folder / (config.input or "{scratch}/edges.txt").format_map(places)

    def call(self, given: Input, contract: Contract, measure: bool) -> Answer:
        config = self._config
        values = _values(given, contract) | self._places | {"edges": str(self._file)}
        header = "" if config.header is None else config.header.format_map(values) + "\n"
        data = (header + config.edge_lines(given)).encode()
        output = self._folder / config.output.format_map(values) if config.output else None
        if self._file:
            self._file.write_bytes(data)
        stale = _aged(output) if output else None
        with closing(
            Process([word.format_map(values) for word in config.command], self._folder)
        ) as process:
            process.send(b"" if self._file else data)
            try:
                if code := process.run_until(None, measure):
                    raise SubjectError(f"It {ending(code)}.")
                text = (
                    _written(output, stale) if output else process.output.decode(errors="replace")
                )
                answer = self._answer(text.replace("\r\n", "\n"), given, contract)
            except SubjectError as error:
                raise SubjectError(f"{error}{process.last_words()}") from None
            return answer._replace(
                passes=None if self._file else 1, memory_bytes=process.peak_bytes
            )

    def _answer(self, text: str, given: Input, contract: Contract) -> Answer:
        config = self._config

        def find(pattern: str) -> str:
            if (found := printed.last_match(pattern, text)) is None:
                sought = "number" if pattern == printed.LAST_NUMBER else f"match of {pattern!r}"
                raise SubjectError(f"There is no {sought} in its output.")
            return found

        if config.pattern or contract.promise.counts_triangles:
            found = find(config.pattern or printed.LAST_NUMBER)
        else:
            found = text.removesuffix("\n").rpartition("\n")[2]
        answer = printed.with_first_id(
            printed.read_answer(found, given, contract), contract, config.first_id
        )
        if not config.pattern and len(re.findall(printed.LAST_NUMBER, text)) > 1:
            answer = answer._replace(
                origin="the last number in its output; set pattern to choose another"
            )
        return (
            answer._replace(reported_edges=printed.count(find(config.peak_pattern)))
            if config.peak_pattern
            else answer
        )


def _aged(path: Path) -> int | None:
    """Makes an earlier answer older than any file system rounds to, so that a new one shows."""
    if not path.is_file():
        return None
    status = path.stat()
    os.utime(path, ns=(status.st_atime_ns, min(status.st_mtime_ns, time.time_ns() - 4 * 10**9)))
    return path.stat().st_mtime_ns


def _written(path: Path, stale: int | None) -> str:
    if not path.is_file() or path.stat().st_mtime_ns == stale:
        raise SubjectError(f"It did not write {path}.")
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - MOST_OUTPUT_BYTES))
        return file.read().decode(errors="replace")


class LineSubject:
    """The harness sends "run", the program asks for each "pass", and it ends with "answer"."""

    trials = 20_000
    traces_memory = False

    def __init__(self, config: Command, folder: Path, places: dict[str, str]):
        self._config, self._folder = config, folder
        self._arguments = [word.format_map(places) for word in config.command]
        self.names = frozenset(config.takes or ())
        self.takes = frozenset(PARAMETERS) if config.takes is None else self.names
        self._process: Process | None = None

    def call(self, given: Input, contract: Contract, measure: bool) -> Answer:
        process = self._process = self._process or Process(self._arguments, self._folder)
        try:
            return self._converse(process, given, contract, measure)
        except SubjectError as error:
            self._process = None
            process.close()
            raise SubjectError(f"{error}{process.last_words()}") from None

    def _converse(
        self, process: Process, given: Input, contract: Contract, measure: bool
    ) -> Answer:
        process.begin_call()
        passes = 0
        words = (f"{name}={value}" for name, value in _values(given, contract).items())
        process.send(f"run {' '.join(words)}\n".encode())
        while True:
            if (code := process.run_until(lambda: b"\n" in process.output, measure)) is not None:
                raise SubjectError(f"It {ending(code)} before it answered.")
            end = process.output.index(b"\n") + 1
            word, _, rest = process.output[:end].decode(errors="replace").strip().partition(" ")
            del process.output[:end]
            if (word, rest) == ("pass", ""):
                passes += 1
                process.send(self._config.edge_lines(given).encode())
            elif word == "answer":
                estimate, _, peak = (
                    rest.strip().partition(" ")
                    if contract.promise.counts_triangles
                    else (rest, "", "")
                )
                answer = printed.with_first_id(
                    printed.read_answer(estimate, given, contract), contract, self._config.first_id
                )
                return answer._replace(
                    passes=passes,
                    reported_edges=printed.count(peak) if peak else None,
                    memory_bytes=process.peak_bytes,
                )
