"""What a port is told in a call, in Python and on the line protocol."""

from collections.abc import Callable
from typing import Any

from trispec.oracles.calls import Answer, Input, SubjectError
from trispec.oracles.ports.coins import PortCoins, Tables
from trispec.oracles.ports.reading import read_transcript
from trispec.oracles.ports.tasks import task_under, told
from trispec.spec.contracts import Contract
from trispec.subjects.calling.errors import error_text
from trispec.subjects.calling.inputs import EdgeStream


def task_values(given: Input, contract: Contract) -> dict[str, Any]:
    task = given.task or task_under(contract, contract.ports[0], given.options.get("tau", 1))
    return told(task) | {"traced": int(given.is_traced)}


def coins_of(given: Input) -> PortCoins:
    return PortCoins(Tables(given.seed), given.edges)


class PortStream(EdgeStream):
    def __init__(self, given: Input, contract: Contract):
        super().__init__(given.edges.ravel(), None, given.n, given.chunk_size)
        self.task, self.coins = task_values(given, contract), coins_of(given)


def call_port(function: Callable[..., Any], given: Input, contract: Contract) -> Answer:
    stream = PortStream(given, contract)
    try:
        returned = function(stream)
    except BaseException as error:  # sys.exit in a subject is one more way to crash
        raise SubjectError(f"It raised {error_text(error)}") from None
    return Answer(read_transcript(returned), passes=stream.passes)
