"""`read` of a large edge list against `pandas.read_csv`: python -m benches.reading

pandas only fills two columns, while `read` also numbers the nodes, looks for repeated edges and
builds the graph. The edges are random, so nothing is in order and a few are repeated.
"""

from __future__ import annotations

import argparse
import statistics
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import conauto_rs as ca

TARGET_SPEED = 0.5
EDGES_A_NODE = 10
# The delimiter, and whether there is a header.
LAYOUTS = {"csv": (",", True), "spaces": (" ", False)}


def write_edges(path: Path, edges: np.ndarray, delimiter: str, *, header: bool) -> None:
    with path.open("w") as file:
        file.write(f"source{delimiter}target\n" if header else "")
        for part in np.array_split(edges, len(edges) // 100_000 + 1):
            file.write((f"%d{delimiter}%d\n" * len(part)) % tuple(part.ravel().tolist()))


def read_graph(path: Path) -> ca.Graph:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return next(ca.read(path))


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=10_000_000)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--layout", choices=LAYOUTS, action="append")
    arguments = parser.parse_args()

    n = arguments.edges // EDGES_A_NODE + 2
    edges = np.random.default_rng(1).integers(1, n, (arguments.edges, 2))
    keys = np.sort(edges.min(axis=1) * n + edges.max(axis=1))
    nodes = int(np.count_nonzero(np.bincount(edges.ravel())))
    expected = nodes, 1 + int(np.count_nonzero(np.diff(keys)))
    speeds = []
    print(f"{arguments.edges:,} edges, median of {arguments.runs} runs")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges")
        for layout in arguments.layout or LAYOUTS:
            delimiter, header = LAYOUTS[layout]
            write_edges(path, edges, delimiter, header=header)
            graph = read_graph(path)
            if (graph.n, graph.edge_count) != expected:
                sys.exit("read gave a wrong graph")
            del graph
            theirs = partial(pd.read_csv, path, sep=delimiter, header=0 if header else None)
            runs = [
                (seconds(partial(read_graph, path)), seconds(theirs)) for _ in range(arguments.runs)
            ]
            ours, pandas = map(statistics.median, zip(*runs, strict=True))
            speeds.append(pandas / ours)
            print(f"{layout:<8}read {ours:5.2f} s   read_csv {pandas:5.2f} s   {speeds[-1]:.2f}x")
    met = min(speeds) >= TARGET_SPEED
    print(f"target ({TARGET_SPEED:g}x): {'met' if met else 'MISSED'}")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
