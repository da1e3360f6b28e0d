"""The small-cell method against nauty, the search, and what is known of multipedes."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import conauto_rs as ca
from conauto_rs import families
from tests.support.kinds.multipedes import FAMILIES, multipede
from tests.support.peers import libraries

from . import small_cells
from .answers import are_automorphisms, is_isomorphism

PAIRS = 200


def test_random_graphs_of_small_cells_agree_with_nauty_and_the_search():
    try:
        libraries.load("sparse")
    except libraries.Unavailable as reason:
        pytest.skip(f"needs nauty's C library: {reason}")
    totals = sum(map(small_cells.check, range(PAIRS)), Counter())
    assert PAIRS / 5 < totals["not isomorphic"] < PAIRS * 4 / 5
    assert totals["labelled by scheme 2"] > PAIRS * 3 / 4
    assert totals["with fewer nodes than the search"] > PAIRS / 2


def test_the_check_of_generators_notices_wrong_ones():
    path = small_cells.Tangle(np.zeros(3, int), np.array([[0, 1], [2, 1]]), np.zeros(2, int), False)
    mirror = {0: 2, 2: 0}
    assert small_cells.are_automorphisms(path, [mirror])
    assert not small_cells.are_automorphisms(path, [mirror, {0: 1, 1: 0}])
    assert not small_cells.are_automorphisms(path, [{0: 2}])
    assert not small_cells.are_automorphisms(replace(path, colors=np.arange(3)), [mirror])
    assert not small_cells.are_automorphisms(replace(path, edge_colors=np.arange(2)), [mirror])


@pytest.mark.parametrize("family", FAMILIES)
def test_small_multipedes_have_the_orders_that_the_search_finds(family):
    for seed in range(3):
        for mate in (False, True):
            graph = multipede(family, 250, seed=seed, mate=mate)
            assert ca.automorphisms(graph).order == ca.canonical_form(graph, scheme=1).group.order


@pytest.mark.parametrize("family", FAMILIES)
def test_large_multipedes_need_no_search(family):
    graph, mate = (multipede(family, 5000, mate=mate) for mate in (False, True))
    copy = families.shuffle(graph, seed=1)
    form = ca.canonical_form(graph, timeout=60)
    assert form.stats.nodes < 100
    assert are_automorphisms(graph, form.group.generators)
    assert ca.certificate(copy, timeout=60) == form.certificate != ca.certificate(mate, timeout=60)
    assert is_isomorphism(graph, copy, ca.find_isomorphism(graph, copy, timeout=60))
    assert not ca.are_isomorphic(copy, mate, timeout=60)
