"""Single entries: reading them exactly, and deciding whether one is zero."""

import operator
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from dataclasses import replace
from functools import lru_cache, reduce
from typing import TypeVar

import sympy
from flint import acb

from ..aliases import NumberLike
from ..errors import InputError, UndecidedError
from ..exact.algebraic import Algebraic
from ..exact.balls import ball_of
from ..exact.scalars import float_bits, is_algebraic, sum_of, to_exact
from ..limits import require
from ..text.escaping import quoted
from ..text.parsing import gaussian, plain_number
from ..threads import arithmetic
from .indices import Index
from .written import Written, inherited, units_of

Entries = dict[Index, sympy.Expr]
Sparse = tuple[Index, Mapping[Index, sympy.Expr]]
"""A shape, and the entries that are not zero."""
Column = dict[int, sympy.Expr]
Key = TypeVar("Key", bound=Hashable)

_NOTES_KEPT = 6
_ZERO = sympy.S.Zero


def require_room(count: int, what: str) -> None:
    """Refuse an expansion that would exhaust the memory, before starting on it."""
    require("entries", count, f"{what} would have too many entries: their number")


def is_zero(value: sympy.Expr) -> bool:
    """Whether a value is zero, identically in its symbols. SymPy's `==` misses (1+√2)² − 3 − 2√2."""
    if value.is_Atom or isinstance(value, sympy.CRootOf):
        return value == 0
    if value.is_Mul:
        return any(is_zero(factor) for factor in value.args)
    if value.is_Pow and value.exp.is_Rational:
        return bool(value.exp > 0) and is_zero(value.base)
    balls = [_ball(term) for term in sympy.Add.make_args(value)]
    if len(numbers := [ball for ball in balls if ball is not None]) == len(balls):
        return reduce(operator.add, numbers).contains(0) and _small_number_is_zero(value)
    numerator = sympy.expand(value.as_numer_denom()[0])
    symbols = sorted(value.free_symbols, key=sympy.default_sort_key)
    if numerator.is_polynomial(*symbols):
        groups: dict[sympy.Expr, list[sympy.Expr]] = {}
        for term in sympy.Add.make_args(numerator):
            coefficient, monomial = term.as_independent(*symbols, as_Add=False)
            groups.setdefault(monomial, []).append(coefficient)
        return all(is_zero(sympy.Add(*group)) for group in groups.values())
    verdict = numerator.equals(0)
    if verdict is None:
        raise UndecidedError(f"cannot decide whether {value} is zero")
    return bool(verdict)


@lru_cache(maxsize=4096)
def _ball(term: sympy.Expr) -> acb | None:
    """Enclose a term in a ball; None if it has symbols. It is cached, as entries often share terms."""
    return None if term.free_symbols else ball_of(term, 53)


def _small_number_is_zero(value: sympy.Expr) -> bool:
    value = sympy.expand(value)
    if value.is_Rational:
        return value == 0
    if is_algebraic(value):
        return Algebraic(value).is_zero
    if not ball_of(value, 16).contains(0):
        return False
    with arithmetic:
        if sympy.expand(value.rewrite(sympy.exp).as_numer_denom()[0]) == 0 or sympy.simplify(value) == 0:
            return True
    raise UndecidedError(f"cannot decide whether {quoted(value, 80)} is zero")


def tidy(value: sympy.Expr) -> sympy.Expr:
    """Multiply out a computed value, and return a literal 0 if it is zero."""
    if value.is_Atom:
        return value
    value = sympy.expand(value)
    return _ZERO if is_zero(value) else value


def summed(terms: Iterable[tuple[Key, sympy.Expr]]) -> dict[Key, sympy.Expr]:
    """Add up (key, term) pairs, and keep the nonzero totals. One `Add` each avoids quadratic time."""
    groups: dict[Key, list[sympy.Expr]] = {}
    for key, term in terms:
        groups.setdefault(key, []).append(term)
    totals = ((key, tidy(sum_of(group))) for key, group in groups.items())
    return {key: total for key, total in totals if total is not _ZERO}


def symbols_in(values: Iterable[sympy.Expr]) -> frozenset[sympy.Symbol]:
    """The free symbols, looked for once in each distinct term."""
    distinct = {id(value): value for value in values if not value.is_Rational}
    terms = {term for value in distinct.values() for term in sympy.Add.make_args(value)}
    return frozenset().union(*(term.free_symbols for term in terms))


