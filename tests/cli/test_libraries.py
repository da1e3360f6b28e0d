"""The commands on files that networkx and RDKit read."""

import json

import pytest

nx = pytest.importorskip("networkx")
Chem = pytest.importorskip("rdkit.Chem")


def gml(first, second):
    nodes = f"node [ id 1 kind {first} ] node [ id 2 kind {second} ]"
    return f"graph [ {nodes} edge [ source 1 target 2 ] ]"


def test_flags_name_the_attributes_that_count(run):
    files = {"a": gml(1, 2), "b": gml(2, 1), "c": gml(1, 1), "d": "A_\n"}
    assert run("classify", *"abc", "--node-attr", "kind", files=files) == (0, "0\n0\n1\n", "")
    assert run("classify", *"dabc", "--no-node-labels") == (0, "0\n" * 4, "")
    status, output, messages = run("iso", "a", "c")
    assert (status, output) == (0, "isomorphic\n")
    assert "--node-attr 'kind'" in messages


def test_each_format_of_networkx_gives_the_same_graph(run):
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([("Zoë", "b", 2.5), ("b", "c", 3.0)])
    graph.add_node("d")
    files = {
        name: "\n".join(getattr(nx, f"generate_{name}")(graph))
        for name in ("graphml", "gexf", "gml", "pajek")
    }
    files["json"] = json.dumps(nx.node_link_data(graph))
    files["other"] = files["json"].replace("2.5", "3.5")
    done = run("classify", *files, "--edge-attr", "weight", files=files)
    assert done == (0, "0\n" * 5 + "1\n", "")


def test_unique_echoes_the_smiles_that_it_keeps(run):
    files = {
        "a.smi": "SMILES Name\nCCO first\r\nOCC second\nCCN third",
        "b.smi": "SMILES Name\nNCC x\nC y\n",
    }
    kept = "SMILES Name\nCCO first\r\nCCN third\nC y\n"
    assert run("unique", "a.smi", "b.smi", files=files) == (0, kept, "")
    assert run("unique", "a.smi", "--positions")[1] == "0\n2\n"
    status, _, messages = run("unique", "a.smi", "c", files={"c": "A_\n"})
    assert (status, "--positions" in messages) == (2, True)


def test_unique_echoes_a_row_of_several_lines(run):
    header, first, last = "smiles,note\n", 'CCO,"one\nC,two"\n', "CCN,\n"
    files = {"a.csv": f"{header}{first}OCC,again\n{last}"}
    assert run("unique", "a.csv", files=files) == (0, header + first + last, "")


def test_all_before_a_faulty_molecule_comes_out(run):
    chains = "".join(f"{'C' * (1 + i % 50)}O {i}\n" for i in range(1000))
    status, output, messages = run("unique", "--format", "smiles", stdin=f"{chains}C(\n".encode())
    assert (status, output.splitlines()) == (2, chains.splitlines()[:50])
    assert "line 1001" in messages


def test_unique_echoes_sdf_records(run):
    records = [Chem.MolToMolBlock(Chem.MolFromSmiles(s)) + "$$$$\n" for s in ("CO", "OC", "CN")]
    assert run("unique", stdin="".join(records).encode()) == (0, records[0] + records[2], "")


def test_stereo_keeps_isomers_apart(run):
    files = {"a.smi": "F/C=C/F trans\nF/C=C\\F cis\nC(\\F)=C/F again\n"}
    assert run("unique", "a.smi", "--stereo", files=files) == (
        0,
        "F/C=C/F trans\nF/C=C\\F cis\n",
        "",
    )
    status, output, messages = run("unique", "a.smi")
    assert (status, output) == (0, "F/C=C/F trans\n")
    assert messages.count("--stereo") == 1
    assert run("unique", "a.smi", "--stereo", "--no-node-labels")[0] == 2


def test_stereo_merges_nothing_in_silence(run):
    files = {"a.smi": "CC=[C@]=CC\nCC=[C@@]=CC\n", "b.smi": "[*:1]CO[*:2]\n[*:2]CO[*:1]\n"}
    status, _, messages = run("unique", "--stereo", "a.smi", files=files)
    assert (status, "cannot be expressed" in messages) == (2, True)
    status, output, messages = run("unique", "--stereo", "b.smi")
    assert (status, output, messages.count("atom maps")) == (0, "[*:1]CO[*:2]\n", 1)


def test_stereo_shows_only_atoms(run):
    group = "order 2\norbits 2\n  0 3\n  1 2\ngenerators 1\n  (0 3)(1 2)\n"
    assert run("aut", "--stereo", "a.smi", files={"a.smi": "F/C=C/F\n"}) == (0, group, "")
    mapping = run("iso", "--stereo", "--mapping", "a.smi", "a.smi")[1].splitlines()[1:]
    assert sorted(line.split("\t")[0] for line in mapping) == list("0123")
    labeling = json.loads(run("canon", "--stereo", "--json", "a.smi")[1])["labeling"]
    assert sorted(atom for atom, _ in labeling) == [0, 1, 2, 3]
