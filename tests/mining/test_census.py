import itertools
import math
import random
from collections import Counter

import igraph
import networkx as nx
import numpy as np
import pytest

import conauto_rs as ca
from tests.mining.networks import Sketch, random_sketch
from tests.support.hooks import KERNELS, using_kernel

census = ca.mining.census


def by_certificate(found):
    return dict(zip(ca.certificates(found.patterns), found.counts, strict=True))


def is_connected(nodes, neighbors):
    reached, left = [nodes[0]], set(nodes[1:])
    for v in reached:
        reached += left & neighbors[v]
        left -= neighbors[v]
    return not left


def brute_force(sketch, k):
    """Counts by certificate, and by node, certificate and least canonical node of the orbit."""
    totals, rows, neighbors = Counter(), Counter(), sketch.neighbors()
    for nodes in itertools.combinations(range(len(neighbors)), k):
        if is_connected(nodes, neighbors):
            form = ca.canonical_form(sketch.induced(nodes))
            totals[form.certificate] += 1
            for orbit in form.group.orbits:
                least = min(form.labeling[v] for v in orbit)
                rows.update((nodes[v], form.certificate, least) for v in orbit)
    return totals, rows


def assert_agrees_with_brute_force(sketch, k, threads):
    totals, rows = brute_force(sketch, k)
    found = census(sketch.graph(), k, per_node=True, threads=threads)
    assert by_certificate(found) == totals
    certificates = list(ca.certificates(found.patterns))
    columns = [(certificates[pattern], node) for pattern, node in found.orbits]
    cells = zip(*np.nonzero(found.node_counts), strict=True)
    assert {(v, *columns[c]): found.node_counts[v, c] for v, c in cells} == rows
    assert found.node_counts.any(axis=0).all()
    assert found.counts == sorted(found.counts, reverse=True)
    alone = census(sketch.graph(), k)
    assert (list(alone.patterns), alone.counts) == (list(found.patterns), found.counts)
    for pattern in itertools.islice(found.patterns, 5):
        assert pattern == ca.canonical_form(pattern).graph
        assert pattern.directed == sketch.directed


@pytest.mark.parametrize("k", range(2, 9))
def test_agrees_with_brute_force(k):
    for seed in range(100 * k, 100 * k + 40):
        assert_agrees_with_brute_force(random_sketch(seed, 11), k, 1 + seed % 3)


@pytest.mark.parametrize("k", range(2, 7))
def test_plain_graphs_agree_with_brute_force(k):
    for seed in range(12):
        neighbors = random_sketch(seed, 11).neighbors()
        edges = [(u, v, None) for u, row in enumerate(neighbors) for v in row if u < v]
        assert_agrees_with_brute_force(Sketch([None] * 11, edges, seed == 0), k, 1)


def igraph_census(graph, k):
    counts = enumerate(graph.motifs_randesu(k))
    directed = graph.is_directed()
    return {ca.certificate(igraph.Graph.Isoclass(k, i, directed)): c for i, c in counts if c > 0}


@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize(
    ("n", "density", "directed", "k"),
    [(90, 0.9, False, 4), (80, 0.7, True, 4), (300, 0.05, True, 3), (40, 0.2, False, 6)],
)
def test_agrees_with_igraph(n, density, directed, k, kernel):
    graph = igraph.Graph.from_networkx(nx.gnp_random_graph(n, density, 1, directed))
    with using_kernel(kernel):
        found = census(graph, k)
    assert by_certificate(found) == igraph_census(graph, k)


def assert_rows_sum_to_totals(found):
    sums = Counter()
    for (pattern, _), total in zip(
        found.orbits, found.node_counts.sum(axis=0, dtype=object), strict=True
    ):
        sums[pattern] += int(total)
    assert [sums[i] for i in range(len(found))] == [found.k * count for count in found.counts]


def test_results_depend_on_neither_threads_nor_numbering():
    graph = ca.as_graph(nx.powerlaw_cluster_graph(300, 3, 0.5, seed=1))
    order = random.Random(1).sample(range(300), 300)
    one = census(graph, 5, per_node=True, threads=1)
    many = census(
        ca.Graph(300, [(order[u], order[v]) for u, v in graph.edges]), 5, per_node=True, threads=4
    )
    assert (list(one.patterns), one.counts, one.orbits) == (
        list(many.patterns),
        many.counts,
        many.orbits,
    )
    assert np.array_equal(one.node_counts, many.node_counts[order])
    assert_rows_sum_to_totals(one)


