"""Running a gate's checks on a function in this process."""

import gc

import networkx as nx

from trispec.commands.checks.plans import checks_of
from trispec.oracles.trials.checks import by_family, in_order_of_size
from trispec.oracles.trials.referee import LocalReferee
from trispec.subjects.config import contract_from
from trispec.subjects.functions import FunctionSubject


def judged(subject, only="", seed=0, own=(), timeout=60, **settings):
    """The results of the checks whose ids start with `only`."""
    gc.freeze()  # as in a worker, so that the collection before a measured call is quick
    contract = contract_from(settings)
    checks = checks_of(contract, own, fixed=settings, timeout=timeout)
    families = by_family([check for check in checks if check.id.startswith(only)]).values()
    referee = LocalReferee(subject, contract)
    return [found for family in families for found in in_order_of_size(family, referee, seed, 1e-9)]


def results(function, only="", **settings):
    return judged(FunctionSubject(function, "subject"), only, **settings)


def last(function, only, **settings):
    return results(function, only, **settings)[-1]


def verdicts(function, only, **settings):
    return {result.verdict for result in results(function, only, **settings)}


def count(stream):
    return sum(nx.triangles(nx.Graph([e for e in stream.edges() if e[0] != e[1]])).values()) // 3
