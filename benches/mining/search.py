"""Subgraph search against other matchers, on the corpus's `mining` folder.

The peers on PATH:
- `SubgraphMatching.out`, of Sun and Luo's SIGMOD 2020 study, compiled with ENABLE_FAILING_SET;
- `peregrine-count` and `peregrine-convert_data`, which are Peregrine's `count` and `convert_data`;
- `glasgow_subgraph_solver`;
- `ri36`, compiled with FIRST_MATCH_ONLY.

SIGMOD 2020 and Peregrine are timed by their own clocks, which leave out loading. Each job of ours
starts from a `Graph` that has not been searched before. Nothing was tuned on the races "-others".
"""

from __future__ import annotations

import csv
import itertools
import operator
import random
import re
import shutil
import subprocess
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import conauto_rs as ca
from conauto_rs.mining import count

from ..timing import clocked
from .frame import Bench, Race, Target, Timing, best_of, check

SIGMOD = "SIGMOD 2020"
SECONDS_PER_QUERY = 1.0
MAX_EMBEDDINGS = 100_000
MOLECULE_PATTERNS = 100
EDGES_PER_MOLECULE_PATTERN = (4, 12)

CYCLE_OF_4 = [(0, 1), (1, 2), (2, 3), (3, 0)]
PGP_PATTERNS = {
    "C4": (ca.Graph(4, CYCLE_OF_4), 8_087_656),
    "K4": (ca.Graph(4, [*CYCLE_OF_4, (0, 2), (1, 3)]), 5_726_496),
    "C5": (ca.Graph(5, [(v, (v + 1) % 5) for v in range(5)]), 248_284_880),
    "house": (ca.Graph(5, [*CYCLE_OF_4, (0, 4), (1, 4)]), 207_797_110),
}


PGP, CONDMAT = "suite/easy/pgp-10680.s6", "suite/easy/condmat-23133.s6"
OTHER_COUNTS = {
    "condmat-diamond": (CONDMAT, ca.Graph(4, [*CYCLE_OF_4, (0, 2)])),
    "condmat-paw": (CONDMAT, ca.Graph(4, [(0, 1), (1, 2), (2, 0), (2, 3)])),
    "jazz-K5": ("mining/jazz.s6", ca.Graph(5, list(itertools.combinations(range(5), 2)))),
    "mesh-C6": ("suite/easy/mesh-15606.s6", ca.Graph(6, [(v, (v + 1) % 6) for v in range(6)])),
    "sparse-C5": ("suite/easy/sparse-100000.s6", PGP_PATTERNS["C5"][0]),
}
OTHER_QUERIES, OTHER_COLORS, NODES_PER_OTHER_QUERY = 40, 10, (8, 24)
OTHER_PAIRS = 50

# A pattern, a target, and whether there is an embedding, if that is known.
HardPair = tuple[ca.Graph, ca.Graph, bool | None]


def graphs_in(bench: Bench, name: str) -> list[ca.Graph]:
    return list(ca.read(bench.corpus / name))


def saved(path: Path, lines: Iterable[object]) -> Path:
    path.write_text("".join(f"{line}\n" for line in lines))
    return path


def for_sigmod(path: Path, g: ca.Graph) -> Path:
    degrees, colors = Counter(v for edge in g.edges for v in edge), g.node_colors or [0] * g.n
    nodes = (f"v {v} {colors[v]} {degrees[v]}" for v in range(g.n))
    return saved(path, [f"t {g.n} {g.edge_count}", *nodes, *(f"e {u} {v}" for u, v in g.edges)])


def for_glasgow(path: Path, g: ca.Graph) -> Path:
    rows = (row.nonzero()[0].tolist() for row in g.to_numpy())
    return saved(path, [g.n, *(" ".join(map(str, [len(row), *row])) for row in rows)])


def for_ri(path: Path, g: ca.Graph) -> Path:
    return saved(path, ["#graph", g.n, *"A" * g.n, g.edge_count, *(f"{u} {v}" for u, v in g.edges)])


def for_peregrine(path: Path, g: ca.Graph) -> Path:
    return saved(path, (f"{u + 1} {v + 1}" for u, v in g.edges))


