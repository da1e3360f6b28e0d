"""Encodings, compression, workbooks, streams and limits, which apply to every format."""

import bz2
import gzip
import io
import itertools
import lzma
import subprocess
import sys
import tarfile

import numpy as np
import pytest

import conauto_rs as ca
from tests.support.processes import needs_small_address_space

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
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz in two streams": lambda t: lzma.compress(t[:5].encode()) + lzma.compress(t[5:].encode()),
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


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_a_damaged_later_stream_is_never_a_shorter_file(read_all, module):
    data = module.compress(b"A_\n" * 1000)
    with pytest.raises(ValueError, match=f"input: the {module.__name__} data is damaged"):
        read_all(data + b"?" + data[1:])
    with pytest.raises(ValueError, match=f"input: the {module.__name__} data ends too early"):
        read_all(data + data[:-3])


@pytest.mark.parametrize(("extension", "module"), [(".bz2", bz2), (".XZ", lzma)])
def test_the_extension_before_the_compression_tells_the_format(tmp_path, saved, extension, module):
    path, triangle = tmp_path / f"a.csv{extension}", ca.families.cycle(3)
    ca.write(path, triangle)
    assert module.decompress(path.read_bytes()) == b"0,1\n0,2\n1,2\n"
    path = saved(module.compress(b"0 1 1\n1 0 1\n1 1 0\n"), f"a.adj{extension}")
    assert list(ca.read(path)) == [triangle]


def test_sivalab_without_control_characters_in_its_head(tmp_path):
    graph = ca.Graph(120, [(u, v) for u in range(60) for v in range(60, 120)])
    ca.write(tmp_path / "graph", graph, format="sivalab")
    assert list(ca.read(tmp_path / "graph")) == [graph]


@pytest.mark.parametrize("options", [{}, {"format": "edgelist"}, {"encoding": "cp1252"}])
def test_any_other_binary_file_is_refused(tmp_path, saved, options):
    np.save(tmp_path / "a.npy", np.eye(9))
    with tarfile.open(tmp_path / "a.tar", "w") as archive:
        archive.add(saved("1 2\n2 3\n"), "edges")
    for name in ("a.npy", "a.tar"):
        with pytest.raises(ValueError, match=f"{name}: this is not text.*unpack it"):
            list(ca.read(tmp_path / name, **options))


def workbook(**sheets):
    book = pytest.importorskip("openpyxl").Workbook()
    pytest.importorskip("pandas")
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def test_a_workbook_reads_like_its_table(read_one):
    rows = [
        ["Friends"],
        [],
        ["source", "target", "weight"],
        ["Lee, Ann", "007", 2.5],
        [7, "Zoë", 3],
    ]
    table = read_one('source,target,weight\n"Lee, Ann",007,2.5\n7,Zoë,3\n')
    assert read_one(workbook(edges=rows)) == read_one(workbook(edges=rows), decimal=",") == table
    matrix = [[None, "a", "b"], ["a", 0, 1], ["b", 1, 0]]
    assert read_one(workbook(matrix=matrix)).edges == [("a", "b")]
    with pytest.warns(UserWarning, match="only the sheet 'edges' was read, and not 'more'"):
        assert read_one(workbook(edges=rows, more=rows)) == table
    with pytest.warns(UserWarning, match="line 4: .* is repeated"):
        read_one(workbook(edges=[[], [1, 2], [], [1, 2]]))
    with pytest.raises(ValueError, match="input: this cannot be read as a workbook"):
        read_one(workbook(edges=rows)[:-50])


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


@needs_small_address_space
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


@pytest.mark.parametrize(
    "text", ["*Vertices 100000000\n*Edges\n1 2\n", "$=1 n=100000000 g 1:2 .\n"]
)
def test_a_tiny_file_cannot_declare_a_huge_number_of_names(read_all, text):
    with pytest.raises(ValueError, match=r"input.*100000000 vertices .* limit of 5000000"):
        read_all(text)


@pytest.mark.parametrize(
    ("start", "format"), [(b"1 2\n" * 30, None), (b"<graphml>\n" * 30, "graphml")]
)
def test_an_endless_line_is_refused(start, format):
    class Endless:
        chunks = itertools.chain([start], itertools.repeat(b"a" * 2**20, 300))

        def read(self, size):
            return next(self.chunks)

    with pytest.raises(ValueError, match=r"line 31: .*longer than the limit of 250000000 bytes"):
        list(ca.read(Endless(), format=format))


def test_no_bytes_are_lost_after_a_line_that_is_just_too_long():
    """Trying the file as METIS meets the line first, and drops any error about the content."""

    class Chunked:
        long_line = itertools.repeat(b"1" * 50_000, 5000)
        chunks = itertools.chain([b"40 40\n" + b"2 3\n" * 30], long_line, [b"1 2\n", b"\n"])

        def read(self, size):
            return next(self.chunks, b"")

    with pytest.raises(ValueError, match=r"line 32: .*longer than the limit"):
        list(ca.read(Chunked()))


@pytest.mark.parametrize(
    "form", ["source,target,label\na,b,{}\n", "p edge 1 0\nn 1 {}\n", "t # 0\nv 0 {}\n"]
)
def test_the_limit_on_a_colour_holds_in_files(read_one, form):
    read_one(form.format("x" * 4_000_000))
    with pytest.raises(ValueError, match="line 2: a colour is larger than 4 MiB"):
        read_one(form.format("x" * 5_000_000))


@pytest.mark.parametrize("form", ["*Vertices 1\n*Edges\n{0}\n", "from,to,w\n{0},b,1\n{0},b,2\n"])
def test_messages_are_short_and_printable(read_all, form):
    with pytest.raises(ValueError) as caught:
        read_all(form.format("\x1b[2J\x9b\u202e" + "x" * 10**6))
    assert str(caught.value).isprintable()
    assert len(str(caught.value)) < 2000
