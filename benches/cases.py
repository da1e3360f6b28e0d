"""The graphs to race on: generated ones, or those in a folder."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import conauto_rs as ca
from conauto_rs import families as f
from tests.support.corpus import known_groups
from tests.support.kinds.parts import edge_array

from .sizes import Scale, first_accepted

TASKS = ("aut", "canon", "same", "differ")


@dataclass(frozen=True, eq=False)
class Sample:
    """One numbering of a graph, as we take it and as the peers do."""

    graph: ca.Graph
    edges: NDArray[np.int32]


Trial = tuple[Sample, ...]
Loader = Callable[[], list[ca.Graph]]


@dataclass(frozen=True)
class Case:
    """`load` gives the graph and, if there is one, a look-alike that is not isomorphic."""

    name: str
    load: Loader
    known_group: tuple[int, int] | None = field(default=None, repr=False)  # order, orbits


def shuffles(graph: ca.Graph, number: int, random: np.random.RandomState) -> list[Sample]:
    original, n, colors = edge_array(graph), graph.n, graph.node_colors
    samples = []
    for _ in range(number):
        image = random.permutation(n).astype(np.int64)
        edges = image[original]
        tails, heads = edges.T if graph.directed else (edges.min(axis=1), edges.max(axis=1))
        # In their old order, the edges would give the unshuffled graph away.
        ordered = np.stack(np.divmod(np.sort(tails * n + heads), n), axis=1).astype(np.int32)
        moved = colors and [colors[v] for v in image.argsort().tolist()]
        shuffled = ca.Graph(n, ordered, directed=graph.directed, node_colors=moved)
        samples.append(Sample(shuffled, ordered))
    return samples


def trials(graphs: list[ca.Graph], number: int, seed: int) -> dict[str, list[Trial]]:
    """`number` inputs for each task. The tasks share their shuffles."""
    random = np.random.RandomState(seed)
    own = shuffles(graphs[0], max(number, 2), random)
    alone: list[Trial] = [(sample,) for sample in own[:number]]
    tasks = {"aut": alone, "canon": alone}
    tasks["same"] = [(own[at], own[at - 1]) for at in range(number)]
    for mate in graphs[1:]:
        tasks["differ"] = list(zip(own, shuffles(mate, number, random), strict=False))
    return tasks


def trials_as_given(graphs: list[ca.Graph], seed: int) -> dict[str, list[Trial]]:
    """One input for each task, with the vertices in their own order."""
    own, *mates = (Sample(graph, edge_array(graph)) for graph in graphs)
    (shuffled,) = shuffles(own.graph, 1, np.random.RandomState(seed))
    tasks: dict[str, list[Trial]] = {"aut": [(own,)], "canon": [(own,)], "same": [(own, shuffled)]}
    if mates:
        tasks["differ"] = [(own, mates[0])]
    return tasks


def can_be_raced(graph: ca.Graph) -> bool:
    """Whether the peers can take it: vertices, and no loops, parallel edges or edge colours."""
    edges = graph.edges
    simple = all(u != v for u, v in edges) and len(set(edges)) == len(edges)
    return graph.n > 0 and simple and graph.edge_colors is None


def numbered(graphs: list[ca.Graph]) -> list[ca.Graph]:
    """The graphs with vertices and colours counted from 0. Integer colours keep their order."""
    colors = [graph.node_colors or [None] * graph.n for graph in graphs]
    palette = sorted(set().union(*colors), key=lambda c: (c if isinstance(c, int) else -1, repr(c)))
    rank = {color: at for at, color in enumerate(palette)}
    ranks = ([rank[color] for color in own] if len(rank) > 1 else None for own in colors)
    return [
        ca.Graph(graph.n, edge_array(graph), directed=graph.directed, node_colors=own)
        for graph, own in zip(graphs, ranks, strict=True)
    ]


def graph_files(folder: Path) -> list[Path]:
    """The files below `folder`, but for hidden ones, notes and tables of results."""
    paths = sorted(folder.rglob("[!.]*"))
    return [path for path in paths if path.is_file() and path.suffix not in (".tsv", ".md")]


def from_folder(folder: Path) -> list[Case]:
    """One case a file, in a group named after its subfolder. A second graph is the look-alike."""

    def load(path: Path) -> list[ca.Graph]:
        return list(islice(ca.read(path), 2))

    known, cases = known_groups(folder), []
    for path in graph_files(folder):
        name = f"{path.parent.name}/{path.name.removesuffix('.gz').rsplit('.', 1)[0]}"
        cases.append(Case(name, partial(load, path), known.get((name, 1))))
    return cases


def generated(scale: float, seed: int) -> list[Case]:
    """The first suite's kinds, with about `scale` times the usual number of vertices."""
    linear, root = Scale(scale).linear, Scale(scale).root

    def one(family: Callable[..., ca.Graph], *sizes: float, **options: object) -> Loader:
        return lambda: [family(*sizes, **options)]

    def near(family: Callable[..., ca.Graph], size: int, **options: object) -> Loader:
        return lambda: [first_accepted(partial(family, **options), size)]

    def mates(family: Callable[..., ca.Graph], *sizes: int, **options: object) -> Loader:
        return lambda: [family(*sizes, mate=mate, **options) for mate in (False, True)]

    def two_seeds(family: Callable[..., ca.Graph], size: int, **options: object) -> Loader:
        return lambda: [near(family, size, seed=2 * seed + at, **options)()[0] for at in (0, 1)]

    def cubic_cfi(n: int, mate: bool) -> ca.Graph:
        return f.cfi(f.random_regular(n, 3, seed=seed), mate=mate)

    loaders = {
        "paper/usr": mates(f.usr, linear(28)),
        "paper/tnn": mates(f.tnn, linear(78)),
        "paper/tnn-directed": mates(f.tnn, linear(78), directed=True),
        "paper/chh": mates(f.chh, root(7), root(7)),
        "paper/ring": mates(f.ring, root(6), root(5), seed=seed),
        "symmetric/affine-plane": near(f.affine_plane, root(27)),
        "symmetric/projective-plane": near(f.projective_plane, root(25)),
        "symmetric/complete": one(f.complete, linear(150)),
        "symmetric/hadamard": near(f.hadamard, linear(100)),
        "symmetric/hypercube": one(f.hypercube, round(math.log2(linear(4096)))),
        "symmetric/latin": one(f.latin_square, root(28)),
        "symmetric/lattice": one(f.lattice, root(28)),
        "symmetric/paley": near(f.paley, linear(529)),
        "symmetric/paley-tournament": near(f.paley_tournament, linear(419)),
        "symmetric/steiner": near(f.steiner, root(69)),
        "symmetric/torus": one(f.torus, root(90), root(90)),
        "symmetric/triangular": one(f.triangular, root(35)),
        "gadget/cfi": mates(cubic_cfi, 2 * linear(80)),
        "gadget/miyazaki": mates(f.miyazaki, linear(60)),
        "rigid/hadamard-switched": near(f.switched_hadamard, linear(48), seed=seed),
        "rigid/latin-random": two_seeds(f.random_latin_square, root(24)),
        "rigid/steiner-random": two_seeds(f.random_steiner, root(57)),
        "rigid/multipede": mates(f.multipede, linear(44), seed=seed),
        "rigid/cubic": two_seeds(f.random_regular, linear(8000), degree=3),
        "rigid/regular-8": two_seeds(f.random_regular, linear(2000), degree=8),
        "easy/gnp": one(f.gnp, linear(1500), 0.5, seed=seed),
        "easy/gnp-directed": one(f.gnp, linear(1200), 0.1, directed=True, seed=seed),
        "easy/grid": one(f.grid, root(120), root(120)),
        "easy/sparse": one(f.gnp, linear(80_000), min(1, 5 / linear(80_000)), seed=seed),
        "easy/tree": one(f.random_tree, linear(80_000), seed=seed),
    }
    return [Case(name, load) for name, load in loaders.items()]
