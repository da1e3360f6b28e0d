"""The connected patterns that many graphs of a collection contain."""

import math
import numbers
import operator
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._collections import Graphs
from .._types import Attr, GraphLike
from ._job import running, whole_number

# For the lists of occurrences of all threads. Less costs time, but changes no result.
MAX_LIST_BYTES = 512 << 20


@dataclass(frozen=True, eq=False, repr=False)
class Frequent:
    """Frequent patterns: the most frequent first, and among equals those with the fewest edges.

    `counts[i]` graphs contain `patterns[i]`, and `occurrences(i)` says which.
    """

    patterns: Graphs
    counts: list[int]
    # A pattern's graphs are listed or, where that is shorter than their count, have a bit each.
    _graph_sets: NDArray[np.uint32]
    _set_offsets: NDArray[np.uint64]

    def occurrences(self, index: int) -> NDArray[np.int64]:
        """The positions of the graphs that contain pattern `index`, in increasing order."""
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"there is no pattern {index} among {len(self)}")
        index = operator.index(index) % len(self)
        words = self._graph_sets[self._set_offsets[index] : self._set_offsets[index + 1]]
        if len(words) < self.counts[index]:
            bits = np.unpackbits(words.astype("<u4").view(np.uint8), bitorder="little")
            return np.flatnonzero(bits).astype(np.int64)
        return words.astype(np.int64)

    def __len__(self) -> int:
        return len(self.counts)

    def __repr__(self) -> str:
        support = f", in {self.counts[-1]:,} to {self.counts[0]:,} graphs" if self.counts else ""
        return f"<Frequent: {len(self):,} patterns{support}>"


def frequent(
    graphs: Iterable[GraphLike],
    min_support: float,
    *,
    max_edges: int | None = None,
    closed: bool = False,
    node_attr: Attr = None,
    edge_attr: Attr = None,
    timeout: float | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> Frequent:
    """Find every connected pattern, with an edge or more, that `min_support` of `graphs` contain.

    `min_support` is a number of graphs, or a fraction of them if it is a float. A pattern need not
    be induced; arcs, loops, colours and parallel edges count. `closed` leaves out a pattern if all
    of its graphs contain one larger pattern, even one that has more than `max_edges`. The other
    keywords are those of `census`.
    """
    support = _checked_support(min_support)
    edges = sys.maxsize if max_edges is None else whole_number("max_edges", max_edges, 1)
    with running(timeout, threads, progress, "patterns") as job:
        packed = Graphs(graphs, node_attr=node_attr, edge_attr=edge_attr)
        least = support if isinstance(support, int) else math.ceil(support * len(packed))
        query = min(least, sys.maxsize), min(edges, sys.maxsize), bool(closed)
        try:
            patterns, counts, *sets = _core._frequent(job, packed._source, *query, MAX_LIST_BYTES)
            return Frequent(patterns, counts.tolist(), *sets)
        except MemoryError:
            raise MemoryError(
                "the frequent patterns do not fit in memory: "
                "ask for fewer with min_support, max_edges or closed=True"
            ) from None


def _checked_support(value: float) -> int | Fraction:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"min_support must be an integer or a float, not {value!r}")
    if isinstance(value, numbers.Integral):
        return whole_number("min_support", int(value), 1)
    if not 0 < value <= 1:
        raise ValueError(
            f"min_support must be a whole number of graphs, or a fraction above 0 and up to 1, "
            f"not {value!r}"
        )
    # As it was typed: the float 0.07 is a little more than 7 of 100.
    return Fraction(str(value))
