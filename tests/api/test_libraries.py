"""Graphs of networkx, igraph, rustworkx and rdflib, and what else those hand out."""

import random
import types
import warnings

import igraph
import networkx as nx
import pandas as pd
import pytest
import rdflib
import rustworkx as rx

import conauto_rs as ca

KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
ATTRS = {"node_attr": "c", "edge_attr": "w"}


def random_networkx(kind, seed, names=range(7)):
    rng, graph = random.Random(seed), kind()
    graph.add_nodes_from((name, {"c": rng.choice("ab")}) for name in names)
    for _ in range(12):
        graph.add_edge(rng.choice(names), rng.choice(names), w=rng.randrange(2))
    return graph


def convert_slowly(graph):
    number = {name: i for i, name in enumerate(graph)}
    return ca.Graph(
        len(graph),
        [(number[u], number[v]) for u, v in graph.edges()],
        directed=graph.is_directed(),
        multigraph=True,
        node_colors=[color for _, color in graph.nodes(data="c")],
        edge_colors=[color for *_, color in graph.edges(data="w")],
    ).relabel(list(graph))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "names", [range(7), [3, 0, 2, 1, 6], ["a", (1, 2), 0, 2.5], [0, 1, "x", 2]]
)
def test_networkx_with_its_views_and_subclasses(kind, names):
    for seed in range(20):
        graph = random_networkx(kind, seed, names)
        variants = [graph, graph.subgraph(list(graph)[1:]), type("Mine", (kind,), {})(graph)]
        variants.append(graph.copy(as_view=True))
        if graph.is_directed():
            variants += [graph.reverse(copy=False), graph.to_undirected(as_view=True)]
        else:
            variants.append(graph.to_directed(as_view=True))
        for variant in variants:
            assert ca.as_graph(variant, **ATTRS) == convert_slowly(variant)
        assert list(ca.as_graph(graph).nodes) == list(names)
        assert ca.as_graph(graph).node_colors is None


def test_edge_views_are_edge_lists():
    graph = nx.path_graph("abc")
    assert ca.as_graph(graph.edges) == ca.as_graph(graph.adj) == ca.as_graph(graph)


def test_ways_to_name_attributes():
    graph = nx.Graph()
    graph.add_nodes_from([(0, {"a": 1, "b": 2, 7: "x"}), (1, {"a": 3})])

    def colors(attr):
        return ca.as_graph(graph, node_attr=attr).node_colors

    assert colors("b") == [2, None]
    assert colors(7) == ["x", None]
    assert colors(["a", "b"]) == colors(("a", "b")) == [(1, 2), (3, None)]
    assert colors(["a"] * 70) == [(1,) * 70, (3,) * 70]
    assert colors(lambda data: data["a"] + 1) == [2, 4]
    assert colors([]) is None
    for bad in ({"a"}, frozenset("a"), {"a": 1}, [["a"]], iter("a")):
        with pytest.raises(TypeError, match="node_attr must be"):
            colors(bad)


def test_a_misspelt_attribute_gives_a_warning():
    graph = random_networkx(nx.Graph, 0)
    with pytest.warns(UserWarning, match="no node has the attribute 'colour'"):
        ca.certificate(graph, node_attr=["c", "colour"])
    with pytest.warns(UserWarning, match="no edge has the attribute 'c'"):
        ca.certificate(graph, edge_attr="c")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        ca.certificate(nx.empty_graph(3), edge_attr="w")
        assert ca.are_isomorphic(graph, ca.as_graph(graph, **ATTRS), **ATTRS)


def test_a_function_may_use_the_library_but_not_change_the_graph():
    graph = nx.path_graph(3)
    inner = ca.as_graph(graph, node_attr=lambda _: ca.certificate(nx.path_graph(2)))
    assert inner == ca.Graph(3, graph.edges, node_colors=[ca.certificate([(0, 1)])] * 3)
    with pytest.raises(RuntimeError, match="changed"):
        ca.as_graph(graph, edge_attr=lambda _: graph.add_edge(0, "new"))


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("seed", range(10))
def test_igraph_and_rustworkx_agree_with_networkx(kind, seed):
    graph = random_networkx(kind, seed)
    expected = convert_slowly(graph)
    assert ca.as_graph(igraph.Graph.from_networkx(graph), **ATTRS) == expected
    other = rx.PyDiGraph() if graph.is_directed() else rx.PyGraph()
    other.add_nodes_from([data for _, data in graph.nodes(data=True)])
    other.add_edges_from(list(graph.edges(data=True)))
    assert ca.as_graph(other, **ATTRS) == expected
    assert (
        ca.as_graph(other) == ca.as_graph(igraph.Graph.from_networkx(graph)) == ca.as_graph(graph)
    )


