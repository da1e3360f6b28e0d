"""RDKit's molecules, passed as they are and through `Graph.from_molecule`."""

import itertools
import pickle
import random
import warnings

import pytest
from rdkit import Chem, rdBase

import conauto_rs as ca
from tests.api import stereoisomers

parse = Chem.MolFromSmiles
from_molecule = ca.Graph.from_molecule


def assert_classes(groups, convert):
    graphs = [convert(text) for group in groups for text in group]
    assert ca.classify(graphs).tolist() == [i for i, group in enumerate(groups) for _ in group]


def test_plain_colours():
    groups = [
        ["CCO", "OCC"],
        ["COC"],
        ["CC[O-]"],
        ["[13CH3]CO"],
        ["C[CH]O"],
        ["CC=O"],
        ["c1ccccc1O", "OC1=CC=CC=C1"],
        [""],
    ]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert_classes(groups, parse)
    ethanal = ca.as_graph(parse("CC=O"))
    assert ethanal.node_colors == [(6, 0, 0, 3), (6, 0, 0, 1), (8, 0, 0, 0)]
    assert ethanal.edge_colors == ["SINGLE", "DOUBLE"]
    assert from_molecule(parse("CC=O")) == ethanal


def test_other_colours_or_unsanitised():
    molecule = parse("CC=O")
    molecule.GetAtomWithIdx(0).SetIntProp("tag", 5)
    assert ca.as_graph(molecule, node_attr="tag").node_colors == [5, None, None]
    g = ca.as_graph(molecule, node_attr=Chem.Atom.GetSymbol, edge_attr=lambda bond: None)
    assert (g.node_colors, g.edge_colors) == (["C", "C", "O"], None)
    raw = parse("CC=O", sanitize=False)
    assert ca.as_graph(raw) == ca.as_graph(Chem.RWMol(molecule)) == ca.as_graph(molecule)
    assert raw.NeedsUpdatePropertyCache()


def test_properties_that_look_like_numbers_stay_apart():
    texts = ["1.1", "1.10", "7", "007", "7.0", "+7", " 7", "1e3", "1000", "x"]
    molecule = parse(".".join("C" * len(texts)))
    for atom, text in zip(molecule.GetAtoms(), texts, strict=True):
        atom.SetProp("label", text)
    colors = ca.as_graph(molecule, node_attr="label").node_colors
    assert list(map(str, colors)) == texts
    assert colors[2] == 7


@pytest.mark.parametrize(
    ("edit", "result"),
    [
        (lambda mol: mol.GetAtomWithIdx(2).SetAtomicNum(7), "CCN"),
        (lambda mol: mol.GetAtomWithIdx(2).SetFormalCharge(-1), "CC[O-]"),
        (lambda mol: mol.GetBondWithIdx(1).SetBondType(Chem.BondType.DOUBLE), "CC=O"),
        (lambda mol: mol.AddBond(0, 2, Chem.BondType.SINGLE), "C1CO1"),
        (lambda mol: mol.RemoveAtom(2), "CC"),
    ],
)
def test_hydrogens_are_counted_anew_after_an_edit(edit, result):
    molecule = Chem.RWMol(parse("CCO"))
    edit(molecule)
    before = molecule.ToBinary()
    assert ca.are_isomorphic(molecule, parse(result))
    assert ca.are_isomorphic(from_molecule(molecule), parse(result))
    assert ca.are_isomorphic(molecule, parse(result), node_attr=Chem.Atom.GetTotalNumHs)
    assert molecule.ToBinary() == before


@pytest.mark.parametrize(("whole", "rest"), [("CS(=O)C", "CS=O"), ("CP(=O)(O)O", "CP(=O)O")])
def test_hydrogens_of_atoms_with_several_valences_are_counted_anew(whole, rest):
    molecule = Chem.RWMol(parse(whole))
    molecule.RemoveAtom(molecule.GetNumAtoms() - 1)
    assert ca.are_isomorphic(molecule, parse(rest))


