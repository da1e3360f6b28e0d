"""Graphs built over finite fields: Paley graphs, planes and Hadamard graphs."""

from __future__ import annotations

from math import isqrt

import numpy as np

from .._core import Graph
from ._edges import Ints, assemble, at_least, pairs, random_source, within_limits


def _as_prime_power(number: int) -> tuple[int, int] | None:
    if number < 2:
        return None
    prime = next((p for p in range(2, isqrt(number) + 1) if number % p == 0), number)
    exponent = 1
    while prime**exponent < number:
        exponent += 1
    return (prime, exponent) if prime**exponent == number else None


class _Field:
    """GF(q). The digits of an element in base p are its coefficients as a polynomial in x."""

    def __init__(self, q: int) -> None:
        factors = _as_prime_power(q)
        if factors is None:
            raise ValueError(f"q must be a prime power, not {q}")
        self.q = q
        self._prime, degree = factors
        self._places = [self._prime**place for place in range(degree)]
        candidates = (self._powers_of_x(top_power) for top_power in range(1, q))
        self.powers = np.array(next(powers for powers in candidates if powers))

    def _powers_of_x(self, top_power: int) -> list[int] | None:
        """The powers of x if x ** degree is `top_power`; None unless they are all the units."""
        carry, rest = np.divmod(np.arange(self.q), self._places[-1])
        carried = sum(carry * (top_power // place) % self._prime * place for place in self._places)
        times_x = self.subtract(rest * self._prime, np.asarray(carried)).tolist()
        powers = [1]
        while len(powers) < self.q and times_x[powers[-1]] != 1:
            powers.append(times_x[powers[-1]])
        return powers if len(powers) == self.q - 1 else None

    def subtract(self, a: Ints, b: Ints) -> Ints:
        return np.asarray(sum((a // at - b // at) % self._prime * at for at in self._places))

    def products(self) -> Ints:
        """The multiplication table."""
        logs = np.arange(self.q - 1)
        table = np.zeros((self.q, self.q), dtype=np.int64)
        table[np.ix_(self.powers, self.powers)] = self.powers[(logs[:, None] + logs) % len(logs)]
        return table

    def characters(self) -> Ints:
        """At (a, b): 1 if b - a is a non-zero square, 0 if it is zero, otherwise -1."""
        character = np.zeros(self.q, dtype=np.int64)
        character[self.powers[0::2]] = 1
        character[self.powers[1::2]] = -1
        elements = np.arange(self.q)
        return character[self.subtract(elements, elements[:, None])]


def _paley(q: int, *, directed: bool) -> Graph:
    (q,) = at_least(2, q=q)
    within_limits(q, q * (q - 1) // (2 if directed else 4))
    field = _Field(q)
    residue = 3 if directed else 1
    if q % 4 != residue:
        raise ValueError(f"q must be {residue} modulo 4, not {q}")
    return assemble(q, np.argwhere(field.characters() == 1), directed=directed)


def paley(q: int) -> Graph:
    """The elements of GF(q), adjacent when they differ by a square; `q` is 1 modulo 4."""
    return _paley(q, directed=False)


def paley_tournament(q: int) -> Graph:
    """The elements of GF(q), with an arc from a to b if b - a is a square; `q` is 3 modulo 4."""
    return _paley(q, directed=True)


def _affine_lines(q: int) -> Ints:
    """The points of each line, indexed by direction, then by line within the direction."""
    (q,) = at_least(2, q=q)
    within_limits(2 * q**2 + q, q**2 * (q + 1))
    field = _Field(q)
    x = np.arange(q)
    y = field.subtract(field.products()[:, None, :], x[:, None])
    return np.concatenate([x * q + y, np.arange(q * q).reshape(1, q, q)])


def affine_plane(q: int) -> Graph:
    """The incidence graph of the points and lines of AG(2, q): ``2 * q**2 + q`` vertices."""
    lines = _affine_lines(q).reshape(-1, q)
    return assemble(q * q + len(lines), pairs(lines, q * q + np.arange(len(lines))[:, None]))


def projective_plane(q: int) -> Graph:
    """The incidence graph of the points and lines of PG(2, q): ``2 * (q**2 + q + 1)`` vertices."""
    affine = _affine_lines(q).reshape(-1, q)
    horizon = q * q + np.arange(q + 1)
    lines = np.vstack([np.column_stack([affine, np.repeat(horizon, q)]), horizon])
    return assemble(2 * len(lines), pairs(lines, len(lines) + np.arange(len(lines))[:, None]))


def _conference_matrix(q: int) -> Ints:
    matrix = np.pad(_Field(q).characters(), (1, 0), constant_values=1)
    matrix[:, 0] = 1 if q % 4 == 1 else -1
    matrix[0, 0] = 0
    return matrix


def _hadamard_matrix(order: int) -> Ints | None:
    """A matrix from Paley's two constructions and Sylvester's doubling, if they reach `order`."""
    doubling = np.array([[1, 1], [1, -1]])
    if order <= 2:
        return doubling[:order, :order]
    if order % 4:
        return None
    if _as_prime_power(order - 1):
        return _conference_matrix(order - 1) + np.eye(order, dtype=np.int64)
    if order % 8 == 4 and _as_prime_power(order // 2 - 1):
        diagonal = np.kron(np.eye(order // 2, dtype=np.int64), [[1, -1], [-1, -1]])
        return np.asarray(np.kron(_conference_matrix(order // 2 - 1), doubling) + diagonal)
    half = _hadamard_matrix(order // 2)
    return None if half is None else np.kron(doubling, half)


def _graph_of_hadamard(matrix: Ints) -> Graph:
    """Each row and column, and its negative: joined to each other, and where an entry is 1."""
    signed = np.kron(matrix, [[1, -1], [-1, 1]])
    opposites = np.arange(2 * len(signed)).reshape(-1, 2)
    rows, columns = np.nonzero(signed == 1)
    return assemble(opposites.size, opposites, pairs(rows, len(signed) + columns))


def hadamard(order: int) -> Graph:
    """The graph of a Hadamard matrix of Paley's or Sylvester's kind: ``4 * order`` vertices.

    Those constructions reach every multiple of 4 up to 88, and most beyond.
    """
    (order,) = at_least(1, order=order)
    within_limits(4 * order, 2 * order * (order + 1))
    matrix = _hadamard_matrix(order)
    if matrix is None:
        raise ValueError(f"no Paley or Sylvester Hadamard matrix has order {order}")
    return _graph_of_hadamard(matrix)


def switched_hadamard(order: int, *, seed: int = 0) -> Graph:
    """The graph of a doubled Hadamard matrix after random switches, which leave a tiny group.

    `order` is twice an order that `hadamard` accepts.
    """
    (order,) = at_least(2, order=order)
    within_limits(4 * order, 2 * order * (order + 1))
    left = None if order % 2 else _hadamard_matrix(order // 2)
    if left is None:
        raise ValueError(f"order must be twice that of a Paley or Sylvester matrix, not {order}")
    # Exchanging two rows of the right half switches a closed quadruple of rows of the whole.
    right = left[random_source(seed).permutation(len(left))]
    return _graph_of_hadamard(np.block([[left, right], [left, -right]]))
