"""The pairs with λ ≠ 0 of a low-rank problem in exact numbers, by eliminating in its core.

Where λ ≠ 0 the core and the whole problem are locally the same, so multiplicities carry over.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import sympy

from ....multilinear.indices import Index
from ....numeric.proportions import TargetSystem
from ....numeric.system import as_sympy
from ....problems.model import model_of
from ....spectrum.answers.charts import ChartAnswer
from ....systems.components import Solutions, solve
from ....systems.multiplicity import multiplicity
from ....systems.orbits import Orbit
from ...tasks import HERE, Tasks
from ..exact_system import ExactSystem, with_ratio
from .lifting import Embedding, by_padding, exact_answer, is_paddable, restricted, small_problem
from .rank import LowRank
from .reduced import ReducedSystem

Counted = tuple[Orbit, int | None]
"""Conjugate solutions of the core, and their multiplicity."""


def exact_rest(rank: LowRank) -> ChartAnswer:
    """Find the pairs with λ ≠ 0 exactly, so that their numbers have minimal polynomials."""
    if not rank.problem.is_monic:
        return Embedding(rank.problem, rank.image.echelon).nonzero_answer(exact_answer(restricted(rank)))
    if (answer := finite_core(ReducedSystem(rank))) is not None:
        return answer
    identity = [[sympy.Integer(i == j) for i in range(rank.size)] for j in range(rank.size)]
    return Embedding(rank.problem, identity).nonzero_answer(exact_answer(rank.problem))


def finite_core(reduced: ReducedSystem, tasks: Tasks = HERE) -> ChartAnswer | None:
    """The pairs with λ ≠ 0 of an H-problem; None if its core has a family with μ ≠ 0."""
    if is_paddable(reduced.rank) and (answer := by_padding(reduced.rank)) is not None:
        return answer
    if (system := reduced.target_system()) is None:
        return None
    points: list[Counted] = []
    for found in tasks.map(partial(_finite_chart, exact_system(reduced, system)), range(reduced.unknowns)):
        if found is None:
            return None
        points += found
    return embedded(reduced, points)


def _finite_chart(exact: ExactSystem, lead: int) -> list[Counted] | None:
    """The core's solutions with μ ≠ 0 in one chart; None if they are infinitely many."""
    space, gen, equations = exact.space, exact.space.ring.gen, exact.equations((lead,))
    found = solve(space, [*equations, *map(gen, range(lead))], [gen(exact.ratio)])
    if found.families:
        return None
    return [(orbit, multiplicity(space, equations, orbit)) for orbit in found.points]


def exact_system(reduced: ReducedSystem, system: TargetSystem) -> ExactSystem:
    """The core over the field of the whole problem, which an empty problem of the core's size lends."""
    empty = small_problem(reduced.rank.problem, [], reduced.unknowns, "identity")
    return ExactSystem(system, model_of(empty))


def embedded(reduced: ReducedSystem, points: Sequence[Counted]) -> ChartAnswer:
    """Solutions of the core as those of the whole problem. Any with λ = 0 are left to the cone."""
    problem, model = reduced.rank.problem, model_of(reduced.rank.problem)
    unknowns = range(reduced.unknowns)
    embedding = Embedding(
        problem, [[as_sympy(form.get((k,), sympy.S.Zero)) for form in reduced.lift] for k in unknowns]
    )
    left, right = ([row.numerator for row in side] for side in model.sides)
    kept: dict[Index, list[Counted]] = {chart: [] for chart in problem.charts()}
    for small, count in points:
        orbit = embedding.orbit(small)
        if not all(map(orbit.vanishes, left)):
            lead = next(i for i in range(model.lam) if not orbit.vanishes(model.space.ring.gen(i)))
            kept[lead,].append((with_ratio(orbit, model.lam, left, right), count))
    return ChartAnswer(
        problem,
        {chart: Solutions(tuple(orbit for orbit, _ in found)) for chart, found in kept.items()},
        {chart: [count for _, count in found] for chart, found in kept.items()},
    )
