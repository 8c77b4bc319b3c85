"""The semi-tensor product against its definition, and Propositions 3.2 to 3.4 of Cheng and Ji."""

import math
import random

import pytest
import sympy
from sympy import eye
from sympy import kronecker_product as kron

from ueigen_sym import InputError, delta, stp, stp_power, swap_matrix

SEEDS = range(25)


def matrix(rng, rows=None, columns=None):
    shape = rows or rng.randint(1, 4), columns or rng.randint(1, 6)
    return sympy.Matrix(*shape, lambda i, j: rng.choice([0, 0, 1, -2, 3, sympy.Rational(1, 2)]))


def invertible(rng):
    n = rng.randint(1, 3)
    while (m := matrix(rng, n, n)).det() == 0:
        pass
    return m


@pytest.mark.parametrize("seed", SEEDS)
def test_definition(seed):
    rng = random.Random(seed)
    a, b = matrix(rng), matrix(rng)
    t = math.lcm(a.cols, b.rows)
    assert stp(a, b) == kron(a, eye(t // a.cols)) * kron(b, eye(t // b.rows))


@pytest.mark.parametrize("seed", SEEDS)
def test_proposition_3_2(seed):
    rng = random.Random(seed)
    a, b, c = matrix(rng), matrix(rng), matrix(rng)
    like_a = matrix(rng, *a.shape)
    assert stp(stp(a, b), c) == stp(a, stp(b, c))
    assert stp(a + like_a, c) == stp(a, c) + stp(like_a, c)
    assert stp(c, a + like_a) == stp(c, a) + stp(c, like_a)
    assert stp(b.T, a.T) == stp(a, b).T
    p, q = invertible(rng), invertible(rng)
    assert stp(p, q).inv() == stp(q.inv(), p.inv())


@pytest.mark.parametrize("seed", SEEDS)
def test_propositions_3_3_and_3_4(seed):
    rng = random.Random(seed)
    a, x = matrix(rng), matrix(rng, columns=1)
    assert stp(x, a) == stp(kron(eye(x.rows), a), x)
    assert stp(a, x.T) == stp(x.T, kron(eye(x.rows), a))
    maps = [matrix(rng, columns=rng.randint(1, 3)) for _ in range(rng.randint(2, 3))]
    xs = [matrix(rng, m.cols, 1) for m in maps]
    assert stp(kron(*maps), *xs) == stp(*(m * v for m, v in zip(maps, xs)))


def test_swap_matrix_on_symbols():
    x, y = sympy.symbols("x:2"), sympy.symbols("y:3")
    assert stp(swap_matrix(2, 3), x, y) == stp(y, x)
    assert swap_matrix(3, 2) == swap_matrix(2, 3).T


def test_powers():
    a = sympy.Matrix([[1, 2, 0, -1], [0, 3, 1, 1]])
    assert [stp_power(a, k) for k in (0, 1, 3)] == [eye(1), a, stp(a, a, a)]


def test_huge_sparse_factors_stay_sparse():
    n = 10**9
    assert stp(delta(n, 5), delta(n, 7)).todok() == {(5 * n + 7, 0): 1}
    assert stp(delta(n * n, 5 * n + 7).T, delta(n, 5)).todok() == {(0, 7): 1}


def test_cancellation_is_exact():
    root = sympy.sqrt(2)
    assert stp([[sympy.sqrt(3 + 2 * root), -1]], [1, 1 + root]) == sympy.zeros(1)


@pytest.mark.parametrize(
    "call",
    [stp, lambda: stp([[[1]]]), lambda: stp_power([1], -1), lambda: delta(2, 2), lambda: swap_matrix(0, 1.5)],
)
def test_errors(call):
    with pytest.raises(InputError):
        call()
