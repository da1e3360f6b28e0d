"""Why two graphs differ, told of molecules, hypergraphs and matrices and not of their encodings.

The last node's name only suggests an encoding. What is counted depends on colours and edges alone,
so a difference is a proof for any graph.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from . import _core
from ._core import Graph
from ._types import Node

_ONLY_SEARCH = (
    "the graphs agree in their counts, colours and degrees, and in the surroundings of their "
    "nodes: only exhaustive search tells them apart"
)
_ONLY_STEREO = "the molecules differ only in their stereochemistry"

# A noun, what follows it, and how many each graph has.
_Count = tuple[str, str, list[int]]


def reason(a: Graph, b: Graph) -> str:
    """A sentence about the simplest difference between graphs that are not isomorphic."""
    encodings, found = {_encoding(a), _encoding(b)}, None
    if "stereo" in encodings:
        found = _between_molecules(a, b)
    elif encodings == {"hyperedge"}:
        found = _first_unequal("hypergraph", _hypergraph_counts(a, b))
    elif encodings == {"column"}:
        sides = [Counter(graph.node_colors or ()) for graph in (a, b)]
        shape = ((side, "", [own[side] for own in sides]) for side in ("row", "column"))
        found = _first_unequal("matrix", shape)
    return found or _core._difference(a, b) or _ONLY_SEARCH


def _encoding(graph: Graph) -> str | None:
    match graph.nodes[-1:]:
        case [(str(word), int())]:
            return word.lstrip("_")
    return None


def _first_unequal(subject: str, counts: Iterable[_Count]) -> str | None:
    for noun, rest, (first, second) in counts:
        if first != second:
            counted = _counted(first, noun)
            return f"the first {subject} has {counted}{rest} and the second has {second}"
    return None


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _between_molecules(a: Graph, b: Graph) -> str | None:
    helpers = [_stereo_helpers(graph) for graph in (a, b)]
    if not any(helpers):
        return None
    plain = [_without(graph, own) for graph, own in zip((a, b), helpers, strict=True)]
    if found := _core._difference(*plain):
        return found
    if not _core.are_isomorphic(*plain):
        return _ONLY_SEARCH
    marks = [Counter(map(len, set(map(frozenset, own.values())))) for own in helpers]
    kinds = {"stereocentre": 1, "cis or trans bond": 2}
    counts = ((noun, "", [own[atoms] for own in marks]) for noun, atoms in kinds.items())
    found = _first_unequal("molecule", counts)
    return f"{_ONLY_STEREO}: {found}" if found else _ONLY_STEREO


def _stereo_helpers(graph: Graph) -> dict[Node, set[Node]]:
    """Each helper with its centre, or with the ends of its double bond."""
    atoms: dict[Node, set[Node]] = {
        node: set() for node, color in _node_colors(graph).items() if color == "stereo"
    }
    for u, v, color in _colored_edges(graph):
        if color == "center" and v in atoms:
            atoms[v].add(u)
    return atoms


def _without(graph: Graph, helpers: dict[Node, set[Node]]) -> Graph:
    """The rest of the graph, undirected if it can be, so that a bond counts once."""
    rest = graph.subgraph(node for node in graph.nodes if node not in helpers)
    arcs = list(_colored_edges(rest))
    is_symmetric = Counter(arcs) == Counter((v, u, color) for u, v, color in arcs)
    return _core.as_graph(rest, directed=False) if is_symmetric else rest


def _hypergraph_counts(a: Graph, b: Graph) -> Iterator[_Count]:
    if a.directed or b.directed:
        return
    sizes, degrees = zip(*map(_sizes_and_degrees, (a, b)), strict=True)
    yield "point", "", [own.total() for own in degrees]
    yield "hyperedge", "", [own.total() for own in sizes]
    for size in sorted({*sizes[0], *sizes[1]}):
        yield "hyperedge", f" of {_counted(size, 'point')}", [own[size] for own in sizes]
    for degree in sorted({*degrees[0], *degrees[1]}):
        yield "point", f" in {_counted(degree, 'hyperedge')}", [own[degree] for own in degrees]


def _sizes_and_degrees(graph: Graph) -> tuple[Counter[int], Counter[int]]:
    """How many hyperedges have each size, and how many points lie in each number of them."""
    colors, edges = _node_colors(graph), graph.edges
    copies: dict[Node, int] = {}
    for looped in (u for u, v in edges if u == v):
        match colors[looped]:
            case ("hyperedge", int(count)):
                copies[looped] = count
    size = dict.fromkeys(copies, 0)
    degree = {node: 0 for node in colors if node not in copies}
    for edge in edges:
        for point, hyperedge in (edge, edge[::-1]):
            if point in degree and hyperedge in copies:
                size[hyperedge] += 1
                degree[point] += copies[hyperedge]
    sizes: Counter[int] = Counter()
    for hyperedge, count in copies.items():
        sizes[size[hyperedge]] += count
    return sizes, Counter(degree.values())


def _node_colors(graph: Graph) -> dict[Node, Any]:
    return dict(zip(graph.nodes, graph.node_colors or [None] * graph.n, strict=True))


def _colored_edges(graph: Graph) -> Iterator[tuple[Node, Node, Any]]:
    colors = graph.edge_colors or [None] * graph.edge_count
    return ((u, v, color) for (u, v), color in zip(graph.edges, colors, strict=True))
