"""Regular structures for `hard`. Each function makes one of about `room` vertices, or the least.

Wherever `draw.twist()` is true, a small change is made that refinement is unlikely to see.
"""

import math
from functools import cache
from itertools import combinations
from random import Random

import numpy as np

from conauto_rs import families
from tests.support.kinds.fields import Field
from tests.support.kinds.geometries import affine_lines, hall_product
from tests.support.kinds.networks import butterfly_links
from tests.support.kinds.transitive import shrikhande

from .sketches import ARC, COLORED_EDGE, EDGE, STYLES, Sketch, rows
from .small_cells import twisted_pair


def _fitting(draw, options, size, room):
    """One of the two largest options that fit."""
    return draw.choice(([one for one in options if size(one) <= room] or options[:1])[-2:])


def switched(draw, sketch):
    """Exchanges the heads of two links, if this is the twist."""
    at = np.array([draw.random(), draw.random()]) * len(sketch.links)
    links = sketch.links.copy()
    if draw.twist() and len(links):
        links[at.astype(int), 1] = links[at.astype(int)[::-1], 1]
    return Sketch(sketch.vertices, links)


def cycle(draw, room):
    """Colours and styles repeat, often as a palindrome."""
    marks = [(draw.randrange(2), draw.choice([EDGE, *STYLES])) for _ in range(draw.randint(1, 4))]
    colors, styles = np.array(marks).T
    if draw.random() < 0.5:
        colors, styles = np.r_[colors, colors[::-1]], np.r_[styles[1:], 0, styles[::-1]]
    turns = max(4, room // len(colors))
    v = np.arange(turns * len(colors))
    heads, cut = np.roll(v, -1), draw.randint(1, turns - 1) * len(colors) - 1
    if draw.twist():
        heads[[cut, -1]] = heads[[-1, cut]]
    at = v % len(colors)
    return Sketch(rows(colors[at], at), rows(v, heads, styles[at] * draw.randrange(2), at))


def _group(draw, order):
    """The table of a group of about this order: elementary abelian, or a cyclic one by another."""
    if draw.random() < 0.25:
        x = np.arange(1 << max(1, order.bit_length() - 1))
        return x[:, None] ^ x
    top = draw.choice([1, 2, 2, 3, 4, 6, math.isqrt(order)])
    size = max(2, order // top)
    unit = draw.choice([r for r in range(1, size) if pow(r, top, size) == 1])
    b, a = np.divmod(np.arange(size * top, dtype=np.int32), size)
    powers = np.array([pow(unit, int(k), size) for k in range(top)], dtype=np.int32)
    return (b[:, None] + b) % top * size + (a[:, None] + powers[b][:, None] * a) % size


def cayley(draw, room):
    table = _group(draw, room)
    n = len(table)
    steps = [
        draw.randrange(1, n) for _ in range(draw.choice([2, 2, 3, 4, 7, min(n, 200) // 4 + 1]))
    ]
    steps[0] = steps[0] % (n - 1) + 1 if draw.twist() else steps[0]
    return Sketch.of(n, *((np.arange(n), table[:, step]) for step in set(steps)))


def lift(draw, room):
    """A cover of a small regular graph, by a group's elements or by any permutations."""
    base = min(draw.choice([2, 3, 4, 6, 10, room // 4, room // 2]), room // 2) + 1
    table, is_regular = _group(draw, max(2, room // base)), draw.random() < 0.8
    sheets, bundles = len(table), []
    for step in [1, *(draw.randrange(base) for _ in range(draw.randint(1, 3)))]:
        for u in range(base):
            voltage = draw.randrange(sheets) if base < 12 or draw.random() < 0.2 else 0
            image = table[:, (voltage + draw.twist()) % sheets]
            image = image if is_regular else image[draw.sample(range(sheets), sheets)]
            bundles.append((u * sheets + np.arange(sheets), (u + step) % base * sheets + image))
    return Sketch.of(np.arange(base * sheets) // sheets, *bundles)


def _incidence(points, blocks):
    sorts = np.arange(points + len(blocks)) >= points
    return Sketch.of(sorts, (blocks, points + np.arange(len(blocks))[:, None]))


def _block_graph(points, blocks):
    """Links have the sort of the column in which two blocks meet."""
    member = np.zeros((len(blocks), points), np.float32)
    member[np.arange(len(blocks))[:, None], blocks] = 1
    u, v = np.nonzero(np.triu(member @ member.T, 1))
    return Sketch(rows(0, np.zeros(len(blocks))), rows(u, v, EDGE, blocks[u, 0] == blocks[v, 0]))


def plane(draw, room):
    """A projective plane, or a translation plane of square order: Desargues's or Hall's."""
    if room < 171 or draw.random() < 0.6:
        q = _fitting(draw, [2, 3, 4, 5, 7, 8, 9, 11, 13, 16, 19], lambda q: 2 * q * q + q, room)
        family = draw.choice([families.projective_plane, families.affine_plane])
        return switched(draw, Sketch.of_graph(family(q)))
    p = 5 if room >= 1275 else 3
    field, is_hall = Field(p * p), draw.randrange(2) != draw.twist()
    return _incidence(p**4, affine_lines(field.plus, hall_product(p) if is_hall else field.times))


def _switch_triples(draw, triples, points, times):
    """Exchanges two of `points` along one cycle of the triples that hold either, so many times."""
    triples = triples.copy()
    for wanted in [True] * times + [draw.twist()]:
        (a, b), start = draw.sample(draw.choice(points), 2), draw.random()
        held = np.flatnonzero((triples == a).any(axis=1) != (triples == b).any(axis=1))
        rest = {at: set(triples[at].tolist()) - {a, b} for at in held}
        reached = set(rest[held[int(start * len(held))]])
        for _ in held:
            reached.update(*(ends for ends in rest.values() if ends & reached))
        at = [at for at, ends in rest.items() if wanted and ends & reached]
        triples[at] += (b - a) * ((triples[at] == a).astype(int) - (triples[at] == b))
    return triples


def latin_square(draw, room):
    table = _group(draw, max(4, min(math.isqrt(room), 20)))
    order, x = len(table), np.arange(len(table))
    roles = [range(role * order, (role + 1) * order) for role in range(3)]
    triples = rows(x[:, None], order + x, 2 * order + table)
    triples = _switch_triples(draw, triples, roles, draw.choice([0, 0, 1, 2, 3, 12]))
    return draw.choice([_incidence, _block_graph])(3 * order, triples)


@cache
def _steiner_triples(points):
    """The lines of a binary projective space, or else Bose's system."""
    if points & (points + 1) == 0:
        pairs = combinations(range(1, points + 1), 2)
        return np.array([(a, b, a ^ b) for a, b in pairs if a ^ b > b]) - 1
    m = points // 3
    across = [
        (3 * x + k, 3 * y + k, 3 * ((x + y) * (m + 1) // 2 % m) + (k + 1) % 3)
        for x, y in combinations(range(m), 2)
        for k in range(3)
    ]
    return np.array([*np.arange(points).reshape(m, 3), *across])


def steiner_system(draw, room):
    points = _fitting(draw, [7, 9, 15, 21, 27, 31, 33, 39, 45, 63], lambda v: v * v // 6, room)
    times = draw.choice([0, 0, 1, 2, 3, 12])
    triples = _switch_triples(draw, _steiner_triples(points), [range(points)], times)
    return draw.choice([_incidence, _block_graph])(points, triples)


@cache
def _hadamard_matrix(order):
    """Paley's, read from its graph and doubled, since doubling gives quadruples to switch."""
    if order % 8 == 0:
        return np.kron([[1, 1], [1, -1]], _hadamard_matrix(order // 2))
    matrix = np.where(families.hadamard(order).to_numpy()[: 2 * order : 2, 2 * order :: 2], 1, -1)
    return matrix * matrix[:, :1]


def _switch_quadruple(draw, matrix, wanted):
    """Negates a block of four rows that have a constant product, which keeps rows orthogonal."""
    half = len(matrix) // 2
    a, b = draw.sample(range(half), 2)
    for c in draw.sample(range(len(matrix)), 8):
        d = np.abs(matrix @ (matrix[a] * matrix[b] * matrix[c])).argmax()
        four = matrix[[a, b, c, d]]
        if wanted and len({a, b, c, d}) == 4 and abs(four.prod(axis=0).sum()) == len(matrix):
            columns = np.abs(four[:, 0] @ four) == 4
            matrix[np.ix_([a, b, c, d], columns)] *= -1
            wanted = False


def hadamard(draw, room):
    """As signed rows and columns, as a design, or with the signs as colours."""
    encoding = draw.choice(["signed", "signed", "design", "colored"])
    orders, width = (
        [8, 12, 16, 20, 24, 32, 40, 44, 48, 64, 68, 80],
        4 if encoding == "signed" else 2,
    )
    matrix = _hadamard_matrix(_fitting(draw, orders, lambda order: width * order, room)).copy()
    for wanted in [True] * draw.choice([0, 1, 3, 10]) + [draw.twist()]:
        matrix = matrix.T
        _switch_quadruple(draw, matrix, wanted)
    if encoding == "signed":
        matrix = np.kron(matrix, [[1, -1], [-1, 1]])
    elif encoding == "design":
        matrix = (matrix * matrix[:1] * matrix[:, :1] * matrix[0, 0])[1:, 1:]
    n, (u, v) = len(matrix), np.nonzero(matrix > 0)
    sketch, x = Sketch.of(np.arange(2 * n) // n, (u, n + v)), np.arange(n)
    if encoding == "colored":
        u, v = np.nonzero(matrix < 0)
        return sketch.plus(links=[rows(u, n + v, COLORED_EDGE, 1)])
    is_paired = encoding == "signed" and draw.randrange(2)
    return sketch.plus(links=[rows(2 * x, 2 * x + 1, EDGE, 1)] if is_paired else [])


def gadgets(draw, room):
    seed, mate, size = draw.randrange(1000), draw.twist(), min(room, 700)
    makers = [
        lambda: families.cfi(families.random_regular(4 + size // 20 * 2, 3, seed=seed), mate=mate),
        lambda: families.cfi(families.torus(3, 3 + size // 100), mate=mate),
        lambda: families.miyazaki(1 + size // 20, mate=mate),
        lambda: families.multipede(3 + size // 22, seed=seed, mate=mate),
        lambda: families.tnn(1 + size // 26, mate=mate),
        lambda: families.chh(1 + size // 66, 2, mate=mate),
    ]
    return Sketch.of_graph(draw.choice(makers)())


def network(draw, room):
    """Graphs with large groups or long paths, which the twist spoils a little."""
    side, bits = max(3, math.isqrt(room)), max(2, min(room.bit_length() - 1, 10))
    rank = _fitting(draw, range(2, 9), lambda rank: rank << rank, room)
    # A wrapped butterfly's last rank is its first.
    size = (rank + 1 - draw.randrange(2)) << rank
    butterfly = [links.T % size for links in butterfly_links(rank)]
    makers = [
        lambda: families.torus(side, side + draw.randrange(2)),
        lambda: families.grid(side, side),
        lambda: families.hypercube(bits),
        lambda: families.lattice(min(side, 20)),
        lambda: families.triangular(min(side * 7 // 5, 28)),
        lambda: families.paley(_fitting(draw, [13, 25, 49, 81, 121, 137, 169, 289], int, room)),
        lambda: families.random_regular(max(8, room // 2 * 2), 3, seed=draw.randrange(1000)),
    ]
    if draw.random() < 0.25:
        return switched(draw, Sketch.of(np.arange(size) >> rank, *butterfly))
    return switched(draw, Sketch.of_graph(draw.choice(makers)()))


def look_alike(draw, room):
    """Two regular graphs that refinement takes for each other; the twist takes the other."""
    other = draw.randrange(2) != draw.twist()
    if room < 16 or draw.random() < 0.3:
        v = np.arange(6)
        return Sketch.of(6, (v, (v + 1 + other) % 6))
    return Sketch.of_graph(shrikhande() if other else families.lattice(4))


def tangle(draw, room):
    """Small cells with twists that need not commute. It has one size, whatever the room."""
    made = twisted_pair(Random(draw.getrandbits(32)))[draw.twist()]
    styles = np.where(made.edge_colors, COLORED_EDGE, ARC if made.directed else EDGE)
    return Sketch(rows(made.colors, made.colors), rows(*made.edges.T, styles, styles))


def necklace(draw, room):
    """Look-alikes that come apart only once the hubs of a ring are fixed."""
    count = draw.choice([1, 1, 2])
    hubs = min(max(3, room // (16 * count)), 12)
    whole = Sketch.of(hubs, (np.arange(hubs), np.roll(np.arange(hubs), 1)))
    for hub in np.repeat(np.arange(hubs), count):
        while (part := look_alike(draw, 16)).n < 16:
            pass
        spokes = rows(hub, whole.n + np.arange(part.n), EDGE, 1)
        whole = whole.beside(part).plus(links=[spokes])
    return whole


REGULAR_CORES = [
    *(cycle, cayley, lift, plane, latin_square),
    *(steiner_system, hadamard, gadgets, network),
]
# Designs come twice, since some strategies run on nothing else.
CORES = [*REGULAR_CORES, tangle, necklace, plane, latin_square, hadamard]
