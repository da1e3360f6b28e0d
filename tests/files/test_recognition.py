"""A table is an edge list only when nothing speaks for another reading."""

import pickle

import pytest

import conauto_rs as ca

pytestmark = pytest.mark.filterwarnings("error")


def test_the_two_sides_of_a_konect_file_are_numbered_apart(read_one):
    graph = read_one("% bip unweighted\n1 1\n1 2\n2 1")
    assert graph.nodes == ("row 1", "row 2", "column 1", "column 2")
    assert graph.edges == [("row 1", "column 1"), ("row 1", "column 2"), ("row 2", "column 1")]
    assert graph.node_colors == ["row", "row", "column", "column"]
    assert not ca.are_isomorphic(read_one("% bip\n1 1\n1 2\n"), read_one("% bip\n1 1\n2 1\n"))
    assert read_one("% bip\n1 1\n", node_labels=False).node_colors is None
    assert read_one("% bip positive\n1 1 5 99\n", columns=(0, 1, 2)).n == 2


def test_konect_counts_the_nodes_that_have_no_edges(read_one):
    assert read_one("% sym unweighted\n% 1 3 3\n1 3\n").nodes == (1, 2, 3)
    assert read_one("% bip unweighted\n% 1 2 3\n1 3\n").n == 5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# Nodes: 3 Edges: 1\n1\t2", "line 1: the comment says 3 nodes, but the edges name 2"),
        ("# 3 vertices, 1 edges\n1 2\n", "says 3 nodes"),
        ("% edges=1 nodes=3\n1 2\n", "says 3 nodes"),
        ("# Nodes: 2 Edges: 3\n1\t2", "says 3 edges, but 1 follow"),
        ("% sym unweighted\n% 3 2 2\n1 2\n", "line 2: the comment says 3 edges"),
        ("Ana,Bo\nana,Bo\n", "line 2: 'Ana' and 'ana' were read as two nodes"),
        ("Émile,Bo\néMILE,Bo\n", "two nodes"),
        ("A B,Cy\nA\xa0B,Cy\n", "two nodes"),
        ("Al,Bo\nAl\u200b,Bo\n", "two nodes"),
        ("a,1\na,1.0\na,b\n", "1 and '1.0' were read as two nodes"),
        ("from,to\nAl,Bo\nCy,NA\n", "line 3: 'NA' .*missing value"),
        ("10 20\n20 30 40\n", "could be a row of an adjacency list"),
        ("0 0\n0 1\n", "could be an adjacency matrix"),
        ("3 2\n0 1\n1 2\n", "could be the numbers of vertices and edges"),
        ("id,source,target\n7,a,b\n8,b,c\n", "column 'id' numbers the rows"),
    ],
)
def test_a_doubt_is_a_warning(read_one, text, message):
    with pytest.warns(UserWarning, match=message):
        read_one(text)


@pytest.mark.parametrize(
    "text",
    [
        "Source,Target,Type\n1,2,Directed\n1,3,Directed",
        "Source,Target,Type,Id,Label,timeset,Weight\n1,2,Directed,0,,,\n1,3,Directed,1,,,\n",
        "Type;Target;Source\ndirected;2;1\ndirected;3;1\n",
        "1,2,Directed\n1,3,Directed\n",
        "from,to,directed\n1,2,TRUE\n1,3,TRUE\n",
        "# directed: true\n1 2\n1 3\n",
    ],
)
def test_the_file_says_that_its_rows_are_arcs(read_one, text):
    graph = read_one(text)
    assert (graph.directed, graph.edges, graph.edge_colors) == (True, [(1, 2), (1, 3)], None)
    assert not read_one(text, directed=False).directed


def test_undirected_and_mixed_rows(read_one):
    assert not read_one("# directed: false\n1 2\n").directed
    graph = read_one("Source,Target,Type,Id,Label,Weight\n2,1,Undirected,0,,2.5\n")
    assert (graph.directed, graph.edges, graph.edge_colors) == (False, [(1, 2)], [2.5])
    mixed = read_one("Source,Target,Type\n1,2,Undirected\n2,3,Directed\n3,3,Undirected\n")
    assert mixed.edges == [(1, 2), (2, 1), (2, 3), (3, 3)]
    assert read_one("Source,Target,Type\n1,2,friend\n").edge_colors == ["friend"]
    with pytest.raises(ValueError, match="line 3: 'Mixed' does not say whether"):
        read_one("Source,Target,Type\n1,2,Directed\n2,3,Mixed\n")


