"""Which library's class an object is of, told from class names, so that nothing is imported."""

import functools
import reprlib
from collections.abc import Iterable

_REPR = reprlib.Repr()
_REPR.maxstring = _REPR.maxother = 80
_REPR.maxlist = _REPR.maxtuple = 12
# A short `repr` for messages.
show = _REPR.repr

FRAMES = ("pandas.DataFrame", "polars.DataFrame", "pyarrow.Table", "pyarrow.RecordBatch")
# Their classes mean something of their own, and must not be taken for plain containers.
LIBRARIES = ("igraph", "networkx", "pandas", "polars", "pyarrow", "rustworkx", "scipy", "xarray")
SPARSE = ("scipy.sparray", "scipy.spmatrix")


def is_a(value: object, *names: str) -> bool:
    """Whether it is of a class such as "pandas.Series", or of any of a library such as "pandas"."""
    cls: type = type(value)
    return not ancestry(cls).isdisjoint(names)


def _ancestry(cls: type) -> frozenset[str]:
    bases = [(str(base.__module__).partition(".")[0], base.__name__) for base in cls.__mro__]
    return frozenset(name for library, base in bases for name in (library, f"{library}.{base}"))


ancestry = functools.lru_cache(maxsize=64)(_ancestry)


def refuse_one_graph(graphs: object) -> None:
    """Iterating over one graph gives its columns, nodes or attributes, which are no graphs."""
    if is_a(graphs, *FRAMES):
        raise TypeError(
            "expected graphs, not a table: write Graphs.from_table(table, by=...) for the edges of "
            "many graphs, table[column] for a column of graphs, or [table] for one"
        )
    nodes = graphs if isinstance(graphs, Iterable) and is_a(graphs, "networkx.Graph") else ()
    if is_a(graphs, "igraph.Graph", "rustworkx.PyGraph", "rustworkx.PyDiGraph", "rdflib.Graph") or (
        isinstance(next(iter(nodes), None), int | str)
    ):
        raise TypeError(f"expected graphs, not one {type(graphs).__name__}: write [graph]")
