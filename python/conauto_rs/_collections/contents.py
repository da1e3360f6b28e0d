"""What a `Graphs` holds: packed graphs, and the values that their numbers stand for."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._adapters import arrays

Array: TypeAlias = NDArray[Any]


class Dictionary:
    """The values that some codes stand for. They become Python objects only on demand."""

    def __init__(self, make: Callable[[], Array]) -> None:
        self._make = make

    @classmethod
    def of(cls, values: Sequence[Any]) -> "Dictionary":
        return cls(lambda: np.fromiter(values, object, len(values)))

    @cached_property
    def array(self) -> Array:
        return self._make()

    @cached_property
    def items(self) -> list[Any]:
        return list(arrays.values(self.array))


def decoded(codes: Array, dictionary: Dictionary | None) -> Array:
    """Without a dictionary, codes stand for themselves."""
    return codes if dictionary is None else dictionary.array[codes]


class Contents(NamedTuple):
    packed: _core._Packed
    # None where the graphs are only numbered.
    id_codes: Array | None = None
    id_values: Dictionary | None = None
    node_names: Dictionary | None = None

    def ids(self) -> Array:
        if self.id_codes is None:
            return np.arange(len(self.packed))
        return decoded(self.id_codes, self.id_values)

    def name_codes(self) -> Array:
        """A code in `node_names` for each node."""
        codes = self.packed.names()
        return positions(self.packed.node_offsets()) if codes is None else codes


def positions(offsets: Array) -> Array:
    """For each item between some offsets, its position after the last of them."""
    return np.asarray(np.arange(offsets[-1]) - np.repeat(offsets[:-1], np.diff(offsets)))


def offsets_of(counts: Array) -> Array:
    offsets = np.zeros(len(counts) + 1, np.int64)
    np.cumsum(counts, out=offsets[1:])
    return offsets


def only_used(codes: Array, values: list[Any]) -> tuple[Array, list[Any]]:
    """A selection shares its values with the collection that it came from."""
    new_codes, first_rows = _core._number_integers(codes, 1)
    return new_codes, [values[code] for code in codes[first_rows].tolist()]
