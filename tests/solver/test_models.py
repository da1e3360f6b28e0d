"""The rules that only a search without a stored result may use, on the graphs that call for them."""

import random
from collections import Counter

import igraph
import numpy as np
import pytest

import conauto_rs as ca
from tests.support.hooks import take_reached
from tests.support.kinds.programs import pigeonhole

from . import hard, hard_models


def bliss(drawing):
    """The group's order and a canonical form, for graphs whose edges are plain."""
    graph = igraph.Graph(drawing.n, drawing.edges[:, :2].tolist(), drawing.directed)
    graph.vs["color"] = colors = drawing.colors.tolist()
    order = int(graph.count_automorphisms(color=colors))
    graph = graph.permute_vertices(graph.canonical_permutation(color=colors))
    return order, (sorted(graph.get_edgelist()), graph.vs["color"])


@pytest.mark.parametrize(
    ("model", "room", "seeds", "strategies"),
    [
        (
            "formula",
            500,
            80,
            ["group by hashes", "match by hashes", "labelling under a known group"],
        ),
        ("rings_round_hubs", 150, 30, ["classes round hubs"]),
        ("wide_table", 200, 10, ["solvable groups"]),
    ],
)
def test_answers_agree_with_bliss(model, room, seeds, strategies):
    reached, make = Counter(), getattr(hard_models, model)
    for seed in range(seeds):
        draw, shuffler = hard._Draw(seed), np.random.RandomState(seed)
        first = make(draw, room).drawn(False)
        second = make(hard._Draw(seed, seed % draw.twists if draw.twists else None), room)
        drawings = [first, first.shuffled(shuffler), second.drawn(False).shuffled(shuffler)]
        graphs, (order, form) = [one.graph for one in drawings], bliss(first)
        other_order, other_form = bliss(drawings[2])
        take_reached()
        for drawing, expected in zip(drawings, (order, order, other_order), strict=True):
            group = ca.automorphisms(drawing.graph)
            assert group.order == ca.canonical_form(drawing.graph).group.order == expected, seed
            assert all(drawing.maps_onto(drawing, moves) for moves in group.generators), seed
        for drawing, is_same in zip(drawings[1:], (True, form == other_form), strict=True):
            mapping = ca.find_isomorphism(first.graph, drawing.graph)
            assert (mapping is not None) == is_same, seed
            assert mapping is None or first.maps_onto(drawing, mapping), seed
        classes = [0, 0, int(form != other_form)]
        assert ca.classify(graphs).tolist() == classes, seed
        keys = list(ca.certificates(graphs))
        assert [int(key != keys[0]) for key in keys] == classes, seed
        reached.update(name for name, has_run in take_reached().items() if has_run)
    assert all(reached[name] >= 3 for name in strategies), reached


def test_an_odd_ring_among_hubs_needs_no_search_of_the_hubs():
    edges, n = [], 28
    for u, v in np.ndindex(14, 14):
        step = 2 if n == 28 else 1
        edges += [(n + at, n + (at + step) % 6) for at in range(6)]
        edges += [(hub, n + at) for hub in (u, 14 + v) for at in range(6)]
        n += 6
    graph = ca.families.shuffle(ca.Graph(n, edges), seed=0)
    group = ca.automorphisms(graph)
    assert group.order == 2 * np.prod(range(1, 14), dtype=object) ** 2 * 12**195 * 72
    assert group.stats.nodes < 5000


def test_a_numbering_by_construction_is_searched_like_any_other():
    words = """ffffff00 aaaa9669 cccccc33 9999f00f f0f0ffff a5a5a5a5 c3c3c3c3 9696cccc
        ff00aa55 aa55aaaa cc33f0f0 99669966 f00f9999 a55ac33c c33ca55a 96699696"""
    rows = [int(word, 16) for word in words.split()]
    h = np.array(rows + [row ^ 0xFFFF for row in rows])[:, None] >> np.arange(31, -1, -1) & 1
    b = np.block([[h, 1 - h], [1 - h, h]])
    graph = ca.Graph(128, np.argwhere(np.block([[0 * b, b], [1 - b.T, 0 * b]])), directed=True)
    shuffles = [ca.families.shuffle(graph, seed=seed) for seed in range(3)]
    own, *others = map(ca.automorphisms, [graph, *shuffles])
    assert {group.order for group in (own, *others)} == {4096}
    assert own.stats.nodes < 3 * max(group.stats.nodes for group in others)
    assert len(set(ca.certificates([graph, *shuffles]))) == 1


def test_a_formula_is_searched_on_its_literals():
    graph = pigeonhole(12)
    take_reached()
    group = ca.automorphisms(graph)
    assert [name for name, has_run in take_reached().items() if has_run] == ["group by hashes"]
    assert all(moves in group for moves in group.sample(3, seed=random.Random(0)))
