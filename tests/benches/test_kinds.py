"""Each generator of the race's further groups has its defining property, at a tiny size."""

from collections import Counter
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

import conauto_rs as ca
from benches import cases, further, race, unseen
from benches.kinds import (
    cayley,
    circuits,
    codes,
    dataflow,
    designs,
    geometries,
    materials,
    networks,
    parts,
    polymers,
    products,
    programs,
    transitive,
)
from conauto_rs import families


def degrees(graph):
    return Counter(degree for _, degree in graph.to_networkx().degree)


def matrix(graph):
    return nx.to_numpy_array(graph.to_networkx(), range(graph.n), dtype=int)


def order(graph):
    return ca.automorphisms(graph).order


def alike(graph, expected):
    return ca.are_isomorphic(graph, nx.Graph(expected))


def is_steiner(graph, t, size, points):
    """The first vertices are points, the others blocks, and any `t` points lie in one block."""
    blocks = [np.flatnonzero(row) for row in matrix(graph)[points:]]
    covered = sorted(subset for block in blocks for subset in combinations(block, t))
    return set(map(len, blocks)) == {size} and covered == list(combinations(range(points), t))


@pytest.mark.parametrize(
    ("plane", "group"),
    [
        (geometries.hall_plane, 311_040),
        (geometries.nearfield_plane, 311_040),
        (geometries.hughes_plane, 2 * 33_696),
    ],
)
def test_planes_of_order_nine_have_their_known_groups(plane, group):
    assert is_steiner(plane(3), 2, 10, 91)
    assert order(plane(3)) == group


@pytest.mark.parametrize(
    ("family", "arguments", "parameters"),
    [
        (geometries.hall_plane, (4,), (2, 17, 273)),
        (geometries.twisted_field_plane, (27,), (2, 28, 757)),
        (geometries.inversive_plane, (3,), (3, 4, 10)),
        (geometries.inversive_plane, (4,), (3, 5, 17)),
        (geometries.unital, (3,), (2, 4, 28)),
        (designs.quadruple_system, (4, 1), (3, 4, 16)),
        (codes.reed_muller_words, (4,), (3, 4, 16)),
    ],
)
def test_steiner_systems(family, arguments, parameters):
    assert is_steiner(family(*arguments), *parameters)


@pytest.mark.parametrize(
    ("family", "arguments", "intersections"),
    [
        (geometries.symplectic_quadrangle, (3,), ([4, 3, 3, 3], [1, 1, 1, 4])),
        (designs.partial_net, (7, 3, 0), ([18, 10], [1, 6])),
        (designs.wallis_graph, (3, 0), ([12, 8], [1, 3])),
        (designs.peisert_graph, (7,), ([24, 12], [1, 12])),
        (transitive.johnson, (6, 3), ([9, 4, 1], [1, 4, 9])),
        (transitive.odd_graph, (3,), ([4, 3, 3], [1, 1, 2])),
        (products.doob_graph, (1, 1), ([9, 6, 3], [1, 2, 3])),
        (networks.slim_fly, (5,), ([7, 6], [1, 1])),
    ],
)
def test_distance_regular_graphs(family, arguments, intersections):
    assert nx.intersection_array(family(*arguments).to_networkx()) == intersections


def test_look_alikes_are_not_the_classical_graphs():
    assert not ca.are_isomorphic(designs.peisert_graph(7), families.paley(49))
    assert not ca.are_isomorphic(products.doob_graph(1, 0), families.lattice(4))


def test_the_polarity_graph_has_no_square():
    graph = geometries.polarity_graph(4)
    assert degrees(graph) == {5: 16, 4: 5}
    assert np.triu(matrix(graph) @ matrix(graph), 1).max() == 1


def test_two_lines_of_a_latin_square_meet_in_one_cell_or_none():
    graph = designs.latin_incidence(5, 0)
    assert degrees(graph) == {5: 15, 3: 25}
    assert Counter((matrix(graph) @ matrix(graph))[:15, :15].flat) == {5: 15, 1: 150, 0: 60}


def test_a_linear_code_is_closed_under_sums():
    words = matrix(codes.linear_code(9, 4, 0))[9:, :9]
    assert len({tuple(a ^ b) for a, b in product(words, repeat=2)}) == len(words) + 1 == 16


def test_a_quasi_cyclic_code_is_kept_by_a_shift():
    graph = codes.quasi_cyclic_code(2, 3, 7, 0)
    shift = np.roll(np.arange(35).reshape(5, 7), 1, axis=1).ravel()
    assert degrees(graph) == {3: 14, 2: 21}
    assert (matrix(graph)[np.ix_(shift, shift)] == matrix(graph)).all()


