"""Encodings shape stored certificates, so `encodings-1.tsv` is never regenerated."""

from itertools import combinations, permutations

import pytest

import conauto_rs as ca

from .encoded import ENCODED
from .tables import certificates_in

CERTIFICATES = certificates_in("encodings-1.tsv")


@pytest.mark.parametrize("name", CERTIFICATES)
def test_certificates_are_unchanged(name):
    assert ca.certificate(ENCODED[name]()) == CERTIFICATES[name]


def test_a_centre_is_encoded_as_the_manual_says():
    # In F[C@](Cl)(Br)I the atoms 2, 3 and 4 turn counterclockwise, seen from atom 0.
    graph, neighbors = ENCODED["centre of four neighbours"](), [0, 2, 3, 4]
    helpers = graph.nodes[5:]
    pair_of = {h: {v for u, v in graph.edges if u == h and v in neighbors} for h in helpers}
    helper_of = {frozenset(pair): helper for helper, pair in pair_of.items()}
    expected = {
        (helper_of[frozenset(order[:2])], helper_of[frozenset(order[0:3:2])])
        for order in permutations(neighbors)
        if sum(a > b for a, b in combinations(order, 2)) % 2 == 0
    }
    assert {(u, v) for u, v in graph.edges if u in helpers and v in helpers} == expected
    assert (len(helpers), len(expected)) == (6, 12)
