"""Names for the types that the public functions share."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeAlias

# Which types count as graphs depends on libraries that are never imported; see docs/inputs.md.
GraphLike: TypeAlias = object
Node: TypeAlias = Any
Attr: TypeAlias = Hashable | Sequence[Hashable] | Callable[[Any], Hashable] | None
# The nodes, refinements and backjumps of a search.
Counters: TypeAlias = tuple[int, int, int]
