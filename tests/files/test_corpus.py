"""The counts and facts that are known about other people's files."""

import pytest

import conauto_rs as ca

pytestmark = pytest.mark.filterwarnings("error")

# Graphs, then classes without labels, with node labels, and with both kinds.
COLLECTIONS = {
    "tu/MUTAG": (188, 139, 175, 188),
    "tu/PTC_MR": (344, 258, 328, 337),
    "tu/PROTEINS": (1113, 996, 1069, 1069),
    "tu/IMDB-BINARY": (1000, 537, 537, 537),
    "tu/NCI1": (4110, 3839, 4039, 4039),
    "gspan/Chemical_340": (340, 282, 339, 339),
}


@pytest.mark.parametrize("name", COLLECTIONS)
def test_classes_of_a_collection(corpus, name):
    size, *counts = COLLECTIONS[name]
    labels = [(False, False), (True, False), (True, True)]
    for count, (nodes, edges) in zip(counts, labels, strict=True):
        classes = ca.classify(ca.read(corpus / name, node_labels=nodes, edge_labels=edges))
        assert (len(classes), len(set(classes))) == (size, count)


@pytest.mark.parametrize(("pair", "isomorphic"), [("r2-0144", True), ("z2-0088", False)])
def test_dimacs_without_an_extension(corpus, pair, isomorphic):
    (a,), (b,) = (ca.read(corpus / "dimacs" / f"cfi-rigid-{pair}-01-{side}") for side in (1, 2))
    assert ca.are_isomorphic(a, b) is isomorphic


def test_snap(corpus, tmp_path):
    (graph,) = ca.read(corpus / "edges" / "wiki-Vote.txt")
    assert (graph.directed, graph.n, len(graph.edges)) == (True, 7115, 103_689)
    assert (30, 1412) in graph.edges
    ca.write(tmp_path / "votes.csv.gz", graph)
    assert list(ca.read(tmp_path / "votes.csv.gz")) == [graph]


def test_the_papers_files_are_recognised_and_survive_writing(corpus, tmp_path):
    paths = [path for path in (corpus / "paper").rglob("*") if path.is_file()]
    assert len(paths) == 64
    for path in paths:
        (graph,) = ca.read(path)
        ca.write(tmp_path / "copy", graph, format="sivalab")
        assert (tmp_path / "copy").stat().st_size == path.stat().st_size
        assert list(ca.read(tmp_path / "copy")) == [graph]


# Nodes, edges, and whether there are directions, node colours and edge colours.
FILES = {
    "karate.graph": (34, 78, ""),
    "lesmis.graph": (77, 254, "e"),
    "tiny_01.graph": (7, 11, ""),
    "tiny_02.graph": (7, 11, "e"),
    "tiny_03.graph": (7, 11, "ne"),
    "chesapeake.mtx": (39, 170, ""),
    "GD01_b.mtx": (18, 37, "d"),
    "Ragusa16.mtx": (24, 81, "de"),
    "foodweb-baydry.konect": (128, 2137, "de"),
    "sat_cfi_mult_0100_a.dre": (100, 240, ""),
}


@pytest.mark.parametrize("name", FILES)
def test_files_with_and_without_their_extension(corpus, read_one, name):
    (graph,) = ca.read(corpus / "files" / name)
    traits = "d" * graph.directed + "n" * bool(graph.node_colors) + "e" * bool(graph.edge_colors)
    assert (graph.n, graph.edge_count, traits) == FILES[name]
    assert read_one((corpus / "files" / name).read_bytes()) == graph


@pytest.mark.parametrize("name", ["jazz2_directed.gml", "looptest2.gml", "dynamicTest.gexf"])
def test_files_as_networkx_reads_them(corpus, read_one, name):
    nx, path = pytest.importorskip("networkx"), corpus / "files" / name
    theirs = nx.read_gml(path, label="id") if name.endswith(".gml") else nx.read_gexf(path)
    plain = {"node_labels": False, "edge_labels": False}
    assert list(ca.read(path, **plain)) == [ca.as_graph(theirs)]
    assert read_one(path.read_bytes(), **plain) == ca.as_graph(theirs)
