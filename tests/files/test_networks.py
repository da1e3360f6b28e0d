"""The formats that networkx reads, above all where it would read another graph by itself."""

import json
import subprocess
import sys

import pytest

import conauto_rs as ca

nx = pytest.importorskip("networkx")
pytestmark = pytest.mark.filterwarnings("error")

WRITERS = {
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "gml": nx.write_gml,
    "pajek": nx.write_pajek,
    "json": lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph))),
}


@pytest.fixture(params=WRITERS)
def written(request, tmp_path):
    graph = nx.Graph()
    graph.add_nodes_from([("Zoë", {"kind": "x"}), ("b c", {"kind": "y"}), ("d", {"kind": "x"})])
    graph.add_edge("Zoë", "b c", weight=2.5)
    WRITERS[request.param](graph, tmp_path / "graph")
    return graph, tmp_path / "graph"


def test_only_named_attributes_count(written):
    graph, path = written
    attributes = {"node_attr": "kind", "edge_attr": "weight"}
    assert list(ca.read(path, **attributes)) == [ca.as_graph(graph, **attributes)]
    assert list(ca.read(path, node_labels=False, edge_labels=False)) == [ca.as_graph(graph)]
    with pytest.warns(UserWarning, match="node_attr='kind'.*edge_attr='weight'") as caught:
        assert list(ca.read(path)) == [ca.as_graph(graph)]
    assert [warning.filename for warning in caught] == [__file__]


def test_directions_can_be_added_and_forgotten(written, read_one):
    (graph,) = ca.read(written[1], directed=True, node_attr="kind", edge_attr="weight")
    assert (graph.edge_colors, graph.node_colors) == ([2.5, 2.5], ["x", "y", "x"])
    text = "*Vertices 2\n*Arcs\n1 2\n2 1\n"
    assert read_one(text, directed=False).edges == [(1, 2)]
    assert read_one(text, directed=False, multigraph=True).edge_count == 2


def graphml(body, top="", default="undirected"):
    return f'<graphml>{top}<graph edgedefault="{default}">{body}</graph></graphml>'


def gexf(edges, default="undirected", version="http://gexf.net/1.3"):
    nodes = '<nodes><node id="a"/><node id="b"/><node id="c"/></nodes>'
    graph = f'<graph defaultedgetype="{default}">{nodes}<edges>{edges}</edges></graph>'
    return f'<gexf xmlns="{version}">{graph}</gexf>'


