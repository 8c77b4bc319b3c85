"""Charts and batches on executors give the same answer, in the same order, as one process."""

import json
import logging
import multiprocessing
import subprocess
import sys
from collections import Counter
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from support.examples import EXAMPLES

import ueigen_sym as ue
from ueigen_sym.solvers import costs, tasks
from ueigen_sym.solvers.routes import tucker
from ueigen_sym.solvers.routes.structure.core import LowRankCore
from ueigen_sym.spectrum.answers import certified
from ueigen_sym.spectrum.answers.base import answer_of
from ueigen_sym.spectrum.pairs import origin_of


def problems():
    """One for the modular path, one with a family, one with multiple points and one with several factors."""
    dense = ue.Hypermatrix.from_function(
        (3, 3, 3, 3), lambda i, j, k, m: (7 * i + 5 * j * j + k * m + i * m) ** 3 % 23 - 11
    )
    return [
        ue.Eigenproblem(dense, "h"),
        ue.Eigenproblem(ue.Hypermatrix.from_form("(y^2 + z^2)^2 - x^4"), "z"),
        ue.Eigenproblem(ue.Hypermatrix.from_form("3*x*y*z"), "h"),
        ue.Eigenproblem(ue.Hypermatrix([[[1, 2], [0, 1]], [[3, 0], [1, 1]]]), "markov", vectors="universal"),
    ]


@pytest.fixture(scope="module")
def alone():
    return [problem.solve() for problem in problems()]


def assert_same(spectra, expected):
    assert all(spectrum.complete for spectrum in spectra)
    assert spectra == expected
    assert list(map(repr, spectra)) == list(map(repr, expected))


@pytest.fixture(scope="module", params=["threads", "processes"])
def executor(request):
    # Spawned workers share no memory with this process, like those on another machine.
    spawn = multiprocessing.get_context("spawn")
    with ThreadPoolExecutor(2) if request.param == "threads" else ProcessPoolExecutor(2, spawn) as pool:
        yield pool


def test_charts(executor, alone):
    assert_same([problem.solve(executor=executor) for problem in problems()], alone)


def test_a_batch(executor, alone):
    assert_same(list(executor.map(ue.Eigenproblem.solve, problems())), alone)


class Counting(Executor):
    def __init__(self):
        self.tasks, self.functions = 0, Counter()

    def submit(self, function, *args):
        self.tasks += 1
        self.functions[function] += 1
        future = Future()
        future.set_result(function(*args))
        return future


def test_each_chart_is_one_task(alone):
    problem, executor = problems()[3], Counting()
    assert problem.solve(method="general", executor=executor) == alone[3]
    assert executor.tasks == len(problem.charts()) == 4


def test_jobs_do_not_change_the_output():
    command = [sys.executable, "-m", "ueigen_sym", "solve", "--json", str(EXAMPLES / "circle_and_point.toml")]
    one, two = (subprocess.run([*command, "--jobs", n], capture_output=True, check=True).stdout for n in "12")
    assert one == two and json.loads(one)["families"]


def test_a_local_dask_cluster(alone):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        executor = client.get_executor()
        assert_same(list(executor.map(ue.Eigenproblem.solve, problems())), alone)
        assert_same([problems()[1].solve(executor=executor, timeout=600)], alone[1:2])


def tracked_problems():
    """Dense ones of several types, and ones with zero, equal, rational or imaginary coordinates."""
    random = np.random.default_rng(5)
    dense = [("z", 3), ("z", 4), ("h", 3), ("markov", 3), ("singular", 3)]
    yield from (ue.Eigenproblem(random.normal(size=(3,) * order), kind) for kind, order in dense)
    A = random.integers(-9, 10, size=(4, 4, 4))
    yield ue.Eigenproblem(A + 1j * random.integers(-9, 10, size=A.shape), "z")
    yield ue.Eigenproblem(A, "diffusion", D=np.diag([1, -2, 3, -1]))
    swap = np.ix_(*[[1, 0, 2, 3]] * 3)
    yield ue.Eigenproblem(A + A[swap], "h")
    A[0, 1:, 1:] = 0
    yield ue.Eigenproblem(A, "z")
    yield ue.Eigenproblem(ue.Hypermatrix.from_form("x^4 + 2*y^4 - 3*z^4"), "z")


@pytest.mark.parametrize("problem", list(tracked_problems()))
def test_points_that_workers_settle_are_the_same(problem, executor, monkeypatch):
    def described(spectrum):
        numbers = [(pair.eigenvalue, *sum(pair.vectors, ())) for pair in spectrum.points]
        digits = [[x.decimal(count) for x in row] for count in (12, 50) for row in numbers]
        charts = [(pair.chart, pair.is_real) for pair in spectrum.points]
        return spectrum.complete, spectrum.notes, answer_of(spectrum).is_special, charts, digits

    expected = described(problem.solve(method="certified"))
    monkeypatch.setattr(certified, "_LEAST_SHARED", 1)
    monkeypatch.setattr(certified, "_MOST_IN_A_SHARE", 4)
    shared = problem.solve(method="certified", executor=executor)
    assert expected[0] and described(shared) == expected


def test_workers_leave_only_the_real_points_to_the_caller(monkeypatch):
    monkeypatch.setattr(certified, "_LEAST_SHARED", 1)
    executor = Counting()
    spectrum = next(tracked_problems()).solve(method="certified", executor=executor)
    has_balls = [origin_of(pair).point._known[0] > 0 for pair in spectrum.points]
    assert executor.tasks == 3 and has_balls == [pair.is_real for pair in spectrum.points]
    assert not all(has_balls)


def curved_core():
    matrix = [[1, 2, 0], [3, -1, 0], [0, 0, 0]]
    return ue.Eigenproblem(np.einsum("i,jk->ijk", [1, 2], matrix).tolist(), "singular")


def sum_of_cubes():
    return ue.Eigenproblem(ue.Hypermatrix.from_form("(a + 2*b + c)^3 + sqrt(2)*(a - b + 3*c)^3"), "h")


def hyperpath():
    return ue.Eigenproblem(ue.Hypermatrix.from_hypergraph([(0, 1, 2), (2, 3, 4)]), "h")


@pytest.mark.parametrize(
    ("problem", "route"),
    [(curved_core, "low multilinear rank"), (sum_of_cubes, "low rank"), (hyperpath, "toric")],
)
def test_the_routes_share_their_elimination(problem, route, executor, monkeypatch, caplog):
    for module in (costs, tucker):
        monkeypatch.setattr(module, "REDUCTION_SECONDS", 0)
    monkeypatch.setattr(costs, "EASY_RANK", 0)
    monkeypatch.setattr(LowRankCore, "system", lambda core: None)
    counting = Counting()
    with caplog.at_level(logging.INFO, "ueigen_sym"):
        shared = [problem().solve(method="exact", executor=workers) for workers in (executor, counting)]
    assert f"route: {route}" in caplog.messages and counting.functions[tasks._until] > 1
    assert_same(shared, [problem().solve(method="exact")] * 2)
    assert shared[0] == problem().solve(method="general")


def test_a_late_task_does_not_hold_back_the_others():
    def late_at_two(number):
        if number == 2:
            raise ue.OutOfTimeError("out of time")
        return number

    found = []
    with ThreadPoolExecutor(2) as threads, pytest.raises(ue.OutOfTimeError):
        found.extend(tasks.Tasks(threads).map(late_at_two, [1, 2, 3]))
    assert found == [1, 3]
