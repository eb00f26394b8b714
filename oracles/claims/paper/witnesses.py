"""False claims about chance or an algorithm: one check, run as printed and again once repaired.

A witness fixes its own ε and constants, so it is the same under any options. It names them, as a
fault that shows with other constants than the paper's is weaker evidence.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from trispec.oracles.calls import Input
from trispec.oracles.claims.paper.certain import Laws, chances, exact_law
from trispec.oracles.claims.paper.guarantees import RunOnce, guarantees
from trispec.oracles.claims.paper.laws import oracle_law, vertex_sample
from trispec.oracles.claims.paper.reductions import one_message
from trispec.oracles.claims.paper.sampling_lemmas import round_oracle
from trispec.oracles.claims.paper.scoring import shown
from trispec.oracles.claims.paper.tails import both_tails
from trispec.oracles.trials.checks import Check
from trispec.oracles.trials.enumeration import (
    EnumeratedCoins,
    Path,
    enumerate_law,
    mean_and_variance,
)
from trispec.oracles.trials.rates import Experiment
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, WitnessResult
from trispec.oracles.workloads import Workload, book, clique
from trispec.spec.constants import PAPER, PRACTICAL, Constants
from trispec.spec.errata import Erratum
from trispec.spec.guarantee import PROMISED_IN
from trispec.spec.lemmas.heavy_edges import HEAVY_TRIANGLES, ORACLE_GUARANTEES, binomial_law
from trispec.spec.model.sampling import ModelOracle, second_sample
from trispec.spec.repairs import AS_PRINTED, IMPROVEMENTS, REPAIRED, Repair
from trispec.spec.stream import as_array, random_order_law
from trispec.spec.task import Algorithm, Settings, Task
from trispec.spec.triangle_testing import Gadget

_PAPER = Settings(Fraction(9, 100), Fraction(1, 10), PAPER)
# No graph in reach takes an early exit that sampled under the paper's constants.
_PRACTICAL = Settings(Fraction(1, 4), Fraction(1, 10), PRACTICAL)
_SECTION_4, _APPENDIX = "mixed-bound-formulation.tex", "verified-algorithm-proof.tex"

Repairs = frozenset[Repair]


@dataclass(frozen=True)
class Witness:
    name: str
    source: str
    erratum: Erratum
    evidence: Callable[[Repairs], Check]
    constants: str  # what sets its sampling rates, in words that follow “with”
    # The repairs that the printed form is given, so that no other fault is what shows.
    granted: Repairs = AS_PRINTED

    def check(self) -> Check:
        repaired = self.evidence(REPAIRED)
        about = ((repaired.about[0][0], f"witness: {self.erratum.value.title}"),)
        # A red run could come from the repaired form failing or the printed one passing, and a
        # false accusation from the printed one failing. Each gets a share.
        shares, cost = 3 * repaired.shares, 2 * repaired.cost
        return Check(f"witness/{self.name}", self, shares=shares, cost=cost, about=about)

    def result(self, repairs: Repairs, referee: Referee, allowance: Allowance) -> CheckResult:
        [result] = self.evidence(repairs).run(referee, allowance)
        assert isinstance(result, CheckResult)
        return replace(result, id=allowance.check)

    def __call__(self, referee: Referee, allowance: Allowance) -> WitnessResult:
        name = allowance.check
        as_printed = replace(allowance, check=f"{name}/as-printed", miss=allowance.alpha)
        printed = self.result(self.granted, referee, as_printed)
        repaired = self.result(REPAIRED, referee, replace(allowance, check=f"{name}/repaired"))
        assert repaired.statement
        return WitnessResult(
            name, repaired.statement, self.source, self.erratum, printed, repaired, self.constants
        )


def _named(constants: Constants) -> str:
    if constants == PAPER:
        return "the paper's constants"
    return f"the {constants.name} constants, not the paper's"


def _corrected_or_not(printed: Check, corrected: Check, repairs: Repairs) -> Check:
    """For an erratum that changes the text and no algorithm."""
    return corrected if repairs == REPAIRED else printed


def _heavy_error(repairs: Repairs, _: LocalReferee, workload: Workload) -> Laws:
    p, edges = Fraction(1, 2), workload.edge_list()

    def error(path: Path) -> Fraction:
        sample = vertex_sample(workload, p, repairs, path)
        oracle = ModelOracle(
            sample, p, Fraction(2), second_sample(edges, p, repairs, EnumeratedCoins(path))
        )
        heavy = oracle.are_heavy(workload.edges)
        heavy_triangles = workload.triangles - workload.light_triangles(heavy)
        return oracle.heavy_estimate(workload.edges[heavy]) - heavy_triangles

    law, runs = enumerate_law(error)
    return Laws(
        {"the mean error": Fraction(0)}, {"the mean error": mean_and_variance(law)[0]}, runs
    )


def _heavy_estimate_is_centred(repairs: Repairs) -> Check:
    says = "at p = 1/2 and gamma = 2 the heavy estimate is centred on T_H"
    return exact_law(
        "heavy-estimate", HEAVY_TRIANGLES, says, clique(4), partial(_heavy_error, repairs)
    )


def _oracle_is_binomial(repairs: Repairs) -> Check:
    compare = partial(oracle_law, p=Fraction(1, 2), repairs=repairs, formula=binomial_law)
    return exact_law("oracle", ORACLE_GUARANTEES, "t_e^O is Bin(t_e, 1/2)", clique(3), compare)


def _first_claim(experiment: Experiment, at_least: float) -> Check:
    """`at_least` is below the rate at which the printed form fails."""
    return replace(experiment, claims=(replace(experiment.claims[0], detects=at_least),)).check()


def _oracle_on_a_book(repairs: Repairs) -> Check:
    workload = book(100_000)
    # Both ends of the spine are sampled with probability p² = 0.505.
    return _first_claim(round_oracle(workload, workload.n, replace(_PAPER, repairs=repairs)), 0.5)


def _every_answer(task: Task, referee: LocalReferee, workload: Workload) -> Laws:
    def answer(path: Path) -> str:
        order = as_array(path.choose(random_order_law(workload.edge_list())))
        given = Input(workload.n, order, task=task, coins=EnumeratedCoins(path))
        return shown(referee.ask(given).value)

    law, runs = enumerate_law(answer)
    return Laws(chances("X", {workload.triangles: Fraction(1)}), chances("X", law), runs)


def _one_triangle(task: Task) -> Check:
    statement, compare = PROMISED_IN[task.algorithm], partial(_every_answer, task)
    says = "X = 1 in every order"
    return exact_law("answer", statement, says, clique(3), compare, str(task.algorithm))


def _accuracy(workload: Workload, at_least: float, task: Task) -> Check:
    # The repair for a small τ is to stop sampling.
    trial = RunOnce(task, claims_to_sample=task.settings.constants != PAPER)
    return _first_claim(replace(guarantees(task, workload), trial=trial), at_least)


def _run_with(evidence: Callable[[Task], Check], task: Task, repairs: Repairs) -> Check:
    return evidence(replace(task, settings=replace(task.settings, repairs=repairs)))


def _one_sample_on_a_clique(repairs: Repairs) -> Check:
    """Where just ⌈pγ⌉ vertices are sampled, a triangle's two edges at its sampled apex are light.

    That has probability 0.057 here. The sample holds all of a clique, so the run must go on.
    """
    constants = replace(PRACTICAL, colour=0.75, allows_for_skew=False)  # for two colours
    settings = Settings(Fraction(1, 2), Fraction(1, 1000), constants, repairs - IMPROVEMENTS)
    task, workload = Task(Algorithm.VERIFIED, settings, Fraction(260**2)), clique(260)
    trial = RunOnce(task, claims_to_sample=False)
    return _first_claim(replace(guarantees(task, workload), trial=trial), 0.04)


def _of_algorithms() -> Iterator[Witness]:
    verified, log_pass = Task(Algorithm.VERIFIED, _PAPER), Task(Algorithm.LOG_PASS, _PAPER)
    halved, below = partial(_accuracy, clique(30), 0.5), partial(_accuracy, clique(200), 0.35)
    for name, line, task, evidence in (
        ("verified-fails", 11, verified, _one_triangle),
        ("log-pass-answers-zero", 32, log_pass, _one_triangle),
        ("verified-answers-half", 11, replace(verified, tau=Fraction(4)), halved),
    ):
        source, run = f"logn_pass_algorithm.tex:{line}", partial(_run_with, evidence, task)
        yield Witness(name, source, Erratum.SMALL_TAU, run, _named(PAPER))
    for algorithm, line in ((Algorithm.P_PASS, 226), (Algorithm.LOGLOG_PASS, 305)):
        name, source = f"{algorithm}-below-t", f"{_SECTION_4}:{line}"
        run = partial(_run_with, below, Task(algorithm, _PRACTICAL))
        yield Witness(name, source, Erratum.TWO_SIDED_EXITS, run, _named(PRACTICAL))


def all_witnesses() -> list[Witness]:
    law, paper, half = Erratum.ORACLE_LAW, _named(PAPER), "p = 1/2, not the paper's rate"
    tails = partial(_corrected_or_not, both_tails(Fraction(50, 3)), both_tails(Fraction(25, 3)))
    messages = partial(_corrected_or_not, one_message(Gadget.J), one_message(Gadget.J_WITH_SPARE))
    return [
        Witness("oracle-law", f"{_SECTION_4}:105", law, _oracle_is_binomial, half),
        Witness("oracle-guarantees", f"{_SECTION_4}:102", law, _oracle_on_a_book, paper),
        *_of_algorithms(),
        Witness(
            "heavy-weights",
            f"{_APPENDIX}:149",
            Erratum.HEAVY_WEIGHTS,
            _heavy_estimate_is_centred,
            half,
            granted=frozenset({Repair.THIRD_VERTEX}),
        ),
        Witness(
            "heavy-weights-on-a-clique",
            f"{_APPENDIX}:149",
            Erratum.HEAVY_WEIGHTS,
            _one_sample_on_a_clique,
            _named(PRACTICAL),
            granted=REPAIRED - {Repair.SECOND_SAMPLE},
        ),
        Witness("two-sided-tail", f"{_APPENDIX}:80", Erratum.TWO_SIDED_CHERNOFF, tails, paper),
        Witness(
            "told-the-length",
            "lower-bound.tex:115",
            Erratum.KNOWN_LENGTH,
            messages,
            _named(PRACTICAL),
        ),
    ]
