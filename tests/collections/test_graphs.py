import copy
import pickle

import networkx as nx
import numpy as np
import pytest

import conauto_rs as ca
from tests.collections.samples import certificates, mixed_graphs, samples
from tests.support.samples import endless_graph


@pytest.mark.parametrize("seed", range(4))
def test_packed_graphs_come_back_whole(seed):
    graphs = mixed_graphs(seed)
    packed = ca.Graphs(iter(graphs))
    assert len(packed) == len(graphs)
    assert list(packed) == graphs
    assert [list(graph.nodes) for graph in packed] == [list(graph.nodes) for graph in graphs]
    assert packed[-1] == graphs[-1] and packed[np.int8(3)] == graphs[3]
    assert packed.ids.tolist() == list(range(len(graphs)))


@pytest.mark.parametrize("threads", [1, 3])
def test_batch_functions(threads):
    graphs = mixed_graphs(0, 3000)
    packed = ca.Graphs(graphs)
    assert list(ca.certificates(packed, threads=threads)) == certificates(graphs)
    assert ca.classify(packed, threads=threads).tolist() == ca.classify(graphs).tolist()
    assert list(ca.unique(packed, threads=threads)) == list(ca.unique(graphs))
    sizes = ca.classify(packed, key=lambda graph: ca.Graph(graph.n))
    assert sizes.max() + 1 == len({graph.n for graph in graphs})


def test_many_colors_and_a_huge_graph():
    graphs = [ca.Graph(2, [(0, 1)], node_colors=[i, "x"], edge_colors=[i / 7]) for i in range(999)]
    ends = np.arange(300_000)
    graphs.insert(5, ca.Graph(300_001, np.column_stack([ends // 2, ends + 1])))
    assert list(ca.certificates(ca.Graphs(graphs))) == certificates(graphs)


def test_attributes_are_read_when_packing():
    graphs = [nx.Graph([(0, 1, {"w": w})]) for w in (1, 2, 1.0)]
    assert ca.classify(ca.Graphs(graphs, edge_attr="w")).tolist() == [0, 1, 0]
    with pytest.warns(UserWarning, match="pass them when you make it"):
        assert ca.classify(ca.Graphs(graphs), edge_attr="w").tolist() == [0, 0, 0]


def test_selection():
    graphs = mixed_graphs(1)
    packed, mask = ca.Graphs(graphs), np.arange(60) % 3 == 0
    for which in (slice(5, 20), slice(None, None, -2), [7, 7, -1, 8, 9], [], mask, mask.tolist()):
        positions = np.arange(60)[which].tolist()
        assert list(packed[which]) == [graphs[at] for at in positions]
        assert packed[which].ids.tolist() == positions
    assert packed[10:][[0, 2]].ids.tolist() == [10, 12]
    for which in (60, -61, [0, 60], mask[1:]):
        with pytest.raises(IndexError, match="60"):
            packed[which]
    for which in ("a", 1.0, [0.5], [[0]]):
        with pytest.raises(TypeError):
            packed[which]


def test_without_colors():
    graph = ca.Graph(2, [(0, 1)] * 2, node_colors="ab", edge_colors=[1, 2], multigraph=True)
    packed = ca.Graphs([graph.relabel("xy")])
    for nodes in (False, True):
        for edges in (False, True):
            (plain,) = packed.without_colors(nodes, edges)
            assert plain.edges == [("x", "y")] * 2
            assert (plain.node_colors is None, plain.edge_colors is None) == (nodes, edges)


def test_orbits_and_labelings():
    graphs = mixed_graphs(2)
    packed, orbits, labelings = ca.Graphs(graphs), [], []
    for graph in graphs:
        nodes, form = list(graph.nodes), ca.canonical_form(graph)
        first = {node: orbit[0] for orbit in form.group.orbits for node in orbit}
        orbits += [nodes.index(first[node]) for node in nodes]
        labelings += [form.labeling[node] for node in nodes]
    assert packed.orbits().tolist() == orbits
    assert packed.labelings(threads=2).tolist() == labelings
    assert ca.Graphs([]).orbits().tolist() == []


def test_pickles():
    graphs = mixed_graphs(3)
    for packed in (
        ca.Graphs(graphs),
        ca.Graphs(graphs)[[9, 2]],
        ca.Graphs(graphs[:3]),
        ca.Graphs([]),
    ):
        for loaded in (pickle.loads(pickle.dumps(packed)), copy.deepcopy(packed)):
            assert list(loaded) == list(packed)
            assert loaded.ids.tolist() == packed.ids.tolist()
    assert b"numpy" not in pickle.dumps(ca.Graphs(graphs)[1:])


def test_damaged_pickles():
    version, fields = ca.Graphs([nx.path_graph(3)]).__getstate__()
    with pytest.raises(ValueError, match="newer"):
        ca.Graphs([]).__setstate__((version + 1, fields))
    outside = ("<i4", np.array([0, 3], "<i4").tobytes())
    for damage in ({"ends": [outside] * 2}, {"directed": ("|b1", b"")}, {"offsets": []}):
        with pytest.raises(ValueError, match="damaged"):
            ca.Graphs([]).__setstate__((version, fields | damage))


def test_bad_items_are_named():
    with pytest.raises(TypeError, match=r"^graph 1: None"):
        ca.Graphs([nx.path_graph(2), None])
    with pytest.raises(TypeError, match=r"^graph 0: .*cannot be stored"):
        ca.Graphs([ca.Graph(1, node_colors=[frozenset()])])
    with pytest.raises(TimeoutError, match=r"^graph 1: "):
        ca.classify(ca.Graphs([nx.path_graph(2), endless_graph()]), timeout=0.2)


@pytest.mark.parametrize("colored", [False, True])
def test_classes_where_most_graphs_differ(colored):
    """Only ties of a cheap invariant are solved, so it must tie whatever is isomorphic."""
    rng, graphs = np.random.default_rng(0), [nx.cycle_graph(6), nx.cycle_graph(3)]
    graphs[1] = nx.disjoint_union(graphs[1], graphs[1])
    for sample in samples(0, 1500, most_nodes=12):
        keywords = {"nodes": colored, "edges": colored, "multigraph": True}
        graphs.append(sample.graph(directed=rng.random() < 0.3, **keywords))
    for graph in graphs[2::4]:
        arcs = ca.as_graph(graph.to_networkx().to_directed(), **color_names(graph))
        graphs += [graph.relabel(rng.permutation(graph.n).tolist()), arcs]
    packed, expected = ca.Graphs(graphs), ca.classify(graphs).tolist()
    assert packed._class_numbers(None, 2, False).tolist() == expected
    assert ca.classify(packed).tolist() == expected


def color_names(graph):
    return {"node_attr": graph.node_colors and "color", "edge_attr": graph.edge_colors and "color"}
