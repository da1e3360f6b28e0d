"""Time against size on random multipedes, for us and each peer."""

from __future__ import annotations

import argparse
import resource
import sys
import tempfile
from contextlib import suppress
from itertools import product
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from tests.support.kinds.multipedes import FAMILIES, multipede

from . import entrants, ours, report
from .cases import shuffles
from .timing import OUT_OF_TIME

# For each family, task and solver: the seconds at each number of vertices.
Curves = dict[tuple[str, str, str], dict[int, float]]

US = "conauto_rs"
PEERS = ("traces", "dejavu", "bliss", "conauto", "sparse", "nauty")
TASKS = {"aut": "group", "canon": "canonical form"}
SIZES = (200, 400, 700, 1000, 1400, 2000, 4000, 10_000, 20_000, 40_000)

# The targets: for ten times the vertices, and for the largest size.
MAX_GROWTH = 300
MAX_SECONDS = 10
MAX_BYTES = 10**9
LOG_ORDER_TOLERANCE = 1e-6


def _agree(a: object, b: object) -> bool:
    """Whether two logarithms of an order are equal, or one is missing."""
    return not (isinstance(a, float) and isinstance(b, float) and abs(a - b) > LOG_ORDER_TOLERANCE)


def measure(peers: list[str], options: argparse.Namespace, scratch: Path) -> Curves:
    """A peer's curve ends at the first size where it passes the limit or crashes."""
    curves: Curves = {(f, task, s): {} for f in FAMILIES for task in TASKS for s in (US, *peers)}
    for family in options.families:
        running = [(task, name) for task in TASKS for name in peers]
        for size in SIZES:
            graph = multipede(family, size, seed=options.seed)
            trial = (*shuffles(graph, 1, np.random.RandomState(options.seed)),)
            own = {task: ours.run(task, trial, MAX_SECONDS) for task in TASKS}
            for task in TASKS:
                curves[family, task, US][size] = own[task].seconds
            folder = Path(tempfile.mkdtemp(dir=scratch))
            for task, name in running.copy():
                peer, answer = entrants.enter(name, folder), OUT_OF_TIME
                with suppress(entrants.Crashed):
                    if peer.offers(task, graph):
                        answer = peer.run(task, trial, options.limit)
                if answer.seconds > options.limit:
                    running.remove((task, name))
                    continue
                curves[family, task, name][size] = answer.seconds
                if task == "aut" and not _agree(answer.value, own[task].value):
                    raise SystemExit(f"{name} finds another order for {family}, {size} vertices")
    return {key: points for key, points in curves.items() if points}


def draw(curves: Curves, families: list[str], limit: float, path: Path) -> None:
    picture = Figure(figsize=(11, 5.5), layout="constrained")
    grid = picture.subplots(len(TASKS), len(families), sharex=True, sharey=True, squeeze=False)
    lines = {}
    for (family, task, solver), points in curves.items():
        axes = grid[list(TASKS).index(task), families.index(family)]
        style = (US, *PEERS).index(solver)
        look = f"C{style}{'ovsD^x+'[style]}-"
        (lines[solver],) = axes.loglog(list(points), list(points.values()), look, markersize=3.5)
        axes.set_title(f"{family}, {TASKS[task]}", fontsize=10)
        axes.grid(alpha=0.25)
    picture.supxlabel(f"vertices (a peer's curve ends where it passed {limit:g} s)", fontsize=10)
    picture.supylabel("seconds", fontsize=10)
    picture.legend(lines.values(), lines, loc="outside upper center", ncols=7, frameon=False)
    picture.savefig(path, dpi=100)


def growth(points: dict[int, float]) -> float:
    """The most that ten times the vertices cost."""
    return max(points[10 * size] / points[size] for size in points if 10 * size in points)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benches.multipedes", description=__doc__)
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=PEERS)
    parser.add_argument("--limit", type=float, default=1, help="seconds a graph for a peer")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--output", type=Path, default=report.RESULTS, metavar="FOLDER")
    options = parser.parse_args()

    peers, skipped = entrants.installed(options.peers)
    with tempfile.TemporaryDirectory() as scratch:
        curves = measure(peers, options, Path(scratch))
    unit = 1 if sys.platform == "darwin" else 1024
    peak = unit * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    rows, met, largest = [], peak <= MAX_BYTES, SIZES[-1]
    for family, task in product(options.families, TASKS):
        own = curves[family, task, US]
        is_met = max(own.values()) <= MAX_SECONDS and growth(own) <= MAX_GROWTH
        met &= is_met
        reach = (max(curves.get((family, task, name), [0])) for name in peers)
        times = (report.milliseconds(own[size]) for size in (largest // 10, largest))
        figures = *times, report.times(growth(own)), report.verdict(is_met)
        rows.append([family, TASKS[task], *figures, *(f"{n:,}" if n else "-" for n in reach)])
    header = [f"ms at {largest // 10:,}", f"ms at {largest:,}", "growth", "targets"]
    report.publish(
        options.output / "multipedes.md",
        f"{report.machine()}. Growth is the most that ten times the vertices cost us; the targets "
        f"are {MAX_GROWTH} times and {MAX_SECONDS} s. Under each peer stand the most vertices "
        f"that it finished in {options.limit:g} s.",
        report.table(["family", "task", *header, *peers], rows, labels=2),
        f"Peak memory of the whole run: {peak / 1e6:,.0f} MB, against {MAX_BYTES / 1e6:,.0f}: "
        f"{report.verdict(peak <= MAX_BYTES)}.",
        *(f"Skipped {name}: {reason}." for name, reason in skipped.items()),
    )
    draw(curves, options.families, options.limit, options.output / "multipedes.png")
    sys.exit(not met)


if __name__ == "__main__":
    main()
