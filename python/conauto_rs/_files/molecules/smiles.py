"""Finding the formula in each row of a SMILES file, or of a table with a column of them."""

from __future__ import annotations

import csv
import itertools
import re
from collections.abc import Iterator

from ..optional import is_filler
from ..options import ReadOptions
from .entry import Entry, Lines, decoded, with_line_end

COLUMN_NAMES = ("smiles", "canonicalsmiles", "isomericsmiles")
# Excel's hint at the delimiter, and the rows that it leaves empty.
_NO_ROW = re.compile(rb"sep=.?\s*|[,;][,;\s]*")


def entries(lines: Lines, options: ReadOptions) -> Iterator[Entry]:
    marks = "#%" if options.comments is None else options.comments
    starts = tuple(mark.encode() for mark in marks)
    rows = (
        (number, line)
        for number, line in lines
        if not (is_filler(line) or line.startswith(starts) or _NO_ROW.fullmatch(line))
    )
    first = next(rows, None)
    if first is None:
        return
    top = decoded(first[1])
    delimiter = options.delimiter or next((mark for mark in "\t,;" if mark in top), " ")
    titles = [title.replace("_", "").replace(" ", "").lower() for title in _cells(top, delimiter)]
    column = next((titles.index(title) for title in COLUMN_NAMES if title in titles), None)
    has_header = column is not None if options.header is None else options.header
    header = with_line_end(first[1]) if has_header else b""
    for number, line in itertools.chain([] if has_header else [first], rows):
        source = decoded(line).strip()
        is_cut = delimiter != " " and (has_header or _ends_at(source, delimiter))
        if not (column or is_cut):
            yield Entry(number, source, with_line_end(line), header, fault=_misspelling(source))
            continue
        if is_cut and b'"' in line:
            whole = _whole_row(line, lines, delimiter)
            if whole is None:
                yield Entry(number, source, line, fault="a quote in this row is not closed")
                return
            line = whole
        cells = _cells(decoded(line), delimiter)
        source = "".join(cells[column or 0 :][:1])
        # A delimiter in a cell further left moves the formula to the right.
        rivals = cells[column + 1 :][: max(len(cells) - len(titles), 0)] if column else []
        yield Entry(number, source, with_line_end(line), header, rivals, _misspelling(source))


def _ends_at(line: str, delimiter: str) -> bool:
    """Whether the formula ends at a comma or the like. RDKit itself takes a name after a blank."""
    return any(delimiter in word for word in line.split(None, 1)[:1])


def _misspelling(source: str) -> str:
    """RDKit drops what is not ASCII from both ends of a formula, such as a Cyrillic C."""
    if source.isascii():
        return ""
    formula = source.split(None, 1)[0]
    letter = next((c for c in formula if c.isalnum() and not c.isascii()), None)
    return f"{formula!r} is not valid SMILES, since it has {letter!a}" if letter else ""


def _cells(row: str, delimiter: str, *, strict: bool = False) -> list[str]:
    if delimiter == " ":
        return row.split()
    try:
        reader = csv.reader([row], delimiter=delimiter, skipinitialspace=True, strict=strict)
        return [cell.strip() for cell in next(reader, [])]
    except csv.Error:
        return []


def _whole_row(first: bytes, lines: Lines, delimiter: str) -> bytes | None:
    """A line and those that a quoted cell goes on in; `None` if a stray quote swallows rows."""
    taken: list[bytes] = []

    def remembered() -> Iterator[str]:
        for line in itertools.chain([first], (line for _, line in lines)):
            taken.append(line)
            yield decoded(line)

    try:
        next(csv.reader(remembered(), delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return None
    row = b"".join(taken)
    return row if len(taken) == 1 or _cells(decoded(row), delimiter, strict=True) else None
