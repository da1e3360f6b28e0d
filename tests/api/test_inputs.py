"""Inputs made of plain containers and matrices."""

import collections
import types
import warnings
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy
import tqdm

import conauto_rs as ca
from tests.support.processes import run_python

PATH = ca.Graph(3, [(0, 1), (1, 2)])
DTYPES = [
    "?",
    "i1",
    "u2",
    ">i2",
    "i4",
    ">u8",
    "f2",
    ">f2",
    "f4",
    ">f4",
    "f8",
    ">f8",
    "g",
    "c16",
    "O",
]


def from_matrix_slowly(matrix, **keywords):
    return ca.Graph(len(matrix), np.argwhere(matrix).tolist(), **keywords)


@pytest.mark.parametrize("dtype", DTYPES)
@pytest.mark.parametrize("n", [5, 64, 131])
def test_matrices_of_any_dtype_and_layout(dtype, n):
    bits = np.random.default_rng(n).random((n, n)) < 0.3
    for pattern, directed in ((bits, True), (bits | bits.T, False)):
        matrix = pattern.astype(dtype)
        layouts = [matrix, matrix.T, matrix[::-1, ::-1], matrix.repeat(2, 0).repeat(3, 1)[::2, ::3]]
        if dtype != "O":
            unaligned = np.frombuffer(b"x" + matrix.tobytes(), dtype, offset=1)
            layouts.append(unaligned.reshape(n, n))
        for layout in layouts:
            assert ca.as_graph(layout) == from_matrix_slowly(layout, directed=directed)


@pytest.mark.parametrize("dtype", DTYPES[1:])
def test_other_values_are_edge_colours(dtype):
    g = ca.as_graph(np.array([[0, 1, 0], [1, 0, 2], [0, 2, 3]], dtype))
    assert g == ca.Graph(3, [(0, 1), (1, 2), (2, 2)], edge_colors=[1, 2, 3])
    assert ca.as_graph(np.array([[0, 1], [2, 0]], dtype)).directed


def test_unusual_entries():
    assert ca.as_graph(np.array([[-0.0, 1], [1, 0]])) == ca.Graph(2, [(0, 1)])
    assert ca.as_graph(np.array([[0, -1.0], [-1, 0]])).edge_colors == [-1]
    nan = ca.Graph(2, [(0, 1)], edge_colors=[np.nan])
    assert ca.as_graph(np.array([[0, np.nan], [np.nan, 0]])) == nan
    assert ca.as_graph(np.array([["", "a"], ["a", ""]])).edge_colors == ["a"]
    assert ca.as_graph(np.array([[0, 2], [2, 0]], "u1").view(bool)) == ca.Graph(2, [(0, 1)])
    assert ca.as_graph(np.ma.array([[1, 1], [1, 1]], mask=np.eye(2))) == ca.Graph(2, [(0, 1)])
    assert ca.as_graph(np.zeros((0, 0))) == ca.Graph(0)
    assert ca.as_graph(np.broadcast_to(1, (3, 3))).edge_count == 6


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
@pytest.mark.parametrize("kind", [scipy.sparse.coo_array, scipy.sparse.coo_matrix])
def test_sparse_matrices(kind, layout):
    for rows in ([[0, 1], [1, 0]], [[0, 1], [0, 1]], [[0, 2.5], [2.5, 1]], [[0, 0], [0, 0]]):
        sparse = kind(np.array(rows)).asformat(layout)
        assert ca.as_graph(sparse) == ca.as_graph(np.array(rows)) == ca.as_graph(sparse.todense())


def test_stored_zeros_and_repeated_entries_mean_what_they_mean_to_scipy():
    coo = scipy.sparse.coo_array(([1, 0, 1, -1], ([0, 1, 2, 2], [1, 2, 0, 0])), shape=(3, 3))
    assert ca.as_graph(coo) == ca.Graph(3, [(0, 1)], directed=True)
    csr = scipy.sparse.csr_array(([1, 1], [1, 1], [0, 2, 2]), shape=(2, 2))
    assert ca.as_graph(csr).edge_colors == [2]
    assert (coo.nnz, csr.nnz) == (4, 2)


def test_pairs_of_names():
    pairs = [("a", (1, 2)), ((1, 2), None)]
    for edges in (pairs, tuple(pairs), set(pairs), iter(pairs), [list(pair) for pair in pairs]):
        assert ca.as_graph(edges) == PATH.relabel(["a", (1, 2), None])
    assert ca.as_graph([(0, 1), (5, 1), (2, 0)]).nodes == (0, 1, 5, 2)
    assert ca.as_graph([(0, 1), (np.int64(1), 2), (2, 3)]).edges == [(0, 1), (1, 2), (2, 3)]
    assert ca.as_graph([]) == ca.as_graph({}) == ca.Graph(0)


