"""The graphs behind `digests.tsv`. A change here changes the inputs, so only add new kinds.

Nothing is shared with the other generators, which are free to change. NumPy promises to keep the
stream of `RandomState`.
"""

import base64
import hashlib
import lzma
from functools import cache
from pathlib import Path

import numpy as np

import conauto_rs as ca

BLOCK = 100
COLORS = [None, 1, 0, "C", -2.5, 200, b"\xff", (1, ("ä", None)), 2**80, float("nan"), 3j, -7]
FRAGMENTS = r"""
    C N O S CC C(C) C(=O) C(F)(F) C=C C#C c1ccccc1 c1ccc(cc1) c1ccncc1 C1CC1 C1CCC(CC1) [C@H](F)
    [C@@H](F) [C@H](C) [C@@H](C) [C@](N)(Cl) [C@@](N)(Cl) [S@](=O) [S@@](=O) [P@H] [P@@H]
    C/C=C/C C/C=C\C C/C(F)=C/C C/C=N/O [C@H]1CC[C@@H](CC1) [C@H]1CC[C@H](CC1) [13CH2] [N+](C)(C)
    [CH] [CH2:3] [NH:12] C([2H]) C(N->[Cu]) C([O-])
""".split()  # noqa: SIM905


def _pick(random, options):
    return options[random.randint(len(options))]


def _pairs(u, v):
    return np.stack(np.broadcast_arrays(u, v), axis=-1).reshape(-1, 2)


def _arbitrary(random, n):
    return n, random.randint(n, size=(random.randint(n * _pick(random, [1, 2, 3, n]) + 1), 2))


def _tree(random, n):
    child = np.arange(1, n)
    return n, _pairs(
        child, np.maximum(child - 1 - random.randint(_pick(random, [2, 5, n]), size=n - 1), 0)
    )


def _regular(random, n):
    return n, _pairs(np.arange(n), [random.permutation(n) for _ in range(random.randint(1, 4))])


def _circulant(random, n):
    steps = random.randint(n, size=(random.randint(1, 5), 1))
    return n, _pairs(np.arange(n), (np.arange(n) + steps) % n)


def _copies(random, n, edges, k):
    return k * n, (edges + n * np.arange(k)[:, None, None]).reshape(-1, 2)


def _cover(random, n, edges, k):
    sheet, turns = np.arange(k)[:, None], random.randint(k, size=len(edges))
    return k * n, _pairs(edges[:, 0] + n * sheet, edges[:, 1] + n * ((sheet + turns) % k))


def _twins(random, n, edges, k):
    shift = n * np.arange(k)
    return k * n, _pairs(edges[:, 0] + shift[:, None, None], edges[:, 1] + shift[:, None])


def _hub(random, n, edges, k):
    n, edges = _copies(random, n, edges, k)
    return n + 1, np.r_[edges, _pairs(n, np.arange(0, n, _pick(random, [1, n // k])))]


def _leaves(random, n, edges, k):
    new = np.arange(n, k * n)
    return k * n, np.r_[edges, _pairs(new, new % n if random.randint(2) else new - n)]


def _prism(random, n, edges, k):
    v = np.arange(k * n)
    return k * n, np.r_[_copies(random, n, edges, k)[1], _pairs(v, (v + n) % (k * n))]


def _dressed(random, n, edges):
    """The graph with or without arcs, loops, parallel edges and colours."""
    directed, loops, parallel, on_nodes, on_edges = random.rand(5) < 0.3
    edges = edges if loops else edges[edges[:, 0] != edges[:, 1]]
    if not parallel:
        edges = edges if directed else np.sort(edges)
        edges = _pairs(*np.divmod(np.unique(edges[:, 0] * n + edges[:, 1]), n))

    def colors(count):
        # A short period keeps some of the symmetry.
        period = random.randint(_pick(random, [2, 3, len(COLORS)]), size=_pick(random, [2, 3, n]))
        return [COLORS[code] for code in np.resize(period, count).tolist()]

    return ca.Graph(
        n,
        edges,
        directed=bool(directed),
        node_colors=colors(n) if on_nodes else None,
        edge_colors=colors(len(edges)) if on_edges else None,
        multigraph=True,
    )


def _plain(random, least, most):
    shape = _pick(random, [_arbitrary, _arbitrary, _tree, _regular, _circulant])
    return shape(random, random.randint(least, most + 1))


def small(random):
    return _dressed(random, *_plain(random, 1, 16))


def medium(random):
    return _dressed(random, *_plain(random, 17, _pick(random, [40, 70, 135])))


def large(random):
    return _dressed(random, *_plain(random, 125, _pick(random, [200, 200, 600])))


def layered(random):
    n, edges = _plain(random, 2, 12)
    for _ in range(random.randint(1, 4)):
        layer = _pick(random, [_copies, _cover, _cover, _twins, _hub, _leaves, _prism])
        n, edges = layer(random, n, edges, random.randint(2, 4))
    return _dressed(random, n, edges)


def hypergraph(random):
    n = random.randint(1, 14)
    sets = random.rand(random.randint(12), n) < random.rand()
    colors = [COLORS[code] for code in random.randint(_pick(random, [1, 4]), size=n)]
    return ca.Graph.from_hyperedges([np.flatnonzero(s).tolist() for s in sets], node_colors=colors)


def biadjacency(random):
    values = np.array([0, 1, -2, 0.5])[: random.randint(2, 5)]
    return ca.Graph.from_biadjacency(random.choice(values, size=random.randint(1, 10, size=2)))


def molecule(random):
    from rdkit import Chem

    # Few kinds of fragment make symmetric molecules, in which marks can be void.
    kinds = [_pick(random, FRAGMENTS) for _ in range(random.randint(1, 5))]
    smiles = "C" + "".join(_pick(random, kinds) for _ in range(random.randint(1, 7))) + "C"
    stereo, atom_maps = (random.rand(2) < 0.8).tolist()
    return ca.Graph.from_molecule(Chem.MolFromSmiles(smiles), stereo=stereo, atom_maps=atom_maps)


@cache
def _stored():
    """Graphs of the soaks' seeds, as certificates. Those that scheme 1 is slow on come last."""
    return lzma.decompress((Path(__file__).parent / "soaked.xz").read_bytes()).split()


def _soaked(random, index):
    graph = ca.Graph.from_certificate(base64.b16decode(_stored()[index]))
    return graph.relabel(random.permutation(graph.n).tolist())


KINDS = {k.__name__: k for k in (small, medium, large, layered, hypergraph, biadjacency, molecule)}


def block(kind, number):
    random = np.random.RandomState(number)
    if kind == "soaked":
        return [_soaked(random, number * BLOCK + at) for at in range(BLOCK)]
    return [KINDS[kind](random) for _ in range(BLOCK)]


def digest(graphs, scheme):
    certificates = [ca.certificate(graph, scheme=scheme).hex() for graph in graphs]
    return hashlib.sha256(" ".join(certificates).encode()).hexdigest()[:24]
