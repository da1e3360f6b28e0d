"""What `match`, `automorphisms` and `canonical_form` return.

Pickles name these classes by this module, so it can never move. Their state starts with a version,
and may end with fields that release 0.1.0 did not write.
"""

import math
import operator
import os
import reprlib
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _core
from ._core import Graph
from ._types import Node

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_PICKLE_VERSION = 1
# Larger orders are shown as a power of ten.
_EXACT_DIGITS = 20
# Entries that `to_numpy` fetches at a time.
_ENTRIES_A_STEP = 1 << 16
_ONLY_SEARCH = (
    "the graphs agree in their counts, colours and degrees, and in the surroundings of their "
    "nodes: only exhaustive search tells them apart"
)
_NOT_RECORDED = "a search told the graphs apart; pickles of release 0.1.0 do not record more"

_Counters = tuple[int, int, int]


class Stats(NamedTuple):
    """Exact counters of a search, the same on every run."""

    nodes: int
    refinements: int
    backjumps: int


class _Result:
    __slots__ = ("_counters",)
    _counters: _Counters

    @property
    def stats(self) -> Stats:
        """The search's `nodes`, `refinements` and `backjumps`."""
        return Stats(*self._counters)

    def _require(self, condition: bool, what: str) -> None:
        if not condition:
            raise ValueError(f"damaged {type(self).__name__} pickle: bad {what}")

    def _unpack(self, state: Any, *kinds: Any, later: tuple[Any, ...] = ()) -> list[Any]:
        """Check a pickle's version and the types of its fields, and take its counters.

        The `later` fields are None if the pickle has none of them.
        """
        self._require(isinstance(state, tuple) and len(state) > 0, "state")
        if type(state[0]) is not int or state[0] != _PICKLE_VERSION:
            raise ValueError(
                f"this {type(self).__name__} pickle has version {state[0]!r}: it is damaged or "
                "needs a newer conauto_rs"
            )
        self._require(len(state) - 2 - len(kinds) in (0, len(later)), "state")
        _, counters, *fields = state
        self._require(_are_counts(counters, 3), "counters")
        self._require(all(map(isinstance, fields, kinds + later)), "fields")
        self._counters = counters
        return [*fields, *[None] * (len(kinds + later) - len(fields))]


def _are_counts(values: Any, length: int) -> bool:
    return (
        isinstance(values, tuple)
        and len(values) == length
        and all(type(value) is int and value >= 0 for value in values)
    )


def dicts_of(elements: _core._Elements | None) -> Iterator[dict[Node, Node]]:
    # Under `yield from`, Python would not look for Ctrl-C.
    while elements is not None and (mapping := elements.next_dict()) is not None:
        yield mapping


class Match(_Result):
    """The answer of `match`. It is true if the graphs are isomorphic."""

    __slots__ = ("_mapping", "_reason")

    def __init__(self, found: _core._Bijection | tuple[Graph, Graph], counters: _Counters) -> None:
        self._mapping: _core._Bijection | dict[Node, Node] | None
        self._reason: tuple[Graph, Graph] | str | None
        self._mapping, self._reason = (None, found) if isinstance(found, tuple) else (found, None)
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
        reason = self._reason
        if isinstance(reason, tuple):
            reason = self._reason = _core._difference(*reason) or _ONLY_SEARCH
        return reason

    def __bool__(self) -> bool:
        return self._mapping is not None

    def __repr__(self) -> str:
        return f"<Match: {'' if self else 'not '}isomorphic, {self.stats.nodes} search nodes>"

    def __getstate__(self) -> tuple[Any, ...]:
        return (_PICKLE_VERSION, self._counters, self.mapping, *([] if self else [self.reason]))

    def __setstate__(self, state: Any) -> None:
        mapping, reason = self._unpack(state, dict | None, later=(str,))
        self._require(mapping is None or len(set(mapping.values())) == len(mapping), "mapping")
        self._mapping = mapping
        self._reason = None if self else reason or _NOT_RECORDED


