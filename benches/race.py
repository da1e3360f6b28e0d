"""Race conauto_rs against nauty, Traces, bliss, conauto and dejavu."""

from __future__ import annotations

import argparse
import math
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from tqdm import tqdm

import conauto_rs as ca

from . import cases, entrants, further, ours, records, referee, report, standings, unseen
from .cases import TASKS, Case, Trial
from .records import Row, Run, Settings
from .referee import Result

Tasks = dict[str, list[Trial]]
NUMBERINGS = ("shuffled", "given")


def _time_us(case: Case, task: str, trials: Sequence[Trial], limit: float) -> tuple[Result, object]:
    """Our result, and our answer to the first trial."""
    answers = []
    for trial in trials:
        answers.append(ours.run(task, trial, limit))
        if answers[-1].value is None:
            return Result("timeout", limit), None
    if task == "aut" and case.known_group:
        group = ca.automorphisms(trials[0][0].graph)
        if (group.order, len(group.orbits)) != case.known_group:
            return Result("disagrees", limit), None
    return referee.judge(task, answers, limit, None), answers[0].value


def _race_case(
    case: Case, tasks: Tasks, as_given: bool, peers: list[entrants.Peer], limit_a_graph: float
) -> Iterator[Row]:
    # The paper's graphs have a target against conauto itself, so it always runs to the end there.
    to_the_end = ["conauto"] if case.name.startswith(f"{standings.PAPER}/") else []
    group_peers: dict[str, Result] = {}
    hopeless: set[tuple[str, str]] = set()
    for task, trials in tasks.items():
        graph, limit = trials[0][0].graph, limit_a_graph * len(trials[0])
        result, value = _time_us(case, task, trials, limit)
        order = value if isinstance(value, float) else None
        offered = [peer for peer in peers if peer.offers(task, graph)]
        running = [peer for peer in offered if (peer.name, task) not in hopeless]
        results = {peer.name: Result("timeout", limit) for peer in offered} | referee.race(
            running, task, trials, limit=limit, log10_order=order, to_the_end=to_the_end
        )
        for peer in running:
            if results[peer.name].status == "timeout":
                hopeless.update((peer.name, later) for later in peer.implied_by(task))
        if task == "aut":
            group_peers = results
        yield Row(case.name, task, graph.n, order, result, results, group_peers, as_given)


def _repeat_case(case: Case, tasks: Tasks, as_given: bool, saved: Run) -> Iterator[Row]:
    for row in saved.rows:
        if (row.case, row.as_given) == (case.name, as_given) and row.task in tasks:
            trials = tasks[row.task]
            result, value = _time_us(case, row.task, trials, saved.settings.limit * len(trials[0]))
            if isinstance(value, float) and not math.isclose(value, row.log10_order or value):
                result = replace(result, status="disagrees")
            yield replace(row, ours=result)


def _tasks(graphs: list[ca.Graph], as_given: bool, settings: Settings) -> Tasks:
    if as_given:
        return cases.trials_as_given(graphs, settings.seed)
    return cases.trials(graphs, settings.shuffles, settings.seed)


def _offered(settings: Settings) -> list[Case]:
    if settings.folder:
        return cases.from_folder(Path(settings.folder))
    sources = cases.generated, further.generated
    return [case for source in sources for case in source(settings.scale, settings.seed)]


def selects(text: str, name: str) -> bool:
    """A held-out case answers only to the start of its name, so that none is raced by accident."""
    return name.startswith(text) if name.startswith(unseen.PREFIX) else text in name


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benches.race", description=__doc__)
    add = parser.add_argument
    add("folder", nargs="?", help="graph files, a subfolder a group (default: generated graphs)")
    add("--cases", nargs="+", default=[""], metavar="TEXT", help="cases whose name holds any TEXT")
    add("--tasks", nargs="+", default=TASKS, choices=TASKS)
    add("--numberings", nargs="+", default=NUMBERINGS, choices=NUMBERINGS)
    add("--peers", nargs="*", default=entrants.NAMES, choices=entrants.NAMES)
    add("--scale", type=float, default=1, help="factor on the size of generated graphs")
    add("--seed", type=int, default=0, help="of the generated graphs and the shuffles")
    add("--shuffles", type=int, default=3)
    add("--limit", type=float, default=5, help="seconds a graph (default: %(default)s)")
    add("--against", type=Path, metavar="JSON", help="time only us, on a saved run's inputs")
    add(
        "--output",
        type=Path,
        metavar="JSON",
        help="default: race.json or quick.json in target/bench",
    )
    return parser


def main() -> None:
    parser = _parser()
    options = parser.parse_args()
    if min(options.scale, options.shuffles, options.limit) <= 0:
        parser.error("--scale, --shuffles and --limit must be positive")
    saved = records.load(options.against) if options.against else None
    if saved:
        settings, names, skipped = saved.settings, list[str](), saved.skipped
    else:
        settings = Settings(
            options.folder, options.scale, options.seed, options.shuffles, options.limit
        )
        names, skipped = entrants.installed(options.peers)
    versions = saved.versions if saved else entrants.versions(names)
    print(f"peers: {', '.join(versions) or 'none'}", file=sys.stderr)
    for name, reason in skipped.items():
        print(f"skipping {name}: {reason}", file=sys.stderr)

    offered = _offered(settings)
    chosen = [case for case in offered if any(selects(text, case.name) for text in options.cases)]
    if saved:
        chosen = [case for case in chosen if any(row.case == case.name for row in saved.rows)]
    if not chosen:
        groups = dict.fromkeys(case.name.partition("/")[0] for case in offered)
        parser.error(f"no such cases; the groups are {', '.join(groups)}")

    output = options.output or report.RESULTS / ("quick.json" if saved else "race.json")
    run = Run(settings, report.machine(), skipped, one_run=saved is None, versions=versions)
    tqdm.monitor_interval = 0  # a second thread would make forking unsafe
    for case in (bar := tqdm(chosen, unit="case", disable=None)):
        bar.set_description(case.name)
        graphs = case.load()
        if not graphs or not all(map(cases.can_be_raced, graphs)):
            skipped[case.name] = "empty, or has loops, parallel edges or edge colours"
            continue
        graphs = cases.numbered(graphs)
        for as_given in (numbering == "given" for numbering in options.numberings):
            every_task = _tasks(graphs, as_given, settings)
            tasks = {task: trials for task, trials in every_task.items() if task in options.tasks}
            with tempfile.TemporaryDirectory() as scratch:
                peers = [entrants.enter(name, Path(scratch)) for name in names]
                rows = (
                    _repeat_case(case, tasks, as_given, saved)
                    if saved
                    else _race_case(case, tasks, as_given, peers, settings.limit)
                )
                for row in rows:
                    run.rows.append(row)
                    bar.write(standings.one_line(row), file=sys.stderr)
        run.save(output)  # after every case, so that an interrupted race is not lost

    standings.publish(run, output)
    if standings.disagreements(run):
        sys.exit("some answers disagree")


if __name__ == "__main__":
    main()
