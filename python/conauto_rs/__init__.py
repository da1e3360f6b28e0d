"""Exact graph isomorphism, automorphism groups and canonical forms.

>>> import conauto_rs as ca
>>> ca.are_isomorphic([(0, 1), (1, 2)], [("a", "b"), ("a", "c")])
True
"""

import importlib as _importlib
import typing as _typing

from ._batch import certificates, classify, unique
from ._core import Graph, __version__, are_isomorphic, as_graph, certificate, find_isomorphism
from ._files import read, write
from ._results import AutomorphismGroup, CanonicalForm, Match
from ._solve import automorphisms, canonical_form, isomorphisms, match

__all__ = [
    "AutomorphismGroup",
    "CanonicalForm",
    "Graph",
    "Graphs",
    "Match",
    "__version__",
    "are_isomorphic",
    "as_graph",
    "automorphisms",
    "canonical_form",
    "certificate",
    "certificates",
    "classify",
    "draw",
    "find_isomorphism",
    "isomorphisms",
    "match",
    "read",
    "unique",
    "write",
]

if _typing.TYPE_CHECKING:
    from . import dask as dask
    from . import families as families
    from . import mining as mining
    from ._collections import Graphs
    from ._draw import draw
else:
    # Imported on first use: NumPy alone would take longer to load than the rest of the package.
    _LAZY_MODULES = ("dask", "families", "mining")
    _LAZY_NAMES = {"Graphs": "_collections", "draw": "_draw"}

    def __getattr__(name: str) -> object:
        if name in _LAZY_MODULES:
            return _importlib.import_module(f"{__name__}.{name}")
        if name in _LAZY_NAMES:
            return getattr(_importlib.import_module(f"{__name__}.{_LAZY_NAMES[name]}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *_LAZY_NAMES, "families", "mining"})
