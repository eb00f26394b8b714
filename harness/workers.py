"""Running checks side by side. A check's result does not depend on where or when it runs."""

import multiprocessing
import signal
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed

from trispec.oracles.budget import Allowance, Check
from trispec.oracles.results import CheckResult, Kind, Verdict, WitnessResult

Results = Sequence[CheckResult | WitnessResult]


def run_check(check: Check, allowance: Allowance) -> Results:
    """A crash is a failure of that check, and the others go on."""
    try:
        return check.run(allowance)
    except Exception as error:
        detail = f"The check raised {error!r}"
        return [CheckResult(check.id, Kind.CRASH, None, "", "", Verdict.FAIL, detail, trials=0)]


def _leave_interrupts_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def run_checks(
    checks: Sequence[Check], seed: int, alpha: float, workers: int, on_done: Callable[[str], None]
) -> list[CheckResult | WitnessResult]:
    """The results in the order of the checks. `alpha` is one share of the budget."""
    results: dict[str, Results] = {}
    if workers == 1 or len(checks) < 2:
        for check in checks:
            results[check.id] = run_check(check, Allowance(check.id, seed, alpha))
            on_done(check.id)
    else:
        # Spawned, as a fork would copy the progress bar's thread in mid-stride.
        context = multiprocessing.get_context("spawn")
        size = min(workers, len(checks))
        with ProcessPoolExecutor(size, context, _leave_interrupts_to_the_parent) as pool:
            try:
                pending = {
                    pool.submit(run_check, check, Allowance(check.id, seed, alpha)): check.id
                    for check in sorted(checks, key=lambda check: -check.cost)
                }
                for future in as_completed(pending):
                    results[pending[future]] = future.result()
                    on_done(pending[future])
            except BaseException:
                for worker in multiprocessing.active_children():
                    worker.terminate()
                raise
    return [result for check in checks for result in results[check.id]]
