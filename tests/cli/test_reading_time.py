"""`--timeout` covers the reading of the input."""

import itertools
import signal
import subprocess
import sys
from types import SimpleNamespace

import pytest

from ueigen_sym.cli import reading_time
from ueigen_sym.errors import OutOfTimeError

needs_alarm = pytest.mark.skipif(not hasattr(signal, "SIGALRM"), reason="there is no alarm signal")


@needs_alarm
def test_input_that_never_ends_is_given_up():
    command = [sys.executable, "-m", "ueigen_sym", "solve", "-", "--timeout", "0.1"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        assert process.wait(600) == 3
        assert process.stderr.read() == "ueigen: out of time after 0.1 s, while reading the input\n"


@needs_alarm
def test_a_reader_cannot_take_the_alarm_for_a_damaged_file(monkeypatch):
    def read():
        try:
            signal.pause()
        except Exception:
            return "damaged"

    monkeypatch.setattr(reading_time, "_GRACE", 0.2)
    with pytest.raises(OutOfTimeError, match="while reading"):
        reading_time.read_in_time(read, 0.01)
    assert signal.getsignal(signal.SIGALRM) is signal.SIG_DFL and not any(
        signal.getitimer(signal.ITIMER_REAL)
    )


@pytest.mark.parametrize(
    ("timeout", "taken", "left"), [(60, 0.9, 60), (60, 20.5, 40), (2, 4, 1), (0.5, 2, 0.5), (1e300, 1, 1e300)]
)
def test_the_reading_counts_against_the_limit(timeout, taken, left, monkeypatch):
    monkeypatch.setattr(reading_time, "time", SimpleNamespace(monotonic=itertools.count(0, taken).__next__))
    assert reading_time.read_in_time(lambda: "read", timeout) == ("read", left)
