"""Cutting an SDF file into records."""

from __future__ import annotations

from collections.abc import Iterator

from ..optional import FENCE, is_filler
from .entry import Entry, Lines, decoded, with_line_end

END_OF_RECORD = b"$$$$"
END_OF_MOLECULE = b"M  END"


def entries(lines: Lines) -> Iterator[Entry]:
    record: list[bytes] = []
    number = 0
    for number, line in lines:
        # A blank line on top is the molecule's title, so it stays.
        if record or not line.startswith(FENCE):
            record.append(with_line_end(line))
        if line.startswith(END_OF_RECORD):
            yield _entry(number, record, b"")
            record = []
    if not all(map(is_filler, record)):
        yield _entry(number, record, END_OF_RECORD + b"\n")


def _entry(last_line: int, record: list[bytes], missing_end: bytes) -> Entry:
    source = b"".join(line.rstrip(b"\r\n") + b"\n" for line in record) + missing_end
    is_joined = source.count(END_OF_MOLECULE) > 1 and _count_molecules(record) > 1
    fault = "this record has several molecules; put a line '$$$$' after each" if is_joined else ""
    text = b"".join(record) + missing_end
    return Entry(last_line + 1 - len(record), decoded(source), text, fault=fault)


def _count_molecules(record: list[bytes]) -> int:
    """RDKit reads the first and passes over the others. One inside a data item is only a value."""
    count, is_data = 0, False
    for line in record:
        is_data = line.startswith(b">") or (is_data and bool(line.strip()))
        count += line.startswith(END_OF_MOLECULE) and not is_data
    return count
