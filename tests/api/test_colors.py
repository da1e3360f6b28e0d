import enum
import itertools
import math
import pickle
from collections import UserString, namedtuple
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import conauto_rs as ca
from tests.support.samples import colored_point


class Level(enum.IntEnum):
    ONE = 1


class Caseless(str):
    __hash__ = str.__hash__

    def __eq__(self, other):
        return self.lower() == other


Pair = namedtuple("Pair", "first second")

# Values in a row are one colour. The second part of a row cannot be stored.
COLORS = [
    ([None], []),
    ([0, 0.0, -0.0, False, np.float32(-0.0), np.False_], [Decimal(0)]),
    ([1, 1.0, True, np.uint8(1), np.longdouble(1), Level.ONE, 1 + 0j], [Fraction(1), Decimal(1)]),
    ([-1, np.int8(-1)], []),
    ([-2], []),
    ([0.5, np.float16(0.5), np.longdouble(0.5)], [Fraction(1, 2), Decimal("0.5")]),
    ([0.1], []),
    ([np.float32(0.1)], []),
    ([], [Decimal("0.1"), Fraction(1, 10)]),
    ([2**53], []),
    ([2**53 + 1], []),
    ([2**63, 2.0**63, np.uint64(2**63)], []),
    ([-(2**63), -(2.0**63)], []),
    ([int(1e300), 1e300], []),
    ([10**5000], []),
    ([math.inf, np.float32("inf")], []),
    ([-math.inf], []),
    ([math.nan, -math.nan, float("nan"), np.float32("nan")], [Decimal("NaN")]),
    ([1 + 2j, np.complex64(1 + 2j)], []),
    (["", np.str_("")], []),
    (["1"], []),
    (["c", np.str_("c")], [UserString("c"), Caseless("c")]),
    (["\ud800"], []),
    (["炭素" * 100], []),
    ([b"c", np.bytes_(b"c")], []),
    ([()], []),
    ([(None,)], []),
    ([(1, "c"), (1.0, np.str_("c")), Pair(True, "c")], [(Fraction(1), "c")]),
    ([((1,), "c")], []),
    ([(math.nan, 1), (float("nan"), 1)], [(float("nan"), Fraction(1))]),
    ([], [frozenset({1, 2}), frozenset({2.0, 1})]),
    ([], [frozenset()]),
    ([], [np.datetime64("2020-01-01", "ns")]),
]
STORABLE = [(row, value) for row, (values, _) in enumerate(COLORS) for value in values]
UNSTORABLE = [(row, value) for row, (_, values) in enumerate(COLORS) for value in values]


def test_colours_are_compared_as_values():
    for (row, a), (other, b) in itertools.product(STORABLE + UNSTORABLE, repeat=2):
        same = row == other
        assert ca.are_isomorphic(colored_point(a), colored_point(b)) == same, (row, other)
        assert (colored_point(a) == colored_point(b)) == same
        assert hash(colored_point(a)) == hash(colored_point(b)) or not same
        assert ca.automorphisms(ca.Graph(2, node_colors=[a, b])).order == 1 + same


def test_certificates_tell_the_same_colours_apart():
    pairs = {(row, ca.certificate(colored_point(value))) for row, value in STORABLE}
    assert len(pairs) == len(dict(pairs)) == len({certificate for _, certificate in pairs})


def test_colours_come_back_from_a_certificate():
    for _, value in STORABLE:
        graph = ca.Graph.from_certificate(ca.certificate(colored_point(value)))
        (color,) = graph.node_colors or [None]
        assert color == value or "nan" in repr(color)


@pytest.mark.parametrize("function", [ca.certificate, ca.canonical_form])
def test_unstorable_colours_have_no_certificate(function):
    for _, value in UNSTORABLE:
        for graph in (colored_point(value), ca.Graph(2, [(0, 1)], edge_colors=[value])):
            with pytest.raises(TypeError, match="cannot be stored") as caught:
                function(graph)
            assert repr(value) in str(caught.value)


def test_unstorable_colours_do_not_depend_on_their_position():
    red, blue = object(), object()

    def star(*colors):
        return ca.Graph(4, [(0, 1), (0, 2), (0, 3)], node_colors="abbb", edge_colors=colors)

    assert ca.find_isomorphism(star(red, blue, None), star(None, red, blue)) == {
        0: 0,
        1: 2,
        2: 3,
        3: 1,
    }
    assert not ca.are_isomorphic(star(red, red, blue), star(blue, blue, red))
    assert star(red, blue, None).edge_colors == [red, blue, None]


def test_unstorable_colours_survive_pickling_and_relabelling():
    g = ca.Graph(3, [(0, 1)] * 2, multigraph=True, edge_colors=[frozenset("a"), 2])
    assert pickle.loads(pickle.dumps(g)) == g
    assert set(g.relabel([2, 1, 0]).edge_colors) == {frozenset("a"), 2}


@pytest.mark.parametrize("dtype", ["i1", "u8", ">i2", "f4", "?", "U2", "S2", "c8", "O"])
def test_arrays_of_colours(dtype):
    colors = np.array([1, 0, 1]).astype(dtype)
    assert ca.Graph(3, node_colors=colors).node_colors == colors.tolist()


def test_the_largest_integers_of_an_array():
    colors = [2**63 - 1, 2**63, 2**64 - 1]
    assert ca.Graph(3, node_colors=np.array(colors, "u8")).node_colors == colors


def test_rows_of_a_matrix_of_colours_are_tuples():
    assert ca.Graph(2, node_colors=np.eye(2)).node_colors == [(1, 0), (0, 1)]


def test_many_distinct_colours():
    colors = [f"c{i % 5000}" for i in range(20_000)]
    assert ca.Graph(len(colors), node_colors=colors).node_colors == colors


def test_limits_on_a_colour():
    def nested(depth, width=1):
        color = 0
        for _ in range(depth):
            color = (color,) * width
        return color

    assert colored_point(nested(64)).node_colors == [nested(64)]
    with pytest.raises(ValueError, match="more than 64 tuples"):
        colored_point(nested(65))
    with pytest.raises(ValueError, match="more than 64 tuples or frozensets"):
        colored_point(frozenset([nested(64)]))
    with pytest.raises(ValueError, match="larger than 4 MiB"):
        colored_point(nested(60, width=2))
