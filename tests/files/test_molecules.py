"""SMILES and SDF."""

import io
import itertools

import pytest

import conauto_rs as ca

Chem = pytest.importorskip("rdkit.Chem")
pytestmark = pytest.mark.filterwarnings("error")

FORMULAS = ["CC", "CCO", "c1ccccc1Cl", "[Na+].[Cl-]"]
GRAPHS = [ca.as_graph(Chem.MolFromSmiles(formula)) for formula in FORMULAS]


@pytest.mark.parametrize(
    ("name", "header", "row"),
    [
        ("input", "", "{}\n"),
        ("a.smi", "", "{} a name, with a comma\r\n"),
        ("a.smi", "# a comment\n\n", "{}\tname\n"),
        ("a.smi", "", "{},name\n"),
        ("input", "SMILES Name\n", "{} name\n"),
        ("a.csv", "id,canonical_smiles,activity\n", '"a, b",{},0.5\n'),
        ("a.csv", "name, smiles\n", 'a, "{}"\n,\n'),
        ("a.csv", "id, name, smiles\n", '1, "N,N-a", {}\n'),
        ("a.csv", "smiles,note\r\n", '{},"two\r\n\r\nC,lines"\r\n'),
        ("a.csv", "sep=;\nname;smiles\n", "a, b;{}\n"),
        ("a.csv", "id,smiles,target\n", "1,{},0\n"),
        ("a.smi", "id smiles name\n", "1 {} vitamin C\n"),
        ("a.tsv", "name\tsmiles\n", "a b\t{}\n"),
    ],
)
def test_smiles(saved, name, header, row):
    assert list(ca.read(saved(header + "".join(map(row.format, FORMULAS)), name))) == GRAPHS


def test_a_table_of_molecules_below_a_title_is_no_edge_list(read_all):
    text = "Our library\n\nname,smiles,mass\n" + "".join(f"a,{f},1.5\n" for f in FORMULAS)
    with pytest.raises(ValueError, match=r"line 1: .*pass skip_lines=1 if it is a title"):
        read_all(text)
    assert read_all(text, skip_lines=1) == GRAPHS
    assert read_all("name,smiles,mass\n") == []


def test_edges_that_mention_smiles(read_one):
    with pytest.warns(UserWarning, match="'smiles' was read as the edge.s colour"):
        assert read_one("source,smiles,target\na,CCO,b\nb,CCN,c\n").edge_colors == ["CCO", "CCN"]
    assert read_one("she waves\nshe smiles\nI waves\n").edge_count == 3


def test_a_delimiter_leaves_a_smiles_file_one(saved):
    assert list(ca.read(saved("CC|a\nCCO|b\n", "a.smi"), delimiter="|")) == GRAPHS[:2]


def test_the_extension_outranks_graph6_by_chance(saved):
    assert list(ca.read(saved("CC\n", "a.smi"))) == GRAPHS[:1]
    assert next(ca.read(saved("CC\n"))).n == 4


@pytest.mark.parametrize("write", [Chem.MolToMolBlock, Chem.MolToV3KMolBlock])
def test_sdf(read_all, write):
    blocks = [write(Chem.MolFromSmiles(formula)) for formula in FORMULAS]
    text = "".join(f"{block}> <note>\nx\n\n$$$$\n" for block in blocks)
    assert read_all(text) == read_all(text.replace("\n", "\r\n") + "\r\n") == GRAPHS
    assert read_all(blocks[1]) == GRAPHS[1:2]
    assert read_all(f"```\n{text}```\n", format="sdf") == GRAPHS
    for between in ("", "> <note>\nx\n\n", " $$$$\n"):
        with pytest.raises(ValueError, match="line 1: this record has several molecules"):
            read_all(between.join(blocks))


def test_labels_can_be_chosen_or_left_out(read_one):
    plain = read_one("C=CO", node_labels=False, edge_labels=False)
    assert plain == ca.Graph(3, [(0, 1), (1, 2)])
    assert read_one("CCO", node_attr=Chem.Atom.GetSymbol).node_colors == ["C", "C", "O"]


def test_molecules_stream():
    class Endless(io.RawIOBase):
        def read(self, size):
            return b"CCO\n" * 500

    assert list(itertools.islice(ca.read(Endless()), 600)) == GRAPHS[1:2] * 600


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.smi", "CC\n\nC(\n", r"line 3: RDKit cannot read 'C\(': it is not valid SMILES"),
        ("a.smi", "C(C)(C)(C)(C)C\n", "line 1: .*valence"),
        ("a.csv", "name,smiles\na,CC\nb,\n", "line 3: RDKit cannot read ''"),
        ("a.smi", "Name SMILES\nVitamin C CCO\n", "line 2: .*could be 'C' or 'CCO'"),
        ("a.csv", "name,smiles\na,CCO\nN,N,N-a,CCO\n", "line 3: .*could be 'N' or 'CCO'"),
        ("a.csv", 'smiles,note\nCCO,"a\nCCN,b\n', "line 2: a quote in this row is not closed"),
        ("a.smi", "\u0421CO\n", "line 1: .*not valid SMILES, since it has"),
        ("a.sdf", "name\n\n\nnonsense\n$$$$\n", "line 1: .*not valid SDF"),
    ],
)
def test_a_molecule_that_cannot_be_read_is_never_skipped(saved, capfd, name, text, message):
    with pytest.raises(ValueError, match=f"{name}, {message}"):
        list(ca.read(saved(text, name)))
    assert capfd.readouterr().err == ""