def test_rustworkx_with_removed_nodes_and_any_payload():
    graph = rx.PyGraph()
    graph.add_nodes_from([types.SimpleNamespace(c=c) for c in "abcd"])
    graph.add_edges_from([(0, 1, "gone"), (3, 2, "x"), (0, 3, "y")])
    graph.remove_node(1)
    g = ca.as_graph(graph, node_attr="c", edge_attr=lambda payload: payload)
    assert (g.nodes, g.node_colors) == ((0, 2, 3), ["a", "c", "d"])
    assert (g.edges, g.edge_colors) == ([(0, 3), (2, 3)], ["y", "x"])


@pytest.mark.parametrize("kind", KINDS)
def test_networkx_views_keep_direction_and_parallel_edges(kind):
    for seed in range(20):
        graph = random_networkx(kind, seed)
        graph.remove_nodes_from(list(nx.isolates(graph)))
        views = [graph.edges, graph.edges(), graph.adj, graph.subgraph(graph).adj]
        if graph.is_directed():
            views += [graph.in_edges, graph.out_edges(list(graph)), graph.succ]
            assert ca.as_graph(graph.pred) == ca.as_graph(graph.reverse())
        for view in views:
            assert ca.as_graph(view) == ca.as_graph(graph)
        assert ca.as_graph(graph.adj, edge_attr="w") == ca.as_graph(graph, edge_attr="w")
    assert not ca.as_graph(nx.DiGraph([(0, 1)]).edges, directed=False).directed


def test_each_keyword_changes_only_its_own_side_of_an_adjacency_view():
    edges = [(0, 1), (0, 1), (1, 2), (2, 2)]
    for kind in KINDS:
        graph = kind([(u, v, {"w": u}) for u, v in edges])
        simple = (nx.DiGraph if graph.is_directed() else nx.Graph)(graph)
        merged = ca.as_graph(graph.adj, edge_attr="w", multigraph=False)
        assert merged == ca.as_graph(simple, edge_attr="w")
        merged = ca.as_graph(graph.adj, edge_attr="w", directed=False, multigraph=False)
        assert merged == ca.as_graph(nx.Graph(simple), edge_attr="w")
    parallel = nx.MultiGraph(edges)
    assert ca.as_graph(parallel.adj, directed=False) == ca.as_graph(parallel)
    assert ca.as_graph(nx.DiGraph(edges).adj, directed=False) == ca.as_graph(nx.Graph(edges))
    assert ca.as_graph(nx.MultiDiGraph(edges).adj, directed=False) == ca.as_graph(parallel)


def test_what_only_looks_like_a_graph_is_refused():
    grid, ring = nx.grid_2d_graph(2, 2), igraph.Graph.Ring(4)
    nx.set_node_attributes(grid, 1, "c")
    path, triples = rx.generators.path_graph(3), rdflib.Graph()
    for other in (
        *(
            grid.nodes,
            grid.nodes(data="c"),
            grid.degree,
            grid[0, 0],
            nx.MultiGraph([("a", "b")])["a"],
        ),
        *(ring.vs, ring.es, ring.layout_circle(), igraph.Graph([(0, 1), (2, 3)]).components()),
        *(path.node_indices(), path.weighted_edge_list(), rx.circular_layout(path)),
        *(path.edge_index_map(), rx.all_pairs_dijkstra_path_lengths(path, lambda _: 1.0)),
        triples,
    ):
        with pytest.raises(TypeError, match="not a graph"):
            ca.as_graph(other)
    with pytest.raises(TypeError, match="edge 0 must be a pair"):
        ca.as_graph([nx.path_graph(2)])


@pytest.mark.parametrize("n", [2, 3, 4])
def test_exports_of_igraph_and_rustworkx(n):
    expected = ca.as_graph(nx.path_graph(n))
    path = igraph.Graph(expected.edges)
    assert ca.as_graph(rx.generators.path_graph(n).edge_list()) == expected
    for export in (path.get_adjacency(), path.get_adjacency_sparse(), path.get_edge_dataframe()):
        assert ca.as_graph(export) == expected


def test_igraph_attributes_by_column():
    graph = igraph.Graph(2, [(0, 1)], vertex_attrs={"a": [1, None], "b": "x"})
    assert ca.as_graph(graph, node_attr=["a", "b"]).node_colors == [(1, "x"), (None, "x")]
    assert ca.as_graph(graph, node_attr=len, edge_attr=len).node_colors == [2, 2]
    for name in ("missing", 0):
        with pytest.warns(UserWarning, match=f"no node has the attribute {name!r}"):
            assert ca.as_graph(graph, node_attr=name).node_colors is None


