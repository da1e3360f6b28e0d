"""The miner against brute force. Each rule of docs/frequent.md has a test that names it."""

import itertools
import random
from collections import defaultdict

import pytest

import conauto_rs as ca
from conauto_rs.mining import frequent
from tests.mining.networks import Sketch, random_sketch
from tests.support.hooks import frequent_module


def plain(*edges, colors=None, directed=False):
    """Edges are written as "01", or with a colour as "01x"."""
    edges = [(int(edge[0], 36), int(edge[1], 36), edge[2:] or None) for edge in edges]
    n = 1 + max(max(u, v) for u, v, _ in edges)
    return Sketch(list(colors or [None] * n), edges, directed)


def spanned_by(sketch, edges):
    nodes = sorted({end for u, v, _ in edges for end in (u, v)})
    return Sketch(sketch.colors, edges, sketch.directed).induced(nodes)


def subgraphs(sketch, max_edges):
    """For each connected set of edges, the sets with one edge more: as certificates with sizes."""
    edges, larger, level = sketch.edges, defaultdict(set), {frozenset(): None}
    for _ in range(min(len(edges), max_edges)):
        grown = {}
        for chosen, certificate in level.items():
            nodes = {end for i in chosen for end in edges[i][:2]}
            for i, (u, v, _) in enumerate(edges):
                if i not in chosen and (not chosen or u in nodes or v in nodes):
                    if (more := chosen | {i}) not in grown:
                        part = spanned_by(sketch, [edges[j] for j in more])
                        grown[more] = ca.certificate(part), len(more)
                    larger[certificate].add(grown[more])
        level = grown
    return {c: larger.get(c, set()) for c in set().union(*larger.values())}


def by_brute_force(sketches, max_edges=99):
    """For each pattern's certificate and size, its graphs and whether it is closed."""
    graphs, larger = defaultdict(list), defaultdict(set)
    for position, sketch in enumerate(sketches):
        for certificate, grown in subgraphs(sketch, max_edges).items():
            graphs[certificate].append(position)
            larger[certificate] |= grown
    return {c: (own, all(graphs[d] != own for d in larger[c])) for c, own in graphs.items()}


def mined(graphs, support, **options):
    found = frequent(graphs, support, threads=1, **options)
    occurrences = [found.occurrences(i).tolist() for i in range(len(found))]
    assert found.counts == list(map(len, occurrences)) == sorted(found.counts, reverse=True)
    answer = dict(zip(ca.certificates(found.patterns), occurrences, strict=True))
    assert len(answer) == len(found), "a pattern came twice"
    return answer


def check(sketches, support, closed=False):
    expected = {
        certificate: graphs
        for (certificate, _), (graphs, is_closed) in by_brute_force(sketches).items()
        if len(graphs) >= support and (is_closed or not closed)
    }
    assert expected
    assert mined([sketch.graph() for sketch in sketches], support, closed=closed) == expected


def padded(sketch, size, color):
    """Beside a ring of another colour, whose nodes the miner puts first for their high degree."""
    n, ring = len(sketch.colors), itertools.product(range(size), range(1, 5))
    edges = sketch.edges + [(n + v, n + (v + step) % size, None) for v, step in ring]
    return Sketch(sketch.colors + [color] * size, edges, sketch.directed).graph()


@pytest.mark.parametrize("seed", range(100))
def test_every_mix_of_options_agrees_with_brute_force(seed, monkeypatch):
    rng = random.Random(seed)
    whole = random_sketch(seed, rng.choice([3, 4, 5, 6, 7]))
    edges = rng.sample(whole.edges, min(10, len(whole.edges)))
    parts = [rng.sample(edges, min(rng.randint(4, 8), len(edges))) for _ in range(4)]
    sketches = [Sketch(whole.colors, part, whole.directed) for part in parts]
    # Each comes twice, so that no padding is frequent. Its sizes are those that are stored
    # differently, and they put the graph across the end of a word.
    graphs = ca.Graphs(
        padded(sketch, size, f"padding {i}")
        for i, sketch in enumerate(sketches)
        for size in (0, rng.choice([0, 62, 126, 190, 254]))
    )
    everything = by_brute_force(sketches)
    options = itertools.product([1, 2, 4], [False, True], [None, 1, 3], [0, 1 << 20])
    for support, closed, max_edges, list_bytes in options:
        monkeypatch.setattr(frequent_module, "MAX_LIST_BYTES", list_bytes)
        expected = {
            certificate: [2 * i + copy for i in own for copy in (0, 1)]
            for (certificate, size), (own, is_closed) in everything.items()
            if len(own) >= support and is_closed >= closed and size <= (max_edges or size)
        }
        assert mined(graphs, 2 * support, closed=closed, max_edges=max_edges) == expected