def test_stereo(read_all):
    formulas = ["C[C@H](N)O", "C[C@@H](N)O", "O[C@H](C)N"]
    blocks = "".join(Chem.MolToMolBlock(Chem.MolFromSmiles(s)) + "$$$$\n" for s in formulas)
    expected = ca.classify(ca.Graph.from_molecule(Chem.MolFromSmiles(s)) for s in formulas).tolist()
    assert len(set(expected)) == 2
    for text in ("\n".join(formulas), blocks):
        assert ca.classify(read_all(text, stereo=True)).tolist() == expected
        with pytest.warns(UserWarning, match="stereo=True"):
            assert ca.classify(read_all(text)).tolist() == [0, 0, 0]


@pytest.mark.parametrize("stereo", [False, True])
@pytest.mark.parametrize(
    ("formula", "lost"),
    [
        ("OCCO |Sg:n:1,2,3::ht|", "S-groups"),
        ("*CO* |$_R1;;;_R2$|", "atom labels"),
        ("OC1CCC1 |LN:1:1.3.2.4|", "link nodes"),
        ("CO*.C1=CC=NC=C1 |m:2:3.5.4|", "field 'm'"),
        ("CCO |(0,1,;0,0,;1,0,),atomProp:0.a.b|", "field 'atomProp'"),
        ("C.O |f:0.1|", "field 'f'"),
    ],
)
def test_what_the_graph_leaves_out_is_named(read_one, formula, lost, stereo):
    with pytest.warns(UserWarning, match=lost):
        read_one(formula, format="smiles", stereo=stereo)
    with pytest.warns(UserWarning, match=lost):
        (ca.Graph.from_molecule if stereo else ca.as_graph)(Chem.MolFromSmiles(formula))


@pytest.mark.parametrize("stereo", [False, True])
@pytest.mark.parametrize(
    ("lines", "lost"),
    [
        ("A    1\nCO2Et\n", "molFileAlias"),
        ("V    1 note\n", "molFileValue"),
        ("M  STY  1   1 SRU\nM  SAL   1  1   2\n", "S-groups"),
        ("M  LOG  1   1   0   0 >1\n", "M  LOG"),
    ],
)
def test_what_a_record_holds_beside_its_graph_is_named(read_one, lines, lost, stereo):
    record = Chem.MolToMolBlock(Chem.MolFromSmiles("CCO")).replace("M  END", lines + "M  END")
    with pytest.warns(UserWarning, match=lost):
        assert read_one(record, stereo=stereo) == GRAPHS[1]


def test_labels_that_are_colours_are_not_warned_of(read_all):
    text = "*CO* |$_R1;;;_R2$|\n*CO* |$_R2;;;_R1$|\n"
    assert not ca.are_isomorphic(
        *read_all(
            text, format="smiles", node_attr=lambda a: (a.GetSymbol(), *a.GetPropsAsDict().values())
        )
    )


def test_a_row_that_starts_with_a_comment_mark(read_all):
    text = "id,smiles\na,CC\n# a remark\n#2,CCO\n"
    with pytest.warns(UserWarning, match="rows that start with #"):
        assert read_all(text, format="smiles") == GRAPHS[:1]
    assert read_all(text.replace("# a remark\n", ""), format="smiles", comments="") == GRAPHS[:2]


@pytest.mark.parametrize("stereo", [False, True])
def test_a_complex_that_rdkit_will_not_sanitise(read_one, stereo):
    formula = "F[C@H](Cl)B1[H]B[H]1.[Fe]C(C)(C)(C)(C)C"
    record = Chem.MolToMolBlock(Chem.MolFromSmiles(formula.replace("[C@H]", "C"), sanitize=False))
    for text, format in (
        (record, "sdf"),
        (formula if stereo else formula.replace("@", ""), "smiles"),
    ):
        with pytest.raises(ValueError, match=r"valence.*pass sanitize=False"):
            read_one(text, format=format, stereo=stereo)
        helpers = 3 if stereo and format == "smiles" else 0
        assert read_one(text, format=format, stereo=stereo, sanitize=False).n == 14 + helpers


@pytest.mark.parametrize("stereo", [False, True])
def test_a_record_that_breaks_rdkits_own_conditions_is_a_bad_record(stereo):
    good = Chem.MolToMolBlock(Chem.MolFromSmiles("FC(Cl)Br")) + "$$$$\n"
    bad = good.replace("Br  0  0", "Br  " + "1" * 40)
    with pytest.raises(ValueError, match=r"line 1: RDKit cannot read .* not valid SDF"):
        list(ca.read(io.StringIO(bad), format="sdf", stereo=stereo))
    with pytest.warns(UserWarning, match="not valid SDF"):
        graphs = list(ca.read(io.StringIO(bad + good), format="sdf", stereo=stereo, errors="skip"))
    assert [graph and graph.n for graph in graphs] == [None, 4]
