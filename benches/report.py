"""Markdown, and the description of the machine that goes with every figure."""

from __future__ import annotations

import os
import platform
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import conauto_rs as ca
from conauto_rs._regression.changes import figure as figure
from tests.support.hooks import KERNELS

RESULTS = Path(__file__).parents[1] / "target" / "bench"


def machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    kernel = os.environ.get("CONAUTO_RS_KERNEL", KERNELS[0])
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, "
        f"{platform.system()}, Python {platform.python_version()}, "
        f"conauto_rs {ca.__version__}, kernel {kernel}"
    )


def table(header: Sequence[str], rows: Iterable[Sequence[object]], *, labels: int = 1) -> str:
    """A table whose first `labels` columns are text and whose others are figures."""
    rule = ["---" if column < labels else "--:" for column in range(len(header))]
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [header, rule, *rows])


def milliseconds(seconds: float) -> str:
    return figure(seconds * 1e3)


def times(ratio: float) -> str:
    return f"{figure(ratio)}x"


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def publish(path: Path, *paragraphs: str) -> None:
    """Print the paragraphs and save them."""
    text = "\n\n".join(paragraph for paragraph in paragraphs if paragraph) + "\n"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    print(text, end="")
