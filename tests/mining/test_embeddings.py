"""What an embedding is: every mix of options against brute force and against networkx."""

import itertools
import random
from collections import Counter, defaultdict

import networkx as nx
import pytest
from networkx.algorithms import isomorphism

import conauto_rs as ca
from conauto_rs.mining import count, embeddings

COLORS = {"node_attr": "color", "edge_attr": "color"}
FEATURES = ["directed", "loops", "parallel", "node colors", "edge colors"]
MIXES = [set(mix) for size in range(6) for mix in itertools.combinations(FEATURES, size)]


def random_graph(rng, n, mix):
    g = nx.MultiDiGraph() if "directed" in mix else nx.MultiGraph()
    for v in rng.sample(range(n), n):
        g.add_node(f"n{v}", color=rng.choice("aab") if "node colors" in mix else None)
    pairs = list((itertools.permutations if "directed" in mix else itertools.combinations)(g, 2))
    density = rng.choice([0.2, 0.5, 0.8])
    for u, v in pairs + [(v, v) for v in g if "loops" in mix and rng.random() < 0.5]:
        if rng.random() < density:
            for _ in range(rng.choice([1, 1, 2, 3]) if "parallel" in mix else 1):
                g.add_edge(u, v, color=rng.choice([1, 1, 2]) if "edge colors" in mix else None)
    return g


def random_pattern(rng, g, mix):
    """Mostly a part of `g`, so that there is something to find."""
    k = rng.randint(1, 4)
    if rng.random() < 0.25:
        return random_graph(rng, k, mix)
    pattern = g.subgraph(rng.sample(list(g), k)).copy()
    if rng.random() < 0.5:
        pattern.remove_edges_from([e for e in pattern.edges(keys=True) if rng.random() < 0.3])
    if rng.random() < 0.2:
        nx.set_node_attributes(pattern, None, "color")
    if rng.random() < 0.2:
        nx.set_edge_attributes(pattern, None, "color")
    return pattern


def arcs(g, colored):
    found = defaultdict(Counter)
    for u, v, color in g.edges(data="color"):
        for ends in {(u, v)} if g.is_directed() else {(u, v), (v, u)}:
            found[ends][color if colored else None] += 1
    return found


def has_colors(items):
    return any(item[-1] is not None for item in items(data="color"))


def brute_force(pattern, g, induced):
    """The definition, word for word."""
    node_colors, edge_colors = has_colors(pattern.nodes), has_colors(pattern.edges)
    wanted, present = arcs(pattern, edge_colors), arcs(g, edge_colors)
    for images in itertools.permutations(g, len(pattern)):
        f = dict(zip(pattern, images, strict=True))
        if node_colors and any(pattern.nodes[u]["color"] != g.nodes[f[u]]["color"] for u in f):
            continue
        bundles = ((wanted[u, w], present[f[u], f[w]]) for u in f for w in f)
        if all(a == b if induced else a <= b for a, b in bundles):
            yield f


def by_networkx(pattern, g, induced):
    def colors(edges):
        return Counter(data["color"] for data in edges.values())

    def edges_fit(present, wanted):
        return colors(wanted) == colors(present) if induced else colors(wanted) <= colors(present)

    kind = isomorphism.MultiDiGraphMatcher if g.is_directed() else isomorphism.MultiGraphMatcher
    matcher = kind(
        g,
        pattern,
        node_match=(lambda a, b: a == b) if has_colors(pattern.nodes) else None,
        edge_match=edges_fit if has_colors(pattern.edges) else None,
    )
    find = matcher.subgraph_isomorphisms_iter if induced else matcher.subgraph_monomorphisms_iter
    return ({u: v for v, u in found.items()} for found in find())


def bag(mappings):
    return Counter(frozenset(mapping.items()) for mapping in mappings)


def check(pattern, g, induced, expected):
    options = {"induced": induced, **COLORS}
    assert bag(embeddings(pattern, g, **options)) == expected
    assert count(pattern, g, **options) == expected.total()
    assert count(pattern, g, limit=3, **options) == min(3, expected.total())

    group = list(brute_force(pattern, pattern, induced=True))
    distinct = list(embeddings(pattern, g, distinct=True, **options))
    assert bag({u: f[a[u]] for u in f} for f in distinct for a in group) == expected
    assert count(pattern, g, distinct=True, **options) == len(distinct)
    assert len(distinct) * ca.automorphisms(pattern, **COLORS).order == expected.total()


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("mix", MIXES, ids=lambda mix: "+".join(sorted(mix)) or "plain")
def test_agrees_with_brute_force_and_networkx(mix, induced):
    rng, found = random.Random(f"{sorted(mix)} {induced}"), 0
    for _ in range(15):
        g = random_graph(rng, rng.randint(4, 6), mix)
        pattern = random_pattern(rng, g, mix)
        expected = bag(brute_force(pattern, g, induced))
        assert bag(by_networkx(pattern, g, induced)) == expected
        check(pattern, g, induced, expected)
        found += bool(expected)
    assert found >= 5


@pytest.mark.parametrize("induced", [False, True])
def test_an_undirected_edge_is_an_arc_each_way(induced):
    rng = random.Random(1)
    for _ in range(30):
        for mixes in itertools.permutations([{"loops"}, {"loops", "directed"}]):
            pattern, g = random_graph(rng, 3, mixes[0]), random_graph(rng, 5, mixes[1])
            check(pattern, g, induced, bag(brute_force(pattern, g, induced)))


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("mix", [set(), {"node colors", "edge colors"}, set(FEATURES)], ids=len)
def test_a_collection_gives_what_its_graphs_give(mix, induced):
    rng = random.Random(2)
    each = [random_graph(rng, rng.randint(0, 7), mix) for _ in range(30)]
    graphs = ca.Graphs(each, **COLORS)
    for distinct, limit in [(False, None), (True, None), (False, 2), (True, 1)] * 3:
        pattern = random_pattern(rng, max(each, key=len), mix)
        options = {"induced": induced, "distinct": distinct, **COLORS}
        counts = count(pattern, graphs, limit=limit, **options)
        assert counts.tolist() == [count(pattern, g, limit=limit, **options) for g in each]
        listed = [(i, f) for i, g in enumerate(each) for f in embeddings(pattern, g, **options)]
        assert bag({None: i, **f} for i, f in embeddings(pattern, graphs, **options)) == bag(
            {None: i, **f} for i, f in listed
        )


def test_a_node_without_a_color_in_a_colored_pattern_wants_none():
    g = ca.Graph(3, [(0, 1), (0, 2)], node_colors=["C", "O", None])
    pattern = ca.Graph(2, [(0, 1)], node_colors=["C", None])
    assert list(embeddings(pattern, g)) == [{0: 0, 1: 2}]


def test_colors_are_compared_as_values():
    one, other = object(), object()
    g = ca.Graph(4, [(0, 1), (1, 2), (2, 3)], node_colors=[other, 1.0, one, True])
    pattern = ca.Graph(2, [(0, 1)], node_colors=[one, 1])
    assert bag(embeddings(pattern, g)) == bag([{0: 2, 1: 1}, {0: 2, 1: 3}])


def test_the_empty_pattern_has_one_embedding():
    for g in ca.Graph(0, []), ca.Graph(2, [(0, 1)]):
        assert list(embeddings(ca.Graph(0, []), g)) == [{}]
        assert count(ca.Graph(0, []), g) == 1
