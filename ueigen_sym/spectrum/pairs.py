"""The class `Eigenpair`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, groupby
from operator import itemgetter
from types import MappingProxyType
from typing import TYPE_CHECKING

import sympy
from sympy.printing.latex import LatexPrinter

from ..errors import InputError, UndecidedError
from ..exact.algebraic import Algebraic, order_key
from ..exact.enclosed import is_enclosed
from ..multilinear.indices import Index, kronecker
from ..problems.kinds import kind_of
from ..problems.problem import Problem
from ..problems.reduction import classify
from ..systems.orbits import Orbit
from ..text.printing import LAM, Typeset, latex, pretty
from ..threads import cached_property
from .printing.notation import factor_names

if TYPE_CHECKING:
    import numpy as np

_Key = tuple[object, ...]

UNKNOWN = 0
"""In place of a multiplicity that there was no time to find."""


@dataclass(frozen=True)
class Origin:
    """A pair's link to the solver that found it, for what is computed only on request.

    This base class knows only the problem.
    """

    problem: Problem

    def kind(self, pair: Eigenpair) -> str:
        """Classify the pair's eigenvalue as essential or quasi for the pencil of its chart."""
        problem = self.problem.subs(pair.parameters) if pair.parameters else self.problem
        try:
            return classify(problem, pair.chart, pair.eigenvalue, pair.vectors[0])
        except InputError as error:
            if not kind_of(problem).has_pencil:
                raise
            raise UndecidedError(f"the label essential or quasi is not known: {error}") from None

    def exact(self) -> tuple[Orbit, int] | None:
        """The orbit that has the pair's monic vectors and μ, and the place of the root, if there is one."""
        return None


@dataclass(frozen=True, repr=False)
class Eigenpair(Typeset):
    """An eigenvalue with its vectors. It unpacks as ``value, *vectors``.

    Attributes:
        eigenvalue: λ.
        vectors: One vector for each factor. A problem with diagonal vectors has just one.
        chart: For each vector, the position of its first nonzero entry.

    Examples:
        >>> from ueigen_sym import eigenpairs
        >>> pair = eigenpairs([[2, 1], [0, 2]], "h")[0]
        >>> pair.eigenvalue, pair.vector, pair.multiplicity, pair.kind
        (2, (1, 0), 2, 'essential')
        >>> pair.is_real, pair.is_diagonal, dict(pair.parameters)
        (True, True, {})
    """

    eigenvalue: Algebraic
    vectors: tuple[tuple[Algebraic, ...], ...]
    chart: Index
    _values: tuple[Algebraic, ...]
    """Those of the parameters."""
    _multiplicity: int | None = field(compare=False)
    _origin: Origin = field(compare=False)

    @property
    def vector(self) -> tuple[Algebraic, ...]:
        """The one vector of a diagonal problem, or the Kronecker product of the factors."""
        return tuple(kronecker(self.vectors))

    @property
    def parameters(self) -> Mapping[sympy.Symbol, Algebraic]:
        """The value of each of the problem's parameters at this solution."""
        return MappingProxyType(dict(zip(self._origin.problem.parameters, self._values)))

    @cached_property
    def is_real(self) -> bool:
        """Whether the eigenvalue, the vectors and any parameters are all real."""
        return has_real_vectors(self) and self.eigenvalue.is_real

    @property
    def multiplicity(self) -> int | None:
        """How many solutions coincide at this pair; None if it lies in a family or is a limit of one.

        This is the dimension of the local ring, not the algebraic multiplicity of the eigenvalue.

        Raises:
            UndecidedError: If the time ran out before it was found.
        """
        if self._multiplicity == UNKNOWN:
            raise UndecidedError("the time ran out before this point's multiplicity was found")
        return self._multiplicity

    @property
    def is_diagonal(self) -> bool:
        """Whether all factors are equal."""
        return all(vector == self.vectors[0] for vector in self.vectors[1:])

    @property
    def kind(self) -> str:
        """``"essential"`` if the chart's pencil loses rank at this eigenvalue, and otherwise ``"quasi"``."""
        return self._origin.kind(self)

    def __iter__(self) -> Iterator[Algebraic | tuple[Algebraic, ...]]:
        return iter((self.eigenvalue, *self.vectors))

    def _parts(self, number: Callable[[Algebraic], str], name: Callable[[sympy.Expr], str]) -> str:
        names = factor_names(self._origin.problem)
        parts = [f"{name(x)} = ({', '.join(map(number, v))})" for x, v in zip(names, self.vectors)]
        parts += [f"{name(a)} = {number(value)}" for a, value in self.parameters.items()]
        return ", ".join([f"{name(LAM)} = {number(self.eigenvalue)}", *parts])

    def __repr__(self) -> str:
        return self._parts(repr, pretty)

    def _latex(self, printer: LatexPrinter | None = None) -> str:
        return self._parts(latex, latex)


