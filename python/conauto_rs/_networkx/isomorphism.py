"""`is_isomorphic`, and the isomorphisms of trees."""

from typing import Any

import networkx as nx

from .._core import are_isomorphic, as_graph, find_isomorphism
from .._types import Node
from .colors import by_match, colored


def is_isomorphic(G1: Any, G2: Any, node_match: Any = None, edge_match: Any = None) -> bool:
    # To us an edge is an arc each way, but networkx does not compare the two.
    if G1.is_directed() != G2.is_directed():
        raise nx.NetworkXError("Graphs G1 and G2 are not of the same type.")
    if node_match is None and edge_match is None:
        return are_isomorphic(G1, G2)
    nodes, edges = by_match(node_match), by_match(edge_match)
    return are_isomorphic(colored(G1, nodes, edges), colored(G2, nodes, edges))


def tree_isomorphism(t1: Any, t2: Any) -> list[tuple[Node, Node]]:
    _check_trees(t1, t2)
    return list((find_isomorphism(t1, t2) or {}).items())


def rooted_tree_isomorphism(t1: Any, root1: Node, t2: Any, root2: Node) -> list[tuple[Node, Node]]:
    if t1.is_directed() or t2.is_directed() or root1 not in t1 or root2 not in t2:
        raise NotImplementedError("the trees must be undirected, and hold their roots")
    _check_trees(t1, t2)
    mapping = find_isomorphism(
        as_graph(t1, node_colors={root1: "root"}), as_graph(t2, node_colors={root2: "root"})
    )
    return list({root1: root2, **mapping}.items()) if mapping else []


def _check_trees(t1: Any, t2: Any) -> None:
    for name, tree in (("t1", t1), ("t2", t2)):
        if not nx.is_tree(tree):
            raise nx.NetworkXError(f"{name} is not a tree")
