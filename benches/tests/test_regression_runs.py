"""How `make bench-compare` judges: its arithmetic, and whole runs on real builds."""

import json
import math
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

import conauto_rs as ca
from benches.regression import builds, clocks, collection_jobs, counts, jobs, judge, phases
from benches.regression.phases import Profile
from conauto_rs import families
from conauto_rs._regression import changes
from conauto_rs._regression.changes import Bound, Change

ROOT = Path(__file__).parents[2]
OLD_BASELINE = ROOT / "tests" / "pinned" / "benchmark-baseline-1.json"

PROFILE = """events: Ir
fn=_PyEval_EvalFrameDefault
0 50
cfn=_core::input::read
calls=1 0
0 {conversion}
fn=_core::input::read
0 100
cfn=memcpy
calls=2 0
0 {copying}
fn=<conauto_core::refine::Refiner>::run'2
0 600
cfn=conauto_core::bits::x86::avx2
calls=1 0
0 300
fn=conauto_core::bits::x86::avx2
0 200
cfn=memcpy
calls=1 0
0 100
fn=memcpy
0 {copied}
"""


def profile(copying):
    text = PROFILE.format(copying=copying, conversion=100 + copying, copied=100 + copying)
    return Profile.parse(text)


def test_shared_code_is_charged_to_the_phase_that_called_it():
    assert profile(300).total == 1350
    assert profile(300).by_phase() == {"Python": 50, "conversion": 400, "refinement": 900}
    assert phases.blame(profile(300), profile(360)) == "conversion (+15.0%)"
    assert phases.blame(profile(300), profile(100)) == "conversion (-50.0%)"


def test_a_bound_is_a_percentage_or_seconds():
    assert Bound.parse("5%").exceeded(100, 106) and not Bound.parse("5%").exceeded(100, 104)
    assert Bound.parse("0.5").exceeded(100, 101) and not Bound.parse("0.5").exceeded(0.1, 0.5)
    for text in ("fast", "-1%", "nan"):
        with pytest.raises(ValueError):
            Bound.parse(text)


def test_a_timed_change_must_be_both_consistent_and_large():
    def found(losses, ratio):
        rounds = [(1, ratio)] * losses + [(1, 1 / ratio)] * (clocks.ROUNDS - losses)
        return clocks.significant("case", rounds, Bound(5))

    assert found(21, 1.15) == Change("case", 1, 1.15) and not found(3, 1.15).slower
    assert found(20, 2) is None and found(24, 1.04) is None
    chance = sum(math.comb(clocks.ROUNDS, k) for k in range(clocks.DISSENTING_ROUNDS + 1))
    assert chance / 2**clocks.ROUNDS < 1 / 7000


def test_the_table_is_short_and_starts_with_the_worst():
    found = [Change(f"case{size}", 100, 100 + size, "search") for size in range(-5, 40) if size]
    lines = changes.table(found, "ms", 1).splitlines()
    assert lines[1].split() == ["case39", "100", "139", "+39.0%", "search"]
    assert lines[11] == "and 29 more that are slower" and len(lines) == 17


def bench(storage, *options):
    pytest.importorskip("pytest_benchmark")
    command = [sys.executable, "-m", "pytest", ROOT / "benches/test_regression.py", "-q", *options]
    command += [f"--benchmark-storage={storage}", "--benchmark-max-time=0.01"]
    # pytest-benchmark cannot warn of another machine's baseline outside the working directory.
    return subprocess.run(command, cwd=storage, capture_output=True, text=True)


def test_a_baseline_of_the_first_release_is_compared_with(tmp_path):
    utils = pytest.importorskip("pytest_benchmark.utils")
    (folder := tmp_path / utils.get_machine_id()).mkdir()
    shutil.copy(OLD_BASELINE, folder / "0001_baseline.json")
    options = "--benchmark-compare", "--judge=auto", "-k", "paley-tournament or building or batch"
    run = bench(tmp_path, *options, "--slowdown=60")
    assert run.returncode == 0, run.stdout + run.stderr
    assert "0 of 4 cases are over 60 s slower" in run.stdout and "stored time: 1." in run.stdout


def test_a_stored_time_that_is_never_reached_fails(monkeypatch, tmp_path):
    monkeypatch.setattr(changes, "TRIES", 2)
    baseline = json.loads(OLD_BASELINE.read_text())
    larger = partial(jobs.certificates, [jobs.plan(families.usr(8))] * 50)
    case = "certificate[symmetric/paley-tournament]"
    verdict = judge.compare(baseline, tmp_path, {case: larger}, "auto", None)
    assert not verdict.passed and verdict.text.splitlines()[1].startswith(case)


SLOWER_CERTIFICATES = """
def certificate(graph, _once=certificate):
    return [_once(graph) for _ in range(20)][0]
"""


@pytest.mark.parametrize("method", ["counts", "turns"])
def test_a_slower_build_is_named_and_an_equal_case_is_not(method, monkeypatch, tmp_path):
    if method == "counts" and not counts.available():
        pytest.skip("valgrind is not installed")
    monkeypatch.setattr(clocks, "ROUNDS", 7)
    monkeypatch.setattr(clocks, "DISSENTING_ROUNDS", 2)
    name = builds.keep_present(tmp_path)
    slower = shutil.copytree(builds.kept(tmp_path, name), tmp_path / "slower")
    with (slower / "__init__.py").open("a") as source:
        source.write(SLOWER_CERTIFICATES)
    monkeypatch.setattr(builds, "PRESENT", slower.rename(tmp_path / "conauto_rs"))
    plans = [jobs.plan(families.paley(101))]
    work = {"group": partial(jobs.groups, plans), "certificate": partial(jobs.certificates, plans)}
    verdict = judge.compare({judge.BUILD_KEY: name}, tmp_path, work, method, Bound(400))
    assert not verdict.passed and "1 of 2 cases" in verdict.text
    assert verdict.text.splitlines()[1].startswith("certificate")


def test_a_build_without_collections_is_compared_on_the_other_cases(monkeypatch, tmp_path):
    monkeypatch.setattr(clocks, "ROUNDS", 1)
    name, plans = builds.keep_present(tmp_path), [jobs.plan(families.cycle(9))]
    shutil.rmtree(builds.kept(tmp_path, name) / "mining")
    work = {"old": partial(jobs.groups, plans), "new": partial(collection_jobs.roles, plans[0], 1)}
    verdict = judge.compare({judge.BUILD_KEY: name}, tmp_path, work, "turns", Bound(60, False))
    assert "0 of 1 cases" in verdict.text and "too new for the saved build: 1." in verdict.text


def test_a_saved_baseline_keeps_its_build_and_takes_the_users_graphs(tmp_path):
    (tmp_path / "graphs").mkdir()
    ca.write(tmp_path / "graphs" / "mine.g6", [families.paley(13), families.cycle(9)])
    options = f"--graphs={tmp_path / 'graphs'}", "-k", "mine", "--benchmark-save=baseline"
    assert bench(tmp_path, *options).returncode == 0
    (saved,) = (json.loads(path.read_text()) for path in tmp_path.glob("*/0001_baseline.json"))
    assert len(saved["benchmarks"]) == 4
    assert builds.kept(tmp_path / "builds", saved[judge.BUILD_KEY])


def test_comparing_with_no_baseline_fails(tmp_path):
    run = bench(tmp_path, "--benchmark-compare", "--judge=auto")
    assert run.returncode and "make bench-save" in run.stderr
