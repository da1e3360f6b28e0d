"""Adjacency tables whose labels could pass for positions, or for the names of an edge's ends."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr

import conauto_rs as ca

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

ARCS = pd.DataFrame({"source": [0, 1, 2], "target": [1, 2, 3], "w": 1})
PATH = ca.Graph(4, ARCS, directed=True)


def test_the_numbers_of_a_pivoted_table_are_labels():
    counts = pd.crosstab(ARCS["source"], ARCS["target"])
    for table in (
        *(counts, counts.T, xr.DataArray(counts)),
        ARCS.pivot(index="source", columns="target").notna(),
        ARCS.groupby(["source", "target"]).size().unstack(fill_value=0),
        pd.crosstab(np.arange(3), np.array([*"xyz"])),
    ):
        with pytest.raises(ValueError, match=r"reindex.*from_biadjacency"):
            ca.as_graph(table)
    assert ca.as_graph(counts.reindex(index=range(4), columns=[3, 1, 2, 0], fill_value=0)) == PATH
    with pytest.warns(UserWarning, match="share only some"):
        ca.as_graph(counts.rename_axis(index=None, columns=None))


def test_a_column_of_labels_is_no_part_of_a_matrix():
    arcs = pl.DataFrame({"source": [0, 1, 2, 3], "target": [1, 2, 3, 1], "w": 1})
    with pytest.raises(ValueError, match="neither edges"):
        ca.as_graph(arcs.pivot("target", index="source", values="w").fill_null(0))


def test_labels_on_one_side_still_serve_both():
    graph = nx.path_graph([1, 2, 3])
    matrix = nx.to_numpy_array(graph)
    for table in (
        pd.DataFrame(matrix, columns=list(graph)),
        pd.DataFrame(matrix, columns=list(graph)).rename_axis("id"),
        xr.DataArray(matrix, coords={"a": list(graph)}, dims=["a", "b"]),
    ):
        assert ca.as_graph(table) == ca.as_graph(graph)


def test_numbers_in_another_order_on_one_side_only():
    graph = nx.path_graph([2, 0, 1])
    frame = nx.to_pandas_adjacency(graph)
    for read in (pd.read_csv, pl.read_csv):
        with pytest.raises(ValueError, match="another order"):
            ca.as_graph(read(io.StringIO(frame.to_csv(index=False))))
    for side in ("index", "columns"):
        with pytest.warns(UserWarning, match="another order"):
            ca.as_graph(pd.DataFrame(frame.to_numpy(), **{side: list(graph)}))
    for table in (frame.sort_index(), frame.sort_index(axis=1)):
        assert ca.as_graph(table) == ca.as_graph(graph)
        assert ca.as_graph(table.rename(columns=str)) == ca.as_graph(graph)


@pytest.mark.parametrize("names", ["ahijb", "sat", "uvwx"])
def test_nodes_that_are_named_like_ends(names):
    graph = nx.path_graph(names)
    frame = nx.to_pandas_adjacency(graph, dtype=int)
    assert ca.as_graph(frame) == ca.as_graph(graph)
    unlabelled = frame.reset_index(drop=True)
    for table in (unlabelled, pl.from_pandas(unlabelled)):
        assert ca.as_graph(table) == ca.as_graph(graph)
    arcs = pd.DataFrame(np.triu(frame), columns=list(names))
    for table in (arcs, pl.from_pandas(arcs), frame.reset_index(), frame[:-1]):
        with pytest.raises(ValueError, match="looks like an adjacency matrix"):
            ca.as_graph(table)
    assert ca.as_graph(unlabelled, directed=True, multigraph=True).edge_count == len(names)


@pytest.mark.parametrize("rows", range(1, 6))
def test_edges_under_short_names(rows):
    numbers = pd.DataFrame({"w": 1, "u": range(rows), "v": range(1, rows + 1)})
    letters = pd.DataFrame({"u": [*"uvwxy"][:rows], "v": [*"vwxyz"][:rows], "w": 1})
    for table in (numbers, letters):
        assert ca.are_isomorphic(table, nx.path_graph(rows + 1))


@pytest.mark.parametrize("kind", ["float64", "Int64", "Sparse[float64]"])
def test_gaps_are_warned_of(kind):
    frame = pd.DataFrame([[np.nan, 1], [1, np.nan]]).astype(kind)
    with pytest.warns(UserWarning, match="fill the gaps with 0"):
        assert ca.as_graph(frame).edge_count == 3
    assert ca.as_graph(frame.fillna(0)) == ca.Graph(2, [(0, 1)])


@pytest.mark.parametrize("read", [pd.read_csv, pl.read_csv])
@pytest.mark.parametrize(
    "text",
    [
        "Source,Target,Type\n1,2,Undirected\n2,3,Directed\n3,3,Undirected\n",
        "Source,Target,Type\n1,2,Mutual\n2,3,Directed\n",
        "Source,Target,Type\n1,2,Undirected\n2,3,Undirected\n",
        "from,to,directed\n1,2,TRUE\n2,3,FALSE\n",
        "direction,from,to\nD,a,b\nD,c,b\n",
        "edge_id,start_node,end_node\n101,1,2\n102,2,3\n103,3,1\n",
        "head,relation,tail\na,likes,b\nb,hates,c\n",
        "date,gene1,gene2\n2020-01-01,1,2\n2020-01-02,2,3\n",
        "weight,col,row\n0.5,1,2\n0.5,2,3\n",
        "a,b,c,d\n0,1,0,0\n0,0,1,0\n0,0,0,1\n0,0,0,0\n",
    ],
)
def test_a_frame_is_read_like_its_file(read, text):
    (graph,) = ca.read(io.StringIO(text), header=True, edge_labels=False)
    assert ca.as_graph(read(io.StringIO(text))) == graph


@pytest.mark.parametrize(
    ("rows", "columns", "doubt"),
    [(range(4), [2, 0, 1, 3], "another order"), (range(4), range(1, 5), "share only some")],
)
def test_a_frame_and_its_file_raise_the_same_doubt(rows, columns, doubt):
    arcs = PATH.to_numpy()
    frame = pd.DataFrame(arcs + arcs.T if "order" in doubt else arcs, rows, columns)
    with pytest.warns(UserWarning, match=doubt):
        graph = ca.as_graph(frame)
    with pytest.warns(UserWarning, match=doubt):
        assert list(ca.read(io.StringIO(frame.to_csv()))) == [graph]


def test_two_pairs_of_titles_that_could_be_the_ends():
    with pytest.warns(UserWarning, match="'u' and 'v' were read as the ends"):
        ca.as_graph(pd.DataFrame({"x": [1], "y": [2], "u": [3], "v": [4]}))
