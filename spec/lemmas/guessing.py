"""Sections 3.2 and 3.3: LogPass and OnePass, which halve a guess until it is answered."""

from dataclasses import dataclass, replace
from fractions import Fraction

from trispec.spec.approximation import Accuracy, two_sided
from trispec.spec.arithmetic import Value, all_of, negation
from trispec.spec.given import AlgorithmRun, Given
from trispec.spec.lemmas.verified import samples_a_clique
from trispec.spec.model.guessing import log_pass, one_pass
from trispec.spec.onset import Condition, clique_edges, clique_triangles
from trispec.spec.parameters import first_pass_search, log_pass_guesses
from trispec.spec.statements import Statement
from trispec.spec.task import Settings


@dataclass(frozen=True, kw_only=True)
class LogPassRun(AlgorithmRun):
    """A pass for each guess. If all of them say FAIL, it answers 0."""

    stored_by_pass: Value = 0  # summed over the passes up to the first with τ ≤ T

    @property
    def promise(self) -> Accuracy:
        return two_sided(self.eps)


class OnePassRun(AlgorithmRun):
    """One pass, cut into segments, with a guess for each."""

    @property
    def threshold(self) -> Value:
        """τ*, the lowest guess. It is Õ(n/ε²)."""
        return first_pass_search(self.n, self.m, self.settings)[0].threshold

    @property
    def promise(self) -> Accuracy:
        return two_sided(self.eps, may_fail_below=self.threshold)


def _log_pass_samples(n: int, settings: Settings) -> bool:
    passes = len(log_pass_guesses(clique_edges(n)))
    return samples_a_clique(n, settings.for_subroutine(runs=passes))


def answers_on_a_clique(n: int, settings: Settings) -> bool:
    search, _ = first_pass_search(n, clique_edges(n), settings)
    return bool(clique_triangles(n) >= search.threshold)


_ANSWERS = Condition("K_n has T >= tau*", answers_on_a_clique, clique_edges)

LOG_PASS = Statement(
    "Claim 3.3",
    "log-pass",
    line=31,
    says="Halving the guess in each pass gives T within 1 ± ε.",
    setting=LogPassRun,
    requires=lambda run: run.in_range,
    holds=lambda run: run.keeps_its_promise,
    fails_with=lambda run: run.delta_and_rarely(6, 2),
    begins=Condition("a pass with tau = T samples on K_n", _log_pass_samples, clique_edges),
    code=(log_pass,),
)

LOG_PASS_GOES_WELL = replace(
    LOG_PASS,
    id="log-pass/goes-well",
    part_of=LOG_PASS,
    says="It goes well: the verified algorithm keeps its promise in every pass.",
    holds=lambda run: run.goes_well,
    code=(),
)

ONE_PASS = Statement(
    "Claim 3.4",
    "one-pass",
    line=79,
    says="Trying one guess on each segment gives T within 1 ± ε, or FAIL where T is below τ*.",
    setting=OnePassRun,
    requires=lambda run: run.in_range,
    holds=lambda run: run.keeps_its_promise,
    fails_with=lambda run: run.delta_and_rarely(1, 2),
    follows_from=lambda run: run.goes_well,
    begins=_ANSWERS,
    code=(one_pass,),
)

ONE_PASS_GOES_WELL = replace(
    ONE_PASS,
    id="one-pass/goes-well",
    part_of=ONE_PASS,
    says="It goes well: every segment is representative, and the run on it keeps its promise.",
    holds=lambda run: run.goes_well,
    follows_from=None,
    code=(),
)

SQUARED_ERROR = Statement(
    "Remark 3.5",
    "squared-error",
    line=82,
    says="For a small ε, (1 ± ε)² is about 1 ± 2ε.",
    setting=Given,
    requires=lambda run: [run.eps > 0, run.eps <= Fraction(1, 10)],
    holds=lambda run: all_of(
        1 - 2 * run.eps <= (1 - run.eps) ** 2, (1 + run.eps) ** 2 <= 1 + Fraction(21, 10) * run.eps
    ),
)

ONE_PASS_FAILURE = Statement(
    "Corollary 3.6",
    "one-pass-failure",
    line=126,
    says="If OnePass says FAIL, T is below τ*, which is Õ(n/ε²).",
    setting=OnePassRun,
    requires=lambda run: run.in_range,
    when=lambda run: negation(run.answered),
    holds=lambda run: run.triangles < run.threshold,
    fails_with=lambda run: run.delta_and_rarely(1, 2),
    begins=_ANSWERS,
)
