"""Both algorithms against facts that do not come from Macaulay's matrix."""

import random
from itertools import product
from math import prod

import pytest
import sympy
from flint import fmpz_mat, fmpz_mpoly_ctx

from ueigen_sym.systems import resultants

RING = fmpz_mpoly_ctx.get(("lam", "a", "b"))
LAM, A, B = RING.gens()


@pytest.fixture(params=["primes", "elimination"])
def resultant(request, monkeypatch):
    monkeypatch.setattr(resultants, "_SMALL_BLOCK", 0 if request.param == "primes" else 10**6)
    return lambda forms, degrees: resultants.resultant(forms, degrees, RING)


def multiply_out(linear_forms):
    n = len(linear_forms[0])
    form = {}
    for choice in product(range(n), repeat=len(linear_forms)):
        monomial = tuple(choice.count(i) for i in range(n))
        term = prod((line[i] for line, i in zip(linear_forms, choice)), start=RING.constant(1))
        form[monomial] = form.get(monomial, 0) + term
    return {monomial: value for monomial, value in form.items() if value}


def leibniz(rows):
    if len(rows) == 1:
        return rows[0][0]
    minors = ([row[:j] + row[j + 1 :] for row in rows[1:]] for j in range(len(rows)))
    return sum((-1) ** j * rows[0][j] * leibniz(minor) for j, minor in enumerate(minors))


@pytest.mark.parametrize("degrees", [(3,), (2, 3), (1, 1, 1), (2, 2, 2), (1, 2, 2), (2, 1, 3), (2, 1, 2, 1)])
def test_products_of_linear_forms_give_the_product_of_all_determinants(resultant, degrees):
    rng = random.Random(str(degrees))
    for trial in range(25):
        lines = [[[rng.choice([0, 0, 1, -1, 2, 5]) for _ in degrees] for _ in range(d)] for d in degrees]
        if trial % 2:
            lines[0][0][-1] += LAM
            lines[-1][-1][0] += A if trial % 3 or len(degrees) == 1 else B**2 - A
        expected = prod(leibniz(list(choice)) for choice in product(*lines))
        assert resultant([multiply_out(factors) for factors in lines], degrees) == expected


def test_permuted_powers_where_the_extraneous_minor_vanishes_for_every_value(resultant):
    rows = [[0, 1, 0], [0, 0, 1], [1, 0, 0]]
    forms = [multiply_out([row, row]) for row in rows]
    forms[0] = {monomial: value * (LAM + A) for monomial, value in forms[0].items()}
    assert resultant(forms, (2, 2, 2)) == (LAM + A) ** 4 * fmpz_mat(rows).det() ** 8


def test_binary_forms_agree_with_sylvester(resultant):
    rng, x = random.Random(1), sympy.Symbol("x")
    for _ in range(10):
        f, g = ([rng.randint(1, 10**12) * rng.choice([1, -1]) for _ in range(size)] for size in (5, 4))
        forms = [{(len(c) - 1 - k, k): RING.constant(value) for k, value in enumerate(c)} for c in (f, g)]
        assert resultant(forms, (4, 3)) == int(sympy.Poly(f, x).resultant(sympy.Poly(g, x)))


def test_a_common_zero_for_every_value_gives_zero(resultant):
    lines = [[1, -1, 0], [0, 1, -1], [LAM, 1, -LAM - 1]]
    assert resultant([multiply_out([line, [1, 2, k]]) for k, line in enumerate(lines)], (2, 2, 2)) == 0
