"""`unique` and `classify`: the commands that stream a collection through the thread pool."""

from __future__ import annotations

import functools
import signal
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from .._core import _FileClassifier, _FileReader
from .._files.opening import OpenFile
from .._files.options import MOLECULE_FORMATS
from .._files.target import open_target
from . import keeping
from .console import SUCCESS, binary, emit, report
from .echo import Echo
from .inputs import open_files

# What a pipe gets, since its length is unknown, and what goes before that for a file.
COUNTS, BAR = "{desc}, {elapsed_s:.1f} s", "{percentage:3.0f}% [{bar:20}] "


def unique(arguments: Namespace) -> int:
    if (format := keeping.format_of(arguments)) is not None:
        with _unwinding_on_termination():
            keeping.write_unique(arguments, format)
        return SUCCESS
    return _run(arguments, "positions" if arguments.positions else None)


def classify(arguments: Namespace) -> int:
    return _run(arguments, "classes")


def _run(arguments: Namespace, output: str | None) -> int:
    """With `output=None`, graphs that came as lines go out as lines, and others as positions."""
    to_stdout = arguments.output in (None, "-")
    to_terminal = to_stdout and binary(sys.stdout, "output").isatty()
    with ExitStack() as stack:
        if not to_stdout:
            stack.enter_context(_unwinding_on_termination())
        put = emit if to_stdout else stack.enter_context(open_target(arguments.output))
        bar, echo, classifier = _progress_bar(arguments, stack), None, None

        def sink(index: int, file: OpenFile, data: bytes, graphs: int, classes: int) -> None:
            if bar is not None and to_terminal:
                bar.clear()
            put(data if echo is None else echo.texts(data, graphs, to_terminal))
            if bar is not None:
                part = file.fraction_read()
                bar.bar_format = COUNTS if part is None else BAR + COUNTS
                bar.desc = f"{graphs:,} graphs, {classes:,} classes"
                bar.update(index + (part or 0) - bar.n)

        for index, file in enumerate(open_files(arguments.files, arguments)):
            if classifier is None:
                if output is None and file.format in MOLECULE_FORMATS:
                    echo = Echo(file.format)
                output = output or ("lines" if file.format == "graph6" else "positions")
                classifier = _FileClassifier(output, arguments.threads, arguments.timeout)
            graphs = file.graphs() if echo is None else echo.graphs(file)
            reader = file.reader if file.records is None else _FileReader.of(file.name, graphs)
            reader.on_skip = file.on_skip
            classifier.feed(reader, functools.partial(sink, index, file))
    return SUCCESS


def _progress_bar(arguments: Namespace, stack: ExitStack) -> Any:
    if not (sys.stderr.isatty() if arguments.progress is None else arguments.progress):
        return None
    try:
        from tqdm import tqdm
    except ImportError:
        if arguments.progress:
            report("a progress bar needs tqdm, as in pip install 'conauto-rs[progress]'")
        return None
    # tqdm would hide the bar on a terminal that does not know its size.
    style: dict[str, Any] = {"ascii": " #", "bar_format": "{desc}", "ncols": 79, "nrows": 24}
    return stack.enter_context(tqdm(total=len(arguments.files), miniters=0, **style))


@contextmanager
def _unwinding_on_termination() -> Iterator[None]:
    """A signal that ends the process still does, but only once the temporary file is gone."""
    with ExitStack() as stack:

        def unwind(number: int, _: object) -> None:
            stack.callback(signal.raise_signal, number)
            stack.callback(signal.signal, number, signal.SIG_DFL)
            raise SystemExit

        for number in (signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)):
            if signal.getsignal(number) == signal.SIG_DFL:
                with suppress(ValueError):  # Only the main thread may set a handler.
                    stack.callback(signal.signal, number, signal.signal(number, unwind))
        yield
