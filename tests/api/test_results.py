import contextlib
import math
import pickle
import random

import networkx as nx
import pytest

import conauto_rs as ca

STAR = [("hub", "a"), ("hub", "b"), ("hub", "c"), ("c", "d")]


def test_mappings_use_node_names():
    a, b = nx.DiGraph([("x", "y"), ("y", "z")]), nx.DiGraph([(2, 0), (1, 2)])
    assert ca.find_isomorphism(a, b) == {"x": 1, "y": 2, "z": 0}
    for method in ("auto", "conauto", "conauto-1.2"):
        found = ca.match(a, b, method)
        assert found and found.mapping == {"x": 1, "y": 2, "z": 0}
        assert not ca.match(a, STAR, method=method)
    assert ca.find_isomorphism(a, STAR) is ca.match(a, STAR).mapping is None
    assert ca.match([], []) and ca.find_isomorphism([], []) == {}
    with pytest.raises(ValueError, match="'vf2'"):
        ca.match(a, b, "vf2")


def test_groups_use_node_names():
    group = ca.automorphisms(STAR)
    assert group.order == 2
    assert group.orbits == [["hub"], ["a", "b"], ["c"], ["d"]]
    assert group.generators == [{"a": "b", "b": "a"}]
    assert repr(group) == "<AutomorphismGroup of order 2>"


def test_the_parts_of_a_canonical_form_agree():
    form = ca.canonical_form(STAR)
    assert ca.as_graph(STAR).relabel(form.labeling) == form.graph
    assert form.certificate == ca.certificate(STAR)
    for data in (form.certificate, bytearray(form.certificate), memoryview(form.certificate)):
        assert ca.Graph.from_certificate(data) == form.graph
    assert form.group.orbits == ca.automorphisms(STAR).orbits


def test_a_huge_order_is_exact_and_has_a_short_repr():
    form = ca.canonical_form(ca.Graph(30_000))
    assert repr(form.group) == "<AutomorphismGroup of order about 2.760e121287>"
    assert len(repr(form)) < 80
    assert form.group.order == math.factorial(30_000)
    assert pickle.loads(pickle.dumps(form.group, protocol=0)).order == form.group.order


def test_the_order_of_a_million_twins():
    n, prime = 1_000_000, 2**61 - 1
    remainder = 1
    for factor in range(1, n + 1):
        remainder = remainder * factor % prime
    assert ca.automorphisms(ca.Graph(n)).order % prime == remainder


def public_objects():
    colors = {"node_colors": ["a", (1, 2.5), None], "edge_colors": [1, 2, 3]}
    graph = ca.Graph(3, [(0, 1), (0, 1), (2, 2)], multigraph=True, **colors)
    return [
        graph,
        graph.relabel("xyz"),
        ca.Graph(0),
        ca.Graph(2, [(0, 1), (1, 0)], directed=True),
        ca.Graph(3, [(0, 1)], node_colors=[frozenset("a"), 1, None]),
        ca.match(STAR, STAR),
        ca.match(STAR, []),
        ca.automorphisms(STAR),
        ca.canonical_form(STAR),
        ca.canonical_form(ca.Graph(3, directed=True)),
    ]


def contents(value):
    repr(value)
    if isinstance(value, ca.Graph):
        hash(value)
        return (value.nodes, value.edges, value.directed, value.node_colors, value.edge_colors)
    if isinstance(value, ca.Match):
        return (value.mapping, value.reason, value.stats)
    if isinstance(value, ca.AutomorphismGroup):
        return (value.order, value.orbits, value.generators, value.nodes, value.stats)
    return (value.labeling, value.graph, value.certificate, contents(value.group), value.stats)


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_pickling(protocol):
    for value in public_objects():
        loaded = pickle.loads(pickle.dumps(value, protocol))
        assert type(loaded) is type(value)
        assert contents(loaded) == contents(pickle.loads(pickle.dumps(loaded))) == contents(value)


def test_functions_can_be_sent_to_other_processes():
    for function in (ca.certificate, ca.automorphisms, ca.classify, ca.as_graph, ca.Graph):
        assert pickle.loads(pickle.dumps(function)) is function


def state_of(value):
    return value.__reduce__()[1] if isinstance(value, ca.Graph) else value.__getstate__()


def load(like, state):
    if isinstance(like, ca.Graph):
        return like.__reduce__()[0](*state)
    loaded = object.__new__(type(like))
    loaded.__setstate__(tuple(state))
    return loaded


def test_a_later_version_is_refused():
    for value in public_objects():
        with pytest.raises(ValueError, match=r"version 2.*newer"):
            load(value, (2, *state_of(value)[1:]))


@pytest.mark.parametrize(
    ("value", "field", "replacement"),
    [
        (ca.as_graph([("a", "b")]), 3, ("a", "a")),
        (ca.as_graph([("a", "b")]), 3, ("a", "b", "a")),
        (ca.Graph(2, [(0, 1)], directed=True), 2, False),
        (ca.Graph(2, node_colors=[frozenset(), 1]), 4, (frozenset(),)),
        (ca.match(STAR, STAR), 2, {"a": 1, "b": 1}),
        (ca.automorphisms(STAR), 2, [(2, 2**31)]),
        (ca.automorphisms(STAR), 4, [{"a": "hub", "hub": "a"}]),
        (ca.canonical_form(STAR), 4, dict.fromkeys(["hub", *"abcd"], 0)),
    ],
)
def test_inconsistent_pickles_are_refused(value, field, replacement):
    state = list(state_of(value))
    state[field] = replacement
    with pytest.raises(ValueError, match="damaged"):
        load(value, state)


def mutate(value, rng):
    junk = [None, True, -1, 0, 3, 2**70, 0.5, "a", b"", (), (1, 2), [], [[]], {}, {0: []}]
    if isinstance(value, bytes) and value and rng.random() < 0.9:
        at = rng.randrange(len(value))
        return value[:at] + rng.randbytes(rng.randrange(3)) + value[at + rng.randrange(2) :]
    if isinstance(value, list | tuple | dict) and value and rng.random() < 0.85:
        items = list(value.items() if isinstance(value, dict) else value)
        at = rng.randrange(len(items))
        items[at : at + 1] = rng.choice([[], [items[at]] * 2, *[[mutate(items[at], rng)]] * 6])
        with contextlib.suppress(TypeError, ValueError):
            return type(value)(items)
    return rng.choice(junk)


def test_a_mutated_pickle_is_refused_or_gives_a_working_object():
    rng, refused, accepted = random.Random(0), 0, 0
    for value in public_objects():
        for _ in range(2000):
            try:
                loaded = load(value, mutate(state_of(value), rng))
            except (ValueError, TypeError):
                refused += 1
                continue
            accepted += 1
            if getattr(loaded, "n", 0) < 1000:
                contents(loaded)
                assert not isinstance(loaded, ca.Graph) or ca.are_isomorphic(loaded, loaded)
    assert refused > accepted > 100


@pytest.mark.parametrize(("data", "error"), [("abc", TypeError), (5, TypeError), (b"", ValueError)])
def test_from_certificate_refuses_other_things(data, error):
    with pytest.raises(error, match="certificate"):
        ca.Graph.from_certificate(data)
