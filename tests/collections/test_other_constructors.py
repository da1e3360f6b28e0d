import random

import numpy as np
import polars as pl
import pyarrow as pa
import pytest

import conauto_rs as ca
from tests.collections.libraries import LISTS
from tests.collections.samples import certificates, samples

pytestmark = pytest.mark.filterwarnings("error")

COLORS = [(1, 2, 3), ("C", "", "N"), ((6, 0), (6, 1), (7, 0))]


def case(seed):
    rng = random.Random(seed)
    keywords = {name: rng.random() < 0.5 for name in ("directed", "multigraph")}
    made = samples(seed, 40, COLORS[seed % 3], parallel=keywords["multigraph"])
    return made, keywords, [sample.graph(**keywords) for sample in made]


def as_lists(colors):
    return [list(color) if isinstance(color, tuple) else color for color in colors]


@pytest.mark.parametrize("library", LISTS)
@pytest.mark.parametrize("seed", range(6))
def test_rows_of_lists(library, seed):
    made, keywords, expected = case(seed)
    columns = {
        "num_nodes": [sample.n for sample in made],
        "edge_index": [[[e[side] for e in sample.edges] for side in (0, 1)] for sample in made],
        "pairs": [[list(edge) for edge in sample.edges] or None for sample in made],
        "structs": [[{"to": v, "from": u} for u, v in sample.edges] for sample in made],
        "a": [[u for u, _ in sample.edges] for sample in made],
        "b": [[v for _, v in sample.edges] or None for sample in made],
        "x": [as_lists(sample.node_colors) for sample in made],
        "w": [as_lists(sample.edge_colors) for sample in made],
    }
    for edges in ("edge_index", "pairs", "structs", ("a", "b")):
        table = LISTS[library](columns)
        found = ca.Graphs.from_rows(table, edges=edges, node_attr="x", edge_attr="w", **keywords)
        assert list(found) == expected
        assert found.certificates().to_pylist() == certificates(expected)


@pytest.mark.parametrize("library", LISTS)
def test_rows_that_name_their_nodes(library):
    columns = {"a": [["x", "y"], [], ["q"]], "b": [["y", "z"], [], ["q"]], "w": [[1, 2], [], [3]]}
    found = ca.Graphs.from_rows(LISTS[library](columns), edges=("a", "b"), n=None, edge_attr=["w"])
    assert [graph.edges for graph in found] == [[("x", "y"), ("y", "z")], [], [("q", "q")]]
    assert found[0].edge_colors == [(1,), (2,)]


def test_rows_of_fixed_width():
    frame = pl.DataFrame({"num_nodes": [3], "e": [[[0, 1], [1, 2], [2, 2]]]})
    frame = frame.cast({"e": pl.List(pl.Array(pl.UInt8, 2))})
    for table in (frame, frame.to_arrow()):
        assert ca.Graphs.from_rows(table, edges="e")[0].edges == [(0, 1), (1, 2), (2, 2)]


def test_rows_of_two_by_two():
    table = {"num_nodes": [4], "edge_index": [[[0, 1], [2, 3]]], "e": [[[0, 1], [2, 3]]]}
    assert ca.Graphs.from_rows(table)[0].edges == [(0, 2), (1, 3)]
    with pytest.warns(UserWarning, match="two lists of two"):
        assert ca.Graphs.from_rows(table, edges="e")[0].edges == [(0, 1), (2, 3)]


@pytest.mark.parametrize("library", [dict, pa.table, pl.DataFrame])
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"edge_index": [[0, 1, 0], [1, 3, 0]]}, "row 1: edge 1 has the target 3, out of range"),
        ({"edge_index": [[0, None, 0], [1, 2, 0]]}, "row 1: edge 1: each end must be an integer"),
        ({"edge_index": [[0, 1, 0], [1]]}, "row 1 has 1 targets, but 3 sources"),
        ({"edge_index": [[0], [1], [2]]}, "which row 1 does not"),
        ({"num_nodes": -1}, "row 1: 'num_nodes' must be from 0"),
        ({"num_nodes": None}, "row 1: 'num_nodes' must be an integer"),
        ({"x": [1]}, "row 1 has 1 values of 'x', but 3 nodes"),
    ],
)
def test_bad_rows(library, change, message):
    good = {"num_nodes": 3, "edge_index": [[0], [1]], "x": [1, 2, 3]}
    table = library({name: [value, change.get(name, value)] for name, value in good.items()})
    with pytest.raises(ValueError, match=message):
        ca.Graphs.from_rows(table, node_attr="x")


