"""The stereo marks that a text states, each of them kept, void, refused or warned of.

RDKit's parser drops marks where it sees a symmetry, and some of those tell isomers apart. So RDKit
is asked only what can carry a mark. Which marks are void is for `Graph.from_molecule` to prove.
"""

from __future__ import annotations

import functools
import re
from collections.abc import Callable
from itertools import combinations, pairwise
from typing import Any

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdqueries

from .._core import Graph, _warn_of_file, are_isomorphic

Encode = Callable[[Any], Graph]

WEDGE = re.compile(r"(?m)^[ \d]{9}  [16]|CFG=[13]|\bw[UD]:")
# The values that mean a wedge, in V2000 and in V3000 or CXSMILES.
_WEDGES = {"_MolFileBondStereo": (1, 6), "_MolFileBondCfg": (1, 3)}
# Up to this size a ring allows a double bond, or a cage's bridgehead, only one arrangement.
_MAX_RIGID_RING = 7
# Centres that do not invert, and that RDKit does not read from coordinates.
_PYRAMID = "[D3;X3;#15,#33,$([#7;x3;r{3-7}]),$([#7;r3]~[!#6;!#1])]"
_MIN_PYRAMID_VOLUME = 0.1
_MARKED, _BRIDGEHEAD = rdqueries.HasChiralTagQueryAtom(), rdqueries.IsBridgeheadQueryAtom()
_DOUBTFUL = "a molecule has stereo marks that {}. Isomers that differ only there may be merged"
_pattern = functools.cache(Chem.MolFromSmarts)


def isomer(raw: Any, text: str, format: str, encode: Encode, *, sanitize: bool) -> Any:
    """Finishes a molecule that was parsed without sanitising, in the order of RDKit's parsers."""
    Chem.SanitizeMol(raw, Chem.SANITIZE_CLEANUP if sanitize else Chem.SANITIZE_NONE)
    conformer = raw.GetConformer() if raw.GetNumConformers() else None
    if is_3d := conformer is not None and conformer.Is3D():
        _mark_pyramids(raw)
    elif WEDGE.search(text):
        for bond in map(raw.GetBondWithIdx, range(raw.GetNumBonds())):
            if any(bond.HasProp(key) and bond.GetIntProp(key) in _WEDGES[key] for key in _WEDGES):
                bond.GetBeginAtom().SetIntProp("molParity", 1)
    if format == "sdf" or raw.HasProp("_needsDetectBondStereo"):
        Chem.SetDoubleBondNeighborDirections(raw, conformer)
    if sanitize:
        # RDKit keeps a hydrogen with a slash, though its twin makes the slash void.
        for ends in matches(raw, "[#1][H2;D2]=*"):
            if not raw.GetAtomWithIdx(ends[0]).GetIsotope():
                raw.GetBondBetweenAtoms(*ends[:2]).SetBondDir(Chem.BondDir.NONE)
        raw = Chem.RemoveHs(raw, updateExplicitCount=format == "smiles", sanitize=False)
    steps = Chem.SANITIZE_ALL ^ Chem.SANITIZE_CLEANUPCHIRALITY
    Chem.SanitizeMol(raw, steps if sanitize else Chem.SANITIZE_SYMMRINGS)
    kept = perceived(raw)
    _account(raw, kept, encode, is_3d=is_3d)
    _unmark_cages(kept, encode, is_3d=is_3d)
    return kept


def perceived(stated: Any) -> Any:
    """A copy with the marks that RDKit would keep if no two atoms were alike."""
    copy = Chem.Mol(stated)
    atoms = list(map(copy.GetAtomWithIdx, range(copy.GetNumAtoms())))
    isotopes = [atom.GetIsotope() for atom in atoms]
    for number, atom in enumerate(atoms, 1):
        atom.SetIsotope(number)
    steps = Chem.SANITIZE_SYMMRINGS | Chem.SANITIZE_SETCONJUGATION | Chem.SANITIZE_SETHYBRIDIZATION
    Chem.SanitizeMol(copy, steps | Chem.SANITIZE_CLEANUPCHIRALITY)
    Chem.AssignStereochemistry(copy, cleanIt=True, force=True)
    for atom, isotope in zip(atoms, isotopes, strict=True):
        atom.SetIsotope(isotope)
    for index in found(stated, _MARKED) - found(copy, _MARKED):
        # Whatever their chemistry, these cannot invert.
        if atoms[index].GetTotalDegree() == 4 or _BRIDGEHEAD.Match(atoms[index]):
            atoms[index].SetChiralTag(stated.GetAtomWithIdx(index).GetChiralTag())
    return copy


