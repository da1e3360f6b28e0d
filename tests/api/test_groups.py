"""Elements, membership, stabilisers and samples, against SymPy and networkx."""

import collections
import gc
import itertools
import math
import pickle
import random
import signal
import tracemalloc
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from sympy.combinatorics import Permutation, PermutationGroup

import conauto_rs as ca

PINNED = Path(__file__).parents[1] / "pinned"


def shuffled(graph, seed=0):
    nodes = list(graph)
    random.Random(seed).shuffle(nodes)
    copy = type(graph)()
    copy.add_nodes_from(nodes)
    copy.add_edges_from(graph.edges)
    return copy


def with_leaves(graph, count):
    return nx.Graph([*graph.edges, *((v, (v, leaf)) for v in graph for leaf in range(count))])


SMALL = {
    "empty": nx.Graph(),
    "point": nx.empty_graph(1),
    "rigid": nx.frucht_graph(),
    "petersen": nx.petersen_graph(),
    "cube": nx.hypercube_graph(3),
    "cycle": nx.cycle_graph(31),
    "arcs": nx.circulant_graph(9, [1], create_using=nx.DiGraph),
    "tree": nx.balanced_tree(2, 3),
    "triangles": nx.disjoint_union_all([nx.cycle_graph(3)] * 2 + [nx.path_graph(2)]),
    "leaves": with_leaves(nx.cycle_graph(4), 2),
    "multi": nx.MultiGraph([(0, 1), (0, 1), (1, 2), (2, 3), (2, 3), (0, 0), (3, 3)]),
}
LARGE = {
    "rook": nx.cartesian_product(nx.complete_graph(7), nx.complete_graph(7)),
    "pairs": nx.line_graph(nx.complete_graph(12)),
    "tree": nx.balanced_tree(3, 3),
    "petersens": nx.disjoint_union_all([nx.petersen_graph()] * 4 + [nx.cycle_graph(5)] * 3),
    "leaves": with_leaves(nx.heawood_graph(), 3),
    "cube": nx.hypercube_graph(6),
    "hoffman-singleton": nx.hoffman_singleton_graph(),
}


def frozen(mappings):
    return [frozenset(mapping.items()) for mapping in mappings]


def by_networkx(a, b):
    if a.is_multigraph():
        return frozen(nx.isomorphism.MultiGraphMatcher(a, b).isomorphisms_iter())
    matcher = nx.isomorphism.DiGraphMatcher if a.is_directed() else nx.isomorphism.GraphMatcher
    return frozen(matcher(a, b).isomorphisms_iter())


def as_sympy(nodes, mapping):
    position = {node: i for i, node in enumerate(nodes)}
    return Permutation([position[mapping.get(node, node)] for node in nodes])


def sympy_group(group):
    return PermutationGroup([as_sympy(group.nodes, p) for p in [{}, *group.generators]])


def as_released(group):
    """The group from a pickle with only the fields that release 0.1.0 wrote."""
    loaded = object.__new__(ca.AutomorphismGroup)
    loaded.__setstate__(group.__getstate__()[:5])
    return loaded


@pytest.mark.parametrize("name", SMALL)
def test_every_mapping_comes_once(name):
    a = shuffled(SMALL[name])
    b = shuffled(nx.relabel_nodes(a, str), seed=1)
    assert collections.Counter(frozen(ca.isomorphisms(a, b))) == dict.fromkeys(by_networkx(a, b), 1)
    group, expected = ca.automorphisms(a), dict.fromkeys(by_networkx(a, a), 1)
    for each in (group, pickle.loads(pickle.dumps(group)), as_released(group)):
        assert collections.Counter(frozen(each)) == expected
        assert all(p in each for p in group)
    table, nodes = group.to_numpy(), list(a)
    assert table.shape == (group.order, len(a)) and list(group.nodes) == nodes
    assert [dict(zip(nodes, (nodes[i] for i in row), strict=True)) for row in table] == list(group)


