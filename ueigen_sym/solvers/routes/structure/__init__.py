"""Reductions of `z` and `h` problems by low rank and by blocks. docs/proofs/reductions.md has the proofs.

The modules that solve load NumPy, so they are imported only when a reduction applies.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache
from importlib import import_module
from typing import TYPE_CHECKING

from ....errors import InputError, UndecidedError
from ....multilinear.indices import other_axes
from ....problems.kinds import H, Z, kind_of
from ....problems.problem import Problem
from ....spectrum.answers.base import Answer, Restore, Stored
from ... import costs
from ...request import Event, log

if TYPE_CHECKING:
    from ...plan import Planner
    from ...supports import Part
    from .rank import LowRank


def rank_answers(problem: Problem, planner: Planner) -> Iterator[Event]:
    """Ever better answers, if the rank is proved to be low."""
    is_in_scope = _is_in_scope(problem)
    if not (is_in_scope or _has_zero_slices(problem)) or (rank := _low_rank(problem)) is None:
        return
    if not is_in_scope and not rank.has_large_variety:
        return
    log.info("the values of Ax span %d of %d dimensions", len(rank.image), rank.size)
    size = max(len(rank.image), len(rank.variables))
    is_easy = size <= costs.EASY_RANK and costs.exact_seconds(problem) <= costs.EASY_SECONDS
    if problem.is_monic or not is_easy:
        from .core import low_rank_answers

        try:
            yield from low_rank_answers(rank, planner, may_eliminate=not is_easy)
            return
        except UndecidedError:
            if not is_easy:
                raise
    from .lifting import exact_answer

    log.info("the whole problem: elimination, which is usually quick at this rank")
    yield exact_answer(problem, planner.tasks)


def block_answers(problem: Problem, planner: Planner) -> Iterator[Answer]:
    """The answer, if an H-problem falls into blocks with no eigenvalue in common."""
    if parts := _blocks(problem):
        from . import blocks

        is_direct_sum = all(part.block == part.support for part in parts)
        if (
            is_direct_sum
            or not planner.request.wants_exact_numbers
            or costs.exact_seconds(problem) == math.inf
        ):
            yield from blocks.block_answers(problem, parts, planner.for_parts())


def load(problem: Problem) -> None:
    """Import the tracker and its answers, if the problem will need them whether or not its rank is low."""
    if _is_in_scope(problem) and costs.exact_seconds(problem) > costs.EASY_SECONDS:
        import_module(f"{__name__}.lifted")


def rank_work(problem: Problem) -> int | None:
    """The count of the core, or None if the rank is not low."""
    return rank.count if _is_in_scope(problem) and (rank := _low_rank(problem)) is not None else None


def block_work(problem: Problem) -> int | None:
    """The counts of the blocks' supports together, or None if there is only one block."""
    if parts := _blocks(problem):
        return sum(part.count(problem.r) for part in parts)
    return None


def restored(problem: Problem, data: Stored, restore: Restore) -> Answer:
    """An answer of the solver "low-rank" or "blocks", from its stored form."""
    from .blocks import restored_blocks
    from .core import restored_low_rank

    if _has_the_type(problem) and data["solver"] == "blocks" and problem.is_monic:
        return restored_blocks(problem, data, restore)
    if _has_the_type(problem) and data["solver"] == "low-rank" and (rank := _low_rank(problem)) is not None:
        return restored_low_rank(rank, data, restore)
    raise InputError("it is for another problem")


def _has_the_type(problem: Problem) -> bool:
    kind = kind_of(problem)
    return type(kind) in (Z, H) and kind.is_diagonal and not problem.parameters


def _is_in_scope(problem: Problem) -> bool:
    return (
        _has_the_type(problem)
        and problem.sizes[0] <= costs.MOST_REDUCED_SIZE
        and costs.exact_seconds(problem) > costs.REDUCTION_SECONDS
    )


def _has_zero_slices(problem: Problem) -> bool:
    """Whether two slices are zero and three or more are dense. No estimate holds for the curve at λ = 0."""
    if not _has_the_type(problem) or problem.r < 2 or problem.sizes[0] > costs.MOST_REDUCED_SIZE:
        return False
    (axis,), entries, size = (
        other_axes(problem.contract, problem.A.order),
        problem.A.entries(),
        problem.sizes[0],
    )
    rows = len({index[axis] for index in entries})
    return 3 <= rows <= size - 2 and 2 * len(entries) >= rows * size**problem.r


def _blocks(problem: Problem) -> list[Part]:
    """Those of an H-problem that has several."""
    if not (problem.is_monic and _is_in_scope(problem)):
        return []
    from ...supports import parts_of

    parts = parts_of(problem)
    return parts if len(parts) > 1 else []


def _low_rank(problem: Problem) -> LowRank | None:
    return _remembered(id(problem), problem)


@lru_cache(maxsize=1)
def _remembered(identity: int, problem: Problem) -> LowRank | None:
    """Prove a low rank, or return None. The result is cached by the problem's identity.

    An equal problem may have other notes, and comparing entries may be costly.
    """
    from .rank import proved_rank

    try:
        return proved_rank(problem)
    except UndecidedError:
        return None
