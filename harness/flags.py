"""The options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

JsonFile = Annotated[
    Path | None,
    typer.Option("--json", metavar="FILE", help="Write the results as JSON; - is standard output."),
]
Seed = Annotated[int, typer.Option(help="One seed gives one set of results.")]
Workers = Annotated[
    int | None, typer.Option(min=1, help="Processes.  [default: one for each core]")
]
JunitFile = Annotated[
    Path | None, typer.Option("--junit", metavar="FILE", help="Write the results as JUnit XML.")
]
Graphs = Annotated[
    list[Path] | None,
    typer.Option(metavar="FILE", help="Also check on this edge list. May be repeated."),
]
Alpha = Annotated[float, typer.Option(help="The whole run's false-alarm budget.")]
Only = Annotated[
    list[str] | None,
    typer.Option(metavar="TEXT", help="Run only what has this in its id. May be repeated."),
]

# These override a subject's configuration, so None is "not given".
ContractName = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="exact, approximate, mixed, verified, unbiased, segmenter or heavy-oracle.",
    ),
]
Eps = Annotated[float | None, typer.Option(help="The accuracy claimed.  [default: 0.25]")]
Delta = Annotated[float | None, typer.Option(help="The failure rate allowed.  [default: 0.1]")]
Beta = Annotated[float | None, typer.Option(help="For mixed: the additive error.  [default: 0]")]
MinBudget = Annotated[
    int | None, typer.Option(help="The least budget that it accepts.  [default: 3]")
]
Timeout = Annotated[
    float | None, typer.Option(metavar="SECONDS", help="For one call.  [default: 60]")
]
Config = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="[default: the nearest trispec.toml or pyproject.toml]"),
]
