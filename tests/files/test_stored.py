"""Written files in the hands of other programs, and as earlier releases wrote them."""

import csv
import shutil
import subprocess
from pathlib import Path

import pytest

import conauto_rs as ca

pytestmark = pytest.mark.filterwarnings("error")

PINNED = Path(__file__).parents[1] / "pinned"
FORMULAS = ["=1+1", "+a", "-a", "@SUM(1)", " =1", "\t=1", "\r=1", '=A1&","', "\uff1d1", "-1"]
CONVERTED = ["007", "1e5", "1.10", "1/2", "2024-05-01", "12:30", "5%", "TRUE", "MARCH1", "9" * 16]


@pytest.mark.parametrize(("name", "delimiter"), [("a.csv", ","), ("a.tsv", "\t")])
@pytest.mark.parametrize("text", FORMULAS + CONVERTED)
def test_text_stays_text_in_a_spreadsheet(tmp_path, name, delimiter, text):
    names = [text, "'" + text, "'", -1]
    graph = ca.Graph(4, [(0, 1), (2, 3)], edge_colors=[text, -2.5]).relabel(names)
    ca.write(tmp_path / name, graph)
    with open(tmp_path / name, newline="", encoding="utf-8") as file:
        rows = list(csv.reader(file, delimiter=delimiter))[1:]
    assert rows == [["'" + text, "''" + text, "'" + text], ["''", "-1", "-2.5"]]
    assert list(ca.read(tmp_path / name)) == [graph]


def test_a_file_that_needs_no_marks_keeps_the_first_form(tmp_path):
    graph = ca.as_graph([("'a", "12"), ("12", "a=b")])
    ca.write(tmp_path / "a.csv", graph)
    assert (tmp_path / "a.csv").read_text().startswith("# conauto-rs edge list 1: ")
    assert list(ca.read(tmp_path / "a.csv")) == [graph]


def test_the_second_form_opens():
    (graph,) = ca.read(PINNED / "edge-list-2.csv")
    assert graph.edges == [("=1+1", "'a"), ("'a", "007"), ("007", 7)]
    assert graph.edge_colors == ["@x, y", -1, "-1"]


def test_files_of_the_first_release_read_as_before(read_one, read_all):
    text = "# conauto-rs edge list 1: undirected, commas\n'=1,=1\n"
    assert read_one(text).nodes == ("'=1", "=1")
    text = "p edge 1 0\nc conauto-rs: 0 is a colour\nn 1 0\np edge 1 0\nn 1 0\n"
    assert [graph.node_colors for graph in read_all(text)] == [[0], None]


@pytest.mark.parametrize("edges", [[(0, 0), (0, 1)], [(0, 1), (1, 1)], [(0, 0), (1, 1)]])
def test_a_small_edge_list_does_not_pass_for_a_matrix(tmp_path, edges):
    ca.write(tmp_path / "a.txt", ca.Graph(2, edges))
    assert list(ca.read(tmp_path / "a.txt")) == [ca.Graph(2, edges)]


def test_joined_dimacs_files_keep_their_own_zeros(tmp_path, read_all):
    graphs = [ca.Graph(2), ca.Graph(2, node_colors=[0, 0]), ca.Graph(2)]
    text = ""
    for graph in graphs:
        ca.write(tmp_path / "a.col", graph)
        text += (tmp_path / "a.col").read_text()
    assert read_all(text) == graphs


@pytest.mark.skipif(not shutil.which("bliss"), reason="bliss is not installed")
@pytest.mark.parametrize(("colors", "order"), [([0, 0, 0], 2), ([0, 0, 2**32 - 1], 1), (None, 2)])
def test_bliss_reads_our_dimacs(tmp_path, colors, order):
    ca.write(tmp_path / "a.bliss", ca.Graph(3, [(0, 1), (1, 1), (1, 2)], node_colors=colors))
    done = subprocess.run(["bliss", tmp_path / "a.bliss"], capture_output=True, text=True)
    assert f"|Aut|: {order}" in " ".join(done.stdout.split())
