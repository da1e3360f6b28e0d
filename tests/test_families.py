"""The generators, checked with igraph and known results, so that the solver plays no part."""

from collections import Counter
from functools import partial
from itertools import combinations
from math import factorial

import igraph
import numpy as np
import pytest

import conauto_rs as ca
from conauto_rs import families as f


def in_igraph(graph):
    return igraph.Graph(graph.n, graph.edges, directed=graph.directed)


def isomorphic(a, b):
    return in_igraph(a).isomorphic_bliss(in_igraph(b))


def strongly_regular_parameters(graph):
    matrix = graph.to_numpy().astype(int)
    common, apart = matrix @ matrix, (matrix == 0) & ~np.eye(graph.n, dtype=bool)
    (k,), (lam,), (mu,) = set(np.diag(common)), set(common[matrix == 1]), set(common[apart])
    return graph.n, k, lam, mu


@pytest.mark.parametrize(
    ("family", "arguments", "n", "edges", "order"),
    [
        (f.complete, [0], 0, 0, 1),
        (f.complete, [6], 6, 15, 720),
        (f.path, [0], 0, 0, 1),
        (f.path, [5], 5, 4, 2),
        (f.cycle, [7], 7, 7, 14),
        (f.matching, [4], 8, 4, 2**4 * 24),
        (f.grid, [3, 4], 12, 17, 4),
        (f.torus, [5, 6], 30, 60, 120),
        (f.hypercube, [0], 1, 0, 1),
        (f.hypercube, [5], 32, 80, 2**5 * 120),
        (f.lattice, [5], 25, 100, 2 * 120**2),
        (f.triangular, [7], 21, 105, factorial(7)),
        (f.latin_square, [7], 49, 441, 6 * 49 * 6),
        (f.steiner, [7], 7, 21, factorial(7)),
        (f.paley, [25], 25, 150, 600),
        (f.paley_tournament, [27], 27, 351, 1053),
        (f.projective_plane, [2], 14, 21, 336),
        (f.projective_plane, [4], 42, 105, 241920),
        (f.affine_plane, [9], 171, 810, 933120),
        (f.hadamard, [12], 48, 312, 380160),
        (f.switched_hadamard, [40], 160, 3280, 4),
        (f.cfi, [f.complete(4)], 40, 60, 2**3 * 24),
        (f.miyazaki, [5], 100, 150, 2**13),
        (f.multipede, [20], 440, 960, 1),
        (f.random_latin_square, [10], 100, 1350, 1),
        (f.random_steiner, [21], 70, 945, 1),
        (f.chh, [1, 1], 22, 33, 12),
        (f.tnn, [2], 26, 72, 128),
    ],
)
def test_size_and_symmetry(family, arguments, n, edges, order):
    graph = family(*arguments)
    assert (graph.n, len(graph.edges), in_igraph(graph).count_automorphisms()) == (n, edges, order)


@pytest.mark.parametrize("family", [f.latin_square, f.random_latin_square])
@pytest.mark.parametrize("n", range(3, 12))
def test_latin_square_graphs_are_strongly_regular(family, n):
    assert strongly_regular_parameters(family(n)) == (n * n, 3 * (n - 1), n, 6)


