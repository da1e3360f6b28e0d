"""`certificates`, `classify` and `unique` over a Dask bag.

Each returns a lazy bag with the partitions of its input, and gives what the function of the same
name gives for the bag's graphs in order. The workers find the duplicates among themselves: each
partition sends one certificate of each of its classes to a shard, which answers with the place of
that class's first graph. The client sees only what it computes.
"""

import contextlib
import itertools
import operator
import sys
import uuid
import warnings
import zlib
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

try:
    import dask.bag as _bag
    from dask.highlevelgraph import HighLevelGraph as _HighLevelGraph
    from dask.highlevelgraph import MaterializedLayer as _MaterializedLayer
except ImportError as _error:
    raise ImportError(
        "conauto_rs.dask needs Dask: install it, or this package's extra 'dask'"
    ) from _error

from . import _batch, _core, _rdkit_pickles
from ._adapters.messages import SINK as _SINK
from ._types import Attr, GraphLike

__all__ = ["certificates", "classify", "unique"]

# There are tasks for each pair of a partition and a shard, so by default shards are few.
_MAX_DEFAULT_SHARDS = 16
# A graph's place is its partition's number, shifted by this, plus its index in the partition.
_INDEX_BITS = 40

# A task passes on at most this many different warnings.
_MAX_WARNINGS = 10

_Places = NDArray[np.int64]
_Key = tuple[str, int]


class _Piece(NamedTuple):
    """The classes of one partition that belong to one shard."""

    certificates: list[bytes]
    places: _Places


def certificates(
    graphs: Any,
    *,
    key: Callable[[Any], GraphLike] | None = None,
    node_attr: Attr = None,
    edge_attr: Attr = None,
    timeout: float | None = None,
    threads: int | None = 1,
    scheme: int | None = None,
) -> Any:
    """Return a bag with the certificate of each graph.

    The keywords are those of `conauto_rs.certificates`. `threads` is for each task, and is 1
    because Dask already runs a task on each core.
    """
    plan = _Plan(
        graphs,
        key=key,
        node_attr=node_attr,
        edge_attr=edge_attr,
        timeout=timeout,
        threads=threads,
        scheme=scheme,
    )
    tasks = [(_certify, part, i, plan.keywords) for i, part in enumerate(plan.partitions)]
    return plan.bag("certificates", tasks)


def classify(
    graphs: Any,
    *,
    key: Callable[[Any], GraphLike] | None = None,
    node_attr: Attr = None,
    edge_attr: Attr = None,
    timeout: float | None = None,
    threads: int | None = 1,
    shards: int | None = None,
) -> Any:
    """Return a bag with each graph's class number, counted from 0 by first appearance.

    The distinct certificates are divided among `shards` tasks, each of which holds its share in
    memory. The other keywords are those of `certificates`, but for `scheme`.
    """
    plan = _Plan(
        graphs, key=key, node_attr=node_attr, edge_attr=edge_attr, timeout=timeout, threads=threads
    )
    firsts = _first_places(plan, shards)
    new = plan.add("new", [(_new_places, places, i) for i, places in enumerate(firsts)])
    (all_new,) = plan.add("all-new", [(np.concatenate, new)])
    return plan.bag("classify", [(_class_numbers, places, all_new) for places in firsts])


def unique(
    graphs: Any,
    *,
    key: Callable[[Any], GraphLike] | None = None,
    node_attr: Attr = None,
    edge_attr: Attr = None,
    timeout: float | None = None,
    threads: int | None = 1,
    shards: int | None = None,
) -> Any:
    """Return a bag with the first graph of each class. The keywords are those of `classify`."""
    plan = _Plan(
        graphs, key=key, node_attr=node_attr, edge_attr=edge_attr, timeout=timeout, threads=threads
    )
    pairs = enumerate(zip(plan.partitions, _first_places(plan, shards), strict=True))
    return plan.bag("unique", [(_select, part, places, i) for i, (part, places) in pairs])


class _Sealed:
    """A list that Dask does not search for tasks and keys."""

    def __init__(self, items: Iterable[Any]) -> None:
        self.items = _rdkit_pickles.Parcel(items)


class _MoleculeBag(_bag.Bag):  # type: ignore[misc]
    """A bag whose computed list reaches the client with the properties of its molecules."""

    def __dask_postcompute__(self) -> tuple[Any, ...]:
        return _joined, ()


def _joined(partitions: Iterable[Iterable[Any]]) -> list[Any]:
    return _rdkit_pickles.Parcel(itertools.chain.from_iterable(partitions))


class _Plan:
    """Tasks on top of a bag.

    The bag's own tasks stay as they are. Optimising them here would let go of the futures of a
    persisted bag, and the cluster would then drop their data.
    """

    def __init__(self, graphs: Any, **keywords: Any) -> None:
        # Bad keywords fail on the client.
        _batch.certificates((), **keywords)
        if not isinstance(graphs, _bag.Bag):
            raise TypeError(f"expected a Dask bag of graphs, not a {type(graphs).__name__}")
        self._token = uuid.uuid4().hex
        self._tasks: dict[_Key, Any] = {}
        local = _local_molecules(graphs)
        self._sources = [] if local else [graphs]
        tasks: list[Any]
        if local:
            tasks = [(operator.attrgetter("items"), _Sealed(part)) for part in local]
        else:
            tasks = [(_gather, part) for part in graphs.__dask_keys__()]
        self.partitions = self.add("partition", tasks)
        intact = bool(local) or _rdkit_pickles.pickles_keep_properties()
        (self.keywords,) = self.add("keywords", [_Sealed([keywords, intact])])

    def add(self, step: str, tasks: list[Any]) -> list[_Key]:
        keys = [(f"conauto-{step}-{self._token}", i) for i in range(len(tasks))]
        self._tasks.update(zip(keys, tasks, strict=True))
        return keys

    def bag(self, step: str, tasks: list[Any]) -> Any:
        name = self.add(step, tasks)[0][0]
        graph = _HighLevelGraph.from_collections(name, self._tasks, dependencies=self._sources)
        return (_bag.Bag if self._sources else _MoleculeBag)(graph, name, len(tasks))


