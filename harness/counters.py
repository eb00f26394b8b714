"""The built-in programs as subjects, such as `trispec.counters:reservoir`."""

from trispec.impl.subjects import (
    exact,
    heavy_oracle,
    log_pass,
    loglog_pass,
    reservoir,
    segmenter,
    verified,
)

__all__ = ["exact", "heavy_oracle", "log_pass", "loglog_pass", "reservoir", "segmenter", "verified"]