def output_of(limit: float, *command: object) -> str | None:
    """One run of a peer, since there are hundreds. None if it does not end in time."""
    try:
        words = list(map(str, command))
        return subprocess.run(words, capture_output=True, text=True, timeout=limit).stdout
    except subprocess.TimeoutExpired:
        return None


def after(label: str, output: str) -> str:
    found = re.search(rf"{re.escape(label)}\s*([\d.e+-]+|true|false)", output)
    if found is None:
        raise RuntimeError(f"no {label!r} in a peer's output: {output[-300:]!r}")
    return found[1]


def sigmod(target: Path, query: Path, most: object, limit: float) -> tuple[float, int] | None:
    """Its seconds and its count, with the settings that its authors recommend."""
    settings = ["-filter", "GQL", "-order", "RI", "-engine", "LFTJ", "-num", most]
    output = output_of(limit, "SubgraphMatching.out", "-d", target, "-q", query, *settings)
    if output is None:
        return None
    return float(after("Total time (seconds):", output)), int(after("#Embeddings:", output))


def count_in_time(pattern: ca.Graph, g: ca.Graph, limit: int) -> tuple[float, int | None]:
    try:
        return clocked(
            partial(count, pattern, g, limit=limit, timeout=SECONDS_PER_QUERY, threads=1)
        )
    except TimeoutError:
        return SECONDS_PER_QUERY, None


def in_network(name: str, pattern: ca.Graph, expected: int | None, bench: Bench) -> Timing:
    copies = [graphs_in(bench, name)[0] for _ in range(5)]
    runs = [clocked(partial(count, pattern, g, threads=1)) for g in copies]
    expected = runs[0][1] if expected is None else expected
    check("our counts", {found for _, found in runs}, {expected})
    peers, folder, g = {}, bench.folder, copies[0]
    if shutil.which("SubgraphMatching.out"):
        files = for_sigmod(folder / "target", g), for_sigmod(folder / "query", pattern)
        if run := sigmod(*files, "MAX", bench.limit):
            peers[SIGMOD] = run[0]
            check(SIGMOD, run[1], expected)
    if shutil.which("peregrine-count"):
        (data := folder / "data").mkdir()
        output_of(bench.limit, "peregrine-convert_data", for_peregrine(folder / "edges", g), data)
        query = for_peregrine(folder / "pattern.graph", pattern)
        if output := output_of(bench.limit, "peregrine-count", data, query, 1):
            peers["Peregrine"] = float(after("patterns finished after", output))
            check("Peregrine", int(after("]:", output)) * ca.automorphisms(pattern).order, expected)
    return Timing(min(seconds for seconds, _ in runs), peers)


def published_queries(name: str, bench: Bench) -> Timing:
    [g] = graphs_in(bench, f"mining/{name}.gspan.gz")
    known = bench.corpus / f"mining/{name}-counts.txt"
    counts = list(map(int, known.read_text().split())) if known.exists() else None
    return labelled_queries(g, graphs_in(bench, f"mining/{name}-queries.gspan.gz"), counts, bench)


def walked_queries(name: str, bench: Bench) -> Timing:
    """A network with random colours, and the subgraphs that random walks in it induce."""
    rng, [plain] = random.Random(1), graphs_in(bench, name)
    edges, colors = list(plain.edges), rng.choices(range(OTHER_COLORS), k=plain.n)
    g = ca.Graph(plain.n, edges, node_colors=colors)
    neighbors: list[list[int]] = [[] for _ in range(g.n)]
    for u, v in edges:
        neighbors[u].append(v)
        neighbors[v].append(u)
    queries: list[ca.Graph] = []
    while len(queries) < OTHER_QUERIES:
        size, walk = rng.randint(*NODES_PER_OTHER_QUERY), [rng.choice(edges)[0]]
        for _ in range(10 * size):
            walk.append(rng.choice(neighbors[walk[-1]]))
        if len(nodes := list(dict.fromkeys(walk))[:size]) == size:
            ends = [
                (u, v) for u in range(size) for v in range(u) if nodes[v] in neighbors[nodes[u]]
            ]
            queries.append(ca.Graph(size, ends, node_colors=[colors[v] for v in nodes]))
    return labelled_queries(g, queries, None, bench)


