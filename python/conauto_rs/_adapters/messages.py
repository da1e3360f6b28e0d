"""Warnings, shown at the user's own line."""

import sys
import warnings
from contextvars import ContextVar

from .classes import is_a

# While it holds a list, messages go there instead, so that a Dask worker can send them on.
SINK: ContextVar[list[str] | None] = ContextVar("sink", default=None)
_READ_BY_ONE_RULE = ("networkx", "igraph", "rustworkx", "rdkit", "numpy", "scipy")


def warn(message: str) -> None:
    """Warns at the nearest line outside this package."""
    if (messages := SINK.get()) is not None:
        return messages.append(message)
    level, frame = 1, sys._getframe()
    while frame.f_back and str(frame.f_globals.get("__name__")).partition(".")[0] == "conauto_rs":
        level, frame = level + 1, frame.f_back
    return warnings.warn(message, stacklevel=level)


def warn_of_one_sided_colors(
    a: object, b: object, has_colors: list[tuple[bool, bool]], have_edges: bool
) -> None:
    """A matrix or a file brings its weights as colours unasked, while others need `edge_attr`."""
    if type(a) is type(b) and (is_a(a, *_READ_BY_ONE_RULE) or hasattr(type(a), "__dlpack__")):
        return
    for subject, first, second in zip(("node", "edge"), *has_colors, strict=True):
        if first != second and (subject == "node" or have_edges):
            warn(
                f"only the {'first' if first else 'second'} graph has {subject} colours, so the "
                f"two are not isomorphic: name the other's with {subject}_attr, or write "
                "as_graph(graph).without_colors()"
            )
