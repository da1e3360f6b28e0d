"""SMILES and SDF, through RDKit. Both stream a molecule at a time."""

from __future__ import annotations

import csv
import io
import itertools
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from .._core import Graph, as_graph
from .optional import Record, is_filler, numbered_lines, require
from .options import ReadOptions

TITLES = {"smiles": "SMILES", "sdf": "SDF"}
SMILES_COLUMNS = ("smiles", "canonicalsmiles", "isomericsmiles")
END_OF_RECORD = b"$$$$"

Lines = Iterator[tuple[int, bytes]]


class Entry(NamedTuple):
    """One molecule of a file."""

    line: int
    # What RDKit is given, and what the file has.
    source: str
    text: bytes
    header: bytes = b""


def read(name: str, format: str, chunks: Iterable[bytes], options: ReadOptions) -> Iterator[Record]:
    """Fails at once if RDKit is missing."""
    chem = require("rdkit.Chem", name, TITLES[format])
    lines = numbered_lines(chunks, options.skip_lines)
    entries = _smiles_entries(lines, options) if format == "smiles" else _sdf_entries(lines)

    def records() -> Iterator[Record]:
        for entry in entries:
            try:
                graph = _convert(_parse(chem, format, entry.source), options)
            except (TypeError, ValueError) as error:
                kind = TypeError if isinstance(error, TypeError) else ValueError
                raise kind(f"{name}, line {entry.line}: {error}") from None
            yield Record(graph, entry.text, entry.header)

    return records()


def _text(data: bytes) -> str:
    # Only names and remarks can have other characters than ASCII.
    return data.decode(errors="backslashreplace")


def _with_line_end(line: bytes) -> bytes:
    return line if line.endswith((b"\n", b"\r")) else line + b"\n"


def _smiles_entries(lines: Lines, options: ReadOptions) -> Iterator[Entry]:
    marks = tuple(
        mark.encode() for mark in ("#%" if options.comments is None else options.comments)
    )
    lines = (item for item in lines if not is_filler(item[1]) and not item[1].startswith(marks))
    first = next(lines, None)
    if first is None:
        return
    top = _text(first[1])
    delimiter = options.delimiter or next((mark for mark in "\t,;" if mark in top), " ")
    titles = [title.replace("_", "").replace(" ", "").lower() for title in _cells(top, delimiter)]
    column = next((titles.index(title) for title in SMILES_COLUMNS if title in titles), None)
    has_header = column is not None if options.header is None else options.header
    header = _with_line_end(first[1]) if has_header else b""
    for number, line in itertools.chain([] if has_header else [first], lines):
        source = _text(line).strip()
        if column or (has_header and delimiter != " ") or _has_delimiter(source, delimiter):
            source = "".join(_cells(_text(line), delimiter)[column or 0 :][:1])
        yield Entry(number, source, _with_line_end(line), header)


def _has_delimiter(line: str, delimiter: str) -> bool:
    """Whether the formula ends at a comma or the like. RDKit itself takes a name after a blank."""
    return delimiter not in " \t" and delimiter in line.split(None, 1)[0]


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return line.split()
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter), [])]
    except csv.Error:
        return []


def _sdf_entries(lines: Lines) -> Iterator[Entry]:
    record: list[bytes] = []
    number = 0
    for number, line in lines:
        record.append(_with_line_end(line))
        if line.startswith(END_OF_RECORD):
            yield _sdf_entry(number, record, b"")
            record = []
    if not all(map(is_filler, record)):
        yield _sdf_entry(number, record, END_OF_RECORD + b"\n")


def _sdf_entry(last_line: int, record: list[bytes], missing_end: bytes) -> Entry:
    source = b"".join(line.rstrip(b"\r\n") + b"\n" for line in record) + missing_end
    return Entry(last_line + 1 - len(record), _text(source), b"".join(record) + missing_end)


def _parse(chem: Any, format: str, source: str) -> Any:
    def parse(*, sanitize: bool) -> Any:
        if format == "smiles":
            return chem.MolFromSmiles(source, sanitize=sanitize) if source else None
        return next(chem.ForwardSDMolSupplier(io.BytesIO(source.encode()), sanitize=sanitize), None)

    # RDKit prints its complaints instead of raising them.
    with chem.rdBase.BlockLogs():
        molecule = parse(sanitize=True)
        if molecule is not None:
            return molecule
        unchecked = parse(sanitize=False)
        problems = [] if unchecked is None else chem.DetectChemistryProblems(unchecked)
    what = repr(source) if format == "smiles" else "the record that starts here"
    reason = problems[0].Message().strip() if problems else f"it is not valid {TITLES[format]}"
    raise ValueError(f"RDKit cannot read {what}: {reason}")


def _convert(molecule: Any, options: ReadOptions) -> Graph:
    if options.stereo:
        return Graph.from_molecule(molecule)
    return as_graph(
        molecule,
        node_attr=options.node_attr if options.node_labels else _no_color,
        edge_attr=options.edge_attr if options.edge_labels else _no_color,
    )


def _no_color(_: object) -> None:
    return None
