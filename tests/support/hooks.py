"""The tests' way to the package's private names, for what its public ones cannot show or force."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

import conauto_rs as ca
from conauto_rs import _core
from conauto_rs._cli.flags import with_flags
from conauto_rs.families._designs import random_square
from conauto_rs.families._fields import _Field as PrimePowerField
from conauto_rs.mining import _frequent as frequent_module

__all__ = ["PrimePowerField", "frequent_module", "random_square", "with_flags"]

# Those that this processor can run, with the default first.
KERNELS = _core._kernels()
STORAGES = ("dense", "sparse")


@contextmanager
def using_kernel(name: str) -> Iterator[None]:
    _core._use_kernel(name)
    try:
        yield
    finally:
        _core._use_kernel(None)


def with_storage(graph: ca.Graph, storage: Literal["dense", "sparse"]) -> ca.Graph:
    return graph._with_storage(storage)


def take_reached() -> dict[str, bool]:
    """For each of the solver's strategies, whether it has run since the last call."""
    return dict(_core._take_reached())
