"""Messages, and standard streams that are closed, full or shared."""

import os
import shlex
import signal
import subprocess
import sys
import time

import pytest

from tests.support.hooks import with_flags

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and a shell")

FILES = {"repeats": "1 2\n1 2\n", "edge": "A_\n", "triangle": "Bw\n"}


@pytest.fixture
def shell(command, tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)

    def shell(line):
        script = ["sh", "-c", line.format(shlex.join(command))]
        done = subprocess.run(script, capture_output=True, text=True, cwd=tmp_path)
        return done.returncode, done.stdout, done.stderr

    return shell


@pytest.mark.parametrize("redirection", ["2>/dev/full", "2>&-"])
def test_a_failure_to_report_changes_nothing(shell, redirection):
    assert shell(f"{{}} iso repeats edge {redirection}") == (0, "isomorphic\n", "")
    assert shell(f"{{}} iso repeats missing {redirection}") == (2, "", "")
    line = f"{{}} classify repeats edge --progress -o out {redirection} && cat out"
    assert shell(line) == (0, "0\n0\n", "")


def test_a_verdict_outlives_a_pipe_that_nobody_reads(shell, command, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    arguments = [*command, "iso", "repeats", "triangle"]
    assert subprocess.run(arguments, stdout=writer, stderr=writer, cwd=tmp_path).returncode == 1
    os.close(writer)


@pytest.mark.parametrize(
    ("rest", "message"),
    [("<&-", "standard input"), ("edge >&-", "standard output"), ("edge >/dev/full", "No space")],
)
def test_an_unusable_stream_is_an_error(shell, rest, message):
    status, _, messages = shell(f"{{}} unique {rest}")
    assert (status, messages.count("\n"), message in messages) == (2, 1, True)


def test_output_to_an_open_file_goes_on_from_where_it_is(shell):
    line = "echo a >log; {0} unique edge -o /dev/stdout >>log; cat log"
    assert shell(line)[1] == "a\nA_\n"
    line = "(echo a >&3; {0} unique edge -o /dev/fd/3; echo b >&3) 3>log; cat log"
    assert shell(line)[1] == "a\nA_\nb\n"


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_termination_leaves_no_temporary_file(command, tmp_path, name):
    number = getattr(signal, name)
    with subprocess.Popen(
        [*command, "unique", "-o", tmp_path / "out"],
        stdin=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        while not os.listdir(tmp_path) and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(number)
        assert process.wait(60) == -number
    assert not os.listdir(tmp_path)


def test_progress_does_not_fail_without_tqdm(run, tmp_path):
    status, output, messages = run("unique", "--progress", stdin=b"A_\nA_\n")
    assert (status, output, "2 graphs, 1 classes" in messages) == (0, "A_\n", True)
    script = "import sys; sys.modules['tqdm'] = None; from conauto_rs._cli import main; main()"
    arguments = [sys.executable, "-c", script, "unique", "--progress"]
    done = subprocess.run(arguments, input="A_\n", capture_output=True, text=True)
    assert (done.stdout, "conauto-rs[progress]" in done.stderr) == ("A_\n", True)


def test_nothing_steers_the_terminal(run):
    odd = "a\x1b[2J\x9b\u202e"
    files = {odd: f"from,to\n{odd},b\n{odd},b\n"}
    for arguments in (["aut", odd], ["canon", "--json", odd], ["aut", odd * 2], ["demo", odd]):
        _, output, messages = run(*arguments, files=files)
        assert (output + messages).replace("\n", "").isprintable()
        assert "a\\u001b[2J\\u009b\\u202e" in output + messages


@pytest.mark.parametrize("name", ["node_attr.csv", "Al's header=True"])
def test_names_of_files_and_quoted_text_are_not_flags(run, name):
    messages = run("aut", name, files={name: "p edge 1 0\nit's stereo=True\n"})[2]
    assert messages.startswith(f"conauto-rs: {name}, line 2: 'it\\'s stereo=True' is not")


@pytest.mark.parametrize(
    ("advice", "flags"),
    [
        (
            "columns=(1, 2, 0, 13) or columns=('a b', 'c')",
            "--columns 1,2,0,13 or --columns 'a b,c'",
        ),
        (r"comments='', delimiter='\t'", r"--comments '', --delimiter '\t'"),
        ("skip_lines=007", "skip_lines=007"),
        ("directed=False if the header's wrong", "--undirected if the header's wrong"),
        ("edge_labels=False or sanitize=False", "--no-edge-labels or --no-sanitize"),
        ("""node_attr="Al's" or edge_attr""", r"--node-attr 'Al'\''s' or --edge-attr"),
    ],
)
def test_advice_is_spelled_as_flags(advice, flags):
    assert (
        with_flags(f"a: 'header=True'; pass {advice}", ["a"]) == f"a: 'header=True'; pass {flags}"
    )
