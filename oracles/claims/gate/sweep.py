"""A claim held to exact laws on one tiny stream after another, until the work is spent."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from trispec.oracles.calls import Input, Variation, Violation
from trispec.oracles.trials.checks import refuted
from trispec.oracles.trials.exact_laws import (
    Enumerator,
    Law,
    NotEnumerable,
    TooManyPaths,
    mixed,
)
from trispec.oracles.trials.hidden_coins import require_no_hidden_coins
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Verdict, skipped
from trispec.spec.contracts import Contract

# A subject with no coin and no error after this share of its trials does not sample here.
_PATIENCE = 1 / 10
# A single order is cheap to begin, so none may take more than this share of the work.
_SHARE_OF_ONE_ORDER = 1 / 50
_LISTED_LAWS = 60
# As a multiple of the subject's trials. No sweep has as much.
_WORK_TO_REPLAY = 100


@dataclass(frozen=True)
class Finding:
    """What a claim makes of one law."""

    figures: Mapping[str, float] = field(default_factory=dict)
    fault: str = ""
    # Such a fault is reported only if the sweep finds no other.
    may_be_rounding: bool = False
    # Said of a pass. `blur` says why there is none, though nothing is wrong.
    caveat: str = ""
    blur: str = ""


@dataclass(frozen=True)
class ExactClaim:
    test: str  # its name in a saved counterexample
    says: str
    judge: Callable[[Contract, Input, Law], Finding]

    def on_one(self, given: Input, referee: LocalReferee, allowance: Allowance) -> CheckResult:
        """As `replay` needs it."""
        return Sweep(self, referee, allowance).over([given], _WORK_TO_REPLAY)


def _in_words(numbers: Iterable[int]) -> str:
    *most, last = sorted(set(numbers))
    if len(most) > 1 and last - most[0] == len(most):
        return f"{most[0]} to {last}"
    return f"{', '.join(map(str, most))} and {last}" if most else str(last)


def _streams_among(cases: Iterable[Input]) -> int:
    return len({id(case.edges) for case in cases})


class Sweep:
    def __init__(self, claim: ExactClaim, referee: LocalReferee, allowance: Allowance):
        self._claim, self._referee, self._allowance = claim, referee, allowance
        self._enumerator = Enumerator(referee, allowance.generator(0))
        self._covered: list[tuple[Input, Finding]] = []
        self._suspect: tuple[Input, Law, Finding] | None = None
        self._caveat = self._blur = ""
        self._has_varied = False

    def over(self, cases: Sequence[Input], work: float) -> CheckResult:
        """`work` is a multiple of the subject's trials."""
        try:
            self._explore(cases, work * self._referee.traits.trials)
            if self._suspect:
                return self._failure(*self._suspect)
        except NotEnumerable as error:
            return skipped(f"no exact law: {error}")
        return self._result(cases)

    def _explore(self, cases: Sequence[Input], work: float) -> None:
        enumerator, too_dear = self._enumerator, set()
        for case in cases:
            if (size := (case.m, *case.options.values())) in too_dear:
                continue
            most = work - enumerator.work
            if case.variation is Variation.FIXED and len(cases) > 1:
                most = min(most, _SHARE_OF_ONE_ORDER * work)
            try:
                if self._has_a_plain_fault(case, most):
                    return
            except TooManyPaths:
                too_dear.add(size)
            if enumerator.work > _PATIENCE * self._referee.traits.trials and self._is_idle:
                return

    @property
    def _is_idle(self) -> bool:
        return bool(self._covered) and not (self._has_varied or self._enumerator.choices)

    def _laws(self, case: Input, most_work: float) -> Iterator[tuple[Input, Law]]:
        """Under any_order, that of each order too, as a mean over orders can hide a fault."""
        laws = []
        for given, law in self._enumerator.by_order(case, most_work):
            laws.append(law)
            if self._referee.contract.any_order:
                yield given, law
        yield case, mixed(laws)

    def _has_a_plain_fault(self, case: Input, most_work: float) -> bool:
        for given, law in self._laws(case, most_work):
            finding = self._claim.judge(self._referee.contract, given, law)
            if finding.fault and not (finding.may_be_rounding and self._suspect):
                self._suspect = given, law, finding
                if not finding.may_be_rounding:
                    return True
            self._caveat, self._blur = self._caveat or finding.caveat, self._blur or finding.blur
        self._has_varied |= len(law.of_values()) > 1
        self._covered.append((case, finding))
        return False

    def _failure(self, given: Input, law: Law, finding: Finding) -> CheckResult:
        calls = self._enumerator.calls
        require_no_hidden_coins(self._enumerator, given, law, self._allowance)
        orders = "in this order" if given.variation is Variation.FIXED else "in every order"
        said = f"{finding.fault}\nThis is exact: it was run {orders}, for every fall of its coins."
        violation = Violation(said, given, self._claim.test)
        result = refuted(violation, self._allowance, self._referee.contract)
        return replace(result, trials=calls, figures={"exact": True, **finding.figures})

    def _coverage(self, cases: Sequence[Input]) -> str:
        covered = [case for case, _ in self._covered]
        text = f"on {_streams_among(covered)} of {_streams_among(cases)} streams"
        text += f" of {_in_words(case.m for case in covered)} edges"
        for name in ("budget", "t"):
            if name in self._referee.traits.takes and name in covered[0].options:
                text += f", with {name} = {_in_words(case.options[name] for case in covered)}"
        return f"{text} ({len(covered)} of {len(cases)} cases)"

    def _result(self, cases: Sequence[Input]) -> CheckResult:
        if not cases:
            return skipped("the contract admits no stream this small")
        if not self._covered:
            return skipped(f"no exact law: {TooManyPaths()}")
        laws = [
            {"edges": case.edges.tolist(), **case.options, **finding.figures}
            for case, finding in self._covered[:_LISTED_LAWS]
        ]
        figures = {"exact": True, "cases": len(cases), "covered": len(self._covered), "laws": laws}
        verdict, detail = Verdict.PASS, f"{self._claim.says}, {self._coverage(cases)}{self._caveat}"
        if self._blur or not self._has_varied:
            verdict, detail = Verdict.VACUOUS, self._blur or "no sign that it sampled"
        return CheckResult(verdict, detail, self._enumerator.calls, figures=figures)
