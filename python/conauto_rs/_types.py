"""Names for the types that the public functions share."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, Literal, TypeAlias

# Which types count as graphs depends on libraries that are never imported; see docs/inputs.md.
GraphLike: TypeAlias = object
Node: TypeAlias = Any
Attr: TypeAlias = Hashable | Sequence[Hashable] | Callable[[Any], Hashable] | None
# The nodes, refinements and backjumps of a search.
Counters: TypeAlias = tuple[int, int, int]
# Unions of literals, because stubtest takes an alias of one `Literal` for a function.
WriteFormat: TypeAlias = (
    Literal["graph6", "sparse6", "digraph6", "parquet", "feather", "gspan", "tu"]
    | Literal["dimacs", "sivalab", "edgelist", "csv", "tsv", "snap"]
)
ReadFormat: TypeAlias = (
    WriteFormat
    | Literal["adjlist", "matrix", "mtx", "metis", "dreadnaut"]
    | Literal["graphml", "gml", "gexf", "pajek", "json", "smiles", "sdf"]
)
