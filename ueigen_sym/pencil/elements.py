"""Elements of a number field ℚ[T]/(m), and rational functions of symbols over such a field."""

from __future__ import annotations

from typing import Any

from flint import fmpq_mpoly, fmpq_poly


class Residue:
    """A polynomial in T modulo an irreducible one."""

    __slots__ = ("modulus", "poly")

    def __init__(self, poly: fmpq_poly, modulus: fmpq_poly) -> None:
        self.poly, self.modulus = poly, modulus

    def __bool__(self) -> bool:
        return not self.poly.is_zero()

    def __neg__(self) -> Residue:
        return Residue(-self.poly, self.modulus)

    def __add__(self, other: Residue) -> Residue:
        return Residue(self.poly + other.poly, self.modulus)

    def __sub__(self, other: Residue) -> Residue:
        return Residue(self.poly - other.poly, self.modulus)

    def __mul__(self, other: Residue) -> Residue:
        return Residue(self.poly * other.poly % self.modulus, self.modulus)

    def __truediv__(self, other: Residue) -> Residue:
        if not other:
            raise ZeroDivisionError
        unit, inverse, _ = other.poly.xgcd(self.modulus)
        return Residue(self.poly * inverse / unit[0] % self.modulus, self.modulus)


class Ratio:
    """A reduced fraction of polynomials in (T, λ, λ̄, symbols…) modulo m(T), with no T in the denominator."""

    __slots__ = ("den", "modulus", "num")

    def __init__(self, num: fmpq_mpoly, den: fmpq_mpoly, modulus: fmpq_mpoly) -> None:
        if not den.is_one():
            common = num.gcd(den) * den.leading_coefficient()
            num, den = num / common, den / common
        self.num, self.den, self.modulus = num, den, modulus

    def __bool__(self) -> bool:
        return not self.num.is_zero()

    def __neg__(self) -> Ratio:
        return Ratio(-self.num, self.den, self.modulus)

    def __add__(self, other: Ratio) -> Ratio:
        if self.den == other.den:
            return Ratio(self.num + other.num, self.den, self.modulus)
        return Ratio(self.num * other.den + other.num * self.den, self.den * other.den, self.modulus)

    def __sub__(self, other: Ratio) -> Ratio:
        return self + -other

    def __mul__(self, other: Ratio) -> Ratio:
        return Ratio(self.num * other.num % self.modulus, self.den * other.den, self.modulus)

    def __truediv__(self, other: Ratio) -> Ratio:
        if not other:
            raise ZeroDivisionError
        cofactor, norm = _rationalized(other.num, self.modulus)
        return Ratio(self.num * other.den * cofactor % self.modulus, self.den * norm, self.modulus)


def _rationalized(poly: fmpq_mpoly, modulus: fmpq_mpoly) -> tuple[Any, Any]:
    """(c, N) with c·poly = N free of T, by Cayley–Hamilton. The variable λ̄ is borrowed; no divisor has it."""
    ring = poly.context()
    if poly.degrees()[0] <= 0:
        return ring.constant(1), poly
    gens = ring.gens()
    quotient, norm = divmod(modulus.resultant(gens[2] - poly, 0), gens[2])
    return -quotient.compose(*gens[:2], poly, *gens[3:]) % modulus, norm
