import itertools
import random

import pytest
import sympy

from ueigen_sym import Hypervector, InputError, decompose, delta, stp, stp_power
from ueigen_sym.multilinear import c0, diagonal_index, join_index, mu, projection, split_index


def monic(rng, size):
    lead = rng.randrange(size)
    pool = [0, 1, -2, sympy.Rational(3, 7), sympy.sqrt(2), 1 + sympy.I, sympy.Symbol("t")]
    return sympy.Matrix([0] * lead + [1] + [rng.choice(pool) for _ in range(size - lead - 1)])


@pytest.mark.parametrize("seed", range(30))
def test_decomposition_inverts_the_product(seed):
    rng = random.Random(seed)
    sizes = [rng.randint(1, 3) for _ in range(rng.randint(1, 3))]
    factors = tuple(monic(rng, size) for size in sizes)
    scale = rng.choice([1, -3, 1 + sympy.sqrt(2), sympy.Symbol("s") + 1])
    x = scale * stp(*factors)
    found = decompose(x, sizes)
    assert (found.factors, found.scale, c0(x)) == (factors, scale, scale)
    assert found.chart == split_index(mu(x), sizes) == tuple(map(mu, factors))
    assert found.is_diagonal == all(f == factors[0] for f in factors)
    for k, factor in enumerate(factors):
        assert projection(sizes, found.chart, k) * x == scale * factor


def test_products_are_the_matrices_of_rank_one():
    for x in itertools.product([0, 1, 2], repeat=4):
        if any(x):
            assert bool(decompose(x, (2, 2))) == (x[0] * x[3] == x[1] * x[2])


def test_reasons():
    assert "entry 4 is 0" in decompose([1, 1, 1, 0], (2, 2)).reason
    assert "different lengths" in decompose([1, 0, 0, 0, 0, 0], (2, 3)).reason
    assert decompose([1, 0, 0, 1], (2, 2)).factors is None
    assert decompose(stp_power([2, 3], 3), (2, 2, 2)).reason is None


def test_index_formulas():
    sizes = (3, 2, 4)
    for position, chart in enumerate(itertools.product(*map(range, sizes))):
        assert (join_index(chart, sizes), split_index(position, sizes)) == (position, chart)
    for n, r in itertools.product([2, 3], repeat=2):
        assert all(diagonal_index(e, n, r) == mu(stp_power(delta(n, e), r)) for e in range(n))


def test_hypervectors_depend_only_on_their_product():
    x, y = Hypervector([[2, 0, 2], [0, 3, 3]]), Hypervector([[1, 0, 1], [0, 6, 6]])
    assert x == y != x.monic()
    assert hash(x) == hash(y)
    assert x.span() == Hypervector([[1, 1, 2], [1, -1, 0]]).span()


def test_span_sees_a_hidden_dependence():
    root = sympy.sqrt(2)
    x = Hypervector([[1, 1 + root], [1, sympy.sqrt(3 + 2 * root)]])
    assert x.is_diagonal
    assert len(x.span()) == 1


@pytest.mark.parametrize(
    "call",
    [
        lambda: decompose([0, 0], (2,)),
        lambda: decompose([1, 2, 3], (2, 2)),
        lambda: Hypervector([[1], [0, 0]]),
        lambda: Hypervector([1, 2]),
        lambda: Hypervector([[1], [1, 2]]).span(),
        lambda: projection((2, 2), (0, 0), 2),
        lambda: split_index(4, (2, 2)),
    ],
)
def test_errors(call):
    with pytest.raises(InputError):
        call()
