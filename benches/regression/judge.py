"""Chooses the best comparison that a baseline and this machine allow, and words its result."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from conauto_rs._regression import changes
from conauto_rs._regression.changes import Bound

from . import builds, clocks, collection_jobs, counts
from .jobs import Job

METHODS = ("auto", "counts", "turns")
# The bounds unless the user sets one: each is well above its method's noise.
COUNTS_BOUND, TURNS_BOUND, STORED_BOUND = Bound(3), Bound(5), Bound(15)
BUILD_KEY = "conauto_rs_build"

STORED_WARNING = (
    "The baseline has times but no copy of its build, so a busy machine can fail this check. "
    "`make bench-save` makes one that has both."
)


class CannotCompare(Exception):
    """The options and the baseline leave nothing to measure."""


@dataclass(frozen=True)
class Verdict:
    passed: bool
    text: str


def short_name(test: str) -> str:
    """pytest's name for a case, without its file and class."""
    return test.rpartition("::")[2].removeprefix("test_")


def _by_counts(method: str, bound: Bound | None) -> bool:
    obstacle = None
    if not counts.available():
        obstacle = "valgrind is not on PATH"
    elif bound and not bound.relative:
        obstacle = f"the bound of {bound} is a time"
    if obstacle and method == "counts":
        raise CannotCompare(f"cannot count instructions: {obstacle}")
    return method != "turns" and not obstacle


def compare(
    baseline: Mapping[str, Any],
    store: Path,
    jobs: Mapping[str, Job],
    method: str,
    bound: Bound | None,
) -> Verdict:
    """`baseline` is a run saved by pytest-benchmark, and `store` the folder of saved builds."""
    saved, notes = builds.kept(store, baseline.get(BUILD_KEY)), []
    unit = "ms", 1e-3
    if saved is not None:
        known = {case: job for case, job in jobs.items() if collection_jobs.can_run(saved, job)}
        if not known:
            raise CannotCompare("the saved build is too old for every chosen case")
        if len(known) < len(jobs):
            notes.append(f"Left out, as too new for the saved build: {len(jobs) - len(known)}.")
        jobs = known
    if saved is None:
        stored = {short_name(b["fullname"]): b["stats"]["min"] for b in baseline["benchmarks"]}
        known = {case: job for case, job in jobs.items() if case in stored}
        if not known:
            raise CannotCompare("the baseline has neither a build nor a time for any chosen case")
        if len(known) < len(jobs):
            notes.append(f"Left out, for want of a stored time: {len(jobs) - len(known)}.")
        notes.append(STORED_WARNING)
        jobs, bound, how = known, bound or STORED_BOUND, "stored times"
        found = clocks.against_stored(stored, builds.PRESENT, jobs, bound)
    elif _by_counts(method, bound):
        bound, how, unit = bound or COUNTS_BOUND, "instruction counts", ("thousands", 1e3)
        found = counts.compare(saved, builds.PRESENT, jobs, bound)
    else:
        bound, how = bound or TURNS_BOUND, "timing both builds in turns"
        found = clocks.in_turns(saved, builds.PRESENT, jobs, bound)
    slower = sum(change.slower for change in found)
    commit = str(baseline.get("commit_info", {}).get("id"))[:12]
    summary = f"{slower} of {len(jobs)} cases are over {bound} slower than at {commit}, by {how}."
    table = [changes.table(found, *unit), ""] if found else []
    return Verdict(not slower, "\n".join([*table, summary, *notes]))
