"""`iso`, `aut` and `canon`: the commands that take one graph or pair at a time."""

from __future__ import annotations

import itertools
from argparse import Namespace
from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import NamedTuple

from .._core import Graph, _encode_graph
from .._files.blame import escaped
from .._files.options import MOLECULE_FORMATS
from .._solve import automorphisms, canonical_form, match
from .console import DIFFERENT, SUCCESS, emit, emit_line
from .inputs import open_files
from .spelling import decimal_digits, to_json, word

# The formats whose vertex 1 is node 0.
COUNTED_FROM_ONE = ("dimacs", "mtx", "metis")


class Entry(NamedTuple):
    """A graph, and where it came from."""

    graph: Graph
    place: str
    counts_from_one: bool
    is_molecule: bool

    def name(self, node: Hashable) -> Hashable:
        """The node as the file calls it."""
        return node + 1 if self.counts_from_one and isinstance(node, int) else node

    def shows(self, node: Hashable) -> bool:
        """Whether the file has the node. A molecule's atoms are numbers; its helpers are not."""
        return not self.is_molecule or isinstance(node, int)

    def renamed(self) -> Entry:
        """The entry with the file's names in the graph itself, where a reason finds them."""
        if not self.counts_from_one:
            return self
        return self._replace(
            graph=self.graph.relabel(range(1, self.graph.n + 1)), counts_from_one=False
        )

    @contextmanager
    def blamed(self) -> Iterator[None]:
        try:
            yield
        except (TimeoutError, MemoryError) as error:
            raise type(error)(f"{self.place}: {error}") from None


def _entries(paths: list[str], arguments: Namespace) -> Iterator[Entry]:
    for file in open_files(paths, arguments):
        kind = file.format in COUNTED_FROM_ONE, file.format in MOLECULE_FORMATS
        for index, graph in enumerate(file.graphs()):
            yield Entry(graph, f"{file.name}, graph {index}", *kind)


def _exactly(count: int, path: str, arguments: Namespace) -> list[Entry]:
    entries = list(itertools.islice(_entries([path], arguments), count + 1))
    if len(entries) != count:
        found = "more" if len(entries) > count else len(entries)
        raise ValueError(
            f"{path}: iso takes two files of one graph or one file of two, but expected {count} "
            f"here and found {found}; classify compares any number"
        )
    return entries


def iso(arguments: Namespace) -> int:
    if arguments.b is None or arguments.a == arguments.b == "-":
        a, b = _exactly(2, arguments.a, arguments)
    else:
        a, b = _exactly(1, arguments.a, arguments) + _exactly(1, arguments.b, arguments)
    if arguments.why:
        a, b = a.renamed(), b.renamed()
    found = match(a.graph, b.graph, timeout=arguments.timeout)
    lines = ["isomorphic" if found else "not isomorphic"]
    if arguments.mapping and found.mapping:
        pairs = ((u, v) for u, v in found.mapping.items() if a.shows(u))
        lines += (f"{word(a.name(u))}\t{word(b.name(v))}" for u, v in pairs)
    if arguments.why and found.reason:
        lines.append(escaped(found.reason))
    with suppress(BrokenPipeError):  # The status is still the answer.
        emit_line("\n".join(lines))
    return SUCCESS if found else DIFFERENT


def _cycles(generator: Mapping[Hashable, Hashable]) -> Iterator[list[Hashable]]:
    unseen = dict(generator)
    for start in generator:
        cycle, node = [], start
        while node in unseen:
            cycle.append(node)
            node = unseen.pop(node)
        if cycle:
            yield cycle


def aut(arguments: Namespace) -> int:
    for index, entry in enumerate(_entries(arguments.files, arguments)):
        with entry.blamed():
            group = automorphisms(entry.graph, timeout=arguments.timeout)
        order = decimal_digits(group.order)
        orbits = [
            list(map(entry.name, orbit)) for orbit in group.orbits if entry.shows(next(iter(orbit)))
        ]
        generators = [
            [list(map(entry.name, cycle)) for cycle in _cycles(generator) if entry.shows(cycle[0])]
            for generator in group.generators
        ]
        if arguments.json:
            emit_line(to_json({"order": order, "orbits": orbits, "generators": generators}))
            continue
        lines = [""] * (index > 0) + [f"order {order}", f"orbits {len(orbits)}"]
        lines += ("  " + " ".join(map(word, orbit)) for orbit in orbits)
        lines.append(f"generators {len(generators)}")
        for cycles in generators:
            lines.append("  " + "".join(f"({' '.join(map(word, cycle))})" for cycle in cycles))
        emit_line("\n".join(lines))
    return SUCCESS


def canon(arguments: Namespace) -> int:
    for entry in _entries(arguments.files, arguments):
        with entry.blamed():
            form = canonical_form(entry.graph, timeout=arguments.timeout, scheme=arguments.scheme)
        if arguments.to:
            emit(_encode_graph(form.graph, arguments.to, entry.place))
        elif arguments.json:
            labeling = [
                [entry.name(node), position]
                for node, position in form.labeling.items()
                if entry.shows(node)
            ]
            emit_line(to_json({"certificate": form.certificate.hex(), "labeling": labeling}))
        else:
            emit_line(form.certificate.hex())
    return SUCCESS
