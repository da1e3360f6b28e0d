"""Formulas and integer programs, drawn as symmetry breakers draw them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from itertools import combinations, pairwise, permutations, product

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


def van_der_waerden(n: int, length: int) -> ca.Graph:
    """The formula that splits `n` numbers into two sets with no progression of this length."""
    return _formula(
        [(start + at * step, sign) for at in range(length)]
        for step, sign in product(range(1, n), (False, True))
        for start in range(n - (length - 1) * step)
    )


def ordering_formula(n: int) -> ca.Graph:
    """The formula for a partial order on `n` elements of which none is minimal."""
    transitive = [
        [((a, b), False), ((b, c), False), ((a, c), True)] for a, b, c in permutations(range(n), 3)
    ]
    asymmetric = [[((a, b), False), ((b, a), False)] for a, b in combinations(range(n), 2)]
    preceded = [[((a, b), True) for a in range(n) if a != b] for b in range(n)]
    return _formula(transitive + asymmetric + preceded)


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


def unit_commitment(units: int, models: int, hours: int, seed: int) -> ca.Graph:
    """The program that schedules power stations, each of a random one of a few models."""
    rows = [_ones(("power", unit, hour) for unit in range(units)) for hour in range(hours)]
    for unit, model in enumerate(Random(seed).randint(models, size=units).tolist()):
        least, most, uptime = 20 * (model + 1), 75 * (model + 1), 2 + model
        for hour in range(hours):
            on, power = ("on", unit, hour), ("power", unit, hour)
            before = _ones([("on", unit, hour - 1)] if hour else [])
            starts = _ones(("start", unit, at) for at in range(hour + 1)[-uptime:])
            rows += [{power: 1, on: -least}, {power: 1, on: -most}]
            rows += [{**before, ("start", unit, hour): 1, on: -1}, {**starts, on: -1}]
    return _program(rows)


def covering_design(points: int, size: int, covered: int) -> ca.Graph:
    """The program that picks blocks of this size to hold every set of `covered` points."""
    rows: defaultdict[Hashable, list[Hashable]] = defaultdict(list)
    for block in combinations(range(points), size):
        for subset in combinations(block, covered):
            rows[subset].append(block)
    return _program(map(_ones, rows.values()))


def queens_formula(n: int) -> ca.Graph:
    """The formula that puts a queen in each row of a board, with no two attacking each other."""
    placed = [[((row, column), True) for column in range(n)] for row in range(n)]
    apart = [
        [((a, b), False), ((c, d), False)]
        for (a, b), (c, d) in combinations(product(range(n), repeat=2), 2)
        if a == c or b == d or abs(a - c) == abs(b - d)
    ]
    return _formula(placed + apart)


def facility_location(sites: int, customers: int, seed: int) -> ca.Graph:
    """The program that opens sites of a few capacities to serve customers' random demands."""
    random = Random(seed)
    demands = random.randint(5, 36, size=customers).tolist()
    capacities = (100 * random.randint(1, 4, size=sites)).tolist()
    rows: list[Row] = [_ones((s, c) for s in range(sites)) for c in range(customers)]
    for site, capacity in enumerate(capacities):
        load: dict[Hashable, int] = {(site, c): demand for c, demand in enumerate(demands)}
        rows += [{share: 1, site: -1} for share in load]
        rows.append({**load, site: -capacity})
    return _program(rows)