def test_no_count_passes_for_that_of_other_bonds():
    elements, kinds = [1, 6, 7, 8, 9, 14, 15, 16, 17, 35, 53], [1, 2, 3, 12]
    stars = [s for n in range(5) for s in itertools.combinations_with_replacement(kinds, n)]
    for element, star, stale in itertools.product(elements, stars, ["*", "F", "O", "N"]):
        molecule = Chem.RWMol(parse("[U].[U].[U].[U]." + stale))
        molecule.GetAtomWithIdx(4).SetAtomicNum(element)
        for other, kind in enumerate(star):
            molecule.AddBond(other, 4, Chem.BondType.values[kind])
        counted = ca.as_graph(molecule).node_colors[4][3]
        molecule.UpdatePropertyCache(strict=False)
        assert counted == molecule.GetAtomWithIdx(4).GetTotalNumHs(), (element, star)


def test_no_edit_leaves_a_stale_count_unnoticed():
    rng, kinds = random.Random(0), Chem.BondType
    for original in stereoisomers.nci_sample(step=25):
        for _ in range(25):
            molecule = Chem.RWMol(original)
            atom = molecule.GetAtomWithIdx(rng.randrange(molecule.GetNumAtoms()))
            bond = molecule.GetBondWithIdx(rng.randrange(molecule.GetNumBonds()))
            edit, values = rng.choice(
                [
                    (atom.SetAtomicNum, [0, 1, 5, 6, 7, 8, 9, 14, 15, 16, 17, 35, 53]),
                    (atom.SetFormalCharge, [-1, 0, 1]),
                    (atom.SetNumExplicitHs, [0, 1]),
                    (atom.SetNumRadicalElectrons, [0, 1]),
                    (atom.SetIsAromatic, [False, True]),
                    (atom.SetNoImplicit, [False, True]),
                    (molecule.RemoveAtom, [bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()]),
                    (bond.SetIsAromatic, [False, True]),
                    (bond.SetBondType, [kinds.SINGLE, kinds.DOUBLE, kinds.AROMATIC, kinds.ZERO]),
                ]
            )
            edit(rng.choice(values))
            colors = ca.as_graph(molecule).node_colors
            molecule.UpdatePropertyCache(strict=False)
            assert [color[3] for color in colors] == [
                a.GetTotalNumHs() for a in molecule.GetAtoms()
            ]


def test_queries_are_colours():
    groups = [
        ["[Cl,Br]C", "C[Br,Cl]"],
        ["[N,O]C"],
        ["[!N]C"],
        ["CC"],
        ["cc"],
        ["C-C"],
        ["C~C"],
        ["C-,=C", "C=,-C"],
        ["C@C"],
        ["[CX4]C"],
        ["[$(CO)]C"],
        ["[$(CN)]C"],
        ["*C"],
    ]
    assert_classes(groups, Chem.MolFromSmarts)
    dummy = parse("*C")
    assert ca.are_isomorphic(Chem.MolFromMolBlock(Chem.MolToMolBlock(dummy)), dummy)


DETAILS = [
    ("F/C=C/F", "F/C=C\\F"),
    ("C[C@H](N)O", "C[C@@H](N)O"),
    ("[*:1]CO[*:2]", "[*:2]CO[*:1]"),
    ("[Fe]->[Cu]", "[Fe]<-[Cu]"),
]


@pytest.mark.parametrize("pair", DETAILS)
def test_what_a_plain_molecule_drops_is_warned_of(pair):
    a, b = map(parse, pair)
    with pytest.warns(UserWarning, match=r"Graph\.from_molecule") as caught:
        assert ca.are_isomorphic(a, b)
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert not ca.are_isomorphic(*(from_molecule(mol, atom_maps=True) for mol in (a, b)))


def test_keywords_of_from_molecule():
    def verdicts(**keywords):
        graphs = ([from_molecule(parse(text), **keywords) for text in pair] for pair in DETAILS)
        return [ca.are_isomorphic(*pair) for pair in graphs]

    assert verdicts() == [False, False, True, False]
    assert verdicts(stereo=False, atom_maps=True) == [True, True, False, False]
    singlet = parse("[CH2]")
    singlet.GetAtomWithIdx(0).SetNumRadicalElectrons(0)
    assert from_molecule(singlet) != from_molecule(parse("[CH2]"))
    assert from_molecule(parse("F/C=C/F")).nodes == (0, 1, 2, 3, ("stereo", 0), ("stereo", 1))


