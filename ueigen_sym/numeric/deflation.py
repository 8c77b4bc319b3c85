"""Any number of digits of a multiple root, by deflation. It only proposes, and proves nothing.

Newton's method is slow at a multiple root y of g, and reaches only a part of the working digits. Deflation
adds unknowns v and the equations J(y)·v = 0, with linear ones that fix v in the kernel of J. The new system's
root has a lower multiplicity, and after a few rounds it is simple. On a family the rounds never end.

Each round doubles the unknowns. Where the kernel is a line, a round is raised to a higher order k instead: it
asks that g(y + t·v₁ + … + tᵏ·v_k) vanish up to tᵏ. For the multiplicity m, the root is simple at k = m − 1.

No higher derivative is written out. As g along that curve is a polynomial in t, its values at roots of unity
give its coefficients exactly, and its Jacobians there give theirs.

Reference: A. Leykin, J. Verschelde and A. Zhao, "Newton's method with deflation for isolated singularities of
polynomial systems", Theoretical Computer Science 359 (2006).
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import prod

import numpy as np
from flint import acb, acb_mat, arb, fmpq

from ..exact.convert import precision
from .forms import Array, as_balls
from .linear import gaussian
from .proofs import charted, linearised, unknowns
from .proportions import TargetSystem
from .tracker import midpoints

_MOST_SAMPLES = 700
"""Each round multiplies the points of one evaluation by the degree plus 1. Order 4 gets 4 rounds."""
_MOST_ORDER = 11
"""Of one round. It bounds the work at a point of a curve."""
_STEPS = 40
"""Of Newton's method in doubles, for each round. At a double root each halves the error."""
_ROUND_OFF, _SOLVED, _NULL = 2e-15, 1e-11, 2e-6
"""The residual that ends the steps, the largest accepted, and the largest singular value taken for 0."""
_GUARD = 64


@dataclass(frozen=True)
class _Round:
    """The equations `rows`·v₁ = `values`, and `rows`·v = 0 for the further v, which fix the new unknowns."""

    rows: Array
    values: Array
    order: int = 1


