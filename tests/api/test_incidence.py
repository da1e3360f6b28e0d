"""`Graph.from_hyperedges` and `Graph.from_biadjacency`, against brute force."""

import itertools
import random

import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse

import conauto_rs as ca

from_hyperedges, from_biadjacency = ca.Graph.from_hyperedges, ca.Graph.from_biadjacency
FANO = [[(v + step) % 7 for step in (0, 1, 3)] for v in range(7)]


def assert_same_classes(graphs, keys):
    numbers = {}
    assert ca.classify(graphs).tolist() == [numbers.setdefault(key, len(numbers)) for key in keys]
    assert 1 < len(numbers) < len(keys)


def test_hypergraphs_against_brute_force():
    rng, graphs, keys = random.Random(0), [], []
    for _ in range(1500):
        # The points' colours are those of the helper nodes.
        n, palette = rng.randrange(5), [("hyperedge", 1), rng.choice([None, ("hyperedge", 2)])]
        colors = [rng.choice(palette) for _ in range(n)]
        sets = [rng.sample(range(n), rng.randint(0, n)) for _ in range(rng.randrange(4))]
        images = [
            (
                tuple(repr(colors[order.index(v)]) for v in range(n)),
                tuple(sorted(tuple(sorted(order[v] for v in members)) for members in sets)),
            )
            for order in itertools.permutations(range(n))
        ]
        graphs.append(from_hyperedges(sets, node_colors=colors))
        keys.append(min(images))
        assert ca.automorphisms(graphs[-1]).order == images.count(images[0])
    assert_same_classes(graphs, keys)


def test_points_keep_their_names_and_come_first():
    graph = from_hyperedges([{"b", "a"}, ("c", "b"), ["a", "b"]], node_colors={"d": 1})
    assert graph.nodes == ("a", "b", "c", "d", ("hyperedge", 0), ("hyperedge", 1))
    assert graph.node_colors == [None, None, None, 1, ("hyperedge", 2), ("hyperedge", 1)]
    assert from_hyperedges([[30, 10], [20]], node_colors="abc").node_colors[:3] == ["a", "b", "c"]
    assert from_hyperedges([[("hyperedge", 0)]]).nodes == (("hyperedge", 0), ("_hyperedge", 0))
    labelled = pd.Series([1, 2], index=["y", "x"])
    assert from_hyperedges([["x"]], node_colors=labelled).node_colors[:2] == [2, 1]


@pytest.mark.parametrize("kind", [int, str])
def test_many_points_are_sorted(kind):
    points = [kind(v) for v in random.Random(0).sample(range(10**6), 70_000)]
    assert from_hyperedges([points]).nodes[:-1] == tuple(sorted(points))


def test_whole_floats_are_coloured_as_their_integers_are():
    sets = np.array([[2, 0], [0, 1]])
    expected = from_hyperedges(sets, node_colors="abc")
    assert from_hyperedges(sets.astype(float), node_colors="abc") == expected


def test_containers_of_hyperedges():
    expected = from_hyperedges(FANO)
    assert ca.automorphisms(expected).order == 168
    named = dict(zip("abcdefg", FANO, strict=True))
    for sets in (map(set, FANO), np.array(FANO), list(np.array(FANO)), named, pd.Series(named)):
        assert from_hyperedges(sets) == expected
    assert ca.are_isomorphic(from_hyperedges(set(map(frozenset, FANO))), expected)


@pytest.mark.parametrize(
    ("sets", "colors", "error", "message"),
    [
        (5, None, TypeError, "5"),
        ("abc", None, TypeError, "'abc'"),
        (["alice", "bob"], None, TypeError, "hyperedge 0.*'alice'"),
        ([[0], 1], None, TypeError, "hyperedge 1"),
        ([[0, 1], [2, 2]], None, ValueError, "hyperedge 1 lists the point 2 twice"),
        (np.eye(3), None, ValueError, "from_biadjacency"),
        (scipy.sparse.eye_array(3), None, TypeError, "from_biadjacency"),
        (pd.DataFrame(FANO), None, TypeError, "from_biadjacency"),
        ([[[0]]], None, TypeError, "hashable"),
        ([[0, 1, 2]], "ab", ValueError, "2 colours for 3 nodes"),
        ([{0, "a"}], "ab", TypeError, "no order"),
    ],
)
def test_bad_hyperedges_are_named(sets, colors, error, message):
    with pytest.raises(error, match=message):
        from_hyperedges(sets, node_colors=colors)


def test_matrices_against_brute_force():
    rng, graphs, keys = np.random.default_rng(0), [], []
    for _ in range(1500):
        matrix = rng.integers(-rng.integers(2), rng.integers(2, 4), rng.integers(0, 4, 2))
        orders = itertools.permutations(range(matrix.shape[1]))
        images = (sorted(map(tuple, matrix[:, list(order)].tolist())) for order in orders)
        graphs.append(from_biadjacency(matrix))
        keys.append((matrix.shape, tuple(min(images))))
    assert_same_classes(graphs, keys)


@pytest.mark.parametrize(
    "rows", [[[1, 0, 1], [0, 0, 1]], [[0, 2.5], [1, 0], [1, 1]], [[0, 1], [1, 1]]]
)
def test_containers_of_a_matrix(rows):
    expected, array = from_biadjacency(rows), np.array(rows)
    height, width = array.shape
    assert expected.nodes == (
        *(("row", i) for i in range(height)),
        *(("column", j) for j in range(width)),
    )
    assert expected.edges == [(("row", i), ("column", j)) for i, j in np.argwhere(array).tolist()]
    for matrix in (
        *(array, array.astype(">f2"), array.astype(object), tuple(map(tuple, rows)), list(array)),
        *(
            scipy.sparse.coo_array(array).asformat(layout)
            for layout in ("coo", "csr", "csc", "lil")
        ),
        *(pd.DataFrame(array).add_prefix("c"), pl.DataFrame(array, orient="row")),
    ):
        assert from_biadjacency(matrix) == expected


def test_only_zero_is_no_entry():
    entries = [0, 1, 2, "", "1", None, 2**53, 2**53 + 1]
    graphs = [from_biadjacency([[entry, 0.5]]) for entry in entries]
    assert ca.classify(graphs).tolist() == list(range(len(entries)))
    assert from_biadjacency(np.array([["", "a"]])) == from_biadjacency([["", "a"]])


@pytest.mark.parametrize(
    ("matrix", "error", "message"),
    [
        (None, TypeError, "None"),
        ([1, 0], TypeError, "list of rows"),
        ([{0, 1}], TypeError, "list of rows"),
        ([[1, 0], [1]], ValueError, "row 1 has 1 entries"),
        (np.zeros(3), ValueError, r"\(3,\)"),
        (scipy.sparse.coo_array((2**40, 1)), ValueError, "limit"),
    ],
)
def test_bad_matrices_are_named(matrix, error, message):
    with pytest.raises(error, match=message):
        from_biadjacency(matrix)
