"""Tables of text in which a column names each row's graph."""

from random import Random

import pytest

import conauto_rs as ca

pytestmark = pytest.mark.filterwarnings("error")

PATHS = [ca.as_graph([(0, 1), (1, 2)]), ca.as_graph([(3, 4), (4, 5)])]


@pytest.mark.parametrize(
    ("text", "by"),
    [
        ("graph_id,source,target\n0,0,1\n0,1,2\n1,3,4\n1,4,5", "graph_id"),
        ("Two paths\n\nto;g;from\n1;b;0\n4;a;3\n2;b;1\n5;a;4\n", "g"),
        ("p,g,q\n0,x,1\n1,x,2\n3,y,4\n4,y,5\n", "g"),
        (",g,p,q\n0,x,0,1\n1,x,1,2\n2,y,3,4\n3,y,4,5\n", "g"),
        ("x 0 1\nx 1 2\ny 3 4\ny 4 5\n", 0),
        ("0 1 x\n1 2 x\n3 4 y\n4 5 y\n", 2),
    ],
)
def test_graphs_come_in_the_order_of_their_first_rows(read_all, text, by):
    assert read_all(text, by=by) == PATHS


def test_a_large_shuffled_table_with_colours(read_all):
    rows = [(f"g{g}", f"n{v}", f"n{v + 1}", g % 3) for g in range(3000) for v in range(1 + g % 4)]
    Random(0).shuffle(rows)
    graphs = read_all("g,src,dst,weight\n" + "".join("%s,%s,%s,%d\n" % row for row in rows), by="g")  # noqa: UP031
    numbers = [int(name[1:]) for name in dict.fromkeys(row[0] for row in rows)]
    assert [graph.edge_colors for graph in graphs] == [[g % 3] * (1 + g % 4) for g in numbers]


def test_a_table_without_rows_has_no_graphs(read_all):
    assert read_all("g,source,target\n", by="g") == []


def test_doubts_of_many_graphs_make_one_warning(read_all):
    with pytest.warns(UserWarning, match="line 4: the edge from 1 to 2 is repeated") as caught:
        read_all("g,u,v\na,1,2\nb,1,2\nb,1,2\nc,1,2\nc,1,2\n", by="g")
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("text", "by", "message"),
    [
        ("g,u,v\na,1,2\n,1,2\n", "g", "line 3: ',1,2' does not name its graph"),
        ("g,u,v\na,1,2\n", "graph", "there is no column 'graph'"),
        ("p edge 2 1\ne 1 2\n", 0, "DIMACS, which has no columns"),
        ("g,u,v\na,1,2\n", -1, "by must be"),
    ],
)
def test_faults(read_all, text, by, message):
    with pytest.raises(ValueError, match=message):
        read_all(text, by=by)
