"""A race's results, and the JSON file that keeps them."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from .referee import Result

FORMAT = 1


@dataclass(frozen=True)
class Settings:
    """What decides the inputs, so that a later run can repeat them."""

    folder: str | None
    scale: float
    seed: int
    shuffles: int
    limit: float


@dataclass(frozen=True)
class Row:
    """One task of one case. `group_peers` holds the times for the group, which may stand in."""

    case: str
    task: str
    vertices: int
    log10_order: float | None
    ours: Result
    peers: dict[str, Result]
    group_peers: dict[str, Result]
    as_given: bool = False  # or else shuffled

    @property
    def group(self) -> str:
        return self.case.partition("/")[0]

    def marked(self, name: str) -> str:
        """The name of its case or group, which stands for the shuffles unless it says otherwise."""
        return f"{name}, as given" if self.as_given else name


@dataclass(frozen=True)
class Run:
    settings: Settings
    machine: str
    skipped: dict[str, str]  # peers and cases, with the reasons
    one_run: bool  # False if the peers' times were taken from an earlier run
    rows: list[Row] = field(default_factory=list)
    versions: list[str] = field(default_factory=list)  # of the peers

    def save(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps({"format": FORMAT, **asdict(self)}, indent=1) + "\n")


def load(path: Path) -> Run:
    data = json.loads(path.read_text())
    if data.pop("format", None) != FORMAT:
        raise ValueError(f"{path} is not a race in format {FORMAT}")
    for row in data["rows"]:
        row["ours"] = Result(**row["ours"])
        for key in ("peers", "group_peers"):
            row[key] = {name: Result(**result) for name, result in row[key].items()}
    data["settings"] = Settings(**data["settings"])
    data["rows"] = [Row(**row) for row in data["rows"]]
    return Run(**data)
