"""The pickled states of the classes in `_results`, checked so that a damaged one is refused.

A state is the version, the search's counters and the class's fields. It may end with fields that
release 0.1.0 did not write.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ._core import Graph, _load_graph
from ._types import Counters, Node

VERSION = 1
# The version of a `Graph`'s own state whose data may be a certificate.
_GRAPH_VERSION = 1


class GroupGraph(NamedTuple):
    """A group's graph: node names, unless they are its vertex numbers, and the rest."""

    names: tuple[Node, ...] | None
    outline: Graph

    @property
    def nodes(self) -> Sequence[Node]:
        return self.outline.nodes if self.names is None else self.names


class State:
    """The state of `result`, with fields of these `kinds`. The `later` ones are None if absent."""

    def __init__(
        self, result: object, state: Any, *kinds: Any, later: tuple[Any, ...] = ()
    ) -> None:
        self._class_name = type(result).__name__
        self._require(isinstance(state, tuple) and len(state) > 0, "state")
        if type(state[0]) is not int or state[0] != VERSION:
            raise ValueError(
                f"this {self._class_name} pickle has version {state[0]!r}: it is damaged or "
                "needs a newer conauto_rs"
            )
        self._require(len(state) - 2 - len(kinds) in (0, len(later)), "state")
        _, counters, *fields = state
        self._require(_are_counts(counters, 3), "counters")
        self._require(all(map(isinstance, fields, kinds + later)), "fields")
        self.counters: Counters = counters
        self.fields: list[Any] = [*fields, *[None] * (len(kinds + later) - len(fields))]

    def _require(self, condition: bool, what: str) -> None:
        if not condition:
            raise ValueError(f"damaged {self._class_name} pickle: bad {what}")

    def check_match(self) -> None:
        mapping, _ = self.fields
        self._require(mapping is None or len(set(mapping.values())) == len(mapping), "mapping")

    def check_group(self) -> GroupGraph:
        """Return the group's graph, or without one in the state, its nodes without edges."""
        factors, orbits, generators, names, outline = self.fields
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
        if outline is None:
            is_numbered = all(type(node) is int and 0 <= node < n for node in orbit_of)
            is_numbered = is_numbered and orbits == sorted(map(sorted, orbits))
            names, outline = None if is_numbered else tuple(orbit_of), Graph(n)
        graph = GroupGraph(names, outline)
        self._require(
            outline.n == len(graph.nodes) == n and orbit_of.keys() == set(graph.nodes), "nodes"
        )
        return graph

    def check_canonical_form(self) -> Graph:
        """Return the canonical graph."""
        certificate, directed, labeling, group = self.fields
        graph = _load_graph(_GRAPH_VERSION, certificate, directed, None, None)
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
        return graph


def _are_counts(values: Any, length: int) -> bool:
    return (
        isinstance(values, tuple)
        and len(values) == length
        and all(type(value) is int and value >= 0 for value in values)
    )
