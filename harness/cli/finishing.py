"""The end of a command: its report in each form asked for, and its exit code."""

import sys
from typing import TYPE_CHECKING

import typer

from trispec.cli.flags import OutputFlags
from trispec.reports.output_files import STANDARD_OUTPUT, write_output

if TYPE_CHECKING:
    from trispec.reports.report import Report


def finish(report: "Report", outputs: OutputFlags) -> None:
    from trispec.reports import document, junit
    from trispec.reports.console import console_for
    from trispec.reports.terminal import screen

    is_taken = STANDARD_OUTPUT in outputs.files().values()
    try:
        screen.show(report, console_for(sys.stderr if is_taken else sys.stdout), outputs.verbose)
    finally:  # a closed pipe must not cost the user the files
        fields = document.as_document(report) if outputs.json_file or outputs.html_file else {}
        if outputs.json_file:
            write_output("--json", outputs.json_file, document.as_json(fields))
        if outputs.junit_file:
            write_output("--junit", outputs.junit_file, junit.as_junit(report))
        if outputs.html_file:
            from trispec.reports.page.rendering import as_html

            write_output("--html", outputs.html_file, as_html(fields))
    raise typer.Exit(report.exit_code)
