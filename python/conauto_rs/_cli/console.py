"""Standard output, messages and exit statuses."""

from __future__ import annotations

import os
import re
import sys

SUCCESS, DIFFERENT, ERROR, INTERRUPTED = 0, 1, 2, 130

# The library's messages name keywords; here the same choices are flags.
_FLAGS = (
    (r"\bdirected=False", "--undirected"),
    (r"\b(header|multigraph)=False", r"--no-\1"),
    (r"\b(node|edge)_labels=False", r"--no-\1-labels"),
    (r"\bskip_lines=", "--skip-lines "),
    (r"\b(directed|header|multigraph|stereo)=True", r"--\1"),
    (r"\bcolumns=\((\d), (\d), (\d)\)", r"--columns \1,\2,\3"),
    (r"\bcolumns=\((\d), (\d)\)", r"--columns \1,\2"),
    (r"\b(node|edge)_attr=", r"--\1-attr "),
    (r"\b(node|edge)_attr\b", r"--\1-attr"),
    (r"\b(format|encoding|delimiter|comments|decimal)=(?=')", r"--\1 "),
)


def emit(data: bytes) -> None:
    """Writes to standard output at once, so that the next program in a pipe can start."""
    sys.stdout.buffer.write(data)
    sys.stdout.buffer.flush()


def emit_line(text: str) -> None:
    """Output is UTF-8 in any locale."""
    emit(text.encode() + b"\n")


def discard_output() -> None:
    """Keeps Python from failing once more on its way out, when it flushes standard output."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def report(message: str) -> None:
    for keyword, flag in _FLAGS:
        message = re.sub(keyword, flag, message)
    clear_line = "\r\x1b[K" if sys.stderr.isatty() else ""
    print(f"{clear_line}conauto-rs: {message}", file=sys.stderr)
