"""Time limits that also stop a long FLINT call, by computing in a child process that can be killed."""

import gc
import math
import multiprocessing
import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, suppress
from multiprocessing.connection import Connection
from numbers import Real
from typing import Any, TypeVar

from .errors import InputError, OutOfTimeError, UndecidedError

Result = TypeVar("Result")

_is_child = False


def in_background() -> bool:
    """Whether this is a child process or a second thread, which must not write to the user's display."""
    spawned = multiprocessing.parent_process() is not None
    return _is_child or spawned or threading.current_thread() is not threading.main_thread()


def checked(timeout: Any) -> float | None:
    """A time limit in seconds, or None for none."""
    if timeout is not None and (
        isinstance(timeout, bool) or not isinstance(timeout, Real) or not float(timeout) > 0
    ):
        raise InputError(f"timeout must be a positive number of seconds, not {timeout!r:.40}")
    return None if timeout is None or timeout == math.inf else float(timeout)


def call(function: Callable[..., Result], *args: Any, timeout: float | None = None) -> Result:
    """function(*args), or `OutOfTimeError` after `timeout` seconds."""
    with closing(stream(_once, function, *args, timeout=timeout)) as results:
        return next(results)


def _once(function: Callable[..., Result], *args: Any) -> Iterator[Result]:
    yield function(*args)


def stream(
    generator: Callable[..., Iterable[Result]], *args: Any, timeout: float | None = None, apart: bool = False
) -> Any:
    """Yield the items of generator(*args) as they come, then raise `OutOfTimeError` if time runs out.

    `apart` uses a child process even without a limit, so that Ctrl-C is obeyed during a FLINT call.
    """
    timeout = checked(timeout)
    if timeout is None and not (apart and hasattr(os, "fork")):
        yield from generator(*args)
        return
    end = math.inf if timeout is None else time.monotonic() + timeout
    receiver, sender = multiprocessing.Pipe(duplex=False)
    stop = _start(sender, generator, args, timeout)
    sender.close()
    try:
        while True:
            while not receiver.poll(max(0.0, min(end - time.monotonic(), 3600))):
                if time.monotonic() >= end:
                    raise OutOfTimeError(f"out of time after {timeout:g} s")
            try:
                kind, item = receiver.recv()
            except (EOFError, OSError):
                if time.monotonic() >= end:
                    raise OutOfTimeError(f"out of time after {timeout:g} s") from None
                raise UndecidedError("the computation was stopped, probably for lack of memory") from None
            if kind == "end":
                return
            if kind == "error":
                raise item
            yield item
    finally:
        stop()
        receiver.close()


def _start(sender: Connection, generator: Any, args: Any, timeout: float | None) -> Callable[[], None]:
    """Start the child, and return what stops it. A bare fork works inside pools' workers too."""
    if not hasattr(os, "fork"):
        process = multiprocessing.get_context("spawn").Process(target=_serve, args=(sender, generator, args))
        process.start()
        return process.kill
    parent = os.getpid()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # the child uses none of the parent's threads
        child = os.fork()
    if child == 0:
        try:
            gc.freeze()  # the parent's sockets and files must not be finalised here
            _die_with(parent, timeout)
            _serve(sender, generator, args)
        finally:
            os._exit(0)

    def stop() -> None:
        with suppress(ProcessLookupError, ChildProcessError):
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)

    return stop


def _die_with(parent: int, timeout: float | None) -> None:
    """Keep the child from running on if the parent is killed before it can stop it."""
    for number in (signal.SIGINT, signal.SIGALRM):
        signal.signal(number, signal.SIG_DFL)
    if timeout is not None:
        signal.alarm(min(math.ceil(timeout) + 5, 2**30))
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(1, signal.SIGKILL)  # PR_SET_PDEATHSIG
        if os.getppid() != parent:
            os._exit(0)


def _serve(sender: Connection, generator: Any, args: Any) -> None:
    global _is_child
    _is_child = True
    try:
        for item in generator(*args):
            sender.send(("item", item))
        sender.send(("end", None))
    except Exception as error:
        sender.send(("error", error))
