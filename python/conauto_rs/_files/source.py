"""From a file as it was saved to the bytes that the parsers take: unpacked, and UTF-8 if text."""

from __future__ import annotations

import codecs
import importlib
import io
import itertools
import json
import os
import re
import struct
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from typing import IO, Any, TypeAlias

from . import workbook
from .blame import escaped
from .options import COLUMNAR_FORMATS, ReadOptions

Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]

CHUNK_BYTES = 1 << 16
# How much of a file is looked at to tell what it holds.
HEAD_BYTES = 1 << 10
# The standard library's module for each extension, and how its files start.
COMPRESSORS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
MAGIC = re.compile(rb"(?P<gzip>\x1f\x8b\x08)|(?P<bz2>BZh\d(?:1AY&SY|\x17rE8))|(?P<lzma>\xfd7zXZ\0)")
COLUMNAR_MAGIC = re.compile(rb"(?P<parquet>PAR1[\0-\x1f])|(?P<feather>ARROW1\0\0)")
MARKED_ENCODINGS = ("utf-8-sig", "utf-16", "utf-32")
DECLARATION = "# conauto-rs edge list "
# What text seldom holds: control characters other than blanks, end of file and escape.
CONTROLS = re.compile(r"[\0-\x08\x0e-\x19\x1c-\x1f]")
# Binary files have a tenth or more of them.
MAX_CONTROLS_PER_CHARACTER = 0.05


def display_name(file: Path | IO[Any]) -> str:
    """The name of a file for messages, printable whatever bytes it has."""
    name = file if isinstance(file, str | bytes | os.PathLike) else getattr(file, "name", None)
    return escaped(os.fsdecode(name)) if isinstance(name, str | bytes | os.PathLike) else "<stream>"


def split_compression(name: str) -> tuple[str, str | None]:
    """The name in lower case without any extension that compresses, and the module for that."""
    stem, extension = os.path.splitext(name.lower())
    return (stem, COMPRESSORS[extension]) if extension in COMPRESSORS else (name.lower(), None)


class Source:
    """An open file. `stack` closes it, unless it was passed in open."""

    def __init__(self, file: Path | IO[Any], stack: ExitStack) -> None:
        self.name = display_name(file)
        if isinstance(file, str | bytes | os.PathLike):
            file = stack.enter_context(open(file, "rb"))  # noqa: SIM115
        elif not hasattr(file, "read"):
            raise TypeError(f"expected a path or an open file, not {type(file).__name__}")
        self._stream = file

    def fraction_read(self) -> float | None:
        with suppress(OSError, ZeroDivisionError):  # A pipe has no position and no size.
            return min(self._stream.tell() / os.fstat(self._stream.fileno()).st_size, 1.0)
        return None

    def content(self, options: ReadOptions) -> tuple[Iterator[bytes], str | None]:
        """The chunks, and their parser: the stated one, or SIVALab's if they are not text."""
        if isinstance(self._stream, io.TextIOBase):
            return map(str.encode, _chunks(self._stream)), options.format
        head, chunks = _peek(_chunks(self._stream))
        if (magic := MAGIC.match(head)) and not _is_sivalab(head):
            head, chunks = _peek(self._unpacked(chunks, str(magic.lastgroup)))
        if options.format in COLUMNAR_FORMATS:
            return chunks, options.format
        if options.format is None and (magic := COLUMNAR_MAGIC.match(head)):
            return chunks, magic.lastgroup
        if options.format == "sivalab" or (options.format is None and _is_sivalab(head)):
            return chunks, "sivalab"
        if workbook.MAGIC.match(head):
            return iter([workbook.as_csv(self.name, b"".join(chunks), options)]), options.format
        encoding: str = json.detect_encoding(head)
        if encoding not in MARKED_ENCODINGS:
            encoding = options.encoding or encoding
        if _is_binary(head.decode(encoding, "replace"), options):
            if options.format is not None:
                raise ValueError(f"{self.name}: this is not text; unpack it, or pass the encoding")
            return chunks, "sivalab"
        # The parsers check UTF-8 only where it matters, so a comment may be in any code page.
        is_utf8 = codecs.lookup(encoding).name in ("utf-8", "utf-8-sig")
        return chunks if is_utf8 else self._decoded(chunks, encoding), options.format

    def _unpacked(self, chunks: Iterator[bytes], kind: str) -> Iterator[bytes]:
        module = importlib.import_module(kind)
        try:
            with module.open(io.BufferedReader(_Joined(chunks))) as file:
                # bz2 and lzma would take a damaged later stream for the end of the file.
                file._buffer.raw._trailing_error = ()
                yield from _chunks(file)
        except EOFError:
            raise ValueError(f"{self.name}: the {kind} data ends too early") from None
        except (OSError, getattr(module, "LZMAError", zlib.error)) as error:
            if getattr(error, "errno", None) or isinstance(error, ConnectionError | TimeoutError):
                raise
            raise ValueError(f"{self.name}: the {kind} data is damaged ({error})") from None

    def _decoded(self, chunks: Iterable[bytes], encoding: str) -> Iterator[bytes]:
        line = 1
        try:
            for text in codecs.iterdecode(chunks, encoding):
                yield text.encode()
                line += text.count("\n")
        except UnicodeError as error:
            if isinstance(error, UnicodeDecodeError):
                line += error.object[: error.start].decode(error.encoding, "replace").count("\n")
            raise ValueError(
                f"{self.name}, line {line}: this is not {encoding} "
                f"({getattr(error, 'reason', error)}); pass the encoding that the file has"
            ) from None


class _Joined(io.RawIOBase):
    """Chunks as a file again, since a pipe cannot go back to its head."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._chunk = chunks, io.BytesIO()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if count := self._chunk.readinto(buffer):
            return count
        self._chunk = io.BytesIO(next(self._chunks, b""))
        return self._chunk.readinto(buffer)


def _chunks(stream: Any) -> Iterator[Any]:
    # `read1` hands over what a pipe has, without waiting for a whole chunk.
    read = getattr(stream, "read1", stream.read)
    while chunk := read(CHUNK_BYTES):
        yield chunk


def _peek(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """The first bytes, and all the chunks again."""
    start = b""
    while len(start) < HEAD_BYTES and (chunk := next(chunks, b"")):
        start += chunk
    return start[:HEAD_BYTES], itertools.chain([start], chunks)


def _is_sivalab(head: bytes) -> bool:
    """SIVALab has no magic, and can open like UTF-16 or gzip. But its rows are sets of vertices."""
    n, *words = struct.unpack_from(f"<{len(head) // 2}H", head) or [1]
    start = 0
    while start < len(words):
        row = words[start + 1 :][: words[start]]
        if words[start] > n or len(set(row)) < len(row) or max(row, default=0) >= n:
            return False
        start += 1 + words[start]
    return len(head) == HEAD_BYTES or len(words) >= n


def _is_binary(head: str, options: ReadOptions) -> bool:
    """Names and delimiters may be control characters in what is said to be text, but hardly NUL."""
    is_stated = options.format or options.encoding
    count = head.count("\0") if is_stated else len(CONTROLS.findall(head))
    is_ours = head.startswith(DECLARATION)
    return count > max(MAX_CONTROLS_PER_CHARACTER * len(head), 1) and not is_ours
