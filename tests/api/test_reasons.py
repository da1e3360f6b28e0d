import collections
import enum
import itertools
import pickle
import random
import re
from pathlib import Path

import networkx as nx
import pytest
from rdkit import Chem

import conauto_rs as ca

Side = enum.Enum("Side", "LEFT RIGHT")
PATH = [(0, 1), (1, 2)]
ONLY_STEREO = "the molecules differ only in their stereochemistry"


def cycles(*lengths):
    return nx.disjoint_union_all(map(nx.cycle_graph, lengths))


def arcs(n, pairs):
    return ca.Graph(n, pairs, directed=True)


def has(first, second):
    return f"the first graph has {first} and the second has {second}"


@pytest.mark.parametrize(
    ("a", "b", "reason"),
    [
        (PATH, [(0, 1)], has("3 nodes", 2)),
        (PATH, cycles(3), has("2 edges", 3)),
        (PATH, arcs(3, PATH), has("4 arcs", 2)),
        (ca.Graph(3, [(0, 1), (2, 2)]), PATH, has("1 loop", 0)),
        (
            ca.Graph(2, node_colors="CC"),
            ca.Graph(2, node_colors="CO").relabel("xy"),
            has("0 nodes of colour 'O'", "1: node 'y' of the second graph has no counterpart"),
        ),
        (
            ca.Graph(3, node_colors=[Side.LEFT, Side.LEFT, 1]),
            ca.Graph(3, node_colors=[1, 1, Side.LEFT]),
            has("2 nodes of colour <Side.LEFT: 1>", 1),
        ),
        (ca.Graph(3, PATH, edge_colors=[1.5, 1.5]), PATH, has("2 edges of colour 1.5", 0)),
        (
            nx.MultiGraph([(0, 1), (0, 1), (2, 2)]),
            [*PATH, (2, 2)],
            has("1 pair of adjacent nodes", 2),
        ),
        (
            [("hub", 1), ("hub", 2), ("hub", 3)],
            nx.path_graph(4),
            has("0 nodes of degree 2", "2: node 1 of the second graph has no counterpart"),
        ),
        (
            arcs(3, [(0, 1), (2, 1)]),
            arcs(3, PATH),
            has("0 nodes of in-degree 1", "2: node 1 of the second graph has no counterpart"),
        ),
        (
            ca.Graph(3, PATH, node_colors="COC"),
            ca.Graph(3, PATH, node_colors="CCO"),
            has(
                "0 nodes of colour 'C' and degree 2",
                "1: node 1 of the second graph has no counterpart",
            ),
        ),
        (cycles(6), cycles(3, 3), has("1 connected component", 2)),
        (cycles(3, 5), cycles(4, 4), has("1 connected component of 3 nodes", 0)),
        (
            ca.Graph(4, nx.cycle_graph(4).edges, node_colors="aabb"),
            ca.Graph(4, nx.cycle_graph(4).edges, node_colors="abab"),
            "node 0 of the first graph has no counterpart: no node of the second has the same "
            "surroundings within 1 step",
        ),
        (nx.circular_ladder_graph(3), nx.complete_bipartite_graph(3, 3), has("2 triangles", 0)),
    ],
)
@pytest.mark.filterwarnings("ignore:only the first graph has")
def test_the_simplest_difference_is_named(a, b, reason):
    found = ca.match(a, b)
    assert pickle.loads(pickle.dumps(found)).reason == found.reason == reason


@pytest.mark.parametrize(
    ("a", "b", "reason"),
    [
        ("C[C@H](N)O", "C[C@@H](N)O", ONLY_STEREO),
        ("F/C=C/F", "F/C=C\\F", ONLY_STEREO),
        (
            "C[C@H](N)O",
            "CC(N)O",
            f"{ONLY_STEREO}: the first molecule has 1 stereocentre and the second has 0",
        ),
        (
            "FC=C[C@](F)(Cl)Br",
            "F/C=C/[C@](F)(Cl)Br",
            f"{ONLY_STEREO}: the first molecule has 0 cis or trans bonds and the second has 1",
        ),
        ("C[C@H](N)O", "CC[C@H](N)O", has("4 nodes", 5)),
        ("C[C@H](N)CO", "C1CC1NO", has("4 edges", 5)),
        (
            "F/C=C/[Fe]->[Cu]",
            "F/C=C/[Fe]<-[Cu]",
            has("1 node of out-degree 0", "0: node 4 of the first graph has no counterpart"),
        ),
    ],
)
def test_molecules_are_compared_without_their_helpers(a, b, reason):
    assert (
        ca.match(*(ca.Graph.from_molecule(Chem.MolFromSmiles(s)) for s in (a, b))).reason == reason
    )


