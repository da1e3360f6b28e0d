"""What Traces, or else bliss, says of two drawings within a limit of processor time."""

import multiprocessing
import signal
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass

import numpy as np

from tests.support.peers import libraries

from .sketches import rows

ENGINES = ("traces", "bliss")


@dataclass(frozen=True)
class Verdict:
    engine: str
    isomorphic: bool
    log10_orders: list
    orbits: list | None  # for each graph, the least vertex of each vertex's orbit


def _simple(drawing, weights):
    """Colours and edges of a simple undirected graph with the same group on its first vertices.

    Each bit of a weight's rank gets a layer of copies of the vertices, or two layers for arcs.
    """
    n, (u, v, weight) = drawing.n, drawing.arcs
    rank = np.searchsorted(weights, weight) + 1
    loops = np.bincount(u[u == v], rank[u == v], n).astype(int)
    kept = u != v if drawing.directed else u < v
    u, v, rank, sides = u[kept], v[kept], rank[kept], 1 + drawing.directed
    bits = max(len(weights), 1).bit_length()
    copies = np.arange(n, bits * sides * n)
    edges = [rows(copies - n, copies)]
    for bit in range(bits):
        has = rank >> bit & 1 == 1
        edges.append(rows(u[has] + bit * sides * n, v[has] + (bit * sides + sides - 1) * n))
    if drawing.directed:
        # An arc joins two neighbouring layers, so their copies are tied through a third.
        ties = np.arange(len(copies)) + bits * sides * n
        edges[0] = np.concatenate([rows(copies - n, ties), rows(ties, copies)])
        copies = np.r_[copies, ties]
    own = drawing.colors * (len(weights) + 1) + loops
    return np.r_[own + 2 * bits * sides, copies // n], np.concatenate(edges)


def _solve(engine, graphs, seconds):
    """Runs in the worker, which the timer's signal ends."""
    signal.setitimer(signal.ITIMER_PROF, seconds)
    batches = (libraries.Batch([len(c)], [len(edges)], edges, False, c) for c, edges in graphs)
    solved = [libraries.solve(engine, batch, canonical=True) for batch in batches]
    signal.setitimer(signal.ITIMER_PROF, 0)
    return solved


def _relabeled(colors, edges, position):
    ends = np.sort(position[edges].astype(int), axis=1)
    return colors[position.argsort()].tobytes(), np.sort(ends @ [len(colors), 1]).tobytes()


class Oracle:
    def __init__(self, seconds):
        for engine in ENGINES:
            libraries.load(engine)
        self.seconds, self.worker = seconds, None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.worker:
            self.worker.shutdown()
        self.worker = None

    def judge(self, pair, engines=ENGINES, seconds=None):
        """The verdict of the first engine that ends in time, if any does."""
        weights = np.unique(np.concatenate([drawing.arcs[2] for drawing in pair]))
        graphs = [_simple(drawing, weights) for drawing in pair]
        for engine in engines:
            if solved := self._ask(engine, graphs, seconds or self.seconds):
                a, b = (
                    _relabeled(*graph, one.positions)
                    for graph, one in zip(graphs, solved, strict=True)
                )
                orbits = [one.orbits[: own.n] for own, one in zip(pair, solved, strict=True)]
                orders = [one.log10_orders[0] for one in solved]
                return Verdict(engine, a == b, orders, orbits if engine == "traces" else None)
        return None

    def _ask(self, engine, graphs, seconds):
        if not self.worker:
            # Each time-out costs a worker, and a fork has nothing to import.
            self.worker = ProcessPoolExecutor(1, multiprocessing.get_context("fork"))
        try:
            return self.worker.submit(_solve, engine, graphs, seconds).result()
        except BrokenProcessPool:
            self.__exit__()
            return None
