"""Stabilisers, strong generators, and graphs that are traps for a rule of the search."""

from __future__ import annotations

import argparse
import statistics
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import conauto_rs as ca
from conauto_rs import families
from tests.support.kinds import traps

from . import cases, report
from .timing import clocked

ROUNDS = 5
# The most that strong generators may cost, in times the group.
STRONG_TARGET = 3


def _best(call: Callable[[], object]) -> float:
    return min(clocked(call)[0] for _ in range(ROUNDS))


def _best_on_fresh_group(graph: ca.Graph, ask: Callable[[ca.AutomorphismGroup], object]) -> float:
    """A group keeps what it has worked out."""
    return min(clocked(partial(ask, ca.automorphisms(graph)))[0] for _ in range(ROUNDS))


def _traps_table() -> str:
    signs = traps.signed_digraph()
    graphs = {
        "an odd ring among 28 hubs, shuffled": families.shuffle(traps.odd_ring_among_hubs(14)),
        "a cell of 40 that 1,400 pairs cut": traps.wide_table(40, 1400, 0),
        "a digraph of signs, as built": signs,
        "the same, shuffled": families.shuffle(signs),
    }
    tasks: list[Callable[[ca.Graph], object]] = [
        ca.automorphisms,
        lambda graph: ca.classify([graph], threads=1),
        ca.certificate,
    ]
    rows = [
        [name, *(report.milliseconds(_best(partial(task, graph))) for task in tasks)]
        for name, graph in graphs.items()
    ]
    return report.table(["graph", "group, ms", "`classify`, ms", "certificate, ms"], rows)


def _lattice_table() -> str:
    graph, diagonal = families.lattice(50), range(0, 2500, 51)
    colors = [1 + v if v in diagonal else 0 for v in range(graph.n)]
    seconds = {
        "the group": _best(partial(ca.automorphisms, graph)),
        "the group with the diagonal coloured": _best(
            partial(ca.automorphisms, ca.as_graph(graph, node_colors=colors))
        ),
        "the diagonal's `stabilizer`": _best_on_fresh_group(
            graph, lambda g: g.stabilizer(diagonal)
        ),
        "the first `sample(1)`": _best_on_fresh_group(graph, lambda group: group.sample(1)),
    }
    rows = [[name, report.milliseconds(each)] for name, each in seconds.items()]
    return report.table(["of `lattice(50)`", "ms"], rows)


def _strong_row(graph: ca.Graph) -> tuple[float, float, float]:
    group = _best(partial(ca.automorphisms, graph))
    listed = _best_on_fresh_group(graph, lambda group: group.generators)
    return group, group + listed, _best_on_fresh_group(graph, lambda g: g.strong_generators())


def _strong_table(folder: Path) -> str:
    rows, ratios = [], []
    for path in cases.graph_files(folder):
        group, listed, strong = _strong_row(next(ca.read(path)))
        ratios.append((strong / group, strong / listed))
        times = map(report.milliseconds, (group, listed, strong))
        rows.append([path.name.partition(".")[0], *times, *map(report.times, ratios[-1])])
    summaries: dict[str, Callable[[Iterable[float]], float]]
    summaries = {"geometric mean": statistics.geometric_mean, "worst": max}
    for name, summary in summaries.items():
        figures = [summary(column) for column in zip(*ratios, strict=True)]
        shown = [f"{report.times(x)}, {report.verdict(x <= STRONG_TARGET)}" for x in figures]
        rows.append([name, "", "", "", *shown])
    header = ["formula", "group, ms", "with its `generators`, ms", "`strong_generators`, ms"]
    return report.table([*header, "over the group", "over both"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benches.groups", description=__doc__)
    parser.add_argument("formulas", type=Path, nargs="?", help="a folder of formulas' graphs")
    folder = parser.parse_args().formulas
    report.publish(
        report.RESULTS / "groups.md",
        f"{report.machine()}. The best of {ROUNDS} rounds.",
        _traps_table(),
        _lattice_table(),
        _strong_table(folder) if folder else "",
    )


if __name__ == "__main__":
    main()