@pytest.mark.parametrize(("n", "directed"), [(100, True), (1000, False)])
def test_threads_share_large_rows(n, directed):
    graph = nx.gnm_random_graph(n, 6 * n // (1 + directed), seed=2, directed=directed)
    one, many = (census(graph, 5, per_node=True, threads=threads) for threads in (1, 1000))
    assert 1000 * one.node_counts.nbytes > 2**28
    assert np.array_equal(one.node_counts, many.node_counts)


def test_threads_number_many_colours_each_in_their_own_way():
    graph, rng = nx.gnm_random_graph(60, 150, seed=4, directed=True), random.Random(4)
    colors = [rng.randrange(1000) for _ in graph.edges]
    graph = ca.Graph(60, list(graph.edges), directed=True, edge_colors=colors)
    one, many = (census(graph, 5, per_node=True, threads=threads) for threads in (1, 3))
    assert (list(one.patterns), one.counts) == (list(many.patterns), many.counts)
    assert np.array_equal(one.node_counts, many.node_counts)


def test_more_labelled_patterns_than_a_thread_keeps():
    graph = nx.gnp_random_graph(130, 0.25, seed=3)
    rng = random.Random(3)
    colored = ca.as_graph(graph, node_colors=[rng.randrange(14) for _ in graph])
    found = census(colored, 4, threads=1)
    plain = Counter()
    for certificate, count in zip(
        ca.certificates(found.patterns.without_colors()), found.counts, strict=True
    ):
        plain[certificate] += count
    assert plain == by_certificate(census(graph, 4))


def star(leaves):
    return ca.Graph(leaves + 1, np.stack([np.zeros(leaves, int), np.arange(1, leaves + 1)], 1))


def test_a_star_of_a_million_leaves():
    found = census(star(10**6), 8)
    assert found.counts == [math.comb(10**6, 7)]
    assert ca.are_isomorphic(found.patterns[0], star(7))


@pytest.mark.parametrize(("leaves", "dtype"), [(1200, np.int64), (20_000, object)])
def test_large_counts_for_each_node(leaves, dtype):
    found = census(star(leaves), 8, per_node=True)
    assert found.node_counts.dtype == dtype
    assert sorted(found.node_counts[0]) == [0, math.comb(leaves, 7)]
    assert sorted(found.node_counts[-1]) == [0, math.comb(leaves - 1, 6)]


def test_large_counts_with_links_among_the_twins():
    sizes = (300, 400, 500)
    found = census(nx.complete_multipartite_graph(*sizes), 8, per_node=True)
    expected = Counter()
    for parts in itertools.product(range(8), repeat=3):
        if sum(parts) == 8:
            pattern = nx.complete_multipartite_graph(*parts)
            expected[ca.certificate(list(pattern.edges))] += math.prod(map(math.comb, sizes, parts))
    assert by_certificate(found) == expected
    assert_rows_sum_to_totals(found)


@pytest.mark.parametrize("graph", [ca.Graph(0), ca.Graph(5), ca.Graph(3, [(0, 1), (1, 2)])])
def test_no_subgraphs(graph):
    found = census(graph, 4, per_node=True)
    assert (len(found.patterns), found.counts, found.orbits) == (0, [], [])
    assert found.node_counts.shape == (graph.n, 0)


@pytest.mark.parametrize(
    ("path", "k", "total", "classes"),
    [
        ("suite/easy/pgp-10680.s6", 4, 9_254_141, 6),
        ("suite/easy/pgp-10680.s6", 5, 351_055_932, 21),
        ("mining/jazz.s6", 5, 49_500_654, 21),
        ("mining/neural.d6", 4, 1_394_259, 197),
        ("mining/neural.d6", 5, 43_256_069, 7_072),
        ("edges/wiki-Vote.txt", 3, 13_328_802, 13),
    ],
)
def test_the_corpus(corpus, path, k, total, classes):
    keywords = {"directed": True} if path.endswith(".txt") else {}
    found = census(next(iter(ca.read(corpus / path, **keywords))), k)
    assert (sum(found.counts), len(found)) == (total, classes)


def test_the_corpus_for_each_node(corpus):
    pgp = next(iter(ca.read(corpus / "suite" / "easy" / "pgp-10680.s6")))
    found = [census(pgp, k, per_node=True) for k in range(2, 6)]
    assert sum(len(each.orbits) for each in found) == 73
    assert by_certificate(found[-1])[ca.certificate(nx.complete_graph(5))] == 1_040_231
    assert sum(found[-1].counts) == 351_055_932
