"""What an adapter is asked for, and what it hands to the native reader."""

import time
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol, TypeVar

_T = TypeVar("_T")


class Request(NamedTuple):
    """The caller's keywords. The deadline is by `time.monotonic`."""

    directed: bool | None = None
    multigraph: bool | None = None
    has_edge_attr: bool = False
    deadline: float = float("inf")

    @property
    def has_keywords(self) -> bool:
        return self.directed is not None or self.multigraph is not None

    def paced(self, steps: Iterable[_T]) -> Iterator[_T]:
        """The steps of a long loop, until the deadline."""
        for step in steps:
            if time.monotonic() >= self.deadline:
                raise TimeoutError("the time limit ran out")
            yield step


class Columns(Protocol):
    """The attributes that `node_attr` or `edge_attr` choose from."""

    @property
    def names(self) -> Sequence[Any]: ...

    def values(self, name: object) -> Iterable[Any] | None: ...


class Rows(NamedTuple):
    """The attributes of a run of nodes or edges. Their type, if any, is part of their colours."""

    length: int
    columns: Columns
    of_type: Any = None


class Entries(NamedTuple):
    """A sparse matrix, with the three vectors of SciPy's "coo". No place is listed twice."""

    shape: tuple[int, ...]
    row: Any
    col: Any
    data: Any
    format: str = "coo"


class Parts(NamedTuple):
    """A graph, by its edges or by its adjacency matrix. Iterators are read under the deadline."""

    # Pairs of vertices below `n`, which may be an (m, 2) array; without `n`, pairs of names.
    edges: Any = ()
    n: int | None = None
    # None if it is undirected in case every arc has its reverse.
    directed: bool | None = False
    multigraph: bool | None = None
    # Instead of all the above: a list of rows, an array of real numbers, or a sparse matrix.
    matrix: Any = None
    # The distinct names of all nodes, in order.
    names: Iterable[Any] | None = None
    # What `node_attr` and `edge_attr` choose from: runs of rows, or the data of each in turn.
    node_data: list[Rows] | Iterator[Any] | None = None
    edge_data: list[Rows] | Iterator[Any] | None = None
    # A call gives each only once, however many graphs it reads.
    warnings: Sequence[str] = ()
    # Whether it is a library's graph, which says what it is, and so takes no keywords.
    is_whole: bool = False
