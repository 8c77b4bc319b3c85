"""More digits of proved roots: of many at once in fixed-point arithmetic, or of one in balls.

The step x ← x − Y·f(x) keeps the Y of the proof in doubles, so only f needs more precision. It shrinks the
error by the factor |I − Y·J|, for which that proof has a bound. Each step gains about 45 bits.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from flint import acb, arb

from ..errors import UndecidedError
from ..exact.convert import precision
from .fixed import Fixed
from .forms import Array, retain_scratch_memory
from .proofs import DELTA, SLACK, Proofs, bounds, converged, norms, rounding, unknowns
from .proportions import TargetSystem

MOST_BITS = 500
"""Beyond this the bounds, which are doubles, come near `TINY`."""
_GUARD = 36
"""Bits that the error bound of `Fixed` and the inverse Jacobian use up, for all but rare roots."""
_CELLS = 40_000
"""Numbers that are worked on at once. At order 4, dimension 10, fewer are slower."""


@dataclass(frozen=True)
class Refined:
    """A root within `radius` of the sum of the rows of `terms`, which are complex doubles."""

    terms: Array
    radius: float

    @property
    def bits(self) -> int:
        return -math.frexp(self.radius)[1]

    def balls(self) -> list[acb]:
        with precision(self.bits + 32):
            error = acb(arb(0, self.radius), arb(0, self.radius))
            return [sum(map(acb, terms), error) for terms in self.terms.T.tolist()]


def refine_many(
    system: TargetSystem, proofs: Proofs, which: Array, bits: int
) -> Iterator[tuple[int, Refined]]:
    """Refine many roots at once. Yield those that get a radius of 2^−bits, with their indices."""
    retain_scratch_memory()
    fixed, size = Fixed(system, bits + _GUARD), max(_CELLS // system.cells, 8)
    for start in range(0, len(which), size):
        part = which[start : start + size]
        terms, radii = _iterated(system, fixed, proofs[part], bits)
        for k in np.flatnonzero(radii < 2.0**-bits).tolist():
            yield int(part[k]), Refined(terms[:, :, k], float(radii[k]))


@np.errstate(all="ignore")
def _iterated(system: TargetSystem, fixed: Fixed, proofs: Proofs, bits: int) -> tuple[Array, Array]:
    """Iterate x ← x − Y·f(x) in fixed point. Return each result as a sum of doubles, and its radius."""
    found, free = bounds(system, proofs.centres, proofs.pivots), unknowns(system, proofs.pivots)
    moduli, unit = abs(found.inverses), fixed.base**-fixed.length
    gamma = rounding(system) + 8 * fixed.length * 2.0**-53
    points = fixed.digits(np.ascontiguousarray(proofs.centres))
    travelled = np.full(len(proofs), unit)
    """A bound on the distance of the points from the centres."""
    largest = abs(proofs.centres).max(axis=0) + found.radii * 4
    is_valid = found.holds & (largest ** (1 + max(forms.degree for forms in system.forms)) < 1.45)
    for number in range(2 + bits // 24):
        # The first step starts from doubles, and cannot use more than about twice their digits.
        length = fixed.length if number else min(fixed.length, math.ceil(120 / fixed.digit_bits))
        points[length:] = 0
        travelled += 2 * fixed.base**-length
        is_valid &= travelled <= found.radii * 4  # which is well within the radius of uniqueness
        values, error = fixed.residuals(points[:length])
        steps = np.zeros(proofs.centres.shape, complex)
        np.put_along_axis(steps, free, (found.inverses @ values.T[..., None])[..., 0].T, axis=0)
        slip, size = norms(moduli, error + gamma * abs(values.T)) + unit, SLACK * abs(steps).max(axis=0)
        before = 1.34 * (size + slip)  # 1/(1 − 1/4)
        radii = SLACK * ((found.defects + found.gains * (travelled + before) / DELTA) * before + slip)
        points = fixed.carried(points - fixed.digits(steps))
        travelled += size + unit
        if np.all((radii < 2.0**-bits) | (radii < 4 * slip) & (number > 0) | ~is_valid):
            break
    # Two digits fit in one double.
    terms = points * np.ldexp(1.0, -fixed.digit_bits * np.arange(1, fixed.length + 1))[:, None, None]
    return np.add.reduceat(terms, range(0, fixed.length, 2)), np.where(is_valid, radii, np.inf)


def refine_one(system: TargetSystem, proofs: Proofs, k: int, guess: list[acb], bits: int) -> list[acb]:
    """Balls of radius at most 2^−bits about root k, by a new proof where the first has it unique."""
    uniqueness_radius = float(proofs.uniqueness_radii[k])
    condition = 8 - int(math.log2(uniqueness_radius))
    bits = max(bits + 1, condition)
    if (
        found := converged(system, np.array(guess, object), proofs.pivots[:, k], bits, condition)
    ) is not None:
        point, radius, _ = found
        with precision(bits + 32):
            centre = proofs.fine[k] or proofs.centres[:, k].tolist()
            if all(abs(new - old) + radius < uniqueness_radius for new, old in zip(point, centre)):
                return [c + acb(arb(0, radius), arb(0, radius)) for c in point]
    raise UndecidedError("a solution is too ill-conditioned to refine")
