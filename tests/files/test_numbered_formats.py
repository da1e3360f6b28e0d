"""graph6, sparse6, digraph6, DIMACS, SIVALab and gSpan, on files small enough to check by eye."""

import struct

import pytest

import conauto_rs as ca

pytestmark = pytest.mark.filterwarnings("error")

EDGE = ca.Graph(2, [(0, 1)])


def words(*values):
    return struct.pack(f"<{len(values)}H", *values)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A_\r\n", [EDGE]),
        ("@", [ca.Graph(1)]),
        ("?\n", [ca.Graph(0)]),
        (":An\n", [EDGE]),
        (">>graph6<<A_\n>>graph6<<@\n>>sparse6<<\n:An\n", [EDGE, ca.Graph(1), EDGE]),
        ("DQc\n", [ca.Graph(5, [(0, 2), (0, 4), (1, 3), (3, 4)])]),
        (":Fa@x^\n", [ca.Graph(7, [(0, 1), (0, 2), (1, 2), (5, 6)])]),
        (">>digraph6<<&DI?AO?\n", [ca.Graph(5, [(0, 2), (0, 4), (3, 1), (3, 4)], directed=True)]),
        (":Ab\n", [ca.Graph(2, [(0, 1), (0, 1)], multigraph=True)]),
        (":An\n;n\n;n\n", [EDGE, ca.Graph(2), EDGE]),
        ("", []),
        ("# nothing was generated\n\n", []),
    ],
)
def test_graph6_family(read_all, text, expected):
    assert read_all(text) == expected


def test_options_reinterpret_graph6_lines(read_one):
    assert read_one("A_", directed=True) == ca.Graph(2, [(0, 1), (1, 0)], directed=True)
    assert read_one("&AO", directed=False) == EDGE
    assert read_one(":Ab", multigraph=False) == EDGE


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("c a comment\np edge 3 1\ne 1 2\n", {}, ca.Graph(3, [(0, 1)])),
        ("c\n" * 100 + "p col 2 1\nc between\ne 2 1\n", {}, EDGE),
        ("A title\n\np edge 2 1\ne 1 2\n", {}, EDGE),
        ("p edge 2 2\ne 1 2\ne 2 1\n", {}, EDGE),
        ("p edge 2 1\ne 1 2\ne 2 1\n", {}, EDGE),
        ("p edge 3 0\nn 2 7\n", {}, ca.Graph(3, node_colors=[0, 7, 0])),
        ("p edge 3 0\nn 2 7\n", {"node_labels": False}, ca.Graph(3)),
        ("p edge 2 0\nn 1 0\nn 2 0\n", {}, ca.Graph(2)),
        ("p edge 2 1\ne 2 1\n", {"directed": True}, ca.Graph(2, [(1, 0)], directed=True)),
        ("p sp 2 1\na 2 1 5\n", {}, ca.Graph(2, [(1, 0)], directed=True, edge_colors=[5])),
    ],
)
def test_dimacs(read_one, text, options, expected):
    assert read_one(text, **options) == expected


def test_dimacs_files_can_be_joined(read_all):
    assert read_all("p edge 2 1\ne 1 2\nc next\np edge 1 0\n") == [EDGE, ca.Graph(1)]


def test_a_repeated_dimacs_edge_is_merged_with_a_warning(read_one):
    text = "p edge 2 2\ne 1 2\n\ne 1 2\n"
    with pytest.warns(UserWarning, match="line 4: the edge from 1 to 2 is repeated"):
        assert read_one(text) == EDGE
    assert read_one(text, multigraph=False) == EDGE
    assert read_one(text, multigraph=True).edges == [(0, 1), (0, 1)]


def test_dimacs_that_counts_each_edge_twice(read_one):
    with pytest.warns(UserWarning, match="line 1: .*promises 4 edges, but 2 follow.*counted twice"):
        assert read_one("p edge 3 4\ne 1 2\ne 2 3\n").edges == [(0, 1), (1, 2)]


def test_matrix_market_from_fortran(read_one):
    text = "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.5D+00\n3 2 -.25d1\n"
    assert read_one(text).edge_colors == [1.5, -2.5]


