"""The numbers of a settled point: fractions where its balls are exact, and otherwise enclosed ones."""

from __future__ import annotations

from dataclasses import dataclass

from flint import acb

from ...errors import UndecidedError
from ...exact.algebraic import Algebraic
from ...exact.enclosed import Enclosed, Source
from .certified_points import FIRST_BITS, CertifiedPoint


def numbers_of(point: CertifiedPoint) -> tuple[Algebraic, tuple[tuple[Algebraic, ...], ...]]:
    """The eigenvalue and the vectors of a settled point. No ball is computed until one is asked for."""
    context, outline = point.context, point.outline

    def number(slot: int, digits: tuple[str, str] | None = None) -> Algebraic:
        if slot in outline.fractions:
            return Algebraic(outline.fractions[slot])
        return Enclosed(_Slot(point, slot), digits)

    constant = context.answer.constant_ratio if context.is_scale_free else None
    value = number(0, outline.digits) if constant is None else Algebraic(constant)
    return value, tuple(tuple([number(v + 1) for v in factor]) for factor in context.factors)


@dataclass(slots=True, eq=False)
class _Slot(Source):
    """One number of a point: λ at slot 0, and then the coordinates."""

    point: CertifiedPoint
    slot: int

    def ball(self, bits: int) -> acb:
        return self.point.balls(max(bits + 8, FIRST_BITS))[self.slot]

    @property
    def is_algebraic(self) -> bool:
        return self.point.context.answer.exact is not None

    @property
    def is_degenerate(self) -> bool:
        roots = self.point.context.answer.roots
        return len(roots) < roots.expected

    def exact(self) -> Algebraic:
        pair = self.point.context.answer.exact_pair(self.point)
        numbers = (pair.eigenvalue, *(c for vector in pair.vectors for c in vector))
        if not self.point.is_decided:  # its chart and signs were guessed
            balls = self.point.balls(FIRST_BITS)
            if pair.chart != self.point.chart or not all(
                c.ball().overlaps(b) for c, b in zip(numbers, balls)
            ):
                raise UndecidedError("a part that was taken for 0 is not; use the method exact")
        return numbers[self.slot]

    def is_reflection(self, other: Source) -> bool:
        """Conjugate roots have conjugate numbers, up to sign. Symmetries may relate further eigenvalues."""
        context = self.point.context
        if not isinstance(other, _Slot) or other.slot != self.slot or other.point.context is not context:
            return False
        ours, theirs = self.point.root, other.point.root
        if ours.conjugate == theirs.index and self.point.chart == other.point.chart:
            return True
        if self.slot != 0 or not context.is_scale_free or (relations := context.relations) is None:
            return False
        return relations[ours.index,].family[0] == relations[theirs.index,].family[0]

    def is_same(self, other: Source) -> bool:
        if not isinstance(other, _Slot):
            return False
        if self.slot != other.slot:
            return self.point is other.point and self.point.has_equal_coordinates(self.slot, other.slot)
        ours, theirs = self.point, other.point
        if ours is theirs:
            return True
        comparable = ours.context.problem == theirs.context.problem and ours.chart == theirs.chart
        if not (comparable and self.ball(64).overlaps(other.ball(64))):
            return False
        mu = theirs.root.ratios(FIRST_BITS)[0]
        cases = {mu.is_zero(), bool(mu.contains(0))}  # both, if it is in doubt whether λ = 0
        return all(ours.holds(theirs.root.vectors, is_null) for is_null in cases)
