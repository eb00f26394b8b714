"""The algorithms that the theorems are about are those of the model: same coins, same answer."""

from dataclasses import replace
from fractions import Fraction as Q
from itertools import combinations
from random import Random

import pytest
from semantics import DrawnCoins, World

from trispec.proofs.definitions import guessing, rounds, verified
from trispec.spec import model
from trispec.spec.constants import PAPER
from trispec.spec.guarantee import PROMISED_IN, SPACE_PROMISED_IN, outcome_of
from trispec.spec.lemmas.passes import EXITS
from trispec.spec.proved import PROVED
from trispec.spec.repairs import REPAIRED, Repair
from trispec.spec.run import Exit
from trispec.spec.task import Algorithm, Settings, Task

EPS, DELTA, N, MOST_CASES = Q(1, 3), Q(2, 5), 7, 600
SCENES = {
    Algorithm.VERIFIED: verified.verified,
    Algorithm.LOG_PASS: lambda constants: guessing.log_pass(constants).scene,
    Algorithm.ONE_PASS: lambda constants: guessing.one_pass(constants).scene,
    Algorithm.P_PASS: lambda constants: rounds.p_pass(constants).scene,
    Algorithm.LOGLOG_PASS: rounds.loglog_pass,
}


def drawn_case(algorithm, profile, seed):
    """With multipliers so small that seven vertices are sampled."""
    rng = Random(seed)

    def tiny(least, most):
        return Q(101, 97 * 3 ** rng.randint(least, most))

    multipliers = {"level": tiny(2, 13), "colour": tiny(3, 14), "oracle": tiny(3, 9)}
    multipliers |= {"threshold": tiny(2 if algorithm is Algorithm.ONE_PASS else 3, 15)} | (
        {"missing": 0} if profile is PROVED else {}
    )
    share = rng.choice([profile.negligible_share, Q(15)])
    constants = replace(profile, negligible_share=share, **multipliers)
    stream = [pair for pair in combinations(range(N), 2) if rng.random() < 0.8]
    rng.shuffle(stream)
    repairs = rng.choice([REPAIRED, REPAIRED - {Repair.STOP_WHEN_WHOLE}])
    settings = Settings(EPS, DELTA, constants, repairs)
    return Task(algorithm, settings, Q(rng.choice([5, 17, 40])), rng.randint(1, 2)), stream


def sampled_exits(algorithm, profile):
    """For each exit, the first few cases whose last verified run drew its samples."""
    found = {exit_: [] for exit_ in EXITS[algorithm]}
    if algorithm is Algorithm.LOGLOG_PASS:  # it is defined by p-Pass, and this exit is rare
        del found[Exit.HEAVY_ONLY]
    for seed in range(MOST_CASES):
        task, stream = drawn_case(algorithm, profile, seed)
        coins, trace = DrawnCoins(str(seed)), []
        run = model.run(task, N, stream, coins, trace)
        has_sampled = any(getattr(record, "sample", None) for record in trace[-1:])
        is_wanted = run.exit in found and len(found[run.exit]) < 2
        if is_wanted and (has_sampled or run.exit is Exit.WHOLE_STREAM):
            found[run.exit].append((task, stream, coins, run))
        if all(len(cases) == 2 for cases in found.values()):
            break
    assert [exit_ for exit_ in found if not found[exit_]] == []
    return [case for cases in found.values() for case in cases]


def compare(task, stream, coins, run):
    def holds_every_edge(world, node, values):
        if len(node.args) == 1:
            is_part = world.coins.seed.endswith("first pass")
            return run.exit is Exit.WHOLE_STREAM and (run.passes == 1 or not is_part)
        stored = verified.verified(task.settings.constants).run.stored
        return task.settings.stops_when_whole and world.value(stored, values) == len(world.edges)

    world = World(N, stream, coins, {"it holds every edge": holds_every_edge})
    values = {"real eps": EPS, "real delta": DELTA, "real tau": task.tau}
    values["integer rounds"] = task.rounds
    scene = SCENES[task.algorithm](task.settings.constants)
    answered = scene.run.answered is True or world.value(scene.run.answered, values)
    assert answered == (run.estimate is not None)
    assert not answered or world.value(scene.run.estimate, values) == pytest.approx(run.estimate)
    if task.settings.stops_when_whole:
        stored = world.value(scene.run.stored, values)
        assert run.peak_edges == stored or (
            run.exit is Exit.WHOLE_STREAM and run.peak_edges <= stored
        )

    # The statements say the same of terms as of numbers.
    numbers = outcome_of(task, N, len(stream), len(world.triangles), run)
    accuracy, space = PROMISED_IN[task.algorithm], SPACE_PROMISED_IN[task.algorithm]
    assert bool(world.value(scene.event(accuracy), values)) == accuracy.event(numbers)
    assert world.value(space.at_most(scene.run), values) == pytest.approx(space.at_most(numbers))


@pytest.mark.parametrize("algorithm", SCENES)
def test_the_definitions_are_the_model(algorithm):
    for case in sampled_exits(algorithm, PROVED):
        compare(*case)


def test_also_with_the_papers_formulas():
    for case in sampled_exits(Algorithm.ONE_PASS, PAPER):
        compare(*case)


def test_another_algorithm_would_be_noticed(monkeypatch):
    real = model.sampling.heavy_weight
    monkeypatch.setattr(model.sampling, "heavy_weight", lambda *given: 2 * real(*given))
    cases = sampled_exits(Algorithm.VERIFIED, PROVED)
    with pytest.raises(AssertionError):
        [compare(*case) for case in cases]
