"""The roots of an irreducible integer polynomial, as isolating balls that can be refined."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from flint import acb, fmpz_poly

from .convert import precision

_FIRST_BITS = 128


class Roots:
    """The roots in a fixed order: the real ones first, ascending, with imaginary part exactly zero."""

    def __init__(self, coefficients: tuple[int, ...]) -> None:
        self.coefficients = coefficients
        self.polynomial = fmpz_poly(list(coefficients))
        self.degree = len(coefficients) - 1
        self._balls: list[acb] = []
        self._bits = 0

    def balls(self, bits: int = _FIRST_BITS) -> Sequence[acb]:
        """Disjoint balls, one about each root, of relative radius 2^−bits or less."""
        if not self._balls:
            self._balls, self._bits = self._isolate(_FIRST_BITS), _FIRST_BITS
        while self._bits < bits:
            bits = max(bits, 2 * self._bits)
            if (matched := _matched(self._balls, self._isolate(bits))) is None:
                bits *= 2
            else:
                self._balls, self._bits = matched, bits
        return self._balls

    def ball(self, index: int, bits: int) -> acb:
        return self.balls(bits)[index]

    def is_real(self, index: int) -> bool:
        return self.degree == 1 or bool(self.balls()[index].imag.is_zero())

    def conjugate(self, index: int) -> int:
        """The place of a root's complex conjugate."""
        if self.is_real(index):
            return index
        return self.locate(lambda bits: self.ball(index, bits).conjugate(exact=True))

    def locate(self, enclosure: Callable[[int], acb]) -> int:
        """The place of a root, given balls about it that shrink as the number of bits grows."""
        bits = 64
        while True:
            ball = enclosure(bits)
            hits = [k for k, root in enumerate(self.balls(bits)) if root.overlaps(ball)]
            if len(hits) == 1:
                return hits[0]
            assert hits, "the number is no root of the polynomial"
            bits *= 2

    def _isolate(self, bits: int) -> list[acb]:
        with precision(bits):
            return [root for root, _ in self.polynomial.complex_roots()]

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self.coefficients, self._balls, self._bits)


def _matched(old: list[acb], new: list[acb]) -> list[acb] | None:
    """The new balls in the order of the old, or None if one of them is too wide to place."""
    placed = list(old)
    for k, ball in enumerate(new):
        hits = [k] if old[k].contains(ball) else [j for j, other in enumerate(old) if other.overlaps(ball)]
        if len(hits) != 1:
            return None
        placed[hits[0]] = ball
    return placed


@lru_cache(maxsize=4096)
def _shared(coefficients: tuple[int, ...]) -> Roots:
    return Roots(coefficients)


def roots_of(polynomial: fmpz_poly) -> Roots:
    """The roots of a primitive irreducible polynomial. Callers share the isolation."""
    return _shared(tuple(map(int, polynomial.coeffs())))


def _restored(coefficients: tuple[int, ...], balls: list[acb], bits: int) -> Roots:
    roots = _shared(coefficients)
    if bits > roots._bits:
        roots._balls, roots._bits = balls, bits
    return roots
