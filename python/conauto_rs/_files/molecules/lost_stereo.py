"""Stereochemistry that a file states and RDKit drops, so that `from_molecule` cannot refuse it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Any

_SMILES_MARK = re.compile(r"[@/\\|]")
_RELATIVE_FLAG = re.compile(r"\S+\s+\|(?:[^|]*,)?r[,|]")
# The values that mean a wedge, in V2000 and in V3000 or CXSMILES.
_WEDGES = {"_MolFileBondStereo": (1, 6), "_MolFileBondCfg": (1, 3)}
_MOST_TETRAHEDRAL_NEIGHBORS = 4


class LostStereo:
    """Parses a molecule again only if it has one of the few shapes that lose their marks."""

    def __init__(self, chem: Any, format: str) -> None:
        self._chem = chem
        self._is_smiles = format == "smiles"
        self._cumulene = chem.MolFromSmarts("[D2](=[!D1])=[!D1]")
        self._ylidene = chem.MolFromSmarts("[R;D3]=!@[!D1]")
        self._crowded = chem.MolFromSmarts("[X{5-}]")

    def refuse(self, molecule: Any, source: str, parse: Callable[..., Any]) -> None:
        if self._is_smiles:
            if not _SMILES_MARK.search(source):
                return
            if _RELATIVE_FLAG.match(source) and _has_ungrouped_centers(molecule):
                raise ValueError(
                    "the stereochemistry of the flag 'r' cannot be expressed: it is only "
                    "relative; remove the flag to read the isomer as written"
                )
        if self._is_suspect(molecule):
            with self._chem.rdBase.BlockLogs():
                lost = next(_Marks(self._chem, parse(source, sanitize=False)).lost(), None)
            if lost:
                raise ValueError(f"the stereochemistry of {lost} cannot be expressed")

    def _is_suspect(self, molecule: Any) -> bool:
        return bool(
            molecule.HasSubstructMatch(self._cumulene)
            or molecule.HasSubstructMatch(self._crowded)
            or any(
                not molecule.GetBondBetweenAtoms(*ends).GetStereo()
                for ends in molecule.GetSubstructMatches(self._ylidene)
            )
        )


class _Marks:
    """A molecule with all the marks of its file, beside a copy with those that RDKit keeps."""

    def __init__(self, chem: Any, unchecked: Any) -> None:
        chem.SanitizeMol(unchecked, chem.SANITIZE_ALL ^ chem.SANITIZE_CLEANUPCHIRALITY)
        self._stated = chem.AddHs(unchecked)
        self._kept = chem.Mol(self._stated)
        for atom in self._kept.GetAtoms():
            atom.SetAtomMapNum(0)
        chem.AssignStereochemistry(self._kept, cleanIt=True, force=True)
        self._ranks = list(chem.CanonicalRankAtoms(self._kept, breakTies=False))
        self._is_drawn = unchecked.GetNumConformers() > 0
        self._is_3d = self._is_drawn and unchecked.GetConformer().Is3D()

    def lost(self) -> Iterator[str]:
        for atom in self._stated.GetAtoms():
            if atom.GetChiralTag() and atom.GetDegree() > _MOST_TETRAHEDRAL_NEIGHBORS:
                if len({self._ranks[other.GetIdx()] for other in atom.GetNeighbors()}) > 1:
                    yield f"atom {atom.GetIdx()}, which is not tetrahedral,"
            elif (chain := self._marked_chain(atom)) and self._is_lost(chain):
                kind = "allene or cumulene" if len(chain) > 2 else "double bond on a ring"
                yield f"the {kind} from atom {chain[0].GetIdx()} to atom {chain[-1].GetIdx()}"

    def _marked_chain(self, start: Any) -> list[Any]:
        """The atoms of the run of double bonds from `start`, if the file gives its arrangement."""
        chain, bonds = [start], _double_bonds(start)
        if len(bonds) != 1:
            return []
        chain.append(bonds[0].GetOtherAtom(start))
        while chain[-1].GetDegree() == len(pair := _double_bonds(chain[-1])) == 2:
            bonds += [bond for bond in pair if bond.GetIdx() != bonds[-1].GetIdx()]
            chain.append(bonds[-1].GetOtherAtom(chain[-1]))
        sides = [_side_bonds(end) for end in (start, chain[-1])]
        around = sides[0] + sides[1]
        if any(map(_is_unknown, bonds + around)):
            return []
        is_flat = len(bonds) % 2 == 1
        # An end with a lone pair inverts, so one conformer of a carbodiimide is no isomer.
        is_twisted = self._is_3d and all(len(side) == 2 for side in sides)
        is_marked = (
            any(atom.GetChiralTag() for atom in chain)
            or any(bond.GetStereo() for bond in bonds)
            or all(any(map(_is_slanted, side)) for side in sides)
            or (self._is_drawn if is_flat else is_twisted or any(map(_is_wedge, around)))
        )
        return chain if is_marked else []

    def _is_lost(self, chain: list[Any]) -> bool:
        ends = chain[0], chain[-1]
        # A small ring allows only one arrangement, and RDKit draws the line at eight atoms.
        bond = self._stated.GetBondBetweenAtoms(chain[0].GetIdx(), chain[1].GetIdx())
        if any(map(bond.IsInRingSize, range(3, 8))):
            return False
        if len(chain) == 2 and all(map(self._has_unlike_sides, ends)):
            return False
        return all(self._has_unlike_sides(end) or self._faces_lost_mark(end) for end in ends)

    def _has_unlike_sides(self, end: Any) -> bool:
        """A lone pair is the other side of an end with one neighbour."""
        ranks = [self._ranks[bond.GetOtherAtomIdx(end.GetIdx())] for bond in _side_bonds(end)]
        return 0 < len(ranks) == len(set(ranks))

    def _faces_lost_mark(self, end: Any) -> bool:
        """Whether a mark across a ring tells the sides apart, as in 4-methylcyclohexylidene."""
        for ring in self._stated.GetRingInfo().AtomRings():
            if end.GetIdx() not in ring or len(ring) % 2:
                continue
            index = ring[ring.index(end.GetIdx()) - len(ring) // 2]
            atom = self._stated.GetAtomWithIdx(index)
            if chain := self._marked_chain(atom):
                if chain[-1].GetIdx() not in ring and self._has_unlike_sides(chain[-1]):
                    return True
            elif atom.GetChiralTag() and not self._kept.GetAtomWithIdx(index).GetChiralTag():
                outside = {other.GetIdx() for other in atom.GetNeighbors()}.difference(ring)
                if len({self._ranks[other] for other in outside}) == 2:
                    return True
        return False


def _has_ungrouped_centers(molecule: Any) -> bool:
    """Stereo groups say more than the flag, and overrule it."""
    return not molecule.GetStereoGroups() and any(a.GetChiralTag() for a in molecule.GetAtoms())


def _double_bonds(atom: Any) -> list[Any]:
    return [bond for bond in atom.GetBonds() if bond.GetBondType().name == "DOUBLE"]


def _side_bonds(end: Any) -> list[Any]:
    return [bond for bond in end.GetBonds() if bond.GetBondType().name != "DOUBLE"]


def _is_slanted(bond: Any) -> bool:
    return bond.GetBondDir().name in ("ENDUPRIGHT", "ENDDOWNRIGHT")


def _is_wedge(bond: Any) -> bool:
    return any(bond.HasProp(key) and bond.GetIntProp(key) in _WEDGES[key] for key in _WEDGES)


def _is_unknown(bond: Any) -> bool:
    return bool(
        bond.GetStereo().name == "STEREOANY"
        or bond.GetBondDir().name in ("EITHERDOUBLE", "UNKNOWN")
        or bond.HasProp("_UnknownStereo")
    )
