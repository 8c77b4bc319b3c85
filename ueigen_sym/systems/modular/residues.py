"""Polynomials modulo a monic polynomial and an integer, and the way back from residues to fractions."""

from collections.abc import Iterable, Iterator

from flint import fmpq_poly, fmpz, fmpz_mat, fmpz_mod_ctx, fmpz_poly, nmod_poly
from flint.utils.flint_exceptions import DomainError

Monomial = tuple[int, ...]

_PRIME = 2**61 - 1

_MARGIN = 24
"""Bits by which a fraction must be smaller than chance allows, before it is worth checking."""


def primes(below: int) -> Iterator[int]:
    """The odd primes below an even number, descending."""
    return (n for n in range(below - 1, 2, -2) if fmpz(n).is_prime())


def lifted(poly: nmod_poly) -> fmpz_poly:
    return fmpz_poly([int(c) for c in poly.coeffs()])


def inverse(poly: nmod_poly, modulus: nmod_poly) -> nmod_poly | None:
    gcd, result, _ = poly.xgcd(modulus)
    return result if gcd.is_one() else None


def divides(divisor: fmpz_poly, poly: fmpz_poly) -> bool:
    """Whether a primitive polynomial divides another, exactly."""
    if divisor.leading_coefficient() % _PRIME and nmod_poly(poly, _PRIME) % nmod_poly(divisor, _PRIME):
        return False
    try:
        poly / divisor
    except DomainError:
        return False
    return True


class Ring:
    """(ℤ/m)[T]/(q) for monic q. An element is an `fmpz_poly` with coefficients between −m and m.

    Sums of products are formed over ℤ and reduced once, by two short products with a stored reciprocal of q.
    """

    def __init__(self, polynomial: fmpz_poly, modulus: fmpz) -> None:
        self.modulus = modulus
        self.polynomial = polynomial % modulus
        self.degree = degree = polynomial.degree()
        reverse = _reversed(self.polynomial, degree + 1)
        series, length = fmpz_poly([1]), 1
        for target in halvings(degree, 1):
            error = reverse.mul_low(series, target).right_shift(length) % modulus
            series -= (series.mul_low(error, target - length) % modulus).left_shift(length)
            length = target
        self._reciprocal = series

    @classmethod
    def of(cls, polynomial: fmpz_poly, modulus: fmpz) -> "Ring":
        """For a polynomial whose leading coefficient is a unit."""
        scale = fmpz_mod_ctx(modulus)(polynomial.leading_coefficient()).inverse()
        return cls(polynomial * int(scale), modulus)

    def at(self, modulus: fmpz) -> "Ring":
        return self if modulus == self.modulus else Ring(self.polynomial, modulus)

    def reduce(self, poly: fmpz_poly) -> fmpz_poly:
        degree, modulus = self.degree, self.modulus
        while (excess := poly.length() - 2 * degree) > 0:
            poly = self.reduce(poly.right_shift(excess)).left_shift(excess) + poly.truncate(excess)
        length = poly.length() - degree
        if length > 0:
            top = _reversed(poly.right_shift(degree) % modulus, length)
            quotient = _reversed(top.mul_low(self._reciprocal, length) % modulus, length)
            poly = poly.truncate(degree) - quotient.mul_low(self.polynomial, degree)
        return poly % modulus

    def product(self, a: fmpz_poly, b: fmpz_poly) -> fmpz_poly:
        return self.reduce(a * b)

    def improve_inverse(self, element: fmpz_poly, guess: fmpz_poly) -> fmpz_poly:
        """One Newton step, which doubles the digits to which `guess` is the inverse."""
        return (guess + self.product(guess, 1 - self.product(element, guess))) % self.modulus


def _reversed(poly: fmpz_poly, length: int) -> fmpz_poly:
    coefficients = poly.coeffs()
    return fmpz_poly([0] * (length - len(coefficients)) + coefficients[::-1])


def halvings(target: int, known: int) -> list[int]:
    """Ascending precisions that end at `target`, each at most twice the one before, starting from `known`."""
    steps = []
    while target > known:
        steps.append(target)
        target = (target + 1) // 2
    return steps[::-1]


def reconstruct(
    poly: fmpz_poly, modulus: fmpz, denominator: fmpz | None = None, samples: int = 7
) -> fmpq_poly | None:
    """A guess at the small rational polynomial with these residues. The caller must check it.

    `denominator` is a number known to hold most of the common denominator. The rest is found from `samples`
    coefficients at once: with k of them, H-bit fractions need H + H/k bits instead of 2H.
    """
    residues = poly.coeffs()
    scale = fmpz(1) if denominator is None else denominator
    room = modulus >> _MARGIN
    for _ in range(4):
        numerators = [_balanced(c * scale, modulus) for c in residues]
        large = [c for c in numerators if abs(c) > room]
        if not large:
            return fmpq_poly(numerators, scale)
        factor = _common_denominator(large[:: -(-len(large) // samples)], modulus)
        if factor is None or (scale := scale * factor) > room:
            break
    return None


def _balanced(value: fmpz, modulus: fmpz) -> fmpz:
    value %= modulus
    return value - modulus if 2 * value > modulus else value


def _common_denominator(residues: Iterable[fmpz], modulus: fmpz) -> fmpz | None:
    """A d that makes d and every d·residue unexpectedly small, by lattice reduction."""
    first = [fmpz(1), *residues]
    size = len(first)
    rows = [first, *([modulus if j == i else 0 for j in range(size)] for i in range(1, size))]
    shortest = fmpz_mat(rows).lll().tolist()[0]
    bits = max(c.bit_length() for c in shortest)
    if not shortest[0] or bits * size + _MARGIN > modulus.bit_length() * (size - 1):
        return None
    return abs(shortest[0]) if shortest[0].gcd(modulus) == 1 else None
