import pickle
import random
from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import fmpq, fmpz_poly
from sympy import I, Rational, sqrt

from ueigen_sym import Algebraic, InputError
from ueigen_sym.exact.decimals import float_decimal, rational_decimal
from ueigen_sym.exact.fields import common_field

X = sympy.Symbol("x")
NUMBERS = [
    Rational(-3, 7),
    sqrt(2),
    1 + I,
    sqrt(2) + sqrt(3),
    sympy.cbrt(2) - 1,
    sqrt(2 + sqrt(2)),
    (1 + I) / sqrt(2),
    sympy.Integer(-8) ** Rational(1, 3),
    sqrt(1 - sqrt(2)),
    sympy.cos(sympy.pi / 7),
    sympy.CRootOf(X**5 - X - 1, 0),
    sympy.CRootOf(X**5 - X - 1, 3),
]


def close(value, expression):
    with mpmath.workdps(30):
        return abs(value.to_mpmath(30) - mpmath.mpc(*sympy.N(expression, 25).as_real_imag())) < 1e-20


@pytest.mark.parametrize("expression", NUMBERS, ids=str)
def test_round_trips(expression):
    value = Algebraic(expression)
    assert close(value, expression)
    assert value.minpoly(X).is_irreducible
    assert sympy.minimal_polynomial(expression, X, polys=True).rem(value.minpoly(X)).is_zero
    assert Algebraic(value.to_sympy()) == value == pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize("seed", range(12))
def test_arithmetic_agrees_with_digits(seed):
    p, q = random.Random(seed).sample(NUMBERS[:-1], 2)
    a, b = Algebraic(p), Algebraic(q)
    assert close(a + b, p + q)
    assert close(a / b, p / q)
    assert (a + b) - b == a
    assert hash(a * b / b) == hash(a)
    assert abs(a) ** 2 == a.real**2 + a.imag**2


def test_decisions_are_exact():
    tiny = Fraction(1, 10**60)
    root = Algebraic(2).sqrt()
    assert root < root + tiny and root != root + tiny
    assert not (root + Algebraic(I) * tiny).is_real
    assert (Algebraic(1 + I) ** 4).is_real
    assert (root**2 - 2).is_zero and hash(root**2) == hash(2)
    assert (root + Algebraic(I) * tiny).decimal(3) == ("1.41", "1.00e-60")
    assert Algebraic(I * sqrt(2)).decimal(3) == ("0", "1.41")


def test_close_roots_keep_their_places():
    roots = Algebraic.roots(fmpz_poly([0] * 9 + [1]) - 2 * fmpz_poly([-1, 10**12]) ** 2)
    real = [root for root in roots if root.is_real]
    assert len(real) == 3 and real[0] < real[1] < real[2]
    assert len({root.approx(90) for root in roots}) == len(set(roots)) == 9


@pytest.mark.parametrize("seed", range(3))
def test_decimals_round_correctly(seed):
    rng = random.Random(seed)
    for _ in range(300):
        value, digits = Fraction(rng.choice([1, 999999, 125, rng.getrandbits(40) + 1])), rng.randint(1, 9)
        value *= Fraction(10) ** rng.randint(-30, 30) / rng.choice([1, 3, 8])
        text = rational_decimal(fmpq(value.numerator, value.denominator), digits)
        assert abs(Fraction(text) - value) <= value * 5 / 10**digits


def test_common_field():
    values = [sqrt(2), sqrt(3), sqrt(6) / (1 + sqrt(2)), I, Rational(1, 2), Algebraic(sqrt(3) + 1)]
    field, elements = common_field(values)
    assert field.degree == 8
    assert [field.element(e) for e in elements] == list(map(Algebraic, values))
    assert Algebraic(field.to_sympy(elements[2])) == Algebraic(values[2])


def test_errors():
    for bad in (sympy.pi, X, "nonsense"):
        with pytest.raises(InputError):
            Algebraic(bad)
    with pytest.raises(TypeError):
        assert Algebraic(I) < 1
    with pytest.raises(ZeroDivisionError):
        Algebraic(1) / 0


def test_rounding_and_formats():
    root = Algebraic(2).sqrt()
    assert (round(root), round(-root, 3), round(Algebraic("5/2"))) == (1, Fraction(-1414, 1000), 2)
    assert f"{root:.30f}" == "1.414213562373095048801688724210"
    assert f"{root:>4}|{1 - root * I:.2f}" == "  √2|1.00-1.41i"


def test_a_long_minimal_polynomial_can_be_displayed():
    polynomial = (Algebraic(2).sqrt() * 10**3000 + 1).minpoly()
    plain = sympy.Poly(polynomial.all_coeffs(), polynomial.gen)
    assert (
        polynomial == plain
        and hash(polynomial) == hash(plain)
        and pickle.loads(pickle.dumps(polynomial)) == plain
    )
    assert "9" * 6000 in repr(polynomial) and "9" * 6000 in polynomial._repr_latex_()


def test_doubles_round_as_their_fractions_do():
    chance, decided = random.Random(1), 0
    for _ in range(5000):
        size = chance.choice([chance.random(), 1 - 10.0 ** -chance.randint(1, 14), 1, 0.5])
        value, digits = chance.choice([-1, 1]) * size * 10.0 ** chance.randint(-9, 14), chance.randint(1, 12)
        assert float_decimal(value, 3 * abs(value), digits) is None
        if (text := float_decimal(value, 0, digits)) is not None:
            assert text == rational_decimal(fmpq(*value.as_integer_ratio()), digits, trim=False)
            decided += 1
    assert decided > 4500
