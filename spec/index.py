"""The table of statements in docs/reference/paper-to-code.md. `make errata` writes it."""

import re
import sys
from pathlib import Path

from trispec.spec.statements import Statement, statements

_TABLE = re.compile(r"(?m)^\| Statement \|.*\n(?:\|.*\n)*")


def _row(statement: Statement) -> str:
    file, _, name = statement.place.removeprefix("spec/lemmas/").partition(": ")
    code = (f"`{x.__module__.removeprefix('trispec.spec.')}.{x.__name__}`" for x in statement.code)
    says = statement.says.replace("*", r"\*").replace("<", r"\<")
    return f"| {statement.number} | {says} | `{file}`: `{name}` | {', '.join(code)} |\n"


def with_fresh_table(page: str) -> str:
    head = "| Statement | Says | Object | Runs as |\n| --- | --- | --- | --- |\n"
    rows = (_row(part) for statement in statements() for part in statement.parts)
    return _TABLE.sub(lambda _: head + "".join(rows), page, count=1)


if __name__ == "__main__":
    path = Path(sys.argv[1])
    path.write_text(with_fresh_table(path.read_text(encoding="utf-8")), encoding="utf-8")
