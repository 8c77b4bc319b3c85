"""Rational functions in several variables."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .space import Poly, degree, substituted


@dataclass(frozen=True)
class Ratio:
    above: Poly
    below: Poly

    @classmethod
    def of(cls, above: Poly, below: Poly | None = None) -> Ratio:
        """In lowest terms, with a monic denominator."""
        if below is None:
            return cls(above, above.context().constant(1))
        common = above.gcd(below) * below.leading_coefficient()
        return cls(above / common, below / common)

    def _like(self, other: Any) -> Ratio:
        return other if isinstance(other, Ratio) else Ratio.of(self.above * 0 + other)

    def __add__(self, other: Any) -> Ratio:
        other = self._like(other)
        if self.below.is_one() and other.below.is_one():
            return Ratio(self.above + other.above, self.below)
        return Ratio.of(self.above * other.below + other.above * self.below, self.below * other.below)

    def __mul__(self, other: Any) -> Ratio:
        other = self._like(other)
        if self.below.is_one() and other.below.is_one():
            return Ratio(self.above * other.above, self.below)
        return Ratio.of(self.above * other.above, self.below * other.below)

    __radd__, __rmul__ = __add__, __mul__

    def subs(self, variable: int, value: Ratio) -> Ratio:
        high, low = (max(degree(p, variable), 0) for p in (self.above, self.below))
        if not high and not low:
            return self
        above, below = (substituted(p, variable, value.above, value.below) for p in (self.above, self.below))
        return Ratio.of(above * value.below ** max(low - high, 0), below * value.below ** max(high - low, 0))
