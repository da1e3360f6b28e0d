"""Formulas, and kinds that once were slow, for `hard`. They are drawn as `hard_cores`' are."""

import math
from itertools import combinations, product

import numpy as np

from conauto_rs import families
from tests.support.kinds import traps

from .hard_cores import cayley, hadamard, look_alike, switched
from .sketches import ARC, EDGE, Sketch, rows


def _formula_graph(variables, clauses):
    """The literals of variable v are 2v and 2v + 1."""
    sorts = np.r_[np.zeros(2 * variables, int), np.ones(len(clauses), int)]
    members = [(x, 2 * variables + at) for at, clause in enumerate(clauses) for x in clause]
    pairs = 2 * np.arange(variables)
    links = [rows(pairs, pairs + 1, EDGE, 0), rows(*np.array(members).T, EDGE, 1)]
    return Sketch(rows(sorts, sorts), np.concatenate(links))


def _base_graph(draw, n):
    kind = draw.choice(["look-alikes", "look-alikes", "cayley", "sparse", "complete"])
    if kind == "look-alikes":
        whole = look_alike(draw, n // 2)
        while whole.n < n:
            whole = whole.beside(look_alike(draw, n // 2))
        return whole
    if kind == "cayley":
        return cayley(draw, n)
    if kind == "complete":
        return switched(draw, Sketch.of_graph(families.complete(3 + math.isqrt(n))))
    return switched(draw, Sketch.of_graph(families.gnp(n + 8, 0.2, seed=draw.randrange(1000))))


def formula(draw, room):
    """Colours a graph. Parities, which pairs of literals do not show, may tie some variables."""
    colors = draw.randint(2, 4)
    base = _base_graph(draw, max(6, room // (5 * colors)))
    x = 2 * np.arange(base.n * colors).reshape(base.n, colors)
    clauses = x.tolist()
    edges = sorted({(min(u, v), max(u, v)) for u, v in base.links[:, :2].tolist() if u != v})
    clauses += [[x[u, c] + 1, x[v, c] + 1] for u, v in edges for c in range(colors)]
    variables = x.size
    if draw.random() < 0.5:
        # Longer clauses cannot be contracted.
        switches = 2 * (variables + np.arange(colors))
        clauses[base.n :] = [
            [*pair, switches[at % colors]] for at, pair in enumerate(clauses[base.n :])
        ]
        variables += colors
    if draw.random() < 0.3:
        for triple in combinations(range(variables, variables + draw.randint(4, 5)), 3):
            odd = int(draw.twist())
            signs = [signs for signs in product((0, 1), repeat=3) if sum(signs) % 2 == odd]
            clauses += (2 * np.array(triple) + signs).tolist()
        variables = triple[-1] + 1
    if draw.random() < 0.4:
        rigid = range(2 * variables, 2 * (variables := variables + room // 8 + 4))
        clauses += [draw.sample(rigid, 3) for _ in range(2 * len(rigid))]
    # Repeated clauses are twins.
    clauses += clauses[: draw.choice([0, 0, 1, base.n])] * draw.randint(1, 2)
    # So are variables that no clause has, and their literals are linked twins.
    return _formula_graph(variables + draw.choice([0, 0, 1, 3]), clauses)


def rings_round_hubs(draw, room):
    """A look-alike on each edge of a complete bipartite graph. The twist changes one."""
    # With more hubs, the certificates of the frozen schemes take too long.
    size, max_side = draw.choice([(6, 5), (6, 5), (16, 3)])
    side = min(max(2, math.isqrt(room // 6)), max_side)
    u, v = np.divmod(np.arange(side * side), side)
    whole = Sketch.of(2 * side)
    for ends in zip(u, side + v, strict=True):
        is_odd = (draw.random() < 0.05) != draw.twist()
        x = np.arange(6)
        part = Sketch.of(6, (x, (x + 1 + is_odd) % 6)) if size == 6 else look_alike(draw, size)
        spokes = rows(np.array(ends)[:, None], whole.n + np.arange(part.n), EDGE, 1)
        whole = whole.beside(part).plus(links=[spokes])
    return whole


def wide_table(draw, room):
    """It has about one size, whatever the room. The twist draws other cuts."""
    size, pairs, seed = 2 * draw.randint(5, 10), draw.randint(600, 700), draw.randrange(1000)
    graph = traps.wide_table(size, pairs, seed + draw.twist())
    colors = np.unique(graph.node_colors, return_inverse=True)[1]
    return Sketch(rows(colors, colors), Sketch.of_graph(graph).links)


def signed_digraph(draw, room):
    """A Hadamard matrix's graph with an arc back wherever there is no edge."""
    sketch = hadamard(draw, min(room, 200))
    half, is_edge = sketch.n // 2, np.zeros((sketch.n, sketch.n), bool)
    is_edge[tuple(sketch.links[sketch.links[:, 2] == EDGE, :2].T)] = True
    u, v = np.divmod(np.arange(half * half), half)
    forth = is_edge[u, half + v]
    tails, heads = np.where(forth, u, half + v), np.where(forth, half + v, u)
    return Sketch(rows(0, sketch.vertices[:, 1]), rows(tails, heads, ARC, forth))


MODELS = [formula, formula, formula, rings_round_hubs, wide_table, signed_digraph]
