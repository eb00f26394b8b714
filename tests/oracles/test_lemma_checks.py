"""Each lemma's check, on the workloads of the default run, fails on a fault that breaks it."""

from dataclasses import replace
from fractions import Fraction
from importlib import import_module

import pytest

from support import (
    PAPER_SETTINGS,
    PRACTICAL_SETTINGS,
    altering_runs,
    scaling_answers,
    verdicts,
    with_constants,
)
from trispec.commands.checks.builtin import BUILT_IN
from trispec.impl.adjacency import Wedges
from trispec.impl.coins import HashCoins
from trispec.impl.oracle import HeavyOracle
from trispec.oracles.claims.paper.plan import lemma_experiments
from trispec.spec.run import Exit, VerifiedRecord

verified_module = import_module("trispec.impl.verified")


def verdict(subject, name, claim, settings=PRACTICAL_SETTINGS):
    experiment = next(each for each in lemma_experiments(settings) if name in each.id)
    only = tuple(each for each in experiment.claims if each.name == claim)
    return verdicts(replace(experiment, claims=only), subject)[claim]


class LopsidedSegments(HashCoins):
    def fork(self, label):
        return LopsidedSegments(self._secret + label.encode())

    def segment_lengths(self, m, t):
        return [m // (2 * t)] * (t - 1) + [m - (t - 1) * (m // (2 * t))]


def altering_segments(change):
    def run(task, stream, coins, trace):
        answer = BUILT_IN.run(task, stream, coins, trace)
        trace[:] = [change(each) if isinstance(each, VerifiedRecord) else each for each in trace]
        return answer

    return replace(BUILT_IN, run=run)


def answering_two_guesses_early(task, stream, coins, trace):
    run = BUILT_IN.run(task, stream, coins, trace)
    del trace[-2:]
    return run


def sparser_oracle(chunks, p, *rest):
    return BUILT_IN.oracle(chunks, p / 200, *rest)


NEVER_TERMINATES = altering_runs(lambda run, *_: replace(run, exit=Exit.MIXED_BOUND))


@pytest.mark.parametrize(
    ("name", "claim", "mutant"),
    [
        ("segment/clique", "concentration", replace(BUILT_IN, coins=LopsidedSegments)),
        ("segment/split(25", "concentration", replace(BUILT_IN, coins=LopsidedSegments)),
        ("lemma/oracle", "oracle", replace(BUILT_IN, oracle=sparser_oracle)),
        ("lemma/oracle", "heavy-estimate", replace(BUILT_IN, oracle=sparser_oracle)),
        ("verified-oracle", "oracle", with_constants(level=0.02)),
        ("verified-parts", "light-estimate", with_constants(colour=0.01)),
        ("lemma/log-pass", "space", with_constants(level=1e9)),
        ("verified-parts", "test", scaling_answers("0.5")),
        ("many-cliques", "concentration", replace(BUILT_IN, coins=LopsidedSegments)),
        ("many-cliques", "round-success", altering_segments(lambda s: replace(s, answer=None))),
        ("many-cliques", "heavy-and-light-exit", scaling_answers("0.7")),
        ("many-cliques", "guess-matches-light", replace(BUILT_IN, run=answering_two_guesses_early)),
        ("many-cliques", "few-light-triangles", NEVER_TERMINATES),
        ("one-dense-core", "heavy-only-exit", scaling_answers("1.4")),
        ("one-dense-core", "non-termination", NEVER_TERMINATES),
    ],
)
def test_a_faulty_part_fails_its_lemma(name, claim, mutant):
    assert verdict(mutant, name, claim) == "fail"


def test_a_swapped_oracle_fails(monkeypatch):
    real = HeavyOracle.are_heavy
    monkeypatch.setattr(HeavyOracle, "are_heavy", lambda self, edges: ~real(self, edges))
    assert verdict(BUILT_IN, "lemma/oracle", "oracle") == "fail"


def test_a_heavy_estimate_without_its_scaling_fails(monkeypatch):
    real = HeavyOracle.heavy_estimate
    monkeypatch.setattr(
        HeavyOracle, "heavy_estimate", lambda self, edges: real(self, edges) * self.rate
    )
    assert verdict(BUILT_IN, "verified-oracle", "heavy-estimate") == "fail"


def test_candidates_that_need_too_many_triangles_are_missed(monkeypatch):
    real = Wedges.closed_at_least
    monkeypatch.setattr(
        Wedges, "closed_at_least", lambda self, edges, k: real(self, edges, 500 if k == 1 else k)
    )
    assert verdict(BUILT_IN, "verified-parts", "missing") == "fail"


def test_scaling_by_c_cubed_breaks_the_upper_bound(monkeypatch):
    real = verified_module.colourful_estimate
    monkeypatch.setattr(
        verified_module, "colourful_estimate", lambda edges, c: real(edges, c) * 2 * c
    )
    assert verdict(BUILT_IN, "verified-parts", "upper-bound") == "fail"


@pytest.mark.parametrize(
    ("name", "claim"),
    [
        ("segment/clique", "concentration"),
        ("lemma/oracle", "oracle"),
        ("verified-parts", "missing"),
        ("many-cliques", "round-success"),
    ],
)
def test_the_papers_constants_leave_the_lemmas_vacuous(name, claim):
    assert verdict(BUILT_IN, name, claim, replace(PAPER_SETTINGS, eps=Fraction(1, 4))) == "vacuous"
