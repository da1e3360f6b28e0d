"""Arguments, limits, threads, the corpus's answers and the command."""

import json
import pickle
import random
import sys
from fractions import Fraction
from functools import partial

import networkx as nx
import numpy as np
import pytest

import conauto_rs as ca
from conauto_rs.mining import frequent
from tests.mining.commands import run_command
from tests.support.processes import run_python

EDGE, PATH = [(0, 1)], [(0, 1), (1, 2)]


def random_graphs(count, n, edges):
    rng = random.Random(0)
    graphs = [nx.gnm_random_graph(n, edges, seed=seed) for seed in range(count)]
    return ca.Graphs(ca.as_graph(g, node_colors=rng.choices("abc", k=n)) for g in graphs)


def contents(found):
    graphs = [found.occurrences(i).tolist() for i in range(len(found))]
    return list(found.patterns), found.counts, graphs


@pytest.mark.parametrize("closed", [False, True])
def test_threads_change_nothing(closed):
    graphs = random_graphs(40, 14, 17)
    first, *others = (contents(frequent(graphs, 4, closed=closed, threads=t)) for t in (1, 2, 7))
    assert len(first[0]) > 1000
    assert others == [first, first]


@pytest.mark.parametrize(
    ("support", "counts"),
    [
        (7, [100, 7]),
        (8, [100]),
        (0.07, [100, 7]),
        (0.071, [100]),
        (1.0, [100]),
        (101, []),
        (np.int8(7), [100, 7]),
        (np.float32(0.07), [100, 7]),
        (Fraction(7, 100), [100, 7]),
        (10**30, []),
        (1e-9, [100, 7]),
    ],
)
def test_support_is_a_number_or_a_fraction(support, counts):
    assert frequent([PATH] * 7 + [EDGE] * 93, support).counts == counts


@pytest.mark.parametrize("graphs", [[], [ca.Graph(0)], [ca.Graph(3), ca.Graph(1)]])
def test_no_edges_no_patterns(graphs):
    found = frequent(graphs, 0.5)
    assert (len(found), len(found.patterns), found.counts) == (0, 0, [])


def test_colours_come_from_attributes_and_a_result_can_be_pickled():
    g = nx.DiGraph([("x", "y", {"kind": (1, "k")})])
    nx.set_node_attributes(g, {"x": 2.5, "y": "t"}, "tag")
    found = frequent(iter([g, g.reverse(), g]), 2, node_attr="tag", edge_attr="kind")
    assert ca.are_isomorphic(found.patterns[0], ca.as_graph(g, node_attr="tag", edge_attr="kind"))
    assert found.occurrences(-1).tolist() == [0, 2]
    assert contents(pickle.loads(pickle.dumps(found))) == contents(found)
    with pytest.raises(IndexError, match="no pattern 1 among 1"):
        found.occurrences(1)


def test_a_pattern_may_be_long():
    n = 300
    ring = ca.Graph(n, [(v, (v + 1) % n) for v in range(n)])
    assert [p.edge_count for p in frequent([ring], 1).patterns] == list(range(1, n + 1))


def test_a_dense_graph_is_not_searched_beyond_the_first_occurrence():
    # The numbers of connected graphs of 1 to 6 edges are OEIS A002905.
    graphs = [nx.gnp_random_graph(n, 0.5, seed=n) for n in (60, 300)]
    found = frequent(graphs, 2, max_edges=6, timeout=60)
    assert np.bincount([p.edge_count for p in found.patterns]).tolist() == [0, 1, 1, 3, 5, 12, 30]


def test_a_clique_contains_every_connected_graph():
    # The numbers of connected graphs of 2 to 7 nodes are OEIS A001349.
    found = frequent([nx.complete_graph(7)], 1)
    assert np.bincount([p.n for p in found.patterns]).tolist() == [0, 0, 1, 2, 6, 21, 112, 853]


def test_the_subsets_of_a_hub_s_leaves_are_not_listed():
    found = frequent([nx.star_graph(100), nx.star_graph(300)], 2, closed=True, timeout=60)
    assert [p.edge_count for p in found.patterns] == [100]


@pytest.mark.parametrize(
    ("keywords", "error", "words"),
    [({"min_support": bad}, ValueError, "min_support") for bad in (0, -1, 0.0, 2.0, float("nan"))]
    + [({"min_support": bad}, TypeError, "min_support") for bad in ("2", None, True)]
    + [
        ({"min_support": 1, "max_edges": 0}, ValueError, "max_edges"),
        ({"min_support": 1, "max_edges": 2.0}, TypeError, "max_edges"),
        ({"min_support": 1, "timeout": 0}, TimeoutError, "time"),
    ],
)
def test_refusals(keywords, error, words):
    with pytest.raises(error, match=words):
        frequent([PATH], **keywords)


@pytest.mark.parametrize("threads", [1, 3])
def test_an_endless_job_times_out(threads):
    with pytest.raises(TimeoutError):
        frequent(random_graphs(2, 40, 200), 1, timeout=0.1, threads=threads)


def test_the_bar_counts_patterns(capsys):
    frequent([nx.complete_graph(4)], 1, progress=True)
    assert "9 patterns" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform != "linux", reason="needs signals")
def test_ctrl_c():
    printed = run_python("""
        import signal, itertools
        from conauto_rs.mining import frequent

        signal.signal(signal.SIGALRM, signal.default_int_handler)
        for threads in (1, 3):
            signal.setitimer(signal.ITIMER_REAL, 0.2)
            try:
                frequent([list(itertools.combinations(range(30), 2))], 1, threads=threads)
            except KeyboardInterrupt:
                print("stopped")
    """)
    assert printed.split() == ["stopped"] * 2


@pytest.mark.parametrize(
    ("path", "support", "patterns"),
    [("gspan/Chemical_340", 34, 844), ("gspan/Chemical_340", 10, 22_758), ("tu/NCI1", 1233, 613)],
)
def test_the_corpus(corpus, path, support, patterns):
    found = frequent(ca.read(corpus / path), support)
    assert len(found) == len(set(ca.certificates(found.patterns))) == patterns


command = partial(run_command, "frequent")


TWO = "t # 0\nv 0 C\nv 1 C\nv 2 O\ne 0 1 1\ne 1 2 2\nt # 1\nv 0 C\nv 1 C\ne 0 1 1\n"


def test_the_command_prints_a_line_for_each_pattern():
    assert command("--support", "1.0", "--occurrences", text=TWO) == (
        0,
        "2\t0:C 1:C\t0-1:1\t0 1\n",
        "",
    )
    _, output, _ = command("--support", "1", "--closed", "--json", text=TWO)
    lines = list(map(json.loads, output.splitlines()))
    assert [line["count"] for line in lines] == [2, 1]
    whole = ca.Graph(3, PATH, node_colors=["C", "C", "O"], edge_colors=[1, 2])
    assert ca.are_isomorphic(ca.Graph(**lines[1]["pattern"]), whole)


@pytest.mark.parametrize("support", ["0", "1.5", "10%", "nan"])
def test_the_command_refuses_a_bad_support(support):
    status, output, message = command("--support", support, text=TWO)
    assert (status, output) == (2, "")
    assert repr(support) in message
