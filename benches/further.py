"""The race's generated groups beyond the first suite: kin of the second, and the held-out ones."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import conauto_rs as ca
from conauto_rs import families as f
from tests.support.kinds import (
    codes,
    designs,
    geometries,
    networks,
    parts,
    products,
    programs,
    transitive,
)

from . import unseen
from .cases import Case
from .sizes import Scale, first_accepted

Makers = dict[str, Callable[[], ca.Graph]]


def _designs(scale: Scale, seed: int) -> Makers:
    linear, root, log = scale.linear, scale.root, scale.log
    return {
        "circulant": lambda: transitive.circulant(linear(1999), root(12), seed),
        "code": lambda: codes.linear_code(4 * log(12) + 2, log(12), seed),
        "degree-50": lambda: f.random_regular(max(52, linear(2000)), 50, seed=seed),
        "hadamard": lambda: first_accepted(partial(f.switched_hadamard, seed=seed), linear(192)),
        "hall-even": lambda: geometries.hall_plane(2 ** (log(8) // 4 or 1)),
        "hall-odd": lambda: first_accepted(geometries.hall_plane, root(5, 4) | 1),
        "johnson": lambda: transitive.johnson(root(15, 3) + 3, 3),
        "latin-incidence": lambda: designs.latin_incidence(root(30), seed),
        "petersen": lambda: transitive.generalized_petersen(linear(3000) + 12, 7),
    }


def _models(scale: Scale, seed: int) -> Makers:
    def cubic(usual: int) -> ca.Graph:
        return f.random_regular(2 * scale.linear(usual // 2), 3, seed=seed)

    return {
        "butterfly": lambda: networks.butterfly(scale.log(10)),
        "cubic-with-hub": lambda: parts.with_hubs(cubic(10_000), 1),
        "cycle": lambda: f.cycle(scale.linear(80_000)),
        "fat-tree": lambda: networks.fat_tree(scale.root(14, 3)),
        "necklace": lambda: products.necklace(scale.linear(3000)),
        "pigeons": lambda: programs.pigeonhole(scale.root(26, 3)),
        "subdivided-cubic": lambda: products.subdivided(cubic(4000), 3),
        "truncated-cubic": lambda: products.truncated(cubic(6000)),
        "tseitin": lambda: programs.tseitin(f.random_regular(scale.linear(250) + 2, 4, seed=seed)),
    }


def _multipedes(scale: Scale, seed: int) -> Makers:
    return {"random": lambda: f.multipede(scale.linear(160), seed=seed)}


GROUPS = {"designs": _designs, "models": _models, "multipedes": _multipedes, **unseen.GROUPS}


def generated(scale: float, seed: int) -> list[Case]:
    """Cases with about `scale` times the usual number of vertices."""

    def load(make: Callable[[], ca.Graph]) -> list[ca.Graph]:
        return [make()]

    return [
        Case(f"{group}/{name}", partial(load, make))
        for group, makers in GROUPS.items()
        for name, make in makers(Scale(scale), seed).items()
    ]
