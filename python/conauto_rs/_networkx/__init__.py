"""networkx's backend `conauto`. networkx looks its functions up here, by their own names.

They keep networkx's signatures and conventions, and raise `NotImplementedError` for what they
cannot do exactly.
"""

from typing import Any, TypeVar

from . import invariants, isomorphism, triads
from .vf2pp import INDUCED, MONOMORPHIC, WHOLE

_T = TypeVar("_T")

could_be_isomorphic = invariants.could_be_isomorphic
fast_could_be_isomorphic = invariants.fast_could_be_isomorphic
faster_could_be_isomorphic = invariants.faster_could_be_isomorphic
is_isomorphic = isomorphism.is_isomorphic
rooted_tree_isomorphism = isomorphism.rooted_tree_isomorphism
tree_isomorphism = isomorphism.tree_isomorphism
triadic_census = triads.triadic_census
vf2pp_is_isomorphic = WHOLE.exists
vf2pp_isomorphism = WHOLE.first
vf2pp_all_isomorphisms = WHOLE.each
vf2pp_subgraph_is_isomorphic = INDUCED.exists
vf2pp_subgraph_isomorphism = INDUCED.first
vf2pp_all_subgraph_isomorphisms = INDUCED.each
vf2pp_is_monomorphic = MONOMORPHIC.exists
vf2pp_monomorphism = MONOMORPHIC.first
vf2pp_all_monomorphisms = MONOMORPHIC.each


def convert_from_nx(graph: _T, *_: Any, **__: Any) -> _T:
    """Each call reads the graph anew, since a cached copy would miss a changed attribute."""
    # networkx is about to cache the result in this dict, and would warn whenever it finds it there.
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("conauto", None)
    return graph


def convert_to_nx(result: _T, **_: Any) -> _T:
    return result
