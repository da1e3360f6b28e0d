"""The library inside other people's programs: at exit, under gevent, and after a fork."""

import os
import signal

import pytest

from tests.support.processes import run_python

needs_alarm = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs interval timers")

# Each call reaches `linger`, which is Python code under Rust frames, on a thread of its own. The
# thread then keeps asking for the GIL, and the main thread lets go of it during shutdown.
LINGERING = """
import io, sys, threading, time, warnings
import networkx as nx
import numpy
import conauto_rs as ca

arrived = set()

def linger(*_, **__):
    arrived.add(threading.current_thread().name)
    while True:
        time.sleep(0.001)

def lingering(name):
    def method(self):
        return linger() if threading.current_thread().daemon else 7

    return type("Lingering", (), {name: method})()

def endless():
    yield ca.Graph(2)
    linger()

def endless_edges():
    yield 0, 1
    linger()

class Stream(io.RawIOBase):
    readinto = read = linger
    readable = lambda self: True

class Dying:
    def __del__(self):
        if threading.current_thread().daemon:
            linger()

def named(name):
    return ca.as_graph([(name, 0), (0, 1)])

path = nx.path_graph(3)
hashed = named(lingering("__hash__"))
group, form, found = ca.automorphisms(hashed), ca.canonical_form(hashed), ca.match(hashed, hashed)
plain, probe, shown = ca.automorphisms(path), {lingering("__hash__"): 0}, lingering("__repr__")
doomed = [
    ca.match(named(Dying()), ca.Graph(1)),
    ca.isomorphisms(named(Dying()), named(2)),
    named(Dying()),
    ca.match(named(Dying()), named(2)),
    ca.automorphisms(named(Dying())),
    ca.unique([Dying()]),
]
warnings.warn = linger
calls = [
    "list(ca.unique(endless()))",
    "ca.classify(endless(), threads=3)",
    "list(ca.certificates([path], key=linger))",
    "ca.classify([path], edge_attr=linger)",
    "ca.are_isomorphic(path, path, node_attr=linger)",
    "ca.find_isomorphism(path, path, edge_attr=linger)",
    "ca.match(path, path, lingering('__repr__'))",
    "ca.automorphisms(endless_edges())",
    "ca.canonical_form(path, timeout=lingering('__float__'))",
    "ca.certificate(path, node_attr='missing')",
    "ca.certificate(lingering('__iter__'))",
    "ca.as_graph(path, node_attr=linger)",
    "ca.as_graph(path, node_attr=[lingering('__hash__')])",
    "ca.Graph(lingering('__index__'))",
    "ca.Graph(2, endless_edges())",
    "ca.Graph(1, node_colors=[lingering('__hash__')])",
    "ca.Graph(3).relabel(map(linger, [0]))",
    "hash(hashed)",
    "hashed == named(2)",
    "hashed.to_networkx()",
    "group.generators",
    "form.labeling",
    "found.mapping",
    "next(iter(group))",
    "group.sample(1)",
    "group.stabilizer(map(linger, [0]))",
    "probe in plain",
    "next(ca.isomorphisms(hashed, hashed))",
    "ca.match(ca.Graph(3, [(0, 1), (1, 2)], node_colors=[shown] * 3), path).reason",
    "ca.certificate(path, scheme=lingering('__index__'))",
    "list(ca.read(Stream()))",
    # Without the GIL, an object is freed by the thread that made it.
    *["doomed.pop() and None"] * len(doomed) * getattr(sys, "_is_gil_enabled", lambda: 1)(),
]
threads = [
    threading.Thread(target=eval, args=(call, globals()), name=f"{i} {call}", daemon=True)
    for i, call in enumerate(calls)
]
for thread in threads:
    thread.start()
while any(thread.is_alive() and thread.name not in arrived for thread in threads):
    time.sleep(0.01)
print([thread.name for thread in threads if thread.name not in arrived])

class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)

sys.modules["slow"] = type(sys)("slow")
sys.modules["slow"].slow = Slow()
"""


def test_the_interpreter_exits_while_daemon_threads_are_in_python_code_that_we_called():
    assert run_python(LINGERING) == "[]"


