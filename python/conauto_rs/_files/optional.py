"""What the readers that rest on another library share."""

from __future__ import annotations

import importlib
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from .._core import Graph

FENCE = b"```"
# In the place of a bad graph. Only a caller that has asked to skip errors meets it.
SKIPPED: Any = None


class Record(NamedTuple):
    """A graph, and the part of the file that `unique` echoes for it."""

    graph: Graph
    text: bytes = b""
    # What has to stand above the first text of this file.
    header: bytes = b""


def require(module: str, name: str, title: str, extra: str | None = None) -> Any:
    """Imports the library that reads the file `name`, whose format is called `title`."""
    library = module.partition(".")[0]
    extra = extra or library
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(
            f"{name}: reading {title} needs {library}: install it, or this package's extra "
            f"'{extra}', as in pip install 'conauto-rs[{extra}]'",
            name=library,
        ) from error


def numbered_lines(chunks: Iterable[bytes], skipped: int) -> Iterator[tuple[int, bytes]]:
    """Each line in chunks of whole lines, with its line end and its number in the file."""
    lines = (line for chunk in chunks for line in chunk.splitlines(keepends=True))
    return enumerate((line.removeprefix(b"\xef\xbb\xbf") for line in lines), skipped + 1)


def is_filler(line: bytes) -> bool:
    """Whether a line is blank, a Markdown fence or an end-of-file mark."""
    return line.strip() in (b"", b"\x1a") or line.startswith(FENCE)
