"""From a file as it was saved to the bytes that the parsers take: unzipped, and UTF-8 if text."""

from __future__ import annotations

import codecs
import io
import itertools
import os
import re
import stat
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from typing import IO, Any, TypeAlias

Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]

CHUNK_BYTES = 1 << 16
# How much of a file is looked at to tell its compression and its encoding.
HEAD_BYTES = 1 << 10

GZIP_MAGIC = b"\x1f\x8b\x08"
GZIP_WINDOW = zlib.MAX_WBITS | 16
# UTF-32 comes first, since its mark starts with that of UTF-16.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
OTHER_CONTAINERS = {
    b"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "a spreadsheet; save it as CSV",
    b"\xfd7zXZ\x00": "compressed with xz; unpack it, or use gzip",
    b"BZh91AY&SY": "compressed with bzip2; unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it, or use gzip",
    b"\x93NUMPY": "a NumPy array; load it with numpy.load and pass the array",
    b">>planar_code": "planar_code, which is not read here; let plantri or planarg write graph6",
    b">>edge_code": "edge_code, which is not read here; let plantri write sparse6",
    b">>multi_code": "multi_code, which is not read here; convert it to graph6",
    b"\x89HDF\r\n": "HDF5; load it with h5py and pass the array",
    b"MATLAB 5.0 MAT-file": "a MATLAB file; load it with scipy.io.loadmat and pass the matrix",
    b"PAR1\x15": "Parquet; load it with pandas and pass the table",
    b"ARROW1\0": "Feather; load it with pandas and pass the table",
    b"SQLite format 3\0": "an SQLite database; export the table as CSV",
    b"X\n\0\0\0": "R's RDS; save it with write.csv or igraph's write_graph",
    b"RDX2\n": "R's RData; save it with write.csv or igraph's write_graph",
    b"RDX3\n": "R's RData; save it with write.csv or igraph's write_graph",
    "\u26fe gt".encode(): "graph-tool's format; save it as GraphML",
    b"7z\xbc\xaf\x27\x1c": "a 7z archive; unpack it",
    b"\x89PNG\r\n": "a PNG picture",
    b"%PDF-1.": "a PDF document",
}
# Where these start as a SIVALab file might, they go on with words, which it cannot.
OTHER_PATTERNS = {
    rb"\x80[\x02-\x05].{0,64}[a-z]{5}": "a pickle; if you trust it, load it and pass the result",
    rb"BZh[1-8]1AY&SY": OTHER_CONTAINERS[b"BZh91AY&SY"],
    rb".{257}ustar[\0 ]": "a tar archive; unpack it",
}
DECLARATION = "# conauto-rs edge list "
# What text seldom holds: control characters other than blanks, end of file and escape.
CONTROLS = bytes([*range(9), *range(14, 26), *range(28, 32)])
# SIVALab files have a tenth or more of such bytes.
MOST_CONTROLS_IN_TEXT = 0.05


def display_name(file: Path | IO[Any]) -> str:
    """The name of a file for messages, printable whatever bytes it has."""
    name = file if isinstance(file, str | bytes | os.PathLike) else getattr(file, "name", None)
    if not isinstance(name, str | bytes | os.PathLike):
        return "<stream>"
    return os.fsdecode(name).encode(errors="backslashreplace").decode()


