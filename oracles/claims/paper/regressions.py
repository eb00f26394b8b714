"""Inputs on which a mended fault would break the guarantee again, each at its own ε and δ."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from trispec.oracles.claims.paper.guarantees import RunOnce, guarantees
from trispec.oracles.recipes import recipe_named
from trispec.oracles.trials.rates import Experiment
from trispec.spec.constants import PRACTICAL, Constants
from trispec.spec.task import Algorithm, Settings, Task, settings_named


class Regression(NamedTuple):
    algorithm: Algorithm
    graph: str
    eps: float
    delta: float
    failed: float  # about the rate at which it did, which is what its check seeks
    tau: int | None = None
    # These take away a second defence, behind which the cause could come back unseen.
    goes_on_when_whole: bool = False
    constants: Constants = PRACTICAL

    @property
    def task(self) -> Task:
        without = ["stop-when-whole"] if self.goes_on_when_whole else []
        settings = settings_named(self.eps, self.delta, without=without)
        settings = replace(settings, constants=self.constants)
        return Task(self.algorithm, settings, Fraction(self.tau or 1))

    def experiment(self) -> Experiment:
        task = self.task
        usual = guarantees(task, recipe_named(self.graph).workload())
        accuracy, _, passes = usual.claims
        name = f"{self.graph},tau={self.tau}" if self.tau else self.graph
        id_ = f"regression/{self.algorithm}/{name},eps={self.eps},delta={self.delta}"
        claims = replace(accuracy, detects=self.failed), passes
        trial = RunOnce(task, claims_to_sample=not self.goes_on_when_whole)
        return replace(usual, id=id_, claims=claims, trial=trial)


_VERIFIED, _LOG_PASS, _ONE_PASS, _P_PASS, _LOGLOG_PASS = list(Algorithm)[1:]
_MORE_COLOURS = replace(PRACTICAL, colour=PRACTICAL.colour * 3 / 4)
_TWICE_THE_COLOURS = replace(PRACTICAL, colour=PRACTICAL.colour / 2)
_LOW_THRESHOLD = replace(PRACTICAL, threshold=PRACTICAL.threshold / 4)
_NO_ALLOWANCE = replace(PRACTICAL, allows_for_skew=False)
REGRESSIONS = (
    # One vertex sample both found the heavy edges and counted their triangles.
    Regression(_VERIFIED, "K176", 0.5, 0.044, 0.074, tau=23718, goes_on_when_whole=True),
    Regression(_VERIFIED, "K161", 0.5, 0.035, 0.073, tau=29852, goes_on_when_whole=True),
    Regression(_VERIFIED, "K268", 0.5, 0.0083, 0.089, tau=70087, goes_on_when_whole=True),
    # A search reported the estimate that made it stop.
    Regression(_LOG_PASS, "join(K1,I86,I99)", 0.5, 0.1, 0.17, constants=_TWICE_THE_COLOURS),
    Regression(_ONE_PASS, "join(K6,I560)", 0.5, 0.025, 0.126, constants=_LOW_THRESHOLD),
)
# Each of these takes from a few seconds to several minutes.
DEEP_REGRESSIONS = (
    Regression(_VERIFIED, "3xK280", 0.25, 0.1, 0.17, tau=280**2, goes_on_when_whole=True),
    Regression(_VERIFIED, "K156", 0.5, 0.094, 0.112, tau=27462, goes_on_when_whole=True),
    Regression(_VERIFIED, "K274", 0.5, 0.025, 0.075, tau=67714, goes_on_when_whole=True),
    Regression(_VERIFIED, "K407", 0.5, 0.0059, 0.051, tau=133914, goes_on_when_whole=True),
    Regression(_P_PASS, "K780+I607620", 0.5, 0.005, 0.023, goes_on_when_whole=True),
    Regression(_LOGLOG_PASS, "K780+I607620", 0.5, 0.005, 0.023, goes_on_when_whole=True),
    Regression(_LOG_PASS, "join(K1,I420,I350)", 0.5, 0.025, 0.04, constants=_MORE_COLOURS),
    *(
        Regression(_LOG_PASS, graph, 0.5, 0.001, failed, constants=_NO_ALLOWANCE)
        for graph, failed in (
            ("join(I358,K22)", 0.0028),
            ("join(K35,I718)", 0.0018),
            ("parts(K29,I2,I603;1-3,2-3)", 0.0035),
            ("parts(K26,I503,I710,K1;1-2,2-4,3-4)", 0.0045),
        )
    ),
    # The colours made no allowance for skew. With it, these two are counted exactly.
    Regression(_VERIFIED, "join(K22,I493)", 0.5, 0.001, 0.0016, tau=342544),
    Regression(_LOG_PASS, "join(K23,I327)+join(K1,I3631)", 0.5, 0.001, 0.0018),
)


def experiments(_: Settings) -> Iterator[Experiment]:
    return (regression.experiment() for regression in REGRESSIONS)
