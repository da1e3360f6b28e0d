"""Inputs that mean the same but look different, and calls that would mislead in silence."""

import collections
import datetime
import itertools
import random
import time
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import rdflib
import rustworkx as rx
import scipy.sparse
import xarray as xr
from rdkit import Chem

import conauto_rs as ca

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

ARCS = [(0, 1), (2, 1), (2, 3), (3, 2), (3, 3)]
WEIGHTED = nx.Graph([(0, 1, {"weight": 2}), (1, 2, {"weight": 3})])
PAIR_CALLS = [ca.are_isomorphic, ca.find_isomorphism, ca.match, ca.isomorphisms]


def test_directions_are_forgotten_for_every_kind_of_input():
    digraph, other = nx.DiGraph(ARCS), rx.PyDiGraph()
    other.extend_from_edge_list(ARCS)
    matrix = nx.to_numpy_array(digraph, dtype=int)
    frame = pd.DataFrame(matrix)
    for graph in (
        *(digraph, digraph.adj, digraph.edges, nx.MultiDiGraph(digraph), other),
        *(igraph.Graph(ARCS, directed=True), igraph.Graph(ARCS, directed=True).get_adjacency()),
        *(matrix, matrix.tolist(), list(matrix), np.ma.array(matrix), xr.DataArray(matrix)),
        *(scipy.sparse.csr_array(matrix), frame, pl.from_pandas(frame.rename(columns=str))),
        *(ca.Graph(4, ARCS, directed=True), ARCS, nx.to_dict_of_lists(digraph)),
        nx.to_pandas_edgelist(digraph).assign(Type="Directed"),
    ):
        assert ca.as_graph(graph, directed=False) == ca.Graph(4, ARCS)
    molecule = Chem.MolFromSmiles("CCO")
    assert ca.as_graph(molecule, directed=False) == ca.as_graph(molecule)


@pytest.mark.parametrize("seed", range(30))
def test_an_arc_shares_its_edge_with_an_opposite_one_of_its_colour(seed):
    rng, palette = random.Random(seed), [None, 1, frozenset()][: 1 + seed % 3]
    arcs = [(rng.randrange(4), rng.randrange(4), rng.choice(palette)) for _ in range(14)]
    there = collections.Counter((u, v, color) for u, v, color in arcs if u <= v)
    back = collections.Counter((v, u, color) for u, v, color in arcs if u > v)

    def build(listed, directed):
        ends, colors = [arc[:2] for arc in listed], [arc[2] for arc in listed]
        keywords = {"node_colors": "xyxz", "edge_colors": colors, "multigraph": True}
        return ca.Graph(4, ends, directed=directed, **keywords).relabel("abcd")

    expected = build(list((there | back).elements()), False)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "some opposite arcs")
        assert ca.as_graph(build(arcs, True), directed=False) == expected


def test_opposite_arcs_of_two_colours_are_warned_of():
    with pytest.warns(UserWarning, match="parallel edges"):
        assert ca.as_graph(np.array([[0, 2], [3, 0]]), directed=False).edge_colors == [2, 3]


@pytest.mark.parametrize("keyword", ["node_attr", "edge_attr"])
def test_a_keyword_that_meets_only_graphs_is_warned_of(keyword):
    graph = ca.Graph(2, [(0, 1)], node_colors="ab", edge_colors=[5])
    named = graph.to_networkx()
    for call, inputs in [
        *((call, [graph]) for call in (ca.certificate, ca.automorphisms, ca.as_graph)),
        *((call, [graph, graph]) for call in PAIR_CALLS),
    ]:
        with pytest.warns(UserWarning, match=f"{keyword}='nope' has no effect") as caught:
            call(*inputs, **{keyword: "nope"})
        assert [warning.filename for warning in caught] == [__file__]
    for pair in itertools.permutations([graph, named]):
        assert ca.are_isomorphic(*pair, node_attr="color", edge_attr="color")


