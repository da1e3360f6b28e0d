"""How time and memory grow with size, and what building a `Graph` costs. Needs Linux."""

from __future__ import annotations

import argparse
import ctypes
import multiprocessing
import re
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import TypeVar

import numpy as np
from tqdm import tqdm

import conauto_rs as ca
from conauto_rs import families
from tests.support.kinds.parts import edge_array

from . import report
from .timing import clocked

T = TypeVar("T")

SPARSE: dict[str, Callable[[int], ca.Graph]] = {
    "random tree": families.random_tree,
    "path": families.path,
    "matching": lambda n: families.matching(n // 2),
    "random, mean degree 3": lambda n: families.gnp(n, 3 / n),
    "random, mean degree 6": lambda n: families.gnp(n, 6 / n),
}
GROWTH_TARGET, BYTES_TARGET, DENSE_MEGABYTES_TARGET, NANOSECONDS_TARGET = 20, 200, 250, 20
BUILD_EDGES = 100_000
REPEATS, BUILD_REPEATS = 3, 50


def _status_bytes(field: str) -> int:
    (kilobytes,) = re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())
    return int(kilobytes) * 1024


def _peak_growth(call: Callable[[], object]) -> int:
    """The most memory that the process holds during the call, beyond what it held before."""
    # Freed memory that the allocator still holds could be reused without showing.
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before = _status_bytes("VmRSS")
    call()
    return _status_bytes("VmHWM") - before


def _in_new_process(call: Callable[[], T]) -> T:
    """So that no workspace is left over from an earlier measurement."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(call).result()


def _label_sparse(name: str, n: int) -> tuple[float, float]:
    """Seconds to label, and bytes a vertex and edge to build and label."""
    original = SPARSE[name](n)
    random = np.random.RandomState(0)
    edges = random.permutation(random.permutation(original.n)[edge_array(original)])
    memory = _peak_growth(lambda: ca.canonical_form(ca.Graph(original.n, edges)).certificate)
    graph = ca.Graph(original.n, edges)
    seconds, certificate = min(clocked(lambda: ca.certificate(graph)) for _ in range(REPEATS))
    if certificate != ca.certificate(original):
        raise AssertionError(f"a shuffle changed the certificate of the {name}")
    return seconds, memory / (graph.n + len(edges))


def _label_dense(n: int) -> tuple[float, float]:
    """Seconds and megabytes to go from a Boolean matrix to its certificate."""
    matrix = np.triu(np.random.RandomState(0).randint(2, size=(n, n), dtype=bool), 1)
    matrix |= matrix.T
    seconds, memory = clocked(lambda: _peak_growth(lambda: ca.certificate(matrix)))
    return seconds, memory / 1e6


def _sparse_table(n: int) -> str:
    rows = []
    for name in tqdm(SPARSE, disable=None):
        small, _ = _in_new_process(partial(_label_sparse, name, n // 10))
        large, memory = _in_new_process(partial(_label_sparse, name, n))
        met = large <= GROWTH_TARGET * small and memory <= BYTES_TARGET
        figures = [
            report.milliseconds(small),
            report.milliseconds(large),
            report.times(large / small),
        ]
        rows.append([name, *figures, report.figure(memory), report.verdict(met)])
    header = ["graph", f"{n // 10:,} vertices, ms", f"{n:,} vertices, ms", "growth"]
    targets = f"targets: {GROWTH_TARGET}x, {BYTES_TARGET} bytes"
    return report.table([*header, "bytes a vertex and edge", targets], rows)


def _building_table() -> str:
    random, rows = np.random.RandomState(0), []
    for n in (1000, 10_000, 100_000):
        for directed in (False, True):
            surplus = families.gnp(n, 2.2 * BUILD_EDGES / n**2, directed=directed)
            edges = random.permutation(edge_array(surplus))[:BUILD_EDGES]
            build = partial(ca.Graph, n, random.permutation(n)[edges], directed=directed)
            each = min(clocked(build)[0] for _ in range(BUILD_REPEATS)) / len(edges) * 1e9
            kind = "directed" if directed else "undirected"
            rows.append(
                [kind, f"{n:,}", report.figure(each), report.verdict(each < NANOSECONDS_TARGET)]
            )
    return report.table(
        ["edges", "vertices", "ns an edge", f"target: {NANOSECONDS_TARGET} ns"], rows
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benches.scaling", description=__doc__)
    parser.add_argument("--sparse", type=int, default=1_000_000, help="vertices")
    parser.add_argument("--dense", type=int, default=20_000, help="vertices")
    options = parser.parse_args()
    seconds, megabytes = _in_new_process(partial(_label_dense, options.dense))
    dense_verdict = report.verdict(megabytes < DENSE_MEGABYTES_TARGET)
    report.publish(
        report.RESULTS / "scaling.md",
        f"{report.machine()}. Time is that of `certificate` on a shuffled graph. Memory is the "
        "peak while building the `Graph` and its canonical form, beyond the input array.",
        _sparse_table(options.sparse),
        f"A dense random graph of {options.dense:,} vertices goes from a Boolean matrix to its "
        f"certificate in {report.figure(seconds)} s and {megabytes:.0f} MB beyond the matrix; the "
        f"target of {DENSE_MEGABYTES_TARGET} MB is {dense_verdict}.",
        f"Building a `Graph` from an int64 array of {BUILD_EDGES:,} edges in random order:",
        _building_table(),
    )


if __name__ == "__main__":
    main()