def test_the_interpreter_exits_while_daemon_threads_are_busy():
    output = run_python("""
        import itertools, sys, threading, time
        import conauto_rs as ca

        huge, small = ca.families.path(300_000), ca.Graph(3)

        def failing():
            try:
                ca.classify([small, None])
            except TypeError:
                pass

        def again_and_again(call):
            while True:
                call()

        for call in [
            lambda: ca.certificate(huge),
            lambda: huge.edges,
            lambda: ca.automorphisms(ca.Graph(50_000)).order,
            lambda: ca.classify(itertools.repeat(small), threads=3),
            lambda: ca.as_graph(itertools.repeat((0, 1), 10**6), multigraph=True),
            failing,
        ]:
            threading.Thread(target=again_and_again, args=[call], daemon=True).start()
        unfinished = ca.certificates([huge] * 9, threads=2)
        next(unfinished)

        class Slow:
            def __del__(self, sleep=time.sleep):
                sleep(0.3)

        sys.modules["slow"] = type(sys)("slow")
        sys.modules["slow"].slow = Slow()
        print("done")
    """)
    assert output == "done"


def test_calls_work_during_shutdown():
    output = run_python("""
        import os, sys
        import conauto_rs as ca

        class Last:
            def __del__(self, ca=ca, write=os.write, big=ca.families.grid(200, 200)):
                answers = [ca.are_isomorphic(big, big), len(big.edges), len([*ca.unique([big])])]
                try:
                    list(ca.certificates([big], timeout=0))
                except TimeoutError:
                    write(1, repr(answers).encode())

        last = Last()
    """)
    assert output == "[True, 79600, 1]"


@pytest.mark.skipif(os.name != "posix", reason="needs pthreads")
def test_a_thread_that_used_the_library_can_still_end_itself():
    output = run_python(
        """
        import ctypes, threading
        import conauto_rs as ca

        libc, thread = ctypes.CDLL(None), ctypes.c_void_p()

        @ctypes.CFUNCTYPE(None, ctypes.c_void_p)
        def work(_):
            print(ca.are_isomorphic([], []))
            libc.pthread_exit(None)

        libc.pthread_create(ctypes.byref(thread), None, work, None)
        print(libc.pthread_join(thread, None))
    """,
        timeout=60,
    )
    assert output.split() == ["True", "0"]


# A signal that is ignored until the call ends is handled after the call's timeout.
INTERRUPTED = """
import itertools, os, signal, threading, time
import conauto_rs as ca
from tests.support.samples import endless_graph

hard = endless_graph()

def interrupted(call):
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.15)
    start = time.monotonic()
    try:
        call(timeout=20)
    except KeyboardInterrupt:
        return time.monotonic() - start < 20

def all_interrupted():
    print(
        interrupted(lambda timeout: ca.certificate(hard, timeout=timeout)),
        interrupted(lambda timeout: ca.classify([hard] * 3, threads=2, timeout=timeout)),
        interrupted(lambda timeout: ca.certificate(itertools.repeat((0, 1)), timeout=timeout)),
        flush=True,
    )
"""
HOSTS = {
    "greenlet": (
        "from gevent import monkey, spawn; monkey.patch_all()",
        "spawn(all_interrupted).get()",
    ),
    "greenlet, patched late": (
        "",
        "from gevent import monkey, spawn; monkey.patch_all(); spawn(all_interrupted).get()",
    ),
    "imported by another thread": (
        "import threading; t = threading.Thread(target=__import__, args=['conauto_rs'])\n"
        "t.start(); t.join()",
        "all_interrupted()",
    ),
    "forked by another thread": (
        "",
        "def fork():\n"
        "    os.wait() if os.fork() else (all_interrupted(), os._exit(0))\n"
        "threading.Thread(target=fork).start()",
    ),
}


@needs_alarm
@pytest.mark.parametrize("host", HOSTS)
def test_ctrl_c_wherever_python_handles_signals(host):
    before, after = HOSTS[host]
    if "greenlet" in host:
        pytest.importorskip("gevent.monkey")
    assert run_python(f"{before}\n{INTERRUPTED}\n{after}") == "True True True"


def test_greenlets_take_turns_inside_batches():
    pytest.importorskip("gevent.monkey")
    output = run_python("""
        from gevent import monkey; monkey.patch_all()
        import gevent
        import conauto_rs as ca

        graphs = [ca.families.gnp(7, 0.4, seed=seed) for seed in range(300)]

        def yielding(graph):
            gevent.sleep(0)
            return graph

        jobs = [gevent.spawn(ca.classify, graphs, key=yielding, threads=2) for _ in range(4)]
        print(all((job.get() == ca.classify(graphs)).all() for job in jobs))
    """)
    assert output == "True"
