"""Every line of a table is accounted for: the right graph, or a message that states the reading."""

import io
import warnings
from collections import Counter
from random import Random

import pytest

import conauto_rs as ca
from tests.files.messy_tables import table

pytestmark = pytest.mark.filterwarnings("error")

TRIANGLE = ca.Graph(3, [(0, 1), (1, 2), (2, 0)])


def outcome(data, graph):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            is_right = list(ca.read(io.BytesIO(data))) == [graph]
        except ValueError:
            return "refused"
    assert len(caught) <= 1
    return "warned" if caught else "right" if is_right else "wrong in silence"


def test_a_messy_table_gives_its_graph_or_a_message():
    outcomes = Counter()
    for seed in range(6000):
        messy = table(Random(seed), is_clean=False)
        outcomes[result := outcome(messy.text.encode(), messy.graph)] += 1
        assert result != "wrong in silence", messy.text
    assert min(outcomes[result] for result in ("right", "warned", "refused")) > 600


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_clean_table_is_read_in_silence(encoding):
    for seed in range(500):
        clean = table(Random(seed), is_clean=True)
        assert outcome(clean.text.encode(encoding), clean.graph) == "right", clean.text


@pytest.mark.parametrize(
    ("text", "message", "options", "edges"),
    [
        (
            "source,target\n#python,alice\nbob,alice\n#rust,bob\nbob,carol",
            r"line 2: '#python,alice' could be .*lines 2 and 4 skipped\); pass comments=''",
            {"comments": ""},
            4,
        ),
        ("%20,al\nal,bo\nbo,cy\n", "line 1 skipped", {"comments": "#"}, 3),
        ("# g source target\n7 5 6\n7 3 4\n", "line 1 skipped", {"comments": "#"}, 2),
        ("1 2\n#2 3\n3 4\n", "comments='#%' to skip it", {"comments": "#%"}, 2),
        ("a,b,red\nb,c,red\nc,d,# 1\n", "line 3: the end of", {"comments": ""}, 3),
        ("1;2\n2;3\n3,4\n4,5\n5,6", r"lines 1 and 2 skipped.*skip_lines=2", {"skip_lines": 2}, 3),
        ("Al Bo\nBo,Cy\nCy,Di\n", "'Al Bo' was skipped as a title", {"skip_lines": 1}, 2),
        ("Al,Bo\nsource,target\nCy,Di\n", "line 1 skipped", {"header": False}, 3),
        (
            "when,who,whom\nMay,Al,Bo\nJune,Bo,Cy\nJuly,Cy,Bo\n",
            "ends: 'when' and 'who'; colour: 'whom'",
            {"columns": ("who", "whom")},
            2,
        ),
        (
            "Person,Friend,Years\nAl,Bo,3\n",
            "'Years' was read as the edge's",
            {"columns": (0, 1)},
            1,
        ),
        ("source,source,target,weight\n1,2,3,4\n", "which columns are", {"columns": (1, 2)}, 1),
        ("101,1,2\n102,2,3\n103,3,1\n", r"columns=\(1, 2\)", {"columns": (1, 2)}, 3),
        ("id,x\nx,y\ny,z\n", "could be a header", {"header": True}, 2),
        ("a b red\nb c\n", "line 2: 'b c' has 2 cells", {"columns": (0, 1, 2)}, 2),
        ("u,v,weight\n1,2,3\n2,3\n", "but the header has 3", {"columns": (0, 1, 2)}, 2),
        ("from,to\n5,6,7\n6,7,7\n", "but the header has 2", {"columns": (0, 1, 2)}, 2),
        ("a>b,red\nb>c,red\nc>a,red", "'a>b' .* holds an arrow", {"columns": (0, 1)}, 3),
        ("al/bo,red\nbo/cy,red\ncy/al,red", "could be two", {"columns": (0, 1)}, 3),
        ("al bo,red\nbo cy,red\ncy al,red", "could be two", {"columns": (0, 1)}, 3),
        ("from,to\nAl,Bo\nBo,-\nCy,-\n", "nothing but punctuation", {"columns": (0, 1)}, 3),
        ("a,b\nb,c\nc;d,a\n", "holds a delimiter.*delimiter=','", {"delimiter": ","}, 3),
    ],
)
def test_one_warning_states_the_reading_and_its_keywords(read_one, text, message, options, edges):
    header = {"header": True} if text.startswith("when") else {}
    with pytest.warns(UserWarning, match=message) as caught:
        read_one(text, **header)
    assert len(caught) == 1
    assert read_one(text, **options).edge_count == edges


