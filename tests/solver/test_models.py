"""The rules of searches that store nothing, on the graphs that call for them."""

import math
import random
from collections import Counter

import igraph
import numpy as np
import pytest

import conauto_rs as ca
from tests.support.hooks import take_reached
from tests.support.kinds import traps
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
        ("wide_table", 200, 6, ["solvable groups"]),
    ],
)
def test_answers_agree_with_bliss(model, room, seeds, strategies):
    reached, make = Counter(), getattr(hard_models, model)
    for seed in range(seeds):
        draw, shuffler = hard._Draw(seed), np.random.RandomState(seed)
        first = make(draw, room).drawn(False)
        second = make(hard._Draw(seed, twisted=seed % draw.twists), room)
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
    graph = ca.families.shuffle(traps.odd_ring_among_hubs(14), seed=0)
    group = ca.automorphisms(graph)
    assert group.order == 2 * math.factorial(13) ** 2 * 12**195 * 72
    assert group.stats.nodes < 5000


def test_a_numbering_by_construction_is_searched_like_any_other():
    graph = traps.signed_digraph()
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


def with_rigid_bulk(n, edges, colors=None):
    """Beside enough vertices of colours of their own for the search on hashes to take the graph."""
    bulk = [(n + v, n + (v + step) % 300) for v in range(300) for step in (1, 7)]
    colors = [*(colors or [0] * n), *range(100, 400)]
    return ca.Graph(n + 300, [*edges, *bulk], node_colors=colors)


@pytest.mark.parametrize("length", range(1, 7))
def test_equal_colours_are_no_proof_of_an_isomorphism(length):
    """Four tails tell their ends apart so late that the edges among these need not show."""
    tails = [(v, v + 4) for v in range(4 * length)]
    for first in range(1, 40, 4):
        colors = [0] * 4 * length + [*range(first, first + 4)]
        a, b = (
            with_rigid_bulk(len(colors), [*tails, *edges], colors)
            for edges in ([(0, 1), (2, 3)], [(0, 3), (2, 1)])
        )
        assert not ca.are_isomorphic(a, b)


@pytest.mark.parametrize("degree", [3, 4, 5])
def test_equal_colours_are_no_proof_of_an_automorphism(degree):
    """In a small regular graph, two vertices often refine alike until all are told apart."""
    for seed in range(150):
        part = ca.families.random_regular(8 + seed % 2 * 2, degree, seed=seed)
        expected = int(igraph.Graph(part.n, part.edges).count_automorphisms())
        assert ca.automorphisms(with_rigid_bulk(part.n, part.edges)).order == expected, seed


def test_all_movable_vertices_may_be_blocks():
    path = [(v, v + 1) for v in range(19)]
    edges = [*path, *((v, 20 + twin) for v in (0, 1, 5) for twin in range(600))]
    graph = ca.Graph(620, edges)
    assert ca.automorphisms(graph).order == math.factorial(600)
    assert ca.are_isomorphic(graph, ca.families.shuffle(graph))
