"""The ball round each node, as a lazy collection."""

import operator
from collections.abc import Iterable, Iterator
from typing import Any

from numpy.typing import NDArray

from .. import _core
from .._core import Graph
from .._types import Attr, GraphLike, Node
from ._job import running, whole_number


class Neighborhoods:
    """A sequence of graphs that are cut out when they are needed: see `neighborhoods`."""

    def __init__(self, balls: _core._Neighborhoods, radius: int) -> None:
        self._balls, self._source, self.radius = balls, balls.source(), radius

    def __len__(self) -> int:
        return len(self._source)

    def __getitem__(self, index: int) -> Graph:
        index = operator.index(index)
        if not -len(self) <= index < len(self):
            raise IndexError(f"there is no neighbourhood {index} among {len(self)}")
        return self._balls.ball(index % len(self))

    def __iter__(self) -> Iterator[Graph]:
        return map(self._balls.ball, range(len(self)))

    def __repr__(self) -> str:
        return f"<Neighborhoods of radius {self.radius} round {len(self):,} nodes>"

    def _class_numbers(
        self, timeout: float | None, threads: int | None, progress: bool
    ) -> NDArray[Any]:
        """What `classify` returns. Its `timeout` is for each graph."""
        with running(None, threads, progress, "tasks") as job:
            return self._balls.classes(job, timeout)


def neighborhoods(
    g: GraphLike,
    radius: int,
    *,
    nodes: Iterable[Node] | None = None,
    node_attr: Attr = None,
    edge_attr: Attr = None,
    timeout: float | None = None,
) -> Neighborhoods:
    """For each node, or each of `nodes`, the subgraph induced by all within `radius` steps of it.

    Steps go along arcs either way. Nothing is cut out until it is needed, and `certificates`,
    `classify`, `unique` and `Graphs` do that on their threads. A ball keeps its nodes' names, with
    the centre first. The centre is marked by colour: 1 for it and 0 for the others, or for a node
    that has a colour the pair of that and the mark. The keywords are those of `are_isomorphic`, and
    `timeout` covers only reading the graph.
    """
    radius = whole_number("radius", radius, 0)
    if isinstance(nodes, str | bytes):
        raise TypeError(f"nodes must be a collection of nodes, not {nodes!r}")
    job, steps = _core._Job(timeout, 1), min(radius, _core._MAX_VERTICES)
    return Neighborhoods(_core._Neighborhoods(job, g, steps, nodes, node_attr, edge_attr), radius)
