"""The five algorithms of docs/reference/porting.md, in floats and with no thought for memory."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import accumulate, count, pairwise
from math import floor, sqrt
from typing import Any

Edge = tuple[int, int]
# The answer or None for FAIL, with the exact count if there is one, or with the exit.
Counted = tuple[float | None, int | None]
Ended = tuple[float | None, str]


class Sample:
    def __init__(self, edges: Iterable[Edge], coins: Any = None, rate: float = 1):
        """With no coins it holds every vertex."""
        self.coins, self.rate = coins, rate
        self.edges = {(u, v) for u, v in edges if self.holds(u) or self.holds(v)}
        self.near: dict[int, set[int]] = defaultdict(set)
        for u, v in self.edges:
            self.near[u].add(v)
            self.near[v].add(u)

    def holds(self, vertex: int) -> bool:
        return self.coins is None or bool(self.coins[vertex] < self.rate)

    def apexes(self, u: int, v: int) -> list[int]:
        return list(filter(self.holds, self.near[u] & self.near[v]))


def triangles(edges: Collection[Edge]) -> int:
    whole = Sample(edges)
    return sum(len(whole.near[u] & whole.near[v]) for u, v in edges) // 3


class Oracle:
    def __init__(self, edges: list[Edge], rate: float, gamma: float, coins: Any, scope: str):
        first = Sample(edges, coins.uniforms(f"{scope}vertices"), rate)
        self.second = Sample(edges, coins.uniforms(f"{scope}second-sample/vertices"), rate)
        counts = [len(first.apexes(*edge)) for edge in edges]
        self.rate, self.edges = rate, first.edges | self.second.edges
        self.heavy = {edge for edge, t in zip(edges, counts, strict=True) if t >= rate * gamma}
        self.fields = {"gamma": gamma, "rate": rate, "sampled_triangles": counts}
        self.fields |= {"oracle_edges": self.edges, "heavy": self.heavy}

    def estimate(self, heavy: Iterable[Edge]) -> float:
        def is_heavy(u: int, v: int) -> bool:
            return (u, v) in self.heavy or (v, u) in self.heavy

        found = ((u, v, w) for u, v in heavy for w in self.second.apexes(u, v))
        return sum(1 / (1 + is_heavy(u, w) + is_heavy(v, w)) for u, v, w in found) / self.rate


class Port:
    def __init__(self, stream: Any):
        self.stream, self.task, self.coins = stream, stream.task, stream.coins
        self.trace: list[dict[str, Any]] = []
        self.peak = self.held_beside = 0

    def size(self, eps: float) -> float:
        return (float(self.task["z"]) / eps) ** 2

    def count_all(self, edges: Collection[Edge]) -> int:
        self.peak = max(self.peak, len(edges))
        return triangles(edges)

    def verified(
        self, edges: list[Edge], tau: float, eps: float, colour: float, scope: str
    ) -> Counted:
        """Its answer, and its exact count."""
        m, gamma = len(edges), sqrt(max(tau, 1))
        scales = [2**i for i in range(64) if 2**i < gamma] + [gamma]
        rates = [min(1, self.task["level"] * self.size(eps) / scale) for scale in scales]
        prefixes = [floor(m * scale / gamma) for scale in scales[:-1]] + [m]
        colours = max(1, floor((1 - eps) * sqrt(tau) / (2 * colour * self.size(eps))))
        record: dict[str, Any] = {"kind": "verified", "input": edges, "tau": tau, "stored": m}
        record["counts_exactly"] = rates[-1] == 1 or colours == 1
        if not record["counts_exactly"]:
            candidates: set[Edge] = set()
            levels, coins = [], self.coins.uniforms(f"{scope}vertices")
            for rate, prefix in zip(rates, prefixes, strict=True):
                level = Sample(edges[:prefix], coins, rate)
                levels.append(level.edges)
                candidates |= {edge for edge in edges[prefix:] if level.apexes(*edge)}
                if rate == 1:
                    candidates |= level.edges
            coins = self.coins.uniforms(f"{scope}colours")
            same = {(u, v) for u, v in edges if int(colours * coins[u]) == int(colours * coins[v])}
            oracle = Oracle(edges, rates[-1], gamma, self.coins, scope)
            record |= oracle.fields | {
                "levels": levels,
                "candidates": candidates,
                "monochrome": same,
                "light_estimate": colours**2 * triangles(same - oracle.heavy),
                "heavy_estimate": oracle.estimate(candidates & oracle.heavy),
                "all_heavy_estimate": oracle.estimate(oracle.heavy),
                "stored": len(candidates.union(same, oracle.edges, *levels)),
            }
        exact = triangles(edges) if record["stored"] == m else None
        estimate = record["light_estimate"] + record["heavy_estimate"] if exact is None else exact
        record["answer"] = estimate if estimate >= (1 - eps) * tau else None
        self.trace.append(record)
        self.peak = max(self.peak, self.held_beside + record["stored"])
        return record["answer"], exact

    def log_pass(self) -> Ended:
        m, eps = self.stream.m, self.task["eps"]
        colour, passes = self.task["colour"] / (1 + eps), count(1)
        for i in range(1, next(g for g in count() if 4**g >= m**3) + 1):
            for _ in range(1 + self.task["confirms"]):
                tau, scope = m * sqrt(m) / 2**i, f"pass-{next(passes)}/"
                answer, exact = self.verified(list(self.stream), tau, eps, colour, scope)
                if exact is not None:
                    return exact, "whole stream"
                if answer is None:
                    break
            else:
                return answer, "estimate"
        return 0, "zero"

    def plan(self, eta: float, eps: float) -> tuple[int, float]:
        size, confirms = self.size(eps), self.task["confirms"]

        def lowest(t: int) -> float:
            spread = t**3 + (eta + 3 * sqrt(size * t)) * t
            return float(self.task["threshold"]) * spread * size / (1 - eps) ** 2

        most = self.stream.m**1.5
        t = next(t for t in count(1 + confirms) if most / 2 ** (t - confirms) <= lowest(t))
        return t, lowest(t)

    def search(self, edges: list[Edge], t: int, lowest: float, eps: float, scope: str) -> Counted:
        """Its answer, and its last run's exact count."""
        lengths, may_answer = self.coins.lengths(f"{scope}lengths", len(edges), t), False
        for j, (start, end) in enumerate(pairwise(accumulate(lengths, initial=0))):
            tau = (1 - eps) * max(len(edges) ** 1.5 / 2 ** (j + 1), lowest) / t**3
            own = f"{scope}segment-{j}/"
            answer, exact = self.verified(edges[start:end], tau, eps, self.task["colour"], own)
            if answer is not None and (may_answer or not self.task["confirms"]):
                return t**3 * answer, exact
            may_answer = answer is not None
        return None, exact

    def one_pass(self, eps: float, scope: str) -> Ended:
        t, lowest = self.plan(self.stream.n, eps)
        answer, exact = self.search(list(self.stream), t, lowest, eps, scope)
        if t == 1 and exact is not None:
            return exact, "whole stream"
        return answer, "FAIL" if answer is None else "first pass"

    def in_rounds(self, rounds: int) -> Ended:
        stream, eps = self.stream, self.task["eps"] / (2 + self.task["eps"])
        answer, exit_ = self.one_pass(eps, "first-pass/")
        if answer is not None:
            return answer if exit_ == "whole stream" else answer / (1 - eps), exit_
        gamma = max(stream.n, 1)
        for i in range(1, rounds + 1):
            gamma, scope = sqrt(gamma), f"round-{i}/"
            t, lowest = self.plan(2 * gamma, eps)
            rate = min(1, self.task["oracle"] * self.size(eps) / gamma)
            oracle = Oracle(list(stream), rate, gamma, self.coins, scope)
            if (lacking := stream.m - len(oracle.edges)) * max(t, 2) <= stream.m:
                return self.count_all(list(stream) if lacking else oracle.edges), "whole stream"
            heavy = oracle.estimate([edge for edge in stream if edge in oracle.heavy])
            ignored = self.task["negligible"] * eps * heavy
            edges = [edge for edge in stream if edge not in oracle.heavy]
            record = {"heavy_estimate": heavy, "light_edges": len(edges), **oracle.fields}
            self.trace.append({"kind": "round", "floor": max(lowest, ignored), **record})
            self.held_beside = len(oracle.edges)
            light, _ = self.search(edges, t, max(lowest, ignored), eps, scope)
            if light is not None:
                return (light + heavy) / (1 - eps), "heavy + light"
            if ignored >= lowest:
                return heavy / (1 - eps), "heavy only"
        if self.task["algorithm"] == "p-pass":
            return (heavy + lowest) / (1 - eps), "mixed bound"
        return self.count_all(list(stream)), "exact last pass"


def run(stream: Any) -> dict[str, Any]:
    port, task = Port(stream), stream.task
    result: dict[str, Any] = {}
    match task["algorithm"]:
        case "verified":
            answer, result["exact_count"] = port.verified(
                list(stream), task["tau"], task["eps"], task["colour"], ""
            )
            exit_ = "FAIL" if answer is None else "estimate"
        case "log-pass":
            answer, exit_ = port.log_pass()
        case "one-pass":
            answer, exit_ = port.one_pass(task["eps"], "")
        case "p-pass":
            answer, exit_ = port.in_rounds(task["rounds"])
        case _:
            answer, exit_ = port.in_rounds(next(r for r in count(1) if 2**2**r >= stream.n))
    return result | {
        "estimate": answer,
        "exit": exit_,
        "peak_edges": port.peak,
        "trace": port.trace,
    }
