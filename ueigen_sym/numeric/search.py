"""Finding all roots of `TargetSystem`: one path for each, a proof of each end, and second tries.

1. All paths are followed boldly in doubles, in batches.
2. If F is nearly of low rank, the missing roots are sought in better coordinates, still in doubles.
3. A path that got stuck, or shares its end with another, is followed again with care, and in higher precision
   from where doubles fail. If even that does not end it, the system counts as degenerate, and we give up.
4. If roots are still missing, another start system is tried.

Higher precision is costly, and is wasted on a path to a multiple root. So a caller that can account for such
roots stops before it, and resumes with `more_roots` or `remaining_roots` if that fails.

Nothing here is trusted: `Roots` holds only what is proved. Batches are fixed beforehand and read in order, so
the result does not depend on the executor.
"""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from functools import partial

import numpy as np

from .batches import results, spread
from .distinct import clashes
from .ends import Ends
from .following import NO_PATH, Batch, follow, follow_with_care, height, proved, proved_from
from .forms import Array
from .matrices import is_linear, linear_guesses
from .proofs import Proofs
from .proportions import TargetSystem
from .roots import Roots
from .scales import rescaled
from .start import start_system
from .tracker import CAREFUL, Homotopy, Paths

_ATTEMPTS = 3
_MOST_PATHS = 2**62
"""Paths are numbered by 64-bit integers."""
_BATCH_SECONDS = 1.0
"""The work in one batch. Its last few paths, which run almost alone, then cost under a tenth of it."""
_REPORT_SECONDS, _REPORT_SECONDS_A_ROOT = 0.5, 4e-5
"""The least time between two reports. The second is about twenty times what sorting and sending costs."""
_LOST_BATCH, _JUMPED_BATCH = 32, 256
"""Paths in a batch of second tries: about a second of work, in FLINT's numbers and in doubles."""
_PROBES = 2
"""Stuck paths of each batch that are followed again at once, to see whether the rest is worth while."""
_SMALL_HEIGHT, _FEW_ROOTS = 16, 2500
"""With coefficients of fewer bits, a root that doubles cannot reach is almost surely singular. That is taken
on trust if the roots are so few that an exact solver could mend the mistake."""
_NEARLY_ALL = 0.9
"""If this share of a batch is stuck, a search that is not thorough does not follow the other batches."""
_CELLS = 2_000_000
"""Numbers that the proofs of one batch may work on: 32 MB for each of a few arrays."""


def estimated_seconds(system: TargetSystem) -> float:
    """About the processor time of `find_roots`, if all goes well. Fitted to dense rows of `make bench`."""
    if is_linear(system):
        return system.count * 15 * _solve_seconds(system)
    return 0.05 + min(system.count, 10**200) * _path_seconds(system)


def _solve_seconds(system: TargetSystem) -> float:
    size, terms = system.size + len(system.blocks), sum(len(form) for side in system.sides for form in side)
    return 1.5e-6 + 2.5e-8 * size**2 + 1e-10 * size**3 + 5e-10 * terms


def _path_seconds(system: TargetSystem) -> float:
    return min(25 + 8 * system.size, 200) * len(system.blocks) ** 0.3 * _solve_seconds(system)


def find_roots(
    system: TargetSystem,
    executor: Executor | None = None,
    exhaustive: bool = False,
    seed: int = 0,
    thorough: bool = True,
) -> Iterator[Roots]:
    """Growing sets of roots: an empty one at once, and the best one last.

    Args:
        system: The equations.
        executor: Runs the batches of paths.
        exhaustive: Whether to follow every path even of a system that has shown itself degenerate.
        seed: That of the first start system.
        thorough: If false, one start system is followed in doubles alone, and failed paths do not end the
            search unless nearly all fail. `Roots.ends` says where they stopped.
    """
    search = _RootSearch(Roots(system, seed=seed), executor, exhaustive)
    yield search.roots()
    if system.count <= _MOST_PATHS:
        yield from search.reports(search.run() if thorough else search.run_in_doubles())


def more_roots(roots: Roots, executor: Executor | None = None, exhaustive: bool = False) -> Iterator[Roots]:
    """Resume a search that was not thorough. The last set is as good as a thorough search would give."""
    search = _RootSearch(roots, executor, exhaustive)
    if roots.expected <= _MOST_PATHS:
        yield from search.reports(search.resume())


