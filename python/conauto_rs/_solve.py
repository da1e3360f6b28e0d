"""The solving functions that return a result object."""

from collections.abc import Iterator
from typing import Literal

from . import _core
from ._results import AutomorphismGroup, CanonicalForm, Match, each_mapping
from ._types import Attr, GraphLike, Node


def match(
    a: GraphLike,
    b: GraphLike,
    method: Literal["auto", "conauto", "conauto-1.2"] = "auto",
    *,
    node_attr: Attr = None,
    edge_attr: Attr = None,
    timeout: float | None = None,
) -> Match:
    """Search for an isomorphism, and count the work.

    "conauto" backtracks level by level, "conauto-1.2" adds the Components Theorem, and "auto" is
    what `are_isomorphic` runs. The keywords are those of `are_isomorphic`.
    """
    return Match(*_core._match(a, b, method, (node_attr, edge_attr, timeout, None)))


def isomorphisms(
    a: GraphLike,
    b: GraphLike,
    *,
    node_attr: Attr = None,
    edge_attr: Attr = None,
    timeout: float | None = None,
) -> Iterator[dict[Node, Node]]:
    """Yield every isomorphism once, lazily, as a dict from the nodes of `a` to those of `b`.

    All searching is done before this returns, so `timeout` does not limit the listing. The keywords
    are those of `are_isomorphic`.
    """
    return each_mapping(_core._isomorphisms(a, b, (node_attr, edge_attr, timeout, None)))


def automorphisms(
    g: GraphLike, *, node_attr: Attr = None, edge_attr: Attr = None, timeout: float | None = None
) -> AutomorphismGroup:
    """Find the exact order, the orbits and generators of a graph's automorphism group.

    The keywords are those of `are_isomorphic`.
    """
    return AutomorphismGroup(*_core._automorphisms(g, (node_attr, edge_attr, timeout, None)))


def canonical_form(
    g: GraphLike,
    *,
    node_attr: Attr = None,
    edge_attr: Attr = None,
    timeout: float | None = None,
    scheme: int | None = None,
) -> CanonicalForm:
    """Find a labelling under which isomorphic graphs become equal, and the automorphism group.

    The keywords are those of `certificate`.
    """
    return CanonicalForm(*_core._canonical_form(g, (node_attr, edge_attr, timeout, scheme)))
