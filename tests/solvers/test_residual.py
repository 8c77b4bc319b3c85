"""Multiple points close the count: against the exact solver, against Singular, and at planted roots."""

import json
import pickle
import shutil
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from random import Random
from unittest.mock import Mock

import numpy as np
import pytest
import sympy
from support.oracle import disagreements
from support.planted import a, planted, sparse

import ueigen_sym as ue
from ueigen_sym.exact.enclosed import is_enclosed
from ueigen_sym.files.answers import from_data, to_data
from ueigen_sym.numeric import search
from ueigen_sym.numeric.roots import Roots
from ueigen_sym.solvers.routes import exact, residual
from ueigen_sym.solvers.routes.homotopy import target_system_of
from ueigen_sym.solvers.routes.structure.low_rank import lifted_answer
from ueigen_sym.solvers.routes.structure.rank import proved_rank
from ueigen_sym.solvers.routes.structure.reduced import ReducedSystem
from ueigen_sym.spectrum.answers.algebraic_points import Recognizer
from ueigen_sym.spectrum.answers.base import answer_of
from ueigen_sym.spectrum.spectrum import Spectrum


def tracked(problem):
    *_, roots = search.find_roots(target_system_of(problem), exhaustive=True, thorough=False)
    return roots


def closed(problem):
    """The closer's spectrum, or None. No polynomials stand behind it, so nothing can be eliminated."""
    roots = tracked(problem)
    answer = None if roots.complete else residual.close(problem, roots)
    return None if answer is None else Spectrum(problem, answer)


def multiplicities(spectrum):
    return sorted(pair.multiplicity for pair in spectrum.points if pair.multiplicity != 1)


def digits(numbers):
    return [tuple(map(sympy.Rational, number.decimal(18))) for number in numbers]


def summary(spectrum):
    points = [
        (digits([pair.eigenvalue, *(c for x in pair.vectors for c in x)]), pair.chart, pair.multiplicity)
        for pair in spectrum.points
    ]
    left_out = spectrum.unscalable, [(x.chart, x.dimension) for x in spectrum.at_infinity]
    verdicts = list(answer_of(spectrum).real_verdicts())
    return spectrum.complete, len(spectrum.families), points, digits(spectrum.eigenvalues), verdicts, left_out


def small_sparse(seed):
    kind = ["z", "h", "markov", "z", "inner", "h", "identity", "singular"][seed % 8]
    order, n = Random(seed).choice([(3, 3), (3, 4), (4, 3)])
    order, n = {"inner": (4, 3), "singular": (3, 2), "h": (3, 3)}.get(kind, (order, n))
    share = {"singular": 0.6}.get(kind, 0.3 if order == 3 else 0.2)
    is_symmetric = seed % 3 == 0 and kind != "singular"
    return sparse(kind, order, n, share * (1 + is_symmetric / 2), seed, is_symmetric, seed % 5 == 0 and n < 4)


def test_sparse_problems_agree_with_the_exact_solver():
    finite = decided = 0
    for seed in range(64):
        problem = small_sparse(seed)
        if target_system_of(problem) is None or tracked(problem).complete:
            continue
        found, truth = closed(problem), problem.solve(method="exact")
        finite += not truth.families and truth.unscalable < float("inf")
        if found is not None and found.complete:
            assert not truth.families and len(found.points) == len(truth.points), seed
            if all(part.is_settled for part in answer_of(found).parts):
                assert summary(found) == summary(truth), seed
                decided += 1
    assert finite >= 15 and decided >= 0.9 * finite


D = [[2, 1, 0], [1, 3, 1], [0, 1, 4]]
B = np.random.default_rng(0).integers(-5, 6, (3, 3, 3)).tolist()
PLANTED = [
    ("z", (3, 3, 3), [(a, 3, 1)], {}, [3]),
    ("z", (4, 4, 4), [(a**2 + 1, 2, 1), (a, 2, 1)], {}, [2, 2, 2]),
    ("z", (3, 3, 3, 3), [(a, 2, 2)], {}, [4]),
    ("z", (3, 3, 3, 3), [(a**3 - 2, 2, 1)], {}, [2, 2, 2]),
    ("h", (3, 3, 3), [(a**2 - 2, 2, 1)], {}, [2, 2]),
    ("markov", (3, 3, 3), [(97 * a - 13, 2, 1)], {}, [2]),
    ("inner", (3, 3, 3, 3), [(a**2 - 3, 3, 1)], {}, [3, 3]),
    ("diffusion", (3, 3, 3), [(a, 2, 1)], {"D": D}, [2]),
    ("B", (3, 3, 3), [(a**2 + a + 1, 2, 1)], {"B": B}, [2, 2]),
    ("singular", (2, 3, 3), [(a, 2, 1)], {}, [2]),
]


