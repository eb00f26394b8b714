"""The five algorithms on simulated samples: thousands of trials in the time of one real run."""

from fractions import Fraction

import numpy as np
from simulated_samples import Sampler, sampled, segment_estimates, verified_estimates

from trispec.oracles.recipes import Recipe
from trispec.oracles.verdicts.betting import Floats
from trispec.spec import parameters
from trispec.spec.task import Algorithm, Settings, Task

# A guess this far above T is taken to FAIL. It would have to overshoot by as much, twice.
_HOPELESS = 40
_WRONG = 1.5
Generator = np.random.Generator


def _log_pass(recipe: Recipe, settings: Settings, trials: int, rng: Generator) -> Floats:
    n, m, triangles, _ = recipe.counts
    each, answers = parameters.log_pass_settings(m, settings), np.full(trials, np.nan)
    for tau in parameters.log_pass_guesses(m):
        if tau > _HOPELESS * triangles or not len(running := np.flatnonzero(np.isnan(answers))):
            continue
        at_tau = parameters.verified_parameters(n, tau, each)
        for _ in range(2 if settings.confirms else 1):
            estimates = verified_estimates(recipe, at_tau, len(running), rng)
            passes = estimates >= float(at_tau.least_answer)
            running, estimates = running[passes], estimates[passes]
        answers[running] = estimates
    answers[np.isnan(answers)] = 0
    return answers


def _searched(
    n: int, search: parameters.Search, light: tuple[Floats, ...], floor: Floats, rng: Generator
) -> Floats:
    """`light` is the triangles, pairs and edges of each trial's stream. NaN is FAIL."""
    triangles, pairs, edges = light
    answers, follows_an_answer = np.full(len(edges), np.nan), np.zeros(len(edges), bool)
    eps = float(search.settings.eps)
    for j in range(1, search.t + 1):
        guesses = np.maximum(edges**1.5 / 2**j, floor)
        tau = search.segment_guess(Fraction(float(np.median(guesses))))
        on_it = parameters.verified_parameters(n, tau, search.settings)
        estimates = segment_estimates(triangles, pairs, search.t, on_it, rng)
        passes = estimates >= (1 - eps) ** 2 * guesses
        counts = passes & (follows_an_answer | (not search.settings.confirms))
        answers, follows_an_answer = (
            np.where(np.isnan(answers) & counts, estimates, answers),
            passes,
        )
    return answers


def _one_pass(recipe: Recipe, settings: Settings, trials: int, rng: Generator) -> Floats:
    n, m, triangles, pairs = recipe.counts
    search, lowest = parameters.first_pass_search(n, m, settings)
    *whole, floor = (np.full(trials, float(x)) for x in (triangles, pairs, m, lowest))
    return _searched(n, search, tuple(whole), floor, rng)


def _in_rounds(task: Task, recipe: Recipe, trials: int, rng: Generator) -> Floats:
    n, m, triangles, _ = recipe.counts
    rounds, eps = parameters.round_count(task, n), float(task.settings.eps)
    settings = parameters.two_sided_settings(task.settings, rounds)
    answers, divisor = _one_pass(recipe, settings, trials, rng), float(1 - settings.eps)
    at_the_end: Floats = np.zeros(trials)
    for i in range(1, rounds + 1):
        round_ = parameters.round_parameters(n, m, i, settings)
        if round_.rate == 1 or not np.isnan(answers).any():
            at_the_end = np.zeros(trials)
            break
        drawn = sampled(recipe, Sampler(float(round_.rate), float(round_.threshold)), trials, rng)
        heavy, least = drawn.heavy_mean + drawn.heavy_noise, float(round_.search.threshold)
        floor = np.maximum(least, float(round_.negligible) * heavy)
        light = _searched(n, round_.search, drawn[1:4], floor, rng)
        answer = heavy + np.where(np.isnan(light) & (floor > least), 0, light)
        answers = np.where(np.isnan(answers), answer, answers)
        if task.algorithm is Algorithm.P_PASS:
            is_wrong = (heavy + least < divisor * triangles) | (
                heavy > divisor * (1 + eps) * triangles
            )
            at_the_end = np.where(is_wrong, _WRONG, 0)
    errors = (answers / divisor / triangles - 1 - eps / 2) / (eps / 2)
    return np.where(np.isnan(answers), at_the_end, errors)


def simulated_errors(task: Task, recipe: Recipe, trials: int, rng: Generator) -> Floats:
    """As multiples of what the algorithm's promise allows, on a graph that has triangles.

    NaN is a FAIL that the promise allows.
    """
    settings, (n, m, triangles, _) = task.settings, recipe.counts
    tau = task.tau
    match task.algorithm:
        case Algorithm.VERIFIED:
            at_tau = parameters.verified_parameters(n, tau, settings)
            answers = verified_estimates(recipe, at_tau, trials, rng)
            answers[answers < float(at_tau.least_answer)] = np.nan
        case Algorithm.LOG_PASS:
            answers = _log_pass(recipe, settings, trials, rng)
        case Algorithm.ONE_PASS:
            answers = _one_pass(recipe, settings, trials, rng)
            tau = parameters.first_pass_search(n, m, settings)[0].threshold
        case _:
            return _in_rounds(task, recipe, trials, rng)
    errors = (answers / triangles - 1) / float(settings.eps)
    return errors if triangles < tau else np.nan_to_num(errors, nan=-_WRONG)
