"""Planted faults. Each is a small change to the source of a correct program."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from trispec.impl.mutation import Edit
from trispec.spec.repairs import Repair


@dataclass(frozen=True)
class Mutant:
    name: str
    edits: tuple[Edit, ...]
    # The function in subjects.py, and the settings of the contract that it is held to. A fault
    # that breaks no contract has none, and is for the checks that see inside.
    subject: str | None = None
    contract: Mapping[str, object] = field(default_factory=dict)
    deep: bool = False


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
    "loglog_pass": {"contract": "mixed"},
    "segmenter": {"contract": "segmenter", "max_passes": 1},
    "heavy_oracle": {"contract": "heavy-oracle"},
}


def _mutant(
    name: str, subject: str | None, module: str, old: str, new: str, deep: bool = False
) -> Mutant:
    return Mutant(name, (Edit(module, old, new),), subject, CONTRACTS.get(subject or "", {}), deep)


def _reservoir(name: str, old: str, new: str) -> Mutant:
    return _mutant(f"reservoir/{name}", "reservoir", "impl.reservoir", old, new)


def _printed(subject: str | None, *repairs: Repair) -> Mutant:
    """The paper's own form: these repairs are asked for and not made."""
    without = f"task.settings.repairs - {set(map(str, repairs))!r}"
    strip = "    from dataclasses import replace\n    task = replace(task, "
    f"settings=replace(task.settings, repairs={without}))\n"
    return _mutant(
        f"printed/{repairs[0]}",
        subject,
        "impl",
        "    match task.algorithm:\n",
        strip + "    match task.algorithm:\n",
    )


_WEIGHT = "max(pairs, seen * (seen - 1))"
_READ = "    for chunk in read_pass(stream):\n"

