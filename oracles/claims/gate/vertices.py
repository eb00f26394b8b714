"""Counts for each vertex. They are held to the same contract as the total.

A test of one vertex's count is the total's own test, on an input whose option `vertex` is set.
"""

from collections import Counter

from trispec.oracles.calls import Answer, Input, Violation
from trispec.oracles.trials.checks import Found, Judge
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.loop import collected
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import skipped


def triangles_at_each(given: Input) -> Counter[int]:
    """By vertex. It is called in every trial of a tiny graph, where sets beat matrices."""
    edges = given.final_edges().tolist()
    neighbours: dict[int, set[int]] = {vertex: set() for edge in edges for vertex in edge}
    counts: Counter[int] = Counter()
    for u, v in edges:
        if shared := neighbours[u] & neighbours[v]:
            counts.update(shared)
            counts.update({u: len(shared), v: len(shared)})
        neighbours[u].add(v)
        neighbours[v].add(u)
    return counts


def true_count(given: Input) -> int:
    """What the test of this input holds an answer to."""
    return given.options.get("at_vertex", given.triangles)


def count_at(vertex: int, answer: Answer) -> Answer:
    """A vertex that is left out has no triangles."""
    value = (answer.by_vertex or {}).get(vertex, 0)
    return answer._replace(value=value, unit=answer.vertex_unit, by_vertex=None)


def asked_about(referee: LocalReferee, given: Input) -> tuple[Answer, int]:
    """The answer for the total or for the input's vertex, and its true count."""
    answer = referee.ask(given)
    if "vertex" not in given.options or answer.value is None:
        return answer, given.triangles
    vertex, truth = given.options["vertex"], true_count(given)
    if referee.traits.relabels:  # so any vertex with that many triangles stands for it
        alike = sorted(x for x, count in triangles_at_each(given).items() if count == truth)
        # By its rank. A random one would average out a fault that favours smaller labels.
        vertex = alike[min(vertex, len(alike) - 1)]
    return count_at(vertex, answer), truth


def require_exact_at_vertices(given: Input, answer: Answer) -> None:
    if answer.by_vertex is None:
        return
    truth = triangles_at_each(given)
    for vertex in sorted({*truth, *answer.by_vertex}):
        if not (seen := count_at(vertex, answer)).is_between(truth[vertex], truth[vertex]):
            expected = f"Expected {truth[vertex]} triangles at vertex {vertex}."
            raise Violation(f"{expected} Seen: {seen}.", given, "exact")


def _counts_at_vertices(referee: LocalReferee, given: Input) -> bool:
    return referee.ask(given).by_vertex is not None


def where_returned(judge: Judge, graph: Input, referee: Referee, allowance: Allowance) -> Found:
    if not any(collected(referee, Draws([graph], allowance), _counts_at_vertices, 3)):
        return skipped("it returns no counts for vertices")
    return judge(referee, allowance)
