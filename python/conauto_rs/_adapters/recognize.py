"""Finds the adapter for an object that is not read natively, or says why it is no graph.

Being iterable does not make an object a list of edges.
"""

import time
from collections.abc import Iterable, Mapping, Sequence, Set, ValuesView
from typing import Any

from . import networkx
from .classes import FRAMES, LIBRARIES, is_a, show
from .parts import Parts, Request

_KINDS_OF_GRAPHS = (
    "pass a Graph, a networkx, igraph or rustworkx graph, an adjacency matrix, a data frame, pairs "
    "of nodes, a dict of neighbours or an RDKit Mol"
)
_WAYS_OUT = {
    "torch_geometric.HyperGraphData": (
        "write Graph.from_hyperedges(sets) with each hyperedge's nodes"
    ),
    "torch_geometric.EdgeIndex": "write Data(edge_index=index, num_nodes=n)",
    "pandas.Series": "write list(series) if it holds pairs of nodes",
    "pandas.DataFrameGroupBy": "for its groups write classify(rows for _, rows in groups)",
    "polars.LazyFrame": "write its .collect()",
    "numpy.generic": _KINDS_OF_GRAPHS,
    "rdflib.Graph": (
        "its triples are coloured arcs, so write as_graph(pandas.DataFrame(list(rdf), columns="
        "['source', 'predicate', 'target'], dtype=object), directed=True, multigraph=True, "
        "edge_attr='predicate', node_colors={t: t for t in rdf.all_nodes() if not isinstance(t, "
        "rdflib.BNode)})"
    ),
}
_ARRAYS = (*FRAMES, "numpy.ndarray", "torch.Tensor", "xarray.DataArray")
# Attributes by which an unknown class shows that it is more than a container. What it iterates
# over, such as the coordinates of a grid's nodes, may well look like pairs.
_SIGNS_OF_A_GRAPH = (
    *("nodes", "edges", "vertices", "neighbors", "adj", "degree", "triples"),
    *("shape", "keys", "columns"),
)


def adapt(
    value: Any, directed: bool | None, multigraph: bool | None, has_edge_attr: bool, seconds: float
) -> Parts | list[Any] | dict[Any, Any]:
    """The graph's parts, or a built-in container that means the same."""
    request = Request(directed, multigraph, has_edge_attr, time.monotonic() + seconds)
    if is_a(value, *_WAYS_OUT):
        raise _refused(value, next(way for name, way in _WAYS_OUT.items() if is_a(value, name)))
    if is_a(value, "networkx.Graph"):
        return networkx.read_graph(value)
    if is_a(value, "networkx") and (parts := networkx.read_view(value, request)):
        return parts
    if is_a(value, "igraph.Matrix"):
        return Parts(matrix=value.data)
    if is_a(value, *_ARRAYS):
        return _adapt_array(value, request)
    if is_a(value, "torch_geometric.Data", "torch_geometric.HeteroData") or (
        hasattr(value, "edge_index") and hasattr(value, "num_nodes")
    ):
        from .geometric import read

        return read(value, request)
    if isinstance(value, str | bytes | bytearray) or hasattr(type(value), "__fspath__"):
        hint = "conauto_rs.read reads files, and Graph.from_certificate reads certificates"
        raise _refused(value, hint)
    pairs = Parts(value, None, bool(directed), multigraph)
    if is_a(value, "rustworkx.EdgeList"):
        return pairs
    is_of_library = is_a(value, *LIBRARIES, "rdkit", "torch", "torch_geometric")
    if hasattr(type(value), "__next__") and not (is_of_library and hasattr(value, "__len__")):
        return pairs
    if is_of_library:
        raise _refused(value, _KINDS_OF_GRAPHS)
    if hasattr(value, "__array__"):
        return _adapt_array(value, request)
    if isinstance(value, Mapping):
        return dict(value.items())
    if isinstance(value, list | tuple):
        return list(value)
    if not isinstance(value, Iterable):
        raise _refused(value, _KINDS_OF_GRAPHS)
    if request.has_keywords:
        return pairs
    if any(hasattr(value, sign) for sign in _SIGNS_OF_A_GRAPH):
        raise _refused(value, "pass its edges as a list of pairs, or write Graph(n, edges)")
    if isinstance(value, Sequence | Set | ValuesView):
        return pairs
    doubt = (
        f"a {type(value).__name__} is no known kind of graph, and is read as pairs of nodes: write "
        "iter(pairs) or list(pairs) to say that it is"
    )
    return pairs._replace(warnings=[doubt])


def _adapt_array(value: Any, request: Request) -> Parts:
    from . import frames, matrices, tables

    if table := tables.table_of(value):
        return frames.read(table, request)
    # What has a length but no shape may be a list of edges that can also export itself.
    if isinstance(value, Iterable) and not hasattr(value, "shape"):
        raise _refused(value, "write numpy.asarray(it) for a matrix, or list(it) for pairs")
    return Parts(matrix=matrices.standard_form(value, request))


def _refused(value: object, way_out: str) -> TypeError:
    is_shown = type(value).__module__ == "builtins" or hasattr(type(value), "__fspath__")
    shown = show(value) if is_shown else f"this {type(value).__name__}"
    return TypeError(f"{shown} is not a graph: {way_out}")
