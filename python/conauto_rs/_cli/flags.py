"""The keywords of `read` that a message advises, spelled as this command's flags."""

from __future__ import annotations

import re
from collections.abc import Iterable

from .._files.options import ReadOptions

DEFAULTS = ReadOptions._field_defaults
# An apostrophe that follows a letter opens no quote.
_QUOTED = r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_ITEM = rf"(?:{_QUOTED}|\d+)"
_VALUE = rf"True|False|{_ITEM}|[(\[](?:{_ITEM},? ?)+[)\]]"
_TOKEN = rf"{_QUOTED}|(?<![\w/.-])({'|'.join(DEFAULTS)})\b(?:=({_VALUE}))?"


def with_flags(message: str, files: Iterable[str]) -> str:
    """Messages start with the file's name, and quote what they cite. Both stay as they are."""
    places = (name + end for name in files for end in ":,/")
    name = max(filter(message.startswith, places), key=len, default="")
    return name + re.sub(_TOKEN, _flag, message[len(name) :])


def _flag(token: re.Match[str]) -> str:
    import ast

    keyword, literal = token.groups("")
    name = keyword.replace("_", "-")
    if not literal:
        # Keywords such as `header` are also plain words.
        return f"--{name}" if name != keyword else token[0]
    try:
        value = ast.literal_eval(literal)
    except (SyntaxError, ValueError):  # Another library has cited a file without quotes.
        return token[0]
    if value is DEFAULTS[keyword]:
        return f"no --no-{name}" if value else f"no --{name}"
    if value is False:
        return "--undirected" if keyword == "directed" else f"--no-{name}"
    if value is True:
        return f"--{name}"
    text = ",".join(map(str, value)) if isinstance(value, tuple | list) else str(value)
    if isinstance(value, str) or not re.fullmatch(r"[\w,]+", text):
        text = "'" + text.replace("'", r"'\''").replace("\t", r"\t") + "'"
    return f"--{name} {text}"
