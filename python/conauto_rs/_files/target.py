"""A file that appears whole or not at all."""

from __future__ import annotations

import errno
import importlib
import os
import stat
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO

from .source import Path, split_compression

# The default of the gzip program; Python's own takes several times as long for 1% less.
GZIP_LEVEL = 6


@contextmanager
def open_target(file: Path | IO[bytes]) -> Iterator[Callable[[bytes], object]]:
    """Gives a function that writes to `file`, compressed if it is a path that says so."""
    if not isinstance(file, str | bytes | os.PathLike):
        if not hasattr(file, "write"):
            raise TypeError(f"expected a path or an open file, not {type(file).__name__}")
        yield file.write
        return
    path = os.fsdecode(file)
    with ExitStack() as stack:
        stream = stack.enter_context(_replacing(path))
        kind = split_compression(path)[1]
        if kind == "gzip":
            # Without a name and a time, equal graphs give equal files.
            packer = importlib.import_module(kind).GzipFile("", "wb", GZIP_LEVEL, stream, mtime=0)
            stream = stack.enter_context(packer)
        elif kind:
            stream = stack.enter_context(importlib.import_module(kind).open(stream, "wb"))
        yield stream.write


def _descriptor(path: str) -> int | None:
    """The number of the open file that a path such as /dev/stdout stands for."""
    folder, name = os.path.split(path)
    if name.isdecimal() and os.path.realpath(folder) == os.path.realpath("/dev/fd"):
        return int(name)
    return _descriptor(os.path.join(folder, os.readlink(path))) if os.path.islink(path) else None


@contextmanager
def _replacing(path: str) -> Iterator[IO[bytes]]:
    """Writes beside `path`, and takes its place only once all is on disk."""
    try:
        mode = os.stat(path).st_mode
    except FileNotFoundError:
        mode = None
    descriptor = None if mode is None else _descriptor(path)
    if descriptor is not None or (mode is not None and not stat.S_ISREG(mode)):
        # A pipe or a device must stay what it is, and an open file goes on from where it is.
        with open(path if descriptor is None else os.dup(descriptor), "wb") as stream:
            yield stream
        return
    if mode is not None and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), path)

    destination = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(destination), f".conauto-{os.urandom(8).hex()}.tmp")
    try:
        with open(temporary, "xb") as stream:
            if mode is not None:
                with suppress(OSError):  # Not every file system has modes.
                    os.chmod(temporary, stat.S_IMODE(mode))
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(temporary, destination)
    except BaseException as error:
        with suppress(OSError):
            os.unlink(temporary)
        if isinstance(error, OSError) and error.filename == temporary:
            error.filename = path
        raise
