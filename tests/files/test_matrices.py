"""Matrix Market, and adjacency matrices as text."""

import io

import numpy as np
import pytest
import scipy.io

import conauto_rs as ca

pytestmark = pytest.mark.filterwarnings("error", "ignore:The default value for `spmatrix`")

PATH = ca.Graph(4, [(0, 1), (1, 2), (2, 3)])


def market(kind, body):
    return f"%%MatrixMarket matrix {kind}\n% a comment\n{body}"


@pytest.mark.parametrize("banner", ["%MatrixMarket", "%%MatrixMarket", "%%matrixmarket"])
def test_the_sizes_are_not_an_edge(read_one, banner):
    text = f"{banner} matrix coordinate pattern symmetric\n5 5 4\n2 1\n3 2\n4 3\n5 4"
    assert read_one(text) == ca.Graph(5, [(0, 1), (1, 2), (2, 3), (3, 4)])


@pytest.mark.parametrize(
    ("kind", "body"),
    [
        ("coordinate pattern general", "4 4 2\n1 2\n3 3\n"),
        ("coordinate pattern general", "3 3 2\n1 2\n2 1\n"),
        ("coordinate integer general", "3 3 3\n1 2 1\n2 3 0\n3 1 1\n"),
        ("coordinate integer symmetric", f"2 2 2\n2 1 {2**53 + 1}\n2 2 -4\n"),
        ("coordinate real skew-symmetric", "3 3 2\n2 1 1.5\n3 1 -2e0\n"),
        ("coordinate complex hermitian", "2 2 2\n1 1 3 0\n2 1 1 -2\n"),
        ("array real general", "2 2\n0\n5\n0\n1\n"),
        ("array integer symmetric", "3 3\n0\n1\n0\n0\n1\n0\n"),
        ("array integer skew-symmetric", "3 3\n1\n0\n2\n"),
    ],
)
def test_matrix_market_is_read_as_scipy_reads_it(read_one, kind, body):
    text = market(kind, body)
    assert read_one(text) == ca.as_graph(scipy.io.mmread(io.StringIO(text)))


def test_repeated_entries(read_one):
    text = market("coordinate integer general", "2 2 4\n1 2 3\n2 2 1\n1 2 4\n2 2 -1\n")
    with pytest.warns(UserWarning, match="line 6: row 1, column 2 is listed again"):
        assert read_one(text) == ca.as_graph(scipy.io.mmread(io.StringIO(text)))
    assert read_one(text, multigraph=False).edge_colors == [7]
    assert read_one(text, multigraph=True).edge_count == 4


def test_options(read_one):
    text = market("coordinate real general", "2 2 1\n2 1 0.5\n")
    assert read_one(text, directed=False, edge_labels=False) == ca.Graph(2, [(0, 1)])
    text = market("coordinate pattern symmetric", "2 2 1\n2 1\n")
    assert read_one(text, directed=True).edges == [(0, 1), (1, 0)]


@pytest.mark.parametrize(
    ("kind", "body", "message"),
    [
        ("coordinate pattern general", "2 3 1\n1 3\n", "line 3: .*square, not 2 by 3"),
        ("coordinate pattern general", "2 2 2\n1 2\n", "line 3: .*promise 2 entries, but 1"),
        ("coordinate pattern general", "2 2 1\n1 2\n2 1\n", "line 5: there are more entries"),
        ("coordinate pattern general", "2 2 1\n0 1\n", "line 4: vertex 0 is out of range"),
        ("coordinate pattern general", "2 2 1\n1 2 5\n", "line 4: unexpected '5'"),
        ("coordinate real general", "2 2 1\n1 2\n", "line 4: .*value is missing"),
        ("coordinate real symmetric", "2 2 2\n1 2 3\n2 1 4\n", "line 5: .*two labels"),
        ("coordinate real general", "", "line 2: the line of sizes is missing"),
        ("array pattern general", "1 1\n", "line 1: .*needs a banner"),
    ],
)
def test_damaged_matrix_market(read_all, kind, body, message):
    with pytest.raises(ValueError, match=f"input, {message}"):
        read_all(market(kind, body))


