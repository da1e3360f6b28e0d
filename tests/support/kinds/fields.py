"""Finite fields as tables, and projective spaces over them."""

from __future__ import annotations

from itertools import product

import numpy as np

from ..hooks import PrimePowerField
from .parts import Ints


class Field:
    """GF(q) on the numbers 0 to q - 1. Raises `ValueError` unless `q` is a prime power."""

    def __init__(self, q: int) -> None:
        field = PrimePowerField(q)
        self.q, self.elements = q, np.arange(q)
        self.prime = next(p for p in range(2, q + 1) if q % p == 0)
        self.minus = field.subtract(self.elements[:, None], self.elements)
        self.plus = self.minus[:, self.minus[0]]
        self.times = field.products()
        self.inverse = np.argmax(self.times == 1, axis=1)
        self.units = field.powers  # the powers of a primitive element, in order
        self.is_square = np.isin(self.elements, self.times.diagonal())

    def power(self, exponent: int) -> Ints:
        """Each element to this positive power."""
        powers = np.zeros_like(self.elements)
        powers[self.units] = self.units[np.arange(self.q - 1) * exponent % (self.q - 1)]
        return powers

    def dot(self, a: Ints, b: Ints) -> Ints:
        """The sums of products along the last axis."""
        total = self.times[a[..., 0], b[..., 0]]
        for at in range(1, a.shape[-1]):
            total = self.plus[total, self.times[a[..., at], b[..., at]]]
        return total

    def irreducible_quadratic(self) -> Ints:
        """The values of some x² - x - s that has no root."""
        values = self.minus[self.power(2), self.elements]
        return np.asarray(self.minus[values, np.setdiff1d(self.elements, values)[0]])

    def points(self, length: int) -> Ints:
        """A projective space: the vectors whose first entry other than 0 is 1."""
        return np.array(
            [
                (*[0] * zeros, 1, *rest)
                for zeros in range(length)
                for rest in product(range(self.q), repeat=length - zeros - 1)
            ]
        )
