import gzip
import io
import subprocess
import sys
import warnings
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from rdkit import Chem, RDConfig

import conauto_rs as ca
from tests.collections.samples import certificates, mixed_graphs, samples
from tests.support.samples import endless_graph

pytestmark = pytest.mark.filterwarnings("error")

LONG = pd.DataFrame(
    {
        "id": [*"abacb"],
        "source": [0, 5, 1, 0, 6],
        "target": [1, 6, 2, 1, 7],
        "weight": [1, 2, 2, 1, 1],
    }
)


def command(*words, data=None):
    words = [sys.executable, "-m", "conauto_rs", *map(str, words)]
    return subprocess.run(words, input=data, capture_output=True, check=False)


@pytest.mark.parametrize("name", ["x.parquet", "x.feather", "x.parquet.gz"])
@pytest.mark.parametrize("colors", [(1, 2.5), (None, 1), ("a", None), ((1, 2), (), None), None])
def test_any_collection_comes_back_from_columns(tmp_path, name, colors):
    graphs = (
        [s.graph(multigraph=True) for s in samples(0, 30, colors)] if colors else mixed_graphs(0)
    )
    for given in (graphs, ca.Graphs(graphs)):
        ca.write(tmp_path / name, given)
        assert list(ca.read(tmp_path / name)) == [g.relabel(range(g.n)) for g in graphs]
    plain = ca.read(
        io.BytesIO((tmp_path / name).read_bytes()), node_labels=False, edge_labels=False
    )
    assert certificates(plain) == certificates(graph.without_colors() for graph in graphs)


def test_written_columns_are_plain_to_other_programs(tmp_path):
    ca.write(tmp_path / "x.parquet", ca.Graphs.from_table(LONG, "id", edge_attr="weight"))
    assert pq.read_table(tmp_path / "x.parquet").to_pylist()[0] == {
        "graph": "a",
        "num_nodes": 3,
        "edge_index": [[0, 1], [1, 2]],
        "directed": False,
        "edge_color": [1, 2],
    }
    ca.write(tmp_path / "none.parquet", [])
    assert list(ca.read(tmp_path / "none.parquet")) == []


@pytest.mark.parametrize(
    ("format", "colors"), [("gspan", (None, 1, -2.5, "C", 10**30)), ("tu", (1, "C", (6, 0.5, "x")))]
)
def test_labelled_text_formats(tmp_path, format, colors):
    made = [
        sample for sample in samples(1, 60, colors, parallel=False) if sample.n or format != "tu"
    ]
    for nodes in (True, False):
        graphs = [
            s.graph(nodes=nodes, multigraph=False, directed=format == "tu" and s.n == 5)
            for s in made
        ]
        ca.write(tmp_path / "set", graphs, format=format)
        assert certificates(ca.read(tmp_path / "set")) == certificates(graphs)


@pytest.mark.parametrize("format", ["gspan", "tu"])
def test_what_labelled_text_cannot_hold(tmp_path, format):
    bad = [ca.Graph(1, node_colors=[color]) for color in ("7", "nan", "a b", "", b"x", (1,))]
    bad.append(ca.Graph(2, [(0, 1), (1, 0)], multigraph=True))
    bad.append(ca.Graph(0) if format == "tu" else ca.Graph(2, [(0, 1)], directed=True))
    for graph in bad:
        with pytest.raises(ValueError, match="Parquet holds any graph"):
            ca.write(tmp_path / "set", [graph], format=format)
    assert not list(tmp_path.iterdir())


def test_lines_of_a_collection_are_those_of_its_graphs(tmp_path):
    table = {"g": [0, 0, 1, 1], "source": [2, 0, 7, 8], "target": [0, 1, 8, 9]}
    many = ca.Graphs(
        sample.graph(nodes=False, edges=False, multigraph=True) for sample in samples(0, 2000)
    )
    for graphs in (
        ca.Graphs.from_table(table, "g"),
        ca.Graphs([[(2, 0), (0, 1)], [("a", "b")]]),
        many,
    ):
        ca.write(tmp_path / "a.s6", graphs)
        ca.write(tmp_path / "b.s6", list(graphs))
        assert (tmp_path / "a.s6").read_bytes() == (tmp_path / "b.s6").read_bytes()
    with pytest.raises(ValueError, match=r"c\.g6, graph 1: "):
        ca.write(tmp_path / "c.g6", ca.Graphs([ca.Graph(1), ca.Graph(1, [(0, 0)])]))