@pytest.mark.parametrize(
    "text",
    [
        ",1,2\n,2,3",
        ";;1;2\n;;2;3\n",
        "Friends,,\n,,\n,from,to\n,1,2\n,2,3\n",
        '"from" "to"\n"1" 1 2\n"2" 2 3\n',
        '"V1"\t"V2"\n"4"\t1\t2\n"9"\t2\t3\n',
        '"","V1","V2"\n"1",1,2\n"2",2,3\n',
        "# Nodes: 3 Edges: 2\n1 2\n2 3\n",
        "# edges\n1 2\n2 3\n",
        "# 2\n1 2\n2 3\n",
        "n=3\n1 2\n2 3\n",
        "graph\n1 2\n2 3\n",
        "% MatrixMarket files have a banner\n1 2\n2 3\n",
    ],
)
def test_an_edge_list_is_not_taken_for_another_format(read_one, text):
    graph = read_one(text)
    assert (graph.nodes, graph.edges, graph.edge_colors) == ((1, 2, 3), [(1, 2), (2, 3)], None)


@pytest.mark.parametrize(
    "header", ["head,relation,tail", "subject,predicate,object", "gene1,type,gene2"]
)
def test_ends_with_paired_names_need_not_come_first(read_one, header):
    graph = read_one(f"{header}\na,likes,b\nb,hates,c\n", header=True)
    assert (graph.edges, graph.edge_colors) == ([("a", "b"), ("b", "c")], ["likes", "hates"])


def test_the_default_header_of_pandas_may_also_be_an_edge(read_one):
    assert read_one("0,1\n0,1\n1,2\n", header=True).edges == [(0, 1), (1, 2)]


@pytest.mark.parametrize(
    ("text", "advice", "options", "size"),
    [
        ("a\tpp\tb\nb\tpp\tc\nc\tpp\ta", "SIF", {"columns": (0, 2, 1)}, (3, 3)),
        ("1 pp 2\n3 pd 4\n", "SIF", {"columns": (0, 2)}, (4, 2)),
        ("Al -> Bo\nCy -> Dee\n", "SIF", {"columns": (0, 2), "header": False}, (4, 2)),
        ("Al knows Bo\nBo likes Cy\n", "SIF", {"columns": (0, 2)}, (3, 2)),
        ("a;b\nb;c;d", "format='adjlist'", {"format": "adjlist"}, (4, 3)),
        ("Al,Bo\nBo,Cy,Dee\n", "format='adjlist'", {"format": "adjlist"}, (4, 3)),
        ("1 2\n2 3 4\n", "format='adjlist'", {"format": "adjlist"}, (4, 3)),
        ("1 2 4\n2 1 3\n3 2 4\n4 1 3\n", "format='adjlist'", {"format": "adjlist"}, (4, 4)),
        ("1: 2 3\n2: 1 3\n3: 1 2\n", "format='adjlist'", {"format": "adjlist"}, (3, 3)),
        ("a: b, c\nb: c, d\n", "format='adjlist'", {"format": "adjlist"}, (4, 4)),
        ("0 1 1\n1 0 1\n1 1 0", "matrix or an edge list", {"format": "matrix"}, (3, 3)),
        ("0 2 3\n2 0 0\n3 0 0", "matrix or an edge list", {"format": "matrix"}, (3, 2)),
        ("0,0.0,5.0\n1,4.0,0.0\n", "matrix or an edge list", {"format": "edgelist"}, (3, 2)),
        ("0 1\n0 0\n", "matrix or an edge list", {"format": "edgelist"}, (2, 2)),
        ("a,b,c\n0,1,1\n1,0,1\n1,1,0\n", "format='matrix'", {"format": "matrix"}, (3, 3)),
        ("3 3\n2 3\n1 3\n1 2\n", "METIS or an edge list", {"format": "metis"}, (3, 3)),
        ("5 5 4\n2 1\n3 2\n4 3\n5 4\n", "header=True", {"header": True}, (5, 4)),
        ("3 2\n1 2 7\n2 3 9\n", "header=True", {"header": True}, (3, 2)),
        ("0,0,1\n1,0,2\n2,1,2\n", r"columns=\(1, 2\)", {"columns": (1, 2)}, (3, 3)),
        ("from to\n1 5 6\n2 6 7\n", r"columns=\(1, 2\)", {"columns": (1, 2)}, (3, 2)),
        ("1 a\n2 b\n#\n1 2\n", "TGF", {"format": "edgelist"}, (4, 3)),
        ("[0, 1]\n[0, 2]\n", "brackets", {"format": "edgelist"}, (3, 2)),
        ("CCO ethanol\nCCN amine\n", "SMILES", {"header": False}, (4, 2)),
        ("0 1 {'weight': 1}\n1 2 {'color': 1}", "another attr", {"edge_labels": False}, (3, 2)),
    ],
)
def test_two_readings_are_an_error_that_names_the_choice(read_one, text, advice, options, size):
    with pytest.raises(ValueError, match=rf"input, line \d: .*{advice}"):
        read_one(text)
    graph = read_one(text, **options)
    assert (graph.n, graph.edge_count) == size


