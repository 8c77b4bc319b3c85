"""The share of `--timeout` that reading the input takes.

Reading happens in this process, since sending a large problem back from a child would cost as much again.
Only its processor time counts, so a slow program at the other end of a pipe is waited for.
"""

import math
import signal
import threading
import time
from collections.abc import Callable
from types import FrameType
from typing import TypeVar

from ..errors import OutOfTimeError

Result = TypeVar("Result")

_GRACE = 3.0
"""Seconds past the limit for reading, so that a short limit still gives a report of what is missing."""
_LEAST_LEFT = 1.0
"""Seconds that are left for the computation, however long the reading took."""
_LONGEST_TIMER = 1e8
"""The operating system refuses far longer ones."""


class _Alarm(BaseException):
    """Stops the reading. It is no `Exception`, which a reader would take for a fault of the file."""


def read_in_time(read: Callable[[], Result], timeout: float) -> tuple[Result, float]:
    """Return the result of `read`, and what is left of the limit after the whole seconds that it took.

    Raises:
        OutOfTimeError: If reading outlasts the limit. Without a timer, as on Windows, it is not stopped.
    """
    start = time.process_time()
    try:
        result = _with_alarm(read, min(timeout + _GRACE, _LONGEST_TIMER)) if _has_free_timer() else read()
    except _Alarm:
        raise OutOfTimeError(f"out of time after {timeout:g} s, while reading the input") from None
    return result, max(timeout - math.floor(time.process_time() - start), min(timeout, _LEAST_LEFT))


def _has_free_timer() -> bool:
    if not hasattr(signal, "setitimer") or threading.current_thread() is not threading.main_thread():
        return False
    return signal.getsignal(signal.SIGPROF) is signal.SIG_DFL


def _with_alarm(read: Callable[[], Result], seconds: float) -> Result:
    def ring(number: int, frame: FrameType | None) -> None:
        raise _Alarm

    signal.signal(signal.SIGPROF, ring)
    try:
        signal.setitimer(signal.ITIMER_PROF, seconds)
        return read()
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
