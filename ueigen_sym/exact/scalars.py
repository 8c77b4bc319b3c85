"""Any number that a user may give, as an exact SymPy value."""

from __future__ import annotations

import math
import numbers
import operator
import re
from collections.abc import Sequence
from decimal import ROUND_HALF_EVEN, Context, Decimal
from typing import Any

import sympy
from mpmath import libmp, mp
from sympy.core.evalf import PrecisionExhausted, pure_complex

from ..errors import InputError
from ..limits import require
from ..text.escaping import quoted
from ..threads import arithmetic
from .balls import ball_of

_MAX_DENOMINATOR = 10**6
_MAX_PRODUCT = 10**12
"""Of a fraction's numerator and denominator. One double in 15,000 rounds from so short a one by chance."""
_SIGNIFICAND_BITS = {2: 11, 4: 24, 8: 53}
"""By the bytes of a float. A longer one is taken for a double, which never overstates it."""
_PLAIN = re.compile(r"[-+]?[0-9]{1,100}(?:\.[0-9]{0,100})?(?:[eE][-+]?[0-9]{1,4})?")
_TRIGONOMETRIC = (sympy.sin, sympy.cos, sympy.tan, sympy.cot)


def to_exact(
    value: Any,
    *,
    floats: str = "decimal",
    round_to: int | None = None,
    place: str = "",
    notes: list[str] | None = None,
) -> sympy.Expr:
    """The exact value of a number, of text, or of a SymPy expression.

    A typed decimal is that decimal. A float is the shortest decimal that rounds to it, unless that has
    16 digits or more and a far shorter fraction rounds to it too; ``floats="binary"``
    takes its binary value instead. A transcendental number is kept, unless `round_to` gives the
    significant digits to round it to. What was assumed is appended to `notes`.

    >>> to_exact(0.1), to_exact(1 / 3), to_exact("4/sqrt(3)"), to_exact("sin(3)", round_to=4)
    (1/10, 1/3, 4*sqrt(3)/3, 1411/10000)
    """
    if type(value) is int:
        return sympy.Integer(value)
    notes = [] if notes is None else notes
    try:
        if floats not in ("decimal", "binary"):
            raise InputError(f"floats must be 'decimal' or 'binary', not {quoted(floats)}")
        if round_to is not None:
            if type(round_to) is not int or round_to < 1:
                raise InputError(f"round_to must be a positive number of digits, not {quoted(round_to)}")
            require("digits", round_to, "the number of digits to round to")
        exact = _convert(value, floats == "binary", notes)
        return exact if exact.is_Rational else _kept(exact, round_to, notes)
    except InputError as error:
        raise InputError(f"{place}: {error}" if place else str(error)) from None


def _convert(value: Any, binary: bool, notes: list[str]) -> sympy.Expr:
    """Convert a value of any accepted type to an exact one, and add what is assumed to `notes`."""
    if isinstance(value, float):
        return _double(float(value), binary, notes)
    if isinstance(value, Decimal):
        return _decimal(value)
    if isinstance(value, str):
        if _PLAIN.fullmatch(value):
            return _decimal(Decimal(value))
        from ..text.parsing import parse

        return parse(value)
    if isinstance(value, sympy.Basic):
        return _expression(value, binary, notes)
    kind = getattr(getattr(value, "dtype", None), "kind", None)
    if isinstance(value, bool) or kind == "b":
        raise InputError(f"{quoted(value)} is a truth value, not a number")
    if getattr(value, "ndim", None) == 0 and not isinstance(value, numbers.Number) and kind in tuple("iufc"):
        return _convert(value[()], binary, notes)
    if isinstance(value, numbers.Rational) and kind != "m":
        return sympy.Rational(operator.index(value.numerator), operator.index(value.denominator))
    if type(value).__name__ in ("fmpz", "fmpq"):
        return sympy.Rational(int(value.numerator), int(value.denominator))
    if type(value).__name__ == "constant" and hasattr(value, "_mpf_"):
        raise InputError(f"mpmath's {value.name} has no last digit; give it as text or in SymPy")
    if hasattr(value, "_mpf_"):
        return _long_float(value._mpf_, max(mp.prec, value._mpf_[3]), binary, notes)
    if isinstance(value, numbers.Real) and kind == "f":
        if not math.isfinite(value) or not binary:
            return _decimal(Decimal(str(value)))
        return sympy.Rational(*value.as_integer_ratio())  # type: ignore[attr-defined]
    if hasattr(value, "_sympy_") and not hasattr(value, "_mpc_"):
        return _expression(value._sympy_(), binary, notes)
    if isinstance(value, complex) or hasattr(value, "_mpc_") or (kind == "c" and not value.ndim):
        return _convert(value.real, binary, notes) + sympy.I * _convert(value.imag, binary, notes)
    raise InputError(f"expected a number, not {'nothing' if value is None else quoted(value)}")