def remaining_roots(
    roots: Roots, wanted: int, suspects: Array | None = None, executor: Executor | None = None
) -> Roots:
    """Resume such a search, for a system that is known to have at most `wanted` simple roots.

    Another start system is followed in doubles. Then the paths whose numbers are `suspects` go again in
    higher precision, in their order, until one does not end.
    """
    search = _RootSearch(roots, executor, True, wanted)
    deque(search.run_for_the_rest(suspects), maxlen=0)
    return search.roots()


class _RootSearch:
    """The state of one search for all roots. Its generators pause whenever there may be more roots."""

    def __init__(
        self, known: Roots, executor: Executor | None, exhaustive: bool, wanted: int | None = None
    ) -> None:
        self.system, self.executor, self.exhaustive = known.system, executor, exhaustive
        self.seed, self.tracked, self.is_degenerate = known.seed, known.tracked, False
        self.wanted = known.expected if wanted is None else wanted
        self.found, self.failed = [known.proofs], [known.ends]
        """The failed paths are those of the first start system."""
        self._roots: Roots | None = known
        self._has_rescaled = known.tracked > 0

    def roots(self) -> Roots:
        if self._roots is None:
            proofs = Proofs.joined(self.system, self.found)
            self._roots = Roots(self.system, proofs, self.tracked, Ends.joined(self.failed), self.seed)
        return self._roots

    def reports(self, steps: Iterator[None]) -> Iterator[Roots]:
        """The roots now and then while the steps run, and at their end."""
        reported = time.monotonic()
        for _ in steps:
            if time.monotonic() > reported + max(_REPORT_SECONDS, _REPORT_SECONDS_A_ROOT * self.tracked):
                yield self.roots()
                reported = time.monotonic()
        yield self.roots()

    @property
    def _is_over(self) -> bool:
        return self.is_degenerate or len(self.roots()) >= self.wanted

    def _add(self, proofs: Proofs) -> None:
        self.found.append(proofs)
        self._roots = None

    def _homotopy(self, attempt: int) -> Homotopy:
        return Homotopy(self.system, start_system(self.system, self.seed + attempt))

    def run(self, first_attempt: int = 0) -> Iterator[None]:
        """Follow all paths, and the lost ones again, with new start systems until the count is met."""
        if is_linear(self.system) and not self.tracked:
            yield from self._guess_all()
        for attempt in range(first_attempt, _ATTEMPTS):
            if self._is_over:
                return
            homotopy, earlier = self._homotopy(attempt), len(self.found)
            yield from self._follow_all(homotopy, attempt, self._shows_degeneracy)
            yield from self._follow_rescaled()
            if not self._is_over:
                ends = self._ends_since(earlier)
                lost = np.setdiff1d(np.arange(self.system.count), ends.labels)
                yield from self._follow_again(homotopy, lost, self._jumped(ends))

    def run_in_doubles(self) -> Iterator[None]:
        """Follow all paths once and the unlucky ones again, in doubles only, and keep the failed ends."""
        if is_linear(self.system):
            yield from self._guess_all()
        if self._is_over:
            return
        homotopy, earlier = self._homotopy(0), len(self.found)
        yield from self._follow_all(homotopy, 0, _is_nearly_all_stuck)
        yield from self._follow_rescaled()
        if self._is_over:
            return
        failed = Ends.joined(self.failed)
        unlucky = np.union1d(self._jumped(self._ends_since(earlier)), failed.numbers[~failed.is_near])
        work = partial(follow, homotopy, tolerances=CAREFUL)
        for batch in results(self.executor, work, _split(unlucky, _JUMPED_BATCH, _JUMPED_BATCH)):
            failed = Ends.joined([failed[~np.isin(failed.numbers, batch.numbers)], batch.failed])
            self.failed = [failed]
            self._add(batch.proofs)
            yield

    def resume(self) -> Iterator[None]:
        failed = Ends.joined(self.failed)
        if self._is_over or self._is_plainly_singular(failed):
            return
        if self._can_hand_over and self.roots().family_supports.size:
            return
        if self.tracked < self.system.count:
            yield from self.run()
        else:
            yield from self._follow_again(self._homotopy(0), failed.numbers, failed.numbers[:0])
            yield from self.run(1)

    def run_for_the_rest(self, suspects: Array | None) -> Iterator[None]:
        if not self._is_over:
            yield from self._follow_all(self._homotopy(1), 1, lambda *_: False)
        if suspects is not None and not self._is_over:
            yield from self._follow_again(self._homotopy(0), suspects, suspects[:0])

    def _batches(self, size: int) -> Iterator[Array]:
        return spread(self.system.count, max(min(size, _CELLS // self.system.cells), 16))

    def _guess_all(self) -> Iterator[None]:
        if (points := linear_guesses(self.system)) is not None:
            for numbers in self._batches(_CELLS):
                guesses = Paths(points[:, numbers], np.zeros(len(numbers)), None)
                self._add(proved(self.system, guesses, numbers))
                self.tracked += len(numbers)
                yield

    def _follow_all(
        self, homotopy: Homotopy, attempt: int, is_hopeless: Callable[[Homotopy, Batch, int], bool]
    ) -> Iterator[None]:
        """Follow every path once, batch by batch.

        `is_hopeless` judges a batch with stuck paths, given how many paths are still to come.
        """
        tracked = 0
        batches = self._batches(int(_BATCH_SECONDS / _path_seconds(self.system)))
        for batch in results(self.executor, partial(follow, homotopy), batches):
            tracked += len(batch.numbers)
            self.tracked = max(self.tracked, tracked)
            if attempt == 0:
                known = Ends.joined(self.failed)
                self.failed = [known[~np.isin(known.numbers, batch.numbers)], batch.failed]
            self._add(batch.proofs)
            yield
            if batch.failed.is_near.any() and not self._has_rescaled:
                yield from self._follow_rescaled()
                if self.roots().complete:
                    return
            if batch.failed.is_near.any() and not self.is_degenerate:
                self.is_degenerate = is_hopeless(homotopy, batch, self.system.count - tracked)
            if self.is_degenerate and not self.exhaustive:
                return

    @property
    def _can_hand_over(self) -> bool:
        return self.system.count <= _FEW_ROOTS and not self.exhaustive

    def _is_plainly_singular(self, failed: Ends) -> bool:
        return self._can_hand_over and failed.is_near.sum() > 1 and height(self.system) < _SMALL_HEIGHT

    def _shows_degeneracy(self, homotopy: Homotopy, batch: Batch, to_come: int) -> bool:
        if self._is_plainly_singular(batch.failed):
            return True
        if not to_come:
            return False
        probe = follow_with_care(homotopy, batch.failed.numbers[batch.failed.is_near][:_PROBES])
        self._add(probe.proofs)
        return bool(probe.failed.is_near.any())

    def _follow_rescaled(self) -> Iterator[None]:
        """Look for missing roots in rescaled coordinates, once at most.

        Each is proved for the given system.
        """
        if self._has_rescaled or self.roots().complete:
            return
        self._has_rescaled = True
        if (better := rescaled(self.system)) is None:
            return
        for scale in better.scales():
            homotopy = Homotopy(scale.system, start_system(scale.system, 0))
            batches = self._batches(int(_BATCH_SECONDS / _path_seconds(self.system)))
            for batch in results(self.executor, partial(follow, homotopy), batches):
                self._add(proved_from(better, scale, batch.proofs.centres))
                if self.roots().complete:
                    return
                yield

    def _ends_since(self, earlier: int) -> Proofs:
        ends = Proofs.joined(self.system, self.found[earlier:])
        return ends[ends.labels != NO_PATH]

    def _jumped(self, ends: Proofs) -> Array:
        """The numbers of the paths that share an end."""
        shared = clashes(self.system, ends, np.arange(len(ends)), np.zeros(len(ends), bool))
        return ends.labels[np.union1d(*shared)]

    def _follow_again(self, homotopy: Homotopy, lost: Array, jumped: Array) -> Iterator[None]:
        # One lost path goes first, as it shows most degenerate systems up.
        batches = [*_split(lost, 1, _LOST_BATCH), *_split(jumped, _JUMPED_BATCH, _JUMPED_BATCH)]
        for batch in results(self.executor, partial(follow_with_care, homotopy), batches):
            self._add(batch.proofs)
            self.is_degenerate = bool(batch.failed.is_near.any())
            if self._is_over:
                return
            yield


def _is_nearly_all_stuck(homotopy: Homotopy, batch: Batch, to_come: int) -> bool:
    """Paths to a family often stop short of it, so half is enough in a batch that has proved nothing."""
    share = _NEARLY_ALL if len(batch.proofs) else 0.5
    return bool(batch.failed.is_near.sum() > share * len(batch.numbers))


def _split(numbers: Array, first: int, size: int) -> list[Array]:
    return [part for part in np.split(numbers, range(first, len(numbers), size)) if len(part)]
