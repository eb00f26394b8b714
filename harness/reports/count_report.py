"""The result of `count`, as JSON and as lines."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from enum import StrEnum
from functools import cached_property
from math import comb, isqrt
from typing import Any

from trispec.graphs.graph import Summary
from trispec.graphs.options import Reading
from trispec.reports.preamble import graph_lines, preamble
from trispec.spec import guarantee
from trispec.spec.guarantee import Basis, Guarantee
from trispec.spec.run import Exit, Run
from trispec.spec.task import Algorithm, Task


class Order(StrEnum):
    ANY = "any"
    SHUFFLED = "shuffled"
    ASSUMED = "assumed"
    SORTED = "sorted"


@dataclass(frozen=True)
class CountReport:
    graph: Summary
    reading: Reading
    task: Task
    seed: int
    order: Order
    run: Run
    notes: Sequence[str]

    @property
    def _most_possible(self) -> int:
        """m edges have at most (√2/3)·m^(3/2) triangles."""
        return min(comb(self.graph.n, 3), isqrt(2 * self.graph.m**3 // 9))

    @property
    def _is_only_a_bound(self) -> bool:
        return self.run.exit is Exit.MIXED_BOUND

    @cached_property
    def guarantee(self) -> Guarantee:
        found = guarantee.guarantee_of(self.task, self.graph.n, self.graph.m, self.run)
        found = replace(found, most=max(found.least, min(found.most, self._most_possible)))
        is_void = self.order is Order.SORTED and found.basis is not Basis.EXACT
        return replace(found, basis=Basis.NONE) if is_void else found

    @property
    def estimate(self) -> int | float | None:
        answer = self.run.estimate
        if answer is None:
            return None
        if self._is_only_a_bound:
            return min(float(answer), float(self._most_possible))
        return int(answer) if self.guarantee.basis is Basis.EXACT else float(answer)

    def _says(self) -> str:
        found, settings = self.guarantee, self.task.settings
        claim = f"T is from {found.least:,} to {found.most:,}"
        if found.basis is Basis.EXACT:
            how = "every edge was stored and counted"
            return f"{claim}, as {how}" if self.estimate is None else how
        if self.order is Order.SORTED:
            return "it needs a random order, and these edges are sorted or grouped"
        if found.basis is Basis.NONE:
            return (
                f"the paper's constants are proved only for eps < {float(guarantee.PROVED_EPS)} "
                f"and delta <= {float(guarantee.PROVED_DELTA)}"
            )
        claim += f", except with probability {float(settings.delta):g}"
        claim = "if the order is random, " * (self.order is Order.ASSUMED) + claim
        if found.basis is Basis.PROVED:
            source = guarantee.PROMISED_IN[self.task.algorithm].number
            return f"{claim} + 1/poly(n), by {source} as corrected"
        claim += ". The constants come from experiment, and are not proved"
        if settings.eps < guarantee.CALIBRATED_EPS or settings.delta < guarantee.CALIBRATED_DELTA:
            claim += "; they were measured only at a larger eps or delta"
        return claim

    def document(self) -> dict[str, Any]:
        task, found = self.task, self.guarantee
        has_range = found.basis is not Basis.NONE
        settings = {
            "algorithm": str(task.algorithm),
            "eps": float(task.settings.eps),
            "delta": float(task.settings.delta),
            "rounds": task.rounds if task.algorithm is Algorithm.P_PASS else None,
            "tau": float(task.tau) if task.algorithm is Algorithm.VERIFIED else None,
            "profile": task.settings.constants.name,
            "assume_random_order": self.order in (Order.ASSUMED, Order.SORTED),
            **self.reading.given(),
        }
        return preamble("count", self.seed, settings) | {
            "estimate": self.estimate,
            "n": self.graph.n,
            "m": self.graph.m,
            "passes": self.run.passes,
            "peak_edges": self.run.peak_edges,
            "exit": str(self.run.exit),
            "order": str(self.order),
            "guarantee": {
                "basis": str(found.basis),
                "says": self._says(),
                "least": found.least if has_range else None,
                "most": found.most if has_range else None,
            },
            "graph": asdict(self.graph) | {"notes": list(self.graph.notes)},
        }

    def lines(self) -> Iterator[str]:
        run, m, estimate = self.run, self.graph.m, self.estimate
        yield from graph_lines(self.graph)
        yield from self.notes
        label = "triangles" if isinstance(estimate, int) else "estimate"
        twice = "; two samples may hold one edge" * (run.peak_edges > m)
        share = f" ({run.peak_edges / m:.0%} of m{twice})" if m else ""
        if self._is_only_a_bound:
            label = "at most"
            yield "There are too few triangles for these rounds, so the answer is only a bound."
            if estimate == self._most_possible:
                yield f"It was lowered from {float(run.estimate or 0):.0f} to what n and m allow."
        rows = {
            label: "FAIL: too few triangles to estimate" if estimate is None else int(estimate),
            "guarantee": f"{self.guarantee.basis}: {self._says()}.",
            "algorithm": self._algorithm(),
            "passes": run.passes,
            "stored": f"{run.peak_edges:,} edges at most{share}",
            "order": {
                Order.ANY: None,
                Order.SHUFFLED: f"shuffled with seed {self.seed}, as the guarantee needs",
                Order.ASSUMED: "as given, and assumed to be random",
                Order.SORTED: "as given. Leave out --assume-random-order to shuffle it",
            }[self.order],
        }
        yield from (f"{name:11}{value}" for name, value in rows.items() if value is not None)

    def _algorithm(self) -> str:
        task, settings = self.task, self.task.settings
        if task.algorithm is Algorithm.EXACT:
            return "exact"
        return (
            f"{task.algorithm} with eps {float(settings.eps):g}, delta {float(settings.delta):g} "
            f"and the {settings.constants.name} constants; exit '{self.run.exit}'"
        )
