"""Finite planes and other geometries, as graphs of points and lines. `q` is a prime power."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

import conauto_rs as ca

from .fields import Field
from .parts import Ints, adjacent, bipartite, incidence


def affine_lines(plus: Ints, times: Ints) -> Ints:
    """The points of each line y = times[x, m] + b, and then of each line x = c."""
    order = len(plus)
    x = np.arange(order)
    sloped = x * order + plus[times.T[:, None, :], x[:, None]]
    return np.concatenate([sloped.reshape(-1, order), np.arange(order**2).reshape(-1, order)])


def _translation_plane(plus: Ints, times: Ints) -> ca.Graph:
    """The projective plane that completes these `affine_lines`."""
    order, affine = len(plus), affine_lines(plus, times)
    horizon = order**2 + np.arange(order + 1)
    return incidence(
        np.vstack([np.column_stack([affine, horizon.repeat(order)]), horizon]).tolist()
    )


def hall_product(q: int) -> Ints:
    """The multiplication table of Hall's quasifield of order q²."""
    field = Field(q)
    plus, minus, times = field.plus, field.minus, field.times
    b, a, d, c = np.indices((q,) * 4)
    quotient = times[field.inverse[d], field.irreducible_quadratic()[c]]
    low = minus[times[a, c], times[b, quotient]]
    high = np.where(d == 0, times[b, c], plus[minus[times[a, d], times[b, c]], b])
    return np.asarray(low + q * high).reshape(q * q, -1)


def hall_plane(q: int) -> ca.Graph:
    """Hall's plane of order q²."""
    return _translation_plane(Field(q * q).plus, hall_product(q))


def _nearfield(q: int) -> tuple[Field, Ints]:
    """GF(q²), and Dickson's product, which conjugates x first if m is not a square."""
    if q % 2 == 0:
        raise ValueError(f"q must be odd, not {q}")
    field = Field(q * q)
    return field, np.where(field.is_square, field.times, field.times[field.power(q)])


def nearfield_plane(q: int) -> ca.Graph:
    """The plane of order q² over Dickson's nearfield; `q` is odd."""
    field, times = _nearfield(q)
    return _translation_plane(field.plus, times)


def twisted_field_plane(q: int) -> ca.Graph:
    """The plane of order `q` over Albert's twisted field; `q` is at least an odd prime's cube."""
    field = Field(q)
    if q % 2 == 0 or q < field.prime**3:
        raise ValueError(f"q must be a third or higher power of an odd prime, not {q}")
    twist = field.times[field.power(field.prime)[:, None], field.power(field.prime**2)]
    return _translation_plane(
        field.plus, field.minus[field.times, field.times[field.units[1], twist]]
    )


def hughes_plane(q: int) -> ca.Graph:
    """Hughes's plane of order q², which is not a translation plane; `q` is odd."""
    field, times = _nearfield(q)
    points = field.points(3)
    in_subfield = field.power(q) == field.elements
    forms = field.dot(points[in_subfield[points].all(axis=1)][:, None], points)
    # A line is a(P) + t b(P) = 0, for linear forms a and b over the subfield.
    scaled = (field.times[unit, a] for unit in np.flatnonzero(in_subfield)[1:] for a in forms)
    slopes = np.flatnonzero(~in_subfield)[:, None, None]
    multiples = times[slopes, forms].reshape(-1, len(points)).astype(np.uint16)
    lines = {line.tobytes() for line in np.packbits(forms == 0, axis=1)}
    for a in scaled:
        lines.update(line.tobytes() for line in np.packbits(multiples == a, axis=1))
        if len(lines) == len(points):
            break
    rows = np.frombuffer(b"".join(sorted(lines)), np.uint8).reshape(len(lines), -1)
    return bipartite(np.unpackbits(rows, axis=1, count=len(points)).T == 1)


def _polygon(collinear: NDArray[np.bool_]) -> ca.Graph:
    """The points and lines of a geometry with no triangle. A point is collinear with itself."""
    lines = []
    for a, row in enumerate(collinear):
        waiting = row & (np.arange(len(row)) > a)
        while waiting.any():
            line = row & collinear[waiting.argmax()]
            waiting &= ~line
            if line.argmax() == a:
                lines.append(line)
    return bipartite(np.array(lines).T)


def symplectic_quadrangle(q: int) -> ca.Graph:
    """The generalised quadrangle W(q): the points of PG(3, q) and its totally isotropic lines."""
    field = Field(q)
    points = field.points(4)
    partners = np.column_stack([points[:, 2:], field.minus[0, points[:, :2]]])
    return _polygon(field.dot(points[:, None], partners) == 0)


