"""Conversions between SymPy and FLINT, and printing. Importing this makes FLINT's objects picklable."""

import copyreg
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import flint
import sympy
from flint import acb, arb, fmpq, fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_mat, fmpz_poly
from sympy.printing.latex import LatexPrinter
from sympy.printing.str import StrPrinter

LAM = sympy.Symbol("lam")

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_LEVELLED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_PLAIN_NAME = re.compile(r"[^\W_]+(_[^\W_]+)*")


def to_fmpq(value: Any) -> fmpq:
    """From an integer, a `Fraction` or a SymPy rational."""
    if isinstance(value, int | fmpz | fmpq):
        return fmpq(value)
    return fmpq(int(value.numerator), int(value.denominator))


def from_fmpq(value: Any) -> sympy.Rational:
    value = fmpq(value)
    return sympy.Rational.from_coprime_ints(int(value.p), int(value.q))


def poly_to_sympy(poly: fmpq_poly | fmpz_poly, symbol: sympy.Expr = LAM) -> sympy.Expr:
    return sympy.Add(*(from_fmpq(c) * symbol**k for k, c in enumerate(poly.coeffs()) if c))


def mpoly_to_sympy(poly: Any, symbols: Sequence[sympy.Expr]) -> sympy.Expr:
    return sympy.Add(
        *(
            sympy.Mul(from_fmpq(c), *(x ** int(e) for x, e in zip(symbols, powers) if e))
            for powers, c in poly.terms()
        )
    )


def primitive(poly: fmpq_poly | fmpz_poly) -> fmpz_poly:
    """The multiple of a nonzero polynomial with coprime integer coefficients, the leading one positive."""
    integral = poly.numer() if isinstance(poly, fmpq_poly) else poly
    content = integral.content()
    return integral // (content if integral.leading_coefficient() > 0 else -content)


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """The working precision of ball arithmetic."""
    before = flint.ctx.prec
    flint.ctx.prec = bits
    try:
        yield
    finally:
        flint.ctx.prec = before


class _Text(StrPrinter):
    def _print_Symbol(self, symbol: sympy.Symbol) -> str:
        return "λ" if symbol.name == "lam" else "".join(c if c.isprintable() else "?" for c in symbol.name)

    def _print_ImaginaryUnit(self, _: Any) -> str:
        return "i"


def pretty(expression: Any) -> str:
    """One line for people to read.

    >>> pretty(3 * LAM**2 - sympy.sqrt(2) * sympy.I)
    '3λ² - √2·i'
    """
    text = _Text().doprint(expression)
    text = re.sub(r"\*\*(\d+)", lambda m: m[1].translate(_RAISED), text)
    text = re.sub(r"sqrt\((\d+)\)\*", r"√\1·", text)
    text = re.sub(r"sqrt\((\d+)\)", r"√\1", text).replace("sqrt(", "√(").replace("**", "^")
    text = re.sub(r"(?<![\w/√])(\d+)\*(?=[^\d\s])", r"\1", text)
    return text.replace("*", "·")


class _Latex(LatexPrinter):
    def _print_Symbol(self, symbol: sympy.Symbol, style: str = "plain") -> str:
        from .text import for_latex

        name = (
            symbol.name.translate(_LEVELLED).replace("λ", "lambda").replace("θ", "theta").replace("μ", "mu")
        )
        if match := re.fullmatch(r"x(\d+)_(\d+)", name):
            return f"x_{{{match[1]},{match[2]}}}"
        if name.isascii() and _PLAIN_NAME.fullmatch(name):
            return super()._print_Symbol(sympy.Symbol("lambda" if name == "lam" else name), style)
        return rf"\text{{{for_latex(symbol.name)}}}"


def latex(expression: Any) -> str:
    """LaTeX, with `lam` as λ, and with any odd name of a symbol kept as text."""
    return _Latex().doprint(expression)


def _mpoly(names: tuple[str, ...], ordering: str, terms: dict[tuple[int, ...], fmpq]) -> fmpq_mpoly:
    return _ring(names, ordering).from_dict(terms)


def _ring(names: tuple[str, ...], ordering: str) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(names, ordering)


def _ring_data(ring: fmpq_mpoly_ctx) -> tuple[tuple[str, ...], str]:
    return tuple(ring.names()), ring.ordering().value


def _arb(middle: tuple[fmpz, fmpz], radius: tuple[fmpz, fmpz]) -> arb:
    return arb(middle, radius) if radius[0] else arb(middle)


copyreg.pickle(fmpz_poly, lambda p: (fmpz_poly, ([int(c) for c in p.coeffs()],)))
copyreg.pickle(fmpq_poly, lambda p: (fmpq_poly, (p.numer(), int(p.denom()))))
copyreg.pickle(fmpz_mat, lambda m: (fmpz_mat, (m.nrows(), m.ncols(), m.entries())))
copyreg.pickle(fmpq_mat, lambda m: (fmpq_mat, (m.nrows(), m.ncols(), m.entries())))
copyreg.pickle(fmpq_mpoly_ctx, lambda ring: (_ring, _ring_data(ring)))
copyreg.pickle(fmpq_mpoly, lambda p: (_mpoly, (*_ring_data(p.context()), p.to_dict())))
copyreg.pickle(arb, lambda x: (_arb, (x.mid().man_exp(), x.rad().man_exp())))
copyreg.pickle(acb, lambda z: (acb, (z.real, z.imag)))
