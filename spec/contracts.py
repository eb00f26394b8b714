"""The answer that each algorithm promises with probability 1 − δ."""

from fractions import Fraction

from trispec.spec.approximation import is_mixed_approximation, within
from trispec.spec.lemmas.verified import is_successful
from trispec.spec.parameters import first_pass_search, round_parameters, two_sided_settings
from trispec.spec.repairs import Repair
from trispec.spec.run import Exit, Run
from trispec.spec.task import Algorithm, Task


def additive_error(task: Task, n: int, m: int) -> Fraction:
    """Theorem 4.8's β, which is U_p/(1 − ε)."""
    settings = two_sided_settings(task.settings, task.rounds)
    return round_parameters(n, m, task.rounds, settings).search.threshold / (1 - settings.eps)


def keeps_its_promise(task: Task, n: int, m: int, triangles: int, run: Run) -> bool:
    settings, answer = task.settings, run.estimate
    # Without the rescaling of ε, Remark 4.4 and Theorem 4.8 promise only 1 + 4ε.
    alpha = 1 + settings.eps * (1 if Repair.ONE_SIDED in settings.repairs else 4)
    match task.algorithm:
        case Algorithm.VERIFIED:  # Theorem 3.1
            return is_successful(answer, triangles, task.tau, settings.eps)
        case Algorithm.ONE_PASS:  # Claim 3.4 and Corollary 3.6
            search, _ = first_pass_search(n, m, settings)
            return is_successful(answer, triangles, search.threshold, settings.eps)
        case Algorithm.EXACT:
            return answer == triangles
        case Algorithm.LOG_PASS:  # Claim 3.3
            return answer is not None and within(answer, triangles, settings.eps)
        case Algorithm.P_PASS:  # Theorems 4.1 and 4.8; an early exit has no β by Remark 4.3
            beta = additive_error(task, n, m) if run.exit is Exit.MIXED_BOUND else 0
            return answer is not None and is_mixed_approximation(answer, triangles, alpha, beta)
        case Algorithm.LOGLOG_PASS:  # Theorem 4.9
            return answer is not None and is_mixed_approximation(answer, triangles, alpha, 0)