@pytest.mark.parametrize("call", PAIR_CALLS)
def test_colours_on_one_side_only_are_warned_of(call, tmp_path):
    frame, path = nx.to_pandas_edgelist(WEIGHTED), tmp_path / "weighted.csv"
    frame.to_csv(path, index=False)
    for plain, colored in [
        (WEIGHTED, nx.to_numpy_array(WEIGHTED)),
        (igraph.Graph.from_networkx(WEIGHTED), nx.to_scipy_sparse_array(WEIGHTED)),
        (frame, next(ca.read(path))),
        (ca.as_graph(frame), next(ca.read(path))),
        (frame, nx.to_pandas_adjacency(WEIGHTED)),
        (WEIGHTED, ca.as_graph(np.triu(nx.to_numpy_array(WEIGHTED)), directed=False)),
    ]:
        with pytest.warns(UserWarning, match="only the second graph has edge colours"):
            call(plain, colored)
    with pytest.warns(UserWarning, match="only the first graph has node colours"):
        call(ca.Graph(3, WEIGHTED.edges, node_colors="CCO"), WEIGHTED)


def test_colours_that_were_meant_for_one_side_are_not():
    matrix = nx.to_numpy_array(WEIGHTED)
    assert not ca.are_isomorphic(matrix, matrix > 0)
    assert not ca.are_isomorphic(ca.Graph(1), ca.Graph(1, node_colors="a"))
    assert not ca.are_isomorphic(matrix, nx.path_graph(4))
    assert ca.are_isomorphic(WEIGHTED, ca.as_graph(matrix), edge_attr="weight")


@pytest.mark.parametrize(
    ("times", "units"),
    [
        (np.array(["2020-01-01", "2020-01-02"], "M8[D]"), ["D", "s", "ms", "us", "ns"]),
        (np.array([1, 2], "m8[D]"), ["D", "h", "us", "ns"]),
        (np.array([1, 2], "m8[ns]"), ["ns", "ps"]),
    ],
)
def test_times_are_equal_in_every_unit(times, units):
    for read in (
        lambda times: ca.Graph(2, node_colors=times),
        lambda times: ca.Graph(1, node_colors=times[None]),
        lambda times: ca.Graph(1, node_colors=[tuple(times)]),
        lambda times: ca.Graph(2, node_colors=np.rec.fromarrays([times, [1, 2]])),
        lambda times: ca.as_graph([tuple(times)]),
        lambda times: ca.as_graph(np.rec.fromarrays([times, times[::-1]], names="u,v")),
        lambda times: ca.Graph.from_hyperedges(times[None]),
        lambda times: ca.Graph.from_biadjacency(times[None]),
    ):
        graphs = [read(times.astype(f"{times.dtype.kind}8[{unit}]")) for unit in units]
        assert len(set(graphs)) == 1
        assert graphs[0] != read(times + (times[1] - times[0]))


def test_a_time_is_the_same_in_every_library():
    days = [datetime.datetime(2020, 1, 1), datetime.datetime(2020, 1, 2)]
    stamps = pd.Series(days).astype("M8[ns]")
    columns = [days, stamps, list(stamps), pl.Series(days), pa.array(days, pa.timestamp("ms"))]
    assert len({ca.Graph(2, node_colors=column) for column in columns}) == 1
    edges = pd.DataFrame({"source": stamps, "target": stamps.astype("M8[us]")[::-1].to_numpy()})
    assert ca.as_graph(edges).n == 2
    # Before 2.2, NumPy's dates cannot be looked up by Python's.
    if np.lib.NumpyVersion(np.__version__) >= "2.2.0":
        for colors in (pd.Series([1, 2], stamps), dict(zip(days, [1, 2], strict=True))):
            assert ca.as_graph(edges, node_colors=colors).node_colors == [1, 2]
    fine = [pd.Timestamp(1), pd.Timestamp(2)]
    assert ca.Graph(2, node_colors=fine) == ca.Graph(2, node_colors=pd.Series(fine))
    assert ca.as_graph([tuple(fine)]) == ca.as_graph([tuple(pd.Series(fine).to_numpy())])