def origin_of(pair: Eigenpair) -> Origin:
    return pair._origin


def multiplicity_of(pair: Eigenpair) -> int | None:
    """The multiplicity, None for a point that is not isolated, or `UNKNOWN`."""
    return pair._multiplicity


def has_real_vectors(pair: Eigenpair) -> bool:
    """Whether the vectors and any parameters are real."""
    numbers = [c for vector in (*pair.vectors, pair._values) for c in vector]
    if any(is_enclosed(c) and not c.ball().imag.contains(0) for c in numbers):
        return False  # whatever the others are, which balls may not decide
    return all(c.is_real for c in numbers)


def opposite(pair: Eigenpair) -> Eigenpair:
    """The same solution with −λ and one vector negated, for a problem that has such a factor."""
    vectors = kind_of(pair._origin.problem).turned(pair.vectors)
    return replace(pair, eigenvalue=-pair.eigenvalue, vectors=vectors)


def may_be_nonnegative(pair: Eigenpair) -> bool:
    """Whether the vectors are real, and no ball shows a negative coordinate."""
    return has_real_vectors(pair) and not any(c.ball().real < 0 for vector in pair.vectors for c in vector)


def as_nonnegative(pair: Eigenpair) -> Eigenpair | None:
    """Give a pair the sign of a nonnegative one, and probabilities their scale; None if it has none."""
    if not has_real_vectors(pair):
        return None
    kind = kind_of(pair._origin.problem)
    if any(kind.flips) and any(vector[lead] < 0 for vector, lead in zip(pair.vectors, pair.chart)):
        pair = opposite(pair)
    if not may_be_nonnegative(pair):
        return None
    if not all(c.sign() >= 0 for vector in pair.vectors for c in vector):
        return None
    if not kind.has_distributions:
        return pair
    totals = (sum(vector, Algebraic(0)) for vector in pair.vectors)
    return replace(pair, vectors=tuple(tuple(c / total for c in x) for x, total in zip(pair.vectors, totals)))


def as_arrays(pairs: Sequence[Eigenpair], sizes: Index) -> tuple[np.ndarray, ...]:
    """The eigenvalues, and the vectors of each factor as columns."""
    import numpy as np

    arrays = [np.array([complex(pair.eigenvalue) for pair in pairs], complex)]
    for k, size in enumerate(sizes):
        rows = [list(map(complex, pair.vectors[k])) for pair in pairs]
        arrays.append(np.array(rows, complex).reshape(-1, size).T)
    is_real = all(pair.is_real for pair in pairs)
    return tuple(array.real.copy() if is_real else array for array in arrays)


def in_order(pairs: Sequence[Eigenpair]) -> tuple[Eigenpair, ...]:
    """Sort pairs: the real ones first, then by eigenvalue, chart and coordinates."""

    def first(pair: Eigenpair) -> tuple[bool, _Key, Index]:
        key = order_key(pair.eigenvalue)  # its first item shows most pairs to be non-real, without a ball
        return key[0] or not pair.is_real, key, pair.chart

    keyed = sorted(zip(map(first, pairs), pairs), key=itemgetter(0))
    groups = ([pair for _, pair in group] for _, group in groupby(keyed, itemgetter(0)))
    return tuple(pair for group in groups for pair in _by_coordinates(group))


def _by_coordinates(pairs: list[Eigenpair]) -> list[Eigenpair]:
    """Sort pairs by the digits of their coordinates, of which only as many are rounded as it takes.

    All digits come before any tie-break, since proving two coordinates equal can take seconds.
    """
    if len(pairs) == 1:
        return pairs
    rows = [[*chain(*pair.vectors, pair._values)] for pair in pairs]
    runs = [list(range(len(pairs)))]
    for column in zip(*rows):
        runs = [part for run in runs for part in (_split(run, column) if run[1:] else [run])]
    tied = (sorted(run, key=lambda k: list(map(order_key, rows[k]))) if run[1:] else run for run in runs)
    return [pairs[k] for k in chain.from_iterable(tied)]


def _split(run: list[int], column: Sequence[Algebraic]) -> list[list[int]]:
    """Sort some places by the digits of their numbers, and group those that agree."""

    def digits(place: int) -> _Key:
        return order_key(column[place])[:3]

    return [list(part) for _, part in groupby(sorted(run, key=digits), digits)]
