"""Turn a saved race into Markdown tables and a picture: `python -m benches.standings RUN.json`."""

from __future__ import annotations

import argparse
import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from statistics import geometric_mean

from . import records, report, unseen
from .cases import TASKS
from .entrants import NAMES
from .records import Row, Run
from .referee import PATIENCE, Result

PAPER = "paper"
NO_PEER = "no peer"


@dataclass(frozen=True)
class Target:
    """The least geometric mean and the least single ratio, over these tasks."""

    mean: float
    worst: float
    tasks: Sequence[str] = TASKS


ONE_GRAPH = ("aut", "canon")
TARGETS = {
    PAPER: Target(120, 20),
    "rigid": Target(25, 2),
    "symmetric": Target(5, 1),
    "gadget": Target(6, 1.5),
    "easy": Target(6, 1),
    "designs": Target(2, 1, ONE_GRAPH),
    "models": Target(3, 1, ONE_GRAPH),
    **dict.fromkeys(unseen.GROUPS, Target(3, 0.8, ONE_GRAPH)),
}
TARGET_AGAINST_CONAUTO = Target(20, 10)
TASK_NAMES = {
    "aut": "automorphism group",
    "canon": "canonical form",
    "same": "isomorphic pair",
    "differ": "non-isomorphic pair",
}


@dataclass(frozen=True)
class Rating:
    row: Row
    rival: str
    ratio: float  # an upper bound if we did not finish
    stands_in: bool

    @property
    def at_least(self) -> bool:
        """Whether the time limit took the place of the peers' time."""
        return self.rival == NO_PEER

    def __str__(self) -> str:
        if self.row.ours.status != "finished":
            return f"**{self.row.ours.status}**"
        text = ">" * self.at_least + report.times(self.ratio)
        return (text if self.ratio >= 1 else f"**{text}**") + "†" * self.stands_in


def rate(row: Row, among: Collection[str] = NAMES) -> Rating | None:
    """Our speed against the fastest peer, if any ran.

    If none finished, the fastest time for the group stands in, or else the time limit.
    """
    for results in (row.peers, row.group_peers):
        finished = [name for name in results if name in among and results[name].time < math.inf]
        if finished:
            rival = min(finished, key=lambda name: results[name].time)
            ratio = results[rival].time / row.ours.seconds
            return Rating(row, rival, ratio, stands_in=results is not row.peers)
    limits = [r.seconds for name, r in row.peers.items() if name in among and r.status == "timeout"]
    return Rating(row, NO_PEER, min(limits) / row.ours.seconds, stands_in=False) if limits else None


def _cell(result: Result | None) -> str:
    if result is None:
        return "-"
    time = report.milliseconds(result.seconds)
    shown = {"finished": time, "outpaced": f">{time}", "timeout": f">{time}"}
    return shown.get(result.status, result.status)


def one_line(row: Row) -> str:
    rating = rate(row)
    against = f"{str(rating).replace('*', ''):>9} {rating.rival}" if rating else ""
    return f"{row.marked(row.case):42} {row.task:6} {_cell(row.ours):>8} ms {against}"


def _is_confirmed(row: Row) -> bool:
    """Whether two peers found our order or verdict. Traces misses automorphisms of a few graphs."""
    agreeing = sum(result.status == "finished" for result in row.peers.values())
    return row.task != "canon" and row.ours.status == "finished" and agreeing >= 2


def disagreements(run: Run, *, overruled: bool = False) -> list[str]:
    return [
        f"{name} on {row.marked(row.case)} ({row.task})"
        for row in run.rows
        for name, result in {"conauto_rs": row.ours, **row.peers}.items()
        if result.status == "disagrees" and _is_confirmed(row) == overruled
    ]


def _summary_row(name: str, ratings: Sequence[Rating], target: Target | None) -> list[str]:
    if target and (covered := [rating for rating in ratings if rating.row.task in target.tasks]):
        ratings = covered
        name += "" if target.tasks == TASKS else f" ({', '.join(target.tasks)})"
    else:
        target = None
    mean = geometric_mean(rating.ratio for rating in ratings)
    worst = min(ratings, key=lambda rating: rating.ratio)
    cells = [name, f"{worst.row.case.partition('/')[2]}, {worst.row.task}", str(worst)]
    finished = all(rating.row.ours.status == "finished" for rating in ratings)
    bounded = finished and any(rating.at_least for rating in ratings)
    cells.append(">" * bounded + report.times(mean))
    if target is None:
        return [*cells, "-", "-"]
    met = finished and mean >= target.mean and worst.ratio >= target.worst
    return [*cells, f"{target.worst:g}x, {target.mean:g}x", report.verdict(met)]


def _by_group(run: Run) -> dict[str, list[Rating]]:
    groups: dict[str, list[Rating]] = {group: [] for group in TARGETS}
    for rating in filter(None, map(rate, run.rows)):
        groups.setdefault(rating.row.group, []).append(rating)
    return {group: ratings for group, ratings in groups.items() if ratings}


