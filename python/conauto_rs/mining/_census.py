"""Counts of the connected induced subgraphs of one size."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._collections import Graphs
from .._types import Attr, GraphLike
from ._job import running, whole_number

MIN_K, MAX_K = 2, 8


@dataclass(frozen=True, eq=False, repr=False)
class Census:
    """The isomorphism classes of a graph's connected induced subgraphs of `k` nodes.

    `patterns` holds the canonical graph of each class that occurs, and `counts` how often it does,
    the most frequent first. With `per_node`, `node_counts` has a row for each node of the graph and
    a column for each of `orbits`, which are pairs of a pattern's index and the least node of one of
    its orbits. Its type is int64, or object if a count does not fit that.
    """

    k: int
    patterns: Graphs
    counts: list[int]
    orbits: list[tuple[int, int]] | None = None
    node_counts: NDArray[Any] | None = None

    def __len__(self) -> int:
        return len(self.counts)

    def __repr__(self) -> str:
        total = sum(self.counts)
        return f"<Census of {total:,} subgraphs of {self.k} nodes in {len(self):,} classes>"


def census(
    g: GraphLike,
    k: int,
    *,
    per_node: bool = False,
    node_attr: Attr = None,
    edge_attr: Attr = None,
    timeout: float | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> Census:
    """Count the connected induced subgraphs of `k` nodes, from 2 to 8, by isomorphism class.

    Arcs, loops, colours and parallel edges tell classes apart, and connected means weakly
    connected. `per_node` also counts how often each node lies in each orbit of each class. The work
    runs on `threads` threads, by default one for each core, and `progress` shows a tqdm bar. The
    other keywords are those of `are_isomorphic`.
    """
    k = whole_number("k", k, MIN_K, MAX_K)
    with running(timeout, threads, progress, "tasks") as job:
        try:
            found = _core._Census(job, g, k, bool(per_node), node_attr, edge_attr)
            if (node_counts := found.node_counts) is None:
                return Census(k, found.patterns, found.counts)
            orbits, rows = node_counts
            matrix = _matrix(rows, found.n, len(orbits))
            return Census(k, found.patterns, found.counts, orbits, matrix)
        except MemoryError:
            totals = "totals with per_node=False, " if per_node else ""
            raise MemoryError(
                f"the census of subgraphs of {k} nodes does not fit in memory: ask for {totals}"
                "a smaller k, or fewer colours (Graph.without_colors drops them)"
            ) from None


def _matrix(rows: NDArray[np.uint64] | list[int], n: int, width: int) -> NDArray[Any]:
    if isinstance(rows, list):
        fits = max(rows) <= np.iinfo(np.int64).max
        return np.array(rows, dtype=np.int64 if fits else object).reshape(n, width)
    return rows.view(np.int64).reshape(n, width)
