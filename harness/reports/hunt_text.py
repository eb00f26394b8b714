"""A hunt in sentences, for every form of report."""

from collections.abc import Iterator

from trispec.plurals import count_of
from trispec.reports.hunt_record import HuntRecord, NearestMiss
from trispec.reports.report import Report


def _span(name: str, low: float, high: float) -> str:
    return f"{name} {low:g}" if low == high else f"{name} from {low:g} to {high:g}"


def _nearest(miss: NearestMiss) -> str:
    low, high = miss.interval
    if miss.measure == "failure rate":
        seen = f"a failure rate of {miss.seen:.2g} (95%: {low:.2g} to {high:.2g})"
        seen += f" where {miss.claimed:g} is allowed"
    else:
        seen = f"a mean of {miss.seen:.4f} T ({low:.4f} to {high:.4f})"
    where = f"{miss.id}. That graph is {miss.in_words}"
    return f"Nearest miss: {seen}, in {miss.trials:,} fresh trials of {where}."


def _shown_by(record: HuntRecord) -> Iterator[str]:
    largest, inexact = record.largest, record.inexact
    yield (
        f"{record.subject}: the search tried {count_of(record.cases, 'case')} in "
        f"{count_of(record.trials, 'trial')}, with up to {largest['m']:,} edges, "
        f"{largest['n']:,} vertices and {largest['triangles']:,} triangles."
    )
    if spans := [_span(name, *inexact[name]) for name in ("eps", "delta") if name in inexact]:
        cases = count_of(inexact["cases"], "case")
        yield f"It sampled in {cases}, at {' and '.join(spans)}."
    if record.nearest_miss:
        yield _nearest(record.nearest_miss)


def hunt_sentences(report: Report) -> Iterator[tuple[bool, str]]:
    """Each with whether it says what was established."""
    for record in report.hunts:
        yield from ((True, sentence) for sentence in _shown_by(record))
        yield from ((False, f"Left out for {record.subject}: {x}.") for x in record.left_out)
