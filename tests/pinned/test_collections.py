"""Collections and results of mining, as release 0.3.0 stored them."""

import pickle
from pathlib import Path

import pytest

import conauto_rs as ca

HERE = Path(__file__).parent
GRAPHS = [
    ca.Graph(3, [(0, 1), (1, 2), (2, 2)], node_colors=["C", ("N", -1), None]),
    ca.Graph(2, [(0, 1), (0, 1), (1, 0)], directed=True, edge_colors=[1, 2.5, 1], multigraph=True),
    ca.Graph(0),
    ca.as_graph([("a", "b"), ("b", 7)]),
]


def load(name):
    return pickle.loads((HERE / f"{name}-1.pickle").read_bytes())


def test_a_pickled_collection_loads():
    graphs = load("graphs")
    assert list(graphs) == GRAPHS[::-1] and graphs.ids.tolist() == [3, 2, 1, 0]


@pytest.mark.parametrize("suffix", ["parquet", "feather"])
def test_a_written_collection_opens(suffix):
    pytest.importorskip("pyarrow")
    assert list(ca.read(HERE / f"graphs-1.{suffix}")) == [g.relabel(range(g.n)) for g in GRAPHS]


def test_a_pickled_census_loads():
    found = load("census")  # of a star with three leaves
    assert (found.k, found.counts, found.patterns[0].edge_count) == (3, [3], 2)
    assert found.orbits == [(0, 0), (0, 1)]
    assert found.node_counts.tolist() == [[3, 0], [0, 2], [0, 2], [0, 2]]


def test_pickled_frequent_patterns_load():
    found = load("frequent")  # of an edge and a path of two
    assert found.counts == [2, 1] and [p.edge_count for p in found.patterns] == [1, 2]
    assert [found.occurrences(at).tolist() for at in range(2)] == [[0, 1], [1]]