def labelled_queries(
    g: ca.Graph, queries: Sequence[ca.Graph], counts: Sequence[int] | None, bench: Bench
) -> Timing:
    """The sum over the queries that both finish, so that no time limit is in the ratio."""
    ours = [count_in_time(query, g, MAX_EMBEDDINGS) for query in queries]
    if counts is not None:
        expected = [min(known, MAX_EMBEDDINGS) for known in counts]
        check("our counts", [found for _, found in ours], expected)
    note = f"of {len(queries)}, we finish {sum(found is not None for _, found in ours)}"
    if not shutil.which("SubgraphMatching.out"):
        return Timing(sum(seconds for seconds, _ in ours), note=note)
    target, finished, both = for_sigmod(bench.folder / "target", g), 0, []
    for index, (query, (seconds, found)) in enumerate(zip(queries, ours, strict=True)):
        path = for_sigmod(bench.folder / "query", query)
        run = sigmod(target, path, MAX_EMBEDDINGS, 1.2 * SECONDS_PER_QUERY)
        if run and run[0] <= SECONDS_PER_QUERY:
            finished += 1
            if found is not None:
                check(f"query {index}", found, min(run[1], MAX_EMBEDDINGS))
                both.append((seconds, run[0]))
    our_sum, their_sum = map(sum, zip(*both, strict=True))
    return Timing(our_sum, {SIGMOD: their_sum}, f"{note} and {SIGMOD} {finished}")


def published_pairs(bench: Bench) -> Timing:
    graphs, verdicts = graphs_in(bench, "mining/lv.g6"), {"yes": True, "no": False, "?": None}
    with (bench.corpus / "mining/lv-pairs.tsv").open() as file:
        pairs = [
            (graphs[int(row["pattern"])], graphs[int(row["target"])], verdicts[row["found"]])
            for row in csv.DictReader(file, delimiter="\t")
        ]
    return hard_pairs(pairs, bench)


def random_pairs(bench: Bench) -> Timing:
    rng = random.Random(1)

    def graph(least: int, most: int) -> ca.Graph:
        n, density = rng.randint(least, most), rng.uniform(0.1, 0.6)
        pairs = itertools.combinations(range(n), 2)
        return ca.Graph(n, [pair for pair in pairs if rng.random() < density])

    return hard_pairs([(graph(10, 30), graph(50, 150), None) for _ in range(OTHER_PAIRS)], bench)


def hard_pairs(pairs: Sequence[HardPair], bench: Bench) -> Timing:
    """A pair that is not decided counts with its limit. Peers are timed as processes."""
    folder = bench.folder
    seconds: dict[str, float] = {}
    decided: Counter[str] = Counter()
    for index, (pattern, g, known) in enumerate(pairs):
        runs = {"we": count_in_time(pattern, g, 1)}
        if shutil.which(program := "glasgow_subgraph_solver"):
            files = for_glasgow(folder / "pattern", pattern), for_glasgow(folder / "target", g)
            run = partial(output_of, SECONDS_PER_QUERY, program, "--format", "lad", *files)
            took, output = clocked(run)
            runs["Glasgow"] = took, None if output is None else after("status =", output) == "true"
        if shutil.which(program := "ri36"):
            files = for_ri(folder / "target", g), for_ri(folder / "pattern", pattern)
            run = partial(output_of, SECONDS_PER_QUERY, program, "mono", "gfu", *files)
            took, output = clocked(run)
            runs["RI"] = took, None if output is None else int(after("found matches:", output))
        verdicts = {bool(found) for _, found in runs.values() if found is not None}
        verdicts |= set() if known is None else {known}
        check(f"the verdicts on pair {index} agree", len(verdicts) <= 1, True)
        for name, (took, found) in runs.items():
            seconds[name] = seconds.get(name, 0) + took
            decided[name] += found is not None
    note = ", ".join(f"{name} {decided[name]}" for name in seconds)
    return Timing(seconds.pop("we"), seconds, f"decided of {len(pairs)}: {note}")


