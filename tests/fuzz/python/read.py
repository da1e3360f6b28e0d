"""Fuzzes `read` on a format that Python code parses: `python read.py FORMAT [libFuzzer's options]`.

In place of a format, `source` fuzzes what comes before every parser: unpacking and decoding.
"""

from __future__ import annotations

import io
import re
import sys
import warnings
from contextlib import ExitStack
from functools import partial
from typing import Any

import atheris

with atheris.instrument_imports(include=["conauto_rs", "networkx.readwrite"]):
    import conauto_rs as ca
    from conauto_rs._files import molecules, networks  # noqa: F401
    from conauto_rs._files.options import ReadOptions
    from conauto_rs._files.source import Source

# An input's length chooses its keywords, so that a seed or a finding is an ordinary file.
KEYWORDS: list[dict[str, Any]] = [
    {},
    {"node_attr": "label", "edge_attr": "weight"},
    {"directed": True, "stereo": True},
    {"directed": False, "multigraph": False, "stereo": True, "header": True},
    {"skip_lines": 1, "encoding": "cp1252", "node_labels": False},
]
# A few bytes of Pajek can rightly declare millions of vertices, which would only use up the time.
LARGE_COUNT = re.compile(rb"(?i)vertices\D*\d[\d_]{4}")


def read(format: Any, data: bytes) -> list[ca.Graph]:
    keywords = KEYWORDS[len(data) % len(KEYWORDS)]
    if format != "source":
        return list(ca.read(io.BytesIO(data), format=format, **keywords))
    source = Source(io.BytesIO(data), ExitStack())
    b"".join(source.content(ReadOptions(encoding=keywords.get("encoding")))[0])
    return []


def check(format: str, data: bytes) -> None:
    """A file is refused with its name, or else gives graphs that survive being stored."""
    try:
        graphs = [] if LARGE_COUNT.search(data) else read(format, data)
    except (TypeError, ValueError) as error:
        assert str(error).startswith("<stream>"), "the error does not name the file"
        return
    for graph in graphs:
        assert len(set(graph.nodes)) == graph.n
        assert ca.are_isomorphic(graph, ca.Graph.from_certificate(ca.certificate(graph)))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    atheris.Setup([sys.argv[0], *sys.argv[2:]], partial(check, sys.argv[1]))
    atheris.Fuzz()
