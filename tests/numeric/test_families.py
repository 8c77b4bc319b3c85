"""The sign of a family in doubles: it shows on families, and not on the usual multiple roots."""

import numpy as np
import pytest
from support.planted import a, planted

import ueigen_sym as ue
from ueigen_sym.numeric.search import find_roots
from ueigen_sym.solvers.routes import exact_system, mixed_volume, residual
from ueigen_sym.solvers.routes.homotopy import target_system_of


def tracked(problem):
    *_, roots = find_roots(target_system_of(problem), exhaustive=True, thorough=False)
    return roots


@pytest.mark.parametrize(
    "form", ["(x^2 + y^2 + z^2)^2 + (x + 2*y + 3*z)^4", "(x^2 + y^2 + z^2)*(x + y + 2*z)^2"]
)
def test_the_closers_do_no_exact_work_on_a_family(form, monkeypatch):
    problem = ue.Eigenproblem(ue.Hypermatrix.from_form(form), "z")
    roots = tracked(problem)
    assert problem.solve(method="general").families and roots.family_supports.size
    monkeypatch.delattr(exact_system.ExactSystem, "proved_point")
    assert residual.close(problem, roots) is None and mixed_volume.close(problem, roots) is None


def test_the_support_of_a_family_is_found():
    roots = tracked(ue.Eigenproblem(ue.Hypermatrix.from_form("(x^2 + y^2)^2 + 3*z^4 + 2*x^2*z^2"), "z"))
    assert {tuple(column) for column in roots.family_supports.T} == {(True, True, False, True, True)}


@pytest.mark.parametrize("local_ring", [(2, 1), (5, 1), (2, 2), (3, 2)])
def test_planted_multiple_roots_show_no_family(local_ring):
    roots = tracked(planted("z", (4, 4, 4, 4), [(a, *local_ring)]))
    assert len(roots.ends) >= np.prod(local_ring) and not roots.family_supports.size


@pytest.mark.parametrize("factor", [1, 9, 1000])
def test_a_chain_of_cubes_shows_no_family(factor):
    """Near the first axis each coordinate is about the cube of the one before, so the residual is tiny."""
    entries = {(i, 0, 0, i + 1): factor for i in range(1, 4)} | {(0, 0, 0, 0): 1}
    problem = ue.Eigenproblem(ue.Hypermatrix.from_entries((5,) * 4, entries), "h")
    spectrum, roots = problem.solve(method="general"), tracked(problem)
    assert max(pair.multiplicity or 0 for pair in spectrum.points) == 81
    assert not roots.family_supports[-1].any()  # its families have λ = 0
