"""PyTorch Geometric's data, and other objects with an `edge_index` and `num_nodes`."""

import itertools
import operator
from collections.abc import Iterable, Sized
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._core import _MAX_VERTICES
from . import arrays
from .classes import SPARSE, is_a, show
from .matrices import tensor_entries
from .parts import Parts, Request, Rows

# What the name of an attribute holds if it is a structure that is not read.
_OTHER_STRUCTURE = ("edge_index", "adj", "face", "tetra", "src", "dst")
# The arcs, the number of nodes, their names, and the attributes of the nodes and of the arcs.
_Graph = tuple[arrays.Array, int, Iterable[Any] | None, list[Rows], list[Rows]]


class _Store:
    """The attributes of a graph, or of one type of its nodes or edges."""

    def __init__(self, data: Any) -> None:
        self.data = data
        # Looked at first, since the object's own methods, such as `size`, hide attributes.
        has_own = is_a(data, "torch_geometric") and hasattr(data, "to_dict")
        self.stored: dict[Any, Any] = data.to_dict() if has_own else getattr(data, "__dict__", {})

    def get(self, name: str) -> Any:
        if name in self.stored:
            return self.stored[name]
        return None if callable(value := getattr(self.data, name, None)) else value


@dataclass
class _Columns:
    """The attributes that have one row for each node, or for each edge."""

    store: _Store
    subject: str
    count: int
    # The name of the matrix that the arcs came from, and its entries under each of their names.
    matrix: str | None = None
    entries: dict[str, Any] = field(default_factory=dict)

    @property
    def names(self) -> list[Any]:
        # `ToDense` leaves the attributes in an order that it does not record.
        stored = {} if self.matrix == "adj" else self.store.stored
        own = [
            name
            for name, column in stored.items()
            if name not in ("edge_index", "adj_t", "adj")
            and (hasattr(column, "shape") or isinstance(column, list | tuple))
            and self._fits(column)
        ]
        return [*own, *self.entries]

    def values(self, name: object) -> Iterable[Any] | None:
        if not isinstance(name, str):
            return None
        column = None if name == self.matrix else self.store.get(name)
        if column is not None and self.matrix == "adj":
            raise ValueError(f"the rows of '{name}' cannot be matched with the entries of adj")
        if column is None and (column := self.entries.get(name)) is None:
            return None
        if not self._fits(column):
            each = f"each of the {self.count} {self.subject}s"
            raise ValueError(f"'{name}' must have one row for {each}")
        return arrays.values(arrays.exact(column)) if hasattr(column, "shape") else iter(column)

    def _fits(self, column: Any) -> bool:
        if hasattr(column, "shape"):
            return tuple(column.shape)[:1] == (self.count,)
        return isinstance(column, Sized) and len(column) == self.count


def read(data: Any, request: Request) -> Parts:
    store, warnings = _Store(data), []
    # A loader yields batches, each of which would pass for one graph of a collection.
    if hasattr(type(data), "to_data_list") and getattr(data, "num_graphs", 2) > 1:
        message = "a Batch is read as the union of its graphs: its to_data_list() gives each one"
        if store.get("adj") is not None:
            raise TypeError(f"adj holds several matrices, but {message}")
        warnings.append(message)
    is_typed = is_a(data, "torch_geometric.HeteroData")
    arcs, n, names, node_rows, edge_rows = _read_types(data) if is_typed else _read_store(store)
    for rows in () if request.has_edge_attr else edge_rows:
        # An entry of 2 may be a weight, or two parallel arcs that the transform has added up.
        if isinstance(rows.columns, _Columns) and (name := rows.columns.matrix):
            values = rows.columns.entries[name]
            if values.ndim == 1 and (values != 1).any():
                hint = f"pass edge_attr='{name}' to keep them"
                warnings.append(f"the weights in {name} are ignored: {hint}")
    return Parts(arcs, n, True, True, None, names, node_rows, edge_rows, warnings, is_whole=True)


def _read_store(store: _Store) -> _Graph:
    if store.stored.get("x_s") is not None and store.stored.get("x_t") is not None:
        raise TypeError(
            "this data has x_s and x_t, so it is bipartite or a pair of graphs: pass a HeteroData, "
            "or each graph on its own"
        )
    padded = _node_count(store.data)
    arcs, columns = _arcs(store, padded, padded)
    n = _unpadded(store, arcs, padded) if columns.matrix == "adj" else padded
    return arcs, n, None, [Rows(n, _Columns(store, "node", padded))], [Rows(len(arcs), columns)]