def test_sizes_decide_a_pair_only_where_they_can():
    graphs = [
        igraph.Graph(n, edges, directed=directed)
        for n in (2, 3)
        for edges in ([], [(0, 1)], [(0, 1), (1, 0)], [(0, 0)])
        for directed in (False, True)
    ]
    graphs += [rx.generators.path_graph(n) for n in (2, 3)]
    for a in graphs:
        for b in graphs:
            expected = ca.certificate(a) == ca.certificate(b)
            assert ca.are_isomorphic(a, b) == (ca.find_isomorphism(a, b) is not None) == expected


@pytest.mark.parametrize("kind", [rx.PyGraph, rx.PyDiGraph, rx.PyDAG])
@pytest.mark.parametrize("n", [0, 1, 9])
def test_rustworkx_with_and_without_gaps_in_its_indices(kind, n):
    rng, graphs = random.Random(n), []
    edges = [(rng.randrange(n), rng.randrange(n), rng.random()) for _ in range(2 * n - 2)]
    for gap in (0, 1):
        graph = kind()
        graph.add_nodes_from(range(-gap, n))
        graph.add_edges_from([(u + gap, v + gap, weight) for u, v, weight in edges])
        graph.remove_nodes_from(range(gap))
        graphs.append(ca.as_graph(graph, node_attr=str, edge_attr=str).relabel(range(n)))
    assert graphs[0] == graphs[1]
    assert graphs[0].edge_count == len(edges)


def test_rows_of_a_frame_as_payloads():
    graph = rx.PyGraph()
    graph.add_nodes_from([row for _, row in pd.DataFrame({"name": ["a", "b"]}).iterrows()])
    assert ca.as_graph(graph, node_attr="name").node_colors == ["a", "b"]


def test_rdf_terms_are_colours_that_need_converting_to_be_stored():
    graph = nx.Graph()
    graph.add_nodes_from([(0, {"t": rdflib.URIRef("urn:a")}), (1, {"t": rdflib.Literal("urn:a")})])
    assert ca.automorphisms(graph, node_attr="t").order == 1
    with pytest.raises(TypeError, match=r"URIRef.*cannot be stored.*with str"):
        ca.certificate(graph, node_attr="t")
    assert b"urn:a" in ca.certificate(graph, node_attr=lambda data: str(data["t"]))


def test_values_by_node_are_read_as_dicts():
    graph, path = nx.path_graph([2, 0, 1]), rx.generators.path_graph(3)
    nx.set_node_attributes(graph, {0: "a", 1: "b", 2: "c"}, "c")
    for values in (
        *(graph.nodes(data="c"), graph.degree, dict(graph.degree).items()),
        *(nx.MultiDiGraph(graph).in_degree, rx.betweenness_centrality(path)),
    ):
        expected = dict(values)
        for read in (
            lambda colors: ca.as_graph(graph, node_colors=colors),
            lambda colors: ca.Graph(3, graph.edges, node_colors=colors),
            lambda colors: ca.Graph.from_hyperedges(graph.edges, node_colors=colors),
        ):
            assert read(values) == read(expected)
    g = ca.as_graph(path, node_colors="abc")
    for mapping in (*rx.vf2_mapping(path, path), graph.nodes(data="c")):
        assert g.relabel(mapping) == g.relabel(dict(mapping))


def test_edges_with_their_data_are_no_colours():
    graph, path = nx.path_graph(3), rx.generators.path_graph(3)
    for colors in (graph.edges(data="w"), path.weighted_edge_list()):
        with pytest.raises(TypeError, match="whole edges"):
            ca.Graph(3, graph.edges, edge_colors=colors)
    with pytest.raises(ValueError, match="not an edge"):
        ca.Graph(3, graph.edges, edge_colors=rx.edge_betweenness_centrality(path))
    with pytest.raises(TypeError, match="as_graph reads a networkx graph"):
        ca.Graph(4, nx.grid_2d_graph(2, 2))


def test_dicts_of_networkx_that_are_not_just_neighbours():
    grid, parallel = nx.grid_2d_graph(2, 2), nx.MultiGraph([(0, 1), (1, 2), (1, 2)])
    for value, message in [
        (dict(grid.edges), "could be an edge"),
        (dict(nx.Graph([(0, 1, {"w": 2})]).edges), "could be an edge"),
        (nx.to_dict_of_dicts(parallel), "parallel"),
        (dict(parallel.adj), "parallel"),
    ]:
        with pytest.warns(UserWarning, match=message):
            ca.as_graph(value)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for graph in (grid, nx.MultiGraph(grid), nx.Graph([(0, 1, {"a": 1, "b": 2})])):
            assert ca.as_graph(nx.to_dict_of_dicts(graph)) == ca.as_graph(graph)
