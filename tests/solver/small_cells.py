"""Random graphs of small cells against nauty and the search: `python -m tests.solver.small_cells`.

Each cell has a transitive group. A gadget ties some cells by an orbit of a random subgroup of the
product of theirs, and a twist then moves one of its cells. The near miss has one more twist.
"""

import argparse
import gc
import math
import sys
import time
from collections import Counter
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import chain, permutations
from random import Random

import numpy as np
from tqdm import tqdm

import conauto_rs as ca
from tests.support.peers import libraries

# A component must have more live vertices than this for the method to be tried.
HARD_CORE = 128
MAX_ROWS = 18
VARIANTS = 40
HANG_SECONDS = 60
LOG_ORDER_TOLERANCE = 1e-9
EDGE, ARC, COLORED_EDGE = range(3)
GENERATORS = {
    "C2": [(1, 0)],
    "C3": [(1, 2, 0)],
    "S3": [(1, 2, 0), (1, 0, 2)],
    "V4": [(1, 0, 3, 2), (2, 3, 0, 1)],
    "C4": [(1, 2, 3, 0)],
    "D4": [(1, 2, 3, 0), (0, 3, 2, 1)],
    "A4": [(1, 2, 0, 3), (1, 0, 3, 2)],
    "S4": [(1, 2, 3, 0), (1, 0, 2, 3)],
}
PALETTES = [
    ("C2", "V4"),
    ("C2", "V4", "D4"),
    ("C2", "C4", "D4"),
    ("C2", "S3", "V4"),
    ("C2", "S3", "D4", "S4"),
    ("C3", "S3"),
    ("C2", "C3", "V4", "A4"),
    tuple(GENERATORS),
]


def orbit(first, generators, image, most=math.inf):
    """It is cut short once it has more than `most` members."""
    found = {first: None}
    queue = [first]
    for item in queue:
        if len(queue) > most:
            break
        for moved in (image(generator, item) for generator in generators):
            if moved not in found:
                found[moved] = None
                queue.append(moved)
    return queue


def size_of(group):
    return len(GENERATORS[group][0])


@cache
def members(group):
    identity = tuple(range(size_of(group)))
    return orbit(identity, GENERATORS[group], lambda g, h: tuple(g[x] for x in h))


@dataclass(frozen=True)
class Gadget:
    """Its vertices are the points of its small cells, cell after cell, and then its own."""

    links: np.ndarray  # two ends, and which of the gadget's blocks the link is in
    cells: list  # the sizes of its own cells
    rows: list  # for each vertex of the first of these, a set of points in each small cell


@cache
def _is_transitive(generators):
    return len(orbit(0, generators, lambda g, x: g[x])) == len(generators[0])


def _subgroup(groups, random):
    """Generators of a subgroup of the product that is transitive on each cell."""
    count, cells = random.choice([1, 2, 2, 2, 3]), []
    count = max(count, 2) if {"V4", "A4"} & set(groups) else count
    for group in groups:
        while not _is_transitive(generators := tuple(random.choices(members(group), k=count))):
            pass
        cells.append(generators)
    return list(zip(*cells, strict=True))


@cache
def _moved_points(permutation, points):
    return frozenset(permutation[x] for x in points)


def _moved_row(generator, row):
    return tuple(map(_moved_points, generator, row))


def _moved_rows(generator, rows):
    return tuple(_moved_row(generator, row) for row in rows)


def _random_row(sizes, random):
    counts = [2 if size > 2 and random.random() < 0.15 else 1 for size in sizes]
    return tuple(
        frozenset(random.sample(range(size), count))
        for size, count in zip(sizes, counts, strict=True)
    )