def test_keywords_for_pairs():
    pairs = [("b", "a"), ("b", "a")]
    with pytest.warns(UserWarning, match="repeated") as caught:
        assert ca.automorphisms(pairs).order == 2
    assert caught[0].filename == __file__
    assert ca.as_graph(pairs, directed=True, multigraph=True).edges == pairs
    for graph in (PATH, np.eye(3)):
        with pytest.raises(TypeError, match="for edge lists"):
            ca.as_graph(graph, directed=True)


def test_square_lists_are_matrices():
    assert ca.as_graph([[0, 1, 0], [1, 0, 1], [0, 1, 0]]) == PATH
    assert ca.as_graph([[1]]).edges == [(0, 0)]
    assert ca.as_graph([[0, 2**53 + 1, 0.5], [0] * 3, [0] * 3]).edge_colors == [2**53 + 1, 0.5]
    assert ca.as_graph([[0, 1], [1, 2], [2, 0]]).edge_count == 3
    assert ca.as_graph([(0, 1), (1, 2)]) == PATH


def test_dicts_of_neighbours():
    expected = ca.Graph(4, [(0, 1), (1, 2)])
    assert ca.as_graph({0: [1], 1: {0, 2}, 3: ()}) == expected
    weighted = {0: {1: {"w": 5}}, 1: {0: {"w": 5}, 2: {}}}
    assert ca.as_graph(weighted) == PATH
    assert ca.as_graph(weighted, edge_attr="w").edge_colors == [5, None]
    assert ca.as_graph({0: [1], 2: [1]}, directed=True).edges == [(0, 1), (2, 1)]


def test_objects_with_an_edge_index():
    data = types.SimpleNamespace(
        edge_index=np.array([[0, 1, 1], [1, 0, 0]]),
        num_nodes=3,
        x=np.array([[1.0, 0], [0, 1], [0, 1]]),
        edge_attr=np.array([4, 5, 6]),
    )
    arcs = [(0, 1), (1, 0), (1, 0)]
    assert ca.as_graph(data) == ca.Graph(3, arcs, directed=True, multigraph=True)
    g = ca.as_graph(data, node_attr="x", edge_attr="edge_attr")
    assert (g.node_colors, g.edge_colors) == ([(1, 0), (0, 1), (0, 1)], [4, 5, 6])
    assert ca.as_graph(data, node_attr=lambda row: dict(row)["x"][0]).node_colors == [1, 0, 0]
    data.x = np.array([1])
    with pytest.raises(ValueError, match="'x' must have one row for each of the 3 nodes"):
        ca.as_graph(data, node_attr="x")


@pytest.mark.parametrize("graph", [PATH, np.eye(3), 2 * np.eye(3), [(0, 1)], {0: [1]}])
@pytest.mark.parametrize("keyword", ["node_attr", "edge_attr"])
def test_attributes_of_an_input_without_any_give_a_warning(graph, keyword):
    with pytest.warns(UserWarning, match="'label'"):
        assert ca.as_graph(graph, **{keyword: "label"}) == ca.as_graph(graph)


@pytest.mark.parametrize(
    ("value", "error", "message"),
    [
        (None, TypeError, "None is not a graph"),
        (5, TypeError, "5 is not a graph"),
        ("a.g6", TypeError, "'a.g6'.*read"),
        (np.zeros((5, 2)), ValueError, r"\(5, 2\).*Graph\(n, edges\)"),
        (np.zeros(3), ValueError, "square"),
        (np.zeros((2, 2, 2)), ValueError, "square"),
        (scipy.sparse.csr_array((2, 3)), ValueError, "square"),
        (scipy.sparse.coo_array((2**40, 2**40)), ValueError, "limit"),
        ([[0, 1], [1, 0]], ValueError, r"numpy.array.*\(a, b\)"),
        ([[0, 1, 0], [1, 0], [0, 0, 0]], ValueError, "edge 0 must be a pair"),
        ([["a", "b", "c"]] * 3, TypeError, "'a' is not a number"),
        ([(0, 1, 0.5), (1, 2, 0.5), (2, 0, 0.5)], ValueError, "pair"),
        (["ab", "bc"], TypeError, "'ab'"),
        ([([0], 1)], TypeError, r"hashable.*\[0\]"),
        ({"alice": "bob"}, TypeError, "'alice'.*'bob'"),
        ({0: 1}, TypeError, "neighbours of 0"),
        (types.SimpleNamespace(edge_index=[[0], [5]], num_nodes=2), ValueError, "vertex 5"),
        (types.SimpleNamespace(edge_index=[[0, 1]], num_nodes=2), ValueError, "shape"),
        (types.SimpleNamespace(edge_index=None, num_nodes=None), TypeError, "num_nodes"),
    ],
)
def test_bad_input_is_named(value, error, message):
    with pytest.raises(error, match=message):
        ca.as_graph(value)


