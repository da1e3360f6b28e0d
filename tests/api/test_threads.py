"""Threads that share graphs, groups and collections. Without the GIL they really do so at once."""

import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import islice

import networkx as nx
import pytest

import conauto_rs as ca
from conauto_rs import families
from tests.support.processes import IS_FREE_THREADED

THREADS, ROUNDS = 8, 10


def together(work):
    """What each thread gets, when all start at one moment."""
    barrier = threading.Barrier(THREADS)

    def start(_):
        barrier.wait()
        return work()

    with ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(start, range(THREADS)))


def named_graph():
    graph = nx.relabel_nodes(nx.hypercube_graph(5), str)
    nx.set_node_attributes(graph, {node: node.count("1") % 2 for node in graph}, "side")
    return graph


def of_graph(graph):
    return (
        hash(graph),
        ca.certificate(graph),
        ca.find_isomorphism(graph, families.shuffle(graph)),
        ca.mining.census(graph, 4).counts,
        ca.mining.count(families.cycle(4), graph),
        next(ca.mining.embeddings(families.cycle(6), graph)),
        pickle.dumps(graph),
    )


def of_group(group):
    return (
        group.sample(2, seed=0),
        group.order,
        group.orbits,
        group.edge_orbits,
        group.generators[0] in group,
        list(islice(group, 5)),
        group.stabilizer(group.nodes[:2]).order,
        group.strong_generators(),
    )


def of_collection(graphs):
    return (
        ca.classify(graphs).tolist(),
        list(ca.certificates(graphs)),
        graphs.orbits().tolist(),
        graphs.ids.tolist(),
        list(graphs[::7]),
        ca.mining.count(families.cycle(3), graphs).tolist(),
        ca.mining.frequent(graphs, 0.5, max_edges=3).counts,
    )


def graph():
    return ca.as_graph(named_graph(), node_attr="side")


SHARED = {
    "networkx": (named_graph, lambda g: ca.certificate(g, node_attr="side")),
    "graph": (graph, of_graph),
    "group": (lambda: ca.automorphisms(graph()), of_group),
    "pickled group": (lambda: pickle.loads(pickle.dumps(ca.automorphisms(graph()))), of_group),
    "match": (lambda: ca.match(graph(), graph()), lambda m: (m.mapping, m.reason)),
    "mismatch": (lambda: ca.match(graph(), families.cycle(3)), lambda m: (m.mapping, m.reason)),
    "form": (lambda: ca.canonical_form(graph()), lambda f: (f.labeling, f.graph, f.certificate)),
    "collection": (
        lambda: ca.Graphs(families.gnp(7, 0.4, seed=seed) for seed in range(100)),
        of_collection,
    ),
    "neighbourhoods": (
        lambda: ca.mining.neighborhoods(graph(), 2),
        lambda balls: (ca.classify(balls).tolist(), list(balls)),
    ),
}


@pytest.mark.parametrize("kind", SHARED)
def test_threads_that_share_a_new_object_get_the_answers_of_one_thread(kind):
    make, ask = SHARED[kind]
    expected = ask(make())
    for _ in range(ROUNDS):
        shared = make()
        assert together(lambda shared=shared: ask(shared)) == [expected] * THREADS


def test_threads_that_share_an_iterator_never_get_an_item_twice():
    walk, seen = iter(ca.automorphisms(ca.Graph(7))), []

    def take():
        while True:
            with suppress(ValueError):  # Another thread is inside the generator.
                if (element := next(walk, None)) is None:
                    return
                seen.append(tuple(element.values()))

    together(take)
    assert len(seen) == len(set(seen)) == 5040


def test_an_input_that_another_thread_changes_is_read_as_one_of_its_states_or_refused():
    edges = [(1000 + at, 1001 + at) for at in range(300)]
    network, ended, sizes = nx.Graph(edges), threading.Event(), set()

    def churn():
        while not ended.is_set():
            edges[:] = [(u + 1 - 1, v + 1 - 1) for u, v in edges]
            network.add_edge(1000, 1300)
            network.remove_edge(1000, 1300)

    with ThreadPoolExecutor(1) as pool:
        churning = pool.submit(churn)
        try:
            for _ in range(500):
                sizes.add(ca.Graph(1301, edges).edge_count)
                with suppress(RuntimeError):
                    sizes.add(ca.as_graph(network).edge_count)
        finally:
            ended.set()
        churning.result()
    assert 300 in sizes and sizes <= {300, 301}


@pytest.mark.skipif(not IS_FREE_THREADED, reason="needs free threading")
def test_the_package_leaves_the_gil_off():
    code = (
        "import sys, conauto_rs as ca; ca.mining.census([(0, 1)], 2); print(sys._is_gil_enabled())"
    )
    environment = {name: value for name, value in os.environ.items() if name != "PYTHON_GIL"}
    assert (
        subprocess.check_output([sys.executable, "-c", code], env=environment).strip() == b"False"
    )
