"""Edge lists as people save them."""

import csv
import io
import random

import pytest

import conauto_rs as ca

pytestmark = pytest.mark.filterwarnings("error")


def edge_set(graph):
    return {frozenset(edge) for edge in graph.edges}


def colors(graph):
    return dict(zip(graph.edges, graph.edge_colors, strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3\n",
        "  1   2  \n2\t3",
        "1\t\t2\n2\t\t3\n",
        "1,2\n2,3\n",
        "1, 2\r\n2, 3\r\n",
        "1;2\r2;3\r",
        "1|2\n2|3\n",
        '"1","2"\n"2","3"\n',
        "1,2,\n2,3,\n,,\n",
        "1.0,2\n2.0,3\n",
        "# comment\n% another\n1 2 # why\n\n   \n2 3\n",
        "1 2 {}\n2 3 {}\n",
        "1 2\n2 1\n3 2\n2 3\n",
        "source,target\n1,2\n2,3\n",
        "Von;Nach\n1;2\n2;3\n",
        "u v\n1 2\n2 3\n",
        ",from,to\n0,1,2\n1,2,3\n",
        ",a,b\n0,1,2\n1,2,3\n",
        "sep=;\n1;2\n2;3\n",
        "Our friends\n\n1\t2\n2\t3\n",
        "Friends\n1,2\n2,3\n",
        "My small graph\n\n1 2\n2 3\n",
        "Friends of 2024,,\n,,\nsource,target,\n1,2,\n2,3,\n",
        "Exported,2024-05-01\nRows,40\n\nA,B\n1,2\n2,3\n",
    ],
)
def test_spellings_of_one_path(read_one, text):
    graph = read_one(text)
    assert (graph.nodes, graph.edges, graph.edge_colors) == ((1, 2, 3), [(1, 2), (2, 3)], None)
    assert not graph.directed


@pytest.mark.parametrize(
    "text",
    [
        "Ann Lee,Zoë\nZoë,李雷\n",
        "Ann Lee\tZoë\nZoë\t李雷\n",
        '"Ann Lee" Zoë\nZoë 李雷\n',
        ' "Ann Lee" ; Zoë \nZoë;"李雷"',
        "Friends, as of May\n\nFrom ,TO\nAnn Lee,Zoë\nZoë,李雷\n",
        "Our friends\n\nAnn Lee\tZoë\nZoë\t李雷\n",
        "Who knows whom\nAnn Lee,Zoë\nZoë,李雷\n",
    ],
)
def test_names_in_any_script(read_one, text):
    assert read_one(text).edges == [("Ann Lee", "Zoë"), ("Zoë", "李雷")]


def test_only_plain_integers_become_int(read_one):
    graph = read_one("007,7\n7,-3\n-3,+3\n+3,1.5\n1.5,007\n")
    assert graph.nodes == ("007", 7, -3, "+3", "1.5")


def test_the_numbers_from_zero_give_a_plain_graph(read_one):
    assert read_one("2 1\n0 2\n") == ca.Graph(3, [(1, 2), (0, 2)])


@pytest.mark.parametrize("text", ["a b\nc d\nd e\n", "n1,n2\nn3,n4\n", "c d\nd e\nc e\n", "Al,Bo"])
def test_a_first_row_that_is_like_the_others_is_an_edge(read_one, text):
    assert len(read_one(text).edges) == len(text.splitlines())


def test_direction_comes_from_a_comment_or_the_caller(read_one):
    assert read_one("# Directed graph\n2 1\n").edges == [(2, 1)]
    assert read_one("% asym unweighted\n2 1\n").edges == [(2, 1)]
    assert read_one("# Undirected graph\n2 1\n").edges == [(1, 2)]
    assert read_one("# Directed graph\n2 1\n", directed=False).edges == [(1, 2)]
    assert read_one("target,source\n1,2\n", directed=True).edges == [(2, 1)]


def test_the_third_column_is_the_colour(read_one):
    graph = read_one(f"1,2,1.0\n2,3,1e3\n3,4,\n4,5,-{10**30}\n")
    assert graph.edge_colors == [1, 1000, None, -(10**30)]
    assert read_one("a,b,single\nb,c,double\n").edge_colors == ["single", "double"]
    assert read_one("1 2 {'weight': 2.5}\n2 3 {'weight': 4}\n").edge_colors == [2.5, 4]
    assert read_one("Person,Friend,Weight\nAl,Bo,3\n").edge_colors == [3]
    assert read_one("1,2,5,6\n", edge_labels=False).edge_colors is None


def test_columns_by_name_or_position(read_one):
    text = "year,a,b,kind\n2020,Al,Bo,x\n2021,Bo,Cy,\n"
    expected = {("Al", "Bo"): ("x", 2020), ("Bo", "Cy"): (None, 2021)}
    assert colors(read_one(text, columns=("a", "b", "kind", "year"))) == expected
    assert colors(read_one(text, columns=[1, 2, 3, 0], header=True)) == expected
    assert read_one(text, columns=("a", "b")).edge_colors is None


