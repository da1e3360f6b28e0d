"""networkx's labels and match functions, as colours."""

from collections.abc import Callable, Hashable, Mapping
from enum import Enum
from numbers import Number
from typing import Any

from .._core import Graph, as_graph

Data = Mapping[Any, Any]
Coloring = Callable[[Data], int]

_HELPERS = "networkx.algorithms.isomorphism.matchhelpers"


def by_label(name: Hashable, default: Hashable) -> Coloring:
    """Labels are equal where a dict takes them for one key, as in VF2++."""
    numbers: dict[Hashable, int] = {}
    return lambda data: numbers.setdefault(data.get(name, default), len(numbers))


def by_match(match: Any) -> Coloring | None:
    """Only the categorical helpers are known to compare by equality, which colours need."""
    if match is None:
        return None
    helper = getattr(match, "__qualname__", "").partition(".<locals>")[0]
    if not helper.startswith("categorical_") or match.__module__ != _HELPERS:
        raise NotImplementedError("only categorical_node_match and its kin can be colours")
    cells = (cell.cell_contents for cell in match.__closure__)
    given = dict(zip(match.__code__.co_freevars, cells, strict=True))
    attrs = given["attrs"] if "attrs" in given else [(given["attr"], given["default"])]
    columns = [(name, default, set[type]()) for name, default in attrs]
    numbers: dict[Hashable, int] = {}

    def values(data: Data) -> Hashable:
        return tuple(_checked(data.get(name, default), types) for name, default, types in columns)

    def color(data: Data) -> int:
        try:
            key = frozenset(map(values, data.values())) if "multi" in helper else values(data)
            return numbers.setdefault(key, len(numbers))
        except (AttributeError, TypeError, ValueError) as error:
            raise NotImplementedError(f"an attribute cannot be a colour: {error}") from error

    return color


def _checked(value: Any, numbers: set[type]) -> Any:
    """A value that a dict compares as `==` does. `numbers` has the types of the numbers so far."""
    if type(value) in (tuple, frozenset):
        for item in value:
            _checked(item, numbers)
    elif isinstance(value, Number):
        numbers.add(type(value))
        # NumPy's float32(0.1) equals Python's 0.1, but has another hash.
        if value != value or (len(numbers) > 1 and not all(map(_compares_exactly, numbers))):
            raise ValueError("it is NaN, or has numbers of several precisions")
    # Equal tensors, for one, have different hashes.
    elif not (value is None or isinstance(value, str | bytes | Enum)):
        raise TypeError(f"it is a {type(value).__name__}")
    return value


def _compares_exactly(number: type) -> bool:
    return issubclass(number, float) or hasattr(number, "__index__")


def colored(graph: Any, nodes: Coloring | None, edges: Coloring | None = None) -> Graph:
    """The graph with those colours. A match function gets all parallel edges at once."""
    if edges is None or not graph.is_multigraph():
        return as_graph(graph, node_attr=nodes, edge_attr=edges)
    vertex = {node: index for index, node in enumerate(graph)}
    return Graph(
        len(graph),
        [(vertex[u], vertex[v]) for u, v in graph.edges()],
        directed=graph.is_directed(),
        node_colors=None if nodes is None else list(map(nodes, graph.nodes.values())),
        edge_colors=[edges(graph[u][v]) for u, v in graph.edges()],
        multigraph=True,
    )


def simple(graph: Any) -> Graph:
    """The graph without loops or parallel edges, on the positions of its nodes."""
    import numpy as np

    whole = as_graph(graph)
    ends = np.frombuffer(whole._edge_ends(), np.uint32).reshape(-1, 2)
    return Graph(whole.n, ends[ends[:, 0] != ends[:, 1]], directed=whole.directed, multigraph=False)
