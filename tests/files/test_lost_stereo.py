"""What `stereo=True` cannot keep is an error or a warning."""

import pytest

import conauto_rs as ca

Chem = pytest.importorskip("rdkit.Chem")
pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    "formula",
    [
        "CC=[C@]=CC",
        "CC=[C@@]=CC",
        "CC=[C@AL1]=CC",
        "[H]C(C)=[C@]=C([H])C",
        "CC=C=[C@]=C=CC",
        "CC=C=CC |wU:1.0|",
        "C/C=C=C=C/C",
        "CC=C=C=CC |c:2|",
        "C[C@H]1CC/C(=C/C)CC1",
        "C[C@H]1CCC(=[C@]=CC)CC1",
        "C/C=C1/CC/C(=C/C)CC1",
        "F[P@](Cl)(Br)(I)C",
        "F[Pt@SP1](Cl)(Br)I",
        "Cc1cccc(F)c1-c1c(C)cccc1Cl |wU:7.6|",
        "C[C@H](N)O |&1:1|",
        "C[C@H](N)O |o1:1|",
        "C[C@H](N)O |r|",
    ],
)
def test_smiles_that_cannot_be_expressed(read_all, formula):
    with pytest.raises(ValueError, match=r"line 2: the stereochemistry .* cannot be expressed"):
        read_all(f"C\n{formula}\n", format="smiles", stereo=True)


@pytest.mark.parametrize(
    "formula",
    [
        "C[C@H](C)O",
        "C[C@H](C)O |o1:1|",
        "CCO |r|",
        "C[C@H](N)O |a:1|",
        "C=[C@]=CC",
        "CC(C)=[C@]=CC",
        "[H]C([H])=[C@]=CC",
        "CC=C=C[C@H](N)O",
        "C/C=C/C=C=CC",
        "C[C@H](O)N=[N+]=[N-]",
        "C1CC/C(=C/C)CC1",
        "CC1CC/C(=C/C)CC1",
        "C[C@H]1CCC(=CC)CC1",
        "C[C@]1(C)CC/C(=C/C)CC1",
        "C[C@H]1CCC/C(=C/C)C1",
        "F[P@](F)(F)(F)F",
        "C[C@H](O)S(F)(F)(F)(F)F",
    ],
)
def test_smiles_that_lose_nothing(read_one, formula):
    expected = ca.Graph.from_molecule(Chem.MolFromSmiles(formula))
    assert read_one(formula, format="smiles", stereo=True) == expected


@pytest.mark.parametrize("write", [Chem.MolToMolBlock, Chem.MolToV3KMolBlock])
def test_a_drawn_allene_needs_a_wedge_to_be_an_isomer(read_one, write):
    plain = write(Chem.MolFromSmiles("CC=C=CC")).replace("2  3\n", "2  0\n").replace(" CFG=2", "")
    assert read_one(plain, stereo=True).n == 5
    wedged = plain.replace("  1  2  1  0", "  2  1  1  1").replace(" 1 1 1 2", " 1 1 2 1 CFG=1")
    with pytest.raises(ValueError, match="allene or cumulene from atom 1 to atom 3"):
        read_one(wedged, stereo=True)


def test_a_drawn_butatriene_is_an_isomer_unless_crossed(read_one):
    drawn = Chem.MolToMolBlock(Chem.MolFromSmiles("CC=C=C=CC")).replace("2  3\n", "2  0\n")
    with pytest.raises(ValueError, match="cumulene"):
        read_one(drawn, stereo=True)
    assert read_one(drawn.replace("  3  4  2  0", "  3  4  2  3"), stereo=True).n == 6


@pytest.mark.parametrize(
    ("format", "write"), [("smiles", Chem.MolToSmiles), ("sdf", Chem.MolToMolBlock)]
)
def test_atom_maps_give_the_warning_of_the_plain_reading(read_one, format, write):
    text = write(Chem.MolFromSmiles("[*:1]CO[*:2]"))
    with pytest.warns(UserWarning, match="atom maps") as plain:
        read_one(text, format=format)
    with pytest.warns(UserWarning, match="atom maps") as detailed:
        read_one(text, format=format, stereo=True)
    assert str(detailed[0].message) == str(plain[0].message)


def conformer(formula):
    molecule = Chem.AddHs(Chem.MolFromSmiles(formula))
    pytest.importorskip("rdkit.Chem.rdDistGeom").EmbedMolecule(molecule, randomSeed=1)
    # RDKit crosses the double bonds that the formula leaves open.
    return Chem.MolToMolBlock(molecule).replace("2  3\n", "2  0\n")


@pytest.mark.parametrize("formula", ["CC=C=CC", "CC1CCC(=CC)CC1"])
def test_a_conformer_fixes_an_axis(read_one, formula):
    with pytest.raises(ValueError, match="cannot be expressed"):
        read_one(conformer(formula), stereo=True)


@pytest.mark.parametrize("formula", ["C=C=CC", "CN=C=NC", "CC=C1CCCCC1", "CC1CCC(=C(C)C)CC1"])
def test_a_conformer_without_an_axis(read_one, formula):
    assert read_one(conformer(formula), stereo=True).n == Chem.MolFromSmiles(formula).GetNumAtoms()
