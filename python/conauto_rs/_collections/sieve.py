"""Classes of a collection, with certificates only for graphs that a cheap invariant leaves tied.

In most data sets most graphs differ, and a graph whose invariant no other has is its own class.
"""

from collections.abc import Callable

import numpy as np

from .. import _core
from .contents import Array

# The first graphs show whether the sieve pays: this part of all, but no fewer than so many.
_SAMPLE_DIVISOR = 32
_MIN_SAMPLE = 256
# It does not if more than this part of them tie.
_MAX_TIED = 0.75


def class_numbers(
    packed: _core._Packed, threads: int | None, classify: Callable[[_core._Packed], Array]
) -> Array | None:
    """None if too many graphs tie. `classify` gives the exact classes of those that do."""
    sample = max(_MIN_SAMPLE, len(packed) // _SAMPLE_DIVISOR)
    if len(packed) < sample or len(_tied(packed, sample, threads)) > _MAX_TIED * sample:
        return None
    tied = _tied(packed, len(packed), threads)
    labels = np.arange(len(packed))
    labels[tied] = len(packed) + classify(packed.select(tied, True, True))
    return _core._number_integers(labels, threads)[0].astype(np.int64)


def _tied(packed: _core._Packed, count: int, threads: int | None) -> Array:
    codes, _ = _core._number_integers(packed.invariants(count, threads), threads)
    return np.flatnonzero(np.bincount(codes)[codes] > 1)
