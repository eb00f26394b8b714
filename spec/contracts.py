"""What a program from outside claims. The gate's checks rest on this alone."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from math import isfinite

from trispec.spec.approximation import EXACTLY, Accuracy, Number, one_sided, two_sided
from trispec.spec.task import Algorithm

PORTABLE = tuple(str(algorithm) for algorithm in Algorithm if algorithm is not Algorithm.EXACT)


class Promise(StrEnum):
    EXACT = "exact"
    APPROXIMATE = "approximate"
    MIXED = "mixed"
    VERIFIED = "verified"
    UNBIASED = "unbiased"
    SEGMENTER = "segmenter"
    HEAVY_ORACLE = "heavy-oracle"
    PORT = "port"

    @cached_property
    def counts_triangles(self) -> bool:
        return self not in (Promise.SEGMENTER, Promise.HEAVY_ORACLE, Promise.PORT)


# The kind and the range of each number in a contract.
_RANGES: dict[str, tuple[type, float, float]] = {
    "eps": (float, 0.001, 0.5),
    "delta": (float, 0.001, 0.5),
    "beta": (float, 0, 1e30),
    "beta_power": (float, 0, 3),
    "max_rsd": (float, 0.001, 1000),
    "max_passes": (int, 1, 1e9),
    "max_memory": (int, 1, 1e18),
    "bytes_per_edge": (int, 1, 1e9),
    "min_budget": (int, 1, 1e6),
    "min_edges": (int, 0, 1e6),
    "max_edges": (int, 3, 1e18),
    "max_vertices": (int, 3, 1e18),
    "trials": (int, 100, 1e9),
}
_SWITCHES = (
    "any_order",
    "duplicates",
    "deletions",
    "exact_when_whole",
    "may_be_negative",
    "keeps_to_budget",
)


def _is_budget(value: object) -> bool:
    return (type(value) is int and 1 <= value <= 1e18) or (
        isinstance(value, float) and 0 < value < 1
    )


@dataclass(frozen=True)
class Contract:
    """docs/reference/contracts.md describes each field."""

    promise: Promise
    eps: float = 0.25
    delta: float = 0.1
    beta: float = 0.0
    beta_power: float = 0.0
    max_rsd: float | None = None
    max_passes: int | None = None
    max_memory: int | None = None
    bytes_per_edge: int = 1024
    min_budget: int = 3
    max_edges: int | None = None
    max_vertices: int | None = None
    trials: int | None = None
    any_order: bool = False
    duplicates: bool = False
    deletions: bool = False
    min_edges: int = 0
    exact_when_whole: bool = True
    may_be_negative: bool = False
    keeps_to_budget: bool = True
    budgets: tuple[int | float, ...] = ()  # edges, or shares of m
    ports: tuple[str, ...] = ()  # which of the paper's algorithms

    def __post_init__(self) -> None:
        for name, (kind, least, most) in _RANGES.items():
            value = getattr(self, name)
            if value is None and getattr(Contract, name) is None:
                continue
            is_number = isinstance(value, int | kind) and not isinstance(value, bool)
            if not (is_number and least <= value <= most and isfinite(value)):
                what = "a whole number" if kind is int else "a number"
                raise ValueError(f"{name} must be {what} from {least:g} to {most:g}, not {value!r}")
        for name in _SWITCHES:
            if not isinstance(getattr(self, name), bool):
                raise ValueError(f"{name} must be true or false, not {getattr(self, name)!r}")
        if not (isinstance(self.budgets, list | tuple) and all(map(_is_budget, self.budgets))):
            raise ValueError(
                "budgets must be a list, each a whole number of edges or a share of m between 0 "
                f"and 1, not {self.budgets!r}"
            )
        object.__setattr__(self, "budgets", tuple(self.budgets))
        self._check_ports()
        if self.min_edges > (self.max_edges or self.min_edges):
            raise ValueError(f"min_edges is {self.min_edges}, which is above max_edges")
        if self.promise is Promise.EXACT and not self.exact_when_whole:
            raise ValueError("exact_when_whole cannot be false under the contract exact")
        if self.deletions and self.duplicates:
            raise ValueError("deletions and duplicates cannot be claimed together")
        if self.deletions and not self.promise.counts_triangles:
            raise ValueError(f"deletions do not apply to {self.promise}")
        if self.promise is not Promise.UNBIASED and self.max_rsd is not None:
            raise ValueError("max_rsd belongs to the contract unbiased")
        if self.promise not in (Promise.MIXED, Promise.APPROXIMATE) and self.beta:
            raise ValueError("beta belongs to the contracts mixed and approximate")
        if not self.promise.counts_triangles and (self.duplicates or self.any_order):
            raise ValueError(f"duplicates and any_order do not apply to {self.promise}")

    def _check_ports(self) -> None:
        is_port, names = self.promise is Promise.PORT, self.ports
        is_list = isinstance(names, list | tuple) and all(name in PORTABLE for name in names)
        if not is_list or (is_port and not names):
            raise ValueError(f"ports must list some of {', '.join(PORTABLE)}, not {names!r}")
        if names and not is_port:
            raise ValueError("ports belongs to the contract port")
        if is_port and self.max_memory:
            raise ValueError("max_memory does not apply to port, as a trace takes memory too")
        object.__setattr__(self, "ports", tuple(name for name in PORTABLE if name in names))

    def admits(self, n: int, m: int) -> bool:
        return self.min_edges <= m <= (self.max_edges or m) and n <= (self.max_vertices or n)

    def accuracy(self, n: int, tau: float = 0) -> Accuracy:
        """For `unbiased`, which promises none, it is 1 ± ε."""
        eps, beta = Fraction(str(self.eps)), Fraction(self.beta * n**self.beta_power)
        match self.promise:
            case Promise.EXACT:
                return EXACTLY
            case Promise.MIXED:
                return one_sided(1 + eps, beta)
            case Promise.VERIFIED:
                return two_sided(eps, may_fail_below=tau)
            case _:
                return two_sided(eps, may_fail_below=beta)

    def allowed_range(self, triangles: int, n: int) -> tuple[Number, Number]:
        """Where a good estimate lies."""
        return self.accuracy(n).range_for(triangles)