def test_labels_given_as_an_attribute_are_pointed_to_node_colors():
    with pytest.warns(UserWarning, match=r"as_graph\(\.\.\., node_colors=\.\.\.\)"):
        ca.certificate(np.eye(3), node_attr=["in", "conv", "out"])
    with pytest.raises(TypeError, match="node_colors="):
        ca.certificate(np.eye(3), node_attr=np.arange(3))


def test_node_colors_for_any_input():
    expected = ca.Graph(3, PATH.edges, node_colors=["in", None, 2])
    matrix = PATH.to_numpy()
    for graph in (matrix, scipy.sparse.csr_array(matrix), PATH, PATH.edges, {0: [1], 1: [2]}):
        for colors in (["in", None, 2], {2: 2, 0: "in"}, np.array(["in", None, 2], object)):
            assert ca.as_graph(graph, node_colors=colors) == expected
    named = ca.Graph(
        2, [(0, 1)] * 2, directed=True, multigraph=True, edge_colors=[Fraction(1, 3), 1]
    )
    named = ca.as_graph(named.relabel("ba"), node_colors={"a": 1})
    assert (named.nodes, named.node_colors) == (("b", "a"), [None, 1])
    assert (named.directed, set(named.edge_colors)) == (True, {Fraction(1, 3), 1})
    for colors, message in [({3: "a"}, "key 3"), ({"0": 1}, "key '0'"), ("ab", "2 colours for 3")]:
        with pytest.raises(ValueError, match=message):
            ca.as_graph(matrix, node_colors=colors)
    with pytest.raises(TypeError, match="not both"):
        ca.as_graph(matrix, node_attr="a", node_colors="abc")


def test_a_sequence_of_colours_follows_the_order_of_the_nodes():
    pairs = [(1, 0), (1, 2)]
    for edges in (pairs, iter(pairs), pd.DataFrame(pairs, columns=["source", "target"])):
        with pytest.warns(UserWarning, match="first appear"):
            assert ca.as_graph(edges, node_colors="abc").node_colors == ["a", "b", "c"]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for colors in (dict(enumerate("abc")), pd.Series([*"abc"])):
            assert ca.as_graph(pairs, node_colors=colors).node_colors == ["b", "a", "c"]
        for graph in (ca.as_graph(pairs), {1: [0, 2], 0: [], 2: []}, [(1, 2), (2, 5)]):
            assert ca.as_graph(graph, node_colors="abc").node_colors == ["a", "b", "c"]


