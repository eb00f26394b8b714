"""The settings that are lists or tables, read from flags and written as flags."""

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

from trispec.errors import InputError

# An id may hold "budget=5" or "budget=*".
_BEFORE_A_REASON = re.compile(r"=(?![\d*])")


def _value(text: str) -> Any:
    """A number, true, false or a list as in JSON, and otherwise the text itself."""
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return text


def _text(value: object) -> str:
    is_plain = isinstance(value, str) and _value(value) == value
    return str(value) if is_plain else json.dumps(value)


def _pairs(flag: str, texts: Sequence[str], between: re.Pattern[str], form: str) -> dict[str, str]:
    pairs = [between.split(text, maxsplit=1) for text in texts]
    for text, pair in zip(texts, pairs, strict=True):
        if len(pair) != 2 or not pair[0].strip():
            raise InputError(f"{flag} must be {form}, not {text!r}.")
    return {name.strip(): value for name, value in pairs}


def settings_from_flags(flags: Mapping[str, Any]) -> dict[str, Any]:
    settings = {key: value for key, value in flags.items() if value is not None}
    for key in settings.keys() & {"budgets", "ports", "signs", "takes"}:
        settings[key] = [_value(word.strip()) for word in settings[key].split(",") if word]
    if texts := settings.pop("argument", None):
        pairs = _pairs("--argument", texts, re.compile("="), "NAME=VALUE")
        settings["arguments"] = {name: _value(text) for name, text in pairs.items()}
    if texts := settings.pop("known_failure", None):
        pairs = _pairs("--known-failure", texts, _BEFORE_A_REASON, "ID=REASON")
        settings["known_failures"] = {id_: reason.strip() for id_, reason in pairs.items()}
    if texts := settings.pop("find", None):
        settings["finds"] = list(map(_value, texts))
    return settings


def flags_of(settings: Mapping[str, Any]) -> dict[str, object]:
    """The other way, for `command_line`."""
    flags: dict[str, object] = {}
    for key, value in settings.items():
        if value is None:
            continue
        if key == "command":
            flags[key] = bool(value)
        elif key == "arguments":
            flags["argument"] = [f"{name}={_text(x)}" for name, x in value.items()]
        elif key == "finds":
            flags["find"] = list(map(json.dumps, value))
        elif key == "known_failures":
            flags["known_failure"] = [
                f"{id_}={reason}" if _BEFORE_A_REASON.match(f"={reason}") else f"{id_}= {reason}"
                for id_, reason in value.items()
            ]
        elif isinstance(value, list | tuple):
            flags[key] = ",".join(map(_text, value))
        elif value is False:
            flags[f"no_{key}"] = True
        else:
            flags[key] = value
    return flags
