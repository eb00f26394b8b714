"""A round, p-Pass and LogLogPass, as spec/model/rounds.py runs them."""

from functools import cache
from typing import Any

from trispec.proofs.definitions import oracle
from trispec.proofs.definitions.guessing import STOPS_WHEN_WHOLE, Loop, one_pass, phase, searching
from trispec.proofs.definitions.inputs import COINS, asked_for, given, rounds
from trispec.proofs.engine.terms import as_term, larger, named
from trispec.proofs.kernel.calls import Subroutine
from trispec.proofs.kernel.conclusions import Scene
from trispec.proofs.kernel.graph import EDGES, T, m, n
from trispec.proofs.kernel.language import Range, condition, either, indicator
from trispec.proofs.kernel.substitution import substituted
from trispec.proofs.kernel.vertex_coins import rate
from trispec.spec import parameters
from trispec.spec.constants import Constants
from trispec.spec.lemmas.one_sided import LogLogPassRun, PPassRun
from trispec.spec.lemmas.rounds import Round

IN_ORACLE = oracle.FIRST_SAMPLE.has_an_end | oracle.SECOND_SAMPLE.has_an_end


class OneRound:
    """Round i, for any i."""

    def __init__(self, constants: Constants):
        inputs, search = given(constants), searching(constants)
        self.parameters = chosen = parameters.round_parameters(n, m, phase, inputs.settings)
        self.its_oracle: dict[Any, Any] = {
            rate: chosen.rate,
            oracle.gamma: chosen.threshold,
            oracle.IS_CHOSEN: as_term(0) == 0,
        }
        self.is_light = substituted(oracle.IS_LIGHT, self.its_oracle)
        heavy = substituted(oracle.HEAVY_ESTIMATE, self.its_oracle)
        floor = named("the floor", chosen.floor(heavy))
        self.call = call = search.called(chosen.search, floor, 2 * chosen.threshold, self.is_light)
        both = call(search.answered)
        self.in_oracle = named("|O|", substituted(EDGES.sum(indicator(IN_ORACLE)), self.its_oracle))
        held = self.in_oracle + call(search.stored)
        run = inputs.seen_as(
            Round,
            parameters=chosen,
            light_triangles=call.triangles,
            heavy_estimate=heavy,
            floor=floor,
            guess=call(search.last_guess),
            ends_with_both=both,
            ends_with_heavy=condition(
                "it ends on T_H", ~both & (floor == chosen.negligible * heavy)
            ),
            output=named("output", either(both, call(search.estimate) + heavy, heavy)),
            stored=named("stored", either(chosen.saves_nothing(m, self.in_oracle), m, held)),
            **search.families(call),
        )
        self.scene = Scene(run, [*oracle.ORACLE_COINS, COINS])


class PPass:
    def __init__(self, constants: Constants):
        inputs = given(constants)
        first, round_ = one_pass(constants).scene.run, one_round(constants).scene.run
        self.settings = each = parameters.two_sided_settings(inputs.settings, rounds)
        # All the passes share one order, so the phases are not independent of each other.
        self.first = Subroutine("first pass", COINS, asked_for(each))
        self.round = in_round = Subroutine(
            "round", COINS, asked_for(each) | {phase: phase}, place=[phase]
        )
        ends = in_round(round_.ends_with_both | round_.ends_with_heavy)
        self.loop = loop = Loop(Range(phase, rounds), ends)
        self.at_once = at_once = self.first(first.answered)
        self.is_found = condition("a phase answers", at_once | loop.is_ended)
        in_rounds = loop.at_the_end(in_round(round_.output))
        self.found = named("its answer", either(at_once, self.first(first.estimate), in_rounds))
        most = in_round(round_.heavy_estimate + round_.parameters.search.threshold)
        self.bound = named("the bound", substituted(most, {phase: rounds}))
        scaled = either(self.is_found, self.found, self.bound) / (1 - each.eps)
        later = either(at_once, 0, loop.peak(in_round(round_.stored)))
        self.round_goes_well = in_round(round_.goes_well)
        goes_well = self.first(first.goes_well) & loop.over.every(self.round_goes_well)
        run = inputs.seen_as(
            PPassRun,
            goes_well=condition("it goes well", goes_well),
            rounds=rounds,
            answered=True,
            ends_early=condition("it ends early", STOPS_WHEN_WHOLE | self.is_found),
            estimate=named("X", either(STOPS_WHEN_WHOLE, T, scaled)),
            stored=named("stored", larger(self.first(first.stored), later)),
        )
        self.scene = Scene(run, [COINS])


LOGLOG = {rounds: parameters.loglog_rounds(n)}


@cache
def loglog_pass(constants: Constants) -> Scene:
    run = p_pass(constants).scene.run
    estimate = substituted(either(run.ends_early, run.estimate, T), LOGLOG)
    stored = substituted(either(run.ends_early, run.stored, larger(run.stored, m)), LOGLOG)
    seen = {"estimate": named("the answer", estimate), "stored": named("the most stored", stored)}
    seen["goes_well"] = substituted(run.goes_well, LOGLOG)
    return Scene(given(constants).seen_as(LogLogPassRun, answered=True, **seen), [COINS])


one_round, p_pass = cache(OneRound), cache(PPass)
