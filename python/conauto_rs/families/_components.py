"""Graphs of regularly connected components: the paper's three families, and a ring of hubs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from .._core import Graph
from ._designs import graph_of_square
from ._edges import Ints, assemble, at_least, edges_of, pairs, random_source, within_limits

# One Latin square of order 6 from each of the 12 main classes. Their graphs are strongly regular
# with parameters (36, 15, 6, 6), and no two are isomorphic.
_LATIN_SQUARES = (
    "012345 104532 245103 350214 423051 531420",
    "012345 150432 243510 325104 401253 534021",
    "012345 104523 253410 345201 431052 520134",
    "012345 105234 251403 340521 423150 534012",
    "012345 154032 230451 345210 401523 523104",
    "012345 105234 240513 351402 423051 534120",
    "012345 105432 240513 354021 431250 523104",
    "012345 103254 235410 324501 451032 540123",
    "012345 104532 235104 321450 453021 540213",
    "012345 143502 234051 350124 405213 521430",
    "012345 153420 245103 320514 431052 504231",
    "012345 134052 250431 305124 421503 543210",
)

# A tripartite component has letters, digits, and six vertices joined to two of each.
_TRIPARTITE_TYPES = ("ab12 ab23 ac13 ac24 bc14 bc34", "ab13 ab24 ac24 ac24 bc13 bc13")
_LETTERS, _DIGITS = "abc", "1234"
_TRIPARTITE_SIZE = 13
_JOINED_PAIRS = len(_LETTERS) * len(_DIGITS)

# The Petersen graph less a path of three vertices. Vertex 0 was next to the middle of the path,
# and the two pairs of ports were next to its ends.
_SNARK_BLOCK = np.array([(0, 5), (0, 6), (1, 3), (1, 5), (2, 4), (2, 6), (3, 6), (4, 5)])
_LEFT_PORTS, _RIGHT_PORTS = np.array([1, 2]), np.array([3, 4])
_BLOCK_STARTS = np.array([0, 7, 14])
_SNARK_CENTER = 21
_SNARK_SIZE = 22


def _side_by_side(edges_of_type: Sequence[Ints], size: int, types: Ints, mate: bool) -> Ints:
    """The edges of components of `size` vertices each. In the mate the last is of the next type."""
    kinds = types.ravel().tolist()
    kinds[-1] += mate
    return np.concatenate(
        [edges_of_type[kind % len(edges_of_type)] + size * at for at, kind in enumerate(kinds)]
    )


def _across(tails: Ints, heads: Ints) -> Ints:
    """Edges from the vertices in each row of `tails` to those in every other row of `heads`."""
    source, target = np.nonzero(~np.eye(len(tails), dtype=bool))
    return pairs(tails[source][:, :, None], heads[target][:, None, :])


def _component_types(components: Iterable[Graph] | None, mate: bool) -> tuple[list[Ints], int]:
    """The edges of each type of component, and their common number of vertices."""
    if components is None:
        squares = ([[int(digit) for digit in row] for row in s.split()] for s in _LATIN_SQUARES)
        components = (graph_of_square(np.array(square)) for square in squares)
    graphs = list(components)
    for graph in graphs:
        if not isinstance(graph, Graph):
            raise TypeError(f"a component must be a Graph, not {type(graph).__name__}")
        if graph.directed:
            raise ValueError("components must be undirected")
    if len(graphs) < 1 + mate:
        raise ValueError(f"components must hold at least {1 + mate}, not {len(graphs)}")
    sizes = sorted({graph.n for graph in graphs})
    if len(sizes) > 1:
        raise ValueError(f"components must have equally many vertices, not {sizes}")
    return [edges_of(graph) for graph in graphs], sizes[0]


def usr(
    count: int,
    *,
    components: Iterable[Graph] | None = None,
    disjoint: bool = False,
    mate: bool = False,
) -> Graph:
    """`count` strongly regular graphs, each vertex joined to all vertices of the other ones.

    The graphs are taken in turn from `components`, which must be pairwise non-isomorphic and of
    one size; by default, the 12 Latin square graphs on 36 vertices. `disjoint` leaves out the
    joins. The mate has its last component replaced by the next type.
    """
    (count,) = at_least(1, count=count)
    types, size = _component_types(components, mate)
    joins = 0 if disjoint else size**2 * count * (count - 1) // 2
    within_limits(count * max(size, 1), count * min(map(len, types)) + joins)
    vertices = np.arange(count * size).reshape(count, size)
    edges = [_side_by_side(types, size, np.arange(count), mate)]
    if not disjoint:
        edges.append(_across(vertices, vertices))
    return assemble(vertices.size, *edges)


def _tripartite_arcs(description: str) -> Ints:
    names = _LETTERS + _DIGITS
    return np.array(
        [
            (middle, names.index(name)) if name in _LETTERS else (names.index(name), middle)
            for middle, neighbors in enumerate(description.split(), start=len(names))
            for name in neighbors
        ]
    )


def tnn(count: int, *, directed: bool = False, disjoint: bool = False, mate: bool = False) -> Graph:
    """`count` tripartite graphs on 13 vertices, of two types in turn, joined class to class.

    The three-vertex class of each is joined to the four-vertex class of every other one, unless
    `disjoint`. With `directed`, all arcs run the same way round the three classes. The mate has
    its last component replaced by the other type.
    """
    (count,) = at_least(1, count=count)
    within_limits(count * _TRIPARTITE_SIZE, 0 if disjoint else count * (count - 1) * _JOINED_PAIRS)
    types = [_tripartite_arcs(description) for description in _TRIPARTITE_TYPES]
    vertices = np.arange(count * _TRIPARTITE_SIZE).reshape(count, -1)
    arcs = [_side_by_side(types, _TRIPARTITE_SIZE, np.arange(count)[::-1], mate)]
    if not disjoint:
        letters, digits, _ = np.hsplit(vertices, [len(_LETTERS), len(_LETTERS + _DIGITS)])
        arcs.append(_across(letters, digits))
    return assemble(vertices.size, *arcs, directed=directed)


def _loupekine_snark(*, crossed: bool) -> Ints:
    """Three blocks in a ring, round a centre. The two snarks differ by one crossing in the ring."""
    left = _BLOCK_STARTS[:, None] + _LEFT_PORTS
    right = np.roll(_BLOCK_STARTS, 1)[:, None] + _RIGHT_PORTS
    if crossed:
        right[0] = right[0, ::-1]
    blocks = [_SNARK_BLOCK + start for start in _BLOCK_STARTS]
    return np.concatenate([*blocks, pairs(left, right), pairs(_BLOCK_STARTS, _SNARK_CENTER)])


def chh(groups: int, size: int, *, disjoint: bool = False, mate: bool = False) -> Graph:
    """`groups` groups of `size` cubic hypohamiltonian graphs on 22 vertices, joined on two levels.

    The components are the two Loupekine snarks in turn. Their orbits of three vertices are joined
    within a group, and their fixed vertices between groups; `disjoint` leaves out both joins. The
    mate has its last component replaced by the other snark.
    """
    groups, size = at_least(1, groups=groups, size=size)
    count = groups * size
    joins = count * (len(_BLOCK_STARTS) ** 2 * (size - 1) + count - size) // 2
    within_limits(count * _SNARK_SIZE, 0 if disjoint else joins)
    snarks = [_loupekine_snark(crossed=False), _loupekine_snark(crossed=True)]
    vertices = np.arange(groups * size * _SNARK_SIZE).reshape(groups, size, -1)
    edges = [_side_by_side(snarks, _SNARK_SIZE, np.tile(np.arange(size)[::-1], groups), mate)]
    if not disjoint:
        edges += [_across(triples, triples) for triples in vertices[:, :, _BLOCK_STARTS]]
        edges.append(_across(vertices[:, :, _SNARK_CENTER], vertices[:, :, _SNARK_CENTER]))
    return assemble(vertices.size, *edges)


def ring(
    hubs: int,
    count: int,
    *,
    components: Iterable[Graph] | None = None,
    seed: int = 0,
    mate: bool = False,
) -> Graph:
    """A cycle of `hubs` vertices, each joined to all the vertices of its own `count` components.

    The components come apart only once the hubs are fixed. They are drawn at random from
    `components`, which is as for `usr`. The mate has one of them replaced by the next type.
    """
    hubs, count = at_least(3, hubs=hubs) + at_least(1, count=count)
    types, size = _component_types(components, mate)
    within_limits(hubs * (count * max(size, 1) + 1), hubs * count * (size + min(map(len, types))))
    chosen = random_source(seed).randint(len(types), size=hubs * count)
    members = np.arange(hubs * count * size).reshape(hubs, count * size)
    hub = members.size + np.arange(hubs)
    return assemble(
        members.size + hubs,
        _side_by_side(types, size, chosen, mate),
        pairs(hub[:, None], members),
        pairs(hub, np.roll(hub, 1)),
    )
