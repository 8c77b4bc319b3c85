"""The answer of the exact solvers: orbits and components, chart by chart."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ...exact.algebraic import Algebraic
from ...multilinear.indices import Index
from ...problems.model import Model, model_of
from ...problems.problem import Problem
from ...systems.components import Solutions, solve_union
from ...systems.space import Poly
from ...threads import cached_property
from .. import left_out
from ..eigenvalues import Eigenvalues, eigenvalue_set
from ..families.base import Family
from ..families.component import ComponentFamily
from ..pairs import UNKNOWN, Eigenpair, in_order, opposite
from ..real_vectors import real_member
from . import storage
from .base import Answer, Restore, Stored
from .orbit_pairs import is_scalable, pairs_of


class ChartAnswer(Answer):
    """An answer as orbits and families by chart. `multiplicities` has one for each orbit."""

    def __init__(
        self,
        problem: Problem,
        charts: Mapping[Index, Solutions],
        multiplicities: Mapping[Index, Sequence[int | None]],
    ) -> None:
        super().__init__(problem)
        self.charts = {chart: charts[chart] for chart in sorted(charts)}
        self.multiplicities = {chart: tuple(multiplicities[chart]) for chart in charts}

    @property
    def unfinished(self) -> tuple[Index, ...]:
        return tuple(chart for chart in self.problem.charts() if chart not in self.charts)

    @property
    def exact_solutions(self) -> list[tuple[Solutions, Sequence[int | None]]]:
        return [(found, self.multiplicities[chart]) for chart, found in self.charts.items()]

    @property
    def complete(self) -> bool:
        return not self.unfinished and not any(UNKNOWN in counts for counts in self.multiplicities.values())

    @cached_property
    def _pairs(self) -> list[Eigenpair]:
        model = model_of(self.problem)
        return [
            pair
            for chart, found in self.charts.items()
            for orbit, count in zip(found.points, self.multiplicities[chart])
            if is_scalable(model, orbit)
            for pair in pairs_of(model, chart, orbit, count)
        ]

    @cached_property
    def points(self) -> tuple[Eigenpair, ...]:
        return in_order(self._pairs)

    def unsorted_points(self) -> Iterator[Eigenpair]:
        return iter(self._pairs)

    @cached_property
    def eigenvalues(self) -> Eigenvalues:
        cofinite, values = eigenvalue_set(self.problem, self._pairs, self.families, self.has_signs)
        return Eigenvalues(cofinite, values, bool(self.unfinished))

    @cached_property
    def families(self) -> tuple[ComponentFamily, ...]:
        model = model_of(self.problem)
        found = (
            ComponentFamily(chart, model, part)
            for chart, solutions in self.charts.items()
            for part in solutions.families
            if not any(map(part.locus.vanishes, model.conditions))
        )
        return tuple(sorted(found, key=ComponentFamily._key))

    def systems(self, model: Model, chart: Index) -> list[list[Poly]]:
        """Systems whose zeros are among this answer's solutions in a chart, and hold all its families."""
        return [model.system(chart)]

    def solutions_at(self, value: Algebraic) -> tuple[Sequence[Eigenpair], Sequence[Family]]:
        families = [f for f in self.families if f._eigenvalues is None or value in f._eigenvalues]
        charts = sorted({family.chart for family in families})
        points, parts = self.points_at(value), []
        model = Model(self.problem, value) if charts else model_of(self.problem)
        for chart in charts:
            fixed = model.kappa.numerator - model.extra ** (1 + model.is_odd) * model.kappa.denominator
            systems = ([*system, fixed] for system in self.systems(model, chart))
            found = solve_union(model.space, systems, model.conditions)
            parts += [ComponentFamily(chart, model, part, value) for part in found.families]
            for pair in (pair for orbit in found.points for pair in pairs_of(model, chart, orbit, None)):
                pair = pair if pair.eigenvalue == value else opposite(pair)
                if not any(pair == other or (model.is_odd and opposite(pair) == other) for other in points):
                    points.append(pair)
        return points, sorted(parts, key=ComponentFamily._key)

    def real_member(self, value: Algebraic) -> Eigenpair | None:
        return real_member(self.families, value)

    @cached_property
    def unscalable(self) -> int | float:
        return left_out.unscalable(model_of(self.problem), self.charts)

    @cached_property
    def at_infinity(self) -> tuple[left_out.AtInfinity, ...]:
        return tuple(left_out.at_infinity(model_of(self.problem), self.charts))

    def stored(self) -> Stored:
        return storage.chart_data(self.problem, self.charts, self.multiplicities)


def restored(problem: Problem, data: Stored, restore: Restore) -> Answer:
    return ChartAnswer(*storage.read_charts(problem, data))
