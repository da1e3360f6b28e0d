"""Data frames, Series and labelled arrays, as graphs and as colours."""

import io
import itertools
import warnings

import dask.dataframe
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr

import conauto_rs as ca

BIG = 2**53
ABC = ca.as_graph([("a", "b"), ("b", "c")])


def records(columns):
    return pd.DataFrame(columns).to_records(index=False)


TABLES = [pd.DataFrame, pl.DataFrame, pa.table, pa.RecordBatch.from_pydict, records]


def test_labels_align_rows_and_columns():
    graph = nx.DiGraph([("a", "b", {"weight": 2}), ("b", "c", {"weight": 1})])
    frame, expected = nx.to_pandas_adjacency(graph), ca.as_graph(graph, edge_attr="weight")
    for rows, columns in itertools.product(itertools.permutations("abc"), repeat=2):
        shuffled = frame.loc[list(rows), list(columns)]
        for matrix in (shuffled, xr.DataArray(shuffled), shuffled.astype("Int64")):
            assert ca.as_graph(matrix) == expected
    assert ca.as_graph(pd.DataFrame(frame.to_numpy())[[2, 0, 1]]) == expected.relabel(range(3))
    assert ca.as_graph(xr.DataArray(frame.to_numpy())) == expected.relabel(range(3))


def test_an_adjacency_frame_after_a_csv_file():
    graph = nx.path_graph([2, 0, 1, 7])
    frame = nx.to_pandas_adjacency(graph)
    with_index = pd.read_csv(io.StringIO(frame[[7, 1, 0, 2]].to_csv()), index_col=0)
    assert ca.as_graph(with_index) == ca.as_graph(graph)
    for read in (pd.read_csv, pl.read_csv):
        assert ca.are_isomorphic(read(io.StringIO(frame.to_csv(index=False))), graph)


def test_unusual_adjacency_frames():
    matrix = ABC.to_numpy()
    assert ca.as_graph(pd.DataFrame(matrix, index=list("abc"))) == ABC
    assert ca.as_graph(pd.DataFrame(matrix, list("CCO"), list("CCO"))) == ca.as_graph(matrix)
    names = ["source", "x", "target"]
    assert ca.as_graph(pd.DataFrame(matrix, names, names)) == ABC.relabel(names)
    assert ca.as_graph(pd.DataFrame()) == ca.Graph(0)
    mixed = pd.DataFrame({0: [0, BIG + 1], 1: [0.5, 0]})
    assert ca.as_graph(mixed).edge_colors == [0.5, BIG + 1]
    rows = [row for _, row in pd.DataFrame(matrix, list("abc"), list("abc")).iterrows()]
    assert ca.are_isomorphic(rows, ABC)
    with pytest.raises(TypeError, match="aligned"):
        ca.as_graph(rows[::-1])


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("rows", range(1, 6))
def test_edge_tables_of_any_length(table, rows):
    columns = {"weight": [0.5] * rows, "target": range(1, rows + 1), "source": range(rows)}
    edges = table({name: list(values) for name, values in columns.items()})
    path = [(v, v + 1) for v in range(rows)]
    assert ca.as_graph(edges) == ca.Graph(rows + 1, edges) == ca.Graph(rows + 1, path)
    arcs = ca.as_graph(edges, directed=True, edge_attr="weight")
    assert arcs == ca.Graph(rows + 1, path, directed=True, edge_colors=columns["weight"])
    assert ca.as_graph(edges, edge_attr=lambda row: row["source"]).edge_colors == list(range(rows))


@pytest.mark.parametrize("table", TABLES)
def test_each_column_keeps_its_type(table):
    columns = {"source": [BIG, BIG + 1], "target": [0, 0], "w": [0.5, 0.5]}
    graph = ca.as_graph(table(columns), edge_attr=["source", "w"])
    assert (graph.n, set(graph.edge_colors)) == (3, {(BIG, 0.5), (BIG + 1, 0.5)})
    colors = ca.Graph(2, node_colors=table(columns)).node_colors
    assert colors == [(BIG, 0, 0.5), (BIG + 1, 0, 0.5)]


