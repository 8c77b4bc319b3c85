"""Numbers that are known through balls of any precision, and exactly only on request.

Digits, sign and order need only balls. So does a proof that two numbers differ. What balls cannot decide goes
to the exact number; if there is none, as with transcendental entries, it raises `UndecidedError`.
"""

from __future__ import annotations

import sympy
from flint import acb, arb, fmpq, fmpz_poly

from ..errors import UndecidedError
from .algebraic import Algebraic
from .balls import sharpened
from .convert import SPARE_BITS, precision
from .decimals import (
    ball_decimal,
    bits_for,
    checked_digits,
    float_decimal,
    plain_decimal,
    rational_decimal,
    simple_fraction,
    tiny_decimal,
)
from .ordering import SORTING_DIGITS, grid_cell
from .sources import CONJUGATE, NEGATIVE, SAME, Expression, Operation, reflections
from .sources import Source as Source
from .sources import has_polynomial as has_polynomial

_FRACTION_BITS = 100
"""A number is compared with the fractions whose denominators have up to this many bits."""


class Enclosed(Algebraic):
    """The number that a `Source` defines, with the members of `Algebraic`.

    If `digits` are given, they are the `sorting_digits` of a ball about it, so that sorting needs no ball.

    >>> x = number_of(sympy.sin(3))
    >>> (x * x).approx(12), x < Algebraic("1/7"), x - x
    ('0.0199148566748', True, 0)
    """

    # The fields of an exact number stay unset. Only `_exact` finds them, so no solver starts unasked.
    __slots__ = ("_ball", "_bits", "_digits", "_source")
    _is_exact = False

    def __new__(cls, source: Source, digits: tuple[str, str] | None = None) -> Enclosed:
        self = object.__new__(cls)
        self._source, self._digits, self._bits, self._known = source, digits, 0, {}
        return self

    _source: Source
    _digits: tuple[str, str] | None
    _ball: acb
    _bits: int

    def ball(self, bits: int = 64) -> acb:
        """A FLINT ball of relative radius 2^−bits or less; or, about what may be zero, a far smaller one."""
        if self._bits < bits:
            self._ball = sharpened(self._source.ball, bits)
            if self._ball.rel_accuracy_bits() < bits and self._source.is_algebraic:
                self._ball = self._exact().ball(bits)
            self._bits = max(bits, min(self._ball.rel_accuracy_bits(), 2 * bits))
        return self._ball

    def _exact(self, question: str = "its minimal polynomial") -> Algebraic:
        if not self._source.is_algebraic:
            raise UndecidedError(
                f"only the digits of {self.approx(10)} can be computed, as with transcendental entries; "
                f"that leaves {question} undecided"
            )
        return self._cached("exact", self._source.exact)

    def _plain(self) -> Algebraic:
        return self._exact()._plain()

    def _minimal(self) -> fmpz_poly:
        return self._exact()._minimal()

    def _place(self) -> int:
        return self._exact()._place()

    def _fraction(self) -> fmpq | None:
        if not self.ball().imag.contains(0):
            return None
        return self._exact("whether it is rational")._fraction()

    def _part(self, name: str, bits: int = 64) -> arb:
        """Enclose the real or imaginary part to `bits` bits, as far as balls can give them."""
        part = getattr(self.ball(bits), name)
        if part.rel_accuracy_bits() >= bits:
            return part
        return sharpened(lambda working: acb(getattr(self.ball(working), name)), bits).real

    def _part_is_zero(self, name: str) -> bool | None:
        part = self._part(name, 8)
        return part.is_zero() or (None if part.contains(0) else False)

    @property
    def is_zero(self) -> bool:
        ball = self.ball()
        return ball.is_zero() or (ball.contains(0) and self._exact("whether it is zero").is_zero)

    @property
    def is_real(self) -> bool:
        known = self._part_is_zero("imag")
        return self._exact("whether it is real").is_real if known is None else known

    def _is_imaginary(self) -> bool:
        known = self._part_is_zero("real")
        return self._exact("whether it is imaginary")._is_imaginary() if known is None else known

    def decimal(self, digits: int = 15) -> tuple[str, str]:
        """Round both parts. A transcendental part that may be zero is written like 0e-1240."""
        checked_digits(digits)
        ball = self.ball()
        middle, radius = complex(ball), float(ball.rad())
        return (
            float_decimal(middle.real, radius, digits) or self._decimal("real", digits),
            float_decimal(middle.imag, radius, digits) or self._decimal("imag", digits),
        )

    def _sorting_digits(self) -> tuple[str, str]:
        return self._digits or super()._sorting_digits()

    def _decimal(self, name: str, digits: int) -> str:
        part = self._part(name, bits_for(digits))
        if part.is_zero():
            return "0"
        if not part.contains(0):
            return ball_decimal(lambda bits: self._part(name, bits), digits)
        if self._source.is_algebraic:
            return self._exact().decimal(digits)[name == "imag"]
        return tiny_decimal(part)

    def short_form(self) -> sympy.Expr | None:
        """A closed form, if one is at hand. It never starts an exact computation."""
        if self.ball().is_zero():
            return sympy.S.Zero
        return self._source.expression()

    def to_sympy(self) -> sympy.Expr:
        form = self.short_form()
        return self._exact("its exact form").to_sympy() if form is None else form

    _sympy_ = to_sympy

    def conjugate(self) -> Algebraic:
        return self if self.ball().imag.is_zero() else self._involution("conjugate")

    def __neg__(self) -> Algebraic:
        return self._involution("neg")

    def _involution(self, name: str) -> Algebraic:
        if isinstance(self._source, Operation) and self._source.name == name:
            return self._source.operands[0]
        return _apply(name, self)

    @property
    def real(self) -> Algebraic:
        return self if self.ball().imag.is_zero() else _apply("real", self)

    @property
    def imag(self) -> Algebraic:
        return Algebraic(0) if self.ball().imag.is_zero() else _apply("imag", self)

    def __abs__(self) -> Algebraic:
        ball = self.ball()
        if ball.imag.is_zero() and not ball.real.contains(0):
            return self if ball.real > 0 else -self
        return _apply("abs", self)

    def _combine(self, other: Algebraic, add: bool) -> Algebraic:
        """Add or multiply, using x − x = 0, x + x̄ = 2·Re x and x·x̄ = |x|² where the sources show them."""
        if isinstance(other, Enclosed):
            found = reflections(self, other)
            if add and NEGATIVE in found:
                return Algebraic(0)
            if CONJUGATE in found and SAME not in found:  # in this form, balls prove the result real
                return 2 * self.real if add else abs(self) ** 2
        elif add and is_same(self, -other):
            return Algebraic(0)
        else:
            if other.is_zero:
                return self if add else other
            if not add and other == 1:
                return self
        return _apply("add" if add else "mul", self, other)

    def _inverse(self) -> Algebraic:
        return self**-1

    def __pow__(self, exponent: object) -> Algebraic:
        if (power := self._operand(exponent)) is None or not power.is_rational:
            return NotImplemented
        if power < 0 and self.is_zero:
            raise ZeroDivisionError("division by zero")
        if power.to_sympy().q > 1 and not self.ball().real > 0 and self._part_is_zero("imag") is None:
            return self._exact("the branch of its root") ** power
        return _apply("pow", self, power)

    def __eq__(self, other: object) -> bool:
        if (x := self._operand(other)) is None:
            return NotImplemented
        if not self.ball().overlaps(x.ball()):
            return False
        if is_same(self, x):
            return True
        if not may_be_equal(self, x):
            return False
        question = f"whether it equals {x.approx(10)}"
        return self._exact(question) == (x._exact(question) if isinstance(x, Enclosed) else x)

    def __hash__(self) -> int:
        """Hash as the exact number does, unless that is a fraction whose denominator has over 30 digits."""
        return self._cached("hash", self._hash)

    def _hash(self) -> int:
        near = _nearby_fraction(self)
        if near is None or not near:  # the cell of every number near 0 is 0
            return hash(grid_cell(self))
        return hash(self._exact() if self._source.is_algebraic else Algebraic(near))

    def __reduce__(self) -> tuple[object, ...]:
        return Enclosed, (self._source,)