def _sections(field: Field, space: Ints, on_surface: NDArray[np.bool_]) -> ca.Graph:
    """The points of a surface, and the hyperplanes that hold more than one of them."""
    meets = field.dot(space[on_surface][:, None], space) == 0
    return bipartite(meets[:, meets.sum(axis=0) > 1])


def _norm(field: Field, y: Ints, z: Ints) -> Ints:
    """A quadratic form that is zero only where y and z both are."""
    at_ratio = field.irreducible_quadratic()[field.times[y, field.inverse[z]]]
    return np.where(z == 0, field.power(2)[y], field.times[field.power(2)[z], at_ratio])


def inversive_plane(q: int) -> ca.Graph:
    """The q² + 1 points and the circles of an elliptic quadric: three points lie on one circle."""
    field = Field(q)
    space = field.points(4)
    w, x, y, z = space.T
    return _sections(field, space, field.times[w, x] == _norm(field, y, z))


def unital(q: int) -> ca.Graph:
    """The q³ + 1 points of the Hermitian curve in PG(2, q²), and its secants."""
    field = Field(q * q)
    plane = field.points(3)
    return _sections(field, plane, field.dot(plane, field.power(q)[plane]) == 0)


def polarity_graph(q: int) -> ca.Graph:
    """Erdős and Rényi's graph with no 4-cycle: the points of PG(2, q), adjacent if orthogonal."""
    field = Field(q)
    plane = field.points(3)
    return adjacent(field.dot(plane[:, None], plane) == 0)


def andre_plane(q: int) -> ca.Graph:
    """André's plane of order `q`, an odd prime's higher power: slopes of one norm conjugate x."""
    field = Field(q)
    if q % 2 == 0 or q == field.prime:
        raise ValueError(f"q must be a second or higher power of an odd prime, not {q}")
    replaced = np.isin(field.elements, field.units[1 :: field.prime - 1])
    conjugated = field.times[field.power(field.prime)]
    return _translation_plane(field.plus, np.where(replaced, conjugated, field.times))


def split_cayley_hexagon(q: int) -> ca.Graph:
    """The generalised hexagon H(q): the points of a quadric in PG(6, q), and some of its lines."""
    field = Field(q)
    space = field.points(7)
    points = space[field.dot(space[:, :3], space[:, 4:]) == field.power(2)[space[:, 3]]]

    def plucker(i: int, j: int) -> Ints:
        products = field.times[points[:, i]][:, points[:, j]]
        return np.asarray(field.minus[products, products.T])

    # Tits's equations between the coordinates of the line through two points.
    equations = (1, 2, 3, 4), (5, 4, 3, 2), (2, 0, 3, 5), (6, 5, 3, 0), (0, 1, 3, 6), (4, 6, 3, 1)
    holds = [plucker(i, j) == plucker(k, m) for i, j, k, m in equations]
    polars = points[:, [4, 5, 6, 3, 0, 1, 2]]
    polars[:, 3] = field.minus[0, field.plus[points[:, 3], points[:, 3]]]
    on_quadric = field.dot(points[:, None], polars) == 0
    return _polygon(np.asarray(np.all([on_quadric, *holds], axis=0)))


def denniston_arc(q: int, degree: int) -> ca.Graph:
    """A set in PG(2, q) that lines meet in `degree` points or none; both are powers of two."""
    field = Field(q)
    plane = field.points(3)
    x, y, z = plane.T
    # The numbers below a power of two are closed under the field's addition.
    return _sections(field, plane, (x == 1) & (_norm(field, y, z) < degree))


def knuth_plane(q: int) -> ca.Graph:
    """The plane over Knuth's binary semifield; `q` is an odd power of two."""
    degree = q.bit_length() - 1
    if q != 2**degree or degree % 2 == 0:
        raise ValueError(f"q must be an odd power of two, not {q}")
    field = Field(q)
    trace: Ints = field.elements
    for at in range(1, degree):
        trace = field.plus[trace, field.power(2**at)]
    mixed = field.times[trace]
    twist = field.power(2)[field.plus[mixed, mixed.T]]
    return _translation_plane(field.plus, field.plus[field.times, twist])


def projective_space(q: int) -> ca.Graph:
    """The design of the points and lines of PG(3, q)."""
    field = Field(q)
    points = field.points(4)
    lead = np.argmax(points != 0, axis=1)
    # A line has one basis in reduced echelon form, and its points then need no scaling.
    bases = np.argwhere((lead[:, None] < lead) & (points[:, lead] == 0))
    return incidence(map(tuple, [b, *field.plus[a, field.times[:, b]]]) for a, b in points[bases])
