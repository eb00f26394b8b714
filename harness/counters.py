"""The built-in programs as subjects, such as `trispec.counters:reservoir`.

A profile's name in front chooses its constants, as in `trispec.counters:paper.log_pass`.
"""

from functools import partial
from types import SimpleNamespace

from trispec.impl.subjects import (
    exact,
    heavy_oracle,
    log_pass,
    loglog_pass,
    one_pass,
    p_pass,
    reservoir,
    segmenter,
    verified,
)
from trispec.spec.constants import PROFILES

__all__ = [
    "exact",
    "heavy_oracle",
    "log_pass",
    "loglog_pass",
    "one_pass",
    "p_pass",
    "reservoir",
    "segmenter",
    "verified",
]

_WITH_CONSTANTS = (heavy_oracle, log_pass, loglog_pass, one_pass, p_pass, verified)


def __getattr__(profile: str) -> SimpleNamespace:
    if profile not in PROFILES:
        raise AttributeError(f"module {__name__!r} has no attribute {profile!r}")
    return SimpleNamespace(
        **{counter.__name__: partial(counter, profile=profile) for counter in _WITH_CONSTANTS}
    )
