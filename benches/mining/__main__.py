"""Race the mining functions against other programs: python -m benches.mining [NAME...]

Peers are looked for on PATH, and left out if they are not there. A wrong answer ends the run.
"""

from __future__ import annotations

import argparse
import importlib
import pkgutil
import sys
import tempfile
from pathlib import Path

from tests.support import corpus

from ..report import RESULTS, machine, publish
from .frame import Bench, Race, Timing, report


def all_races() -> list[Race]:
    found = pkgutil.iter_modules([str(Path(__file__).parent)])
    modules = [
        importlib.import_module(f".{m.name}", __package__) for m in found if m.name[0] != "_"
    ]
    return [race for module in modules for race in getattr(module, "RACES", ())]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="run the jobs whose race/job holds one of these")
    parser.add_argument("--list", action="store_true", help="only print the jobs' names")
    parser.add_argument("--limit", type=float, default=30, help="seconds for a run of a peer")
    parser.add_argument("--corpus", type=Path, default=corpus.FOLDER)
    options = parser.parse_args()
    if not options.list and not options.corpus.is_dir():
        parser.error(f"no corpus at {options.corpus}; pass --corpus or set CONAUTO_RS_CORPUS")

    reports = []
    for race in all_races():
        timings: dict[str, Timing] = {}
        for job, run in race.jobs.items():
            name = f"{race.name}/{job}"
            if options.names and not any(part in name for part in options.names):
                continue
            print(name, file=sys.stdout if options.list else sys.stderr, flush=True)
            if not options.list:
                with tempfile.TemporaryDirectory() as folder:
                    timings[job] = run(Bench(options.corpus.resolve(), Path(folder), options.limit))
        if timings:
            reports.append(report(race, timings))
    if reports:
        publish(RESULTS / "mining.md", machine(), *reports)
    elif not options.list:
        parser.error("no job has such a name; see --list")


if __name__ == "__main__":
    main()
