"""The exact eigenpairs of a low-rank problem with λ ≠ 0.

Solutions of a small problem in w give solutions z = U·w of the large one. U is in reduced echelon form, so w
is a part of z and has the same first nonzero entry. Both problems are written over one number field.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import sympy
from flint import fmpq_poly

from ....exact.convert import from_fmpq
from ....exact.fields import compose
from ....exact.polynomials import Ratio
from ....exact.span import dot
from ....multilinear.hypermatrix import from_exact
from ....multilinear.indices import Index, other_axes, pick
from ....problems.model import model_of, with_generator
from ....problems.problem import Problem
from ....spectrum.answers.charts import ChartAnswer
from ....systems.components import AffineComponent, Solutions
from ....systems.loci import Locus
from ....systems.orbits import Orbit
from ....systems.space import Poly, normal, univariate
from ...tasks import HERE, Tasks
from .. import exact
from ..modular import solve_generic
from .rank import LowRank


def small_problem(
    large: Problem, forms: Sequence[Mapping[Index, sympy.Expr]], size: int, kind: str
) -> Problem:
    """Make the problem with this left side, over the field of the large one. Missing rows are zero."""
    entries = {(i, *monomial): c for i, form in enumerate(forms) for monomial, c in form.items()}
    small = Problem(from_exact((size,) * large.A.order, entries), kind)
    return with_generator(small, model_of(large).space.field.generator)


def exact_answer(problem: Problem, tasks: Tasks = HERE) -> ChartAnswer:
    """Solve a problem by elimination, with no reduction."""
    is_rational = all(entry.is_Rational for entry in problem.A.entries().values())
    # The modular solver would leave out the generator that a rational part of an irrational problem is given.
    method = "general" if is_rational and model_of(problem).space.theta is not None else "auto"
    *_, last = exact.answers(problem, method, tasks.executor, tasks.clock)
    return last


class Embedding:
    """The map w ↦ z = U·w. `columns` are those of U, and the first nonzero entry of each is a 1."""

    def __init__(self, large: Problem, columns: Sequence[Sequence[sympy.Expr]]) -> None:
        self.model = model_of(large)
        self.places = [column.index(sympy.S.One) for column in columns]
        self.rows = [[self.model.entry(c).numerator for c in row] for row in zip(*columns)]

    def orbit(self, orbit: Orbit) -> Orbit:
        """Map an orbit of the small problem to the large one. μ and the field's generator stay."""
        size, theta, modulus = len(self.places), self.model.space.theta, fmpq_poly(orbit.polynomial)
        generator = fmpq_poly()
        if theta is not None:
            generator = orbit.numerators[-1] * orbit.denominator.xgcd(modulus)[1] % modulus

        def coordinate(row: Sequence[Poly]) -> fmpq_poly:
            weights = (compose(univariate(c, theta or 0), generator, modulus) for c in row)
            return sum((c * w for c, w in zip(weights, orbit.numerators)), fmpq_poly()) % modulus

        numerators = (*map(coordinate, self.rows), *orbit.numerators[size:])
        return Orbit(orbit.polynomial, numerators, orbit.denominator)

    def component(self, family: AffineComponent) -> AffineComponent:
        """Map a family of the small problem to the large one."""
        space, small = self.model.space, family.locus
        places = [*self.places, *range(self.model.lam, space.ring.nvars())]
        images = list(map(space.ring.gen, places))

        def renamed(polynomial: Poly) -> Poly:
            return polynomial.compose(*images, ctx=space.ring)

        bound = {
            places[v]: Ratio.of(renamed(r.numerator), renamed(r.denominator)) for v, r in small.bound.items()
        }
        polynomial, form = (None if p is None else renamed(p) for p in (small.polynomial, small.form))
        part = Locus(space, bound, polynomial, form)
        others = {
            i: sum((c * w for c, w in zip(row, images)), space.ring.constant(0))
            for i, row in enumerate(self.rows)
            if i not in self.places
        }
        locus = Locus(space, bound | {i: part.value(value) for i, value in others.items()}, polynomial, form)
        equations = [*map(renamed, family.equations), *(space.ring.gen(i) - v for i, v in others.items())]
        return AffineComponent(locus, tuple(map(normal, equations)))

    def nonzero_answer(self, small: ChartAnswer) -> ChartAnswer:
        """Map the solutions with μ ≠ 0. Near them the two problems are the same, so multiplicities stay."""
        model = model_of(small.problem)
        mu = model.space.ring.gen(model.lam)
        charts = dict.fromkeys(self.model.problem.charts(), Solutions())
        counts: dict[Index, list[int | None]] = {chart: [] for chart in charts}
        for (lead,), found in small.charts.items():
            chart = (self.places[lead],)
            kept = [k for k, orbit in enumerate(found.points) if not orbit.vanishes(mu)]
            families = (self.component(family) for family in found.families if not family.locus.vanishes(mu))
            charts[chart] = Solutions(tuple(self.orbit(found.points[k]) for k in kept), tuple(families))
            counts[chart] = [small.multiplicities[lead,][k] for k in kept]
        return ChartAnswer(self.model.problem, charts, counts)


