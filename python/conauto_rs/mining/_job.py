"""The keywords `timeout`, `threads` and `progress` of the mining functions."""

import operator
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from .. import _core

_SECONDS_PER_REDRAW = 0.1


@contextmanager
def running(
    timeout: float | None, threads: int | None, progress: bool, unit: str
) -> Iterator[_core._Job]:
    """Start the clock of a job. With `progress`, a bar counts its tasks in `unit` meanwhile."""
    if threads is not None:
        if not hasattr(threads, "__index__"):
            raise TypeError(f"threads must be an integer or None, not {threads!r}")
        if threads < 1:
            raise ValueError(f"threads must be at least 1, not {threads!r}")
        threads = min(operator.index(threads), sys.maxsize)
    if not progress:
        yield _core._Job(timeout, threads)
        return
    try:
        from tqdm.auto import tqdm
    except ImportError as error:
        raise ImportError(
            "progress=True needs tqdm: install it, or this package's extra 'progress'"
        ) from error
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
