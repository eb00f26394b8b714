"""Running a hunt's trials and tests, and counting the work that they take."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from random import Random
from statistics import fmean

from trispec.oracles.claims.hunt.candidates import Look
from trispec.oracles.claims.hunt.cases import Case, Find
from trispec.oracles.claims.hunt.exploring import WrongCall, explore
from trispec.oracles.claims.hunt.search import Explorer
from trispec.oracles.claims.hunt.space import Space
from trispec.oracles.claims.hunt.words import in_words
from trispec.oracles.claims.hunt.work import FOR_A_LOOK, Prices
from trispec.oracles.trials.checks import Check
from trispec.oracles.trials.referee import Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult

_STEPS = 20  # of progress


@dataclass
class Legwork:
    """Its trials depend on the seed and on how many runs came before, and on nothing else."""

    referee: Referee
    space: Space
    prices: Prices
    work: float
    allowance: Allowance
    timeout: float
    starts: Sequence[Case] = ()
    progress: Callable[[int, int, str], None] = lambda *_: None
    spent: float = 0
    left_out: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        rng = Random(next(self.allowance.search_seeds()))
        self.search = Explorer(self.space, rng, self.work, self.prices, self.starts)
        self._runs, self._told = 0, -1
        self._tested: set[str] = set()

    @property
    def _step(self) -> int:
        return min(_STEPS - 1, int(_STEPS * self.spent / self.work))

    def tell(self, doing: str) -> None:
        self._told = self._step
        self.progress(self._told, _STEPS, doing)

    def tell_of_the_search(self) -> None:
        if self._step > self._told:
            self.tell(f"{len(self.search.candidates):,} cases tried")

    def look(self, looks: Sequence[Look]) -> WrongCall | None:
        """Adds exploring trials to each candidate's tally."""
        self._runs += 1
        allowance = replace(self.allowance, check=f"{self.allowance.check}/{self._runs}")
        seen = explore(self.referee, [(x.case, trials) for x, trials in looks], allowance)
        if isinstance(seen, WrongCall):
            faulty = self.search.candidate(seen.case)
            faulty.is_faulty = not seen.violation.hung
            self.spent += faulty.cost
            return seen
        for (candidate, _), sightings in zip(looks, seen, strict=True):
            candidate.tally.add([sighting.error for sighting in sightings])
            candidate.is_telling = any(sighting.is_telling for sighting in sightings)
            passes = fmean(sighting.passes for sighting in sightings)
            candidate.cost = self.prices.of(candidate.case, passes)
        self.spent += sum(max(FOR_A_LOOK, trials * candidate.cost) for candidate, trials in looks)
        return None

    def judged(
        self, find: Find, check: Check | None = None, found_as: Case | None = None
    ) -> CheckResult:
        """A verdict on fresh trials, by the find's own check unless another is given."""
        case, candidate = find.case, self.search.candidate(find.case)
        check = check or find.check(self.space.contract)
        self.tell(f"testing {case.name}")
        # The name draws the trials, and a second test of one case needs others.
        name = f"{check.id}/again" if check.id in self._tested else check.id
        self._tested.add(check.id)
        [result] = check.run(self.referee, replace(self.allowance, check=name))
        assert isinstance(result, CheckResult)
        candidate.is_retired = True
        self.spent += result.trials * candidate.cost
        words, detail = in_words(case.recipe), result.detail
        if result.verdict.is_problem:
            n, m, triangles, _ = case.recipe.counts
            detail += f"\nThe graph is {words}: n = {n:,}, m = {m:,} and T = {triangles:,}."
            if found_as not in (None, case):
                detail += f"\nIt was shrunk from {found_as.name}."
        figures = {**result.figures, "find": find.table(), "in_words": words}
        return replace(result, detail=detail, figures=figures)