class _PickledGraph(NamedTuple):
    """A pickled group's graph: node names, unless they are its vertex numbers, and the rest."""

    names: tuple[Node, ...] | None
    outline: Graph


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
    )

    def __init__(self, group: _core._Group, counters: _Counters) -> None:
        self._source: _core._Group | _PickledGraph = group
        self._counters = counters
        self._knows_graph = True
        self._edge_orbits: list[list[tuple[Node, Node]]] | None = None
        self._order: int | None = None
        self._factors: list[tuple[int, int]] | None = None
        self._orbits: list[list[Node]] | None = None
        self._generators: list[dict[Node, Node]] | None = None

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
            self._orbits = self._group.orbits()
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
        names, outline = self._graph()
        return outline.nodes if names is None else names

    @property
    def edge_orbits(self) -> list[list[tuple[Node, Node]]]:
        """The classes of interchangeable edges, which are listed as `Graph.edges` lists them."""
        if not self._knows_graph:
            raise ValueError(
                "this group comes from a pickle of release 0.1.0, which holds no edges: "
                "call automorphisms on the graph again"
            )
        if self._edge_orbits is None:
            self._edge_orbits = self._group.edge_orbits()
        return self._edge_orbits

    def __iter__(self) -> Iterator[dict[Node, Node]]:
        return dicts_of(self._group.elements())

    def __contains__(self, permutation: Mapping[Node, Node]) -> bool:
        if not isinstance(permutation, Mapping):
            shown = reprlib.repr(permutation)
            raise TypeError(f"an automorphism is a dict from nodes to nodes, not {shown}")
        return self._group.contains(permutation.items())

    def stabilizer(self, nodes: Iterable[Node]) -> "AutomorphismGroup":
        """The subgroup that fixes each of these nodes."""
        # A string or a tuple could be one node, or several.
        is_one = isinstance(nodes, str | tuple) and [*nodes] != [nodes] and nodes in self.nodes
        if is_one or not isinstance(nodes, Iterable):
            shown = reprlib.repr(nodes)
            raise TypeError(f"stabilizer takes a list of nodes: for one node, write [{shown}]")
        subgroup = AutomorphismGroup(self._group.stabilizer(nodes), (0, 0, 0))
        subgroup._knows_graph = self._knows_graph
        return subgroup

    def sample(self, k: int, seed: Any = None) -> list[dict[Node, Node]]:
        """Draw `k` elements uniformly and independently, each a dict of all nodes.

        `seed` is an integer, a `random.Random` or a NumPy generator.
        """
        if not hasattr(k, "__index__"):
            raise TypeError(f"k must be an integer, not {k!r}")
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
        if self._digits() > _EXACT_DIGITS or self.order * n * 8 > _physical_memory():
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
        step = _ENTRIES_A_STEP // (n + 1) + 1
        for start in range(0, len(table), step):
            rows = table[start : start + step]
            rows[:] = np.frombuffer(elements.next_rows(len(rows)), np.uint32).reshape(rows.shape)
        return table

    @property
    def _group(self) -> _core._Group:
        source = self._source
        if isinstance(source, _PickledGraph):
            nodes, factors = tuple(self.nodes), self._prime_powers()
            source = _core._Group.load(source.outline, nodes, self.generators, factors)
            self._source = source
        return source

    def _graph(self) -> _PickledGraph:
        source = self._source
        if isinstance(source, _PickledGraph):
            return source
        return _PickledGraph(source.names(), source.outline())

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
            _PICKLE_VERSION,
            self._counters,
            *fields,
            *(self._graph() if self._knows_graph else ()),
        )

    def __setstate__(self, state: Any) -> None:
        factors, orbits, generators, names, outline = self._unpack(
            state, list, list, list, later=(tuple | None, Graph)
        )
        self._require(all(isinstance(orbit, list) and orbit for orbit in orbits), "orbits")
        orbit_of = {node: index for index, orbit in enumerate(orbits) for node in orbit}
        n = len(orbit_of)
        self._require(n == sum(map(len, orbits)), "orbits")
        for moves in generators:
            self._require(
                isinstance(moves, dict)
                and moves.keys() == set(moves.values())
                and all(orbit_of.get(u, -1) == orbit_of.get(v) for u, v in moves.items()),
                "generator",
            )
        # The order divides n!, in which a prime p has an exponent below n / (p - 1).
        self._require(
            all(_are_counts(factor, 2) for factor in factors)
            and all(2 <= prime <= n and power * (prime - 1) < n for prime, power in factors)
            and len(dict(factors)) == len(factors),
            "order",
        )
        self._knows_graph = outline is not None
        if outline is None:
            is_numbered = all(type(node) is int and 0 <= node < n for node in orbit_of)
            is_numbered = is_numbered and orbits == sorted(map(sorted, orbits))
            names, outline = None if is_numbered else tuple(orbit_of), Graph(n)
        self._source = _PickledGraph(names, outline)
        self._require(
            outline.n == len(self.nodes) == n and orbit_of.keys() == set(self.nodes), "nodes"
        )
        self._order = self._edge_orbits = None
        self._factors, self._orbits, self._generators = factors, orbits, generators


def _random_stream(seed: Any) -> Any:
    import random

    if isinstance(seed, random.Random):
        return seed
    if hasattr(seed, "bytes"):
        return random.Random(seed.bytes(32))
    if seed is not None and not hasattr(seed, "__index__"):
        raise TypeError(f"seed must be an integer, a random generator or None, not {seed!r}")
    return random.Random(None if seed is None else operator.index(seed))


def _physical_memory() -> float:
    """Linux grants more than it has, and ends the process when that is used."""
    try:
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (AttributeError, ValueError, OSError):
        return 2**48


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
        counters: _Counters,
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
        return (_PICKLE_VERSION, self._counters, *fields)

    def __setstate__(self, state: Any) -> None:
        certificate, directed, labeling, group = self._unpack(
            state, bytes, bool, dict, AutomorphismGroup
        )
        graph = _core._load_graph(1, certificate, directed, None, None)
        positions = labeling.values()
        self._require(
            all(type(position) is int for position in positions)
            and len(positions) == graph.n
            and set(positions) == set(graph.nodes),
            "labeling",
        )
        orbits = getattr(group, "orbits", None)
        self._require(
            orbits is not None and labeling.keys() == {node for orbit in orbits for node in orbit},
            "group",
        )
        if not group._knows_graph:
            # The labelling lists the nodes in their order.
            outline = graph.relabel({position: i for i, position in enumerate(positions)})
            group._source, group._knows_graph = _PickledGraph(tuple(labeling), outline), True
        self._certificate, self._graph = certificate, graph
        self._labeling, self._group = labeling, group
