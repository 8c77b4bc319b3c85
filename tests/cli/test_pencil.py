"""`ueigen pencil`."""

import json
import shutil
import subprocess

import pytest
import sympy
from click.testing import CliRunner

from ueigen_sym.cli import main

WIDE = {"A": [[1, 0, 0], [0, 1, 0]], "B": [[1, 0, 0], [0, 0, 1]]}
TALL = {"A": [[0], [1]], "B": [[1], [1]]}
CUBIC = {"A": [[0, 0, 1], [1, 0, 1], [0, 1, 0]], "B": [[1, 0, 0], [0, 1, 0], [0, 0, 1]]}
SYMBOLIC = {"A": [[1, 0], [0, "a"]], "B": [[1, 0], [0, 0]], "parameters": ["a"]}


@pytest.fixture
def run(tmp_path):
    def run(problem, *options):
        (tmp_path / "p.json").write_text(json.dumps(problem))
        return CliRunner().invoke(main, ["pencil", str(tmp_path / "p.json"), *options])

    return run


def test_json(run):
    answer = json.loads(run(WIDE, "--json", "--at", "1", "--at", "I", "--psi", "--canonical").stdout)
    assert answer["essential"] == [{"re": "1", "im": "0", "polynomial": 0, "blocks": [1]}]
    assert answer["polynomials"][0] == ["-1", "1"]
    assert (answer["kernel"], answer["left_kernel"], answer["quasi"]) == ([["0", "lam", "1"]], [], "cofinite")
    assert sympy.sympify(answer["gram_determinant"]).subs({"a": 2, "b": 3}) == 10 * 14
    assert [(v["kind"], v["rank"], len(v["kernel"])) for v in answer["at"]] == [
        ("essential", 1, 2),
        ("quasi", 2, 1),
    ]
    assert [value["kind"] for value in answer["psi"]["eigenvalues"]] == ["quasi", "essential"]
    P, Q, A, B = (sympy.Matrix(answer["canonical_form"][name]) for name in "PQAB")
    assert [P * sympy.Matrix(WIDE[name]) * Q for name in "AB"] == [A, B]


def test_a_vanishing_determinant_is_explained_and_replaced(run):
    assert "below the number of rows" in " ".join(run(TALL).stdout.split())
    answer = json.loads(run(TALL, "--json", "--gram", "real", "--expand").stdout)
    assert (answer["gram_determinant"], answer["squared_minors"]) == ("0", "2*lam**2 - 2*lam + 1")
    assert "gram_determinant" not in json.loads(run(TALL, "--json", "--gram", "none").stdout)


def test_symbols(run):
    assert "generic rank 2, provided a ≠ 0" in run(SYMBOLIC).stdout
    answer = json.loads(run(SYMBOLIC, "--json").stdout)
    assert (answer["essential"], answer["conditions"]["rank"]) == (None, "Ne(a, 0)")
    assert answer["gram_variables"] == ["lam_re", "lam_im"]


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        ({"A": [[1]]}, [], "needs the matrix B"),
        ({"A": [[1]], "B": [[1, 2]]}, [], "1×2"),
        (WIDE, ["--at", "banana"], "--at"),
        (WIDE, ["--json", "--latex"], "choose one"),
        (SYMBOLIC, ["--canonical", "--timeout", "60"], "needs numbers"),
    ],
)
def test_bad_input(run, problem, options, message):
    result = run(problem, *options)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_running_out_of_time(run):
    assert run(CUBIC, "--canonical", "--timeout", "1e-6").exit_code == 3


def test_plot(run, tmp_path):
    pytest.importorskip("matplotlib")
    assert run(WIDE, "--plot", str(tmp_path / "p.png")).exit_code == 0
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.skipif(shutil.which("pdflatex") is None, reason="pdflatex is not installed")
@pytest.mark.parametrize(
    ("problem", "options"), [(CUBIC, ["--canonical", "--psi"]), (TALL, []), (SYMBOLIC, [])]
)
def test_latex_compiles(run, tmp_path, problem, options):
    result = run({**problem, "title": r"50% of \x_1 & $y"}, "--latex", "--at", "sqrt(2)", *options)
    assert result.exit_code == 0
    (tmp_path / "p.tex").write_text(result.stdout)
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "p.tex"], cwd=tmp_path, capture_output=True, timeout=120
    )
    assert done.returncode == 0, done.stdout[-800:]
