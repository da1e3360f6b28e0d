"""What `stereo=True` cannot keep is an error or a warning."""

import itertools

import pytest

import conauto_rs as ca
from tests.api.mirror_images import are_one_isomer, graph, mirrored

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
        "C[C@H]1CCC(=[C@]=CC)CC1",
        "[C@]=1=C2CCCCCCC1CCCCCC2",
        "F[P@](Cl)(Br)(I)C",
        "F[Pt@SP1](Cl)(Br)I",
        "Cc1cccc(F)c1-c1c(C)cccc1Cl |wU:7.6|",
        "C[C@H](N)O |&1:1|",
        "C[C@H](N)O |o1:1|",
        "C[C@H](N)O |r|",
        "C1O[C@]12CO2 |&1:2|",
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
        "C[C@H](C)[C@H](N)O |o1:1|",
        "CCO |r|",
        "C1CC/C=C\\CC1",
        "C1=CC=CC=C1 |c:0,2,4|",
        "[2H]/C=C/[1H]",
        "C1[C@H]2C[C@H]3C[C@@H]1C[C@@H](C2)C3",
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


@pytest.mark.parametrize("formula", ["CC=C=CC", "CC1CCC(=C=CC)CC1"])
def test_a_conformer_fixes_an_axis(read_one, formula):
    with pytest.raises(ValueError, match="cannot be expressed"):
        read_one(conformer(formula), stereo=True)


@pytest.mark.parametrize("formula", ["C=C=CC", "CN=C=NC", "CC=C1CCCCC1", "CC1CCC(=C(C)C)CC1"])
def test_a_conformer_without_an_axis(read_one, formula):
    assert read_one(conformer(formula), stereo=True).n == Chem.MolFromSmiles(formula).GetNumAtoms()


# Each @ stands for either mark. RDKit's own parser drops some in every one.
SKELETONS = [
    "C1O[C@]12CO2",
    "C1CCN[C@]12CCCN2",
    "F[C@H]1C[C@]2(C1)C[C@H](C2)F",
    "C1CO[C@]12CC[C@]3(CC2)OCC3",
    "N[C@H](C[C@H]1C[C@H](C1)F)C[C@H]1C[C@H](C1)F",
    "O=[S@]1C[C@]2(C1)C[S@](=O)C2",
]


def markings(skeleton):
    parts = skeleton.split("@")
    marks = itertools.product(["@", "@@"], repeat=len(parts) - 1)
    return ["".join(map(str.__add__, parts, (*own, ""))) for own in marks]


@pytest.mark.parametrize("skeleton", SKELETONS)
def test_isomers_are_those_of_brute_force(skeleton):
    graphs = {formula: graph(formula) for formula in markings(skeleton)}
    for a, b in itertools.combinations(graphs, 2):
        assert ca.are_isomorphic(graphs[a], graphs[b]) == are_one_isomer(a, b), (a, b)
    assert all(ca.Graph.from_molecule(formula) == own for formula, own in graphs.items())


@pytest.mark.parametrize(
    "formula",
    [
        "C1OC12CO2",
        "FC1CC2(C1)CC(C2)F",
        "CC1CCC(=CC)CC1",
        "CP(CC)c1ccccc1",
        "c1ccc2c(c1)CN1CN2Cc2ccccc21",
        "CN1OC1(C)C",
    ],
)
def test_a_conformer_differs_from_its_mirror_image(formula):
    record = conformer(formula)
    assert not ca.are_isomorphic(graph(record), graph(mirrored(record)))


@pytest.mark.parametrize(
    "formula", ["C1C2CC3CC1CC(C2)C3", "OC12CC(C1)C2", "C1CN2CCC1CC2", "CN1CC1"]
)
def test_coordinates_add_nothing_where_there_is_no_choice(formula):
    assert ca.are_isomorphic(graph(conformer(formula)), graph(formula))


def test_a_drawn_spiro_centre():
    molecule = Chem.MolFromSmiles("C1O[C@]12CO2", sanitize=False)
    Chem.SanitizeMol(molecule)
    molecule.SetIntProp("_StereochemDone", 1)
    record = Chem.MolToMolBlock(molecule)
    assert ca.are_isomorphic(graph(record), graph("C1O[C@]12CO2"))
    assert ca.are_isomorphic(graph(mirrored(record)), graph("C1O[C@@]12CO2"))


@pytest.mark.parametrize(
    "groups",
    [
        [["[H]/C=C/F", "[H]/C=C\\F", "C=CF"], ["[2H]/C=C/F"], ["[2H]/C=C\\F"]],
        [["C[C@H]1CC/C(=C/C)CC1"], ["C[C@@H]1CC/C(=C/C)CC1"], ["CC1CCC(=CC)CC1"]],
        [["C/C=C1/CC/C(=C/C)CC1"], ["C/C=C1/CC/C(=C\\C)CC1"]],
        [["[C@H]12CC[C@H](CC1)CC2"], ["[C@H]12CC[C@@H](CC1)CC2"]],
    ],
)
def test_classes(groups):
    classes = ca.classify(map(graph, itertools.chain(*groups))).tolist()
    assert classes == [number for number, group in enumerate(groups) for _ in group]


def parity_only():
    """A record without coordinates, whose centre has a parity."""
    molecule = Chem.MolFromSmiles("CP(N)(O)=S")
    molecule.AddConformer(Chem.Conformer(5))
    return Chem.MolToMolBlock(molecule).replace("3D", "2D").replace("P   0  0  0", "P   0  0  1")


@pytest.mark.parametrize(
    "text",
    [
        "C[N@](CC)CCC",
        "C[C@-](F)Cl",
        "C1CC/C=C/CC1",
        "C/C(\\F)=C/F",
        "CC(N)O |wU:1.0|",
        parity_only(),
    ],
)
def test_marks_that_rdkit_rejects_are_warned_of(text):
    with pytest.warns(UserWarning, match="stereo marks that RDKit rejects"):
        assert ("stereo", 0) not in graph(text).nodes


def test_the_plain_reading_warns_of_marks_that_the_parser_dropped(read_one):
    with pytest.warns(UserWarning, match="stereo=True"):
        assert read_one("C1O[C@]12CO2", format="smiles").n == 5


@pytest.mark.parametrize(
    "table",
    [
        "id smiles\n1 {} {}\n",
        "smiles\tname\n{}\t{}\tx\n",
        "id,smiles,name\n1,{} {},x\n",
        'smiles,cx\n{},"{}"\n',
    ],
)
def test_a_table_does_not_cut_off_cxsmiles_fields(read_all, table):
    text = table.format("C[C@H](F)[C@H](C)Cl", "|&1:1,3|")
    with pytest.raises(ValueError, match="line 2: the stereochemistry of a STEREO_AND group"):
        read_all(text, format="smiles", stereo=True)
