"""Errors that say where in a file they arose."""

from __future__ import annotations


def blamed(place: str, error: TypeError | ValueError) -> TypeError | ValueError:
    kind = TypeError if isinstance(error, TypeError) else ValueError
    return kind(f"{place}: {error}")
