"""Solving a problem exactly, chart by chart, here or on an executor.

The modular path is tried first; it takes generic problems whole. Otherwise each chart is decomposed by
`systems.components`, the smallest first, so that a time limit leaves as many finished as it can.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from functools import partial
from typing import TYPE_CHECKING

from ...multilinear.indices import Index
from ...problems.model import model_of
from ...problems.problem import Problem
from ...spectrum.answers.charts import ChartAnswer
from ...spectrum.pairs import UNKNOWN
from ...systems.components import Solutions, solve_union
from ..clock import Clock
from ..costs import may_be_misjudged
from ..tasks import Tasks
from .modular import all_multiplicities, solve_generic
from .multiplicities import jacobian_test, settled

if TYPE_CHECKING:
    from ..plan import Planner

_SLOW = ("general", "kernel")
"""The methods that skip the modular path."""

Multiplicities = list[int | None]
Solved = tuple[Index, Solutions, Multiplicities]


def answers(problem: Problem, method: str, executor: Executor | None, clock: Clock) -> Iterator[ChartAnswer]:
    """Yield a better answer after each chart, and after each multiplicity that needed all the charts."""
    charts: dict[Index, Solutions] = {}
    multiplicities: dict[Index, Multiplicities] = {}
    for chart, found, counts in _charts(problem, method, executor, clock):
        charts[chart], multiplicities[chart] = found, counts
        yield ChartAnswer(problem, charts, multiplicities)
    if any(UNKNOWN in counts for counts in multiplicities.values()):
        for chart, place, count in clock.run(_remaining_multiplicities, problem, charts, multiplicities):
            multiplicities[chart][place] = count
            yield ChartAnswer(problem, charts, multiplicities)


def modular_answers(problem: Problem, planner: Planner) -> Iterator[ChartAnswer]:
    """The modular path alone, for a problem that is better tracked than eliminated if this declines it."""
    if may_be_misjudged(problem) and (solved := list(_generic(problem, "auto"))):
        charts = {chart: found for chart, found, _ in solved}
        yield ChartAnswer(problem, charts, {chart: counts for chart, _, counts in solved})


def _charts(problem: Problem, method: str, executor: Executor | None, clock: Clock) -> Iterator[Solved]:
    if executor is None:
        yield from clock.run(_in_turn, problem, method, clock.end is not None)
    else:
        by_chart = Tasks(executor, clock).map(
            partial(_chart, problem, method=method), _smallest_first(problem)
        )
        yield from list(clock.run(_generic, problem, method)) or by_chart


def _smallest_first(problem: Problem) -> list[Index]:
    return sorted(problem.charts(), key=sum, reverse=True)


def _generic(problem: Problem, method: str) -> Iterator[Solved]:
    if method not in _SLOW and (found := solve_generic(problem)) is not None:
        for chart in problem.charts():
            orbits = tuple(orbit for where, orbit in found if where == chart)
            yield chart, Solutions(orbits), [1] * len(orbits)


def _in_turn(problem: Problem, method: str, hurried: bool) -> Iterator[Solved]:
    """Solve the charts one by one, or all at once by the modular path.

    If `hurried`, the charts that take no time come first, in case the modular path takes all there is.
    """
    charts, last = _smallest_first(problem), sum(problem.sizes) - len(problem.sizes)
    tiny = [
        chart for chart in charts if hurried and method not in _SLOW and last - sum(chart) <= 2 and any(chart)
    ]
    yield from (_chart(problem, chart, method) for chart in tiny)
    yield from list(_generic(problem, method)) or (
        _chart(problem, c, method) for c in charts if c not in tiny
    )


def _chart(problem: Problem, chart: Index, method: str) -> Solved:
    model = model_of(problem)
    if method == "kernel":
        from .kernel import chart_systems

        found = solve_union(model.space, chart_systems(problem, chart), model.nonzero)
    else:
        found = solve_union(model.space, [model.system(chart)], model.nonzero)
    return chart, found, [jacobian_test(model, chart, orbit) for orbit in found.points]


def _remaining_multiplicities(
    problem: Problem, charts: Mapping[Index, Solutions], known: Mapping[Index, Multiplicities]
) -> Iterator[tuple[Index, int, int | None]]:
    if not any(found.families for found in charts.values()):
        places = [(chart, place) for chart, found in charts.items() for place in range(len(found.points))]
        if counts := all_multiplicities(problem, [charts[chart].points[place] for chart, place in places]):
            yield from ((*at, count) for at, count in zip(places, counts) if known[at[0]][at[1]] == UNKNOWN)
            return
    for chart, found in charts.items():
        for place, orbit in enumerate(found.points):
            if known[chart][place] == UNKNOWN:
                yield chart, place, settled(model_of(problem), chart, orbit, charts)
