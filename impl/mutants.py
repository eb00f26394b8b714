"""Planted faults. Each is a small change to the source of a correct program."""

from dataclasses import dataclass

from trispec.impl.mutation import Edit
from trispec.spec.repairs import Repair


@dataclass(frozen=True)
class Mutant:
    name: str
    edits: tuple[Edit, ...]
    # Its function in subjects.py. A fault that breaks no contract has none, and is left to the
    # checks that see inside.
    subject: str | None
    # The start of the id of the check to try first. It saves time, and decides no verdict.
    first: str


# What each function in subjects.py is held to.
CONTRACTS: dict[str, dict[str, object]] = {
    "exact": {"contract": "exact", "max_passes": 1},
    "reservoir": {
        "contract": "unbiased",
        "max_passes": 1,
        "max_rsd": 0.5,
        "any_order": True,
        "min_budget": 2,
    },
    "verified": {"contract": "verified", "max_passes": 1},
    "log_pass": {"contract": "approximate"},
    # Each beta is at least τ* or Theorem 4.8's β, at the default ε and δ and two rounds.
    "one_pass": {"contract": "approximate", "beta": 500, "beta_power": 1.2, "max_passes": 1},
    "p_pass": {"contract": "mixed", "beta": 60_000, "beta_power": 0.5, "max_passes": 7},
    "loglog_pass": {"contract": "mixed"},
    "segmenter": {"contract": "segmenter", "max_passes": 1},
    "heavy_oracle": {"contract": "heavy-oracle"},
}


def _mutant(name: str, subject: str | None, first: str, module: str, old: str, new: str) -> Mutant:
    return Mutant(name, (Edit(module, old, new),), subject, first)


def _reservoir(name: str, first: str, old: str, new: str) -> Mutant:
    return _mutant(f"reservoir/{name}", "reservoir", first, "impl.reservoir", old, new)


def _exact(name: str, first: str, old: str, new: str) -> Mutant:
    return _mutant(f"exact/{name}", "exact", first, "impl.exact", old, new)


def _leaving_out(*repairs: Repair) -> Edit:
    """These repairs are asked for and not made."""
    match = "    match task.algorithm:\n"
    without = (
        "    from dataclasses import replace\n"
        f"    repairs = task.settings.repairs - {set(map(str, repairs))!r}\n"
        "    task = replace(task, settings=replace(task.settings, repairs=repairs))\n"
    )
    return Edit("impl", match, without + match)


def _printed(subject: str | None, first: str, *repairs: Repair) -> Mutant:
    return Mutant(f"printed/{repairs[0]}", (_leaving_out(*repairs),), subject, first)


_WEIGHT, _SLOT = "max(pairs, seen * (seen - 1))", "rng.randrange(seen)"
_READ, _TOTAL = "    for chunk in read_pass(stream):\n", "Fraction(total, pairs)"
_HEAVY = "sum(weights, Fraction(0))"


def _wrapped(value: str) -> str:
    return f"(({value}) + 2**31) % 2**32 - 2**31"


