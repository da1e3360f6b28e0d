"""A slice of the soak of hard cores, and checks that its judges can say no."""

from collections import Counter

import numpy as np
import pytest

import conauto_rs as ca
from conauto_rs import families
from tests.support.hooks import take_reached
from tests.support.peers import libraries

from . import hard
from .hard_cores import REGULAR_CORES
from .hard_oracle import Oracle
from .sketches import ARC, COLORED_EDGE, DOUBLE_EDGE, Sketch, rows

PAIRS = 40


@pytest.fixture(scope="module")
def oracle():
    try:
        with Oracle(seconds=0.2) as oracle:
            yield oracle
    except libraries.Unavailable as reason:
        pytest.skip(f"needs the libraries of nauty and bliss: {reason}")


def test_structured_graphs_agree_with_other_solvers_and_with_themselves(oracle):
    totals = sum((hard.check(seed, oracle, 60, 0.5) for seed in range(PAIRS)), Counter())
    assert PAIRS / 5 < totals["not isomorphic"] < PAIRS * 9 / 10
    assert totals["labelled by scheme 2"] > PAIRS / 3
    assert totals["judged by no other solver"] < PAIRS / 3


def test_strategies_are_noted_when_they_run_and_only_then():
    def reached(graph):
        take_reached()
        ca.certificate(graph)
        return {name for name, has_run in take_reached().items() if has_run}

    assert "parities" in reached(families.multipede(20))
    assert reached(families.cycle(5)) == {"short cut"}


def square(styles, turned=False):
    u, v = np.arange(4), np.roll(np.arange(4), -1)
    u[2], v[2] = (3, 2) if turned else (2, 3)
    return Sketch(np.zeros((4, 2), int), rows(u, v, styles, 0)).drawn(ARC in styles)


@pytest.mark.parametrize("engine", ["traces", "bliss"])
@pytest.mark.parametrize("style", [ARC, COLORED_EDGE, DOUBLE_EDGE])
def test_other_solvers_see_arcs_colours_and_parallel_edges(oracle, engine, style):
    opposite, adjacent = square([style, 0, style, 0]), square([style, style, 0, 0])
    verdict = oracle.judge([opposite, adjacent], [engine])
    assert not verdict.isomorphic
    assert 10 ** np.array(verdict.log10_orders) == pytest.approx([2, 1] if style == ARC else [4, 2])
    turned = square([style, 0, style, 0], turned=True)
    assert oracle.judge([opposite, turned], [engine]).isomorphic == (style != ARC)


def test_the_check_of_mappings_notices_wrong_ones():
    drawing = square([ARC, 0, ARC, 0])
    assert drawing.maps_onto(drawing, {0: 2, 1: 3, 2: 0, 3: 1})
    assert not drawing.maps_onto(drawing, {0: 1, 1: 0, 2: 3, 3: 2})
    assert not drawing.maps_onto(drawing, {2: 0, 3: 1})


def test_counters_do_not_depend_on_the_order_within_a_cell_of_twins(oracle, monkeypatch):
    monkeypatch.setattr(hard, "CORES", REGULAR_CORES)
    assert hard.check(103003, oracle, 60, 0.5)["with twins"] == 1
