"""False claims about chance or an algorithm: one check, run as printed and again once repaired.

A witness fixes its own ε and constants, so it is the same under any options. It names them, as a
fault that shows with other constants than the paper's is weaker evidence.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from trispec.oracles.calls import Input
from trispec.oracles.claims.paper.certain import Laws, chances, exact_law
from trispec.oracles.claims.paper.guarantees import RunOnce, accuracy_claim, guarantees, shown
from trispec.oracles.claims.paper.laws import oracle_law, vertex_sample
from trispec.oracles.claims.paper.reductions import one_message
from trispec.oracles.claims.paper.sampling_lemmas import round_oracle
from trispec.oracles.claims.paper.tails import both_tails
from trispec.oracles.trials.checks import Check
from trispec.oracles.trials.enumeration import (
    EnumeratedCoins,
    Path,
    enumerate_law,
    mean_and_variance,
)
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, WitnessResult
from trispec.oracles.workloads import Workload, book, clique
from trispec.spec.constants import PAPER, PRACTICAL, Constants
from trispec.spec.errata import Erratum
from trispec.spec.lemmas.heavy_edges import binomial_law
from trispec.spec.model.sampling import ModelOracle, second_sample
from trispec.spec.repairs import AS_PRINTED, REPAIRED, Repair
from trispec.spec.statements import Statement
from trispec.spec.stream import as_array, random_order_law
from trispec.spec.task import Algorithm, Settings, Task
from trispec.spec.triangle_testing import Gadget

_PAPER = Settings(Fraction(9, 100), Fraction(1, 10), PAPER)
# No graph in reach takes an early exit that sampled under the paper's constants.
_PRACTICAL = Settings(Fraction(1, 4), Fraction(1, 10), PRACTICAL)

Repairs = frozenset[Repair]


@dataclass(frozen=True)
class Witness:
    name: str
    statement: Statement
    source: str
    erratum: Erratum
    evidence: Callable[[Repairs], Check]
    constants: str  # what sets its sampling rates, in words that follow “with”
    # The repairs that the printed form is given, so that no other fault is what shows.
    granted: Repairs = AS_PRINTED

    def check(self) -> Check:
        repaired = self.evidence(REPAIRED)
        about = ((self.statement, f"witness: {self.erratum.value.title}"),)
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
        return WitnessResult(
            name, self.statement, self.source, self.erratum, printed, repaired, self.constants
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
        "heavy-estimate", Statement.HEAVY_TRIANGLES, says, clique(4), partial(_heavy_error, repairs)
    )


def _oracle_is_binomial(repairs: Repairs) -> Check:
    compare = partial(oracle_law, p=Fraction(1, 2), repairs=repairs, formula=binomial_law)
    return exact_law(
        "oracle", Statement.ORACLE_GUARANTEES, "t_e^O is Bin(t_e, 1/2)", clique(3), compare
    )


def _oracle_on_a_book(repairs: Repairs) -> Check:
    workload = book(100_000)
    experiment = round_oracle(workload, workload.n, replace(_PAPER, repairs=repairs))
    # Both ends of the spine are sampled with probability p² = 0.505.
    return replace(experiment, claims=(replace(experiment.claims[0], detects=0.5),)).check()


def _every_answer(task: Task, referee: LocalReferee, workload: Workload) -> Laws:
    def answer(path: Path) -> str:
        order = as_array(path.choose(random_order_law(workload.edge_list())))
        given = Input(workload.n, order, task=task, coins=EnumeratedCoins(path))
        return shown(referee.ask(given).value)

    law, runs = enumerate_law(answer)
    return Laws(chances("X", {workload.triangles: Fraction(1)}), chances("X", law), runs)


def _one_triangle(algorithm: Algorithm, statement: Statement, repairs: Repairs) -> Check:
    task = Task(algorithm, replace(_PAPER, repairs=repairs), tau=Fraction(1))
    compare = partial(_every_answer, task)
    return exact_law(
        "answer", statement, "X = 1 in every order", clique(3), compare, str(algorithm)
    )


def _accuracy(task: Task, workload: Workload, at_least: float, repairs: Repairs) -> Check:
    """`at_least` is below the rate at which the printed form fails."""
    task = replace(task, settings=replace(task.settings, repairs=repairs))
    return replace(
        guarantees(task, workload),
        claims=(replace(accuracy_claim(task), detects=at_least),),
        # The repair for a small τ is to stop sampling.
        trial=RunOnce(task, claims_to_sample=task.settings.constants != PAPER),
    ).check()


def all_witnesses() -> list[Witness]:
    oracle = partial(Witness, statement=Statement.ORACLE_GUARANTEES, erratum=Erratum.ORACLE_LAW)
    small_tau = partial(Witness, erratum=Erratum.SMALL_TAU, constants=_named(_PAPER.constants))
    two_sided = partial(
        Witness, erratum=Erratum.TWO_SIDED_EXITS, constants=_named(_PRACTICAL.constants)
    )
    verified, log_pass = Statement.VERIFIED_ALGORITHM, Statement.LOG_PASS
    small_guess = Task(Algorithm.VERIFIED, _PAPER, tau=Fraction(4))
    return [
        oracle(
            name="oracle-law",
            source="mixed-bound-formulation.tex:105",
            evidence=_oracle_is_binomial,
            constants="p = 1/2, not the paper's rate",
        ),
        oracle(
            name="oracle-guarantees",
            source="mixed-bound-formulation.tex:102",
            evidence=_oracle_on_a_book,
            constants=_named(_PAPER.constants),
        ),
        small_tau(
            name="verified-fails",
            statement=verified,
            source="logn_pass_algorithm.tex:11",
            evidence=partial(_one_triangle, Algorithm.VERIFIED, verified),
        ),
        small_tau(
            name="log-pass-answers-zero",
            statement=log_pass,
            source="logn_pass_algorithm.tex:32",
            evidence=partial(_one_triangle, Algorithm.LOG_PASS, log_pass),
        ),
        small_tau(
            name="verified-answers-half",
            statement=verified,
            source="logn_pass_algorithm.tex:11",
            evidence=partial(_accuracy, small_guess, clique(30), 0.5),
        ),
        two_sided(
            name="p-pass-below-t",
            statement=Statement.P_PASS_CORRECTNESS,
            source="mixed-bound-formulation.tex:226",
            evidence=partial(_accuracy, Task(Algorithm.P_PASS, _PRACTICAL), clique(200), 0.35),
        ),
        two_sided(
            name="loglog-pass-below-t",
            statement=Statement.LOGLOG_PASS,
            source="mixed-bound-formulation.tex:305",
            evidence=partial(_accuracy, Task(Algorithm.LOGLOG_PASS, _PRACTICAL), clique(200), 0.35),
        ),
        Witness(
            "heavy-weights",
            Statement.HEAVY_TRIANGLES,
            "verified-algorithm-proof.tex:149",
            Erratum.HEAVY_WEIGHTS,
            _heavy_estimate_is_centred,
            "p = 1/2, not the paper's rate",
            granted=frozenset({Repair.THIRD_VERTEX}),
        ),
        Witness(
            "two-sided-tail",
            Statement.ORACLE_GUARANTEES,
            "verified-algorithm-proof.tex:80",
            Erratum.TWO_SIDED_CHERNOFF,
            partial(_corrected_or_not, both_tails(Fraction(50, 3)), both_tails(Fraction(25, 3))),
            _named(PAPER),
        ),
        Witness(
            "told-the-length",
            Statement.STREAM_LOWER_BOUND,
            "lower-bound.tex:115",
            Erratum.KNOWN_LENGTH,
            partial(
                _corrected_or_not,
                one_message(Gadget.J),
                one_message(Gadget.J_WITH_SPARE),
            ),
            _named(Settings.constants),
        ),
    ]
