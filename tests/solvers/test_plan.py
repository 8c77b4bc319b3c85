"""Which route the planner takes, what it records, and what a time limit leaves."""

import json
import logging
import pickle
import queue
import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import numpy as np
import pytest
import sympy
from click.testing import CliRunner
from support.structured import PLANNER, reduced

import ueigen_sym as ue
from ueigen_sym.cli import main, overtime
from ueigen_sym.numeric.batches import spread
from ueigen_sym.processes.forked import can_fork
from ueigen_sym.solvers import costs, plan
from ueigen_sym.solvers.clock import Clock
from ueigen_sym.solvers.progress import Overdue, reporter
from ueigen_sym.solvers.request import Request
from ueigen_sym.solvers.routes import exact
from ueigen_sym.solvers.routes.structure.core import LowRankCore
from ueigen_sym.solvers.routes.structure.low_rank import LowRankAnswer, null_cone, simple_part
from ueigen_sym.solvers.routes.structure.rank import proved_rank
from ueigen_sym.solvers.routes.structure.reduced import ReducedSystem
from ueigen_sym.solvers.whole import Whole
from ueigen_sym.spectrum.answers.base import answer_of
from ueigen_sym.spectrum.answers.certified import CertifiedAnswer
from ueigen_sym.spectrum.answers.partial import PartialAnswer
from ueigen_sym.spectrum.findings import findings
from ueigen_sym.spectrum.json import spectrum_json

needs_fork = pytest.mark.skipif(not can_fork(), reason="only a fork sees the patches")


def integers(order, n, seed=0):
    return np.random.default_rng(seed).integers(-9, 10, (n,) * order)


def with_double_root(A):
    """The first axis of a hypermatrix of order 3 becomes a double Z-eigenvector, with λ = 2."""
    A[:, 0, 0] = A[:, 0, 1] = A[:, 1, 0] = 0
    A[0, 0, 0] = A[1, 0, 1] = 2
    return A


def embedded(core, seed):
    """With one more coordinate, along which nothing changes. The Z-eigenvalues stay."""
    v = sympy.Matrix([random.Random(seed + k).randint(1, 2) for k in range(len(core) + 1)])
    reflection = np.array(sympy.eye(len(v)) - 2 * v * v.T / v.dot(v))[:, :-1]
    A = core.astype(object)
    for _ in range(core.ndim):
        A = np.tensordot(A, reflection, (0, 1))
    return ue.Eigenproblem(A.tolist(), "z")


def index_sums(order, n):
    return ue.Eigenproblem(ue.Hypermatrix.from_function((n,) * order, lambda *i: sum(i), base=1), "h")


def outline(spectrum):
    found = findings(spectrum)
    points = [
        (*(c.decimal(12) for c in (p.eigenvalue, *p.vector)), p.chart, p.multiplicity)
        for p in spectrum.points
    ]
    numbers = json.loads(json.dumps([points, [v.decimal(12) for v in found.eigenvalues.values]]))
    return _values(numbers), found.verdicts, [(f.chart, f.dimension) for f in spectrum.families]


def _values(item):
    return list(map(_values, item)) if isinstance(item, list) else item and float(item)


@pytest.fixture
def record(caplog):
    caplog.set_level(logging.INFO, "ueigen_sym")
    return lambda: "\n".join(caplog.messages)


@pytest.fixture
def no_elimination(monkeypatch):
    monkeypatch.setattr(exact, "answers", lambda *_: pytest.fail("it eliminates"))


def test_the_record_names_the_route(record):
    assert ue.eigenpairs(integers(3, 6), "z").complete
    assert "route: modular" in record() and "proved simple" not in record()


def test_a_dense_problem_with_a_double_root_is_tracked_whatever_the_estimate(record, no_elimination):
    spectrum = ue.eigenpairs(with_double_root(integers(3, 6)), "z")
    assert sorted(pair.multiplicity for pair in spectrum) == [1] * 61 + [2]
    assert "61 of 63 roots" in record() and "the count is closed" in record()


