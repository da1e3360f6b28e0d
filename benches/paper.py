"""The paper's experiment: the mean and the spread of matching time against size."""

from __future__ import annotations

import argparse
import math
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import fmean, stdev
from typing import Literal

import numpy as np
from matplotlib.figure import Figure
from tqdm import tqdm

import conauto_rs as ca
from conauto_rs import families

from . import entrants, report
from .cases import Trial, shuffles
from .timing import OUT_OF_TIME, Answer, clocked, fastest

METHODS: tuple[Literal["conauto", "conauto-1.2", "auto"], ...] = ("conauto", "conauto-1.2", "auto")
PEERS = ("nauty", "bliss")
TNN_SIZES = [(count,) for count in (2, 4, 6, 8, 14, 22, 32, 46, 62, 78)]
FAMILIES: dict[str, tuple[Callable[..., ca.Graph], list[tuple[int, ...]]]] = {
    "USR": (families.usr, [(count,) for count in (1, 2, 3, 4, 6, 9, 13, 17, 22, 28)]),
    "TNN": (families.tnn, [*TNN_SIZES]),
    "TNN directed": (partial(families.tnn, directed=True), [*TNN_SIZES]),
    "CHH": (families.chh, [(1, 1), (1, 2), (2, 2), (2, 3), (3, 3), (4, 4), (5, 5), (6, 6), (7, 7)]),
}
KINDS = {"same": "isomorphic", "differ": "non-isomorphic"}
MIN_PAIRS = 3

# For each family, task and solver: the times at each number of vertices.
Curves = dict[tuple[str, str, str], dict[int, list[float]]]


def _solve(solver: str, task: str, trial: Trial, limit: float) -> Answer:
    if solver not in METHODS:
        # As in the paper, nauty has its invariant for digraphs.
        name = "nauty-adj" if solver == "nauty" else solver
        return entrants.enter(name, Path()).run(task, trial, limit)

    match = partial(ca.match, trial[0].graph, trial[1].graph, method=solver, timeout=limit)

    def attempt() -> Answer:
        try:
            seconds, found = clocked(match)
        except TimeoutError:
            return OUT_OF_TIME
        return Answer(seconds, found.mapping is not None)

    return fastest(attempt)


def _point(solver: str, task: str, trials: list[Trial], limit: float, budget: float) -> list[float]:
    """The times of as many trials as fit in the budget; none if one passes the limit."""
    times: list[float] = []
    enough = time.perf_counter() + budget
    for trial in trials:
        if len(times) >= MIN_PAIRS and time.perf_counter() > enough:
            break
        answer = _solve(solver, task, trial, limit)
        if answer == OUT_OF_TIME:
            return []
        if answer.value != (task == "same"):
            raise SystemExit(f"{solver} is wrong on {KINDS[task]} graphs: {trial[0].graph!r}")
        times.append(answer.seconds)
    return times


def measure(solvers: list[str], options: argparse.Namespace) -> Curves:
    curves: Curves = {(f, task, s): {} for f in FAMILIES for task in KINDS for s in solvers}
    running, random = list(curves), np.random.RandomState(options.seed)
    steps = [(name, size) for name, (_, sizes) in FAMILIES.items() for size in sizes]
    tqdm.monitor_interval = 0  # a second thread would make forking unsafe
    for name, size in tqdm(steps, unit="size", disable=None):
        graph, mate = (FAMILIES[name][0](*size, mate=mate) for mate in (False, True))
        if graph.n > options.vertices:
            continue
        own, mates = (shuffles(g, options.pairs, random) for g in (graph, mate))
        partners = {"same": [*own[1:], own[0]], "differ": mates}
        for key in [key for key in running if key[0] == name]:
            _, task, solver = key
            trials: list[Trial] = list(zip(own, partners[task], strict=True))
            if times := _point(solver, task, trials, options.limit, options.budget):
                curves[key][graph.n] = times
            else:
                running.remove(key)  # as in the paper, a curve ends at its first timeout
    return curves


def spread(times: list[float]) -> float:
    return stdev(times) / fmean(times)


def draw(curves: Curves, statistic: Callable[[list[float]], float], label: str, path: Path) -> None:
    picture = Figure(figsize=(11, 5.5), layout="constrained")
    grid = picture.subplots(len(KINDS), len(FAMILIES), sharex=True, sharey=True)
    for (name, task, solver), points in curves.items():
        axes = grid[list(KINDS).index(task), list(FAMILIES).index(name)]
        style = (*METHODS, *PEERS).index(solver)
        values = [statistic(times) for times in points.values()]
        legend = f'"{solver}"' if solver in METHODS else solver
        axes.plot(list(points), values, f"C{style}{'vsoD^'[style]}-", markersize=3.5, label=legend)
        axes.set_title(f"{name}, {KINDS[task]}", fontsize=10)
        axes.set_yscale("linear" if statistic is spread else "log")
        axes.grid(alpha=0.25)
    picture.supxlabel("vertices (a curve ends where a pair passed the time limit)", fontsize=10)
    picture.supylabel(label, fontsize=10)
    handles, labels = grid[0, 0].get_legend_handles_labels()
    picture.legend(handles, labels, loc="outside upper center", ncols=len(labels), frameon=False)
    picture.savefig(path, dpi=100)


def _last_point(points: dict[int, list[float]]) -> str:
    if not points:
        return "-"
    n = max(points)
    return f"{n:,}: {report.milliseconds(fmean(points[n]))} ms ± {spread(points[n]):.0%}"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benches.paper", description=__doc__)
    parser.add_argument("--pairs", type=int, default=20, help="most pairs a point")
    parser.add_argument("--budget", type=float, default=0.5, help="seconds to spend on a point")
    parser.add_argument("--limit", type=float, default=1, help="seconds a pair")
    parser.add_argument("--vertices", type=int, default=math.inf, help="largest size")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--output", type=Path, default=report.RESULTS, metavar="FOLDER")
    options = parser.parse_args()
    if options.pairs < MIN_PAIRS:
        parser.error(f"--pairs must be at least {MIN_PAIRS}")

    peers, skipped = entrants.installed(PEERS)
    solvers = [*METHODS, *peers]
    curves = measure(solvers, options)
    rows = [
        [name, kind, *(_last_point(curves[name, task, solver]) for solver in solvers)]
        for name in FAMILIES
        for task, kind in KINDS.items()
    ]
    report.publish(
        options.output / "paper.md",
        f"{report.machine()}. {MIN_PAIRS} to {options.pairs} shuffled pairs a size, as many as "
        f"fit in {options.budget:g} s. Each cell gives the most vertices at which no pair took "
        f"over {options.limit:g} s, and there the mean time and its normalised standard deviation.",
        report.table(["family", "pairs", *solvers], rows, labels=2),
        *(f"Skipped {name}: {reason}." for name, reason in skipped.items()),
    )
    draw(curves, fmean, "mean time (seconds)", options.output / "paper-time.png")
    draw(curves, spread, "standard deviation / mean", options.output / "paper-spread.png")


if __name__ == "__main__":
    main()
