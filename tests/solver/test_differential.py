"""Seeded look-alikes against independent solvers."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from tests.support.peers import libraries

from . import oracles, soak
from .differential import check
from .small import small_pairs
from .structured import structured_pair


@pytest.fixture
def nauty_library():
    try:
        libraries.load("sparse")
    except libraries.Unavailable as reason:
        pytest.skip(f"needs nauty's C library: {reason}")


@pytest.mark.parametrize("seed", range(10))
def test_nested_look_alikes_agree_with_bliss(seed):
    random, totals = np.random.RandomState(seed), Counter()
    for _ in range(100):
        pairs = structured_pair(random, 12, 48)
        truth = oracles.bliss(pairs)
        totals += check(pairs, truth, random, timeout=soak.HANG_SECONDS, paper_timeout=0.2)
    assert 0 < totals["of them isomorphic"] < totals["cases"] == 200
    assert totals["conauto-1.2 ran out of time"] < 20


@pytest.mark.parametrize("n", range(2, 13))
def test_small_graphs_of_every_kind_agree_with_bliss(n):
    random, totals = np.random.RandomState(n), Counter()
    for _ in range(20):
        pairs = small_pairs(random, 30, n)
        totals += check(pairs, oracles.bliss(pairs), random)
    assert totals["cases"] == 1200


@pytest.mark.usefixtures("nauty_library")
@pytest.mark.parametrize(
    ("run", "rounds", "least"),
    [(soak.small_round, 100, 100_000), (soak.structured_round, 1000, 1000)],
)
def test_a_slice_of_the_soak(run, rounds, least):
    totals = sum((run((0, index)) for index in range(rounds)), Counter())
    assert totals["cases"] >= least


@pytest.mark.usefixtures("nauty_library")
@pytest.mark.parametrize("seed", range(20))
def test_the_oracles_agree_with_each_other(seed):
    pairs = small_pairs(np.random.RandomState(seed), 40, 6)
    expected = oracles.brute_force(pairs)
    for oracle in (oracles.nauty, oracles.bliss):
        truth = oracle(pairs)
        assert (truth.isomorphic == expected.isomorphic).all()
        assert (truth.orbits == expected.orbits).all()
        assert truth.log10_orders == pytest.approx(expected.log10_orders)


@pytest.mark.parametrize(
    ("field", "claim"),
    [("isomorphic", "certificate"), ("log10_orders", "order"), ("orbits", "orbits")],
)
def test_a_disagreement_is_noticed(field, claim):
    random = np.random.RandomState(0)
    pairs = small_pairs(random, 20, 5)
    truth = oracles.brute_force(pairs)
    spoiled = getattr(truth, field).copy()
    spoiled[7] = spoiled[7] == 0
    with pytest.raises(AssertionError, match=f"wrong {claim}"):
        check(pairs, replace(truth, **{field: spoiled}), random)
