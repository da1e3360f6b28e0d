"""Finding the formula in each row of a SMILES file, or of a table with a column of them."""

from __future__ import annotations

import csv
import itertools
import re
from collections.abc import Iterator

from ..._core import _SMILES_COLUMNS, _warn_of_file
from ..optional import is_filler
from ..options import ReadOptions
from .entry import Entry, Lines, decoded, with_line_end

# Excel's hint at the delimiter, and the rows that it leaves empty.
_NO_ROW = re.compile(rb"sep=.?\s*|[,;][,;\s]*")
# A formula with CXSMILES fields, which a delimiter may have cut off or cut up.
_EXTENDED = re.compile(r"([^\s,;|]+)[\s,;]+(\|[^\s|][^|]*\|)")


def entries(name: str, lines: Lines, options: ReadOptions) -> Iterator[Entry]:
    marks = tuple(
        mark.encode() for mark in ("#%" if options.comments is None else options.comments)
    )
    rows = (row for row in lines if not (is_filler(row[1]) or _NO_ROW.fullmatch(row[1])))
    first = next((row for row in rows if not row[1].startswith(marks)), None)
    if first is None:
        return
    top = decoded(first[1])
    delimiter = options.delimiter or next((mark for mark in "\t,;" if mark in top), " ")
    titles = [title.replace("_", "").replace(" ", "").lower() for title in _cells(top, delimiter)]
    named = [titles.index(title) for title in _SMILES_COLUMNS if title in titles]
    column, has_header = [*named, 0][0], bool(named) if options.header is None else options.header
    header = with_line_end(first[1]) if has_header else b""
    for number, line in itertools.chain([] if has_header else [first], rows):
        source = decoded(line).strip()
        if line.startswith(marks):
            if (
                column
                and options.comments is None
                and len(_cells(source, delimiter)) == len(titles)
            ):
                _warn_of_file(
                    f"{name}: rows that start with {source[0]} are skipped; comments='' reads them"
                )
            continue
        # Without a header, RDKit itself takes what follows a blank for the name.
        is_cut = delimiter != " " and (has_header or delimiter in "".join(source.split()[:1]))
        if not (column or is_cut):
            yield Entry(number, source, with_line_end(line), header)
            continue
        if is_cut and b'"' in line:
            whole = _whole_row(line, lines, delimiter)
            if whole is None:
                fault = "a quote in this row is not closed"
                yield Entry(number, source, line, fault=fault, ends_reading=True)
                return
            line = whole
        cells = _cells(decoded(line), delimiter)
        extended = _EXTENDED.match(delimiter.join(cells[column:]))
        source = " ".join(extended.groups() if extended else cells[column:][:1])
        # A delimiter in a cell further left moves the formula to the right.
        rivals = cells[column + 1 :][: max(len(cells) - len(titles), 0)] if column else []
        yield Entry(number, source, with_line_end(line), header, rivals)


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