def test_a_long_table_reads_the_same_in_any_format(tmp_path):
    LONG.to_csv(tmp_path / "x.csv", index=False)
    LONG.to_parquet(tmp_path / "x.parquet", row_group_size=2)
    LONG.to_feather(tmp_path / "x.feather")
    for keywords in ({}, {"edge_labels": False}, {"directed": True}, {"columns": (2, "source")}):
        expected = list(ca.read(tmp_path / "x.csv", by="id", **keywords))
        for name in ("x.parquet", "x.feather"):
            assert list(ca.read(tmp_path / name, by="id", **keywords)) == expected
    assert (
        command("classify", "--by", "id", tmp_path / "x.parquet").stdout.split() == b"0 0 1".split()
    )
    with pytest.warns(UserWarning, match=r"\['id'\] were ignored"):
        (one,) = ca.read(tmp_path / "x.parquet", multigraph=True)
    assert one == ca.as_graph(LONG, edge_attr="weight", multigraph=True)
    with pytest.raises(ValueError, match=r"x\.parquet: .*no column 'graph'"):
        ca.read(tmp_path / "x.parquet", by="graph", edge_labels=False)


def test_rows_of_other_programs(tmp_path):
    rows = {"edge_index": [[[0, 1], [1, 0]], [[0], [5]], [[], []]], "num_nodes": [2, 2, 1]}
    pq.write_table(pa.table(rows | {"node_feat": [[[1], [2]], [[1], [1]], [[3]]]}), tmp_path / "x")
    with pytest.raises(ValueError, match="x: row 1: edge 0 has the target 5"):
        ca.read(tmp_path / "x", node_attr="node_feat")
    with pytest.warns(UserWarning) as caught:
        assert [g and g.n for g in ca.read(tmp_path / "x", errors="skip")] == [2, None, 1]
    ignored, skipped = (str(warning.message) for warning in caught)
    assert "['node_feat'] were ignored" in ignored
    assert "skipped 1 graph" in skipped and "row 1: edge 0" in skipped


@pytest.mark.parametrize("others", [("source", "target"), ("Source", "Target"), ("from", "to")])
def test_chosen_ends_outrank_columns_that_are_named_like_ends(tmp_path, others):
    columns = {others[0]: [7, 8], others[1]: [9, 9], "a": [0, 1], "b": [1, 2]}
    pq.write_table(pa.table(columns), path := tmp_path / "x.parquet")
    expected = ca.Graph(3, [(0, 1), (1, 2)], edge_colors=[7, 8])
    assert list(ca.read(path, columns=("a", "b", others[0]))) == [expected]
    assert list(ca.read(path, columns=("a", "b"), edge_attr=others[0])) == [expected]


@pytest.mark.parametrize("cell", ["false", None])
def test_the_column_of_directions_holds_truth_values(tmp_path, cell):
    table = pa.table({"edge_index": [[[0], [1]]], "directed": [cell]})
    pq.write_table(table, path := tmp_path / "x.parquet")
    with pytest.raises(ValueError, match="must hold truth values"):
        list(ca.read(path))
    assert not next(ca.read(path, directed=False)).directed


def test_a_skipped_row_does_not_change_how_the_others_are_read(tmp_path):
    pairs = [[[0, 1], [0, 2]], [[0, 1], [1, 2], [2, 9]]]
    pq.write_table(pa.table({"num_nodes": [3, 3], "edge_index": pairs}), tmp_path / "x.parquet")
    with pytest.warns(UserWarning, match="row 1"):
        graphs = list(ca.read(tmp_path / "x.parquet", errors="skip"))
    assert graphs == [ca.Graph(3, [(0, 1), (0, 2)]), None]


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_a_table_of_edges_is_written_as_one_graph(tmp_path, make):
    ca.write(tmp_path / "x.csv", make({"source": [0, 1], "target": [1, 2]}))
    assert list(ca.read(tmp_path / "x.csv")) == [ca.Graph(3, [(0, 1), (1, 2)])]


