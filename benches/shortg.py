"""`conauto-rs unique` against nauty's `shortg` and `uniqg`: python -m benches.shortg

Whole processes are timed, on shuffled copies of all graphs on some number of vertices, in random
order. Needs nauty's programs on PATH, of which `uniqg` may be missing, and Linux for the memory.
"""

from __future__ import annotations

import argparse
import random
import shutil
import statistics
import subprocess
import sys
import sysconfig
import tempfile
from functools import partial
from pathlib import Path

from tests.support.peers import nauty_tools

from .timing import clocked

PEERS = ("shortg", "uniqg")
TARGET_SPEEDUP = 5.0  # against shortg
MORE_DUPLICATES = 10
# What counts as no growth, since the peak varies a little from run to run.
MAX_MEMORY_GROWTH = 1.1

# A child's peak memory counts its parent's at the fork, so a small parent has to start it.
PEAK_OF_CHILD = """
import os, sys
child = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ)
_, status, usage = os.wait4(child, 0)
print(usage.ru_maxrss)
sys.exit(status != 0)
"""


def nauty(tool: str, *arguments: str, data: bytes = b"") -> bytes:
    return nauty_tools.run(tool, "-q", *arguments, data=data)


def shuffled_copies(graphs: bytes, copies: int) -> bytes:
    lines = nauty("ranlabg", "-S1", data=graphs * copies).splitlines(keepends=True)
    random.Random(1).shuffle(lines)
    return b"".join(lines)


def peak_megabytes(command: list[str]) -> float:
    measured = [sys.executable, "-S", "-c", PEAK_OF_CHILD, *command]
    return int(subprocess.run(measured, stdout=subprocess.PIPE, check=True).stdout) / 1024


def classes_in(graphs: bytes) -> list[bytes]:
    return sorted(nauty("labelg", data=graphs).split())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vertices", type=int, default=9)
    parser.add_argument("--copies", type=int, default=4)
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()

    program = shutil.which("conauto-rs", path=sysconfig.get_path("scripts"))
    peers = {tool: path for tool in PEERS if (path := nauty_tools.find(tool))}
    if not program or "shortg" not in peers:
        sys.exit("this needs conauto-rs and nauty's programs")
    for tool in PEERS:
        found = nauty_tools.run(tool, "--version").decode().strip() if tool in peers else "missing"
        print(f"{tool}: {found}")

    graphs = nauty("geng", str(arguments.vertices))
    expected = classes_in(graphs)
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, "in.g6"), Path(folder, "out.g6")
        source.write_bytes(shuffled_copies(graphs, arguments.copies))
        ours = [program, "unique", "--no-progress", str(source), "-o", str(output)]
        commands = {
            **{tool: [path, "-q", str(source), str(output)] for tool, path in peers.items()},
            "conauto-rs unique": ours,
            "conauto-rs unique --threads 1": [*ours, "--threads", "1"],
        }
        times: dict[str, list[float]] = {name: [] for name in commands}
        for _ in range(arguments.runs):
            for name, command in commands.items():
                output.unlink(missing_ok=True)
                times[name].append(clocked(partial(subprocess.run, command, check=True))[0])
                if classes_in(output.read_bytes()) != expected:
                    sys.exit(f"{name} gave a wrong answer")
        memory = peak_megabytes(ours)
        source.write_bytes(shuffled_copies(graphs, arguments.copies * MORE_DUPLICATES))
        more_memory = peak_megabytes(ours)

    medians = {name: statistics.median(values) for name, values in times.items()}
    speedups = {name: medians["shortg"] / median for name, median in medians.items()}
    print(f"{arguments.copies} copies of {len(expected):,} graphs, median of {arguments.runs} runs")
    for name, median in medians.items():
        print(f"{name:<32}{median:7.2f} s{speedups[name]:7.2f}x")
    print(
        f"peak memory {memory:.1f} MB; with {MORE_DUPLICATES} times the copies {more_memory:.1f} MB"
    )
    met = (
        speedups["conauto-rs unique"] >= TARGET_SPEEDUP
        and more_memory <= MAX_MEMORY_GROWTH * memory
    )
    print(f"target ({TARGET_SPEEDUP:g}x, no growth in memory): {'met' if met else 'MISSED'}")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
