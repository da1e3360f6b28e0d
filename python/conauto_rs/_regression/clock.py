"""Times that another day's can be set against."""

import os
import platform
import time
from collections.abc import Callable

from .._core import _kernels

Call = Callable[[], object]

# A sample lasts at least this long, which is more than a tick of Windows's clock.
_SAMPLE_SECONDS = 0.02
# Samples are taken until there are so many, or they have taken so long.
_SAMPLES, _ENOUGH_SECONDS = 5, 1.0
_YARDSTICK_ITEMS = 1 << 16


def machine() -> str:
    """Times are judged only between runs that agree in this."""
    kernel = os.environ.get("CONAUTO_RS_KERNEL") or _kernels()[0]
    python = ".".join(platform.python_version_tuple()[:2])
    return f"{platform.system()} {platform.machine()}, {kernel} kernel, Python {python}"


def _sample(call: Call) -> float:
    start, calls = time.process_time(), 0
    while (seconds := time.process_time() - start) < _SAMPLE_SECONDS:
        call()
        calls += 1
    return seconds / calls


def seconds(call: Call) -> float:
    """The least processor time of a call. Waiting for a busy core does not count."""
    samples = [_sample(call)]
    while len(samples) < _SAMPLES and sum(samples) < _ENOUGH_SECONDS:
        samples.append(_sample(call))
    return min(samples)


def yardstick() -> float:
    """The seconds of fixed work that is not ours, which tell how slow the machine is now."""
    return seconds(lambda: sorted({i * i % _YARDSTICK_ITEMS: i for i in range(_YARDSTICK_ITEMS)}))
