"""`ca.draw`, judged by what ends up on the axes."""

import io
import math
import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import conauto_rs as ca
from tests.support.processes import run_python

pytest.importorskip("scipy")
Figure = pytest.importorskip("matplotlib.figure").Figure
from matplotlib.collections import LineCollection, PatchCollection, PolyCollection  # noqa: E402


def drawn(obj):
    ax = Figure(figsize=(4, 3), dpi=30).subplots()
    assert ca.draw(obj, ax) is ax
    ax.figure.savefig(io.BytesIO(), format="png")
    return ax


def of_kind(ax, kind):
    return [each for each in ax.collections if isinstance(each, kind)]


def texts(ax):
    return [text.get_text() for text in ax.texts]


def title(ax):
    return ax.get_title().replace("\n", " ")


def marked(a, b, **keywords):
    panels = of_kind(drawn(ca.match(a, b, **keywords)), PatchCollection)
    return [
        {node for node, rim in zip(graph, discs.get_edgecolors(), strict=True) if rim[0] == 1}
        for graph, discs in zip((a, b), panels, strict=True)
    ]


def test_each_orbit_has_its_colour_and_fixed_nodes_share_grey():
    spider = nx.Graph()
    for leg in range(2):
        nx.add_path(spider, ["tail", "body", *((leg, step) for step in range(14))])
    group = ca.automorphisms(spider)
    ax = drawn(pickle.loads(pickle.dumps(group)))
    (discs,) = of_kind(ax, PatchCollection)
    paint = dict(zip(spider, map(tuple, discs.get_facecolors()), strict=True))
    assert all(len({paint[node] for node in orbit}) == 1 for orbit in group.orbits)
    assert paint["tail"] == paint["body"] and len({*paint.values()}) == 15
    assert title(ax) == "group of order 2, 16 orbits"


def test_a_match_puts_each_node_at_the_place_of_its_image():
    a = nx.frucht_graph()
    found = ca.match(a, nx.relabel_nodes(a, lambda v: f"v{5 * v % 12}"))
    at = {text.get_text(): complex(*text.get_position()) for text in drawn(found).texts}
    shifts = [at[image] - at[str(node)] for node, image in found.mapping.items()]
    assert np.allclose(shifts, shifts[0]) and shifts[0].real > 2
    assert len({*at.values()}) == 24


def test_two_versions_of_a_graph_are_marked_where_they_were_edited():
    a, b = nx.karate_club_graph(), nx.karate_club_graph()
    b.remove_edge(4, 10)
    b.nodes[20]["club"] = "none"
    assert marked(a, b, node_attr="club") == [{4, 10, 20}] * 2


def test_other_graphs_are_marked_where_nodes_have_no_counterpart():
    a, b = nx.cycle_graph(20), nx.cycle_graph("abcdefghijklmnopqrst")
    a.add_edge(0, 2)
    b.add_edge("f", "i")
    assert marked(a, b) == [{0, 1, 2}, {*"efghij"}]
    rings = [nx.disjoint_union_all(map(nx.cycle_graph, sizes)) for sizes in ([9, 12], [9, 6, 6])]
    first, second = marked(rings[0], nx.relabel_nodes(rings[1], str))
    assert first == {*range(9, 21)} and second == {*map(str, range(9, 21))}


@pytest.mark.parametrize(
    "pair",
    [
        (ca.Graph(0), ca.Graph(1)),
        (ca.Graph(2, [(0, 1)]), ca.Graph(2, [(0, 1)], directed=True)),
        (ca.Graph(1, node_colors=[Fraction(1, 3)]), ca.Graph(1, node_colors=[(math.nan, 1)])),
        (ca.Graph(1, [(0, 0)] * 2, multigraph=True), ca.Graph(1, [(0, 0)])),
    ],
)
def test_any_difference_is_drawn_with_its_reason(pair):
    found = ca.match(*pair)
    assert title(drawn(found)) == f"not isomorphic: {found.reason}"


