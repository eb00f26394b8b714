"""Hypothesis strategies for your own tests. docs/reference/python.md describes them."""

from trispec.oracles.strategies import graphs, streams

__all__ = ["graphs", "streams"]
