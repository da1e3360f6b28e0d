"""Compare every kind of answer with an oracle's, across kernels and storages."""

import math
from collections import Counter
from itertools import chain
from operator import itemgetter

import numpy as np

import conauto_rs as ca
from tests.support.hooks import KERNELS, STORAGES, using_kernel, with_storage

from .oracles import LOG_ORDER_TOLERANCE

METHODS = ("auto", "conauto-1.2", "conauto")


def _require(holds, claim, pairs):
    """Fail with the first case for which `holds` is false, written out."""
    for index in np.flatnonzero(~holds)[:1]:
        a, b = (
            f"Graph({g.n}, {g.edges}, directed={g.directed}, node_colors={g.node_colors}, "
            f"edge_colors={g.edge_colors}, multigraph=True)"
            for stack in (pairs.both, pairs.partners)
            for g in stack[index : index + 1].graphs()
        )
        raise AssertionError(f"wrong {claim}\na = {a}\nb = {b}")


def _least_of_orbits(groups, n):
    """For each group and vertex, the least vertex of its orbit."""
    orbits = list(chain.from_iterable(group.orbits for group in groups))
    sizes = np.fromiter(map(len, orbits), int)
    vertices = np.fromiter(chain.from_iterable(orbits), int).reshape(len(groups), n)
    smallest = np.minimum.reduceat(vertices.ravel(), sizes.cumsum() - sizes)
    least = np.full_like(vertices, -1)
    np.put_along_axis(least, vertices, smallest.repeat(sizes).reshape(-1, n), axis=1)
    return least


def _check_groups(pairs, truth, graphs, isomorphic, timeout):
    groups = [ca.automorphisms(graph, timeout=timeout) for graph in graphs]
    orders = np.array([math.log10(group.order) for group in groups])
    _require(
        (orders == np.roll(orders, len(pairs.first))) | ~isomorphic, "order of a shuffle", pairs
    )
    if truth.orbits is not None:
        _require(abs(truth.log10_orders - orders) < LOG_ORDER_TOLERANCE, "order", pairs)
        orbits = _least_of_orbits(groups, pairs.both.n)
        _require((orbits == truth.orbits).all(axis=1), "orbits", pairs)


def _check_mappings(pairs, isomorphic, mappings, method):
    found = np.array([mapping is not None for mapping in mappings])
    _require(found == isomorphic, f"verdict of {method}", pairs)
    vertices = range(pairs.both.n)
    # The extra 0 makes the getter return a tuple even for one vertex.
    images = chain.from_iterable(map(itemgetter(0, *vertices), filter(None, mappings)))
    maps = np.fromiter(images, int).reshape(found.sum(), 1 + len(vertices))[:, 1:]
    valid = ~found
    valid[found] = pairs.partners[found].pulled_back(maps).equals(pairs.both[found])
    valid[found] &= (np.sort(maps) == vertices).all(axis=1)
    _require(valid, f"mapping of {method}", pairs)


def _in_storage(graphs, random):
    """The graphs as built, or all in one storage."""
    storage = (None, *STORAGES)[random.randint(1 + len(STORAGES))]
    return [with_storage(graph, storage) for graph in graphs] if storage else graphs


def check(pairs, truth, random, *, timeout=None, paper_timeout=None):
    """Check certificates, orders, orbits and the three methods, and count what was checked.

    The paper's two methods take exponential time on some graphs, so they may pass
    `paper_timeout`; that is counted. Passing `timeout` is a failure.
    """
    first, second = (_in_storage(graphs, random) for graphs in pairs.graphs)
    certificates, totals = [], Counter()
    for graphs in (first, second):
        with using_kernel(KERNELS[random.randint(len(KERNELS))]):
            certificates.append([ca.certificate(graph, timeout=timeout) for graph in graphs])
    equal = np.array([a == b for a, b in zip(*certificates, strict=True)])
    _require(equal | ~pairs.shuffles, "certificate of a shuffle", pairs)
    if truth.isomorphic is not None:
        _require(equal == truth.isomorphic, "certificate", pairs)

    cases, isomorphic = list(zip(first + second, second + first, strict=True)), np.tile(equal, 2)
    with using_kernel(KERNELS[random.randint(len(KERNELS))]):
        _check_groups(pairs, truth, first + second, isomorphic, timeout)
        for method in METHODS:
            limit = timeout if method == "auto" else paper_timeout
            try:
                mappings = [ca.match(a, b, method=method, timeout=limit).mapping for a, b in cases]
            except TimeoutError:
                if method == "auto":
                    raise
                totals[f"{method} ran out of time"] += len(cases)
            else:
                _check_mappings(pairs, isomorphic, mappings, method)

    # A mapping that was checked arc by arc proves a verdict as well as an oracle does.
    if truth.orbits is not None and (truth.isomorphic is not None or equal.all()):
        totals.update({"cases": len(cases), "of them isomorphic": int(isomorphic.sum())})
    else:
        totals["further cases, too hard for the oracle"] += len(cases)
    return totals
