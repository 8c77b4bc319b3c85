"""Rational functions of a polynomial's root: what conjugate algebraic numbers have in common."""

from __future__ import annotations

from typing import Any

from flint import acb, acb_poly, fmpq, fmpq_poly, fmpz_poly

from .convert import precision, primitive
from .minpoly import minimal_polynomial
from .roots import Roots, roots_of

T = fmpq_poly([0, 1])
RATIONALS = roots_of(fmpz_poly([0, 1]))


class Element:
    """numerator(T)/denominator(T) in ℚ[T]/(q), for the irreducible q of `roots`.

    The quotient is kept as it is, because dividing it out makes the coefficients deg q times as long.
    """

    __slots__ = ("_minimal", "_spare_bits", "denominator", "numerator", "rational", "roots")

    def __init__(
        self, roots: Roots, numerator: Any, denominator: Any = 1, minimal: fmpz_poly | None = None
    ) -> None:
        above, below = (_reduced(fmpq_poly(p), roots) for p in (numerator, denominator))
        if below.is_zero():
            raise ZeroDivisionError("division by zero")
        if below.degree() == 0:
            above, below = above / below[0], fmpq_poly([1])
        self.roots, self.numerator, self.denominator = roots, above, below
        self.rational = _constant_ratio(above, below)
        self._minimal = roots.polynomial if below.degree() == 0 and above == T else minimal
        self._spare_bits = 32

    def minimal(self) -> fmpz_poly:
        """The minimal polynomial, primitive and with a positive leading coefficient."""
        if self._minimal is None:
            if self.rational is not None:
                self._minimal = primitive(T - self.rational)
            else:
                self._minimal = minimal_polynomial(self.roots.polynomial, self.numerator, self.denominator)
        return self._minimal

    def is_generator(self) -> bool:
        """Whether it is known to differ at every two roots."""
        return self._minimal is not None and self._minimal.degree() == self.roots.degree

    def ball(self, index: int, bits: int) -> acb:
        """The value at one root, with relative radius 2^−bits or less."""
        if self.rational is not None:
            with precision(bits + 8):
                return acb(self.rational)
        while True:
            working = -(-(bits + self._spare_bits) // 64) * 64
            root = self.roots.ball(index, working)
            with precision(working):
                value = acb_poly(self.numerator)(root) / acb_poly(self.denominator)(root)
            if value.is_finite() and value.rel_accuracy_bits() >= bits:
                return value
            self._spare_bits *= 2

    def polynomial(self) -> fmpq_poly:
        """The quotient, divided out."""
        if self.denominator.degree() == 0:
            return self.numerator
        modulus = fmpq_poly(self.roots.polynomial)
        return self.numerator * self.denominator.xgcd(modulus)[1] % modulus

    def inverse(self) -> Element:
        if self.rational is not None:
            return Element(self.roots, 1 / self.rational)
        return Element(self.roots, self.denominator, self.numerator)

    def _parts(self) -> tuple[Any, Any]:
        return (self.numerator, self.denominator) if self.rational is None else (self.rational, 1)

    def _combined(self, other: Element, add: bool) -> Element:
        (a, b), (c, d) = self._parts(), other._parts()
        roots = self.roots if self.rational is None else other.roots
        if add:
            return Element(roots, a + c, b) if b == d else Element(roots, a * d + b * c, b * d)
        return Element(roots, a, d) if b == c else Element(roots, a * c, b * d)

    def __add__(self, other: Element) -> Element:
        return self._combined(other, True)

    def __mul__(self, other: Element) -> Element:
        return self._combined(other, False)

    def __neg__(self) -> Element:
        known = None if self._minimal is None else primitive(self._minimal(fmpz_poly([0, -1])))
        return Element(self.roots, -self.numerator, self.denominator, known)

    def __reduce__(self) -> tuple[Any, ...]:
        return Element, (self.roots, self.numerator, self.denominator, self._minimal)


def _reduced(polynomial: fmpq_poly, roots: Roots) -> fmpq_poly:
    return polynomial if polynomial.degree() < roots.degree else polynomial % fmpq_poly(roots.polynomial)


def _constant_ratio(above: fmpq_poly, below: fmpq_poly) -> fmpq | None:
    if above.is_zero():
        return fmpq(0)
    degree = above.degree()
    if degree != below.degree() or above[0] * below[degree] != below[0] * above[degree]:
        return None
    ratio = above[degree] / below[degree]
    return ratio if above == below * ratio else None
