"""Section 5's reductions, on small cases. None of this proves the Ω bound."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import chain, combinations, product
from typing import Any

import numpy as np
from hypothesis import strategies as st

from trispec.oracles import truth
from trispec.oracles.calls import Input, require
from trispec.oracles.claims.paper.cases import TinyRun, any_case, seeded_pick
from trispec.oracles.claims.paper.certain import Cases, Laws, chances, every_case, exact_law
from trispec.oracles.claims.paper.samplers import Fit
from trispec.oracles.stream import CountingStream
from trispec.oracles.trials.checks import Check
from trispec.oracles.trials.generated import for_all
from trispec.oracles.trials.implementation import Implementation, parts_of
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.results import Kind
from trispec.oracles.workloads import Workload, book, clique
from trispec.spec import communication, triangle_testing
from trispec.spec.approximation import is_mixed_approximation
from trispec.spec.coins import Coins
from trispec.spec.communication import OneWayProtocol, Share
from trispec.spec.lemmas import reductions
from trispec.spec.lemmas.heavy_edges import binomial_law
from trispec.spec.statements import Statement
from trispec.spec.stream import Edge, EdgeArray, as_array, random_order_law
from trispec.spec.task import Algorithm, Settings, Task
from trispec.spec.triangle_testing import Gadget, tol_tri_test, tri_test
from trispec.spec.triangles import graph_of, triangle_count

_EXAMPLES = 100
_THIRD = Fraction(1, 3)


@st.composite
def _cases(draw: st.DrawFn, *algorithms: Algorithm) -> TinyRun:
    """Each integer is below 100, for the reason given in strategies.py."""
    seed, length = (
        draw(st.integers(0, 99)) + 100 * draw(st.integers(0, 99)),
        draw(st.integers(0, 99)),
    )
    case = any_case(draw(st.sampled_from(algorithms)), seeded_pick(seed))
    return replace(case, stream=case.stream[:length])


def _numbered(stream: Sequence[Edge]) -> tuple[EdgeArray, int]:
    vertices, numbers = np.unique(as_array(stream), return_inverse=True)
    return numbers.reshape(-1, 2), len(vertices)


def _gadget_counts(referee: LocalReferee, seed: int) -> int:
    def test(drawn: tuple[TinyRun, int, Gadget]) -> None:
        case, tau_2, kind = drawn
        edges, n = _numbered(case.stream)
        joined = parts_of(referee).two_players.with_gadget(edges, n, tau_2, kind)
        on = f"{kind} with tau_2 = {tau_2}, beside {edges.tolist()}"
        stated = as_array([*map(tuple, edges.tolist()), *triangle_testing.gadget(kind, tau_2, n)])
        require(np.array_equal(joined, stated), f"other edges than the spec's in {on}")
        added = (
            graph_of(joined.tolist()).size() - len(edges),
            truth.count_triangles(joined) - truth.count_triangles(edges),
        )
        expected = 2 * tau_2 + (kind is not Gadget.J), tau_2 * (kind is Gadget.J_PLUS)
        require(added == expected, f"{added} more edges and triangles, not {expected}, in {on}")

    drawn = st.tuples(_cases(Algorithm.EXACT), st.integers(1, 30), st.sampled_from(Gadget))
    return for_all(drawn, test, seed, _EXAMPLES)


def _resumable_cases() -> st.SearchStrategy[TinyRun]:
    return _cases(Algorithm.VERIFIED, Algorithm.EXACT)


def _if_any_sampled(
    cases: st.SearchStrategy[Any], samples: Callable[[Any], bool], seed: int, examples: int
) -> int:
    """How many cases held, or 0 if all kept every edge. A message is then just Alice's edges."""
    sampled: list[bool] = []
    held = for_all(cases, lambda drawn: sampled.append(samples(drawn)), seed, examples)
    return held if any(sampled) else 0


def _compare_messages(subject: Implementation, kind: Gadget, drawn: tuple[TinyRun, int]) -> bool:
    """Whether it sampled. The algorithm is told the true length of each stream."""
    (case, tau_2), players = drawn, subject.two_players
    edges, n = _numbered(case.stream)
    inputs, messages = [], []
    for each in (kind, Gadget.J_PLUS):
        joined = players.with_gadget(edges, n, tau_2, each)
        # σ+ is σ, with the last edge given to Bob.
        common = joined[: len(edges) + 2 * tau_2]
        alices, bobs = players.deal(common, 0.5, np.random.default_rng(case.seed))
        chunks, coins = (
            CountingStream(alices, n, case.chunk_size).chunks(),
            subject.coins(case.seed),
        )
        inputs.append(alices.tolist())
        messages.append(players.alice(case.task, n + tau_2 + 4, len(joined), chunks, coins))
    on = f"{case.task.algorithm} with tau_2 = {tau_2} and G = {edges.tolist()}"
    require(inputs[0] == inputs[1], f"two inputs, for {on}")
    require(messages[0] == messages[1], f"two messages from one input, for {on}")
    rest = np.concatenate((bobs, joined[len(common) :]))
    return players.bob(messages[1], [rest]).peak_edges < len(joined)


