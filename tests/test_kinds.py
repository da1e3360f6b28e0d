"""Each generator of the race's further groups has its defining property, at a tiny size."""

import hashlib
from collections import Counter
from itertools import combinations, product
from math import factorial, prod

import networkx as nx
import numpy as np
import pytest

import conauto_rs as ca
from conauto_rs import families
from tests.support.kinds import (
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
        (lambda q: geometries.andre_plane(q * q), 311_040),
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
        (geometries.andre_plane, (27,), (2, 28, 757)),
        (geometries.denniston_arc, (8, 4), (2, 4, 28)),
        (geometries.denniston_arc, (16, 8), (2, 8, 120)),
        (geometries.knuth_plane, (32,), (2, 33, 1057)),
        (geometries.projective_space, (3,), (2, 4, 40)),
        (designs.netto_system, (19,), (2, 3, 19)),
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
        (transitive.alternating_forms, (4,), ([35, 16], [1, 20])),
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
        (cayley.alternating_group, (5, 0), 60, 4),
        (cayley.dicyclic_group, (7, 0), 28, 6),
        (cayley.signed_permutations, (4,), 384, 4),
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
    assert alike(products.strong(a, b), nx.strong_product(x, y))
    assert alike(products.corona(a, b), nx.corona_product(x, y))
    both = nx.tensor_product(x, y), nx.tensor_product(nx.complement(x), nx.complement(y))
    assert alike(products.modular(a, b), nx.compose(*both))
    assert alike(cayley.star_graph(4), nx.LCF_graph(24, [5, -9, 7, -7, 9, -5], 4))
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
        (programs.ordering_formula, (5,), {5: 20, 8: 20, 3: 60, 2: 10, 4: 5}, 120),
        (programs.covering_design, (7, 4, 2), {10: 21, 6: 35}, 5040),
        (designs.netto_system, (19,), {9: 19, 3: 57}, 171),
        (cayley.signed_permutations, (3,), {3: 48}, 48),
        (networks.rail_cluster, (2, 3, 4, 2), {2: 24, 4: 6, 5: 8, 8: 2}, 2 * (6 * 24) ** 2 * 2),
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


@pytest.mark.parametrize("q", [2, 3])
def test_a_generalised_hexagon_has_girth_twelve(q):
    graph = geometries.split_cayley_hexagon(q)
    assert degrees(graph) == {q + 1: 2 * (q**6 - 1) // (q - 1)}
    assert nx.girth(graph.to_networkx()) == 12


def binary_words(length):
    return np.arange(2**length)[:, None] >> np.arange(length) & 1


def test_the_surface_code_has_one_qubit_and_its_distance():
    x, z = matrix(codes.surface_code(3))[9:, :9].reshape(2, 4, 9)
    assert not (x @ z.T % 2).any()
    for checks, others in ((x, z), (z, x)):
        silent = {tuple(word) for word in binary_words(9) if not (checks @ word % 2).any()}
        logical = silent - set(map(tuple, binary_words(4) @ others % 2))
        assert (len(logical), min(map(sum, logical))) == (16, 3)


def test_a_goppa_code_corrects_as_many_errors_as_it_has_roots():
    checks, words = matrix(codes.goppa_code(4, 2, 0))[:8, 8:], binary_words(14)[1:]
    weights = words[~(words @ checks.T % 2).any(axis=1)].sum(axis=1)
    assert len(weights) >= 2**6 - 1 and weights.min() >= 5


def test_a_turbo_code_encodes_a_message_twice_in_different_orders():
    first, second = matrix(codes.turbo_code(4, 0))[48:, :48].reshape(2, 16, 48)
    parities = binary_words(16)
    for checks, own in ((first, slice(16, 32)), (second, slice(32, 48))):
        assert set(checks[:, :16].sum(axis=0)) == {3} and set(checks.sum(axis=1)) == {6}
        # Only zero is silent, so each message has exactly one stream of parity bits.
        assert (parities[1:] @ checks[:, own].T % 2).any(axis=1).all()
    assert sorted(first[:, :16].T.tolist()) == sorted(second[:, :16].T.tolist())
    assert (first[:, :16] != second[:, :16]).any()


def test_the_polar_code_of_length_eight_is_the_extended_hamming_code():
    arcs = matrix(codes.polar_code(3))
    generator = np.linalg.matrix_power(arcs, 3)[:8, 24:32][arcs[-1, :8] == 0]
    assert Counter((binary_words(4) @ generator % 2).sum(axis=1)) == {0: 1, 4: 14, 8: 1}


def test_a_zig_zag_product_steps_in_a_cloud_on_both_sides_of_an_edge():
    base, cloud = families.random_regular(8, 5), families.cycle(5)
    graph = products.zig_zag(base, cloud)
    blocks = matrix(graph).reshape(8, 5, 8, 5)
    assert degrees(graph) == {4: 40} and (blocks.sum(axis=(1, 3)) == 4 * matrix(base)).all()
    for v in range(8):
        starts = blocks[v].any(axis=2).T[matrix(base)[v] == 1]
        assert sorted(starts.tolist()) == sorted(matrix(cloud).tolist())


def test_any_two_cells_of_a_dcell_have_one_link():
    graph = networks.dcell(2, 2)
    links = matrix(graph)[:42, :42].reshape(7, 6, 7, 6).sum(axis=(1, 3))
    assert degrees(graph) == {3: 42, 2: 21} and (links == 1 + 5 * np.eye(7)).all()


@pytest.mark.parametrize("dimension", [3, 5, 6])
def test_a_crossed_cube_has_half_the_diameter(dimension):
    graph = networks.crossed_cube(dimension)
    assert degrees(graph) == {dimension: 2**dimension}
    assert nx.diameter(graph.to_networkx()) == dimension // 2 + 1


def test_a_kautz_digraph_has_one_route_of_the_two_longest_lengths():
    arcs = matrix(networks.kautz(2, 3))
    assert len(arcs) == 12 and (arcs @ arcs + arcs @ arcs @ arcs == 1).all()


def test_a_convolutional_net_reads_windows_and_treats_channels_alike():
    graph = dataflow.convolutional_net(4, 3, 2)
    operands = Counter(degree for _, degree in graph.to_networkx().in_degree)
    # Sources, pools, then corners, sides and middles of the first layer, and the second layer.
    assert operands == {0: 16 + 6, 4: 12 + 3, 5: 12, 7: 24, 10: 12, 13: 12}
    assert order(dataflow.convolutional_net(6, 3, 1)) == 8 * 6


def test_cholesky_has_its_tasks_and_critical_path():
    graph = dataflow.cholesky(5).to_networkx()
    assert Counter(degree for _, degree in graph.in_degree) == {0: 1, 1: 12, 2: 18, 3: 4}
    assert len(nx.dag_longest_path(graph)) == 3 * 5 - 2


def test_the_adder_adds():
    gates, outputs = circuits.adder_gates(5)
    for a, b in product(range(32), repeat=2):
        value = [(a | b << 5) >> at & 1 for at in range(10)]
        for kind, x, y in gates:
            value.append(getattr(value[x], f"__{kind}__")(value[y]))
        assert sum(value[wire] << at for at, wire in enumerate(outputs)) == a + b
    graph = circuits.adder(5)
    assert graph.edge_count - graph.n == len(gates) - 10


def test_keccak_computes_sha3():
    constants, register = set(), 1
    for r, j in product(range(24), range(7)):
        if register & 1:
            constants.add(("state", r + 1, 0, 0, 2**j - 1))
        register = register << 1 ^ 0x171 * (register >> 7)
    places = [(x, y, z) for y, x, z in product(range(5), range(5), range(64))]
    padding = 1, 2, 1087
    value = {("state", 0, *place): at in padding for at, place in enumerate(places)}
    for bit, operands in circuits.keccak_steps(64, 24):
        read = [value[operand] for operand in operands]
        value[bit] = read[0] < read[1] if bit[0] == "mask" else (sum(read) + (bit in constants)) % 2
    digest = sum(value[("state", 24, *place)] << at for at, place in enumerate(places[:256]))
    assert digest.to_bytes(32, "little") == hashlib.sha3_256().digest()
    graph = circuits.keccak(2, 1)
    assert (graph.n, graph.edge_count) == (4 * 50 + 10, 50 * (1 + 3 + 2 + 2))


def test_nine_numbers_but_not_eight_force_a_progression_of_three():
    def satisfiable(n):
        graph = programs.van_der_waerden(n, 3).to_networkx()
        # A literal lies in three clauses or more, and is joined to its negation.
        literals = {v for v in graph if graph.degree[v] > 3}
        variables, clauses = graph.subgraph(literals).edges, set(graph) - literals
        assert len(variables) == n
        return any(clauses <= nx.node_boundary(graph, true) for true in product(*variables))

    assert satisfiable(8) and not satisfiable(9)


def test_only_power_stations_of_one_model_can_be_swapped():
    models = Counter(np.random.RandomState(0).randint(3, size=7).tolist())
    swaps = prod(map(factorial, models.values()))
    # In the first hour, each station's two rows about starting are the same.
    assert swaps > 1 and order(programs.unit_commitment(7, 3, 5, 0)) == swaps * 2**7


def test_sodalite_has_its_coordination_sequence():
    shells = Counter(nx.shortest_path_length(materials.sodalite(4).to_networkx(), 0).values())
    assert [shells[2 * links] for links in range(1, 6)] == [4, 10, 20, 34, 52]


def test_a_framework_has_its_formula_and_cubic_symmetry():
    whole = materials.metal_organic_framework(4, 0, 0)
    assert degrees(whole) == {4: 64 * 5, 3: 192 * 4, 2: 192 * 8}
    # Each ring flips, and the space group has 48 elements for every two clusters.
    assert order(whole) == 2**192 * 48 * 32
    assert materials.metal_organic_framework(4, 5, 0).n == whole.n - 5 * 12


def test_polyethylene_is_a_mixture_of_branched_alkanes():
    graph = polymers.polyethylene(3, 20, 0.2, 0)
    atoms = degrees(graph)
    assert atoms.keys() == {1, 4} and atoms[4] > 60 and atoms[1] == 2 * atoms[4] + 2 * 3
    assert nx.is_forest(graph.to_networkx())


def test_a_gel_joins_only_stars_of_different_sorts():
    graph = polymers.star_gel(5, 2, 0.75, 0)
    assert degrees(graph) == {4: 10, 2: 70, 1: 10}
    network = graph.to_networkx()
    near = [(a, b) for a, b in combinations(range(10), 2) if b in nx.ego_graph(network, a, 5)]
    assert near and all(a < 5 <= b for a, b in near)


def test_the_checks_of_a_hypergraph_product_commute():
    x, z = np.split(matrix(codes.hypergraph_product_code(2, 0))[100:, :100], 2)
    assert not (x @ z.T % 2).any() and {*x.sum(axis=1), *z.sum(axis=1)} == {7}


def test_a_coupled_code_has_lighter_checks_at_its_ends():
    assert degrees(codes.coupled_code(5, 4, 0)) == {3: 40, 2: 8, 4: 8, 6: 12}


def test_bubble_sort_distances_count_inversions():
    distances = nx.shortest_path_length(cayley.bubble_sort(4).to_networkx(), 0)
    assert np.bincount(list(distances.values())).tolist() == [1, 3, 5, 6, 5, 3, 1]


def test_mycielskians_and_rooted_products_agree_with_networkx():
    assert alike(products.mycielskian(families.complete(2), 3), nx.mycielski_graph(5))
    expected = nx.rooted_product(nx.cycle_graph(5), nx.complete_graph(4), 0)
    assert alike(products.rooted(families.cycle(5), families.complete(4)), expected)


def test_a_benes_network_has_a_route_through_each_middle_switch():
    graph = networks.benes(3)
    ends = matrix(graph).sum(axis=1) == 2
    routes = np.linalg.matrix_power(matrix(graph), 6)[np.ix_(ends, ends)]
    assert degrees(graph) == {2: 16, 4: 40} and (routes[:8, 8:] == 8).all()


def test_zephyr_has_its_qubits_and_couplers():
    graph = networks.zephyr(4, 0, 0)
    assert (graph.n, graph.edge_count, max(degrees(graph))) == (576, 5032, 20)
    assert networks.zephyr(4, 5, 0).n == 571


def test_strassen_multiplies_with_seven_products_modulo_two():
    graph, terms, products_made = dataflow.strassen(1).to_networkx(), {}, 0
    for v in nx.topological_sort(graph):
        operands = [terms[u] for u in graph.pred[v]]
        # Only a product feeds nothing but results.
        if graph.succ[v] and not any(graph.succ[w] for w in graph.succ[v]):
            terms[v] = {frozenset(two) for two in product(*operands)}
            products_made += 1
        else:
            counts = Counter(term for operand in operands for term in operand)
            terms[v] = {term for term in counts if counts[term] % 2} if operands else {v}
    results = [terms[v] for v in graph if not graph.succ[v]]
    assert products_made == 7 and list(map(len, results)) == [2] * 4
    assert nx.is_isomorphic(
        nx.Graph(map(tuple, set().union(*results))), nx.disjoint_union(*[nx.cycle_graph(4)] * 2)
    )


def test_a_barrel_shifter_has_one_route_from_each_input_to_each_output():
    arcs = matrix(circuits.barrel_shifter(3))
    inputs = (arcs.sum(axis=0) == 0) & (arcs.sum(axis=1) == 2)
    routes = np.linalg.matrix_power(arcs, 6)[np.ix_(inputs, arcs.sum(axis=1) == 0)]
    assert routes.shape == (8, 8) and (routes == 1).all()


def test_the_queens_formula_has_a_clause_for_each_row_and_attack():
    graph = programs.queens_formula(5)
    assert (graph.n, degrees(graph)[5], order(graph)) == (50 + 5 + 160, 5, 4)


def test_only_equal_sites_and_equal_customers_can_be_swapped():
    random = np.random.RandomState(0)
    kinds = Counter([*random.randint(5, 36, size=9), *random.randint(1, 4, size=4)])
    assert order(programs.facility_location(4, 9, 0)) == prod(map(factorial, kinds.values())) > 1


def test_perovskite_has_its_coordination_numbers():
    assert degrees(materials.perovskite(3, 0, 0)) == {12: 27, 6: 27 + 81}
    assert materials.perovskite(3, 2, 0).n == 5 * 27 - 2


def test_glycogen_is_a_tree_of_glucose_rings():
    graph = polymers.glycogen(3, 0).to_networkx()
    rings = nx.cycle_basis(graph)
    assert nx.is_connected(graph) and set(map(len, rings)) == {6}
    assert len(graph) == 11 * len(rings) + 1