@pytest.mark.parametrize("seed", range(12))
def test_each_support_is_what_count_finds(seed):
    rng = random.Random(seed)
    whole = random_sketch(seed, 12)
    # To `count`, a pattern without colours would fit any.
    colors, edges = list(map(str, whole.colors)), [(u, v, str(c)) for u, v, c in whole.edges]
    parts = (rng.sample(edges, min(14, len(edges) * 3 // 4)) for _ in range(40))
    graphs = ca.Graphs(Sketch(colors, part, whole.directed).graph() for part in parts)
    found = frequent(graphs, 2, max_edges=5)
    assert len(found) > 0
    for i in rng.sample(range(len(found)), min(60, len(found))):
        contains = ca.mining.count(found.patterns[i], graphs, limit=1)
        assert contains.nonzero()[0].tolist() == found.occurrences(i).tolist()


def test_more_types_of_edge_than_have_tables():
    ring = [(v, (v + 1) % 200, None) for v in range(200)]
    sketches = [Sketch(list(range(200)), edges, False) for edges in (ring, ring[30:], ring[:150])]
    everything = by_brute_force(sketches, 2)
    expected = {c: own for (c, _), (own, _) in everything.items() if len(own) > 1}
    assert mined([sketch.graph() for sketch in sketches], 2, max_edges=2) == expected


def test_beside_a_digraph_an_edge_is_two_arcs():
    graphs = [plain("01", "12", "22").graph(), plain("01", "10", "11", directed=True).graph()]
    both_ways = plain("01", "10", "12", "21", "22", directed=True).graph()
    assert mined(graphs, 1) == mined([both_ways, graphs[1]], 1)


COMPLETE = ("01", "02", "03", "12", "13", "23")
SPIDER = ("01", "12", "03", "34", "05", "56", "67")


def test_rule_rare_edges():
    check([plain("01a", "12b"), plain("01a", "12b", "23c"), plain("01a")], 2)


def test_rule_giving_up():
    # The small graphs come first, and miss as often as the support allows.
    check([plain("01"), plain("01"), plain("01", "12"), plain("01", "12", "23")], 2)


def test_rule_one_parent():
    # Refinement cannot tell the edges of a prism's triangles from the others.
    check([plain("01", "12", "20", "34", "45", "53", "03", "14", "25")], 1)


def test_rule_last_legs():
    check([plain("01a", "12b", "23c", "14a", "25b"), plain("01a", "12a", "23b")], 1)


def test_rule_last_closing_edges():
    check([plain(*COMPLETE, "00", "01")], 1)


def test_rule_inherited_legs():
    # No node has two edges a, yet a path has one at each end.
    check([plain("01a", "12b", "23a", "34c", "15c")] * 2, 2)


def test_rule_inherited_graphs():
    # The graphs of a leg at one node say nothing of the same leg at a new one.
    check([plain("01b", "02a", "13a"), plain("01a", "12a", "23b")], 1)


def test_more_candidates_than_one_pass_counts():
    star = Sketch([0] * 71, [(0, v, v) for v in range(1, 71)], False)
    expected = {certificate: [0, 1] for certificate, _ in by_brute_force([star], 2)}
    assert mined([star.graph()] * 2, 2, max_edges=2) == expected


def test_rule_one_extension_of_each_orbit():
    check([plain("01", "12", "03x"), plain("01", "12", "23x"), plain(*SPIDER)], 1)


def test_rule_one_occurrence_of_each_symmetry():
    for order in itertools.permutations("0123"):
        cycle = [a + b for a, b in zip(order, order[1:] + order[:1], strict=True)]
        check([plain(*cycle, order[0] + "4"), plain(*cycle, order[0] + order[2])], 1)


def test_rule_parallel_edges():
    check([plain("01", "01", "01", "12", "12", "20", "22", "22")], 1)
    check([plain("01", "01", "10", "10", "12x", "12x", "12", directed=True)], 1)


@pytest.mark.parametrize("padding", [0, 62, 300])
@pytest.mark.parametrize(
    "sketch",
    [
        plain(*COMPLETE, "04", "05"),
        plain("02", "03", "04", "12", "13", "14", "34"),
        plain("01", "02", "12", "03", "13", directed=True),
        plain("01", "02", "12", "03", "13", "00"),
        plain("01", "02", "12x", "03", "13"),
        plain("01", "02", "12", colors="xyx"),
    ],
)
def test_rule_twins_in_a_graph(sketch, padding):
    expected = {certificate: [0, 1] for certificate, _ in by_brute_force([sketch])}
    assert mined([padded(sketch, padding, "a"), padded(sketch, padding, "b")], 2) == expected


def test_rule_inherited_symmetry():
    # The leg b breaks the symmetry of a star at a leaf, and keeps it at the hub.
    check([plain("01a", "02a", "03a", "14b", "05b", "26b"), plain("01b", "12b")], 1)


def test_rule_twins_in_a_pattern():
    check([plain(*SPIDER, "28", "29")], 1)


@pytest.mark.parametrize("list_bytes", [0, 2000, 4000, 8000])
def test_rule_forgetting(list_bytes, monkeypatch):
    # With no memory all lists are dropped. With a little, they stay but lose their beginnings.
    monkeypatch.setattr(frequent_module, "MAX_LIST_BYTES", list_bytes)
    check([plain(*COMPLETE, "34", "45", "15"), plain(*SPIDER, "27")], 1)


def test_rule_closed():
    check([plain("01a", "12b", "20c", "23a"), plain("01a", "12b", "20c"), plain("01b")], 1, True)
    # Only the rare leg c keeps the graphs of the path a, b, and it is no last edge.
    check([plain("01a", "12b", "13c"), plain("01a"), plain("01b")], 1, True)
