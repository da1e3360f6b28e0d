"""From a file's bytes to RDKit's molecules, and from those to graphs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from ..._core import Graph, as_graph
from ..blame import blamed
from ..optional import SKIPPED, Record, numbered_lines, require
from ..options import ReadOptions
from . import sdf, smiles
from .entry import Entry


def read(
    name: str,
    format: str,
    chunks: Iterable[bytes],
    options: ReadOptions,
    on_skip: Callable[[str], object] | None,
) -> Iterator[Record]:
    """Fails at once if RDKit is missing. With `on_skip`, a bad molecule's graph is None."""
    require("rdkit.Chem", name, format.upper())
    lines = numbered_lines(chunks, options.skip_lines)
    entries = smiles.entries(name, lines, options) if format == "smiles" else sdf.entries(lines)

    def records() -> Iterator[Record]:
        for index, entry in enumerate(entries):
            try:
                graph = _graph(entry, format, options)
            except TimeoutError as error:
                if on_skip is None:
                    raise
                on_skip(f"{name}, line {entry.line}: {error}")
                graph = SKIPPED
            except (TypeError, ValueError) as error:
                if error.__cause__ and str(error).startswith("RDKit cannot read"):
                    error = ValueError(f"{error}; pass sanitize=False to read it as it is written")
                elif index == 0 and not entry.header and str(error).endswith("not valid SMILES"):
                    error = ValueError(f"{error}; pass skip_lines={entry.line} if it is a title")
                fault = blamed(f"{name}, line {entry.line}", error)
                if on_skip is None or entry.ends_reading:
                    raise fault from None
                on_skip(str(fault))
                graph = SKIPPED
            yield Record(graph, entry.text, entry.header)

    return records()


def _graph(entry: Entry, format: str, options: ReadOptions) -> Graph:
    from ..._adapters import rdkit

    if entry.fault:
        raise ValueError(entry.fault)
    for rival in filter(rdkit.is_formula, entry.rivals):
        raise ValueError(
            f"this row has more cells than the header, so its formula could be "
            f"{entry.source!r} or {rival!r}; save the table as CSV with quotes"
        )
    mol = rdkit.molecule(entry.source, format, options.stereo, options.timeout, options.sanitize)
    if not options.stereo:
        return as_graph(
            mol,
            node_attr=options.node_attr if options.node_labels else lambda _: None,
            edge_attr=options.edge_attr if options.edge_labels else lambda _: None,
        )
    if len(mol.GetAtomsMatchingQuery(rdkit.MAPPED)):
        # `from_molecule` drops the maps in silence; the plain reading has the warning.
        as_graph(mol)
    return Graph.from_molecule(mol, timeout=options.timeout)