def found(mol: Any, query: Any = _MARKED) -> set[int]:
    atoms = mol.GetAtomsMatchingQuery(query)
    return {atom.GetIdx() for atom in atoms} if len(atoms) else set()


def matches(mol: Any, smarts: str) -> Any:
    return mol.GetSubstructMatches(_pattern(smarts), uniquify=False, maxMatches=2**31 - 1)


def centers(graph: Graph) -> set[Any]:
    """The atoms whose marks are not void, and their helpers."""
    edges = zip(graph.edges, graph.edge_colors or (), strict=False)
    return {end for edge, color in edges if color == "center" for end in edge}


def _mark_pyramids(mol: Any) -> None:
    Chem.GetSymmSSSR(mol)
    for (index,) in matches(mol, _PYRAMID):
        atom, positions = mol.GetAtomWithIdx(index), mol.GetConformer().GetPositions()
        corners = positions[[other.GetIdx() for other in atom.GetNeighbors()]]
        if abs(volume := np.linalg.det(corners - positions[index])) >= _MIN_PYRAMID_VOLUME:
            atom.SetChiralTag(Chem.CHI_TETRAHEDRAL_CCW if volume > 0 else Chem.CHI_TETRAHEDRAL_CW)


def _unmark_cages(mol: Any, encode: Encode, *, is_3d: bool) -> None:
    """The corners of a small cage, as of adamantane, all face outwards, with marks or without.

    So it keeps only RDKit's own marks, unless it has none of those and a distinct mirror image.
    """
    caged = found(mol, _BRIDGEHEAD).union(*matches(mol, "[R{3-};r{3-4}]"))
    rings = [r for r in mol.GetRingInfo().AtomRings() if len(r) <= _MAX_RIGID_RING] if caged else []
    if not (caged := caged and caged & found(mol) & set().union(*rings)):
        return
    usual, inverted = Chem.Mol(mol), Chem.Mol(mol)
    for (index,) in matches(usual, _PYRAMID) if is_3d else ():
        usual.GetAtomWithIdx(index).SetChiralTag(Chem.CHI_UNSPECIFIED)
    Chem.AssignStereochemistry(usual, cleanIt=True, force=True)
    dropped = caged - found(usual)
    free = dropped.difference(*filter((caged - dropped).intersection, rings))
    if not is_3d and any(len({_turn(mol, r, v) for v in free.intersection(r)}) > 1 for r in rings):
        # Programs disagree on the sense of `[N@]1`, so only four neighbours are trusted.
        if all(mol.GetAtomWithIdx(index).GetTotalDegree() == 4 for index in free):
            return
        _warn_of_file(
            _DOUBTFUL.format("turn a corner of a small cage inwards, as RDKit reads them")
        )
    for index in free:
        inverted.GetAtomWithIdx(index).InvertChirality()
    is_chiral = free and not are_isomorphic(encode(mol), encode(inverted))
    for index in dropped - free if is_chiral else dropped:
        mol.GetAtomWithIdx(index).SetChiralTag(Chem.CHI_UNSPECIFIED)


def _turn(mol: Any, ring: tuple[int, ...], index: int) -> bool:
    """A mark's sense, with the ring's last and next atoms first, and then the third ring bond."""
    atom, at = mol.GetAtomWithIdx(index), ring.index(index)
    first = {ring[at - 1]: 0, ring[(at + 1) % len(ring)]: 1}
    places = [first.get(b.GetOtherAtomIdx(index), 3 - b.IsInRing()) for b in atom.GetBonds()]
    swaps = sum(a > b for a, b in combinations(places, 2))
    return bool((swaps + (atom.GetChiralTag() == Chem.CHI_TETRAHEDRAL_CW)) % 2)