def test_integers_beside_a_gap_stay_exact():
    values = [BIG, BIG + 1, None]
    nullable = pd.array(values, dtype="Int64")
    for column in (
        *(nullable, pd.Series(nullable), pd.Index(nullable), pd.Categorical(nullable)),
        *(pd.Series(values, dtype="int64[pyarrow]"), pl.Series(values)),
        *(pa.array(values), pa.chunked_array([values])),
    ):
        expected = ca.Graph(3, node_colors=[BIG, BIG + 1, np.nan])
        assert ca.Graph(3, node_colors=column) == expected
    assert ca.Graph(2, node_colors=pd.array(["a", None], dtype="string")).node_colors == ["a", None]


@pytest.mark.parametrize("values", [["a", "b", None], [BIG, BIG + 1, None], [0.5, 1.5, None]])
def test_a_gap_in_a_dictionary_encoded_column_stays_one(values):
    column = pa.array(values)
    plain, encoded = (
        ca.as_graph(pa.table({"u": [0, 1, 2], "v": [1, 2, 3], "w": w}), edge_attr="w")
        for w in (column, column.dictionary_encode())
    )
    assert encoded == plain


@pytest.mark.parametrize("read", [ca.as_graph, lambda edges: ca.Graph(3, edges)])
def test_a_missing_end_is_never_filled_in(read):
    encoded = pa.table({"u": pa.array([0, 1, None]).dictionary_encode(), "v": [1, 2, 0]})
    masked = np.ma.array([(0, 1), (1, 2)], [("u", int), ("v", int)], mask=[(0, 0), (0, 1)])
    for edges in (encoded, masked):
        with pytest.raises(ValueError, match=r"lacks an end|not an integer|masked"):
            read(edges)


def test_the_ends_may_have_other_names_or_be_the_index():
    for names in (["From", "To"], ["src", "dst"], ["u", "v"], ["node_1", "node_2"]):
        frame = pd.DataFrame(ABC.edges, columns=names)
        assert ca.as_graph(frame) == ca.as_graph(frame.set_index(names)) == ABC
    assert ca.as_graph(pd.DataFrame(columns=["source", "target"])) == ca.Graph(0)


def test_repeated_rows_and_gephis_directions():
    frame = pd.DataFrame({"Source": [1, 1], "Target": [2, 2], "Type": "Directed"})
    with pytest.warns(UserWarning, match="repeated"):
        assert ca.as_graph(frame).directed
    graph = ca.as_graph(frame, directed=False, multigraph=True)
    assert (graph.directed, graph.edge_count) == (False, 2)
    with pytest.raises(ValueError, match="'Mixed' does not say whether"):
        ca.as_graph(frame.assign(Type=["Directed", "Mixed"]))


@pytest.mark.parametrize(
    ("table", "error", "message"),
    [
        (pd.DataFrame([(0, 1, 5), (1, 2, 5), (2, 3, 5)], columns=list("abw")), ValueError, "'w'"),
        (pd.DataFrame([(0, 1), (1, 2)], columns=list("ab")), ValueError, "neither edges"),
        (pl.DataFrame({"a": [0, 1], "b": [1, 2]}), ValueError, "neither edges"),
        (pd.DataFrame([(0, 1), (1, 2), (2, 3)]), ValueError, "'source' and 'target'"),
        (pd.DataFrame(np.eye(2), list("ab"), list("xy")), ValueError, "from_biadjacency"),
        (pd.crosstab(np.array([0, 1]), np.array([1, 2])), ValueError, "same labels"),
        (pd.DataFrame(np.eye(2), list("ab"), list("aa")), ValueError, "same labels"),
        (pd.DataFrame({"source": [0, 1], "target": [1, None]}), ValueError, "row 1.*lacks an end"),
        (pl.DataFrame({"source": ["a"], "target": [None]}), ValueError, "row 0.*lacks an end"),
        (pd.Series([(0, 1), (1, 2)]), TypeError, r"list\(series\)"),
        (pd.DataFrame(np.eye(3)).to_dict("series"), TypeError, "columns"),
        (pl.DataFrame(np.eye(3)).lazy(), TypeError, "LazyFrame"),
        (
            dask.dataframe.from_pandas(pd.DataFrame(np.eye(3)), 1),
            TypeError,
            "convert it to a pandas",
        ),
        (xr.Dataset({"a": ("x", [1]), "b": ("x", [2])}), TypeError, "Dataset"),
    ],
)
def test_a_table_that_is_neither_is_refused(table, error, message):
    with pytest.raises(error, match=message):
        ca.as_graph(table)