MUTANTS = (
    _reservoir(
        "weight-counts-this-edge",
        "mean/exact",
        _WEIGHT,
        "max(pairs, (seen + 1) * seen * (seen > budget))",
    ),
    _reservoir(
        "weight-squares-the-budget", "mean/exact", "budget * (budget - 1)", "budget * budget"
    ),
    _reservoir("weight-below-one", "", _WEIGHT, "seen * (seen - 1)"),
    _reservoir("keeps-too-often", "mean/exact/single-orders", _SLOT, "rng.randrange(seen - 1)"),
    _reservoir("keeps-too-seldom", "mean/exact/single-orders", _SLOT, "rng.randrange(seen + 1)"),
    _reservoir(
        "evicts-the-wrong-edge",
        "mean/exact/single-orders",
        "_forget(neighbours, *kept[slot])",
        "_forget(neighbours, *kept[slot := slot % (budget - 1)])",
    ),
    _reservoir("evicts-one-direction", "mean/exact", "((u, v), (v, u))", "((u, v),)"),
    _reservoir(
        "one-percent-high",
        "mean/exact",
        _TOTAL,
        f"{_TOTAL} * (1 + Fraction(seen > budget, 100))",
    ),
    _reservoir(
        "half-when-nothing-is-sampled", "", _TOTAL, f"{_TOTAL} / (2 if seen <= budget else 1)"
    ),
    _reservoir(
        "weight-in-32-bits",
        "mean/large/clique(450)",
        _WEIGHT,
        f"max(pairs, {_wrapped('seen * (seen - 1)')})",
    ),
    _reservoir("ignored-seed", "seeds", "Random(seed)", "Random(0)"),
    _reservoir("unseeded", "seed", "Random(seed)", "Random()"),
    _reservoir("hidden-extra-pass", "passes", _READ, "    list(read_pass(stream))\n" + _READ),
    _reservoir(
        "keeps-all-and-reports-less", "memory", _READ, "    for chunk in list(read_pass(stream)):\n"
    ),
    _reservoir(
        "needs-sorted-ends", "", "chunk.tolist()", "chunk[chunk[:, 0] < chunk[:, 1]].tolist()"
    ),
    _exact(
        "lost-last-chunk",
        "",
        _READ,
        "    chunks = list(read_pass(stream))\n    for chunk in chunks[:-1] or chunks:\n",
    ),
    _exact("vertex-zero-means-absent", "", "chunk.tobytes()", "chunk[chunk.all(axis=1)].tobytes()"),
    _exact(
        "table-of-65536-vertices",
        "exact/real",
        "chunk.tobytes()",
        "chunk[chunk.max(axis=1) < 65536].tobytes()",
    ),
    _exact(
        "count-in-32-bits",
        "exact/overflow",
        "Fraction(count_triangles(edges))",
        f"Fraction({_wrapped('count_triangles(edges)')})",
    ),
    _mutant(
        "scaling/t-squared",
        "loglog_pass",
        "accuracy",
        "impl.guessing",
        "search.t**3",
        "search.t**2",
    ),
    _mutant(
        "scaling/c-not-squared", "verified", "accuracy", "impl.colourful", "colours**2", "colours"
    ),
    _mutant(
        "scaling/no-division-by-p",
        "verified",
        "accuracy/split",
        "impl.oracle",
        f"{_HEAVY} / self.rate",
        _HEAVY,
    ),
    # A clique shows it best, and is counted exactly by a run that stops when it holds every edge.
    Mutant(
        "weights/all-one",
        (Edit("impl.oracle", "1 + others", "1"), _leaving_out(Repair.STOP_WHEN_WHOLE)),
        "verified",
        "accuracy/low-guess",
    ),
    _mutant(
        "weights/off-by-one",
        "verified",
        "accuracy/split",
        "impl.oracle",
        "1 + others",
        "2 + others",
    ),
    _mutant(
        "verified/skipped-fail-test",
        "verified",
        "accuracy",
        "impl.verified",
        "estimate if estimate >= self._least_answer else None",
        "estimate",
    ),
    _mutant(
        "verified/heavy-edges-also-light",
        None,
        "same-coins/verified",
        "impl.verified",
        "monochrome[~oracle.are_heavy(monochrome)]",
        "monochrome",
    ),
    _mutant(
        "oracle/swapped",
        "heavy_oracle",
        "oracle",
        "impl.oracle",
        "return self._wedges.closed_at_least(",
        "return ~self._wedges.closed_at_least(",
    ),
    _mutant(
        "oracle/threshold-not-scaled",
        "heavy_oracle",
        "oracle",
        "impl.oracle",
        "ceil(self.rate * self.threshold)",
        "ceil(self.threshold)",
    ),
    _mutant(
        "segments/fixed-length",
        "segmenter",
        "segment",
        "impl.segmenter",
        "coins.segment_lengths(m, t)",
        "[m // t + (j < m % t) for j in range(t)]",
    ),
    _mutant(
        "coins/weak-hash",
        None,
        "fit/hash",
        "impl.coins",
        "kernels.hashed_uniforms(vertices.ravel(), self._colour_key)",
        "(vertices.ravel().astype(np.uint64) * self._colour_key[0] + self._colour_key[1]) / 2**64",
    ),
    _mutant(
        "coins/forks-share-coins",
        None,
        "fit/hash/forks",
        "impl.coins",
        "HashCoins(self._secret + label.encode())",
        "self",
    ),
    _mutant(
        "log-pass/skips-a-guess",
        None,
        "same-coins/log-pass",
        "spec.parameters",
        "range(1, guess_count(m) + 1)",
        "range(2, guess_count(m) + 1)",
    ),
    _mutant(
        "printed/third-vertex",
        "heavy_oracle",
        "oracle",
        "impl.oracle",
        "Repair.THIRD_VERTEX in repairs",
        "False",
    ),
    _printed(
        "log_pass",
        "accuracy",
        Repair.EXACT_WHEN_WHOLE,
        Repair.KEEP_EARLY_EDGES,
        Repair.STOP_WHEN_WHOLE,
    ),
    _printed("loglog_pass", "accuracy", Repair.ONE_SIDED),
    _printed(None, "same-coins/verified", Repair.KEEP_EARLY_EDGES),
    _printed(None, "same-coins/verified", Repair.SECOND_SAMPLE),
    _printed(None, "same-coins/verified", Repair.RESCALED),
    _printed(None, "same-coins/verified", Repair.HALF_THE_COLOURS),
    _printed(None, "same-coins/one-pass", Repair.FLOORED_GUESSES),
    _printed(None, "same-coins/log-pass", Repair.CONFIRMED),
    _printed(None, "same-coins/verified", Repair.STOP_WHEN_WHOLE),
)
