"""METIS, dreadnaut and adjacency lists."""

import random
import re
import shutil
import subprocess

import pytest

import conauto_rs as ca

nx = pytest.importorskip("networkx")
pytestmark = pytest.mark.filterwarnings("error")

PATH = ca.Graph(3, [(0, 1), (1, 2)])


def metis(graph, format=""):
    rows = (" ".join(str(v + 1) for v in graph[u]) for u in range(len(graph)))
    return f"{len(graph)} {graph.number_of_edges()} {format}\n" + "\n".join(rows) + "\n"


@pytest.mark.parametrize("format", ["", "0", "000"])
@pytest.mark.parametrize(
    "graph",
    [
        nx.petersen_graph(),
        nx.cycle_graph(5),
        nx.complete_graph(5),
        nx.path_graph(2),
        nx.disjoint_union_all([nx.empty_graph(1), nx.cycle_graph(6), nx.empty_graph(2)]),
    ],
)
def test_metis_needs_no_extension(read_one, graph, format):
    text = metis(graph, format)
    assert read_one(text) == read_one(text.rstrip()) == ca.as_graph(graph)


@pytest.mark.parametrize(
    ("text", "node_colors", "edge_colors"),
    [
        ("3 2 1\n2 7\n1 7 3 8\n2 8\n", None, [7, 8]),
        ("% above\n3 2 10\n5 2\n% between\n6 1 3\n5 2\n", [5, 6, 5], None),
        ("3 2 011 2\n1 2 2 7\n3 4 1 7 3 8\n5 6 2 8\n", [(1, 2), (3, 4), (5, 6)], [7, 8]),
        ("3 2 100\n4 2\n4 1 3\n9 2\n", [4, 4, 9], None),
    ],
)
def test_metis_weights_are_colours(read_one, text, node_colors, edge_colors):
    assert read_one(text) == ca.Graph(
        3, PATH.edges, node_colors=node_colors, edge_colors=edge_colors
    )
    assert read_one(text, node_labels=False, edge_labels=False) == PATH


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3 2\n2\n1 3\n", "line 1: .*promises 2 edges.* but 3 neighbours"),
        ("3 2\n2\n1 3\n1\n", "line 1: .*vertices 1 and 3 disagree"),
        ("2 1 1\n2 7\n1 8 \n\n", "line 1: .*vertices 1 and 2 disagree"),
        ("2 1\n2\n1\n1\n", "line 4: .*more lines follow"),
        ("2 1\n1\n0\n", "line 3: vertex 0 is out of range"),
        ("2 1 1\n2\n1 7\n", "line 2: a weight is missing"),
        ("2 1 2\n2\n1\n", "line 1: .*each 0 or 1, not 2"),
    ],
)
def test_damaged_metis(read_all, text, message):
    with pytest.raises(ValueError, match=f"input, {message}"):
        read_all(text, format="metis")


def test_a_damaged_cubic_metis_file_is_no_weighted_edge_list(read_all):
    with pytest.raises(ValueError, match=r"line 1: .*numbers of vertices and edges"):
        read_all(metis(nx.petersen_graph()).replace("15", "16", 1))


def test_dreadnaut_keeps_the_names_of_the_file(read_one):
    graph = read_one("n=2\n$=1\nd\ng\n1: 1 2;\n2: 2;")
    assert (graph.directed, graph.edges) == (True, [(1, 1), (1, 2), (2, 2)])


@pytest.mark.parametrize(
    "text",
    [
        "n=3 g 1;2.",
        ";n3g1;2.",
        '! a comment\n"a\nquotation" At c -a +m l=0 k=0 1 n = 3 g 1;2.',
        "n=3 g\n0 : 1;\n1 : 0, 2;\n2 : 1;\nx b q _",
        "n=3 g 1 2 -2 ! not this\n 2:1. f=[0:2] x x",
        "$=1 $$ d -d n=3 g 1: 0 2.",
    ],
)
def test_spellings_of_one_dreadnaut_graph(read_one, text):
    assert read_one(text) == PATH


def test_dreadnaut_cells_are_colours(read_all):
    text = "n=3 g 1;2. f=[2|0] x f=1 x g 2. x n=3 g 1."
    colors = [graph.node_colors for graph in read_all(text)]
    assert colors == [[1, 2, 0], [1, 0, 1], [1, 0, 1], None]
    assert read_all(text, node_labels=False)[0] == PATH


@pytest.mark.skipif(not shutil.which("dreadnaut"), reason="dreadnaut is not installed")
def test_dreadnaut_itself_finds_the_same_groups(read_all):
    rng, script = random.Random(1), ""
    for _ in range(100):
        n, origin, directed = rng.randrange(2, 7), rng.randrange(3), rng.random() < 0.5
        script += f"n={n} $={origin} {'d' if directed else '-d'} g"
        for _ in range(rng.randrange(8)):
            u, v = rng.sample(range(origin, origin + n), 2)
            script += f" {u}: {rng.choice(['', '', '-'])}{v}"
        first, second = rng.sample(range(origin, origin + n), 2)
        script += rng.choice([".", f". f={first}", f". f=[{first}|{second}]"]) + " x\n"
    output = subprocess.run("dreadnaut", input=script, capture_output=True, text=True).stdout
    orders = [ca.automorphisms(graph).order for graph in read_all(script)]
    assert orders == list(map(int, re.findall(r"grpsize=(\d+)", output)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("n=3 g\n1;3.", "line 2: vertex 3 is out of range"),
        ("n=3 g 0.", "line 1: dreadnaut drops a loop"),
        ("n=3 g 1.\n_ x", "line 2: the dreadnaut command '_' is not read"),
        ("n=3 g 1. f=[0|0]", "line 1: vertex 0 is in two cells"),
        ("n=3 g 1. f=[0", "line 1: a vertex is missing"),
        ("g 1.", "line 1: .*number of vertices first"),
    ],
)
def test_damaged_dreadnaut(read_all, text, message):
    with pytest.raises(ValueError, match=f"input, {message}"):
        read_all(text, format="dreadnaut")


def test_a_dreadnaut_graph_that_is_not_closed(read_one):
    with pytest.warns(UserWarning, match="line 1: the file ends before the '.'"):
        assert read_one("n=3 g 1;2") == PATH


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
def test_the_adjacency_lists_of_networkx(tmp_path, kind):
    graph = kind([("a", "b"), ("a", "c"), ("a", "c"), ("c", "c")])
    graph.add_node("d")
    nx.write_adjlist(graph, tmp_path / "a")
    assert list(ca.read(tmp_path / "a")) == [ca.as_graph(graph)]
    nx.write_adjlist(nx.relabel_nodes(graph, {"a": "a z"}), tmp_path / "a")
    with pytest.raises(ValueError, match="names hold the delimiter"):
        list(ca.read(tmp_path / "a"))


def test_neighbours_in_a_bipartite_file_are_of_the_other_side(read_one):
    listed = read_one("% bip unweighted\n1 1 2\n2 2 3\n", format="adjlist")
    assert listed == read_one("% bip unweighted\n1 1\n1 2\n2 2\n2 3\n") and listed.n == 5
