"""The inputs whose certificates `encodings-1.tsv` holds."""

from rdkit import Chem

import conauto_rs as ca


def molecule(smiles, **keywords):
    return lambda: ca.Graph.from_molecule(Chem.MolFromSmiles(smiles), **keywords)


ENCODED = {
    "plain molecule": molecule("[13CH3]c1ccccc1[O-]"),
    "centre of four neighbours": molecule("F[C@](Cl)(Br)I"),
    "centre of three neighbours": molecule("N[C@@H](C)C(=O)O"),
    "centre of two neighbours": molecule("C[P@H]CC"),
    "cis double bond": molecule("F/C=C\\F"),
    "trans double bond": molecule("F/C(Cl)=C/F"),
    "ring of centres": molecule("C[C@H]1C[C@H](C)C[C@H](C)C1"),
    "dative bond": molecule("N->[Cu]"),
    "radical and map": molecule("[CH2]C[OH:4]", atom_maps=True),
    "query": lambda: ca.as_graph(Chem.MolFromSmarts("[Cl,Br]-,=[C;X4]")),
    "hypergraph": lambda: ca.Graph.from_hyperedges(
        [[0, 1, 2], [2, 3], [3, 2], []], node_colors=["a", "a", None, 1, None]
    ),
    "binary matrix": lambda: ca.Graph.from_biadjacency([[1, 0, 1], [0, 0, 1]]),
    "weighted matrix": lambda: ca.Graph.from_biadjacency([[1, 0], [-2, 0.5], [0, 0]]),
}