@pytest.mark.parametrize(("smiles", "count"), stereoisomers.KNOWN.items())
def test_known_numbers_of_stereoisomers(smiles, count):
    if smiles == "OCC(O)C(O)C(O)C(O)C(O)CO" and rdBase.rdkitVersion < "2026":
        pytest.skip("this RDKit's own molecules of heptitol have 18 InChIs, not 16")
    with rdBase.BlockLogs():
        assert stereoisomers.compare(parse(smiles), random.Random(0)) == (count, count, count)


def test_the_heptitols_from_text():
    centers = itertools.product(["[C@H](O)", "[C@@H](O)"], repeat=5)
    assert len(set(ca.certificates(from_molecule(f"OC{''.join(c)}CO") for c in centers))) == 16


def test_classes_of_a_real_sample_are_inchis():
    sample = filter(stereoisomers.has_some_stereo, stereoisomers.nci_sample(step=50))
    with rdBase.BlockLogs():
        outcomes = [
            stereoisomers.outcome(m, *stereoisomers.compare(m, random.Random(0))) for m in sample
        ]
    assert len(outcomes) > 20
    assert [outcome for outcome in outcomes if outcome.startswith("WRONG")] == []


def test_spellings_of_one_isomer():
    groups = [
        ["N[C@@H](C)C(=O)O", "C[C@H](N)C(=O)O", "[C@H](N)(C)C(=O)O"],
        ["N[C@H](C)C(=O)O"],
        ["NC(C)C(=O)O"],
        ["F[C@](Cl)(Br)I", "Cl[C@@](F)(Br)I", "I[C@](Br)(Cl)F"],
        ["F[C@@](Cl)(Br)I"],
        ["C[S@](=O)CC", "CC[S@@](=O)C"],
        ["C[S@@](=O)CC"],
        ["C[P@H]CC", "CC[P@@H]C"],
        ["C[P@@H]CC"],
        ["F/C(Cl)=C/F", "Cl/C(F)=C\\F"],
        ["F/C(Cl)=C\\F"],
        ["FC(Cl)=CF"],
        ["[H]/N=C/C"],
        ["[H]/N=C\\C"],
    ]
    assert_classes(groups, from_molecule)
    assert_classes(groups, lambda text: from_molecule(parse(text)))
    assert_classes(groups, lambda text: from_molecule(Chem.AddHs(parse(text))))
    assert_classes(groups, lambda text: from_molecule(pickle.loads(pickle.dumps(parse(text)))))


def unperceived(text):
    molecule = parse(text, sanitize=False)
    Chem.SanitizeMol(molecule)
    return molecule


def test_marks_count_as_written_but_only_where_they_tell_isomers_apart():
    groups = [
        ["CC(C)O", "C[C@H](C)O", "C[C@@H](C)O"],
        ["CC(C)C(O)C(C)C", "C[C@H](C)[C@H](O)[C@@H](C)C"],
        ["CC1CCCCC1", "C[C@H]1CCCCC1"],
        ["C[C@H](O)C(O)[C@H](C)O", "C[C@H](O)[C@H](O)[C@H](C)O", "C[C@H](O)[C@@H](O)[C@H](C)O"],
        ["CC1CC(C)CC(C)C1"],
        ["C[C@H]1C[C@H](C)C[C@H](C)C1"],
        ["C[C@H]1C[C@@H](C)C[C@@H](C)C1"],
        ["F/C=C/F", "F\\C=C\\F"],
        ["F/C=C\\F"],
        ["FC=CF"],
        ["[H]/C=C/F", "[H]/C=C\\F", "[H]C=CF"],
        ["[H][C@H](F)Cl", "[H][C@@H](F)Cl"],
        ["C[C@H]1CC/C(=C/C)CC1"],
        ["C[C@@H]1CC/C(=C/C)CC1"],
    ]
    assert_classes(groups, lambda text: from_molecule(unperceived(text)))


@pytest.mark.parametrize(
    ("smiles", "order"),
    [
        ("OC(=O)[C@H](O)[C@@H](O)C(=O)O", 2),
        ("OC(=O)[C@H](O)[C@H](O)C(=O)O", 1),
        ("C[C@H]1CC[C@H](C)CC1", 2),
        ("F/C=C/F", 2),
        ("CC(C)(C)[C@H](N)O", 6),
    ],
)
def test_automorphisms_are_the_symmetries_that_keep_the_stereo(smiles, order):
    assert ca.automorphisms(from_molecule(parse(smiles))).order == order


