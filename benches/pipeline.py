"""Certificates for a collection of small graphs, such as the TU data set NCI1."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Hashable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pynauty
from tqdm import trange

import conauto_rs as ca
from tests.support.kinds.parts import edge_array
from tests.support.peers import libraries

from . import entrants, report
from .timing import clocked

# Seconds for the whole collection, and something for each graph that is equal within a class.
Runner = Callable[[], tuple[float, Iterable[Hashable]]]

FROM_NETWORKX = "`certificate` of a networkx graph"
PYNAUTY = "pynauty, with conversion from networkx"
ONE_THREAD = "`certificates` of built graphs, one thread"
TWO_THREADS = "`certificates` of built graphs, two threads"
IN_C = {"nauty": "dense nauty in C", "sparse": "sparse nauty in C"}


def _with_pynauty(graph: Any) -> Hashable:
    """The nodes are numbered from 0 already, so pynauty is spared renumbering them."""
    neighbors = {node: list(around) for node, around in graph.adjacency()}
    certificate: bytes = pynauty.certificate(pynauty.Graph(len(graph), adjacency_dict=neighbors))
    return certificate


def _in_c(engine: str, graphs: list[ca.Graph]) -> Runner:
    edges, sizes = [edge_array(graph) for graph in graphs], [graph.n for graph in graphs]
    batch = libraries.Batch(sizes, list(map(len, edges)), np.concatenate(edges), directed=False)

    def run() -> tuple[float, Iterable[Hashable]]:
        solved = libraries.solve(engine, batch, canonical=True)
        labelings = np.split(solved.positions, np.cumsum(sizes)[:-1])
        forms = (ca.Graph(len(at), at[ends]) for at, ends in zip(labelings, edges, strict=True))
        return float(solved.seconds.sum()), forms

    return run


def _classes(keys: Iterable[Hashable]) -> list[int]:
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(key, len(numbers)) for key in keys]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benches.pipeline", description=__doc__)
    parser.add_argument("collection", type=Path, help="a file or TU folder of undirected graphs")
    parser.add_argument("--rounds", type=int, default=30, help="the best of these counts")
    options = parser.parse_args()

    graphs = list(ca.read(options.collection, node_labels=False, edge_labels=False))
    graphs = [ca.Graph(graph.n, edge_array(graph)) for graph in graphs]
    in_networkx = [graph.to_networkx() for graph in graphs]
    engines, skipped = entrants.installed(IN_C)
    runners: dict[str, Runner] = {
        FROM_NETWORKX: partial(clocked, lambda: [ca.certificate(g) for g in in_networkx]),
        PYNAUTY: partial(clocked, lambda: [_with_pynauty(g) for g in in_networkx]),
        ONE_THREAD: partial(clocked, lambda: list(ca.certificates(graphs, threads=1))),
        TWO_THREADS: partial(clocked, lambda: list(ca.certificates(graphs, threads=2))),
        **{IN_C[engine]: _in_c(engine, graphs) for engine in engines},
    }
    expected = ca.classify(graphs).tolist()
    for name, run in runners.items():
        if _classes(run()[1]) != expected:
            raise SystemExit(f"{name} finds other classes")

    # Taking turns spreads a noisy spell over all the runners.
    rounds = [
        {name: run()[0] for name, run in runners.items()}
        for _ in trange(options.rounds, disable=None)
    ]
    best = {name: min(seconds[name] for seconds in rounds) for name in runners}
    contests = [(FROM_NETWORKX, PYNAUTY, 5.0), (TWO_THREADS, ONE_THREAD, 1.7)]
    if engines:
        contests.insert(1, (ONE_THREAD, min((IN_C[e] for e in engines), key=best.__getitem__), 2.5))
    rows = []
    for name, rival, target in contests:
        each = (report.figure(best[runner] / len(graphs) * 1e6) for runner in (name, rival))
        ratio = best[rival] / best[name]
        rows.append(
            [
                name,
                rival,
                *each,
                report.times(ratio),
                f"{target:g}x",
                report.verdict(ratio >= target),
            ]
        )
    header = ["call", "against", "µs a graph", "µs for the other", "speed", "target", ""]
    report.publish(
        report.RESULTS / "pipeline.md",
        f"{report.machine()}. {options.collection.name} without labels: {len(graphs):,} graphs in "
        f"{len(set(expected)):,} classes, on which all agree. Best of {options.rounds} rounds.",
        report.table(header, rows, labels=2),
        *(f"Skipped {IN_C[engine]}: {reason}." for engine, reason in skipped.items()),
    )


if __name__ == "__main__":
    main()
