"""The file that `bench --save` writes."""

import importlib
import json
import math
from typing import Any, NamedTuple

from .._files.blame import reading_as
from .._files.source import split_compression
from .._files.target import open_target
from .facts import Facts

_FORMAT_KEY, _FORMAT = "conauto-rs bench", 1


class FileRun(NamedTuple):
    seconds: dict[str, float]
    # The time of `clock.yardstick` beside them.
    yardstick: float
    graphs: list[Facts]


class Baseline(NamedTuple):
    version: str
    machine: str
    files: dict[str, FileRun]

    def save(self, path: str) -> None:
        files = {name: run._asdict() for name, run in self.files.items()}
        fields = {_FORMAT_KEY: _FORMAT, **self._asdict(), "files": files}
        with open_target(path) as put:
            put(json.dumps(fields, indent=1).encode() + b"\n")

    @classmethod
    def load(cls, path: str) -> "Baseline":
        unpacker = importlib.import_module(split_compression(path)[1] or "io")
        with unpacker.open(path, "rb") as file, reading_as("a baseline of bench --save", path):
            fields = json.load(file)
            if fields[_FORMAT_KEY] != _FORMAT:
                raise ValueError("it needs a later release")
            files = {name: _file_run(**run) for name, run in fields["files"].items()}
            return cls(str(fields["version"]), str(fields["machine"]), files)


def _file_run(seconds: Any, yardstick: Any, graphs: Any) -> FileRun:
    if not all(0 < time < math.inf for time in [yardstick, *seconds.values()]):
        raise ValueError("a time is not above 0")
    if not all(isinstance(facts, dict) and facts for facts in graphs):
        raise ValueError("a graph has no record")
    return FileRun(seconds, yardstick, list(graphs))
