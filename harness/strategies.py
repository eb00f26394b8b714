"""Hypothesis strategies for your own tests. docs/how-to/gating.md describes them."""

from trispec.oracles.strategies import graphs, streams

__all__ = ["graphs", "streams"]
