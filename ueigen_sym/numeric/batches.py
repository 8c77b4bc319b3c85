"""Dividing paths into batches, and running those here or on an executor.

The batches depend on the system alone and are read in order, so no result depends on the executor.
"""

from __future__ import annotations

import itertools
import math
import os
import pickle
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from functools import lru_cache
from typing import Generic, TypeVar

import numpy as np

from ..threads import cached_property
from .forms import Array

Item = TypeVar("Item")
Result = TypeVar("Result")

_PENDING = 256
"""Batches that an executor holds at once."""
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3
"""The options of glibc's `mallopt`."""
_DEFAULT_MMAP_THRESHOLD, _KEPT_BYTES = 128 * 1024, 32 * 2**20


def even_parts(count: int, size: int) -> int:
    """The least even number of parts, of at most `size` items each, that hold `count` items."""
    return 2 * math.ceil(count / (2 * size))


def spread(count: int, size: int) -> Iterator[Array]:
    """The numbers below `count`, in batches of at most `size`, each of which is spread over the whole range.

    The batches are equal, and even in number, so that two workers end together. A fifth of the last is split
    off and goes first, so that a degenerate system soon shows.
    """
    parts = 1 if count <= size else even_parts(count, size)
    first = count if count < 0.4 * size else count // parts // 5
    length = -(-count // parts)
    stride = next(k for k in itertools.count(count * 618 // 1000) if math.gcd(k, count) == 1)
    for start, stop in itertools.pairwise(itertools.chain([0], range(first, count, length), [count])):
        if start < stop:
            yield np.array([k * stride % count for k in range(start, stop)])


def results(
    executor: Executor | None, work: Callable[[Item], Result], batches: Iterable[Item]
) -> Iterator[Result]:
    """work(batch) for each batch, in order. Closing the iterator cancels those that have not begun."""
    if executor is None:
        yield from (_run(work, batch) for batch in batches)
        return
    pending: deque[Future[Result]] = deque()
    work = _SentOften(work)
    try:
        for batch in batches:
            pending.append(executor.submit(_run, work, batch))
            if len(pending) >= _PENDING:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()


class _SentOften(Generic[Item, Result]):
    """A function that is pickled only once, and that a worker unpickles only once for all its batches.

    The tables of a system at order 4, dimension 10 take 0.1 s to build, or a tenth of a batch's time.
    """

    def __init__(self, function: Callable[[Item], Result]) -> None:
        self._function = function

    def __call__(self, item: Item) -> Result:
        return self._function(item)

    @cached_property
    def _pickled(self) -> bytes:
        return pickle.dumps(self._function)

    def __reduce__(self) -> tuple[object, ...]:
        return _unpickled, (self._pickled,)


@lru_cache(maxsize=1)
def _unpickled(content: bytes) -> object:
    return pickle.loads(content)


def _run(work: Callable[[Item], Result], batch: Item) -> Result:
    with _keeping_freed_memory():
        return work(batch)


@contextmanager
def _keeping_freed_memory() -> Iterator[None]:
    """Within the block, lift a low `MALLOC_TRIM_THRESHOLD_`, which Dask sets for its workers.

    With it, glibc maps and unmaps every temporary array, and tracking at order 4, dimension 8 takes 5.2 s in
    place of 2.3 s. Without it, `retain_scratch_memory` is enough.
    """
    threshold = os.environ.get("MALLOC_TRIM_THRESHOLD_", "")
    if sys.platform != "linux" or not threshold.isdecimal() or int(threshold) >= _KEPT_BYTES:
        yield
        return
    import ctypes

    mallopt = getattr(ctypes.CDLL(None), "mallopt", lambda option, value: 0)  # musl has none
    mallopt(_M_MMAP_THRESHOLD, _KEPT_BYTES)
    mallopt(_M_TRIM_THRESHOLD, 2 * _KEPT_BYTES)
    try:
        yield
    finally:
        mapped = os.environ.get("MALLOC_MMAP_THRESHOLD_", "")
        mallopt(_M_MMAP_THRESHOLD, int(mapped) if mapped.isdecimal() else _DEFAULT_MMAP_THRESHOLD)
        mallopt(_M_TRIM_THRESHOLD, int(threshold))
