"""Properties of every answer, on seeded graphs with colours, loops, arcs and parallel edges."""

from functools import cache

import numpy as np
import pytest
from sympy.combinatorics import Permutation, PermutationGroup

import conauto_rs as ca
from conauto_rs import families
from tests.support.hooks import KERNELS, STORAGES, using_kernel, with_storage

from .answers import are_automorphisms, is_isomorphism
from .differential import METHODS
from .small import small_pairs
from .structured import structured_pair

# SymPy's Schreier-Sims is slow on large groups of many points.
SYMPY_VERTICES = 40


def colored_multigraph(random):
    """Copies of a graph whose parallel edges have their own colours, which a matrix cannot hold."""
    size, copies, count = random.randint(1, 5), random.randint(1, 4), random.randint(8)
    part, colors = random.randint(size, size=(count, 2)), random.choice(["a", "b"], count).tolist()
    return ca.Graph(
        size * copies,
        np.concatenate([part + size * copy for copy in range(copies)]),
        directed=bool(random.randint(2)),
        edge_colors=colors * copies,
        multigraph=True,
    )


@cache
def seeded_pairs(seed):
    random = np.random.RandomState(seed)
    made = [small_pairs(random, 4, n) for n in range(2, 13)]
    made += [structured_pair(random, 12, 64) for _ in range(10)]
    made += [structured_pair(random, 65, 128), structured_pair(random, 129, 300)]
    pairs = [pair for p in made for pair in zip(*p.graphs, strict=True)]
    return pairs + [(colored_multigraph(random), colored_multigraph(random)) for _ in range(15)]


@pytest.fixture(params=range(12))
def pairs(request):
    return seeded_pairs(request.param)


@pytest.fixture
def graphs(pairs):
    return [graph for graph, _ in pairs]


def test_a_certificate_survives_relabeling(graphs):
    for graph in graphs:
        certificates = {ca.certificate(families.shuffle(graph, seed=seed)) for seed in range(4)}
        assert certificates == {ca.certificate(graph)}


def test_certificates_are_equal_exactly_when_the_graphs_match(pairs):
    for a, b in pairs:
        equal = ca.certificate(a) == ca.certificate(b)
        assert ca.are_isomorphic(a, b) == ca.are_isomorphic(b, a) == equal
        assert is_isomorphism(a, b, ca.find_isomorphism(a, b)) == equal


def test_each_generator_is_an_automorphism(graphs):
    for graph in graphs:
        for group in (ca.automorphisms(graph), ca.canonical_form(graph).group):
            for moves in group.generators:
                assert moves and all(node != image for node, image in moves.items())
            assert are_automorphisms(graph, group.generators)


def test_schreier_sims_finds_the_same_order_and_orbits(graphs):
    for graph in (graph for graph in graphs if graph.n <= SYMPY_VERTICES):
        group = ca.automorphisms(graph)
        generated = PermutationGroup(
            [
                Permutation([moves.get(v, v) for v in graph.nodes])
                for moves in [{}, *group.generators]
            ]
        )
        assert generated.order() == group.order
        assert sorted(map(sorted, generated.orbits())) == sorted(map(sorted, group.orbits))


def test_the_canonical_form_has_the_whole_group(graphs):
    for graph in graphs:
        alone, with_form = ca.automorphisms(graph), ca.canonical_form(graph).group
        assert (with_form.order, with_form.orbits) == (alone.order, alone.orbits)


def test_the_canonical_graph_is_its_own_canonical_form(graphs):
    for graph in graphs:
        form = ca.canonical_form(graph)
        assert is_isomorphism(graph, form.graph, form.labeling)
        again = ca.canonical_form(form.graph)
        assert again.graph == form.graph
        assert again.certificate == form.certificate == ca.certificate(graph)


def test_a_certificate_holds_the_canonical_graph(graphs):
    for graph in graphs:
        form = ca.canonical_form(graph)
        restored = ca.Graph.from_certificate(form.certificate)
        assert is_isomorphism(graph, restored, form.labeling)
        assert ca.certificate(restored) == form.certificate


def test_kernel_and_storage_change_no_result(pairs):
    def results(a, b):
        form, group = ca.canonical_form(a), ca.automorphisms(a)
        methods = METHODS if a.n <= 24 else ["auto"]
        mappings = [ca.match(a, b, method=method).mapping for method in methods]
        return form.certificate, form.labeling, group.order, group.orbits, mappings

    for a, b in pairs:
        expected = results(a, b)
        for name in KERNELS:
            for storage in STORAGES:
                with using_kernel(name):
                    found = results(with_storage(a, storage), with_storage(b, storage))
                assert found == expected, (name, storage)