def _decimal(value: Decimal) -> sympy.Rational:
    if not value.is_finite():
        raise InputError(f"{quoted(value)} is not a finite number")
    if not -300 < value.adjusted() < 300:
        digits = len(value.as_tuple().digits)
        require("digits", digits, "the length of a number")
        require("exponent", abs(value.adjusted()) - digits, f"the exponent of {quoted(value)}")
    return sympy.Rational.from_coprime_ints(*value.as_integer_ratio())


def _double(value: float, binary: bool, notes: list[str]) -> sympy.Rational:
    """Read a double as its binary value, its shortest decimal, or a simple fraction that rounds to it."""
    if not math.isfinite(value):
        raise InputError(f"{'NaN' if value != value else value} is not a finite number")
    if binary:
        return sympy.Rational(*value.as_integer_ratio())
    text = repr(value)
    shortest = _decimal(Decimal(text))
    if len(text.partition("e")[0].replace(".", "").strip("-0")) < 16:
        return shortest
    fraction = _small_fraction(value)
    if fraction is None or fraction == shortest:
        return shortest
    notes.append(f"the float {text} was read as {fraction}")
    return fraction


def _small_fraction(value: float) -> sympy.Rational | None:
    """The first convergent that rounds to the float, if it is short. Python's int / int rounds correctly."""
    top, bottom = value.as_integer_ratio()
    p, q, old_p, old_q = 1, 0, 0, 1
    while bottom:
        (whole, bottom), top = divmod(top, bottom), bottom
        p, q, old_p, old_q = whole * p + old_p, whole * q + old_q, p, q
        if q > _MAX_DENOMINATOR:
            break
        if p / q == value:
            return sympy.Rational(p, q) if q == 1 or _is_short(abs(p), q) else None
    return None


def _is_short(numerator: int, denominator: int) -> bool:
    """Whether a fraction has about 12 digits in all; or 6, without the zeros that end its numerator."""
    figures = int(str(numerator).rstrip("0"))
    return numerator * denominator <= _MAX_PRODUCT or figures * denominator <= _MAX_DENOMINATOR


def _long_float(raw: Any, bits: int, binary: bool, notes: list[str]) -> sympy.Rational:
    """Read an mpmath or SymPy float of any precision as an exact fraction."""
    _, mantissa, exponent, length = raw
    if not mantissa:
        return _double(libmp.to_float(raw), binary, notes)
    require("exponent", abs(exponent + length) * 0.301, "the exponent of a float")
    if binary:
        return sympy.Rational(*map(int, libmp.to_rational(raw)))
    if bits == 53 and abs(exponent) < 900:
        return _double(libmp.to_float(raw), binary, notes)
    # Every decimal of up to prec_to_dps digits survives the round trip, so the search starts there.
    digits = libmp.prec_to_dps(bits)
    while libmp.from_str(text := libmp.to_str(raw, digits), bits, libmp.round_nearest) != raw:
        digits += 1
        if digits > libmp.repr_dps(bits):
            break
    return _decimal(Decimal(text))


