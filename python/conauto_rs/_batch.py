"""Certificates, classes and de-duplication for streams of graphs."""

import operator
import reprlib
import sys
from collections.abc import Callable, Iterable, Iterator, Sized
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeVar

from . import _core
from ._types import Attr, GraphLike

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_T = TypeVar("_T")


def certificates(
    graphs: Iterable[GraphLike],
    *,
    key: Callable[[Any], GraphLike] | None = None,
    node_attr: Attr = None,
    edge_attr: Attr = None,
    timeout: float | None = None,
    threads: int | None = None,
    progress: bool = False,
    scheme: int | None = None,
) -> Iterator[bytes]:
    """Yield the certificate of each graph, in input order.

    The graphs are read a little ahead and solved on `threads` threads, by default one for each core
    that the process may use. `timeout` is for each graph, and `progress` shows a tqdm bar. An error
    names the index of its graph. `node_attr`, `edge_attr` and `scheme` are those of `certificate`.

    With `key`, the items can be anything, and `key(item)` is the graph.
    """
    graphs = _collection(graphs)
    batch = _start(graphs, key, node_attr, edge_attr, timeout, threads, scheme)
    return _flatten(_blocks(batch, batch.certificates, _bar_maker(graphs, progress)))


def classify(
    graphs: Iterable[GraphLike],
    *,
    key: Callable[[Any], GraphLike] | None = None,
    node_attr: Attr = None,
    edge_attr: Attr = None,
    timeout: float | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> "NDArray[np.int64]":
    """Number each graph's isomorphism class, from 0 by first appearance.

    The keywords are those of `certificates`, but for `scheme`.
    """
    import numpy as np

    graphs = _collection(graphs)
    batch = _start(graphs, key, node_attr, edge_attr, timeout, threads)
    numbers = bytearray()
    for block in _blocks(batch, batch.class_numbers, _bar_maker(graphs, progress)):
        numbers += block
    return np.frombuffer(numbers, dtype=np.int64)


def unique(
    graphs: Iterable[_T],
    *,
    key: Callable[[_T], GraphLike] | None = None,
    node_attr: Attr = None,
    edge_attr: Attr = None,
    timeout: float | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> Iterator[_T]:
    """Yield the first graph of each isomorphism class, or with `key` its item, as it was passed in.

    The keywords are those of `certificates`, but for `scheme`.
    """
    graphs = _collection(graphs)
    batch = _start(graphs, key, node_attr, edge_attr, timeout, threads)
    return _flatten(_blocks(batch, batch.firsts, _bar_maker(graphs, progress)))


def _collection(graphs: Any) -> Any:
    if isinstance(graphs, str | bytes | PathLike):
        raise TypeError(f"expected graphs, not {reprlib.repr(graphs)}: conauto_rs.read reads files")
    # Iterating over a PyTorch Geometric batch gives its attributes.
    if hasattr(type(graphs), "to_data_list"):
        return graphs.to_data_list()
    # Data sets often have only `__getitem__`.
    if not isinstance(graphs, Iterable) and not hasattr(graphs, "__getitem__"):
        raise TypeError(f"expected an iterable of graphs, not {reprlib.repr(graphs)}")
    return graphs


def _start(
    graphs: Iterable[Any],
    key: Callable[[Any], GraphLike] | None,
    node_attr: Attr,
    edge_attr: Attr,
    timeout: float | None,
    threads: int | None,
    scheme: int | None = None,
) -> _core._Batch:
    if key is not None and not callable(key):
        raise TypeError(f"key must be a function from an item to its graph, not {key!r}")
    if threads is not None:
        if not hasattr(threads, "__index__"):
            raise TypeError(f"threads must be an integer or None, not {threads!r}")
        if threads < 1:
            raise ValueError(f"threads must be at least 1, not {threads!r}")
        threads = min(operator.index(threads), sys.maxsize)
    return _core._Batch(iter(graphs), key, node_attr, edge_attr, timeout, scheme, threads)


def _bar_maker(graphs: Iterable[object], progress: bool) -> Callable[[], Any] | None:
    """Fails at once if tqdm is missing, though the bar appears only when the work starts."""
    if not progress:
        return None
    try:
        from tqdm.auto import tqdm
    except ImportError as error:
        raise ImportError(
            "progress=True needs tqdm: install it, or this package's extra 'progress'"
        ) from error
    total = len(graphs) if isinstance(graphs, Sized) else None
    return lambda: tqdm(total=total, unit=" graphs")


def _blocks(
    batch: _core._Batch, next_block: Callable[[], _T | None], make_bar: Callable[[], Any] | None
) -> Iterator[_T]:
    bar = None if make_bar is None else make_bar()
    try:
        while (block := next_block()) is not None:
            if bar is not None:
                bar.update(batch.done - bar.n)
            yield block
    finally:
        batch.close()
        if bar is not None:
            bar.close()


def _flatten(blocks: Iterator[list[_T]]) -> Iterator[_T]:
    # A generator, unlike `itertools.chain`, has `close` and refuses a second thread.
    for block in blocks:
        yield from block
