"""Arguments, limits, progress and the command."""

import json
import math
import pickle
import sys
from collections import Counter
from functools import partial

import networkx as nx
import pytest

import conauto_rs as ca
from conauto_rs.mining import census
from tests.mining.commands import run_command
from tests.support.processes import run_python

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs signals and /proc")
PAW = "Al Bo\nBo Cy\nCy Al\nCy Di\n"


def test_attributes_and_pickling():
    graph = nx.karate_club_graph()
    found = pickle.loads(pickle.dumps(census(graph, 2, node_attr="club")))
    pairs = Counter(frozenset(graph.nodes[v]["club"] for v in edge) for edge in graph.edges)
    clubs = (frozenset(pattern.node_colors) for pattern in found.patterns)
    assert dict(zip(clubs, found.counts, strict=True)) == pairs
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


@pytest.mark.parametrize("per_node", [False, True])
def test_the_bar_reaches_its_end(capsys, per_node):
    census(nx.karate_club_graph(), 4, per_node=per_node, progress=True)
    assert "100%" in capsys.readouterr().err


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize(("k", "per_node"), [(8, False), (5, True)])
def test_a_long_census_times_out(k, per_node, threads):
    dense = nx.gnp_random_graph(400, 0.3, seed=0)
    with pytest.raises(TimeoutError):
        census(ca.as_graph(dense), k, per_node=per_node, timeout=0.05, threads=threads)


@linux_only
def test_ctrl_c_stops_the_call_and_its_threads():
    printed = run_python("""
        import signal, time
        import conauto_rs as ca, numpy as np

        signal.signal(signal.SIGALRM, signal.default_int_handler)
        edges = np.random.default_rng(0).integers(3000, size=(200_000, 2))
        dense = ca.Graph(3000, edges[edges[:, 0] != edges[:, 1]], multigraph=False)
        ring = ca.Graph(300_000, np.stack([np.arange(300_000), np.roll(np.arange(300_000), 1)], 1))
        balls = ca.mining.neighborhoods(ring, 50_000, nodes=range(50_000))
        for call in (
            lambda: ca.mining.census(dense, 8, threads=2),
            lambda: ca.mining.census(dense, 5, per_node=True, threads=2),
            lambda: ca.classify(balls, threads=2),
        ):
            signal.setitimer(signal.ITIMER_REAL, 0.1)
            try:
                call()
            except KeyboardInterrupt:
                print("stopped")

        def is_busy():
            before = time.process_time()
            time.sleep(0.05)
            return time.process_time() - before > 0.001

        print(all(is_busy() for _ in range(100)))
    """)
    assert printed.split() == ["stopped"] * 3 + ["False"]


LIMIT_MEMORY = """
        import resource
        import conauto_rs as ca, numpy as np

        def status(field):
            lines = open("/proc/self/status")
            return next(int(line.split()[1]) << 10 for line in lines if line.startswith(field))

        def allow(more):
            resource.setrlimit(resource.RLIMIT_AS, (status("VmSize") + more,) * 2)
"""


@linux_only
@pytest.mark.parametrize(
    ("call", "advice"),
    [
        ("census(path, 2, per_node=True, threads=2)", "ask for totals with per_node=False"),
        ("census(star, 4, threads=1)", "ask for a smaller k, or fewer colours"),
    ],
)
def test_a_result_that_cannot_fit_says_what_to_ask_for(call, advice):
    printed = run_python(f"""{LIMIT_MEMORY}
        path = ca.Graph(20_000, [(v, v + 1) for v in range(19_999)], node_colors=range(20_000))
        star = ca.Graph(5000, [(0, v) for v in range(1, 5000)], node_colors=range(5000))
        census = ca.mining.census
        allow(500 << 20)
        try:
            {call}
        except MemoryError as error:
            print(error)
        print(census([(0, 1)], 2).counts)
    """)
    assert advice in printed
    assert printed.endswith("[1]")


@linux_only
def test_memory_does_not_grow_with_the_subgraphs():
    printed = run_python(f"""{LIMIT_MEMORY}
        edges = np.random.default_rng(0).integers(200, size=(3000, 2))
        graph = ca.Graph(200, edges[edges[:, 0] != edges[:, 1]], multigraph=False)
        census, before = ca.mining.census, status("VmHWM")
        print(sum(census(graph, 5, per_node=True, threads=2).counts), status("VmHWM") - before)
    """)
    subgraphs, grown = map(int, printed.split())
    assert grown < 16 << 20 < subgraphs


command = partial(run_command, "census", text=PAW)


def test_the_command_prints_arcs_and_a_bar():
    status, output, messages = command("-k", "2", "--directed", "--progress", text=PAW + "Di Cy\n")
    arcs = [(line.split("\t")[0], line.count(">")) for line in output.splitlines()]
    assert (status, arcs) == (0, [("3", 1), ("1", 2)])
    assert "100%" in messages


def test_the_command_prints_exact_counts_as_json():
    status, output, _ = command("-k8", "--json", text="".join(f"hub {v}\n" for v in range(5000)))
    [line] = map(json.loads, output.splitlines())
    assert (status, line["count"]) == (0, math.comb(5000, 7))
    assert ca.are_isomorphic(ca.Graph(**line["pattern"]), nx.star_graph(7))


def test_the_command_names_nodes_as_the_file_does():
    printed = command("-k2", "--per-node", "--format=dimacs", text="p edge 3 2\ne 1 2\ne 2 3\n")
    assert printed == (0, "node\t0:0\n1\t1\n2\t2\n3\t1\n", "")


@pytest.mark.parametrize(
    ("words", "text", "message"),
    [
        (["-k9"], PAW, "from 2 to 8, not 9"),
        (["-k3", "--timeout=0"], PAW, "time"),
        (["-k3", "--format=graph6"], "Bw\nBw\n", "one graph"),
    ],
)
def test_the_command_refuses(words, text, message):
    status, output, messages = command(*words, text=text)
    assert (status, output) == (2, "")
    assert message in messages