@pytest.mark.parametrize("seed", range(12))
def test_flat_arrays(seed):
    made, keywords, expected = case(seed)
    offsets = np.cumsum([0] + [sample.n for sample in made])
    starts = zip(made, offsets, strict=False)
    edges = np.array([(u + start, v + start) for sample, start in starts for u, v in sample.edges])
    order = np.random.default_rng(seed).permutation(len(edges)) if seed % 2 else slice(None)
    edges = edges[order].astype(["i8", ">i4", "u2", "u8"][seed % 4])
    node_colors = [color for sample in made for color in sample.node_colors]
    edge_colors = np.array([color for sample in made for color in sample.edge_colors])[order]
    for given in (edges, edges.T, tuple(edges.T), edges.tolist()):
        found = ca.Graphs.from_arrays(
            given, offsets, node_colors=node_colors, edge_colors=edge_colors, **keywords
        )
        assert list(found) == expected
        assert list(ca.certificates(found)) == certificates(expected)


def test_two_edges_in_arrays():
    square = np.array([[0, 1], [2, 3]])
    assert ca.Graphs.from_arrays([(0, 1), (2, 3)], [0, 4])[0].edges == [(0, 1), (2, 3)]
    assert ca.Graphs.from_arrays(tuple(square), [0, 4])[0].edges == [(0, 2), (1, 3)]
    for edges in (square, square.T):
        assert [g.edges for g in ca.Graphs.from_arrays(edges, [0, 2, 4])] == [[(0, 1)]] * 2
    with pytest.warns(UserWarning, match=r"shape \(2, 2\)"):
        assert ca.Graphs.from_arrays(square, [0, 4])[0].edges == [(0, 2), (1, 3)]
    assert [graph.n for graph in ca.Graphs.from_arrays([], [0, 0, 2])] == [0, 2]


@pytest.mark.parametrize(
    ("last", "offsets", "message"),
    [
        ((2, 3), [0, 3, 2, 4], "must ascend, but row 2 has 2 after 3"),
        ((2, 3), [2, 4], "must start with 0"),
        ((1, 2), [0, 2, 4], "edge 2 joins the nodes 1 and 2, of different graphs"),
        ((2, 4), [0, 2, 4], "edge 2 has the target 4, out of range for 4 nodes"),
        ((-1, 0), [0, 2, 4], "edge 2 has the source -1"),
        ((0, None), [0, 2, 4], "edge 2 must be an integer, not None"),
        ((0, 0.5), [0, 2, 4], "edge 2 must be an integer, not 0.5"),
        ((2, 3), [0, 10**9], "past the limit"),
    ],
)
def test_bad_arrays(last, offsets, message):
    with pytest.raises(ValueError, match=message):
        ca.Graphs.from_arrays([(0, 1), (1, 1), last], offsets)


@pytest.mark.parametrize("values", [(False, True), (0, 0, 0, 1, 1, 1, 2), (0, 0, 1, 0.5, np.nan)])
def test_stacks_of_matrices(values):
    rng = np.random.default_rng(0)
    stack = rng.choice(values, (300, 5, 5))
    stack[::2] = np.where(np.tri(5, dtype=bool), stack[::2], stack[::2].transpose(0, 2, 1))
    sizes, colors = rng.integers(0, 6, 300), rng.integers(0, 2, (300, 5, 2))
    assert list(ca.certificates(ca.Graphs.from_dense(stack))) == certificates(stack)
    expected = [
        ca.as_graph(matrix[:n, :n], node_colors=row[:n])
        for matrix, n, row in zip(stack, sizes, colors, strict=True)
    ]
    for given in (colors, [row[:n].tolist() for row, n in zip(colors, sizes, strict=True)]):
        found = ca.Graphs.from_dense(stack, sizes=sizes, node_colors=given)
        assert list(ca.certificates(found)) == certificates(expected)
        assert [graph.directed for graph in found] == [graph.directed for graph in expected]
    assert len(ca.Graphs.from_dense(stack[:0])) == 0


def test_bad_stacks():
    stack = np.zeros((2, 3, 3))
    for arguments, message in [
        ({"adjacency": stack[0]}, "shape"),
        ({"adjacency": stack, "sizes": [1, 4]}, r"sizes\[1\] must be from 0 to 3"),
        ({"adjacency": stack, "sizes": [1]}, "expected 2 sizes"),
        ({"adjacency": stack, "node_colors": [[1, 2, 3], [1]]}, "row 1 has 1 node colours"),
    ]:
        with pytest.raises(ValueError, match=message):
            ca.Graphs.from_dense(**arguments)
