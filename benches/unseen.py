"""Held-out groups of the race, which show whether the solver's speed carries over.

Each draws on every field, and no family is in two groups or in a published suite. A group is fresh
only until the solver is changed because of its times; race the next one after that.
"""

from __future__ import annotations

from collections.abc import Callable

import conauto_rs as ca
from conauto_rs import families as f
from tests.support.kinds import (
    cayley,
    circuits,
    codes,
    dataflow,
    designs,
    geometries,
    materials,
    networks,
    polymers,
    products,
    programs,
    transitive,
)

from .sizes import Scale, first_accepted

PREFIX = "unseen"


def _first(scale: Scale, seed: int) -> dict[str, Callable[[], ca.Graph]]:
    linear, root, log = scale.linear, scale.root, scale.log
    return {
        "nearfield-plane": lambda: first_accepted(geometries.nearfield_plane, root(5, 4)),
        "quadrangle": lambda: first_accepted(geometries.symplectic_quadrangle, root(11, 3)),
        "partial-net": lambda: first_accepted(designs.partial_net, root(31), root(5, 4), seed),
        "quadruple-system": lambda: designs.quadruple_system(log(5, 8), seed),
        "quasi-cyclic-code": lambda: codes.quasi_cyclic_code(3, 12, linear(400), seed),
        "bch-cosets": lambda: codes.bch_cosets(log(6, 4)),
        "pancake": lambda: cayley.pancake(log(7, 7)),
        "linear-group": lambda: first_accepted(cayley.linear_group, root(23, 3), seed),
        "cartesian-square": lambda: products.cartesian(
            *[f.random_regular(2 * root(40), 3, seed=seed)] * 2
        ),
        "double-covers": lambda: products.double_covers(f.complete(5), log(10), seed),
        "dragonfly": lambda: networks.dragonfly(2 * root(6, 4), root(6, 4)),
        "de-bruijn": lambda: networks.de_bruijn(3, log(8, 3)),
        "matrix-product": lambda: dataflow.matrix_product(root(16, 3)),
        "bin-packing": lambda: programs.bin_packing(root(120), root(45), seed),
        "nanotube": lambda: materials.nanotube(12, 8, linear(400)),
        "polystyrene": lambda: polymers.polystyrene(linear(50), 40, linear(80), seed),
    }


def _second(scale: Scale, seed: int) -> dict[str, Callable[[], ca.Graph]]:
    linear, root, log = scale.linear, scale.root, scale.log
    return {
        "twisted-field-plane": lambda: first_accepted(geometries.twisted_field_plane, root(27)),
        "inversive-plane": lambda: first_accepted(geometries.inversive_plane, root(13, 3)),
        "wallis": lambda: first_accepted(designs.wallis_graph, root(8, 3), seed),
        "reed-muller": lambda: codes.reed_muller_words(log(6, 4)),
        "bicycle-code": lambda: codes.bicycle_code(root(36), root(30), seed),
        "heisenberg-group": lambda: first_accepted(cayley.heisenberg_group, root(17, 3), seed),
        "odd-graph": lambda: transitive.odd_graph(log(7, 4)),
        "lexicographic": lambda: products.lexicographic(
            f.random_regular(2 * linear(250), 3, seed=seed), f.cycle(7)
        ),
        "doob": lambda: products.doob_graph(*divmod(log(6, 4), 2)),
        "cube-connected-cycles": lambda: networks.cube_connected_cycles(log(10)),
        "chimera": lambda: networks.chimera(root(24), linear(20), seed),
        "sorting-network": lambda: dataflow.sorting_network(linear(256)),
        "block-cipher": lambda: circuits.block_cipher(16, linear(48)),
        "coloring-formula": lambda: programs.coloring_formula(
            f.gnp(linear(150), 12 / (12 + linear(150)), seed=seed), 9
        ),
        "social-golfers": lambda: programs.social_golfers(root(5, 4), 4, root(5, 4)),
        "dendrimer": lambda: polymers.dendrimer(log(10), 0.02, seed),
        "diamond": lambda: materials.diamond(root(16, 3), 2, seed),
    }


def _third(scale: Scale, seed: int) -> dict[str, Callable[[], ca.Graph]]:
    linear, root = scale.linear, scale.root
    return {
        "hughes-plane": lambda: first_accepted(geometries.hughes_plane, root(5, 4)),
        "unital": lambda: first_accepted(geometries.unital, root(7, 4)),
        "polarity": lambda: first_accepted(geometries.polarity_graph, root(43)),
        "peisert": lambda: first_accepted(designs.peisert_graph, root(23)),
        "reed-solomon": lambda: first_accepted(
            codes.reed_solomon_code, root(16, 3), root(9, 3), 3, seed
        ),
        "trellis": lambda: codes.trellis(6, linear(40), seed),
        "affine-group": lambda: first_accepted(cayley.affine_group, root(71), seed),
        "praeger-xu": lambda: transitive.praeger_xu(linear(200) + 2, 4),
        "tensor": lambda: products.tensor(
            f.random_regular(2 * linear(150), 3, seed=seed), f.paley(13)
        ),
        "token-graph": lambda: products.token_graph(f.torus(root(5, 6), root(6, 6)), 3),
        "slim-fly": lambda: first_accepted(networks.slim_fly, root(29)),
        "bcube": lambda: networks.bcube(root(8, 4), 4),
        "multiplier": lambda: circuits.multiplier(root(40)),
        "transformer": lambda: dataflow.transformer(root(16), 4, 4),
        "ramsey-formula": lambda: programs.ramsey_formula(root(17, 4) + 1, 4),
        "sudoku": lambda: programs.sudoku(root(4, 6), 6, seed),
        "fullerene": lambda: materials.fullerene(root(20)),
        "cyclic-peptides": lambda: polymers.cyclic_peptides(linear(400), 6, seed),
    }


