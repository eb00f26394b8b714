"""The main results: p-Pass and LogLogPass, whose answers are never below T."""

from dataclasses import dataclass, replace

from trispec.spec.approximation import Accuracy, is_mixed_approximation, one_sided, within
from trispec.spec.arithmetic import Truth, Value, called, either
from trispec.spec.given import AlgorithmRun
from trispec.spec.lemmas.guessing import answers_on_a_clique
from trispec.spec.model.rounds import in_rounds
from trispec.spec.onset import Condition, clique_edges, clique_triangles
from trispec.spec.parameters import (
    loglog_rounds,
    round_parameters,
    two_sided_eps,
    two_sided_settings,
)
from trispec.spec.repairs import Repair
from trispec.spec.statements import Statement
from trispec.spec.task import Settings


def _alpha(settings: Settings) -> Value:
    # Without the rescaling of ε, Remark 4.4 and Theorem 4.8 promise only 1 + 4ε.
    return 1 + (settings.eps if Repair.ONE_SIDED in settings.repairs else 4 * settings.eps)


@dataclass(frozen=True, kw_only=True)
class PPassRun(AlgorithmRun):
    """OnePass, and then up to p rounds. If none of them answers, it gives an upper bound."""

    rounds: Value  # p
    ends_early: Truth = False  # OnePass or a round answered

    @property
    def beta(self) -> Value:
        """U_p/(1 − ε), which is Õ(n^(1/2^p)/ε²)."""
        settings = two_sided_settings(self.settings, self.rounds)
        last = round_parameters(self.n, self.m, self.rounds, settings)
        return last.search.threshold / (1 - settings.eps)

    @property
    def promise(self) -> Accuracy:
        return one_sided(_alpha(self.settings), either(self.ends_early, 0, self.beta))


class LogLogPassRun(AlgorithmRun):
    """The same with ⌈log₂ log₂ n⌉ rounds. If none answers, a last pass counts exactly."""

    @property
    def promise(self) -> Accuracy:
        return one_sided(_alpha(self.settings))


def _inner_eps(run: AlgorithmRun) -> Value:
    return called("e", two_sided_eps(run.eps))


def _beta_is_below_t(n: int, settings: Settings) -> bool:
    run = PPassRun(n, clique_edges(n), clique_triangles(n), settings, rounds=1)
    return bool(run.beta < run.triangles)


FIRST_PASS_ANSWERS = Condition(
    "the first pass answers on K_n",
    lambda n, settings: answers_on_a_clique(n, two_sided_settings(settings, loglog_rounds(n))),
    clique_edges,
)

MIXED_APPROXIMATION = Statement(
    "Definition 2.1",
    "mixed-approximation",
    line=9,
    says="X is an (α, β) approximation of T if T ≤ X ≤ αT + β.",
    code=(one_sided,),
)

ONE_SIDED_SCALING = Statement(
    "Remark 4.4",
    "one-sided-scaling",
    line=26,
    says="With e = ε/(2 + ε), dividing an estimate within 1 ± e by 1 − e puts it between T and "
    "(1 + ε)T.",
    setting=AlgorithmRun,
    requires=lambda run: [run.eps > 0],
    when=lambda run: within(run.estimate, run.triangles, _inner_eps(run)),
    holds=lambda run: one_sided(1 + run.eps).admits(
        run.estimate / (1 - _inner_eps(run)), run.triangles
    ),
    code=(two_sided_eps,),
)

P_PASS_CORRECTNESS = Statement(
    "Theorem 4.8",
    "p-pass-correctness",
    line=225,
    says="p-Pass answers between T and (1 + ε)T + β, where β is 0 at an early exit.",
    setting=PPassRun,
    requires=lambda run: [*run.in_range, run.rounds >= 1],
    holds=lambda run: run.keeps_its_promise,
    fails_with=lambda run: run.delta_and_rarely(2 * (run.rounds + 1), 2),
    begins=Condition("beta is below T on K_n, with p = 1", _beta_is_below_t, clique_edges),
    code=(in_rounds,),
)

P_PASS_GOES_WELL = replace(
    P_PASS_CORRECTNESS,
    id="p-pass-correctness/goes-well",
    part_of=P_PASS_CORRECTNESS,
    says="It goes well: the first pass and every round do.",
    holds=lambda run: run.goes_well,
    code=(),
)

P_PASS = replace(
    P_PASS_CORRECTNESS,
    number="Theorem 4.1",
    id="p-pass",
    line=5,
    says="With no knowledge of T, 3p + 1 passes give a (1 + ε, β) approximation, where β is "
    "Õ(n^(1/2^p)/ε²).",
    holds=lambda run: is_mixed_approximation(run.estimate, run.triangles, 1 + run.eps, run.beta),
)

MAIN_RESULT = replace(
    P_PASS,
    number="Theorem 1.1",
    id="main-result",
    line=67,
    says="Theorem 4.1, which the introduction states informally.",
)

EARLY_TERMINATION = replace(
    P_PASS_CORRECTNESS,
    number="Remark 4.3",
    id="early-termination",
    line=11,
    says="An answer that p-Pass gives before its last line has no additive error.",
    when=lambda run: run.ends_early,
    holds=lambda run: one_sided(1 + run.eps).admits(run.estimate, run.triangles),
    begins=FIRST_PASS_ANSWERS,
)

LOGLOG_PASS = Statement(
    "Theorem 4.9",
    "loglog-pass",
    line=304,
    says="⌈log₂ log₂ n⌉ rounds and an exact last pass answer between T and (1 + ε)T.",
    setting=LogLogPassRun,
    requires=lambda run: run.in_range,
    holds=lambda run: run.keeps_its_promise,
    fails_with=lambda run: run.delta_and_rarely(2 * (loglog_rounds(run.n) + 1), 2),
    begins=FIRST_PASS_ANSWERS,
    code=(in_rounds,),
)
