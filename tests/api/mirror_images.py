"""Whether a molecule is its own mirror image: by brute force, and by its graph from each format."""

import io
import itertools
import re

from rdkit import Chem

import conauto_rs as ca


def mirrored(text):
    """A formula with each mark inverted, or a V2000 record with the sign of each x changed."""
    if "M  END" not in text:
        return re.sub("@@?", lambda mark: "@" * (3 - len(mark[0])), text)
    return re.sub(r"(?m)^[ \d-]{5}\.\d{4}(?=[ \d-]{5}\.)", lambda x: f"{-float(x[0]):10.4f}", text)


def _described(text):
    """Each atom's kind, its bonds' types by neighbour in order, and its mark's sign."""
    parse = Chem.MolFromMolBlock if "M  END" in text else Chem.MolFromSmiles
    mol = Chem.RemoveHs(parse(text, sanitize=False), sanitize=False)
    Chem.SanitizeMol(mol, Chem.SANITIZE_ALL ^ Chem.SANITIZE_CLEANUPCHIRALITY)
    signs = {Chem.CHI_TETRAHEDRAL_CW: 1, Chem.CHI_TETRAHEDRAL_CCW: -1}
    return [
        (
            (a.GetSymbol(), a.GetFormalCharge(), a.GetIsotope(), a.GetTotalNumHs(), a.GetDegree()),
            {b.GetOtherAtomIdx(a.GetIdx()): b.GetBondType() for b in a.GetBonds()},
            signs.get(a.GetChiralTag(), 0) if a.GetTotalNumHs() < 2 else 0,
        )
        for a in mol.GetAtoms()
    ]


def are_one_isomer(first, second):
    """Tries each way to match the atoms of two texts, whose marks are all tetrahedral."""
    (kinds, bonds, signs), (kinds2, bonds2, signs2) = (
        zip(*_described(text), strict=True) for text in (first, second)
    )

    def turns_alike(atom, image):
        if not signs[atom] or any(v not in image for v in (atom, *bonds[atom])):
            return True
        places = [list(bonds2[image[atom]]).index(image[v]) for v in bonds[atom]]
        swaps = sum(a > b for a, b in itertools.combinations(places, 2))
        return signs[atom] * (-1) ** swaps == signs2[image[atom]]

    def extends(image):
        if len(image) == len(kinds):
            return True
        near = (v for u in reversed(image) for v in bonds[u])
        atom = next(v for v in itertools.chain(near, range(len(kinds))) if v not in image)
        known = {image[v]: kind for v, kind in bonds[atom].items() if v in image}
        choices = bonds2[min(known)] if known else range(len(kinds2))
        return any(
            (kinds[atom], abs(signs[atom])) == (kinds2[choice], abs(signs2[choice]))
            and known.items() <= bonds2[choice].items()
            and all(turns_alike(v, image | {atom: choice}) for v in (atom, *bonds[atom]))
            and extends(image | {atom: choice})
            for choice in set(choices).difference(image.values())
        )

    return len(kinds) == len(kinds2) and extends({})


def graph(text, **keywords):
    format = "sdf" if "M  END" in text else "smiles"
    return next(ca.read(io.BytesIO(text.encode()), format=format, stereo=True, **keywords))


def check_cip_suite(folder):
    """Prints how the entries with only tetrahedral marks fare, and returns how many are wrong."""
    rows = [line.split("\t") for line in (folder / "compounds.smi").read_text().splitlines()]
    formulas = {row[1]: row[0] for row in rows if row[4:5] == ["TH"]}
    flat, solid = (
        {re.search(r"VS\d+", text)[0]: text for text in path.read_text().split("$$$$\n")[:-1]}
        for path in (folder / "compounds_2d.sdf", folder / "compounds_3d.sdf")
    )
    failures = 0
    # Brute force reads marks and not coordinates, so a conformer is judged by its drawing.
    for name, texts, marked in (
        ("SMILES", formulas, formulas),
        ("2D", flat, flat),
        ("3D", solid, flat),
    ):
        truth = {key: are_one_isomer(marked[key], mirrored(marked[key])) for key in formulas}
        pairs = {key: (graph(texts[key]), graph(mirrored(texts[key]))) for key in formulas}
        wrong = [key for key in formulas if ca.are_isomorphic(*pairs[key]) != truth[key]]
        print(f"{name}: {len(truth)} entries, {sum(truth.values())} achiral, wrong: {wrong}")
        failures += len(wrong)
    return failures
