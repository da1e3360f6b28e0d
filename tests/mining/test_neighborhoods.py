import networkx as nx
import numpy as np
import pytest

import conauto_rs as ca
from tests.mining.networks import Sketch, random_sketch
from tests.support.samples import class_numbers, endless_graph

neighborhoods = ca.mining.neighborhoods


def ball_by_hand(sketch, center, radius):
    nodes, neighbors = {center}, sketch.neighbors()
    for _ in range(radius):
        nodes = nodes.union(*(neighbors[v] for v in nodes))

    def marked(v, color):
        return int(v == center) if color is None else (color, int(v == center))

    return nodes, sketch.induced(nodes, marked)


@pytest.mark.parametrize("radius", range(4))
def test_agrees_with_cutting_by_hand(radius):
    for seed in range(60):
        sketch = random_sketch(seed, 12)
        balls = neighborhoods(sketch.graph(), radius)
        nodes, expected = zip(*(ball_by_hand(sketch, v, radius) for v in range(12)), strict=True)
        assert [(ball.nodes[0], set(ball.nodes)) for ball in balls] == list(enumerate(nodes))
        assert list(ca.certificates(balls)) == list(ca.certificates(expected))
        assert ca.classify(balls, threads=1 + seed % 2).tolist() == class_numbers(expected)


@pytest.mark.parametrize("radius", [1, 2, 3])
@pytest.mark.parametrize(
    "graph",
    [
        nx.random_regular_graph(3, 200, seed=1),
        nx.grid_2d_graph(9, 12),
        nx.barabasi_albert_graph(400, 1, seed=1),
        # Refinement cannot tell a hub on a hexagon from one on two triangles.
        nx.disjoint_union(nx.wheel_graph(7), nx.windmill_graph(2, 4)),
    ],
)
def test_classes_are_those_of_the_certificates(graph, radius):
    for nodes in (None, list(graph)[::-7] * 2):
        balls = neighborhoods(graph, radius, nodes=nodes)
        assert ca.classify(balls).tolist() == class_numbers(balls)


def test_balls_that_recur_keep_their_colours_and_directions():
    sketches = [random_sketch(seed % 40, 3 + seed % 3) for seed in range(240)]
    colors, edges = [], []
    for sketch in sketches:
        edges += [(u + len(colors), v + len(colors), color) for u, v, color in sketch.edges]
        colors += sketch.colors
    graph = Sketch(colors, edges, directed=True).graph()
    for radius in (1, 2):
        # With so few centres, no orbits are sought.
        balls = neighborhoods(graph, radius, nodes=range(0, graph.n, 5))
        assert ca.classify(balls).tolist() == class_numbers(balls)


def test_the_bar_reaches_its_end(capsys):
    ca.classify(neighborhoods(nx.karate_club_graph(), 2), progress=True)
    assert "100%" in capsys.readouterr().err


def test_a_hard_group_does_not_hold_up_easy_balls():
    balls = neighborhoods(endless_graph(), 0)
    assert ca.classify(balls).max() + 1 == 300 + 360


def test_a_hard_ball_times_out_or_is_skipped():
    hard = endless_graph()
    balls = neighborhoods(hard, 100, nodes=[0, 1])
    with pytest.raises(TimeoutError, match="graph 0"):
        ca.classify(balls, timeout=0)
    with pytest.warns(UserWarning, match="skipped 2"):
        assert ca.classify(balls, timeout=0, errors="skip").tolist() == [-1, -1]


def test_the_leaves_of_a_hub_are_labelled_once():
    n = 200_000
    star = ca.Graph(n, np.stack([np.zeros(n - 1, int), np.arange(1, n)], 1))
    assert np.bincount(ca.classify(neighborhoods(star, 2))).tolist() == [1, n - 1]


def test_it_is_a_sequence_that_the_batch_functions_take():
    balls = neighborhoods([("a", "b"), ("b", "c"), ("c", "d")], 1, nodes=iter("dba"))
    assert (len(balls), balls[-1].nodes[0], balls[0].node_colors) == (3, "a", [1, 0])
    assert [ball.nodes[0] for ball in ca.unique(balls)] == ["d", "b"]
    assert [graph.n for graph in ca.Graphs(balls)] == [2, 3, 2]
    with pytest.raises(IndexError):
        balls[3]
    assert neighborhoods(nx.path_graph(5), 10**30)[0].n == 5
    assert len(ca.classify(neighborhoods(ca.Graph(0), 1))) == 0


@pytest.mark.parametrize(
    ("keywords", "error", "words"),
    [
        ({"radius": -1}, ValueError, "at least 0, not -1"),
        ({"radius": 1.5}, TypeError, "1.5"),
        ({"radius": 1, "nodes": ["z"]}, ValueError, "no node 'z'"),
        ({"radius": 1, "nodes": "ab"}, TypeError, "'ab'"),
    ],
)
def test_refusals(keywords, error, words):
    with pytest.raises(error, match=words):
        neighborhoods([("a", "b")], **keywords)


@pytest.mark.parametrize(("radius", "alone"), [(1, 1331), (2, 4683), (3, 6047)])
def test_the_corpus(corpus, radius, alone):
    pgp = next(iter(ca.read(corpus / "suite" / "easy" / "pgp-10680.s6")))
    assert (np.bincount(ca.classify(neighborhoods(pgp, radius))) == 1).sum() == alone
