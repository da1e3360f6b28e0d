"""Results of millions of Python objects. Python heeds no signal while it collects or frees them."""

import _thread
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


def discard(size: int, unfinished: object) -> None:
    """Empties a large object's dicts item by item on another thread, so Ctrl-C need not wait."""

    def empty() -> None:
        for member in list(vars(unfinished).values()):
            while isinstance(member, dict) and member:
                member.popitem()

    if size >= _BULK_SIZE:
        # `Thread.start` would wait for the thread's first turn.
        _thread.start_new_thread(empty, ())


def _restore(old: int) -> None:
    young, middle, present = gc.get_threshold()
    # The program may have chosen another threshold since.
    if present == _NEVER:
        gc.set_threshold(young, middle, old)
