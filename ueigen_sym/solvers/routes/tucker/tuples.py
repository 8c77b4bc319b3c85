"""The answer to a low-rank problem of type `singular`: the core's tuples, and those with λ = 0."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from ....errors import InputError, UndecidedError
from ....numeric.roots import Root, Roots
from ....problems.model import model_of
from ....problems.problem import Problem
from ....spectrum.answers.base import Answer, Stored
from ....spectrum.answers.certified import CertifiedAnswer
from ....spectrum.answers.certified_points import FIRST_BITS
from ....spectrum.answers.charts import ChartAnswer
from ....spectrum.answers.union import UnionAnswer
from ... import costs
from ...progress import Overdue
from ...request import Event, log
from .core import Core
from .critical import Product, critical_products
from .elimination import EliminatedNull, nonzero_tuples, null_tuples
from .null_tuples import NullTuples

if TYPE_CHECKING:
    from ...plan import Planner

_MOST_ELIMINATED = 40
"""A core with more tuples is not eliminated: by the estimate, a general 3×3×3 one, with 37, takes 20 s."""
_QUICK_COUNT = 13
"""Up to this count the core is eliminated if exact numbers are wanted: by the estimate, in 0.3 s."""
_CURVED = "the tuples with λ = 0 need the exact solver, which may take long; Ctrl-C lists the others"
_ELIMINATING = "the tuples with λ ≠ 0 need the exact solver, which may take long; Ctrl-C lists those proved"


class TuckerAnswer(UnionAnswer):
    """The union of `rest`, the tuples with λ ≠ 0, and `null`, the others."""

    def __init__(self, core: Core, rest: Answer, null: NullTuples | EliminatedNull) -> None:
        super().__init__(rest.problem, [rest, null])
        self.ranks, self.rest, self.null = core.ranks, rest, null
        self.is_quick = rest.is_quick and null.is_quick

    @property
    def notes(self) -> tuple[str, ...]:
        ranks = ", ".join(map(str, self.ranks))
        return (f"A is proved to depend on its vectors through only {ranks} linear forms", *super().notes)

    def stored(self) -> Stored:
        return {"solver": "tucker", "rest": self.rest.stored(), "null": self.null.stored()}


def reduced_answers(problem: Problem, core: Core, planner: Planner) -> Iterator[Event]:
    """Ever better answers. The last is incomplete if either part is out of reach."""
    if not core.forces_null_tuples or (system := core.system()) is None:
        return
    regular = _regular(planner.roots(system))
    log.info("the core has ranks %s, and %d of its %d roots have λ ≠ 0", core.ranks, len(regular), core.count)
    products = _products(core, is_smooth=len(regular) == core.count)
    null: NullTuples | EliminatedNull | None = None
    if products is not None and not (null := NullTuples(problem, core, products)).is_wide:
        return
    lifted, is_algebraic = core.lifted(regular), costs.has_exact_solution(problem)
    rest, can_eliminate = (
        _certified(problem, core, lifted, products),
        is_algebraic and core.count <= _MOST_ELIMINATED,
    )
    if rest is None or null is None:
        yield CertifiedAnswer(problem, lifted)
    if rest is None and not can_eliminate:
        return
    if null is None:
        if not is_algebraic:
            return
        yield _CURVED
        if not (null := null_tuples(problem, core, planner.tasks)).is_wide:
            return
    if rest is not None:
        rest.exact = partial(nonzero_tuples, problem, core) if is_algebraic else None
        yield TuckerAnswer(core, rest, null)
    wants_exact = planner.request.wants_exact_numbers and core.count <= _QUICK_COUNT
    if can_eliminate and (rest is None or not rest.is_settled or wants_exact):
        log.info("the core: elimination")
        yield Overdue(_ELIMINATING)
        yield TuckerAnswer(core, nonzero_tuples(problem, core, planner.tasks), null)


def restored_tuples(core: Core, rest: Answer, null: Answer | None) -> Answer:
    """The answer with these stored parts. Linear spaces are found again, and simple roots counted again."""
    problem, products = rest.problem, None
    if null is None:
        products = _products(core, is_smooth=_isolated_count(rest) == core.count)
    if isinstance(rest, CertifiedAnswer):
        if (closed := _certified(problem, core, rest.roots, products)) is None:
            raise InputError("its points do not meet the count")
        closed.exact = None if rest.exact is None else partial(nonzero_tuples, problem, core)
        rest = closed
    if isinstance(null, ChartAnswer):
        return TuckerAnswer(core, rest, EliminatedNull(null.problem, null.charts, null.multiplicities))
    if products is None:
        raise InputError("it does not solve the reduced problem")
    return TuckerAnswer(core, rest, NullTuples(problem, core, products))


def _isolated_count(rest: Answer) -> int:
    """How many isolated roots of the core's system, none of them a singular point, a stored part has."""
    if isinstance(rest, CertifiedAnswer):
        return len(_regular(rest.roots))
    if not isinstance(rest, ChartAnswer) or any(found.families for found in rest.charts.values()):
        return 0
    space = model_of(rest.problem).space
    return sum(len(space.places(orbit)) for found in rest.charts.values() for orbit in found.points)


def _products(core: Core, is_smooth: bool) -> list[Product] | None:
    try:
        return critical_products(core, is_smooth)
    except UndecidedError as error:
        log.info("%s", error)
        return None


def _regular(roots: Roots) -> list[Root]:
    """The roots at which no block's μ may be 0."""
    return [root for root in roots if not any(mu.contains(0) for mu in root.ratios(FIRST_BITS))]


def _certified(
    problem: Problem, core: Core, roots: Roots, products: Sequence[Product] | None
) -> CertifiedAnswer | None:
    """The tuples at roots of the whole problem, if they and the core's singular points meet its count."""
    singular = [product for product in products or () if all(span.others for span in product)]
    if not all(map(core.is_scalable_point, singular)):
        return None
    if not len(_regular(roots)) == len(roots) == core.count - len(singular):
        return None
    return CertifiedAnswer(problem, roots, elsewhere=roots.expected - len(roots))
