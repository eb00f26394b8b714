"""Run: pytest examples/test_counter.py"""

from collections.abc import Callable

from counter import count

import trispec


@trispec.gate(count, "unbiased", max_passes=1, max_rsd=0.5, trials=2000)
def test_count(trispec_check: Callable[[], None]) -> None:
    trispec_check()
