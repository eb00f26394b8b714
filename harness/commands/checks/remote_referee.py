"""A referee whose subject lives in a pool's workers."""

import gc
import inspect
import pickle
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from importlib.machinery import PathFinder
from operator import attrgetter
from pathlib import Path
from threading import Lock

import cloudpickle

from trispec.errors import CommandError, InputError
from trispec.oracles.calls import Input, Violation
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.referee import LocalReferee, Outcome, Traits, Trial
from trispec.spec.contracts import Contract
from trispec.subjects.description import Launcher
from trispec.subjects.functions import NamedFunction
from trispec.workers.batches import in_order
from trispec.workers.exclusive import alone_in
from trispec.workers.work import Bench, Lost, Pool, Value

_REGISTRY = Lock()


@dataclass(frozen=True, eq=False)
class Packed:
    """How to start a subject. It may hold a function by value, with all that this refers to."""

    launcher: bytes
    exclusive_folder: Path | None
    is_sent_once = True


def _packed(launcher: Launcher, name: str) -> Packed:
    """A module that pytest loaded from a path cannot be imported by its name elsewhere."""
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
            return Packed(cloudpickle.dumps(launcher), launcher.exclusive_folder)
        except Exception as error:
            raise InputError(
                f"{name} cannot be sent to another process ({error}). Name it as module:function."
            ) from None
        finally:
            if by_value:
                cloudpickle.unregister_pickle_by_value(module)


@dataclass(frozen=True)
class Entrant:
    """A subject under a contract, ready to be sent to workers."""

    name: str
    launcher: Launcher
    contract: Contract
    timeout: float | None  # None for the built-in algorithms, which may run in this process too

    @cached_property
    def packed(self) -> Packed:
        return _packed(self.launcher, self.name)

    def referee(self, pool: Pool) -> "RemoteReferee":
        return RemoteReferee(pool, self.packed, self.contract, self.timeout)


def _referee(subject: Packed, contract: Contract, bench: Bench) -> LocalReferee:
    if subject.launcher not in bench.kept:
        bench.post("loading")  # an import can hang too
        try:
            bench.kept[subject.launcher] = pickle.loads(subject.launcher).open(bench.scratch)
        except ImportError as error:
            raise InputError(f"the subject cannot be loaded in another process: {error}") from None
        finally:
            bench.post(None)
        gc.freeze()  # so that the collection before each measured call is quick
    return LocalReferee(bench.kept[subject.launcher], contract, bench.post)


def _job(
    subject: Packed, contract: Contract, job: Callable[[LocalReferee], Value], bench: Bench
) -> Value | Exception:
    try:
        with alone_in(subject.exclusive_folder):
            return job(_referee(subject, contract, bench))
    except Exception as error:
        return error


def _outcomes(
    subject: Packed,
    contract: Contract,
    draws: Draws,
    trial: Trial[Outcome],
    bench: Bench,
    start: int,
    stop: int,
) -> Iterator[Outcome]:
    # Outside the generator, so that loading is not timed as a trial.
    outcomes = _referee(subject, contract, bench).batch(draws, trial, start, stop)
    return outcomes if subject.exclusive_folder is None else _alone(subject, outcomes)


def _alone(subject: Packed, outcomes: Iterator[Outcome]) -> Iterator[Outcome]:
    with alone_in(subject.exclusive_folder):
        yield from outcomes


@dataclass(frozen=True)
class RemoteReferee:
    pool: Pool
    subject: Packed
    contract: Contract
    timeout: float | None

    def _blamed(self, lost: Lost, given: object) -> Exception:
        if lost.was_killed or self.timeout is None:
            return CommandError(f"a worker was lost, perhaps for lack of memory. {lost}")
        posted = given if isinstance(given, Input) else None
        return Violation(str(lost), posted, is_crash=True, hung=lost.hung)

    def run(self, job: Callable[[LocalReferee], Value]) -> Value:
        """All of a job in one worker. Raises InputError if the subject cannot load."""
        work = partial(_job, self.subject, self.contract, job)
        try:
            reply = self.pool.submit(work, self.timeout).result()
        except Lost as lost:
            raise self._blamed(lost, lost.posted) from None
        if isinstance(reply, Exception):
            raise reply
        return reply

    def under(self, contract: Contract) -> "RemoteReferee":
        return replace(self, contract=contract)

    @cached_property
    def traits(self) -> Traits:
        traits: Traits = self.run(attrgetter("traits"))
        return traits

    def outcomes(self, draws: Draws, trial: Trial[Outcome], stop: int) -> Iterator[Outcome]:
        work = partial(_outcomes, self.subject, self.contract, draws, trial)
        try:
            yield from in_order(self.pool, work, stop, self.timeout)
        except Lost as lost:
            given = lost.posted
            if isinstance(given, int):
                [given] = draws.between(given, given + 1, self.traits.relabels)
            raise self._blamed(lost, given) from None
