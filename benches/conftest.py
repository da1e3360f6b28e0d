"""Ties `benches.regression` to pytest-benchmark, which chooses, saves and finds the baselines."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest

from benches import cases
from benches.regression import builds, judge
from benches.regression.jobs import Job
from conauto_rs._regression.changes import Bound

JOBS = pytest.StashKey[dict[str, Job]]()
BASELINES = pytest.StashKey[list[dict[str, Any]]]()
VERDICTS = pytest.StashKey[list[judge.Verdict]]()
# With any of these, pytest-benchmark has a use for its own timings even while we judge.
NEED_TIMES = ("save", "autosave", "json", "histogram", "compare_fail", "cprofile")


def bound(text: str) -> Bound:
    """pytest names this function when it refuses a value."""
    return Bound.parse(text)


def pytest_addoption(parser: pytest.Parser) -> None:
    add = parser.getgroup("regression").addoption
    add("--judge", choices=judge.METHODS, help="fail if slower than --benchmark-compare's baseline")
    add("--slowdown", type=bound, help="the growth allowed, such as 5%% or 0.001 (seconds)")
    add("--graphs", type=Path, help="a folder of graph files to measure as well")


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    if "own_file" in metafunc.fixturenames:
        folder = metafunc.config.getoption("graphs")
        paths = cases.graph_files(folder) if folder else []
        names = [path.relative_to(folder).as_posix() for path in paths]
        metafunc.parametrize("own_file", [path.resolve() for path in paths], ids=names)


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    if not config.getoption("graphs"):
        items[:] = [item for item in items if "own_file" not in getattr(item, "fixturenames", ())]


def pytest_sessionstart(session: pytest.Session) -> None:
    config = session.config
    if (folder := config.getoption("graphs")) and not cases.graph_files(folder):
        raise pytest.UsageError(f"{folder} is not a folder of graph files")
    if config.getoption("judge") and BASELINES not in config.stash:
        raise pytest.UsageError("there is no baseline to compare with; run `make bench-save`")


def _store(config: pytest.Config) -> Path:
    storage = config.getoption("benchmark_storage").removeprefix("file://")
    return Path(".benchmarks" if "://" in storage else storage).resolve() / "builds"


def pytest_benchmark_update_json(config: pytest.Config, output_json: dict[str, Any]) -> None:
    if config.getoption("benchmark_save") or config.getoption("benchmark_autosave"):
        output_json[judge.BUILD_KEY] = builds.keep_present(_store(config))


def pytest_benchmark_compare_machine_info(
    config: pytest.Config, compared_benchmark: dict[str, Any]
) -> None:
    config.stash.setdefault(BASELINES, []).append(compared_benchmark)


@pytest.fixture
def measure(request: pytest.FixtureRequest, benchmark: Any) -> Callable[[Job], Any]:
    """Runs a job for its result, and has it timed now or judged after the tests."""
    config = request.config
    if config.getoption("judge") and not any(
        config.getoption(f"benchmark_{name}") for name in NEED_TIMES
    ):
        benchmark.disabled = True

    def run(job: Job) -> Any:
        config.stash.setdefault(JOBS, {})[judge.short_name(request.node.nodeid)] = job
        return benchmark(job())

    return run


def pytest_sessionfinish(session: pytest.Session) -> None:
    config = session.config
    method, jobs = config.getoption("judge"), config.stash.get(JOBS, {})
    if not (method and jobs and session.exitstatus == pytest.ExitCode.OK):
        return
    for baseline in config.stash[BASELINES]:
        try:
            verdict = judge.compare(
                baseline, _store(config), jobs, method, config.getoption("slowdown")
            )
        except (judge.CannotCompare, builds.WorkerFailed) as error:
            verdict = judge.Verdict(False, f"Not compared: {error}.")
        config.stash.setdefault(VERDICTS, []).append(verdict)
        if not verdict.passed:
            session.exitstatus = pytest.ExitCode.TESTS_FAILED


def pytest_unconfigure(config: pytest.Config) -> None:
    """The verdict comes last, below pytest's count of the answers that were right."""
    for verdict in config.stash.get(VERDICTS, []):
        print(f"\n{verdict.text}")
