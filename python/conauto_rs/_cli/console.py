"""Standard output, messages and exit statuses."""

from __future__ import annotations

import errno
import os
import sys
from collections.abc import Iterable
from importlib.util import find_spec
from typing import IO, Any, TextIO

from .._core import _shortened
from .._files.blame import escaped
from .flags import with_flags

SUCCESS, DIFFERENT, ERROR, INTERRUPTED = 0, 1, 2, 130


class Messages:
    """Standard error, where a failure to write must not change a verdict or cost the output."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream or open(os.devnull, "w")  # noqa: SIM115

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
            self._stream.flush()
        except OSError:
            discard(self._stream)
        return len(text)


def binary(stream: TextIO | None, name: str) -> IO[bytes]:
    """Python has `None` for a standard stream that was closed before it started."""
    if stream is None:
        raise OSError(errno.EBADF, "it is closed", f"standard {name}")
    return stream.buffer


def emit(data: bytes) -> None:
    """Writes to standard output at once, so that the next program in a pipe can start."""
    output = binary(sys.stdout, "output")
    try:
        output.write(data)
        output.flush()
    except OSError:
        discard(output)
        raise


def emit_line(text: str) -> None:
    """Output is UTF-8 in any locale."""
    emit(text.encode() + b"\n")


def discard(stream: IO[Any]) -> None:
    """Keeps Python from failing once more on its way out, when it flushes the stream."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def wants_bar(flag: bool | None) -> bool:
    """Without `--progress` or its opposite, a terminal gets a bar if tqdm is there."""
    return sys.stderr.isatty() and find_spec("tqdm") is not None if flag is None else flag


def report(message: object, files: Iterable[str] = (), kind: str = "") -> None:
    """`files` are those whose name the message may start with."""
    text = escaped(with_flags(_shortened(escaped(str(message))), map(escaped, files)))
    clear_line = "\r\x1b[K" if sys.stderr.isatty() else ""
    print(f"{clear_line}conauto-rs: {kind}{text}", file=sys.stderr)
