"""Decimal strings for rationals and for balls."""

import math
import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import mpmath
from flint import arb, fmpq, fmpz
from mpmath import libmp

from ..errors import InputError
from .convert import SPARE_BITS, precision

_TEN = fmpz(10)
_FLOAT_DIGITS = 12
"""With more digits than this, a double too often leaves the last one in doubt."""


def bits_for(digits: int) -> int:
    return int(digits * 3.322) + 24


def checked_digits(digits: int) -> None:
    if digits < 1:
        raise InputError("the number of digits must be at least 1")


def rational_decimal(value: fmpq, digits: int, trim: bool = True) -> str:
    """Rounded to `digits` significant digits, halves away from zero. `trim` drops an exact one's zeros.

    >>> rational_decimal(fmpq(1, 4), 5), rational_decimal(fmpq(-2, 3), 3), rational_decimal(fmpq(1, 10**9), 3)
    ('0.25', '-0.667', '1e-9')
    """
    if not value:
        return "0"
    above, below = abs(value.p), value.q
    exponent = int((above.bit_length() - below.bit_length() - 1) * 0.30102999566) - 2
    while True:
        shift = digits - 1 - exponent
        top, bottom = (above * _TEN**shift, below) if shift >= 0 else (above, below * _TEN**-shift)
        figures = str((2 * top + bottom) // (2 * bottom))
        if len(figures) <= digits:
            break
        exponent += max(1, len(figures) - digits - 1)
    if trim and top % bottom == 0:
        figures = figures.rstrip("0")
    return _signed(value < 0, _placed(figures, exponent, digits))


def _signed(negative: bool, text: str) -> str:
    return f"-{text}" if negative else text


def negated_decimal(text: str) -> str:
    """Change the sign of a decimal."""
    return text if text == "0" else _signed(not text.startswith("-"), text.removeprefix("-"))


def _placed(figures: str, exponent: int, digits: int) -> str:
    if not -6 <= exponent < digits:
        return f"{figures[0]}.{figures[1:]}".rstrip(".") + f"e{exponent}"
    if exponent < 0:
        return "0." + "0" * (-exponent - 1) + figures
    whole, fraction = figures[: exponent + 1].ljust(exponent + 1, "0"), figures[exponent + 1 :]
    return f"{whole}.{fraction}" if fraction else whole


def float_decimal(middle: float, radius: float, digits: int) -> str | None:
    """Round a ball, given as two floats, to a decimal. Return None if floats cannot settle the digits."""
    size = abs(middle)
    spread = size * 2.0**-51 + 2 * radius
    if digits > _FLOAT_DIGITS or not 1e-300 < size < 1e300:
        return None
    form = f"#.{digits}g"
    if (text := format(middle - spread, form)) != format(middle + spread, form):
        return None
    if "e" not in text:
        return text.removesuffix(".")
    mantissa, power = text.removeprefix("-").split("e")
    return _signed(middle < 0, _placed(mantissa.replace(".", ""), int(power), digits))


def plain_decimal(ball: arb, digits: int) -> str | None:
    """Round a ball to a decimal quickly; None if it is huge, tiny, or near a tie or a power of ten."""
    size = abs(float(ball))
    if not 1e-300 < size < 1e300:
        return None
    if (quick := float_decimal(float(ball), float(ball.rad()), digits)) is not None:
        return quick
    exponent = math.floor(math.log10(size))  # a guess, which the figures confirm
    with precision(bits_for(digits)):
        rounded = (abs(ball) * arb(10) ** (digits - 1 - exponent) + 0.5).floor().unique_fmpz()
    if rounded is None or len(figures := str(rounded)) != digits or figures.rstrip("0") == "1":
        return None
    return _signed(ball < 0, _placed(figures, exponent, digits))


def ball_decimal(enclosure: Callable[[int], arb], digits: int) -> str:
    """Round a nonzero real number correctly, given balls about it that shrink as the bits grow."""
    bits = bits_for(digits)
    while True:
        ball = enclosure(bits)
        if (accuracy := ball.rel_accuracy_bits()) >= bits_for(digits) - 12:
            if (quick := plain_decimal(ball, digits)) is not None:
                return quick
            middle, radius = ball.mid().fmpq(), ball.rad().fmpq()
            radius = radius if middle > 0 else -radius
            outer = rational_decimal(middle + radius, digits, False)
            # A number that stays on the fence this long is a half, or too near one to matter.
            if accuracy > bits_for(digits) + SPARE_BITS or outer == rational_decimal(
                middle - radius, digits, False
            ):
                return outer
        bits *= 2


def simple_fraction(ball: arb, height: int) -> fmpq | None:
    """The nearest fraction with a denominator up to `height`, if it lies in the ball."""
    middle = ball.mid().fmpq()
    near = Fraction(int(middle.p), int(middle.q)).limit_denominator(height)
    fraction = fmpq(near.numerator, near.denominator)
    return fraction if abs(fraction - middle) <= ball.rad().fmpq() else None


def tiny_decimal(ball: arb) -> str:
    """Write a ball about zero: 0e-40 says that the number is below 10⁻⁴⁰, and may be zero."""
    with precision(53):
        return f"0e{math.floor(float(ball.abs_upper().log_base(10))) + 1}"


def complex_decimal(real: str, imaginary: str) -> str:
    """Join two decimal parts as one complex number, leaving out a part that is "0"."""
    if imaginary == "0" or real == "0":
        return real if imaginary == "0" else f"{imaginary}i"
    return f"{real} {'-' if imaginary[0] == '-' else '+'} {imaginary.lstrip('-')}i"


def readable_decimal(real: str, imaginary: str) -> str:
    """Join two parts for a reader. One that is only known to be tiny is shown as 0 with its bound.

    >>> readable_decimal("0.5", "0e-40"), readable_decimal("0", "0e-40"), readable_decimal("0e-40", "-2")
    ('0.5 + (0 ± 1e-40)i', '0 ± 1e-40', '(0 ± 1e-40) - 2i')
    """
    bounds = [int(part[2:]) for part in (real, imaginary) if part.startswith("0e")]
    if bounds and len(bounds) + (real, imaginary).count("0") == 2:
        return f"0 ± 1e{max(bounds) + len(bounds) - 1}"  # two such parts may add up to more than one bound
    return complex_decimal(*(re.sub(r"^0e(.*)", r"(0 ± 1e\1)", part) for part in (real, imaginary)))


def mpmath_number(decimal: Callable[[int], tuple[str, str]], digits: int | None) -> Any:
    """Make an `mpf` or `mpc` from a function that writes a number's two parts to so many digits."""
    digits = digits or mpmath.mp.dps + 2
    real, imaginary = decimal(digits + 2)
    parts = [
        libmp.from_str(part, libmp.dps_to_prec(digits), libmp.round_nearest) for part in (real, imaginary)
    ]
    return mpmath.mp.make_mpf(parts[0]) if imaginary == "0" else mpmath.mp.make_mpc(tuple(parts))
