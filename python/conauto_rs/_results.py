"""What `match`, `automorphisms` and `canonical_form` return.

Pickles name these classes by this module, so it can never move.
"""

import math
import operator
import os
import reprlib
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, chain
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _core, _reasons
from ._adapters.classes import show
from ._adapters.collector import in_bulk
from ._core import Graph
from ._result_states import VERSION, GroupGraph, State
from ._types import Counters, Node

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# Larger orders are shown as a power of ten.
_EXACT_DIGITS = 20
# Entries that `to_numpy` fetches at a time.
_ENTRIES_PER_STEP = 1 << 16
# Bytes that seed a stream from a NumPy generator.
_SEED_BYTES = 32
# Stands for the memory of a system that does not tell: all that it could address.
_ADDRESS_SPACE = 2**48
_NO_VERTEX = -1
_NOT_RECORDED = "a search told the graphs apart; pickles of release 0.1.0 do not record more"


class Stats(NamedTuple):
    """Exact counters of a search, the same on every run."""

    nodes: int
    refinements: int
    backjumps: int


class _Result:
    __slots__ = ("_counters",)
    _counters: Counters

    @property
    def stats(self) -> Stats:
        """The search's `nodes`, `refinements` and `backjumps`."""
        return Stats(*self._counters)


def each_mapping(elements: _core._Elements | None) -> Iterator[dict[Node, Node]]:
    # Under `yield from`, Python would not look for Ctrl-C.
    while elements is not None and (mapping := elements.next_dict()) is not None:
        yield mapping


class Match(_Result):
    """The answer of `match`. It is true if the graphs are isomorphic."""

    __slots__ = ("_graphs", "_mapping", "_reason")

    def __init__(
        self, mapping: _core._Bijection | None, graphs: list[Graph], counters: Counters
    ) -> None:
        self._mapping: _core._Bijection | dict[Node, Node] | None = mapping
        # A pickle leaves the graphs out.
        self._graphs = graphs
        self._reason: str | None = None
        self._counters = counters

    @property
    def mapping(self) -> dict[Node, Node] | None:
        """An isomorphism from the nodes of `a` to those of `b`, or None if there is none."""
        mapping = self._mapping
        if isinstance(mapping, _core._Bijection):
            mapping = self._mapping = mapping.to_dict()
        return mapping

    @property
    def reason(self) -> str | None:
        """A sentence that names the simplest difference, or None if the graphs are isomorphic."""
        if self._reason is None and not self:
            self._reason = _reasons.reason(*self._graphs)
        return self._reason

    def __bool__(self) -> bool:
        return self._mapping is not None

    def __repr__(self) -> str:
        return f"<Match: {'' if self else 'not '}isomorphic, {self.stats.nodes} search nodes>"

    def __getstate__(self) -> tuple[Any, ...]:
        return (VERSION, self._counters, self.mapping, *([] if self else [self.reason]))

    def __setstate__(self, state: Any) -> None:
        checked = State(self, state, dict | None, later=(str,))
        checked.check_match()
        self._counters, (self._mapping, reason) = checked.counters, checked.fields
        self._reason, self._graphs = None if self else reason or _NOT_RECORDED, []