@pytest.mark.parametrize("seed", range(3))
def test_a_closed_core_agrees_with_elimination(seed, record, monkeypatch, tmp_path):
    monkeypatch.setattr(costs, "MOST_FOR_RADICALS", 0)
    problem = embedded(with_double_root(integers(3, 3, seed)), seed)
    ours = pickle.loads(pickle.dumps(reduced(problem)))
    assert "the count is closed" in record() and "elimination" not in record()
    assert [pair.multiplicity for pair in ours.eigenvectors(2)] == [2]
    ue.save(ours, tmp_path / "a.json")
    assert outline(ours) == outline(problem.solve(method="general")) == outline(ue.load(tmp_path / "a.json"))


def test_the_core_of_an_h_problem_is_closed_by_its_double_roots(no_elimination, tmp_path):
    spectrum = index_sums(4, 6).solve()
    assert spectrum.complete and len(spectrum.points) == 293 and spectrum.families[0].dimension == 4
    ue.save(spectrum, path := tmp_path / "a.json")
    assert ue.load(path).complete
    data = json.loads(path.read_text())
    data["answer"]["core"]["multiple"].pop()
    path.write_text(json.dumps(data))
    with pytest.raises(ue.InputError, match="damaged"):
        ue.load(path)


def test_a_zero_row_does_not_send_simple_pairs_to_elimination(no_elimination):
    A = np.random.default_rng(5).normal(size=(7, 7, 7))
    A[0] = 0
    spectrum = ue.eigenpairs(A, "z")
    assert len(spectrum) == 127 and len(spectrum.eigenvectors(0)) == 64


@needs_fork
def test_a_route_that_never_ends_leaves_time_for_tracking(monkeypatch):
    monkeypatch.setattr(plan, "ROUTES", (plan.Route("endless", lambda *_: [time.sleep(600)]),))
    monkeypatch.setattr(costs, "RESERVED_SHARE", 0.999)
    monkeypatch.setattr(costs, "RESERVED_SECONDS", 600)
    assert len(ue.eigenpairs(np.random.default_rng(0).normal(size=(5, 5, 5)), "z", timeout=300)) == 31


def test_the_method_certified_leaves_a_doubt_open(no_elimination):
    """Each pair of the lower block has several extensions, and nothing proves their eigenvalues equal."""
    spectrum = triangular().solve(method="certified")
    assert len(spectrum.points) == 16 and "nothing proves them equal" in " ".join(repr(spectrum).split())


@needs_fork
def test_elimination_while_reporting_ends_with_the_limit(monkeypatch):
    monkeypatch.setattr(overtime, "GRACE", 0.1)
    spectrum = ue.eigenpairs(np.random.default_rng(0).normal(size=(5, 5, 5)), "z")
    answer_of(spectrum).exact = lambda: time.sleep(600)

    def degree():
        try:
            return spectrum[0].eigenvalue.degree
        except ue.UndecidedError:
            return "undecided"

    budget = overtime.Overtime(answer_of(spectrum), time.monotonic())
    assert budget.run(degree) == "undecided" and budget.has_given_up


class Counting(ThreadPoolExecutor):
    tasks = 0

    def submit(self, *args):
        self.tasks += 1
        return super().submit(*args)


def triangular():
    A = np.random.default_rng(0).normal(size=(4, 4, 4))
    for index in product(range(2, 4), range(4), range(4)):
        A[index] *= min(index) >= 2
    return ue.Eigenproblem(A, "h")


@pytest.mark.parametrize("timeout", [None, pytest.param(600, marks=needs_fork)])
@pytest.mark.parametrize(
    ("problem", "route"), [(lambda: index_sums(4, 5), "low rank"), (triangular, "blocks")]
)
def test_the_reductions_use_the_executor(problem, route, timeout, record, monkeypatch):
    monkeypatch.setattr(costs, "REDUCTION_SECONDS", 0)
    with Counting(1) as threads:
        spectrum = problem().solve(executor=threads, timeout=timeout)
    assert spectrum.complete and threads.tasks and f"route: {route}" in record()


def test_a_busy_executor_does_not_outlast_the_limit():
    released = threading.Event()
    with ThreadPoolExecutor(1) as threads:
        threads.submit(released.wait)
        spectrum = ue.eigenpairs(integers(3, 8), "z", executor=threads, timeout=0.5)
        released.set()
    assert not spectrum.complete and not spectrum.points


