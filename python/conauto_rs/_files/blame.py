"""Messages that say where in a file a fault is, and are safe to print."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager

from .._core import _shortened

# What steers a terminal, turns the direction of writing, or is no character at all.
_UNPRINTABLE = re.compile(
    r"[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]"
)


def escaped(text: str) -> str:
    """The escapes are those of both Python and JSON."""
    return _UNPRINTABLE.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def blamed(place: str, error: TypeError | ValueError) -> TypeError | ValueError:
    kind = TypeError if isinstance(error, TypeError) else ValueError
    return kind(_shortened(escaped(f"{place}: {error}")))


@contextmanager
def reading_as(title: str, name: str, worded: type[Exception] = Exception) -> Iterator[None]:
    """Blames the file for whatever a library stumbles over: KeyError, IndexError and others."""
    try:
        yield
    except (MemoryError, Warning):
        raise
    except ImportError as error:
        raise ImportError(f"{name}: {error}", name=error.name) from error
    except Exception as error:
        is_worded = isinstance(error, (ValueError, SyntaxError, worded))
        reason = str(error) if is_worded else f"{type(error).__name__}: {error}"
        raise blamed(f"{name}: this cannot be read as {title}", ValueError(reason)) from error
