"""From the document to the page. Every value is escaped, but for the MathML that trispec wrote."""

from collections.abc import Mapping
from importlib.resources import files
from typing import Any

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup

from trispec.reports.console import printable
from trispec.reports.page import charts, dependencies
from trispec.reports.standing import MEANINGS
from trispec.reports.wording import KIND_TITLES, PROFILE_NOTES, tally


def _as_text(value: object) -> object:
    """HTML cannot hold every control character, and others would reorder the text around them."""
    if isinstance(value, Markup) or not isinstance(value, str):
        return value
    return "\n".join(map(printable, value.split("\n")))


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"


def as_html(document: Mapping[str, Any]) -> str:
    folder = files(__package__) / "templates"
    environment = Environment(
        loader=FunctionLoader(lambda name: (folder / name).read_text(encoding="utf-8")),
        autoescape=True,
        finalize=_as_text,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"tally": tally, "number": _number, "share": "{:.0%}".format}
    environment.globals |= {
        "charts": charts,
        "dependencies": dependencies,
        "MEANINGS": MEANINGS,
        "KIND_TITLES": KIND_TITLES,
        "PROFILE_NOTES": PROFILE_NOTES,
    }
    page = environment.get_template("page.html").render(run=document)
    # So that no mail program or file server can get its encoding wrong.
    return page.encode("ascii", "xmlcharrefreplace").decode()
