"""Zeros of g(Vz) that are not a few linear spaces.

Let y = Vz. Each pivot of V comes last in its row, so in the chart c the yⱼ with a pivot before c are 0. A
pivot at c makes its yⱼ 1. The other yⱼ are free, and so are the coordinates after c that are no pivots. Each
part of a chart is therefore a part of the zeros of g in a coordinate subspace, times a linear space.
"""

from __future__ import annotations

import math
import random
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace

import sympy
from flint import fmpq, fmpq_mpoly

from ....errors import UndecidedError
from ....numeric.proportions import Block, TargetSystem
from ....numeric.search import find_roots
from ....numeric.system import ONE, Polynomial, as_sympy, composed, to_expression
from ....problems.forms import coordinates
from ....problems.model import model_of
from ....spectrum.answers.orbit_pairs import is_scalable, pairs_of
from ....spectrum.families.component import ComponentFamily
from ....spectrum.families.cone import Cone, ConeFamily
from ....spectrum.pairs import Eigenpair, origin_of
from ....systems.components import AffineComponent, solve
from ....systems.orbits import Orbit
from ...supports import in_variables
from .lifted import LiftedAnswer, LiftedRoots
from .lifting import Embedding, small_problem
from .null_cone import NullCone, kernel, label
from .rank import LowRank
from .reduced import LinearLift, linear


@dataclass(frozen=True)
class _ConePart:
    """Zeros of homogeneous `equations` in y, on which the yⱼ in `free` are independent.

    In a chart of y, `members` are all its points, or one if it has infinitely many. They are pairs of the
    whole problem in which only V's pivots are not 0.
    """

    equations: Sequence[sympy.Expr]
    free: Sequence[int]
    members: Sequence[Eigenpair] = ()
    component: int = 0
    """The place in `cones(0)` of a component that holds it."""


class _Zeros(ABC):
    """The zeros of g, written in the symbols `y`."""

    def __init__(self, rank: LowRank) -> None:
        self.rank, self.size = rank, len(rank.variables)
        self.y = coordinates((self.size,))

    @abstractmethod
    def cones(self, first: int) -> list[_ConePart]:
        """The components with y₀ = … = y_(first − 1) = 0. There is none if only the origin is left."""

    @abstractmethod
    def chart(self, first: int) -> list[_ConePart]:
        """List the components with y₀ = … = y_(first − 1) = 0 and y_first = 1."""


def curved_cone(rank: LowRank, forms: Sequence[fmpq_mpoly]) -> NullCone:
    """Describe the eigenvectors with λ = 0 chart by chart. `forms` have the same zeros as the core."""
    numerical = list(map(rank.numerical, forms))
    is_exact = rank.has_small_field and not (forms is rank.core and rank.has_large_variety)
    zeros = _Exact(rank, numerical) if is_exact else _Intersection(rank, numerical)
    space, variables = kernel(rank), rank.variables
    rows, z, top = space[0].rows or (), coordinates((rank.size,)), zeros.cones(0)
    dimension = max((len(part.free) for part in top), default=0) + len(variables.others) - 1
    if dimension < 1 or (is_exact and not variables.others):
        raise UndecidedError("the cone of eigenvectors with λ = 0 is too small to gain from the low rank")

    def written(equations: Sequence[sympy.Expr], chart: int) -> list[sympy.Expr]:
        forms = [sympy.Add(*(c * x for c, x in zip(row[chart:], z[chart:]))) for row in rows]
        return [p for e in equations if (p := e.xreplace(dict(zip(zeros.y, forms)))) != 0]

    systems = [part.equations for part in top] or [zeros.y]
    cones = [
        Cone(rank.problem, tuple(written(s, 0)), label(rank), None, rank.has_small_field) for s in systems
    ]
    found = NullCone([(replace(cones[0], rows=rows), variables)], is_linear=False)
    if not rank.problem.is_monic:
        found.unscalable = math.inf if dimension > 1 else _isotropic_on_a_curve(rank, numerical)
    parts = {0: top}
    for chart in range(rank.size):
        first, fibre = bisect_left(variables.pivots, chart), [i for i in variables.others if i > chart]
        if chart in variables.pivots:
            here = zeros.chart(first)
        else:
            if first not in parts:
                parts[first] = zeros.cones(first) if first < zeros.size else []
            sample = _in_kernel(cones[0], rank, rows, chart)
            here = [replace(p, members=[sample]) for p in parts[first] or [_ConePart(zeros.y, [])]]
        for part in here:
            cone = cones[part.component]
            free = sorted([*fibre, *(variables.pivots[j] for j in part.free)])
            members = [cone.member(pair.vectors, (chart,), origin_of(pair)) for pair in part.members]
            if not free:
                found.points += members
            elif members:
                conditions = written(part.equations, chart)
                found.families.append(ConeFamily(cone, members[0], conditions, [z[i] for i in free]))
            elif fibre:
                raise UndecidedError("no eigenvector of a family with λ = 0 is known that can be scaled")
    if is_exact:
        found.real_member()  # if that is undecided here, the exact solver decides it
    return found


def _isotropic_on_a_curve(rank: LowRank, forms: Sequence[Polynomial]) -> int:
    """Count a curve's points with zᵀz = 0, by finding Bézout's number of simple ones."""
    if len(forms) == rank.size - 2:
        constraints = composed(forms, linear(rank.variables.echelon))
        constraints.append({(i, i): ONE for i in range(rank.size)})
        chance = random.Random(0)
        chart: list[Polynomial] = [{(i,): fmpq(chance.randint(1, 999)) for i in range(rank.size)}]
        *_, roots = find_roots(TargetSystem([Block(rank.size, chart, chart)], constraints))
        if roots.complete:
            return len(roots)
    raise UndecidedError("the lines of length 0 with λ = 0 are not counted")


