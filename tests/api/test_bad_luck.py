"""Timeouts, signals, threads and scarce memory."""

import itertools
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest

import conauto_rs as ca
from tests.support.processes import needs_small_address_space, run_python
from tests.support.samples import endless_graph, random_graphs

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's memory accounting")
needs_alarm = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs interval timers")


@pytest.fixture(scope="module")
def endless_calls():
    """Calls that only a timeout or a signal ends, one for each phase."""
    hard = endless_graph()
    pair = ca.families.usr(20), ca.families.shuffle(ca.families.usr(20, mate=True))
    return {
        "match": lambda **keywords: ca.match(*pair, "conauto", **keywords),
        "automorphisms": lambda **keywords: ca.automorphisms(hard, **keywords),
        "canonical_form": lambda **keywords: ca.canonical_form(hard, **keywords),
        "certificate": lambda **keywords: ca.certificate(hard, **keywords),
        "edges": lambda **keywords: ca.are_isomorphic(itertools.repeat((0, 1)), [], **keywords),
        "matrix": lambda **keywords: ca.certificate(np.broadcast_to(0, (10**5,) * 2), **keywords),
        "batch": lambda **keywords: ca.classify([hard] * 5, threads=3, **keywords),
    }


PHASES = ["match", "automorphisms", "canonical_form", "certificate", "edges", "matrix", "batch"]


def assert_still_works():
    assert ca.automorphisms(nx.petersen_graph()).order == 120


@pytest.mark.parametrize("phase", PHASES)
def test_timeouts(endless_calls, phase):
    with pytest.raises(TimeoutError):
        endless_calls[phase](timeout=0.05)
    assert_still_works()


def test_timeout_values():
    for timeout in (None, 60, np.float32(60), float("inf"), 1e18):
        assert ca.are_isomorphic([], [], timeout=timeout)
    with pytest.raises(TimeoutError):
        ca.find_isomorphism([], [], timeout=0)
    for timeout in (-1, float("nan")):
        with pytest.raises(ValueError, match=f"timeout.*{timeout}"):
            ca.certificate([], timeout=timeout)


@pytest.fixture
def on_alarm():
    previous = signal.getsignal(signal.SIGALRM)

    def arm(handler):
        signal.signal(signal.SIGALRM, handler)
        signal.setitimer(signal.ITIMER_REAL, 0.05)

    yield arm
    signal.setitimer(signal.ITIMER_REAL, 0)
    signal.signal(signal.SIGALRM, previous)


@needs_alarm
@pytest.mark.parametrize("phase", PHASES)
def test_ctrl_c_even_if_its_handler_uses_the_library(endless_calls, phase, on_alarm):
    def handler(*_):
        assert_still_works()
        raise KeyboardInterrupt("mine")

    on_alarm(handler)
    with pytest.raises(KeyboardInterrupt, match="mine"):
        endless_calls[phase](timeout=60)
    assert_still_works()


@needs_alarm
@pytest.mark.parametrize("function", [ca.classify, ca.unique])
def test_ctrl_c_in_an_endless_stream_of_small_graphs(function, on_alarm):
    on_alarm(signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        list(function(itertools.repeat(ca.Graph(3))))


@needs_alarm
def test_ctrl_c_in_an_endless_stream_of_empty_hyperedges(on_alarm):
    on_alarm(signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        ca.Graph.from_hyperedges(itertools.repeat(()))


@pytest.mark.parametrize("phase", ["match", "certificate", "batch"])
def test_other_threads_run_during_a_search(endless_calls, phase):
    searching, seen = [False], []
    go = threading.Event()
    witness = threading.Thread(target=lambda: (go.wait(), seen.append(searching[0])))
    interval = sys.getswitchinterval()
    # The witness can then run only if the GIL is given up freely.
    sys.setswitchinterval(1000)
    try:
        witness.start()
        with pytest.raises(TimeoutError):
            go.set()
            searching[0] = True
            endless_calls[phase](timeout=0.5)
        searching[0] = False
    finally:
        sys.setswitchinterval(interval)
    witness.join()
    assert seen == [True]


def test_eight_threads_share_graphs():
    graphs = [ca.families.usr(4), ca.families.grid(60, 60), *random_graphs(20)]

    def work(_):
        answers = [(ca.certificate(g), ca.automorphisms(g).order, hash(g)) for g in graphs]
        return answers, ca.classify(graphs, threads=2).tolist()

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, range(32))) == [work(0)] * 32


