"""Every phase of work on a very large graph, for `stopping`."""

from __future__ import annotations

import math
import pickle
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from operator import attrgetter, methodcaller
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse

import conauto_rs as ca
from conauto_rs import families
from tests.support.kinds.parts import edge_array

Call = Callable[..., object]


@dataclass(frozen=True)
class Phase:
    name: str
    prepare: Callable[[], Call]  # anew for each try, since results keep what they have built
    takes_timeout: bool = False


def _phase(name: str, call: Call, *arguments: object, takes_timeout: bool = False) -> Phase:
    return Phase(name, lambda: partial(call, *arguments), takes_timeout)


def _use(name: str, make: Callable[[], object], use: Callable[[Any], object]) -> Phase:
    return Phase(name, lambda: partial(use, make()))


def _drain(items: Any) -> None:
    deque(items, maxlen=0)


def _conversions(graph: ca.Graph) -> Iterator[Phase]:
    edges = np.random.RandomState(0).permutation(edge_array(graph))
    inputs: dict[str, Callable[[], object]] = {
        "a list of pairs": lambda: list(map(tuple, edges.tolist())),
        "a list of named pairs": lambda: list(map(tuple, edges.astype(str).tolist())),
        "a DataFrame": lambda: pd.DataFrame(edges, columns=["source", "target"]),
        "a SciPy matrix": lambda: scipy.sparse.csr_array(
            (np.ones(len(edges)), edges.T), shape=(graph.n, graph.n)
        ),
        "a networkx graph": graph.to_networkx,
    }
    for name, make in inputs.items():
        yield _phase(f"`certificate` of {name}", ca.certificate, make(), takes_timeout=True)
    yield _phase("`Graph` from an array", ca.Graph, graph.n, edges)
    colors = [str(v) for v in range(graph.n)]
    yield _phase("`Graph` with colours", partial(ca.Graph, node_colors=colors), graph.n, edges)
    yield _phase("`from_hyperedges`", ca.Graph.from_hyperedges, edges.tolist())
    yield _phase("`from_certificate`", ca.Graph.from_certificate, ca.certificate(graph))


def _files(graph: ca.Graph, folder: Path) -> Iterator[Phase]:
    for suffix in (".csv", ".dimacs", ".s6"):
        path = folder / f"graph{suffix}"
        yield _phase(f"`write` as {suffix}", ca.write, path, [graph])
        ca.write(path, [graph])
        yield _phase(f"`read` of {suffix}", lambda path: list(ca.read(path)), path)


def _searches(n: int) -> Iterator[Phase]:
    graphs: dict[str, Callable[[], ca.Graph]] = {
        "tree": lambda: families.random_tree(n),
        "matching": lambda: families.matching(n // 2),
        "cubic graph": lambda: families.random_regular(n, 3),
        "torus": lambda: families.torus(math.isqrt(n), math.isqrt(n)),
        "CFI graph": lambda: families.cfi(families.random_regular(n // 20 * 2, 3)),
    }
    for name, make in graphs.items():
        graph = make()
        other = families.shuffle(graph, seed=1)
        yield _phase(f"`canonical_form` of a {name}", ca.canonical_form, other, takes_timeout=True)
        yield _phase(f"`match` of a {name}", ca.match, graph, other, takes_timeout=True)
    yield _phase("`classify`", ca.classify, [graph, other], takes_timeout=True)


def _results(graph: ca.Graph) -> Iterator[Phase]:
    other, path = families.shuffle(graph, seed=1), families.path(graph.n)
    yield _use("`Graph.edges`", lambda: graph, attrgetter("edges"))
    yield _use("`to_networkx`", lambda: graph, methodcaller("to_networkx"))
    yield _phase("`relabel`", graph.relabel, list(range(graph.n, 0, -1)))
    yield _phase("pickling", lambda: pickle.loads(pickle.dumps(graph)))
    yield _use("`mapping`", partial(ca.match, graph, other), attrgetter("mapping"))
    yield _use("`reason`", partial(ca.match, graph, path), attrgetter("reason"))
    for member in ("labeling", "graph", "certificate"):
        yield _use(f"a form's `{member}`", partial(ca.canonical_form, other), attrgetter(member))
    group = partial(ca.automorphisms, other)
    for member in ("order", "orbits", "generators", "edge_orbits"):
        yield _use(f"a group's `{member}`", group, attrgetter(member))
    yield _use("`stabilizer`", group, methodcaller("stabilizer", range(100)))
    yield _use("`sample`", group, methodcaller("sample", 3))
    yield _use("listing automorphisms", group, _drain)
    yield _use("listing isomorphisms", partial(ca.isomorphisms, graph, other), _drain)
    yield _use("a group's `to_numpy`", partial(ca.automorphisms, path), methodcaller("to_numpy"))


def phases(n: int, folder: Path) -> Iterator[Phase]:
    tree = families.random_tree(n)
    yield from _searches(n)
    yield from _conversions(tree)
    yield from _files(tree, folder)
    yield from _results(tree)
