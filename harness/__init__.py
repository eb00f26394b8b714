"""The executable specification of *Parameter-Free Triangle Counting*, and a referee for it.

The public interface is the `trispec` command, the names in `__all__` here, and `trispec.claims`.
Every other module is internal.
"""

import json
import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from trispec.errors import InputError

if TYPE_CHECKING:
    from trispec.claims import Step

__all__ = ["InputError", "Results", "audit"]


@dataclass(frozen=True)
class Results:
    exit_code: int  # as the command's
    document: dict[str, Any]  # as `--json` writes it

    @property
    def results(self) -> list[dict[str, Any]]:
        return list(self.document["results"])


def audit(*wanted: "str | os.PathLike[str] | Step", strict: bool = False, seed: int = 0) -> Results:
    """As `trispec audit`, in this process. It also takes steps themselves. Raises InputError."""
    from trispec import auditing, document

    listed = [os.fspath(each) if isinstance(each, os.PathLike) else each for each in wanted]
    report = auditing.audit(listed, auditing.AuditOptions(strict, seed))
    return Results(int(report.outcome), json.loads(document.as_json(report)))