def restricted(rank: LowRank) -> Problem:
    """Make the small problem g(VUw) = μ·w, for a monic w."""
    constants, columns = rank.constants, rank.image.vectors()
    products = ([dot(row, column) for column in columns] for row in rank.variables.vectors())
    images = rank.linear_forms(products)
    scale = (rank.image.scale * rank.variables.scale) ** rank.problem.r
    forms = [
        {
            m: constants.quotient(c, scale)
            for m, c in constants.coefficients(constants.composed(g, images)).items()
        }
        for g in rank.core
    ]
    return small_problem(rank.problem, forms, len(forms), "identity")


def is_paddable(rank: LowRank) -> bool:
    """Whether it is a rational H-problem with no zero row, whose core has no common factor."""
    is_general = len(rank.support) == rank.size and not rank.factored[0]
    return rank.problem.is_monic and not rank.constants.atoms and is_general


def by_padding(rank: LowRank) -> ChartAnswer | None:
    """Solve by the modular solver, after padding the core to the n rows that it needs; or return None.

    That solver also needs all solutions to be simple.

    Each constraint C(z) = 0 that puts z^[r] in the span of U becomes a row c·C(z) = λ·C(z), with a number c
    of its own. That adds solutions with λ = c, which are dropped, and removes the cone at λ = 0.
    """
    problem, image, model = rank.problem, rank.image, model_of(rank.problem)
    (axis,), r, gen = other_axes(problem.contract, problem.A.order), problem.r, model.space.ring.gen
    entries = problem.A.entries().items()
    left = {(i[axis], *pick(i, problem.contract)): c for i, c in entries if i[axis] in image.basis}
    right, constraints = {(pivot,) * (r + 1): sympy.S.One for pivot in image.pivots}, []
    for place in image.others:
        row = {i: c / image.scale for i, c in image.annihilator(place).items() if c}
        constraints.append(sum(gen(i) ** r * c for i, c in row.items()))
        for i, c in row.items():
            right[place, *(i,) * r], left[place, *(i,) * r] = from_fmpq(c), from_fmpq(c * (place + 2))
    found = solve_generic(
        Problem(from_exact(problem.A.shape, left), "B", B=from_exact(problem.A.shape, right))
    )
    if found is None:
        return None
    kept = [(c, o) for c, o in found if all(map(o.vanishes, constraints)) and not o.vanishes(gen(model.lam))]
    charts = {chart: Solutions(tuple(o for c, o in kept if c == chart)) for chart in problem.charts()}
    return ChartAnswer(problem, charts, {chart: [1] * len(part.points) for chart, part in charts.items()})
