"""From text to RDKit's molecules, and what a molecule holds that its graph does not."""

from __future__ import annotations

import functools
import io
import re
from collections.abc import Iterator
from typing import Any

from rdkit import Chem, rdBase
from rdkit.Chem import rdqueries

from .._core import Graph, _warn_of_file
from .rdkit_marks import WEDGE, centers, found, isomer, matches

# The CXSMILES fields that are kept or refused: bond types, radicals, queries and stereochemistry.
_KNOWN_FIELD = re.compile(r"[CHZ]|\^[125]|rb|[su]|[ct]|ctu|w[UD]?|[ar]|[o&]\d+")
# A V2000 property that RDKit passes over. What it reads is in the molecule, to be found there.
_UNKNOWN_LINE = re.compile(r"\nM  (?!CHG|RAD|ISO|ALS|RBC|UNS|RGP|APO|LIN|V30|HYD|Z[BC]|S)\w{3}")
_IGNORED = "a molecule's graph ignores {}. Molecules that differ only there are merged"
# The atom properties in which RDKit keeps what a file says of an atom.
_LABELS = ("atomLabel", "dummyLabel", "molFileAlias", "molFileValue", "molAttchpt", "molClass")
_LABELLED = rdqueries.HasPropQueryAtom(_LABELS[0])
for _key in _LABELS[1:]:
    _LABELLED.ExpandQuery(rdqueries.HasPropQueryAtom(_key), Chem.COMPOSITE_OR)
MAPPED = rdqueries.HasPropQueryAtom("molAtomMapNumber")
_ANY_MARK = re.compile(r"[@/\\|]")


def parse(text: str, format: str, *, sanitize: bool = True) -> Any:
    """RDKit's own reading, or `None`."""
    if format == "sdf":
        stream = io.BytesIO(text.encode())
        return next(Chem.ForwardSDMolSupplier(stream, sanitize=sanitize, removeHs=sanitize), None)
    # RDKit would drop a Cyrillic C from either end of a formula, and all lines but the first.
    formula = "".join(text.split(None, 1)[:1])
    if letter := not formula.isascii() and re.search(r"[^\W\0-\x7f]", formula):
        raise ValueError(f"{formula!r} is not valid SMILES, since it has {letter[0]!a}")
    is_one = formula and "\n" not in text.strip()
    return Chem.MolFromSmiles(text, sanitize=sanitize) if is_one else None


def is_formula(text: str) -> bool:
    with rdBase.BlockLogs():
        return text.isascii() and parse(text, "smiles", sanitize=False) is not None


def molecule(
    text: str, format: str, stereo: bool, timeout: float | None, sanitize: bool = True
) -> Any:
    """The molecule of a formula or an SDF record; with `stereo`, with all of its marks."""
    what = repr(text) if format == "smiles" else "the record that starts here"
    if format == "sdf" and (line := _UNKNOWN_LINE.search(text.partition("\nM  END")[0])):
        _warn_of_file(_IGNORED.format(f"the lines {line[0].strip()!r}"))
    # RDKit prints its complaints instead of raising them.
    with rdBase.BlockLogs():
        has_marks = stereo and (format == "sdf" or _ANY_MARK.search(text))
        if not has_marks and (mol := parse(text, format, sanitize=sanitize)) is not None:
            has_center = "@" in text.split()[0] if format == "smiles" else WEDGE.search(text)
            if has_center and not found(mol):
                _warn_of_file("a molecule's stereo marks are ignored: keep them with stereo=True")
            return mol
        if (raw := parse(text, format, sanitize=False)) is not None:
            encode = functools.partial(Graph.from_molecule, timeout=timeout)
            try:
                return isomer(raw, text, format, encode, sanitize=sanitize)
            except Chem.MolSanitizeException as error:
                raise ValueError(f"RDKit cannot read {what}: {str(error).strip()}") from error
            except RuntimeError:
                pass  # RDKit's parser lets through what its other code takes for impossible.
    raise ValueError(f"RDKit cannot read {what}: it is not valid {format.upper()}")


