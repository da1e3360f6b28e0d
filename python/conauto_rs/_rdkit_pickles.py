"""RDKit's objects between the processes of a Dask cluster.

Its pickles leave out the properties of molecules, atoms and bonds unless a setting of the whole
process says otherwise, and its functions cannot be pickled at all.
"""

import io
import pickle
import sys
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import cloudpickle

from ._types import Attr

# Atom properties that every pickle keeps.
_ALWAYS_KEPT = ("molAtomMapNumber", "dummyLabel")
# The ways of reading a property that do not fail when it is missing.
_LENIENT_READERS = frozenset({"HasProp", "GetPropsAsDict", "GetPropNames"})


def _chem() -> Any:
    return sys.modules.get("rdkit.Chem.rdchem")


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def reducer_override(self, obj: Any) -> Any:
        chem = _chem()
        if type(obj) in (chem.Mol, chem.RWMol):
            binary = obj.ToBinary(chem.PropertyPickleOptions.AllProps)
            return type(obj), (binary,), obj.__getstate__()
        if type(obj) is type(chem.Atom.GetSymbol):
            # A method's `__module__` is the name of its class.
            home = sys.modules.get(obj.__module__) or getattr(chem, obj.__module__, None)
            name = obj.__name__
            if getattr(home, name, None) is obj:
                return getattr, (home, name)
        return super().reducer_override(obj)


class Parcel(list[Any]):
    """A list whose pickle keeps all properties of its molecules, and RDKit's functions."""

    def __reduce__(self) -> tuple[Any, ...]:
        if _chem() is None:
            return Parcel, (list(self),)
        pickled = io.BytesIO()
        _Pickler(pickled).dump(list(self))
        return _unpack, (pickled.getvalue(),)


def _unpack(pickled: bytes) -> Parcel:
    return Parcel(pickle.loads(pickled))


def holds_molecules(items: Iterable[object]) -> bool:
    """Whether an item is a molecule, or a record that has one."""
    chem = _chem()
    if chem is None:
        return False
    for item in items:
        record = item.values() if isinstance(item, Mapping) else item
        fields = record if isinstance(item, Mapping | tuple) else [item]
        if any(isinstance(field, chem.Mol) for field in fields):  # type: ignore[attr-defined]
            return True
    return False


def pickles_keep_properties() -> bool:
    """Whether the user has told RDKit to pickle the properties of atoms or bonds."""
    chem = _chem()
    if chem is None:
        return False
    options = chem.PropertyPickleOptions
    return bool(chem.GetDefaultPickleProperties() & (options.AtomProps | options.BondProps))


def refusing_stripped(
    key: Callable[[Any], Any] | None, node_attr: Attr, edge_attr: Attr
) -> Callable[[Any], Any] | None:
    """`key`, failing on a molecule that came through a pickle without the properties that count."""
    checks = [("atoms", _missing_from(node_attr)), ("bonds", _missing_from(edge_attr))]
    if not any(missing for _, missing in checks):
        return key

    def checked_key(item: Any) -> Any:
        graph, chem = item if key is None else key(item), _chem()
        # Parsing leaves computed properties on a molecule, which a pickle drops with the others.
        if chem and isinstance(graph, chem.Mol) and not len(graph.GetPropNames(True, True)):
            for subject, missing in checks:
                parts = list(graph.GetAtoms() if subject == "atoms" else graph.GetBonds())
                if missing and parts and (lost := missing(parts)):
                    raise ValueError(
                        f"the molecule's {subject} reached this worker without {lost}, which "
                        "RDKit's pickles leave out. Make the molecules on the workers, pass "
                        "dask.bag.from_sequence(molecules) directly, or first call Chem."
                        "SetDefaultPickleProperties(Chem.PropertyPickleOptions.AllProps) in "
                        "every process"
                    )
        return graph

    return checked_key


def _missing_from(attr: Any) -> Callable[[list[Any]], str | None] | None:
    """A function that tells what `attr` reads and none of some atoms or bonds has."""
    if callable(attr):
        if _LENIENT_READERS.isdisjoint(getattr(getattr(attr, "__code__", None), "co_names", ())):
            return None
        return lambda parts: None if any(map(_has_properties, parts)) else "their properties"
    listed = attr if isinstance(attr, list | tuple) else [attr]
    names = [name for name in listed if isinstance(name, str) and name not in _ALWAYS_KEPT]

    def missing(parts: list[Any]) -> str | None:
        lost = (name for name in names if not any(part.HasProp(name) for part in parts))
        return next((f"the property {name!r}" for name in lost), None)

    return missing if names else None


def _has_properties(part: Any) -> bool:
    return len(part.GetPropNames(True, True)) > 0
