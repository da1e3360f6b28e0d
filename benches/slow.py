"""Inputs on which one task could take far longer than its neighbours: pairs, colours and hubs."""

from __future__ import annotations

import argparse
import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

import conauto_rs as ca
from conauto_rs import families
from tests.support.hooks import random_square
from tests.support.kinds import parts

from . import cases, ours, report
from .cases import Sample

Pair = tuple[ca.Graph, ca.Graph]

# A pair may take as long as its two certificates, and this much longer one way than the other.
ORDER_TARGET = 1.5
# How much the time an edge may grow from the least size to the greatest.
EDGE_GROWTH_TARGET = 2
LATIN_ORDERS = (100, 200, 400)
HUBS, COMPONENTS_A_HUB, RING_SECONDS_TARGET = 100, (1, 2, 5), 0.1


def _cubic_complement(seed: int) -> ca.Graph:
    return families.random_regular(1500, 1496, seed=seed)


def _cubic_with_two_hubs(seed: int) -> ca.Graph:
    return parts.with_hubs(families.random_regular(10_000, 3, seed=seed), 2)


def _latin_with_isolated(seed: int) -> ca.Graph:
    square = families.random_latin_square(40, seed=seed)
    return ca.Graph(square.n + 20_000, parts.edge_array(square))


def _cycle_and_cycles(seed: int) -> Pair:
    return families.cycle(20_000), parts.union([families.cycle(2000)] * 10)


def _two_seeds(family: Callable[[int], ca.Graph], seed: int) -> Pair:
    return family(2 * seed), family(2 * seed + 1)


PAIRS: dict[str, Callable[[int], Pair]] = {
    "cubic-complement": partial(_two_seeds, _cubic_complement),
    "cubic-two-hubs": partial(_two_seeds, _cubic_with_two_hubs),
    "latin-isolated": partial(_two_seeds, _latin_with_isolated),
    "cycles": _cycle_and_cycles,
}
NAMES = (*PAIRS, "colored-bipartite", "ring")


def _shown(seconds: float, limit: float) -> str:
    return ">" * math.isinf(seconds) + report.milliseconds(min(seconds, limit))


def _certificates_seconds(graphs: Sequence[ca.Graph], limit: float) -> list[float]:
    """The times for shuffles of one graph, whose certificates must be equal."""
    no_edges = np.empty((0, 2), dtype=np.int32)  # only the peers read a sample's edges
    answers = [ours.run("canon", (Sample(graph, no_edges),), limit) for graph in graphs]
    if len({answer.value for answer in answers} - {None}) > 1:
        raise AssertionError(f"a shuffle changed the certificate of {graphs[0]!r}")
    return [answer.seconds for answer in answers]


def _pair_seconds(a: Sample, b: Sample, expected: bool, limit: float) -> float:
    answer = ours.run("same", (a, b), limit)
    if answer.value not in (None, expected):
        raise AssertionError(f"wrong verdict on {a.graph!r} and {b.graph!r}")
    return answer.seconds


def _pair_rows(name: str, seed: int, limit: float) -> list[list[str]]:
    graph, mate = PAIRS[name](seed)
    random = np.random.RandomState(seed)
    (a, same), (other,) = cases.shuffles(graph, 2, random), cases.shuffles(mate, 1, random)
    first, *seconds = _certificates_seconds([a.graph, same.graph], limit)
    seconds += _certificates_seconds([other.graph], limit)
    rows = []
    for b, second in zip((same, other), seconds, strict=True):
        both = first + second
        fast, slow = sorted(ways := [_pair_seconds(*p, b is same, limit) for p in ((a, b), (b, a))])
        finished = math.isfinite(both + slow)
        ratios = [report.times(slow / other) if finished else "-" for other in (both, fast)]
        met = finished and slow <= both and slow <= ORDER_TARGET * fast
        times = [_shown(time, limit) for time in (both, *ways)]
        rows.append([name, "yes" if b is same else "no", *times, *ratios, report.verdict(met)])
    return rows


def _pair_table(names: Sequence[str], seed: int, limit: float) -> str:
    header = ["pair", "isomorphic", "two certificates, ms", "a to b, ms", "b to a, ms"]
    header += ["slower over certificates", "slower over faster", f"targets: 1x, {ORDER_TARGET}x"]
    rows = [row for name in names for row in _pair_rows(name, seed, limit)]
    return report.table(header, rows, labels=2)


def _slower_of_two_shuffles(graph: ca.Graph, seed: int, limit: float) -> float:
    shuffles = [families.shuffle(graph, seed=2 * seed + at) for at in (0, 1)]
    return max(_certificates_seconds(shuffles, limit))


def colored_bipartite(order: int, seed: int) -> ca.Graph:
    """K(n, n), with its edges coloured by a random Latin square."""
    square = random_square(order, np.random.RandomState(seed))
    rows, columns = np.indices(square.shape).reshape(2, -1)
    return ca.Graph(2 * order, parts.pairs(rows, order + columns), edge_colors=square.ravel())


def _bipartite_table(seed: int, limit: float) -> str:
    times = [_slower_of_two_shuffles(colored_bipartite(n, seed), seed, limit) for n in LATIN_ORDERS]
    an_edge = [seconds / n**2 for n, seconds in zip(LATIN_ORDERS, times, strict=True)]
    rows: list[list[str]] = []
    for n, seconds, each in zip(LATIN_ORDERS, times, an_edge, strict=True):
        growth = each / an_edge[0]
        finished = math.isfinite(seconds + times[0])
        figures = [report.figure(each * 1e9), report.times(growth)] if finished else ["-", "-"]
        verdict = report.verdict(finished and growth <= EDGE_GROWTH_TARGET)
        rows.append([f"K({n},{n})", _shown(seconds, limit), *figures, verdict if rows else "-"])
    header = ["edges coloured by a Latin square", "certificate, ms", "ns an edge", "growth"]
    return report.table([*header, f"target: {EDGE_GROWTH_TARGET}x"], rows)


def _ring_table(seed: int, limit: float) -> str:
    rows = []
    for count in COMPONENTS_A_HUB:
        graph = families.ring(HUBS, count, seed=seed)
        seconds = _slower_of_two_shuffles(graph, seed, limit)
        verdict = report.verdict(seconds < RING_SECONDS_TARGET)
        rows.append([f"`ring({HUBS}, {count})`", f"{graph.n:,}", _shown(seconds, limit), verdict])
    target = f"target: {report.milliseconds(RING_SECONDS_TARGET)} ms"
    return report.table(["graph", "vertices", "certificate, ms", target], rows)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benches.slow", description=__doc__)
    parser.add_argument("--cases", nargs="+", default=NAMES, choices=NAMES)
    parser.add_argument("--seed", type=int, default=0, help="of the graphs and the shuffles")
    parser.add_argument("--limit", type=float, default=10, help="seconds a call (default: 10)")
    options = parser.parse_args()
    seed, limit = options.seed, options.limit
    pairs = [name for name in PAIRS if name in options.cases]
    report.publish(
        report.RESULTS / "slow.md",
        f"{report.machine()}. Shuffled graphs, seed {seed}, at most {limit:g} s a call.",
        _pair_table(pairs, seed, limit) if pairs else "",
        _bipartite_table(seed, limit) if "colored-bipartite" in options.cases else "",
        _ring_table(seed, limit) if "ring" in options.cases else "",
    )


if __name__ == "__main__":
    main()