@pytest.mark.parametrize(
    ("a", "b", "counted", "second"),
    [
        (["ab", "bc"], ["abcd"], "3 points", 4),
        (["ab", "ab"], ["ab"], "2 hyperedges", 1),
        (["abc", "cd"], ["ab", "cd"], "1 hyperedge of 2 points", 2),
        (["ab", "ab", "cd"], ["ab", "ac", "ad"], "2 points in 1 hyperedge", 3),
    ],
)
def test_hypergraphs_are_compared_by_points_and_hyperedges(a, b, counted, second):
    found = ca.match(*(ca.Graph.from_hyperedges(map(set, sets)) for sets in (a, b)))
    assert found.reason == f"the first hypergraph has {counted} and the second has {second}"


def test_matrices_are_compared_by_shape():
    wide, tall, other = map(ca.Graph.from_biadjacency, ([[1, 1]], [[1], [1]], [[1, 0]]))
    assert ca.match(wide, tall).reason == "the first matrix has 1 row and the second has 2"
    assert ca.match(wide, other).reason == has("2 edges", 1)


@pytest.mark.parametrize("word", ["stereo", "hyperedge", "column"])
def test_a_name_alone_makes_no_helper(word):
    a, b = [(0, 1), (1, (word, 0))], [(0, 1), (1, (word, 0)), (0, (word, 0))]
    assert ca.match(a, b).reason == has("2 edges", 3)


def test_isomorphic_graphs_have_no_reason():
    assert ca.match(PATH, PATH).reason is None


def test_strongly_regular_graphs_need_a_search():
    rook = nx.cartesian_product(nx.complete_graph(4), nx.complete_graph(4))
    steps = [(0, 1), (1, 0), (1, 1)]
    shrikhande = nx.Graph([((x, y), ((x + i) % 4, (y + j) % 4)) for x, y in rook for i, j in steps])
    assert "only exhaustive search" in ca.match(rook, shrikhande).reason


def test_a_pickle_of_the_first_release():
    assert (
        pickle.loads((Path(__file__).parents[1] / "pinned/match-1.pickle").read_bytes()).reason
        is None
    )
    old = object.__new__(ca.Match)
    old.__setstate__((1, (0, 0, 0), None))
    assert "0.1.0" in old.reason


def refined(graphs, rounds):
    """Each graph's node colours after some rounds of naive refinement."""
    colors = [dict.fromkeys(graph, 0) for graph in graphs]
    for _ in range(rounds):
        number = collections.defaultdict(itertools.count().__next__)
        colors = [
            {v: number[own[v], tuple(sorted(own[u] for u in graph[v]))] for v in graph}
            for graph, own in zip(graphs, colors, strict=True)
        ]
    return colors


def test_claims_about_surroundings_are_true_and_the_earliest():
    rng, claims = random.Random(0), collections.Counter()
    for seed in range(600):
        a = nx.random_labeled_tree(rng.randrange(8, 30), seed=seed)
        b = a.copy()
        if max(dict(a.degree).values()) > len(a) - 4:
            continue
        nx.connected_double_edge_swap(b, 2, seed=seed)
        reason = ca.match(a, b).reason
        if reason is None:
            continue
        node, side = re.search(r"node (\d+) of the (\w+)", reason).groups()
        steps = int(re.search(r"within (\d+) step", reason)[1])
        before, after = refined([a, b], steps - 1), refined([a, b], steps)
        assert sorted(before[0].values()) == sorted(before[1].values())
        color = after[side == "second"][int(node)]
        counts = [list(own.values()).count(color) for own in after]
        if "no counterpart" in reason:
            assert min(counts) == 0
        else:
            assert list(map(int, re.findall(r"has (\d+)", reason))) == counts
        claims[steps] += 1
    assert claims[2] > 100 and claims[3] > 3


def test_a_difference_far_away_takes_near_linear_time():
    n = 100_000
    a, b = (ca.Graph(n + 1, [*itertools.pairwise(range(n)), (at, n)]) for at in (40_000, 40_001))
    assert re.search(r"within 2\d{4} steps", ca.match(a, b).reason)
