"""The planner: which routes there are, in what order they are tried, and the record of the one taken.

1. Each of `ROUTES` that applies, until one finishes. They use a structure of the problem.
2. Path tracking, if the problem has a count. If the proved roots fall short of it, each of `closers`.
3. Elimination, chart by chart.

Steps 2 and 3 are `Planner.track_else_eliminate`, which the routes also use for their parts. Every step yields
ever better answers, so that a time limit or Ctrl-C leaves the best so far. The thresholds are in `costs`.
A choice made here changes the time, and never which eigenpairs are found.
"""

from __future__ import annotations

import logging
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from ..errors import OutOfTimeError, UndecidedError
from ..limits import require
from ..multilinear.entries import require_room
from ..multilinear.indices import times
from ..problems.kinds import kind_of
from ..problems.problem import Problem
from ..processes.relay import ParentExecutor
from ..spectrum.answers.base import Answer
from ..spectrum.answers.charts import ChartAnswer
from . import costs
from .clock import Clock
from .progress import Count, Overdue
from .request import Event, Request, log
from .routes import exact, sparse, structure, tucker
from .subject import Subject
from .tasks import HERE, Tasks
from .whole import Whole

if TYPE_CHECKING:
    from ..numeric.proportions import TargetSystem
    from ..numeric.roots import Roots

Item = TypeVar("Item")
_Search = Callable[[Executor | None], Iterator["Roots"]]


@dataclass(frozen=True)
class Route:
    """A way to solve the problems that have some structure."""

    name: str
    answers: Callable[[Problem, Planner], Iterable[Event]]
    """Ever better answers; nothing, and quickly, for a problem that the route does not serve.

    An `UndecidedError` gives the problem back to the planner, which keeps the last answer.
    """
    work: Callable[[Problem], int | None] = lambda problem: None
    """About how many solutions the route has to find; None if it does not apply, or has no estimate."""
    methods: tuple[str, ...] = ("auto", "exact")
    load: Callable[[Problem], None] = lambda problem: None
    """Imports, before a fork, what the child and its parent would otherwise each have to import."""


def _universal(problem: Problem, planner: Planner) -> Iterator[Event]:
    """Take the route for U-problems and fixed values, which is imported only when it is needed."""
    if (problem.vectors == "universal" and problem.is_monic) or planner.request.fix:
        from .routes import universal

        yield from (universal.fixed_answers if planner.request.fix else universal.answers)(problem, planner)


def _load_low_rank(problem: Problem) -> None:
    if not sparse.applies(problem):  # a hypergraph may need no NumPy
        structure.load(problem)


ROUTES = (
    Route("general U-problem", _universal),
    Route("toric", sparse.small_answers),
    Route("low rank", structure.rank_answers, structure.rank_work, load=_load_low_rank),
    Route("low multilinear rank", tucker.answers, tucker.work, load=tucker.load),
    Route("blocks", structure.block_answers, structure.block_work),
    Route("toric", sparse.large_answers),
    Route("modular", exact.modular_answers, methods=("auto",)),
)


def closers() -> dict[str, Callable[[Problem, Roots, Executor | None], Answer | None]]:
    """Name the ways to account for what tracking left open, in the order in which they are tried.

    Each takes the proved simple roots, and the executor for any further paths. It returns a complete answer,
    or None in bounded time. They load NumPy, so they are imported here.
    """
    from .routes import indeterminate, mixed_volume, residual

    return {
        "multiple points": residual.close,
        "mixed volume": mixed_volume.close,
        "indeterminate": indeterminate.close,
    }


def reduced_work(problem: Problem) -> int | None:
    """About how many solutions are left to find after a reduction, or None if none is in sight."""
    return next((count for route in ROUTES if (count := route.work(problem)) is not None), None)


