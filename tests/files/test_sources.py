"""Encodings, gzip, streams and limits, which apply to every format."""

import gzip
import io
import itertools
import subprocess
import sys

import pytest

import conauto_rs as ca

pytestmark = pytest.mark.filterwarnings("error")

SAMPLES = {
    "graph6": "DQc\n:Fa@x^\n&DI?AO?\n",
    "dimacs": "c Zoë's graph\np edge 3 2\nn 1 4\ne 1 2\ne 2 3\n",
    "gspan": "t # 0\nv 0 Ü\nv 1 2\ne 0 1 3\n",
    "edgelist": "source,target\nZoë,Юлия\nЮлия,李雷\n",
}
SAVED_AS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "blank lines": lambda text: "\n" + text.replace("\n", "\n \t\n"),
    "trailing blanks": lambda text: text.replace("\n", " \n"),
    "comments": lambda text: text.replace("\n", "\n# a remark, in passing\n"),
    "code page in a comment": lambda text: b"# caf\xe9\n" + text.encode(),
    "code fence": lambda text: f"```text\n{text}```\n",
    "end-of-file mark": lambda text: text + "\x1a",
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip of utf-16": lambda text: gzip.compress(text.encode("utf-16")),
    "gzip in two members": lambda t: gzip.compress(t[:5].encode()) + gzip.compress(t[5:].encode()),
}


@pytest.mark.parametrize("format", SAMPLES)
@pytest.mark.parametrize("way", SAVED_AS)
def test_a_file_reads_like_its_clean_form(read_all, format, way):
    clean = read_all(SAMPLES[format], format=format)
    assert clean
    assert read_all(SAVED_AS[way](SAMPLES[format])) == clean


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("cp1252", "Zoë"), ("cp1251", "Юлия"), ("shift_jis", "表ソ"), ("gbk", "李雷")],
)
def test_code_pages(read_one, encoding, name):
    assert read_one(f"a,{name}\n".encode(encoding), encoding=encoding).nodes == ("a", name)


def test_a_byte_order_mark_outranks_the_stated_encoding(read_one):
    assert read_one("a,ë\n".encode("utf-8-sig"), encoding="cp1252").nodes == ("a", "ë")


def test_a_wrong_encoding_names_the_line(read_all):
    with pytest.raises(ValueError, match="input, line 40001: this is not ascii"):
        read_all(b"A_\n" * 40000 + b"\xe9\n", encoding="ascii")


def test_damaged_gzip_is_never_a_shorter_file(read_all):
    data = gzip.compress(b"A_\n" * 100_000)
    assert len(read_all(data + bytes(9))) == 100_000
    with pytest.raises(ValueError, match="input: the gzip data ends too early"):
        read_all(data[:-9])
    with pytest.raises(ValueError, match="input: the gzip data is damaged"):
        read_all(data[:-8] + bytes(8))


def test_open_files_are_read_and_left_open():
    for stream in (io.BytesIO(b"A_\n"), io.StringIO("A_\n"), io.BytesIO(gzip.compress(b"A_\n"))):
        assert list(ca.read(stream)) == [ca.Graph(2, [(0, 1)])]
        assert not stream.closed


@pytest.mark.parametrize("record", [b"A_\n", b"p edge 2 1\ne 1 2\n", b"t # 0\nv 0 1\nv 1 1\n"])
def test_collections_stream(record):
    class Endless:
        reads = 0

        def read(self, size):
            self.reads += 1
            assert self.reads < 20
            return record * 500

    assert [graph.n for graph in itertools.islice(ca.read(Endless()), 2000)] == [2] * 2000


def test_an_error_of_the_stream_passes_through():
    class Failing:
        chunks = iter([b"A_\n" * 1000])

        def read(self, size):
            if chunk := next(self.chunks, None):
                return chunk
            raise ConnectionResetError("gone")

    with pytest.raises(ConnectionResetError, match="gone"):
        list(ca.read(Failing()))


def test_a_missing_file_is_reported_by_the_call(tmp_path):
    with pytest.raises(FileNotFoundError):
        ca.read(tmp_path / "missing.g6")


@pytest.mark.parametrize(
    "options",
    [
        {"format": "dot"},
        {"directed": "no"},
        {"encoding": "klingon"},
        {"encoding": "hex"},
        {"delimiter": "::"},
        {"columns": "ab"},
        {"columns": (0, -1)},
        {"skip_lines": -1},
        {"decimal": ";"},
        {"comments": 1},
    ],
)
def test_a_bad_option_is_named_with_its_value(read_all, options):
    ((name, value),) = options.items()
    with pytest.raises((TypeError, ValueError)) as caught:
        read_all("1 2\n", **options)
    assert name in str(caught.value)
    assert repr(value) in str(caught.value)


UNDER_CAP = """
import resource, sys
import conauto_rs as ca
resource.setrlimit(resource.RLIMIT_AS, (int(sys.argv[2]),) * 2)
try:
    list(ca.read(sys.argv[1]))
except (ValueError, MemoryError) as error:
    print(type(error).__name__, error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces RLIMIT_AS")
@pytest.mark.parametrize(
    ("content", "cap", "expected"),
    [
        ("p edge 4000000000 0\n", 2**31, "ValueError"),
        ("p edge 2 4000000000\n", 2**31, "ValueError"),
        ("p edge 99999999999999999999999 0\n", 2**31, "ValueError"),
        (":~~BmYe_?\n", 2**31, "ValueError"),
        ("~~BmYe_?\n", 2**31, "ValueError"),
        ("&~~??~~~~\n", 2**31, "ValueError"),
        ("p edge 100000000 0\nn 100000000 1\n", 2**28, "MemoryError"),
        (":~~?D|]C?\n", 2**28, "MemoryError"),
    ],
)
def test_a_tiny_file_cannot_claim_a_huge_graph(saved, content, cap, expected):
    path = saved(content)
    command = [sys.executable, "-c", UNDER_CAP, path, str(cap)]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert output.startswith(f"{expected} {path}, line ")
