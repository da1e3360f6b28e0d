"""The nine `vf2pp` functions: three questions about three kinds of mapping.

Each maps nodes of the first graph onto the second, which is the pattern. An empty graph has none.
"""

from collections.abc import Callable, Hashable, Iterator
from typing import Any, NamedTuple

import networkx as nx

from .._core import Graph, as_graph, find_isomorphism
from .._solve import isomorphisms
from .._types import Node
from .colors import by_label, colored

Morphism = dict[Node, Node]


class Kind(NamedTuple):
    find_one: Callable[[Graph, Graph], Morphism | None]
    find_all: Callable[[Graph, Graph], Iterator[Morphism]]

    def exists(self, *arguments: Any, **keywords: Any) -> bool:
        return self.first(*arguments, **keywords) is not None

    def first(self, *arguments: Any, **keywords: Any) -> Morphism | None:
        graphs = _read(*arguments, **keywords)
        return None if graphs is None else self.find_one(*graphs)

    def each(self, *arguments: Any, **keywords: Any) -> Iterator[Morphism]:
        if graphs := _read(*arguments, **keywords):
            yield from self.find_all(*graphs)


def _read(
    FG: Any, SG: Any, node_label: Hashable = None, default_label: Hashable = None
) -> tuple[Graph, Graph] | None:
    if not len(FG) or not len(SG):
        return None
    if FG.is_directed() != SG.is_directed():
        raise nx.NetworkXError("SG and FG must have the same directedness")
    if node_label is None:
        return as_graph(FG), as_graph(SG)
    labels = by_label(node_label, default_label)
    return colored(FG, labels), colored(SG, labels)


def _of_subgraphs(induced: bool) -> Kind:
    def find_all(graph: Graph, pattern: Graph) -> Iterator[Morphism]:
        from ..mining import embeddings

        for embedding in embeddings(pattern, graph, induced=induced):
            yield {image: node for node, image in embedding.items()}

    return Kind(lambda graph, pattern: next(find_all(graph, pattern), None), find_all)


WHOLE = Kind(find_isomorphism, isomorphisms)
INDUCED = _of_subgraphs(induced=True)
MONOMORPHIC = _of_subgraphs(induced=False)
