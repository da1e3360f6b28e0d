"""Subgraphs of large networks and of collections: censuses, neighbourhoods, search and patterns."""

from ._census import Census, census
from ._embeddings import count, embeddings
from ._frequent import Frequent, frequent
from ._neighborhoods import Neighborhoods, neighborhoods

__all__ = [
    "Census",
    "Frequent",
    "Neighborhoods",
    "census",
    "count",
    "embeddings",
    "frequent",
    "neighborhoods",
]
