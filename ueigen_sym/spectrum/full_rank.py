"""A proof in balls that a chart's pencil has full row rank at μ, so that μ is not essential."""

from __future__ import annotations

from random import Random

from flint import acb, acb_mat, acb_poly

from ..exact.convert import precision
from ..problems.equations import Equations

_BITS = (96, 768)


class FullRank:
    """Proves that a chart's pencil has full row rank at μ.

    The pencil times a power of a monic vector p is F(p) − μ·G(p). It is enough that n of those are
    independent.
    """

    def __init__(self, equations: Equations) -> None:
        self.equations = equations
        self._sides: dict[tuple[int, int], tuple[acb_mat, acb_mat]] = {}
        self._determinants: dict[int, acb_poly] = {}

    def holds(self, lead: int, mu: acb) -> bool:
        """Whether the rank is proved full at all of a ball, in the chart with this leading coordinate."""
        with precision(_BITS[0]):
            if not self._determinant(lead)(mu).contains(0):
                return True
        for bits in _BITS:
            with precision(bits):
                left, right = self._sides_at(lead, bits)
                if not (left - right * mu).det().contains(0):
                    return True
        return False

    def _determinant(self, lead: int) -> acb_poly:
        """det(F − μ·G)/det(−G) as a polynomial, which is far quicker to evaluate; 0 if G may be singular."""
        if lead not in self._determinants:
            left, right = self._sides_at(lead, _BITS[0])
            try:
                self._determinants[lead] = right.solve(left).charpoly()
            except ZeroDivisionError:
                self._determinants[lead] = acb_poly()
        return self._determinants[lead]

    def _sides_at(self, lead: int, bits: int) -> tuple[acb_mat, acb_mat]:
        if (lead, bits) not in self._sides:
            self._sides[lead, bits] = self._at_random_vectors(lead)
        return self._sides[lead, bits]

    def _at_random_vectors(self, lead: int) -> tuple[acb_mat, acb_mat]:
        random, n = Random(0), self.equations.sizes[0]
        vectors = ([acb(1 if k == lead else random.uniform(-1, 1)) for k in range(n)] for _ in range(n))
        left, right = zip(*(self.equations.sides_at([acb(0), *p]) for p in vectors))
        return acb_mat(list(left)), acb_mat(list(right))