class Source:
    """An open file. `stack` closes it, unless it was passed in open."""

    def __init__(self, file: Path | IO[Any], stack: ExitStack) -> None:
        self.name = display_name(file)
        if isinstance(file, str | bytes | os.PathLike):
            self._stream: IO[Any] = stack.enter_context(open(file, "rb"))  # noqa: SIM115
        elif hasattr(file, "read"):
            self._stream = file
        else:
            raise TypeError(f"expected a path or an open file, not {type(file).__name__}")
        self._size = _regular_file_size(self._stream)
        self._bytes_read = 0

    def fraction_read(self) -> float | None:
        return min(self._bytes_read / self._size, 1.0) if self._size else None

    def content(self, encoding: str | None, *, binary: bool | None) -> tuple[Iterator[bytes], bool]:
        """The chunks, and whether they are binary; with `binary=None` the content tells."""
        if isinstance(self._stream, io.TextIOBase):
            return (text.encode() for text in self._chunks()), False
        head, chunks = _peek(self._chunks())
        if _is_gzip(head):
            head, chunks = _peek(self._unzip(chunks))
        if binary:
            return chunks, True
        if other := _other_container(head):
            raise ValueError(f"{self.name}: this is {other}")
        encoding = _marked_encoding(head) or encoding
        if encoding is None and _is_binary(head):
            encoding = _unmarked_utf16(head)
            if encoding is None and binary is None:
                return chunks, True
        if encoding is None or codecs.lookup(encoding).name == "utf-8":
            return chunks, False
        return self._transcode(chunks, encoding), False

    def _chunks(self) -> Iterator[Any]:
        # `read1` hands over what a pipe has, without waiting for a whole chunk.
        read = getattr(self._stream, "read1", self._stream.read)
        while chunk := read(CHUNK_BYTES):
            self._bytes_read += len(chunk)
            yield chunk

    def _unzip(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        member = zlib.decompressobj(GZIP_WINDOW)
        try:
            for data in chunks:
                while data := data.lstrip(b"\0") if member.eof else data:
                    if member.eof:
                        member = zlib.decompressobj(GZIP_WINDOW)
                    yield member.decompress(data, CHUNK_BYTES)
                    data = member.unused_data if member.eof else member.unconsumed_tail
            yield member.flush()
        except zlib.error as error:
            raise ValueError(f"{self.name}: the gzip data is damaged ({error})") from None
        if not member.eof:
            raise ValueError(f"{self.name}: the gzip data ends too early")

    def _transcode(self, chunks: Iterable[bytes], encoding: str) -> Iterator[bytes]:
        decoder = codecs.getincrementaldecoder(encoding)()
        line = 1
        for chunk in itertools.chain(filter(None, chunks), [b""]):
            state = decoder.getstate()
            try:
                text = decoder.decode(chunk, final=not chunk)
                yield text.encode()
            except UnicodeError as error:
                decoder.setstate(state)
                line += _lines_before_error(decoder, chunk)
                reason = getattr(error, "reason", error)
                raise ValueError(
                    f"{self.name}, line {line}: this is not {encoding} ({reason}); pass the "
                    "encoding that the file has"
                ) from None
            line += text.count("\n")


def _lines_before_error(decoder: codecs.IncrementalDecoder, chunk: bytes) -> int:
    count = 0
    with suppress(UnicodeError):
        for byte in chunk:
            count += decoder.decode(bytes([byte])).count("\n")
    return count


def _regular_file_size(stream: IO[Any]) -> int | None:
    try:
        status = os.fstat(stream.fileno())
    except (AttributeError, OSError):
        return None
    return status.st_size if stat.S_ISREG(status.st_mode) else None


def _peek(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """The first bytes, and all the chunks again."""
    head = b""
    for chunk in chunks:
        head += chunk
        if len(head) >= HEAD_BYTES:
            break
    return head, itertools.chain([head], chunks)


def _other_container(head: bytes) -> str | None:
    for magic, advice in OTHER_CONTAINERS.items():
        if head.startswith(magic):
            return advice
    patterns = OTHER_PATTERNS.items() if _is_binary(head) else ()
    return next((advice for start, advice in patterns if re.match(start, head, re.DOTALL)), None)


def _is_gzip(head: bytes) -> bool:
    if not head.startswith(GZIP_MAGIC):
        return False
    try:
        zlib.decompressobj(GZIP_WINDOW).decompress(head, CHUNK_BYTES)
    except zlib.error:
        # Damaged, or else SIVALab: then the magic is a vertex count, above every later word.
        return len(head) < HEAD_BYTES or max(head[3::2]) > head[1]
    return True


def _is_binary(head: bytes) -> bool:
    """One stray control character does not make a file binary, however short the file."""
    controls = len(head) - len(head.translate(None, CONTROLS))
    is_ours = head.removeprefix(codecs.BOM_UTF8).startswith(DECLARATION.encode())
    return controls > max(MOST_CONTROLS_IN_TEXT * len(head), 1) and not is_ours


def _marked_encoding(head: bytes) -> str | None:
    for mark, encoding in BYTE_ORDER_MARKS.items():
        # A SIVALab file can start with the same bytes.
        if head.startswith(mark) and not _is_binary(head.decode(encoding, "replace").encode()):
            return encoding
    return None


def _unmarked_utf16(head: bytes) -> str | None:
    """Read as UTF-16, a SIVALab file is full of control characters or has few ASCII ones."""
    for encoding in ("utf-16-le", "utf-16-be"):
        text = head.decode(encoding, "replace")
        plain = text.encode("ascii", "ignore")
        is_mostly_ascii = 4 * len(plain) >= len(text)
        has_lines = b"\n" in plain or b"\r" in plain or len(plain) == len(text)
        if is_mostly_ascii and has_lines and plain == plain.translate(None, CONTROLS):
            return encoding
    return None
