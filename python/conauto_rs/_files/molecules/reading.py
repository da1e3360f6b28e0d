"""From a file's bytes to RDKit's molecules, and from those to graphs."""

from __future__ import annotations

import functools
import importlib
import io
from collections.abc import Iterable, Iterator
from typing import Any

from ..._core import Graph, as_graph
from ..blame import blamed
from ..optional import Record, numbered_lines, require
from ..options import ReadOptions
from . import sdf, smiles
from .entry import Entry
from .lost_stereo import LostStereo

TITLES = {"smiles": "SMILES", "sdf": "SDF"}


def read(name: str, format: str, chunks: Iterable[bytes], options: ReadOptions) -> Iterator[Record]:
    """Fails at once if RDKit is missing."""
    chem = require("rdkit.Chem", name, TITLES[format])
    lines = numbered_lines(chunks, options.skip_lines)
    entries = smiles.entries(lines, options) if format == "smiles" else sdf.entries(lines)

    def records() -> Iterator[Record]:
        lost_stereo, parse = LostStereo(chem, format), functools.partial(_parse, chem, format)
        for index, entry in enumerate(entries):
            try:
                molecule = _molecule(chem, format, entry, may_be_title=index == 0)
                graph = _convert(molecule, options)
                if options.stereo:
                    lost_stereo.refuse(molecule, entry.source, parse)
                    _warn_of_atom_maps(chem, format, molecule, entry.source)
            except (TypeError, ValueError) as error:
                raise blamed(f"{name}, line {entry.line}", error) from None
            yield Record(graph, entry.text, entry.header)

    return records()


def _parse(chem: Any, format: str, source: str, *, sanitize: bool = True) -> Any:
    if format == "smiles":
        return chem.MolFromSmiles(source, sanitize=sanitize) if source else None
    stream = io.BytesIO(source.encode())
    return next(chem.ForwardSDMolSupplier(stream, sanitize=sanitize, removeHs=sanitize), None)


def _molecule(chem: Any, format: str, entry: Entry, *, may_be_title: bool) -> Any:
    parse = functools.partial(_parse, chem, format)
    if entry.fault:
        raise ValueError(entry.fault)
    # RDKit prints its complaints instead of raising them.
    with chem.rdBase.BlockLogs():
        for rival in entry.rivals:
            if parse(rival, sanitize=False) is not None:
                raise ValueError(
                    f"this row has more cells than the header, so its formula could be "
                    f"{entry.source!r} or {rival!r}; save the table as CSV with quotes"
                )
        molecule = parse(entry.source)
        if molecule is not None:
            return molecule
        unchecked = parse(entry.source, sanitize=False)
        problems = [] if unchecked is None else chem.DetectChemistryProblems(unchecked)
    what = repr(entry.source) if format == "smiles" else "the record that starts here"
    reason = problems[0].Message().strip() if problems else f"it is not valid {TITLES[format]}"
    if may_be_title and format == "smiles" and not (problems or entry.header):
        reason += f"; pass skip_lines={entry.line} if it is a title"
    raise ValueError(f"RDKit cannot read {what}: {reason}")


def _convert(molecule: Any, options: ReadOptions) -> Graph:
    if options.stereo:
        return Graph.from_molecule(molecule)
    return as_graph(
        molecule,
        node_attr=options.node_attr if options.node_labels else _no_color,
        edge_attr=options.edge_attr if options.edge_labels else _no_color,
    )


def _warn_of_atom_maps(chem: Any, format: str, molecule: Any, source: str) -> None:
    if format == "smiles" and ":" not in source:
        return
    if any(atom.GetAtomMapNum() for atom in molecule.GetAtomsMatchingQuery(_mapped_atom(chem))):
        # `from_molecule` drops the maps in silence; the plain reading has the warning.
        as_graph(molecule)


def _mapped_atom(chem: Any) -> Any:
    queries = importlib.import_module(f"{chem.__name__}.rdqueries")
    return queries.HasPropQueryAtom("molAtomMapNumber")


def _no_color(_: object) -> None:
    return None