@pytest.mark.parametrize(("kind", "shape", "places", "options", "expected"), PLANTED)
def test_planted_roots_of_every_type(kind, shape, places, options, expected):
    problem = planted(kind, shape, places, 1, **options)
    found = closed(problem)
    assert multiplicities(found) == expected
    assert summary(found) == summary(problem.solve(method="exact"))


@pytest.mark.skipif(shutil.which("Singular") is None, reason="needs Singular")
def test_singular_agrees():
    spectra = [closed(sparse(kind, 3, 3, 0.3, seed)) for kind in ("h", "markov") for seed in range(8)]
    spectra = [spectrum for spectrum in spectra if spectrum is not None]
    assert len(spectra) >= 4
    for spectrum in [*spectra, closed(planted("h", (3, 3, 3), [(a, 3, 1)], 1))]:
        answer_of(spectrum).simple.exact = partial(answer_of, spectrum.problem.solve(method="exact"))
        assert disagreements(spectrum) == []


def test_a_point_of_high_multiplicity_at_a_coordinate_point():
    """Without the terms in z₁² and z₁³, the local ring at e₁ is that of four general quadrics: 2⁴."""
    A = np.random.default_rng(0).normal(size=(5,) * 4)
    A[(np.indices(A.shape)[1:] == 0).sum(axis=0) >= 2] = 0
    found = closed(ue.Eigenproblem(A, "z"))
    assert found.complete and multiplicities(found) == [16] and len(found.points) == 121 - 15


@pytest.mark.parametrize(
    ("shape", "place", "count"), [((4,) * 4, (a**2 - 2, 6, 1), 40), ((3,) * 6, (a**2 + 1, 5, 1), 31)]
)
def test_high_multiplicities_of_corank_1_at_irrational_points(shape, place, count):
    found, m = closed(planted("z", shape, [place], 1)), place[1]
    assert found.complete and multiplicities(found) == [m, m] and len(found.points) == count - 2 * (m - 1)


def test_irrational_entries():
    problem = planted("z", (3, 3, 3), [(a**2 - 3, 2, 1)], 1)
    scales = [1, sympy.sqrt(2), 1 + sympy.sqrt(2)]  # a change of coordinates, which keeps multiplicities
    entries = {
        (i, j, k): sympy.expand(sympy.radsimp(c * scales[j] * scales[k] / scales[i]))
        for (i, j, k), c in problem.A.entries().items()
    }
    problem = ue.Eigenproblem(ue.Hypermatrix.from_entries((3, 3, 3), entries), "z")
    found = closed(problem)
    assert multiplicities(found) == [2, 2] and len(found.points) == 5
    assert summary(from_data(problem, to_data(found))) == summary(found)


def test_multiple_points_that_are_no_eigenpairs():
    A = np.random.default_rng(0).integers(1, 9, (3, 3, 3))
    right = np.random.default_rng(1).integers(1, 9, (3, 3, 3))
    right[:, 0, :] = right[:, :, 0] = 0  # ℬ vanishes to the second order at e₁
    at_infinity = ue.Eigenproblem(A, "B", B=right)
    of_length_0 = planted("diffusion", (3, 3, 3), [(a, 2, 1)], 1, D=D)
    (x,) = next(pair.vectors for pair in closed(of_length_0) if pair.multiplicity == 2)
    line = [(c / x[0]).to_sympy() for c in x]
    of_length_0 = ue.Eigenproblem(
        np.einsum("ia,ajk->ijk", metric := isotropic_metric(line), undone(of_length_0.A)).tolist(),
        "diffusion",
        D=metric.tolist(),
    )
    for problem in (at_infinity, of_length_0):
        found = closed(problem)
        assert summary(found) == summary(problem.solve(method="exact"))
        assert found.at_infinity or found.unscalable
        assert summary(from_data(problem, json.loads(json.dumps(to_data(found))))) == summary(found)


def isotropic_metric(line):
    return np.diag([-(line[1] ** 2) - line[2] ** 2, 1, 1])


def undone(A):
    return np.einsum("ia,ajk->ijk", np.array(sympy.Matrix(D).inv()), np.array(A.tolist()))


def test_a_family_is_never_closed():
    A = np.random.default_rng(0).integers(1, 9, (4, 4, 4))
    A[:, :2, :2] = 0  # Az² = 0 on a plane
    turn = np.eye(4, dtype=int) + np.eye(4, k=-1, dtype=int)
    back = np.rint(np.linalg.inv(turn)).astype(int)
    assert closed(ue.Eigenproblem(A, "z")) is None
    assert closed(ue.Eigenproblem(np.einsum("ia,abc,bj,ck->ijk", back, A, turn, turn), "z")) is None


