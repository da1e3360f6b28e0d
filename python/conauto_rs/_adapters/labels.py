"""What the labels of a table's rows and columns say."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from .. import _core
from .classes import is_a


def as_text(text: str) -> str:
    """Without lone surrogates, which the core cannot take."""
    return text.encode(errors="backslashreplace").decode()


def titles(names: Iterable[object]) -> list[str]:
    """The names of columns in lower case; one that is not text is empty."""
    return [as_text(name).lower() if isinstance(name, str) else "" for name in names]


class Ends(NamedTuple):
    """The positions of the source and the target, by the rules that files follow."""

    columns: list[int]
    # "Usual" for source and target, "Short" for u and v, "Paired" for gene1 and gene2.
    titles: str
    are_certain: bool


def titled_ends(names: Iterable[object]) -> Ends | None:
    """Where a file's would be a mere guess, a frame has none: its columns are easily renamed."""
    if not (found := _core._titled_ends(titles(names))):
        return None
    ends = Ends(*found)
    is_guess = ends.titles == "Letters" or (ends.titles == "Paired" and not ends.are_certain)
    return None if is_guess else ends


def end_columns(names: Iterable[object]) -> list[int] | None:
    return ends.columns if (ends := titled_ends(names)) else None


def has_end_names(names: Iterable[object], kind: str) -> bool:
    return (ends := titled_ends(names)) is not None and ends.titles == kind


def row_labels(value: Any) -> list[Any] | None:
    """The index of a pandas Series or DataFrame."""
    return value.index.tolist() if is_a(value, "pandas.Series", "pandas.DataFrame") else None


def are_positions(labels: Iterable[object]) -> bool:
    """Whether they are just 0, 1, 2 and so on, as they are when nobody chose any."""
    return all(type(label) is int and label == at for at, label in enumerate(labels))
