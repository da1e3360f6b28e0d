import gzip
import io
import os
import random
import sys

import numpy as np
import pytest

import conauto_rs as ca

pytestmark = pytest.mark.filterwarnings("error")

PATH = ca.Graph(3, [(0, 1), (1, 2)])
KINDS = {
    "plain": PATH,
    "empty": ca.Graph(0),
    "isolated": ca.Graph(3, [(0, 1)]),
    "loop": ca.Graph(2, [(0, 1), (1, 1)]),
    "arc": ca.Graph(2, [(1, 0)], directed=True),
    "parallel": ca.Graph(2, [(0, 1), (0, 1)], multigraph=True),
    "node colours": ca.Graph(2, [(0, 1)], node_colors=[0, 5]),
    "zero colours": ca.Graph(2, [(0, 1)], node_colors=[0, 0]),
    "text colours": ca.Graph(2, [(0, 1)], node_colors=["C", "O"]),
    "missing colour": ca.Graph(2, [(0, 1)], node_colors=[1, None]),
    "edge colours": ca.Graph(3, [(0, 1), (1, 2)], edge_colors=[1.5, None]),
    "tuple colours": ca.Graph(2, [(0, 1)], edge_colors=[(1, 2)]),
    "set colours": ca.Graph(2, [(0, 1)], node_colors=[frozenset(), frozenset({1})]),
}
EDGE_LISTS = ["edgelist", "csv", "tsv", "snap"]
HOLDS = {
    "graph6": {"isolated"},
    "sparse6": {"isolated", "loop", "parallel"},
    "digraph6": {"isolated", "loop", "arc"},
    "dimacs": {"isolated", "loop", "node colours", "zero colours"},
    "sivalab": {"isolated", "loop", "arc"},
    **{format: {"loop", "arc", "parallel", "edge colours"} for format in EDGE_LISTS},
}


@pytest.mark.parametrize("format", HOLDS)
@pytest.mark.parametrize("kind", KINDS)
def test_a_graph_comes_back_or_is_refused(tmp_path, format, kind):
    path, graph = tmp_path / "out", KINDS[kind]
    if kind in HOLDS[format] | {"plain", "empty"}:
        ca.write(path, [graph], format=format)
        assert list(ca.read(path, directed=graph.directed if format == "digraph6" else None)) == [
            graph
        ]
    else:
        with pytest.raises(ValueError, match=r"out.*: .* hold"):
            ca.write(path, [graph], format=format)
        assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("format", ["graph6", "sparse6", "dimacs"])
def test_a_symmetric_digraph_is_an_undirected_graph(tmp_path, format):
    arcs = ca.Graph(3, [(0, 1), (1, 0), (1, 2), (2, 1)], directed=True)
    ca.write(tmp_path / "out", arcs, format=format)
    assert list(ca.read(tmp_path / "out")) == [PATH]


AWKWARD = [
    *[1, "1", -1, "-1", "01", "1.0", 2**100, "1e5", "nan", "", " ", " a", "a ", "a b", "a,b"],
    *["a;b", "a\tb", "a\nb", "a\r\nb", '"', 'a"b', "#a", "%a", "#", "{}", "{'a': 1}", "\0\0\0"],
    *[
        "source",
        "target",
        "p",
        "sep=;",
        "\ufeffa",
        "\x1a",
        "\xa0",
        "Zoë",
        "李雷",
        "👩‍🔬",
        "1,5",
        "٣",
    ],
]


@pytest.mark.parametrize("format", EDGE_LISTS)
@pytest.mark.parametrize("seed", range(10))
def test_names_and_colours_come_back_unchanged(tmp_path, format, seed):
    rng = random.Random(seed)
    n = len(AWKWARD)
    edges = [(v, rng.randrange(n)) for v in range(n)] * 2
    palette = [*AWKWARD, None, 0.1, -1e-300, 1e300, float("inf")]
    graph = ca.Graph(
        n, edges, directed=seed % 2 == 1, edge_colors=rng.choices(palette, k=2 * n), multigraph=True
    ).relabel(dict(enumerate(rng.sample(AWKWARD, n))))
    ca.write(tmp_path / "out", graph, format=format)
    assert list(ca.read(tmp_path / "out")) == [graph]


