"""`--smtlib`: each question that a verdict rests on as a file, and cvc5's answers to them."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path

from trispec.errors import InputError
from trispec.proofs.engine import second_solver
from trispec.proofs.engine.smtlib import comment
from trispec.proofs.engine.solver import Satisfiability
from trispec.proofs.engine.steps import Query
from trispec.proofs.results import StepResult
from trispec.reports.outcomes import Result
from trispec.reports.report import SolverFiles
from trispec.workers.local import LocalPool
from trispec.workers.work import Bench, Lost

_MARK = "; Written by trispec."
# cvc5 can overrun its resource limit. Giving up on it leaves z3's verdict as it was.
PATIENCE_SECONDS = 60.0


def check_folder(folder: Path) -> None:
    """Refuse before the run, not after it."""
    try:
        nearest = next(each for each in (folder, *folder.absolute().parents) if each.exists())
        if not nearest.is_dir():
            raise InputError(f"--smtlib {folder}: {nearest} is not a folder.")
    except OSError as error:
        raise InputError(f"--smtlib {folder}: {error.strerror}") from None
    if not os.access(nearest, os.W_OK):
        raise InputError(f"--smtlib {folder}: is not writable.")


def _queries(results: Sequence[Result]) -> Iterator[tuple[str, StepResult, Query]]:
    for step in results:
        if isinstance(step, StepResult):
            yield from ((f"{step.id}.{each.name}", step, each) for each in step.decision.queries)
            for each in step.decision.repair.queries if step.decision.repair else ():
                yield f"{step.id}.repair.{each.name}", step, each


def _files(results: Sequence[Result]) -> dict[str, tuple[str, Query]]:
    """By a name that is safe and distinct on any file system, whatever a step is called."""
    files: dict[str, tuple[str, Query]] = {}
    asked: set[str] = set()
    for id_, step, query in _queries(results):
        if step.theorem and query.text in asked:  # theorems share many of their steps
            continue
        asked.add(query.text)
        stem = re.sub(r"[^a-z0-9.-]+", "_", id_.lower().replace("/", "."))[-180:].lstrip(".-")
        while f"{stem}.smt2" in files:
            stem += "_"
        head = [
            _MARK,
            comment(f"{id_}: {step.statement} {step.source}"),
            f"(set-info :status {query.answer})",
        ]
        files[f"{stem}.smt2"] = "\n".join([*head, query.text]), query
    return files


def _write(folder: Path, texts: Mapping[str, str]) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path in (folder / name for name in texts):
            if path.exists() and not path.read_bytes().startswith(_MARK.encode()):
                raise InputError(
                    f"--smtlib {folder}: would overwrite {path.name}, which trispec did not write."
                )
        for name, text in texts.items():
            (folder / name).write_text(text, encoding="ascii")
    except OSError as error:
        raise InputError(f"--smtlib {folder}: {error.strerror}") from None


def _second_answer(text: str, bench: Bench) -> Satisfiability:
    bench.post("solving")
    try:
        return second_solver.second_answer(text)
    finally:
        bench.post(None)


def _second_answers(texts: Sequence[str], workers: int) -> list[Satisfiability]:
    if os.name != "posix":
        return list(map(second_solver.second_answer, texts))
    with closing(LocalPool(workers)) as pool:
        asked = [pool.submit(partial(_second_answer, text), PATIENCE_SECONDS) for text in texts]
        return [
            Satisfiability.UNKNOWN if isinstance(each.exception(), Lost) else each.result()
            for each in asked
        ]


def write_and_check(results: Sequence[Result], folder: Path, workers: int) -> SolverFiles:
    files = _files(results)
    _write(folder, {name: text for name, (text, _) in files.items()})
    if not second_solver.is_installed():
        return SolverFiles(str(folder), len(files), None)
    decided = {
        name: query for name, (_, query) in files.items() if query.answer != Satisfiability.UNKNOWN
    }
    answers = dict(
        zip(
            decided,
            _second_answers([query.text for query in decided.values()], workers),
            strict=True,
        )
    )
    unanswered = [name for name, answer in answers.items() if answer is Satisfiability.UNKNOWN]
    disputed = [
        name
        for name, answer in answers.items()
        if answer not in (Satisfiability.UNKNOWN, decided[name].answer)
    ]
    agreed = len(answers) - len(unanswered) - len(disputed)
    return SolverFiles(str(folder), len(files), "cvc5", agreed, unanswered, disputed)
