"""What the readers that rest on another library share."""

from __future__ import annotations

import importlib
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from .._core import Graph

FENCE = b"```"


class Record(NamedTuple):
    """A graph, and the part of the file that `unique` echoes for it."""

    graph: Graph
    text: bytes = b""
    # What has to stand above the first text of this file.
    header: bytes = b""


def require(module: str, name: str, title: str) -> Any:
    """Imports the library that reads the file `name`, whose format is called `title`."""
    extra = module.partition(".")[0]
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(
            f"{name}: reading {title} needs {extra}: install it, or this package's extra "
            f"'{extra}', as in pip install 'conauto-rs[{extra}]'",
            name=extra,
        ) from error


def numbered_lines(chunks: Iterable[bytes], skipped: int) -> Iterator[tuple[int, bytes]]:
    """Each line after the first `skipped`, with its number from 1 and its line end."""
    for number, line in enumerate(_lines(chunks), 1):
        if number > skipped:
            yield number, line.removeprefix(b"\xef\xbb\xbf")


def _lines(chunks: Iterable[bytes]) -> Iterator[bytes]:
    unfinished: list[bytes] = []
    for chunk in chunks:
        unfinished.append(chunk)
        if b"\n" in chunk or b"\r" in chunk:
            # The last line may go on, if only with the LF of a CRLF.
            *lines, last = b"".join(unfinished).splitlines(keepends=True)
            unfinished = [last]
            yield from lines
    yield from b"".join(unfinished).splitlines(keepends=True)


def is_filler(line: bytes) -> bool:
    """Whether a line is blank, a Markdown fence or an end-of-file mark."""
    return line.strip() in (b"", b"\x1a") or line.startswith(FENCE)
