"""Finding the files of a TU dataset."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import ExitStack

from .._core import _FileReader
from .options import ReadOptions
from .source import Source, display_name, split_compression

INDICATOR = "_graph_indicator.txt"
# An unpacked archive adds a folder of the dataset's name, and PyTorch Geometric one called raw.
FOLDERS_DEEP = 2


def open_dataset(folder: str, options: ReadOptions) -> _FileReader:
    """Loads the dataset in `folder`."""
    found = _find_datasets(folder, FOLDERS_DEEP)
    if len(found) != 1:
        problem = f"several: {', '.join(found)}" if found else f"no file NAME{INDICATOR}"
        raise ValueError(
            f"{display_name(folder)}: a folder is read as one TU dataset, but this has {problem}"
        )
    with ExitStack() as stack:

        def optional(suffix: str) -> tuple[str, Iterator[bytes]] | None:
            path = _find_file(found[0] + suffix)
            if path is None:
                return None
            source = Source(path, stack)
            return source.name, source.content(options._replace(format="tu"))[0]

        def required(suffix: str) -> tuple[str, Iterator[bytes]]:
            if file := optional(suffix):
                return file
            raise ValueError(f"{display_name(found[0] + suffix)}: the TU dataset lacks this file")

        return _FileReader.from_tu(
            required(INDICATOR),
            required("_A.txt"),
            optional("_node_labels.txt") if options.node_labels else None,
            optional("_edge_labels.txt") if options.edge_labels else None,
            options,
        )


def _plain_name(name: str) -> str:
    return split_compression(name)[0]


def _find_datasets(folder: str, depth: int) -> list[str]:
    """The paths, up to the dataset's name, of the datasets nearest to `folder`."""
    # Archives made on macOS hold a hidden twin of each file.
    names = sorted(name for name in os.listdir(folder) if not name.startswith((".", "__MACOSX")))
    paths = [os.path.join(folder, name) for name in names]
    indicators = [path for path in paths if _plain_name(path).endswith(INDICATOR)]
    if indicators or depth == 0:
        return sorted({path[: path.rindex("_", 0, path.rindex("_"))] for path in indicators})
    return [
        found for path in paths if os.path.isdir(path) for found in _find_datasets(path, depth - 1)
    ]


def _find_file(path: str) -> str | None:
    folder, wanted = os.path.split(path)
    names = sorted(name for name in os.listdir(folder) if _plain_name(name) == wanted.lower())
    return os.path.join(folder, names[0]) if names else None
