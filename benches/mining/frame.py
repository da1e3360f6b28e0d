"""What the mining races share: jobs, running a peer, and the table of ratios."""

from __future__ import annotations

import shutil
import statistics
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from ..report import figure, milliseconds, table, times, verdict
from ..timing import clocked

T = TypeVar("T")

REPEATS = 5
REPEAT_WITHIN_SECONDS = 0.5


class WrongAnswer(Exception):
    """Two answers to one job differ."""


def check(what: str, found: object, expected: object) -> None:
    if found != expected:
        raise WrongAnswer(f"{what}: found {found!r:.300}, expected {expected!r:.300}")


def best_of(call: Callable[[], T]) -> tuple[float, T]:
    """The least seconds of a few calls, and the last result. A long call is made once."""
    enough = time.perf_counter() + REPEAT_WITHIN_SECONDS
    best, value = clocked(call)
    for _ in range(REPEATS - 1):
        if time.perf_counter() < enough:
            seconds, value = clocked(call)
            best = min(best, seconds)
    return best, value


@dataclass(frozen=True)
class PeerRun:
    """`output` is None if the peer gave no answer: see `Timing.peers` for `seconds` then."""

    seconds: float | None
    output: str | None = None


@dataclass(frozen=True)
class Bench:
    """What a job is given. `folder` is empty, and is removed after the job."""

    corpus: Path
    folder: Path
    limit: float

    def peer(self, program: str, *arguments: object, limit: float | None = None) -> PeerRun:
        """Time a program on PATH as a whole process, in `folder`."""
        path, limit = shutil.which(program), limit or self.limit
        if path is None:
            return PeerRun(None)
        command = [path, *map(str, arguments)]

        def run() -> str:
            return subprocess.run(
                command, cwd=self.folder, capture_output=True, text=True, timeout=limit, check=True
            ).stdout

        try:
            return PeerRun(*best_of(run))
        except subprocess.TimeoutExpired:
            return PeerRun(AtLeast(limit))
        except subprocess.CalledProcessError as error:
            print(f"{program} failed with status {error.returncode}", flush=True)
            return PeerRun(None)


class AtLeast(float):
    """The seconds after which a peer was stopped. Ratios that use it are lower bounds."""


@dataclass(frozen=True)
class Timing:
    """Seconds. A peer has None if it is not installed, failed, or cannot do the job."""

    ours: float
    peers: Mapping[str, float | None] = field(default_factory=dict)
    note: str = ""

    def fastest(self, peers: Sequence[str]) -> float | None:
        return min((s for peer in peers if (s := self.peers.get(peer)) is not None), default=None)


@dataclass(frozen=True)
class Target:
    """A column of ratios to the fastest of `peers`, with the geometric mean and worst wanted."""

    peers: Sequence[str]
    mean: float | None = None
    worst: float | None = None


@dataclass(frozen=True)
class Race:
    """One table. A job checks its answers with `check`, and is chosen as `name/job`."""

    name: str
    title: str
    jobs: Mapping[str, Callable[[Bench], Timing]]
    targets: Sequence[Target] = ()


def report(race: Race, timings: Mapping[str, Timing]) -> str:
    peers = list(dict.fromkeys(peer for timing in timings.values() for peer in timing.peers))
    against = [" or ".join(target.peers) for target in race.targets]
    header = ["job", "ours, ms", *peers, *(f"against {names}" for names in against), ""]
    rows = [
        [
            job,
            milliseconds(timing.ours),
            *(_shown(timing.peers.get(peer), 1e3) for peer in peers),
            *(_shown(timing.fastest(t.peers), 1 / timing.ours, "x") for t in race.targets),
            timing.note,
        ]
        for job, timing in timings.items()
    ]
    summaries = [
        f"- Against {names}: {_summary(target, list(timings.values()))}"
        for names, target in zip(against, race.targets, strict=True)
    ]
    return "\n\n".join([f"## {race.title}", table(header, rows), "\n".join(summaries)]).strip()


def _shown(seconds: float | None, scale: float, unit: str = "") -> str:
    if seconds is None:
        return ""
    return f"{'over ' if isinstance(seconds, AtLeast) else ''}{figure(seconds * scale)}{unit}"


def _summary(target: Target, timings: Sequence[Timing]) -> str:
    ratios = [s / timing.ours for timing in timings if (s := timing.fastest(target.peers))]
    if not ratios:
        return "not run."
    mean, worst = statistics.geometric_mean(ratios), min(ratios)
    return ", ".join(
        f"{name} {times(ratio)}" + (f" ({wanted:g}x: {verdict(ratio >= wanted)})" if wanted else "")
        for name, ratio, wanted in [
            ("geometric mean", mean, target.mean),
            ("worst", worst, target.worst),
        ]
    )