INNER = '<node id="b"/><node id="c"/>'
NODES = f'<node id="a"/>{INNER}'
AB, BC = 'source="a" target="b"', 'source="b" target="c"'
MIXED = [("a", "b"), ("b", "a"), ("b", "c")]


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        (graphml(f'{NODES}<edge {AB}/><edge {BC} directed="true"/>'), MIXED),
        (graphml(f'{NODES}<edge id="e" {AB}/><edge id="e" {AB}/>'), [("a", "b")] * 2),
        (
            graphml(f'<node id="z"><graph>{INNER}<edge {BC}/></graph></node>'),
            [("b", "c")],
        ),
        (graphml(f'{NODES}<edge {AB} directed="0"/><edge {BC}/>', default="Directed"), MIXED),
        (graphml(f"<edge {AB}/><edge {BC}/>"), [("a", "b"), ("b", "c")]),
        (
            graphml(
                f'<node id="a"><graph>{INNER}<edge source="c" target="b"/></graph></node>',
                default="directed",
            ),
            [("c", "b")],
        ),
        (gexf(f'<edge {AB}/><edge {BC} type="Directed"/>', "Undirected"), MIXED),
        (gexf(f'<edge {AB} type="mutual"/><edge {BC}/>', "directed"), MIXED),
        (gexf(f'<edge {AB} type="undirected"/>', "directed"), [("a", "b")]),
        ("*Vertices 3\n1 a\n2 b\n3 c\n*Arcs\n2 3\n*Edges\n1 2\n", MIXED),
        ("% by Pajek\n*Vertices 3\n*Arcs\n*Edges\n1 2 1\n", [(1, 2)]),
        ('*Vertices 3\n1 "x"\n2 "y"\n3 "z"\n*Edgeslist\n1 2 3\n', [("x", "y"), ("x", "z")]),
        ("*Network n\n*Vertices 3\n*Matrix\n0 1 0\n0 0 0\n0 1 0\n", [(1, 2), (3, 2)]),
        ('*Vertices 3\n1 "x"\n2 "x"\n3 it\'s\n*Edges\n1 3\n', [(1, 3)]),
        (
            'graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] node [ id 3 ]\n'
            + "edge [ source 1 target 2 ] " * 2
            + "]",
            [(1, 2)] * 2,
        ),
        (
            '{"nodes": [{"id":"a"},{"id":"b"},{"id":"c"}],"links": [{"source": 0, "target": 2}]}',
            [("a", "c")],
        ),
        (
            'graph [ Creator "Gephi" directed 1 node [ id 1 ] node [ id 2 ] node [ id 3 ]\n'
            "edge [ source 1 target 2 directed 0 ] edge [ source 3 target 2 directed 1 ] ]",
            [(1, 2), (2, 1), (3, 2)],
        ),
        (
            '{"Directed": true, "nodes": [{}, {}, {}], "links": [{"source": 2, "target": 0}]}',
            [(2, 0)],
        ),
        ('// today\n{"nodes": [{}, {}, {}], "edges": [{"source": 0, "target": 2}]}', [(0, 2)]),
        ('{\n"nodes": [{}, {}, {}], "edges": [{"source": 0, "target": 2}]}', [(0, 2)]),
    ],
)
def test_what_other_programs_write(read_one, text, edges):
    graph = read_one(text, node_labels=False)
    assert (graph.n, graph.edges) == (3, edges)


def test_defaults_of_attributes_count(read_one):
    key = '<key id="k" for="all" attr.name="w" attr.type="int"><default>7</default></key>'
    body = f'<node id="a"><data key="k">8</data></node><node id="b"/><edge {AB}/>'
    graph = read_one(graphml(body, key), node_attr="w", edge_attr="w")
    assert (graph.node_colors, graph.edge_colors) == ([8, 7], [7])
    text = gexf(f'<edge {AB}/><edge {BC} weight="2"/>')
    assert read_one(text, edge_attr="weight").edge_colors == [1, 2]


def test_a_gexf_attribute_without_a_title_goes_by_its_id(read_one):
    text = """<gexf><graph><attributes class="node">
        <attribute id="p" type="integer"><default>1</default></attribute>
        <attribute id="q" type="integer"><default>2</default></attribute></attributes><nodes>
        <node id="a"><attvalues><attvalue for="p" value="3"/></attvalues></node><node id="b"/>
        </nodes></graph></gexf>"""
    assert read_one(text, node_attr=["p", "q"]).node_colors == [(3, 2), (1, 2)]
    with pytest.warns(UserWarning, match="by 'p' or 'q'"):
        read_one(text)


def test_a_graphml_attribute_may_be_called_id(read_one):
    key = '<key id="k" for="edge" attr.name="id" attr.type="int"/>'
    body = f'{NODES}<edge {AB}><data key="k">7</data></edge>'
    assert read_one(graphml(body, key), edge_attr="id").edge_colors == [7]


@pytest.mark.parametrize(
    "drawing", ["", "box", "0.1 0.2", "0.1 0.2 star", "0,1 0,2 0,5", "0.1\xa00.2 0.5 ellipse"]
)
def test_pajek_attributes_need_no_coordinates_or_shape(read_one, drawing):
    text = f'*Vertices 2\n1 "a" {drawing} ic Red\n2 "b" {drawing} ic "Sky Blue"\n'
    assert read_one(text, node_attr="ic").node_colors == ["Red", "Sky Blue"]


def test_pajek_weights(read_one):
    text = "*Vertices 5\n*Edges\n1 2 inf\n2 3 % Al's remark\n3 4 c Red\n4 5 -.5 [1-3]\n"
    assert read_one(text, edge_attr="weight").edge_colors == [float("inf"), 1, 1, -0.5]


