import datetime
import math
import pickle
import random

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import conauto_rs as ca
from tests.collections.libraries import TABLES
from tests.collections.samples import certificates, mixed_graphs, samples

pytestmark = pytest.mark.filterwarnings("error")

NAMINGS = {
    "positions": lambda graph, node: node,
    "across": lambda graph, node: 10 * graph + node + 1,
    "sparse": lambda graph, node: (node * 7 % 11 - 5) * 10**8,
    "text": lambda graph, node: "é" * (node % 9) + "x" * (node // 9 % 3),
    "long text": lambda graph, node: f"{'atom' * (node % 6)} {node} of {graph % 3}",
}
IDS = [lambda i: i, lambda i: (i * 37 % 1009 - 500) * 10**6, "graph {}".format, lambda i: i / 4]


def columns_of(rows, names):
    return {name: [row[at] for row in rows] for at, name in enumerate(names)}


def long_tables(made, graph_id, naming, rng=None):
    edges, nodes = [], []
    for i, sample in enumerate(made):
        nodes += [(graph_id(i), naming(i, v), color) for v, color in enumerate(sample.node_colors)]
        for (u, v), color in zip(sample.edges, sample.edge_colors, strict=True):
            edges.append((color, naming(i, u), graph_id(i), naming(i, v)))
    if rng:
        rng.shuffle(edges), rng.shuffle(nodes)
    return columns_of(edges, ["kind", "src", "g", "dst"]), columns_of(nodes, ["g", "node", "label"])


@pytest.mark.parametrize("library", TABLES)
def test_certificates_are_those_of_the_graphs_one_by_one(library):
    for seed in range(6):
        rng = random.Random(f"{library}{seed}")
        directed, multigraph, shuffled = (rng.random() < 0.5 for _ in range(3))
        colors = rng.choice([(1, 2, 3), ("C", "", "N"), (0.5, -0.0, 0.0), (True, False)])
        made = samples(seed, 40, colors, parallel=multigraph)
        graph_id, naming = rng.choice(IDS), rng.choice([*NAMINGS.values()])
        edges, nodes = long_tables(made, graph_id, naming, shuffled and rng)
        keywords = {"directed": directed, "multigraph": multigraph}
        of_id = {graph_id(i): (i, sample) for i, sample in enumerate(made)}

        found = ca.Graphs.from_table(
            TABLES[library](edges),
            "g",
            nodes=rng.choice([TABLES[library], *TABLES.values()])(nodes),
            node_attr="label",
            edge_attr="kind",
            **keywords,
        )
        assert found.ids.tolist() == [*dict.fromkeys(nodes["g"])]
        expected = [
            sample.graph(**keywords).relabel([naming(i, v) for v in range(sample.n)])
            for i, sample in map(of_id.get, found.ids.tolist())
        ]
        assert list(found) == expected == list(pickle.loads(pickle.dumps(found)))
        assert found.certificates().to_pylist() == certificates(expected)

        found = ca.Graphs.from_table(TABLES[library](edges), "g", edge_attr="kind", **keywords)
        groups = pd.DataFrame(edges).groupby("g", sort=False)
        assert list(found) == [
            ca.as_graph(rows, edge_attr="kind", **keywords) for _, rows in groups
        ]


@pytest.mark.parametrize("library", sorted(TABLES.keys() - {"dict", "arrow-reader"}))
@pytest.mark.parametrize("colors", [(1, None, 2**30), ("a", None, ""), (0.5, None, math.nan)])
def test_gaps_are_the_colors_that_they_are_in_any_table(library, colors):
    columns = {"g": [0] * 9, "source": [*range(9)], "target": [9] * 9, "kind": [*colors] * 3}
    table = alone = TABLES[library](columns)
    if library in ("duckdb", "polars-lazy"):
        alone = pa.table(columns)
    expected = ca.certificate(alone, edge_attr="kind")
    assert [*ca.certificates(ca.Graphs.from_table(table, "g", edge_attr="kind"))] == [expected]


@pytest.mark.parametrize("naming", NAMINGS.values(), ids=NAMINGS)
@pytest.mark.parametrize("shuffled", [False, True])
def test_threads_change_nothing(naming, shuffled):
    made = samples(0, 300, parallel=False) * 60
    edges, nodes = map(pa.table, long_tables(made, str, naming, shuffled and random.Random(0)))
    keywords = {"nodes": nodes, "node_attr": "label", "edge_attr": "kind", "multigraph": False}
    one, many = (ca.Graphs.from_table(edges, "g", threads=n, **keywords) for n in (1, 5))
    assert one.to_tables() == many.to_tables()
    expected = certificates(sample.graph(multigraph=False) for sample in made[:300])
    assert many.certificates().to_pylist() == [expected[int(i) % 300] for i in many.ids]


@pytest.mark.parametrize("naming", NAMINGS.values(), ids=NAMINGS)
def test_large_graphs_among_small_ones(naming):
    rng = np.random.default_rng(0)
    ends = [rng.integers(0, n, (3 * n, 2)) for n in (5, 4500, 4, 300)]
    rows = [
        (g, *(f"{naming(g, v)}{v}" for v in edge)) for g in range(4) for edge in ends[g].tolist()
    ]
    if isinstance(naming(0, 0), int):
        rows = [
            (g, *(naming(g, v) + 11 * v for v in e)) for g in range(4) for e in ends[g].tolist()
        ]
    edges = pd.DataFrame(rows, columns=["g", "source", "target"])
    nodes = edges.melt("g", value_name="node")[["g", "node"]].drop_duplicates().sort_values("g")
    expected = [ca.as_graph(rows, multigraph=False) for _, rows in edges.groupby("g")]
    for given in (None, nodes):
        assert list(ca.Graphs.from_table(edges, "g", nodes=given, multigraph=False)) == expected


@pytest.mark.parametrize(
    "values",
    [
        [1, "2", (1, "a")],
        [2**64 - 1, 0, 2**63],
        [-(2**63), 2**63 - 1, 0],
        [b"a", b"", b"a\0"],
        [datetime.date(2020, 1, day) for day in (3, 1, 2)],
        list(np.array([3, 1, 2], "datetime64[ns]")),
    ],
)
def test_any_values_name_graphs_and_nodes(values):
    a, b, c = values
    edges = pd.DataFrame({"g": [a, b, a, c], "source": [a, a, b, c], "target": [b, b, c, c]})
    graphs = ca.Graphs.from_table(edges, "g")
    assert list(graphs.ids) == values == list(pickle.loads(pickle.dumps(graphs)).ids)
    assert [graph.edges for graph in graphs] == [[(a, b), (b, c)], [(a, b)], [(c, c)]]


def test_names_and_colors_of_several_columns():
    edges = pl.DataFrame(
        {"a": [1, 1, 2], "b": [*"xyx"], "p": [0] * 3, "q": [1.0] * 3, "w": [[1, 2], None, []]}
    )
    keywords = {"by": ["a", "b"], "ends": ("p", "q")}
    for attr, colors in [
        (["b", "a"], [("x", 1), ("y", 1), ("x", 2)]),
        (lambda row: row["a"] * row["b"], ["x", "y", "xx"]),
        ("w", [(1, 2), None, ()]),
    ]:
        for table in (edges, edges.to_arrow(), edges.to_pandas().set_index("p")):
            graphs = ca.Graphs.from_table(table, edge_attr=attr, **keywords)
            assert graphs.ids.tolist() == [(1, "x"), (1, "y"), (2, "x")]
            assert list(graphs) == [ca.Graph(2, [(0, 1)], edge_colors=[c]) for c in colors]


def test_gephi_says_which_edges_are_arcs():
    edges = pd.DataFrame({"g": 0, "Source": [0, 1], "Target": [1, 2], "Type": "Directed"})
    assert ca.Graphs.from_table(edges, "g")[0].directed
    assert not ca.Graphs.from_table(edges, "g", directed=False)[0].directed
    mixed = pd.concat(
        [edges.assign(g=5, Type="Undirected"), edges.assign(Type=["Directed", "Undirected"])]
    )
    mixed["w"] = range(4)
    expected = [ca.as_graph(rows, edge_attr="w") for _, rows in mixed.groupby("g", sort=False)]
    assert list(ca.Graphs.from_table(mixed, "g", edge_attr="w")) == expected
    assert [graph.edge_count for graph in expected] == [2, 3]
    with pytest.raises(ValueError, match="sideways"):
        ca.Graphs.from_table(mixed.assign(Type=["Directed"] * 3 + ["sideways"]), "g")


def test_repeats():
    edges = {"g": [0] * 4, "source": [0, 1, 1, 0], "target": [1, 0, 0, 1], "w": [1, 1, 1, 2]}
    assert ca.Graphs.from_table(pa.table(edges)[:2], "g")[0].edge_count == 1
    with pytest.warns(UserWarning, match="^2 repeated edge"):
        assert ca.Graphs.from_table(edges, "g")[0].edge_count == 1
    with pytest.raises(ValueError, match="row 3 of edges repeats an edge in another colour"):
        ca.Graphs.from_table(edges, "g", edge_attr="w")


def test_numbers_and_the_same_as_text():
    with pytest.warns(UserWarning, match="numbers and the other the same as text"):
        ca.Graphs.from_table({"g": [0, 0], "source": [1, 2], "target": ["2", "3"]}, "g")


@pytest.mark.parametrize("library", TABLES)
@pytest.mark.parametrize("name", [int, str])
def test_errors_name_the_row(library, name):
    for which, column, value, message in [
        (0, "g", 7, "row 2 of edges belongs to the graph '?7'?, which is not in nodes"),
        (0, "source", 2, "row 2 of edges has the source '?2'?, which is not .* graph '?1"),
        (0, "target", -1, "row 2 of edges has the target '?-1"),
        (0, "target", None, "row 2 of edges lacks its target"),
        (0, "g", None, "row 2 of edges lacks its graph"),
        (1, "node", None, "row 2 of nodes lacks its name"),
        (1, "node", 0, "row 2 of nodes repeats the node '?0'? of the graph '?0"),
    ]:
        tables = [
            {"g": [0, 0, 1], "source": [0, 1, 0], "target": [1, 0, 1]},
            {"g": [0, 0, 0, 1, 1], "node": [0, 1, 2, 0, 1]},
        ]
        tables[which][column][2] = value
        edges, nodes = (
            TABLES[library]({key: [v if v is None else name(v) for v in t[key]] for key in t})
            for t in tables
        )
        with pytest.raises(ValueError, match=message):
            ca.Graphs.from_table(edges, "g", nodes=nodes)


def test_bad_arguments():
    edges = pa.table({"g": [0], "source": [0], "target": [1]})
    for keywords, message in [
        ({"by": "id"}, "no column 'id'"),
        ({"by": "g", "edge_attr": "w"}, "no column 'w'"),
        ({"by": "g", "node_attr": "w"}, "needs a table of nodes"),
        ({"by": "g", "nodes": edges}, "node='id'"),
        ({"by": "source"}, "ends="),
    ]:
        with pytest.raises(ValueError, match=message):
            ca.Graphs.from_table(edges, **keywords)
    with pytest.raises(TypeError, match="must be a table"):
        ca.Graphs.from_table([(0, 1)], "g")


@pytest.mark.parametrize("library", [pa.table, pd.DataFrame, pl.DataFrame, dict])
def test_tables_without_rows(library):
    edges = library({"g": [], "source": [], "target": [], "w": []})
    empty = ca.Graphs.from_table(edges, "g", edge_attr="w")
    assert (
        len(empty) == len(empty.ids) == len(empty.certificates()) == len(empty.to_tables()[0]) == 0
    )
    nodes = pa.table({"g": ["a", "a"], "node": ["x", "y"]})
    assert [graph.nodes for graph in ca.Graphs.from_table(edges, "g", nodes=nodes)] == [("x", "y")]


@pytest.mark.parametrize("seed", range(3))
def test_tables_out_and_in_again(seed):
    graphs = [graph for graph in mixed_graphs(seed) if graph.n]
    graphs = [g for g in graphs if 10**30 not in (g.node_colors or []) + (g.edge_colors or [])]
    edges, nodes = ca.Graphs(graphs).to_tables()
    assert nodes["node"].to_pylist()[:3] == [node for g in graphs for node in g.nodes][:3]
    again = ca.Graphs.from_table(
        edges, "graph", nodes=nodes, node_attr="color", edge_attr="color", multigraph=True
    )
    assert again.certificates().to_pylist() == certificates(graphs)
    assert [list(graph.nodes) for graph in again] == [list(graph.nodes) for graph in graphs]


def test_tables_out_keep_ids_and_names():
    edges = pa.table({"graph": [*"bab"], "source": [*"xxy"], "target": [*"yzz"]})
    graphs = ca.Graphs.from_table(edges, "graph")
    assert graphs.to_tables()[0] == edges.take([0, 2, 1])
    assert graphs[1:].to_tables()[1].to_pydict() == {"graph": ["a", "a"], "node": ["x", "z"]}
    with pytest.raises(ValueError, match="two graphs have the id 'a'"):
        graphs[[1, 0, 1]].to_tables()


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("tu/MUTAG", (139, 175, 188)),
        ("tu/PTC_MR", (258, 328, 337)),
        ("tu/PROTEINS", (996, 1069)),
        ("tu/IMDB-BINARY", (537,)),
        ("tu/NCI1", (3839, 4039)),
        ("gspan/Chemical_340", (282, 339, 339)),
    ],
)
def test_the_corpus_gets_its_counts(corpus, name, counts):
    edges, nodes = (tu_tables if name.startswith("tu") else gspan_tables)(corpus / name)
    for attrs, count in zip(
        [(None, None), ("label", None), ("label", "label")], counts, strict=False
    ):
        graphs = ca.Graphs.from_table(
            edges, "g", nodes=nodes, node_attr=attrs[0], edge_attr=attrs[1], multigraph=False
        )
        assert ca.classify(graphs).max() + 1 == count


def tu_tables(folder):
    def load(part):
        paths = folder.glob(f"*_{part}.txt*")
        return next((pd.read_csv(path, header=None).to_numpy().squeeze() for path in paths), None)

    ends, graphs = load("A"), load("graph_indicator")
    edges = {"g": graphs[ends[:, 0] - 1], "source": ends[:, 0], "target": ends[:, 1]}
    nodes = {"g": graphs, "node": np.arange(len(graphs)) + 1}
    return (
        pd.DataFrame(edges).assign(label=load("edge_labels")),
        pd.DataFrame(nodes).assign(label=load("node_labels")),
    )


def gspan_tables(path):
    rows = {"e": [], "v": []}
    for kind, *fields in map(str.split, path.read_text().strip().splitlines()):
        if kind == "t":
            graph = fields[-1]
        else:
            rows[kind].append((graph, *fields))
    return (
        pl.DataFrame(columns_of(rows["e"], ["g", "source", "target", "label"])),
        pl.DataFrame(columns_of(rows["v"], ["g", "node", "label"])),
    )
