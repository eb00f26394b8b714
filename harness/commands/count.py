"""What `count` does, from a graph to an estimate and what it guarantees."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from fractions import Fraction
from hashlib import blake2b
from numbers import Integral

import numpy as np

from trispec.errors import CommandError, InputError, require_range, suggestion
from trispec.graphs.graph import Summary, summary_of
from trispec.graphs.on_disk import EdgeSource, open_clean_npy, shuffled_on_disk
from trispec.graphs.options import Reading
from trispec.graphs.ordering import is_not_random
from trispec.graphs.reading import name_of, naming, path_of, read_graph, read_rows
from trispec.progress import Progress, silent
from trispec.reports.count_report import CountReport, Order
from trispec.spec.constants import PROFILES
from trispec.spec.repairs import Repair
from trispec.spec.run import Exit, Run
from trispec.spec.stream import EdgeArray
from trispec.spec.task import DEFAULT_ROUNDS, Algorithm, Task, settings_named


@dataclass(frozen=True)
class CountOptions:
    algorithm: str = "exact"
    eps: float = 0.25
    delta: float = 0.1
    rounds: int | None = None
    tau: float | None = None
    profile: str = "practical"
    seed: int = 0
    assume_random_order: bool = False
    without: Sequence[str] = ()

    def task(self) -> Task:
        """Raises InputError."""
        for flag, value, known in (
            ("--algorithm", self.algorithm, [str(each) for each in Algorithm]),
            ("--profile", self.profile, list(PROFILES)),
            *(("--without", name, list(map(str, Repair))) for name in self.without),
        ):
            if value not in known:
                raise InputError(f"{flag} {value!r} is unknown. {suggestion(str(value), known)}")
        rounds = DEFAULT_ROUNDS if self.rounds is None else self.rounds
        tau = 1 if self.tau is None else self.tau
        for flag, whole in (("--rounds", rounds), ("--seed", self.seed)):
            if not isinstance(whole, Integral):
                raise InputError(f"{flag} must be a whole number, not {whole!r}.")
        require_range("--eps", self.eps, 0.001, 0.5)
        require_range("--delta", self.delta, 0.001, 0.5)
        require_range("--rounds", rounds, 1, 64)
        require_range("--tau", tau, 1, 1e30)
        if self.algorithm == Algorithm.VERIFIED and self.tau is None:
            raise InputError("verified needs --tau, a guess at T. log-pass finds one by itself.")
        settings = settings_named(self.eps, self.delta, self.profile, self.without)
        return Task(Algorithm(self.algorithm), settings, Fraction(str(tau)), int(rounds))

    def unused(self) -> list[str]:
        owners = {"tau": Algorithm.VERIFIED, "rounds": Algorithm.P_PASS}
        return [
            f"--{name} was not used, as only {owner} takes it."
            for name, owner in owners.items()
            if getattr(self, name) is not None and self.algorithm != owner
        ]


@dataclass
class _Stream:
    n: int
    edges: EdgeSource
    progress: Progress
    passes: int = 0

    @property
    def m(self) -> int:
        return self.edges.m

    def chunks(self) -> Iterator[EdgeArray]:
        self.passes += 1
        return self.edges.pieces(self.progress, f"pass {self.passes}")


def _ordered(
    source: object, options: CountOptions, reading: Reading, files: ExitStack, progress: Progress
) -> tuple[Summary, EdgeSource]:
    entropy = blake2b(f"order {options.seed}".encode(), digest_size=16).digest()
    rng, keep = np.random.default_rng(int.from_bytes(entropy)), options.assume_random_order
    path = path_of(source)
    if opened := path and open_clean_npy(path, reading, progress):
        summary, on_disk = opened
        return summary, on_disk if keep else shuffled_on_disk(on_disk, rng, files, progress)
    graph = read_graph(source, reading, keep, progress)
    edges = graph.edges if keep else graph.edges.take(rng.permutation(len(graph.edges)), axis=0)
    return graph.summary, EdgeSource(len(edges), lambda start, end: edges[start:end])


def _exact(source: object, reading: Reading, progress: Progress) -> tuple[Summary, Run]:
    """The counter merges duplicates as it goes, so the rows are never sorted."""
    from trispec.impl.exact import census

    with naming(source):
        rows, format_ = read_rows(source, reading, progress)
        progress(0, 0, "counting")
        # numba would compile the kernels again for an array that is read-only.
        triangles, vertices, m, self_loops = census(np.require(rows.pairs, requirements=["C", "W"]))
    summary = summary_of(rows, name_of(source), format_, vertices, m, self_loops)
    return summary, Run(Fraction(triangles), 1, m, Exit.EXACT_LAST_PASS)


def count(
    source: object, options: CountOptions, reading: Reading, progress: Progress = silent
) -> CountReport:
    task = options.task()
    # These load numba, which a mistake in the options need not wait for.
    from trispec import impl
    from trispec.impl.coins import HashCoins

    if task.algorithm is Algorithm.EXACT:
        summary, run = _exact(source, reading, progress)
        order = Order.ANY
    else:
        try:
            with ExitStack() as files:
                summary, edges = _ordered(source, options, reading, files, progress)
                order = Order.SHUFFLED
                if options.assume_random_order:
                    top = edges.rows(0, min(edges.m, edges.piece_rows))
                    order = Order.SORTED if is_not_random(top) else Order.ASSUMED
                run = impl.run(task, _Stream(summary.n, edges, progress), HashCoins(options.seed))
        except OSError as error:
            raise CommandError(
                f"a temporary file could not be written: {error.strerror}. TMPDIR sets its place."
            ) from None
    return CountReport(summary, reading, task, int(options.seed), order, run, options.unused())
