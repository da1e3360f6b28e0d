"""Turn a factor on the number of vertices into the arguments of a family."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

import conauto_rs as ca

LEAST = 3


@dataclass(frozen=True)
class Scale:
    """Each method scales an argument, and is named after how that grows with the vertices."""

    factor: float

    def linear(self, usual: int) -> int:
        return max(LEAST, round(usual * self.factor))

    def root(self, usual: int, degree: int = 2) -> int:
        return max(LEAST, round(usual * math.pow(self.factor, 1 / degree)))

    def log(self, usual: int, base: float = 2) -> int:
        return max(LEAST, round(usual + math.log(self.factor, base)))


def first_accepted(family: Callable[..., ca.Graph], start: int, *others: object) -> ca.Graph:
    """The family's graph for the least size from `start` on at which it exists."""
    sizes = count(start)
    while True:
        try:
            return family(next(sizes), *others)
        except ValueError:
            continue
