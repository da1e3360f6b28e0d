"""Fuzzes what makes a `Graphs` of arrays or columns: `python arrays.py WAY [libFuzzer's options]`.

Each way gets nearly valid input. It must refuse that, or give the graphs that plain Python reads.
"""

from __future__ import annotations

import io
import pickle
import sys
import warnings
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import atheris
import numpy as np
import pyarrow as pa
from pyarrow import feather, parquet

with atheris.instrument_imports(include=["conauto_rs"]):
    import conauto_rs as ca
    from conauto_rs._collections import Graphs
    from conauto_rs._files import columnar  # noqa: F401

TYPES = ["i8", "i4", "i2", "i1", "u8", "u4", "u2", "u1", ">i4", "f8", "f4", "?", "U2", "O"]
EXTREMES = [-1, -(2**63), 2**63 - 1, 2**31, 2**32, 2**32 + 1, 255, 65_536]
Edges = list[list[tuple[Any, Any]]]
# How to make the graphs, and how to read the edges of each without the package.
Case = tuple[Callable[[], Graphs], Callable[[], Edges]]


class Draw:
    """Values that the fuzzer's bytes choose. Zeros give the most ordinary."""

    def __init__(self, data: bytes) -> None:
        self._bytes = iter(data)

    def below(self, bound: int) -> int:
        return next(self._bytes, 0) % bound

    def rarely(self) -> bool:
        return self.below(16) == 15

    def array(self, *shape: int, bound: int = 4, values: Any = None) -> Any:
        if values is None:
            shape = (self.below(5), *shape[1:]) if self.rarely() else shape
            values = np.reshape([self.below(bound) for _ in range(int(np.prod(shape)))], shape)
        values = np.array(values, np.int64)
        if self.rarely() and values.size:
            values.flat[self.below(values.size)] = EXTREMES[self.below(len(EXTREMES))]
        typed = values.astype(TYPES[self.below(len(TYPES))])
        return np.repeat(typed, 2, axis=-1)[..., ::2] if self.rarely() else typed

    def column(self, values: list[Any]) -> Any:
        """An Arrow column: perhaps with a gap, a dictionary, chunks, or an offset in its buffer."""
        if self.rarely() and values:
            values[self.below(len(values))] = None
        column = pa.array(values[:1] + values)[1:] if self.rarely() else pa.array(values)
        if self.rarely() and not pa.types.is_nested(column.type):
            column = column.dictionary_encode()
        cut = self.below(len(values) + 1)
        return pa.chunked_array([column[:cut], column[cut:]])

    def colors(self, count: int) -> Any:
        return [None, self.array(count), self.array(count, 2)][self.below(3)]


def from_arrays(draw: Draw) -> Case:
    sizes = [draw.below(5) for _ in range(draw.below(4))]
    offsets, count = draw.array(values=np.cumsum([0, *sizes])), 3 + draw.below(5)
    edges = draw.array(count, 2, bound=sum(sizes) + 1)
    colors = {"node_colors": draw.colors(sum(sizes)), "edge_colors": draw.colors(count)}

    def expected() -> Edges:
        pairs = edges.astype(int).tolist()
        bounds = zip(offsets[:-1].astype(int), offsets[1:].astype(int), strict=True)
        return [[(u - a, v - a) for u, v in pairs if a <= u < b] for a, b in bounds]

    keywords = {"directed": True, "multigraph": True, **colors}
    # Two rows could be read either way.
    given = tuple(edges.T) if len(edges) == 2 else edges
    return partial(Graphs.from_arrays, given, offsets, **keywords), expected


def from_dense(draw: Draw) -> Case:
    count, n = draw.below(4), draw.below(5)
    matrices = draw.array(count, n, n, bound=3)
    sizes = draw.array(count, bound=n + 2) if draw.below(2) else None
    colors = draw.array(count, n) if draw.below(2) else None

    def expected() -> Edges:
        cuts = [n] * len(matrices) if sizes is None else sizes.astype(int)
        return [
            [(u, v) for u, v in np.argwhere(matrix[:cut, :cut]).tolist()]
            for matrix, cut in zip(matrices, cuts, strict=True)
        ]

    return partial(Graphs.from_dense, matrices, sizes=sizes, node_colors=colors), expected


def _long_table(draw: Draw) -> Any:
    rows, names = draw.below(10), ("graph", "source", "target", "weight")
    return pa.table({name: draw.column(draw.array(rows).tolist()) for name in names})


def _edges_by_graph(table: Any) -> Edges:
    graphs: dict[Any, list[tuple[Any, Any]]] = {}
    for row in table.to_pylist():
        graphs.setdefault(row["graph"], []).append((row["source"], row["target"]))
    return list(graphs.values())


def from_table(draw: Draw) -> Case:
    table = _long_table(draw)
    given = {name: np.array(table[name].to_pylist()) for name in table.column_names}
    given = table if draw.below(2) or any(c.null_count for c in table.columns) else given
    make = partial(Graphs.from_table, given, "graph", directed=True, multigraph=True)
    return partial(make, edge_attr=[None, "weight"][draw.below(2)]), partial(_edges_by_graph, table)


def from_rows(draw: Draw) -> Case:
    counts = [draw.below(5) for _ in range(draw.below(4))]
    rows = [[draw.array(count).tolist() for _ in "uv"] for count in counts]
    columns = {
        "u": draw.column([row[0] for row in rows]),
        "v": draw.column([row[1] for row in rows]),
        "num_nodes": draw.column([draw.below(6) for _ in rows]),
        "x": draw.column([draw.array(4).tolist() for _ in rows]),
    }
    table, n = pa.table(columns), ["num_nodes", None][draw.below(2)]
    make = partial(Graphs.from_rows, table, edges=["u", "v"], n=n, directed=True, multigraph=True)

    def expected() -> Edges:
        return [list(zip(r["u"] or (), r["v"] or (), strict=True)) for r in table.to_pylist()]

    return partial(make, node_attr=[None, "x"][draw.below(2)]), expected


def from_file(draw: Draw) -> Case:
    table, file = _long_table(draw), io.BytesIO()
    [parquet.write_table, feather.write_feather][draw.below(2)](table, file)
    read = partial(ca.read, io.BytesIO(file.getvalue()), by="graph", directed=True, multigraph=True)
    return lambda: Graphs(read()), partial(_edges_by_graph, table)


WAYS = {"arrays": [from_arrays, from_dense], "columns": [from_table, from_rows, from_file]}


def check(way: str, data: bytes) -> None:
    draw, case, graphs = Draw(data), None, None
    with suppress(pa.ArrowException, OverflowError, ValueError):  # No table has such columns.
        case = WAYS[way][draw.below(len(WAYS[way]))](draw)
    with suppress(TypeError, ValueError):
        graphs = case and case[0]()
    if case is None or graphs is None:
        return
    for graph, edges in zip(graphs, case[1](), strict=True):
        arcs = graph.edges + [(v, u) for u, v in graph.edges if u != v and not graph.directed]
        assert Counter(arcs) == Counter(edges), (arcs, edges)
    keys = list(map(ca.certificate, graphs))
    assert list(ca.certificates(pickle.loads(pickle.dumps(graphs)), threads=1)) == keys
    assert ca.classify(graphs, threads=1).tolist() == list(map([*dict.fromkeys(keys)].index, keys))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    atheris.Setup([sys.argv[0], *sys.argv[2:]], partial(check, sys.argv[1]))
    atheris.Fuzz()
