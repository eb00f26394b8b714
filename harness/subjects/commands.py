"""Any program as a subject: started for each call, or kept alive and spoken to in lines."""

import os
import re
import resource
import shutil
import time
import weakref
from contextlib import closing
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from trispec.errors import InputError, ending
from trispec.oracles.calls import Answer, Input, Subject, SubjectError
from trispec.spec.contracts import Contract, Promise
from trispec.subjects import printed
from trispec.subjects.calling.errors import Unfit
from trispec.subjects.calling.inputs import EdgeStream, edge_lines, file_text, require_a_sign_in
from trispec.subjects.calling.memory import RESIDENT_ERROR
from trispec.subjects.calling.settings import PARAMETERS, Spelling, parameters_in, placeholders
from trispec.subjects.description import call_values, ends_of, places_of
from trispec.subjects.ports import task_values
from trispec.subjects.process import MOST_OUTPUT_BYTES, Process, cpu_seconds_of
from trispec.subjects.requests import QUESTIONS, Requests

# Room in its output for each vertex's count.
_BYTES_PER_VERTEX = 200
# And for a port's trace, which may list an edge in several sets of each pass.
_TRACE_BYTES_PER_EDGE = 10_000


@dataclass(frozen=True, kw_only=True)
class Command(Spelling):
    """docs/reference/subjects.md describes each field."""

    root: Path
    command: tuple[str, ...]
    protocol: str = "run"
    cwd: str = "."
    input: str | None = None
    pattern: str | None = None
    peak_pattern: str | None = None
    vertex_pattern: str | None = None
    output: str | None = None
    takes: tuple[str, ...] | None = None  # for the line protocol; None is all

    @property
    def exclusive_folder(self) -> Path | None:
        return None if self.output is None or self.is_in_scratch(self.output) else self.root

    def _path(self, name: str, scratch: Path) -> Path:
        places = places_of(self.root, scratch)
        return Path(
            os.path.normpath(self.root / self.cwd.format_map(places) / name.format_map(places))
        )

    def is_in_scratch(self, name: str) -> bool:
        scratch = Path("/\0scratch")  # like no real folder
        return self._path(name, scratch).is_relative_to(scratch)

    def sources(self) -> list[Path]:
        fixed = (word for word in self.command if placeholders(word) <= {"root"})
        return [self._path(word, self.root) for word in fixed if len(word) < 255]

    def require_fit(self, contract: Contract) -> None:
        if contract.deletions:
            require_a_sign_in(self)
        if contract.promise is Promise.PORT and (self.protocol != "lines" or self.first_id):
            raise Unfit(
                'a port asks for its coins, so it needs protocol = "lines" and no first_id.'
            )

    def open(self, scratch: Path) -> Subject:
        places = places_of(self.root, scratch)
        folder = self.root / self.cwd.format_map(places)
        if not folder.is_dir():
            raise InputError(f"cwd: there is no folder {folder}.")
        program = self.command[0].format_map(places)
        if not shutil.which(str(folder / program) if os.sep in program else program):
            raise InputError(
                f"command: {program} was not found, or is not executable. Was it built?"
            )
        return (LineSubject if self.protocol == "lines" else RunSubject)(self, folder, places)

    def stream_of(self, given: Input) -> EdgeStream:
        return EdgeStream(ends_of(given, self.first_id), given.signs, given.n, given.chunk_size)


def _most_output(given: Input) -> int:
    for_a_trace = _TRACE_BYTES_PER_EDGE * given.m if given.is_traced else 0
    return MOST_OUTPUT_BYTES + _BYTES_PER_VERTEX * given.n + for_a_trace


def _with_memory(answer: Answer, process: Process) -> Answer:
    if (peak := process.peak_bytes()) is None:
        return answer
    return answer._replace(memory_bytes=peak, memory_error=RESIDENT_ERROR)


