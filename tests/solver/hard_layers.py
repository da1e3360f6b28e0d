"""Ways to build on smaller graphs, for `hard`. `inner(room)` makes one to build on."""

import numpy as np

from .hard_cores import look_alike, switched
from .sketches import ARC, COLORED_EDGE, EDGE, STYLES, Sketch, rows

MAX_LINKS = 30_000
# The solver follows components within components 24 deep.
DEEP = range(25, 40)


def _some(draw, sorts):
    """A mask of all, of some sorts, or of a few at random, which the twist moves."""
    how, random = draw.random(), np.random.RandomState(draw.getrandbits(32))
    if how < 0.3 or not len(sorts):
        return np.ones(len(sorts), bool)
    if how < 0.85:
        return (random.rand(sorts.max() + 1) < 0.4)[sorts] | (sorts == sorts[0])
    mask = random.rand(len(sorts)) < draw.choice([2 / len(sorts), 0.3])
    return np.roll(mask, draw.twist())


def _style(draw):
    return draw.choice(STYLES) if draw.is_styled else EDGE


def _new_sort(table):
    return table[:, -1].max(initial=0) + 1


def colors(draw, inner, room):
    sketch = inner(room)
    vertices = sketch.vertices.copy()
    vertices[_some(draw, vertices[:, 1]), 0] += 1
    return Sketch(vertices, sketch.links)


def styles(draw, inner, room):
    """Arcs, coloured or parallel edges, and sometimes loops."""
    sketch = inner(room)
    links, v = sketch.links.copy(), np.flatnonzero(_some(draw, sketch.vertices[:, 1]))
    links[_some(draw, links[:, 3]), 2] = draw.choice(STYLES[1:])
    loops = [rows(v, v, EDGE, _new_sort(links))] if draw.random() < 0.2 else []
    return Sketch(sketch.vertices, links).plus(links=loops)


def _with_chains(draw, sketch, tails, heads, length):
    inner = sketch.n + np.arange(len(tails) * length).reshape(-1, length)
    path, steps = np.column_stack([tails, inner, heads]), np.arange(length + 1)
    marks = [draw.random() < 0.15 for _ in range(length)]
    ways = [_style(draw) for _ in steps] if draw.randrange(2) else _style(draw)
    at = draw.random()
    if draw.twist() and len(path):
        path[int(at * len(path))] = path[int(at * len(path)), ::-1].copy()
    return sketch.plus(
        [rows(marks, _new_sort(sketch.vertices) + steps[:-1] + 0 * inner)],
        [rows(path[:, :-1], path[:, 1:], ways, _new_sort(sketch.links) + steps)],
    )


