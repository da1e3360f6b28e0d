"""Runs jobs on one build: `python -m benches.regression.worker BUILD JOBS count|time`."""

from __future__ import annotations

import gc
import os
import pickle
import subprocess
import sys
import time
import warnings
from pathlib import Path

import conauto_rs as ca

from .jobs import Call, Job

# Callgrind writes its counts out whenever this function of the C library is called.
MARKER = os.getppid
# A sample lasts at least this long, which is far above the clock's resolution.
SAMPLE_SECONDS = 0.002


def _warmed_up(job: Job) -> Call:
    gc.collect()
    call = job()
    call()
    return call


def _start_counting() -> None:
    """Callgrind starts switched off, since it would spend most of its time on the imports."""
    command = ["vgdb", f"--pid={os.getpid()}", "--max-invoke-ms=0", "instrumentation", "on"]
    switch = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while switch.poll() is None:  # callgrind listens only while its program is running
        pass
    if switch.returncode:
        sys.exit("vgdb could not switch callgrind on")


def _count(jobs: list[Job]) -> None:
    calls = list(map(_warmed_up, jobs))
    _start_counting()
    for call in calls:
        MARKER()
        call()
        MARKER()


def _sample(call: Call) -> float:
    start, calls = time.perf_counter(), 0
    while (seconds := time.perf_counter() - start) < SAMPLE_SECONDS or not calls:
        call()
        calls += 1
    return seconds / calls


def _time(jobs: list[Job]) -> None:
    """Answers each job's number on standard input with the seconds that a call took."""
    calls: dict[str, Call] = {}
    for line in sys.stdin:
        if line not in calls:
            calls = {line: _warmed_up(jobs[int(line)])}
        print(_sample(calls[line]), flush=True)


def main(build: str, path: str, mode: str) -> None:
    if not Path(ca.__file__).is_relative_to(build):
        sys.exit(f"imported {ca.__file__} instead of the build in {build}")
    warnings.simplefilter("ignore")  # the tests have shown them already
    gc.disable()
    jobs = pickle.loads(Path(path).read_bytes())
    gc.freeze()
    (_count if mode == "count" else _time)(jobs)


if __name__ == "__main__":
    main(*sys.argv[1:])