@pytest.mark.parametrize("kind", ["Int64", "UInt8", "Float64", "int64[pyarrow]", "double[pyarrow]"])
def test_a_gap_among_numbers_is_nan(kind):
    column = pd.Series([7, None], dtype=kind)
    for given in (column, column.array, pd.Index(column), column.astype("category")):
        assert ca.Graph(2, node_colors=given) == ca.Graph(2, node_colors=[7, np.nan])


def test_a_collection_in_the_place_of_a_graph_is_named(tmp_path):
    graph, path = ca.Graph(2, [(0, 1)]), tmp_path / "one.g6"
    ca.write(path, [graph])
    frame = pd.DataFrame({"source": [0], "target": [1]})
    for many in (ca.read(path), [graph], [WEIGHTED, WEIGHTED], iter([frame]), {graph}):
        with pytest.raises(TypeError, match=r"next\(conauto_rs.read\(path\)\)"):
            ca.are_isomorphic(many, graph)


def test_keys_beside_graphs_are_named():
    table = pd.DataFrame({"g": [0, 0, 1], "source": [0, 1, 0], "target": [1, 2, 1]})
    for pairs in (
        lambda: table.groupby("g"),
        lambda: pl.from_pandas(table).group_by("g"),
        lambda: enumerate([WEIGHTED, nx.path_graph(2)]),
        lambda: {(0, 1): ca.Graph(1), (1, 2): ca.Graph(2)}.items(),
    ):
        with pytest.raises(TypeError, match=r"key=lambda pair: pair\[1\]"):
            ca.classify(pairs())
        assert ca.classify(pairs(), key=lambda pair: pair[1]).tolist() == [0, 1]


def test_the_advice_for_rdf_works():
    def advised(text):
        rdf = rdflib.Graph().parse(data=text, format="nt")
        with pytest.raises(TypeError, match="not a graph") as caught:
            ca.as_graph(rdf, directed=True)
        code = str(caught.value).partition("so write ")[2]
        return eval(code, {"as_graph": ca.as_graph, "pandas": pd, "rdflib": rdflib, "rdf": rdf})

    first = advised("_:a <urn:p> _:b .\n_:b <urn:q> <urn:c> .")
    assert ca.are_isomorphic(first, advised("_:y <urn:q> <urn:c> .\n_:x <urn:p> _:y ."))
    assert not ca.are_isomorphic(first, advised("_:a <urn:p> _:b .\n_:b <urn:q> <urn:d> ."))


def test_timeouts_hold_in_adapted_inputs():
    def slow(_):
        time.sleep(0.01)

    edges = pd.DataFrame({"source": range(10_000), "target": 0})
    for graph, keywords in [
        (pd.DataFrame(np.eye(3)), {"timeout": 0}),
        (edges, {"timeout": 0.05, "edge_attr": slow}),
        ({0: itertools.repeat(1)}, {"timeout": 0.05}),
    ]:
        with pytest.raises(TimeoutError):
            ca.certificate(graph, **keywords)


@pytest.mark.parametrize("call", [ca.classify, ca.Graphs])
def test_a_batch_of_graphs_warns_of_an_idle_keyword(call):
    graph = ca.Graph(2, [(0, 1)], node_colors="ab")
    with pytest.warns(UserWarning, match="node_attr='nope' has no effect") as caught:
        call([graph] * 3, node_attr="nope")
    assert [warning.filename for warning in caught] == [__file__]
    assert len(call([graph] * 3000 + [graph.to_networkx()], node_attr="color")) == 3001


@pytest.mark.parametrize("call", [ca.classify, ca.unique, ca.certificates, ca.Graphs])
def test_one_graph_in_the_place_of_a_collection_is_named(call):
    columns = {"g": [0, 1], "source": [0, 1], "target": [1, 2]}
    for table in (pd.DataFrame, pl.DataFrame, pa.table):
        with pytest.raises(TypeError, match=r"Graphs\.from_table"):
            call(table(columns))
    for graph in (WEIGHTED, igraph.Graph(2), rx.PyGraph()):
        with pytest.raises(TypeError, match=r"write \[graph\]"):
            call(graph)
