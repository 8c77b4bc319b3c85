"""Closing the count of a degenerate problem with one transcendental constant, by making it an indeterminate.

The exact solver takes the problem with a parameter t in place of the constant τ. Since τ is the root of no
polynomial, the solutions at t = τ lie on just those components on which t varies, and are general there.
docs/proofs/transcendental.md has the proof.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from typing import TYPE_CHECKING

import sympy

from ... import deadline
from ...errors import InputError, OutOfTimeError, UndecidedError
from ...exact.algebraic import Algebraic
from ...exact.transcendental import single_constant
from ...multilinear.hypermatrix import substituted
from ...multilinear.indices import Index
from ...problems.kinds import kind_of
from ...problems.problem import Problem, varied
from ...spectrum.answers.base import Answer, Restore, Stored
from ...spectrum.answers.charts import ChartAnswer
from ...spectrum.answers.fibre_pairs import Specialisation
from ...spectrum.answers.storage import chart_data
from ...spectrum.components.fibre import FibreFamily
from ...spectrum.families.base import Family, eigenvalues_of
from ...spectrum.families.component import ComponentFamily
from ...spectrum.left_out import AtInfinity
from ...spectrum.pairs import Eigenpair, has_real_vectors, in_order, opposite
from ...systems.components import AffineComponent, Solutions, solve, solve_union
from ...systems.fibres import Fibre, varying
from ...threads import cached_property
from ..request import log
from .multiplicities import is_limit, surroundings

if TYPE_CHECKING:
    from ...numeric.roots import Roots

_MOST_SIMPLE = 60
"""With more simple roots it is not tried. Dense problems with a double root and 11 simple ones take 3 s."""
_SECONDS = 15
"""Elimination with a parameter can spend hours in one call of FLINT, so it gets this much processor time."""


class FibreAnswer(Answer):
    """The solutions at the constant, from the general problem's components on which the parameter varies.

    Raises:
        UndecidedError: If λ varies on a family, or some curve has no formulas.
    """

    unfinished = ()

    def __init__(self, specialisation: Specialisation, charts: Mapping[Index, Solutions]) -> None:
        super().__init__(specialisation.problem)
        self.specialisation, self.charts = specialisation, charts
        parts = [(c, part) for c, part in self._parts() if specialisation.is_scalable(part)]
        curves = [(chart, part) for chart, part in parts if part.locus.dimension == 1]
        general = (
            ComponentFamily(c, specialisation.model, part) for c, part in parts if part.locus.dimension > 1
        )
        self._families = tuple(
            FibreFamily(specialisation, f) for f in sorted(general, key=ComponentFamily._key)
        )
        self._points = in_order([p for c in curves for p in specialisation.pairs(*c, self._multiplicity(*c))])
        for family in self._families:
            eigenvalues_of(family)  # refuses a family on which λ varies

    def _parts(self) -> Iterator[tuple[Index, AffineComponent]]:
        return ((chart, part) for chart, found in self.charts.items() for part in found.families)

    def _multiplicity(self, chart: Index, curve: AffineComponent) -> int | None:
        model = self.specialisation.model
        if is_limit(model, chart, curve.locus, self.charts):
            return None
        return Fibre(curve, self.specialisation.constant).multiplicity(surroundings(model, chart))

    @property
    def points(self) -> tuple[Eigenpair, ...]:
        return self._points

    @property
    def families(self) -> tuple[FibreFamily, ...]:
        return self._families

    @cached_property
    def unscalable(self) -> int | float:
        model, total = self.specialisation.model, 0
        for found in self.charts.values():
            systems = [[*part.equations, q.numerator] for part in found.families for q in model.lengths]
            for part in varying(solve_union(model.space, systems, model.nonzero)):
                if part.locus.dimension > 1 and model.kind.right_can_vanish:
                    raise UndecidedError("the lines of length 0 are not counted where D may be singular")
                if part.locus.dimension > 1:
                    return math.inf
                total += Fibre(part, self.specialisation.constant).sheets // model.space.field.degree
        return total

    @cached_property
    def at_infinity(self) -> tuple[AtInfinity, ...]:
        if not kind_of(self.problem).right_can_vanish:
            return ()
        model = self.specialisation.model
        left, right = ([row.numerator for row in side] for side in model.sides)
        for chart in self.charts:
            for part in varying(solve(model.space, [*model.chart(chart), *right], model.nonzero)):
                if not all(map(part.locus.vanishes, left)):
                    raise UndecidedError("the vectors at λ = ∞ are not listed for transcendental entries")
        return ()

    def solutions_at(self, value: Algebraic) -> tuple[Sequence[Eigenpair], Sequence[Family]]:
        if any(family.eigenvalue is None and value in family._eigenvalues for family in self.families):
            raise UndecidedError(
                "this eigenvalue shares its family with others, and the family cannot be split"
            )
        return super().solutions_at(value)

    def real_member(self, value: Algebraic) -> Eigenpair | None:
        families = [family for family in self.families if value in family._eigenvalues]
        if not families or (self._is_real_problem and not value.is_real):
            return None
        for pair in filter(has_real_vectors, (pair for family in families for pair in family._members())):
            for signed in (pair, opposite(pair)) if self.has_signs else (pair,):
                if signed.eigenvalue == value:
                    return signed
        raise UndecidedError("no real vector is known in the families that have this eigenvalue")

    def stored(self) -> Stored:
        counts = dict.fromkeys(self.charts, ())
        return {
            "solver": "indeterminate",
            "general": chart_data(self.specialisation.general, self.charts, counts),
        }


def close(problem: Problem, roots: Roots, executor: Executor | None = None) -> Answer | None:
    """The whole answer, if the entries have one transcendental constant and elimination is quick; else None.

    Args:
        problem: One that has a count.
        roots: What tracking has proved. Only the number of roots is used.
        executor: Not used, since the limit is on the processor time of one process.
    """
    if len(roots) > _MOST_SIMPLE or (specialisation := specialisation_of(problem)) is None:
        return None
    try:
        return deadline.call_within(_solved, specialisation, processor_seconds=_SECONDS)
    except (OutOfTimeError, UndecidedError) as error:
        log.info("with an indeterminate for %s: %s", specialisation.constant, error)
        return None


def restored(problem: Problem, data: Stored, restore: Restore) -> Answer:
    """A stored answer. The general problem's components are checked as any others."""
    if (found := specialisation_of(problem)) is None:
        raise InputError("it is for another problem")
    general = restore(found.general, data["general"])
    if not isinstance(general, ChartAnswer) or general.unfinished:
        raise InputError("its parts are of the wrong kinds")
    charts = {chart: Solutions((), tuple(varying(part))) for chart, part in general.charts.items()}
    return FibreAnswer(Specialisation(problem, general.problem, found.constant), charts)


def specialisation_of(problem: Problem) -> Specialisation | None:
    """The problem as a special case of one with a parameter, if it has just one suitable constant."""
    symbol = sympy.Symbol("tau" if problem.symbol.name == "t" else "t")
    values = {*problem.A.entries().values(), *kind_of(problem).coefficients()}
    if problem.parameters or (found := single_constant(values, symbol)) is None:
        return None
    constant, rule = found
    A, B, D = (
        None if part is None else substituted(part, rule) for part in (problem.A, problem.B, problem.D)
    )
    y = None if problem.y is None else [item.xreplace(rule) for item in problem.y]
    general = varied(problem, A=A, B=B, D=D, y=y)
    return Specialisation(problem, general, constant) if general.parameters == (symbol,) else None


def _solved(specialisation: Specialisation) -> FibreAnswer:
    model = specialisation.model
    found = {c: solve(model.space, model.system(c), model.nonzero) for c in specialisation.general.charts()}
    return FibreAnswer(specialisation, {c: Solutions((), tuple(varying(part))) for c, part in found.items()})
