"""The peers behind one interface: libraries in a forked child, programs as black boxes."""

from __future__ import annotations

import hashlib
import math
import multiprocessing
import re
import shutil
import signal
import subprocess
from abc import ABC, abstractmethod
from collections.abc import Iterable
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Literal

import numpy as np

import conauto_rs as ca
from tests.support.peers import libraries

from .cases import Sample, Trial
from .timing import OUT_OF_TIME, Answer, fastest

# In the order in which to try them when nothing else is known.
NAMES = ("traces", "dejavu", "bliss", "conauto", "sparse", "sparse-adj", "nauty")
MATRIX_VERTICES = 12_000

# A program's time limit cannot leave out its loading, so it is extended by these.
START_SECONDS = 0.05
LOAD_SECONDS_PER_EDGE = 5e-7
LOAD_SECONDS_PER_MATRIX_CELL = 5e-9


class Crashed(Exception):
    """The peer ended without an answer."""


class Peer(ABC):
    """A solver that remembers its runs on one case, so that none is wasted on a known outcome."""

    def __init__(self, name: str, scratch: Path) -> None:
        self.name = name
        self.scratch = scratch
        self._answers: dict[tuple[str, Trial], Answer] = {}
        self._too_short: dict[tuple[str, Trial], float] = {}

    def run(self, task: str, trial: Trial, limit: float) -> Answer:
        key = task, trial
        if key not in self._answers and limit > self._too_short.get(key, 0):
            answer = self._run(task, trial, limit)
            if answer == OUT_OF_TIME:
                self._too_short[key] = limit
            else:
                self._answers[key] = answer
        return self._answers.get(key, OUT_OF_TIME)

    def implied_by(self, task: str) -> tuple[str, ...]:
        """The tasks that are hopeless once `task` has run out of time."""
        return ()

    @abstractmethod
    def version(self) -> str:
        """Raises `Unavailable` if the peer cannot run here."""

    @abstractmethod
    def offers(self, task: str, graph: ca.Graph) -> bool: ...

    @abstractmethod
    def _run(self, task: str, trial: Trial, limit: float) -> Answer: ...


class Library(Peer):
    """Decides a pair by labelling both graphs. Comparing the two forms is not timed.

    A name that ends in "-adj" switches on nauty's invariant for digraphs.
    """

    @property
    def engine(self) -> str:
        return self.name.removesuffix("-adj")

    def version(self) -> str:
        return libraries.version(self.engine)

    def offers(self, task: str, graph: ca.Graph) -> bool:
        if self.engine == "nauty" and graph.n > MATRIX_VERTICES:
            return False
        return self.name != "traces" if graph.directed else self.name == self.engine

    def implied_by(self, task: str) -> tuple[str, ...]:
        return ("same", "differ") if task in ("canon", "same") else ()

    def _run(self, task: str, trial: Trial, limit: float) -> Answer:
        if len(trial) == 1:
            return self._in_child(trial[0], task == "canon", limit)
        first = self.run("canon", trial[:1], limit)
        second = self.run("canon", trial[1:], limit - first.seconds)
        if OUT_OF_TIME in (first, second):
            return OUT_OF_TIME
        return Answer(first.seconds + second.seconds, first.value == second.value)

    def _in_child(self, sample: Sample, canonical: bool, limit: float) -> Answer:
        context = multiprocessing.get_context("fork")
        receiver, sender = context.Pipe(duplex=False)
        child = context.Process(target=self._solve, args=(sample, canonical, limit, sender))
        with receiver:
            with sender:
                child.start()
            child.join()
            if child.exitcode == -signal.SIGALRM:
                return OUT_OF_TIME
            if child.exitcode:
                raise Crashed
            answer: Answer = receiver.recv()
        return answer

    def _solve(self, sample: Sample, canonical: bool, limit: float, sender: Connection) -> None:
        n, directed = sample.graph.n, sample.graph.directed
        colors = None if sample.graph.node_colors is None else np.array(sample.graph.node_colors)
        batch = libraries.Batch([n], [len(sample.edges)], sample.edges, directed, colors)
        solve = partial(libraries.solve, self.engine, batch, adjacencies=self.name != self.engine)
        runs = []

        def attempt() -> Answer:
            runs.append(solve(canonical=canonical, limit=limit))
            return Answer(float(runs[-1].seconds[0]))

        seconds = fastest(attempt).seconds
        if canonical:
            edges = runs[0].positions.astype(np.int64)[sample.edges]
            cells = np.sort((edges if directed else np.sort(edges)) @ [n, 1])
            placed = b"" if colors is None else colors[runs[0].positions.argsort()].tobytes()
            sender.send(Answer(seconds, hashlib.sha256(cells.tobytes() + placed).digest()))
        else:
            sender.send(Answer(seconds, float(runs[0].log10_orders[0])))


