"""A problem with no reduction, as the subject of "track, else eliminate"."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..errors import InputError
from ..problems.kinds import kind_of
from ..problems.problem import Problem
from ..spectrum.answers.base import Answer
from ..spectrum.answers.partial import PartialAnswer
from . import costs
from .progress import Count, Overdue
from .request import Event
from .subject import Subject

if TYPE_CHECKING:
    from ..numeric.proportions import TargetSystem
    from ..numeric.roots import Roots
    from ..spectrum.answers.certified import CertifiedAnswer
    from .plan import Planner

LONG_POLYNOMIALS = "solved, but the polynomials will take long; --no-polynomials leaves them out"
_SLOW_POLYNOMIALS = "the polynomials need the exact solver, which is slow here; --no-polynomials may be quick"


class Whole(Subject):
    """The problem's own equations."""

    name = "the whole problem"

    def __init__(self, problem: Problem, planner: Planner) -> None:
        super().__init__(problem, planner, kind_of(problem).work)
        self.method, self.cost = planner.request.method, costs.exact_seconds(problem)
        self.wants_polynomials = planner.request.wants_polynomials and self.count <= costs.MOST_ELIMINATED
        self._listed: dict[Roots, CertifiedAnswer] = {}
        self._is_tracked = False

    @property
    def is_algebraic(self) -> bool:
        return self.cost < float("inf")

    @property
    def can_eliminate(self) -> bool:
        """Whether to try elimination. If nothing was tracked, it is tried so that it can say why it fails."""
        is_allowed = self.method != "certified" or self.wants_polynomials
        return not self._is_tracked or (self.is_algebraic and is_allowed)

    @property
    def needs_every_path(self) -> bool:
        """The mixed volume may explain most paths of a Z-problem. No closer does for a large H-problem."""
        return self.is_last_resort or not self.problem.is_monic or self.count <= costs.MOST_ELIMINATED

    def is_worth_tracking(self) -> bool:
        """Whether to track paths. Where polynomials will soon follow, tracking would only add to the time."""
        if self.method != "auto":
            return self.method == "certified"
        if self.planner.request.wants_polynomials:
            return self.cost > (
                costs.LONG_SECONDS if self.planner.clock.end is None else costs.TRACKING_SECONDS
            )
        return self.cost > costs.TRACKING_SECONDS or self._is_misjudged()

    def _is_misjudged(self) -> bool:
        """The modular route has declined such a problem, so it is degenerate. At low rank it is quick."""
        if not costs.may_be_misjudged(self.problem):
            return False
        from .routes.structure.rank import proved_rank

        return proved_rank(self.problem) is None

    def system(self) -> TargetSystem | None:
        problem, system = self.problem, None
        if not problem.parameters and kind_of(problem).generic_count is not None and self.is_worth_tracking():
            from .routes.homotopy import target_system_of

            system = target_system_of(problem)
        if system is None and self.method == "certified":
            raise InputError(
                "the method certified needs one vector and one remaining axis, or type singular. "
                "The entries must hold no symbols, and neither side of the equation may be zero"
            )
        self._is_tracked = system is not None
        return system

    def listed(self, roots: Roots) -> CertifiedAnswer:
        """The latest is kept, since it remembers what has been proved about its numbers."""
        from ..spectrum.answers.certified import CertifiedAnswer

        if roots not in self._listed:
            self._listed = {roots: CertifiedAnswer(self.problem, roots)}
        return self._listed[roots]

    def closed(self, roots: Roots) -> Answer | None:
        if roots.complete:
            listed, executor = self.listed(roots), self.planner.request.executor
            # Under a limit, only a child process may wait for the executor.
            if executor is not None and self.planner.clock.end is None:
                listed.settle_on(executor)
            if self.is_algebraic or self.method == "certified" or listed.is_settled:
                return listed
            return self.planner.close(self.problem, roots) or listed  # no elimination can follow
        return None if self.method == "certified" else self.planner.close(self.problem, roots)

    def suffices(self, answer: Answer) -> bool:
        if self.wants_polynomials:
            return False
        # `is_settled` stops at the first doubt, while `unfinished` refines every doubtful root.
        if not all(part.is_settled for part in answer.parts) or answer.unfinished:
            return False
        return self.cost >= costs.RADICALS_SECONDS or not answer.is_special

    def finished(self, answer: Answer) -> Answer:
        """Elimination is kept for whoever asks for a polynomial.

        The method certified keeps it only if no doubt can start it unasked, or if it is sure to be quick.
        """
        if self.is_algebraic and (self.method != "certified" or self._is_quick(answer) or answer.is_settled):
            for part in answer.parts:
                part.exact = self.planner.on_request(self.problem)
        return answer

    def _is_quick(self, answer: Answer) -> bool:
        """The estimate holds only if all the roots are simple."""
        is_simple = answer.simple_roots is not None and answer.simple_roots.complete
        return self.cost < (costs.LONG_SECONDS if is_simple else costs.SURELY_QUICK_SECONDS)

    def notice(self, known: Answer | None) -> str | None:
        roots = None if known is None else known.simple_roots
        if known is not None and (roots is None or not roots.complete):
            if self.wants_polynomials and not known.unfinished:
                return self.timed(LONG_POLYNOMIALS)
            return super().notice(known)
        if known is None:  # the estimate has let elimination go first, but a degenerate problem defies it
            is_for_polynomials = self.wants_polynomials and self.method == "auto"
            return Overdue(_SLOW_POLYNOMIALS) if is_for_polynomials and self._may_be_slow() else None
        if self.cost <= costs.LONG_SECONDS:
            return None
        if self.wants_polynomials:
            return LONG_POLYNOMIALS
        return self.timed("all solutions are found; the exact solver now decides which numbers are equal")

    def _may_be_slow(self) -> bool:
        """Whether elimination may take long on a problem that could be tracked."""
        has_count = not self.problem.parameters and kind_of(self.problem).generic_count is not None
        return has_count and self.cost >= costs.SURELY_QUICK_SECONDS

    def eliminated(self, known: Answer | None) -> Iterator[Event]:
        charts = len(self.problem.charts())
        yield Count(0, charts, "charts solved")
        roots = None if known is None else known.simple_roots
        has_all_roots = roots is not None and roots.complete  # quicker than `unfinished`, which settles them
        for answer in self.planner.eliminate(self.problem):
            yield Count(len(answer.charts), charts, "charts solved")
            if known is None or answer.complete or (not has_all_roots and known.unfinished):
                yield self.beside(answer, known)

    def beside(self, charts: Answer, known: Answer | None) -> Answer:
        """The finished charts, with what is known in the others."""
        return (
            PartialAnswer(self.problem, charts, known) if known is not None and charts.unfinished else charts
        )