def _fourth(scale: Scale, seed: int) -> dict[str, Callable[[], ca.Graph]]:
    linear, root, log = scale.linear, scale.root, scale.log
    return {
        "andre-plane": lambda: first_accepted(geometries.andre_plane, root(27)),
        "netto-system": lambda: first_accepted(designs.netto_system, root(139)),
        "surface-code": lambda: codes.surface_code(root(61) | 1),
        "goppa-code": lambda: codes.goppa_code(log(10), root(20), seed),
        "star-graph": lambda: cayley.star_graph(log(7, 7)),
        "dicyclic-group": lambda: cayley.dicyclic_group(linear(1000), seed),
        "strong-power": lambda: products.strong(*[f.cycle(root(7, 4))] * 4),
        "corona": lambda: products.corona(
            f.random_regular(2 * linear(400), 3, seed=seed), f.cycle(6)
        ),
        "dcell": lambda: networks.dcell(root(8, 4), 2),
        "crossed-cube": lambda: networks.crossed_cube(log(12)),
        "convolutional-net": lambda: dataflow.convolutional_net(4 * root(7), 6, 2),
        "prefix-adder": lambda: circuits.adder(linear(256)),
        "van-der-waerden": lambda: programs.van_der_waerden(root(178) + 2, 5),
        "unit-commitment": lambda: programs.unit_commitment(linear(40), 8, 24, seed),
        "sodalite": lambda: materials.sodalite(root(6, 3)),
        "polyethylene": lambda: polymers.polyethylene(root(10), root(400), 0.02, seed),
    }


def _fifth(scale: Scale, seed: int) -> dict[str, Callable[[], ca.Graph]]:
    linear, root, log = scale.linear, scale.root, scale.log
    return {
        "hexagon": lambda: first_accepted(geometries.split_cayley_hexagon, root(4, 5)),
        "denniston-arc": lambda: geometries.denniston_arc(2 ** log(6, 4), 2 ** (log(6, 4) // 2)),
        "turbo-code": lambda: codes.turbo_code(log(11), seed),
        "polar-code": lambda: codes.polar_code(log(10)),
        "coxeter-group": lambda: cayley.signed_permutations(log(5, 10)),
        "alternating-group": lambda: cayley.alternating_group(log(7, 7), seed),
        "modular-product": lambda: products.modular(
            f.random_regular(2 * root(15), 3, seed=seed), f.random_tree(root(30), seed=seed)
        ),
        "zig-zag": lambda: products.zig_zag(
            f.random_regular(linear(600) + 12, 10, seed=seed), transitive.generalized_petersen(5, 2)
        ),
        "kautz": lambda: networks.kautz(4, log(6, 4)),
        "rail-cluster": lambda: networks.rail_cluster(root(16), root(32), 8, root(32)),
        "cholesky": lambda: dataflow.cholesky(root(32, 3)),
        "keccak": lambda: circuits.keccak(2 ** log(5), 4),
        "ordering-formula": lambda: programs.ordering_formula(root(20, 3)),
        "covering-design": lambda: programs.covering_design(root(14, 5) + 2, 5, 3),
        "metal-organic-framework": lambda: materials.metal_organic_framework(
            root(6, 3) // 2 * 2, linear(12), seed
        ),
        "star-gel": lambda: polymers.star_gel(linear(250), 5, 0.9, seed),
    }


def _sixth(scale: Scale, seed: int) -> dict[str, Callable[[], ca.Graph]]:
    linear, root, log = scale.linear, scale.root, scale.log
    return {
        "knuth-plane": lambda: first_accepted(geometries.knuth_plane, root(32)),
        "projective-space": lambda: first_accepted(geometries.projective_space, root(8, 4)),
        "hypergraph-product-code": lambda: codes.hypergraph_product_code(root(10), seed),
        "coupled-code": lambda: codes.coupled_code(root(40), root(50), seed),
        "bubble-sort": lambda: cayley.bubble_sort(log(7, 7)),
        "alternating-forms": lambda: transitive.alternating_forms(log(5, 32)),
        "mycielskian": lambda: products.mycielskian(
            f.random_regular(2 * linear(250), 3, seed=seed), 3
        ),
        "rooted-product": lambda: products.rooted(
            f.random_regular(2 * linear(200), 3, seed=seed), f.paley(13)
        ),
        "benes": lambda: networks.benes(log(8)),
        "zephyr": lambda: networks.zephyr(root(12), linear(40), seed),
        "strassen": lambda: dataflow.strassen(log(4, 7)),
        "barrel-shifter": lambda: circuits.barrel_shifter(log(8)),
        "queens-formula": lambda: programs.queens_formula(root(16, 3)),
        "facility-location": lambda: programs.facility_location(root(25), root(60), seed),
        "perovskite": lambda: materials.perovskite(root(10, 3), linear(30), seed),
        "glycogen": lambda: polymers.glycogen(linear(63), seed),
    }


GROUPS = {
    f"{PREFIX}-{number}": makers
    for number, makers in enumerate((_first, _second, _third, _fourth, _fifth, _sixth), start=1)
}