def _account(stated: Any, kept: Any, encode: Encode, *, is_3d: bool) -> None:
    """Says so if a mark that is not kept tells isomers apart, by encoding a stand-in for it."""
    parities = stated.GetAtomsMatchingQuery(rdqueries.HasPropQueryAtom("molParity"))
    signs = {a.GetIdx() for a in parities if a.GetIntProp("molParity") in (1, 2)}
    marks = found(stated)
    starts = matches(stated, "[X2,X3;!$(*(=*)=*)]=[!X1]")
    starts = [ends for ends in starts if not kept.GetBondBetweenAtoms(*ends).GetStereo()]
    chains = [c for ends in starts if (c := _marked_chain(stated, [*ends], marks | signs, is_3d))]
    # An atropisomer's wedge, which RDKit does not always read.
    axes = matches(stated, "[D3;^2]-!@[D3;^2]") if signs and not is_3d else ()
    chains += (axes := [[u, v] for u, v in axes if u < v and signs & {u, v}])
    lost = (marks | signs).difference(found(kept), *chains)
    degrees = {index: stated.GetAtomWithIdx(index).GetTotalDegree() for index in lost}
    lost = {v for v in lost if (degrees[v] > 4 or not is_3d if v in marks else degrees[v] == 4)}
    if not (lost or chains):
        return
    trial = Chem.RWMol(Chem.AddHs(kept))
    for atom in map(trial.GetAtomWithIdx, lost):
        ranks = atom.GetDegree() > 4 and Chem.CanonicalRankAtoms(trial, breakTies=False)
        if not ranks or len({ranks[other.GetIdx()] for other in atom.GetNeighbors()}) > 1:
            atom.SetChiralTag(Chem.CHI_TETRAHEDRAL_CW)
    for chain in chains:
        for ends in pairwise(chain):
            trial.RemoveBond(*ends)
        sides = [trial.GetAtomWithIdx(chain[end]).GetNeighbors()[0].GetIdx() for end in (0, -1)]
        bond = trial.GetBondWithIdx(trial.AddBond(chain[0], chain[-1], Chem.BondType.DOUBLE) - 1)
        bond.SetStereoAtoms(*sides)
        bond.SetStereo(Chem.BondStereo.STEREOCIS)
    telling = centers(encode(trial))
    for start, *middle, end in chains:
        is_axis = [start, end] in axes and not stated.GetNumConformers()
        if start in telling and (middle or is_axis):
            what = (
                f"the {'allene or cumulene' if middle else 'axis'} from atom {start} to atom {end}"
            )
            raise ValueError(f"the stereochemistry of {what} cannot be expressed")
    if telling & lost.union(*chains):
        why = "RDKit rejects: on an amine, in a small ring, in conflict or without coordinates"
        _warn_of_file(_DOUBTFUL.format(why))


def _marked_chain(mol: Any, chain: list[int], marks: set[int], is_3d: bool) -> list[int] | None:
    """The run of double bonds that starts so, if the text gives its arrangement."""
    while (last := mol.GetAtomWithIdx(chain[-1])).GetDegree() == 2 and not _side_bonds(last):
        chain += [other.GetIdx() for other in last.GetNeighbors() if other.GetIdx() != chain[-2]]
    first, degree = mol.GetAtomWithIdx(chain[0]), last.GetTotalDegree()
    if chain[0] >= chain[-1] or degree not in (2, 3):
        return None
    bonds = [mol.GetBondBetweenAtoms(*ends) for ends in pairwise(chain)]
    sides = [_side_bonds(first), _side_bonds(last)]
    is_slanted = all(any(b.GetBondDir().name.startswith("END") for b in side) for side in sides)
    if 0 < mol.GetRingInfo().MinBondRingSize(bonds[0].GetIdx()) <= _MAX_RIGID_RING:
        is_lost = is_slanted and len(chain) == 2 and len({*map(_ring_rises, chain, sides)}) > 1
        return chain if is_lost else None
    if any(map(_is_unknown, bonds + sides[0] + sides[1])):
        return None
    # An end with a lone pair inverts, so one conformer of a carbodiimide is no isomer.
    is_twisted = is_3d and first.GetTotalDegree() == degree == 3
    is_fixed = mol.GetNumConformers() if len(bonds) % 2 else is_twisted
    is_marked = len(bonds) > 1 and (is_fixed or marks.intersection(chain))
    return chain if is_marked or is_slanted or any(bond.GetStereo() for bond in bonds) else None


def _ring_rises(end: int, side: list[Any]) -> bool:
    """Whether the slashes put the ring above this end of a double bond."""
    slash = next(bond for bond in side if bond.GetBondDir().name.startswith("END"))
    rises = (slash.GetBondDir().name == "ENDUPRIGHT") == (slash.GetBeginAtomIdx() == end)
    return bool(rises == slash.IsInRing())


def _side_bonds(end: Any) -> list[Any]:
    return [bond for bond in end.GetBonds() if bond.GetBondType().name != "DOUBLE"]


def _is_unknown(bond: Any) -> bool:
    return bool(bond.GetStereo().name == "STEREOANY" or bond.HasProp("_UnknownStereo"))
