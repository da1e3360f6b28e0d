"""Searches that are large, hard or stopped, and the command `find`."""

import itertools
import math
import random
import signal
import subprocess
import sys
from collections import Counter

import igraph
import networkx as nx
import pytest

import conauto_rs as ca
from conauto_rs.mining import count, embeddings

TRIANGLE = nx.complete_graph(3)


def without_clique():
    """A clique, and a graph in which it takes ages to find that there is none."""
    return ca.as_graph(nx.complete_graph(60)), ca.as_graph(nx.gnp_random_graph(400, 0.9, seed=1))


@pytest.mark.parametrize("induced", [False, True])
def test_hard_pairs_agree_with_igraph(induced):
    """Near the threshold, where the search stalls and turns to its dearer rules."""
    found = 0
    for seed in range(12):
        pattern = nx.gnm_random_graph(10, 18 if induced else 25, seed)
        g = nx.gnm_random_graph(30, 150 if induced else 120, seed + 100)
        a, b = igraph.Graph.from_networkx(pattern), igraph.Graph.from_networkx(g)
        expected = sorted(b.get_subisomorphisms_lad(a, induced=induced))
        assert sorted(list(f.values()) for f in embeddings(pattern, g, induced=induced)) == expected
        assert count(pattern, g, induced=induced) == len(expected)
        found += bool(expected)
    assert 0 < found < 12


@pytest.mark.parametrize("threads", [1, 3])
def test_small_patterns_in_a_sparse_network(threads):
    g = nx.powerlaw_cluster_graph(1500, 4, 0.5, seed=1)
    a = nx.to_scipy_sparse_array(g)
    degrees, squared = a.sum(axis=0), a @ a
    triangles, paths = (squared * a).sum(), (degrees * (degrees - 1)).sum()
    assert count(TRIANGLE, g, threads=threads) == triangles
    assert count(nx.path_graph(3), g, induced=True, threads=threads) == paths - triangles
    assert (
        count(nx.path_graph(4), g, threads=threads) == (degrees - 1) @ a @ (degrees - 1) - triangles
    )
    squares = (squared * squared).sum() - 2 * paths - degrees.sum()
    for limit in None, squares + 1, squares, squares - 1, squares // 2, 1, 0:
        expected = squares if limit is None else min(squares, limit)
        assert count(nx.cycle_graph(4), g, limit=limit, threads=threads) == expected


def test_a_pattern_deeper_than_a_failing_set():
    ladder = nx.cycle_graph(120)
    ladder.add_edges_from((v, 119 - v) for v in (3, 9, 10, 30, 49, 50, 55))
    lengths = Counter(map(len, nx.simple_cycles(ladder)))
    for n in 82, 84, 100, 102:
        assert count(nx.cycle_graph(n), ladder, distinct=True) == lengths[n]
    assert count(nx.cycle_graph(100), nx.ladder_graph(52), limit=1) == 1
    # The colours of the stem force its images, so every real choice comes past depth 63.
    stem = nx.path_graph(range(100, 170))
    for seed in range(10):
        head, g = nx.gnm_random_graph(6, 7, seed), nx.gnm_random_graph(10, 20, seed)
        matcher = nx.isomorphism.GraphMatcher(g, head)
        expected = sum(f.get(0) == 0 for f in matcher.subgraph_monomorphisms_iter())
        both = [nx.compose(stem, nx.compose(part, nx.Graph([(169, 0)]))) for part in (head, g)]
        colors = [[v if v in stem else 0 for v in whole] for whole in both]
        pattern, g = (ca.as_graph(a, node_colors=c) for a, c in zip(both, colors, strict=True))
        assert count(pattern, g) == expected
    assert count(nx.grid_2d_graph(9, 9), nx.grid_2d_graph(12, 11), induced=True) == 8 * 4 * 3


def test_a_failure_far_from_its_cause():
    """The path is not induced through node 1, which shows only at its other end."""
    pattern = ca.Graph(5, [(0, 1), (1, 2), (2, 3), (3, 4)], node_colors=list("abcde"))
    links = [([0, 3], [1, 2]), ([3], [4, 5, 6]), ([1, 4, 5, 6], [7, 8, 9])]
    edges = [edge for ends in links for edge in itertools.product(*ends)]
    g = ca.Graph(10, edges, node_colors=list("abbcdddeee"))
    assert count(pattern, g, induced=True) == 9


def test_a_small_target_with_many_embeddings():
    """The search by words gives up here, and the general one takes over."""
    assert count(nx.path_graph(7), ca.Graphs([nx.complete_graph(9)])).tolist() == [math.perm(9, 7)]


def test_counts_are_exact_past_128_bits():
    star, hub = nx.star_graph(30), nx.star_graph(3000)
    assert count(star, hub) == math.perm(3000, 30)
    assert count(star, hub, distinct=True) == math.comb(3000, 30)
    assert count(star, hub, limit=10**60) == 10**60
    assert count(nx.empty_graph(40), hub) == math.perm(3001, 40)
    assert count(star, ca.Graphs([hub, TRIANGLE])).tolist() == [math.perm(3000, 30), 0]


def test_twins_do_not_make_listing_slow():
    assert len(list(embeddings(nx.star_graph(60), nx.star_graph(61), distinct=True))) == 61


