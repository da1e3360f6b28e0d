"""Censuses against gtrieScanner, FaSE, igraph and ESCAPE, and counts for each node against ORCA.

The programs are `gtrieScanner`, `FASE`, ESCAPE's `count_five` and `orca`.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

import igraph
import networkx as nx
import numpy as np
from numpy.typing import NDArray

import conauto_rs as ca
from conauto_rs.mining import Census, census

from .frame import Bench, Race, Target, Timing, best_of, check
from .networks import load, pairs, plain, reader, write_edges

MANUAL = Path(__file__).parents[2] / "docs" / "census.md"
# The largest k for which igraph has classes: without arcs, and with them.
IGRAPH_MAX_K = (6, 4)
# Where ESCAPE's output has the three trees of five nodes, induced or not.
ESCAPE_TREES = slice(30, 33)


def by_certificate(found: Census) -> dict[bytes, int]:
    return dict(zip(ca.certificates(found.patterns), found.counts, strict=True))


def by_matrix(rows: Iterable[tuple[str, str]], k: int) -> dict[bytes, int]:
    """Counts by certificate, from adjacency matrices as digits."""
    matrices = ((np.array(re.findall("[01]", bits), int), int(count)) for bits, count in rows)
    return {ca.certificate(bits.reshape(k, k)): count for bits, count in matrices if count}


def gtrie_scanner(bench: Bench, graph: ca.Graph, found: Census) -> float | None:
    """It is given a trie of just the classes that occur, whose making is not timed."""
    flags = ["-s", found.k, "-d" if graph.directed else "-u"]
    matrices = ("".join(map(str, p.to_numpy().astype(int).flat)) + "\n" for p in found.patterns)
    (bench.folder / "classes").write_text("".join(matrices))
    if bench.peer("gtrieScanner", *flags, "-c", "classes", "-o", "trie").output is None:
        return None
    edges = write_edges(bench.folder / "edges", graph, first=1)
    flags += ["-m", "gtrie", "trie", "-g", edges, "-f", "simple", "-o", "counts"]
    run = bench.peer("gtrieScanner", *flags)
    if run.output is not None:
        rows = re.findall(r"\n\n([01\n]+) +(\d+) \|", (bench.folder / "counts").read_text())
        check("gtrieScanner", by_matrix(rows, found.k), by_certificate(found))
    return run.seconds


def fase(bench: Bench, graph: ca.Graph, found: Census) -> float | None:
    edges = write_edges(bench.folder / "edges", graph, first=1)
    run = bench.peer("FASE", "-s", found.k, "-i", edges, "-dt", *["-d"] * graph.directed)
    if run.output is not None:
        rows = re.findall(r"([01]+): (\d+) occ", run.output)
        check("FaSE", by_matrix(rows, found.k), by_certificate(found))
    return run.seconds


def motifs_randesu(graph: ca.Graph, found: Census) -> float | None:
    """Its time leaves out the reading."""
    if found.k > IGRAPH_MAX_K[graph.directed]:
        return None
    theirs = igraph.Graph(graph.n, pairs(graph), graph.directed)
    seconds, counts = best_of(lambda: theirs.motifs_randesu(found.k))
    pattern = partial(igraph.Graph.Isoclass, found.k, directed=graph.directed)
    classes = {ca.certificate(pattern(i)): count for i, count in enumerate(counts) if count > 0}
    check("igraph", classes, by_certificate(found))
    return seconds


def escape(bench: Bench, graph: ca.Graph, found: Census) -> float | None:
    if graph.directed or found.k != 5:
        return None
    run = bench.peer("count_five", write_edges(bench.folder / "edges", graph, sizes=True))
    if run.output is not None:
        theirs = [round(float(word)) for word in (bench.folder / "out.txt").read_text().split()]
        classes = list(zip(found.patterns, found.counts, strict=True))
        trees = sum(c * round(nx.number_of_spanning_trees(p.to_networkx())) for p, c in classes)
        cliques = sum(count for p, count in classes if p.edge_count == math.comb(5, 2))
        check("ESCAPE", (sum(theirs[ESCAPE_TREES]), theirs[-1]), (trees, cliques))
    return run.seconds


def summary(found: Census) -> str:
    return f"{sum(found.counts):,} in {len(found):,} classes"


def totals(name: str, k: int, bench: Bench) -> Timing:
    graph = plain(load(bench.corpus, name))
    read = reader(bench.folder, graph)
    seconds, found = best_of(lambda: census(read(), k, threads=1))
    peers = {
        "gtrieScanner": gtrie_scanner(bench, graph, found),
        "FaSE": fase(bench, graph, found),
        "igraph": motifs_randesu(graph, found),
        "ESCAPE": escape(bench, graph, found),
    }
    return Timing(seconds, peers, summary(found))


def manual_recipe() -> Callable[..., NDArray[Any]]:
    """The manual's own `graphlet_features`, so that what users copy is what is compared."""
    blocks = re.findall(r"```python\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)
    [block] = [block for block in blocks if "def graphlet_features" in block]
    block = block.partition(">>> graphlet_features(")[0]
    names: dict[str, Any] = {"ca": ca, "np": np, "nx": nx}
    exec("\n".join(re.findall(r"^(?:>>>|\.\.\.) (.*)", block, re.MULTILINE)), names)
    return partial(names["graphlet_features"], threads=1)


def features(name: str, k: int, bench: Bench) -> Timing:
    """All orbits of 2 to k nodes, in ORCA's order."""
    graph, recipe = plain(load(bench.corpus, name)), manual_recipe()
    read = reader(bench.folder, graph)
    seconds, rows = best_of(lambda: recipe(read(), k))
    edges = write_edges(bench.folder / "edges", graph, sizes=True)
    run = bench.peer("orca", "node", k, edges, "rows")
    if run.output is not None:
        theirs = np.loadtxt(bench.folder / "rows", np.int64)[list(read().nodes)]
        check("ORCA", rows.tolist(), theirs.tolist())
    return Timing(seconds, {"ORCA": run.seconds})


def colored(name: str, k: int, bench: Bench) -> Timing:
    """No peer takes colours, so FaSE counts the same subgraphs without them."""
    graph = load(bench.corpus, name)
    seconds, found = best_of(lambda: census(graph, k, threads=1))
    bare = census(plain(graph), k)
    check("subgraphs", sum(found.counts), sum(bare.counts))
    return Timing(seconds, {"FaSE, no colours": fase(bench, plain(graph), bare)}, summary(found))


def threads(name: str, k: int, per_node: bool, bench: Bench) -> Timing:
    count = partial(census, plain(load(bench.corpus, name)), k, per_node=per_node)
    (one, alone), (two, found) = (best_of(partial(count, threads=n)) for n in (1, 2))
    check("two threads", found.counts, alone.counts)
    return Timing(two, {"one thread": one}, summary(found))


def star(_: Bench) -> Timing:
    leaves = np.arange(1, 10**6 + 1)
    graph = ca.Graph(len(leaves) + 1, np.stack([0 * leaves, leaves], 1))
    seconds, found = best_of(lambda: census(graph, 8, threads=1))
    check("stars", found.counts, [math.comb(len(leaves), 7)])
    return Timing(seconds, {"a second": 1})


def jobs(job: Callable[[str, int, Bench], Timing], cases: str) -> dict[str, partial[Timing]]:
    """Each word of `cases` is a network and k."""
    return {case: partial(job, case[:-2], int(case[-1])) for case in cases.split()}


ENUMERATORS = ("gtrieScanner", "FaSE")
RACES = [
    Race(
        "census",
        "Census",
        jobs(totals, "pgp-4 pgp-5 jazz-5 neural-4 neural-5 wiki-3"),
        [Target(ENUMERATORS, 10, 4), Target(["igraph"], 50, 15), Target(["ESCAPE"], 0.5)],
    ),
    Race(
        "census-other",
        "Census of other networks",
        jobs(totals, "mesh-5 mesh-7 roads-5 roads-8 citations-4 citations-5 condmat-4 foodweb-4"),
        [Target(ENUMERATORS), Target(["igraph"]), Target(["ESCAPE"])],
    ),
    Race(
        "census-colors",
        "Census with colours",
        jobs(colored, "yeast-3 yeast-4 hprd-3"),
        [Target(["FaSE, no colours"])],
    ),
    Race(
        "orbits",
        "Counts for each node",
        jobs(features, "pgp-4 pgp-5 jazz-4 jazz-5"),
        [Target(["ORCA"], 3, 1)],
    ),
    Race(
        "orbits-other",
        "Counts for each node of other networks",
        jobs(features, "mesh-5 roads-5 condmat-4 yeast-5 hprd-5"),
        [Target(["ORCA"])],
    ),
    Race(
        "census-threads",
        "Census on two threads",
        {
            "pgp-6": partial(threads, "pgp", 6, False),
            "wiki-4": partial(threads, "wiki", 4, False),
            "hprd-5-per-node": partial(threads, "hprd", 5, True),
        },
        [Target(["one thread"], worst=1.7)],
    ),
    Race(
        "census-threads-short",
        "Short censuses on two threads",
        {"pgp-5": partial(threads, "pgp", 5, False), "wiki-3": partial(threads, "wiki", 3, False)},
        [Target(["one thread"])],
    ),
    Race(
        "census-star",
        "A star of a million leaves",
        {"star-8": star},
        [Target(["a second"], worst=1)],
    ),
]