@pytest.mark.parametrize("name", SMALL)
def test_edge_orbits(name):
    graph = ca.as_graph(shuffled(SMALL[name]))
    group, edge = ca.automorphisms(graph), tuple if graph.directed else frozenset
    for each in (group, group.stabilizer(list(graph.nodes[:1])), pickle.loads(pickle.dumps(group))):
        assert collections.Counter(itertools.chain(*each.edge_orbits)) == collections.Counter(
            graph.edges
        )
        for orbit in each.edge_orbits:
            assert set(map(edge, orbit)) == {edge(map(p.get, orbit[0])) for p in each}


@pytest.mark.parametrize("name", LARGE)
def test_membership_and_stabilizers_agree_with_sympy(name):
    rng = random.Random(name)
    group = ca.automorphisms(shuffled(LARGE[name]))
    nodes, oracle = list(group.nodes), sympy_group(group)
    for p in group.sample(10, seed=1):
        assert oracle.contains(as_sympy(nodes, p)) and p in group
        assert {u: v for u, v in p.items() if u != v} in group
        u, v = rng.sample(rng.choice([o for o in group.orbits if len(o) > 1]), 2)
        p[u], p[v] = p[v], p[u]
        assert (p in group) == oracle.contains(as_sympy(nodes, p))
    for count in (0, 1, 2, 5, len(nodes) // 2):
        fixed = rng.sample(range(len(nodes)), count)
        expected = oracle.pointwise_stabilizer(fixed) if fixed else oracle
        for whole in (group, as_released(group)):
            found = whole.stabilizer(nodes[i] for i in fixed)
            generators = [as_sympy(nodes, p) for p in [{}, *found.generators]]
            assert found.order == expected.order() == PermutationGroup(generators).order()
            assert all(map(expected.contains, generators))


def test_colours_and_keywords():
    a = nx.cycle_graph(6)
    nx.set_node_attributes(a, {v: frozenset([v % 2]) for v in a}, "side")
    assert len(list(ca.isomorphisms(a, a))) == 12
    assert len(list(ca.isomorphisms(a, a, node_attr="side"))) == 6
    assert list(ca.isomorphisms(a, nx.path_graph(6))) == []
    with pytest.raises(TimeoutError):
        ca.isomorphisms(a, a, timeout=0)
    # Colours that cannot be pickled stay out of the group's pickle.
    group = ca.automorphisms(ca.Graph(2, [(0, 1)], node_colors=[lambda: 0] * 2))
    assert pickle.loads(pickle.dumps(group)).edge_orbits == [[(0, 1)]]


def test_what_is_not_an_element():
    group = ca.automorphisms([("hub", "ab"), ("hub", "b"), ("hub", "c")])
    assert {} in group and {"b": "c", "c": "b", "hub": "hub"} in group
    for wrong in ({"b": "c"}, {"b": "c", "c": "c"}, {"b": "hub", "hub": "b"}, {"x": "x"}):
        assert wrong not in group
    with pytest.raises(TypeError, match="dict"):
        assert [0, 1, 2, 3] in group
    with pytest.raises(ValueError, match="'x' is not a node"):
        group.stabilizer(["x"])
    for one in ("ab", 0):
        with pytest.raises(TypeError, match="for one node"):
            group.stabilizer(one)


@pytest.mark.parametrize("hub", [(0, 1), frozenset([0, 1]), b"\0\1"])
def test_a_node_that_holds_nodes_is_not_taken_for_them(hub):
    group = ca.automorphisms(nx.star_graph([hub, 0, 1, 2]))
    assert group.stabilizer([hub]).order == 6
    with pytest.raises(TypeError, match="for one node"):
        group.stabilizer(hub)


def test_what_cannot_be_a_node_is_named():
    group = ca.automorphisms(ca.Graph(2))
    with pytest.raises(TypeError, match=r"hashable, and \[0, 1\] is not"):
        group.stabilizer([[0, 1]])
    with pytest.raises(TypeError, match=r"hashable, and \[1\] is not"):
        assert {0: [1]} in group


def test_samples_are_uniform_and_repeatable():
    group = ca.automorphisms(with_leaves(nx.cycle_graph(3), 2))
    counts = collections.Counter(frozen(group.sample(9600, seed=0)))
    assert counts.keys() == set(frozen(group))
    # The 99.9th percentile of chi-squared with 47 degrees of freedom.
    assert sum((count - 200) ** 2 / 200 for count in counts.values()) < 82.7
    assert group.sample(9, seed=1) == group.sample(9, seed=np.int64(1)) != group.sample(9, seed=2)
    assert group.sample(9, np.random.default_rng(1)) == group.sample(9, np.random.default_rng(1))
    assert group.sample(20) != group.sample(20) and group.sample(0) == []
    with pytest.raises(ValueError, match="k must"):
        group.sample(-1)
    with pytest.raises(TypeError, match=r"k must.*\[1, 2\]"):
        group.sample(np.array([1, 2]))
    with pytest.raises(TypeError, match=r"seed must.*\[1, 2\]"):
        group.sample(1, seed=np.array([1, 2]))


@pytest.mark.parametrize("n", [15, 100_000])
def test_an_array_that_cannot_fit(n):
    # Windows refuses the memory itself.
    with pytest.raises(MemoryError, match=r"cannot fit|Unable to allocate"):
        ca.automorphisms(ca.Graph(n)).to_numpy()


def test_listing_many_twins_is_lazy():
    star = nx.star_graph(500)
    for elements in (iter(ca.automorphisms(star)), ca.isomorphisms(star, star)):
        assert len({tuple(p.values()) for p in itertools.islice(elements, 1000)}) == 1000
        tracemalloc.start()
        collections.deque(itertools.islice(elements, 500), maxlen=0)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < 200_000


def test_large_groups_with_sparse_generators():
    k = 20_000
    triangles = [(3 * i + j, 3 * i + (j + 1) % 3) for i in range(k) for j in range(3)]
    group = ca.automorphisms(ca.Graph(4 * k, triangles))
    assert all(p in group for p in group.generators)
    assert group.sample(1, seed=0)[0] in group
    assert {0: 3, 3: 0} not in group
    # One corner of every second triangle, and half of the isolated nodes.
    rest = group.stabilizer([*range(1, 3 * k, 6), *range(3 * k, 4 * k, 2)])
    assert rest.order == 12 ** (k // 2) * math.factorial(k // 2) ** 2
    assert group.stabilizer(range(4 * k)).order == 1


def test_pickles_of_the_first_release():
    group = pickle.loads((PINNED / "group-1.pickle").read_bytes())
    assert len(set(frozen(group))) == group.order > 1
    assert all(p in group for p in group.generators)
    with pytest.raises(ValueError, match=r"0\.1\.0.*no edges"):
        assert group.edge_orbits
    with pytest.warns(UserWarning, match="order of the graph's nodes"):
        assert as_released(ca.automorphisms(nx.path_graph("abc"))).to_numpy().shape == (2, 3)
    form = pickle.loads((PINNED / "canonical-form-1.pickle").read_bytes())
    node_at = {position: node for node, position in form.labeling.items()}
    edges = {frozenset(map(node_at.get, edge)) for edge in form.graph.edges}
    assert set(map(frozenset, itertools.chain(*form.group.edge_orbits))) == edges
    assert list(form.group.nodes) == list(form.labeling)


def test_a_pickle_with_the_wrong_order_fails_on_use():
    state = list(ca.automorphisms(nx.cycle_graph(5)).__getstate__())
    state[2] = [(2, 2), (5, 1)]
    group = object.__new__(ca.AutomorphismGroup)
    group.__setstate__(tuple(state))
    with pytest.raises(ValueError, match="order"):
        next(iter(group))


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs interval timers")
@pytest.mark.parametrize(
    "work", [lambda g: collections.deque(g, maxlen=0), lambda g: g.sample(10**9)]
)
def test_ctrl_c(work):
    group = ca.automorphisms(ca.Graph(30))
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.05)
            work(group)
    finally:
        signal.signal(signal.SIGALRM, previous)
    assert {0: 1, 1: 0} in group


def test_the_garbage_collector_sees_the_lists_of_orbits():
    group = ca.automorphisms([(0, 1), (1, 2), (2, 3)])
    assert [gc.is_tracked(orbit) for orbit in group.orbits + group.edge_orbits] == [True] * 4