def test_the_interpreter_exits_while_other_threads_search():
    output = run_python("""
        import threading, time
        import conauto_rs as ca
        from tests.support.samples import endless_graph

        easy, hard = ca.families.grid(80, 80), endless_graph()

        def again_and_again():
            while True:
                ca.certificate(easy)

        for target in (again_and_again, lambda: ca.classify([hard] * 3)):
            threading.Thread(target=target, daemon=True).start()
        time.sleep(0.2)
        print("done")
    """)
    assert output == "done"


def test_deep_inputs_on_a_small_stack():
    output = run_python("""
        import pickle, threading
        import conauto_rs as ca

        def work():
            color = 0
            for _ in range(64):
                color = (color,)
            deep = ca.Graph(1, node_colors=[color])
            assert ca.Graph.from_certificate(ca.certificate(deep)).node_colors == [color]
            assert pickle.loads(pickle.dumps(deep)) in {deep}
            threshold = ca.Graph(2000, [(u, v) for u in range(1, 2000, 2) for v in range(u)])
            for g in (ca.families.path(300_000), ca.families.grid(200, 200), threshold):
                assert ca.are_isomorphic(g, ca.families.shuffle(g))
                assert ca.classify([g, ca.canonical_form(g).graph]).tolist() == [0, 0]
            print("done")

        threading.stack_size(256 * 1024)
        threading.Thread(target=work).start()
    """)
    assert output == "done"


@linux_only
@pytest.mark.parametrize(
    "statement",
    [
        "ca.canonical_form(ca.Graph(100_000_000)).labeling",
        "ca.automorphisms(ca.Graph(100_000_000)).generators",
        "ca.classify([ca.Graph(100_000_000)] * 3)",
        "ca.Graph(2, np.broadcast_to(np.int8(0), (900_000_000, 2)))",
        "ca.as_graph(np.broadcast_to(True, (200_000, 200_000)))",
        "ca.as_graph(np.broadcast_to(True, (12_000, 12_000))).edges",
        "ca.Graph(5000, node_colors=(b'%d' % i + bytes(2**20) for i in range(5000)))",
    ],
)
def test_running_out_of_memory_is_an_exception(statement):
    output = run_python(f"""
        import os, resource
        os.environ["OPENBLAS_NUM_THREADS"] = "1"
        import numpy as np
        import conauto_rs as ca

        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
        try:
            {statement}
        except MemoryError:
            print("refused")
        print(ca.automorphisms(ca.Graph(4)).order)
    """)
    assert output.split() == ["refused", "24"]


@needs_small_address_space
@pytest.mark.parametrize("megabytes", [60, 140, 220])
def test_many_text_names_in_little_memory(megabytes, tmp_path):
    path = tmp_path / "names.csv"
    path.write_text("".join(f"left{v},right{v}\n" for v in range(600_000)))
    output = run_python(f"""
        import itertools, resource
        import conauto_rs as ca

        resource.setrlimit(resource.RLIMIT_AS, ({megabytes} << 20,) * 2)
        endless = ((f"left{{v}}", f"right{{v}}") for v in itertools.count())
        for call in (lambda: list(ca.read({str(path)!r})), lambda: ca.certificate(endless)):
            try:
                call()
            except MemoryError:
                print("refused")
    """)
    assert output.split() == ["refused"] * 2


@linux_only
def test_a_million_calls_leak_nothing():
    growth = run_python("""
        import pickle
        import networkx as nx
        import conauto_rs as ca

        arcs = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5)]
        named = nx.DiGraph([(str(u), str(v), {"w": (u, 0.5)}) for u, v in arcs])

        def ten_calls(i):
            g = ca.Graph(6, arcs, directed=True, node_colors=[f"c{i}"] * 6)
            ca.certificate(named, edge_attr="w")
            ca.find_isomorphism(named, named)
            ca.automorphisms(g).generators
            ca.canonical_form(g).graph.edges
            pickle.loads(pickle.dumps(g))
            ca.are_isomorphic(g, ca.Graph(6, node_colors=[frozenset([i])] * 6))
            list(ca.unique([g, g], threads=1))
            try:
                ca.Graph(6, [(0, i + 6)])
            except ValueError:
                pass

        def resident_pages(rounds):
            for i in range(rounds):
                ten_calls(i)
            with open("/proc/self/statm") as statm:
                return int(statm.read().split()[1])

        before = resident_pages(5000)
        print(resident_pages(100_000) - before)
    """)
    # One leaked object of 16 bytes in each round would take 390 pages.
    assert int(growth) < 200
