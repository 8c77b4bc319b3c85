"""What lets threads share the package, although FLINT, mpmath and Python have one set of settings for all."""

import functools
import gc
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING

arithmetic = threading.RLock()
"""Held while a working precision is changed, or a cache of balls. Never yield or wait for a thread with it.

There is only this one lock, so that no two can be taken in opposite orders.
"""

if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=arithmetic.acquire, after_in_parent=arithmetic.release, after_in_child=arithmetic.release
    )

if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property as cached_property
else:

    class cached_property(functools.cached_property):
        """Python 3.11 holds a lock for all instances while it computes, which deadlocks with `arithmetic`."""

        def __init__(self, function):
            super().__init__(function)
            self.lock = nullcontext()


_limits: list[int] = []
"""Python's limit on digits as each running `long_integers` found it. The first is the user's."""


@contextmanager
def long_integers() -> Iterator[None]:
    """Lift Python's limit on the digits of a printed integer, until the last thread that needs it is done."""
    with arithmetic:
        _limits.append(sys.get_int_max_str_digits())
        sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        with arithmetic:
            sys.set_int_max_str_digits(_limits.pop())


_thresholds: list[tuple[int, int, int]] = []
"""The garbage collector's thresholds as each running `seldom_collecting` found them."""


@contextmanager
def seldom_collecting() -> Iterator[None]:
    """Search for reference cycles only rarely, until the last thread that asked for this is done.

    Loading SymPy or listing thousands of eigenpairs makes many objects that last, and each search visits all.
    """
    with arithmetic:
        _thresholds.append(gc.get_threshold())
        if 0 < gc.get_threshold()[0] < 200_000:  # 0 means that the user has switched collection off
            gc.set_threshold(200_000)
    try:
        yield
    finally:
        with arithmetic:
            gc.set_threshold(*_thresholds.pop())


def assume_lasting() -> None:
    """Move all objects to the garbage collector's oldest generation, without the usual search for cycles.

    A command's modules and answers last until it ends, and one search through them takes a tenth of a short
    run. Garbage among them is found much later, so this is not for functions that a program may call often.
    """
    if not gc.get_freeze_count():  # objects that someone has frozen must stay so
        gc.freeze()
        gc.unfreeze()
