"""Compares two builds by the instructions that they execute, which no other process can change."""

from __future__ import annotations

import shutil
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path

from tqdm import tqdm

from conauto_rs._regression.changes import Bound, Change

from . import builds, phases, worker
from .builds import Stage
from .jobs import Job
from .phases import Profile

CALLGRIND = (
    *("valgrind", "--tool=callgrind", "--quiet", "--instr-atstart=no", "--fair-sched=try"),
    *("--compress-strings=no", "--compress-pos=no"),
    f"--dump-before={worker.MARKER.__name__}",
)
# Callgrind counts `rep movsb` once a byte, and does not see the kernel clear fresh pages. So glibc
# is told to copy in loops, and to keep its memory whatever the order of earlier requests.
GIGABYTE = 1 << 30
GLIBC_TUNABLES = ":".join(
    f"glibc.{name}={value:#x}"
    for name, value in {
        "cpu.x86_rep_movsb_threshold": GIGABYTE,
        "cpu.x86_rep_stosb_threshold": GIGABYTE,
        "malloc.trim_threshold": GIGABYTE,
        "malloc.mmap_max": 0,
    }.items()
)
# Checks for signals follow the clock, which moves a count by some thousands of instructions.
NOISE_INSTRUCTIONS = 20_000
PROGRESS_SECONDS = 0.5


def available() -> bool:
    return shutil.which(CALLGRIND[0]) is not None


def _dumps(stage: Stage) -> int:
    """Two a job: one before its call, and one of it."""
    return len(list(stage.folder.glob("counts.*")))


def _wait(stage: Stage, process: subprocess.Popen[str], jobs: int) -> None:
    with tqdm(total=jobs, desc="counting", unit="case", disable=None, leave=False) as bar:
        while process.poll() is None:
            with suppress(subprocess.TimeoutExpired):
                process.wait(PROGRESS_SECONDS)
            bar.update(_dumps(stage) // 2 - bar.n)
    if process.returncode:
        raise stage.failure()
    if _dumps(stage) != 2 * jobs:
        raise builds.WorkerFailed("callgrind did not separate the cases; try METHOD=turns")


def _profiles(packages: tuple[Path, Path], jobs: list[Job]) -> Iterator[list[Profile]]:
    """For each job, a profile of each build."""
    with ExitStack() as stack:
        stages = [stack.enter_context(builds.staged(package, jobs)) for package in packages]
        processes = []
        for stage in stages:
            output = f"--callgrind-out-file={stage.folder}/counts"
            process = stage.worker("count", *CALLGRIND, output, GLIBC_TUNABLES=GLIBC_TUNABLES)
            processes.append(stack.enter_context(process))
        for stage, running in zip(stages, processes, strict=True):
            _wait(stage, running, len(jobs))
        for dump in range(2, 2 * len(jobs) + 1, 2):
            yield [Profile.parse((stage.folder / f"counts.{dump}").read_text()) for stage in stages]


def compare(saved: Path, present: Path, jobs: Mapping[str, Job], bound: Bound) -> list[Change]:
    found = zip(jobs, _profiles((saved, present), list(jobs.values())), strict=True)
    return [
        Change(case, old.total, new.total, phases.blame(old, new))
        for case, (old, new) in found
        if abs(new.total - old.total) > NOISE_INSTRUCTIONS and bound.moved(old.total, new.total)
    ]