def _read_types(data: Any) -> _Graph:
    """Nodes are named `(type, index)`."""
    n, ranges, node_rows = 0, {}, []
    for node_type, nodes in data.node_items():
        count = _node_count(nodes)
        ranges[node_type], n = range(n, n + count), n + count
        node_rows.append(Rows(count, _Columns(_Store(nodes), "node", count), node_type))
    blocks, edge_rows = [np.empty((0, 2), int)], []
    for (tail, relation, head), edges in data.edge_items():
        if unknown := [end for end in (tail, head) if end not in ranges]:
            raise ValueError(f"the node type {show(unknown[0])} has edges, but no num_nodes")
        sizes = len(ranges[tail]), len(ranges[head])
        arcs, columns = _arcs(_Store(edges), *sizes)
        for edge, end in np.argwhere((arcs < 0) | (arcs >= sizes))[:1]:
            fault = f"has the vertex {arcs[edge, end]}, out of the range 0 to {sizes[end] - 1}"
            raise ValueError(f"edge {edge} of {show(relation)} {fault}")
        blocks.append(arcs + np.array([ranges[tail].start, ranges[head].start]))
        edge_rows.append(Rows(len(arcs), columns, relation))
    by_type = (zip(itertools.repeat(name), range(len(own))) for name, own in ranges.items())
    return np.concatenate(blocks), n, itertools.chain.from_iterable(by_type), node_rows, edge_rows


def _node_count(data: Any) -> int:
    if not hasattr(count := data.num_nodes, "__index__"):
        raise TypeError(f"num_nodes must be an integer, not {show(count)}")
    if not 0 <= count <= _MAX_VERTICES:
        raise ValueError(f"num_nodes must be from 0 to the limit of {_MAX_VERTICES}, not {count}")
    return operator.index(count)


def _arcs(store: _Store, tails: int, heads: int) -> tuple[arrays.Array, _Columns]:
    """From whichever of `edge_index`, `adj_t` and `adj` the store has."""
    if (index := store.get("edge_index")) is not None:
        index = arrays.to_array(index)
        if index.ndim != 2 or len(index) != 2:
            raise ValueError(f"edge_index must have the shape (2, m), not {index.shape}")
        return index.T, _Columns(store, "edge", index.shape[1])
    for name, former, step in ("adj_t", "edge_weight", -1), ("adj", "edge_attr", 1):
        if (matrix := store.get(name)) is not None:
            places, values = _entries(name, matrix, (tails, heads)[::step])
            columns = _Columns(store, "edge", len(values), name, {name: values, former: values})
            return np.column_stack(places[::step]), columns
    for name, value in store.stored.items():
        if value is not None and any(sign in str(name) for sign in _OTHER_STRUCTURE):
            raise TypeError(
                f"this {type(store.data).__name__} has no edge_index, adj_t or adj, and its "
                f"'{name}' is not read: give it an edge_index"
            )
    return np.empty((0, 2), int), _Columns(store, "edge", 0)


def _entries(name: str, matrix: Any, size: tuple[int, ...]) -> tuple[Any, arrays.Array]:
    """The rows and columns of a matrix's entries, row by row, and their values or vectors."""
    if not is_a(matrix, "torch.Tensor", "numpy.ndarray", *SPARSE):
        raise TypeError(
            f"{name} must be a tensor, not a {type(matrix).__name__}: pass "
            "layout=torch.sparse_csr to ToSparseTensor"
        )
    if (shape := tuple(matrix.shape))[:2] != size:
        raise ValueError(f"{name} must have the shape {size}, not {shape}")
    if arrays.is_sparse_tensor(matrix):
        entries = tensor_entries(matrix)
        return (entries.row, entries.col), entries.data
    matrix = arrays.to_array(matrix)
    places = np.nonzero(matrix.any(tuple(range(2, matrix.ndim))))
    return places, matrix[places]


def _unpadded(store: _Store, arcs: arrays.Array, n: int) -> int:
    """The number of nodes before those that `ToDense` adds as padding and masks out."""
    mask = arrays.to_array(store.get("mask"))
    if mask.shape != (n,) or mask.dtype != bool:
        return n
    used = int(mask.sum())
    return used if mask[:used].all() and (arcs < used).all() else n