@dataclass(frozen=True)
class Planner:
    """Solves problems as one `request` asks, within the time of one `clock`."""

    request: Request
    clock: Clock

    def events(self, problem: Problem) -> Generator[Event, None, None]:
        """Ever better answers, with the progress and the notices between them."""
        log.info("problem: type %s, shape %s", problem.type, times(problem.A.shape))
        if self.request.is_limited:
            require_room(max(problem.sizes) ** 2, "a Jacobian matrix of this problem")
        if self.request.fix:
            yield from self.step(_universal, problem)
            return
        known, is_over = None, False
        try:
            for event in self._by_structure(problem):
                if event is None:
                    is_over = True
                else:
                    known = event if isinstance(event, Answer) else known
                    yield event
        except OutOfTimeError:
            self.clock.left()
            log.info("the route is stopped, to leave time for tracking")
        if not is_over:
            if self.request.is_limited:
                require_few_solutions(problem)
            yield from self.track_else_eliminate(Whole(problem, self), known)

    def _by_structure(self, problem: Problem) -> Iterator[Event | None]:
        """The routes. Under a time limit they leave enough of it to track a small problem."""
        if not any(self.request.method in route.methods for route in ROUTES):
            return iter(())
        for route in ROUTES:
            route.load(problem)
        planner = self
        if self.clock.end is not None and not self.clock.is_inner and _needs_reserve(problem, self.request):
            planner = replace(self, clock=self.clock.leaving(costs.RESERVED_SHARE, costs.RESERVED_SECONDS))
        return planner.step(_routes, problem)

    def solve(self, problem: Problem) -> Answer:
        """The last answer. Routes use this for a part that is a problem in its own right."""
        return last_answer(self.events(problem))

    def for_parts(self) -> Planner:
        """The planner of a route's parts: the whole has passed the limits, and polynomials come later."""
        return replace(self, request=replace(self.request, wants_polynomials=False, is_limited=False))

    @property
    def tasks(self) -> Tasks:
        """Where a route runs its exact work. Without an executor, `step` already keeps the time."""
        return HERE if self.request.executor is None else Tasks(self.request.executor, self.clock)

    def step(self, generator: Callable[..., Iterable[Item]], *args: object) -> Iterator[Item]:
        """The items of generator(*args, planner), from a process that the clock can stop if it has to."""
        if not self.clock.uses_child:
            return iter(generator(*args, self))
        executor = self.request.executor
        lent = None if executor is None else ParentExecutor()
        inner = Planner(replace(self.request, executor=lent), self.clock.inner())
        return self.clock.run(generator, *args, inner, executor=executor)

    def track_else_eliminate(self, subject: Subject, known: Answer | None = None) -> Iterator[Event]:
        """Track paths and close the count; eliminate only if that fails or does not give what is wanted.

        `known` is an incomplete answer from an earlier route. It stands until more than it is proved.
        """
        if (system := subject.system()) is not None:
            closed, known = yield from self._counted(subject, system, known)
            if not subject.can_eliminate or (closed is not None and subject.suffices(closed)):
                last = subject.finished(known)
                if last is not known or self.clock.is_inner:  # a parent has only a copy of `known`
                    yield last
                return
        elif not subject.can_eliminate:
            return
        log.info("%s: elimination", subject.name)
        if (notice := subject.notice(known)) is not None:
            yield notice
        yield from subject.eliminated(known)

    def _counted(
        self, subject: Subject, system: TargetSystem, known: Answer | None
    ) -> Generator[Event, None, tuple[Answer | None, Answer]]:
        """The answer that closes the count, if there is one, and the best answer.

        Failed paths are followed again in higher precision only if no closer accounts for them, since that is
        costly, and is wasted on a multiple root.
        """
        from ..numeric.search import estimated_seconds, find_roots, more_roots

        if (seconds := estimated_seconds(system)) > costs.VERY_LONG_SECONDS:
            yield f"following {system.count:,} paths will take about {seconds / 3600:.1f} hours on one core"
        listed = 0 if known is None else len(list(known.unsorted_points())) + 1
        is_irreplaceable = known is not None and (known.knows_eigenvalues or bool(known.families))
        search = partial(find_roots, system, exhaustive=subject.needs_every_path, thorough=False)
        tried = None
        for stage in ("in doubles", "with second tries"):
            for roots in self._searched(search):
                yield Count(len(roots), roots.expected, "solutions proved")
                if len(roots) >= listed and not is_irreplaceable:
                    yield (known := subject.listed(roots))
            log.info(
                "%s: %d of %d roots are proved simple, %s", subject.name, len(roots), system.count, stage
            )
            if not (subject.needs_every_path or roots.complete) and roots.tracked < system.count:
                break
            if not roots.complete:
                yield Overdue(
                    f"{len(roots):,} simple solutions are proved; accounting for the rest is slow here"
                )
            if len(roots) != tried and (closed := subject.closed(roots)) is not None:
                if closed is not known:
                    yield closed
                return closed, closed
            if roots.complete:
                break
            search, tried = partial(more_roots, roots, exhaustive=subject.is_last_resort), len(roots)
        assert known is not None
        return None, known

    def track(self, system: TargetSystem) -> Iterator[Roots]:
        """Growing sets of proved simple roots. Every path is followed, on the executor if there is one."""
        from ..numeric.search import find_roots

        return self._searched(partial(find_roots, system, exhaustive=True))

    def roots(self, system: TargetSystem) -> Roots:
        """The last set of `track`."""
        *_, roots = self.track(system)
        return roots

    def _searched(self, search: _Search) -> Iterator[Roots]:
        if self.clock.end is None:  # no FLINT call in it is long enough to keep Ctrl-C waiting
            return _now_and_then(search, self)
        return self.step(_now_and_then, search)

    def eliminate(self, problem: Problem) -> Iterator[ChartAnswer]:
        """The exact solvers' answers with no reduction, one more after each chart."""
        return exact.answers(problem, self.request.method, self.request.executor, self.clock)

    def close(self, problem: Problem, roots: Roots) -> Answer | None:
        """The answer of the first closer that has one. The roots are of `target_system_of(problem)`."""
        return next(iter(list(self.step(_closed, problem, roots))), None)

    def on_request(self, problem: Problem) -> Callable[[], Answer]:
        """Elimination, to be run later if a question needs it."""
        return partial(eliminated_on_request, problem)


