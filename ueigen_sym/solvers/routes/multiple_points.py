"""The multiple roots at which paths ended: each proposed by its digits, and then proved exactly.

The end of a failed path proposes lines in three ways, the cheapest first: by rounding to small fractions, by
solving exactly on the coordinate subspace that it is near, and by deflation and an integer relation. A
proposal counts only after exact substitution, and an exact local multiplicity that also proves it isolated.
docs/proofs/multiple-points.md has the details.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from flint import fmpq, fmpq_poly

from ...exact.convert import primitive
from ...exact.elements import T
from ...numeric.deflation import multiple_root_near
from ...numeric.ends import Ends
from ...numeric.forms import Array
from ...numeric.proofs import charted
from ...numeric.proportions import TargetSystem
from ...numeric.roots import Roots
from ...problems.model import Model, model_of
from ...problems.problem import Problem
from ...systems.components import solve
from ...systems.orbits import Orbit
from ...systems.relations import guessed_orbits, with_ratio
from ...systems.space import Space
from .exact_system import ExactSystem, MultiplePoint, NotIsolatedError

_FAILURES = 4
"""After so many ends that lead to nothing, the others are not tried."""
_DENOMINATORS, _ROUNDING = range(1, 13), 0.05
"""An end is rounded to fractions with these denominators, if that moves no coordinate further than this."""
_GAP = 0.2
"""The coordinates of an end may be 0 at its root if they are so much smaller than all the others."""
_SMALL_SUBSPACE = 32
"""A subspace is solved exactly if it can hold at most so many solutions."""
_SECONDS_A_ROOT, _MOST_SECONDS = 0.008, 60
"""The scale of the work on one multiplicity: 3 s for 364 roots, where one of 52 with doubles takes 1.6 s."""
_NOT_ZERO = 1e-6
"""A larger coordinate of an end, or a larger β, may differ from 0 at its root."""


def multiple_points(
    problem: Problem, roots: Roots, deficit: int, nonzero: bool = False
) -> list[MultiplePoint]:
    """Distinct multiple roots near `roots.ends`, in bounded time. The caller must check that they are all.

    Args:
        problem: It must have algebraic entries.
        roots: The result of tracking its paths.
        deficit: What the multiple roots can take of the count. The search stops when they have taken it.
        nonzero: Whether to pass over the solutions with λ = 0.

    Returns:
        An empty list if a solution turns up that is not proved isolated.
    """
    model = model_of(problem)
    try:
        found = _Finder(ExactSystem(roots.system, model), roots, deficit, nonzero).run()
        return [in_model(model, point) for point in found]
    except NotIsolatedError:
        return []


def multiple_roots(exact: ExactSystem, roots: Roots, deficit: int) -> list[MultiplePoint]:
    """Find the multiple roots of a system that is not a problem's; none if one is not isolated."""
    try:
        return _Finder(exact, roots, deficit, False).run()
    except NotIsolatedError:
        return []


def in_model(model: Model, point: MultiplePoint) -> MultiplePoint:
    """A root with the problem's own μ, which differs where a common factor was divided out of ℬ.

    Raises:
        NotIsolatedError: If both sides vanish, so that the vectors go with every λ.
    """
    left, right = ([row.numerator for row in side[: model.kind.heights[0]]] for side in model.sides)
    is_infinite = all(map(point.orbit.vanishes, right))
    if is_infinite and all(map(point.orbit.vanishes, left)):
        raise NotIsolatedError
    return replace(point, orbit=with_ratio(point.orbit, model.lam, left, right), is_infinite=is_infinite)


def unexplained(space: Space, roots: Roots, points: Sequence[MultiplePoint]) -> Ends:
    """The ends that are left when each point has taken as many of the nearest as its multiplicity."""
    ends = roots.ends
    for point in points:
        ends = _without(space, roots.system, ends, point)
    return ends


def _without(space: Space, system: TargetSystem, ends: Ends, point: MultiplePoint) -> Ends:
    for place in space.places(point.orbit):
        x, nearness = np.array(list(map(complex, point.orbit.point(place)))), np.zeros(len(ends))
        for block in system.vectors:
            lengths = np.linalg.norm(x[block]) * np.linalg.norm(ends.points[block], axis=0)
            nearness += abs(x[block].conj() @ ends.points[block]) / lengths
        ends = ends[np.sort(np.argsort(-nearness)[point.multiplicity :])]
    return ends


