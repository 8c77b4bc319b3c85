"""From an answer's points and families, which go chart by chart, to its components.

Every component has one chart in which it is dense, and is a family or a point there. So the components are
the closures of those pieces that lie in the closure of no larger piece. A piece needs no test if it is a
point with a multiplicity, or if its dimension is below the number of unknowns less the number of equations.

Most answers have only the families of elimination, so the other kinds of component are imported on use.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from ...exact.algebraic import order_key
from ...exact.enclosed import is_enclosed
from ...problems.model import Model
from ...systems.effort import Allowance
from ..answers.base import Answer
from ..families.base import Family
from ..families.component import ComponentFamily
from ..fixing import Fixing
from ..pairs import Eigenpair, multiplicity_of
from .base import Component, Isolated, Piece, Variety
from .closure import Closure, OfFamily

if TYPE_CHECKING:
    from ...multilinear.indices import Index
    from .fibred import FibredComponent


@dataclass(frozen=True)
class ComponentList:
    """The components of an answer. Unless it `is_decided`, some of these may lie inside others."""

    points: Sequence[Eigenpair]
    """Real ones first."""
    varieties: Sequence[Variety]
    """By eigenvalue, the real ones first. Those on which λ varies come last."""
    is_decided: bool = True

    @property
    def components(self) -> tuple[Component, ...]:
        return *map(Isolated, self.points), *self.varieties

    def place_of(self, family: Family) -> int:
        """The place in `components` of the first that holds a family."""
        return next(k for k, variety in enumerate(self.varieties, len(self.points)) if variety.holds(family))


def decomposition(answer: Answer, allowance: Allowance | None = None) -> ComponentList:
    """The components. With an `allowance`, a piece is kept if it takes long to tell whether it is a limit."""
    if answer.varieties:
        return ComponentList((), answer.varieties)
    if not answer.families:
        return ComponentList(answer.points, ())
    fixing = answer.fixing or Fixing(answer.problem, eigenvalue=answer.only)
    if _may_be_general(answer) and (proved := without_charts(fixing)):
        from .pencil import PencilComponent

        if isinstance(proved[0], PencilComponent):
            pieces: list[Piece] = [*answer.points, *answer.families]
            proved[0].known_charts = tuple(sorted({piece.chart for piece in pieces}))
        return ComponentList((), proved)
    return _Assembly(answer, fixing, allowance).result()


def without_charts(fixing: Fixing) -> tuple[FibredComponent, ...]:
    """All components of a U-problem that is general, or general among stochastic ones; else none."""
    from .pencil import PencilComponent
    from .stochastic import StochasticComponent

    if stochastic := StochasticComponent.proved(fixing):
        return stochastic
    general = PencilComponent.proved(fixing)
    return () if general is None else (general,)


def _may_be_general(answer: Answer) -> bool:
    is_exact = answer.only is None or not is_enclosed(answer.only)
    is_universal = answer.problem.vectors == "universal" and answer.problem.is_monic
    return is_universal and is_exact and not answer.unfinished


class _Assembly:
    """Sorts an answer's points and families into components, the largest families first."""

    def __init__(self, answer: Answer, fixing: Fixing, allowance: Allowance | None) -> None:
        self.answer, self.fixing, self.allowance = answer, fixing, allowance
        self.loose = [pair for pair in answer.points if not multiplicity_of(pair)]
        self.varieties: list[Variety] = []
        self.is_decided = True

    def result(self) -> ComponentList:
        answer = self.answer
        families = sorted(answer.families, key=lambda family: -family.dimension)
        pieces: list[Piece] = [*families, *self.loose]
        occupied = sorted({piece.chart for piece in pieces})
        if isinstance(families[0], ComponentFamily) and self._depends_on_chart(families[0]._model):
            return ComponentList(answer.points, _in_order(list(map(OfFamily, _eliminated(families)))))
        least = 0 if answer.unfinished else self.fixing.least_dimension
        for family in families:
            if family.dimension >= least and not self._is_limit(family):
                self.varieties.append(self._closure(family, pieces, occupied))
        # In a whole answer, the solver has shown that a point without a multiplicity is not isolated.
        is_whole = not answer.unfinished and answer.only is None and answer.fixing is None
        limits = {
            id(pair)
            for pair in self.loose
            if least > 0 or (is_whole and multiplicity_of(pair) is None) or self._is_limit(pair)
        }
        points = [pair for pair in answer.points if id(pair) not in limits]
        first, *others = self.varieties
        if isinstance(first, Closure) and not others and len(limits) == len(self.loose):
            first.is_alone = True
            first.is_everything = not points and not answer.unfinished and answer.problem.is_monic
        return ComponentList(points, _in_order(self.varieties), self.is_decided)

    def _closure(self, family: Family, pieces: Sequence[Piece], occupied: Sequence[Index]) -> Variety:
        """The closure of a family. `occupied` are the charts of all the `pieces`."""
        if isinstance(family, ComponentFamily):
            return Closure(family, self.fixing, occupied)
        from ..families.cone import ConeFamily
        from .cone import ConeComponent

        if isinstance(family, ConeFamily):
            return ConeComponent(family, [p for p in pieces if p.eigenvalue == 0])
        from .fibre import FibreComponent, FibreFamily

        assert isinstance(family, FibreFamily)
        return FibreComponent(family, occupied)

    def _depends_on_chart(self, model: Model) -> bool:
        """Whether the equations depend on the chart.

        If the sides differ in degree, so does the condition that monic vectors have a given λ ≠ 0.
        """
        if model.excess is None:
            return True
        value = self.answer.only
        return model.problem.is_monic and any(model.excess) and value is not None and not value.is_zero

    def _is_limit(self, piece: Piece) -> bool:
        answers = []
        for variety in self.varieties:
            test = partial(variety.holds, piece)
            answers.append(test() if self.allowance is None else self.allowance.attempt(test))
            if answers[-1]:
                return True
        self.is_decided &= None not in answers
        return False


def _eliminated(families: Sequence[Family]) -> list[ComponentFamily]:
    """Assert that all families came from elimination. Only the low-rank solver has others."""
    found = [family for family in families if isinstance(family, ComponentFamily)]
    assert len(found) == len(families)
    return found


def _in_order(varieties: Sequence[Variety]) -> list[Variety]:
    """Sort components by eigenvalue, the largest dimension first, and otherwise as the charts list them."""

    def place(variety: Variety) -> tuple[object, ...]:
        if not (values := variety.values):
            return True, -variety.dimension
        value = variety.eigenvalue or min(values, key=order_key)
        return False, not value.is_real, order_key(value), -variety.dimension

    return sorted(varieties, key=place)
