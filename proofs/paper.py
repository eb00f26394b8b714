"""Every proof, in the paper's order."""

from trispec.proofs import (
    concentration,
    heavy_estimate,
    light_triangles,
    log_pass,
    lower_bound,
    main_theorems,
    missing_edges,
    one_pass,
    one_sided,
    oracle,
    round_exits,
    round_space,
    round_success,
    segmentation,
    verified_algorithm,
    verified_space,
)
from trispec.proofs.proof import Entry, Proof
from trispec.spec.statements import Statement, statements

_MODULES = (
    concentration,
    heavy_estimate,
    light_triangles,
    log_pass,
    lower_bound,
    main_theorems,
    missing_edges,
    one_pass,
    one_sided,
    oracle,
    round_exits,
    round_space,
    round_success,
    segmentation,
    verified_algorithm,
    verified_space,
)
_FOUND = {
    each.statement: each
    for module in _MODULES
    for each in vars(module).values()
    if isinstance(each, Proof)
}

PROOFS: dict[Statement, Proof] = {each: _FOUND[each] for each in statements() if each in _FOUND}
ENTRIES: dict[str, Entry] = {
    entry.id: entry for proof in PROOFS.values() for entry in proof.entries
}