def left_out(mol: Any, has_dummy: bool, with_labels: bool) -> str | None:
    """A warning of all that is in no graph of the molecule, if there is any."""
    lost = ["S-groups, such as a polymer's brackets"] * len(Chem.GetMolSubstanceGroups(mol))
    # Other molecules have no labels but the user's own, and a search for them takes long.
    if not (lost or has_dummy or mol.HasProp("_CXSMILES_Data") or mol.HasProp("_MolFileInfo")):
        return None
    for field in _fields(mol):
        if not _KNOWN_FIELD.fullmatch(field) and (with_labels or field != "$"):
            lost.append(f"the CXSMILES field {field!r}")
    if mol.HasProp("_molLinkNodes"):
        lost.append("link nodes")
    labelled = mol.GetAtomsMatchingQuery(_LABELLED)
    for atom in labelled if len(labelled) else ():
        # An R group's number is its isotope too.
        kept = ("*", "R", "R#", f"R{atom.GetIsotope()}")
        keys = (key for key in _LABELS if atom.HasProp(key) and atom.GetProp(key) not in kept)
        lost += [f"atom labels (the property {key!r})" for key in keys if with_labels]
    for ends in matches(mol, "[#0]~*") if has_dummy else ():
        if mol.GetBondBetweenAtoms(*ends).HasProp("_MolFileBondEndPts"):
            lost.append("bonds with several end points")
    return _IGNORED.format("; ".join(dict.fromkeys(lost))) if lost else None


def stereo_names(mol: Any, graph: Graph) -> tuple[Any, ...]:
    """The names of the atoms and helpers. Refuses a molecule that stands for several isomers."""
    groups = [
        (f"a {group.GetGroupType().name} group", {atom.GetIdx() for atom in group.GetAtoms()})
        for group in mol.GetStereoGroups()
    ]
    # Stereo groups say more than the flag, and overrule it.
    for what, atoms in groups or [("the flag 'r'", found(mol) if "r" in _fields(mol) else set())]:
        if atoms and "ABSOLUTE" not in what and centers(graph) & atoms:
            raise ValueError(
                f"the stereochemistry of {what} cannot be expressed: it is only relative, and "
                "stands for several isomers. Remove it to read the isomer as written"
            )
    count = mol.GetNumAtoms()
    return (*range(count), *(("stereo", helper) for helper in range(graph.n - count)))


def recounted(mol: Any, with_properties: bool = False) -> Any:
    """A copy with its hydrogens counted anew: an edit leaves the old count without a sign."""
    copy = Chem.Mol(mol, not with_properties)
    copy.UpdatePropertyCache(strict=False)
    return copy


def data(mol: Any) -> tuple[Iterator[Any], Iterator[Any]]:
    """The atoms for `node_attr`, and the bonds for `edge_attr`."""
    copy = recounted(mol, with_properties=True)
    atoms, bonds = range(copy.GetNumAtoms()), range(copy.GetNumBonds())
    return map(copy.GetAtomWithIdx, atoms), map(copy.GetBondWithIdx, bonds)


def atoms(mol: Any) -> Iterator[tuple[Any, ...]]:
    """The core's fields for each atom, where it cannot read them from RDKit's binary form."""
    for atom in map(mol.GetAtomWithIdx, range(mol.GetNumAtoms())):
        yield (
            (atom.GetAtomicNum(), atom.GetFormalCharge(), atom.GetIsotope(), _query(atom)),
            (atom.GetTotalNumHs(), atom.GetNoImplicit(), atom.GetNumRadicalElectrons()),
            (atom.GetAtomMapNum(), atom.GetChiralTag()),
        )


def bonds(mol: Any) -> Iterator[tuple[Any, ...]]:
    for bond in map(mol.GetBondWithIdx, range(mol.GetNumBonds())):
        ends, stereo = (bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()), bond.GetStereo()
        marks = bond.GetBondDir(), stereo, [*bond.GetStereoAtoms()] if stereo else []
        yield ends, bond.GetBondType().name, _query(bond), marks


def _query(item: Any) -> Any:
    return item.GetSmarts() if item.HasQuery() else None


def _fields(mol: Any) -> list[str]:
    """The names of the CXSMILES fields, but for coordinates. That of the atom labels is "$"."""
    if not mol.HasProp("_CXSMILES_Data"):
        return []
    text = re.sub(r"\$[^$]*\$", "$", mol.GetProp("_CXSMILES_Data").strip("|"))
    return re.findall(r"(?:^|,)([^\d,:(][^,:]*)", re.sub(r"\([^)]*\)", "", text))
