"""The pickled state of a `Graphs`. Every version that was ever written must load."""

from typing import Any

import numpy as np

from .. import _core
from .contents import Array, Contents, Dictionary, only_used

_VERSION = 1


def state_of(contents: Contents) -> tuple[int, dict[str, Any]]:
    """Only bytes, text and the user's own values, so that it needs no one version of NumPy."""
    packed, names = contents.packed, contents.packed.names()
    name_values = None
    if contents.node_names is not None:
        names, name_values = only_used(contents.name_codes(), contents.node_names.items)
    colors = [each and only_used(*each) for each in (packed.node_colors(), packed.edge_colors())]
    return _VERSION, {
        "offsets": [_dump(packed.node_offsets()), _dump(packed.edge_offsets())],
        "ends": [_dump(packed.ends(0)), _dump(packed.ends(1))],
        "directed": _dump(packed.directed()),
        "colors": [each and (_dump(each[0]), each[1]) for each in colors],
        "names": None if names is None else (_dump(names), name_values),
        "ids": None if contents.id_codes is None else _dump(contents.ids()),
    }


def contents_of(state: Any) -> Contents:
    version = state[0] if isinstance(state, tuple) and state else None
    if version != _VERSION:
        raise ValueError(
            f"this Graphs pickle has version {version!r}: it is damaged or needs a newer conauto_rs"
        )
    try:
        return _load_version_1(state[1])
    except (ValueError, TypeError, LookupError) as error:
        raise ValueError(f"damaged Graphs pickle: {error}") from None


def _load_version_1(fields: dict[str, Any]) -> Contents:
    node_offsets, edge_offsets = (_load(each).astype(np.int64) for each in fields["offsets"])
    sources, targets = map(_load, fields["ends"])
    names = name_values = None
    if fields["names"] is not None:
        names, name_values = _load(fields["names"][0]), fields["names"][1]
        if name_values is not None and np.any((names < 0) | (names >= len(name_values))):
            raise ValueError("a node has no name")
        starts = np.repeat(node_offsets[:-1], np.diff(edge_offsets))
        sources, targets = names[starts + sources], names[starts + targets]
    node_colors, edge_colors = (each and (_load(each[0]), each[1]) for each in fields["colors"])
    packed, _, _ = _core._assemble(
        {"node_offsets": node_offsets, "edge_offsets": edge_offsets, "names": names},
        (sources, targets),
        (node_colors, edge_colors),
        _load(fields["directed"]) != 0,
        True,
        1,
        lambda fault, row: ValueError(f"the {fault} in row {row} is wrong"),
    )
    contents = Contents(
        packed, node_names=None if name_values is None else Dictionary.of(name_values)
    )
    if fields["ids"] is None:
        return contents
    ids = _load(fields["ids"])
    if len(ids) != len(packed):
        raise ValueError("it has not one id for each graph")
    return contents._replace(id_codes=np.arange(len(ids)), id_values=Dictionary(lambda: ids))


def _dump(array: Array) -> tuple[str, Any]:
    if array.dtype.kind == "O":
        return "O", array.tolist()
    return array.dtype.str, array.tobytes()


def _load(dumped: tuple[str, Any]) -> Array:
    kind, data = dumped
    if kind == "O":
        return np.fromiter(data, object)
    return np.frombuffer(data, kind).astype(np.dtype(kind).newbyteorder("="))
