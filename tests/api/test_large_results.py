"""Results of so many objects that the garbage collector is held back while they are built."""

import contextlib
import gc
import signal
import sys
import threading

import pytest

import conauto_rs as ca
from conauto_rs import families
from tests.support.processes import IS_FREE_THREADED

N = 140_000
THRESHOLDS = (600, 9, 8)
PATIENCE_SECONDS = 60


@pytest.fixture(autouse=True)
def own_thresholds():
    """Every test must leave the program's thresholds as it found them."""
    previous = gc.get_threshold()
    gc.set_threshold(*THRESHOLDS)
    chosen = gc.get_threshold()
    yield chosen
    found = gc.get_threshold()
    gc.set_threshold(*previous)
    assert found == chosen


class Name:
    """A node that calls `on_hash`, once that is set."""

    on_hash = None

    def __hash__(self):
        if self.on_hash:
            self.on_hash()
        return -7


def path_ending_in(name):
    return families.path(N).relabel([*range(N - 1), name])


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("repeats", [0, 5000])
def test_networkx_gets_every_node_and_edge(directed, repeats, own_thresholds):
    edges = families.random_tree(N // 2).edges
    edges += edges[:repeats]
    graph = ca.Graph(
        N // 2 + 1,
        edges,
        directed=directed,
        multigraph=True,
        node_colors=[v % 3 or None for v in range(N // 2 + 1)],
        edge_colors=[at % 4 or None for at in range(len(edges))],
    )
    exported = graph.to_networkx()
    assert gc.get_threshold() == own_thresholds
    assert ca.as_graph(exported, node_attr="color", edge_attr="color") == graph


def test_no_full_collection_runs_meanwhile(own_thresholds):
    if not own_thresholds[2]:
        pytest.skip("this Python collects old objects in increments")
    name, counts = Name(), []
    graph = families.path(5 * N).relabel([name, *range(1, 5 * N - 1), last := Name()])
    name.on_hash = last.on_hash = lambda: counts.append(gc.get_stats()[2]["collections"])
    graph.to_networkx()
    assert len(counts) > 4 and len(set(counts)) == 1


def test_the_threshold_returns_after_ctrl_c(own_thresholds):
    def interrupt():
        raise KeyboardInterrupt

    graph = path_ending_in(name := Name())
    name.on_hash = interrupt
    with pytest.raises(KeyboardInterrupt):
        graph.to_networkx()
    assert gc.get_threshold() == own_thresholds


@pytest.mark.skipif(
    IS_FREE_THREADED,
    reason="without the GIL, an object's own thread has the last word on freeing it",
)
def test_an_unfinished_graph_is_freed_on_another_thread():
    freed_on, threads = threading.Event(), []

    class Color:
        def __del__(self):
            threads.append(threading.get_ident())
            freed_on.set()

    def interrupt():
        raise KeyboardInterrupt

    name = Name()
    graph = ca.Graph(N, node_colors=[Color(), *[None] * (N - 1)]).relabel([*range(N - 1), name])
    name.on_hash = interrupt
    interval = sys.getswitchinterval()
    # The other thread then runs only once this one waits.
    sys.setswitchinterval(1000)
    try:
        with contextlib.suppress(KeyboardInterrupt):
            graph.to_networkx()
        del graph
    finally:
        sys.setswitchinterval(interval)
    assert freed_on.wait(PATIENCE_SECONDS) and threads != [threading.get_ident()]


def test_a_threshold_that_is_chosen_meanwhile_stands(own_thresholds):
    graph = path_ending_in(name := Name())
    gc.set_threshold(500, 5, 5)
    name.on_hash = lambda: gc.set_threshold(*THRESHOLDS)
    graph.to_networkx()
    assert gc.get_threshold() == own_thresholds


def test_calls_may_overlap(own_thresholds):
    graph, inner, orbits = path_ending_in(name := Name()), families.path(N), []
    name.on_hash = lambda: orbits or orbits.extend(ca.automorphisms(inner).orbits)
    assert len(graph.to_networkx()) == 2 * len(orbits) == N
    assert gc.get_threshold() == own_thresholds


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs interval timers")
@pytest.mark.parametrize("member", ["orbits", "edge_orbits"])
def test_orbits_are_whole_after_many_interruptions(member):
    tree = families.random_tree(200_000)
    group, orbits, tries = ca.automorphisms(tree), None, 0
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        while orbits is None:
            tries += 1
            with contextlib.suppress(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_REAL, 1e-4 * 1.3**tries)
                orbits = getattr(group, member)
                signal.setitimer(signal.ITIMER_REAL, 0)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    assert tries > 1 and orbits == getattr(ca.automorphisms(tree), member)
    assert all(map(gc.is_tracked, orbits))