@pytest.mark.parametrize("family", [f.steiner, f.random_steiner])
@pytest.mark.parametrize("v", [9, 13, 15, 19, 21, 25, 27, 31])
def test_steiner_graphs_are_strongly_regular(family, v):
    expected = (v * (v - 1) // 6, 3 * (v - 3) // 2, (v + 3) // 2, 9)
    assert strongly_regular_parameters(family(v)) == expected


@pytest.mark.parametrize("q", [5, 9, 13, 49, 81, 125])
def test_paley_graphs_are_strongly_regular(q):
    assert strongly_regular_parameters(f.paley(q)) == (q, (q - 1) // 2, (q - 5) // 4, (q - 1) // 4)


@pytest.mark.parametrize("q", [2, 3, 4, 5, 8, 9, 16, 27])
def test_two_points_of_a_plane_lie_on_one_line(q):
    for plane, points in ((f.projective_plane(q), q * q + q + 1), (f.affine_plane(q), q * q)):
        incidence = plane.to_numpy()[:points, points:].astype(float)
        assert (incidence @ incidence.T == 1 + q * np.eye(points)).all()


@pytest.mark.parametrize(
    ("family", "order"),
    [*((f.hadamard, n) for n in (1, 2, *range(4, 92, 4))), (f.switched_hadamard, 56)],
)
def test_hadamard_rows_are_orthogonal(family, order):
    signs = 2.0 * family(order).to_numpy()[: 2 * order : 2, 2 * order :: 2] - 1
    assert (signs @ signs.T == order * np.eye(order)).all()


@pytest.mark.parametrize(
    "family",
    [
        *(
            partial(family, *sizes, disjoint=disjoint)
            for family, sizes in [
                (f.usr, [1]),
                (f.usr, [3]),
                (f.tnn, [1]),
                (f.tnn, [4]),
                (partial(f.tnn, directed=True), [3]),
                (f.chh, [1, 1]),
                (f.chh, [2, 2]),
            ]
            for disjoint in (False, True)
        ),
        partial(f.usr, 3, components=[f.lattice(4), f.random_regular(16, 6)]),
        partial(f.ring, 3, 1),
        partial(f.cfi, f.cycle(3)),
        partial(f.cfi, f.grid(3, 3)),
        partial(f.miyazaki, 1),
        partial(f.miyazaki, 3),
        partial(f.multipede, 2),
        partial(f.multipede, 8, seed=1),
    ],
)
def test_a_mate_has_the_same_degrees_but_is_not_isomorphic(family):
    graph, mate = family(), family(mate=True)
    assert sorted(in_igraph(graph).degree()) == sorted(in_igraph(mate).degree())
    assert not isomorphic(graph, mate)
    assert isomorphic(graph, f.shuffle(graph))


def test_the_default_components_are_different_with_equal_parameters():
    parts = in_igraph(f.usr(12, disjoint=True)).decompose()
    parts = [ca.Graph(part.vcount(), part.get_edgelist()) for part in parts]
    assert [strongly_regular_parameters(part) for part in parts] == [(36, 15, 6, 6)] * 12
    assert not any(isomorphic(a, b) for a, b in combinations(parts, 2))


def test_joins_connect_and_disjoint_leaves_them_out():
    for family, size in (
        (partial(f.usr, 6), 36),
        (partial(f.tnn, 6), 13),
        (partial(f.chh, 2, 3), 22),
    ):
        assert in_igraph(family()).is_connected()
        assert in_igraph(family(disjoint=True)).connected_components().sizes() == [size] * 6
    assert set(in_igraph(f.usr(3)).degree()) == {15 + 2 * 36}
    assert Counter(in_igraph(f.ring(5, 2)).degree()) == {16: 360, 74: 5}


@pytest.mark.parametrize(
    ("name", "family"),
    [
        ("CHH/CHH_cc(1-1)_22", partial(f.chh, 1, 1)),
        ("CHH/CHH_cc(2-2)_88", partial(f.chh, 2, 2)),
        ("CHH/CHH_cc(3-2)_132", partial(f.chh, 2, 3)),
        ("TNN/tnn(1)_26", partial(f.tnn, 2)),
        ("TNN/tnn(3)_78", partial(f.tnn, 6)),
    ],
)
def test_the_authors_graphs_are_reproduced(corpus, name, family):
    for suffix, mate in (("1", False), ("2", True)):
        (theirs,) = ca.read(corpus / "paper" / f"{name}-{suffix}", directed=False)
        assert isomorphic(family(mate=mate), theirs)


@pytest.mark.parametrize("n", range(1, 13))
def test_random_regular_graphs_of_every_degree(n):
    for degree in (degree for degree in range(n) if n * degree % 2 == 0):
        for seed in range(5):
            graph = in_igraph(f.random_regular(n, degree, seed=seed))
            assert graph.is_simple() and graph.degree() == [degree] * n


def test_random_trees_reach_every_labeled_tree():
    assert all(in_igraph(f.random_tree(n, seed=n)).is_tree() for n in range(1, 40))
    assert len({f.random_tree(4, seed=seed) for seed in range(200)}) == 4**2


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("p", [0, 1e-30, 0.01, 0.5, 1])
def test_gnp_has_the_expected_density(p, directed):
    graph, possible = f.gnp(400, p, directed=directed), 400 * 399 // (1 if directed else 2)
    assert graph.directed == directed and in_igraph(graph).is_simple()
    assert abs(len(graph.edges) - p * possible) <= 4 * (possible * p * (1 - p)) ** 0.5


@pytest.mark.parametrize(
    "family",
    [
        partial(f.gnp, 30, 0.3),
        partial(f.random_tree, 30),
        partial(f.random_regular, 30, 4),
        partial(f.random_latin_square, 6),
        partial(f.random_steiner, 15),
        partial(f.switched_hadamard, 24),
        partial(f.multipede, 5),
        partial(f.ring, 3, 2),
        partial(f.shuffle, f.path(30)),
    ],
)
def test_the_seed_decides_the_graph(family):
    assert family(seed=1) == family(seed=1) != family(seed=2)


def test_shuffle_numbers_named_nodes_and_keeps_colors():
    graph = ca.Graph(3, [(0, 1)], directed=True, node_colors=["a", "b", "c"], edge_colors=["x"])
    shuffled = f.shuffle(graph.relabel({0: "u", 1: "v", 2: "w"}), seed=3)
    color = dict(zip(shuffled.nodes, shuffled.node_colors, strict=True))
    assert sorted(color) == [0, 1, 2]
    assert [(color[u], color[v]) for u, v in shuffled.edges] == [("a", "b")]
    assert shuffled.directed and shuffled.edge_colors == ["x"]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (partial(f.usr, 0), ValueError, "count must be at least 1, not 0"),
        (partial(f.chh, 2, 1.5), TypeError, "size must be an integer, not 1.5"),
        (partial(f.usr, 2, components=[f.path(2)], mate=True), ValueError, "at least 2"),
        (partial(f.usr, 2, components=[f.path(2), f.path(3)]), ValueError, r"\[2, 3\]"),
        (partial(f.usr, 2, components=[f.paley_tournament(3)]), ValueError, "undirected"),
        (partial(f.ring, 3, 2, components=["a"]), TypeError, "not str"),
        (partial(f.paley, 21), ValueError, "prime power, not 21"),
        (partial(f.paley, 7), ValueError, "1 modulo 4, not 7"),
        (partial(f.paley_tournament, 13), ValueError, "3 modulo 4, not 13"),
        (partial(f.steiner, 11), ValueError, "not 11"),
        (partial(f.hadamard, 92), ValueError, "order 92"),
        (partial(f.switched_hadamard, 12), ValueError, "not 12"),
        (partial(f.cfi, f.complete(20)), ValueError, "not 19"),
        (partial(f.cfi, f.path(1)), ValueError, "not 0"),
        (partial(f.random_regular, 5, 3), ValueError, "degree 3"),
        (partial(f.gnp, 5, 1.5), ValueError, "not 1.5"),
        (partial(f.random_tree, 5, seed=-1), ValueError, "seed"),
        (partial(f.shuffle, [(0, 1)]), TypeError, "as_graph"),
    ],
)
def test_bad_arguments_are_named(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize(
    "call",
    [
        partial(f.path, 10**8 + 1),
        partial(f.paley, 10**18 + 9),
        partial(f.complete, 50_000),
        partial(f.grid, np.int64(2**32), np.int64(2**32)),
        partial(f.gnp, 10**6, 0.5),
        partial(f.cfi, f.random_regular(4000, 16)),
        *(partial(family, 10**9, 10**6) for family in (f.torus, f.chh, f.ring, f.random_regular)),
        *(
            partial(getattr(f, name), 10**30 + 3)
            for name in f.__all__
            if name
            not in ("cfi", "chh", "gnp", "grid", "random_regular", "ring", "shuffle", "torus")
        ),
    ],
)
def test_a_size_past_the_limits_is_refused_before_any_work(call):
    with pytest.raises(ValueError, match=r"past the limit of 10{8} vertices|of 10{9} edges"):
        call()
