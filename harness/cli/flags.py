"""The options that several commands share, alone or in groups."""

import inspect
from collections.abc import Callable, Iterator
from enum import StrEnum
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer

from trispec.cli.setting_flags import ContractFlags, SettingFlags, SubjectFlags

if TYPE_CHECKING:
    from trispec.graphs.options import Reading
    from trispec.workers.pools import Placement


class Profile(StrEnum):
    PRACTICAL = "practical"
    PAPER = "paper"
    PROVED = "proved"


ProfileName = Annotated[Profile, typer.Option(help="The constants.")]
JsonFile = Annotated[
    Path | None,
    typer.Option("--json", metavar="FILE", help="Write the results as JSON; - is standard output."),
]
Seed = Annotated[int, typer.Option(help="One seed gives one set of results.")]
Workers = Annotated[
    int | None, typer.Option(min=1, help="Processes.  [default: one for each core]")
]
Graphs = Annotated[
    list[Path] | None,
    typer.Option(metavar="FILE", help="Also check on this graph. May be repeated."),
]
Alpha = Annotated[float, typer.Option(help="The whole run's false-alarm budget.")]
Only = Annotated[
    list[str] | None,
    typer.Option(metavar="TEXT", help="Run only what has this in its id. May be repeated."),
]
Config = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="[default: the nearest trispec.toml or pyproject.toml]"),
]


class ReadingFlags(NamedTuple):
    format: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="edge-list, matrix-market, metis, dimacs, pajek, gml, graphml, graph6, sparse6, "
            "sif, npy, parquet, adjacency-list or adjacency-matrix.  [default: detected]",
        ),
    ] = None
    columns: Annotated[
        str | None,
        typer.Option(metavar="A,B", help="The columns of the vertices, by name or from 1."),
    ] = None
    header: Annotated[
        int | None,
        typer.Option(metavar="LINES", help="How many come before the edges, comments aside."),
    ] = None
    separator: Annotated[
        str | None, typer.Option(metavar="NAME", help="tab, comma, semicolon, space or a mark.")
    ] = None
    comments: Annotated[
        str | None, typer.Option(metavar="MARKS", help="What starts one: #, %, #% or none.")
    ] = None
    names: Annotated[
        bool,
        typer.Option("--names", help="Vertex ids are text, even where they look like numbers."),
    ] = False

    def reading(self) -> "Reading":
        from trispec.graphs.options import Reading

        return Reading(**self._asdict())


class OutputFlags(NamedTuple):
    json_file: JsonFile = None
    junit_file: Annotated[
        Path | None, typer.Option("--junit", metavar="FILE", help="Write the results as JUnit XML.")
    ] = None
    html_file: Annotated[
        Path | None,
        typer.Option("--html", metavar="FILE", help="Write a report as one self-contained page."),
    ] = None
    verbose: Annotated[
        bool, typer.Option("--verbose", "-v", help="List every check, and not only a summary.")
    ] = False

    def files(self) -> dict[str, Path | None]:
        return {"--json": self.json_file, "--junit": self.junit_file, "--html": self.html_file}


class WorkerFlags(NamedTuple):
    workers: Workers = None
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run the trials on this Dask cluster.")
    ] = None

    def placement(self) -> "Placement":
        from trispec.workers.pools import Placement, cores

        return Placement(self.workers or cores(), self.scheduler)


_GROUPS = (ContractFlags, OutputFlags, ReadingFlags, SettingFlags, SubjectFlags, WorkerFlags)


def _options_of(owner: Callable[..., object]) -> Iterator[inspect.Parameter]:
    for parameter in inspect.signature(owner).parameters.values():
        if parameter.annotation in _GROUPS:
            yield from _options_of(parameter.annotation)
        else:
            yield parameter.replace(kind=parameter.KEYWORD_ONLY)


def _called(owner: Callable[..., object], given: dict[str, Any]) -> object:
    return owner(
        **{
            name: _called(x.annotation, given) if x.annotation in _GROUPS else given[name]
            for name, x in inspect.signature(owner).parameters.items()
        }
    )


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Typer sees each group's fields as options, and the command is given the group."""

    @wraps(command)
    def grouped(**given: Any) -> None:
        _called(command, given)

    flat = list(_options_of(command))
    vars(grouped)["__signature__"] = inspect.Signature(flat)
    grouped.__annotations__ = {option.name: option.annotation for option in flat}
    return grouped
