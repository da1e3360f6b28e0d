"""`unique`, where it writes the graphs that it keeps in a format of their own."""

from __future__ import annotations

import io
import os
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from .. import _batch
from .._core import Graph
from .._files.source import split_compression
from .._files.writing import COLLECTION_FORMATS, EXTENSIONS, write
from .._types import WriteFormat
from .console import emit, wants_bar
from .inputs import open_files


def format_of(arguments: Namespace) -> WriteFormat | None:
    """What `--to` names, or else the output's extension if that is of a labelled collection."""
    extension = os.path.splitext(split_compression(arguments.output or "")[0])[1]
    implied = None if arguments.positions else EXTENSIONS.get(extension)
    return arguments.to or (implied if implied in COLLECTION_FORMATS else None)


def write_unique(arguments: Namespace, format: WriteFormat) -> None:
    """A graph's id is its position in the input, unless the one file has ids of its own."""
    import numpy as np

    from .._collections import Graphs

    to_stdout = arguments.output in (None, "-")
    if format == "tu" and to_stdout:
        raise ValueError("a TU dataset is a folder: name it with -o")
    keywords: dict[str, Any] = {
        name: getattr(arguments, name) for name in ("timeout", "threads", "errors")
    }
    keywords["progress"] = wants_bar(arguments.progress)
    whole: list[Graphs] = []

    def numbered() -> Iterator[tuple[int, Graph]]:
        start = position = 0
        for file in open_files(arguments.files, arguments):
            if file.collection is not None and len(arguments.files) == 1:
                whole.append(file.collection)
                return
            for position, graph in enumerate(file.graphs(), start + 1):
                if graph is not None:
                    yield position - 1, graph
            start = position

    firsts = list(_batch.unique(numbered(), key=lambda item: item[1], **keywords))
    if whole:
        classes, places = np.unique(_batch.classify(whole[0], **keywords), return_index=True)
        kept = whole[0][places[classes >= 0]]
    else:
        ids = np.array([position for position, _ in firsts], np.int64)
        kept = Graphs._of(Graphs(graph for _, graph in firsts)._contents._replace(id_codes=ids))
    buffer = io.BytesIO()
    write(buffer if to_stdout else arguments.output, kept, format=format)
    if to_stdout:
        emit(buffer.getvalue())
