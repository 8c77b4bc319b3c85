"""The eigenpairs of a low-rank problem with λ ≠ 0, by count and certify.

For `z`, the vector is U·w, and g(VUw) is parallel to w. For `h`, z^[r] lies in the span of U, and g(Vz) is
parallel to its coordinates there. A common factor of g vanishes only where λ = 0, so it is divided out.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence

import sympy
from flint import acb, fmpq, fmpq_mpoly, fmpz_poly

from ....exact.convert import precision
from ....exact.polynomials import horner
from ....numeric.proportions import Block, TargetSystem
from ....numeric.roots import Root
from ....numeric.system import (
    ONE,
    Monomial,
    Polynomial,
    System,
    collected,
    composed,
    size,
)
from ....spectrum.answers.certified_points import FIRST_BITS
from .lifted import RootLift
from .rank import LowRank


class ReducedSystem:
    """The small system for λ ≠ 0: forms F ∝ G and constraints. `lift` gives z from their unknowns."""

    def __init__(self, rank: LowRank) -> None:
        self.rank, image = rank, rank.image
        self.constraints: list[fmpq_mpoly] = []
        self.right: list[Monomial]
        if not rank.problem.is_monic:
            self.unknowns, self.right = len(image), [(k,) for k in range(len(image))]
            self.lift = linear(list(zip(*image.echelon)))
            return
        powers = {i: (k,) * rank.problem.r for k, i in enumerate(rank.support)}
        self.unknowns, self.right = len(powers), [powers[pivot] for pivot in image.pivots]
        self.lift = [{powers[i][:1]: ONE} if i in powers else {} for i in range(rank.size)]
        for place in sorted(powers.keys() & image.others):
            form = {powers[i]: c for i, c in image.annihilator(place).items()}
            self.constraints.append(rank.constants.polynomial(form, self.unknowns))

    def target_system(self) -> TargetSystem | None:
        """Write the system for path tracking, or return None if F is plainly zero."""
        rank = self.rank
        right: list[Polynomial] = [{monomial: ONE} for monomial in self.right]
        if rank.degree == 0:
            left = right = [{self.right[0][:1]: ONE}]  # one row is parallel to any other
        else:
            images = composed(linear(rank.variables.echelon), self.lift)
            left = composed(list(map(rank.numerical, rank.factored[1])), images)
        constraints = list(map(rank.numerical, self.constraints))
        return TargetSystem([Block(self.unknowns, left, right)], constraints) if any(left) else None

    def is_null(self, root: Root) -> bool:
        """Whether a root of an H-problem is proved to have Azʳ = 0, and only zeros and roots of unity.

        Sums such as log i + log j + log k have these: z^[r] = (1, …, 1) with Σz = 0.
        """
        rank, constants, order = self.rank, self.rank.constants, 2 * self.rank.problem.r
        (balls,) = root.vectors(FIRST_BITS)
        turns = [None if c.contains(0) else round(cmath.phase(complex(c)) * order / math.tau) for c in balls]
        with precision(4 * FIRST_BITS):
            guess = [acb(0) if turn is None else acb(fmpq(2 * turn, order)).exp_pi_i() for turn in turns]
        if not rank.problem.is_monic or not all(ball.contains(c) for ball, c in zip(balls, guess)):
            return False
        unit = constants.polynomial({(0,): ONE}, 1)
        modulus = horner(fmpz_poly.cyclotomic(order).coeffs(), unit)
        point = [0 * unit if turn is None else unit ** (turn % order) for turn in turns]

        def values(forms: Sequence[fmpq_mpoly], at: Sequence[fmpq_mpoly]) -> list[fmpq_mpoly]:
            return [constants.composed(form, at) % modulus for form in forms]

        y = values(
            rank.linear_forms([row[i] for i in rank.support] for row in rank.variables.vectors()), point
        )
        left, right = values(rank.factored[1], y), [math.prod(point[k] for k in m) for m in self.right]
        minors = [left[i] * right[j] - left[j] * right[i] for i in range(len(left)) for j in range(i)]
        wanted = [*values(self.constraints, point), *minors, *values(rank.core, y)]
        return not any(constants.coefficients(p % modulus) for p in wanted)


def linear(rows: Sequence[Sequence[sympy.Expr]]) -> list[Polynomial]:
    return [collected(((j,), c) for j, c in enumerate(row)) for row in rows]


class LinearLift(RootLift):
    """The map from a small system's unknowns to z, and from z to the μ with Azʳ = μ·ℬ(z), in balls.

    `forms` are z's coordinates, among which each unknown is. If `is_null`, μ is known to be 0.
    """

    def __init__(self, rank: LowRank, forms: Sequence[Polynomial], is_null: bool = False) -> None:
        self.forms, self.is_null = list(forms), is_null
        count = 1 + max(j for form in forms for (j,) in form)
        self.places = [self.forms.index({(j,): ONE}) for j in range(count)]
        self._lift = System(forms, count)
        self._variables = System(linear(rank.variables.echelon), rank.size)
        self._core = System(map(rank.numerical, rank.core), len(rank.variables))
        self._rows, self._degree = rank.image.pivots, rank.problem.r if rank.problem.is_monic else 1

    @property
    def is_real(self) -> bool:
        return self._lift.is_real and self._variables.is_real and self._core.is_real

    def vectors(self, small: Sequence[Sequence[acb]]) -> list[list[acb]]:
        values = iter(self._lift.values(small[0]))
        return [[next(values) if form else acb(0) for form in self.forms]]

    def pivots(self, small: Sequence[int]) -> tuple[int, ...]:
        return (self.places[small[0]],)

    def ratio(self, vectors: Sequence[Sequence[acb]]) -> acb:
        (vector,) = vectors
        if self.is_null:
            return acb(0)
        left = self._core.values(self._variables.values(vector))
        value, row = max(zip(left, self._rows), key=lambda both: size(vector[both[1]]))
        return value / vector[row] ** self._degree
