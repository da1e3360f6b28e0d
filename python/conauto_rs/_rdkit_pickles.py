"""RDKit's objects between the processes of a Dask cluster.

Its pickles leave out the properties of molecules, atoms and bonds unless a setting of the whole
process says otherwise, and its functions cannot be pickled at all.
"""

import io
import pickle
import re
import sys
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import cloudpickle

from ._types import Attr

# Properties that a pickle keeps, or that some versions of RDKit add to whatever they unpickle.
_ALWAYS_KEPT = frozenset({"molAtomMapNumber", "dummyLabel", "__computedProps"})
_PROPERTY_READER = re.compile(r"\b(Has|Get\w*)Prop(Names|sAsDict)?\b")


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
    if node_attr is None and edge_attr is None:
        return key

    def checked_key(item: Any) -> Any:
        graph, chem = item if key is None else key(item), _chem()
        # Parsing leaves computed properties on a molecule, which a pickle drops with the others.
        is_stripped = chem and isinstance(graph, chem.Mol) and not _has_properties(graph)
        if is_stripped and (
            lost := _missing(node_attr, graph.GetAtoms()) or _missing(edge_attr, graph.GetBonds())
        ):
            raise ValueError(
                f"the molecule reached this worker without {lost}, which RDKit's pickles leave "
                "out. Make the molecules on the workers, pass dask.bag.from_sequence(molecules) "
                "directly, or first call Chem.SetDefaultPickleProperties(Chem."
                "PropertyPickleOptions.AllProps) in every process"
            )
        return graph

    return checked_key


def _missing(attr: Any, parts: Any) -> str | None:
    """What `attr` reads and none of some atoms or bonds has."""
    if callable(attr):
        is_lost = not any(map(_has_properties, parts)) and _PROPERTY_READER.search(
            _used(attr, parts)
        )
        return "the properties of its atoms and bonds" if is_lost else None
    for name in attr if isinstance(attr, list | tuple) else [attr]:
        is_needed = isinstance(name, str) and name not in _ALWAYS_KEPT and len(parts)
        if is_needed and not any(part.HasProp(name) for part in parts):
            return f"the property {name!r}"
    return None


class _Watched:
    """Stands in for an atom or a bond, and notes what is asked of it."""

    def __init__(self, part: Any, names: list[str]) -> None:
        self._part, self._names = part, names

    def __getattr__(self, name: str) -> Any:
        self._names.append(name)
        return getattr(self._part, name)


def _used(function: Any, parts: Any) -> str:
    """The methods that a function names, and those that it or its helpers call on the parts."""
    names = list(getattr(getattr(function, "__code__", None), "co_names", ()))

    try:
        for part in parts:
            function(_Watched(part, names))
    except Exception as error:
        # RDKit's own functions refuse the stand-in, and say who they are.
        names.append(str(error))
    return " ".join(names)


def _has_properties(item: Any) -> bool:
    return not _ALWAYS_KEPT.issuperset(item.GetPropNames(True, True))
