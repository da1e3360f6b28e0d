"""Writing a collection with its colours as labels: gSpan, and TU data sets."""

from __future__ import annotations

import itertools
import os
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from typing import Any

import numpy as np

from .. import _core
from .._adapters import arrays
from .._adapters.classes import show
from .._collections.contents import Array, only_used
from .source import Path, display_name
from .target import open_target

LINES_PER_CHUNK = 1 << 14
ADVICE = "Parquet holds any graph"


def gspan(packed: _core._Packed, name: str) -> Iterator[bytes]:
    """Nodes and edges without a colour have no label."""
    _refuse(packed.directed(), name, "gSpan cannot hold arcs")
    _refuse_parallel_edges(packed, name, "gSpan")
    node_labels, edge_labels = (
        itertools.repeat("") if colors is None else _labels(colors, _gspan_label, name)
        for colors in (packed.node_colors(), packed.edge_colors())
    )
    ends = (arrays.values(packed.ends(side)) for side in (0, 1))
    edge_lines = map("e {} {}{}\n".format, *ends, edge_labels)
    sizes = (
        arrays.values(np.diff(each)) for each in (packed.node_offsets(), packed.edge_offsets())
    )

    def lines() -> Iterator[str]:
        for number, (n, m) in enumerate(zip(*sizes, strict=True)):
            yield f"t # {number}\n"
            yield from map("v {}{}\n".format, range(n), node_labels)
            yield from itertools.islice(edge_lines, m)

    return _chunks(lines())


def write_tu(folder: Path, packed: _core._Packed) -> None:
    """The files are named after the folder, and take the place of any that are there."""
    folder, name = os.fsdecode(folder), display_name(folder)
    sizes = np.diff(packed.node_offsets())
    _refuse(sizes == 0, name, "TU cannot hold a graph without nodes")
    _refuse_parallel_edges(packed, name, "TU")
    graphs, sources, targets = _arcs(packed)
    # An undirected edge is an arc each way.
    back = np.flatnonzero(~packed.directed()[graphs] & (sources != targets))
    tails, heads = np.r_[sources, targets[back]] + 1, np.r_[targets, sources[back]] + 1
    order = np.lexsort((heads, tails))
    indicator = np.repeat(np.arange(1, len(sizes) + 1), sizes)
    node_colors, edge_colors = packed.node_colors(), packed.edge_colors()
    if edge_colors is not None:
        edge_colors = np.r_[edge_colors[0], edge_colors[0][back]][order], edge_colors[1]
    files = {
        "A": map("{}, {}\n".format, arrays.values(tails[order]), arrays.values(heads[order])),
        "graph_indicator": map("{}\n".format, arrays.values(indicator)),
        "node_labels": node_colors and _labels(node_colors, _tu_label, name),
        "edge_labels": edge_colors and _labels(edge_colors, _tu_label, name),
    }
    os.makedirs(folder, exist_ok=True)
    stem = os.path.join(folder, os.path.basename(os.path.abspath(folder)))
    with ExitStack() as stack:
        for part, lines in files.items():
            if lines is not None:
                put = stack.enter_context(open_target(f"{stem}_{part}.txt"))
                for chunk in _chunks(lines):
                    put(chunk)
    # Labels of an earlier data set would be read as those of this one.
    for part in (part for part, lines in files.items() if lines is None):
        with suppress(FileNotFoundError):
            os.unlink(f"{stem}_{part}.txt")


def _chunks(lines: Iterator[str]) -> Iterator[bytes]:
    while chunk := "".join(itertools.islice(lines, LINES_PER_CHUNK)):
        yield chunk.encode()


def _arcs(packed: _core._Packed) -> tuple[Array, Array, Array]:
    """Each edge's graph and ends, with the nodes numbered across all graphs."""
    graphs = np.repeat(np.arange(len(packed)), np.diff(packed.edge_offsets()))
    starts = packed.node_offsets()[graphs]
    return graphs, packed.ends(0) + starts, packed.ends(1) + starts


def _refuse(is_bad: Array, name: str, reason: str) -> None:
    if is_bad.any():
        raise ValueError(f"{name}, graph {is_bad.argmax()}: {reason}; {ADVICE}")


def _refuse_parallel_edges(packed: _core._Packed, name: str, format: str) -> None:
    offsets = packed.edge_offsets()
    layout = {"node_offsets": packed.node_offsets(), "edge_offsets": offsets, "names": None}
    ends, directed = (packed.ends(0), packed.ends(1)), packed.directed()
    merged, _, _ = _core._assemble(layout, ends, (None, None), directed, False, None, ValueError)
    has_fewer = np.diff(merged.edge_offsets()) < np.diff(offsets)
    _refuse(has_fewer, name, f"{format} cannot hold parallel edges")


def _labels(colors: tuple[Array, list[Any]], spell: Any, name: str) -> Iterator[str]:
    codes, values = only_used(*colors)
    labels = [spell(value) for value in values]
    if None in labels:
        color = show(values[labels.index(None)])
        raise ValueError(f"{name}: the colour {color} would not be read back as a label; {ADVICE}")
    return map(labels.__getitem__, arrays.values(codes))


def _gspan_label(color: Any) -> str | None:
    return "" if color is None else (word := _word(color)) and f" {word}"


def _tu_label(color: Any) -> str | None:
    is_row = isinstance(color, tuple) and len(color) > 1
    words = [_word(item) or "" for item in (color if is_row else [color])]
    is_exact = all(word and not {",", ";"} & {*word} for word in words)
    return ", ".join(words) + "\n" if is_exact else None


def _word(color: Any) -> str | None:
    """A number, or text that is one word and does not spell a number."""
    if isinstance(color, int | float):
        return repr(color)
    if not isinstance(color, str) or not color.isprintable() or color.split() != [color]:
        return None
    try:
        float(color)
    except ValueError:
        return None if color.startswith(("#", "%", "```")) else color
    return None
