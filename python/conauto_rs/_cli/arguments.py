"""The commands and their flags."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from typing import NoReturn

from .._core import __version__
from .._files.blame import escaped
from .._files.options import READERS
from .._files.writing import COLLECTION_FORMATS, LINE_FORMATS
from . import batch, census, demo, find, frequent, single
from .numbers import thread_count


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(escaped(message))


def make_parser() -> ArgumentParser:
    parser = _Parser(
        prog="conauto-rs",
        description="Exact graph isomorphism, automorphism groups and canonical forms.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def add_command(name: str, summary: str, run: object) -> ArgumentParser:
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        command.set_defaults(run=run)
        command.add_argument(
            "--timeout", type=_seconds, metavar="SECONDS", help="limit for each graph or pair"
        )
        return command

    iso = add_command("iso", "exit with 0 if two graphs are isomorphic, 1 if not", single.iso)
    iso.add_argument("a", metavar="A", help="a file of one graph, or - for standard input")
    iso.add_argument("b", metavar="B", nargs="?", help="the other; without it, A holds both")
    iso.add_argument("--mapping", action="store_true", help="print each node of A and its image")
    iso.add_argument("--why", action="store_true", help="name a difference between the graphs")

    aut = add_command("aut", "print each graph's automorphism group", single.aut)
    canon = add_command("canon", "print each graph's certificate or canonical form", single.canon)
    canon.add_argument("--scheme", type=int, metavar="N", help="1: as in release 0.1.0")
    canon_output = canon.add_mutually_exclusive_group()
    canon_output.add_argument("--to", choices=LINE_FORMATS, help="print the canonical graph")
    for group in (aut, canon_output):
        group.add_argument("--json", action="store_true", help="print a JSON object a line")

    unique = add_command("unique", "print the first graph of each class", batch.unique)
    unique_output = unique.add_mutually_exclusive_group()
    unique_output.add_argument(
        "--to", choices=LINE_FORMATS + COLLECTION_FORMATS, help="write the graphs in this format"
    )
    unique_output.add_argument(
        "--positions", action="store_true", help="print positions from 0, not lines or records"
    )
    classify = add_command("classify", "print the class of each graph", batch.classify)
    for command in (unique, classify):
        _add_batch_flags(command)
    for command in (aut, canon, unique, classify):
        command.add_argument(
            "files", metavar="FILE", nargs="*", default=["-"], help="default: standard input"
        )
    for command in (iso, aut, canon, unique, classify):
        _add_input_flags(command)

    for name, module in {"census": census, "find": find, "frequent": frequent}.items():
        command = add_command(name, module.SUMMARY, module.run)
        module.add_arguments(command)
        _add_input_flags(command)

    bench = add_command("bench", "record or compare answers, counters and times", _bench)
    add = bench.add_argument
    add("files", metavar="FILE", nargs="+", help="a baseline knows each by this path")
    add("--save", metavar="F", help="write a baseline")
    add("--compare", metavar="F", help="exit with 1 if anything differs from this baseline")
    add("--slowdown", default="100%", metavar="BOUND", help="N%% or seconds; default: 100%%")
    _add_input_flags(bench)

    add_command("demo", "decide generated pairs of about 1,000 vertices", demo.run)
    return parser


def _bench(arguments: Namespace) -> int:
    from .bench import run  # Here, so that the other commands start without NumPy.

    return run(arguments)


def _add_batch_flags(command: ArgumentParser) -> None:
    add = command.add_argument
    add(
        "-o",
        "--output",
        metavar="FILE",
        help="replace this file on success; .gz, .bz2, .xz compress",
    )
    add(
        "--skip-errors",
        dest="errors",
        action="store_const",
        const="skip",
        help="go on past a graph that is bad or runs out of time; its class is -1",
    )
    add("--threads", type=thread_count, metavar="N", help="default: all available cores")
    add("--progress", action=BooleanOptionalAction, help="default: if messages go to a terminal")


def _add_input_flags(command: ArgumentParser) -> None:
    command.set_defaults(errors="raise")
    add = command.add_argument_group("reading files (by default the content tells)").add_argument
    add("--format", choices=READERS, metavar="NAME", help=", ".join(READERS))
    add("--directed", action="store_const", const=True, help="listed pairs are arcs")
    add("--undirected", dest="directed", action="store_const", const=False, help="or edges")
    add("--multigraph", action=BooleanOptionalAction, help="whether repeated edges count")
    add("--no-node-labels", dest="node_labels", action="store_false", help="ignore node labels")
    add("--no-edge-labels", dest="edge_labels", action="store_false", help="ignore edge labels")
    add("--encoding", metavar="NAME", help="the code page, such as cp1252")
    add("--skip-lines", type=int, default=0, metavar="N", help="ignore lines at the top")
    add = command.add_argument_group("reading files through networkx or RDKit").add_argument
    add("--node-attr", type=_attributes, metavar="A[,B]", help="the attributes that colour nodes")
    add("--edge-attr", type=_attributes, metavar="A[,B]", help="the attributes that colour edges")
    add("--stereo", action="store_true", help="keep stereoisomers apart")
    add("--no-sanitize", dest="sanitize", action="store_false", help="take molecules as written")
    add = command.add_argument_group("reading tables").add_argument
    add("--delimiter", type=_delimiter, metavar="CHAR", help=r"\t is a tab; ' ' any run of blanks")
    add("--header", action=BooleanOptionalAction, help="whether the first row names the columns")
    add("--columns", type=_columns, metavar="A,B[,C]", help="source, target and colour")
    add("--by", type=_column, metavar="COLUMN", help="the column that names each row's graph")
    add("--comments", metavar="CHARS", help="what starts a comment line; default: #%%")
    add("--decimal", choices=(".", ","), metavar="CHAR", help="the decimal mark, . or ,")


def _seconds(text: str) -> float:
    try:
        if float(text) >= 0:
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"expected a number of seconds, not {text!r}")


def _delimiter(text: str) -> str:
    return "\t" if text == r"\t" else text


def _attributes(text: str) -> str | list[str]:
    names = [name.strip() for name in text.split(",")]
    return names if len(names) > 1 else text


def _columns(text: str) -> list[int | str]:
    return [_column(name.strip()) for name in text.split(",")]


def _column(name: str) -> int | str:
    return int(name) if name.isdecimal() else name