def _same_message(referee: LocalReferee, seed: int) -> int:
    drawn = st.tuples(_resumable_cases(), st.integers(1, 9))
    compared = partial(_compare_messages, parts_of(referee), Gadget.J_WITH_SPARE)
    return _if_any_sampled(drawn, compared, seed, _EXAMPLES)


def _one_message(kind: Gadget, referee: LocalReferee, _seed: int) -> int:
    task = Task(Algorithm.VERIFIED, Settings(Fraction(1, 2), Fraction(1, 10)), tau=Fraction(10**4))
    _compare_messages(
        parts_of(referee), kind, (TinyRun(task, 3, tuple(clique(3).edge_list()), 0, 1), 20)
    )
    return 1


def one_message(kind: Gadget) -> Check:
    says = f"Alice's message is the same with {kind} as with J+"
    check = _generated(
        "one-message", reductions.STREAM_LOWER_BOUND, says, partial(_one_message, kind)
    )
    return replace(check, subject="verified", workload="clique(3)")


def _hand_over(referee: LocalReferee, seed: int) -> int:
    subject = parts_of(referee)

    def test(drawn: tuple[TinyRun, int]) -> bool:
        case, tenths = drawn
        edges, players = as_array(case.stream), subject.two_players
        alices, bobs = (
            CountingStream(share, case.n, case.chunk_size).chunks()
            for share in np.split(edges, [len(edges) * tenths // 10])
        )
        seen = players.bob(
            players.alice(case.task, case.n, len(edges), alices, subject.coins(case.seed)), bobs
        )
        alone = referee.ask(case.input()).run
        require(seen == alone, f"{seen} and not {alone}, when Alice has {tenths}/10 of {case}")
        return 0 < len(edges) * tenths // 10 < len(edges) and seen.peak_edges < len(edges)

    drawn = st.tuples(_resumable_cases(), st.integers(0, 10))
    return _if_any_sampled(drawn, test, seed, 2 * _EXAMPLES)


def _decoding(_: LocalReferee, seed: int) -> int:
    def test(drawn: tuple[int, ...]) -> None:
        alpha, beta = 1 + Fraction(drawn[0], 10), 1 + Fraction(drawn[1], 7)
        tau_1, tau_2 = triangle_testing.thresholds(alpha, beta)
        on = f"alpha = {alpha}, beta = {beta}, tau_1 = {tau_1}, tau_2 = {tau_2}"
        require(triangle_testing.separates(alpha, beta, tau_1, tau_2), f"no separation at {on}")
        for triangles, part in product(
            (0, tau_1, tau_2, tau_2 + drawn[2]), (Fraction(k, 99) for k in (0, drawn[2], 99))
        ):
            estimate = triangles + part * ((alpha - 1) * triangles + beta)
            assert is_mixed_approximation(estimate, triangles, alpha, beta)
            decoded = triangle_testing.decode(estimate, tau_1, tau_2)
            require(
                decoded == tol_tri_test(triangles, tau_1, tau_2),
                f"{decoded} from X = {estimate}, T = {triangles}, {on}",
            )

    return for_all(
        st.tuples(st.integers(1, 99), st.integers(0, 99), st.integers(0, 99)), test, seed, _EXAMPLES
    )


def _count(memory: bytes) -> Fraction:
    return Fraction(triangle_count(graph_of(zip(memory[::2], memory[1::2], strict=True))))


def _keeping(room: int) -> reductions.OnePassAlgorithm:
    """Counts among the first edges. With too little room it errs, so errors can be compared."""
    return reductions.OnePassAlgorithm(
        b"", lambda memory, edges: (memory + bytes(chain(*edges)))[: 2 * room], _count
    )


def _lemma_5_1(_: LocalReferee, _seed: int) -> int:
    """On every graph with three vertices, for protocols that err more or less often."""
    pairs, tau_1, tau_2 = clique(3).edge_list(), 1, 2
    graphs = [frozenset(edges) for size in range(4) for edges in combinations(pairs, size)]
    j, j_plus = (
        frozenset(triangle_testing.gadget(kind, tau_2, 3)) for kind in (Gadget.J, Gadget.J_PLUS)
    )
    errors = []
    for room in (1, 3, 8):

        def message(alices: Share, backwards: bool, room: int = room) -> bytes:
            return bytes(chain(*sorted(alices, reverse=backwards)[:room]))

        def output(sent: bytes, bobs: Share, _: bool) -> int:
            return triangle_testing.decode(_count(sent + bytes(chain(*bobs))), tau_1, tau_2)

        tolerant = OneWayProtocol({False: _THIRD, True: 1 - _THIRD}, message, output)
        plain = reductions.without_tolerance(tolerant, j, _THIRD)
        for graph in graphs:
            value = tri_test(triangle_count(graph_of(graph)), tau_1)
            assert value is not None
            both = (
                communication.error_on(plain, graph, value, _THIRD),
                communication.error_on(tolerant, graph | j, value, _THIRD),
            )
            require(
                both[0] == both[1],
                f"P' errs with chance {both[0]} and P with {both[1]} on {set(graph)}",
            )
            errors.append(both[0])
        costs = (
            communication.cost(plain, graphs),
            communication.cost(tolerant, (graph | j_plus for graph in graphs)),
        )
        require(costs[0] <= costs[1], f"cost(P') = {costs[0]} and cost_K(P) = {costs[1]}")
    return len(errors) if any(errors) else 0


def _theorem_5_4(_: LocalReferee, workload: Workload) -> Laws:
    """The protocol errs just as often as its algorithm does on a random order."""
    edges, tau_1, tau_2 = workload.edge_list(), 1, workload.triangles
    orders = random_order_law(edges)
    expected: dict[str, Fraction] = defaultdict(Fraction)
    seen = {}
    for room in (len(edges) - 1, len(edges)):
        algorithm = _keeping(room)
        protocol = reductions.from_algorithm(algorithm, edges, tau_1, tau_2)
        for value in range(3):
            name = f"Pr[output is not {value}] with room for {room}"
            seen[name] = communication.error_on(protocol, frozenset(edges), value, _THIRD)
            for order, chance in orders.items():
                decoded = triangle_testing.decode(
                    algorithm.estimate(algorithm.read(b"", order)), tau_1, tau_2
                )
                expected[name] += chance * (decoded != value)
    return Laws(expected, seen, len(orders) * 2 ** len(edges))


def _joint_order(_: LocalReferee, workload: Workload) -> Laws:
    edges = workload.edge_list()
    orders, partitions = (
        random_order_law(edges),
        communication.partition_law(frozenset(edges), _THIRD),
    )
    law: dict[tuple[Edge, ...], Fraction] = defaultdict(Fraction)
    for ((alices, bobs), chance), (ranking, weight) in product(partitions.items(), orders.items()):
        law[reductions.in_order(alices, ranking) + reductions.in_order(bobs, ranking)] += (
            chance * weight
        )
    return Laws(
        chances("the order", orders), chances("the order", law), len(orders) * len(partitions)
    )


def _dealt(
    workload: Workload, subject: Implementation, _: Coins, given: Input
) -> tuple[tuple[Edge, ...], int]:
    rng = np.random.default_rng(given.seed)
    alices, bobs = subject.two_players.deal(workload.edges, float(_THIRD), rng)
    return tuple((u, v) for u, v in (*alices.tolist(), *bobs.tolist())), len(alices)


def _dealing_fit() -> Fit:
    triangle = clique(3)
    orders = random_order_law(triangle.edge_list())
    law = {
        (order, count): chance * weight
        for order, chance in orders.items()
        for count, weight in binomial_law(triangle.m, _THIRD).items()
    }
    says = "the joint order is uniform, and Alice's share binomial"
    model, draw = reductions.RANDOM_PARTITION_MODEL, partial(_dealt, triangle)
    return Fit("partition", model, says, triangle, law, draw, 0.02)


def _generated(name: str, statement: Statement, says: str, search: Cases) -> Check:
    id_ = f"reduction/{name}"
    return every_case(id_, Kind.REDUCTION, statement, says, "two players", "generated", search)


def reduction_checks() -> Iterator[Check]:
    lemma, theorem = reductions.TOLERANT_TESTING, reductions.STREAM_LOWER_BOUND
    says = "J adds 2 tau_2 edges, and J+ one more and tau_2 triangles"
    yield _generated("gadgets", lemma, says, _gadget_counts)
    says = "Alice's input and message are the same on H and H+"
    yield _generated("same-message", lemma, says, _same_message)
    says = "P' errs as P does on H, and costs no more than P on H+"
    tolerance = _generated("tolerance", lemma, says, _lemma_5_1)
    yield replace(tolerance, subject="model", workload="3 vertices")
    yield _generated("hand-over", theorem, "Bob's answer is that of one unbroken pass", _hand_over)
    says = "an (alpha, beta) answer decodes all three cases"
    yield _generated("decoding", reductions.TRIANGLE_TESTING, says, _decoding)
    says = "Alice's edges and then Bob's are in uniform order"
    yield exact_law("joint-order", theorem, says, book(2), _joint_order)
    says = "the protocol errs as its algorithm does"
    yield exact_law("protocol-error", theorem, says, book(2), _theorem_5_4)
    yield _dealing_fit().check()