@pytest.mark.parametrize("layout", ["csr", "csc", "coo"])
@pytest.mark.parametrize("dtype", ["?", "i1", "u8", "f4", "g", "c16"])
@pytest.mark.parametrize("n", [6, 120])
def test_sparse_entries_in_any_order_and_with_repeats(layout, dtype, n):
    rng = np.random.default_rng(n)
    for has_repeats in (False, True):
        places = rng.choice(n * n, n * n // 2, replace=has_repeats)
        rows, columns = np.divmod(places, n)
        values = rng.integers(0, 3, len(places)).astype(dtype)
        matrix = scipy.sparse.coo_array((values, (rows, columns)), shape=(n, n))
        if layout != "coo":
            order = np.argsort(rows, kind="stable")
            starts = np.searchsorted(rows[order], np.arange(n + 1))
            kind = getattr(scipy.sparse, f"{layout}_array")
            matrix = kind((values[order], columns[order], starts), shape=(n, n))
        assert ca.as_graph(matrix) == ca.as_graph(matrix.toarray())
        assert matrix.nnz == len(places)


def test_a_damaged_sparse_matrix_is_an_error():
    for field, value in [("indices", [7, 0]), ("indices", [-1, 0]), ("indptr", [0, 1, 9])]:
        matrix = scipy.sparse.csr_array([[0, 1], [1, 0]])
        setattr(matrix, field, np.array(value))
        with pytest.raises(ValueError, match="damaged"):
            ca.as_graph(matrix)


def test_other_arrays_and_containers():
    class Exported:
        def __array__(self, dtype=None, copy=None):
            return PATH.to_numpy()

    pairs = PATH.edges
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for graph in (
            Exported(),
            sympy.Matrix(PATH.to_numpy().tolist()),
            list(PATH.to_numpy()),
            PATH.to_numpy().view(np.recarray),
            np.ma.array(np.full((3, 3), 1), mask=1 - PATH.to_numpy()),
            collections.deque(pairs),
            collections.UserList(pairs),
            frozenset(pairs),
            dict(pairs).items(),
            dict.fromkeys(pairs).keys(),
            dict(enumerate(pairs)).values(),
            collections.defaultdict(list, {0: [1], 1: [2]}),
            types.MappingProxyType({0: [1], 1: [2]}),
        ):
            assert ca.as_graph(graph) == PATH
    masked = np.ma.array([["a", "b"], ["b", "a"]], mask=np.eye(2))
    assert ca.as_graph(masked) == ca.Graph(2, [(0, 1)], edge_colors="b")


class Grid:
    """A graph of some other library, which iterates over its nodes."""

    nodes, edges = ((0, 0), (0, 1)), ()

    def __iter__(self):
        return iter(self.nodes)


def test_an_unknown_iterable_is_never_read_in_silence():
    with pytest.raises(TypeError, match="this Grid is not a graph"):
        ca.as_graph(Grid())
    with pytest.warns(UserWarning, match="tqdm is no known kind of graph"):
        assert ca.as_graph(tqdm.tqdm(PATH.edges, disable=True)) == PATH
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert ca.as_graph(tqdm.tqdm(PATH.edges, disable=True), directed=False) == PATH


@pytest.mark.parametrize(
    "parts",
    [
        {"source": [0, 1], "target": [1, 2]},
        {"src": np.arange(3), "dst": np.arange(3), "weight": [1.5] * 3},
        {"nodes": [0, 1, 2], "edges": [(0, 1), (1, 2)]},
        {"edges": [(0, 1)]},
    ],
)
def test_a_dict_of_columns_or_parts_is_refused(parts):
    with pytest.raises(TypeError, match="names of columns or parts"):
        ca.as_graph(parts)


def test_nodes_may_still_be_called_like_columns():
    middle = ["a", "b"]
    network = {"source": middle, "a": ["b", "target"], "b": ["a", "target"], "target": middle}
    assert ca.as_graph(network).edge_count == 5


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        ({0: [(1, 2.5)], 1: [(0, 2.5)]}, "neighbours with weights"),
        ({"a": {"a": 0, "b": 1}, "b": {"a": 1, "b": 0}}, "even if its value is 0"),
        ({"a": {"a": np.nan, "b": 1}, "b": {"a": 1, "b": np.nan}}, "or NaN"),
        ({"u": [0, 1], "v": [1, 2]}, "columns of an edge table"),
        ([[(v - 1) % 6, (v + 1) % 6] for v in range(6)], "each node's two neighbours"),
    ],
)
def test_a_likely_other_meaning_is_warned_of(graph, message):
    with pytest.warns(UserWarning, match=message):
        ca.as_graph(graph)


def test_a_missing_end_is_no_node():
    with pytest.raises(ValueError, match="NaN"):
        ca.as_graph(zip(np.array([0.0, 1]), np.array([1, np.nan]), strict=True))
    with pytest.raises(ValueError, match="<NA>"):
        ca.as_graph(zip(pd.array([0, 1]), pd.array([1, None]), strict=True))


def test_one_call_gives_a_warning_once():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        ca.classify([np.eye(3)] * 50, node_attr="label")
        ca.are_isomorphic(np.eye(3), np.eye(3), node_attr="label")
    assert [warning.filename for warning in caught] == [__file__] * 2


def test_no_library_is_imported_for_the_check():
    loaded = run_python("""
        import sys
        import conauto_rs as ca
        assert ca.are_isomorphic([(0, 1)], {"a": ["b"]})
        assert len(list(ca.unique([ca.Graph(2, {(0, 1)}, node_colors="ab")]))) == 1
        print(*sys.modules)
    """)
    libraries = {
        "numpy",
        "networkx",
        "igraph",
        "rustworkx",
        "scipy",
        "rdkit",
        "pandas",
        "torch",
        "dask",
        "tqdm",
    }
    assert not libraries & set(loaded.split())
