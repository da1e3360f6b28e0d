"""Small inputs on which other libraries have gone wrong."""

import subprocess
import sys
from math import factorial

import networkx as nx
import pytest

import conauto_rs as ca
from conauto_rs import Graph, families
from tests.support.kinds.transitive import shrikhande
from tests.support.samples import endless_graph

from .answers import are_automorphisms, is_isomorphism
from .differential import METHODS

STAR = [(1, 0), (2, 0), (3, 0)]
TRIANGLE = [(0, 1), (1, 2), (2, 0)]

DIFFERENT = {
    "place of a loop": (Graph(3, [(0, 1), (1, 2), (2, 2)]), Graph(3, [(0, 1), (1, 2), (1, 1)])),
    "doubled edge": (Graph(2, [(0, 1)], multigraph=True), Graph(2, [(0, 1)] * 2, multigraph=True)),
    "doubled loop": (Graph(1, [(0, 0)], multigraph=True), Graph(1, [(0, 0)] * 2, multigraph=True)),
    "colours of parallel edges": tuple(
        Graph(2, [(0, 1)] * 3, edge_colors=list(colors), multigraph=True)
        for colors in ("aab", "abb")
    ),
    "colours of leaves": tuple(
        Graph(4, STAR, directed=True, node_colors=["green", "red", middle, "blue"])
        for middle in ("blue", "red")
    ),
    "values of colours": tuple(Graph(3, TRIANGLE, node_colors=[atom] * 3) for atom in "CO"),
    "direction": (Graph(4, STAR, directed=True), Graph(4, [(0, 1), (0, 2), (0, 3)], directed=True)),
    "isolated vertices": (Graph(2), Graph(1)),
    "no vertices": (Graph(0), Graph(1)),
    "hexagon and triangles": (families.cycle(6), Graph(6, [*TRIANGLE, (3, 4), (4, 5), (5, 3)])),
}

SAME = {
    "no vertices": (Graph(0), Graph(0)),
    "equal numbers": tuple(
        Graph(3, TRIANGLE, edge_colors=colors) for colors in ([1.0, 1.0, 0.0], [1, 1, -0.0])
    ),
    "edge and two arcs": (Graph(3, [(0, 1)]), Graph(3, [(1, 2), (2, 1)], directed=True)),
    "order of parallel edges": tuple(
        Graph(2, [(0, 1)] * 3, edge_colors=list(colors), multigraph=True)
        for colors in ("aab", "baa")
    ),
}

ORDERS = {
    "square with opposite edges doubled": (
        Graph(4, [(0, 1), (0, 1), (1, 2), (2, 3), (2, 3), (3, 0)], multigraph=True),
        4,
    ),
    "no vertices": (Graph(0), 1),
    "isolated vertices": (Graph(25), factorial(25)),
    "Frucht": (Graph(12, list(nx.frucht_graph().edges)), 1),
    "Shrikhande": (shrikhande(), 192),
}


@pytest.mark.parametrize("name", DIFFERENT)
def test_different(name):
    for a, b in (DIFFERENT[name], DIFFERENT[name][::-1]):
        assert not ca.are_isomorphic(a, b)
        assert ca.find_isomorphism(a, b) is None
        assert all(ca.match(a, b, method=method).mapping is None for method in METHODS)
        assert ca.certificate(a) != ca.certificate(b)


@pytest.mark.parametrize("name", SAME)
def test_same(name):
    a, b = SAME[name]
    assert ca.are_isomorphic(a, b)
    assert all(is_isomorphism(a, b, ca.match(a, b, method=method).mapping) for method in METHODS)
    assert ca.certificate(a) == ca.certificate(b)


def test_graphs_with_no_vertices_match_by_the_empty_mapping():
    assert ca.find_isomorphism(Graph(0), Graph(0)) == {}


@pytest.mark.parametrize("name", ORDERS)
def test_group_order_and_canonical_graph(name):
    graph, order = ORDERS[name]
    group = ca.automorphisms(graph)
    assert group.order == order
    assert are_automorphisms(graph, group.generators)
    canonical = ca.canonical_form(graph).graph
    assert ca.canonical_form(canonical).graph == canonical


@pytest.mark.parametrize(
    ("family", "size", "order"), [(families.grid, (200, 200), 8), (families.path, (10**6,), 2)]
)
def test_long_graphs_do_not_overflow_the_stack(family, size, order):
    graph = family(*size)
    shuffled = families.shuffle(graph)
    for method in METHODS:
        assert graph.relabel(ca.match(graph, shuffled, method=method).mapping) == shuffled
    assert ca.certificate(graph) == ca.certificate(shuffled)
    assert ca.automorphisms(shuffled).order == order


def test_generators_of_many_twins_are_sparse():
    leaves = 100_000
    group = ca.automorphisms(Graph(leaves + 1, [(leaves, leaf) for leaf in range(leaves)]))
    assert group.order == factorial(leaves)
    assert sorted(map(len, group.orbits)) == [1, leaves]
    assert sum(map(len, group.generators)) <= 4 * leaves


@pytest.mark.parametrize(
    "solve",
    [
        *(lambda a, b, m=m: ca.match(a, b, method=m, timeout=0.05) for m in METHODS),
        lambda a, b: ca.are_isomorphic(a, b, timeout=0.05),
        lambda a, b: ca.find_isomorphism(a, b, timeout=0.05),
        lambda a, _: ca.automorphisms(a, timeout=0.05),
        lambda a, _: ca.canonical_form(a, timeout=0.05),
        lambda a, _: ca.certificate(a, timeout=0.05),
    ],
)
def test_running_out_of_time_is_never_an_answer(solve):
    hard = endless_graph()
    with pytest.raises(TimeoutError):
        solve(hard, families.shuffle(hard))
    assert ca.automorphisms(shrikhande()).order == 192


MILLION_CALLS = r"""
import itertools, random, re, conauto_rs as ca

def memory_after(rounds):  # of seven calls each
    for arcs in itertools.islice(itertools.cycle(digraphs), rounds):
        a, b = ca.Graph(6, arcs, directed=True), ca.Graph(6, arcs[::-1], directed=True)
        ca.certificate(a), ca.are_isomorphic(a, b), ca.find_isomorphism(a, b)
        ca.automorphisms(a).generators, ca.canonical_form(a).graph
    with open("/proc/self/status") as status:
        return re.search(r"VmRSS:\s*(\d+)", status.read())[1]

random.seed(0)
digraphs = [[divmod(cell, 6) for cell in random.sample(range(36), 9)] for _ in range(5000)]
print(memory_after(10_000), memory_after(143_000))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads the memory in use from /proc")
def test_many_different_graphs_leak_nothing():
    output = subprocess.check_output([sys.executable, "-c", MILLION_CALLS], text=True)
    before, after = map(int, output.split())
    assert after - before < 1024  # kilobytes: about a byte a call