class Deflated:
    """A system with the rounds of deflation at one point, whose pivots stay 1."""

    def __init__(self, system: TargetSystem, end: Array) -> None:
        point, pivots = charted(system, end[:, None])
        self.system, self.free = system, unknowns(system, pivots)
        self.degree = 1 + max(forms.degree for forms in system.forms)
        self.rounds: list[_Round] = []
        self.is_multiple = True
        """False once more digits have shown that there is no multiple root here."""
        self.point, self.bits = point[self.free[:, 0], 0], 24
        """All the unknowns, of which those of the given system come first, and about their right bits."""

    def vectors(self, bits: int) -> list[list[acb]] | None:
        """The root's vectors to about so many bits. None if it turns out to be only nearly multiple."""
        while self.is_multiple and self.bits < bits:
            self.bits = min(2 * self.bits - 8, bits)
            with precision(self.bits + _GUARD):
                self.is_multiple = self._refine()
        if not self.is_multiple:
            return None
        return [as_balls(self.whole[vector]).tolist() for vector in self.system.vectors]

    @property
    def whole(self) -> Array:
        """The root with its pivots, in the numbers of `point`."""
        whole = np.ones(self.system.width, self.point.dtype)
        whole[self.free[:, 0]] = self.point[: self.system.size]
        return whole

    def _refine(self) -> bool:
        """Steps of the Gauss–Newton method at the working precision, until the residual is small enough."""
        self.point = midpoints(as_balls(self.point))
        for _ in range(4):
            (values,), (rows,) = self._linearised(self.point[None], len(self.rounds))
            if max(abs(value.mid()).mid() for value in values) < arb(2) ** -(self.bits + _GUARD // 4):
                return True
            jacobian, residual = acb_mat(rows.tolist()), acb_mat(len(values), 1, values.tolist())
            adjoint = acb_mat(rows.astype(complex).conj().T.tolist())
            try:
                step = (adjoint * jacobian).solve(adjoint * residual, algorithm="approx")
            except ZeroDivisionError:
                return False
            self.point = midpoints(self.point - step.entries())
        return False

    def deflate(self) -> bool:
        """Add rounds until the root is simple. False if it was so from the start, or does not become so."""
        random = np.random.default_rng(0)
        while (jacobian := self._converge()) is not None:
            _, values, directions = np.linalg.svd(jacobian)
            if not len(rows := directions[values < _NULL]):
                return bool(self.rounds)
            if self.rounds and len(self.rounds[-1].rows) == 1:
                self._raise_order()
            else:
                weights = gaussian(random, len(rows))
                weights /= 2 * np.linalg.norm(weights)
                self.rounds.append(_Round(rows, weights))
                self.point = np.concatenate([self.point, rows.conj().T @ weights])
            if prod(map(self._samples, self.rounds)) > _MOST_SAMPLES or self.rounds[-1].order > _MOST_ORDER:
                break
        return False

    def _raise_order(self) -> None:
        """Give the last round one more v. The equations are linear in it."""
        last = self.rounds[-1]
        size, self.rounds[-1] = last.rows.shape[1], replace(last, order=last.order + 1)
        self.point = np.pad(self.point, (0, size))
        (values,), (jacobian,) = self._linearised(self.point[None], len(self.rounds))
        self.point[-size:] = -np.linalg.lstsq(jacobian[:, -size:], values, rcond=1e-13)[0]

    def _samples(self, step: _Round) -> int:
        """One more than the degree in t of the equations along a round's curve."""
        return self.degree * step.order + 1

    def _converge(self) -> Array | None:
        """Move to the best point of the Gauss–Newton method in doubles, and give the Jacobian there."""
        point, least, best = self.point, _SOLVED, None
        for _ in range(_STEPS):
            (values,), (jacobian,) = self._linearised(point[None], len(self.rounds))
            if not (residual := abs(values).max()) < 1:
                break
            if residual < least:
                self.point, least, best = point, residual, jacobian
            elif best is not None:
                break
            if residual < _ROUND_OFF:
                break
            point = point - np.linalg.lstsq(jacobian, values, rcond=1e-13)[0]
        return best

    def _linearised(self, points: Array, depth: int) -> tuple[Array, Array]:
        """Evaluate the system after `depth` deflations: values and Jacobians, by point and row."""
        if depth == 0:
            whole = np.ones((self.system.width, len(points)), points.dtype)
            whole[self.free[:, 0]] = points.T
            return linearised(self.system, whole, np.repeat(self.free, len(points), axis=1))
        last = self.rounds[depth - 1]
        count, powers = self._samples(last), range(last.order + 1)
        turns = np.array([acb(fmpq(2 * k, count)).exp_pi_i() for k in range(count)], object)
        turns = turns.astype(points.dtype)
        terms = np.split(points, len(powers), axis=1)
        curve = [np.sum([terms[e] * turns[k * e % count] for e in powers], axis=0) for k in range(count)]
        values, jacobians = self._linearised(np.concatenate(curve), depth - 1)

        def coefficient(samples: Array, power: int) -> Array:
            parts = np.split(samples, count)
            return np.sum([part * turns[-k * power % count] for k, part in enumerate(parts)], axis=0) / count

        fixing = [terms[e] @ last.rows.T - last.values * (e == 1) for e in powers[1:]]
        slopes = [coefficient(jacobians, e) for e in powers]
        rows = np.broadcast_to(last.rows, (len(points), *last.rows.shape))
        blocks = [[slopes[e - k] if k <= e else np.zeros_like(slopes[0]) for k in powers] for e in powers]
        blocks += [[rows * (k == e) for k in powers] for e in powers[1:]]
        return np.hstack([*(coefficient(values, e) for e in powers), *fixing]), np.block(blocks)


@np.errstate(all="ignore")
def multiple_root_near(system: TargetSystem, end: Array) -> Deflated | None:
    """The isolated multiple root near the end of a path, if doubles show one."""
    deflated = Deflated(system, end)
    with precision(64):
        return deflated if deflated.deflate() else None