def _local_molecules(graphs: Any) -> list[list[Any]] | None:
    """The partitions of a bag that `from_sequence` made of molecules, which are still whole."""
    layer = graphs.dask.layers.get(graphs.name)
    if len(graphs.dask.layers) > 1 or not isinstance(layer, _MaterializedLayer):
        return None
    partitions = [layer[key] for key in graphs.__dask_keys__()]
    are_lists = all(isinstance(part, list) for part in partitions)
    return (
        partitions if are_lists and any(map(_rdkit_pickles.holds_molecules, partitions)) else None
    )


def _first_places(plan: _Plan, shards: int | None) -> list[_Key]:
    """For each partition, the place of the first graph in the class of each of its graphs."""
    count = len(plan.partitions)
    shards = min(count, _MAX_DEFAULT_SHARDS) if shards is None else operator.index(shards)
    if shards < 1:
        raise ValueError(f"shards must be at least 1, not {shards}")

    def picks(step: str, keys: list[_Key], index: int) -> list[_Key]:
        # Tasks of their own, so that only the item travels.
        return plan.add(f"{step}{index}", [(operator.getitem, key, index) for key in keys])

    parts = enumerate(plan.partitions)
    split = plan.add("split", [(_split, part, i, plan.keywords, shards) for i, part in parts])
    merged = plan.add("merge", [(_merge, picks("piece", split, shard)) for shard in range(shards)])
    positions = enumerate(picks("piece", split, shards))
    return plan.add(
        "resolve", [(_resolve, own, picks("answer", merged, i)) for i, own in positions]
    )


@contextlib.contextmanager
def _warnings_relayed() -> Iterator[None]:
    """Gives this package's warnings to the client too, if there is one."""
    messages: list[str] = []
    token = _SINK.set(messages)
    try:
        yield
    finally:
        _SINK.reset(token)
        warn = getattr(sys.modules.get("distributed"), "warn", warnings.warn)
        for message in list(dict.fromkeys(messages))[:_MAX_WARNINGS]:
            warn(message)


def _gather(partition: Iterable[Any]) -> list[Any]:
    """A partition can be an iterator, which only one task could read."""
    with _warnings_relayed():
        return _rdkit_pickles.Parcel(partition)


def _certify(graphs: Iterable[Any], partition: int, sealed: _Sealed) -> list[bytes]:
    keywords, intact = sealed.items
    if not intact and "rdkit" in sys.modules:
        key = _rdkit_pickles.refusing_stripped(
            keywords["key"], keywords["node_attr"], keywords["edge_attr"]
        )
        keywords = {**keywords, "key": key}
    try:
        with _warnings_relayed():
            return list(_batch.certificates(graphs, **keywords))
    except Exception as error:
        _core._blame(error, f"partition {partition}", reword=True)
        raise


def _split(graphs: list[Any], partition: int, keywords: _Sealed, shards: int) -> list[Any]:
    """A `_Piece` for each shard, then each graph's position among the classes of all the pieces."""
    first_index: dict[bytes, int] = {}
    local_firsts = [
        first_index.setdefault(certificate, index)
        for index, certificate in enumerate(_certify(graphs, partition, keywords))
    ]
    by_shard: list[list[bytes]] = [[] for _ in range(shards)]
    for certificate in first_index:
        # The checksum only chooses the shard, which compares whole certificates.
        by_shard[zlib.crc32(certificate) % shards].append(certificate)
    indices = [np.array([first_index[c] for c in share], dtype=np.int64) for share in by_shard]
    positions = np.zeros(len(graphs), dtype=np.int64)
    positions[np.concatenate(indices)] = np.arange(len(first_index))
    start = partition << _INDEX_BITS
    pieces = [_Piece(share, start + at) for share, at in zip(by_shard, indices, strict=True)]
    return [*pieces, positions[np.array(local_firsts, dtype=np.int64)]]


def _merge(pieces: list[_Piece]) -> list[_Places]:
    first: dict[bytes, int] = {}
    return [
        np.fromiter(map(first.setdefault, piece.certificates, piece.places.tolist()), np.int64)
        for piece in pieces
    ]


def _resolve(positions: NDArray[np.int64], answers: list[_Places]) -> _Places:
    return np.concatenate(answers)[positions]


def _new_places(firsts: _Places, partition: int) -> _Places:
    """The places of the partition's graphs that are the first of their class."""
    places: _Places = firsts[firsts == (partition << _INDEX_BITS) + np.arange(len(firsts))]
    return places


def _class_numbers(firsts: _Places, all_new: _Places) -> list[int]:
    numbers: list[int] = np.searchsorted(all_new, firsts).tolist()
    return numbers


def _select(graphs: list[Any], firsts: _Places, partition: int) -> list[Any]:
    indices = _new_places(firsts, partition) - (partition << _INDEX_BITS)
    return _rdkit_pickles.Parcel(graphs[index] for index in indices)
