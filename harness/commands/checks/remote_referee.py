"""A referee whose subject lives in a pool's workers."""

import gc
import inspect
import pickle
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from importlib.machinery import PathFinder
from operator import attrgetter
from threading import Lock
from typing import Any

import cloudpickle

from trispec.errors import InputError
from trispec.oracles.trials.calls import Answer, Input, Violation
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.referee import Referee, Traits
from trispec.oracles.trials.seeded import ENDLESS
from trispec.spec.promises import Contract
from trispec.subjects.description import SubjectSpec
from trispec.subjects.functions import NamedFunction
from trispec.workers.batches import in_order
from trispec.workers.work import Bench, Lost, Pool, Value

_REGISTRY = Lock()
# Answer._make, without a call into Python for each trial.
_as_answer: Callable[[tuple[Any, ...]], Answer] = partial(tuple.__new__, Answer)


@dataclass(frozen=True, eq=False)
class Packed:
    """How to start a subject. It may hold a function by value, with all that this refers to."""

    launcher: bytes
    is_sent_once = True


def packed(spec: SubjectSpec) -> Packed:
    """A module that pytest loaded from a path cannot be imported by its name elsewhere."""
    launcher = spec.launcher
    if isinstance(launcher, NamedFunction):
        launcher = replace(launcher, digest=launcher.digest_here())
    function = getattr(launcher, "function", None)
    module = inspect.getmodule(getattr(function, "func", function))
    top = module.__name__.partition(".")[0] if module else "trispec"
    by_value = (
        module is not None
        and top != "trispec"
        and (module.__name__.rpartition(".")[2].startswith("test") or not PathFinder.find_spec(top))
    )
    with _REGISTRY:
        try:
            if by_value:
                cloudpickle.register_pickle_by_value(module)
            return Packed(cloudpickle.dumps(launcher))
        except Exception as error:
            raise InputError(
                f"{spec.name} cannot be sent to another process ({error}). Name it as "
                "module:function."
            ) from None
        finally:
            if by_value:
                cloudpickle.unregister_pickle_by_value(module)


def _referee(subject: Packed, contract: Contract, bench: Bench) -> Referee:
    if subject.launcher not in bench.kept:
        bench.post("loading")  # an import can hang too
        try:
            bench.kept[subject.launcher] = pickle.loads(subject.launcher).open(bench.scratch)
        except ImportError as error:
            raise InputError(f"the subject cannot be loaded in another process: {error}") from None
        finally:
            bench.post(None)
        gc.freeze()  # so that the collection before each measured call is quick
    return Referee(bench.kept[subject.launcher], contract, bench.post)


def _job(
    subject: Packed, contract: Contract, job: Callable[[Referee], Value], bench: Bench
) -> Value | Violation:
    try:
        return job(_referee(subject, contract, bench))
    except Violation as violation:
        return violation


def _answers(
    subject: Packed, contract: Contract, draws: Draws, bench: Bench, start: int, stop: int
) -> Iterator[tuple[Any, ...]]:
    # Plain tuples pickle several times as fast.
    return map(tuple, _referee(subject, contract, bench).answers(draws, stop, start))


@dataclass(frozen=True)
class RemoteReferee:
    pool: Pool
    subject: Packed
    contract: Contract
    timeout: float

    def run(self, job: Callable[[Referee], Value]) -> Value:
        """All of a job in one worker. Raises Lost, or InputError if the subject cannot load."""
        work = partial(_job, self.subject, self.contract, job)
        if isinstance(reply := self.pool.submit(work, self.timeout).result(), Violation):
            raise reply
        return reply

    @cached_property
    def traits(self) -> Traits:
        traits: Traits = self.run(attrgetter("traits"))
        return traits

    def answers(self, draws: Draws, most: int = ENDLESS) -> Iterator[Answer]:
        work = partial(_answers, self.subject, self.contract, draws)
        try:
            yield from map(_as_answer, in_order(self.pool, work, most, self.timeout))
        except Lost as lost:
            if isinstance(lost.posted, int):
                lost.posted = draws.at(lost.posted)
            raise


def input_of(lost: Lost) -> Input | None:
    return lost.posted if isinstance(lost.posted, Input) else None