@pytest.mark.parametrize(
    ("text", "message", "options", "edges"),
    [
        ("Who,Whom\nAl,Bo\nBo,Cy\n", "line 1: .*header=True", {"header": True}, 2),
        ("Dee,Ed\nAl,Bo\nBo,Cy\n", "line 1: .*header=False", {"header": False}, 3),
        ("u,v\na,b\nb,c\n", "line 1: .*header=True", {"header": True}, 2),
        ("node1,node2\nnode5,node7\n", "line 1: .*header=True", {"header": True}, 1),
        ("a b\nb c\nc d,e\n", "line 3: .*delimiter=' '", {"delimiter": " "}, 3),
        ("from,to\nto,be\n", "line 1: .*header=False", {"header": False}, 2),
        ("Some friends\nAl Bo\nBo Cy\n", "line 1: .*skip_lines=1", {"skip_lines": 1}, 2),
        ("a,b;c\nc,d;a,b\n", "line 1: .*delimiter=';'", {"delimiter": ";"}, 2),
        ("1 2 0,5\n", "line 1: .*delimiter=' '", {"delimiter": " ", "decimal": ","}, 1),
        ("1;2;3\n2;3;1,234\n", "line 2: .*decimal=','", {"decimal": ","}, 2),
        ("al,#rust\n#rust,#python\n", "line 2: .*comments=''", {"comments": ""}, 2),
        ("1 2 3 4\n", r"line 1: .*columns=", {"columns": (0, 1, 3)}, 1),
        ("1,2,x\n2,1,y\n", "line 2: .*directed=True", {"directed": True}, 2),
        ("1,2,x\n1,2,y\n", "line 2: .*multigraph=True", {"multigraph": True}, 2),
        ("1 2 {'a': 1, 'b': 2}\n", "line 1: .*edge_labels=False", {"edge_labels": False}, 1),
        ("Al,Bo\nBo,Zoë\n".encode("cp1252"), "line 2: .*encoding=", {"encoding": "cp1252"}, 2),
    ],
)
def test_an_ambiguity_names_the_option_that_settles_it(read_one, text, message, options, edges):
    with pytest.raises(ValueError, match=f"input, {message}"):
        read_one(text)
    assert len(read_one(text, **options).edges) == edges


def test_decimal_marks(read_one):
    assert read_one("1;2;1.234,5\n2;3;1\xa0000\n", decimal=",").edge_colors == [1234.5, 1000]
    assert read_one('1,2,"1,234.5"\n2,3,0.25\n').edge_colors == [1234.5, 0.25]
    assert read_one('1,2,"1,234"\n', decimal=".").edge_colors == [1234]
    assert read_one("1;2;0.125\n2;3;0.25\n", decimal=",").edge_colors == [0.125, 0.25]


def test_a_tab_may_follow_a_quoted_cell_among_blanks(read_one):
    graph = read_one('"New York"\t"Boston"\nBoston "San Jose"\n', delimiter=" ")
    assert graph.nodes == ("New York", "Boston", "San Jose")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,2\n1,2\n", "line 2: the edge from 1 to 2 is repeated"),
        ("1,2\n2,3\n3,#REF!\n", "line 3: '#REF!' was read as a name"),
        ("1,2,1\n2,3,n/a\n3,4,2\n", "line 2: the colour 'n/a' was read as text"),
        ("source,target,weight,note\n1,2,3,x\n", "line 1: column 'weight' was read as"),
        ("4 3\n1 2\n2 3\n3 1\n", "line 1: .*could be the numbers of vertices and edges"),
        ("al,Zo\u00eb\nal,Zoe\u0308\n", "look the same"),
        ("source,target\n0E+00,1\n1E+00,2\n", "differ only in case or spelling"),
        ("al,Cy\nal,\uff23\uff59\n", "look the same"),
    ],
)
def test_doubtful_content_gives_a_warning(read_one, text, message):
    with pytest.warns(UserWarning, match=message) as caught:
        read_one(text)
    assert [warning.filename.endswith("conftest.py") for warning in caught] == [True]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,2\n3\n4,5\n", "line 2: '3' is not an edge"),
        ("1,\n2,3\n3,4\n", "line 1: '1,' is not an edge"),
        ("(0, 0) (0, 1) {}\n", "line 1: .*seem to be tuples"),
        ("1,2\n,3\n", "line 2: .*is empty"),
        ('1,2\n2,"3\n3,4\n', "line 2: the quote"),
        ('1,2\n2,"3"x\n', "line 2: the quote"),
        ('a,"b\nc"\na,d\ne\n', "line 4: 'e' is not an edge"),
        ("source,target\n1,2\nsource,target\n2,3\n", "line 1: .*header"),
        ("# conauto-rs edge list 2: anything\n1 2\n", "line 1: .*later release"),
    ],
)
def test_damaged_rows(read_one, text, message):
    with pytest.raises(ValueError, match=f"input, {message}"):
        read_one(text)


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_whatever_the_csv_module_writes(read_one, delimiter, quoting):
    rng = random.Random(1)
    names = {"x" + "".join(rng.choices('a,;"\n\r\t é#', k=5)) + "x" for _ in range(200)}
    rows = list(zip(sorted(names), sorted(names)[1:], strict=False))
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows(rows)
    assert edge_set(read_one(text.getvalue(), delimiter=delimiter)) == set(map(frozenset, rows))