@pytest.mark.parametrize(
    ("count", "size"), [(1, 16), (7, 16), (16, 16), (17, 16), (3280, 2750), (29524, 1400)]
)
def test_batches_hold_each_path_once_and_keep_two_workers_equally_busy(count, size):
    batches, loads = list(spread(count, size)), [0, 0]
    assert sorted(np.concatenate(batches)) == list(range(count)) and max(map(len, batches)) <= size
    for batch in batches:
        loads[loads.index(min(loads))] += len(batch)
    assert count <= size or max(loads) <= 0.55 * count


def test_verbose_shows_the_record_on_standard_error(tmp_path):
    (path := tmp_path / "a.toml").write_text('type = "z"\nA = [[2, 1], [1, 2]]\n')
    quiet, verbose = (CliRunner().invoke(main, ["solve", str(path), *more]) for more in ([], ["--verbose"]))
    assert quiet.stdout == verbose.stdout and not quiet.stderr and "elimination" in verbose.stderr


@pytest.mark.parametrize("vectors", [[[2, -4, -1, 0]], [[0, 1, 2, 1], [0, 1, -2, 1]], [[1, 1, 2, "I"]]])
def test_an_eliminated_core_of_an_h_problem_agrees_with_the_unreduced_solver(vectors, monkeypatch, tmp_path):
    monkeypatch.setattr(LowRankCore, "system", lambda _: None)
    problem = ue.Eigenproblem(ue.Hypermatrix.from_powers(vectors, 3), "h")
    ue.save(ours := reduced(problem), tmp_path / "a.json")
    assert outline(ours) == outline(problem.solve(method="general")) == outline(ue.load(tmp_path / "a.json"))


@pytest.mark.parametrize("seed", [34, 35, 36])
def test_a_sparse_core_is_closed_by_its_mixed_volume(seed, record, monkeypatch):
    monkeypatch.setattr(costs, "MOST_FOR_RADICALS", 0)
    chance, A = np.random.default_rng(seed), np.zeros((5, 5, 5), int)
    A[:4, :4, :4] = chance.integers(-3, 4, (4, 4, 4)) * (chance.random((4, 4, 4)) < 0.25)
    A[:, :2, :2] = 0
    ours = reduced(problem := ue.Eigenproblem(A, "z"))
    assert "mixed volume: the count is closed" in record() and "elimination" not in record()
    assert outline(ours) == outline(problem.solve(method="general"))


@pytest.mark.parametrize("twist", [0, sympy.I * sympy.pi / 10**60])
def test_conjugate_roots_of_a_real_core_give_conjugate_pairs_only_if_the_problem_is_real(twist):
    core, A = integers(3, 3, 1), np.zeros((4, 4, 4), object)
    A[:3, :3, :3] = core
    A[3, :3, :3] = (core[0] + 2 * core[1]).astype(object) * (sympy.pi + twist)
    values = [pair.eigenvalue for pair in reduced(ue.Eigenproblem(A.tolist(), "z"))]
    upper, lower = ([v for v in values if sign * complex(v.ball()).imag > 1e-3] for sign in (1, -1))
    near = [(a, b) for a, b in product(upper, lower) if abs(complex(a.ball() - b.ball().conjugate())) < 1e-9]
    assert near and all((a == b.conjugate()) == (twist == 0) for a, b in near)


def test_a_simple_root_may_share_its_eigenvalue_with_a_double_one_of_the_core(monkeypatch, record):
    """The simple root is (1, √2, 1)/2, with λ = 2. The planner settles that, and not whoever prints."""
    monkeypatch.setattr(costs, "MOST_FOR_RADICALS", 0)
    A, u = with_double_root(integers(3, 3)).astype(object), np.array([1, sympy.sqrt(2), 1])
    A[:, 2, 2] += [sympy.expand(c) for c in 4 * u - A @ u @ u]
    spectrum = reduced(ue.Eigenproblem(np.pad(A, (0, 2)).tolist(), "z"))
    assert "the count is closed" in record() and "the core: elimination" in record()
    assert sum(value == 2 for value in spectrum.eigenvalues) == 1
    assert sorted(pair.multiplicity for pair in spectrum.eigenvectors(2)) == [1, 2]