@pytest.mark.parametrize("options", [{"delimiter": " "}, {"columns": (0, 1)}])
def test_options_for_tables_do_not_make_one(written, read_one, options):
    graph, path = written
    plain = {"node_labels": False, "edge_labels": False}
    assert list(ca.read(path, **plain, **options)) == [ca.as_graph(graph)]
    assert read_one("*Vertices 5\n*Arcs\n1 2\n2 3\n", **options).n == 5


def test_untidy_pajek_is_no_edge_list(read_one):
    arcs = "*Arcs\n1 2\n2 3\n"
    assert read_one(f"*Vertices\xa05\n{arcs}").n == 5
    for title in ("My network", "*** 2024 ***\n\n1st try"):
        assert read_one(f"{title}\n*Vertices 5\n{arcs}") == read_one(f"*Vertices 5\n{arcs}")
    for top in ("4 5\n*Vertices 5", "*Vertices5"):
        with pytest.raises(ValueError, match="Pajek: line 1"):
            read_one(f"{top}\n{arcs}")


@pytest.mark.parametrize(("form", "name"), [(gexf, "kind"), (graphml, "sourceport")])
def test_whatever_an_edge_tag_holds_is_an_attribute(read_one, form, name):
    text = form(f'<edge {AB} {name}="friend"/><edge {BC} {name}="enemy"/>')
    assert read_one(text, edge_attr=name).edge_colors == ["friend", "enemy"]
    with pytest.warns(UserWarning, match=f"edge_attr='{name}'"):
        read_one(text)


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [
        ("short", "7", 7),
        ("boolean", "\n  True ", 1),
        ("double", "0x1.8p+0", 1.5),
        ("listinteger", "[1, 2]", (1, 2)),
        ("listboolean", "true|false", (1, 0)),
        ("vector_float", "0x1p-1, 2.5", (0.5, 2.5)),
        ("char", "7", "7"),
        ("python_object", "gAN9", "gAN9"),
    ],
)
def test_values_of_any_type(read_one, kind, text, value):
    key = f'<key id="k" for="node" attr.name="w" attr.type="{kind}"/>'
    in_graphml = graphml(f'<node id="a"><data key="k">{text}</data></node>', key)
    in_gexf = f"""<gexf><graph><attributes class="node"><attribute id="k" title="w" type="{kind}"/>
        </attributes><nodes><node id="a"><attvalues><attvalue for="k" value="{text}"/></attvalues>
        </node></nodes></graph></gexf>"""
    for document in (in_graphml, in_gexf):
        assert read_one(document, node_attr="w").node_colors == [value]


@pytest.mark.parametrize(
    ("setting", "text", "time"),
    [('timeformat="dateTime"', "2020-01-01T10:00:00", "2020-01-01T10:00:00"), ("", "2.0", 2)],
)
def test_gexf_times(read_one, setting, text, time):
    document = f"""<gexf><graph mode="dynamic" {setting}><attributes class="node" mode="dynamic">
        <attribute id="w" type="float"/></attributes><nodes><node id="a" start="{text}">
        <spells><spell timestamp="{text}"/><spell end="{text}"/></spells>
        <attvalues><attvalue for="w" value="3" start="{text}"/></attvalues>
        </node></nodes></graph></gexf>"""
    (color,) = read_one(document, node_attr=["start", "spells", "w"]).node_colors
    assert color == (time, ((time, time), (None, time)), ((3, time, None),))


def test_the_labels_of_yed(read_one):
    key = '<key id="g" for="node" yfiles.type="nodegraphics"/>'
    shape = (
        '<ShapeNode xmlns="http://www.yworks.com/xml/graphml"><NodeLabel>C</NodeLabel></ShapeNode>'
    )
    text = graphml(f'<node id="a"><data key="g">{shape}</data></node>', key)
    assert read_one(text, node_attr="label").node_colors == ["C"]


def test_a_fence_inside_a_value_is_kept(read_one):
    value = "a\n```\n  \nb"
    in_graphml = graphml(f'<node id="a"><data key="w">{value}</data></node>', '<key id="w"/>')
    for text in (in_graphml, f'graph [ node [ id 1 w "{value}" ] ]'):
        assert read_one(f"```xml\n{text}\n```\n", node_attr="w").node_colors == [value]