MUTANTS = (
    _reservoir(
        "weight-counts-this-edge", _WEIGHT, "max(pairs, (seen + 1) * seen if seen > budget else 0)"
    ),
    _reservoir("weight-squares-the-budget", "0, 0, budget * (budget - 1)", "0, 0, budget * budget"),
    _reservoir("weight-below-one", _WEIGHT, "seen * (seen - 1)"),
    _reservoir("keeps-too-often", "rng.randrange(seen)", "rng.randrange(seen - 1)"),
    _reservoir("keeps-too-seldom", "rng.randrange(seen)", "rng.randrange(seen + 1)"),
    _reservoir(
        "evicts-the-wrong-edge",
        "_forget(neighbours, *kept[slot])",
        "slot = 0 if slot == budget - 1 else slot\n                _forget(neighbours, "
        "*kept[slot])",
    ),
    _reservoir("evicts-one-direction", "((u, v), (v, u))", "((u, v),)"),
    _reservoir(
        "one-percent-high",
        "Fraction(total, pairs)",
        "Fraction(total, pairs) * (1 + Fraction(seen > budget, 100))",
    ),
    _reservoir(
        "half-when-nothing-is-sampled",
        "Fraction(total, pairs)",
        "Fraction(total, pairs * (2 if seen <= budget else 1))",
    ),
    _reservoir(
        "weight-in-32-bits", _WEIGHT, "max(pairs, (seen * (seen - 1) + 2**31) % 2**32 - 2**31)"
    ),
    _reservoir("ignored-seed", "Random(seed)", "Random(0)"),
    _reservoir("unseeded", "Random(seed)", "Random()"),
    _reservoir("hidden-extra-pass", _READ, "    sum(map(len, read_pass(stream)))\n" + _READ),
    _reservoir("keeps-all-and-reports-less", _READ, "    for chunk in list(read_pass(stream)):\n"),
    _reservoir(
        "needs-sorted-ends",
        "for u, v in chunk.tolist():",
        "for u, v in chunk[chunk[:, 0] < chunk[:, 1]].tolist():",
    ),
    _mutant(
        "exact/lost-last-chunk",
        "exact",
        "impl.exact",
        _READ,
        "    chunks = list(read_pass(stream))\n    for chunk in chunks[:-1] or chunks:\n",
    ),
    _mutant(
        "exact/vertex-zero-means-absent",
        "exact",
        "impl.exact",
        "chunk.tobytes()",
        "chunk[chunk.all(axis=1)].tobytes()",
    ),
    _mutant(
        "exact/ids-in-16-bits",
        "exact",
        "impl.exact",
        "chunk.tobytes()",
        "np.minimum(chunk, 65535)[chunk.min(axis=1) < 65535].tobytes()",
    ),
    _mutant(
        "exact/count-in-32-bits",
        "exact",
        "impl.exact",
        "Fraction(count_triangles(edges))",
        "Fraction((count_triangles(edges) + 2**31) % 2**32 - 2**31)",
        deep=True,
    ),
    _mutant("scaling/t-squared", "loglog_pass", "impl.guessing", "search.t**3", "search.t**2"),
    _mutant("scaling/c-not-squared", "verified", "impl.colourful", "colours**2", "colours"),
    _mutant(
        "scaling/no-division-by-p",
        "verified",
        "impl.oracle",
        "sum(weights, Fraction(0)) / self.rate",
        "sum(weights, Fraction(0))",
    ),
    _mutant(
        "weights/all-one",
        "verified",
        "impl.oracle",
        "Fraction(int(total), 1 + others)",
        "Fraction(int(total))",
    ),
    _mutant("weights/off-by-one", "verified", "impl.oracle", "1 + others", "2 + others"),
    _mutant(
        "verified/skipped-fail-test",
        "verified",
        "impl.verified",
        "estimate if estimate >= self._least_answer else None",
        "estimate",
    ),
    _mutant(
        "verified/heavy-edges-also-light",
        None,
        "impl.verified",
        "monochrome[~oracle.are_heavy(monochrome)]",
        "monochrome",
    ),
    _mutant(
        "oracle/swapped",
        "heavy_oracle",
        "impl.oracle",
        "return self._wedges.closed_at_least(",
        "return ~self._wedges.closed_at_least(",
    ),
    _mutant(
        "oracle/threshold-not-scaled",
        "heavy_oracle",
        "impl.oracle",
        "ceil(self.rate * self.threshold)",
        "ceil(self.threshold)",
    ),
    _mutant(
        "segments/fixed-length",
        "segmenter",
        "impl.segmenter",
        "coins.segment_lengths(m, t)",
        "[m // t + (j < m % t) for j in range(t)]",
    ),
    _mutant(
        "coins/weak-hash",
        None,
        "impl.coins",
        "kernels.hashed_uniforms(vertices.ravel(), self._colour_key)",
        "(vertices.ravel().astype(np.uint64) * self._colour_key[0] + self._colour_key[1] >> "
        "np.uint64(11)) / 2**53",
    ),
    _mutant(
        "coins/forks-share-coins",
        None,
        "impl.coins",
        "HashCoins(self._secret + label.encode())",
        "self",
    ),
    _mutant(
        "log-pass/starts-too-low",
        None,
        "spec.parameters",
        "range(1, last + 1)",
        "range(2, last + 1)",
    ),
    _mutant(
        "printed/third-vertex",
        "heavy_oracle",
        "impl.oracle",
        "Repair.THIRD_VERTEX in repairs",
        "False",
    ),
    _printed("log_pass", Repair.EXACT_WHEN_WHOLE, Repair.KEEP_EARLY_EDGES),
    _printed("loglog_pass", Repair.ONE_SIDED),
    *(
        _printed(None, repair)
        for repair in (
            Repair.KEEP_EARLY_EDGES,
            Repair.SECOND_SAMPLE,
            Repair.RESCALED,
            Repair.FLOORED_GUESSES,
            Repair.HALF_THE_COLOURS,
        )
    ),
)
