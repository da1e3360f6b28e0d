"""`iso`, `aut`, `canon` and `demo`."""

import decimal
import json
import math
import os
import shutil
import subprocess
import sysconfig

import pytest

import conauto_rs as ca

FILES = {
    "path.g6": "Bg\n",
    "triangle.g6": "Bw\n",
    "both.g6": "Bg\nBW\n",
    "bad.g6": "A!\n",
    "empty": "",
    "arcs.dimacs": "p edge 3 2\ne 1 2\ne 2 3\n",
    "arcs.csv": "李雷,Ann Lee\nZoë,李雷\n",
    "doubt.csv": "Who,Whom\nAl,Bo\nBo,Cy\n",
}


@pytest.mark.parametrize(
    ("arguments", "status", "output"),
    [
        (["path.g6", "arcs.dimacs"], 0, "isomorphic\n"),
        (["path.g6", "triangle.g6", "--mapping"], 1, "not isomorphic\n"),
        (["both.g6"], 0, "isomorphic\n"),
        (["-", "triangle.g6"], 0, "isomorphic\n"),
        (["path.g6", "doubt.csv", "--header"], 0, "isomorphic\n"),
    ],
)
def test_iso_verdicts(run, arguments, status, output):
    assert run("iso", *arguments, files=FILES, stdin=b"Bw") == (status, output, "")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["path.g6", "missing"], "conauto-rs: missing: No such file"),
        (["path.g6", "bad.g6"], "conauto-rs: bad.g6, line 1: "),
        (["path.g6", "empty"], "found 0"),
        (["path.g6", "both.g6"], "found more"),
        (["path.g6", "doubt.csv"], "pass --header or --no-header, or --skip-lines 1"),
        (["path.g6", "path.g6", "--timeout", "-1"], "number of seconds"),
        ([], "usage: conauto-rs iso"),
    ],
)
def test_iso_errors_exit_with_2(run, arguments, message):
    status, output, messages = run("iso", *arguments, files=FILES)
    assert (status, output) == (2, "")
    assert message in messages
    assert "Traceback" not in messages


def test_a_mapping_uses_the_names_in_the_files_in_any_locale(run):
    ascii_locale = os.environ | {"LC_ALL": "C", "PYTHONIOENCODING": "ascii"}
    arguments = ("iso", "arcs.dimacs", "arcs.csv", "--directed", "--mapping")
    status, output, _ = run(*arguments, files=FILES, env=ascii_locale)
    assert (status, output) == (0, 'isomorphic\n1\tZoë\n2\t李雷\n3\t"Ann Lee"\n')


def test_a_warning_is_one_line(run):
    status, _, messages = run("aut", stdin=b"1 2\n1 2\n")
    assert status == 0
    assert messages.startswith("conauto-rs: warning: <stdin>, line 2: ")
    assert messages.count("\n") == 1


def test_aut(run):
    text = "order 2\norbits 2\n  1 3\n  2\ngenerators 1\n  (1 3)\n"
    assert run("aut", "arcs.dimacs", files=FILES) == (0, text, "")
    first, second = map(json.loads, run("aut", "--json", stdin=b"Bg\nBw\n")[1].splitlines())
    assert first == {"order": "2", "orbits": [[0, 2], [1]], "generators": [[[0, 2]]]}
    assert (second["order"], second["orbits"]) == ("6", [[0, 1, 2]])


def test_an_order_of_more_digits_than_python_prints(run):
    expected = str(decimal.Decimal(math.factorial(3000)))
    assert len(expected) > 4300
    assert json.loads(run("aut", "--json", stdin=b"p edge 3000 0")[1])["order"] == expected
    assert run("aut", stdin=b"p edge 3000 0")[1].startswith(f"order {expected}\n")


def test_canon(run):
    form = ca.canonical_form(ca.Graph(3, [(0, 1), (1, 2)]))
    assert run("canon", "both.g6", files=FILES)[1] == f"{form.certificate.hex()}\n" * 2
    assert json.loads(run("canon", "--json", "arcs.dimacs")[1]) == {
        "certificate": form.certificate.hex(),
        "labeling": [[node + 1, position] for node, position in form.labeling.items()],
    }
    first, second = run("canon", "--to", "graph6", "both.g6")[1].split()
    assert first == second
    assert run("iso", "-", "path.g6", stdin=first.encode())[0] == 0


@pytest.mark.parametrize("name", ["iso", "aut", "canon", "unique", "classify"])
def test_running_out_of_time_is_an_error(run, tmp_path, name):
    graph = ca.families.random_latin_square(20, seed=1)
    ca.write(tmp_path / "hard.g6", [graph, ca.families.shuffle(graph)])
    status, output, messages = run(name, "hard.g6", "--timeout", "0.000001")
    assert (status, output) == (2, "")
    assert "time" in messages


def test_demo(run):
    status, output, _ = run("demo")
    rows = output.splitlines()[1:]
    assert status == 0
    assert [row.count("not isomorphic") for row in rows] == [0, 2] * 4


def test_the_installed_command():
    program = shutil.which("conauto-rs", path=sysconfig.get_path("scripts"))
    output = subprocess.run([program, "--version"], capture_output=True, text=True).stdout
    assert output == f"conauto-rs {ca.__version__}\n"


def test_why_speaks_of_nodes_as_the_file_numbers_them(run):
    def path(colored):
        return f"p edge 4 3\nn {colored} 1\ne 1 2\ne 2 3\ne 3 4\n"

    files = {"a": path(4), "b": path(2), "c": path(1)}
    status, output, _ = run("iso", "a", "b", "--why", files=files)
    assert (status, output.splitlines()[0]) == (1, "not isomorphic")
    assert "node 4 of the first graph has no counterpart" in output
    assert run("iso", "a", "c", "--why", "--mapping")[:2] == (
        0,
        "isomorphic\n1\t4\n2\t3\n3\t2\n4\t1\n",
    )


def test_canon_takes_the_scheme(run, corpus):
    path = corpus / "dimacs" / "cfi-rigid-r2-0144-01-1"
    (graph,) = ca.read(path)
    first, latest = (ca.certificate(graph, scheme=scheme).hex() + "\n" for scheme in (1, None))
    assert first != latest
    assert run("canon", path, "--scheme", "1") == (0, first, "")
    assert run("canon", path) == (0, latest, "")
    assert run("canon", path, "--scheme", "99")[0] == 2