def test_series_are_aligned_by_label():
    colors = pd.Series([3, 1, 2], index=list("cab"))
    for given in (colors, xr.DataArray(colors), pd.Series([1, 2, 3])):
        assert ca.as_graph(ABC, node_colors=given).node_colors == [1, 2, 3]
    assert ca.as_graph(ABC, node_colors=colors[:2]).node_colors == [1, None, 3]
    assert ca.as_graph(ABC, node_colors=colors.to_frame()).node_colors == [(1,), (2,), (3,)]
    assert ca.Graph(3, node_colors=pd.Series([*"cab"], [2, 0, 1])).node_colors == [*"abc"]
    assert ABC.relabel(colors).nodes == (1, 2, 3)
    for index in ("xyz", "abx", "aab"):
        with pytest.raises(ValueError, match="not a node or is repeated"):
            ca.as_graph(ABC, node_colors=pd.Series([1, 2, 3], list(index)))
    with pytest.raises(ValueError, match="the label 0"):
        ca.as_graph([(1, 2), (2, 3)], node_colors=pd.Series([1, 2, 3]))


def test_a_slice_of_a_frame_colours_a_graph_by_position():
    column = pd.Series([*"xxabc"])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert ca.Graph(3, node_colors=column[2:]).node_colors == [*"abc"]


def test_edge_colours_follow_their_labels():
    frame = pd.DataFrame({"source": [0, 1, 2], "target": [1, 2, 3], "w": [9, 7, 8]})
    by_pair = frame.set_index(["target", "source"])["w"]
    pairs = frame.to_numpy()[:, :2]
    for edges, colors in [(frame, frame["w"]), (frame, by_pair), (pairs, by_pair)]:
        assert ca.Graph(4, edges, edge_colors=colors.sort_values()).edge_colors == [9, 7, 8]


def test_parallel_edges_follow_their_labels_too():
    frame = pd.DataFrame({"source": [0, 1, 1], "target": [1, 0, 2], "w": [9, 8, 7]})
    by_pair = frame.set_index(["source", "target"])["w"].sort_values()
    expected = ca.Graph(3, frame, multigraph=True, edge_colors=[9, 8, 7])
    assert ca.Graph(3, frame, multigraph=True, edge_colors=by_pair) == expected
    joined = frame.set_axis([0, 0, 1])
    assert ca.Graph(3, joined, multigraph=True, edge_colors=joined["w"]) == expected
    with pytest.raises(ValueError, match="some are repeated"):
        ca.Graph(3, joined, multigraph=True, edge_colors=joined["w"].sort_values())


def test_integers_in_nested_columns_stay_exact():
    structs = pl.Series([{"a": BIG, "b": 0.5}, {"a": BIG + 1, "b": 0.5}])
    assert ca.Graph(2, node_colors=structs).node_colors == [(BIG, 0.5), (BIG + 1, 0.5)]
    for rows, kind in [([[BIG + 1, None], [1, 2]], pl.Int64), ([[0.5, None], [1, 2]], pl.Float32)]:
        expected = ca.Graph(2, node_colors=[(rows[0][0], np.nan), (1, 2)])
        assert ca.Graph(2, node_colors=pl.Series(rows, dtype=pl.Array(kind, 2))) == expected


def test_numbers_at_one_end_and_their_text_at_the_other():
    with pytest.warns(UserWarning, match="give both columns one type"):
        assert ca.as_graph(pd.DataFrame({"source": [0, 1], "target": ["1", "2"]})).n == 4
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert ca.as_graph(pd.DataFrame({"source": [0, 1], "target": ["a", "a"]})).n == 3