def last_answer(events: Iterable[Event]) -> Answer:
    """The last answer among the events. Their notices go to the log."""
    for event in events:
        if isinstance(event, Answer):
            last = event
        elif isinstance(event, str):
            log.log(logging.INFO if isinstance(event, Overdue) else logging.WARNING, event)
    return last


def eliminated_on_request(problem: Problem) -> Answer:
    """The exact solver's answer, for a question about a tracked answer that balls cannot settle."""
    if costs.exact_seconds(problem) > costs.LONG_SECONDS:
        log.warning("this needs exact numbers, so the exact solver runs now; that will take long")
    return Planner(Request("exact"), Clock()).solve(problem)


def require_few_solutions(problem: Problem) -> None:
    """Refuse a problem whose count is over the limit `solutions`."""
    if (count := kind_of(problem).generic_count) is not None:
        require("solutions", count, f"the predicted number of solutions for shape {times(problem.A.shape)}")


def _needs_reserve(problem: Problem, request: Request) -> bool:
    """Whether tracking would soon prove pairs that a route holds back. The toric one tracks for itself."""
    count = None if problem.parameters else kind_of(problem).generic_count
    is_small = count is not None and count <= costs.MOST_ELIMINATED
    return is_small and request.method == "auto" and not sparse.applies(problem)


def _routes(problem: Problem, planner: Planner) -> Iterator[Event | None]:
    """The events of the routes, until one has answered; then None, if nothing should follow it."""
    if planner.request.is_limited and (count := reduced_work(problem)) is not None:
        require("solutions", count, "the predicted number of solutions after reduction")
    elif planner.request.is_limited and sparse.applies(problem):
        require_few_solutions(problem)
    for route in (route for route in ROUTES if planner.request.method in route.methods):
        last = None
        try:
            for event in route.answers(problem, planner):
                if isinstance(event, Answer):
                    if last is None:
                        log.info("route: %s", route.name)
                    last = event
                yield event
        except UndecidedError as error:
            log.info("route %s is given up: %s", route.name, error)
            continue
        if last is not None:
            if kind_of(problem).work > costs.MOST_ELIMINATED or not last.unfinished:
                yield None
            return


def _now_and_then(search: _Search, planner: Planner) -> Iterator[Roots]:
    """The sets of a search. For a pipe there are fewer: one whenever the time has grown by a tenth."""
    start, due, held = time.monotonic(), 0.0, None
    for held in search(planner.request.executor):
        if (elapsed := time.monotonic() - start) >= due or not planner.clock.is_inner:
            yield held
            due, held = 1.1 * elapsed, None
    if held is not None:
        yield held


def _closed(problem: Problem, roots: Roots, planner: Planner) -> Iterator[Answer]:
    """The first answer that leaves no equality in doubt, or else the first."""
    doubtful = []
    for name, close in closers().items():
        answer = close(problem, roots, planner.request.executor)
        log.info("%s: %s", name, "the count stays open" if answer is None else "the count is closed")
        if answer is not None and all(part.is_settled for part in answer.parts):
            yield answer
            return
        doubtful += [] if answer is None else [answer]
    yield from doubtful[:1]
