"""Subgraph search: the embeddings of a pattern in a graph, or in each graph of a collection."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from .. import _core
from ._job import running

if TYPE_CHECKING:
    from .._types import Attr, GraphLike

T = TypeVar("T")


class _Unfailing(Generic[T]):
    """An iterator that repeats its error, where a generator would go on to say it has ended."""

    def __init__(self, items: Iterator[T]) -> None:
        self._items = items
        self._error: BaseException | None = None

    def __iter__(self) -> _Unfailing[T]:
        return self

    def __next__(self) -> T:
        if self._error is not None:
            raise self._error.with_traceback(None)
        try:
            return next(self._items)
        except BaseException as error:
            self._error = error
            raise


def embeddings(
    pattern: GraphLike,
    g: GraphLike,
    *,
    induced: bool = False,
    distinct: bool = False,
    node_attr: Attr = None,
    edge_attr: Attr = None,
    timeout: float | None = None,
) -> Iterator[Any]:
    """Yield each embedding of `pattern` in `g`, as a dict from the pattern's nodes to those of `g`.

    An embedding takes different nodes to different nodes, and each edge to an edge. If `induced`,
    the images have no further edges among them. `distinct` yields one embedding for each class
    under the pattern's automorphisms. A pattern without node colours ignores those of `g`, and so
    for edges; otherwise colours must be equal. For a `Graphs`, it yields pairs of a graph's
    position and a dict.

    The search goes on only when the next one is asked for. `timeout` runs from this call.
    """
    job, flags = _core._Job(timeout, 1), (bool(induced), bool(distinct))
    if not _is_collection(g):
        walk = _core._embeddings(job, (pattern, g), node_attr, edge_attr, *flags)
        return _Unfailing(iter(walk.next_dict, None))
    graphs: Any = g
    wanted = _core.as_graph(pattern, node_attr=node_attr, edge_attr=edge_attr)

    def in_each() -> Iterator[tuple[int, dict[Any, Any]]]:
        for index in range(len(graphs)):
            walk = _core._embeddings(job, (wanted, graphs[index]), None, None, *flags)
            for embedding in iter(walk.next_dict, None):
                yield index, embedding

    return _Unfailing(in_each())


def count(
    pattern: GraphLike,
    g: GraphLike,
    *,
    induced: bool = False,
    distinct: bool = False,
    limit: int | None = None,
    node_attr: Attr = None,
    edge_attr: Attr = None,
    timeout: float | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> Any:
    """Return how many `embeddings` there are, exactly, and mostly far sooner than listing them.

    The count stops at `limit`, so `limit=1` tells whether `g` contains the pattern. For a `Graphs`,
    the result is a NumPy array with a count for each graph: of int64, or of Python's integers if
    one is too large for that.
    """
    options = node_attr, edge_attr, bool(induced), bool(distinct), _limit_bytes(limit)
    if not _is_collection(g):
        with running(timeout, threads, progress, "nodes") as job:
            return _core._count(job, (pattern, g), *options)
    import numpy as np

    graphs: Any = g
    with running(timeout, threads, progress, "graphs") as job:
        counts = _core._count_each(job, (pattern, graphs._source), *options)
    try:
        return np.array(counts, dtype=np.int64)
    except OverflowError:
        return np.array(counts, dtype=object)


def _is_collection(g: object) -> bool:
    return isinstance(getattr(g, "_source", None), _core._Source)


def _limit_bytes(limit: int | None) -> bytes | None:
    if limit is None:
        return None
    if not hasattr(limit, "__index__"):
        raise TypeError(f"limit must be an integer or None, not {limit!r}")
    if (number := operator.index(limit)) < 0:
        raise ValueError(f"limit must be at least 0, not {limit!r}")
    return number.to_bytes(number.bit_length() // 8 + 1, "big")
