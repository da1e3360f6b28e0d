"""Graphs of linear equations: kin of `families.multipede`, which is the one modulo 2."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product

import numpy as np

import conauto_rs as ca
from conauto_rs import families

from .parts import Ints, Random

MIN_SIZE = 4


def _ladder_equations(size: int, seed: int) -> Ints:
    """Neuen and Schweitzer's ``4 * size`` equations in ``3 * size`` variables, three in each.

    The variables are the edges of a cycle with its diagonals, and its vertices are the equations.
    Then come the same equations again, with the variables renamed at random.
    """
    vertex = np.arange(2 * size)
    stars = np.stack([vertex, np.roll(vertex, 1), 2 * size + vertex % size], axis=-1)
    return np.vstack([stars, Random(seed).permutation(3 * size)[stars]])


def _random_equations(size: int, seed: int) -> Ints:
    """A random formula: ``2 * size`` equations in `size` variables, any three in each."""
    random = Random(seed)
    chosen = random.randint(size, size=(2 * size, 3))
    while (repeats := (chosen == np.roll(chosen, 1, axis=1)).any(axis=1)).any():
        chosen[repeats] = random.randint(size, size=(repeats.sum(), 3))
    return chosen


def solutions_of(equations: Ints, modulus: int, mate: bool = False) -> Ints:
    """By equation, solution and term, ``modulus * variable + value``. The sums are 0.

    In the mate the first equation's sum is 1.
    """
    free = np.array(list(product(range(modulus), repeat=2)))
    values = np.tile(np.column_stack([free, -free.sum(axis=1)]), (len(equations), 1, 1))
    values[0, :, 0] += mate
    return np.asarray(modulus * equations[:, None, :] + values % modulus)


def _with_feet(solutions: Ints) -> ca.Graph:
    """A vertex for each value of each variable, and one for each solution, joined to its values."""
    used, feet = np.unique(solutions.ravel(), return_inverse=True)
    edges = np.column_stack([feet, len(used) + np.arange(len(feet)) // 3])
    return ca.Graph(len(used) + len(feet) // 3, edges)


def _shrunken(solutions: Ints) -> ca.Graph:
    """Only the solutions, joined where those of two equations give a variable the same value."""
    per_equation, values = solutions.shape[1], solutions.ravel()
    # Every variable is in equally many equations.
    sharing = np.argsort(values, kind="stable").reshape(values.max() + 1, -1) // 3
    ends = np.triu_indices(sharing.shape[1], 1)
    edges = np.column_stack([sharing[:, end].ravel() for end in ends])
    edges = edges[edges[:, 0] // per_equation != edges[:, 1] // per_equation]
    return ca.Graph(len(values) // 3, np.unique(edges, axis=0))


def _family(
    equations: Callable[[int, int], Ints], modulus: int, encode: Callable[[Ints], ca.Graph]
) -> Callable[[int, int, bool], ca.Graph]:
    return lambda size, seed, mate: encode(solutions_of(equations(size, seed), modulus, mate))


# For each family, the vertices for each unit of size, and its graph of a size, a seed and `mate`.
FAMILIES: dict[str, tuple[int, Callable[[int, int, bool], ca.Graph]]] = {
    "modulo 2": (22, lambda size, seed, mate: families.multipede(size, seed=seed, mate=mate)),
    "modulo 3": (45, _family(_ladder_equations, 3, _with_feet)),
    "shrunken": (16, _family(_ladder_equations, 2, _shrunken)),
    "random xor": (10, _family(_random_equations, 2, _with_feet)),
}


def multipede(family: str, vertices: int, *, seed: int = 0, mate: bool = False) -> ca.Graph:
    """A multipede of about so many vertices. Its mate is nearly never isomorphic to it."""
    unit, make = FAMILIES[family]
    return make(max(MIN_SIZE, round(vertices / unit)), seed, mate)
