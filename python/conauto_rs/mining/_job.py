"""The keywords `timeout`, `threads` and `progress` of the mining functions."""

import operator
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from .. import _core
from .._batch import bar_class, thread_count

_SECONDS_PER_REDRAW = 0.1


def whole_number(name: str, value: int, least: int, most: int | None = None) -> int:
    """Checks an argument."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    if value < least or (most is not None and value > most):
        bounds = f"at least {least}" if most is None else f"from {least} to {most}"
        raise ValueError(f"{name} must be {bounds}, not {value!r}")
    return operator.index(value)


@contextmanager
def running(
    timeout: float | None, threads: int | None, progress: bool, unit: str
) -> Iterator[_core._Job]:
    """Start the clock of a job. With `progress`, a bar counts its tasks in `unit` meanwhile."""
    threads = thread_count(threads)
    if not progress:
        yield _core._Job(timeout, threads)
        return
    tqdm = bar_class()
    job, ended = _core._Job(timeout, threads), threading.Event()

    # The caller's thread is in Rust until the end, so another one draws.
    def draw() -> None:
        with tqdm(unit=f" {unit}") as bar:
            is_last = False
            while not is_last:
                is_last = ended.wait(_SECONDS_PER_REDRAW)
                done, bar.total = job.progress()
                bar.update(done - bar.n)

    drawer = threading.Thread(target=draw, daemon=True)
    drawer.start()
    try:
        yield job
    finally:
        ended.set()
        drawer.join()
