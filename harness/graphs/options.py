"""What a user may say about a file, where its content leaves a doubt."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any

from trispec.errors import InputError, suggestion

FORMATS = (
    "edge-list",
    "matrix-market",
    "metis",
    "dimacs",
    "pajek",
    "gml",
    "graphml",
    "graph6",
    "sparse6",
    "sif",
    "npy",
    "parquet",
    "adjacency-list",
    "adjacency-matrix",
)
SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
_OTHER_NAMES = {"mtx": "matrix-market", "net": "pajek"} | dict.fromkeys(
    ("edgelist", "edges", "csv", "tsv", "snap", "konect"), "edge-list"
)


@dataclass(frozen=True)
class Reading:
    """None means that it is detected. docs/reference/graph-files.md describes each field."""

    format: str | None = None
    columns: str | Sequence[int | str] | None = None
    header: int | None = None
    separator: str | None = None
    comments: str | None = None
    names: bool = False

    def __post_init__(self) -> None:
        if self.format is not None and self.chosen_format not in FORMATS:
            hint = suggestion(str(self.format), FORMATS)
            raise InputError(f"--format {self.format!r} is no format. {hint}")
        if self.separator is not None and not re.fullmatch(
            r"""[^\w"'#%\n.-]""", str(self.chosen_separator), re.ASCII
        ):
            hint = suggestion(str(self.separator), SEPARATORS)
            raise InputError(f"--separator {self.separator!r} is no separator. {hint}")
        if self.header is not None and (type(self.header) is not int or self.header < 0):
            raise InputError(f"--header must be a number of lines, not {self.header!r}.")
        if self.comments not in (None, "none", "#", "%", "#%", "%#"):
            raise InputError(f"--comments must be #, %, #% or none, not {self.comments!r}.")
        if not isinstance(self.names, bool):
            raise InputError(f"names must be true or false, not {self.names!r}.")
        pair = self.chosen_columns
        if pair is not None and (len(set(pair)) != 2 or len(pair) != 2 or {-1, ""} & set(pair)):
            raise InputError(
                "--columns takes two different columns, by name or counted from 1, as in 2,3. "
                f"It was given {self.columns!r}."
            )

    @property
    def chosen_format(self) -> str | None:
        name = str(self.format).lower()
        return None if self.format is None else _OTHER_NAMES.get(name, name)

    @property
    def chosen_separator(self) -> str | None:
        name = str(self.separator)
        return None if self.separator is None else SEPARATORS.get(name, name)

    @property
    def chosen_columns(self) -> list[int | str] | None:
        """Positions from 0, or names."""
        if self.columns is None:
            return None
        given = self.columns if isinstance(self.columns, list | tuple) else None
        words = [str(each).strip() for each in given or str(self.columns).split(",")]
        return [int(word) - 1 if word.isdecimal() and len(word) < 10 else word for word in words]

    @property
    def comment_marks(self) -> tuple[str, ...]:
        return () if self.comments == "none" else tuple(self.comments or "#%")

    def given(self) -> dict[str, object]:
        return {
            each.name: getattr(self, each.name)
            for each in fields(self)
            if getattr(self, each.name) is not each.default
        }


READING_KEYS = tuple(each.name for each in fields(Reading))


def reading_from(settings: Mapping[str, Any]) -> Reading:
    for key in settings:
        if key not in READING_KEYS:
            raise InputError(f"{key!r} is no setting of a graph. {suggestion(key, READING_KEYS)}")
    return Reading(**settings)