@pytest.mark.parametrize(
    "text",
    [
        "0 1 2\n1 2 3\n2 3 4\n",
        "0 1 5\n1 2 3\n0 2 4\n",
        "1 0 1\n2 0 1\n",
        "0 1\n2 0\n",
        "a,b,a\nb,c,c\n",
        "1 apple 3\n2 pear 1\n",
        "n1 g1\nn2 g2\n",
        "C O\nC N\n",
    ],
)
def test_edge_lists_that_resemble_something_else(read_one, text):
    assert read_one(text).edge_count == len(text.splitlines())


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b">>planar_code<<\3\2\0\1\3\0\2\0", "planar_code"),
        (b">>planar_code le<<\3\2\0\1\3\0\2\0", "planar_code"),
        (pickle.dumps(ca.Graph(2)), "pickle"),
        (b"\x89HDF\r\n\x1a\n" + bytes(40), "HDF5"),
        (b"X\n\0\0\0\3" + bytes(40), "RDS"),
        ("graph {\n0 -- 1\n}\n", "DOT"),
        ("/* by a program */\ndigraph G\n{\na -> b\n}\n", "DOT"),
        ("graph TD\nA --> B\n", "Mermaid"),
        ("# a\nb 2\n# b\nc 3\n", "LGL"),
        ("# 0\n1 2\n# 1\n2 3\n", "LGL"),
        ("LEDA.GRAPH\nvoid\nvoid\n", "LEDA"),
        ("nodedef>name VARCHAR\na\n", "GDF"),
        ("DL n=2\nformat=edgelist1\ndata:\n1 2\n", "UCINET"),
        ('(tlp "2.0"\n(nodes 0 1)\n', "Tulip"),
        ('<?xml version="1.0"?>\n<graph label="a">\n</graph>\n', "XGMML"),
        ("<a> <b> <c> .\n", "RDF"),
        ("p cnf 2 1\n1 -2 0\n", "CNF"),
        ("c x\np tw 2 1\n1 2\n", "PACE"),
        ("Graph 1, order 2.\n  0 : 1;\n  1 : 0;\n", "listg"),
        ("[[0, 1],\n [1, 2]]\n", "printed array"),
        ("     [,1] [,2]\n[1,]    0    1\n[2,]    1    0\n", "printed array"),
        ("Id,Label\n0,0\n1,1\n", "table of nodes"),
        (
            '"SUID","name","selected","shared name"\n"1","a (pp) b","false","a (pp) b"\n',
            "Cytoscape",
        ),
        ("InChI=1S/CH4/h1H4\n", "InChI"),
        ("v 0 1\nv 1 1\ne 0 1\n", "gSpan"),
        ("*Node data\nID\na\n*Tie data\nfrom to\na a\n", "VNA"),
        ('<?xml version="1.0"?>\n<gxl>\n<graph id="a"/>\n</gxl>\n', "GXL"),
        ('<gxl>\n<graph id="a"/>\n</gxl>\n', "GXL"),
        ("NAME : a\nTYPE : HCP\nDIMENSION : 2\nEDGE_DATA_SECTION\n1 2\n", "TSPLIB"),
        ("33D32945 STP File, STP Format Version 1.0\nSECTION Graph\n", "SteinLib"),
        ("p max 2 1\nn 1 s\nn 2 t\na 1 2 5\n", "flow problem"),
        ("AdjacencyGraph\n2\n1\n0\n1\n1\n", "Ligra"),
        ("@<TRIPOS>MOLECULE\nwater\n1 0\n", "MOL2"),
        ("HETATM    1  O   HOH     1       0.000   0.000   0.000\nEND\n", "PDB"),
        ("$RXN\n\n  a\n\n  1  1\n", "RXN"),
    ],
)
def test_other_formats_are_refused_under_their_own_names(read_all, content, name):
    with pytest.raises(ValueError, match=f"input.*{name}"):
        read_all(content)