def test_many_assumptions_make_one_warning(read_one):
    with pytest.warns(UserWarning) as caught:
        read_one("source,target,since\n" + "#a,b,1\n" * 9 + "al,bo,2\nal,bo,2\nbo,?,3\n")
    (message,) = (str(warning.message) for warning in caught)
    for part in ("'since'", "lines 2, 3, 4, 5, 6 and 4 more skipped", "'?'", "is repeated"):
        assert part in message


@pytest.mark.parametrize("header", ["edge_id,start_node,end_node", "id,caller,callee", "date,p,q"])
def test_a_first_column_that_is_no_end(read_one, header):
    with pytest.warns(UserWarning, match=f"ends: '{header.split(',')[1]}'"):
        graph = read_one(f"{header}\n101,1,2\n102,2,3\n103,3,1")
    assert graph.edges == [(1, 2), (1, 3), (2, 3)]


@pytest.mark.parametrize("header", ["Source Target Label\n", ""])
def test_a_delimiter_within_quotes_is_none(read_one, header):
    graph = read_one(header + 'a b "x, y"\nb c "z, y"\nc a "x, y"')
    assert graph == ca.Graph(3, TRIANGLE.edges, edge_colors=["x, y", "x, y", "z, y"]).relabel("abc")


@pytest.mark.parametrize("rows", ["Acme, Inc.,Bolt\nBolt,Core", "Bolt,Core\nBolt,Acme, Inc."])
def test_a_row_that_is_too_wide(read_one, rows):
    with pytest.raises(ValueError, match=r"Acme, Inc.* too wide"):
        read_one(f"source,target\n{rows}")
    for options in ({"edge_labels": False}, {"columns": (0, 1)}):
        with pytest.warns(UserWarning, match="the header has 2, and the surplus was ignored"):
            read_one(f"source,target\n{rows}", **options)


@pytest.mark.parametrize("text", ["0 1 1 2 2 0\n1 2 2 3\n", "0-1,1-2,2-0,0-3\n1-2,2-3\n"])
def test_advice_never_turns_a_graph_a_line_into_one_graph(read_one, text):
    with pytest.raises(ValueError, match="format='adjlist'") as caught:
        read_one(text)
    assert "edge_labels" not in str(caught.value)
    for options in ({"edge_labels": False, "format": "edgelist"}, {"columns": (0, 1, 2)}):
        with pytest.warns(UserWarning, match="the surplus was ignored"):
            read_one(text, **options)


@pytest.mark.parametrize("text", ["0 1 1 2 2 0\n1 2 2 3 3 4\n", "0-1 1-2 2-0\n1-2 2-3 3-4\n"])
def test_graphs_of_one_size_a_line_are_no_edges_in_silence(read_one, text):
    with pytest.warns(UserWarning, match=r"edges of a whole graph|holds an arrow"):
        read_one(text, edge_labels=False)


def test_adjacency_lists_of_several_graphs(read_all):
    text = "1: 2\n2: 1 3\n3: 2\n\n1: 2 3\n2: 1 3\n3: 1 2"
    assert [graph.edge_count for graph in read_all(text, format="adjlist")] == [2, 3]
    with pytest.warns(UserWarning, match="line 4: .* is a second row for its vertex"):
        read_all(text.replace("\n\n", "\n"), format="adjlist")
    with pytest.warns(UserWarning, match="line 2 skipped"):
        read_all("a b\n#c a b\nb d\n", format="adjlist")


def test_a_column_of_graphs_is_no_colour_in_silence(read_all):
    with pytest.warns(UserWarning, match="'graph_id' was read as the edge's colour.* by='NAME' if"):
        read_all("graph_id,source,target\n0,0,1\n0,1,2\n1,3,4\n1,4,5")
