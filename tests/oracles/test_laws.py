"""Each exact law holds, and turns red on a model with the fault that it is there to catch."""

from fractions import Fraction

import pytest

from support import results_of
from trispec.oracles.claims.paper.laws import exact_laws
from trispec.oracles.trials.enumeration import enumerate_law
from trispec.spec.lemmas import heavy_edges
from trispec.spec.model import sampling
from trispec.spec.repairs import REPAIRED


def verdicts(name):
    return {
        result.verdict
        for check in exact_laws()
        if check.id.startswith(f"law/{name}")
        for result in results_of(check)
    }


def test_enumeration_follows_choices_that_depend_on_earlier_ones():
    def heads_in_a_row(path):
        coin, heads = {True: Fraction(1, 3), False: Fraction(2, 3), None: Fraction(0)}, 0
        while heads < 2 and path.choose(coin):
            heads += 1
        return heads

    assert enumerate_law(heads_in_a_row) == (
        {2: Fraction(1, 9), 1: Fraction(2, 9), 0: Fraction(2, 3)},
        3,
    )


def test_every_law_holds():
    assert verdicts("") == {"pass"}


def fixed_lengths(stream, t, coins):
    return [stream[i::t] for i in range(t)]


real_colourful, real_sample = sampling.colourful_estimate, sampling.VertexSample


@pytest.mark.parametrize(
    ("law", "module", "name", "mutant"),
    [
        ("segments/", sampling, "segments", fixed_lengths),
        ("sampled-triangles/", sampling, "segments", fixed_lengths),
        (
            "colourful/",
            sampling,
            "colourful_estimate",
            lambda edges, c: real_colourful(edges, c) / c,
        ),
        (
            "oracle/",
            sampling,
            "VertexSample",
            lambda edges, v, _: real_sample(edges, v, frozenset()),
        ),
        (
            "oracle-as-printed/",
            sampling,
            "VertexSample",
            lambda edges, v, _: real_sample(edges, v, REPAIRED),
        ),
        ("decomposition/", heavy_edges, "heavy_weight", lambda edge, third, _: len(third)),
    ],
)
def test_a_faulty_model_breaks_its_law(law, module, name, mutant, monkeypatch):
    monkeypatch.setattr(module, name, mutant)
    assert verdicts(law) == {"fail"}
