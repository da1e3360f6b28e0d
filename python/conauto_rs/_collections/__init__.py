"""Many graphs in a few flat arrays."""

from .graphs import Graphs

__all__ = ["Graphs"]
