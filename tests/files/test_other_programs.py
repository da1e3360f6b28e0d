"""nauty's tools and networkx read our files, and we read theirs."""

import random

import pytest

import conauto_rs as ca
from tests.support.peers import nauty_tools

nx = pytest.importorskip("networkx")

SIZES = [2, 3, 4, 5, 8, 16, 17, 32, 33, 62, 63, 64, 65, 130]


def nauty(tool, *arguments, data=b""):
    if not nauty_tools.find(tool):
        pytest.skip(f"nauty's {tool} is not installed")
    return nauty_tools.run(tool, *arguments, data=data)


def random_graphs(directed=False):
    densities = (0.05, 0.3, 0.9)
    return [nx.gnp_random_graph(n, p, seed=n, directed=directed) for n in SIZES for p in densities]


def listed_by_nauty(data):
    """The vertex count and edges of each graph, as nauty reads them."""
    numbers = map(int, nauty("listg", "-e", "-q", "-l0", data=data).split())
    return [
        (n, sorted((next(numbers), next(numbers)) for _ in range(next(numbers)))) for n in numbers
    ]


def listed(graphs):
    return [(len(graph.nodes), sorted(graph.edges)) for graph in graphs]


@pytest.mark.parametrize("name", ["a.g6", "a.s6", "a.d6"])
def test_nauty_reads_ours_and_would_write_the_same(tmp_path, name):
    graphs = random_graphs(directed=name == "a.d6")
    ca.write(tmp_path / name, graphs)
    data = (tmp_path / name).read_bytes()
    assert listed_by_nauty(data) == listed(graphs)
    flag = {"a.g6": "-g", "a.s6": "-s", "a.d6": "-z"}[name]
    assert (
        nauty(
            "copyg",
            "-q",
            flag,
            data=nauty("copyg", "-q", "-z" if name == "a.d6" else "-s", data=data),
        )
        == data
    )


@pytest.mark.parametrize("flags", [["-g", "-h"], ["-s", "-h"], ["-i"]])
def test_we_read_every_flavour_that_nauty_writes(read_all, flags):
    data = (
        nauty("geng", "-q", "4")
        + nauty("geng", "-q", "6")
        + nauty("genrang", "-q", "-S1", "70", "5")
    )
    assert listed(read_all(nauty("copyg", "-q", *flags, data=data))) == listed_by_nauty(data)


def test_we_read_nauty_digraphs(read_all):
    data = nauty("directg", "-q", data=nauty("geng", "-q", "4"))
    assert listed(read_all(data)) == listed_by_nauty(data)
    assert len(read_all(data)) == 218


def test_nauty_reads_our_dimacs(tmp_path):
    graph = nx.gnp_random_graph(30, 0.2, seed=1)
    ca.write(tmp_path / "a.dimacs", graph)
    assert listed_by_nauty(nauty("dimacs2g", tmp_path / "a.dimacs")) == listed([graph])


def test_networkx_graph6(tmp_path, read_all):
    graphs = random_graphs()
    ca.write(tmp_path / "a.g6", graphs)
    assert listed(nx.read_graph6(tmp_path / "a.g6")) == listed(graphs)
    assert listed(read_all(b"".join(map(nx.to_graph6_bytes, graphs)))) == listed(graphs)


@pytest.mark.parametrize("n", SIZES)
def test_networkx_sparse6_with_loops_and_parallel_edges(tmp_path, read_one, n):
    rng = random.Random(n)
    for size in range(12):
        theirs = nx.empty_graph(n, nx.MultiGraph)
        theirs.add_edges_from((rng.randrange(n), rng.randrange(n)) for _ in range(size))
        expected = sorted(theirs.edges())
        ca.write(tmp_path / "a.s6", theirs)
        assert sorted(nx.read_sparse6(tmp_path / "a.s6").edges()) == expected
        assert read_one(nx.to_sparse6_bytes(theirs)).edges == expected


@pytest.mark.parametrize(
    ("name", "delimiter"), [("a.txt", " "), ("a.csv", ","), ("a.tsv.gz", "\t")]
)
def test_networkx_edge_lists(tmp_path, name, delimiter):
    path, theirs = tmp_path / name, nx.les_miserables_graph()
    ours = ca.as_graph(theirs, edge_attr="weight")
    ca.write(path, theirs, edge_attr="weight")
    assert nx.utils.graphs_equal(nx.read_weighted_edgelist(path, delimiter=delimiter), theirs)
    for write in (nx.write_weighted_edgelist, nx.write_edgelist):
        write(theirs, path, delimiter=delimiter)
        assert list(ca.read(path)) == [ours]
