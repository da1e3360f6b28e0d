"""A collection as Arrow arrays and tables."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import _core
from .._adapters.classes import show
from .coding import Colors
from .contents import Array, Contents, Dictionary, offsets_of, only_used

# Past this many bytes, a binary array needs 64-bit offsets.
_MAX_BINARY_BYTES = 2**31 - 1


def pyarrow(purpose: str) -> Any:
    try:
        import pyarrow as pa
    except ImportError as error:
        raise ImportError(
            f"{purpose} needs pyarrow: install it, or this package's extra 'pyarrow'",
            name="pyarrow",
        ) from error
    return pa


def binary_array(pa: Any, data: Array, offsets: Array) -> Any:
    """Where there are no bytes, there is a null."""
    is_valid = offsets[1:] > offsets[:-1]
    validity = None if is_valid.all() else pa.py_buffer(np.packbits(is_valid, bitorder="little"))
    kind, width = (
        (pa.large_binary(), np.int64) if len(data) > _MAX_BINARY_BYTES else (pa.binary(), np.int32)
    )
    buffers = [validity, pa.py_buffer(offsets.astype(width)), pa.py_buffer(data)]
    return pa.Array.from_buffers(kind, len(is_valid), buffers)


def to_tables(contents: Contents) -> tuple[Any, Any]:
    pa, packed = pyarrow("to_tables"), contents.packed
    node_offsets, directed = packed.node_offsets(), packed.directed()
    numbers = np.arange(len(packed))
    ids = id_column(pa, contents)
    _check_ids(contents)
    names = contents.name_codes()
    nodes = {
        "graph": ids.take(np.repeat(numbers, np.diff(node_offsets))),
        "node": _name_column(pa, names, contents.node_names),
    }
    graphs = np.repeat(numbers, np.diff(packed.edge_offsets()))
    sources, targets = (packed.ends(side) + node_offsets[graphs] for side in (0, 1))
    edges = {
        "graph": ids.take(graphs),
        "source": nodes["node"].take(sources),
        "target": nodes["node"].take(targets),
    }
    for table, colors in ((nodes, packed.node_colors()), (edges, packed.edge_colors())):
        if colors is not None:
            table["color"] = color_column(pa, colors)
    if directed.any():
        edges["type"] = pa.array(["Undirected", "Directed"]).take(directed[graphs].view(np.uint8))
    return pa.table(edges), pa.table(nodes)


def _check_ids(contents: Contents) -> None:
    """A selection may hold a graph twice, and a table could not tell the copies apart."""
    if contents.id_codes is None:
        return
    codes, first_rows = _core._number_integers(contents.id_codes, 1)
    if len(first_rows) < len(codes):
        repeat = int(np.argmax(codes != np.arange(len(codes))))
        raise ValueError(
            f"two graphs have the id {show(contents.ids()[repeat : repeat + 1].tolist()[0])}: "
            "Graphs(iter(graphs)) numbers them afresh"
        )


def id_column(pa: Any, contents: Contents) -> Any:
    codes = contents.id_codes
    return (
        pa.array(contents.ids()) if codes is None else _name_column(pa, codes, contents.id_values)
    )


def _name_column(pa: Any, codes: Array, dictionary: Dictionary | None) -> Any:
    if dictionary is None:
        return pa.array(codes)
    if dictionary.array.dtype.kind != "O":
        return pa.array(dictionary.array[codes])
    return color_column(pa, (codes, dictionary.items))


def color_column(pa: Any, colors: Colors) -> Any:
    codes, values = only_used(*colors)
    return array_of(pa, values).take(codes)


def array_of(pa: Any, values: Sequence[Any]) -> Any:
    """Tuples are lists, and values of several types make a union."""
    types = {type(value) for value in values if value is not None}
    if types == {tuple}:
        offsets = offsets_of(np.array([len(value or ()) for value in values]))
        items = array_of(pa, [item for value in values for item in value or ()])
        gaps = pa.array([value is None for value in values])
        return pa.ListArray.from_arrays(offsets, items, mask=gaps)
    if len(types) <= 1 or types == {int, float}:
        try:
            return pa.array(values)
        except (pa.ArrowException, OverflowError) as error:
            raise ValueError(f"no Arrow column holds {show(values)}: {error}") from None
    rows: defaultdict[type, list[int]] = defaultdict(list)
    for row, value in enumerate(values):
        rows[type(value)].append(row)
    kinds, places = np.zeros(len(values), np.int8), np.zeros(len(values), np.int32)
    for kind, own in enumerate(rows.values()):
        kinds[own], places[own] = kind, np.arange(len(own))
    children = [array_of(pa, [values[row] for row in own]) for own in rows.values()]
    return pa.UnionArray.from_dense(pa.array(kinds), pa.array(places), children)
