"""Graphs as plain arrays, from which both our inputs and another solver's are made."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

import conauto_rs as ca

EDGE, COLORED_EDGE, ARC, DOUBLE_EDGE = STYLES = range(4)
# A pair's weight counts its plain arcs, and this much for each coloured one.
COLORED_WEIGHT = 1 << 16


@dataclass(frozen=True)
class Sketch:
    """Sorts tell a generator which vertices or links are alike. A solver never sees them."""

    vertices: np.ndarray  # a colour and a sort
    links: np.ndarray  # two ends, a style and a sort

    @classmethod
    def of(cls, sorts, *bundles):
        """From the vertices' sorts or their number, and the two ends of each sort of link."""
        sorts = np.zeros(sorts, int) if np.isscalar(sorts) else np.asarray(sorts)
        links = [rows(*ends, EDGE, sort) for sort, ends in enumerate(bundles)]
        return cls(rows(0, sorts), np.concatenate([np.empty((0, 4), int), *links]))

    @classmethod
    def of_graph(cls, graph):
        return cls.of(graph.n, np.array(graph.edges).T)

    @property
    def n(self):
        return len(self.vertices)

    @property
    def has_arcs(self):
        return bool((self.links[:, 2] == ARC).any())

    def plus(self, vertices=(), links=()):
        return Sketch(
            np.concatenate([self.vertices, *vertices]), np.concatenate([self.links, *links])
        )

    def beside(self, other):
        return self.plus([other.vertices], [other.links + np.array([self.n, self.n, 0, 0])])

    def drawn(self, directed):
        u, v, style, _ = np.concatenate([self.links, self.links[self.links[:, 2] == DOUBLE_EDGE]]).T
        edges = rows(u, v, style == COLORED_EDGE)
        if directed:
            edges = np.concatenate([edges, edges[style != ARC][:, [1, 0, 2]]])
        return Drawing(self.vertices[:, 0], edges, directed)


@dataclass(frozen=True)
class Drawing:
    colors: np.ndarray
    edges: np.ndarray  # two ends and a colour; loops and repeats count
    directed: bool

    @property
    def n(self):
        return len(self.colors)

    def shuffled(self, random):
        name = random.permutation(self.n)
        u, v, color = self.edges.T
        return Drawing(self.colors[name.argsort()], rows(name[u], name[v], color), self.directed)

    @cached_property
    def graph(self):
        return ca.Graph(
            self.n,
            self.edges[:, :2],
            directed=self.directed,
            node_colors=self.colors,
            edge_colors=self.edges[:, 2],
            multigraph=True,
        )

    @cached_property
    def arcs(self):
        """The tails, heads and weights of the ordered pairs that have any."""
        u, v, color = self.edges.T
        if not self.directed:
            u, v, color = np.r_[u, v], np.r_[v, u], np.r_[color, color]
        pairs, which = np.unique(u * self.n + v, return_inverse=True)
        weights = np.bincount(which, np.where(color, COLORED_WEIGHT, 1), len(pairs))
        return *np.divmod(pairs, self.n), weights.astype(np.int32)

    @cached_property
    def matrix(self):
        matrix, (u, v, weights) = np.zeros((self.n, self.n), np.int32), self.arcs
        matrix[u, v] = weights
        return matrix

    def maps_onto(self, other, moves):
        """Whether a dict is an isomorphism. The vertices that it leaves out stay."""
        image, (u, v, weights) = np.arange(self.n), self.arcs
        image[np.fromiter(moves, int, len(moves))] = np.fromiter(moves.values(), int, len(moves))
        return (
            (self.n, len(weights)) == (other.n, len(other.arcs[2]))
            and np.bincount(image, minlength=self.n).all()
            and (other.colors[image] == self.colors).all()
            and (other.matrix[image[u], image[v]] == weights).all()
        )


def rows(*columns):
    """One row for each entry of arrays that are broadcast together."""
    return np.stack(np.broadcast_arrays(*columns), axis=-1).reshape(-1, len(columns)).astype(int)
