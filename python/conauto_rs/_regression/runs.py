"""One file's graphs: run, and set against an earlier run."""

from collections.abc import Collection, Sequence

from .._batch import classify
from .._core import Graph, are_isomorphic, certificate
from .._solve import automorphisms
from . import clock
from .baseline import FileRun
from .changes import Bound, Change, never_reached
from .facts import Facts


def tasks_of(graphs: Sequence[Graph], shuffled: Sequence[Graph]) -> dict[str, clock.Call]:
    return {
        "group": lambda: list(map(automorphisms, graphs)),
        "certificate": lambda: list(map(certificate, graphs)),
        "match": lambda: list(map(are_isomorphic, graphs, shuffled)),
        "classify": lambda: classify(graphs, threads=1),
    }


def timed(tasks: dict[str, clock.Call], facts: list[Facts]) -> FileRun:
    return FileRun(
        {name: clock.seconds(call) for name, call in tasks.items()}, clock.yardstick(), facts
    )


def slowdowns(
    before: FileRun, now: FileRun, tasks: dict[str, clock.Call], bound: Bound
) -> list[Change]:
    """The tasks that are too slow on every try, allowing for a machine that has slowed down."""

    def retry(names: Collection[str]) -> dict[str, float]:
        run = timed({name: tasks[name] for name in names}, [])
        allowance = max(1, run.yardstick / before.yardstick)
        return {name: seconds / allowance for name, seconds in run.seconds.items()}

    suspects = {
        name: seconds
        for name, seconds in before.seconds.items()
        if name in tasks and bound.exceeded(seconds, now.seconds[name])
    }
    return never_reached(suspects, retry, bound)