class Reader:
    """Turns users' values into exact ones, each distinct value once, and keeps what was assumed."""

    def __init__(self, floats: str = "decimal", round_to: int | None = None, base: int = 0) -> None:
        to_exact("0", floats=floats, round_to=round_to)  # refuses bad settings before any entry is blamed
        self._floats, self._round_to, self._base = floats, round_to, base
        self._known: dict[tuple[type, object], sympy.Expr] = {}
        self._float_notes: list[str] = []
        self._rounding_notes: list[str] = []
        self._bits: set[int | None] = set()
        self.given: dict[Index, object] = {}
        """The entries as they were given, for `written`."""
        self.earlier = Written()
        """That of a hypermatrix which was read as a whole."""

    def value(self, value: NumberLike, place: Callable[[], str]) -> sympy.Expr:
        """Convert a value exactly; zero is always `sympy.S.Zero`. `place` is called only on an error."""
        if isinstance(value, sympy.Rational):
            return value
        # The type is part of the key: 0.1 in single precision equals a double that is not 1/10.
        key = (type(value), value)
        try:
            return self._known[key]
        except KeyError:
            exact = self._known[key] = self._convert(value, place)
            return exact
        except TypeError:
            return self._convert(value, place)

    def _convert(self, value: NumberLike, place: Callable[[], str]) -> sympy.Expr:
        self._bits.add(float_bits(value))
        try:
            if isinstance(value, complex):
                return gaussian(self._exact(value.real), self._exact(value.imag))
            if isinstance(value, str) and (number := plain_number(value)) is not None:
                return number
            return self.settled(self._exact(value))
        except InputError as error:
            raise InputError(f"{where}: {error}" if (where := place()) else str(error)) from None

    def _exact(self, value: NumberLike) -> sympy.Expr:
        return to_exact(value, floats=self._floats, notes=self._float_notes)

    def settled(self, exact: sympy.Expr) -> sympy.Expr:
        """Turn an exact value into an entry: a literal 0 if it is zero, and rounded if that was asked."""
        if exact.is_Rational:
            return exact
        try:
            if is_zero(exact):
                return _ZERO
        except UndecidedError as error:
            raise InputError(f"{error}; simplify it, or write 0") from None
        if self._round_to is None:
            return exact
        return to_exact(exact, round_to=self._round_to, notes=self._rounding_notes)

    def entry(self, index: Index, value: NumberLike) -> sympy.Expr:
        self.given[index] = value
        return self.value(value, lambda: f"entry {tuple(i + self._base for i in index)}")

    def entries(self, items: Iterable[tuple[Index, NumberLike]]) -> Entries:
        """Convert (index, value) pairs, and keep the nonzero entries."""
        found, known, given = {}, self._known, self.given
        for index, value in items:
            try:
                exact = known[type(value), value]
            except (KeyError, TypeError):
                exact = self.entry(index, value)
            if type(value) is not int:
                given[index] = value
            if exact is not _ZERO:
                found[index] = exact
        return found

    def notes(self) -> tuple[str, ...]:
        """List the distinct notes, abridged. Those on rounding are cut apart, so that one always remains."""
        return (*_abridged(self._rounding_notes), *_abridged(self._float_notes))

    def written(self) -> Written:
        own = Written({}, min(filter(None, self._bits), default=None))
        own = replace(own, round_to=self._round_to) if self._rounding_notes else own
        real, imaginary = units_of(self.given)
        units, imaginary = {**self.earlier.units, **real}, {**self.earlier.imaginary, **imaginary}
        return replace(inherited(own, self.earlier), units=units, imaginary=imaginary)


def _abridged(notes: list[str]) -> list[str]:
    notes = list(dict.fromkeys(notes))
    if len(notes) <= _NOTES_KEPT:
        return notes
    return [*notes[: _NOTES_KEPT - 1], f"{len(notes) - _NOTES_KEPT + 1} more values were read likewise"]


def substitution(
    arguments: tuple[object, ...], parameters: Collection[sympy.Symbol], reader: Reader, strict: bool = True
) -> dict[sympy.Symbol, sympy.Expr]:
    """The exact values that the arguments of a method `subs` give to some of these parameters.

    Unless `strict`, a value for another name is passed over.
    """
    try:
        (pairs,) = [[arguments]] if len(arguments) == 2 else arguments
        values: Mapping[object, NumberLike] = dict(pairs)  # type: ignore[call-overload]
    except (TypeError, ValueError):
        raise InputError("subs takes a parameter and its value, or a dictionary of them") from None
    named = {symbol.name: symbol for symbol in parameters}
    if not strict:
        values = {
            key: v
            for key, v in values.items()
            if str(key) in named or not isinstance(key, str | sympy.Symbol)
        }
    if unknown := [str(key) for key in values if str(key) not in named]:
        known = quoted(", ".join(sorted(named)), 200).strip("'")
        raise InputError(f"no parameter is named {quoted(unknown[0])}; there are: {known or 'none'}")
    return {named[str(key)]: reader.value(v, f"the value of {key}".__str__) for key, v in values.items()}
