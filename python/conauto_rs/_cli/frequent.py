"""`frequent`: the connected patterns that many of the graphs in some files contain."""

from __future__ import annotations

import json
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Hashable

from .._core import Graph
from .._files.blame import escaped
from .console import SUCCESS, emit_line, wants_bar
from .inputs import open_files
from .numbers import thread_count, whole_number
from .spelling import word

SUMMARY = "print the connected patterns that many graphs contain, the most frequent first"


def add_arguments(command: ArgumentParser) -> None:
    add = command.add_argument
    add("files", metavar="FILE", nargs="*", default=["-"], help="default: standard input")
    add("--support", type=_support, required=True, metavar="S", help="graphs (20) or part (0.1)")
    add("--max-edges", type=whole_number, metavar="N", help="leave out larger patterns")
    add("--closed", action="store_true", help="only those that lose a graph when they grow")
    add("--occurrences", action="store_true", help="also print the graphs' positions, from 0")
    add("--json", action="store_true", help="print a JSON object a line")
    add("--threads", type=thread_count, metavar="N", help="default: all available cores")
    add("--progress", action=BooleanOptionalAction, help="default: if messages go to a terminal")


def _support(text: str) -> float:
    try:
        if text.isdecimal() or 0 < float(text) <= 1:
            return whole_number(text) if text.isdecimal() else float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"expected a number of graphs or a fraction up to 1.0, not {text!r}")


def run(arguments: Namespace) -> int:
    from ..mining import frequent  # Here, so that the other commands start without NumPy.

    progress = wants_bar(arguments.progress)
    graphs = (graph for file in open_files(arguments.files, arguments) for graph in file.graphs())
    names = "max_edges", "closed", "timeout", "threads"
    options = {name: getattr(arguments, name) for name in names}
    found = frequent(graphs, arguments.support, progress=progress, **options)
    spell = _as_json if arguments.json else _as_text
    for index, (pattern, count) in enumerate(zip(found.patterns, found.counts, strict=True)):
        positions = found.occurrences(index).tolist() if arguments.occurrences else None
        emit_line(spell(pattern, count, positions))
    return SUCCESS


def _as_json(pattern: Graph, count: int, positions: list[int] | None) -> str:
    names = "n", "edges", "directed", "node_colors", "edge_colors"
    fields = {"count": count, "pattern": {name: getattr(pattern, name) for name in names}}
    if positions is not None:
        fields["occurrences"] = positions
    return escaped(json.dumps(fields, ensure_ascii=False, default=str))


def _as_text(pattern: Graph, count: int, positions: list[int] | None) -> str:
    def colored(items: list[str], colors: list[Hashable] | None) -> str:
        pairs = zip(items, colors or [None] * len(items), strict=True)
        return " ".join(item if color is None else f"{item}:{word(color)}" for item, color in pairs)

    link = ">" if pattern.directed else "-"
    nodes = colored([str(v) for v in pattern.nodes], pattern.node_colors)
    edges = colored([f"{u}{link}{v}" for u, v in pattern.edges], pattern.edge_colors)
    where = [] if positions is None else [" ".join(map(str, positions))]
    return "\t".join([str(count), nodes, edges, *where])