@pytest.mark.parametrize(
    "text",
    [
        "0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n",
        "0,1,0,0\r\n1,0,1,0\r\n\r\n0,1,0,1\r\n0,0,1,0",
        "0100\n1010\n0101\n0010\n",
        "4\n0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n",
        "Graph 1, order 4.\n0100\n1010\n0101\n0010\n",
        "A path\n\n0.0 1.0 0.0 0.0\n1.0 0.0 1.0 0.0\n0.0 1.0 0.0 1.0\n0.0 0.0 1.0 0.0\n",
        ",0,1,2,3\n0,0,1,0,0\n1,1,0,1,0\n2,0,1,0,1\n3,0,0,1,0\n",
        "0,1,2,3\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n",
        ",0,1,2,3\n0,,1,,\n1,1,,1,\n2,,1,,1\n3,,,1,\n",
    ],
)
@pytest.mark.parametrize("options", [{}, {"edge_labels": False}, {"format": "matrix"}])
def test_spellings_of_one_matrix(read_one, text, options):
    assert read_one(text, **options) == PATH


@pytest.mark.parametrize(
    "text",
    [
        ";a;b;c\na;0;1;0\nb;1;0;1\nc;0;1;0\n",
        "node,a,c,b\na,0,0,1\nb,1,1,0\nc,0,0,1\n",
        '"a" "b" "c"\n"a" 0 1 0\n"b" 1 0 1\n"c" 0 1 0\n',
        "\ta\tb\tc\na\tFALSE\tTRUE\tFALSE\nb\tTRUE\tFALSE\tTRUE\nc\tFALSE\tTRUE\tFALSE\n",
        "a,0,1,0\nb,1,0,1\nc,0,1,0\n",
    ],
)
def test_labels_name_the_nodes_and_align_the_columns(read_one, text):
    assert read_one(text) == ca.as_graph([("a", "b"), ("b", "c")])


def test_a_matrix_as_text_is_the_graph_of_the_array(tmp_path):
    array = np.random.default_rng(1).choice([0, 0, 1, 2.5, -3], (30, 30))
    np.fill_diagonal(array, 0)
    np.savetxt(tmp_path / "a", array)
    assert list(ca.read(tmp_path / "a")) == [ca.as_graph(array)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",a,b\na,0,n/a\nb,1,0\n", "line 2: the entry 'n/a' is not a number"),
        (",a,b,c\na,0,1,1\nb,1,0,0\n", "line 1: .*matrix"),
        (",a,b,c\n", "line 1: .*more than two names"),
    ],
)
def test_a_damaged_matrix_with_labels_is_no_edge_list(read_all, text, message):
    with pytest.raises(ValueError, match=f"input, {message}"):
        read_all(text)


def test_decimal_commas(read_one):
    assert read_one(";a;b\na;0;1,5\nb;1,5;0\n", decimal=",").edge_colors == [1.5]


@pytest.mark.parametrize(
    ("cell", "weight"),
    [("1.5", 1.5), ("15", 15), ("1.500", 1500), ("1 500,5", 1500.5), ("2,5E-01", 0.25)],
)
def test_an_entry_is_the_number_that_it_is_in_an_edge_list(read_one, cell, weight):
    for text in (f";a;b\na;0;{cell}\nb;{cell};0\n", f"source;target;weight\na;b;{cell}\n"):
        assert read_one(text, decimal=",").edge_colors == [weight]


@pytest.mark.parametrize(
    "text",
    [
        "010\n101\n010\n\n011\n101\n110\n",
        "0 1 0\n1 0 1\n0 1 0\n\n0 1 1\n1 0 1\n1 1 0\n",
        "3\n010\n101\n010\n3\n011\n101\n110\n",
    ],
)
def test_a_series_of_matrices(read_all, text):
    assert [graph.edge_count for graph in read_all(text)] == [2, 3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 1 0\n1 0 1\n", "line 1: .*as many rows as columns"),
        ("0 1 0\n1 0 x\n0 1 0\n", "line 2: the entry 'x' is not a number"),
        ("0 1 0\n1 0 nan\n0 1 0\n", "line 2: the entry 'nan' is not a number"),
        (",x,y\na,0,1\nb,1,0\n", "line 1: .*column 'x' has no row"),
        (",a,a\na,0,1\nb,1,0\n", "line 1: the label 'a' is used twice"),
        ("010\n101\n010\n011\n10\n", "line 5: '10' is not a row of 3 entries"),
        ("010\n101\n010\n011\n", "line 4: the matrix ends after 1 of its 3 rows"),
    ],
)
def test_damaged_matrices(read_all, text, message):
    with pytest.raises(ValueError, match=f"input, {message}"):
        read_all(text, format="matrix")