def test_the_bch_code_corrects_two_errors():
    distances = nx.shortest_path_length(codes.bch_cosets(4).to_networkx(), 0)
    assert Counter(distances.values()) == {0: 1, 1: 15, 2: 105, 3: 135}


def test_reed_solomon_words_agree_in_fewer_places_than_the_dimension():
    words = matrix(codes.reed_solomon_code(5, 4, 3, 0))[:125]
    assert set(words.sum(axis=1)) == {4} and np.triu(words @ words.T, 1).max() == 2


def test_the_checks_of_a_bicycle_code_commute():
    graph = codes.bicycle_code(4, 5, 0)
    x, z = matrix(graph)[40:60], matrix(graph)[60:]
    assert degrees(graph) == {6: 80} and not (x @ z.T % 2).any()


def test_a_trellis_uses_its_outputs_equally():
    assert degrees(codes.trellis(4, 5, 0)) == {4: 5 * 16, 3: 5 * 32, 8: 5 * 4}


@pytest.mark.parametrize(
    ("family", "arguments", "n", "degree"),
    [
        (cayley.pancake, (4,), 24, 3),
        (cayley.linear_group, (5, 0), 60, 4),
        (cayley.heisenberg_group, (5, 0), 125, 6),
        (cayley.affine_group, (7, 0), 42, 6),
        (transitive.circulant, (19, 3, 0), 19, 6),
        (transitive.praeger_xu, (7, 2), 28, 4),
        (networks.cube_connected_cycles, (4,), 64, 3),
    ],
)
def test_vertex_transitive_graphs(family, arguments, n, degree):
    graph = family(*arguments)
    assert degrees(graph) == {degree: n}
    assert len(ca.automorphisms(graph).orbits) == 1


def test_graphs_that_networkx_also_builds():
    a, b = families.random_regular(8, 3), families.path(3)
    x, y = a.to_networkx(), b.to_networkx()
    assert alike(products.cartesian(a, b), nx.cartesian_product(x, y))
    assert alike(products.tensor(a, b), nx.tensor_product(x, y))
    assert alike(products.lexicographic(a, b), nx.lexicographic_product(x, y))
    assert alike(products.truncated(families.complete(4)), nx.truncated_tetrahedron_graph())
    assert alike(products.subdivided(families.cycle(3), 2), nx.cycle_graph(9))
    assert alike(products.token_graph(families.complete(5), 2), nx.line_graph(nx.complete_graph(5)))
    assert alike(transitive.generalized_petersen(5, 2), nx.petersen_graph())
    assert alike(parts.with_hubs(families.cycle(5), 1), nx.wheel_graph(6))
    assert alike(materials.fullerene(1), nx.dodecahedral_graph())
    assert alike(networks.chimera(1, 1, 0), nx.complete_bipartite_graph(3, 4))
    assert alike(networks.de_bruijn(2, 2), nx.diamond_graph())


def test_a_cover_maps_each_neighbourhood_onto_one_of_the_base():
    cover = products.double_covers(families.complete(4), 3, 0).to_networkx()
    assert len(cover) == 32
    assert all(sorted(u >> 3 for u in [v, *cover[v]]) == [0, 1, 2, 3] for v in cover)


@pytest.mark.parametrize(
    ("family", "arguments", "expected", "group"),
    [
        (products.necklace, (5,), {3: 20}, 2**5 * 10),
        (networks.butterfly, (2,), {2: 8, 4: 4}, 2**7),
        (networks.fat_tree, (2,), {4: 20, 1: 16}, 2**8 * 2**4 * 24 * 8),
        (networks.bcube, (3, 2), {2: 9, 3: 6}, 72),
        (networks.chimera, (2, 0, 0), {5: 32}, 24**4 * 8),
        (programs.pigeonhole, (4,), {2: 20 + 40, 4: 5, 5: 20}, 120 * 24),
        (programs.tseitin, (families.complete(4),), {5: 12, 3: 16}, 8 * 24),
        (programs.coloring_formula, (families.cycle(5), 4), {2: 40, 3: 20, 4: 5}, 10 * 24),
        (programs.ramsey_formula, (5, 3), {4: 20, 3: 20}, 2 * 120),
        (programs.sudoku, (3, 0, 0), {4: 729, 9: 324}, 2 * 6**8 * 362_880),
        (materials.fullerene, (3,), {3: 180}, 120),
        (polymers.dendrimer, (1, 0, 0), {3: 6, 2: 18}, 6 * 2**3),
        (materials.diamond, (5, 0, 0), {4: 250}, 250 * 24),
        (polymers.polystyrene, (2, 3, 0, 0), {1: 2, 2: 36, 3: 10}, 2**6 * 2),
    ],
)
def test_degrees_and_groups(family, arguments, expected, group):
    graph = family(*arguments)
    assert (degrees(graph), order(graph)) == (expected, group)


