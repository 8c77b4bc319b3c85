import re
import shutil
import subprocess

import pytest
import sympy

import ueigen_sym as ue
from ueigen_sym.files.export import exported

A = [[[1, "1/2"], [0, 3]], [[2, -1], [5, "0.25"]]]
PROBLEM = ue.Eigenproblem(A, "h")


def equations(problem, chart):
    """The variables and polynomials of our own msolve file."""
    names, characteristic, *lines = exported(problem, chart, "msolve")[0].splitlines()
    assert characteristic == "0"
    return sympy.symbols(names.split(",")), [sympy.sympify(line.rstrip(",")) for line in lines]


def test_the_equations_are_those_of_the_definition():
    (x, lam), found = equations(PROBLEM, (0,))
    expected = [1 + x / 2 + 3 * x**2 - lam, 2 + 4 * x + x**2 / 4 - lam * x**2]
    assert all(sympy.cancel(f / g).is_Integer for f, g in zip(found, expected, strict=True))


@pytest.mark.parametrize("kind", ["h", "z", "markov"])
def test_our_points_solve_the_system_of_their_chart(kind):
    problem = ue.Eigenproblem([[[1, "sqrt(2)"], [0, 0]], [[2, "I"], [0, 3]]], kind)
    points = problem.solve().points
    assert len({point.chart for point in points}) == 2
    for point in points:
        names, found = equations(problem, point.chart)
        theta = re.search("theta = (.*);", " ".join(exported(problem, point.chart, "msolve")[1]))[1]
        values = {f"x1_{i + 1}": complex(c) for i, c in enumerate(point.vector)}
        values |= {"lam": complex(point.eigenvalue), "t": 1 / complex(point.vector[point.chart[0]])}
        values["theta"] = complex(theta.replace(" ", "").replace("*", "").replace("I", "j").replace("i", "j"))
        at = {name: values[str(name)] for name in names}
        assert all(abs(complex(f.subs(at))) < 1e-9 for f in found)


def test_parameters_and_universal_charts():
    a = sympy.Symbol("ring")
    problem = ue.Eigenproblem(ue.Hypermatrix(A) * a, "h", vectors="universal")
    assert list(map(str, equations(problem, (1, 0))[0])) == ["x2_2", "p1", "lam"]
    text = exported(problem, (1, 0), "macaulay2")[0]
    assert "R = QQ[x_(2,2), p1, lam];" in text and "-- p1 is the parameter ring." in text
    with pytest.raises(ue.InputError, match="chart"):
        exported(problem, (0,), "singular")


@pytest.mark.skipif(not shutil.which("Singular"), reason="Singular is not installed")
@pytest.mark.parametrize(("kind", "count"), [("h", 4), ("z", 6)])
def test_singular_counts_the_solutions(kind, count):
    script = exported(ue.Eigenproblem(A, kind), None, "singular")[0]
    done = subprocess.run(["Singular", "-q"], input=script, capture_output=True, text=True, timeout=60)
    assert done.stdout == f"dimension: 0\nsolutions, with multiplicity: {count}\n"