@pytest.mark.parametrize("gap", [10**20, 10**60])
def test_close_simple_roots_are_not_taken_for_a_double_one(gap):
    entries = dict(planted("z", (3, 3, 3), [(a, 2, 1)], 1).A.entries())
    entries[0, 0, 0] += sympy.Rational(1, gap)
    problem = ue.Eigenproblem(ue.Hypermatrix.from_entries((3, 3, 3), entries), "z")
    assert closed(problem) is None
    *_, roots = search.more_roots(tracked(problem))
    assert roots.complete


def test_a_lost_simple_root_is_found_again():
    problem = planted("z", (4, 4, 4), [(a, 2, 1)], 1)
    roots = tracked(problem)
    fewer = Roots(roots.system, roots.proofs[np.arange(1, len(roots.proofs))], roots.tracked, roots.ends)
    assert len(fewer) < len(roots) and len(residual.close(problem, fewer).points) == 14
    executor = Mock(wraps=ThreadPoolExecutor(1))
    assert len(residual.close(problem, fewer, executor).points) == 14 and executor.submit.called


def test_it_is_stored_and_proved_again():
    problem = planted("h", (3, 3, 3), [(a**2 - 2, 2, 1)], 1)
    found = closed(problem)
    assert summary(pickle.loads(pickle.dumps(found))) == summary(found)
    data = json.loads(json.dumps(to_data(found)))
    points = data["finite"]["charts"][0]["points"]
    points[0]["multiplicity"] = 3
    assert summary(from_data(problem, data)) == summary(found)
    points.append(points[0])
    with pytest.raises(ue.InputError, match="repeated"):
        from_data(problem, data)
    points.clear()
    with pytest.raises(ue.InputError, match="count"):
        from_data(problem, data)


def test_one_point_does_not_count_as_an_orbit_of_two():
    """A rational double point, written with constants at the two roots of T² − 2, and another left out."""
    problem = planted("z", (4, 4, 4), [(a, 2, 1), (a, 2, 1)], 1)
    data = json.loads(json.dumps(to_data(closed(problem))))
    points = data["finite"]["charts"][0]["points"]
    assert len(points) == 2
    points[:] = [points[0] | {"polynomial": ["-2", "0", "1"]}]
    with pytest.raises(ue.InputError, match="count"):
        from_data(problem, data)


def test_a_lifted_root_is_not_taken_for_a_null_vector_beside_it():
    """Az² = U·g(Vz) vanishes at an integer z, which is within 10⁻⁶⁰ of the span of U."""
    random = np.random.default_rng(1)
    U, V, A = (random.integers(-5, 6, shape).astype(object) for shape in [(5, 3), (4, 5), (3, 4, 4)])
    U[:3] = np.eye(3, dtype=int)
    V[:, 0] += [1, 0, 0, 0] - V @ U[:, 0]
    A[:, 0, 0] = 0
    U[4, 0] += sympy.Rational(1, 10**60)
    for matrix in U.T, V, V:
        A = np.tensordot(A, matrix, (0, 0))
    reduced = ReducedSystem(proved_rank(ue.Eigenproblem(A.tolist(), "z")))
    *_, roots = search.find_roots(reduced.target_system())
    answer = lifted_answer(reduced, roots)
    assert len(answer.roots) == 7
    sizes = [abs(complex(pair.eigenvalue)) for pair in pickle.loads(pickle.dumps(answer)).points]
    assert len(sizes) == 7 and 1e-70 < min(sizes) < 1e-50


@pytest.fixture
def no_elimination(monkeypatch):
    monkeypatch.delattr(exact, "answers")
    monkeypatch.delattr(search, "follow_with_care")


def swapped(kind, n, places, signs):
    """Normal doubles, unchanged by a signed exchange of coordinates."""
    A = np.random.default_rng(0).integers(-(2**40), 2**40, (n,) * 4) / 2**40
    g = np.diag(signs)[places]
    return ue.Eigenproblem(A + np.einsum("ia,jb,kc,ld,abcd->ijkl", g, g, g, g, A), kind)


LARGE = [
    lambda: planted("z", (5,) * 4, [(a**2 + 1, 2, 1), (a, 3, 1)], 1),
    lambda: sparse("z", 4, 5, 0.2, 2, has_doubles=True),
    lambda: sparse("h", 3, 6, 0.25, 1, is_symmetric=True, has_doubles=True),
    lambda: swapped("h", 4, [1, 0, 2, 3], [1, 1, 1, 1]),
    lambda: swapped("h", 4, [0, 1, 3, 2], [1, 1, -1, -1]),
    lambda: swapped("h", 4, [1, 0, 3, 2], [1, 1, -1, -1]),
    lambda: swapped("z", 5, [2, 1, 0, 3, 4], [1, -1, 1, 1, 1]),
    lambda: swapped("inner", 5, [1, 0, 2, 3, 4], [-1, -1, 1, 1, 1]),
]


