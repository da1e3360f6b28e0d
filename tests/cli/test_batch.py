"""`unique` and `classify`, and how the command behaves in a pipe and on a terminal."""

import gzip
import itertools
import os
import signal
import subprocess
import sys

import pytest

import conauto_rs as ca

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and terminals")


@pytest.fixture(scope="module")
def labelled(tmp_path_factory):
    """All 32,768 labelled graphs on 6 vertices, which fall into 156 classes."""
    pairs = list(itertools.combinations(range(6), 2))
    choices = itertools.product((False, True), repeat=len(pairs))
    path = tmp_path_factory.mktemp("graphs") / "labelled.g6"
    ca.write(path, (ca.Graph(6, list(itertools.compress(pairs, kept))) for kept in choices))
    return path


def test_unique_echoes_lines_as_they_came(run):
    lines = b">>graph6<<BW\r\n# a comment\nBg\n:An\nA_\n&AO\n&AG\n\nBw"
    assert run("unique", stdin=lines) == (0, ">>graph6<<BW\r\n:An\n&AO\nBw\n", "")
    assert run("unique", "--positions", stdin=lines)[1] == "0\n2\n4\n6\n"
    assert run("classify", "-", stdin=gzip.compress(lines))[1] == "0\n0\n1\n1\n2\n2\n3\n"


def test_incremental_lines_come_out_whole(run):
    assert run("unique", stdin=b"A_\n:An\n;n\n")[1] == "A_\n:A\n"


def test_no_graphs(run):
    assert run("unique") == run("classify") == (0, "", "")


@pytest.mark.parametrize("threads", ["1", "2", "5"])
def test_any_thread_count_agrees_with_the_library(run, labelled, threads):
    classes = ca.classify(ca.read(labelled)).tolist()
    lines = labelled.read_text().split()
    assert max(classes) + 1 == 156
    assert list(map(int, run("classify", labelled, "--threads", threads)[1].split())) == classes
    firsts = [lines[classes.index(number)] for number in range(156)]
    assert run("unique", labelled, "--threads", threads)[1].split() == firsts


def test_files_of_any_format_share_their_classes(run):
    files = {"a": "t # 0\nv 0 1\nv 1 1\ne 0 1\nt # 1\nv 0 1\nv 1 2\ne 0 1\n", "b": "@\nA_\n"}
    assert run("classify", "a", "b", files=files)[1] == "0\n1\n2\n3\n"
    assert run("classify", "a", "b", "--no-node-labels")[1] == "0\n0\n1\n0\n"
    assert run("unique", "a", "b", "--no-node-labels")[1] == "0\n2\n"
    status, _, messages = run("unique", "b", "a")
    assert status == 2
    assert "--positions" in messages


def test_all_before_a_faulty_line_comes_out(run, labelled):
    status, output, messages = run("classify", stdin=labelled.read_bytes() + b"A!\nA_\n")
    assert (status, len(output.split())) == (2, 32768)
    assert messages.startswith("conauto-rs: <stdin>, line 32769: ")


def test_an_output_file_is_replaced_only_on_success(run, tmp_path):
    assert run("unique", "a", "-o", "a", files={"a": "Bg\nBW\n"}) == (0, "", "")
    assert run("unique", "-o", "a", stdin=b"A_\nA!\n")[0] == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["Bg\n"]


@posix_only
@pytest.mark.parametrize(
    ("arguments", "status"),
    [(["unique"], 0), (["classify"], 0), (["aut"], 0), (["canon"], 0), (["iso", "-"], 1)],
)
def test_a_closed_pipe_ends_the_command_quietly(command, arguments, status):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [*command, *arguments], input=b"Bg\nBw\n", stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (status, b"")


@posix_only
def test_ctrl_c_ends_the_command_quietly(command):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)

    def default_interrupt():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen([*command, "canon"], **pipes, preexec_fn=default_interrupt) as process:
        process.stdin.write(b"Bg\n" * 400)
        process.stdin.flush()
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert (process.wait(60), process.stderr.read()) == (130, b"")


@posix_only
@pytest.mark.parametrize(
    ("flags", "bar"),
    [
        ([], "100% [####################] 32,768 graphs, 156 classes"),
        (["--to=graph6"], " graphs/s"),
    ],
)
def test_a_terminal_gets_a_progress_bar(command, labelled, flags, bar):
    screen, terminal = os.openpty()
    subprocess.run(["stty", "rows", "24", "cols", "80"], stdin=terminal, check=True)
    words = [*command, "unique", labelled, *flags]
    done = subprocess.run(words, stdout=subprocess.PIPE, stderr=terminal)
    shown = os.read(screen, 1 << 16).decode()
    os.close(screen)
    os.close(terminal)
    assert len(done.stdout.split()) == 156
    assert bar in shown


MEASURED = """
import sys
from conauto_rs._cli import main
main(sys.argv[1:])
with open("/proc/self/status") as status:
    peak = next(line.split()[1] for line in status if line.startswith("VmHWM"))
print(peak, "numpy" in sys.modules, file=sys.stderr)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
def test_duplicates_cost_no_memory_and_numpy_is_not_loaded(labelled):
    def peak_kilobytes(copies):
        data = labelled.read_bytes() * copies
        done = subprocess.run(
            [sys.executable, "-c", MEASURED, "unique"], input=data, capture_output=True
        )
        peak, has_numpy = done.stderr.split()
        assert has_numpy == b"False"
        return int(peak)

    # The 1.2 million further lines alone are 5.8 MB.
    assert peak_kilobytes(40) - peak_kilobytes(4) < 2000
