"""How far a solution is, on a terminal or in Jupyter."""

import logging
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

from ..deadline import in_background
from ..errors import InputError
from . import costs

if TYPE_CHECKING:
    from IPython.display import DisplayHandle

_PATIENCE = 1.0
"""Seconds before the display appears unasked."""

Progress = Callable[[int, int], None] | bool | None
"""A function of (done, total), or whether to show the display; by default it appears in interactive use."""


class Count(NamedTuple):
    done: int
    total: int
    what: str


class Overdue(str):
    """A notice that is given after `LONG_SECONDS`, unless the solver has ended or has a newer one."""


def _in_jupyter() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel")


def is_interactive() -> bool:
    return not in_background() and (_in_jupyter() or (hasattr(sys, "ps1") and sys.stderr.isatty()))


@contextmanager
def reporter(
    progress: Progress, notify: Callable[[str], None] | None
) -> Iterator[Callable[[Count | str], None]]:
    """Provide a function that shows counts and notices. A command passes `notify`, and is interactive."""
    if not callable(progress) and progress not in (None, True, False):
        raise InputError("progress must be True, False or a function of (done, total)")
    display, start, last = _Display(), time.monotonic(), None
    timers: list[threading.Timer] = []
    is_shown = progress is True or (progress is None and (notify is not None or is_interactive()))

    def report(event: Count | str) -> None:
        nonlocal last
        elapsed = time.monotonic() - start
        if isinstance(event, str) and timers:
            timers[-1].cancel()
        if isinstance(event, Overdue):
            timers.append(threading.Timer(costs.LONG_SECONDS, report, [str(event)]))
            timers[-1].start()
        elif isinstance(event, str):
            display.clear()
            if notify is not None:
                notify(event)
            elif is_shown:
                print(event, file=sys.stderr)
            elif progress is not False:
                logging.getLogger("ueigen_sym").warning(event)
        elif callable(progress):
            if event != last:
                progress(event.done, event.total)
            last = event
        elif is_shown and (progress or elapsed > _PATIENCE):
            display.show(f"{event.done:,} of {event.total:,} {event.what}, {elapsed:.0f} s")

    try:
        yield report
    finally:
        for timer in timers:
            timer.cancel()
        display.clear()


class _Display:
    """One line of progress that is overwritten in place, on a terminal or in Jupyter."""

    def __init__(self) -> None:
        self.handle: DisplayHandle | None = None
        self.width = 0

    def show(self, text: str) -> None:
        if not _in_jupyter():
            print(f"\r{text:{self.width}}", end="" if text else "\r", file=sys.stderr, flush=True)
        elif self.handle is None:
            from IPython.display import display

            self.handle = display({"text/plain": text}, raw=True, display_id=True)
        else:
            self.handle.update({"text/plain": text}, raw=True)
        self.width = len(text)

    def clear(self) -> None:
        if self.width:
            self.show("")
