"""Words that the terminal and the page share."""

from collections import Counter
from collections.abc import Iterable

from trispec.oracles.verdicts.results import Kind

SUMMARY_TITLES = {"established": "Shown", "not_established": "Not shown"}
# By the start of a check's id.
CLAIM_TITLES = {
    "exact": "the count is exact",
    "whole-budget": "exact if all edges fit",
    "answers": "it always answers",
    "mean": "right on average",
    "mean/exact": "right on average, exactly",
    "accuracy": "seldom far off",
    "accuracy/exact": "seldom far off, exactly",
    "seed-repeats": "one seed, one answer",
    "seeds-differ": "the seed matters",
    "passes": "within its passes",
    "memory": "within its memory",
    "budget": "within its budget",
    "partition": "each edge in one segment",
    "segment": "fair segments",
    "segment/exact": "fair segments, exactly",
    "oracle": "it finds the heavy edges",
    "same-coins": "same coins, same answer",
    "lemma": "the paper's lemmas hold",
}
PROFILE_NOTES = {
    "practical": "calibrated by experiment, not proved",
    "paper": "the paper's constants, under which next to nothing is sampled",
    "proved": "constants that the audit derives, which sample only on large, dense graphs",
}
KIND_TITLES = {
    Kind.CRASH: "Crashes",
    Kind.ACCURACY: "Accuracy",
    Kind.SPACE: "Space",
    Kind.PASSES: "Passes",
    Kind.LEMMA: "Lemmas",
    Kind.SAME_COINS: "Same coins as the model",
    Kind.EXACT_LAW: "Exact laws",
    Kind.SAMPLER_FIT: "Fit of the samplers",
    Kind.TAIL_BOUND: "Tail bounds",
    Kind.REDUCTION: "Reductions of section 5",
    Kind.CONDUCT: "Conduct",
}


def tally(verdicts: Iterable[str]) -> str:
    return ", ".join(f"{count} {verdict}" for verdict, count in Counter(verdicts).most_common())
