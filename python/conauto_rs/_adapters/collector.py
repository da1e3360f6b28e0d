"""Results of millions of Python objects, over which each full collection would pass again."""

import gc
from collections.abc import Callable
from typing import TypeVar

_T = TypeVar("_T")

# Nodes and edges from which full collections take much of the time, and keep Ctrl-C waiting.
_BULK_SIZE = 1 << 17
_NEVER = 2**31 - 2


def in_bulk(size: int, build: Callable[[], _T]) -> _T:
    """Builds a result of `size` nodes and edges. If that is large, full collections wait."""
    young, middle, old = gc.get_threshold()
    if size < _BULK_SIZE or old == _NEVER:
        return build()
    try:
        gc.set_threshold(young, middle, _NEVER)
        return build()
    finally:
        try:
            _restore(old)
        finally:
            # A Ctrl-C that has waited for the last step of `build` lands in the first try.
            _restore(old)


def _restore(old: int) -> None:
    young, middle, present = gc.get_threshold()
    # The program may have chosen another threshold since.
    if present == _NEVER:
        gc.set_threshold(young, middle, old)