def chains(draw, inner, room):
    """Links become chains, several side by side or either way round; others are loops."""
    sketch = inner(room // 5)
    chosen = _some(draw, sketch.links[:, 3])
    u, v = sketch.links[chosen, :2].T
    at = np.flatnonzero(_some(draw, sketch.vertices[:, 1]))
    if len(u) > 2 * room:
        return _with_chains(draw, sketch, at, at, 2)
    if draw.random() < 0.7:
        sketch = Sketch(sketch.vertices, sketch.links[~chosen])
    for _ in range(draw.choice([1, 1, 2])):
        ends = draw.choice([(u, v), (u, v), (np.r_[u, v], np.r_[v, u]), (np.r_[u, u], np.r_[v, v])])
        sketch = _with_chains(draw, sketch, *ends, draw.choice([1, 1, 2, 3]))
    if draw.random() < 0.3:
        at = np.tile(at, draw.randint(1, 2))
        sketch = _with_chains(draw, sketch, at, at, draw.randint(2, 3))
    return sketch


def twins(draw, inner, room):
    """Vertices become sets of twins, linked or not, or rings that only look like such."""
    size = draw.choice([2, 2, 3, 4])
    sketch = inner(room // size)
    chosen = _some(draw, sketch.vertices[:, 1])
    name = np.tile(np.arange(sketch.n)[:, None], size)
    name[chosen, 1:] = sketch.n + np.arange(chosen.sum() * (size - 1)).reshape(-1, size - 1)
    u, v, style, sort = sketch.links.T[:, :, None, None]
    links = rows(name[u[:, 0, 0], :, None], name[v[:, 0, 0], None, :], style, sort)
    links = links[np.unique(links[:, :3] @ [1 << 32, 4, 1], return_index=True)[1]]
    ring = (np.arange(size), np.roll(np.arange(size), 1))
    a, b = draw.choice([np.triu_indices(size, 1), np.triu_indices(size, 1), ring, ([], [])])
    sets = name[chosen & _some(draw, sketch.vertices[:, 1])]
    within = rows(sets[:, a], sets[:, b], _style(draw), _new_sort(links))
    copies = np.repeat(sketch.vertices[chosen], size - 1, axis=0)
    return Sketch(sketch.vertices, links).plus([copies], [within])


def hanging(draw, inner, room):
    """On each of some vertices hangs a leaf, a triangle, or one of two blocks that look alike."""
    size = draw.choice([1, 2, 6, 6])
    sketch = inner(room // (1 + size // 2 + size % 2))
    heads = np.flatnonzero(_some(draw, sketch.vertices[:, 1]))
    heads = np.tile(heads, draw.choice([1, 1, 2]))
    pieces = sketch.n + np.arange(len(heads) * size).reshape(-1, size)
    steps = 1 + _some(draw, sketch.vertices[heads, 1])
    steps[:1] ^= 3 * draw.twist()
    sort, x = _new_sort(sketch.links), np.arange(size)
    links = [rows(heads[:, None], pieces, _style(draw), sort)]
    if size > 1:
        ahead = (x + (steps[:, None] if size == 6 else 1)) % size
        links.append(rows(pieces, pieces[:, :1] + ahead, _style(draw), sort + 1))
    return sketch.plus([rows(0, _new_sort(sketch.vertices) + 0 * pieces)], links)


def hubs(draw, inner, room):
    sketch, count = inner(room), draw.choice([1, 1, 2, 3, 8])
    v = np.flatnonzero(_some(draw, sketch.vertices[:, 1]))
    hub = draw.choice([v % count, v * count // sketch.n])
    return sketch.plus(
        [rows(0, np.full(count, _new_sort(sketch.vertices)))],
        [rows(sketch.n + hub, v, _style(draw), _new_sort(sketch.links))],
    )


def copies(draw, inner, room):
    """Parts from one recipe: apart, in a ring, or each under a hub of a ring or a clique."""
    count, state = draw.choice([2, 2, 3, 4, 6, 10]), draw.getstate()
    make = draw.choice([inner, inner, lambda room: look_alike(draw, room)])
    parts = []
    for _ in range(count):
        draw.setstate(state)
        parts.append(make(room // count))
    # Look-alikes are mixed, and made up to the room.
    while make is not inner and sum(part.n for part in parts) < min(room, 300):
        parts.append(look_alike(draw, parts[0].n))
    whole, starts = parts[0], np.cumsum([0, *(part.n for part in parts)])
    for part in parts[1:]:
        whole = whole.beside(part)
    how, sort, k = draw.randrange(4), _new_sort(whole.links), np.arange(len(parts))
    if how == 0:
        return whole
    if how == 1:
        v = np.flatnonzero(_some(draw, parts[0].vertices[: min(np.diff(starts)), 1]))
        ring = rows(starts[k, None] + v, starts[np.roll(k, 1), None] + v, _style(draw), sort)
        return whole.plus(links=[ring])
    a, b = (k, np.roll(k, 1)) if how == 2 else np.triu_indices(len(k), 1)
    spokes = rows(whole.n + np.repeat(k, np.diff(starts)), np.arange(whole.n), EDGE, sort)
    return whole.plus(
        [rows(0, _new_sort(whole.vertices) + 0 * k)],
        [spokes, rows(whole.n + a, whole.n + b, _style(draw), sort + 1)],
    )


def product(draw, inner, room):
    """Cartesian, direct or strong, with a short cycle, a look-alike or another recipe."""
    x = np.arange(draw.randint(2, 5))
    ring = Sketch.of(
        len(x), (x[: len(x) - (len(x) == 2)], np.roll(x, -1)[: len(x) - (len(x) == 2)])
    )
    b = draw.choice([lambda: ring, lambda: look_alike(draw, room // 8), lambda: inner(12)])()
    a, how = inner(room // b.n), draw.choice(["cartesian", "cartesian", "direct", "strong"])
    if a.n * b.n > 4 * room or len(a.links) * len(b.links) > MAX_LINKS:
        return a
    (u, v, style, sort), (s, t, way, kind) = a.links.T[:, :, None], b.links.T
    x, y, links = np.arange(a.n)[:, None], np.arange(b.n), []
    if how != "direct":
        links.append(rows(u * b.n + y, v * b.n + y, style, 2 * sort))
        links.append(rows(x * b.n + s, x * b.n + t, way, 2 * kind + 1))
    if how != "cartesian":
        links += [rows(u * b.n + p, v * b.n + q, style, 2 * sort) for p, q in [(s, t), (t, s)]]
    return Sketch((a.vertices[:, None] + b.vertices).reshape(-1, 2), np.concatenate(links))


def complement(draw, inner, room):
    """Of the whole, or of the block between two sorts."""
    sketch = inner(min(room, 200))
    if sketch.n**2 > 4 * MAX_LINKS:
        return sketch
    a, b = (_some(draw, sketch.vertices[:, 1]) for _ in range(2))
    block = a[:, None] & b | b[:, None] & a
    u, v = sketch.links[:, :2].T
    kept = sketch.links[~block[u, v] | (sketch.links[:, 2] == COLORED_EDGE)]
    block[u, v] = block[v, u] = False
    links = rows(*np.nonzero(np.triu(block, 1)), EDGE, _new_sort(kept))
    return Sketch(sketch.vertices, kept).plus(links=[links])


def tower(draw, inner, room):
    """Storey after storey is set beside all that is below, or joined to it, or to the last."""
    sketch, last = inner(room // 2), np.arange(1)
    for _ in range(draw.choice(DEEP)):
        below, how = np.arange(sketch.n), draw.randrange(4)
        storey = look_alike(draw, 6) if draw.random() < 0.3 else Sketch.of(2, ([0], [1]))
        sort = _new_sort(sketch.vertices)
        sketch = sketch.beside(Sketch(storey.vertices + np.array([0, sort]), storey.links))
        own, style = np.arange(len(below), sketch.n), draw.choice([_style(draw), EDGE, EDGE]) % ARC
        if how == 1:
            sketch = sketch.plus(links=[rows(own[:, None], below, style, sort)])
        elif how > 1:
            sketch = sketch.plus(links=[rows(own[last % len(own)], last, style, sort)])
        last = own if how else below
    return sketch


def switch(draw, inner, room):
    return switched(draw, inner(room))


LAYERS = [colors, styles, chains, twins, hanging, hubs, copies, product, complement, tower, switch]
