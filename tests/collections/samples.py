"""Seeded graphs as plain lists, from which each test builds its own kind of input."""

import random
from dataclasses import dataclass

import conauto_rs as ca


@dataclass
class Sample:
    n: int
    edges: list
    node_colors: list
    edge_colors: list

    def graph(self, *, nodes=True, edges=True, **keywords):
        return ca.Graph(
            self.n,
            self.edges,
            node_colors=self.node_colors if nodes else None,
            edge_colors=self.edge_colors if edges else None,
            **keywords,
        )


def samples(seed, count=60, colors=(1, 2, 3), *, parallel=True, most_nodes=7):
    """With loops, isolated nodes and empty graphs.

    Without `parallel`, an edge that is listed again, in either direction, has the same colour.
    """
    rng = random.Random(seed)
    made = []
    for _ in range(count):
        n = rng.randrange(most_nodes + 1)
        edges = [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randrange(2 * n + 1))]
        of_pair = {frozenset(edge): rng.choice(colors) for edge in edges}
        edge_colors = [rng.choice(colors) if parallel else of_pair[frozenset(e)] for e in edges]
        made.append(Sample(n, edges, rng.choices(colors, k=n), edge_colors))
    return made


def mixed_graphs(seed, count=60):
    """Graphs that differ in direction, in what is coloured, and in the kind of their names."""
    rng = random.Random(seed)
    graphs = []
    for sample in samples(seed, count, (None, 1, 2.5, "C", (6, "x"), b"\0", 10**30)):
        nodes, edges, directed, named = (rng.random() < 0.5 for _ in range(4))
        graph = sample.graph(nodes=nodes, edges=edges, directed=directed, multigraph=True)
        names = rng.sample(["a", "b", ("c", 1), 0, 1, 2, 3, 70], sample.n)
        graphs.append(graph.relabel(names) if named and len(graphs) > 3 else graph)
    return graphs


def certificates(graphs):
    return [ca.certificate(graph) for graph in graphs]
