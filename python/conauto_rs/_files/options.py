"""The keywords of `read`, checked."""

from __future__ import annotations

import codecs
import sys
from collections.abc import Collection, Sequence
from typing import NamedTuple, TypeVar, cast

from .._batch import skips
from .._types import Attr

_Format = TypeVar("_Format", bound=str)

NETWORK_FORMATS = ("graphml", "gml", "gexf", "pajek", "json")
MOLECULE_FORMATS = ("smiles", "sdf")
COLUMNAR_FORMATS = ("parquet", "feather")
SWITCHES = ("directed", "multigraph", "header", "node_labels", "edge_labels", "stereo", "sanitize")
# The parser that reads each format, and the delimiter that its name implies.
READERS = {
    "graph6": ("graph6", None),
    "sparse6": ("graph6", None),
    "digraph6": ("graph6", None),
    "dimacs": ("dimacs", None),
    "sivalab": ("sivalab", None),
    "edgelist": ("edgelist", None),
    "csv": ("table", None),  # Where the comma is a decimal mark, CSV has semicolons.
    "tsv": ("table", "\t"),
    "snap": ("edgelist", " "),
    "gspan": ("gspan", None),
    "tu": ("tu", None),
    **{name: (name, None) for name in ("adjlist", "matrix", "mtx", "metis", "dreadnaut")},
    **{name: (name, None) for name in NETWORK_FORMATS + MOLECULE_FORMATS + COLUMNAR_FORMATS},
}


class ReadOptions(NamedTuple):
    """How to read a file. `None` leaves the choice to the content."""

    format: str | None = None
    directed: bool | None = None
    node_labels: bool = True
    edge_labels: bool = True
    multigraph: bool | None = None
    encoding: str | None = None
    skip_lines: int = 0
    delimiter: str | None = None
    header: bool | None = None
    columns: Sequence[int | str] | None = None
    by: int | str | None = None
    comments: str | None = None
    decimal: str | None = None
    node_attr: Attr = None
    edge_attr: Attr = None
    stereo: bool = False
    sanitize: bool = True
    errors: str = "raise"
    # Only the command line sets this: the seconds that making one record's graph may take.
    timeout: float | None = None

    def checked(self) -> ReadOptions:
        """These options with `format` reduced to the name of a parser."""
        skips(self.errors)
        self._check_flags()
        self._check_marks()
        self._check_columns()
        self._check_attributes()
        if self.encoding is not None:
            _check_encoding(self.encoding)
        if not _is_count(self.skip_lines):
            raise ValueError(f"skip_lines must be an integer from 0 up, not {self.skip_lines!r}")
        if self.format is None:
            return self
        parser, delimiter = READERS[known_format(self.format, READERS, "read")]
        return self._replace(format=parser, delimiter=self.delimiter or delimiter)

    def _check_flags(self) -> None:
        for name in SWITCHES:
            value = getattr(self, name)
            if not isinstance(value, bool) and value is not self._field_defaults[name]:
                raise TypeError(f"{name} must be True or False, not {value!r}")

    def _check_marks(self) -> None:
        delimiter, comments = self.delimiter, self.comments
        if delimiter is not None and not (_is_marks(delimiter) and len(delimiter) == 1):
            raise ValueError(
                "delimiter must be one ASCII character other than a quote or a line end, "
                f"not {delimiter!r}"
            )
        if comments is not None and not _is_marks(comments):
            raise ValueError(f"comments must be a string of ASCII characters, not {comments!r}")
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"decimal must be '.' or ',', not {self.decimal!r}")

    def _check_attributes(self) -> None:
        for kind in ("node", "edge"):
            attr, has_labels = getattr(self, f"{kind}_attr"), getattr(self, f"{kind}_labels")
            if attr is not None and not has_labels:
                raise ValueError(f"{kind}_attr={attr!r} contradicts {kind}_labels=False")
            if self.stereo and (attr is not None or not has_labels):
                raise ValueError(
                    f"stereo=True sets the colours itself, so it cannot go with {kind}_attr or "
                    f"{kind}_labels=False"
                )

    def _check_columns(self) -> None:
        columns = self.columns
        if not (self.by is None or isinstance(self.by, str) or _is_count(self.by)):
            raise ValueError(f"by must be a column's name or its position from 0, not {self.by!r}")
        if columns is not None and not (
            isinstance(columns, list | tuple)
            and len(columns) >= 2
            and all(isinstance(column, str) or _is_count(column) for column in columns)
        ):
            raise ValueError(
                "columns must list the source, the target and any colours, each by its name or "
                f"its position from 0, not {columns!r}"
            )


def known_format(name: object, formats: Collection[_Format], verb: str) -> _Format:
    if isinstance(name, str) and name.lower() in formats:
        return cast(_Format, name.lower())
    raise ValueError(f"cannot {verb} the format {name!r}; choose from {', '.join(formats)}")


def _is_count(value: object) -> bool:
    return isinstance(value, int) and 0 <= value <= sys.maxsize


def _is_marks(value: object) -> bool:
    return isinstance(value, str) and value.isascii() and not set(value) & set('"\r\n')


def _check_encoding(encoding: str) -> None:
    try:
        "".encode(encoding)
        codecs.getincrementaldecoder(encoding)
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}") from None
