"""Sets of proved, distinct, simple roots of `TargetSystem`, with any number of digits of each."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from flint import acb, arb

from ..errors import InputError
from ..exact.convert import precision
from ..threads import cached_property
from .distinct import are_real, centre_balls, centre_bits, clashes
from .ends import Ends
from .equalities import Equalities, Pattern
from .families import family_supports
from .forms import Array
from .proofs import Proofs, prove_in_balls, prove_in_doubles
from .proportions import TargetSystem
from .refinement import MOST_BITS, Refined, refine_many, refine_one
from .system import System

_DECIDING_BITS = (32, 96, 256)
"""The precisions at which a ball is asked to exclude 0."""
_RECENT = 4096
"""The balls of so many roots are kept. They take twenty times the memory of their digits."""
_CELLS = 1_000_000
"""Numbers that are worked on at once on loading."""


class Share(NamedTuple):
    """A run of the proofs of some `Roots`, the index of the first, and the indices of their roots."""

    proofs: Proofs
    first_proof: int
    roots: range


class Roots:
    """A sequence of `Root`. For a real system, the proof of a root also serves its conjugate."""

    def __init__(
        self,
        system: TargetSystem,
        proofs: Proofs | None = None,
        tracked: int = 0,
        ends: Ends | None = None,
        seed: int = 0,
    ) -> None:
        """A proof is dropped unless its roots are proved to differ from those of all earlier ones.

        Args:
            system: The equations.
            proofs: One for each root, or for each pair of conjugate roots.
            tracked: How many paths the search has followed.
            ends: The paths that failed.
            seed: That of the start system to which those paths belong.
        """
        self.system, self.tracked, self.seed = system, tracked, seed
        self.ends = Ends.none(system) if ends is None else ends
        self._arrange(Proofs.joined(system, []) if proofs is None else proofs)
        _, repeats = clashes(system, self._proofs, self._sources, self._mirrored)
        self._arrange(self._proofs[np.delete(np.arange(len(self._proofs)), self._sources[repeats])])
        self._refined: dict[int, Refined] = {}
        self._precise: dict[int, tuple[int, list[acb]]] = {}
        self._recent: dict[int, tuple[int, list[acb]]] = {}

    def _arrange(self, proofs: Proofs) -> None:
        self._proofs, self._real = proofs, are_real(proofs) & self.system.is_real
        self._sources = np.repeat(np.arange(len(proofs)), 1 + (~self._real & self.system.is_real))
        self._mirrored = np.diff(self._sources, prepend=-1) == 0

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_refined": {}, "_precise": {}, "_recent": {}}

    def __len__(self) -> int:
        return len(self._sources)

    def __getitem__(self, index: int) -> Root:
        return Root(self, range(len(self))[index])

    def __iter__(self) -> Iterator[Root]:
        return (Root(self, index) for index in range(len(self)))

    def only(self, roots: Iterable[Root]) -> Roots:
        """Some of these roots, with their conjugates if the system is real."""
        sources = np.unique(self._sources[[root.index for root in roots]])
        return Roots(self.system, self._proofs[sources], self.tracked)

    @property
    def proofs(self) -> Proofs:
        return self._proofs

    @property
    def expected(self) -> int:
        return self.system.count

    @property
    def complete(self) -> bool:
        """Whether the count is met, which proves that the system has no other solution of any kind."""
        return len(self) == self.expected

    @property
    def least_uniqueness_radius(self) -> float:
        """The least radius in which a root is proved to be alone: about 1 over the worst condition number."""
        return float(self._proofs.uniqueness_radii.min(initial=1))

    @cached_property
    def family_supports(self) -> Array:
        """The supports of points on the families at which failed paths seem to end, as columns."""
        return family_supports(self.system, self.ends)

    def refine(self, bits: int) -> None:
        """Prepare so many bits of every root, which is far quicker than one root at a time."""
        bits = min(bits, MOST_BITS)
        wanted = self._proofs.radii > 2.0**-bits
        wanted[[k for k, refined in self._refined.items() if refined.bits >= bits]] = False
        if wanted.any():
            self._refined.update(refine_many(self.system, self._proofs, np.flatnonzero(wanted), bits))
            self._recent.clear()

    @property
    def refined(self) -> dict[int, Refined]:
        """The results of `refine`, by the indices of their proofs."""
        return self._refined

    def shares(self, count: int) -> list[Share]:
        """Divide the proofs into runs. `Roots` of a run keeps them all, since they are proved to differ."""
        ends = sorted({len(self._proofs) * k // count for k in range(count + 1)})
        firsts = np.searchsorted(self._sources, ends).tolist()
        return [
            Share(self._proofs[np.arange(start, stop)], start, range(*roots))
            for (start, stop), roots in zip(pairwise(ends), pairwise(firsts))
        ]

    def adopt(self, share: Share, refined: dict[int, Refined]) -> None:
        """Take over what `refine` gave for a share."""
        self._refined.update({share.first_proof + k: digits for k, digits in refined.items()})
        self._recent.clear()

    @property
    def _zeros(self) -> Array:
        return self._equalities.zeros

    @cached_property
    def _equalities(self) -> Equalities:
        return Equalities(self.system, self._proofs)

    @cached_property
    def _factor(self) -> System | None:
        return None if self.system.factor is None else System([self.system.factor.form], self.system.size)

    def _known(self, k: int) -> tuple[int, list[acb]]:
        """The smallest balls at hand about the root of a proof, and their bits."""
        if k in self._refined:
            known = self._refined[k].bits, self._refined[k].balls()
        else:
            with precision(centre_bits(self._proofs, k)):
                known = -math.frexp(self._proofs.radii[k])[1], centre_balls(self._proofs, k)
        return max(known, self._precise.get(k, known), key=lambda pair: pair[0])

    def _balls(self, index: int, bits: int) -> tuple[int, list[acb]]:
        """Enclose all of w to at least so many bits. Return the bits that were reached, and the balls."""
        k = int(self._sources[index])
        if (entry := self._recent.get(k)) is None or entry[0] < bits:
            known, balls = self._known(k)
            if known < bits:
                known = max(bits + 32, 128)
                balls = refine_one(self.system, self._proofs, k, balls, known)
                self._precise[k] = known, balls
            balls = [acb(c.real) for c in balls] if self._real[k] else list(balls)
            for place in self._zeros[:, k].nonzero()[0].tolist():
                balls[place] = acb(0)
            for place in self._proofs.pivots[:, k].tolist():
                balls[place] = acb(1)
            if len(self._recent) >= _RECENT:
                self._recent.clear()
            entry = self._recent[k] = known, balls
        return (entry[0], [c.conjugate(exact=True) for c in entry[1]]) if self._mirrored[index] else entry

    def centres(self) -> list[dict[str, Any]]:
        """Write the centres as plain data for `from_centres`. A conjugate follows from its partner."""
        proofs, items = self._proofs, []
        for k, fine in enumerate(proofs.fine):
            centre, digits = proofs.centres[:, k], centre_bits(proofs, k) // 3
            item = {
                "pivots": proofs.pivots[:, k].tolist(),
                "re": centre.real.tolist(),
                "im": centre.imag.tolist(),
            }
            if fine is not None:
                item["re"] = [c.real.str(digits, radius=False) for c in fine]
                item["im"] = [c.imag.str(digits, radius=False) for c in fine]
            items.append(item)
        return items

    @classmethod
    def from_centres(cls, system: TargetSystem, items: Sequence[dict[str, Any]]) -> Roots:
        """Prove stored roots again. Nothing in the data is trusted."""
        if not items:
            return cls(system)
        centres, pivots = _read_centres(system, items)
        labels = np.arange(len(items))
        parts = np.array_split(labels, 1 + len(items) * system.cells // _CELLS)
        found = [prove_in_doubles(system, centres[:, k], pivots[:, k], k) for k in parts if len(k)]
        for k in np.setdiff1d(labels, Proofs.joined(system, found).labels).tolist():
            parts_of = [(str(re), str(im)) for re, im in zip(items[k]["re"], items[k]["im"])]
            condition = min(2 * max(len(text) for pair in parts_of for text in pair), 700)
            with precision(2 * condition + 32):
                guess = np.array([acb(*pair) for pair in parts_of], object)
            if (proof := prove_in_balls(system, guess, pivots[:, k], k, condition)) is None:
                raise InputError(f"stored point {k + 1} is not near a simple solution of the problem")
            found.append(proof)
        proofs = Proofs.joined(system, found)
        roots = cls(system, proofs[np.argsort(proofs.labels)])
        if len(repeated := np.setdiff1d(labels, roots._proofs.labels)):
            raise InputError(f"stored point {repeated[0] + 1} repeats an earlier one")
        return roots


def _read_centres(system: TargetSystem, items: Sequence[dict[str, Any]]) -> tuple[Array, Array]:
    """Read and check the stored centres and their pivots."""
    count = len(system.blocks)
    places = [range(v.start, v.stop) for v in system.vectors]
    places += [range(g, g + 2 * count, count) for g in range(system.size, system.size + count)]
    try:
        re, im = (np.array([item[part] for item in items], float).T for part in ("re", "im"))
        pivots = np.array([item["pivots"] for item in items], int).T
    except (KeyError, TypeError, ValueError, OverflowError):
        raise InputError("each stored point needs the lists pivots, re and im, of numbers") from None
    shapes = [(system.width, len(items))] * 2 + [(2 * count, len(items))]
    if [re.shape, im.shape, pivots.shape] != shapes or not all(map(np.all, map(np.isin, pivots, places))):
        raise InputError("the stored points do not have the shape of the problem's solutions")
    if not np.all(np.hypot(re, im) <= 2):
        raise InputError("a stored point has a coordinate that is larger than its pivot")
    return re + 1j * im, pivots


@dataclass(frozen=True)
class Root:
    """One proved simple root, as a view into its `Roots`."""

    roots: Roots
    index: int

    @property
    def _source(self) -> int:
        return int(self.roots._sources[self.index])

    def vectors(self, bits: int) -> list[list[acb]]:
        """Enclose the vectors, to radius about 2^−bits. What is proved to be 1, 0 or real is so exactly."""
        _, balls = self.roots._balls(self.index, bits)
        return [balls[vector] for vector in self.roots.system.vectors]

    def ratios(self, bits: int) -> list[acb]:
        """Each μ of F = μ·G at those vectors. It is not finite if the root is, or may be, at μ = ∞."""
        ratios, factor = self.reduced_ratios(bits), self.roots._factor
        if factor is None:
            return ratios
        known, balls = self.roots._balls(self.index, bits)
        with precision(known + 32):
            ratio, constant = ratios[0] / factor.values(balls)[0], self.roots.system.constant_ratio
            return [acb(constant) if constant is not None and ratio.is_finite() else ratio]

    def reduced_ratios(self, bits: int) -> list[acb]:
        """Enclose each μ as `ratios` does, but for G without its common factor."""
        system, (known, balls) = self.roots.system, self.roots._balls(self.index, bits)
        alpha, beta = balls[system.size :], balls[system.size + len(system.blocks) :]
        with precision(known + 32):
            return [-b / a * arb((1, shift)) for a, b, shift in zip(alpha, beta, system.ratio_shifts)]

    @property
    def pivots(self) -> tuple[int, ...]:
        """Where in each vector the coordinate 1 stands."""
        places = self.roots._proofs.pivots[:, self._source].tolist()
        return tuple(place - vector.start for place, vector in zip(places, self.roots.system.vectors))

    @property
    def uniqueness_radius(self) -> float:
        """No other solution has its vectors within this distance of the proof's centre."""
        return float(self.roots._proofs.uniqueness_radii[self._source])

    @property
    def zeros(self) -> frozenset[int]:
        """The variables that are proved to be 0."""
        return frozenset(self.roots._zeros[: self.roots.system.size, self._source].nonzero()[0].tolist())

    @property
    def pattern(self) -> Pattern | None:
        """Which coordinates are proved equal up to sign, if any are."""
        return self.roots._equalities.pattern(self._source)

    @property
    def is_real(self) -> bool | None:
        """Whether the vectors are. None if that is not decided, which needs a system that is not real."""
        system, proofs, k = self.roots.system, self.roots._proofs, self._source
        if system.is_real:
            return bool(self.roots._real[k])
        if abs(proofs.centres[: system.size, k].imag).max() > 2 * proofs.radii[k]:
            return False
        if len(self.zeros) + len(system.blocks) == system.size:
            return True
        balls = (c for bits in _DECIDING_BITS for vector in self.vectors(bits) for c in vector)
        return False if any(not c.imag.contains(0) for c in balls) else None

    @property
    def conjugate(self) -> int | None:
        """The index of the conjugate root, if the system is real."""
        if not self.roots.system.is_real:
            return None
        if self.is_real:
            return self.index
        return self.index - 1 if self.roots._mirrored[self.index] else self.index + 1

    @property
    def is_infinite(self) -> bool | None:
        """Whether G = 0 ≠ F in some block. None if that is not decided, or if both are 0."""
        system, proofs, k = self.roots.system, self.roots._proofs, self._source
        alpha = slice(system.size, system.size + len(system.blocks))
        if system.factor is None and abs(proofs.centres[alpha, k]).min() > 2 * proofs.radii[k]:
            return False
        if self.roots._zeros[alpha, k].any():
            return True
        for bits in _DECIDING_BITS:
            if all(ratio.is_finite() for ratio in self.ratios(bits)):
                return False
            if self._is_on_a_plane(bits) and not self.roots._balls(self.index, bits)[1][-1].contains(0):
                return True
        return None

    def _is_on_a_plane(self, bits: int) -> bool:
        """Whether the root lies in an invariant hyperplane on which the common factor vanishes."""
        factor, uniqueness_radius = self.roots.system.factor, self.uniqueness_radius
        known, balls = self.roots._balls(self.index, bits)
        with precision(known + 32):
            for plane in factor.planes if factor else ():
                steepest = max((abs(c) for k, c in enumerate(plane) if k != self.pivots[0]), default=0)
                value = sum((ball * c for ball, c in zip(balls, plane)), acb(0))
                if abs(value) < arb(uniqueness_radius / 2) * steepest:
                    return True
        return False
