"""From the document to the page. Every value is escaped, but for the MathML that trispec wrote."""

import re
from collections.abc import Mapping
from importlib.resources import files
from typing import Any

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup, escape

from trispec.proofs.engine.mathml import GREEK
from trispec.reports.console import printable
from trispec.reports.page import charts, dependencies, hunt_charts
from trispec.reports.standing import MEANINGS
from trispec.reports.wording import KIND_TITLES, PROFILE_NOTES, SUMMARY_TITLES, tally


def _as_text(value: object) -> object:
    """HTML cannot hold every control character, and others would reorder the text around them."""
    if isinstance(value, Markup) or not isinstance(value, str):
        return value
    return "\n".join(map(printable, value.split("\n")))


def _prose(text: str) -> Markup:
    """The paper's symbols, where words about it have them in plain letters."""
    shown = str(escape(_as_text(text)))
    shown = re.sub(r"[A-Za-z]+", lambda word: GREEK.get(word[0], word[0]), shown)
    shown = re.sub(r"sqrt\((\w)\)", r"√\1", shown)
    shown = re.sub(r"\b(\w)_([A-Za-z0-9]{1,2})\b", r"\1<sub>\2</sub>", shown)
    shown = re.sub(r"\^(O\b|-?\d+(\.\d+)?|[a-z]\b)", r"<sup>\1</sup>", shown)
    for plain, sign in (("+-", "±"), ("&lt;=", "≤"), ("&gt;=", "≥")):
        shown = shown.replace(plain, sign)
    return Markup(shown)


def _breakable(id_: str) -> Markup:
    """So that a narrow page breaks it between its parts."""
    return Markup(re.sub("[/,]", r"\g<0><wbr>", str(escape(_as_text(id_)))))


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
    environment.filters |= {
        "id": _breakable,
        "prose": _prose,
        "tally": tally,
        "number": _number,
        "share": "{:.0%}".format,
    }
    environment.globals |= {
        "charts": charts,
        "dependencies": dependencies,
        "hunt_charts": hunt_charts,
        "MEANINGS": MEANINGS,
        "KIND_TITLES": KIND_TITLES,
        "PROFILE_NOTES": PROFILE_NOTES,
        "SUMMARY_TITLES": SUMMARY_TITLES,
    }
    page = environment.get_template("page.html").render(run=document)
    # So that no mail program or file server can get its encoding wrong.
    return page.encode("ascii", "xmlcharrefreplace").decode()
