"""Certificates, classes and de-duplication for streams of graphs."""

import contextlib
import operator
import reprlib
import sys
from collections.abc import Callable, Iterable, Iterator, Sized
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeVar, overload

from . import _core
from ._adapters.classes import refuse_one_graph
from ._types import Attr, GraphLike

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_T = TypeVar("_T")

Errors: TypeAlias = Literal["raise"] | Literal["skip"]


@overload
def certificates(
    graphs: Iterable[_T],
    *,
    key: Callable[[_T], GraphLike] | None = None,
    node_attr: Attr = None,
    edge_attr: Attr = None,
    timeout: float | None = None,
    threads: int | None = None,
    progress: bool = False,
    scheme: int | None = None,
    errors: Literal["raise"] = "raise",
) -> Iterator[bytes]: ...
@overload
def certificates(
    graphs: Iterable[_T],
    *,
    key: Callable[[_T], GraphLike] | None = None,
    node_attr: Attr = None,
    edge_attr: Attr = None,
    timeout: float | None = None,
    threads: int | None = None,
    progress: bool = False,
    scheme: int | None = None,
    errors: Errors,
) -> Iterator[bytes | None]: ...
def certificates(
    graphs: Iterable[_T],
    *,
    key: Callable[[_T], GraphLike] | None = None,
    node_attr: Attr = None,
    edge_attr: Attr = None,
    timeout: float | None = None,
    threads: int | None = None,
    progress: bool = False,
    scheme: int | None = None,
    errors: Errors = "raise",
) -> Iterator[bytes | None]:
    """Yield the certificate of each graph, in input order.

    The graphs are read a little ahead and solved on `threads` threads, by default one for each core
    that the process may use. `timeout` is for each graph, and `progress` shows a tqdm bar. An error
    names the index of its graph. `node_attr`, `edge_attr` and `scheme` are those of `certificate`.

    With `key`, the items can be anything, and `key(item)` is the graph. With `errors="skip"`, a bad
    item or one that runs out of time gives None, and one warning at the end counts them.
    """
    graphs = iterable_of(graphs)
    batch = _start(
        graphs, (key, node_attr, edge_attr), timeout, threads, errors, scheme, "certificate"
    )
    return _flatten(_blocks(batch, batch.certificates, _bar_maker(graphs, progress)))


def classify(
    graphs: Iterable[_T],
    *,
    key: Callable[[_T], GraphLike] | None = None,
    node_attr: Attr = None,
    edge_attr: Attr = None,
    timeout: float | None = None,
    threads: int | None = None,
    progress: bool = False,
    errors: Errors = "raise",
) -> "NDArray[np.int64]":
    """Number each graph's isomorphism class, from 0 by first appearance.

    The keywords are those of `certificates`, but for `scheme`. A skipped item has the class -1.
    """
    import numpy as np

    graphs = iterable_of(graphs)
    batch = _start(graphs, (key, node_attr, edge_attr), timeout, threads, errors)
    # A collection may know how to spare most certificates. If a graph runs out of time there, the
    # batch names or skips it.
    if batch.is_lazy and (own_way := getattr(graphs, "_class_numbers", None)):
        with contextlib.suppress(TimeoutError):
            if (numbers := own_way(timeout, threads, progress)) is not None:
                return np.asarray(numbers, dtype=np.int64)
    return _class_numbers(batch, _bar_maker(graphs, progress))


def solved_classes(graphs: Any, threads: int | None) -> "NDArray[np.int64]":
    """`classify`, from a certificate of every graph."""
    return _class_numbers(_start(graphs, (None, None, None), None, threads, "raise"), None)


