"""From tables in memory to classes, against built graphs, igraph and pynauty, in one run.

The collections are random graphs of 8 nodes, and a TU data set with its labels and ids of text.
"""

from __future__ import annotations

import argparse
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import igraph
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pynauty
from numpy.typing import NDArray

import conauto_rs as ca
from tests.support.kinds.parts import edges_of

from . import report
from .timing import clocked

Array = NDArray[Any]
# The number of nodes, the edges, and any colours of the nodes.
Slice = tuple[int, Array, Array | None]

NODES = 8
MAX_COST = {"grouped": 2.0, "shuffled": 4.0}
MIN_SPEEDUP = {"two threads": 1.6, "igraph": 15.0, "pynauty": 8.0}
# The peers take the same time for each graph, however many there are.
MAX_PEER_GRAPHS = 20_000


@dataclass
class Collection:
    """Nodes are numbered within their graph, and `ids` names the graphs."""

    name: str
    ids: pa.Array
    sizes: Array
    edge_counts: Array
    ends: Array
    labels: Array | None = None
    has_text_names: bool = False

    def slices(self, count: int) -> Iterator[Slice]:
        node = edge = 0
        for n, m in zip(
            self.sizes[:count].tolist(), self.edge_counts[:count].tolist(), strict=True
        ):
            labels = None if self.labels is None else self.labels[node : node + n]
            yield n, self.ends[edge : edge + m], labels
            node, edge = node + n, edge + m

    def tables(self) -> list[pa.Table]:
        def names(nodes: Array) -> pa.Array:
            texts = pa.array([f"atom{node}" for node in range(self.sizes.max())])
            return texts.take(nodes) if self.has_text_names else pa.array(nodes)

        graphs = np.arange(len(self.sizes))
        starts = np.repeat(np.cumsum(self.sizes) - self.sizes, self.sizes)
        edges = {
            "graph": self.ids.take(np.repeat(graphs, self.edge_counts)),
            "source": names(self.ends[:, 0]),
            "target": names(self.ends[:, 1]),
        }
        nodes = {
            "graph": self.ids.take(np.repeat(graphs, self.sizes)),
            "node": names(np.arange(len(starts)) - starts),
            **({} if self.labels is None else {"label": self.labels}),
        }
        return [pa.table(edges), pa.table(nodes)]


def random_graphs(count: int, rng: np.random.Generator) -> Collection:
    pairs = np.column_stack(np.triu_indices(NODES, 1))
    has_edge = rng.integers(0, 2, (count, len(pairs)), dtype=bool)
    ends, name = pairs[np.nonzero(has_edge)[1]], f"{count:,} random graphs of {NODES} nodes"
    ids = pa.array(np.arange(count))
    return Collection(name, ids, np.full(count, NODES), has_edge.sum(axis=1), ends)


def data_set(folder: Path, *, has_text_names: bool) -> Collection:
    graphs = list(ca.read(folder, edge_labels=False))
    return Collection(
        f"{folder.name} with labels, text for {'graphs and nodes' if has_text_names else 'graphs'}",
        pa.array([f"{folder.name}-{number}" for number in range(len(graphs))]),
        np.array([graph.n for graph in graphs]),
        np.array([graph.edge_count for graph in graphs]),
        np.concatenate([edges_of(graph) for graph in graphs]),
        np.concatenate([graph.node_colors or [0] * graph.n for graph in graphs]),
        has_text_names,
    )


def _with_igraph(n: int, edges: Array, labels: Array | None) -> Hashable:
    graph, colors = igraph.Graph(n, edges.tolist()), None if labels is None else labels.tolist()
    if colors is not None:
        graph.vs["color"] = colors
    graph = graph.permute_vertices(graph.canonical_permutation(color=colors))
    return n, tuple(sorted(graph.get_edgelist())), colors and tuple(graph.vs["color"])


def _with_pynauty(n: int, edges: Array, labels: Array | None) -> Hashable:
    neighbors: dict[int, list[int]] = {}
    for u, v in edges.tolist():
        neighbors.setdefault(u, []).append(v)
    cells: dict[int, set[int]] = {}
    for node, label in enumerate([] if labels is None else labels.tolist()):
        cells.setdefault(label, set()).add(node)
    order = sorted(cells)
    graph = pynauty.Graph(n, adjacency_dict=neighbors, vertex_coloring=[cells[c] for c in order])
    return pynauty.certificate(graph), tuple((label, len(cells[label])) for label in order)


