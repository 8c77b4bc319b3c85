"""The H- and Z-problems of hypergraphs, and H-problems like them.

Their solutions are found by support and modulo scalings (`systems.toric`). H-eigenvalues are known first,
before any vector is written down, since the reduced systems already have them.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING

import sympy
from flint import fmpz_poly

from ...exact.algebraic import Algebraic
from ...exact.convert import primitive
from ...multilinear.indices import Index
from ...problems.kinds import H, Z, kind_of
from ...problems.kinds.base import proportional_count
from ...problems.model import Model, model_of
from ...problems.problem import Problem
from ...spectrum.answers.base import Answer
from ...spectrum.answers.sparse import SparseAnswer, chart_strata
from ...spectrum.pairs import UNKNOWN
from ...systems.components import Solutions
from ...systems.space import Poly
from ...systems.toric.zeros import Stratum, ToricZeros, joined
from .. import costs
from ..request import Event, log
from ..tasks import Tasks
from ..whole import Whole
from .multiplicities import jacobian_test, settled

if TYPE_CHECKING:
    from ...numeric.roots import Roots
    from ...systems.characteristic import Characteristic
    from ..plan import Planner

Entries = Mapping[tuple[int, Index], sympy.Expr]
"""By their row and their other indices."""
Strata = dict[Index, list[Stratum]]


def applies(problem: Problem) -> bool:
    """Whether it is an H- or Z-problem of some size, with one vector, that is a hypergraph's or like one."""
    kind = kind_of(problem)
    if not isinstance(kind, H | Z) or problem.vectors != "diagonal" or problem.s != 1 or problem.parameters:
        return False
    if kind.work < costs.LEAST_TORIC or problem.r < 2:
        return False
    (axis,) = set(range(problem.A.order)) - set(problem.contract)
    entries = {(i[axis], i[:axis] + i[axis + 1 :]): value for i, value in problem.A.entries().items()}
    is_like = _is_unweighted(entries) or (problem.is_monic and _has_multiple_axes(entries, problem.sizes[0]))
    return is_like and costs.has_exact_solution(problem)


def is_easy(problem: Problem) -> bool:
    """Whether this route applies, and solves every stratum without tracking."""
    if not applies(problem):
        return False
    model = model_of(problem)
    return not any(_is_hard(model, stratum) for stratum in _all(_strata(model)))


def _is_unweighted(entries: Entries) -> bool:
    """Whether the entries off the diagonal are equal, and have no index twice."""
    edges = {place: value for place, value in entries.items() if set(place[1]) != {place[0]}}
    return all(len({row, *rest}) > len(rest) for row, rest in edges) and len(set(edges.values())) == 1


def _has_multiple_axes(entries: Entries, n: int) -> bool:
    """Whether most coordinate vectors are multiple H-eigenvectors.

    eᵢ is an eigenvector if no other row has xᵢʳ. It is multiple if some row has no xᵢʳ⁻¹xₖ for any k.
    """
    moved, touched = set(), [{i} for i in range(n)]
    for row, rest in entries:
        for i in set(rest):
            if rest.count(i) == len(rest) and row != i:
                moved.add(i)
            elif rest.count(i) == len(rest) - 1:
                touched[i].add(row)
    return 2 * sum(i not in moved and len(touched[i]) < n for i in range(n)) > n


def small_answers(problem: Problem, planner: Planner) -> Iterator[Event]:
    """Yield the `answers` of a problem that is small enough not to be split or reduced first."""
    if kind_of(problem).work <= costs.MOST_TORIC and applies(problem):
        yield from answers(problem, planner)


def large_answers(problem: Problem, planner: Planner) -> Iterator[Event]:
    """Yield the `answers` of a problem that is too large for `small_answers`."""
    if kind_of(problem).work > costs.MOST_TORIC and applies(problem):
        yield from answers(problem, planner)


def answers(problem: Problem, planner: Planner) -> Iterator[Event]:
    """Ever better ones, for an H- or Z-problem with one vector and algebraic entries.

    There are none if the type is Z and some stratum is hard.
    """
    subject = _Stratified(problem, planner)
    if problem.is_monic or not subject.hard:
        yield from planner.track_else_eliminate(subject)


def unless_all_simple(problem: Problem, planner: Planner) -> SparseAnswer | None:
    """The last of `answers` for an H-problem; None if tracking finds all its solutions to be simple."""
    subject = _Stratified(problem, planner)
    for event in planner.track_else_eliminate(subject):
        if isinstance(event, Answer) and event.simple_roots is not None and event.simple_roots.complete:
            return None
    return subject.last


