"""How long Ctrl-C and `timeout` have to wait in each phase of work on a very large graph.

A timer's signal stands for Ctrl-C. It first comes every few milliseconds, and the longest time
between two runs of its handler covers every moment of the call. Then the handler raises, which adds
the time to clean up.
"""

from __future__ import annotations

import argparse
import signal
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import numpy as np
from tqdm import tqdm

from . import report
from .phases import Call, Phase, phases

TARGET_SECONDS = 0.1
TICK_SECONDS = 0.002
LONGEST_CALL_SECONDS = 15
SHARES_OF_THE_CALL = (0.2, 0.5, 0.8)


class _Stop(BaseException):
    """Stands for `KeyboardInterrupt`, so that a real one still ends the benchmark."""


@contextmanager
def _timer(handler: Callable[[], None], first: float, every: float = 0) -> Iterator[None]:
    signal.signal(signal.SIGALRM, lambda *_: handler())
    signal.setitimer(signal.ITIMER_REAL, first, every)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def _stop() -> None:
    signal.setitimer(signal.ITIMER_REAL, 0)
    raise _Stop


def _watch(call: Call) -> tuple[float, float]:
    """The call's time, and its longest stretch without a look at signals."""
    ticks, kept = [time.perf_counter()], []

    def tick() -> None:
        ticks.append(time.perf_counter())
        if ticks[-1] - ticks[0] > LONGEST_CALL_SECONDS:
            _stop()

    with suppress(_Stop), _timer(tick, TICK_SECONDS, TICK_SECONDS):
        kept.append(call())  # freeing the result is the caller's time
    ticks.append(time.perf_counter())
    return ticks[-1] - ticks[0], float(np.diff(ticks).max())


def _lateness(call: Call, due: float) -> float:
    start, kept = time.perf_counter(), []
    with suppress(_Stop, TimeoutError):
        kept.append(call())
    return max(time.perf_counter() - start - due, 0)


def _interrupted(call: Call, after: float) -> object:
    with _timer(_stop, after):
        return call()


def _row(phase: Phase) -> list[str]:
    seconds, wait = _watch(phase.prepare())
    late = 0.0
    for due in (share * seconds for share in SHARES_OF_THE_CALL):
        wait = max(wait, _lateness(partial(_interrupted, phase.prepare(), due), due))
        if phase.takes_timeout:
            late = max(late, _lateness(partial(phase.prepare(), timeout=due), due))
    figures = [f"{1e3 * value:,.0f}" for value in (seconds, wait, late)]
    figures[2] = figures[2] if phase.takes_timeout else ""
    return [phase.name, *figures, report.verdict(max(wait, late) <= TARGET_SECONDS)]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benches.stopping", description=__doc__)
    parser.add_argument("--vertices", type=int, default=1_000_000)
    parser.add_argument("--phases", nargs="+", default=[""], metavar="TEXT", help="those with TEXT")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        rows = [
            _row(phase)
            for phase in tqdm(phases(options.vertices, Path(folder)), disable=None)
            if any(text in phase.name for text in options.phases)
        ]
    header = ["phase", "ms", "Ctrl-C waits, ms", "`timeout` is late, ms"]
    report.publish(
        report.RESULTS / "stopping.md",
        f"{report.machine()}. Graphs of {options.vertices:,} vertices; a call is cut off after "
        f"{LONGEST_CALL_SECONDS} s.",
        report.table([*header, f"target: {TARGET_SECONDS} s"], rows),
    )


if __name__ == "__main__":
    main()
