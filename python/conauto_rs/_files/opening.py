"""An open file or folder, and the parser that it goes to."""

from __future__ import annotations

import os
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from typing import IO, TYPE_CHECKING, Any

from .._batch import warn_of_skipped
from .._core import Graph, _FileReader, _warn_of_file
from .optional import Record
from .options import COLUMNAR_FORMATS, MOLECULE_FORMATS, NETWORK_FORMATS, ReadOptions
from .source import Path, Source, display_name
from .tu import open_dataset

if TYPE_CHECKING:
    from .._collections import Graphs

# The formats in which nodes can have any text for a name.
TABLE_FORMATS = ("table", "edgelist", "adjlist", "matrix")


class OpenFile:
    """A file or folder that is being read, until `stack` closes it.

    The graphs are in `records` if another library parses the file, and otherwise in `reader`.
    With `errors="skip"` a bad one is None, and `report_skipped` gives the warning.
    """

    def __init__(self, path: Path | IO[Any], options: ReadOptions, stack: ExitStack) -> None:
        self.name = display_name(path)
        self.records: Iterator[Record] | None = None
        # All the graphs at once, if the file is read so.
        self.collection: Graphs | None = None
        self.on_skip = self._note_skipped if options.errors == "skip" else None
        self._skipped, self._first_cause = 0, ""
        self._source: Source | None = None
        if isinstance(path, str | bytes | os.PathLike) and _is_dataset(path, options):
            self.reader = open_dataset(os.fsdecode(path), options)
            self.format = self.reader.format
        elif options.format == "tu":
            raise TypeError("a TU dataset is a folder: pass its path, not an open file")
        else:
            self._source = Source(path, stack)
            self._recognize(self._source, options)
        self.reader.on_skip = self.on_skip
        self._warn_of_unused(options)

    def _recognize(self, source: Source, options: ReadOptions) -> None:
        chunks, parser = source.content(options)
        if parser in COLUMNAR_FORMATS:
            self._read_columns(parser, b"".join(chunks), options)
            return
        self.reader = _FileReader((self.name, chunks), parser, options)
        self.format = self.reader.format
        text = iter(self.reader.next_text, b"")
        if self.reader.format in NETWORK_FORMATS:
            from . import networks

            self.records = networks.read(self.name, self.reader.format, text, options)
        elif self.reader.format in MOLECULE_FORMATS:
            from . import molecules

            self.records = molecules.read(self.name, self.format, text, options, self.on_skip)

    def _read_columns(self, format: str, data: bytes, options: ReadOptions) -> None:
        from . import columnar

        table = columnar.read(self.name, format, data)
        graphs: Iterable[Graph]
        if self.on_skip is None:
            graphs = self.collection = columnar.graphs_of(self.name, table, options)
        else:
            graphs = columnar.good_graphs(self.name, table, options, self.on_skip)
        self.records, self.format = map(Record, graphs), format
        self.reader = _FileReader.of(self.name, self.graphs())

    def _note_skipped(self, cause: str) -> None:
        self._skipped, self._first_cause = self._skipped + 1, self._first_cause or cause

    def report_skipped(self) -> None:
        if self._skipped:
            warn_of_skipped(self._skipped, self._first_cause)

    def _warn_of_unused(self, options: ReadOptions) -> None:
        if self.records is None and (options.node_attr, options.edge_attr) != (None, None):
            _warn_of_file(
                f"{self.name}: this format has no named attributes, so node_attr and edge_attr "
                "were ignored; its own labels are the colours"
            )
        if options.stereo and self.format not in MOLECULE_FORMATS:
            _warn_of_file(f"{self.name}: stereo=True is for SMILES and SDF, and was ignored")

    def fraction_read(self) -> float | None:
        return self._source.fraction_read() if self._source else None

    def graphs(self) -> Iterator[Graph]:
        if self.records is not None:
            return (record.graph for record in self.records)
        return map(self._check_names, self.reader) if self.format in TABLE_FORMATS else self.reader

    def _check_names(self, graph: Graph) -> Graph:
        """Names stay as they are, so two spellings of one accent or letter are two nodes."""
        if isinstance(graph.nodes, range) or str not in set(map(type, graph.nodes)):
            return graph
        seen: dict[str, str] = {}
        for name in graph.nodes:
            if isinstance(name, str) and not name.isspace():
                other = seen.setdefault(unicodedata.normalize("NFKC", name), name)
                if other != name:
                    _warn_of_file(
                        f"{self.name}: {other!a} and {name!a} look the same, but are spelled "
                        "differently and were read as two nodes"
                    )
                    break
        return graph


def _is_dataset(path: Path, options: ReadOptions) -> bool:
    return options.format == "tu" or (options.format is None and os.path.isdir(path))
