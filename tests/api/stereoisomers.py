"""Compares the classes of `Graph.from_molecule` with InChI's, on every stereoisomer of molecules.

Run as a module for the whole check: the molecules below, and those of RDKit's NCI sample.
With --cip-suite it compares that suite's entries with their mirror images instead.
"""

import argparse
import itertools
import random
import sys
from collections import defaultdict
from pathlib import Path

from rdkit import Chem, RDConfig, rdBase

import conauto_rs as ca
from tests.api.mirror_images import check_cip_suite

# The number of stereoisomers of molecules with meso forms, pseudo-asymmetric centres and rings.
KNOWN = {
    "OC(=O)C(O)C(O)C(=O)O": 3,  # tartaric acid
    "OC1C(O)C(O)C(O)C(O)C1O": 9,  # inositol
    "OC(=O)C(O)C(O)C(O)C(=O)O": 4,  # trihydroxyglutaric acid
    "OCC(O)C(O)C(O)C(O)CO": 10,  # hexitol
    "OCC(O)C(O)C(O)C(O)C(O)CO": 16,  # heptitol
    "OCC1OC(O)C(O)C(O)C1O": 32,  # hexopyranose
    "CC1CCC(C)CC1": 2,
    "CC1CC(C)CC(C)C1": 2,
    "CC1C(C)C(C)C1C": 4,
    "CC1C(C)C1C": 2,
    "OC1C(O)C(O)C(O)C1O": 4,
    "C1CCC2CCCCC2C1": 2,  # decalin
    "OC(=O)C1C(c2ccccc2)C(C(=O)O)C1c1ccccc1": 5,  # truxillic acid
    "CC=CC=CC": 3,
    "CC=CC(O)C=CC": 4,
    "CC=NO": 2,
    "CS(=O)CC": 2,
    "CC(C)O": 1,
}
# Where RDKit marks stereo, and so do we, but InChI holds that there is none.
EXPLANATIONS = {
    "InChI takes =O and -OH on phosphorus or sulfur as alike": "[#15,#16](=[O,S])[OH,SH]",
    "InChI has no stereo at phosphorus with a hydrogen": "[#15H]=O",
    "InChI has no stereo at a metal": "[Cu,Ni;D4]",
    "InChI has no stereo at an amine's bridgehead": "[NX3;x3]",
    "InChI has no stereo at a double bond to arsenic": "[As]=[As]",
    "InChI lets a cyanine's charge move across the double bond": "C=C[#6]~[$([#7+]),$(c:c:[n+])]",
}
# Of one molecule, which so has up to 256 isomers.
MAX_STEREO_ELEMENTS = 8


def stereoisomers(mol):
    """Every way to set the molecule's centres and double bonds, so many isomers more than once."""
    places = Chem.FindPotentialStereo(Chem.Mol(mol))
    for choices in itertools.product((0, 1), repeat=len(places)):
        isomer = Chem.Mol(mol)
        for place, choice in zip(places, choices, strict=True):
            if place.type == Chem.StereoType.Atom_Tetrahedral:
                tag = (Chem.CHI_TETRAHEDRAL_CW, Chem.CHI_TETRAHEDRAL_CCW)[choice]
                isomer.GetAtomWithIdx(place.centeredOn).SetChiralTag(tag)
            elif place.type == Chem.StereoType.Bond_Double:
                sides = list(place.controllingAtoms)[::2]
                if max(sides) < mol.GetNumAtoms():
                    bond = isomer.GetBondWithIdx(place.centeredOn)
                    bond.SetStereoAtoms(*sides)
                    bond.SetStereo((Chem.BondStereo.STEREOCIS, Chem.BondStereo.STEREOTRANS)[choice])
        Chem.SetDoubleBondNeighborDirections(isomer)
        Chem.AssignStereochemistry(isomer, cleanIt=True, force=True)
        yield isomer


def scrambled(mol, rng):
    """The molecule with its atoms renumbered, and parsed anew so that its bonds are too."""
    order = rng.sample(range(mol.GetNumAtoms()), mol.GetNumAtoms())
    renumbered = Chem.RenumberAtoms(mol, order)
    return [renumbered, Chem.MolFromSmiles(Chem.MolToSmiles(renumbered, canonical=False))]


def compare(mol, rng):
    """How many classes there are, how many of InChI's, and how many of both together."""
    isomers = [copy for isomer in stereoisomers(mol) for copy in scrambled(isomer, rng)]
    ours = [ca.certificate(ca.Graph.from_molecule(isomer)) for isomer in isomers]
    # Standard InChI forgets where mobile hydrogens are, and the bonds to metals.
    theirs = [Chem.MolToInchi(isomer, options="-FixedH -RecMet") for isomer in isomers]
    return len(set(ours)), len(set(theirs)), len(set(zip(ours, theirs, strict=True)))


def nci_sample(step=1):
    lines = (Path(RDConfig.RDDataDir) / "NCI" / "first_5K.smi").read_text().splitlines()
    with rdBase.BlockLogs():
        molecules = [Chem.MolFromSmiles(line.split()[0]) for line in lines[::step]]
    return [mol for mol in molecules if mol is not None]


def has_some_stereo(mol):
    return 0 < len(Chem.FindPotentialStereo(Chem.Mol(mol))) <= MAX_STEREO_ELEMENTS


def outcome(mol, ours, theirs, both):
    if both > ours:
        return "WRONG: isomers are merged"
    if both == theirs:
        return "the classes are InChI's"
    reasons = (
        reason
        for reason, smarts in EXPLANATIONS.items()
        if mol.HasSubstructMatch(Chem.MolFromSmarts(smarts))
    )
    return next(reasons, "WRONG: an isomer is split")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--cip-suite", type=Path, help="a copy of CIPValidationSuite/ValidationSuite"
    )
    arguments = parser.parse_args()
    if arguments.cip_suite:
        with rdBase.BlockLogs():
            return int(check_cip_suite(arguments.cip_suite) > 0)
    rng = random.Random(arguments.seed)
    molecules = [*map(Chem.MolFromSmiles, KNOWN), *filter(has_some_stereo, nci_sample())]
    outcomes, isomers = defaultdict(list), 0
    with rdBase.BlockLogs():
        for mol in molecules:
            counts = compare(mol, rng)
            outcomes[outcome(mol, *counts)].append(Chem.MolToSmiles(mol))
            isomers += counts[0]
    print(f"{len(molecules)} molecules, {isomers} stereoisomers")
    for text, cases in outcomes.items():
        print(f"{len(cases):5}  {text}, as in {min(cases, key=len)}")
    return int(any(text.startswith("WRONG") for text in outcomes))


if __name__ == "__main__":
    sys.exit(main())
