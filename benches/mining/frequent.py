"""Frequent patterns against Gaston and gBolt, reading included; and memory and two threads.

Gaston is called as its author released it, `gaston SUPPORT FILE`, and gBolt as `gbolt`.
"""

from __future__ import annotations

import functools
import os
import re
import subprocess
import sys
from pathlib import Path

import conauto_rs as ca

from .frame import Bench, Race, Target, Timing, best_of, check

CHEMICAL, NCI1 = "gspan/Chemical_340", "tu/NCI1"
# For each collection and support, the number of frequent patterns.
ANSWERS = {
    (CHEMICAL, 34): 844,
    (CHEMICAL, 10): 22_758,
    (CHEMICAL, 7): 136_949,
    (NCI1, 1233): 613,
    (NCI1, 411): 21_126,
}
# Collections of other shapes. Gaston agrees, but for the patterns with cycles that it misses.
OTHER_ANSWERS = {
    ("tu/MUTAG", 19): 40_220,
    ("tu/PTC_MR", 7): 10_908,
    ("tu/PROTEINS", 557): 1534,
}
GASTON_MISSES = {("tu/PROTEINS", 557): 7}
# Gaston takes about half a minute for the longest job. gBolt takes minutes, and skips two.
GASTON_SECONDS = 50
TOO_LONG_FOR_GBOLT = {(CHEMICAL, 7), (NCI1, 411)}
MAX_MEGABYTES, MIN_SPEEDUP = 1000, 1.6
# A process of its own, whose peak is that of the job alone.
MEASURE = """
import re, sys, time, conauto_rs as ca
graphs = ca.Graphs(ca.read(sys.argv[1]))
start = time.perf_counter()
found = ca.mining.frequent(graphs, int(sys.argv[2]), threads=int(sys.argv[3]))
seconds = time.perf_counter() - start
print(len(found), seconds, re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def write_gspan(graphs: ca.Graphs, path: Path) -> None:
    with path.open("w") as file:
        for index, graph in enumerate(graphs):
            number = {node: position for position, node in enumerate(graph.nodes)}
            colors = graph.edge_colors or [0] * graph.edge_count
            print("t #", index, file=file)
            file.writelines(f"v {v} {color}\n" for v, color in enumerate(graph.node_colors or ()))
            for (u, v), color in zip(graph.edges, colors, strict=True):
                print("e", number[u], number[v], color, file=file)


def against_peers(name: str, support: int, bench: Bench) -> Timing:
    graphs, path = ca.Graphs(ca.read(bench.corpus / name)), bench.folder / "graphs.gspan"
    write_gspan(graphs, path)
    ours, found = best_of(lambda: ca.mining.frequent(ca.read(path), support, threads=1))
    check("patterns", len(found), (ANSWERS | OTHER_ANSWERS)[name, support])
    check("distinct patterns", len(set(ca.certificates(found.patterns))), len(found))

    gaston = bench.peer("gaston", support, path, limit=max(bench.limit, GASTON_SECONDS))
    if gaston.output is not None:
        total = int(re.findall(r"total: (\d+)", gaston.output)[-1])
        check("Gaston's total", total, len(found) - GASTON_MISSES.get((name, support), 0))
    peers = {"Gaston": gaston.seconds}
    if (name, support) in ANSWERS.keys() - TOO_LONG_FOR_GBOLT:
        os.environ["OMP_NUM_THREADS"] = "1"
        # It rounds the fraction of the graphs down.
        gbolt = bench.peer("gbolt", "-i", path, "-s", (support + 0.5) / len(graphs), "-o", "out")
        if gbolt.output is not None:
            lines = "".join(file.read_text() for file in bench.folder.glob("out*"))
            supports = sorted(map(int, re.findall(r"\* (\d+)", lines)), reverse=True)
            check("gBolt's supports", supports, found.counts)
        peers["gBolt"] = gbolt.seconds
    return Timing(ours, peers, f"{len(found):,} patterns")


def on_two_threads(name: str, support: int, bench: Bench) -> Timing:
    def measure(threads: int) -> tuple[float, float]:
        words = [sys.executable, "-c", MEASURE, *map(str, (bench.corpus / name, support, threads))]
        patterns, seconds, kibibytes = subprocess.check_output(words).split()
        check("patterns", int(patterns), ANSWERS[name, support])
        return float(seconds), int(kibibytes) * 1024 / 1e6

    (one, least), (two, most) = measure(1), measure(2)
    fits = "met" if max(least, most) < MAX_MEGABYTES else "MISSED"
    note = f"peak {least:.0f} MB on one, {most:.0f} MB on two ({MAX_MEGABYTES} MB: {fits})"
    return Timing(two, {"one thread": one}, note)


def _label(name: str, support: int) -> str:
    return f"{Path(name).name}-{support}"


RACES = [
    Race(
        "frequent",
        "Frequent patterns, on one thread",
        {_label(*job): functools.partial(against_peers, *job) for job in ANSWERS},
        [Target(["Gaston"], mean=1, worst=1), Target(["gBolt"], mean=10)],
    ),
    Race(
        "frequent-others",
        "Frequent patterns in other collections, on one thread",
        {_label(*job): functools.partial(against_peers, *job) for job in OTHER_ANSWERS},
        [Target(["Gaston"], mean=1, worst=1)],
    ),
    Race(
        "frequent-threads",
        "Frequent patterns, on two threads",
        {_label(NCI1, 411): functools.partial(on_two_threads, NCI1, 411)},
        [Target(["one thread"], worst=MIN_SPEEDUP)],
    ),
]
