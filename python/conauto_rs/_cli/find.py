"""`find`: the embeddings of a pattern in each graph of some files."""

from __future__ import annotations

import itertools
from argparse import ArgumentParser, Namespace

from .console import DIFFERENT, SUCCESS, emit_line
from .numbers import whole_number
from .single import _entries
from .spelling import decimal_digits, word

SUMMARY = "print a pattern's embeddings in each graph; exit with 1 if there is none"


def add_arguments(command: ArgumentParser) -> None:
    add = command.add_argument
    add("pattern", metavar="PATTERN", help="a file of one graph")
    add("files", metavar="FILE", nargs="*", default=["-"], help="default: standard input")
    add("--induced", action="store_true", help="allow no further edges among the images")
    add("--distinct", action="store_true", help="one for each class under the pattern's symmetry")
    add("--count", action="store_true", help="print only their number, a line for each graph")
    add("--limit", type=whole_number, metavar="N", help="stop at so many in each graph")


def run(arguments: Namespace) -> int:
    from ..mining import count, embeddings  # Here, so that the other commands start without NumPy.

    if arguments.pattern == "-" and "-" in arguments.files:
        raise ValueError("the pattern and the graphs cannot both come from standard input")
    patterns = list(itertools.islice(_entries([arguments.pattern], arguments), 2))
    if len(patterns) != 1:
        found = "more" if patterns else "none"
        raise ValueError(f"{arguments.pattern}: a pattern is one graph, but the file has {found}")
    [pattern], has_found = patterns, False
    options = {name: getattr(arguments, name) for name in ("induced", "distinct", "timeout")}
    nodes = list(filter(pattern.shows, pattern.graph.nodes))
    for position, entry in enumerate(_entries(arguments.files, arguments)):
        with entry.blamed():
            if arguments.count:
                total = count(pattern.graph, entry.graph, limit=arguments.limit, **options)
                has_found |= total > 0
                emit_line(decimal_digits(total))
                continue
            if position == 0:
                emit_line("\t".join(["graph", *(word(pattern.name(u)) for u in nodes)]))
            for number, f in enumerate(embeddings(pattern.graph, entry.graph, **options), 1):
                has_found = True
                emit_line("\t".join([str(position), *(word(entry.name(f[u])) for u in nodes)]))
                if number == arguments.limit:
                    break
    return SUCCESS if has_found else DIFFERENT
