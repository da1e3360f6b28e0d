"""The cases of `make bench-save` and `make bench-compare`. Saved baselines know them by name."""

from functools import cache, partial

import networkx as nx
import numpy as np
import pytest

import conauto_rs as ca
from conauto_rs import families
from tests.support.kinds.parts import edge_array

from . import cases
from .regression import collection_jobs, jobs
from .regression.jobs import plan

CASES = {case.name: case for case in cases.generated(0.5, seed=0)}


@cache
def samples(name):
    """Two shuffles of the graph, and one of its look-alike if it has one."""
    graph, *mates = CASES[name].load()
    return [plan(families.shuffle(g, seed=seed)) for seed, g in enumerate([graph, graph, *mates])]


def check_groups(measure, originals, shuffles):
    found = measure(partial(jobs.groups, originals))
    assert [group.order for group in found] == [group.order for group in jobs.groups(shuffles)()]


def check_certificates(measure, originals, shuffles):
    assert measure(partial(jobs.certificates, originals)) == jobs.certificates(shuffles)()


@pytest.mark.parametrize("name", CASES)
class TestSolving:
    def test_group(self, measure, name):
        a, b, *_ = samples(name)
        check_groups(measure, [a], [b])

    def test_certificate(self, measure, name):
        a, b, *_ = samples(name)
        check_certificates(measure, [a], [b])

    def test_pairs(self, measure, name):
        a, *others = samples(name)
        verdicts = measure(partial(jobs.verdicts, [a] * len(others), others))
        assert verdicts == [True, False][: len(others)]


@pytest.fixture(scope="module")
def small_graphs():
    """A thousand trees of a molecule's size, each twice."""
    trees = [families.random_tree(30, seed=seed) for seed in range(1000)]
    return trees + [families.shuffle(tree) for tree in trees]


def test_batch_of_small_graphs(measure, small_graphs):
    found = measure(partial(jobs.batch, list(map(plan, small_graphs))))
    assert found[:1000] == found[1000:]


def test_small_graphs_from_networkx(measure, small_graphs):
    found = measure(partial(jobs.certificates_from_networkx, [g.edges for g in small_graphs]))
    assert found[:1000] == found[1000:]


def test_building_a_graph(measure):
    graph = families.gnp(20_000, 0.0005)
    edges = np.random.RandomState(0).permutation(edge_array(graph))
    assert measure(partial(jobs.building, graph.n, edges)) == graph


def labelled_networkx(graph):
    labelled = nx.Graph(graph.edges)
    nx.set_node_attributes(labelled, {node: "CNO"[node % 3] for node in labelled}, "element")
    return labelled


SOURCES = {
    "pairs": lambda graph: ([(f"v{u}", f"v{v}") for u, v in graph.edges], {}),
    "matrix": lambda graph: (graph.to_numpy(), {}),
    "networkx": lambda graph: (nx.Graph(graph.edges), {}),
    "networkx-labelled": lambda graph: (labelled_networkx(graph), {"node_attr": "element"}),
}


@pytest.mark.parametrize("kind", SOURCES)
def test_conversion(measure, kind):
    graph = families.random_regular(1000, 8)
    source, options = SOURCES[kind](graph)
    converted = measure(partial(jobs.conversion, source, **options))
    assert ca.are_isomorphic(edge_array(converted).tolist(), graph)


@pytest.mark.parametrize("suffix", ["g6", "s6", "dimacs", "csv"])
def test_reading(measure, tmp_path, suffix):
    graph, path = families.random_regular(1000, 8), tmp_path / f"graph.{suffix}"
    ca.write(path, [graph])
    (found,) = measure(partial(jobs.reading, path))
    assert ca.are_isomorphic(found, graph)


class TestCollections:
    @pytest.mark.parametrize("rows", ["grouped", "shuffled"])
    def test_table_to_classes(self, measure, small_graphs, rows):
        table = np.array([(i, *edge) for i, g in enumerate(small_graphs) for edge in g.edges])
        table = np.random.RandomState(0).permutation(table) if rows == "shuffled" else table
        columns = dict(zip(["graph", "source", "target"], table.T.copy(), strict=True))
        classes = measure(partial(collection_jobs.table_to_classes, columns))
        assert classes.max() + 1 == len(set(ca.certificates(small_graphs)))

    def test_packed_certificates(self, measure, small_graphs):
        found = measure(partial(collection_jobs.certificates, list(map(plan, small_graphs))))
        assert found == list(map(ca.certificate, small_graphs))


class TestMining:
    NETWORK = ca.as_graph(nx.powerlaw_cluster_graph(500, 3, 0.5, seed=0))

    @pytest.mark.parametrize(("k", "per_node"), [(5, False), (4, True)])
    def test_census(self, measure, k, per_node):
        found = measure(partial(collection_jobs.census, plan(self.NETWORK), k, per_node))
        assert found.counts[0] == ca.mining.count(
            found.patterns[0], self.NETWORK, induced=True, distinct=True
        )

    def test_roles(self, measure):
        classes = measure(partial(collection_jobs.roles, plan(self.NETWORK), 1))
        assert (
            classes.tolist() == ca.classify(list(ca.mining.neighborhoods(self.NETWORK, 1))).tolist()
        )

    def test_count(self, measure):
        found = measure(partial(collection_jobs.count, plan(families.cycle(5)), plan(self.NETWORK)))
        assert found == sum(
            len(ring) == 5 for ring in nx.chordless_cycles(self.NETWORK.to_networkx(), 5)
        )

    def test_count_in_each(self, measure, small_graphs):
        plans = list(map(plan, small_graphs))
        found = measure(partial(collection_jobs.count_in_each, plan(families.path(5)), plans))
        assert found[:1000].tolist() == found[1000:].tolist() and found.any()

    def test_frequent(self, measure, small_graphs):
        found = measure(partial(collection_jobs.frequent, list(map(plan, small_graphs[:200])), 4))
        assert len(found) == 7  # the trees of up to four edges


@cache
def own_samples(path):
    """The graphs of one of the user's files, and a shuffle of each."""
    graphs = list(ca.read(path))
    return list(map(plan, graphs)), [plan(families.shuffle(graph)) for graph in graphs]


class TestOwnGraphs:
    def test_own_reading(self, measure, own_file):
        assert measure(partial(jobs.reading, own_file)), "the file holds no graph"

    def test_own_group(self, measure, own_file):
        check_groups(measure, *own_samples(own_file))

    def test_own_certificate(self, measure, own_file):
        check_certificates(measure, *own_samples(own_file))

    def test_own_pairs(self, measure, own_file):
        assert all(measure(partial(jobs.verdicts, *own_samples(own_file))))
