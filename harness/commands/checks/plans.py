"""Which checks a contract has: a counter's, or a port's. The model is loaded only for a port."""

from collections.abc import Collection, Sequence
from functools import partial

from trispec.oracles.claims.gate.judges import TEST_NAMES, judge_of
from trispec.oracles.claims.gate.pace import DEFAULT_TIMEOUT
from trispec.oracles.claims.gate.plan import gate_checks
from trispec.oracles.trials.checks import Check, InOnePiece, Judge
from trispec.oracles.verdicts.results import Counterexample
from trispec.oracles.workloads import Workload
from trispec.spec.contracts import Contract


def checks_of(
    contract: Contract,
    own: Sequence[Workload] = (),
    deep: bool = False,
    fixed: Collection[str] = (),
    timeout: float = DEFAULT_TIMEOUT,
) -> list[Check]:
    if not contract.ports:
        return gate_checks(contract, own, deep, fixed, timeout)
    from trispec.oracles.claims.ports.plan import port_checks

    return list(port_checks(contract, own, deep))


def can_replay(test: str, contract: Contract) -> bool:
    return test == "same-coins" if contract.ports else test in TEST_NAMES


def judge_again(case: Counterexample) -> Judge:
    if not case.contract.ports:
        return judge_of(case.test, case.given)
    from trispec.oracles.claims.ports.plan import again

    return InOnePiece(partial(again, case.given))
