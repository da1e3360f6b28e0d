"""Compares by the clock: two builds in turns, or one build against stored times."""

from __future__ import annotations

import math
import random
import subprocess
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from statistics import median

from tqdm import trange

from conauto_rs._regression.changes import Bound, Change, never_reached

from . import builds
from .builds import Stage
from .jobs import Job

# A sign test. One of two equal builds loses 21 or more of 24 rounds about once in 7,000 times.
ROUNDS, DISSENTING_ROUNDS = 24, 3
SAMPLES_A_ROUND = 5
SAMPLES_A_TRY = 20

Round = tuple[float, float]  # the seconds of the saved build and of the present one


def _sample(stage: Stage, process: subprocess.Popen[str], job: int) -> float:
    assert process.stdin and process.stdout
    print(job, file=process.stdin, flush=True)
    if not (answer := process.stdout.readline()):
        raise stage.failure()
    return float(answer)


def undecided(rounds: Sequence[Round]) -> bool:
    """Whether one build has lost so few rounds that it may yet prove to be the faster."""
    losses = sum(old <= new for old, new in rounds), sum(new <= old for old, new in rounds)
    return min(losses) <= DISSENTING_ROUNDS


def significant(case: str, rounds: Sequence[Round], bound: Bound) -> Change | None:
    before = median(old for old, _ in rounds)
    after = before * median(new / old for old, new in rounds)
    proven = len(rounds) == ROUNDS and undecided(rounds)
    return Change(case, before, after) if proven and bound.moved(before, after) else None


def _play(old: Stage, new: Stage, jobs: Sequence[int]) -> list[Round]:
    """One round. It has processes of its own, since their luck with memory lasts all their life."""
    rounds = []
    with old.worker("time") as first, new.worker("time") as second:
        for job in jobs:
            best = {old: math.inf, new: math.inf}
            for _ in range(SAMPLES_A_ROUND):
                for stage, process in random.sample([(old, first), (new, second)], 2):
                    best[stage] = min(best[stage], _sample(stage, process, job))
            rounds.append((best[old], best[new]))
    return rounds


def in_turns(saved: Path, present: Path, jobs: Mapping[str, Job], bound: Bound) -> list[Change]:
    work = list(jobs.values())
    rounds: list[list[Round]] = [[] for _ in work]
    with builds.staged(saved, work) as old, builds.staged(present, work) as new:
        for _ in trange(ROUNDS, desc="timing", unit="round", disable=None, leave=False):
            playing = [job for job, played in enumerate(rounds) if undecided(played)]
            if not playing:
                break
            for job, result in zip(playing, _play(old, new, playing), strict=True):
                rounds[job].append(result)
    found = (significant(case, played, bound) for case, played in zip(jobs, rounds, strict=True))
    return [change for change in found if change]


def against_stored(
    stored: Mapping[str, float], present: Path, jobs: Mapping[str, Job], bound: Bound
) -> list[Change]:
    with builds.staged(present, list(jobs.values())) as stage:

        def timed(cases: Collection[str]) -> dict[str, float]:
            with stage.worker("time") as process:
                return {
                    case: min(_sample(stage, process, job) for _ in range(SAMPLES_A_TRY))
                    for job, case in enumerate(jobs)
                    if case in cases
                }

        return never_reached({case: stored[case] for case in jobs}, timed, bound)