def is_enclosed(value: Algebraic) -> bool:
    """Whether a polynomial of the number would be costly, or does not exist."""
    return isinstance(value, Enclosed)


def is_same(first: Algebraic, second: Algebraic) -> bool:
    """Whether two numbers are proved equal without a costly step."""
    return SAME in reflections(first, second)


def may_be_equal(first: Algebraic, second: Algebraic) -> bool:
    """Whether balls fail to tell the two numbers apart. Only False is a proof."""
    return all(first.ball(bits).overlaps(second.ball(bits)) for bits in (64, 256, SPARE_BITS))


def rounds_surely(value: Algebraic) -> bool:
    """Whether the digits that sort a number are proved, so that one with other digits differs from it."""

    def is_sure(part: arb) -> bool:
        if part.contains(0) or plain_decimal(part, SORTING_DIGITS) is not None:
            return True
        middle, radius = part.mid().fmpq(), part.rad().fmpq()
        ends = (rational_decimal(middle + side, SORTING_DIGITS, False) for side in (-radius, radius))
        return len(set(ends)) == 1

    if not isinstance(value, Enclosed) or value._digits is not None:
        return True
    return any(is_sure(ball.real) and is_sure(ball.imag) for ball in map(value.ball, (80, 256, SPARE_BITS)))


def number_of(expression: sympy.Expr) -> Algebraic:
    """Wrap a constant expression as a number, without finding the polynomial of an irrational one."""
    return Algebraic(expression) if expression.is_Rational else Enclosed(Expression(expression))


def deferred(part: str, value: Algebraic) -> Algebraic:
    """The "real", "imag" or "abs" of an exact number, without its polynomial unless that is a simple one."""
    result = _apply(part, value)
    if result.ball().contains(0) or _nearby_fraction(result**2):
        return result._exact()
    return result


def _nearby_fraction(value: Algebraic) -> fmpq | None:
    """The fraction with a denominator below 2¹⁰⁰ that is within 2⁻²⁸⁰ of the number, if there is one.

    The distance is fixed, so that the result does not depend on how many digits are known already.
    """
    bits, ball = 3 * _FRACTION_BITS, value.ball()
    distance = arb((1, 20 - bits))
    with precision(64):
        if abs(ball.imag) > distance:
            return None
        middle, exponent = ball.abs_upper().man_exp()
    bits += max(0, int(exponent) + middle.bit_length())
    ball = value.ball(bits)
    with precision(bits + 32):
        if abs(ball.imag) > distance:
            return None
        return simple_fraction(arb(ball.real.mid(), distance), 2**_FRACTION_BITS)


def _apply(name: str, *operands: Algebraic) -> Algebraic:
    return Enclosed(Operation(name, operands))