def _peer_classes(key: Callable[..., Hashable], collection: Collection) -> Array:
    numbers: dict[Hashable, int] = {}
    slices = collection.slices(MAX_PEER_GRAPHS)
    return np.array([numbers.setdefault(key(*each), len(numbers)) for each in slices])


def measure(collection: Collection, library: str, rounds: int) -> list[list[str]]:
    count, rng = len(collection.sizes), np.random.default_rng(1)
    built = [ca.Graph(n, ends, node_colors=labels) for n, ends, labels in collection.slices(count)]
    grouped = collection.tables()
    shuffled = [table.take(rng.permutation(len(table))) for table in grouped]
    grouped, shuffled = ([_converted(t, library) for t in tables] for tables in (grouped, shuffled))

    def packed(tables: list[Any], threads: int) -> ca.Graphs:
        attr = None if collection.labels is None else "label"
        return ca.Graphs.from_table(
            tables[0], "graph", nodes=tables[1], node_attr=attr, threads=threads
        )

    def from_tables(tables: list[Any], threads: int) -> Array:
        return ca.classify(packed(tables, threads), threads=threads)

    runners: dict[str, Callable[[], Array]] = {
        "built": partial(ca.classify, built, threads=1),
        "grouped": partial(from_tables, grouped, 1),
        "shuffled": partial(from_tables, shuffled, 1),
        "two threads": partial(from_tables, grouped, 2),
        "igraph": partial(_peer_classes, _with_igraph, collection),
        "pynauty": partial(_peer_classes, _with_pynauty, collection),
    }
    expected, best = runners["built"](), dict.fromkeys(runners, np.inf)
    order = pc.index_in(pa.array(packed(shuffled, 1).ids), collection.ids).to_numpy()
    in_shuffled_order = ca.classify(built[position] for position in order.tolist())
    # Taking turns spreads a noisy spell over all the runners.
    for _ in range(rounds):
        for name, run in runners.items():
            seconds, classes = clocked(run)
            right = in_shuffled_order if name == "shuffled" else expected[: len(classes)]
            if not np.array_equal(classes, right):
                raise SystemExit(f"{collection.name}: {name} finds other classes")
            best[name] = min(best[name], seconds / len(classes) * 1e6)

    rows = [
        [f"{collection.name}, {library}", "built graphs", report.figure(best["built"]), "", "", ""]
    ]
    for name, most in MAX_COST.items():
        cost = best[name] / best["built"]
        verdict = [f"costs {report.times(cost)}", f"{most:g}x", report.verdict(cost <= most)]
        rows.append(["", f"tables, {name}", report.figure(best[name]), *verdict])
    for name, least in MIN_SPEEDUP.items():
        slow, fast = ("grouped", name) if name == "two threads" else (name, "grouped")
        lead = best[slow] / best[fast]
        verdict = [f"gains {report.times(lead)}", f"{least:g}x", report.verdict(lead >= least)]
        rows.append(["", name, report.figure(best[name]), *verdict])
    return rows


def _converted(table: pa.Table, library: str) -> Any:
    if library == "polars":
        import polars as pl

        return pl.from_arrow(table)
    return table.to_pandas() if library == "pandas" else table


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benches.tables", description=__doc__)
    add = parser.add_argument
    add("dataset", type=Path, nargs="?", help="a TU folder with node labels, such as NCI1")
    add("--graphs", type=int, default=1_000_000, help="how many random graphs; 0 for none")
    add("--library", choices=("pyarrow", "pandas", "polars"), default="pyarrow")
    add("--rounds", type=int, default=5, help="the best of these counts")
    options = parser.parse_args()

    collections = (
        [random_graphs(options.graphs, np.random.default_rng(0))] if options.graphs else []
    )
    if options.dataset:
        collections += [data_set(options.dataset, has_text_names=text) for text in (False, True)]
    rows = [row for each in collections for row in measure(each, options.library, options.rounds)]
    report.publish(
        report.RESULTS / "tables.md",
        f"{report.machine()}. One thread unless it says two, and the best of {options.rounds} "
        f"rounds. The peers get the first {MAX_PEER_GRAPHS:,} graphs. All agree on the classes.",
        report.table(["graphs", "from", "µs a graph", "ratio", "target", ""], rows, labels=2),
    )


if __name__ == "__main__":
    main()
