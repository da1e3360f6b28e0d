"""networkx's backend `conauto`, against networkx's own code. `make test-networkx` goes further."""

import math
import os
import subprocess
import sys
from functools import partial
from itertools import pairwise, permutations
from random import Random

import networkx as nx
import numpy as np
import pytest
from networkx.algorithms import isomorphism as iso

from _conauto_rs_networkx import get_info

pytest.importorskip("networkx", minversion="3.6")
backend = nx.utils.backends.backends["conauto"].load()
pytestmark = pytest.mark.filterwarnings("error")
CLASSES = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]


def random_graph(random, kind, n, loops=True):
    graph = kind()
    for node in random.sample(range(10), n):
        graph.add_node(node, **random.choice([{}, {"c": 1}, {"c": 1.0}, {"c": "x"}]))
    for _ in range(random.randrange(2 * n + 1)):
        u, v = random.choices(list(graph), k=2)
        if loops or u != v:
            graph.add_edge(u, v, **random.choice([{}, {"w": 1}, {"w": 2}]))
    return graph


def near_pairs(count, kinds=CLASSES):
    """A graph, and a renamed copy of it in which one attribute or edge may have changed."""
    for random in map(Random, range(count)):
        a = random_graph(random, random.choice(kinds), random.randrange(6))
        b = nx.relabel_nodes(a, dict(zip(a, random.sample("abcdef", len(a)), strict=True)))
        edges = list(b.edges(data=True))
        if edges and (change := random.randrange(4)):
            u, v, data = random.choice(edges)
            if change == 1:
                b.remove_edge(u, v)
                b.add_edge(*random.choices(list(b), k=2))
            (data if change == 2 else b.nodes[u]).update(w=2, c="x")
        yield a, b


def outcome(function, *arguments, **keywords):
    try:
        return function(*arguments, **keywords)
    except (nx.NetworkXException, ValueError) as error:
        return type(error)


def agreed(function, *arguments, **keywords):
    ours = outcome(function, *arguments, backend="conauto", **keywords)
    assert ours == outcome(function, *arguments, backend="networkx", **keywords)
    return ours


def test_every_function_that_can_be_dispatched_is_there():
    known = nx.utils.backends._registered_algorithms
    wanted = {name for name, f in known.items() if ".isomorphism." in f.__module__}
    wanted = wanted - {"root_trees"} | {"triadic_census"}
    assert all("conauto" in known[name].backends for name in wanted) and len(wanted) >= 10
    assert all(hasattr(backend, name) for name in get_info()["functions"])


def test_is_isomorphic_with_each_categorical_match():
    verdicts = []
    for a, b in near_pairs(300):
        edge_match = (
            iso.categorical_multiedge_match if a.is_multigraph() else iso.categorical_edge_match
        )
        for keywords in (
            {},
            {"node_match": iso.categorical_node_match("c", 1)},
            {"node_match": iso.categorical_node_match(["c", "w"], [None, 2])},
            {"edge_match": edge_match("w", 1)},
            {"edge_match": edge_match(["w"], [None])},
            {"edge_match": iso.categorical_edge_match("w", 0)},
        ):
            verdicts.append(agreed(nx.is_isomorphic, a, b, **keywords))
    assert 300 < sum(verdicts) < len(verdicts) - 300


def test_parallel_edges_match_by_the_set_of_their_values():
    a, b = (nx.MultiGraph([(0, 1, {"w": w}) for w in each]) for each in ("xxy", "xyy"))
    assert agreed(nx.is_isomorphic, a, b, edge_match=iso.categorical_multiedge_match("w", 0))


class LikeATensor:
    __hash__ = object.__hash__

    def __eq__(self, other):
        return True


def weighted(*weights):
    return nx.Graph([(0, 1 + at, {"w": weight}) for at, weight in enumerate(weights)])


@pytest.mark.parametrize(
    ("a", "b", "match"),
    [
        (weighted(1), weighted(1 + 1e-9), iso.numerical_edge_match("w", 0)),
        (weighted(1), weighted(2), lambda a, b: a["w"] < b["w"]),
        (weighted(1), weighted(2), iso.generic_edge_match("w", 0, int.__lt__)),
        (weighted(math.nan), weighted(math.nan), iso.categorical_edge_match("w", 0)),
        (weighted(LikeATensor()), weighted(LikeATensor()), iso.categorical_edge_match("w", 0)),
        (weighted((np.float32(0.1),)), weighted((0.1,)), iso.categorical_edge_match("w", 0)),
        (weighted([1]).subgraph([0, 1]), weighted([1]), iso.categorical_edge_match("w", 0)),
        (weighted([1]), weighted([1]), iso.categorical_edge_match("w", 0)),
        (weighted(np.float32(0.1)), weighted(0.1), iso.categorical_edge_match("w", 0)),
    ],
)
def test_what_colours_cannot_say_is_left_to_networkx(a, b, match):
    with pytest.raises(NotImplementedError):
        nx.is_isomorphic(a, b, edge_match=match, backend="conauto")
    expected = nx.is_isomorphic(a, b, edge_match=match)
    with nx.config(backend_priority=["conauto"]):
        assert nx.is_isomorphic(a, b, edge_match=match) == expected


def test_an_attribute_that_changes_in_place_is_seen():
    a, b, match = weighted(1), weighted(1), iso.categorical_edge_match("w", 0)
    assert nx.is_isomorphic(a, b, edge_match=match, backend="conauto")
    a[0][1]["w"] = 2
    assert not nx.is_isomorphic(a, b, edge_match=match, backend="conauto")


