"""The failures that a user accepts, each by a pattern of ids and with a reason."""

from collections.abc import Iterator, Mapping, Sequence
from fnmatch import fnmatchcase

from trispec.oracles.trials.checks import Check
from trispec.oracles.verdicts.results import CheckResult, Verdict


def _matches(id_: str, pattern: str) -> bool:
    """A pattern covers what lies under it too, and only * is special."""
    plain = pattern.replace("[", "[[]").replace("?", "[?]")
    return fnmatchcase(id_, plain) or fnmatchcase(id_, f"{plain}/*")


def reason_for(id_: str, known: Mapping[str, str]) -> str:
    return next((reason for pattern, reason in known.items() if _matches(id_, pattern)), "")


def stale_entries(
    known: Mapping[str, str],
    results: Sequence[CheckResult],
    planned: Sequence[Check],
    possible: Sequence[Check],
    is_whole: bool,
) -> Iterator[CheckResult]:
    """Those that passed, or that name none of the `possible` checks, which include --deep's."""
    ran = {result.id for result in results}
    for pattern, reason in known.items():
        verdicts = {result.verdict for result in results if _matches(result.id, pattern)}
        # It may still fail in a check that did not run.
        is_covered = is_whole or all(x.id in ran for x in planned if _matches(x.id, pattern))
        if is_covered and verdicts - {Verdict.SKIPPED} and Verdict.FAIL not in verdicts:
            why = "no longer fails"
        elif is_whole and not any(_matches(check.id, pattern) for check in possible):
            why = "matches no check"
        else:
            continue
        detail = f"The known failure {pattern!r} ({reason}) {why}. Remove it."
        yield CheckResult(Verdict.FAIL, detail, 0, id=f"stale/{pattern}")
