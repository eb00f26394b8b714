"""Section 3.1: what the other algorithms assume of the verified one."""

from dataclasses import dataclass

from trispec.spec.approximation import Accuracy, two_sided, within
from trispec.spec.arithmetic import Value
from trispec.spec.given import AlgorithmRun
from trispec.spec.model.verified import verified
from trispec.spec.onset import Condition, clique_edges, clique_triangles
from trispec.spec.parameters import verified_parameters
from trispec.spec.statements import Statement
from trispec.spec.task import Settings


@dataclass(frozen=True, kw_only=True)
class VerifiedRun(AlgorithmRun):
    """One pass with a guess τ at T. It forms an estimate X, and answers it or says FAIL."""

    tau: Value

    @property
    def promise(self) -> Accuracy:
        return two_sided(self.eps, may_fail_below=self.tau)


def samples_a_clique(n: int, settings: Settings) -> bool:
    parameters = verified_parameters(n, clique_triangles(n), settings)
    return parameters.rates[-1] < 1 and parameters.colours > 1


_SAMPLES = Condition("it samples on K_n, with tau = T", samples_a_clique, clique_edges)

VERIFIED_ALGORITHM = Statement(
    "Theorem 3.1",
    "verified-algorithm",
    line=8,
    says="One pass with a guess τ gives T within 1 ± ε, or says FAIL where T < τ.",
    setting=VerifiedRun,
    requires=lambda run: [*run.in_range, run.tau > 0],
    holds=lambda run: run.keeps_its_promise,
    fails_with=lambda run: run.delta_and_rarely(2, 3),
    begins=_SAMPLES,
    code=(verified,),
)

PASSED_ITS_TEST = Statement(
    "Theorem 3.1",
    "verified-algorithm/property-i",
    part_of=VERIFIED_ALGORITHM,
    says="Property (i): an answer is at least (1 − ε)τ.",
    setting=VerifiedRun,
    when=lambda run: run.answered,
    holds=lambda run: run.estimate >= (1 - run.eps) * run.tau,
)

NOT_TOO_LARGE = Statement(
    "Theorem 3.1",
    "verified-algorithm/property-ii",
    part_of=VERIFIED_ALGORITHM,
    says="Property (ii): answered or not, X is at most (1 + ε)T + ετ.",
    setting=VerifiedRun,
    requires=lambda run: [*run.in_range, run.tau > 0],
    holds=lambda run: run.estimate <= (1 + run.eps) * run.triangles + run.eps * run.tau,
    fails_with=lambda run: run.delta_and_rarely(2, 3),
)

SUCCESSFUL_EXECUTION = Statement(
    "Remark 3.2",
    "successful-execution",
    line=16,
    says="A run of the verified algorithm answers well or says FAIL.",
    setting=VerifiedRun,
    requires=lambda run: [*run.in_range, run.tau > 0],
    when=lambda run: run.answered,
    holds=lambda run: within(run.estimate, run.triangles, run.eps),
    fails_with=lambda run: run.delta_and_rarely(2, 3),
    begins=_SAMPLES,
)
