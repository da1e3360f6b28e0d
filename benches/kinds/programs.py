"""Formulas and integer programs, drawn as symmetry breakers draw them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from itertools import combinations, pairwise, product

import numpy as np

import conauto_rs as ca

from .parts import Edge, Random, edges_of, named

Literal = tuple[Hashable, bool]
Row = Mapping[Hashable, int]


def _formula(clauses: Iterable[Iterable[Literal]]) -> ca.Graph:
    """Each clause is joined to its literals, and each literal to its negation."""

    def edges() -> Iterator[Edge]:
        for at, clause in enumerate(clauses):
            for variable, sign in clause:
                yield at, (variable, sign)
                yield (variable, True), (variable, False)

    return named(edges())


def _program(rows: Iterable[Row]) -> ca.Graph:
    """Each row is joined to its variables: directly for the coefficient 1, else through an entry.

    Entries are tied to their values, which lie in order on a path.
    """
    edges: list[Edge] = []
    values = set()
    for at, row in enumerate(rows):
        for variable, value in row.items():
            if value == 1:
                edges.append((at, ("variable", variable)))
            else:
                entry = "entry", at, variable
                edges += [(at, entry), (entry, ("variable", variable)), (entry, ("value", value))]
                values.add(value)
    path = ["start", *(("value", value) for value in sorted(values))]
    return named([*edges, *pairwise(path)])


def _ones(variables: Iterable[Hashable]) -> dict[Hashable, int]:
    return dict.fromkeys(variables, 1)


def pigeonhole(holes: int) -> ca.Graph:
    """The formula that puts one pigeon too many into the holes."""
    pigeons = range(holes + 1)
    housed = [[((pigeon, hole), True) for hole in range(holes)] for pigeon in pigeons]
    apart = [
        [((pigeon, hole), False) for pigeon in two]
        for hole, two in product(range(holes), combinations(pigeons, 2))
    ]
    return _formula(housed + apart)


def tseitin(base: ca.Graph) -> ca.Graph:
    """The formula that asks for an even number of edges at each vertex but one."""
    edges = edges_of(base)
    stars = [np.flatnonzero((edges == v).any(axis=1)).tolist() for v in range(base.n)]
    return _formula(
        zip(star, signs, strict=True)
        for v, star in enumerate(stars)
        for signs in product((False, True), repeat=len(star))
        if signs.count(False) % 2 != (v == 0)
    )


def coloring_formula(base: ca.Graph, colors: int) -> ca.Graph:
    """The formula that colours the vertices of `base`."""
    colored = [[((v, color), True) for color in range(colors)] for v in range(base.n)]
    proper = [
        [((v, color), False) for v in edge]
        for edge, color in product(edges_of(base).tolist(), range(colors))
    ]
    return _formula(colored + proper)


def ramsey_formula(n: int, clique: int) -> ca.Graph:
    """The formula for a graph on `n` vertices with no clique or independent set of this size."""
    return _formula(
        [(edge, sign) for edge in combinations(subset, 2)]
        for subset, sign in product(combinations(range(n), clique), (False, True))
    )


def bin_packing(items: int, bins: int, seed: int) -> ca.Graph:
    """The assignment program for equal bins and items of random sizes, many of them equal."""
    capacity = 100
    sizes = Random(seed).randint(20, 50, size=items).tolist()
    placed = [_ones((item, b) for b in range(bins)) for item in range(items)]
    loads: list[Row] = [
        {b: -capacity, **{(item, b): size for item, size in enumerate(sizes)}} for b in range(bins)
    ]
    return _program([*placed, *loads])


def social_golfers(groups: int, size: int, weeks: int) -> ca.Graph:
    """The program that regroups players every week so that no two meet twice."""
    players, slots = range(groups * size), list(product(range(weeks), range(groups)))
    rows = [_ones((p, (w, g)) for g in range(groups)) for p in players for w in range(weeks)]
    rows += [_ones((p, slot) for p in players) for slot in slots]
    for two in combinations(players, 2):
        rows.append(_ones((two, slot) for slot in slots))
        rows += [{**_ones((p, slot) for p in two), (two, slot): -1} for slot in slots]
    return _program(rows)


def sudoku(box: int, clues: int, seed: int) -> ca.Graph:
    """The exact-cover program of a Sudoku, with a row more for each clue."""
    side = box * box
    rows: defaultdict[Hashable, list[Hashable]] = defaultdict(list)
    for r, c, digit in product(range(side), repeat=3):
        for rule in (("cell", r, c), ("row", r, digit), ("column", c, digit)):
            rows[rule].append((r, c, digit))
        rows["box", r // box, c // box, digit].append((r, c, digit))
    for cell in Random(seed).permutation(side * side)[:clues].tolist():
        r, c = divmod(cell, side)
        rows["clue", cell].append((r, c, (r * box + r // box + c) % side))
    return _program(map(_ones, rows.values()))
