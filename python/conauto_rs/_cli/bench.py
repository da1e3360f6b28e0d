"""`bench`: a regression run on the user's own graphs."""

from __future__ import annotations

import os
import warnings
from argparse import Namespace
from contextlib import suppress
from pathlib import PurePath

from .._batch import classify
from .._core import __version__
from .._files.blame import escaped
from .._regression import clock, facts, runs
from .._regression.baseline import Baseline, FileRun
from .._regression.changes import Bound, aligned, figure, growth
from ..families import shuffle
from .console import DIFFERENT, SUCCESS, emit_line
from .single import _entries

MAX_LISTED_PER_FILE = 20


def run(arguments: Namespace) -> int:
    try:
        bound = Bound.parse(arguments.slowdown)
    except ValueError:
        raise ValueError(f"--slowdown is N% or seconds, not {arguments.slowdown!r}") from None
    now, failures = Baseline(__version__, clock.machine(), {}), []
    saved = None if arguments.compare is None else Baseline.load(arguments.compare)
    for name in dict.fromkeys(PurePath(path).as_posix() for path in arguments.files):
        found, tasks = _run_file(name, arguments)
        now.files[name] = found
        if saved is None:
            continue
        if (before := saved.files.get(name)) is None:
            failures.append(f"{name}: the baseline has no file of this path")
            continue
        changes = [name + text for text in facts.differences(before.graphs, found.graphs)]
        failures += changes[:MAX_LISTED_PER_FILE]
        if rest := len(changes[MAX_LISTED_PER_FILE:]):
            failures.append(f"{name}: and {rest:,} more changes")
        if saved.machine == now.machine:
            for slow in runs.slowdowns(before, found, tasks, bound):
                more = growth(slow.before, slow.after)
                failures.append(f"{name}: {slow.case} is slower on every try, by {more}")
    if arguments.save is not None:
        now.save(arguments.save)
    lines = [*_times(now, saved), *(f"FAILED {failure}" for failure in failures)]
    lines += [] if saved is None else _summary(now, saved, passed=not failures)
    with suppress(BrokenPipeError):  # The status is still the answer.
        emit_line("\n".join(map(escaped, lines)))
    return DIFFERENT if failures else SUCCESS


def _run_file(path: str, arguments: Namespace) -> tuple[FileRun, dict[str, clock.Call]]:
    if not (entries := list(_entries([path], arguments))):
        raise ValueError(f"{path}: the file holds no graph")
    graphs = [entry.graph for entry in entries]
    shuffled, found = list(map(shuffle, graphs)), []
    for entry, other in zip(entries, shuffled, strict=True):
        with entry.blamed():
            found.append(facts.facts_of(entry.graph, other, arguments.timeout))
    for each, number in zip(found, classify(graphs).tolist(), strict=True):
        each["class"] = number

    def read() -> object:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # The first reading has shown them.
            return list(_entries([path], arguments))

    # A pipe can be read only once.
    can_reread = path != "-" and (os.path.isfile(path) or os.path.isdir(path))
    tasks = {**({"read": read} if can_reread else {}), **runs.tasks_of(graphs, shuffled)}
    return runs.timed(tasks, found), tasks


def _times(now: Baseline, saved: Baseline | None) -> list[str]:
    rows = [["file", "task", "ms", *(["before", "change"] if saved else ["", ""])]]
    for name, found in now.files.items():
        earlier = saved.files[name].seconds if saved and name in saved.files else {}
        for task, seconds in found.seconds.items():
            old = earlier.get(task)
            change = [figure(old * 1e3), growth(old, seconds)] if old else ["", ""]
            rows.append([escaped(name), task, figure(seconds * 1e3), *change])
    return aligned(rows, "<<>>>").split("\n")


def _summary(now: Baseline, saved: Baseline, *, passed: bool) -> list[str]:
    lines = []
    if left_out := [name for name in saved.files if name not in now.files]:
        lines.append(f"Not run, though the baseline has them: {', '.join(left_out)}")
    if saved.machine != now.machine:
        lines.append(f"Times are not judged: the baseline is of {saved.machine}.")
    count = sum(len(found.graphs) for found in now.files.values())
    verdict = "Passed" if passed else "Failed"
    return [
        *lines,
        f"{verdict}: {count:,} graph(s), against a baseline of release {saved.version}.",
    ]