@pytest.mark.parametrize("make", LARGE)
def test_nothing_is_eliminated_or_retried_to_print_it(make, no_elimination):
    spectrum = make().solve()
    assert spectrum.complete and not spectrum.notes and "0 ± 1e-" not in str(spectrum)
    assert len(spectrum.eigenvalues) > 50 and spectrum.real()


def test_equal_coordinates_are_exact(no_elimination):
    spectrum = swapped("h", 4, [1, 0, 2, 3], [1, 1, 1, 1]).solve()
    equal = [pair for pair in spectrum if pair.vector[0] == pair.vector[1]]
    assert len(equal) == 27 and not any(is_enclosed(pair.vector[1]) for pair in equal)
    spectrum = swapped("h", 4, [0, 1, 3, 2], [1, 1, 1, 1]).solve()
    assert sum(pair.vector[2] == pair.vector[3] for pair in spectrum) == 27


def test_an_invariant_subspace_needs_no_symmetry(no_elimination):
    """Where z₁ = -z₂ and z₃ = 0, the first two rows are opposite and the third vanishes."""
    A = np.random.default_rng(0).integers(-(2**40), 2**40, (5,) * 4)
    basis = np.array([[1, -1, 0, 0, 0], [0, 0, 0, 1, 0], [0, 0, 0, 0, 1]])
    on_subspace = np.einsum("iabc,ja,kb,lc->ijkl", A, basis, basis, basis)
    A[0][np.ix_(*[[0, 3, 4]] * 3)] -= on_subspace[0] + on_subspace[1]
    A[2][np.ix_(*[[0, 3, 4]] * 3)] -= on_subspace[2]
    spectrum = ue.eigenpairs(A, "h")
    inside = [pair for pair in spectrum if pair.vector[2] == 0]
    assert spectrum.complete and len(inside) == 27 and all(pair.vector[1] == -1 for pair in inside)


def test_a_symmetry_of_a_coordinate_subspace_is_used(no_elimination, monkeypatch):
    """Where z₅ = 0, which is invariant, changing the sign of z₁ keeps the equations."""
    monkeypatch.setattr(Recognizer, "pairs", lambda self, point: None)
    A, indices = np.random.default_rng(0).normal(size=(5,) * 4), np.indices((5,) * 4)
    is_inside = (indices[1:] < 4).all(axis=0)
    A[is_inside & ((indices[0] == 4) | ((indices == 0).sum(axis=0) % 2 == 1))] = 0
    spectrum = ue.eigenpairs(A, "z")
    assert len(spectrum.points) == 121 and len(spectrum.eigenvalues) == 121 - (40 - 14) // 2


def test_double_and_simple_lines_of_length_0_are_counted(no_elimination):
    """On the plane of z₁ and z₂, which is invariant, Az³ = zᵀz·(-z₂, z₁) + z₁²·z."""
    A = np.random.default_rng(0).normal(size=(5,) * 4)
    A[:, :2, :2, :2] = 0
    A[1, 0, 0, 0] = A[1, 0, 1, 1] = A[0, 0, 0, 0] = A[1, 1, 0, 0] = 1
    A[0, 1, 0, 0] = A[0, 1, 1, 1] = -1
    spectrum = ue.eigenpairs(A, "z")
    assert spectrum.complete and spectrum.unscalable == 2 and len(spectrum.points) == 121 - 4
    A[0, 1, 1, 1], A[0, 1, 0, 0], A[1, 0, 0, 0], A[1, 0, 1, 1] = 2, 2, 3, 3  # zᵀz·(2z₂, 3z₁)
    spectrum = ue.eigenpairs(A, "z")
    assert spectrum.complete and spectrum.unscalable == 2 and len(spectrum.points) == 121 - 2


def test_nearly_equal_coordinates_are_not_equal():
    entries = dict(swapped("h", 3, [1, 0, 2], [1, 1, 1]).A.entries())
    entries[0, 2, 2, 2] += sympy.Rational(1, 10**40)
    spectrum = ue.eigenpairs(ue.Hypermatrix.from_entries((3,) * 4, entries), "h", method="certified")
    assert spectrum.complete and not any(pair.vector[0] == pair.vector[1] for pair in spectrum)


def test_one_large_entry():
    A = np.random.default_rng(5).integers(-9, 10, (3, 3, 3)).astype(object)
    A[0, 0, 0] = 10**25
    assert len(ue.eigenpairs(A.tolist(), "z", method="certified").points) == 7