def test_any_two_groups_of_a_dragonfly_have_one_link():
    graph = networks.dragonfly(3, 2)
    links = matrix(graph)[:21, :21].reshape(7, 3, 7, 3).sum(axis=(1, 3))
    assert degrees(graph) == {6: 21, 1: 42} and (links == 1 + 5 * np.eye(7)).all()


def test_an_entry_of_a_matrix_product_reads_a_row_and_a_column():
    graph = dataflow.matrix_product(3).to_networkx()
    results = [v for v in graph if not graph.out_degree(v)]
    assert len(graph) == 18 + 9 * 5
    assert [len(nx.ancestors(graph, v)) for v in results] == [6 + 4] * 9


def test_the_sorting_network_sorts():
    rows = np.array(list(product((0, 1), repeat=11)))
    for wires in map(list, dataflow.comparators(11)):
        rows[:, wires] = np.sort(rows[:, wires])
    assert (np.diff(rows) >= 0).all()
    graph = dataflow.sorting_network(8)
    assert (graph.n, graph.edge_count) == (8 + 2 * 19, 4 * 19)


def test_the_multiplier_multiplies():
    gates, outputs = circuits.multiplier_gates(4)
    for a, b in product(range(16), repeat=2):
        value = [(a | b << 4) >> at & 1 for at in range(8)]
        for kind, x, y in gates:
            value.append(getattr(value[x], f"__{kind}__")(value[y]))
        assert sum(value[wire] << at for at, wire in enumerate(outputs)) == a * b
    graph = circuits.multiplier(4)
    assert graph.edge_count - graph.n == len(gates) - 8


def test_a_cipher_has_its_key_boxes_and_wires():
    assert degrees(circuits.block_cipher(4, 5)) == {5: 16, 8: 20, 3: 80, 2: 64, 1: 32}


def test_a_transformer_treats_tokens_alike_and_the_heads_of_a_layer():
    graph = dataflow.transformer(3, 2, 2)
    assert nx.is_directed_acyclic_graph(graph.to_networkx()) and order(graph) == 6 * 2 * 2


def test_integer_programs_have_the_symmetries_of_their_problems():
    assert order(programs.social_golfers(2, 2, 3)) == 24 * 2**3 * 6
    sizes = Counter(np.random.RandomState(0).randint(20, 50, size=12).tolist())
    swaps = np.prod([np.prod(range(1, count + 1)) for count in sizes.values()])
    assert swaps > 1 and order(programs.bin_packing(12, 3, 0)) == 6 * swaps
    assert degrees(programs.sudoku(2, 3, 0)) == {4: 64 + 61, 5: 3, 1: 3}


def test_a_nanotube_is_a_cylinder_of_hexagons():
    graph = materials.nanotube(6, 3, 8)
    assert set(degrees(graph)) == {1, 3} and degrees(graph)[3] == 96
    assert nx.girth(graph.to_networkx()) == 6 and nx.is_planar(graph.to_networkx())
    assert order(graph) % 3 == 0


def test_polymers_have_their_molecules_and_links():
    mixture = polymers.cyclic_peptides(5, 4, 0).to_networkx()
    assert nx.number_connected_components(mixture) == 5
    assert Counter(map(len, nx.cycle_basis(mixture))).keys() == {6, 12}
    assert polymers.polystyrene(2, 3, 2, 0).edge_count == 2 * (3 * 9 - 1) + 2


def test_every_case_can_be_raced():
    generated = further.generated(0.02, seed=1)
    sizes = Counter(case.name.partition("/")[0] for case in generated)
    assert all(sizes[group] >= 15 for group in unseen.GROUPS)
    for case in generated:
        assert all(map(cases.is_plain, case.load())), case.name


def test_a_held_out_case_is_not_chosen_by_accident():
    assert race.selects("plane", "symmetric/affine-plane")
    assert not race.selects("plane", "unseen-1/some-plane")
    assert race.selects("unseen-1/", "unseen-1/some-plane") and race.selects("", "unseen-1/a")
