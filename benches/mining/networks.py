"""The networks that censuses and neighbourhoods are raced on."""

from __future__ import annotations

import random
from collections.abc import Callable
from pathlib import Path

import networkx as nx

import conauto_rs as ca

FILES = {
    "pgp": "suite/easy/pgp-10680.s6",
    "jazz": "mining/jazz.s6",
    "neural": "mining/neural.d6",
    "wiki": "edges/wiki-Vote.txt",
    "mesh": "suite/easy/mesh-15606.s6",
    "condmat": "suite/easy/condmat-23133.s6",
    "foodweb": "files/foodweb-baydry.konect",
    "yeast": "mining/yeast.gspan.gz",
    "hprd": "mining/hprd.gspan.gz",
}


def roads() -> ca.Graph:
    """A grid of 22,500 crossings that has lost three in ten of its streets."""
    rng, grid = random.Random(0), nx.convert_node_labels_to_integers(nx.grid_2d_graph(150, 150))
    return ca.Graph(len(grid), [edge for edge in grid.edges if rng.random() < 0.7])


def citations() -> ca.Graph:
    """5,000 papers, each citing three earlier ones and some of what these cite."""
    rng, cited = random.Random(0), [set[int]()]
    for paper in range(1, 5000):
        read = [rng.randrange(paper) for _ in range(3)]
        copied = [old for source in read for old in sorted(cited[source]) if rng.random() < 0.15]
        cited.append({*read, *copied})
    return ca.Graph(len(cited), [(u, v) for u, old in enumerate(cited) for v in old], directed=True)


GENERATED: dict[str, Callable[[], ca.Graph]] = {"roads": roads, "citations": citations}


def load(corpus: Path, name: str) -> ca.Graph:
    """A network with its colours, if it has any."""
    if name in GENERATED:
        return GENERATED[name]()
    return next(iter(ca.read(corpus / FILES[name], directed=True if name == "wiki" else None)))


def plain(graph: ca.Graph) -> ca.Graph:
    """As the peers take it: numbered from 0, without colours, loops and isolated nodes."""
    edges = [(u, v) for u, v in graph.edges if u != v]
    linked = {v for edge in edges for v in edge}
    numbers = {v: number for number, v in enumerate(v for v in graph.nodes if v in linked)}
    pairs = [(numbers[u], numbers[v]) for u, v in edges]
    return ca.Graph(len(numbers), pairs, directed=graph.directed, multigraph=False)


def pairs(graph: ca.Graph) -> list[tuple[int, int]]:
    """The edges, between the nodes' positions."""
    positions = {v: position for position, v in enumerate(graph.nodes)}
    return [(positions[u], positions[v]) for u, v in graph.edges]


def write_edges(path: Path, graph: ca.Graph, *, first: int = 0, sizes: bool = False) -> Path:
    """An edge a line, counted from `first`. With `sizes`, after the numbers of nodes and edges."""
    rows = [(graph.n, graph.edge_count)] * sizes + [(u + first, v + first) for u, v in pairs(graph)]
    path.write_text("".join(f"{a} {b}\n" for a, b in rows))
    return path


def reader(folder: Path, graph: ca.Graph) -> Callable[[], ca.Graph]:
    """Our times include reading a list of edges, as those of the peers' programs do."""
    path = write_edges(folder / "ours.txt", graph)
    return lambda: next(iter(ca.read(path, format="edgelist", directed=graph.directed)))