@pytest.mark.parametrize(
    ("file", "text", "name"),
    [
        ("a.hgr", "2 3\n1 2\n2 3\n", "hMETIS"),
        ("a.lad", "2\n1 1\n1 0\n", "LAD"),
        ("a.xyz", "1\nwater\nO 0 0 0\n", "XYZ"),
        ("a.tgf", "1 a\n2 b\n", "TGF"),
    ],
)
def test_formats_without_a_banner_are_refused_by_their_extension(saved, file, text, name):
    with pytest.raises(ValueError, match=f"looks like .*{name}"):
        ca.read(saved(text, file))


def test_the_extension_settles_what_the_content_leaves_open(saved):
    def size(text, name):
        (graph,) = ca.read(saved(text, name))
        return graph.n, graph.edge_count

    assert size("0 1 1\n1 0 1\n1 1 0\n", "a.adj") == (3, 3)
    assert size("0 1\n0 0\n", "a.edges") == (2, 2)
    assert size("3 3\n2 3\n1 3\n1 2\n", "a.GRAPH") == (3, 3)
    assert size("a;b\nb;c;d\n", "a.adjlist") == (4, 3)
    with pytest.raises(ValueError, match="SIF"):
        size("Al knows Bo\n", "a.sif")


def test_the_content_outranks_the_extension(saved):
    for name in ("a.net", "a.json", "a.mat", "a.dre", "a.g6", "a.gml"):
        assert next(ca.read(saved("1 2\n2 3\n3 4\n", name))).edge_count == 3
    for name in ("a.graph", "a.mtx"):
        assert next(ca.read(saved("p edge 2 1\ne 1 2\n", name))).edge_count == 1
        with pytest.warns(UserWarning, match="as its name suggests"):
            assert next(ca.read(saved("1 2\n2 3\n3 4\n", name))).edge_count == 3


def test_graph6_lines_may_have_names_in_comments(read_all):
    assert [graph.edge_count for graph in read_all("# path\nBg\n# triangle\nBw\n")] == [2, 3]
    assert [graph.n for graph in read_all("# large\n[[" + "?" * 62)] == [28]


@pytest.mark.parametrize("delimiter", [" ", "\t", ",", ", ", ";"])
def test_plain_rows_are_read_like_all_others(read_one, delimiter):
    """Quotes keep a row from the fast path, and change nothing else."""
    names = [0, 7, 10, 99_999_999, 100_000_000, 2**32, 10**19 - 1, 10**19, 2**64, -1, "007", "x"]
    colors = ["", "1", "-2.5", "1e3", "e", "-"]
    for count in (9, len(names)):
        rows = [
            (u, v, colors[(i + j) % len(colors)])
            for i, u in enumerate(names[:count])
            for j, v in enumerate(names[i:count])
        ]
        texts = (
            "".join(f"{quote}{u}{quote}{delimiter}{v}{delimiter}{c}\n" for u, v, c in rows)
            for quote in ("", '"')
        )
        with pytest.warns(UserWarning):
            plain, quoted = (read_one(text, format="edgelist") for text in texts)
        assert plain == quoted
        assert (set(plain.nodes), plain.edge_count) == (set(names[:count]), len(rows))


def test_konect_cannot_declare_a_huge_number_of_names(read_all):
    with pytest.raises(ValueError, match=r"100000000 vertices .* limit of 5000000"):
        read_all("% sym unweighted\n% 1 100000000 100000000\n1 2\n")
