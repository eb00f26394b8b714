"""Faults of the printed algorithms: one check, run as printed and again once repaired.

A witness fixes its own ε and constants, so it is the same under any options.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from trispec.oracles.budget import Allowance, Check
from trispec.oracles.checks.guarantees import RunOnce, accuracy_claim, guarantees, shown
from trispec.oracles.checks.laws import Comparison, Law, chances, oracle_law
from trispec.oracles.checks.sampling_lemmas import round_oracle
from trispec.oracles.enumeration import EnumeratedCoins, Path, enumerate_law
from trispec.oracles.experiment import Experiment
from trispec.oracles.implementation import Implementation
from trispec.oracles.results import CheckResult, WitnessResult
from trispec.oracles.stream import CountingStream
from trispec.oracles.workloads import Workload, book, clique
from trispec.spec.constants import PAPER, PRACTICAL
from trispec.spec.lemmas.heavy_edges import binomial_law
from trispec.spec.repairs import AS_PRINTED, REPAIRED, Repair
from trispec.spec.statements import Statement
from trispec.spec.stream import as_array, random_order_law
from trispec.spec.task import Algorithm, Settings, Task

_PAPER = Settings(Fraction(9, 100), Fraction(1, 10), PAPER)
# No graph in reach takes an early exit that sampled under the paper's constants.
_PRACTICAL = Settings(Fraction(1, 4), Fraction(1, 10), PRACTICAL)

Repairs = frozenset[Repair]


@dataclass(frozen=True)
class Witness:
    name: str
    statement: Statement
    source: str
    fault: str
    repair: Repair
    evidence: Callable[[Repairs], Law | Experiment]

    def check(self) -> Check:
        repaired = self.evidence(REPAIRED).check()
        # A red run could come from the repaired form failing or the printed one passing, and a
        # false accusation from the printed one failing. Each gets a share.
        return Check(f"witness/{self.name}", self.run, 3 * repaired.shares, 2 * repaired.cost)

    def judge(self, repairs: Repairs, allowance: Allowance) -> CheckResult:
        [result] = self.evidence(repairs).run(allowance)
        return replace(result, id=allowance.check)

    def run(self, allowance: Allowance) -> list[WitnessResult]:
        name = allowance.check
        printed = self.judge(
            AS_PRINTED, replace(allowance, check=f"{name}/as-printed", miss=allowance.alpha)
        )
        repaired = self.judge(REPAIRED, replace(allowance, check=f"{name}/repaired"))
        return [
            WitnessResult(
                name, self.statement, self.source, self.fault, self.repair, printed, repaired
            )
        ]


def _oracle_is_binomial(repairs: Repairs) -> Law:
    compare = partial(oracle_law, p=Fraction(1, 2), repairs=repairs, formula=binomial_law)
    return Law("oracle", Statement.ORACLE_GUARANTEES, "t_e^O is Bin(t_e, 1/2)", clique(3), compare)


def _oracle_on_a_book(subject: Implementation, repairs: Repairs) -> Experiment:
    workload = book(200_000)
    experiment = round_oracle(subject, workload, workload.n, replace(_PAPER, repairs=repairs))
    # Both ends of the spine are sampled with probability p² = 0.14.
    return replace(experiment, claims=(replace(experiment.claims[0], detects=0.14),))


def _every_answer(subject: Implementation, task: Task, workload: Workload) -> Comparison:
    def answer(path: Path) -> str:
        order = as_array(path.choose(random_order_law(workload.edge_list())))
        run = subject.run(task, CountingStream(order, workload.n), EnumeratedCoins(path), None)
        return shown(run.estimate)

    law, runs = enumerate_law(answer)
    return Comparison(chances("X", {workload.triangles: Fraction(1)}), chances("X", law), runs)


def _one_triangle(
    subject: Implementation, algorithm: Algorithm, statement: Statement, repairs: Repairs
) -> Law:
    task = Task(algorithm, replace(_PAPER, repairs=repairs), tau=Fraction(1))
    compare = partial(_every_answer, subject, task)
    return Law("answer", statement, "X = 1 in every order", clique(3), compare, str(algorithm))


def _accuracy(
    subject: Implementation, task: Task, workload: Workload, at_least: float, repairs: Repairs
) -> Experiment:
    """`at_least` is below the rate at which the printed form fails."""
    task = replace(task, settings=replace(task.settings, repairs=repairs))
    return replace(
        guarantees(subject, task, workload),
        claims=(replace(accuracy_claim(task), detects=at_least),),
        # The repair for a small τ is to stop sampling.
        trial=RunOnce(subject, task, workload, claims_to_sample=task.settings.constants != PAPER),
    )


def all_witnesses(subject: Implementation) -> list[Witness]:
    oracle = partial(
        Witness,
        statement=Statement.ORACLE_GUARANTEES,
        fault="t_e^O is not binomial",
        repair=Repair.THIRD_VERTEX,
    )
    small_tau = partial(
        Witness, fault="small tau loses heavy edges", repair=Repair.EXACT_WHEN_WHOLE
    )
    two_sided = partial(Witness, fault="early exits are two-sided", repair=Repair.ONE_SIDED)
    verified, log_pass = Statement.VERIFIED_ALGORITHM, Statement.LOG_PASS
    small_guess = Task(Algorithm.VERIFIED, _PAPER, tau=Fraction(4))
    return [
        oracle(
            name="oracle-law",
            source="mixed-bound-formulation.tex:105",
            evidence=_oracle_is_binomial,
        ),
        oracle(
            name="oracle-guarantees",
            source="mixed-bound-formulation.tex:102",
            evidence=partial(_oracle_on_a_book, subject),
        ),
        small_tau(
            name="verified-fails",
            statement=verified,
            source="logn_pass_algorithm.tex:11",
            evidence=partial(_one_triangle, subject, Algorithm.VERIFIED, verified),
        ),
        small_tau(
            name="log-pass-answers-zero",
            statement=log_pass,
            source="logn_pass_algorithm.tex:32",
            evidence=partial(_one_triangle, subject, Algorithm.LOG_PASS, log_pass),
        ),
        small_tau(
            name="verified-answers-half",
            statement=verified,
            source="logn_pass_algorithm.tex:11",
            evidence=partial(_accuracy, subject, small_guess, clique(30), 0.5),
        ),
        two_sided(
            name="p-pass-below-t",
            statement=Statement.P_PASS_CORRECTNESS,
            source="mixed-bound-formulation.tex:226",
            evidence=partial(
                _accuracy, subject, Task(Algorithm.P_PASS, _PRACTICAL), clique(200), 0.35
            ),
        ),
        two_sided(
            name="loglog-pass-below-t",
            statement=Statement.LOGLOG_PASS,
            source="mixed-bound-formulation.tex:305",
            evidence=partial(
                _accuracy, subject, Task(Algorithm.LOGLOG_PASS, _PRACTICAL), clique(200), 0.35
            ),
        ),
    ]