def _class_numbers(batch: _core._Batch, make_bar: Callable[[], Any] | None) -> "NDArray[np.int64]":
    import numpy as np

    numbers = bytearray()
    for block in _blocks(batch, batch.class_numbers, make_bar):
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
    errors: Errors = "raise",
) -> Iterator[_T]:
    """Yield the first graph of each isomorphism class, or with `key` its item, as it was passed in.

    The keywords are those of `certificates`, but for `scheme`.
    """
    graphs = iterable_of(graphs)
    batch = _start(graphs, (key, node_attr, edge_attr), timeout, threads, errors)
    firsts = _flatten(_blocks(batch, batch.firsts, _bar_maker(graphs, progress)))
    return _items_at(graphs, firsts) if batch.is_lazy else firsts


def answers(
    graphs: Any,
    question: Literal["certificate", "orbits", "labeling"],
    timeout: float | None,
    threads: int | None,
    progress: bool,
    errors: Errors = "raise",
    scheme: int | None = None,
) -> "tuple[NDArray[np.uint8], NDArray[np.int64]]":
    """The bytes of every graph's answer in one array, and the offsets of each."""
    batch = _start(graphs, (None, None, None), timeout, threads, errors, scheme, question)
    for _ in _blocks(batch, batch.collect, _bar_maker(graphs, progress)):
        pass
    return batch.column()


def skips(errors: object) -> bool:
    """Checks the keyword `errors`."""
    if errors not in ("raise", "skip"):
        raise ValueError(f"errors must be 'raise' or 'skip', not {reprlib.repr(errors)}")
    return errors == "skip"


def warn_of_skipped(count: int, first_cause: str) -> None:
    _core._warn_of_file(f"skipped {count} graph(s); the first: {first_cause}")


def thread_count(threads: int | None) -> int | None:
    """Checks the keyword `threads`."""
    if threads is None:
        return None
    if not hasattr(threads, "__index__"):
        raise TypeError(f"threads must be an integer or None, not {threads!r}")
    if threads < 1:
        raise ValueError(f"threads must be at least 1, not {threads!r}")
    return min(operator.index(threads), sys.maxsize)


def check_unused_attrs(node_attr: Attr, edge_attr: Attr) -> None:
    """A collection has its colours already."""
    if node_attr is not None or edge_attr is not None:
        _core._warn_of_file(
            "node_attr and edge_attr change nothing for a Graphs, which keeps the colours that it "
            "was made with: pass them when you make it"
        )


def iterable_of(graphs: Any) -> Any:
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
    reading: tuple[Callable[[Any], GraphLike] | None, Attr, Attr],
    timeout: float | None,
    threads: int | None,
    errors: Errors,
    scheme: int | None = None,
    question: str = "class",
) -> _core._Batch:
    key, node_attr, edge_attr = reading
    if key is None:
        refuse_one_graph(graphs)
    elif not callable(key):
        raise TypeError(f"key must be a function from an item to its graph, not {key!r}")
    threads = thread_count(threads)
    batch = _core._Batch(graphs, reading, question, skips(errors), timeout, scheme, threads)
    if batch.is_lazy:
        check_unused_attrs(node_attr, edge_attr)
    return batch


def bar_class() -> Any:
    try:
        from tqdm.auto import tqdm
    except ImportError as error:
        raise ImportError(
            "progress=True needs tqdm: install it, or this package's extra 'progress'"
        ) from error
    return tqdm


def _bar_maker(graphs: Iterable[object], progress: bool) -> Callable[[], Any] | None:
    """Fails at once if tqdm is missing, though the bar appears only when the work starts."""
    if not progress:
        return None
    tqdm = bar_class()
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
    if batch.first_skipped is not None:
        index, cause = batch.first_skipped
        warn_of_skipped(batch.skipped, f"graph {index}: {cause}")


def _flatten(blocks: Iterator[list[_T]]) -> Iterator[_T]:
    # A generator, unlike `itertools.chain`, has `close` and refuses a second thread.
    for block in blocks:
        yield from block


def _items_at(collection: Any, indices: Iterator[Any]) -> Iterator[Any]:
    for index in indices:
        yield collection[index]
