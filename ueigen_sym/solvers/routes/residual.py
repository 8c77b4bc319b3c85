"""Closing the count with multiple points: keep the proved simple roots, and settle only the rest.

The multiplicities of a system's isolated roots add up to at most its count, and any other component of
solutions takes at least 1 more. So simple roots and multiple ones that reach the count together are all the
solutions. docs/proofs/multiple-points.md has the proof.
"""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import Executor
from itertools import combinations

import numpy as np

from ...errors import InputError
from ...multilinear.indices import Index
from ...numeric.roots import Roots
from ...numeric.search import remaining_roots
from ...problems.model import model_of
from ...problems.problem import Problem
from ...spectrum.answers.base import Answer, Restore, Stored
from ...spectrum.answers.certified import CertifiedAnswer
from ...spectrum.answers.charts import ChartAnswer
from ...spectrum.answers.storage import orbit_data, read_orbit
from ...spectrum.answers.union import UnionAnswer
from ...spectrum.left_out import AtInfinity
from ...systems.components import Solutions
from ...threads import cached_property
from .. import costs
from ..request import log
from .exact_system import ExactSystem, MultiplePoint, NotIsolatedError
from .multiple_points import in_model, multiple_points, unexplained


class ResidualAnswer(UnionAnswer):
    """Simple roots and multiple points, which together meet the count."""

    is_quick = True

    def __init__(self, problem: Problem, roots: Roots, multiple: Sequence[MultiplePoint]) -> None:
        charts: dict[Index, list[MultiplePoint]] = {chart: [] for chart in problem.charts()}
        for point in multiple:
            if not point.is_infinite:
                charts[point.chart].append(point)
        self.roots, self.multiple = roots, tuple(multiple)
        self.finite = ChartAnswer(
            problem,
            {chart: Solutions(tuple(point.orbit for point in points)) for chart, points in charts.items()},
            {chart: [point.multiplicity for point in points] for chart, points in charts.items()},
        )
        self.simple = CertifiedAnswer(problem, roots, elsewhere=_count(multiple), beside=self.finite)
        super().__init__(problem, [self.simple, self.finite])

    @cached_property
    def at_infinity(self) -> tuple[AtInfinity, ...]:
        """Either part lists all the zeros of ℬ, once it knows that there is one."""
        has_multiple = any(point.is_infinite for point in self.multiple)
        return self.finite.at_infinity if has_multiple else self.simple.at_infinity

    def stored(self) -> Stored:
        return {
            "solver": "residual",
            "simple": self.simple.stored(),
            "finite": self.finite.stored(),
            "infinite": [orbit_data(p.orbit, p.multiplicity) for p in self.multiple if p.is_infinite],
        }


def close(problem: Problem, roots: Roots, executor: Executor | None = None) -> Answer | None:
    """The whole answer, if multiple points make up what the simple roots lack; else None, in bounded time.

    Args:
        problem: One that has a count.
        roots: The result of a search in `target_system_of(problem)`, with the ends of its failed paths.
        executor: Runs any further paths.
    """
    if not len(roots.ends) or not costs.has_small_field(problem):
        return None
    found = multiple_points(problem, roots, roots.expected - len(roots))
    if not found:
        return None
    wanted = roots.expected - _count(found)
    if len(roots) < wanted:  # a path has jumped, or its simple root is ill-conditioned
        ends = unexplained(model_of(problem).space, roots, found)
        roots = remaining_roots(roots, wanted, ends.numbers[np.argsort(-ends.s)], executor)
    log.info("%d roots are simple, and multiple ones count for %d", len(roots), _count(found))
    return ResidualAnswer(problem, roots, found) if len(roots) == wanted else None


def restored(problem: Problem, data: Stored, restore: Restore) -> Answer:
    """A stored answer. Every root and multiplicity is proved again, and so is the count."""
    finite = restore(problem, data["finite"])
    problem = finite.problem
    simple = restore(problem, data["simple"])
    if not isinstance(finite, ChartAnswer) or not isinstance(simple, CertifiedAnswer):
        raise InputError("its parts are of the wrong kinds")
    model, roots = model_of(problem), simple.roots
    orbits = [orbit for solutions in finite.charts.values() for orbit in solutions.points]
    orbits += [read_orbit(model.space, item) for item in data["infinite"]]
    exact, deficit = ExactSystem(roots.system, model), roots.expected - len(roots)
    if any(exact.have_same_lines(first, second) for first, second in combinations(orbits, 2)):
        raise InputError("a multiple point is repeated")
    try:
        points = [exact.proved_point(orbit, deficit) for orbit in orbits]
        multiple = [
            in_model(model, point) for point in points if point is not None and point.multiplicity > 1
        ]
    except NotIsolatedError:
        raise InputError("a multiple point is not isolated") from None
    if len(multiple) < len(points) or _count(multiple) != deficit:
        raise InputError("its points do not meet the count")
    answer = ResidualAnswer(problem, roots, multiple)
    answer.simple.exact = simple.exact
    return answer


def _count(points: Sequence[MultiplePoint]) -> int:
    return sum(point.count for point in points)
