"""Sharing exact work that falls into independent tasks, such as charts, among an executor's workers."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import TypeVar

from .. import deadline
from ..errors import OutOfTimeError
from .clock import Clock

Item = TypeVar("Item")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Tasks:
    """Where tasks run: on an executor, whose workers stop at the clock's end, or else in this process."""

    executor: Executor | None = None
    clock: Clock = field(default_factory=Clock)

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        """Yield function(item) for each item, in order. The function, items and results must pickle.

        Raises:
            OutOfTimeError: If a worker's time ran out. The results of the others are yielded first.
        """
        if self.executor is None:
            yield from map(function, items)
            return
        end = None if (left := self.clock.left()) is None else time.time() + left
        futures = [self.executor.submit(_until, end, function, item) for item in items]
        is_late = False
        try:
            for future in futures:
                try:
                    result = future.result(None if end is None else max(end - time.time(), 0))
                except (TimeoutError, OutOfTimeError):
                    is_late = True
                else:
                    yield result
        finally:
            for future in futures:
                future.cancel()
        if is_late:
            raise OutOfTimeError("out of time")


HERE = Tasks()
"""Runs all tasks in this process."""


def _until(end: float | None, function: Callable[[Item], Result], item: Item) -> Result:
    """On a worker: run one task, until the time `end` of the wall clock, which all machines share."""
    return deadline.call(function, item, timeout=None if end is None else max(end - time.time(), 1e-6))
