"""`unique` and `classify`: the commands that stream a collection through the thread pool."""

from __future__ import annotations

import functools
import sys
from argparse import Namespace
from contextlib import closing, nullcontext

from .._core import _FileClassifier, _FileReader
from .._files.opening import OpenFile
from .._files.options import MOLECULE_FORMATS
from .._files.target import open_target
from .console import SUCCESS, emit
from .echo import Echo
from .inputs import open_files
from .progress import Progress


def unique(arguments: Namespace) -> int:
    return _run(arguments, "positions" if arguments.positions else None)


def classify(arguments: Namespace) -> int:
    return _run(arguments, "classes")


def _run(arguments: Namespace, output: str | None) -> int:
    """With `output=None`, graphs that came as lines go out as lines, and others as positions."""
    to_stdout = arguments.output in (None, "-")
    shares_terminal = to_stdout and sys.stdout.isatty()
    shown = sys.stderr.isatty() if arguments.progress is None else arguments.progress
    target = nullcontext(emit) if to_stdout else open_target(arguments.output)
    with target as put, closing(Progress(shown)) as progress:
        echo = None

        def sink(index: int, file: OpenFile, data: bytes, graphs: int, classes: int) -> None:
            if shares_terminal:
                progress.erase()
            put(data if echo is None else echo.texts(data, graphs))
            part = file.fraction_read()
            whole = None if part is None else (index + part) / len(arguments.files)
            progress.update(whole, graphs, classes)

        classifier = None
        for index, file in enumerate(open_files(arguments.files, arguments)):
            if classifier is None:
                if output is None and file.format in MOLECULE_FORMATS:
                    echo = Echo(file.format)
                output = output or ("lines" if file.format == "graph6" else "positions")
                classifier = _FileClassifier(output, arguments.threads, arguments.timeout)
            graphs = file.graphs() if echo is None else echo.graphs(file)
            reader = file.reader if file.records is None else _FileReader.of(file.name, graphs)
            classifier.feed(reader, functools.partial(sink, index, file))
    return SUCCESS
