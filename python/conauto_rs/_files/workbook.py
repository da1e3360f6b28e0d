"""A spreadsheet's workbook, as the CSV file that it would be saved as."""

from __future__ import annotations

import csv
import io
import re

from .._core import _warn_of_file
from .blame import reading_as
from .optional import require
from .options import ReadOptions

# An .xls file, or a zip archive that opens with a part of an .xlsx or .ods file.
MAGIC = re.compile(
    rb"\xd0\xcf\x11\xe0|PK\x03\x04.{26}(?:\[Content_Types|_rels/|docProps/|xl/|mimetype)", re.DOTALL
)


def as_csv(name: str, data: bytes, options: ReadOptions) -> bytes:
    """The first sheet that is not empty, with a line for each row."""
    pandas = require("pandas", name, "a workbook", extra="excel")
    with reading_as("a workbook", name):
        sheets = pandas.read_excel(
            io.BytesIO(data), sheet_name=None, header=None, dtype=object, na_filter=False
        )
    titles = [title for title, sheet in sheets.items() if not sheet.empty] or list(sheets)[:1]
    if titles[1:]:
        others = ", ".join(map(repr, titles[1:]))
        _warn_of_file(f"{name}: only the sheet {titles[0]!r} was read, and not {others}")
    text, mark = io.StringIO(), options.decimal or "."
    csv.writer(text, delimiter=options.delimiter or ",").writerows(
        [str(cell).replace(".", mark) if isinstance(cell, float) else cell for cell in row]
        for row in sheets[titles[0]].itertuples(index=False, name=None)
    )
    return text.getvalue().encode()
