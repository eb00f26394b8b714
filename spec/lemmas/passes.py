"""Where each algorithm can stop, and after how many passes."""

from collections.abc import Sequence

from trispec.spec.parameters import log_pass_guesses, round_count
from trispec.spec.run import Exit
from trispec.spec.task import Algorithm, Task

_EARLY_EXITS = (Exit.FIRST_PASS, Exit.HEAVY_AND_LIGHT, Exit.HEAVY_ONLY, Exit.WHOLE_STREAM)

EXITS: dict[Algorithm, tuple[Exit, ...]] = {
    Algorithm.EXACT: (Exit.EXACT_LAST_PASS,),
    Algorithm.VERIFIED: (Exit.ESTIMATE, Exit.FAIL),
    Algorithm.LOG_PASS: (Exit.ESTIMATE, Exit.ZERO, Exit.WHOLE_STREAM),
    Algorithm.ONE_PASS: (Exit.FIRST_PASS, Exit.FAIL, Exit.WHOLE_STREAM),
    Algorithm.P_PASS: (*_EARLY_EXITS, Exit.MIXED_BOUND),
    Algorithm.LOGLOG_PASS: (*_EARLY_EXITS, Exit.EXACT_LAST_PASS),
}


def possible_passes(task: Task, n: int, m: int, exit_: Exit) -> Sequence[int]:
    """The pass counts with which a run can reach this exit. There are none if no run can."""
    guesses, p = len(log_pass_guesses(m)), round_count(task, n)
    most = 2 * guesses if task.settings.confirms else guesses
    is_switched_off = exit_ is Exit.WHOLE_STREAM and not task.settings.stops_when_whole
    if exit_ not in EXITS[task.algorithm] or is_switched_off:
        return []
    match task.algorithm, exit_:
        case Algorithm.LOG_PASS, Exit.ESTIMATE:
            return range(2 if task.settings.confirms else 1, most + 1)
        case Algorithm.LOG_PASS, Exit.ZERO:
            return range(guesses, most + 1)
        case Algorithm.LOG_PASS, Exit.WHOLE_STREAM:
            return range(1, most + 1)
        case Algorithm.P_PASS | Algorithm.LOGLOG_PASS, Exit.WHOLE_STREAM:
            return [1, *(3 * i - early for i in range(1, p + 1) for early in (1, 0))]
        case _, Exit.HEAVY_AND_LIGHT | Exit.HEAVY_ONLY:
            return [3 * i + 1 for i in range(1, p + 1)]
        case _, Exit.MIXED_BOUND:
            return [3 * p + 1]
        case Algorithm.LOGLOG_PASS, Exit.EXACT_LAST_PASS:
            return [3 * p + 2]
        case _:
            return [1]
