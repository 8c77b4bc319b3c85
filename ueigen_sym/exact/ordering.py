"""The order of real numbers, and the hash of irrational ones. Both follow from balls and from equality."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from typing import TYPE_CHECKING, TypeVar

from flint import acb, arb

from .convert import SPARE_BITS, precision
from .decimals import plain_decimal

Result = TypeVar("Result")

SORTING_DIGITS = 20
_NO_ORDER = "a number that is not real has no sign and no order"


class Ordering:
    """The part of `Algebraic` that gives signs and comparisons."""

    __slots__ = ()

    _is_exact = True
    """False for a number whose equality with another may need a solver."""

    if TYPE_CHECKING:  # what this class needs of `Algebraic`

        @property
        def is_real(self) -> bool: ...
        @property
        def is_zero(self) -> bool: ...
        def ball(self, bits: int = 64) -> acb: ...
        def decimal(self, digits: int = 15) -> tuple[str, str]: ...
        def _cached(self, name: str, compute: Callable[[], Result]) -> Result: ...
        @staticmethod
        def _operand(value: object) -> Ordering | None: ...

    def sign(self) -> int:
        """Find the sign of a real number.

        Returns:
            −1, 0 or 1.

        Raises:
            TypeError: If the number is not real.

        Examples:
            >>> from ueigen_sym import Algebraic
            >>> Algebraic("sqrt(2) + sqrt(3) - sqrt(10)").sign()
            -1
        """
        if not self.is_real:
            raise TypeError(_NO_ORDER)
        return 0 if self.is_zero else 1 if self.ball(16).real > 0 else -1

    def _sorting_digits(self) -> tuple[str, str]:
        return self.decimal(SORTING_DIGITS)

    def _compare(self, other: object, accepted: tuple[int, ...]) -> bool:
        """Whether the sign of `self` − `other` is one of those accepted."""
        if (x := self._operand(other)) is None:
            return NotImplemented
        if not (self.is_real and x.is_real):
            raise TypeError(_NO_ORDER)
        if self == x:
            return 0 in accepted
        bits = 64
        while self.ball(bits).real.overlaps(x.ball(bits).real):
            bits *= 2
        return (1 if self.ball(bits).real > x.ball(bits).real else -1) in accepted

    def __lt__(self, other: object) -> bool:
        return self._compare(other, (-1,))

    def __le__(self, other: object) -> bool:
        return self._compare(other, (-1, 0))

    def __gt__(self, other: object) -> bool:
        return self._compare(other, (1,))

    def __ge__(self, other: object) -> bool:
        return self._compare(other, (0, 1))


def grid_cell(value: Ordering) -> int:
    """⌊2²⁰·π·(re + π·im) + 1/2⌋, a hash. As π is transcendental, balls decide it for an algebraic number."""
    bits = 64
    while True:
        ball = value.ball(bits)
        with precision(bits):
            cell = ((ball.real + arb.pi() * ball.imag) * arb.pi() * 2**20 + 0.5).floor().unique_fmpz()
        if cell is not None:
            return int(cell)
        if bits > 16 * SPARE_BITS:
            return 0  # a transcendental number can lie on the edge of a cell
        bits *= 2


class _Tie:
    """Orders real numbers that share 20 digits. Those that 4096 bits do not part count as equal."""

    def __init__(self, value: Ordering) -> None:
        self.value = value

    def _sign(self, other: _Tie) -> int:
        first, second = self.value, other.value
        if first._is_exact and second._is_exact:
            return 0 if first == second else -1 if first < second else 1
        for bits in () if first is second else (128, 512, 4096):
            ours, theirs = first.ball(bits).real, second.ball(bits).real
            if not ours.overlaps(theirs):
                return -1 if ours < theirs else 1
        return 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Tie) and self._sign(other) == 0

    def __lt__(self, other: _Tie) -> bool:
        return self._sign(other) < 0


def sorting_digits(ball: acb) -> tuple[str, str] | None:
    """The digits by which `order_key` sorts, if all numbers in the ball plainly round to the same ones."""
    real, imaginary = (
        "0" if part.is_zero() else plain_decimal(part, SORTING_DIGITS) for part in (ball.real, ball.imag)
    )
    return None if real is None or imaginary is None else (real, imaginary)


def order_key(value: Ordering) -> tuple[bool, Decimal, Decimal, _Tie | None]:
    """Sorts real numbers first, ascending, then the others by real and imaginary part (to 20 digits)."""
    real, imaginary = value._cached("order", lambda: tuple(map(Decimal, value._sorting_digits())))
    return (True, real, imaginary, None) if imaginary else (False, real, imaginary, _Tie(value))