@cache
def gadget(groups, variant):
    """A block within or between small cells, or else one or two cells that they determine."""
    random, sizes = Random(f"{groups}{variant}"), list(map(size_of, groups))
    starts = np.cumsum([0, *sizes]).tolist()
    while True:
        generators = _subgroup(groups, random)
        rows = orbit(_random_row(sizes, random), generators, _moved_row, MAX_ROWS)
        if len(rows) <= MAX_ROWS:
            break
    if len(groups) == 1 and variant % 2:
        first = tuple(random.sample(range(sizes[0]), 2))
        pairs = orbit(first, generators, lambda g, pair: (g[0][pair[0]], g[0][pair[1]]))
        return Gadget(np.array([(u, v, 0) for u, v in pairs]), [], [])
    if len(groups) == 2:
        pairs = {(u, starts[1] + v, 0) for a, b in rows for u in a for v in b}
        if len(pairs) < sizes[0] * sizes[1]:
            return Gadget(np.array(sorted(pairs)), [], [])

    def joined(first, rows):
        cells = ((v, enumerate(row)) for v, row in enumerate(rows, first))
        return [(v, starts[at] + x, at) for v, row in cells for at, points in row for x in points]

    own, extra = starts[-1], random.choice(["twins", "copy", "inner", "second", *[None] * 7])
    if extra == "twins":
        rows = rows * 2
    links, cells, second = joined(own, rows), [len(rows)], own + len(rows)
    if extra == "twins" and variant % 2:
        links += [(v, v + len(rows) // 2, 0) for v in range(own, own + len(rows) // 2)]
    elif extra == "copy":
        links += [(own + at, second + at, 1) for at in range(len(rows))]
        cells.append(len(rows))
    elif extra == "inner" and len(rows) > 1:
        pairs = orbit(tuple(random.sample(rows, 2)), generators, _moved_rows)
        links += [(own + rows.index(a), own + rows.index(b), 1) for a, b in pairs]
    elif extra == "second":
        others = orbit(_random_row(sizes, random), generators, _moved_row, MAX_ROWS)
        if len(others) <= MAX_ROWS:
            pair = rows[0], random.choice(others)
            pairs = orbit(pair, generators, _moved_rows)
            links += joined(second, others)
            links += [(own + rows.index(a), second + others.index(b), 1) for a, b in pairs]
            cells.append(len(others))
    return Gadget(np.array(links), cells, rows)


@dataclass(frozen=True)
class Tangle:
    colors: np.ndarray
    edges: np.ndarray  # arcs if directed; they may repeat
    edge_colors: np.ndarray
    directed: bool

    def shuffled(self, random):
        image = np.frombuffer(random.randbytes(4 * len(self.colors)), "<u4").argsort(kind="stable")
        colors = np.empty_like(self.colors)
        colors[image] = self.colors
        return Tangle(colors, image[self.edges], self.edge_colors, self.directed)

    def graph(self):
        return ca.Graph(
            len(self.colors),
            self.edges,
            directed=self.directed,
            node_colors=self.colors,
            edge_colors=self.edge_colors,
            multigraph=True,
        )

    @cached_property
    def matrix(self):
        """Each entry counts the links of one colour in its low half, and of the other above."""
        matrix = np.zeros((len(self.colors),) * 2, dtype=np.uint16)
        np.add.at(matrix, tuple(self.edges.T), (1 << 8 * self.edge_colors).astype(np.uint16))
        return matrix if self.directed else matrix + matrix.T

    def by_nauty(self):
        """The order's logarithm and a canonical form. Links that are not plain get a vertex."""
        n, ends = len(self.colors), self.edges if self.directed else np.sort(self.edges)
        codes = np.sort(ends @ [n, 1])
        u, v = np.divmod(codes[np.append(True, codes[1:] != codes[:-1])], n)
        kinds = self.matrix[u, v].astype(int)
        marked = np.flatnonzero(kinds != 1)
        middle, heads = n + np.arange(len(marked)), v.copy()
        heads[marked] = middle
        edges = np.column_stack([np.append(u, middle), np.append(heads, v[marked])])
        colors = np.append(self.colors, n + kinds[marked])
        batch = libraries.Batch([len(colors)], [len(edges)], edges, self.directed, colors)
        solved = libraries.solve("sparse", batch, canonical=True, limit=HANG_SECONDS, give_up=True)
        if not np.isfinite(solved.seconds[0]):
            raise TimeoutError("nauty gave up")
        placed = solved.positions[edges]
        links = np.sort((placed if self.directed else np.sort(placed)) @ [len(colors), 1])
        form = links.tobytes(), colors[solved.positions.argsort()].tobytes()
        return solved.log10_orders[0], form


class _Plan:
    """Cells and the gadgets on them, which are connected and pass `HARD_CORE` vertices."""

    def __init__(self, random):
        self.random, self.palette = random, random.choice(PALETTES)
        self.variants = random.sample(range(VARIANTS), random.choice([1, 2, 8]))
        self.styles = random.choice(
            [[EDGE], [EDGE], [EDGE, COLORED_EDGE], [EDGE, ARC, COLORED_EDGE]]
        )
        self.arities = random.choice([[2], [2, 2, 2, 3], [2, 3, 3], [3], [1, 2, 2, 3, 4]])
        self.twist_share = random.choice([0, 0, 0.1, 0.5])
        self.n, self.sizes, self.small, self.placed, self.links = 0, [], [], [], []
        self.closing = []
        self.add_small()
        closing_share, wanted = (
            random.choice([0.2, 0.35, 0.5, 0.6]),
            HARD_CORE + random.randint(9, 60),
        )
        while self.n < wanted:
            arity = random.choice(self.arities)
            closes = arity == 1 or (len(self.small) > arity and random.random() < closing_share)
            old = arity if closes else random.randint(1, min(arity - 1, len(self.small)))
            scope = random.sample(self.small, old)
            self.closing += [len(self.placed)] * (old == arity > 1)
            self.place(scope + [self.add_small() for _ in range(arity - old)])
        for _ in range(random.choice([0, 0, 1, 4])):
            self.link_large_cells()

    def add_cell(self, size):
        self.sizes.append(size)
        self.n += size
        return list(range(self.n - size, self.n))

    def add_small(self):
        group = self.random.choice(self.palette)
        self.small.append((group, self.add_cell(size_of(group))))
        return self.small[-1]

    def place(self, scope):
        random = self.random
        scope = sorted(scope)
        made = gadget(tuple(group for group, _ in scope), random.choice(self.variants))
        names = [v for _, cell in scope for v in cell]
        names += [v for size in made.cells for v in self.add_cell(size)]
        styles = np.array(random.choices(self.styles, k=len(scope) + 1))
        if random.random() < self.twist_share:
            names = self.twisted(scope, names)
        self.placed.append((scope, made, names))
        self.links.append((np.array(names)[made.links[:, :2]], styles[made.links[:, 2]]))

    def twisted(self, scope, names):
        """Mostly within the first cell's group, which keeps the gadgets in step."""
        group, cell = scope[0]
        within = self.random.random() < 0.9
        twists = members(group) if within else list(permutations(range(len(cell))))
        return [names[x] for x in self.random.choice(twists[1:])] + names[len(cell) :]

    def link_large_cells(self):
        """Joins the vertices of two gadgets, or of one, that say the same of a small cell."""
        cell, sides = self.random.choice(self.small), []
        for scope, made, names in self.placed:
            if made.rows and cell in scope:
                own, at = sum(len(cell) for _, cell in scope), scope.index(cell)
                sides.append([(names[own + v], row[at]) for v, row in enumerate(made.rows)])
        if sides:
            a, b = self.random.choices(sides, k=2)
            pairs = [(u, v) for u, x in a for v, y in b if x == y and u != v]
            styles = np.full(len(pairs), self.random.choice(self.styles))
            self.links.append((np.array(pairs, dtype=int).reshape(-1, 2), styles))

    def tangle(self, colors, links):
        edges, styles = (np.concatenate(part) for part in zip(*links, strict=True))
        directed = ARC in self.styles
        if directed:
            edges = np.concatenate([edges, edges[styles != ARC, ::-1]])
            styles = np.concatenate([styles, styles[styles != ARC]])
        return Tangle(colors, edges, (styles == COLORED_EDGE).astype(int), directed)


def twisted_pair(random):
    """A graph and a near miss, which may be isomorphic to it after all."""
    plan = _Plan(random)
    # With few colours, refinement has to find the cells, and may leave some of them merged.
    palette = random.choice([plan.n, plan.n, plan.n, 3])
    colors = np.repeat(np.arange(len(plan.sizes)) % palette, plan.sizes)
    # A twist in a gadget that brings a new cell is mostly undone by moving that cell.
    at, links = random.choice(plan.closing or range(len(plan.placed))), plan.links.copy()
    scope, made, names = plan.placed[at]
    links[at] = np.array(plan.twisted(scope, names))[made.links[:, :2]], links[at][1]
    return plan.tangle(colors, plan.links), plan.tangle(colors, links)


def near_pair(seed):
    random = Random(seed)
    first, second = twisted_pair(random)
    return first, second.shuffled(random)


def are_automorphisms(tangle, generators):
    n, matrix = len(tangle.colors), tangle.matrix
    images = np.tile(np.arange(n), (len(generators), 1))
    owners = np.repeat(np.arange(len(generators)), list(map(len, generators))).astype(int)
    moved = np.fromiter(chain.from_iterable(generators), int)
    images[owners, moved] = np.fromiter(chain.from_iterable(map(dict.values, generators)), int)
    u, v = tangle.edges.T
    return (
        (np.sort(images) == np.arange(n)).all()
        and (tangle.colors[images] == tangle.colors).all()
        and (matrix[images[:, u], images[:, v]] == matrix[u, v]).all()
    )


def check(seed):
    """Asserts that all agree on one graph and its near miss, and counts what they were like."""
    pair = near_pair(seed)
    graphs = [tangle.graph() for tangle in pair]
    forms = [ca.canonical_form(graph, timeout=HANG_SECONDS) for graph in graphs]
    searched = [ca.canonical_form(graph, scheme=1, timeout=HANG_SECONDS) for graph in graphs]
    orders, nauty_forms = zip(*(tangle.by_nauty() for tangle in pair), strict=True)
    for tangle, form, other, order in zip(pair, forms, searched, orders, strict=True):
        assert form.group.order == other.group.order, "the search finds another order"
        assert abs(math.log10(form.group.order) - order) < LOG_ORDER_TOLERANCE, "nauty differs"
        assert are_automorphisms(tangle, form.group.generators), "a generator is wrong"
    assert forms[0].group.orbits == searched[0].group.orbits, "orbits differ"
    same = nauty_forms[0] == nauty_forms[1]
    assert (forms[0].certificate == forms[1].certificate) == same, "certificates are wrong"
    assert (searched[0].certificate == searched[1].certificate) == same, "the search is wrong"
    assert ca.are_isomorphic(*graphs, timeout=HANG_SECONDS) == same, "the match is wrong"
    if not same:
        again = ca.certificate(pair[0].shuffled(Random(seed)).graph(), timeout=HANG_SECONDS)
        assert again == forms[0].certificate, "a shuffle changed the certificate"
    return Counter(
        {
            "pairs": 1,
            "not isomorphic": int(not same),
            "directed": int(pair[0].directed),
            "labelled by scheme 2": int(forms[0].certificate[0] == 2),
            "with fewer nodes than the search": int(forms[0].stats.nodes < searched[0].stats.nodes),
            "with an order that 6 divides": int(forms[0].group.order % 6 == 0),
            "generators checked": sum(len(form.group.generators) for form in forms),
        }
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pairs", type=int, default=100_000)
    parser.add_argument("--seed", type=int, default=0, help="that of the first pair")
    options = parser.parse_args()
    try:
        print(f"Judged by {libraries.version('sparse')}.\n")
    except libraries.Unavailable as reason:
        sys.exit(f"this needs nauty's C library: {reason}")
    # The cache of gadgets holds very many containers, and no cycles are made.
    gc.disable()
    totals, start = Counter(failures=0), time.process_time()
    for seed in tqdm(range(options.seed, options.seed + options.pairs), unit="pair", disable=None):
        try:
            totals.update(check(seed))
        except (AssertionError, TimeoutError) as error:
            totals["failures"] += 1
            tqdm.write(f"check({seed}): {error!s:.2000}", file=sys.stderr)
    totals["seconds of processor time"] = round(time.process_time() - start)
    rows = (f"| {name} | {count:,} |" for name, count in totals.items())
    print("| what | count |", "|---|--:|", *rows, sep="\n")
    sys.exit(totals["failures"] > 0)


if __name__ == "__main__":
    main()