def _in_kernel(cone: Cone, rank: LowRank, rows: Sequence[Sequence[sympy.Expr]], chart: int) -> Eigenpair:
    """The member with y = 0 and no other free coordinate, which lies on every part of its chart."""
    line = [sympy.Integer(i == chart) for i in range(rank.size)]
    for pivot, row in zip(rank.variables.pivots, rows):
        line[pivot] = -row[chart]
    if (pair := cone.pair(line)) is None:
        raise UndecidedError("no eigenvector of a family with λ = 0 is known that can be scaled")
    return pair


class _Exact(_Zeros):
    """The zeros of g by elimination. An empty problem in y lends its ring, its charts and its scaling."""

    def __init__(self, rank: LowRank, forms: Sequence[Polynomial]) -> None:
        super().__init__(rank)
        kind = "identity" if rank.problem.is_monic else "z"
        self.model = model_of(small_problem(rank.problem, [], self.size, kind))
        gen = self.model.space.ring.gen
        self.system = [
            sum(self.model.entry(as_sympy(c)).numerator * math.prod(map(gen, m)) for m, c in form.items())
            for form in forms
        ]
        self.system.append(gen(self.model.lam))
        units = [[sympy.Integer(i == pivot) for i in range(rank.size)] for pivot in rank.variables.pivots]
        self.embedding = Embedding(rank.problem, units)
        self.whole = solve(self.model.space, self.system).families

    def _components(self, first: int) -> tuple[AffineComponent, ...]:
        if first == 0:
            return self.whole
        space = self.model.space
        return solve(space, [*map(space.ring.gen, range(first)), *self.system]).families

    def _part(
        self, cone: AffineComponent, free: Sequence[int], members: Sequence[Eigenpair] = ()
    ) -> _ConePart:
        equations = [e for e in map(self.model.to_sympy, cone.equations) if e.has(*self.y)]
        holders = (k for k, top in enumerate(self.whole) if all(map(cone.locus.vanishes, top.equations)))
        return _ConePart(equations, free, members, next(holders))

    def cones(self, first: int) -> list[_ConePart]:
        return [self._part(cone, cone.locus.free) for cone in self._components(first)]

    def chart(self, first: int) -> list[_ConePart]:
        parts = []
        for cone in self._components(first):
            found = solve(self.model.space, [*cone.equations, *self.model.chart((first,))])
            for orbit in found.points:
                parts.append(self._part(cone, [], self._pairs(first, orbit)))
            for family in found.families:
                members = []
                if not any(map(family.locus.vanishes, self.model.conditions)):
                    source = origin_of(ComponentFamily((first,), self.model, family).sample).exact()
                    assert source is not None
                    members = self._pairs(first, source[0])
                parts.append(self._part(cone, family.locus.free, members))
        return parts

    def _pairs(self, first: int, orbit: Orbit) -> list[Eigenpair]:
        """Lift an orbit in y to pairs of the whole problem, the real ones first."""
        if not is_scalable(self.model, orbit):
            return []
        chart = (self.embedding.places[first],)
        pairs = pairs_of(self.embedding.model, chart, self.embedding.orbit(orbit), None)
        return sorted(pairs, key=lambda pair: not pair.is_real)


class _Intersection(_Zeros):
    """The zeros of c forms that are proved to be a complete intersection, by path tracking.

    They have Bézout's number of simple zeros in the last c + 1 unknowns, and none in the last c.

    Their zeros then have codimension c in every larger subspace, where the first unknowns are independent.
    """

    def __init__(self, rank: LowRank, forms: Sequence[Polynomial]) -> None:
        super().__init__(rank)
        self.forms, self.last = forms, self.size - len(forms) - 1
        self.equations = [to_expression(form, self.y) for form in forms]
        if self.last < 0 or not (answer := self._slice(self.last)).complete:
            raise UndecidedError("the zeros of the core are not proved to be a complete intersection")
        self.points = answer.points

    def _slice(self, first: int) -> LiftedAnswer:
        """The zeros in y_first and the last c unknowns. One with y_first = 0 would not count as simple."""
        kept = [first, *range(self.last + 1, self.size)]
        lead: list[Polynomial] = [{(0,): fmpq(1)}]
        constraints = [in_variables(form, kept) for form in self.forms]
        if not all(constraints):
            raise UndecidedError("the zeros of the core are not proved to be a complete intersection")
        *_, roots = find_roots(TargetSystem([Block(len(kept), lead, lead)], constraints))
        places = {self.rank.variables.pivots[j]: k for k, j in enumerate(kept)}
        forms: list[Polynomial] = [
            {(places[i],): fmpq(1)} if i in places else {} for i in range(self.rank.size)
        ]
        return LiftedAnswer(self.rank.problem, LiftedRoots(roots, LinearLift(self.rank, forms, is_null=True)))

    def cones(self, first: int) -> list[_ConePart]:
        return [_ConePart(self.equations, range(first, self.last + 1))] if first <= self.last else []

    def chart(self, first: int) -> list[_ConePart]:
        if first >= self.last:
            return [_ConePart(self.equations, [], self.points)] if first == self.last else []
        if not (members := self._slice(first).points):
            raise UndecidedError("no eigenvector of a family with λ = 0 is known that can be scaled")
        return [_ConePart(self.equations, range(first + 1, self.last + 1), members[:1])]
