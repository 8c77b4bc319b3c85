"""What is left when a solution is cut short, and what the user is told."""

import queue

import numpy as np
import pytest

import ueigen_sym as ue
from ueigen_sym.solvers import costs
from ueigen_sym.solvers.clock import Clock
from ueigen_sym.solvers.driver import Request, best_spectrum
from ueigen_sym.solvers.plan import Planner
from ueigen_sym.spectrum.answers.base import answer_of


def doubles(order, n):
    return np.random.default_rng(0).normal(size=(n,) * order)


@pytest.fixture
def no_closer(monkeypatch):
    """As for a problem whose count no closer can account for."""
    monkeypatch.setattr(Planner, "close", lambda *_: None)


def stopped(problem, charts, stop, **request):
    """Solved until the exact solver has finished so many charts. Returns the spectrum and the notices."""

    def progress(done, total):
        if (done, total) == (charts, len(problem.charts())):
            raise stop

    notices = []
    return best_spectrum(problem, Request(**request), Clock(apart=True), progress, notices.append), notices


@pytest.mark.parametrize("stop", [KeyboardInterrupt, ue.OutOfTimeError, ue.UndecidedError])
@pytest.mark.parametrize("charts", [0, 2])
def test_a_degenerate_problem_keeps_its_simple_pairs(stop, charts, tmp_path, no_closer):
    A = doubles(3, 6)
    A[:, 0, 0] = A[:, 0, 1] = A[:, 1, 0] = 0  # the first axis is then a double solution, with λ = 0
    spectrum, _ = stopped(ue.Eigenproblem(A, "z"), charts, stop)
    assert (spectrum.complete, len(spectrum.points), spectrum.missing) == (False, 61, 2)
    assert "INCOMPLETE" in repr(spectrum)
    assert list(answer_of(spectrum).real_verdicts()) == [value.is_real for value in spectrum.eigenvalues]
    with pytest.raises(ue.UndecidedError):
        assert 0 in spectrum.eigenvalues
    ue.save(spectrum, tmp_path / "a.json")
    loaded = ue.load(tmp_path / "a.json")
    assert (loaded.complete, len(loaded.points), loaded.missing) == (False, 61, 2)


def test_long_polynomials_are_announced_and_the_answer_survives_them():
    spectrum, notices = stopped(
        ue.Eigenproblem(doubles(3, 7), "z"), 0, KeyboardInterrupt, wants_polynomials=True
    )
    assert spectrum.complete and len(spectrum) == 127 and "--no-polynomials" in notices[0]


def test_hours_are_announced_at_the_start():
    def stop(done, total):
        raise ue.OutOfTimeError

    notices = []
    spectrum = best_spectrum(ue.Eigenproblem(doubles(3, 22), "z"), Request(), Clock(), stop, notices.append)
    assert "hours" in notices[0] and not spectrum.complete and not spectrum.points


def test_ctrl_c_stops_a_script():
    def stop(done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ue.eigenpairs(doubles(3, 6), "z", progress=stop)


def test_a_degenerate_transcendental_problem_says_why_it_is_incomplete():
    notices = []
    spectrum = best_spectrum(
        ue.Eigenproblem([["pi", "E"], [0, "pi"]], "h"), Request(), Clock(), False, notices.append
    )
    assert not spectrum.complete and "algebraic entries" in notices[0]


@pytest.mark.parametrize("is_slow", [False, True])
def test_a_small_elimination_is_announced_only_once_it_is_slow(is_slow, no_closer, monkeypatch):
    monkeypatch.setattr(costs, "TRACKING_SECONDS", 0)
    monkeypatch.setattr(costs, "LONG_SECONDS", 0 if is_slow else 600)
    A, notices = doubles(3, 3), queue.SimpleQueue()
    A[:, 0, 0] = A[:, 0, 1] = A[:, 1, 0] = 0

    def progress(done, total):
        if is_slow and (done, total) == (0, 3):
            heard = iter(lambda: notices.get(timeout=600), None)
            assert "5 simple solutions" in next(notice for notice in heard if "exact solver" in notice)

    assert best_spectrum(ue.Eigenproblem(A, "z"), Request(), Clock(), progress, notices.put).complete
    assert notices.empty() or (is_slow and "accounting" in notices.get() and notices.empty())


def test_a_hopeless_elimination_is_announced(no_closer):
    A = doubles(3, 8)
    A[:, 0, 0] = A[:, 0, 1] = A[:, 1, 0] = 0
    A[0, 1, 1] = 1e-90  # long entries make elimination slow
    spectrum, notices = stopped(ue.Eigenproblem(A, "z"), 0, KeyboardInterrupt)
    assert (
        "253 simple solutions" in notices[0] and "exact solver" in notices[0] and len(spectrum.points) == 253
    )
