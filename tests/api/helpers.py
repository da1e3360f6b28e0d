import itertools
import random
import subprocess
import sys
import textwrap
from pathlib import Path

import conauto_rs as ca

ROOT = Path(__file__).parents[2]


def run_python(code, *, timeout=300):
    """Run code in a fresh interpreter, which must end cleanly, and return what it prints."""
    done = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(code)],
        cwd=ROOT,
        capture_output=True,
        text=True,
        timeout=timeout,
    )
    assert done.returncode == 0, done.stderr
    assert "panicked" not in done.stderr
    return done.stdout.strip()


def random_graphs(count, *, n=6, seed=0):
    """Small graphs, with many isomorphic ones among them."""
    rng = random.Random(seed)
    pairs = [(u, v) for u in range(n) for v in range(u)]
    return [ca.Graph(n, [pair for pair in pairs if rng.random() < 0.4]) for _ in range(count)]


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
    rng, variables, equations, modulus = random.Random(0), 300, 360, 7
    colors, edges = [v for v in range(variables) for _ in range(modulus)], []
    places = list(range(variables)) * 4
    rng.shuffle(places)
    for equation in range(equations):
        for x, y in itertools.product(range(modulus), repeat=2):
            values = zip(places[3 * equation :], (x, y, -(x + y) % modulus), strict=False)
            edges += [(len(colors), v * modulus + value) for v, value in values]
            colors.append(-1 - equation)
    return ca.Graph(len(colors), edges, node_colors=colors, multigraph=False)
