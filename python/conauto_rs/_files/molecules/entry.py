"""One molecule of a file, before RDKit has seen it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

Lines = Iterator[tuple[int, bytes]]


class Entry(NamedTuple):
    line: int
    # What RDKit is given, and what the file has.
    source: str
    text: bytes
    header: bytes = b""
    # The cells that could be the formula too, in a row that is wider than the header.
    rivals: Sequence[str] = ()
    # Why RDKit would read another molecule, if it would.
    fault: str = ""
    # Whether the fault leaves open where the next molecule starts.
    ends_reading: bool = False


def decoded(data: bytes) -> str:
    # Only names and remarks can have other characters than ASCII.
    return data.decode(errors="backslashreplace")


def with_line_end(line: bytes) -> bytes:
    return line if line.endswith((b"\n", b"\r")) else line + b"\n"
