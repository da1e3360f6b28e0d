"""Classes of neighbourhoods against dkAnonymity, whose program is `anon`."""

from __future__ import annotations

import re
from collections import Counter
from functools import partial

import numpy as np

import conauto_rs as ca

from .frame import Bench, Race, Target, Timing, best_of, check
from .networks import load, pairs, plain, reader


def adjacency_lists(graph: ca.Graph) -> str:
    rows: list[list[int]] = [[] for _ in range(graph.n)]
    for u, v in pairs(graph):
        rows[u].append(v)
        rows[v].append(u)
    lines = (f"{v}: {' '.join(map(str, row))}" for v, row in enumerate(rows))
    return f"!n={graph.n}\n" + ";\n".join(lines) + ".\n"


def classes(name: str, radius: int, bench: Bench) -> Timing:
    graph = plain(load(bench.corpus, name))
    read = reader(bench.folder, graph)
    seconds, found = best_of(
        lambda: ca.classify(ca.mining.neighborhoods(read(), radius), threads=1)
    )
    sizes = Counter(np.bincount(found).tolist())
    (bench.folder / "lists").write_text(adjacency_lists(graph))
    run = bench.peer("anon", "lists", "-d", radius, "-s", 1)
    if run.output is not None:
        # The last line has each size of class, and how many classes have it.
        theirs = re.findall(r"\[(\d+), (\d+)\]", run.output.strip().splitlines()[-1])
        check("dkAnonymity", {int(size): int(count) for size, count in theirs}, dict(sizes))
    return Timing(seconds, {"dkAnonymity": run.seconds}, f"{sizes[1]:,} alone in their class")


def jobs(*names: str) -> dict[str, partial[Timing]]:
    return {f"{name}-{r}": partial(classes, name, r) for name in names for r in (1, 2, 3)}


RACES = [
    Race(
        "neighborhoods", "Classes of neighbourhoods", jobs("pgp"), [Target(["dkAnonymity"], 4, 2)]
    ),
    Race(
        "neighborhoods-other",
        "Classes of neighbourhoods in other networks",
        jobs("mesh", "roads", "hprd"),
        [Target(["dkAnonymity"])],
    ),
]