def test_networkx_conventions_hold():
    assert agreed(nx.is_isomorphic, nx.Graph(), nx.Graph()) is True
    assert agreed(nx.vf2pp_is_isomorphic, nx.Graph(), nx.Graph()) is False
    assert agreed(nx.is_isomorphic, nx.Graph(), nx.DiGraph()) is nx.NetworkXError
    with pytest.raises(nx.NetworkXError):
        nx.vf2pp_isomorphism(weighted(1), weighted(1).to_directed(), backend="conauto")


def as_set(mappings):
    return {frozenset(mapping.items()) for mapping in mappings}


def test_vf2pp_lists_the_same_isomorphisms():
    for a, b in near_pairs(300):
        for labels in ({}, {"node_label": "c"}, {"node_label": "c", "default_label": 1}):
            expected = as_set(nx.vf2pp_all_isomorphisms(a, b, **labels))
            assert as_set(nx.vf2pp_all_isomorphisms(a, b, backend="conauto", **labels)) == expected
            one = nx.vf2pp_isomorphism(a, b, backend="conauto", **labels)
            assert as_set([one]) <= expected if expected else one is None
            assert agreed(nx.vf2pp_is_isomorphic, a, b, **labels) == bool(expected)


@pytest.mark.parametrize(
    ("names", "fits"),
    [
        (
            ("all_subgraph_isomorphisms", "subgraph_isomorphism", "subgraph_is_isomorphic"),
            int.__eq__,
        ),
        (("all_monomorphisms", "monomorphism", "is_monomorphic"), int.__le__),
    ],
)
def test_subgraph_functions_against_brute_force(names, fits):
    # networkx 3.6 does not have them.
    each, first, exists = (
        partial(getattr(nx, name), backend="conauto")
        if hasattr(nx, name)
        else getattr(backend, name)
        for name in map("vf2pp_{}".format, names)
    )
    found = 0
    for random in map(Random, range(300)):
        kind, label = random.choice(CLASSES), random.choice([None, "c"])
        big, small = random_graph(random, kind, 5), random_graph(random, kind, random.randint(1, 3))
        expected = as_set(
            to
            for to in (dict(zip(p, small, strict=True)) for p in permutations(big, len(small)))
            if all(big.nodes[u].get(label) == small.nodes[to[u]].get(label) for u in to)
            and all(
                fits(small.number_of_edges(to[u], to[v]), big.number_of_edges(u, v))
                for u in to
                for v in to
            )
        )
        assert as_set(each(big, small, label)) == expected
        assert exists(big, small, label) == bool(expected)
        assert not expected or as_set([first(big, small, label)]) <= expected
        found += bool(expected)
    assert found > 50


def test_could_be_isomorphic_keeps_its_weaker_meaning():
    rings = nx.cycle_graph(8), nx.disjoint_union(nx.cycle_graph(4), nx.cycle_graph(4))
    assert agreed(nx.could_be_isomorphic, *rings) is True
    atlas = [graph for graph in nx.graph_atlas_g() if (len(graph), graph.size()) == (6, 8)]
    for a, b in [*near_pairs(100), *pairwise(atlas)]:
        for properties in ("dtc", "t", "c", ""):
            agreed(nx.could_be_isomorphic, a, b, properties=properties)
        if not a.is_directed():  # networkx 3.6 and 3.7 differ in when they refuse arcs
            agreed(nx.fast_could_be_isomorphic, a, b)
        agreed(nx.faster_could_be_isomorphic, a, b)


def test_trees_are_paired_with_their_roots():
    for a in nx.nonisomorphic_trees(6):
        for b in (nx.relabel_nodes(tree, str) for tree in nx.nonisomorphic_trees(6)):
            calls = [(iso.tree_isomorphism, a, b)]
            calls += [(iso.rooted_tree_isomorphism, a, root, b, "2") for root in a]
            for function, *arguments in calls:
                pairs = function(*arguments, backend="conauto")
                assert len(pairs) == len(function(*arguments))
                assert not pairs or nx.utils.edges_equal(
                    nx.relabel_nodes(a, dict(pairs)).edges, b.edges
                )
                assert len(arguments) == 2 or not pairs or pairs[0] == (arguments[1], "2")
    assert agreed(iso.tree_isomorphism, nx.cycle_graph(3), nx.path_graph(3)) is nx.NetworkXError


def test_triadic_census():
    for random in map(Random, range(100)):
        kind, n = random.choice([nx.DiGraph, nx.MultiDiGraph]), random.randrange(9)
        agreed(nx.triadic_census, random_graph(random, kind, n))
        graph = random_graph(random, kind, n, loops=False)
        agreed(nx.triadic_census, graph, random.sample(list(graph), random.randint(0, n)))
    dense = nx.gnp_random_graph(25, 0.5, seed=0, directed=True)
    assert all(agreed(nx.triadic_census, dense).values())
    assert agreed(nx.triadic_census, dense, [0, 0]) is ValueError


def test_one_variable_turns_it_on_and_networkx_alone_loads_nothing():
    code = """if True:
        import sys, networkx as nx
        print("conauto_rs" in sys.modules)
        nx.algorithms.isomorphism.GraphMatcher = None
        print(nx.is_isomorphic(nx.path_graph(3), nx.star_graph(2)))
    """
    environment = {**os.environ, "NETWORKX_BACKEND_PRIORITY": "conauto"}
    printed = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    assert printed.split() == ["False", "True"]
