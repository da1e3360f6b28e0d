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
else:
    # Imported on first use: NumPy alone would take longer to load than the rest of the package.
    _LAZY_MODULES = ("dask", "families", "mining")

    def __getattr__(name: str) -> object:
        if name in _LAZY_MODULES:
            return _importlib.import_module(f"{__name__}.{name}")
        if name == "Graphs":
            return _importlib.import_module(f"{__name__}._collections").Graphs
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), "Graphs", "families", "mining"})
