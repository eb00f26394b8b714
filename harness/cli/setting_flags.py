"""A flag for each setting of a subject. They override its configuration, so None is "not given"."""

from typing import Annotated, Any, NamedTuple

import typer

Text = str | None
Switch = bool | None


def _flag(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


def _switch(text: str) -> Any:
    return typer.Option(help=text, show_default=False)


Timeout = Annotated[float | None, _flag("SECONDS", "For one call.  [default: 60]")]


class ContractFlags(NamedTuple):
    contract: Annotated[
        Text,
        _flag(
            "NAME",
            "exact, approximate, mixed, verified, unbiased, segmenter, heavy-oracle or port.",
        ),
    ] = None
    ports: Annotated[
        Text, _flag("A,B", "Which of the paper's algorithms it ports, such as verified,one-pass.")
    ] = None
    eps: Annotated[float | None, _flag("X", "The accuracy claimed.  [default: 0.25]")] = None
    delta: Annotated[float | None, _flag("X", "The failure rate allowed.  [default: 0.1]")] = None
    beta: Annotated[
        float | None,
        _flag(
            "X", "For mixed, the additive error; for approximate, the T below which it may FAIL."
        ),
    ] = None
    beta_power: Annotated[float | None, _flag("X", "That amount is beta * n^X.")] = None
    max_rsd: Annotated[float | None, _flag("X", "For unbiased: a bound on sd(X)/T.")] = None
    max_passes: Annotated[int | None, _flag("N", "Fail a call that makes more.")] = None
    max_memory: Annotated[
        int | None, _flag("BYTES", "Fail if more is measured on a long stream.")
    ] = None
    bytes_per_edge: Annotated[
        int | None, _flag("BYTES", "The most that a stored edge takes.  [default: 1024]")
    ] = None
    min_budget: Annotated[
        int | None, _flag("N", "The least budget that it accepts.  [default: 3]")
    ] = None
    budgets: Annotated[
        Text, _flag("A,B", "For your own graphs: numbers of edges, or shares of m.")
    ] = None
    min_edges: Annotated[int | None, _flag("N", "Skip shorter streams.")] = None
    max_edges: Annotated[int | None, _flag("N", "Skip longer streams.")] = None
    max_vertices: Annotated[int | None, _flag("N", "Skip graphs with more.")] = None
    trials: Annotated[
        int | None,
        _flag(
            "N",
            "For a mean on a tiny graph, or for each graph of compare.  "
            "[default: 20000, or 600 for a command]",
        ),
    ] = None
    any_order: Annotated[Switch, _switch("The claim holds in fixed orders too.")] = None
    duplicates: Annotated[
        Switch, _switch("The claim holds with repeated edges and self-loops.")
    ] = None
    deletions: Annotated[Switch, _switch("The claim holds when edges are also deleted.")] = None
    may_be_negative: Annotated[Switch, _switch("An estimate may be below 0.")] = None
    exact_when_whole: Annotated[
        Switch, _switch("It is exact once its budget holds the stream.  [default: yes]")
    ] = None
    keeps_to_budget: Annotated[
        Switch, _switch("The budget bounds the edges that it stores.  [default: yes]")
    ] = None
    known_failure: Annotated[
        list[str] | None, _flag("ID=REASON", "Accept this failure. May be repeated.")
    ] = None
    find: Annotated[
        list[str] | None, _flag("JSON", "Also try this find of a hunt. May be repeated.")
    ] = None
    timeout: Timeout = None


class SubjectFlags(NamedTuple):
    input_as: Annotated[
        Text, _flag("FORM", "For Python: stream, edges, array, networkx or path.")
    ] = None
    argument: Annotated[
        list[str] | None,
        _flag("NAME=VALUE", "For Python: a parameter, as in k={budget}. May be repeated."),
    ] = None
    on_edge: Annotated[Text, _flag("METHOD", "For a class: it takes one edge.")] = None
    on_deletion: Annotated[Text, _flag("METHOD", "For a class: it deletes one edge.")] = None
    on_input: Annotated[Text, _flag("METHOD", "For a class: it reads the whole input.")] = None
    estimate: Annotated[
        Text, _flag("NAME", "For Python: the method, attribute or key that has the estimate.")
    ] = None
    by_vertex: Annotated[Text, _flag("NAME", "Likewise, for each vertex's count.")] = None
    python: Annotated[Text, _flag("PATH", "Run it in this interpreter or virtual environment.")] = (
        None
    )
    command: Annotated[
        Switch,
        typer.Option("--command", help="The subject is a command line, such as './count {edges}'."),
    ] = None
    protocol: Annotated[Text, _flag("NAME", "For a command: run or lines.  [default: run]")] = None
    takes: Annotated[Text, _flag("A,B", "For the line protocol: the parameters that it uses.")] = (
        None
    )
    cwd: Annotated[Text, _flag("FOLDER", "For a command: its working directory.")] = None
    input: Annotated[Text, _flag("FILE", "For a command: a fixed name for its edge file.")] = None
    output: Annotated[Text, _flag("FILE", "For a command: the file that holds its answer.")] = None
    pattern: Annotated[Text, _flag("REGEX", "For a command: it finds the estimate.")] = None
    peak_pattern: Annotated[Text, _flag("REGEX", "Likewise, for the edges that it stored.")] = None
    vertex_pattern: Annotated[Text, _flag("REGEX", "Likewise, for a vertex and its count.")] = None
    input_header: Annotated[
        Text, _flag("TEXT", "A first line of the subject's input, such as '{n} {m}'.")
    ] = None
    line: Annotated[Text, _flag("TEXT", "A line of the subject's input.  [default: {u} {v}]")] = (
        None
    )
    signs: Annotated[
        Text, _flag("A,B", "How an insertion and a deletion are spelled.  [default: 1,-1]")
    ] = None
    first_id: Annotated[int | None, _flag("N", "1 if the subject's vertices start at 1.")] = None

    def settings(self) -> dict[str, Any]:
        from trispec.subjects.as_flags import settings_from_flags

        return settings_from_flags(self._asdict())


class SettingFlags(NamedTuple):
    """For every command that judges a subject."""

    claimed: ContractFlags
    called: SubjectFlags

    def settings(self) -> dict[str, Any]:
        """As GateOptions takes them."""
        from trispec.subjects.as_flags import settings_from_flags

        return settings_from_flags(self.claimed._asdict() | self.called._asdict())
