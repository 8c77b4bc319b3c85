"""The critical pairs of a growing Gröbner or standard basis, pruned by Gebauer and Möller's criteria."""

import math
from bisect import insort
from collections.abc import Callable, Sequence
from operator import le
from typing import NamedTuple

from .space import Monomial, Poly

_BITS = 32


def leading(polynomial: Poly) -> Monomial:
    return tuple(map(int, polynomial.monomial(0)))


def divides(small: Monomial, large: Monomial) -> bool:
    return all(map(le, small, large))


def order_key(monomial: Monomial) -> tuple[int, ...]:
    """A sort key for the degree reverse lexicographic order."""
    return (sum(monomial), *(-e for e in reversed(monomial)))


class CriticalPair(NamedTuple):
    """Two members of the basis, by their places. The greatest pair comes first, so degrees are negated."""

    minus_sugar: int
    minus_degree: int
    packed_lcm: int
    first: int
    second: int


class Pairs:
    """The pairs that remain to be reduced. `active` has the members whose leads are minimal, ascending.

    A monomial is packed into one integer, with a spare top bit in each exponent's field. One subtraction then
    compares all exponents: a field keeps its spare bit just where it needs no borrow.
    """

    def __init__(self, size: int, weight: Callable[[Monomial], int] = sum) -> None:
        self.leads: list[Monomial] = []
        self.active: list[int] = []
        self._weight = weight
        self._spare = _packed([1 << _BITS - 1] * size)
        self._packed: list[int] = []
        self._keys: list[tuple[int, int]] = []
        self._excesses: list[int] = []
        self._waiting: list[CriticalPair] = []

    @property
    def sugar(self) -> float:
        """The sugar degree of the next pair; infinite if there is none."""
        return -self._waiting[-1].minus_sugar if self._waiting else math.inf

    def pop(self) -> tuple[int, int]:
        return self._waiting.pop()[-2:]

    def add(self, lead: Monomial, excess: int = 0) -> None:
        """Add the pairs of a new member, and prune by the criteria of Gebauer and Möller (1988).

        No earlier lead may divide its lead. `excess` is its sugar less its lead's weight.
        """
        new, ours, spare = len(self.leads), _packed(lead), self._spare
        lcms, offset = self._lcms(ours), spare - ours
        self.leads.append(lead)
        self._packed.append(ours)
        self._keys.append((sum(lead), -ours))
        self._excesses.append(excess)
        # A pair follows from those that its members form with the new one, if the new lead divides its lcm.
        self._waiting = [
            pair
            for pair in self._waiting
            if (pair.packed_lcm + offset) & spare != spare
            or pair.packed_lcm in (lcms[pair.first], lcms[pair.second])
        ]
        kept: list[int] = []
        for lcm, shares, k in sorted((lcms[k], lcms[k] != ours + self._packed[k], k) for k in self.active):
            raised = lcm + spare
            for other in kept:
                if (raised - other) & spare == spare:
                    break
            else:
                kept.append(lcm)
                if shares:  # leads without a common variable need no pair
                    powers = tuple(map(max, lead, self.leads[k]))
                    sugar = self._weight(powers) + max(excess, self._excesses[k])
                    insort(self._waiting, CriticalPair(-sugar, -sum(powers), lcm, k, new))
        self.active = [k for k in self.active if (self._packed[k] + offset) & spare != spare]
        insort(self.active, new, key=self._keys.__getitem__)

    def _lcms(self, ours: int) -> list[int]:
        """The least common multiple of a packed monomial with each lead."""
        spare, raised = self._spare, ours + self._spare
        fields = [(raised - theirs) & spare for theirs in self._packed]  # where our exponent is no smaller
        return [
            theirs ^ ((ours ^ theirs) & (larger - (larger >> _BITS - 1)))
            for theirs, larger in zip(self._packed, fields)
        ]


def _packed(monomial: Sequence[int]) -> int:
    return sum(power << _BITS * v for v, power in enumerate(monomial))