def test_stereo_that_cannot_be_expressed_is_an_error():
    atropisomer, unanchored = parse("Cc1ccccc1-c1ccccc1C"), parse("FC=CF")
    atropisomer.GetBondBetweenAtoms(6, 7).SetStereo(Chem.BondStereo.STEREOATROPCW)
    unanchored.GetBondWithIdx(1).SetStereo(Chem.BondStereo.STEREOE)
    texts = ["Cl[Pt@SP1](Cl)(N)N", "F[P@TB1](Cl)(Br)(I)N", "C[C@H](O)F |&1:1|", "C[C@H](O)F |o1:1|"]
    for molecule in (atropisomer, unanchored, *map(parse, texts)):
        with pytest.raises(ValueError, match="cannot be expressed"):
            from_molecule(molecule)
        assert from_molecule(molecule, stereo=False).n == molecule.GetNumAtoms()
    assert from_molecule(parse("C[C@H](O)F |a:1|")) == from_molecule(parse("C[C@H](O)F"))
    with pytest.raises(TypeError, match="cannot parse"):
        from_molecule(None)


def test_the_mark_of_an_allene_is_not_dropped():
    # Sanitising removes it.
    with pytest.raises(ValueError, match="atom 2 cannot be expressed: it is the middle of an"):
        from_molecule(parse("CC=[C@]=CC", sanitize=False))
    void = parse("CC=[C@]=C", sanitize=False)
    assert from_molecule(void) == from_molecule(parse("CC=C=C"))


def test_the_binary_form_and_the_atoms_give_the_same_graph(monkeypatch):
    texts = [
        *itertools.chain(*DETAILS),
        "[2H][13C@@]([O-])([NH3+])/C=C\\[CH][*:127].[*:128][U+6:70000].[Og]",
        "C" * 252 + "/C=C/F",
        "C" * 253 + "/C=C/F",
    ]
    molecules = [*map(parse, texts), *stereoisomers.nci_sample(step=10)]
    molecules += [Chem.AddHs(molecule) for molecule in molecules[:50]]
    for kind in Chem.BondType.values.values():
        if kind.name not in (
            "THREECENTER",
            "DATIVEL",
            "DATIVER",
            "OTHER",
        ):  # These have no valence.
            molecules.append(parse("[Fe][Cu]"))
            molecules[-1].GetBondWithIdx(0).SetBondType(kind)

    def graphs():
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return [(ca.as_graph(mol), from_molecule(mol, atom_maps=True)) for mol in molecules]

    with monkeypatch.context() as patch:
        patch.setattr(Chem.Mol, "ToBinary", lambda *_: b"of an unknown version")
        by_atoms = graphs()
    assert graphs() == by_atoms
    if parse("C").ToBinary()[8:16] > b"\x10\0\0\0\x04\0\0\0":
        pytest.skip("this RDKit's binary form is newer than those that are read")
    monkeypatch.delattr(Chem.Mol, "GetAtomWithIdx")
    assert graphs() == by_atoms


def test_residues_change_nothing():
    peptide = Chem.MolFromSequence("GAT")
    assert ca.are_isomorphic(
        from_molecule(peptide), from_molecule(parse(Chem.MolToSmiles(peptide)))
    )


@pytest.mark.parametrize("text", ["", "C(", "C(C)(C)(C)(C)C", "CC\nCO", "\u0421CO"])
def test_text_that_is_not_one_molecule(text, capfd):
    with pytest.raises(ValueError, match=r"RDKit cannot read|not valid SMILES"):
        from_molecule(text)
    assert capfd.readouterr().err == ""


def test_a_long_polymer_and_its_timeout():
    def polymer(units):
        return "C" + "[C@H]1CC[C@@H](CC1)C([C@H](C)C)" * units + "O"

    # The two marks of each ring have three helpers each, and that of each isopropyl is void.
    assert from_molecule(polymer(500)).n == 2 + 500 * (10 + 6)
    with pytest.raises(TimeoutError):
        from_molecule(polymer(500), timeout=0)
