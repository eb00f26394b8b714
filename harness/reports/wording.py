"""Words that the terminal and the page share."""

from collections import Counter
from collections.abc import Iterable

from trispec.oracles.verdicts.results import Kind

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
