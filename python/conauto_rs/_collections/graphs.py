"""The class `Graphs`."""

import operator
import reprlib
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, SupportsIndex, overload

import numpy as np
from numpy.typing import NDArray

from .. import _batch, _core
from .._adapters.classes import refuse_one_graph
from .._core import Graph
from .._types import Attr, GraphLike
from . import columns, export, list_tables, long_tables, sieve, stored, tensors
from .assembly import Keywords
from .contents import Array, Contents, Dictionary


class Graphs:
    """An immutable collection of graphs, kept in a few flat arrays.

    It packs any graphs, with `node_attr` and `edge_attr` as in `as_graph`. The batch functions and
    `write` take it without making a Python object for each graph.
    """

    # Pickles name the class by its public place.
    __module__ = "conauto_rs"
    _contents: Contents

    def __init__(
        self, graphs: Iterable[GraphLike], *, node_attr: Attr = None, edge_attr: Attr = None
    ) -> None:
        if isinstance(graphs, Graphs):
            _batch.check_unused_attrs(node_attr, edge_attr)
            self._contents = graphs._contents
            return
        refuse_one_graph(graphs)
        packed, names = _core._Packed.pack(_batch.iterable_of(graphs), node_attr, edge_attr)
        self._contents = Contents(
            packed, node_names=None if names is None else Dictionary.of(names)
        )

    @classmethod
    def from_table(
        cls,
        edges: Any,
        by: Hashable | list[Hashable],
        *,
        nodes: Any = None,
        node_attr: Attr = None,
        edge_attr: Attr = None,
        directed: bool | None = None,
        multigraph: bool | None = None,
        ends: Sequence[Hashable] | None = None,
        node: Hashable = "node",
        threads: int | None = None,
    ) -> "Graphs":
        """From a table with a row for each edge, in any order. The column `by` names its graph.

        Without `nodes`, a table with a row for each node, no node is isolated and no graph is
        without edges. `ends` and `node` name the columns of the ends and of the nodes. The other
        keywords are those of `as_graph`.
        """
        keywords = Keywords(directed, multigraph, threads)
        edges = columns.table_from(edges, "edges")
        nodes = None if nodes is None else columns.table_from(nodes, "nodes")
        attrs = node_attr, edge_attr
        return cls._of(long_tables.read(edges, nodes, (by, ends, node), attrs, keywords))

    @classmethod
    def from_rows(
        cls,
        table: Any,
        *,
        edges: Hashable | Sequence[Hashable] = "edge_index",
        n: Hashable | None = "num_nodes",
        node_attr: Attr = None,
        edge_attr: Attr = None,
        directed: bool = False,
        multigraph: bool | None = None,
        threads: int | None = None,
    ) -> "Graphs":
        """From a table with a row for each graph.

        The column `edges` holds a list of sources and one of targets, or a list of pairs; or two
        columns hold the sources and the targets. Nodes count from 0 to the column `n`, or with
        `n=None` are whatever the edges name. `node_attr` and `edge_attr` name columns of lists.
        """
        keywords = Keywords(directed, multigraph, threads)
        table = columns.table_from(table, "table")
        return cls._of(list_tables.read(table, (edges, n), (node_attr, edge_attr), keywords))

    @classmethod
    def from_arrays(
        cls,
        edges: Any,
        node_offsets: Any,
        *,
        node_colors: Any = None,
        edge_colors: Any = None,
        directed: bool = False,
        multigraph: bool | None = None,
        threads: int | None = None,
    ) -> "Graphs":
        """From nodes that are numbered across all graphs, as in PyTorch Geometric's batches.

        Graph i has the nodes from `node_offsets[i]` up to `node_offsets[i + 1]`. `edges` has the
        shape (2, m) or (m, 2), in any order. The other keywords are those of `Graph`.
        """
        keywords = Keywords(directed, multigraph, threads)
        return cls._of(
            tensors.read_arrays(edges, node_offsets, (node_colors, edge_colors), keywords)
        )

    @classmethod
    def from_dense(
        cls,
        adjacency: Any,
        *,
        sizes: Any = None,
        node_colors: Any = None,
        threads: int | None = None,
    ) -> "Graphs":
        """From adjacency matrices in an array of the shape (graphs, n, n), each read as if alone.

        Graph i has the first `sizes[i]` rows and columns. `node_colors` has a row for each graph.
        """
        threads = _batch.thread_count(threads)
        return cls._of(tensors.read_dense(adjacency, sizes, node_colors, threads))

    @classmethod
    def _of(cls, contents: Contents | _core._Packed) -> "Graphs":
        graphs = cls.__new__(cls)
        graphs._contents = contents if isinstance(contents, Contents) else Contents(contents)
        return graphs

    @property
    def _source(self) -> _core._Source:
        return self._contents.packed.source()

    @cached_property
    def ids(self) -> NDArray[Any]:
        """Each graph's value of `by`, or else its position in the collection as it was made."""
        ids = self._contents.ids().view()
        ids.flags.writeable = False
        return ids

    def __len__(self) -> int:
        return len(self._contents.packed)

    def __iter__(self) -> Iterator[Graph]:
        return map(self._graph, range(len(self)))

    # An array has `__index__` too, which fails unless it has no dimensions.
    @overload
    def __getitem__(self, which: slice | Sequence[int] | NDArray[Any]) -> "Graphs": ...  # type: ignore[overload-overlap]
    @overload
    def __getitem__(self, which: SupportsIndex) -> Graph: ...
    def __getitem__(self, which: Any) -> "Graph | Graphs":
        """One graph; or a collection, for a slice, a mask or a list of positions."""
        if isinstance(which, slice):
            return self._select(np.arange(*which.indices(len(self))))
        if isinstance(which, int) or np.ndim(which) == 0:
            index = operator.index(which)
            if not -len(self) <= index < len(self):
                raise IndexError(f"there is no graph {index} among {len(self)}")
            return self._graph(index % len(self))
        chosen = np.asarray(which)
        if chosen.ndim != 1 or (chosen.size and chosen.dtype.kind not in "biu"):
            raise TypeError(f"expected positions or a mask, not {reprlib.repr(which)}")
        if chosen.dtype.kind == "b":
            if len(chosen) != len(self):
                raise IndexError(f"a mask of {len(chosen)} does not fit {len(self)} graphs")
            return self._select(np.flatnonzero(chosen))
        if len(outside := chosen[(chosen >= len(self)) | (chosen < -len(self))]):
            raise IndexError(f"there is no graph {outside[0]} among {len(self)}")
        return self._select(chosen.astype(np.int64) % max(len(self), 1))

    def _graph(self, index: int) -> Graph:
        names = self._contents.node_names
        return self._contents.packed.graph(index, None if names is None else names.items)

    def _select(self, indices: Array) -> "Graphs":
        packed, codes = self._contents.packed.select(indices, True, True), self._contents.id_codes
        codes = indices if codes is None else codes[indices]
        return self._of(self._contents._replace(packed=packed, id_codes=codes))

    def without_colors(self, nodes: bool = True, edges: bool = True) -> "Graphs":
        """The same graphs without the colours of their nodes, of their edges, or of both."""
        packed = self._contents.packed.select(np.arange(len(self)), not nodes, not edges)
        return self._of(self._contents._replace(packed=packed))

    def to_tables(self) -> tuple[Any, Any]:
        """Two Arrow tables, of the edges and of the nodes, as `from_table` takes them.

        Their columns are `graph`, `source` and `target`, and `graph` and `node`. Colours are in
        `color`. If any graph is directed, a column `type` says which edges are arcs.
        """
        return export.to_tables(self._contents)

    def certificates(
        self,
        *,
        timeout: float | None = None,
        threads: int | None = None,
        progress: bool = False,
        scheme: int | None = None,
        errors: _batch.Errors = "raise",
    ) -> Any:
        """The certificates as an Arrow binary array, with a null for a graph that was skipped."""
        pa = export.pyarrow("Graphs.certificates")
        answers = _batch.answers(self, "certificate", timeout, threads, progress, errors, scheme)
        return export.binary_array(pa, *answers)

    def orbits(
        self, *, timeout: float | None = None, threads: int | None = None, progress: bool = False
    ) -> NDArray[np.int64]:
        """For each node, in the order of `to_tables`, the first node of its orbit.

        That node is given by its position in its own graph.
        """
        return _batch.answers(self, "orbits", timeout, threads, progress)[0].view(np.int64)

    def labelings(
        self,
        *,
        timeout: float | None = None,
        threads: int | None = None,
        progress: bool = False,
        scheme: int | None = None,
    ) -> NDArray[np.int64]:
        """For each node, in the order of `to_tables`, its position in its canonical graph."""
        data, _ = _batch.answers(self, "labeling", timeout, threads, progress, scheme=scheme)
        return data.view(np.int64)

    def _class_numbers(
        self, timeout: float | None, threads: int | None, progress: bool
    ) -> Array | None:
        """For `classify`. With a time limit or a bar, every graph is solved."""
        if timeout is not None or progress:
            return None

        def classify(tied: _core._Packed) -> Array:
            return _batch.solved_classes(self._of(tied), threads)

        return sieve.class_numbers(self._contents.packed, _batch.thread_count(threads), classify)

    def __repr__(self) -> str:
        nodes, edges = self._contents.packed.totals()
        return f"<Graphs: {len(self)} graphs with {nodes} nodes and {edges} edges>"

    def __getstate__(self) -> tuple[int, dict[str, Any]]:
        return stored.state_of(self._contents)

    def __setstate__(self, state: Any) -> None:
        self._contents = stored.contents_of(state)
