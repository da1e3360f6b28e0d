"""Independent answers for pairs of graphs: from brute force, from nauty and from bliss."""

import math
from dataclasses import dataclass
from itertools import permutations

import igraph
import numpy as np

from tests.support.peers import libraries

# Other solvers give the order as a float.
LOG_ORDER_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Truth:
    """A verdict for each pair and a group for each of `pairs.both`; None where unknown."""

    isomorphic: np.ndarray | None
    log10_orders: np.ndarray | None
    orbits: np.ndarray | None  # the least vertex of each vertex's orbit


def brute_force(pairs):
    both, count, n = pairs.both, len(pairs.first), pairs.both.n
    isomorphic = np.zeros(count, dtype=bool)
    orders = np.zeros(len(both))
    orbits = np.tile(np.arange(n), (len(both), 1))
    # With the graph as the last axis, a permutation moves whole rows of memory.
    table = np.ascontiguousarray(np.hstack([both.matrices.reshape(len(both), -1), both.colors]).T)
    for image in map(np.array, permutations(range(n))):
        moved = table[np.concatenate([(image[:, None] * n + image).ravel(), n * n + image])]
        isomorphic |= (moved[:, :count] == table[:, count:]).all(axis=0)
        fixed = np.flatnonzero((moved == table).all(axis=0))
        orders[fixed] += 1
        orbits[fixed] = np.minimum(orbits[fixed], image)
    return Truth(isomorphic, np.log10(orders), orbits)


def _same_canonical_graphs(both, positions):
    canonical = both.pulled_back(positions.reshape(-1, both.n).argsort(axis=1))
    half = len(both) // 2
    return canonical[:half].equals(canonical[half:])


def _as_batch(stack):
    graph, edges, _ = stack.edge_lists()
    sizes, edge_counts = np.full(len(stack), stack.n), np.bincount(graph, minlength=len(stack))
    return libraries.Batch(sizes, edge_counts, edges, stack.directed, stack.colors)


def nauty(pairs):
    both = pairs.both.simplified()
    solved = libraries.solve("nauty", _as_batch(both), canonical=True)
    orbits = solved.orbits.reshape(-1, both.n)[:, : pairs.both.n]
    return Truth(_same_canonical_graphs(both, solved.positions), solved.log10_orders, orbits)


def nauty_within(limit, pair, *, verdict):
    """What nauty can tell about one pair with `limit` seconds a search; a verdict only if asked.

    Groups come first: they are often within reach where canonical forms are not.
    """
    both = pair.both.simplified()
    batches = [_as_batch(both[:1]), _as_batch(both[1:])]

    def solve_both(canonical):
        found = []
        for batch in batches:
            solved = libraries.solve(
                "sparse", batch, canonical=canonical, limit=limit, give_up=True
            )
            if not np.isfinite(solved.seconds[0]):
                return None
            found.append(solved)
        return found

    if not (groups := solve_both(canonical=False)):
        return Truth(None, None, None)
    orders = np.concatenate([group.log10_orders for group in groups])
    isomorphic = None
    if np.ptp(orders) > LOG_ORDER_TOLERANCE:
        isomorphic = np.array([False])
    elif verdict and (forms := solve_both(canonical=True)):
        isomorphic = _same_canonical_graphs(both, np.stack([form.positions for form in forms]))
    return Truth(isomorphic, orders, np.stack([group.orbits[: pair.both.n] for group in groups]))


def bliss(pairs):
    """What bliss finds, through igraph. It has no time limit, so keep the graphs modest."""
    both, count = pairs.both.simplified(), len(pairs.first)
    owner, edges, _ = both.edge_lists()
    colors = both.colors.tolist()
    graphs, log10_orders, orbits = [], [], []
    for index, color in enumerate(colors):
        graph = igraph.Graph(both.n, edges[owner == index].tolist(), directed=both.directed)
        moves = [
            move for images in graph.automorphism_group(color=color) for move in enumerate(images)
        ]
        orbit_of = igraph.Graph(both.n, moves).connected_components().membership
        graphs.append(graph)
        log10_orders.append(math.log10(graph.count_automorphisms(color=color)))
        orbits.append([orbit_of.index(orbit) for orbit in orbit_of[: pairs.both.n]])
    isomorphic = [
        graphs[at].isomorphic_bliss(
            graphs[count + at], color1=colors[at], color2=colors[count + at]
        )
        for at in range(count)
    ]
    return Truth(np.array(isomorphic), np.array(log10_orders), np.array(orbits))