class AutomorphismGroup(_Result):
    """The whole automorphism group of a graph, or a stabiliser in it.

    Iterating gives every element once, lazily, as a dict of all nodes. `p in group` takes such a
    dict, or one of the moved nodes only.
    """

    __slots__ = (
        "_edge_orbits",
        "_factors",
        "_generators",
        "_knows_graph",
        "_orbits",
        "_order",
        "_source",
        "_vertex_of",
    )

    def __init__(self, group: _core._Group, counters: Counters) -> None:
        self._source: _core._Group | GroupGraph = group
        self._counters = counters
        self._knows_graph = True
        self._edge_orbits: list[list[tuple[Node, Node]]] | None = None
        self._order: int | None = None
        self._factors: list[tuple[int, int]] | None = None
        self._orbits: list[list[Node]] | None = None
        self._generators: list[dict[Node, Node]] | None = None
        self._vertex_of: dict[Node, int] | None = None

    @property
    def order(self) -> int:
        """The exact number of automorphisms."""
        if self._order is None:
            self._order = _core._product(self._prime_powers())
        return self._order

    @property
    def orbits(self) -> list[list[Node]]:
        """The classes of interchangeable nodes, in the order of the graph's nodes."""
        if self._orbits is None:
            nodes = self.nodes
            self._orbits = in_bulk(len(nodes), lambda: _grouped(nodes, self._group.orbits()))
        return self._orbits

    @property
    def generators(self) -> list[dict[Node, Node]]:
        """Automorphisms that generate the group, each a dict of the nodes that it moves."""
        if self._generators is None:
            self._generators = self._group.generators()
        return self._generators

    @property
    def nodes(self) -> Sequence[Node]:
        """The graph's nodes, in its own order."""
        return self._graph().nodes

    @property
    def edge_orbits(self) -> list[list[tuple[Node, Node]]]:
        """The classes of interchangeable edges, which are listed as `Graph.edges` lists them."""
        self._require_graph()
        if self._edge_orbits is None:
            self._edge_orbits = in_bulk(self._graph().outline.edge_count, self._group_edges)
        return self._edge_orbits

    def _group_edges(self) -> list[list[tuple[Node, Node]]]:
        names, outline = self._graph()
        edges = outline.edges if names is None else ((names[u], names[v]) for u, v in outline.edges)
        return _grouped(edges, self._group.edge_orbits())

    def __iter__(self) -> Iterator[dict[Node, Node]]:
        return each_mapping(self._group.elements())

    def __contains__(self, permutation: Mapping[Node, Node]) -> bool:
        if not isinstance(permutation, Mapping):
            shown = reprlib.repr(permutation)
            raise TypeError(f"an automorphism is a dict from nodes to nodes, not {shown}")
        moves = self._vertices(chain.from_iterable(permutation.items()))
        return _NO_VERTEX not in moves and self._group.contains(moves)

    def stabilizer(
        self, nodes: Iterable[Node], *, setwise: bool = False, timeout: float | None = None
    ) -> "AutomorphismGroup":
        """The subgroup that fixes each of these nodes or, if `setwise`, keeps them together."""
        vertices = self._listed(nodes, "stabilizer")
        if setwise:
            self._require_graph()
        if self._knows_graph:
            found = self._group.stabilizer(vertices, bool(setwise), timeout)
        else:
            found = self._group.stabilizer_by_chain(vertices, timeout)
        subgroup = AutomorphismGroup(found, (0, 0, 0))
        subgroup._knows_graph = self._knows_graph
        return subgroup

    def strong_generators(
        self, base: Iterable[Node] | None = None, *, timeout: float | None = None
    ) -> list[dict[Node, Node]]:
        """The reduced strong generating set, which depends on the group and the nodes' order alone.

        That order is `base`, and then the other nodes as in the graph. From the last node to the
        first, while the generators so far do not give its whole orbit under the stabiliser of the
        earlier nodes, the next is the least element of that stabiliser that takes it outside.
        """
        vertices = [] if base is None else self._listed(base, "strong_generators")
        return self._group.strong(vertices, timeout).generators()

    def _listed(self, nodes: Iterable[Node], method: str) -> list[int]:
        # These could be one node, or several.
        is_ambiguous = isinstance(nodes, str | bytes | tuple | frozenset) and [*nodes] != [nodes]
        is_one = is_ambiguous and nodes in self.nodes
        if is_one or not isinstance(nodes, Iterable):
            shown = reprlib.repr(nodes)
            raise TypeError(f"{method} takes a list of nodes: for one node, write [{shown}]")
        if _NO_VERTEX in (vertices := self._vertices(listed := list(nodes))):
            stray = listed[vertices.index(_NO_VERTEX)]
            raise ValueError(f"{show(stray)} is not a node of the graph")
        return vertices

    def _require_graph(self) -> None:
        if not self._knows_graph:
            raise ValueError(
                "this group comes from a pickle of release 0.1.0, which holds no edges: "
                "call automorphisms on the graph again"
            )

    def sample(self, k: int, seed: Any = None) -> list[dict[Node, Node]]:
        """Draw `k` elements uniformly and independently, each a dict of all nodes.

        `seed` is an integer, a `random.Random` or a NumPy generator.
        """
        k = _integer(k, "k must be an integer")
        if k < 0:
            raise ValueError(f"k must be 0 or more, not {k!r}")
        stream = _random_stream(seed)
        return [self._group.random_element(stream.getrandbits(64)) for _ in range(k)]

    def to_numpy(self) -> "NDArray[np.int64]":
        """All elements in the order of iteration, as an array of the shape (order, n).

        An entry is the position in `nodes` of the image of the node at its column's position.
        """
        import numpy as np

        n = len(self.nodes)
        row_bytes = n * np.dtype(np.int64).itemsize
        if self._digits() > _EXACT_DIGITS or self.order * row_bytes > _physical_memory():
            raise MemoryError(
                f"an array of {self._order_text()} automorphisms of {n} nodes cannot fit in "
                "memory: iterate over the group, or sample it"
            )
        if not self._knows_graph and 1 < len(self.orbits) < n:
            warnings.warn(
                "pickles of release 0.1.0 do not record the order of the graph's nodes: "
                "the positions are those in this group's `nodes`",
                stacklevel=2,
            )
        table, elements = np.empty((self.order, n), dtype=np.int64), self._group.elements()
        step = _ENTRIES_PER_STEP // (n + 1) + 1
        for start in range(0, len(table), step):
            rows = table[start : start + step]
            rows[:] = np.frombuffer(elements.next_rows(len(rows)), np.uint32).reshape(rows.shape)
        return table

    @property
    def _group(self) -> _core._Group:
        source = self._source
        if isinstance(source, GroupGraph):
            moves = self._vertices(v for g in self.generators for move in g.items() for v in move)
            bounds = [0, *accumulate(map(len, self.generators))]
            source = self._source = _core._Group.load(*source, moves, bounds, self._prime_powers())
        return source

    def _vertices(self, nodes: Iterable[Node]) -> list[int]:
        if self._vertex_of is None:
            self._vertex_of = {node: vertex for vertex, node in enumerate(self.nodes)}
        vertex_of, node = self._vertex_of, None
        try:
            return [vertex_of.get(node := each, _NO_VERTEX) for each in nodes]
        except TypeError as error:
            raise TypeError(f"a node must be hashable, and {show(node)} is not") from error

    def _graph(self) -> GroupGraph:
        source = self._source
        return source if isinstance(source, GroupGraph) else GroupGraph(*source.graph())

    def _prime_powers(self) -> list[tuple[int, int]]:
        if self._factors is None:
            self._factors = self._group.order_factors()
        return self._factors

    def _digits(self) -> float:
        return math.fsum(power * math.log10(prime) for prime, power in self._prime_powers())

    def _order_text(self) -> str:
        digits = self._digits()
        if digits < _EXACT_DIGITS:
            return str(self.order)
        mantissa, carry = f"{10 ** (digits % 1):.3e}".split("e")
        return f"about {mantissa}e{int(digits) + int(carry)}"

    def __repr__(self) -> str:
        return f"<AutomorphismGroup of order {self._order_text()}>"

    def __getstate__(self) -> tuple[Any, ...]:
        fields = (self._prime_powers(), self.orbits, self.generators)
        return (
            VERSION,
            self._counters,
            *fields,
            *(self._graph() if self._knows_graph else ()),
        )

    def __setstate__(self, state: Any) -> None:
        checked = State(self, state, list, list, list, later=(tuple | None, Graph))
        self._source, self._counters = checked.check_group(), checked.counters
        self._factors, self._orbits, self._generators, _, outline = checked.fields
        self._knows_graph = outline is not None
        self._order = self._edge_orbits = self._vertex_of = None


