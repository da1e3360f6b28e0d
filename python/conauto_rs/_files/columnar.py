"""Parquet and Feather files, through pyarrow: a row for each edge, or for each graph."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from .. import _core
from .._adapters import arrays, frames
from .._adapters.classes import show
from .._adapters.labels import as_text, end_columns
from .._adapters.tables import Table
from .._collections import Graphs, coding, columns, export, list_tables
from .._collections.assembly import Keywords
from .._collections.contents import Array, Contents, only_used, positions
from .._types import Attr
from .blame import blamed
from .optional import SKIPPED, require
from .options import ReadOptions

# In the schema's metadata. It says that every listed edge counts.
FORM_KEY, FORM = b"conauto_rs", b"1"
ID, SIZE, EDGES, DIRECTED = "graph", "num_nodes", "edge_index", "directed"
# Follows the name of a column of colours that Parquet has no type for, and holds their bytes.
ENCODED = "_bytes"


def read(name: str, format: str, data: bytes) -> Any:
    """The file as an Arrow table."""
    pa = require("pyarrow", name, format.title())
    reader = require(f"pyarrow.{format}", name, format.title())
    try:
        table = reader.read_table(pa.BufferReader(data))
        # pyarrow trusts the offsets in a Feather file.
        table.validate(full=True)
    except MemoryError:
        raise
    except (pa.ArrowException, OSError) as error:
        raise ValueError(f"{name}: this {format.title()} file is damaged ({error})") from None
    if (table.schema.metadata or {}).get(FORM_KEY, FORM) != FORM:
        raise ValueError(f"{name}: this file needs a newer conauto_rs")
    return table


def graphs_of(name: str, table: Any, options: ReadOptions) -> Graphs:
    try:
        return _reading(name, table, options)(table)
    except (TypeError, ValueError) as error:
        raise blamed(name, error) from None


def good_graphs(
    name: str, table: Any, options: ReadOptions, on_skip: Callable[[str], object]
) -> Iterator[_core.Graph]:
    """With None for each bad row of a table that has a row for each graph."""
    if not _has_graph_rows(table, options):
        yield from graphs_of(name, table, options)
        return
    try:
        read_rows = _reading(name, table, options)
        read_rows(table[:0])
    except (TypeError, ValueError) as error:
        raise blamed(name, error) from None

    def halves(start: int, rows: Any) -> Iterator[_core.Graph]:
        try:
            yield from read_rows(rows)
        except ValueError as error:
            if (middle := len(rows) // 2) == 0:
                on_skip(f"{name}: " + re.sub(r"\brow 0\b", f"row {start}", str(error)))
                yield SKIPPED
                return
            yield from halves(start, rows[:middle])
            yield from halves(start + middle, rows[middle:])

    yield from halves(0, table)


def _has_graph_rows(table: Any, options: ReadOptions) -> bool:
    return options.by is None and options.columns is None and EDGES in table.column_names


def _reading(name: str, table: Any, options: ReadOptions) -> Callable[[Any], Graphs]:
    """Chooses the columns, and warns of those that are left over."""
    reading = _graph_rows if _has_graph_rows(table, options) else _edge_rows
    make, used = reading(table, options)
    unused = [title for title in table.column_names if title not in used]
    is_settled = options.columns or options.node_attr or options.edge_attr
    if reading is _graph_rows:
        unused = [title for title in unused if columns.is_nested(table[title])]
    if unused and not is_settled and options.edge_labels:
        _core._warn_of_file(
            f"{name}: the columns {show(unused)} were ignored: name any that are colours with "
            f"{'node_attr or ' * (reading is _graph_rows)}edge_attr, or pass edge_labels=False"
        )
    return make


def _graph_rows(table: Any, options: ReadOptions) -> tuple[Callable[[Any], Graphs], list[Any]]:
    titles, is_ours = table.column_names, FORM_KEY in (table.schema.metadata or {})
    multigraph = True if is_ours and options.multigraph is None else options.multigraph
    own = [f"{subject}_color{end}" for subject in ("node", "edge") for end in ("", ENCODED)]

    def attr(given: Attr, is_wanted: bool, usual: list[str]) -> Attr:
        default = next((title for title in usual if title in titles and is_wanted), None)
        return default if given is None else given

    attrs = (
        attr(options.node_attr, options.node_labels, own[:2]),
        attr(options.edge_attr, options.edge_labels, own[2:]),
    )

    # The whole file decides this, so that some of its rows are read alone as they are in it.
    has_pairs = list_tables.has_pairs(columns.table_from(table, "the file"), EDGES)

    def make(rows: Any) -> Graphs:
        directed = None
        if options.directed is None and DIRECTED in titles:
            if odd := [v for v in rows[DIRECTED].unique().to_pylist() if v not in (False, True)]:
                raise ValueError(
                    f"the column {DIRECTED!r} must hold truth values, not {show(odd[0])}: pass "
                    "directed=True or directed=False"
                )
            directed = arrays.exact(rows[DIRECTED]).astype(bool)
        contents = list_tables.read(
            columns.table_from(rows, "the file"),
            (EDGES, SIZE if SIZE in titles else None),
            attrs,
            Keywords(options.directed, multigraph, None),
            directed,
            encoded=[title for title in own if title.endswith(ENCODED)],
            has_pairs=has_pairs,
        )
        if ID in titles and not rows[ID].null_count:
            (codes,), values = coding.keys([rows[ID]], None)
            contents = contents._replace(id_codes=codes.astype(np.int64), id_values=values)
        return Graphs._of(contents)

    return make, [EDGES, *own]


def _edge_rows(table: Any, options: ReadOptions) -> tuple[Callable[[Any], Graphs], list[Any]]:
    titles = table.column_names

    def title_of(column: Any) -> Any:
        return titles[column] if isinstance(column, int) and column < len(titles) else column

    by, chosen = title_of(options.by), [*map(title_of, options.columns or ())]
    others = [title for title in titles if title != by]
    ends = chosen[:2] or [others[at] for at in end_columns(others) or ()]
    if not ends:
        raise ValueError(
            f"none of the columns {show(titles)} are named like 'source' and 'target', or "
            f"{EDGES!r}: name the ends, as in columns=(0, 1)"
        )
    first_row = columns.table_from(table[:1], "the file")
    telling = (
        [t for t in others if frames.arcs_of(Table(1, [t], [first_row.column(t)])) is not None]
        if len(table)
        else []
    )
    others = [title for title in others if title not in ends + telling]
    colors = chosen[2:] if chosen else [t for t in others if _core._names_color(as_text(t))][:1]
    edge_attr: Attr = colors[0] if len(colors) == 1 else colors or None
    if options.edge_attr is not None or not options.edge_labels:
        edge_attr = options.edge_attr

    keywords = {name: getattr(options, name) for name in ("node_attr", "directed", "multigraph")}

    def make(rows: Any) -> Graphs:
        if by is None:
            # Under these names the ends outrank all others, which must not pass for them.
            renamed = {t: f"{t} column" for t in titles if t.lower() in ("source", "target")}
            renamed |= dict(zip(ends, ("source", "target"), strict=True))
            rows = rows.rename_columns([renamed.get(title, title) for title in titles])
            attr: Attr
            if isinstance(edge_attr, list | tuple):
                attr = [renamed.get(title, title) for title in edge_attr]
            else:
                attr = renamed.get(edge_attr, edge_attr)
            return Graphs([_core.as_graph(rows, edge_attr=attr, **keywords)])
        return Graphs.from_table(rows, by, edge_attr=edge_attr, ends=chosen[:2] or None, **keywords)

    return make, [by, *ends, *telling, *colors]


def encode(contents: Contents, format: str) -> bytes:
    """A row for each graph, which keeps isolated nodes and graphs without edges."""
    pa, packed = export.pyarrow(f"writing {format.title()}"), contents.packed
    node_offsets, edge_offsets = packed.node_offsets(), packed.edge_offsets()
    counts = np.diff(edge_offsets)
    ends = np.empty(2 * edge_offsets[-1], np.int32)
    places = positions(edge_offsets) + np.repeat(2 * edge_offsets[:-1], counts)
    ends[places], ends[places + np.repeat(counts, counts)] = packed.ends(0), packed.ends(1)
    sides = _lists(pa, np.r_[0, np.cumsum(np.repeat(counts, 2))], pa.array(ends))
    ids = export.id_column(pa, contents)
    fields = {
        ID: pa.array(map(str, contents.ids())) if "union" in str(ids.type) else ids,
        SIZE: np.diff(node_offsets),
        EDGES: _lists(pa, 2 * np.arange(len(counts) + 1), sides),
        DIRECTED: packed.directed(),
    }
    for title, offsets, colors in (
        ("node_color", node_offsets, packed.node_colors()),
        ("edge_color", edge_offsets, packed.edge_colors()),
    ):
        if colors is not None:
            codes, values = only_used(*colors)
            if (plain := _plain_column(pa, values)) is None:
                title, plain = title + ENCODED, pa.array(map(_core._encode_color, values))
            fields[title] = _lists(pa, offsets, plain.take(codes))
    table, sink = pa.table(fields, metadata={FORM_KEY: FORM}), pa.BufferOutputStream()
    writer = require(f"pyarrow.{format}", "", format.title())
    (writer.write_table if format == "parquet" else writer.write_feather)(table, sink)
    return bytes(sink.getvalue())


def _lists(pa: Any, offsets: Array, items: Any) -> Any:
    is_large = offsets[-1] > np.iinfo(np.int32).max
    return (pa.LargeListArray if is_large else pa.ListArray).from_arrays(offsets, items)


def _plain_column(pa: Any, values: list[Any]) -> Any:
    """The colours in a column of their own type, if they would be read back as themselves."""
    try:
        column = export.array_of(pa, values)
    except ValueError:
        return None
    codes, found = coding.colors(column, 1)
    back = (_core._encode_color(found[code]) for code in codes)
    is_same = all(a == b for a, b in zip(back, map(_core._encode_color, values), strict=True))
    return column if is_same and "union" not in str(column.type) else None