def test_an_elimination_that_is_cut_short_keeps_the_families_on_which_its_bound_rests(tmp_path):
    A = np.zeros((5, 5, 5), int)
    A[2:, 2:, 2:] = with_double_root(integers(3, 3))
    problem = ue.Eigenproblem(A, "z")
    core = ReducedSystem(rank := proved_rank(problem))
    known = LowRankAnswer(rank, simple_part(core, PLANNER.roots(core.target_system())), null_cone(rank))
    charts = next(exact.answers(problem, "general", None, Clock()))
    ue.save(ue.Spectrum(problem, PartialAnswer(problem, charts, known)), tmp_path / "a.json")
    spectrum = ue.load(tmp_path / "a.json")
    assert answer_of(spectrum).missing == 2 and not spectrum.complete
    assert [(family.chart, family.dimension) for family in spectrum.families] == [((0,), 1)]
    assert 0 in spectrum.eigenvalues and "incomplete" in repr(spectrum).lower()
    assert len(spectrum_json(spectrum, findings(spectrum), digits=10)["families"]) == 1


def test_an_elimination_that_goes_first_for_the_polynomials_is_announced_if_it_is_slow(monkeypatch):
    monkeypatch.setattr(exact, "answers", lambda *_: iter(()))
    planner = plan.Planner(Request(wants_polynomials=True), Clock())
    events = planner.events(ue.Eigenproblem(with_double_root(integers(3, 7)), "z"))
    assert ["--no-polynomials" in event for event in events if isinstance(event, Overdue)] == [True]


def test_one_doubtful_root_is_enough_to_hand_over_to_elimination(monkeypatch):
    """Each doubtful root is refined to 4,096 bits, which is wasted once elimination is to follow."""
    monkeypatch.setattr(CertifiedAnswer, "missing", property(lambda _: pytest.fail("all roots are refined")))
    monkeypatch.setattr(CertifiedAnswer, "is_settled", False)
    monkeypatch.setattr(Whole, "is_worth_tracking", lambda _: True)
    A = np.zeros((3, 3, 3), int)
    A[0, 0, 0], A[1, 1, 1], A[2, 2, 2] = 1, 2, 3
    assert len(ue.eigenpairs(A, "z")) == 7


def test_a_large_h_problem_whose_paths_nearly_all_fail_is_soon_eliminated(monkeypatch):
    """The blocks share the eigenvalue −1, so there are families."""
    monkeypatch.setattr(plan, "closers", lambda: pytest.fail("the count cannot be closed"))
    form = "+".join(f"{k + 1}*x{k}^4 + x{k}^3*y{k} - y{k}^4" for k in range(4))
    spectrum = ue.eigenpairs(ue.Hypermatrix.from_form(form), "h")
    assert spectrum.complete and spectrum.eigenvectors(-1).families


def test_a_degenerate_core_of_an_easy_rank_is_not_tracked_again(caplog):
    problem = ue.Eigenproblem(ue.Hypermatrix.from_form("(a + b + c + d)^4 + (b + c + d + e)^4"), "h")
    with caplog.at_level(logging.INFO, "ueigen_sym"):
        spectrum = problem.solve()
    tracked = {record.args[0] for record in caplog.records if "roots are proved" in record.msg}
    assert tracked == {"the core"} and spectrum.complete and spectrum.families


def test_singular_tuples_get_no_advice_about_charts():
    problem = ue.Eigenproblem(integers(3, 4), "singular")
    events = plan.Planner(Request(wants_charts=True), Clock()).events(problem)
    assert not [event for event in events if isinstance(event, str)]


def test_slow_closers_are_announced_unless_a_newer_notice_comes(monkeypatch):
    events = PLANNER.events(ue.Eigenproblem(with_double_root(integers(3, 6)), "z"))
    (notice,) = (event for event in events if isinstance(event, Overdue))
    assert notice.startswith("61 simple solutions are proved")
    monkeypatch.setattr(costs, "LONG_SECONDS", 0.5)
    heard = queue.Queue()
    with reporter(False, heard.put) as report:
        report(notice)
        report(Overdue("newer"))
        assert heard.get(timeout=600) == "newer"
