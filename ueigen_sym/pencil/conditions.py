"""Conditions on the symbols under which an answer for generic values is right.

A matrix keeps its generic rank wherever one largest nonzero minor stays nonzero. A few such minors are
found by elimination, with the pivots tried in different orders. So a condition is always sufficient,
and it is necessary when those minors are all that there are, as for a regular pencil.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import reduce
from typing import Any

import sympy
from flint import fmpq_mpoly

from ..exact.algebraic import Algebraic
from .field import Field
from .linear import Mat

_ORDERS = 6
_ALTERNATIVES = 4


def defined(field: Field, values: Iterable[sympy.Expr]) -> Any:
    """That no denominator of the entries vanishes."""
    bases = {p.base for value in values for p in value.atoms(sympy.Pow) if p.exp.is_negative}
    return sympy.And(*(_nonzero(field, field.convert(b).num) for b in bases if b.free_symbols))


def keeps_rank(A: Mat, B: Mat | None = None) -> Any:
    """That A − λB has its generic rank as a matrix of polynomials in λ."""
    field = A.field
    matrix = A if B is None else A - B * field.from_mpoly(field.ring.gens()[1])
    rows = [_cleared(field, row) for row in matrix.rows]
    coefficients: list[fmpq_mpoly] = []
    for order in range(min(_ORDERS, max(len(A), A.width))):
        minor, rank = _minor(field, rows, order)
        coefficients += _coefficients(field, minor)
        if rank == len(A) == A.width or any(map(_is_number, coefficients)):
            break
    if not coefficients or any(map(_is_number, coefficients)):
        return sympy.true
    common = reduce(lambda p, q: p.gcd(q), coefficients)
    rest = sorted((c / common for c in coefficients), key=lambda c: (len(c), c.total_degree(), str(c)))
    variables = {k for c in rest for k, degree in enumerate(c.degrees()) if degree > 0}
    if any(map(_is_number, rest)) or len(variables) == 1:  # coprime in one variable: no common zero
        return _nonzero(field, common)
    alternatives = list(dict.fromkeys(_nonzero(field, c) for c in rest[: 4 * _ALTERNATIVES]))
    return sympy.And(_nonzero(field, common), sympy.Or(*alternatives[:_ALTERNATIVES]))


def constant_roots(M: Mat) -> list[Algebraic]:
    """Numbers among which are all the eigenvalues of M that do not depend on the symbols."""
    field = M.field
    lam = field.from_mpoly(field.ring.gens()[1])
    characteristic = reduce(lambda total, c: total * lam + c, M.charpoly()).num
    _, factors = field.relation.resultant(characteristic, 0).factor()
    return [
        root
        for factor, _ in factors
        if not any(factor.degrees()[3:])
        for root in Algebraic.roots(sympy.Poly(field.expression(factor, (sympy.Dummy(), 0))))
    ]


def _cleared(field: Field, row: Any) -> list[fmpq_mpoly]:
    denominator = reduce(lambda d, x: d * (x.den / d.gcd(x.den)), row, field.ring.constant(1))
    return [x.num * (denominator / x.den) for x in row]


def _minor(field: Field, rows: list[list[fmpq_mpoly]], order: int) -> tuple[fmpq_mpoly, int]:
    """A largest nonzero minor and its size, by Bareiss's elimination. Order 0 takes the simplest pivots.

    T is reduced only to test for zero, so that every division is exact.
    """
    previous, rank = field.ring.constant(1), 0
    while places := [(i, j) for i, row in enumerate(rows) for j, x in enumerate(row) if x % field.relation]:
        if order:
            i, j = min(places, key=lambda p: ((p[1] - order) % len(rows[0]), (p[0] - order) % len(rows)))
        else:
            i, j = min(places, key=lambda p: _complexity(field, rows[p[0]][p[1]]))
        top, pivot = rows[i], rows[i][j]
        rows = [
            [(x * pivot - row[j] * y) / previous for c, (x, y) in enumerate(zip(row, top)) if c != j]
            for r, row in enumerate(rows)
            if r != i
        ]
        previous, rank = pivot, rank + 1
    return previous % field.relation, rank


def _complexity(field: Field, poly: fmpq_mpoly) -> tuple[int, int]:
    return min((sum(c.degrees()[3:]), len(c)) for c in _coefficients(field, poly))


def _coefficients(field: Field, poly: fmpq_mpoly) -> Iterator[fmpq_mpoly]:
    """The nonzero coefficients of the powers of λ."""
    while poly:
        poly, coefficient = divmod(poly, field.ring.gens()[1])
        if coefficient:
            yield coefficient


def _is_number(poly: fmpq_mpoly) -> bool:
    return not any(poly.degrees()[3:])


def _nonzero(field: Field, poly: fmpq_mpoly) -> Any:
    factors = (factor for factor, _ in poly.factor()[1] if not _is_number(factor))
    return sympy.And(*(sympy.Ne(field.expression(factor), 0) for factor in factors))