def _expression(value: Any, binary: bool, notes: list[str]) -> sympy.Expr:
    if not isinstance(value, sympy.Expr) or value.is_Matrix or not value.is_commutative:
        raise InputError(f"expected a number, not {quoted(value)}")
    if value.is_Rational:
        return value
    exact = value.xreplace(
        {x: _long_float(x._mpf_, x._prec, binary, notes) for x in value.atoms(sympy.Float)}
    )
    if exact.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo, sympy.AccumBounds):
        raise InputError(f"{quoted(value)} is not a finite number")
    return exact


def sum_of(terms: Sequence[sympy.Expr]) -> sympy.Expr:
    """Add some terms. A single one is returned at once, since SymPy would first hash it."""
    return terms[0] if len(terms) == 1 else sympy.Add(*terms)


def is_algebraic(value: sympy.Expr) -> bool:
    """Whether a number is built only from operations that keep it algebraic."""
    if value.is_Rational or value in (sympy.I, sympy.GoldenRatio, sympy.TribonacciConstant):
        return True
    if isinstance(value, sympy.CRootOf | sympy.AlgebraicNumber):
        return True
    if value.is_Pow:
        return value.exp.is_Rational and is_algebraic(value.base)
    if isinstance(value, _TRIGONOMETRIC):
        return (value.args[0] / sympy.pi).is_Rational
    if isinstance(value, sympy.exp):
        return (value.args[0] / sympy.pi / sympy.I).is_Rational
    closed = (sympy.Add, sympy.Mul, sympy.Abs, sympy.conjugate, sympy.re, sympy.im)
    return isinstance(value, closed) and all(map(is_algebraic, value.args))


def _kept(value: sympy.Expr, round_to: int | None, notes: list[str]) -> sympy.Expr:
    """Keep the transcendental numbers in a value, or round them if `round_to` is given."""
    if value.free_symbols:
        if not (value.is_Add or value.is_Mul or value.is_Pow):
            return value
        return value.func(*(_kept(part, round_to, notes) for part in value.args))
    if is_algebraic(value):
        return value
    if round_to is None:
        ball_of(value, 16)  # refuses what has no value
        return value
    rounded = _rounded(value, round_to)
    notes.append(f"{quoted(value)} was rounded to {round_to} digits; the answer is for the rounded entries")
    return rounded


def _rounded(value: sympy.Expr, digits: int) -> sympy.Expr:
    try:
        with arithmetic:  # SymPy sets mpmath's precision
            parts = pure_complex(value.evalf(digits + 20, strict=True, maxn=2 * digits + 300), or_real=True)
    except (PrecisionExhausted, ZeroDivisionError):
        raise InputError(f"{quoted(value)} cannot be rounded: it may be exactly zero; simplify it") from None
    if parts is None or not all(part.is_finite for part in parts):
        raise InputError(f"{quoted(value)} has no numerical value")
    context = Context(prec=digits, rounding=ROUND_HALF_EVEN)
    real, imaginary = (_decimal(context.plus(_printed(part, digits + 20))) for part in parts)
    return real + sympy.I * imaginary


def _printed(part: sympy.Expr, digits: int) -> Decimal:
    if not part.is_Float or part._prec < 4:  # precision 1 marks a part that is lost in the other's error
        return Decimal(0)
    require("exponent", abs(part._mpf_[2] + part._mpf_[3]) * 0.301, "the exponent of the value")
    return Decimal(libmp.to_str(part._mpf_, digits))


def float_bits(value: object) -> int | None:
    """Return the bits in the significand of a Python or NumPy float, or None for any other value."""
    if isinstance(value, float | complex):
        return 53
    if getattr(getattr(value, "dtype", None), "kind", None) in ("f", "c"):
        return _SIGNIFICAND_BITS.get(value.real.itemsize, 53)  # type: ignore[attr-defined]
    return None