class _Stratified(Whole):
    """A problem that is eliminated stratum by stratum. Paths are tracked only if some stratum is hard."""

    name = "the vectors of each support"
    needs_every_path = True

    def __init__(self, problem: Problem, planner: Planner) -> None:
        super().__init__(problem, planner)
        self.model = model_of(problem)
        self.strata = _strata(self.model)
        self.hard = [stratum for stratum in _all(self.strata) if _is_hard(self.model, stratum)]
        self.roots: Roots | None = None
        self.last: SparseAnswer | None = None

    def is_worth_tracking(self) -> bool:
        return bool(self.hard)

    def closed(self, roots: Roots) -> Answer | None:
        """No closer is tried: most coordinate vectors have a high multiplicity, or lie on families."""
        self.roots = roots
        return self.listed(roots) if roots.complete else None

    def suffices(self, answer: Answer) -> bool:
        return self.method == "auto" and super().suffices(answer)

    def eliminated(self, known: Answer | None) -> Iterator[Event]:
        if self.roots is not None and self.roots.complete:
            yield from super().eliminated(known)
            return
        for answer in self._by_strata():
            self.last = answer
            yield self.beside(answer, known)

    def _by_strata(self) -> Iterator[SparseAnswer]:
        """Solve stratum by stratum, guided by the characteristic polynomial where that is usable."""
        model, strata, tasks = self.model, self.strata, self.planner.tasks
        if self.roots is not None and (chi := _usable_characteristic(self.problem)) is not None:
            from .factors import Guide

            log.info("the factors of the characteristic polynomial guide the hard supports")
            if chi.seconds < costs.CHARACTERISTIC_SECONDS:
                yield SparseAnswer(self.problem, {}, {}, Algebraic.roots(chi.polynomial()))
            guide = Guide(model, chi, self.roots, self.hard)
            *_, answer = _stages(model, strata, None, tasks)
            if guide.is_confirmed(answer):
                yield answer
                return
            strata = _strata(model)
        yield from _stages(model, strata, _eigenvalues(model, strata, tasks), tasks)


def _usable_characteristic(problem: Problem) -> Characteristic | None:
    from .factors import characteristic_of

    chi = characteristic_of(problem)
    if chi is None or chi.rows > costs.MOST_MACAULAY_ROWS:
        return None
    return chi if chi.seconds_per_prime <= costs.MOST_SECONDS_A_PRIME else None


def _strata(model: Model) -> Strata:
    return {chart: chart_strata(model, chart) for chart in sorted(model.problem.charts(), reverse=True)}


def _all(strata: Strata) -> Iterator[Stratum]:
    return chain.from_iterable(strata.values())


def _is_hard(model: Model, stratum: Stratum) -> bool:
    if model.lam not in stratum.support.variables or stratum.long_equations <= costs.FEW_LONG_EQUATIONS:
        return False
    n = len(stratum.support.variables)  # the eigenvalue stands for the coordinate that is 1
    count = proportional_count(n, model.problem.r, kind_of(model.problem).right_degree)
    return count > costs.HARD_STRATUM * stratum.scalings and not stratum.twins


def _stages(
    model: Model, strata: Strata, values: tuple[Algebraic, ...] | None, tasks: Tasks
) -> Iterator[SparseAnswer]:
    """Yield the eigenvalues alone; then one more chart at a time, smallest first; then multiplicities."""
    problem, order = model.problem, list(strata)
    found: dict[Index, ToricZeros] = {}
    charts: dict[Index, Solutions] = {}
    counts: dict[Index, list[int | None]] = {}

    def answer() -> SparseAnswer:
        each = {c: [m for m, orbits in zip(counts[c], found[c].classes) for _ in orbits] for c in found}
        return SparseAnswer(problem, charts, each, values)

    yield answer()
    for chart, zeros in tasks.map(partial(_chart_zeros, model.equations), strata.items()):
        found[chart] = zeros
        if not problem.is_monic:  # a scaling may change whether a line has length 0
            found[chart] = found[chart]._replace(
                classes=[[orbit] for orbit in found[chart].solutions().points]
            )
        charts[chart] = found[chart].solutions()
        counts[chart] = [jacobian_test(model, chart, orbits[0]) for orbits in found[chart].classes]
        yield answer()
    for chart in order:
        if UNKNOWN in counts[chart]:
            counts[chart] = [
                settled(model, chart, orbits[0], charts) if count == UNKNOWN else count
                for count, orbits in zip(counts[chart], found[chart].classes)
            ]
            yield answer()


def _chart_zeros(equations: Sequence[Poly], item: tuple[Index, list[Stratum]]) -> tuple[Index, ToricZeros]:
    chart, parts = item
    return chart, joined(parts, equations)


def _eigenvalues(model: Model, strata: Strata, tasks: Tasks) -> tuple[Algebraic, ...] | None:
    """Read the eigenvalues off the strata, before any vector is known.

    Returns None for Z, where μ is not λ, and for irrational entries, whose conjugates the strata serve too.
    """
    if model.space.theta is not None or not model.problem.is_monic:
        return None
    solved = list(tasks.map(_reduced, strata.values()))
    for stratum, reduced in zip(_all(strata), chain.from_iterable(solved)):
        stratum.reduced = reduced
    product = fmpz_poly([1])
    for polynomial in (p for stratum in _all(strata) for p in stratum.values()):
        product *= primitive(polynomial // polynomial.gcd(product))
    return Algebraic.roots(product)


def _reduced(parts: Sequence[Stratum]) -> list[Solutions]:
    return [stratum.reduced for stratum in parts]