class Program(Peer):
    """A command on PATH that prints its own solving time."""

    command: str
    file_format: Literal["dimacs", "sivalab"]

    def version(self) -> str:
        if not shutil.which(self.command):
            raise libraries.Unavailable(f"{self.command} is not on PATH")
        return self.command

    def _run(self, task: str, trial: Trial, limit: float) -> Answer:
        command = [self.command, *self._options(task), *(self._file(sample) for sample in trial)]
        allowed = limit + START_SECONDS + sum(map(self._loading_seconds, trial))

        def attempt() -> Answer:
            try:
                output = subprocess.check_output(command, text=True, timeout=allowed)
            except subprocess.TimeoutExpired:
                return OUT_OF_TIME
            except subprocess.CalledProcessError:
                raise Crashed from None
            return self._parse(task, output)

        return fastest(attempt)

    def _file(self, sample: Sample) -> str:
        path = self.scratch / f"{id(sample)}.{self.name}"
        if not path.exists():
            ca.write(path, [sample.graph], format=self.file_format)
        return str(path)

    def _loading_seconds(self, sample: Sample) -> float:
        return LOAD_SECONDS_PER_EDGE * len(sample.edges)

    @abstractmethod
    def _options(self, task: str) -> list[str]: ...

    @abstractmethod
    def _parse(self, task: str, output: str) -> Answer: ...


def _printed(pattern: str, output: str) -> str:
    found = re.search(pattern, output)
    if found is None:
        raise Crashed
    return found[1]


class Conauto(Program):
    command, file_format = "conauto-2.03", "sivalab"

    def offers(self, task: str, graph: ca.Graph) -> bool:
        return task != "canon" and graph.n <= MATRIX_VERTICES and graph.node_colors is None

    def implied_by(self, task: str) -> tuple[str, ...]:
        # It finds the groups of both graphs before it matches them.
        return ("same", "differ") if task == "aut" else ()

    def _loading_seconds(self, sample: Sample) -> float:
        return super()._loading_seconds(sample) + LOAD_SECONDS_PER_MATRIX_CELL * sample.graph.n**2

    def _options(self, task: str) -> list[str]:
        return ["-aut"] if task == "aut" else ["-t", "iso"]

    def _parse(self, task: str, output: str) -> Answer:
        seconds = float(_printed(r"seconds: (\S+)", output))
        if task != "aut":
            return Answer(seconds, not _printed(r"are( NOT|) isomorphic", output))
        powers = re.findall(r"(\d+)(?:\^(\d+))?", _printed(r"\|Aut\|:(.*)", output))
        return Answer(seconds, sum(math.log10(int(p)) * int(e or 1) for p, e in powers))


class Dejavu(Program):
    command, file_format = "dejavu", "dimacs"

    def version(self) -> str:
        command = [super().version(), "--version"]
        return f"dejavu {subprocess.check_output(command, text=True, timeout=10).strip()}"

    def offers(self, task: str, graph: ca.Graph) -> bool:
        return task == "aut" and not graph.directed

    def _options(self, task: str) -> list[str]:
        return ["--silent", "--benchmark-lines"]

    def _parse(self, task: str, output: str) -> Answer:
        mantissa, exponent = _printed(r"symmetries=([^,]+)", output).split("*10^")
        seconds = float(_printed(r"solve_time=(\S+)ms", output)) / 1e3
        return Answer(seconds, math.log10(float(mantissa)) + int(exponent))


def enter(name: str, scratch: Path) -> Peer:
    """A peer that has no runs to remember yet, and may write its input files in `scratch`."""
    if name in ("conauto", "dejavu"):
        return (Conauto if name == "conauto" else Dejavu)(name, scratch)
    return Library(name, scratch)


def installed(names: Iterable[str]) -> tuple[list[str], dict[str, str]]:
    """The peers that can run here, and why each of the others cannot."""
    present, missing = [], {}
    for name in names:
        try:
            enter(name, Path()).version()
            present.append(name)
        except libraries.Unavailable as reason:
            missing[name] = str(reason)
    return present, missing


def versions(names: Iterable[str]) -> list[str]:
    """What these installed peers are, to be quoted with their times."""
    return list(dict.fromkeys(enter(name, Path()).version() for name in names))
