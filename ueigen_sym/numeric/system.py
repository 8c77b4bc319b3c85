"""Sparse polynomial systems, and their values and derivatives in ball arithmetic."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import product
from typing import TypeAlias

import flint
import sympy
from flint import acb, acb_mat, arb, fmpq

from ..exact.algebraic import Algebraic
from ..exact.balls import ball_of
from ..exact.convert import from_fmpq, to_fmpq
from ..exact.enclosed import number_of
from ..exact.scalars import is_algebraic, sum_of

Monomial = tuple[int, ...]
"""The numbers of its variables, each as often as its exponent."""
Coefficient: TypeAlias = fmpq | sympy.Expr
"""A SymPy number only where it is irrational."""
Polynomial = dict[Monomial, Coefficient]

ONE = fmpq(1)


def collected(terms: Iterable[tuple[Monomial, Coefficient]]) -> Polynomial:
    """Collect terms, whose coefficients are SymPy numbers or `fmpq`, into a polynomial."""
    total: Polynomial = {}
    irrational: dict[Monomial, list[sympy.Expr]] = {}
    for monomial, c in terms:
        key = tuple(sorted(monomial))
        if isinstance(c, sympy.Rational):
            c = fmpq(c.p, c.q)
        if isinstance(c, fmpq):
            total[key] = total[key] + c if key in total else c
        else:
            irrational.setdefault(key, []).append(c)
    for key, parts in irrational.items():
        value = sum_of([as_sympy(total[key]), *parts] if key in total else parts)
        total[key] = to_fmpq(value) if value.is_Rational else value
    return {key: c for key, c in total.items() if c != 0}


def composed(forms: Sequence[Polynomial], images: Sequence[Polynomial]) -> list[Polynomial]:
    """Substitute linear forms for the variables. Irrational products are long, and not multiplied out."""

    def times(a: Coefficient, b: Coefficient) -> Coefficient:
        return a * b if isinstance(a, fmpq) and isinstance(b, fmpq) else as_sympy(a) * as_sympy(b)

    @cache
    def image(monomial: Monomial) -> Polynomial:
        if not monomial:
            return {(): ONE}
        pairs = product(image(monomial[:-1]).items(), images[monomial[-1]].items())
        return collected((m + k, times(a, b)) for (m, a), (k, b) in pairs)

    return [
        collected((k, times(a, b)) for m, a in form.items() for k, b in image(m).items()) for form in forms
    ]


def as_sympy(coefficient: Coefficient) -> sympy.Expr:
    return from_fmpq(coefficient) if isinstance(coefficient, fmpq) else coefficient


def from_expression(expression: sympy.Expr, variables: Sequence[sympy.Symbol]) -> Polynomial:
    place = {variable: k for k, variable in enumerate(variables)}

    def term(summand: sympy.Expr) -> tuple[Monomial, sympy.Expr]:
        coefficient, monomial = summand.as_independent(*variables, as_Add=False)
        powers = monomial.as_powers_dict().items()
        return tuple(place[x] for x, e in powers if x in place for _ in range(int(e))), coefficient

    return collected(map(term, sympy.Add.make_args(sympy.expand(expression))))


def to_expression(polynomial: Polynomial, values: Sequence[sympy.Expr]) -> sympy.Expr:
    return sympy.Add(*(sympy.Mul(as_sympy(c), *(values[k] for k in m)) for m, c in polynomial.items()))


def _number(coefficient: Coefficient | Algebraic) -> Algebraic:
    if isinstance(coefficient, sympy.Expr) and not is_algebraic(coefficient):
        return number_of(coefficient)
    return Algebraic(coefficient)


def exact_value(polynomial: Polynomial, values: Sequence[Algebraic]) -> Algebraic:
    terms = (
        math.prod((values[k] for k in m), start=_number(c))
        for m, c in polynomial.items()
        if all(values[k] for k in m)
    )
    return sum(terms, Algebraic(0))


def ball(number: Coefficient | Algebraic | complex) -> acb:
    """A ball about an exact or certified number, at the working precision."""
    if isinstance(number, fmpq | int | complex):
        return acb(number)
    if isinstance(number, sympy.Rational):
        return acb(to_fmpq(number))
    return ball_of(number, flint.ctx.prec) if isinstance(number, sympy.Expr) else number.ball(flint.ctx.prec)


def rational(value: arb) -> fmpq:
    """The midpoint of a ball."""
    return value.mid().fmpq()


def size(value: acb | arb) -> arb:
    """About the absolute value, as an exact number that can be compared."""
    return abs(value.mid()).mid()


def as_column(values: Iterable[acb]) -> acb_mat:
    return acb_mat([[value] for value in values])


class System:
    """Polynomials in `count` variables."""

    def __init__(self, polynomials: Iterable[Polynomial], count: int) -> None:
        self.polynomials, self.count = [p for p in polynomials if p], count
        self._rounded: tuple[int, list[list[tuple[Monomial, acb]]]] = (0, [])

    def __reduce__(self) -> tuple[type[System], tuple[list[Polynomial], int]]:
        return System, (self.polynomials, self.count)

    @property
    def terms(self) -> int:
        return sum(map(len, self.polynomials))

    @property
    def is_real(self) -> bool:
        coefficients = {c for p in self.polynomials for c in p.values() if not isinstance(c, fmpq)}
        return all(ball(c).imag.is_zero() or _number(c).is_real for c in coefficients)

    def _rows(self) -> list[list[tuple[Monomial, acb]]]:
        if self._rounded[0] < flint.ctx.prec:
            self._rounded = flint.ctx.prec, [[(m, ball(c)) for m, c in p.items()] for p in self.polynomials]
        return self._rounded[1]

    def values(self, point: Sequence[acb]) -> list[acb]:
        at = _Monomials(point)
        return [sum((c * at[m] for m, c in row), acb(0)) for row in self._rows()]

    def jacobian(self, point: Sequence[acb]) -> list[list[acb]]:
        at, matrix = _Monomials(point), []
        for row in self._rows():
            line = [acb(0)] * self.count
            for monomial, c in row:
                for place, k in enumerate(monomial):
                    line[k] += c * at[monomial[:place] + monomial[place + 1 :]]
            matrix.append(line)
        return matrix


class _Monomials(dict[Monomial, acb]):
    def __init__(self, point: Sequence[acb]) -> None:
        super().__init__({(): acb(1)})
        self.point = point

    def __missing__(self, monomial: Monomial) -> acb:
        value = self[monomial] = self[monomial[:-1]] * self.point[monomial[-1]]
        return value
