"""Strong generators and stabilisers, against their definitions on listed groups."""

import pickle
import random
from pathlib import Path

import networkx as nx
import pytest

import conauto_rs as ca
from conauto_rs import families
from tests.support.kinds.programs import pigeonhole

PINNED = Path(__file__).parents[1] / "pinned"
MAX_ORDER = 5000


def small_graph(rng):
    parts = [
        lambda: nx.gnp_random_graph(rng.randint(1, 7), rng.random(), rng.randrange(99), True),
        lambda: nx.gnp_random_graph(rng.randint(1, 6), rng.random(), rng.randrange(99)),
        lambda: nx.cycle_graph(rng.randint(3, 9), rng.choice([nx.Graph, nx.DiGraph])),
        lambda: nx.grid_2d_graph(3, rng.randint(3, 4), periodic=True),
        lambda: nx.balanced_tree(2, rng.randint(1, 3)),
        nx.petersen_graph,
        nx.cubical_graph,
    ]
    while True:
        chosen = [rng.choice(parts)().to_directed()] * rng.randint(1, 3)
        graph = ca.as_graph(nx.disjoint_union_all([*chosen, rng.choice(parts)().to_directed()]))
        graph = families.shuffle(graph, seed=rng.randrange(99))
        if 1 < ca.automorphisms(graph).order <= MAX_ORDER:
            return graph.relabel([f"v{v}" for v in range(graph.n)])


def by_definition(group, base):
    order = list(dict.fromkeys([*base, *group.nodes]))
    rank = {node: at for at, node in enumerate(order)}
    elements = sorted([rank[p[node]] for node in order] for p in group)
    found = []
    for at in reversed(range(len(order))):
        for element in (e for e in elements if e[:at] == list(range(at))):
            moves = nx.Graph([(at, at), *(move for g in found for move in enumerate(g))])
            if element[at] not in nx.node_connected_component(moves, at):
                found.append(element)
    return [{order[v]: order[to] for v, to in enumerate(g) if v != to} for g in found]


@pytest.mark.parametrize("seed", range(40))
def test_strong_generators_equal_their_definition(seed):
    rng = random.Random(seed)
    graph = small_graph(rng)
    group = ca.automorphisms(graph)
    base = rng.sample(graph.nodes, rng.randint(0, graph.n))
    assert group.strong_generators() == by_definition(group, [])
    for each in group, pickle.loads(pickle.dumps(group)), group.stabilizer(graph.nodes[-1:]):
        assert each.strong_generators(base) == by_definition(each, base)


@pytest.mark.parametrize("seed", range(40))
def test_stabilizers_equal_their_definition(seed):
    rng = random.Random(seed)
    graph = small_graph(rng)
    group = ca.automorphisms(graph)
    for setwise in rng.choices([True, False], k=3):
        nodes = rng.choices(graph.nodes, k=rng.randint(0, graph.n if setwise else 2))
        arrange = set if setwise else list
        kept = [p for p in group if arrange(p[v] for v in nodes) == arrange(nodes)]
        group = group.stabilizer(nodes, setwise=setwise)
        assert group.order == len(kept)
        assert all(p in group for p in kept)


def test_those_of_the_pigeonhole_formula_exchange_neighbours():
    graph = pigeonhole(9)
    strong = ca.automorphisms(graph).strong_generators()
    assert len(strong) == 9 + 8
    assert all(moves[image] == v for moves in strong for v, image in moves.items())
    shuffled = families.shuffle(graph, seed=1)
    image = ca.find_isomorphism(graph, shuffled)
    other = ca.automorphisms(shuffled).strong_generators(image[v] for v in graph.nodes)
    assert other == [{image[v]: image[to] for v, to in moves.items()} for moves in strong]


def test_many_twins_give_a_chain_of_transpositions():
    n = 50_000
    strong = ca.automorphisms(ca.Graph(n)).strong_generators(timeout=60)
    assert strong == [{v: v + 1, v + 1: v} for v in reversed(range(n - 1))]


def test_a_stabilizer_of_the_rooks_graph_is_one_search():
    group = ca.automorphisms(families.lattice(50))
    assert group.stabilizer(range(0, 2500, 51), timeout=10).order == 2
    assert group.sample(1, seed=0)[0] in group


def test_a_group_without_its_graph():
    group = pickle.loads((PINNED / "group-1.pickle").read_bytes())
    assert group.strong_generators() == by_definition(group, [])
    with pytest.raises(ValueError, match="holds no edges"):
        group.stabilizer(group.nodes[:2], setwise=True)


def test_a_group_without_its_graph_keeps_its_own_elements():
    """Its orbits alone allow more, and a cyclic group's generator is not strong for every base."""
    arcs = [(0, 1), (1, 0), (2, 3), (3, 4), (4, 5), (5, 2), (0, 2), (0, 4), (1, 3), (1, 5)]
    whole = ca.automorphisms(ca.Graph(6, arcs, directed=True))
    version, counters, factors, orbits, *_ = whole.__getstate__()
    turn = {0: 1, 1: 0, 2: 3, 3: 4, 4: 5, 5: 2}
    group = ca.AutomorphismGroup.__new__(ca.AutomorphismGroup)
    group.__setstate__((version, counters, factors, orbits, [turn]))
    assert group.strong_generators() == by_definition(whole, [])


def test_limits_and_bad_arguments():
    group = ca.automorphisms(families.lattice(50))
    for call in group.stabilizer, group.strong_generators:
        with pytest.raises(TimeoutError):
            call([0], timeout=0)
        with pytest.raises(ValueError, match="'x' is not a node"):
            call(["x"])
        with pytest.raises(TypeError, match=r"write \[0\]"):
            call(0)
