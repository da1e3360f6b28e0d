"""Seeded networks with every feature that mining must respect, and subgraphs cut out by hand."""

import random
from dataclasses import dataclass

import conauto_rs as ca


@dataclass(frozen=True)
class Sketch:
    """`edges` holds both ends and a colour."""

    colors: list
    edges: list
    directed: bool

    def graph(self):
        return self.induced(range(len(self.colors)))

    def induced(self, nodes, recolor=lambda v, color: color):
        position = {v: i for i, v in enumerate(nodes)}
        edges = [edge for edge in self.edges if edge[0] in position and edge[1] in position]
        return ca.Graph(
            len(position),
            [(position[u], position[v]) for u, v, _ in edges],
            directed=self.directed,
            node_colors=[recolor(v, self.colors[v]) for v in position],
            edge_colors=[color for _, _, color in edges],
            multigraph=True,
        )

    def neighbors(self):
        sets = [set() for _ in self.colors]
        for u, v, _ in self.edges:
            sets[u].add(v)
            sets[v].add(u)
        return sets


def random_sketch(seed, n):
    """Each of arcs, loops, parallel edges, twins, few colours and many comes up in some seeds."""
    rng = random.Random(seed)
    directed, has_loops, has_repeats = (rng.random() < 0.4 for _ in range(3))
    node_palette, edge_palette = (
        rng.choice([[None], [None], [None, "a"], [1, 2, (3, 4)], range(1000)]) for _ in range(2)
    )
    density, originals = rng.choice([0.2, 0.35, 0.6, 0.9]), n - rng.choice([0, 0, 2, n // 2])
    colors, edges = [rng.choice(node_palette) for _ in range(originals)], []
    for u in range(originals):
        for v in range(originals if directed else u + 1):
            if rng.random() < (0.3 * has_loops if u == v else density / (1 + directed / 2)):
                repeats = rng.choice([1, 1, 2, 3]) if has_repeats else 1
                edges += [(u, v, rng.choice(edge_palette)) for _ in range(repeats)]
    for twin in range(originals, n):
        model = rng.randrange(min(3, originals))
        colors.append(colors[model])
        edges += [
            (twin if u == model else u, twin if v == model else v, color)
            for u, v, color in edges
            if model in (u, v)
        ]
    return Sketch(colors, edges, directed)