def test_names_that_no_edge_list_can_hold(tmp_path):
    with pytest.raises(ValueError, match=r"int or str, not \(0, 0\)"):
        ca.write(tmp_path / "out.csv", [[((0, 0), (0, 1))]])


def test_numbered_formats_keep_names_that_are_the_numbers(tmp_path):
    ca.write(tmp_path / "out.g6", [[(2, 0), (0, 1), (1, 3)], [("a", "b"), ("b", "c")]])
    assert list(ca.read(tmp_path / "out.g6")) == [ca.Graph(4, [(2, 0), (0, 1), (1, 3)]), PATH]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.g6", b"Bg\n"),
        ("a.S6", b":Bd\n"),
        ("a.d6", b"&BTO\n"),
        ("a.col", b"p edge 3 2\ne 1 2\ne 2 3\n"),
        ("a.csv", b"0,1\n1,2\n"),
        ("a.tsv", b"0\t1\n1\t2\n"),
        ("a.txt", b"0 1\n1 2\n"),
    ],
)
def test_the_extension_tells_the_format(tmp_path, name, content):
    ca.write(tmp_path / name, PATH)
    ca.write(tmp_path / f"{name}.gz", iter([PATH.to_numpy()]))
    assert (tmp_path / name).read_bytes() == content
    assert gzip.decompress((tmp_path / f"{name}.gz").read_bytes()) == content


def test_an_open_file_and_a_stack_of_matrices():
    stream = io.BytesIO()
    ca.write(stream, np.stack([PATH.to_numpy()] * 2), format="graph6")
    assert stream.getvalue() == b"Bg\nBg\n"


@pytest.mark.parametrize(
    ("name", "graphs", "format", "message"),
    [
        ("out.dat", [PATH], None, "pass format"),
        ("out", [PATH], "metis", "cannot write the format 'metis'"),
        ("out.csv", [PATH, PATH], None, "exactly one graph"),
        ("out.dimacs", [], None, "exactly one graph"),
        ("out.sivalab", [ca.Graph(65536)], None, "more than 65535 vertices"),
        ("out.g6", [PATH, KINDS["loop"]], None, "graph 1: graph6 cannot hold loops"),
    ],
)
def test_refusals(tmp_path, name, graphs, format, message):
    with pytest.raises(ValueError, match=message):
        ca.write(tmp_path / name, graphs, format=format)


@pytest.mark.parametrize("name", ["old.g6", "old.g6.gz"])
@pytest.mark.parametrize("failure", [RuntimeError, KeyboardInterrupt])
def test_a_failed_write_leaves_the_old_file_whole(saved, name, failure):
    def graphs():
        yield from [PATH] * 10_000
        raise failure

    path = saved("old", name)
    with pytest.raises(failure):
        ca.write(path, graphs())
    assert path.read_text() == "old"
    assert list(path.parent.iterdir()) == [path]


def test_a_missing_folder_is_reported_under_the_given_name(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"out\.g6"):
        ca.write(tmp_path / "missing" / "out.g6", PATH)


def test_a_file_can_be_rewritten_from_itself(saved):
    path = saved("Bg\nBW\nA_\n", "graphs.g6")
    ca.write(path, ca.unique(ca.read(path)))
    assert path.read_text() == "Bg\nA_\n"


@pytest.mark.skipif(sys.platform == "win32", reason="needs links, modes and named pipes")
def test_links_modes_and_pipes_stay_what_they_are(saved, tmp_path):
    target, link, pipe = saved("old"), tmp_path / "link.g6", tmp_path / "pipe.g6"
    target.chmod(0o640)
    link.symlink_to(target)
    ca.write(link, PATH)
    assert link.is_symlink()
    assert (target.read_text(), target.stat().st_mode & 0o777) == ("Bg\n", 0o640)

    os.mkfifo(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        ca.write(pipe, PATH)
        assert reader.read() == b"Bg\n"