def _grouped(items: Iterable[Any], firsts: bytes) -> list[list[Any]]:
    """Lists of the items, given for each the position of the first of its list."""
    lists = defaultdict(list)
    for item, first in zip(items, memoryview(firsts).cast("I"), strict=True):
        lists[first].append(item)
    return list(lists.values())


def _random_stream(seed: Any) -> Any:
    import random

    if isinstance(seed, random.Random):
        return seed
    if hasattr(seed, "bytes"):
        return random.Random(seed.bytes(_SEED_BYTES))
    if seed is not None:
        seed = _integer(seed, "seed must be an integer, a random generator or None")
    return random.Random(seed)


def _integer(value: Any, rule: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{rule}, not {reprlib.repr(value)}") from None


def _physical_memory() -> float:
    """Linux grants more than it has, and ends the process when that is used."""
    try:
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (AttributeError, ValueError, OSError):
        return _ADDRESS_SPACE


class CanonicalForm(_Result):
    """A labelling under which isomorphic graphs become equal."""

    __slots__ = (
        "_certificate",
        "_graph",
        "_group",
        "_labeling",
        "_positions",
        "_scheme",
        "_source",
    )

    def __init__(
        self,
        source: Graph,
        positions: _core._Bijection,
        scheme: int,
        group: _core._Group,
        counters: Counters,
    ) -> None:
        self._source = source
        self._positions = positions
        self._scheme = scheme
        self._group = AutomorphismGroup(group, counters)
        self._counters = counters
        self._labeling: dict[Node, int] | None = None
        self._graph: Graph | None = None
        self._certificate: bytes | None = None

    @property
    def labeling(self) -> dict[Node, int]:
        """Each node's position in the canonical graph."""
        if self._labeling is None:
            self._labeling = self._positions.to_dict()
        return self._labeling

    @property
    def graph(self) -> Graph:
        """The graph relabelled by `labeling`."""
        if self._graph is None:
            self._graph = self._positions.relabel(self._source)
        return self._graph

    @property
    def certificate(self) -> bytes:
        """What `certificate` returns for the graph."""
        if self._certificate is None:
            self._certificate = self._positions.certificate(self._source, self._scheme)
        return self._certificate

    @property
    def group(self) -> AutomorphismGroup:
        """The automorphism group of the graph that was passed in."""
        return self._group

    def __repr__(self) -> str:
        graph = self._source if self._graph is None else self._graph
        return f"<CanonicalForm of {graph.n} nodes, group order {self._group._order_text()}>"

    def __getstate__(self) -> tuple[Any, ...]:
        directed = (self._source if self._graph is None else self._graph).directed
        fields = (self.certificate, directed, self.labeling, self._group)
        return (VERSION, self._counters, *fields)

    def __setstate__(self, state: Any) -> None:
        checked = State(self, state, bytes, bool, dict, AutomorphismGroup)
        self._graph, self._counters = checked.check_canonical_form(), checked.counters
        self._certificate, _, labeling, group = checked.fields
        if not group._knows_graph:
            # The labelling lists the nodes in their order.
            vertices = {position: vertex for vertex, position in enumerate(labeling.values())}
            group._source = GroupGraph(tuple(labeling), self._graph.relabel(vertices))
            group._knows_graph = True
        self._labeling, self._group = labeling, group