class RunSubject:
    trials = 600
    traces_memory = False

    def __init__(self, config: Command, folder: Path, places: dict[str, str]):
        self._config, self._folder, self._places = config, folder, places
        used = placeholders(*config.command, config.header)
        self.takes = self.names = parameters_in(used)
        self._file = None
        if config.input or "edges" in used:
            self._file = folder / (config.input or "{scratch}/edges.txt").format_map(places)

    def call(self, given: Input, contract: Contract, measure: bool) -> Answer:
        config = self._config
        values = call_values(given, contract) | self._places | {"edges": str(self._file)}
        data = file_text(config.stream_of(given), config, values).encode()
        output = self._folder / config.output.format_map(values) if config.output else None
        if self._file:
            self._file.write_bytes(data)
        stale = _aged(output) if output else None
        arguments = [word.format_map(values) for word in config.command]
        with closing(Process(arguments, self._folder, is_metered=measure)) as process:
            process.most_output = _most_output(given)
            process.send(b"" if self._file else data)
            try:
                if code := process.run_until(None):
                    raise SubjectError(f"It {ending(code)}.")
                text = (
                    _written(output, stale, process.most_output)
                    if output
                    else process.output.decode(errors="replace")
                )
                answer = self._answer(text.replace("\r\n", "\n"), given, contract)
            except SubjectError as error:
                raise SubjectError(f"{error}{process.last_words()}") from None
            return _with_memory(answer._replace(passes=None if self._file else 1), process)

    def cpu_seconds(self) -> float:
        used = resource.getrusage(resource.RUSAGE_CHILDREN)
        return used.ru_utime + used.ru_stime

    def _answer(self, text: str, given: Input, contract: Contract) -> Answer:
        config = self._config
        if config.vertex_pattern and contract.promise.counts_triangles:
            counts = re.compile(config.vertex_pattern, re.MULTILINE)
            rest = text if config.pattern else counts.sub("", text)
            has_total = config.pattern or re.search(printed.LAST_NUMBER, rest)
            total = self._total(rest, given, contract) if has_total else None
            answer = printed.with_counts(total, counts.findall(text), given, config.first_id)
        else:
            answer = self._total(text, given, contract)
        if not config.peak_pattern:
            return answer
        return answer._replace(reported_edges=printed.count(_found(config.peak_pattern, text)))

    def _total(self, text: str, given: Input, contract: Contract) -> Answer:
        config = self._config
        if config.pattern or contract.promise.counts_triangles:
            found = _found(config.pattern or printed.LAST_NUMBER, text)
        else:
            found = text.removesuffix("\n").rpartition("\n")[2]
        answer = printed.with_first_id(
            printed.read_answer(found, given, contract), contract, config.first_id
        )
        if config.pattern or len(re.findall(printed.LAST_NUMBER, text)) <= 1:
            return answer
        return answer._replace(
            origin="the last number in its output; set pattern to choose another"
        )


def _found(pattern: str, text: str) -> str:
    if (found := printed.last_match(pattern, text)) is None:
        sought = "number" if pattern == printed.LAST_NUMBER else f"match of {pattern!r}"
        raise SubjectError(f"There is no {sought} in its output.")
    return found


def _aged(path: Path) -> int | None:
    """Makes an earlier answer older than any file system rounds to, so that a new one shows."""
    if not path.is_file():
        return None
    status = path.stat()
    os.utime(path, ns=(status.st_atime_ns, min(status.st_mtime_ns, time.time_ns() - 4 * 10**9)))
    return path.stat().st_mtime_ns


def _written(path: Path, stale: int | None, most: int) -> str:
    if not path.is_file() or path.stat().st_mtime_ns == stale:
        raise SubjectError(f"It did not write {path}.")
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - most))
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
        if self._process is None:
            self._process = Process(self._arguments, self._folder)
            self._close = weakref.finalize(self, self._process.close)
        process = self._process
        try:
            return self._converse(process, given, contract, measure)
        except SubjectError as error:
            self._process = None
            self._close()
            raise SubjectError(f"{error}{process.last_words()}") from None

    def cpu_seconds(self) -> float:
        return cpu_seconds_of(self._process.pid) if self._process else 0

    def _converse(
        self, process: Process, given: Input, contract: Contract, measure: bool
    ) -> Answer:
        process.begin_call(measure)
        process.most_output, config = _most_output(given), self._config
        requests = Requests(given, lambda: edge_lines(config.stream_of(given), config))
        counts: list[str] | None = None
        values = call_values(given, contract)
        if contract.promise is Promise.PORT:
            values |= task_values(given, contract)
        words = (f"{name}={value}" for name, value in values.items())
        process.send(f"run {' '.join(words)}\n".encode())
        while True:
            if (code := process.run_until(lambda: b"\n" in process.output)) is not None:
                raise SubjectError(f"It {ending(code)} before it answered.")
            end = process.output.index(b"\n") + 1
            word, _, rest = process.output[:end].decode(errors="replace").strip().partition(" ")
            del process.output[:end]
            if (word, rest) == ("pass", ""):
                process.send(requests.whole_pass().encode())
            elif word == "ask" and rest.partition(" ")[0] in QUESTIONS:
                process.send(requests.reply_to(rest.split()).encode())
            elif word == "by_vertex":
                counts = counts or []
                counts += rest.split()
            elif word == "answer":
                estimate, _, peak = (
                    rest.strip().partition(" ")
                    if contract.promise.counts_triangles
                    else (rest, "", "")
                )
                answer = printed.with_first_id(
                    printed.read_answer(estimate, given, contract), contract, config.first_id
                )
                if counts is not None and contract.promise.counts_triangles:
                    pairs = zip_longest(counts[::2], counts[1::2], fillvalue="")
                    answer = printed.with_counts(answer, pairs, given, config.first_id)
                reported = printed.count(peak) if peak else None
                return _with_memory(
                    answer._replace(passes=requests.passes, reported_edges=reported), process
                )
