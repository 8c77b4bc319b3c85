"""The two parts of a low-rank problem of type `singular` by elimination, for algebraic entries."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import partial

from ....exact.algebraic import Algebraic
from ....multilinear.indices import Index
from ....problems.model import model_of
from ....problems.problem import Problem
from ....spectrum.answers.base import Answer
from ....spectrum.answers.charts import ChartAnswer
from ....spectrum.families.base import Family
from ....spectrum.pairs import UNKNOWN, Eigenpair
from ....systems.components import Solutions, solve, solve_away_from
from ....systems.orbits import Orbit
from ...tasks import HERE, Tasks
from ..multiplicities import jacobian_test, settled
from .core import Core


class EliminatedNull(ChartAnswer):
    """All tuples at which the gradient is zero."""

    unscalable = math.inf
    """The route takes only answers that are `is_wide`."""

    @property
    def is_wide(self) -> bool:
        """Whether there are infinitely many tuples with a vector of length 0."""
        return any(family.dimension > 1 for family in self.families)

    def solutions_at(self, value: Algebraic) -> tuple[Sequence[Eigenpair], Sequence[Family]]:
        return Answer.solutions_at(self, value)  # λ is 0 on every family, so nothing is solved again


def null_tuples(problem: Problem, core: Core, tasks: Tasks) -> EliminatedNull:
    """The rows of the gradient at the pivots span the others, so only those are solved."""
    model = model_of(problem)
    rows = [
        model.sides[0][block[k]].numerator
        for block, span in zip(model.blocks, core.spans)
        for k in span.pivots
    ]
    equations = [model.space.ring.gen(model.lam), *rows]
    systems = ([*model.chart(chart), *equations] for chart in problem.charts())
    charts = dict(zip(problem.charts(), list(tasks.map(partial(solve, model.space), systems))))
    return EliminatedNull(problem, charts, _multiplicities(problem, charts))


def nonzero_tuples(problem: Problem, core: Core, tasks: Tasks = HERE) -> ChartAnswer:
    """The tuples with λ ≠ 0. Each vector lies in the span of its V's rows, so it leads at a pivot."""
    model = model_of(problem)
    gen, spanned = model.space.ring.gen, []
    for span, block in zip(core.spans, model.blocks):
        for i in span.others:
            terms = (
                model.entry(row[i]).numerator * gen(block[k]) for k, row in zip(span.pivots, span.echelon)
            )
            spanned.append(gen(block[i]) - sum(terms))

    led = [c for c in problem.charts() if all(lead in span.pivots for lead, span in zip(c, core.spans))]
    systems = ([*spanned, *model.system(chart)] for chart in led)
    found = list(tasks.map(partial(solve_away_from, model.space, nonzero=[gen(model.lam)]), systems))
    charts = dict.fromkeys(problem.charts(), Solutions()) | dict(zip(led, found))
    return ChartAnswer(problem, charts, _multiplicities(problem, charts))


def _multiplicities(problem: Problem, charts: Mapping[Index, Solutions]) -> dict[Index, list[int | None]]:
    """λ is constant near a tuple, so only a family of its own part can keep it from being isolated."""
    model = model_of(problem)

    def multiplicity(chart: Index, orbit: Orbit) -> int | None:
        known = jacobian_test(model, chart, orbit)
        return settled(model, chart, orbit, charts) if known == UNKNOWN else known

    return {chart: [multiplicity(chart, orbit) for orbit in found.points] for chart, found in charts.items()}
