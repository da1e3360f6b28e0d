import itertools
import math
import pickle
import random
import sys
from collections import Counter

import igraph
import networkx as nx
import numpy as np
import pytest

import conauto_rs as ca
from conauto_rs import _core
from tests.api.helpers import run_python
from tests.mining.networks import random_sketch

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


@pytest.mark.parametrize("k", range(2, 9))
def test_agrees_with_brute_force(k):
    for seed in range(100 * k, 100 * k + 40):
        sketch = random_sketch(seed, 11)
        totals, rows = brute_force(sketch, k)
        found = census(sketch.graph(), k, per_node=True, threads=1 + seed % 3)
        assert by_certificate(found) == totals, seed
        certificates = list(ca.certificates(found.patterns))
        columns = [(certificates[pattern], node) for pattern, node in found.orbits]
        cells = zip(*np.nonzero(found.node_counts), strict=True)
        assert {(v, *columns[c]): found.node_counts[v, c] for v, c in cells} == rows, seed
        assert found.counts == sorted(found.counts, reverse=True)
        for pattern in itertools.islice(found.patterns, 5):
            assert pattern == ca.canonical_form(pattern).graph
            assert pattern.directed == sketch.directed


def igraph_census(graph, k):
    counts = enumerate(graph.motifs_randesu(k))
    directed = graph.is_directed()
    return {ca.certificate(igraph.Graph.Isoclass(k, i, directed)): c for i, c in counts if c > 0}


@pytest.mark.parametrize("kernel", _core._kernels())
@pytest.mark.parametrize(
    ("n", "density", "directed", "k"),
    [(90, 0.9, False, 4), (80, 0.7, True, 4), (300, 0.05, True, 3), (40, 0.2, False, 6)],
)
def test_agrees_with_igraph(n, density, directed, k, kernel):
    graph = igraph.Graph.from_networkx(nx.gnp_random_graph(n, density, 1, directed))
    _core._use_kernel(kernel)
    try:
        found = census(graph, k)
    finally:
        _core._use_kernel(None)
    assert by_certificate(found) == igraph_census(graph, k)


def assert_rows_sum_to_totals(found):
    sums = Counter()
    for (pattern, _), total in zip(found.orbits, found.node_counts.sum(axis=0, dtype=object), strict=True):
        sums[pattern] += int(total)
    assert [sums[i] for i in range(len(found))] == [found.k * count for count in found.counts]


def test_results_depend_on_neither_threads_nor_numbering():
    graph = ca.as_graph(nx.powerlaw_cluster_graph(300, 3, 0.5, seed=1))
    order = random.Random(1).sample(range(300), 300)
    one = census(graph, 5, per_node=True, threads=1)
    many = census(ca.Graph(300, [(order[u], order[v]) for u, v in graph.edges]), 5, per_node=True, threads=4)
    assert (list(one.patterns), one.counts, one.orbits) == (list(many.patterns), many.counts, many.orbits)
    assert np.array_equal(one.node_counts, many.node_counts[order])
    assert_rows_sum_to_totals(one)


def test_threads_share_large_rows():
    graph = nx.gnp_random_graph(120, 0.06, seed=2, directed=True)
    one, many = (census(graph, 5, per_node=True, threads=threads) for threads in (1, 1000))
    assert 1000 * one.node_counts.nbytes > 2**28
    assert np.array_equal(one.node_counts, many.node_counts)


def test_more_labelled_patterns_than_a_thread_keeps():
    graph = nx.gnp_random_graph(130, 0.25, seed=3)
    rng = random.Random(3)
    colored = ca.as_graph(graph, node_colors=[rng.randrange(40) for _ in graph])
    found = census(colored, 4, threads=1)
    plain = Counter()
    for certificate, count in zip(ca.certificates(found.patterns.without_colors()), found.counts, strict=True):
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


def test_attributes_and_pickling():
    graph = nx.karate_club_graph()
    found = pickle.loads(pickle.dumps(census(graph, 2, node_attr="club")))
    pairs = Counter(frozenset(graph.nodes[v]["club"] for v in edge) for edge in graph.edges)
    assert {frozenset(p.node_colors): c for p, c in zip(found.patterns, found.counts, strict=True)} == pairs
    assert repr(found) == "<Census of 78 subgraphs of 2 nodes in 3 classes>"


@pytest.mark.parametrize(
    ("keywords", "error", "words"),
    [
        ({"k": 1}, ValueError, "from 2 to 8, not 1"),
        ({"k": 10**30}, ValueError, "from 2 to 8"),
        ({"k": 3.0}, TypeError, "3.0"),
        ({"k": 3, "threads": 0}, ValueError, "threads"),
        ({"k": 3, "timeout": -1}, ValueError, "timeout"),
        ({"k": 3, "timeout": 0}, TimeoutError, "time"),
    ],
)
def test_refusals(keywords, error, words):
    with pytest.raises(error, match=words):
        census([(0, 1), (1, 2)], **keywords)


def test_the_bar_reaches_its_end(capsys):
    census(nx.karate_club_graph(), 4, progress=True)
    assert "100%" in capsys.readouterr().err


@pytest.mark.parametrize("threads", [1, 3])
def test_a_long_census_times_out(threads):
    with pytest.raises(TimeoutError):
        census(nx.gnp_random_graph(300, 0.3, seed=0), 8, timeout=0.1, threads=threads)


@pytest.mark.skipif(sys.platform != "linux", reason="needs signals and a limit on memory")
def test_ctrl_c_and_lack_of_memory():
    printed = run_python("""
        import resource, signal
        import conauto_rs as ca, numpy as np

        rng = np.random.default_rng(0)
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        dense = ca.Graph(300, rng.integers(300, size=(9000, 2)), multigraph=False)
        census = ca.mining.census
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        try:
            census(dense, 8)
        except KeyboardInterrupt:
            print("stopped")

        n = 50_000
        path = ca.Graph(n, [(v, v + 1) for v in range(n - 1)], node_colors=range(n))
        resource.setrlimit(resource.RLIMIT_AS, (8 << 30, 8 << 30))
        try:
            census(path, 2, per_node=True, threads=2)
        except MemoryError as error:
            print(error)
    """)
    assert printed.startswith("stopped") and "per_node=False" in printed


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
