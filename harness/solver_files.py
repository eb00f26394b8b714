"""`--smtlib`: each question that a verdict rests on as a file, and cvc5's answers to them."""

import multiprocessing
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from trispec.errors import InputError
from trispec.outcomes import Result
from trispec.proofs.engine import second_solver
from trispec.proofs.engine.smtlib import comment
from trispec.proofs.engine.solver import Answer
from trispec.proofs.engine.steps import Query
from trispec.proofs.results import StepResult
from trispec.workers import follow_the_parent

_MARK = "; Written by trispec."
# cvc5 can overrun its resource limit. Giving up on it leaves z3's verdict as it was.
PATIENCE_SECONDS = 60.0


@dataclass(frozen=True)
class SolverFiles:
    folder: str
    files: int
    second_solver: str | None
    agreed: int = 0
    unanswered: Sequence[str] = ()
    disputed: Sequence[str] = ()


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
    for id_, step, query in _queries(results):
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


def _second_answers(texts: Sequence[str], workers: int) -> list[Answer]:
    answers: list[Answer] = []
    while len(answers) < len(texts):
        with multiprocessing.get_context("spawn").Pool(workers, follow_the_parent) as pool:
            pending = pool.imap(second_solver.second_answer, texts[len(answers) :])
            try:
                while len(answers) < len(texts):
                    answers.append(pending.next(PATIENCE_SECONDS))
            except multiprocessing.TimeoutError:
                answers.append(Answer.UNKNOWN)
    return answers


def write_and_check(results: Sequence[Result], folder: Path, workers: int) -> SolverFiles:
    files = _files(results)
    _write(folder, {name: text for name, (text, _) in files.items()})
    if not second_solver.is_installed():
        return SolverFiles(str(folder), len(files), None)
    decided = {name: query for name, (_, query) in files.items() if query.answer != Answer.UNKNOWN}
    answers = dict(
        zip(
            decided,
            _second_answers([query.text for query in decided.values()], workers),
            strict=True,
        )
    )
    unanswered = [name for name, answer in answers.items() if answer is Answer.UNKNOWN]
    disputed = [
        name
        for name, answer in answers.items()
        if answer not in (Answer.UNKNOWN, decided[name].answer)
    ]
    agreed = len(answers) - len(unanswered) - len(disputed)
    return SolverFiles(str(folder), len(files), "cvc5", agreed, unanswered, disputed)
