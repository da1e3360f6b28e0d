"""DuckDB de-duplicates graphs from a Parquet file in limited memory, by the manual's recipe.

Each class is a random shape of 8 nodes under one of many colours, so their number is known. The
copies of a class are shuffled, and lie far apart in the file.
"""

from __future__ import annotations

import argparse
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

import conauto_rs as ca

from . import report
from .timing import clocked

NODES, EDGES, SHAPES = 8, 14, 500
COPIES = 10
GRAPHS_PER_ROW_GROUP = 100_000
GROWTH, MAX_SLOWDOWN, MAX_GIGABYTES = 10, 12.0, 2.0


def _shapes(rng: np.random.Generator) -> Any:
    """Edges of graphs that igraph finds to be distinct, in the shape (graphs, 2, edges)."""
    import igraph

    pairs = np.column_stack(np.triu_indices(NODES, 1))
    found: dict[frozenset[Any], Any] = {}
    while len(found) < SHAPES:
        edges = rng.permutation(pairs)[:EDGES]
        graph = igraph.Graph(NODES, edges.tolist())
        graph = graph.permute_vertices(graph.canonical_permutation())
        found[frozenset(graph.get_edgelist())] = edges.T
    return np.array(list(found.values()))


def write_graphs(path: Path, count: int) -> int:
    """Returns the number of classes."""
    rng, classes = np.random.default_rng(0), count // COPIES
    shapes, writer = _shapes(rng), None

    def lists(items: Any, length: int) -> Any:
        return pa.ListArray.from_arrays(np.arange(0, len(items) + 1, length), items)

    for start in range(0, count, GRAPHS_PER_ROW_GROUP):
        ids = np.arange(start, min(count, start + GRAPHS_PER_ROW_GROUP))
        colors, shape = np.divmod(ids % classes, SHAPES)
        labelings = rng.permuted(np.tile(np.arange(NODES, dtype=np.int32), (len(ids), 1)), axis=1)
        ends = np.take_along_axis(labelings, shapes[shape].reshape(len(ids), -1), axis=1)
        table = pa.table(
            {
                "graph": ids,
                "num_nodes": np.full(len(ids), NODES),
                "edge_index": lists(lists(ends.ravel(), EDGES), 2),
                "node_color": lists(np.repeat(colors, NODES), NODES),
            }
        )
        writer = writer or pq.ParquetWriter(path, table.schema)
        writer.write_table(table)
    if writer is not None:
        writer.close()
    return classes


def deduplicate(path: Path) -> None:
    """Prints the classes, the seconds by the clock and of the CPU, and the peak memory in GB."""
    import duckdb

    def certificate(n: Any, edges: Any, colors: Any) -> Any:
        rows = {"num_nodes": n, "edge_index": edges, "color": colors}
        return ca.Graphs.from_rows(rows, node_attr="color").certificates(threads=1)

    db = duckdb.connect(
        config={"memory_limit": "1GB", "temp_directory": str(path.parent / "spill")}
    )
    db.execute("SET enable_progress_bar = false")
    types: Any = ["BIGINT", "INTEGER[][]", "BIGINT[]"]
    db.create_function("certificate", certificate, types, "BLOB", type="arrow")
    query = f"""COPY (SELECT certificate(num_nodes, edge_index, node_color) AS key, min(graph)
                      FROM '{path}' GROUP BY key) TO '{path.parent / "classes.parquet"}'"""
    start = time.process_time()
    seconds, _ = clocked(lambda: db.execute(query))
    cpu_seconds = time.process_time() - start
    classes = pq.read_metadata(path.parent / "classes.parquet").num_rows
    (peak,) = re.findall(r"VmHWM:\s*(\d+) kB", Path("/proc/self/status").read_text())
    print(classes, seconds, cpu_seconds, int(peak) * 1024 / 1e9)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benches.out_of_core", description=__doc__)
    parser.add_argument("--graphs", type=int, default=50_000_000, help="in the larger of two files")
    parser.add_argument("--solve", type=Path, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.solve:
        return deduplicate(options.solve)

    rows, costs = [], []
    for count in (options.graphs // GROWTH, options.graphs):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "graphs.parquet")
            expected = write_graphs(path, count)
            command = [sys.executable, "-m", "benches.out_of_core", "--solve", str(path)]
            classes, *cost = map(float, subprocess.check_output(command).split())
        if classes != expected:
            raise SystemExit(f"{classes:,.0f} classes were found, but there are {expected:,}")
        costs.append(cost)
        rows.append([f"{count:,}", f"{expected:,}", *map(report.figure, cost)])
    seconds, cpu_seconds, peaks = np.transpose(costs)
    report.publish(
        report.RESULTS / "out_of_core.md",
        f"{report.machine()}. Both counts of classes are right.",
        report.table(["graphs", "classes", "seconds", "CPU seconds", "GB, peak"], rows, labels=0),
        f"The whole process under {MAX_GIGABYTES:g} GB: "
        f"{report.verdict(max(peaks) < MAX_GIGABYTES)}.",
        *(
            f"{GROWTH} times the graphs take {report.times(large / small)} the {what}, against at "
            f"most {MAX_SLOWDOWN:g}x: {report.verdict(large / small <= MAX_SLOWDOWN)}."
            for what, (small, large) in {"time": seconds, "CPU time": cpu_seconds}.items()
        ),
    )


if __name__ == "__main__":
    main()
