"""From an eigenproblem to the matrix pencil of each chart (Cheng and Ji, Theorem 4.10 and Corollary 4.11).

Let w be z in a diagonal problem and x₁⊗…⊗x_r in a universal one. Then the equation is Awᵖ = λBwᵗ. Since
w is monic, wᵖ = (I ⊗ δᵀ ⊗ … ⊗ δᵀ)wᵗ for p < t, where δ picks the leading 1 of w. So the side of lower
degree is raised to the other's, which leaves (Ã − λB̃)ξ = 0 for a power ξ of w.

Tracked problems need no pencil, so that package is imported only on use.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

import sympy

from ..exact.algebraic import Algebraic
from ..multilinear.entries import Entries
from ..multilinear.indices import Index, checked_index, fibre, flatten, whole
from ..multilinear.matrices import to_matrix
from ..threads import cached_property
from .forms import TypeMatrix
from .kinds import kind_of
from .problem import Problem

if TYPE_CHECKING:
    from ..pencil import Pencil

ChartLike = Sequence[int] | int | None
"""The place of each factor's leading 1; a bare place for one factor; or None for the first chart."""


@dataclass(frozen=True)
class Reduction:
    """One chart's equation, before and after its degrees are made equal."""

    sizes: Index
    """The lengths of the factors of w."""
    chart: Index
    left: TypeMatrix
    right: TypeMatrix

    @property
    def degree(self) -> int:
        """The power of w that ξ is."""
        return max(self.left.degree, self.right.degree)

    def matrix(self, side: TypeMatrix) -> sympy.Matrix:
        return to_matrix((side.rows, math.prod(self.sizes) ** side.degree), dict(side.entries))

    def fibre(self, factor: int) -> list[int]:
        """The places of ξ that Ξ picks for a factor."""
        return fibre(self.chart * self.degree, self.sizes * self.degree, factor)

    def _raised(self, side: TypeMatrix) -> Entries:
        extra = self.degree - side.degree
        width, offset = math.prod(self.sizes) ** extra, flatten(self.chart * extra, self.sizes * extra)
        return {(i, j * width + offset): value for (i, j), value in side.entries.items()}

    @cached_property
    def pencil(self) -> Pencil:
        from ..pencil.internal import from_entries

        shape = self.left.rows, math.prod(self.sizes) ** self.degree
        return from_entries(shape, self._raised(self.left), self._raised(self.right))

    @cached_property
    def essential(self) -> tuple[Algebraic, ...]:
        from ..pencil.internal import fixed_eigenvalues

        return fixed_eigenvalues(self.pencil)


def reduction(problem: Problem, chart: ChartLike) -> Reduction:
    if not (kind := kind_of(problem)).has_pencil:
        raise kind.refusal("a pencil")
    chart = (0,) * len(problem.sizes) if chart is None else chart
    positions = chart if isinstance(chart, Sequence) else (whole(chart, "the chart"),)
    chart = checked_index(positions, tuple(problem.sizes))
    return _reduction(problem, chart)


@lru_cache(maxsize=128)
def _reduction(problem: Problem, chart: Index) -> Reduction:
    A = problem.A.unfold(problem.contract)
    left = TypeMatrix(A.rows, problem.r if problem.vectors == "diagonal" else 1, A.todok())
    return Reduction(tuple(problem.sizes), chart, left, kind_of(problem).type_matrix(chart))


def pencil(problem: Problem, chart: ChartLike) -> Pencil:
    """Build a chart's pencil Ã − λB̃. Each eigenvector gives a kernel vector ξ, but seldom the reverse."""
    return reduction(problem, chart).pencil


def type_matrix(problem: Problem, chart: ChartLike) -> sympy.Matrix:
    """The matrix B with ℬ(x) = Bwᵗ, before any change of degree."""
    reduced = reduction(problem, chart)
    return reduced.matrix(reduced.right)


def classify(
    problem: Problem, chart: ChartLike, lam: Algebraic, vector: Sequence[Algebraic] | None = None
) -> str:
    """Classify λ as "essential", "quasi" or "none" for the chart's pencil.

    The pencil is that of monic vectors. So for the types z and diffusion, pass the unit `vector` too:
    its monic multiple has the eigenvalue λ/cʳ⁻¹, where c is its leading entry.
    """
    reduced = reduction(problem, chart)
    if reduced.essential and vector is not None and not problem.is_monic:
        lam = lam / vector[reduced.chart[0]] ** (problem.r - 1)
    if lam in reduced.essential:
        return "essential"
    rows, columns = reduced.pencil.shape
    return "quasi" if rows < columns or reduced.pencil.generic_rank() < columns else "none"
