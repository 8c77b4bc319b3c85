"""The equation Ax = λB(x) of a problem or a pencil, as sparse polynomials in λ and the coordinates."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import sympy
from flint import acb

from ..multilinear.entries import summed
from ..multilinear.indices import Index
from ..numeric.system import ONE, Polynomial, System, collected
from ..text.printing import LAM
from ..threads import cached_property
from .forms import coordinates, ranges
from .kinds import kind_of
from .problem import Problem

if TYPE_CHECKING:
    from ..pencil.base import LambdaMatrix


@dataclass(frozen=True)
class Equations:
    """The two sides of Ax = λB(x), row by row. Variable 0 is λ, and the factors' coordinates follow."""

    sizes: tuple[int, ...]
    r: int
    left: list[Polynomial]
    right: list[Polynomial]
    heights: Index
    """The number of rows in each block. There is one block, or one for each factor."""
    flips: tuple[bool, ...]
    """For each factor, whether changing its sign gives the same solution with −λ."""
    is_monic: bool = True
    """Otherwise each factor x is scaled to xᵀB = 1, with its own block of B."""
    symbol: sympy.Symbol = LAM

    @cached_property
    def factors(self) -> list[range]:
        """The variables of each factor."""
        return ranges(self.sizes, 1)

    @cached_property
    def blocks(self) -> list[range]:
        """The rows of each block."""
        return ranges(self.heights, 0)

    @property
    def count(self) -> int:
        return 1 + sum(self.sizes)

    @property
    def variables(self) -> list[sympy.Symbol]:
        return [self.symbol, *coordinates(self.sizes)]

    @cached_property
    def rows(self) -> list[Polynomial]:
        return [a | {(0, *m): -c for m, c in b.items()} for a, b in zip(self.left, self.right)]

    @cached_property
    def squares(self) -> list[Polynomial]:
        """xᵀB for each factor x. There are none if the factors are monic."""
        pairs = [] if self.is_monic else zip(self.factors, self.blocks)
        return [
            collected(((*m, k), c) for k, row in zip(factor, block) for m, c in self.right[row].items())
            for factor, block in pairs
        ]

    @property
    def scaling(self) -> list[Polynomial]:
        return [square | {(): -ONE} for square in self.squares]

    @property
    def is_signed(self) -> bool:
        """Whether λ and −λ belong to one solution."""
        return any(self.flips)

    @cached_property
    def is_scale_free(self) -> bool:
        """Whether every multiple of a factor gives the same λ."""
        owner = {k: f for f, factor in enumerate(self.factors) for k in factor}
        monomials = {m for side in (self.left, self.right) for row in side for m in row}
        return self.is_monic and len({tuple(owner[k] for k in m if k) for m in monomials}) <= 1

    @cached_property
    def is_linear(self) -> bool:
        """Whether λ occurs only to the first power, so that the vectors determine it."""
        return not any(0 in m for row in self.right for m in row)

    @cached_property
    def _sides(self) -> System:
        return System([row or {(): 0 * ONE} for row in (*self.left, *self.right)], self.count)

    def sides_at(self, point: Sequence[acb]) -> tuple[list[acb], list[acb]]:
        values = self._sides.values(point)
        return values[: len(self.left)], values[len(self.left) :]

    def split(self, point: Sequence[Any]) -> tuple[tuple[Any, ...], ...]:
        return tuple(tuple(point[k] for k in factor) for factor in self.factors)


def of_pencil(pencil: LambdaMatrix) -> Equations:
    """For a matrix polynomial, B(x) = −(A₁ + λA₂ + …)x holds λ too."""
    from ..pencil.internal import terms_of

    sides: list[list[list[tuple[Index, sympy.Expr]]]] = [[[] for _ in range(pencil.shape[0])] for _ in "AB"]
    for power, entries in enumerate(terms_of(pencil)):
        for (i, j), c in sorted(entries.items()):
            sides[power > 0][i].append(((0,) * (power - 1) + (1 + j,), -c if power else c))
    left, right = (list(map(collected, side)) for side in sides)
    return Equations((pencil.shape[1],), 1, left, right, (pencil.shape[0],), (False,))


def of_problem(problem: Problem) -> Equations:
    kind = kind_of(problem)
    left: list[list[tuple[Index, sympy.Expr]]] = [[] for _ in range(sum(kind.heights))]
    for row, monomial, entry in kind.left(problem.A.entries()):
        left[row].append((monomial, entry))
    vectors = [[_Sum([((k,), sympy.S.One)]) for k in factor] for factor in ranges(kind.sizes, 1)]
    right = [image.terms for image in kind.right(lambda entry: _Sum([((), entry)]))(vectors)]
    rows = [list(map(collected, side)) for side in (left, right)]
    return Equations(
        kind.sizes, problem.r, rows[0], rows[1], kind.heights, kind.flips, problem.is_monic, problem.symbol
    )


@dataclass
class _Sum:
    """A polynomial as a bare list of terms, in any number of variables and with any coefficients."""

    terms: list[tuple[Index, sympy.Expr]]

    def __add__(self, other: _Sum) -> _Sum:
        return _Sum(self.terms + other.terms)

    def __mul__(self, other: _Sum) -> _Sum:
        terms = ((tuple(sorted(m + n)), a * b) for m, a in self.terms for n, b in other.terms)
        return _Sum(list(summed(terms).items()))
