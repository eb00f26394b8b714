"""The result of `count`, as JSON and as lines."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from decimal import ROUND_CEILING, Context
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from math import comb, isqrt
from typing import Any

from trispec.graphs.graph import Summary
from trispec.graphs.options import Reading
from trispec.proofs.engine.steps import StepVerdict
from trispec.proofs.results import StepResult
from trispec.reports.preamble import graph_lines, preamble
from trispec.spec import guarantee
from trispec.spec.constants import PRACTICAL
from trispec.spec.guarantee import Basis, Guarantee
from trispec.spec.repairs import REPAIRED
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
        """By Kruskal and Katona: the largest clique, and one more vertex on the rest."""
        m = self.graph.m
        k = (1 + isqrt(1 + 8 * m)) // 2
        return comb(k, 3) + comb(m - comb(k, 2), 2)

    @property
    def _is_only_a_bound(self) -> bool:
        return self.run.exit is Exit.MIXED_BOUND

    @cached_property
    def _promised(self) -> Guarantee:
        found = guarantee.guarantee_of(self.task, self.graph.n, self.graph.m, self.run)
        return replace(found, most=min(found.most, self._most_possible))

    @property
    def has_failed(self) -> bool:
        """Whether no graph of this size has a T for which the answer keeps its promise."""
        return self._promised.least > self._promised.most

    @property
    def guarantee(self) -> Guarantee:
        found = self._promised
        is_void = self.order is Order.SORTED and found.basis is not Basis.EXACT
        is_void |= self._theorem is not None and self._theorem.verdict is not StepVerdict.PROVED
        return replace(found, basis=Basis.NONE) if is_void or self.has_failed else found

    @cached_property
    def _theorem(self) -> StepResult | None:
        """A guarantee is called proved only where its theorem has just been derived."""
        if self._promised.basis is not Basis.PROVED:
            return None
        from trispec.proofs.derived import derive  # with z3, which other runs do without

        return derive(guarantee.PROMISED_IN[self.task.algorithm], self.task.settings.constants)

    @property
    def _left_out(self) -> list[str]:
        return sorted(map(str, REPAIRED - self.task.settings.repairs))

    @property
    def estimate(self) -> int | float | None:
        answer = self.run.estimate
        if answer is None:
            return None
        if self._is_only_a_bound:
            return min(float(answer), float(self._most_possible))
        return int(answer) if self.guarantee.basis is Basis.EXACT else float(answer)

    def _says(self) -> str:
        found = self.guarantee
        claim = f"T is from {found.least:,} to {found.most:,}"
        if found.basis is Basis.EXACT:
            how = "every edge was stored and counted"
            return f"T is {found.least:,}, as {how}" if self.estimate is None else how
        if self.has_failed:
            return self._why_it_failed()
        if self.order is Order.SORTED:
            return "it needs a random order, and these edges are sorted or grouped"
        if found.basis is Basis.NONE:
            return self._why_nothing_is_promised()
        statement = guarantee.PROMISED_IN[self.task.algorithm]
        inputs = guarantee.outcome_of(self.task, self.graph.n, self.graph.m, 0)
        allowed = Fraction(statement.allowed_failure(inputs))
        rounded_up = Context(4, ROUND_CEILING).divide(allowed.numerator, allowed.denominator)
        claim += f", except with probability {float(rounded_up):g}"
        if self.order is Order.ASSUMED:
            claim = f"if the order is random, {claim}"
        if self._theorem and (grounds := self._theorem.theorem):
            assumed = " and ".join(x.title for x in grounds.assumptions) or "nothing else"
            return (
                f"{claim}, by {statement.number} as corrected, which is derived from "
                f"{len(grounds.axioms)} axioms and assumes {assumed}"
            )
        return f"{claim}. The constants come from experiment, and are not proved"

    def _why_nothing_is_promised(self) -> str:
        settings = self.task.settings
        if self._theorem:
            return f"{self._theorem.statement} could not be derived. trispec audit says why"
        if guarantee.basis_of(replace(settings, repairs=REPAIRED)) is not Basis.NONE:
            return f"it needs the repairs that were left out: {', '.join(self._left_out)}"
        if settings.constants is PRACTICAL:
            eps, delta = float(guarantee.CALIBRATED_EPS), float(guarantee.CALIBRATED_DELTA)
            return f"the practical constants are calibrated only from eps {eps} and delta {delta}"
        return (
            f"the {settings.constants.name} constants are proved only for eps <= "
            f"{settings.constants.most_eps} and delta <= {settings.constants.most_delta}"
        )

    def _why_it_failed(self) -> str:
        why = "no whole number of triangles fits its answer"
        if self._promised.least > self._most_possible:
            why = (
                f"its answer needs T to be at least {self._promised.least:,}, and "
                f"{self.graph.m:,} edges have at most {self._most_possible:,} triangles"
            )
        return f"this run has failed, as {why}. Run it again with another --seed"

    def document(self) -> dict[str, Any]:
        task, found = self.task, self.guarantee
        has_range = found.basis is not Basis.NONE
        grounds = self._theorem.theorem if self._theorem and has_range else None
        settings = {
            "algorithm": str(task.algorithm),
            "eps": float(task.settings.eps),
            "delta": float(task.settings.delta),
            "rounds": task.rounds if task.algorithm is Algorithm.P_PASS else None,
            "tau": float(task.tau) if task.algorithm is Algorithm.VERIFIED else None,
            "profile": task.settings.constants.name,
            "without": self._left_out,
            "assume_random_order": self.order in (Order.ASSUMED, Order.SORTED),
            **self.reading.given(),
        }
        return preamble("count", self.seed, settings) | {
            "estimate": self.estimate,
            "is_upper_bound": self._is_only_a_bound,
            "failed": self.has_failed,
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
                "axioms": [axiom.title for axiom in grounds.axioms] if grounds else [],
                "assumptions": list(map(asdict, grounds.assumptions)) if grounds else [],
            },
            "graph": asdict(self.graph) | {"notes": list(self.graph.notes)},
        }

    def lines(self) -> Iterator[str]:
        run, m, estimate = self.run, self.graph.m, self.estimate
        yield from graph_lines(self.graph)
        yield from self.notes
        label = "triangles" if isinstance(estimate, int) else "estimate"
        twice = "; two samples may hold one edge" if run.peak_edges > m else ""
        share = f" ({run.peak_edges / m:.0%} of m{twice})" if m else ""
        if self.has_failed:
            label = "wrong"
        elif self._is_only_a_bound:
            label = "at most"
            yield "There are too few triangles for these rounds, so the answer is only a bound."
            if estimate == self._most_possible:
                yield f"It was lowered from {float(run.estimate or 0):.0f} to what m allows."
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
        without = f", without {', '.join(self._left_out)}" if self._left_out else ""
        return (
            f"{task.algorithm} with eps {float(settings.eps):g}, delta {float(settings.delta):g} "
            f"and the {settings.constants.name} constants{without}; exit '{self.run.exit}'"
        )