def test_listing_is_lazy():
    first = list(itertools.islice(embeddings(nx.path_graph(30), nx.complete_graph(60)), 5))
    assert len({tuple(f.values()) for f in first}) == 5


def test_a_kept_target_is_not_mistaken_for_another():
    rng, edge = random.Random(1), ca.Graph(2, [(0, 1)])
    for _ in range(50):
        colors = [rng.randrange(2) for _ in range(rng.randint(2, 9))]
        g = ca.Graph(len(colors), [(0, v) for v in range(1, len(colors))], node_colors=colors)
        pattern = ca.Graph(2, [(0, 1)], node_colors=[0, 1])
        for target in g, g, ca.Graphs([g]):
            assert count(edge, target, distinct=True) == len(colors) - 1
            assert count(pattern, target) == colors.count(1 - colors[0])


def test_a_collection_of_several_batches():
    sizes = [3 + i % 40 for i in range(1000)]
    graphs = ca.Graphs(ca.Graph(n, [(v, v + 1) for v in range(n - 1)]) for n in sizes)
    for threads in 2, 1:
        counts = count(nx.path_graph(3), graphs, distinct=True, threads=threads)
        assert counts.tolist() == [n - 2 for n in sizes]
    assert count(TRIANGLE, graphs[:0]).tolist() == []


@pytest.mark.parametrize("pack", [ca.as_graph, lambda g: ca.Graphs([g])], ids=["one", "many"])
def test_a_search_that_gives_up_never_says_none(pack):
    pattern, g = without_clique()
    with pytest.raises(TimeoutError):
        count(pattern, pack(g), timeout=0.05)
    with pytest.raises(TimeoutError):
        count(nx.path_graph(12), pack(g), timeout=0.05, threads=2)
    with pytest.raises(TimeoutError):
        sum(1 for _ in embeddings(nx.empty_graph(20), pack(g), timeout=0.05))
    walk = embeddings(pattern, pack(g), timeout=1)
    for _ in range(2):
        with pytest.raises(TimeoutError):
            next(walk)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer that sends a signal")
def test_ctrl_c_stops_a_search():
    pattern, g = without_clique()
    walk, before = embeddings(pattern, g), signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        for search in lambda: count(nx.path_graph(12), g, threads=2), lambda: next(walk):
            with pytest.raises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_REAL, 0.05)
                search()
    finally:
        signal.signal(signal.SIGALRM, before)
    with pytest.raises(KeyboardInterrupt):
        next(walk)


def test_the_corpus(corpus):
    [pgp] = ca.read(corpus / "suite/easy/pgp-10680.s6")
    patterns = nx.cycle_graph(4), nx.complete_graph(4), nx.house_graph()
    assert [count(pattern, pgp) for pattern in patterns] == [8_087_656, 5_726_496, 207_797_110]
    [hprd] = ca.read(corpus / "mining/hprd.gspan.gz")
    counts = [count(query, hprd) for query in ca.read(corpus / "mining/hprd-queries.gspan.gz")]
    assert counts == list(map(int, (corpus / "mining/hprd-counts.txt").read_text().split()))


def test_progress_counts_graphs(capsys):
    pytest.importorskip("tqdm")
    count(TRIANGLE, ca.Graphs([TRIANGLE] * 7), progress=True)
    assert "7/7" in capsys.readouterr().err


def test_bad_arguments_are_named():
    with pytest.raises(ValueError, match=r"limit .* -1"):
        count(TRIANGLE, TRIANGLE, limit=-1)
    with pytest.raises(TypeError, match=r"limit .* 1\.5"):
        count(TRIANGLE, TRIANGLE, limit=1.5)
    with pytest.raises(TypeError, match="None is not a graph"):
        embeddings(TRIANGLE, None)


@pytest.fixture
def find(tmp_path):
    (tmp_path / "path.csv").write_text("source,target\nend,the middle\nthe middle,other\n")
    (tmp_path / "path.dimacs").write_text("p edge 3 2\ne 1 2\ne 2 3\n")
    (tmp_path / "some.g6").write_text("Bw\nA_\nC~\n")

    def run(*arguments):
        command = [sys.executable, "-m", "conauto_rs", "find", *arguments]
        done = subprocess.run(command, input="", capture_output=True, text=True, cwd=tmp_path)
        return done.returncode, done.stdout.splitlines(), done.stderr

    return run


def test_find_lists_by_the_names_in_the_files(find):
    status, lines, _ = find("path.csv", "path.dimacs", "some.g6", "--undirected", "--limit", "2")
    assert (status, lines[0]) == (0, 'graph\tend\t"the middle"\tother')
    assert sorted(lines[1:3]) == ["0\t1\t2\t3", "0\t3\t2\t1"]
    assert [line[0] for line in lines[3:]] == ["1", "1", "3", "3"]


def test_find_counts_and_tells_by_its_status(find):
    assert find("path.dimacs", "some.g6", "--count", "--distinct")[:2] == (0, ["3", "0", "12"])
    assert find("path.dimacs", "some.g6", "--count", "--induced")[:2] == (1, ["0", "0", "0"])
    status, lines, message = find("path.dimacs", "some.g6", "--count", "--timeout", "0")
    assert (status, lines) == (2, []) and "some.g6, graph 0" in message
    status, _, message = find("some.g6", "path.dimacs")
    assert status == 2 and "some.g6: a pattern is one graph" in message