def test_sivalab(read_one):
    assert read_one(words(0)) == ca.Graph(0)
    assert read_one(words(2, 1, 1, 1, 0)) == EDGE
    assert read_one(words(2, 1, 1, 1, 0), directed=True).directed
    assert read_one(words(3, 2, 1, 2, 0, 0)) == ca.Graph(3, [(0, 1), (0, 2)], directed=True)
    assert read_one(words(2, 0, 1, 0), directed=False) == EDGE


@pytest.mark.parametrize("n", [10, 35, 0x2023, 0x8B1F, 0xBBEF, 0xFEFF, 0xFFFE, 0xFFFF])
def test_sivalab_that_starts_like_something_else(tmp_path, n):
    star = ca.Graph(n, [(0, v) for v in range(1, 9)])
    ca.write(tmp_path / "graph", star, format="sivalab")
    assert list(ca.read(tmp_path / "graph")) == [star]


GSPAN = "t # 0\nv 0 C\nv 1 8\ne 0 1 2\n\nt # 1 * 5\nv 1 N\nv 3 N\ne 3 1 0.5\nx 0 1\nt # -1\n"


def test_gspan(read_all):
    first, second = read_all(GSPAN)
    assert first == ca.Graph(2, [(0, 1)], node_colors=["C", 8], edge_colors=[2])
    assert (second.nodes, second.edges, second.edge_colors) == ((1, 3), [(1, 3)], [0.5])
    assert read_all(GSPAN, node_labels=False, edge_labels=False)[0] == EDGE


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("A!\n", r"input, line 1: 'A!' is not graph6"),
        ("A_\n\nA!\n", r"input, line 3: .*found '!'"),
        ("A_\nD?\n", r"line 2: .*for 5 vertices .* must number 2, not 1"),
        ("A_\nA~\n", r"line 2: .*past the end"),
        ("A_\n:B~~\n", r"line 2: sparse6 for 3 vertices refers to vertex 3"),
        (";n\n", r"line 1: .*needs a graph before it"),
        ("p edge 2 1\ne 1 3\n", r"line 2: vertex 3 is out of range"),
        ("p edge 2 1\ne 0 1\n", r"line 2: vertex 0 is out of range"),
        ("p edge 2 1\ne 1 -2\n", r"line 2: .*'-2'"),
        ("p edge 2 1\ne 1\n", r"line 2: a vertex is missing"),
        ("c\np edge 3 3\ne 1 2\n", r"line 2: .*promises 3 edges, but 1 follow"),
        ("p edge 3 4\ne 1 2\ne 2 1\n", r"line 1: .*promises 4 edges, but 2 follow"),
        ("p sp 3 2\na 1 2 1\n", r"line 1: .*promises 2 edges, but 1 follow"),
        ("p edge 4 1\ne 1 2\ne 3 4\n", r"line 1: .*promises 1 edges, but 2 follow"),
        ("p edge 2 0\nn 1 1\nn 1 2\n", r"line 3: vertex 1 is given a second colour"),
        ("p edge 2 0\nq 1\n", r"line 2: 'q 1' is not a DIMACS line"),
        ("e 1 2\ne 2 3\n", r"line 1: DIMACS needs a line 'p edge N M'"),
        ("t # 0\nv 0 1\ne 0 1 1\n", r"line 3: vertex 1 has no 'v' line"),
        ("t # 0\nv 0 1\nv 0 1\n", r"line 3: vertex 0 is declared twice"),
        ("t # 0\nv 0 1\nv 1 1\ne 0 1 1\ne 1 0 2\n", r"line 5: .*two labels"),
        (words(2, 1, 2, 0), r"input: .*byte 4 gives vertex 0 the neighbour 2"),
        (words(2, 1, 1), r"input: .*ends at byte 6, within vertex 1 of 2"),
        (words(1, 0, 0), r"input: .*2 more follow"),
        ("%%MatrixMarket matrix coordinate\n3 3 1\n1 2\n", r"line 1: .*Matrix Market"),
        ('<?xml version="1.0"?>\n<graphml/>', r"line 1: .*GraphML"),
        (b"PK\x03\x04" + bytes(30), r"input: this is a zip archive"),
    ],
)
def test_errors_name_the_file_and_the_place(read_all, content, message):
    with pytest.raises(ValueError, match=message):
        read_all(content)