def random_piece(rng: random.Random, g: ca.Graph) -> ca.Graph:
    """Some connected edges of `g`, with their nodes' colours."""
    edges = list(g.edges)
    chosen = [rng.choice(edges)]
    for _ in range(rng.randint(*EDGES_PER_MOLECULE_PATTERN) - 1):
        reached = {v for edge in chosen for v in edge}
        if further := [edge for edge in edges if edge not in chosen and reached & set(edge)]:
            chosen.append(rng.choice(further))
    nodes, colors = sorted({v for edge in chosen for v in edge}), g.node_colors or [0] * g.n
    ends = [(nodes.index(u), nodes.index(v)) for u, v in chosen]
    return ca.Graph(len(nodes), ends, node_colors=[colors[v] for v in nodes])


def by_igraph(
    patterns: Sequence[Any], graphs: Sequence[Any], limit: int | None
) -> Callable[[], Any]:
    import igraph

    wanted, targets = (
        [(igraph.Graph(g.n, list(g.edges)), list(g.node_colors)) for g in side]
        for side in (patterns, graphs)
    )
    find = igraph.Graph.subisomorphic_vf2 if limit else igraph.Graph.count_subisomorphisms_vf2
    return lambda: [[find(g, p, color1=a, color2=b) for g, a in targets] for p, b in wanted]


def by_rustworkx(
    patterns: Sequence[Any], graphs: Sequence[Any], limit: int | None
) -> Callable[[], Any]:
    import rustworkx

    def converted(g: Any) -> Any:
        copy: Any = rustworkx.PyGraph()
        copy.add_nodes_from(g.node_colors)
        copy.add_edges_from_no_data(list(g.edges))
        return copy

    def find(g: Any, pattern: Any) -> int:
        options: Any = {"node_matcher": operator.eq, "id_order": False, "induced": False}
        if limit:
            return rustworkx.is_subgraph_isomorphic(g, pattern, **options)
        return sum(1 for _ in rustworkx.vf2_mapping(g, pattern, subgraph=True, **options))

    wanted, targets = list(map(converted, patterns)), list(map(converted, graphs))
    return lambda: [[find(g, pattern) for g in targets] for pattern in wanted]


def in_molecules(limit: int | None, bench: Bench) -> Timing:
    molecules, rng = graphs_in(bench, "tu/NCI1"), random.Random(1)
    patterns = [random_piece(rng, rng.choice(molecules)) for _ in range(MOLECULE_PATTERNS)]

    def search() -> list[Any]:
        graphs = ca.Graphs(molecules)
        return [count(pattern, graphs, limit=limit, threads=1) for pattern in patterns]

    (ours, counts), peers = best_of(search), {}
    for name, prepare in ("igraph", by_igraph), ("rustworkx", by_rustworkx):
        peers[name], found = clocked(prepare(patterns, molecules, limit))
        check(name, found, [row.tolist() for row in counts])
    return Timing(ours, peers)


RACES = [
    Race(
        "count",
        "Counting embeddings in pgp",
        {name: partial(in_network, PGP, *job) for name, job in PGP_PATTERNS.items()},
        [Target([SIGMOD], mean=10, worst=4), Target(["Peregrine"])],
    ),
    Race(
        "queries",
        "Labelled queries, up to 100,000 embeddings and 1 s each",
        {name: partial(published_queries, name) for name in ("hprd", "yeast")},
        [Target([SIGMOD], worst=2)],
    ),
    Race(
        "hard",
        "Small hard pairs, 1 s each",
        {"lv": published_pairs},
        [Target(["Glasgow", "RI"])],
    ),
    Race(
        "molecules",
        "100 patterns in each graph of NCI1",
        {"count": partial(in_molecules, None), "contains": partial(in_molecules, 1)},
        [Target(["igraph", "rustworkx"], worst=20)],
    ),
    Race(
        "count-others",
        "Counting other patterns in other networks",
        {name: partial(in_network, *job, None) for name, job in OTHER_COUNTS.items()},
        [Target([SIGMOD]), Target(["Peregrine"])],
    ),
    Race(
        "queries-others",
        "Labelled queries in another network",
        {"condmat": partial(walked_queries, CONDMAT)},
        [Target([SIGMOD])],
    ),
    Race(
        "hard-others",
        "Random pairs, 1 s each",
        {"random": random_pairs},
        [Target(["Glasgow", "RI"])],
    ),
]