class _Finder:
    """Finds and proves the multiple points at the ends of failed paths."""

    def __init__(self, exact: ExactSystem, roots: Roots, deficit: int, nonzero: bool) -> None:
        self.exact, self.system, self.deficit, self.nonzero = exact, roots.system, deficit, nonzero
        self.ends = roots.ends[np.flatnonzero(np.isfinite(roots.ends.points).all(axis=0))]
        if nonzero:
            self.ends = self.ends[abs(self.ends.points[-len(exact.blocks)]) > _NOT_ZERO]
        self.ends = self.ends[np.argsort(self.ends.s, kind="stable")]
        self._seems_infinite = bool(roots.family_supports.size)
        self.found: list[MultiplePoint] = []
        self._roundings: set[tuple[fmpq, ...]] = set()
        self._supports: set[tuple[int, ...]] = set()

    def run(self) -> list[MultiplePoint]:
        """Try the ends in turn, until the multiplicities make up the count or too many tries have failed."""
        if not self.nonzero and (self._seems_infinite or self._has_null_family()):
            raise NotIsolatedError
        failures = 0
        while self.deficit > 0 and len(self.ends) and failures < _FAILURES:
            end, known = charted(self.system, self.ends.points[:, :1])[0][:, 0], len(self.found)
            for propose in (self._rounded, self._on_subspaces, self._deflated):
                for lines in propose(end):
                    self._admit(lines)
                if len(self.found) > known:
                    break
            else:
                self.ends, failures = self.ends[np.arange(1, len(self.ends))], failures + 1
        return self.found

    def _has_null_family(self) -> bool:
        """Whether an end is near a coordinate subspace on which Ax = 0 has fewer equations than unknowns."""
        rows = [set(map(frozenset, row)) for row in self.system.sides[0]]
        is_large = abs(self.ends.points[: self.system.size]) > _NOT_ZERO
        for support in {frozenset(np.flatnonzero(column).tolist()) for column in is_large.T}:
            equations = sum(any(term <= support for term in row) for row in rows)
            if equations < len(support) - len(self.system.blocks):
                return True
        return False

    def _admit(self, lines: Orbit) -> None:
        """Keep a proposal if it is a new multiple root. An isolated root is fixed by its vectors."""
        exact = self.exact
        if self.deficit <= 0 or self._has(lines):
            return
        if self.nonzero and all(map(lines.vanishes, exact.left[self.system.rows[0]])):
            return
        seconds = min(_SECONDS_A_ROOT * self.system.count, _MOST_SECONDS)
        point = exact.proved_point(lines, self.deficit, seconds)
        if point is not None and point.multiplicity > 1:
            self.found.append(point)
            self.deficit -= point.count
            self.ends = _without(exact.space, self.system, self.ends, point)

    def _has(self, lines: Orbit) -> bool:
        return any(self.exact.have_same_lines(lines, point.orbit) for point in self.found)

    def _rounded(self, end: Array) -> Iterator[Orbit]:
        """The lines with small rational coordinates that are near an end."""
        x, space = end[: self.system.size], self.exact.space
        for denominator in _DENOMINATORS:
            whole = np.rint(x.real * denominator).astype(int)
            if abs(x - whole / denominator).max() > _ROUNDING:
                continue
            lines = [whole[vector].tolist() for vector in self.system.vectors]
            monic = tuple(fmpq(c, next(filter(None, line))) for line in lines for c in line)
            if monic not in self._roundings:
                self._roundings.add(monic)
                values = [*(fmpq_poly([c]) for c in monic), fmpq_poly(), T][: space.size]
                yield Orbit.of(primitive(space.field.modulus), values, fmpq_poly([1]))

    def _on_subspaces(self, end: Array) -> Iterator[Orbit]:
        """The solutions whose nonzero coordinates are just the larger ones of an end, if those are few."""
        exact, gen, sizes = self.exact, self.exact.space.ring.gen, abs(end[: self.system.size])
        degree = max(forms.degree for forms in self.system.forms)
        for smaller, least in reversed(list(itertools.pairwise(sorted(sizes)))):
            support = np.flatnonzero(sizes >= least).tolist()
            free = len(support) - len(exact.blocks)
            if (free + 1) * degree**free > _SMALL_SUBSPACE:
                return
            if smaller > _GAP * least or not free or tuple(support) in self._supports:
                continue
            self._supports.add(tuple(support))
            chart = tuple(next(k for k, v in enumerate(block) if v in support) for block in exact.blocks)
            zeros = [gen(v) for v in range(len(sizes)) if v not in support]
            units = [*support, exact.ratio] if self.nonzero else support
            found = solve(exact.space, [*zeros, *exact.equations(chart)], list(map(gen, units)))
            if found.families:
                raise NotIsolatedError
            yield from found.points

    def _deflated(self, end: Array) -> Iterator[Orbit]:
        """Guesses from ever more digits of the multiple root near an end, until one is admitted."""
        if (root := multiple_root_near(self.system, end)) is None:
            return
        if self.nonzero and abs(root.whole[-len(self.exact.blocks)]) < _NOT_ZERO:
            return  # its digits can take many seconds, and it would be passed over
        for lines in guessed_orbits(self.exact.space, root.vectors, self.deficit // 2, self.system.count):
            yield lines
            if self._has(lines):
                return
        if root.is_multiple:
            raise NotIsolatedError  # it is multiple indeed, but too complicated
