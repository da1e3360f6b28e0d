"""The race's rules, on peers with scripted times, and one tiny race on the real ones."""

import json
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

import conauto_rs as ca
from benches import cases, records, referee, standings
from benches.entrants import Crashed, Peer
from benches.records import Row
from benches.referee import Result
from benches.timing import OUT_OF_TIME, Answer
from conauto_rs import families

TRIALS = [(0,), (1,), (2,)]


class Scripted(Peer):
    def __init__(self, name, *times, verdict=True):
        super().__init__(name, Path())
        self.times, self.verdict, self.spent = times, verdict, 0

    def version(self):
        return self.name

    def offers(self, task, graph):
        return True

    def _run(self, task, trial, limit):
        seconds = self.times[trial[0]]
        if seconds is None:
            raise Crashed
        self.spent += min(seconds, limit)
        return Answer(seconds, self.verdict) if seconds <= limit else OUT_OF_TIME


def race(*peers, to_the_end=()):
    return referee.race(peers, "same", TRIALS, limit=5, log10_order=None, to_the_end=to_the_end)


def test_a_hopeless_peer_is_stopped_early():
    slow, fast = Scripted("slow", 99, 99, 99), Scripted("fast", 0.1, 0.3, 0.2)
    results = race(slow, fast)
    assert results["fast"] == Result("finished", 0.2)
    assert results["slow"].status == "outpaced"
    assert slow.spent < 2


def test_one_bad_shuffle_does_not_hide_the_fastest_peer():
    results = race(Scripted("steady", 0.04, 0.04, 0.04), Scripted("erratic", 3, 0.01, 0.02))
    assert results["erratic"] == Result("finished", 0.02)


def test_the_reference_peer_runs_to_the_end():
    results = race(Scripted("a", 0.01, 0.01, 0.01), Scripted("b", 4, 4, 4), to_the_end=["b"])
    assert results["b"] == Result("finished", 4)


def test_timeouts_crashes_and_wrong_answers_are_not_times():
    slow = Scripted("slow", 9, 9, 9)
    results = race(
        slow, Scripted("broken", None, None, 1), Scripted("wrong", 1, 1, 1, verdict=False)
    )
    statuses = {name: result.status for name, result in results.items()}
    assert statuses == {"slow": "timeout", "broken": "crashed", "wrong": "disagrees"}
    assert slow.spent < 6


def test_orders_and_forms_are_checked():
    assert referee.judge("aut", [Answer(1, 2.0)], 5, 2.0).status == "finished"
    assert referee.judge("aut", [Answer(1, 2.0)], 5, 2.3).status == "disagrees"
    assert referee.judge("canon", [Answer(1, b"a"), Answer(1, b"b")], 5, None).status == "disagrees"


def test_the_time_for_the_group_stands_in_only_where_no_peer_finishes():
    group = {"dejavu": Result("finished", 1), "conauto": Result("finished", 2)}
    peers = {"bliss": Result("finished", 4), "conauto": Result("crashed", 5)}
    row = Row("paper/ring", "same", 9, None, Result("finished", 0.5), peers, group)
    overall, against_conauto = standings.rate(row), standings.rate(row, ["conauto"])
    assert (overall.rival, overall.ratio, overall.stands_in) == ("bliss", 8, False)
    assert (against_conauto.ratio, against_conauto.stands_in) == (4, True)


def test_the_time_limit_bounds_the_peers_where_none_finishes():
    peers = {"bliss": Result("timeout", 5), "conauto": Result("crashed", 5)}
    row = Row("designs/hard", "aut", 9, None, Result("finished", 0.5), peers, peers)
    assert str(standings.rate(row)) == ">10.0x"
    assert standings.rate(row, ["conauto"]) is None
    unfinished = Row("designs/hard", "aut", 9, None, Result("timeout", 5), peers, peers)
    assert str(standings.rate(unfinished)) == "**timeout**"


@pytest.fixture
def run(tmp_path):
    def run(name, *options):
        command = [sys.executable, "-m", "benches.race", "--output", tmp_path / name, *options]
        text = subprocess.check_output(command, cwd=Path(__file__).parents[2], text=True)
        return records.load(tmp_path / name), text

    return run


def test_a_race_is_saved_and_can_be_repeated(run, tmp_path):
    full, text = run("a.json", "--scale", "0.05", "--cases", "tnn", "paley", "--limit", "1")
    assert {row.ours.status for row in full.rows} == {"finished"}
    assert Counter(row.as_given for row in full.rows) == {False: 14, True: 14}
    assert all(version in text for version in full.versions) and "Not one run" not in text
    assert all(f"{name} (" in text for name in full.skipped)
    quick, text = run("b.json", "--against", tmp_path / "a.json")
    assert [row.peers for row in quick.rows] == [row.peers for row in full.rows]
    assert "Not one run" in text


def test_every_peer_sees_the_colours_of_a_file(run, tmp_path):
    """The two paths have the same edges in any canonical order, so only colours part them."""
    (tmp_path / "graphs").mkdir()
    for name, colorings in {
        "one.dimacs.gz": [[70, 70, 3]],
        "two.dimacs": [[1, 1, 2], [1, 1, 3]],
    }.items():
        paths = [ca.Graph(3, [(0, 1), (1, 2)], node_colors=colors) for colors in colorings]
        for path in paths:
            ca.write(tmp_path / name, path)
            with (tmp_path / "graphs" / name).open("ab") as file:
                file.write((tmp_path / name).read_bytes())
    saved, _ = run("a.json", tmp_path / "graphs")
    assert Counter(row.case for row in saved.rows) == {"graphs/one": 6, "graphs/two": 8}
    assert {row.log10_order for row in saved.rows if row.task == "aut"} == {0}
    assert not any("conauto" in row.peers for row in saved.rows)


def test_a_graph_as_given_keeps_its_numbering():
    graph = families.random_tree(20)
    tasks = cases.trials_as_given(cases.numbered([graph]), seed=0)
    ((given, shuffled),) = tasks["same"]
    assert tasks["aut"] == tasks["canon"] == [(given,)]
    assert given.graph == ca.Graph(20, given.edges) == graph != shuffled.graph


def test_a_race_of_shuffles_alone_from_an_earlier_release_loads(tmp_path):
    result = {"status": "finished", "seconds": 1}
    row = {"case": "a/b", "task": "aut", "vertices": 3, "log10_order": 0.0, "ours": result}
    settings = {"folder": None, "scale": 1, "seed": 0, "shuffles": 3, "limit": 5}
    race = {"format": 1, "settings": settings, "machine": "", "skipped": {}, "one_run": True}
    race["rows"] = [row | {"peers": {"bliss": result}, "group_peers": {}}]
    (tmp_path / "race.json").write_text(json.dumps(race))
    (loaded,) = records.load(tmp_path / "race.json").rows
    assert not loaded.as_given and standings.rate(loaded).ratio == 1


def test_an_unknown_format_is_refused(tmp_path):
    (tmp_path / "race.json").write_text('{"format": 99}')
    with pytest.raises(ValueError, match="format 1"):
        records.load(tmp_path / "race.json")
