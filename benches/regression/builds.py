"""Copies of the built package, and the processes that run jobs on them."""

from __future__ import annotations

import hashlib
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import conauto_rs as ca

from .jobs import Job

PRESENT = Path(ca.__file__).parent
ROOT = Path(__file__).parents[2]
# These take chance and idle threads out of a process.
STEADY = {
    "PYTHONHASHSEED": "0",
    "PYTHONDONTWRITEBYTECODE": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
}


class WorkerFailed(Exception):
    """A build could not run the jobs."""


def _copy(package: Path, folder: Path) -> Path:
    ignored = shutil.ignore_patterns("__pycache__")
    return Path(shutil.copytree(package, folder / PRESENT.name, ignore=ignored))


def keep_present(store: Path) -> str:
    """Copies the present build into `store`, under a name that its contents decide."""
    store.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=store) as scratch:
        package = _copy(PRESENT, Path(scratch, "build"))
        contents = (path.read_bytes() for path in sorted(package.rglob("*")) if path.is_file())
        name = hashlib.sha256(b"".join(contents)).hexdigest()[:16]
        if not kept(store, name):
            shutil.rmtree(store / name, ignore_errors=True)
            package.parent.rename(store / name)
    return name


def kept(store: Path, name: str | None) -> Path | None:
    """The package that was kept under this name, if it is still there."""
    return package if name and (package := store / name / PRESENT.name).is_dir() else None


class Stage:
    """A scratch folder with a build and the jobs. Paths are equally long on every stage."""

    def __init__(self, folder: Path, package: Path, jobs: Sequence[Job]) -> None:
        self.folder, self.package = folder, package
        _copy(package, folder)
        (folder / "jobs").write_bytes(pickle.dumps(list(jobs)))

    @contextmanager
    def worker(
        self, mode: str, *launcher: str, **environment: str
    ) -> Iterator[subprocess.Popen[str]]:
        arguments = [str(self.folder), str(self.folder / "jobs"), mode]
        with subprocess.Popen(
            [*launcher, sys.executable, "-m", f"{__package__}.worker", *arguments],
            cwd=ROOT,
            env={**os.environ, **STEADY, **environment, "PYTHONPATH": str(self.folder)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        ) as process:
            try:
                yield process
            finally:
                process.kill()

    def failure(self) -> WorkerFailed:
        return WorkerFailed(f"the build in {self.package} could not run the cases; see above")


@contextmanager
def staged(package: Path, jobs: Sequence[Job]) -> Iterator[Stage]:
    with tempfile.TemporaryDirectory() as scratch:
        yield Stage(Path(scratch), package, jobs)
