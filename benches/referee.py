"""Runs one task of one case: finds the fastest peer without waiting for hopeless ones."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from statistics import median

from .cases import Trial
from .entrants import Crashed, Peer
from .timing import OUT_OF_TIME, Answer

# Short first tries, to find a peer whose time will bound the others.
FIRST_TRY_SECONDS = (0.05, 0.4)
# A peer is stopped at this multiple of the best time so far, but not before the shortest try.
PATIENCE = 3
# dejavu prints five digits of the order.
LOG_ORDER_TOLERANCE = 1e-3


@dataclass(frozen=True)
class Result:
    """`seconds` is the median if the status is "finished", else the limit that was in force."""

    status: str  # finished, outpaced, timeout, crashed or disagrees
    seconds: float

    @property
    def time(self) -> float:
        return self.seconds if self.status == "finished" else math.inf


def judge(task: str, answers: Sequence[Answer], limit: float, log10_order: float | None) -> Result:
    """Check the answers that were given, and take the median time."""
    values = [answer.value for answer in answers if answer != OUT_OF_TIME]
    if task == "aut":
        orders = [value for value in [*values, log10_order] if isinstance(value, float)]
        # bliss's estimate overflows on the largest groups.
        finite = [order for order in orders if math.isfinite(order)] or [0]
        agrees = max(finite) - min(finite) < LOG_ORDER_TOLERANCE
    elif task == "canon":
        agrees = len(set(values)) <= 1
    else:
        agrees = all(value == (task == "same") for value in values)
    seconds = median(answer.seconds for answer in answers)
    if not agrees:
        return Result("disagrees", limit)
    return Result("finished", seconds) if math.isfinite(seconds) else Result("timeout", limit)


def _measure(
    peer: Peer, task: str, trials: Sequence[Trial], cutoff: float, limit: float, order: float | None
) -> Result:
    answers = [OUT_OF_TIME] * len(trials)
    failures, status = 0, "outpaced"
    for index, trial in enumerate(trials):
        try:
            answers[index] = peer.run(task, trial, cutoff)
        except Crashed:
            status = "crashed"
        else:
            if answers[index] == OUT_OF_TIME and cutoff == limit:
                return Result("timeout", limit)
        failures += answers[index] == OUT_OF_TIME
        if 2 * failures >= len(trials):
            return Result(status, cutoff)
    return judge(task, answers, cutoff, order)


def _pacemaker(peers: Sequence[Peer], task: str, trial: Trial, limit: float) -> Peer | None:
    for seconds in FIRST_TRY_SECONDS:
        for peer in peers:
            with suppress(Crashed):
                if peer.run(task, trial, min(seconds * len(trial), limit)) != OUT_OF_TIME:
                    return peer
    return None


def race(
    peers: Sequence[Peer],
    task: str,
    trials: Sequence[Trial],
    *,
    limit: float,
    log10_order: float | None,
    to_the_end: Collection[str],
) -> dict[str, Result]:
    """Each peer's result. Those named in `to_the_end` are never stopped for being outpaced."""
    pacemaker = _pacemaker(peers, task, trials[0], limit)
    results, best = {}, math.inf
    for peer in sorted(
        peers, key=lambda peer: (peer is not pacemaker, peer.name not in to_the_end)
    ):
        patience = max(PATIENCE * best, FIRST_TRY_SECONDS[0])
        cutoff = limit if peer.name in to_the_end else min(limit, patience)
        results[peer.name] = _measure(peer, task, trials, cutoff, limit, log10_order)
        best = min(best, results[peer.name].time)
    return results
