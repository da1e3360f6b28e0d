"""The files named on the command line."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import ExitStack

from .._files.opening import OpenFile
from .._files.options import ReadOptions
from .console import binary


def open_files(paths: Iterable[str], arguments: Namespace) -> Iterator[OpenFile]:
    """Opens one file after the other; - is standard input."""
    options = ReadOptions(*(getattr(arguments, name) for name in ReadOptions._fields)).checked()
    for path in paths:
        with ExitStack() as stack:
            file = OpenFile(binary(sys.stdin, "input") if path == "-" else path, options, stack)
            yield file
            file.report_skipped()