def test_gml_numbers_with_exponents(read_one):
    text = 'graph [ node [ id 0 w 1e-05 ] node [ id 1 w 1e-06 s "1e5\n#" ] ]'
    assert read_one(text, node_attr=["w", "s"]).node_colors == [(1e-05, None), (1e-06, "1e5\n#")]


def test_the_sides_of_a_two_mode_pajek_network_are_colours(read_one):
    graph = read_one("*Vertices 3 1\n*Matrix\n1 1\n")
    assert ca.are_isomorphic(graph, read_one("% bip\n1 1\n1 2\n"))


def test_a_file_may_hold_several_graphs(read_all):
    text = f'<graphml><graph>{NODES}</graph><graph><node id="a"/></graph></graphml>'
    assert [graph.n for graph in read_all(text)] == [3, 1]
    one = '{"nodes": [{"id": 1}], "links": []}'
    assert len(read_all(f"{one}\n{one}\n")) == len(read_all(f"[{one}, {one}]")) == 2


@pytest.mark.parametrize("encoding", ["utf-16", "iso-8859-1", "utf-8"])
def test_xml_declares_its_encoding(read_one, encoding):
    text = f'<?xml version="1.0" encoding="{encoding}"?>\n' + graphml('<node id="é"/>')
    assert read_one(text.encode(encoding)).nodes == ("é",)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<graphml>\n<graph>\n</graphml>", "GraphML: mismatched tag: line 3"),
        (graphml(f"{NODES}<hyperedge/>"), "hyperedges"),
        (graphml(NODES * 2), "two nodes have the id 'a'"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "GML: .*undefined target 2"),
        (graphml(NODES, default="both"), "edgedefault='both' does not say"),
        (graphml(f'{NODES}<edge source="a" target="B"/>'), "'B', which is no node's id"),
        (gexf('<edge source="a " target="b"/>'), "'a ', which is no node's id"),
        ("graph [ node [ id 1 ] Edge [ source 1 target 1 ] ]", "'Edge' must be in lower case"),
        ("*Vertices 2\n1 a\n2 b\n1 2\n", "line 4: vertex 1 is listed twice"),
        ("*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n", "2 rows, not 3"),
        ("*Vertices 2\n*Edges\n1 2 2,5\n", "line 3: the weight '2,5' is not a number"),
        (
            '{"nodes": [{"id": "1"}, {"id": "2"}], "links": [{"source": 1, "target": 1}]}',
            "a position or the id '1'",
        ),
        ("*Vertices 2\n*Edges\n1 3\n", "Pajek: line 3: '3' is not a vertex"),
        ("*Vertices 2\n*Edges\n*Partition p\n", r"line 3: \*partition is not read"),
        ('{"nodes": [{"id": 1}], "links": [{"source": 1, "target": 0}]}', "0, which is no node"),
        ('{"elements": {"nodes": []}}', "Cytoscape's JSON"),
    ],
)
def test_errors_name_the_file_and_the_format(read_all, text, message):
    with pytest.raises(ValueError, match=f"input: .*{message}"):
        read_all(text)


def test_attributes_named_for_a_format_without_any(read_one):
    with pytest.warns(UserWarning, match="node_attr and edge_attr were ignored"):
        assert read_one("1 2 5\n", edge_attr="weight").edge_colors == [5]


WITHOUT = """
import sys
sys.modules[sys.argv[1]] = None
from conauto_rs._cli import main
sys.exit(main(["canon", sys.argv[2]]))
"""


@pytest.mark.parametrize(
    ("library", "name", "text"), [("networkx", "a", "graph [ ]"), ("rdkit", "a.smi", "CCO")]
)
def test_a_missing_library_names_the_extra(saved, library, name, text):
    command = [sys.executable, "-c", WITHOUT, library, saved(text, name)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 2
    assert done.stderr.startswith("conauto-rs: ")
    assert f"conauto-rs[{library}]" in done.stderr
