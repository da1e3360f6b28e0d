"""Subgraphs of large networks and of collections: censuses, neighbourhoods, search and patterns."""

__all__: list[str] = []
