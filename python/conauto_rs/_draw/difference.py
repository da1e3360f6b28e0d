"""The place where two graphs differ."""

from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import count, islice

from .._adapters.scalars import comparable
from .._batch import classify
from .._core import Graph
from .._reasons import _colored_edges, _node_colors
from .._types import Node
from ..mining import neighborhoods

# Where graphs first differ, so many wider surroundings narrow the place down.
_NARROWING_STEPS = 2

# A value for each node of each graph.
_Kinds = list[list[Hashable]]


def edited_nodes(a: Graph, b: Graph) -> set[Node]:
    """Of graphs with the same nodes, those that differ in their colour or in one of their edges."""
    before, after = (Counter(_parts(graph)) for graph in (a, b))
    return {node for nodes, _ in (before - after) + (after - before) for node in nodes}


def _parts(graph: Graph) -> Iterator[tuple[tuple[Node, ...], Hashable]]:
    """Each node and each arc, with its colour."""
    for node, color in _node_colors(graph).items():
        yield (node,), comparable(color)
    for u, v, color in _colored_edges(graph):
        for arc in {(u, v)} if graph.directed else {(u, v), (v, u)}:
            yield arc, comparable(color)


def without_counterpart(a: Graph, b: Graph) -> list[set[Node]]:
    """The nodes whose nearest surroundings are commoner in their own graph than in the other."""
    surpluses = map(_surplus, _kinds_of_node(a, b))
    marked = next(filter(any, surpluses))
    for wider in islice(surpluses, _NARROWING_STEPS):
        marked = [near & far or near for near, far in zip(marked, wider, strict=True)]
    return [{g.nodes[v] for v in own} for g, own in zip((a, b), marked, strict=True)]


def _surplus(kinds: _Kinds) -> list[set[int]]:
    counts = [Counter(own) for own in kinds]
    return [
        {v for v, kind in enumerate(own) if counts[side][kind] > counts[1 - side][kind]}
        for side, own in enumerate(kinds)
    ]


def _kinds_of_node(a: Graph, b: Graph) -> Iterator[_Kinds]:
    """By colour, by edges, and by ever wider balls, which in the end are whole components."""
    numbers: dict[Hashable, int] = {}
    graphs = [_numbered(graph, numbers) for graph in (a, b)]
    yield [list(graph.node_colors or ()) for graph in graphs]
    yield list(map(_edges_at_each_node, graphs))
    for radius in count(1):
        classes = classify(ball for g in graphs for ball in neighborhoods(g, radius)).tolist()
        yield [classes[: a.n], classes[a.n :]]


def _numbered(graph: Graph, numbers: dict[Hashable, int]) -> Graph:
    """With numbers for nodes and for colours, since `classify` refuses some colours."""
    graph = graph.relabel(range(graph.n))
    nodes, edges = (
        [numbers.setdefault(comparable(color), len(numbers)) for color in colors or [None] * size]
        for colors, size in ((graph.node_colors, graph.n), (graph.edge_colors, graph.edge_count))
    )
    return Graph(
        graph.n,
        graph.edges,
        directed=graph.directed,
        node_colors=nodes,
        edge_colors=edges,
        multigraph=True,
    )


def _edges_at_each_node(graph: Graph) -> list[Hashable]:
    arcs: list[Counter[Hashable]] = [Counter() for _ in range(graph.n)]
    for ends, color in _parts(graph):
        for place, node in enumerate(ends):
            arcs[node][len(ends), place, color] += 1
    return [frozenset(own.items()) for own in arcs]
