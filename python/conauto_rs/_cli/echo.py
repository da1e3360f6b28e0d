"""For `unique`: from the positions of the molecules that are kept to their text in the file."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterator

from .._core import Graph
from .._files.blame import escaped
from .._files.opening import OpenFile
from .._files.optional import Record


class Echo:
    """Holds each molecule's text from when it is read until its class is known."""

    def __init__(self, format: str) -> None:
        self._format = format
        self._waiting: deque[bytes] = deque()
        self._first_waiting = 0
        self._header: bytes | None = None
        self._unsent_header = b""

    def graphs(self, file: OpenFile) -> Iterator[Graph]:
        if file.records is None or file.format != self._format:
            raise ValueError(
                f"{file.name}: this has another format than the first file; pass --positions"
            )
        return (self._keep(file, record) for record in file.records)

    def _keep(self, file: OpenFile, record: Record) -> Graph:
        if self._header is None:
            self._header = self._unsent_header = record.header
        elif record.header.strip() != self._header.strip():
            raise ValueError(
                f"{file.name}: this has another header than the first file; pass --positions"
            )
        self._waiting.append(record.text)
        return record.graph

    def texts(self, positions: bytes, classified: int, to_terminal: bool) -> bytes:
        """The texts at `positions`, which lists those to keep of the first `classified` graphs."""
        done = [self._waiting.popleft() for _ in range(classified - self._first_waiting)]
        kept = [done[int(position) - self._first_waiting] for position in positions.split()]
        header, self._unsent_header, self._first_waiting = self._unsent_header, b"", classified
        data = header + b"".join(kept)
        if to_terminal:
            text = data.decode(errors="surrogateescape")
            return re.sub(r"[^\t\r\n]+", lambda cell: escaped(cell[0]), text).encode()
        return data
