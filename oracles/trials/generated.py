"""Claims that one case can refute, tried on what Hypothesis generates."""

from collections.abc import Callable
from tempfile import TemporaryDirectory
from typing import TypeVar

import hypothesis
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.errors import Flaky
from hypothesis.strategies import SearchStrategy

Case = TypeVar("Case")
# A slow subject could otherwise spend minutes on the last few edges.
_SHRINKING_CALLS = 300


def for_all(
    cases: SearchStrategy[Case], test: Callable[[Case], None], seed: int, examples: int
) -> int:
    """How many cases passed. A failure is raised again from the smallest case found."""
    passed = shrinking = 0
    failures: list[Exception] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
        report_multiple_bugs=False,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(cases)
    def run(case: Case) -> None:
        nonlocal passed, shrinking
        shrinking += bool(failures)
        if shrinking <= _SHRINKING_CALLS:
            try:
                test(case)
            except Exception as failure:
                failures.append(failure)
                raise
            passed += 1

    # Hypothesis would otherwise leave a cache in the user's working directory.
    with TemporaryDirectory() as scratch:
        set_hypothesis_home_dir(scratch)
        try:
            run()
        except Flaky:  # the calls ran out, or a subject does not repeat itself
            raise failures[-1] from None
        finally:
            set_hypothesis_home_dir(None)
    return passed
