"""`node_attr` and `edge_attr`, for data that are no dicts and for data in columns."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import chain, islice, repeat
from types import SimpleNamespace
from typing import Any

from .classes import is_a, show
from .parts import Rows

_WAYS_TO_GIVE_COLORS = {
    "node": "to give the colours themselves, write as_graph(..., node_colors=...)",
    "edge": "to give the colours themselves, write Graph(n, edges, edge_colors=...)",
}


def checked(subject: str, attr: Any) -> Any:
    """A name, a tuple of names, or None for no names."""
    is_listed = isinstance(attr, list | tuple)
    is_tensor = hasattr(attr, "__dlpack__") and not is_a(attr, "numpy.generic")
    if not (is_tensor or isinstance(attr, frozenset) or hasattr(attr, "__next__")):
        with suppress(TypeError):
            hash(names := tuple(attr) if is_listed else attr)
            return (names or None) if is_listed else attr
    raise TypeError(
        f"{subject}_attr must be an attribute name, a list or tuple of names, or a function, not "
        f"{show(attr)}; {_WAYS_TO_GIVE_COLORS[subject]}"
    )


def complaints(subject: str, attr: Any, missing: list[Any] | None) -> list[str]:
    """The input has no data, or none has a name, which is then usually misspelt."""
    if missing is not None:
        return [f"no {subject} has the attribute {show(name)}" for name in missing]
    why = f"no {subject} of this input has attributes; {_WAYS_TO_GIVE_COLORS[subject]}"
    return [f"{subject}_attr={show(attr)} has no effect: {why}"]


def look_up(data: Any, name: Any) -> tuple[Any, ...]:
    """The value under that name, if there is one."""
    # A row of a data frame is no `Mapping`, and its own `name` and `size` hide its entries.
    if isinstance(data, Mapping) or is_a(data, "pandas.Series"):
        return (data[name],) if name in data else ()
    if not hasattr(data, "GetPropsAsDict"):
        return (getattr(data, name),) if isinstance(name, str) and hasattr(data, name) else ()
    if (stored := data.GetPropsAsDict(True, True, False).get(name)) is None:
        return ()
    # RDKit turns text that looks like a number into one. That stands only where the text is the
    # number's one spelling, so that "1.1" and "1.10", or "7" and "007", stay apart.
    number = data.GetPropsAsDict(True, True, True)[name] if isinstance(stored, str) else stored
    is_whole_float = isinstance(number, float) and number.is_integer()
    return (number if str(number) == stored and not is_whole_float else stored,)


def colors(runs: list[Rows], attr: Any) -> tuple[Iterable[Any], list[Any]]:
    """The colour of each row in turn, and the names that no column has.

    A colour is the one that the keyword chooses, the row's type, or a pair of both.
    """
    named = () if attr is None or callable(attr) else attr if isinstance(attr, tuple) else (attr,)
    found, blocks = set(), []
    for count, columns, of_type in (rows for rows in runs if rows.length):
        names = columns.names if callable(attr) else named
        values = [columns.values(name) for name in names]
        found |= {at for at, column in enumerate(values) if column is not None}
        filled = [repeat(None) if column is None else column for column in values]
        rows = zip(*filled, strict=False) if filled else repeat(())
        own: Iterable[Any] | None = rows if isinstance(attr, tuple) else next(iter(values), None)
        if callable(attr):
            own = map(attr, map(dict, map(zip, repeat(names), rows)))
        if of_type is not None:
            own = repeat(of_type) if own is None else zip(repeat(of_type), own)
        blocks.append(() if own is None else islice(own, count))
    return chain.from_iterable(blocks), [name for at, name in enumerate(named) if at not in found]


def igraph_rows(items: Any) -> list[Rows]:
    """The attributes of a graph's `vs` or `es`."""
    names = items.attribute_names()
    columns = SimpleNamespace(names=names, values=lambda at: items[at] if at in names else None)
    return [Rows(len(items), columns)]
