"""Graphs that the tests of several areas use."""

import random

import numpy as np

import conauto_rs as ca

from .kinds.multipedes import solutions_of
from .kinds.parts import pairs


def random_graphs(count, *, n=6, seed=0):
    """Small graphs, with many isomorphic ones among them."""
    rng = random.Random(seed)
    possible = [(u, v) for u in range(n) for v in range(u)]
    return [ca.Graph(n, [pair for pair in possible if rng.random() < 0.4]) for _ in range(count)]


def class_numbers(graphs, **keywords):
    seen = {}
    return [seen.setdefault(ca.certificate(graph, **keywords), len(seen)) for graph in graphs]


def colored_point(color):
    return ca.Graph(1, node_colors=[color])


def endless_graph():
    """A graph that takes the solver far longer to label than any test waits.

    It is a multipede modulo 7, whose cells are too large for elimination: a node for each value of
    each variable, and one for each solution of each equation x + y + z = 0.
    """
    variables, equations, modulus = 300, 360, 7
    places = list(range(variables)) * 4
    random.Random(0).shuffle(places)
    values = solutions_of(np.reshape(places, (-1, 3))[:equations], modulus).reshape(-1, 3)
    edges = pairs(variables * modulus + np.arange(len(values))[:, None], values)
    colors = np.r_[np.arange(variables).repeat(modulus), ~np.arange(equations).repeat(modulus**2)]
    return ca.Graph(len(colors), edges, node_colors=colors.tolist(), multigraph=False)
