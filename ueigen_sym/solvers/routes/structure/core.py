"""The core of a low-rank problem, as the subject of "track, else eliminate"."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from ....errors import InputError, UndecidedError
from ....numeric.proportions import TargetSystem
from ....numeric.roots import Roots
from ....problems.model import model_of, with_generator
from ....spectrum.answers.base import Answer, Restore, Stored
from ....spectrum.answers.charts import ChartAnswer
from ... import costs
from ...request import Event
from ...subject import Subject
from .exact_core import finite_core
from .lifting import exact_answer, is_paddable, restricted
from .low_rank import LowRankAnswer, NonzeroPart, from_small, null_cone, simple_part, with_cone
from .null_cone import NullCone
from .rank import LowRank
from .reduced import ReducedSystem

if TYPE_CHECKING:
    from ...plan import Planner


def low_rank_answers(rank: LowRank, planner: Planner, may_eliminate: bool = True) -> Iterator[Event]:
    """Solve Azʳ = U·g(Vz) through its small core g.

    Unless `may_eliminate`, a core that tracking shows to be degenerate is left to the caller.

    Raises:
        UndecidedError: If the reduction leaves a doubt, and the unreduced solvers should go on.
    """
    core = LowRankCore(rank, planner, may_eliminate)
    is_direct = core.is_within_reach and rank.degree and not rank.variables.others
    if is_direct and (planner.request.wants_exact_numbers or not rank.has_large_variety):
        raise UndecidedError("Ax depends on all coordinates, so the cone at λ = 0 gains nothing from it")
    yield from planner.track_else_eliminate(core)
    if core.is_within_reach and not core.is_answered:
        raise UndecidedError("the core leaves a doubt")


class LowRankCore(Subject):
    """The eigenpairs with λ ≠ 0. The cone at λ = 0 is added once they are all known."""

    name = "the core"

    def __init__(self, rank: LowRank, planner: Planner, may_eliminate: bool = True) -> None:
        super().__init__(rank.problem, planner, rank.count)
        self.rank, self.reduced, self.may_eliminate = rank, ReducedSystem(rank), may_eliminate
        self.is_within_reach = rank.has_small_field and rank.count <= costs.MOST_ELIMINATED
        """Whether the exact solver can follow, on the core or on the whole problem."""
        wants_exact = planner.request.wants_exact_numbers and not is_paddable(rank)
        self.keeps_balls = not (self.is_within_reach and wants_exact)
        self.is_answered = False
        self._roots: Roots | None = None
        self._is_settled = self._has_cone = False

    def system(self) -> TargetSystem | None:
        if not self.is_within_reach:
            return self.reduced.target_system()
        is_worth = self.keeps_balls if self.problem.is_monic else self.count > costs.MOST_FOR_RADICALS
        return self.reduced.target_system() if is_worth else None

    def listed(self, roots: Roots) -> Answer:
        self._roots = roots
        return self._answer(simple_part(self.reduced, roots))

    def closed(self, roots: Roots) -> Answer | None:
        self._roots = roots
        part: NonzeroPart | None = simple_part(self.reduced, roots)
        if not roots.complete:
            from .closing import closed_core  # the closers are slow to load, and are rarely needed

            part = closed_core(self.reduced, roots, self.planner) if self.keeps_balls else None
        if part is None:
            return None
        may_be_exact = self.rank.is_algebraic and self.count <= costs.MOST_ELIMINATED
        self._is_settled = self.keeps_balls and may_be_exact and part.is_decided
        if self.is_within_reach and not self._is_settled:
            return self._answer(part)
        cone = null_cone(self.rank, roots)
        self.is_answered, self._has_cone = cone.is_whole, True
        return self._answer(part, cone)

    def suffices(self, answer: Answer) -> bool:
        return self._is_settled

    def finished(self, answer: Answer) -> Answer:
        """Add the cone to an incomplete list too, if nothing better can follow."""
        if self.is_within_reach or self._roots is None or self._has_cone:
            return answer
        return self._answer(simple_part(self.reduced, self._roots), null_cone(self.rank, self._roots))

    def _answer(self, part: NonzeroPart, cone: NullCone | None = None) -> Answer:
        """Elimination is kept for requests only where no doubt can start a long one unasked."""
        if not self._is_settled and self.count > costs.MOST_FOR_RADICALS:
            for answer in part.answers:
                answer.exact = None
        return LowRankAnswer(self.rank, part, cone)

    @property
    def can_eliminate(self) -> bool:
        """A degenerate core of `z` gains too little from one dimension less."""
        is_degenerate = self._roots is not None and not self._roots.complete
        gains = self.may_eliminate and (self.problem.is_monic or len(self.rank.image) < self.rank.size - 1)
        return self.is_within_reach and (gains or not is_degenerate)

    @property
    def is_last_resort(self) -> bool:
        return not self.is_within_reach

    def eliminated(self, known: Answer | None) -> Iterator[Event]:
        if not self.problem.is_monic:
            small = exact_answer(restricted(self.rank), self.planner.tasks)
            answers = from_small(self.rank, small, self._roots)
        elif (rest := finite_core(self.reduced, self.planner.tasks)) is not None:
            answers = with_cone(self.rank, NonzeroPart([rest], "charts", rest.stored))
        else:
            return
        for answer in answers:
            self.is_answered = not answer.unfinished
            yield answer


def restored_low_rank(rank: LowRank, data: Stored, restore: Restore) -> Answer:
    """The stored solutions of the core are checked as any others. The cone is found again."""
    if "small" in data and not rank.problem.is_monic:
        return _restored_small(rank, restore(restricted(rank), data["small"]))
    if "charts" in data and rank.problem.is_monic:
        return _restored_charts(rank, restore(rank.problem, data["charts"]))
    reduced = ReducedSystem(rank)
    if (system := reduced.target_system()) is None:
        raise InputError("it does not solve the reduced problem")
    if "core" in data:
        from .closing import restored_core

        return LowRankAnswer(rank, restored_core(reduced, system, data["core"], restore), null_cone(rank))
    roots = Roots.from_centres(system, data["roots"])
    return LowRankAnswer(rank, simple_part(reduced, roots), null_cone(rank, roots))


def _restored_charts(rank: LowRank, rest: Answer) -> Answer:
    if rest.exact_solutions is None or rest.families or any(pair.eigenvalue.is_zero for pair in rest.points):
        raise InputError("it does not solve the reduced problem")
    rank = replace(rank, problem=rest.problem)
    return LowRankAnswer(rank, NonzeroPart([rest], "charts", rest.stored), null_cone(rank))


def _restored_small(rank: LowRank, small: Answer) -> Answer:
    generator = model_of(small.problem).space.field.generator
    if generator != model_of(rank.problem).space.field.generator:
        rank = replace(rank, problem=with_generator(rank.problem, generator))
    answers = list(from_small(rank, small)) if isinstance(small, ChartAnswer) and small.complete else []
    if not answers:
        raise InputError("it does not solve the reduced problem")
    return answers[-1]
