"""`conauto-rs bench`."""

import gzip
import json
import re
import shutil
from pathlib import Path

import pytest

import conauto_rs as ca
from conauto_rs import families

PINNED = Path(__file__).parents[1] / "pinned" / "bench-1.json"
GRAPHS = [families.paley(13), families.cycle(9), families.shuffle(families.cycle(9))]


@pytest.fixture(scope="module")
def first_run():
    return {}


@pytest.fixture
def saved(run, tmp_path, first_run):
    """A baseline of mine.g6, to be edited."""
    ca.write(tmp_path / "mine.g6", GRAPHS)
    if not first_run:
        status, output, _ = run("bench", "mine.g6", "--save", "saved.json.gz")
        assert status == 0 and len(output.splitlines()) == 6
        first_run["text"] = gzip.decompress((tmp_path / "saved.json.gz").read_bytes())
    return json.loads(first_run["text"])


def compare(run, baseline, *flags, file="mine.g6"):
    files = {"old.json": json.dumps(baseline)}
    status, output, messages = run("bench", file, "--compare", "old.json", *flags, files=files)
    assert not messages
    return status, [line[7:] for line in output.splitlines() if line.startswith("FAILED")], output


def test_an_unchanged_run_passes_and_shows_its_times(run, saved):
    graphs = saved["files"]["mine.g6"]["graphs"]
    assert [(g["order"], g["class"]) for g in graphs] == [("78", 0), ("18", 1), ("18", 1)]
    status, failures, output = compare(run, saved, "--slowdown", "60", file="./mine.g6")
    assert (status, failures) == (0, []) and "Passed: 3 graph(s)" in output
    assert output.count("%") == 5


def test_a_changed_answer_and_a_doubled_counter_fail_by_name(run, saved):
    first, second, _ = saved["files"]["mine.g6"]["graphs"]
    nodes = first["group nodes"]
    first["group nodes"], second["order"] = 2 * nodes, "9"
    assert compare(run, saved, "--slowdown", "60")[:2] == (
        1,
        [
            f"mine.g6, graph 0: group nodes was {2 * nodes}, and is {nodes}",
            "mine.g6, graph 1: order was 9, and is 18",
        ],
    )


def test_another_graph_or_file_fails(run, saved, tmp_path):
    ca.write(tmp_path / "mine.g6", [GRAPHS[0], families.cycle(8)])
    status, failures, _ = compare(run, saved, "--slowdown", "60")
    assert status == 1 and failures[0] == "mine.g6: the number of graphs was 3, and is 2"
    assert any(line.startswith("mine.g6, graph 1: certificate was") for line in failures)
    shutil.copy(tmp_path / "mine.g6", tmp_path / "other.g6")
    status, failures, output = compare(run, saved, file="other.g6")
    assert failures == ["other.g6: the baseline has no file of this path"] and status == 1
    assert "Not run, though the baseline has them: mine.g6" in output


@pytest.mark.parametrize("excuse", [None, "another machine", "a slower machine"])
def test_a_time_fails_only_if_nothing_else_explains_it(run, saved, excuse):
    record = saved["files"]["mine.g6"]
    record["seconds"] = {"group": record["seconds"]["group"] / 1000}
    if excuse == "another machine":
        saved["machine"] = "abacus"
    elif excuse:
        record["yardstick"] /= 100_000
    status, failures, output = compare(run, saved)
    assert (status, len(failures)) == ((0, 0) if excuse else (1, 1))
    assert excuse or failures[0].startswith("mine.g6: group is slower on every try")
    assert ("Times are not judged" in output) == (excuse == "another machine")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "Expecting value"),
        ('{"benchmarks": []}', "conauto-rs bench"),
        ('{"conauto-rs bench": 2}', "later release"),
    ],
)
def test_what_is_no_baseline_is_refused(run, text, cause):
    files = {"a.g6": "Bw\n", "old.json": text}
    status, output, message = run("bench", "a.g6", "--compare", "old.json", files=files)
    assert (status, output) == (2, "") and cause in message
    assert message.startswith("conauto-rs: old.json: this cannot be read as a baseline")


def test_the_first_format_of_baseline_keeps_its_answers(run, tmp_path):
    (tmp_path / "pinned.g6").write_bytes(b"Bw\nIheA@GUAo\n")
    baseline = json.loads(PINNED.read_text())
    _, failures, output = compare(run, baseline, "--slowdown", "60", file="pinned.g6")
    assert "2 graph(s), against a baseline of release 0.3.0" in output
    # A later search may count otherwise.
    assert [line for line in failures if not re.search(": (group|canonical|match) ", line)] == []
