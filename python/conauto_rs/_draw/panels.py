"""What a picture shows of each kind of object."""

from collections.abc import Collection, Sequence
from itertools import islice
from typing import NamedTuple

from .._collections import Graphs
from .._core import Graph, as_graph
from .._files.blame import escaped
from .._results import AutomorphismGroup, CanonicalForm, Match
from .._types import Node
from ..mining import Census, Frequent, Neighborhoods
from .difference import edited_nodes, without_counterpart

MAX_PANELS = 12
# More nodes or edges than these take long to lay out, and show nothing.
MAX_NODES, MAX_EDGES = 2_000, 20_000


class Panel(NamedTuple):
    graph: Graph
    title: str = ""
    # The nodes of each list share a colour, in place of their own. All others are grey.
    classes: Sequence[Sequence[Node]] | None = None
    # For each node, the node of the panel before whose place it takes.
    places: dict[Node, Node] | None = None
    marked: Collection[Node] = ()
    shows_names: bool = True


class Picture(NamedTuple):
    title: str
    panels: list[Panel]


def picture_of(obj: object) -> Picture:
    match obj:
        case Match():
            return _of_match(obj)
        case AutomorphismGroup():
            return _of_group(obj)
        case CanonicalForm():
            return Picture("canonical form", [Panel(_drawable(obj.graph))])
        case Census():
            title = f"{_top(len(obj), 'pattern')} of {obj.k} nodes"
            return _of_patterns(title, obj.patterns, [f"{n:,}" for n in obj.counts[:MAX_PANELS]])
        case Frequent():
            titles = [f"in {_counted(n, 'graph')}" for n in obj.counts[:MAX_PANELS]]
            return _of_patterns(_top(len(obj), "frequent pattern"), obj.patterns, titles)
        case Graphs() | Neighborhoods():
            ids = obj.ids if isinstance(obj, Graphs) else (ball.nodes[0] for ball in obj)
            shown = islice(zip(obj, ids, strict=True), MAX_PANELS)
            panels = [Panel(_drawable(graph), escaped(str(name))) for graph, name in shown]
            return Picture(_top(len(obj), "graph"), panels)
    return Picture("", [Panel(_drawable(as_graph(obj)))])


def _drawable(graph: Graph) -> Graph:
    if graph.n > MAX_NODES or graph.edge_count > MAX_EDGES:
        raise ValueError(
            f"draw takes up to {MAX_NODES:,} nodes and {MAX_EDGES:,} edges, not {graph.n:,} and "
            f"{graph.edge_count:,}: cut out a part with Graph.subgraph or mining.neighborhoods"
        )
    return graph


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _top(total: int, noun: str) -> str:
    return f"the first {MAX_PANELS} of " * (total > MAX_PANELS) + _counted(total, noun)


def _of_patterns(title: str, patterns: Graphs, counts: list[str]) -> Picture:
    pairs = zip(patterns, counts, strict=False)
    return Picture(title, [Panel(_drawable(g), text, shows_names=False) for g, text in pairs])


def _of_group(group: AutomorphismGroup) -> Picture:
    group._require_graph()
    names, outline = group._graph()
    graph = _drawable(outline) if names is None else _drawable(outline).relabel(names)
    orbits = _counted(len(group.orbits), "orbit")
    moved = [orbit for orbit in group.orbits if len(orbit) > 1]
    # A group keeps only numbers for some colours, so it cannot name them.
    return Picture(
        f"group of order {group._order_text()}, {orbits}",
        [Panel(graph.without_colors(), "", moved)],
    )


def _of_match(found: Match) -> Picture:
    if not found._graphs:
        raise ValueError("a pickled Match holds no graphs: call match again to draw it")
    a, b = map(_drawable, found._graphs)
    if found.mapping is not None:
        sources = {image: node for node, image in found.mapping.items()}
        return Picture("isomorphic", [Panel(a), Panel(b, places=sources)])
    # Two versions of one graph are compared by name, with their nodes in the same places.
    if {*a.nodes} == {*b.nodes} and 2 * len(edited := edited_nodes(a, b)) < a.n:
        marked, places = [edited, edited], {node: node for node in b.nodes}
    else:
        marked, places = without_counterpart(a, b), None
    panels = [Panel(a, marked=marked[0]), Panel(b, marked=marked[1], places=places)]
    return Picture(f"not isomorphic: {found.reason}", panels)
