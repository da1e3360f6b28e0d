"""`census`: the connected induced subgraphs of one size in a network, counted by class."""

from __future__ import annotations

import itertools
from argparse import ArgumentParser, BooleanOptionalAction, Namespace

from .console import SUCCESS, emit_line, wants_bar
from .frequent import _as_json, _as_text
from .numbers import thread_count
from .single import _entries
from .spelling import word

SUMMARY = "count a graph's connected induced subgraphs of K nodes, the most frequent first"


def add_arguments(command: ArgumentParser) -> None:
    add = command.add_argument
    add("file", metavar="FILE", nargs="?", default="-", help="one graph; default: standard input")
    add("-k", type=int, required=True, help="the nodes of a subgraph, from 2 to 8")
    output = command.add_mutually_exclusive_group().add_argument
    output("--per-node", action="store_true", help="print a row a node, and a column an orbit")
    output("--json", action="store_true", help="print a JSON object a line")
    add("--threads", type=thread_count, metavar="N", help="default: all available cores")
    add("--progress", action=BooleanOptionalAction, help="default: if messages go to a terminal")


def run(arguments: Namespace) -> int:
    from ..mining import census  # Here, so that the other commands start without NumPy.

    entries = list(itertools.islice(_entries([arguments.file], arguments), 2))
    if len(entries) != 1:
        held = "more" if entries else "none"
        raise ValueError(f"{arguments.file}: census takes one graph, but the file has {held}")
    [entry], progress = entries, wants_bar(arguments.progress)
    options = {name: getattr(arguments, name) for name in ("per_node", "timeout", "threads")}
    with entry.blamed():
        found = census(entry.graph, arguments.k, progress=progress, **options)
    if found.orbits is None or found.node_counts is None:
        spell = _as_json if arguments.json else _as_text
        for pattern, count in zip(found.patterns, found.counts, strict=True):
            emit_line(spell(pattern, count, None))
        return SUCCESS
    emit_line("\t".join(["node", *(f"{pattern}:{node}" for pattern, node in found.orbits)]))
    for node, row in zip(entry.graph.nodes, found.node_counts, strict=True):
        emit_line("\t".join([word(entry.name(node)), *map(str, row.tolist())]))
    return SUCCESS
