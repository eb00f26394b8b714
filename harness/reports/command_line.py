"""The command line that repeats a run."""

from collections.abc import Mapping, Sequence


def command_line(words: Sequence[str], options: Mapping[str, object]) -> list[str]:
    """An option that is None or False is left out, and a list repeats its flag."""
    flags = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        for each in value if isinstance(value, list | tuple) else [value]:
            if each is not None and each is not False:
                flags.append(flag if each is True else f"{flag}={each}")
    command, *arguments = words
    if any(each.startswith("-") for each in arguments):
        return ["trispec", command, *flags, "--", *arguments]
    return ["trispec", command, *arguments, *flags]