def test_damaged_columns(tmp_path):
    for name in ("x.parquet", "x.feather"):
        ca.write(tmp_path / name, [nx.path_graph(3)])
        with pytest.raises(ValueError, match="is damaged"):
            ca.read(io.BytesIO((tmp_path / name).read_bytes()[:-9]))


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("Bw\nBwww\nBw\n", 2),
        ("t # 0\nv 0 1\nt # 1\ne 0 1 1\nv 0 1\nt # 2\nv 0 1\n", 4),
        ("CCO\nC(C\nOCC\n", 2),
    ],
)
def test_skipping_keeps_positions(tmp_path, text, line):
    path = tmp_path / {"B": "x.g6", "t": "x.gspan", "C": "x.smi"}[text[0]]
    path.write_text(text)
    with pytest.warns(UserWarning, match=f"skipped 1 graph.*line {line}"):
        first, bad, last = ca.read(path, errors="skip")
    assert bad is None and ca.are_isomorphic(first, last)
    done = command("classify", "--skip-errors", path)
    assert (done.returncode, done.stdout.split()) == (0, [b"0", b"-1", b"0"])
    assert done.stderr.count(b"skipped 1 graph") == 1 and b"line %d" % line in done.stderr
    assert len(command("unique", "--skip-errors", path).stdout.splitlines()) == 1
    assert command("classify", path).returncode == 2


def test_a_bad_file_of_one_graph_is_not_skipped():
    with pytest.raises(ValueError, match="line 3"):
        list(ca.read(io.BytesIO(b"source,target\n0,1\n1,\n"), errors="skip"))


def test_the_command_skips_timeouts(tmp_path):
    ca.write(tmp_path / "x.gspan", [ca.Graph(1), endless_graph(), ca.Graph(1)])
    done = command("classify", "--skip-errors", "--timeout", "0.3", tmp_path / "x.gspan")
    assert done.stdout.split() == [b"0", b"-1", b"0"] and b"graph 1" in done.stderr


def test_rdkits_own_sample():
    path = Path(RDConfig.RDDataDir, "NCI", "first_5K.smi")
    with Chem.rdBase.BlockLogs():
        molecules = [Chem.MolFromSmiles(line.split()[0]) for line in path.read_text().splitlines()]
    with pytest.warns(UserWarning) as caught:
        classes = ca.classify(ca.read(path, errors="skip"), errors="skip")
        assert classes.tolist() == ca.classify(molecules, errors="skip").tolist()
    # It is 8 for the newest RDKit.
    bad = sum(molecule is None for molecule in molecules)
    assert bad and sum(f"skipped {bad} graph" in str(warning.message) for warning in caught) == 3
    assert [number < 0 for number in classes] == [molecule is None for molecule in molecules]


def test_unique_writes_the_graphs_that_it_keeps(tmp_path):
    LONG.to_csv(tmp_path / "x.csv", index=False)
    LONG.to_parquet(tmp_path / "x.parquet")
    a, _, c = ca.read(tmp_path / "x.csv", by="id")
    for name, ids in (("x.csv", [0, 2]), ("x.parquet", ["a", "c"])):
        assert not command(
            "unique", "--by", "id", tmp_path / name, "-o", tmp_path / "y.parquet"
        ).stderr
        assert list(ca.read(tmp_path / "y.parquet")) == [a, c]
        assert pq.read_table(tmp_path / "y.parquet")["graph"].to_pylist() == ids
    piped = command("unique", "--to", "gspan", data=(tmp_path / "y.parquet").read_bytes())
    assert list(ca.read(io.BytesIO(gzip.compress(piped.stdout)))) == [a, c]


@pytest.mark.parametrize("seed", range(3))
def test_parts_of_a_graph(seed):
    for graph in mixed_graphs(seed):
        nodes = list(graph.nodes)[::-2]
        expected = graph.to_networkx().subgraph(nodes)
        part = graph.subgraph(iter(nodes + nodes))
        assert list(part.nodes) == nodes
        colors = {
            "node_attr": graph.node_colors and "color",
            "edge_attr": graph.edge_colors and "color",
        }
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            assert part == ca.as_graph(expected, **colors)
        for which in ((True, True), (True, False), (False, True)):
            assert graph.without_colors(*which) == ca.Graphs([graph]).without_colors(*which)[0]


def test_parts_with_colors_that_cannot_be_stored():
    graph = ca.Graph(
        3, [(0, 1), (1, 2)], node_colors=[Fraction(1, 3), "a", "b"], edge_colors=[1, 2]
    )
    assert graph.subgraph([0, 1]).node_colors == [Fraction(1, 3), "a"]
    expected = ca.Graph(2, [(0, 1)], node_colors="ab", edge_colors=[2])
    assert ca.certificate(graph.subgraph([1, 2])) == ca.certificate(expected)
    assert ca.certificate(graph.without_colors()) == ca.certificate(nx.path_graph(3))
    with pytest.raises(ValueError, match="3 is no node"):
        graph.subgraph([3])