def test_the_top_patterns_stand_above_their_counts():
    found = ca.mining.census(nx.karate_club_graph(), 5)
    ax = drawn(found)
    assert texts(ax) == [f"{count:,}" for count in found.counts[:12]]
    edges = [len(lines.get_paths()) for lines in of_kind(ax, LineCollection)]
    assert edges == [pattern.edge_count for pattern in found.patterns[:12]]
    assert title(ax) == "the first 12 of 21 patterns of 5 nodes"
    frequent = ca.mining.frequent([nx.path_graph(3), nx.path_graph(2)], 1)
    assert texts(drawn(frequent)) == ["in 2 graphs", "in 1 graph"]
    assert repr(frequent) == "<Frequent: 2 patterns, in 1 to 2 graphs>"
    assert title(drawn(ca.mining.census(ca.Graph(3), 3))) == "0 patterns of 3 nodes"


def test_a_collection_shows_its_ids_and_gives_a_colour_one_paint():
    edges = {"g": ["x", "y", "y"], "source": [0, 0, 1], "target": [1, 1, 2], "w": [*"bab"]}
    ax = drawn(ca.Graphs.from_table(edges, by="g", edge_attr="w"))
    first, second = (lines.get_colors().tolist() for lines in of_kind(ax, LineCollection))
    assert {"x", "y"} < {*texts(ax)} and first[0] == second[1] != second[0]
    assert title(drawn(ca.mining.neighborhoods(nx.path_graph(20), 1))).endswith("of 20 graphs")


def test_missing_values_are_colours():
    pd = pytest.importorskip("pandas")
    graph = ca.Graph(3, [(0, 1)], node_colors=[pd.NA, float("nan"), float("nan")])
    assert {"0", "1", "2"} <= {*texts(drawn(graph))}


def test_loops_parallel_edges_and_arcs_can_be_told_apart():
    ax = drawn(nx.MultiDiGraph([(0, 1), (0, 1), (1, 0), (1, 1), (1, 1)]))
    (lines,), (heads,) = of_kind(ax, LineCollection), of_kind(ax, PolyCollection)
    middles = {tuple(line[len(line) // 2].round(3)) for line in lines.get_segments()}
    assert len(middles) == len(heads.get_paths()) == 5
    at = np.array([text.get_position() for text in ax.texts])
    tips = [np.argmin(np.hypot(*(at - head.vertices[0]).T)) for head in heads.get_paths()]
    assert tips == [1, 1, 0, 1, 1]


def test_names_and_colours_stay_text():
    names = ["$\\nonsense$", "_hidden"]
    graph = ca.as_graph([tuple(names)], node_colors=dict(zip(names, names, strict=True)))
    ax = drawn(graph)
    assert texts(ax) == [text.get_text() for text in ax.get_legend().get_texts()] == names
    assert "nonsense" in title(
        drawn(ca.match(graph, ca.Graph(2, [(0, 1)], node_colors=["_hidden", "z" * 20])))
    )


def test_what_cannot_be_drawn_is_refused():
    with pytest.raises(ValueError, match=r"up to 2,000 nodes .* not 1,000,000"):
        ca.draw(ca.Graph(10**6))
    with pytest.raises(ValueError, match="pickled Match holds no graphs"):
        ca.draw(pickle.loads(pickle.dumps(ca.match([(0, 1)], [(0, 1)]))))
    with pytest.raises(TypeError, match="not a graph"):
        ca.draw(None)


def test_a_figure_is_made_on_demand_and_a_missing_library_is_named():
    code = """
        import sys, conauto_rs as ca
        sys.modules["matplotlib"] = None
        try:
            ca.draw([(0, 1)])
        except ImportError as error:
            print(error)
        del sys.modules["matplotlib"]
        import matplotlib
        matplotlib.use("agg")
        print(len(ca.draw(ca.canonical_form([(0, 1)])).figure.axes))
    """
    assert run_python(code).endswith("extra 'plot'\n1")
