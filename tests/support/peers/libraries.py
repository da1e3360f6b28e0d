"""nauty, Traces and bliss, called through small shims that are compiled on first use."""

from __future__ import annotations

import ctypes
import hashlib
import os
import shutil
import subprocess
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

SOURCES = Path(__file__).parent
BUILT = SOURCES.parents[2] / "target" / "peers"

# Compiler, source and pkg-config package of each shim, and the shim of each engine.
_NAUTY = ("cc", "nauty_shim.c", "nauty")
_BLISS = ("c++", "bliss_shim.cpp", "libbliss-cxx")
_SHIMS = {"nauty": _NAUTY, "sparse": _NAUTY, "traces": _NAUTY, "bliss": _BLISS}


class Unavailable(Exception):
    """A peer cannot run on this machine; the message says why."""


@dataclass(frozen=True)
class Batch:
    """Graphs with no loops or parallel edges, their edges and colours laid end to end."""

    sizes: ArrayLike
    edge_counts: ArrayLike
    edges: ArrayLike
    directed: bool
    colors: ArrayLike | None = None


@dataclass(frozen=True)
class Solved:
    """The answers for a `Batch`; see `Job` in shim.h."""

    seconds: NDArray[np.float64]
    log10_orders: NDArray[np.float64]
    positions: NDArray[np.int32]
    orbits: NDArray[np.int32]


class _Job(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_int32) for name in ("count", "directed", "canonical", "give_up")),
        ("adjacencies", ctypes.c_int32),
        ("limit", ctypes.c_double),
        *((name, ctypes.c_void_p) for name in ("sizes", "edge_counts", "edges", "colors")),
        *((name, ctypes.c_void_p) for name in ("seconds", "log10_orders", "positions", "orbits")),
    )


def _output_of(*command: str | Path) -> str:
    try:
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout
    except FileNotFoundError:
        raise Unavailable(f"{command[0]} is not on PATH") from None
    except subprocess.CalledProcessError as error:
        raise Unavailable(f"{command[0]}: {error.stderr.strip()}") from None


def _flags(package: str) -> list[str]:
    """conda-forge's nauty is newer than Debian's, but only its programs on PATH lead to it."""
    if package == "nauty" and (program := shutil.which("dreadnaut")):
        prefix = Path(program).resolve().parents[1]
        if (archive := prefix / "lib" / "libnauty.a").exists():
            return [f"-I{prefix / 'include' / 'nauty'}", str(archive)]
    return _output_of("pkg-config", "--short-errors", "--cflags", "--libs", package).split()


@cache
def _library(compiler: str, source: str, package: str) -> ctypes.CDLL:
    command = [compiler, "-O2", "-shared", "-fPIC", str(SOURCES / source), *_flags(package)]
    # The headers are part of this text, so another version of the peer gets another file.
    text = _output_of(*command, "-E") + " ".join(command)
    library = BUILT / f"{package}-{hashlib.sha256(text.encode()).hexdigest()[:16]}.so"
    if not library.exists():
        BUILT.mkdir(parents=True, exist_ok=True)
        partial = library.with_suffix(f".{os.getpid()}")
        _output_of(*command, "-o", partial)
        partial.replace(library)
    return ctypes.CDLL(str(library))


def load(engine: str) -> Any:
    """The engine's entry point. Raises `Unavailable` if its library or a compiler is missing."""
    return getattr(_library(*_SHIMS[engine]), f"solve_{engine}")


def version(engine: str) -> str:
    """The name and version of the library that has the engine. Raises as `load` does."""
    text = ctypes.c_char_p.in_dll(_library(*_SHIMS[engine]), "peer_version").value or b""
    return text.decode()


def solve(
    engine: str,
    batch: Batch,
    *,
    canonical: bool,
    limit: float = 0,
    give_up: bool = False,
    adjacencies: bool = True,
) -> Solved:
    """Solve each graph. Passing `limit` seconds kills the process, unless `give_up`."""
    sizes, edge_counts, edges = (
        np.ascontiguousarray(array, dtype=np.int32)
        for array in (batch.sizes, batch.edge_counts, batch.edges)
    )
    colors = None if batch.colors is None else np.ascontiguousarray(batch.colors, dtype=np.int32)
    count, vertices = len(sizes), int(sizes.sum())
    solved = Solved(
        np.zeros(count), np.zeros(count), np.zeros(vertices, np.int32), np.zeros(vertices, np.int32)
    )
    arrays = (sizes, edge_counts, edges, colors, *vars(solved).values())
    addresses = (None if array is None else array.ctypes.data for array in arrays)
    load(engine)(
        ctypes.byref(
            _Job(count, batch.directed, canonical, give_up, adjacencies, limit, *addresses)
        )
    )
    return solved
