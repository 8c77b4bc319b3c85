"""From one proved root to the numbers of an eigenpair, scaled as the exact solver scales them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import prod
from typing import TYPE_CHECKING, NamedTuple

from flint import acb, fmpq

from ...exact.balls import is_clear, negated
from ...exact.convert import SPARE_BITS, precision
from ...exact.decimals import negated_decimal
from ...exact.ordering import sorting_digits
from ...multilinear import Hypermatrix
from ...multilinear.indices import Index
from ...numeric.equalities import Pattern
from ...numeric.root_lists import SimpleRoot
from ...numeric.symmetries import SymmetryRelations
from ...numeric.system import System
from ...problems.equations import of_problem
from ...problems.forms import ranges
from ...problems.kinds import kind_of
from ...problems.problem import varied
from ...threads import cached_property

if TYPE_CHECKING:
    from .certified import RootAnswer

FIRST_BITS = 112
"""Roots are refined this far at once: enough for the 20 digits that sort the pairs, after scaling."""
_GUARD = 32


class Context:
    """What the points of one answer share."""

    def __init__(self, answer: RootAnswer) -> None:
        problem = answer.problem
        self.answer, self.problem = answer, problem
        self.kind = kind_of(problem)
        self.has_asked = False
        """Whether `relations`, or equal coordinates, were needed."""
        self.factors = ranges(self.kind.sizes, 0)
        equations = of_problem(varied(problem, A=Hypermatrix.from_entries(problem.A.shape, {})))
        self.right_degree = max(len(monomial) for row in equations.right for monomial in row)
        self.squares = System(equations.squares, equations.count)
        self.powers = (problem.r - self.right_degree,) if problem.is_monic else self.kind.powers
        """Multiplying a vector by c multiplies μ by c to this power."""

    def __reduce__(self) -> tuple[type[Context], tuple[object, ...]]:
        return Context, (self.answer,)

    @cached_property
    def relations(self) -> SymmetryRelations | None:
        self.has_asked = True
        return self.answer.relations()

    @cached_property
    def is_rational(self) -> bool:
        return all(c.is_Rational for c in (*self.problem.A.entries().values(), *self.kind.coefficients()))

    @property
    def is_scale_free(self) -> bool:
        """Whether λ, up to sign, does not depend on which coordinate leads."""
        return not self.problem.is_monic or self.powers == (0,)


class Outline(NamedTuple):
    """What listing and sorting need of a settled point. Unlike its balls, this is cheap to send."""

    chart: Index
    is_turned: bool
    is_negative: dict[int, bool]
    fractions: dict[int, fmpq]
    """The numbers whose balls are exact and real, by their places in `CertifiedPoint.balls`."""
    digits: tuple[str, str] | None
    """The `sorting_digits` of λ."""


class CertifiedPoint:
    """One root. `settle` fixes its chart and signs, after which `balls` gives λ and the coordinates."""

    def __init__(self, context: Context, root: SimpleRoot) -> None:
        self.context, self.root = context, root
        self.chart: Index = ()
        self.is_decided = False
        """Whether every part of every number is either proved zero or proved not to be."""
        self._relations: SymmetryRelations | None = None
        self._is_turned = False
        self._is_negative: dict[int, bool] = {}
        """For each lead, whether its length was taken for negative. More digits must keep that branch."""
        self._known: tuple[int, list[acb]] = 0, []
        self._conjugate: CertifiedPoint | None = None
        """The point whose balls are conjugated to give this one's."""

    def settle(self) -> bool:
        """Whether the root is proved to give an eigenpair, and known to be real or not.

        What is still in doubt after the last attempt is taken for zero in the choice of chart and signs. The
        pair is a true one either way.
        """
        usable = self.settle_alone()
        for bits in (FIRST_BITS, 4 * FIRST_BITS, SPARE_BITS):
            if self.is_decided:
                break
            self._relations = self.context.relations
            usable = self._attempt(bits)
        return usable

    def settle_alone(self) -> bool:
        """Make the first attempt of `settle`, which needs no other root."""
        return self.is_decided or self._attempt(FIRST_BITS)

    def settle_as_conjugate(self, other: CertifiedPoint) -> bool:
        """Take the conjugates of a settled point's numbers, if those are what `settle` would enclose.

        They are, for the conjugate root of a rational problem, unless a sign was chosen on a branch cut: for
        a length that may be negative, or for an eigenvalue that may be imaginary.
        """
        if self.is_decided or other.root.conjugate != self.root.index or not self.context.is_rational:
            return False
        if not other.is_decided or other._relations is not None or any(other._is_negative.values()):
            return False
        if other.outline.digits is None or other.outline.digits[0] == "0":
            return False
        real, imaginary = other.outline.digits
        self.adopt(other.outline._replace(digits=(real, negated_decimal(imaginary))))
        self._conjugate = other
        return True

    @cached_property
    def outline(self) -> Outline:
        """The result of settling. It must not be asked for earlier."""
        balls = self._known[1]
        fractions = {k: c.real.fmpq() for k, c in enumerate(balls) if c.is_exact() and c.imag.is_zero()}
        return Outline(self.chart, self._is_turned, self._is_negative, fractions, sorting_digits(balls[0]))

    def adopt(self, outline: Outline) -> None:
        """Take the outline that `settle_alone` gives where it decides this point, in place of settling it."""
        self.chart, self._is_turned, self._is_negative = outline.chart, outline.is_turned, outline.is_negative
        self.outline, self.is_decided = outline, True

    def _attempt(self, bits: int) -> bool:
        """Try to fix the chart and the signs at this precision, and return whether that succeeded."""
        if not self.context.problem.is_monic and not self.context.squares.polynomials:
            return False  # a skew D gives every line the length 0
        vectors, self._is_negative = self._vectors(bits), {}
        self.chart = tuple(next(k for k, c in enumerate(x) if not c.contains(0)) for x in vectors)
        is_charted = all(c.is_zero() for x, lead in zip(vectors, self.chart) for c in x[:lead])
        self._is_turned, self.is_decided = False, False
        value, *coordinates = balls = self._scaled(bits)
        if not all(c.is_finite() for c in balls) or not (is_charted or self.context.is_scale_free):
            return False
        if any(self.context.kind.flips) and (value.real < 0 or (value.real.contains(0) and value.imag < 0)):
            self._is_turned = True
            balls = self._turned(balls)
        self._known = bits, balls
        self.is_decided = all(map(is_clear, balls))
        if self.is_decided or not all(c.imag.contains(0) for c in coordinates):
            return True
        return all(c.imag.is_zero() for c in balls)

    def balls(self, bits: int) -> list[acb]:
        """λ and then the coordinates, from the root known to this many bits."""
        if self._known[0] < bits and self._conjugate is not None:
            self._known = bits, [c.conjugate(exact=True) for c in self._conjugate.balls(bits)]
        elif self._known[0] < bits:
            balls = self._scaled(bits)
            self._known = bits, self._turned(balls) if self._is_turned else balls
        return self._known[1]

    def _turned(self, balls: list[acb]) -> list[acb]:
        places = {0, *(k + 1 for k in self.context.factors[self.context.kind.flips.index(True)])}
        return [negated(c) if k in places else c for k, c in enumerate(balls)]

    def _vectors(self, bits: int) -> list[list[acb]]:
        vectors, relations = self.root.vectors(bits), self._relations
        if relations is None:
            return vectors
        return [
            [acb(0) if c.contains(0) and self._is_zero(relations, v) else c for v, c in zip(factor, x)]
            for factor, x in zip(self.context.factors, vectors)
        ]

    def _is_zero(self, relations: SymmetryRelations, variable: int) -> bool:
        return relations.is_zero(self.root.index, variable) or self._vanishes_in_pattern(variable)

    def _vanishes_in_pattern(self, place: int) -> bool:
        return self._pattern is not None and self._pattern[place][1] == 0

    def _scaled(self, bits: int) -> list[acb]:
        """Enclose λ and the coordinates, with the vectors scaled to be monic or of length 1."""
        context, vectors, mu = self.context, self._vectors(bits), self.root.ratios(bits)[0]
        if (
            mu.is_finite()
            and mu.contains(0)
            and not mu.is_zero()
            and self._vanishes_in_pattern(-len(vectors))
        ):
            mu = acb(0)  # that is the place of the first β
        leads = [factor[lead] for factor, lead in zip(context.factors, self.chart)]
        with precision(bits + _GUARD):
            scales = [1 / x[lead] for x, lead in zip(vectors, self.chart)]
            monic = [scale * c for scale, x in zip(scales, vectors) for c in x]
            for lead in leads:
                monic[lead] = acb(1)
            self._set_units(monic, leads)
            if context.problem.is_monic:
                coordinates = [self._on_axis(c, v, leads[0]) for v, c in enumerate(monic)]
            else:
                lengths = context.squares.values([mu, *monic])
                units = [self._inverse_root(q, lead) for q, lead in zip(lengths, leads)]
                scales = [scale * unit for scale, unit in zip(scales, units)]
                places = ((v, unit) for factor, unit in zip(context.factors, units) for v in factor)
                coordinates = [self._on_axis(monic[v] * unit, v) for v, unit in places]
            value = prod((scale**power for scale, power in zip(scales, context.powers)), start=mu)
        return [self._on_axis(value) if context.is_scale_free else value, *coordinates]

    def _set_units(self, monic: list[acb], leads: list[int]) -> None:
        """Make the coordinates exact that are proved to equal their vector's leading 1, up to sign."""
        for factor, lead in zip(self.context.factors, leads):
            near = [v for v in factor if v != lead and (monic[v].contains(1) or monic[v].contains(-1))]
            if near and (pattern := self._pattern) is not None:
                for v in (v for v in near if pattern[v][0] == pattern[lead][0]):
                    monic[v] = acb(pattern[v][1] * pattern[lead][1])

    @cached_property
    def _pattern(self) -> Pattern | None:
        self.context.has_asked = True
        return self.root.pattern

    def _inverse_root(self, length: acb, lead: int) -> acb:
        """The principal root of 1/length; or, where that was in doubt, the one that a negative length has."""
        length = self._on_axis(length, lead)
        if self._is_negative.setdefault(lead, length.real < 0 and length.imag.contains(0)):
            return acb(0, 1) * (-1 / length).sqrt()
        return (1 / length).sqrt()

    def monic_ratio(self) -> acb:
        """Enclose the μ of the monic vector, for a problem with one vector."""
        value, *coordinates = self.balls(FIRST_BITS)
        with precision(self._known[0]):
            return value / coordinates[self.chart[0]] ** self.context.powers[0]

    def _on_axis(self, ball: acb, *variables: int) -> acb:
        """The ball without the part that a symmetry proves to be zero."""
        if self._relations is None or ball.real.contains(0) == ball.imag.contains(0):
            return ball
        if not self._relations[self.root.index, *variables].is_on_axis:
            return ball
        return acb(ball.real) if ball.imag.contains(0) else acb(0, ball.imag)

    def has_equal_coordinates(self, *slots: int) -> bool:
        """Whether two coordinates are proved equal up to sign, and balls fix the sign."""
        first, second = (self.balls(FIRST_BITS)[slot] for slot in slots)
        if 0 in slots or not first.overlaps(second) or first.overlaps(negated(second)):
            return False
        if (pattern := self._pattern) is not None and len({pattern[slot - 1][0] for slot in slots}) == 1:
            return True
        if self.context.problem.is_monic or (relations := self.context.relations) is None:
            return False
        return len({relations[self.root.index, slot - 1].family for slot in slots}) == 1

    def may_be(self, vectors: Callable[[int], Sequence[Sequence[acb]]], bits: int) -> bool:
        """Whether balls fail to tell other lines from this root's. Only False is a proof."""
        ours, theirs = self.root.vectors(bits), vectors(bits)
        with precision(bits):
            lines = zip(ours, theirs, self.root.pivots)
            return all((a * y[pivot]).overlaps(b) for x, y, pivot in lines for a, b in zip(x, y))

    def holds(self, vectors: Callable[[int], Sequence[Sequence[acb]]], is_null: bool) -> bool:
        """Whether a solution, given by balls about its vectors, is proved to be this one.

        The balls of a root hold no other solution of its system. `is_null` says that the given one has λ = 0.
        """
        if not self.context.answer.separates(is_null):
            return False
        ours = self.root.vectors(FIRST_BITS)
        for bits in (2 * FIRST_BITS, 8 * FIRST_BITS, 4 * SPARE_BITS):
            theirs = vectors(bits)
            with precision(bits):
                pairs = list(_beside(ours, theirs, self.root.pivots))
            if not all(a.overlaps(b) for a, b in pairs):
                return False
            if all(a.contains(b) for a, b in pairs):
                return True
        return False


def _beside(
    ours: list[list[acb]], theirs: Sequence[Sequence[acb]], pivots: Index
) -> Iterator[tuple[acb, acb]]:
    """The coordinates of two tuples of lines, scaled alike, without the pivots."""
    for x, y, pivot in zip(ours, theirs, pivots):
        yield from ((a, b / y[pivot]) for k, (a, b) in enumerate(zip(x, y)) if k != pivot)