def _summary(run: Run) -> str:
    parts = [(group, ratings, TARGETS.get(group)) for group, ratings in _by_group(run).items()]
    pairs = [row for row in run.rows if row.group == PAPER and row.task in ("same", "differ")]
    against_conauto = [rating for row in pairs if (rating := rate(row, ["conauto"]))]
    parts.append(("paper pairs, against conauto 2.03", against_conauto, TARGET_AGAINST_CONAUTO))
    rows = [
        _summary_row(alike[0].row.marked(name), alike, target)
        for name, ratings, target in parts
        for as_given in (False, True)
        if (alike := [rating for rating in ratings if rating.row.as_given == as_given])
    ]
    header = ["group", "worst case", "worst", "geometric mean", "targets", ""]
    return report.table(header, rows, labels=2)


def _ratios(run: Run) -> str:
    cells: dict[tuple[str, int], dict[str, str]] = {}
    for row in run.rows:
        rating = rate(row)
        text = f"{_cell(row.ours)} ms" + (f", {rating} {rating.rival}" if rating else "")
        cells.setdefault((row.marked(row.case), row.vertices), {})[row.task] = text
    rows = [
        [case, f"{vertices:,}", *(texts.get(task, "") for task in TASKS)]
        for (case, vertices), texts in cells.items()
    ]
    return report.table(["case", "vertices", *TASK_NAMES.values()], rows)


def _all_times(run: Run) -> str:
    names = [name for name in NAMES if any(name in row.peers for row in run.rows)]
    rows = [
        [row.marked(row.case), row.task, *map(_cell, [row.ours, *map(row.peers.get, names)])]
        for row in run.rows
    ]
    return report.table(["case", "task", "conauto_rs", *names], rows, labels=2)


def _draw(run: Run, path: Path) -> None:
    from matplotlib.figure import Figure  # slow to import, and not needed until the race is over

    ratings = [rating for group in _by_group(run).values() for rating in group]
    line_of = {case: at for at, case in enumerate(dict.fromkeys(r.row.case for r in ratings))}
    picture = Figure(figsize=(8, 1.6 + 0.19 * len(line_of)), layout="constrained")
    axes = picture.subplots()
    for (at, task), as_given in product(enumerate(TASKS), (False, True)):
        if alike := [r for r in ratings if (r.row.task, r.row.as_given) == (task, as_given)]:
            axes.plot(
                [r.ratio for r in alike],
                [line_of[r.row.case] for r in alike],
                f"C{at}{'osD^'[at]}",
                fillstyle="none" if as_given else "full",
                markersize=5,
                alpha=0.8,
                label=alike[0].row.marked(TASK_NAMES[task]),
            )
    for group in list(_by_group(run).values())[1:]:
        axes.axhline(line_of[group[0].row.case] - 0.5, color="grey", linewidth=0.6)
    axes.axvline(1, color="black", linewidth=1)
    axes.set_yticks(range(len(line_of)), list(line_of), fontsize=8)
    axes.set_ylim(len(line_of) - 0.5, -0.5)
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter(lambda value, _: f"{value:g}x")
    axes.grid(alpha=0.25)
    note = "" if run.one_run else " (peers timed in an earlier run)"
    axes.set_xlabel(f"speed of conauto_rs against the fastest peer on each task{note}")
    picture.legend(loc="outside upper center", ncols=len(TASKS), frameon=False, fontsize=8)
    picture.savefig(path, dpi=110)


def publish(run: Run, path: Path) -> None:
    """Print the tables. Beside `path`, save them, every solver's times, and the picture."""
    settings = run.settings
    graphs = (
        f"`{Path(settings.folder).name}`"
        if settings.folder
        else f"generated at scale {settings.scale:g}"
    )
    method = (
        f"{run.machine}. Graphs: {graphs}, seed {settings.seed}. Solving time on one thread, "
        f"at most {settings.limit:g} s a graph: the median of {settings.shuffles} shuffles, "
        "or the time on the graph as given."
    )
    unrated = [f"{row.marked(row.case)} ({row.task})" for row in run.rows if not rate(row)]
    lists = {
        "Peers": run.versions,
        "Skipped": [f"{name} ({reason})" for name, reason in run.skipped.items()],
        "No peer's time to compare with": unrated,
        "**Answers that disagree**": disagreements(run),
        "Overruled by two other peers": disagreements(run, overruled=True),
    }
    report.publish(
        path.with_suffix(".md"),
        "" if run.one_run else "**Not one run: the peers' times come from an earlier one.**",
        method,
        "Our time, and our speed against the fastest peer. Losses are bold. "
        "† No peer finished, so the fastest time for the group stands in. "
        "> No peer finished that either, so the time limit stands in.",
        _ratios(run),
        _summary(run),
        *(f"{title}: {', '.join(items)}." for title, items in lists.items() if items),
    )
    legend = (
        f"Milliseconds. A peer is stopped (>) at the time limit, or at {PATIENCE} times the best "
        "peer's time so far; - marks what it does not offer."
    )
    times = path.with_name(f"{path.stem}-times.md")
    times.write_text(f"{method}\n\n{legend}\n\n{_all_times(run)}\n", encoding="utf-8")
    if _by_group(run):
        _draw(run, path.with_suffix(".png"))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("run", type=Path)
    saved = parser.parse_args().run
    publish(records.load(saved), saved)
