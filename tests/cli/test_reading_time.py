"""`--timeout` covers the reading of the input."""

import itertools
import signal
import subprocess
import sys
import time
from types import SimpleNamespace

import pytest

from ueigen_sym.cli import reading_time
from ueigen_sym.errors import OutOfTimeError

needs_alarm = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="there is no timer")


@needs_alarm
def test_a_formula_that_takes_minutes_is_given_up():
    text = 'type = "z"\nA = { formula = "sin(i*j + k*l) + 1/(i + j*k + l^2)", shape = [40, 40, 40, 40] }'
    command = [sys.executable, "-m", "ueigen_sym", "solve", "-", "--timeout", "0.1"]
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (3, "ueigen: out of time after 0.1 s, while reading the input\n")


def test_waiting_for_input_does_not_count(monkeypatch):
    monkeypatch.setattr(reading_time, "_GRACE", 0.2)
    assert reading_time.read_in_time(lambda: time.sleep(0.5), 0.1) == (None, 0.1)


@needs_alarm
def test_a_reader_cannot_take_the_alarm_for_a_damaged_file(monkeypatch):
    def read():
        try:
            while True:
                sum(range(1000))
        except Exception:
            return "damaged"

    monkeypatch.setattr(reading_time, "_GRACE", 0.2)
    with pytest.raises(OutOfTimeError, match="while reading"):
        reading_time.read_in_time(read, 0.01)
    assert signal.getsignal(signal.SIGPROF) is signal.SIG_DFL and not any(
        signal.getitimer(signal.ITIMER_PROF)
    )


@pytest.mark.parametrize(
    ("timeout", "taken", "left"), [(60, 0.9, 60), (60, 20.5, 40), (2, 4, 1), (0.5, 2, 0.5), (1e300, 1, 1e300)]
)
def test_the_reading_counts_against_the_limit(timeout, taken, left, monkeypatch):
    monkeypatch.setattr(
        reading_time, "time", SimpleNamespace(process_time=itertools.count(0, taken).__next__)
    )
    assert reading_time.read_in_time(lambda: "read", timeout) == ("read", left)
