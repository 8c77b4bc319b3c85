"""Closing the count of a sparse Z-problem: a split at λ = 0, and mixed volumes for the rest.

The zeros of Azʳ that the sparse pattern forces lie in small coordinate subspaces, which are solved exactly.
The other solutions are bounded by `SparseCount`, and the tracked roots have to reach that bound. Where they
do not, or where balls leave an equality in doubt, a small subspace or support is solved exactly too.
docs/proofs/mixed-volume.md has the proof.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from functools import partial

from flint import fmpq

from ...errors import InputError
from ...numeric.monodromy import with_a_loop
from ...numeric.proportions import TargetSystem
from ...numeric.root_lists import SimpleRoot
from ...numeric.roots import Root, Roots
from ...numeric.search import remaining_roots
from ...numeric.sparse_count import SparseCount, Support, lies_in
from ...numeric.symmetries import symmetries
from ...problems.model import model_of
from ...problems.problem import Problem
from ...spectrum.answers.base import Answer, Restore, Stored
from ...spectrum.answers.certified import CertifiedAnswer
from ...spectrum.answers.certified_points import FIRST_BITS
from ...spectrum.answers.charts import ChartAnswer
from ...spectrum.answers.union import UnionAnswer
from ...systems.effort import Allowance
from ...systems.orbits import Orbit
from ...threads import cached_property
from .. import costs
from ..request import log
from .coordinate_parts import ExactParts, PartsAnswer, solved_parts, support_of, torus_points
from .exact_system import ExactSystem, NotIsolatedError
from .multiple_points import multiple_points

_MOST_IN_A_SUBSPACE, _MOST_WITH_A_SUPPORT = 150, 100
"""The most solutions that are found exactly. Sparse ones with up to 32 on a support take under 0.05 s."""
_FEW, _WORK_ON_FEW, _MULTIPLICITY_SECONDS = 32, 3_000_000, 1
"""Multiple points are sought exactly on supports with at most so many solutions. The work on all of these,
and on each multiplicity, stops after about a second."""
_WORK = 180_000_000
"""The allowance for the Gröbner bases of the exact part: a third of it takes about half a minute."""
_LOOPS = 4
"""Loops that are tried for lost roots. One takes about a second for 250 roots."""


class SplitAnswer(UnionAnswer):
    """Proved simple roots, and the exact solutions in some coordinate subspaces, which together are all."""

    def __init__(self, roots: Roots, solved: PartsAnswer) -> None:
        self.simple = CertifiedAnswer(solved.problem, roots, elsewhere=roots.expected - len(roots))
        self.solved = solved
        super().__init__(solved.problem, [self.simple, solved])

    def stored(self) -> Stored:
        parts = self.solved.regions
        return {
            "solver": "mixed-volume",
            "simple": self.simple.stored(),
            "solved": self.solved.stored(),
            "subspaces": _numbered(parts.subspaces),
            "supports": _numbered(parts.supports),
        }


def close(problem: Problem, roots: Roots, executor: Executor | None = None) -> Answer | None:
    """The whole answer, if the roots meet the bound that the problem's zero entries give; else None.

    Args:
        problem: One that has a count.
        roots: The result of a search in `target_system_of(problem)`, with the ends of its failed paths.
        executor: Runs any further paths.
    """
    if roots.family_supports.all(axis=0).any():
        log.info("paths seem to end on a family that lies in no coordinate subspace, with λ ≠ 0")
        return None
    count = _count_of(problem, roots.system)
    if count is None or not (count.null or len(count.bounds) > 1) or not costs.has_small_field(problem):
        return None
    split = _Split(problem, roots, count)
    if not split.meet_the_bound(executor):
        return None
    log.info("the mixed volumes allow %d solutions outside the solved subspaces", split.bound)
    answer = Allowance(_WORK).attempt(split.settled_answer)
    return answer if answer is not None and answer.complete else None


def restored(problem: Problem, data: Stored, restore: Restore) -> Answer:
    """A stored answer. Its roots and bound are proved again; its exact part is checked as any other."""
    charts = restore(problem, data["solved"])
    simple = restore(charts.problem, data["simple"])
    if not isinstance(charts, ChartAnswer) or not isinstance(simple, CertifiedAnswer) or not charts.complete:
        raise InputError("its parts are of the wrong kinds")
    if (count := _count_of(charts.problem, simple.roots.system)) is None:
        raise InputError("it is for another problem")
    split = _Split(charts.problem, simple.roots, count)
    subspaces, supports = (
        [frozenset(k - 1 for k in item) for item in data[key]] for key in ("subspaces", "supports")
    )
    parts = ExactParts(
        tuple(count.null), split.with_images([*subspaces, *count.unproved]), split.with_images(supports)
    )
    answer = split.joined(PartsAnswer(charts.problem, charts.charts, charts.multiplicities, parts))
    if answer is None:
        raise InputError("its points do not meet the count")
    answer.simple.exact = simple.exact
    return answer


def _count_of(problem: Problem, system: TargetSystem) -> SparseCount | None:
    """Set up the count, or return None unless Fᵢ(z) = μ·dᵢ·zᵢ with rational dᵢ and a nonlinear F."""
    if len(system.blocks) > 1 or system.factor is not None or problem.r < 2:
        return None
    left, right = system.sides
    if not all(row.keys() == {(i,)} and isinstance(row[i,], fmpq) for i, row in enumerate(right)):
        return None
    return SparseCount(left, [row[i,] for i, row in enumerate(right)])


class _Split:
    """Which solutions are found exactly, and which are left to the roots.

    Only `joined` is part of the proof. The other methods choose what to try.
    """

    def __init__(self, problem: Problem, roots: Roots, count: SparseCount) -> None:
        self.problem, self.roots, self.count = problem, roots, count
        self.model = model_of(problem)
        self.subspaces = tuple(count.unproved)
        self.supports: dict[Support, Sequence[Orbit]] = {}
        self.multiple: list[tuple[Orbit, int]] = []
        """Multiple points that were found one by one, with what each takes of the bound."""

    @property
    def parts(self) -> ExactParts:
        return ExactParts(tuple(self.count.null), self.with_images(self.subspaces), tuple(self.supports))

    @property
    def bound(self) -> int:
        return self.count.beyond(self.parts.subspaces)

    @cached_property
    def _permutations(self) -> list[tuple[int, ...]]:
        return [symmetry.places for symmetry in symmetries(self.roots.system)]

    def with_images(self, supports: Iterable[Support]) -> tuple[Support, ...]:
        """Add the supports' images under the symmetries, which must permute the roots that are left."""
        found = list(dict.fromkeys(supports))
        for support in found:
            images = {frozenset(places[k] for k in support) for places in self._permutations}
            found += sorted(images.difference(found), key=sorted)
        return tuple(found)

    def _roots_outside(self, parts: ExactParts) -> list[Root]:
        """The roots that are proved to lie in none of the parts."""
        self.roots.refine(FIRST_BITS)

        def is_outside(root: Root) -> bool:
            least, most = _support(root), frozenset(range(self.model.lam)) - root.zeros
            if parts.covers(least, _may_be_null(root)):
                return False
            return not any(least <= support <= most for support in parts.supports)

        return list(filter(is_outside, self.roots))

    def _tally(self) -> Counter[Support]:
        """What the known solutions outside the subspaces take of the bound, by their supports."""
        parts = self.parts
        tally = Counter(map(_support, self._roots_outside(parts)))
        for orbit, taken in self.multiple:
            if not lies_in(support := support_of(self.model, orbit), parts.subspaces):
                tally[support] += taken
        return tally

    def _deficit(self) -> int:
        return self.bound - self._tally().total()

    def meet_the_bound(self, executor: Executor | None) -> bool:
        """Seek multiple points, then lost roots, and then solve the least subspaces that fall short."""
        if not all(map(self._is_small, self.subspaces)):
            return False
        if (deficit := self._deficit()) > 1:  # a multiple point takes at least 2
            found = multiple_points(self.problem, self.roots, deficit, nonzero=True)
            self.multiple = [(point.orbit, point.count) for point in found]
        if self._is_far_short():
            log.info("more roots are missing from the mixed volumes than have been found")
            return False
        self._seek_on_short_supports()
        if (deficit := self._deficit()) > 0:
            self.roots = remaining_roots(self.roots, len(self.roots) + deficit, executor=executor)
        for support in self._short():
            self._follow_loops(support)
        while self._deficit() > 0:
            if not self._is_small(smallest := min(self._short(), key=self.count.within)):
                log.info("the roots fall short of the mixed volumes by %d", self._deficit())
                return False
            self.subspaces += (smallest,)
        return True

    def _short(self) -> list[Support]:
        """The supports with fewer known solutions than their bounds."""
        tally, subspaces = self._tally(), self.parts.subspaces
        return [s for s, bound in self.count.bounds.items() if tally[s] < bound and not lies_in(s, subspaces)]

    def _is_far_short(self) -> bool:
        """Whether the large supports lack more roots than are known, as a family makes them."""
        tally = self._tally()
        lacking = (self.count.bounds[s] - tally[s] for s in self._short() if not self._is_small(s))
        return sum(lacking) > max(len(self.roots), _FEW)

    def _seek_on_short_supports(self) -> None:
        """Add the multiple points on small supports that fall short.

        A coincidence of entries makes a solution of a subspace multiple across it. The ends of its paths can
        be hidden among the many that lead to the null subspaces.
        """
        exact, allowance = ExactSystem(self.roots.system, self.model), Allowance(_WORK_ON_FEW)
        for support in sorted(self._short(), key=self.count.bounds.__getitem__):
            if self.count.bounds[support] > _FEW or (deficit := self._deficit()) <= 0:
                return
            for orbit in allowance.attempt(partial(torus_points, self.model, support, self.parts)) or ():
                if any(exact.have_same_lines(orbit, known) for known, _ in self.multiple):
                    continue
                try:
                    point = exact.proved_point(orbit, deficit, _MULTIPLICITY_SECONDS)
                except NotIsolatedError:  # a family meets many supports, and each would take all that time
                    return
                if point is not None and point.multiplicity > 1:
                    self.multiple.append((point.orbit, point.count))

    def _follow_loops(self, support: Support) -> None:
        """Seek the lost roots with one support, unless a path shows that its bound cannot be met."""
        order = sorted(support)
        for seed in range(_LOOPS):
            starts = [root for root in self.roots if _support(root) == support and not _may_be_null(root)]
            if not starts or self._deficit() <= 0 or support not in self._short():
                return
            self.roots, has_escaped = with_a_loop(self.roots, starts, order, self.count.rows(order), seed)
            if has_escaped and not self.multiple:  # a multiple point may be what the path tends to
                return

    def _is_small(self, subspace: Support) -> bool:
        return len(subspace) < self.model.lam and self.count.within(subspace) <= _MOST_IN_A_SUBSPACE

    def _solve_exactly(self, supports: Iterable[Support]) -> bool:
        """Take over the solutions with these supports where they are few, and say whether any were."""
        new = [s for s in self.with_images(supports) if s not in self.supports and self._has_few(s)]
        self.supports.update({support: torus_points(self.model, support, self.parts) for support in new})
        return bool(new)

    def _has_few(self, support: Support) -> bool:
        """A support without a bound of its own is judged by the least one above it."""
        above = (bound for other, bound in self.count.bounds.items() if support <= other)
        return self.count.bounds.get(support, min(above, default=0)) <= _MOST_WITH_A_SUPPORT

    def settled_answer(self) -> SplitAnswer | None:
        """The answer, with the supports of doubtful roots solved exactly where that is quick."""
        answer = self._answer()
        while answer is not None and self._solve_exactly(_in_doubt(answer)):
            answer = self._answer()
        return answer

    def _answer(self) -> SplitAnswer | None:
        parts = self.parts
        points = [orbit for orbits in self.supports.values() for orbit in orbits]
        for orbit, _ in self.multiple:
            support = support_of(self.model, orbit)
            if support not in self.supports and not lies_in(support, parts.subspaces):
                points.append(orbit)
        return self.joined(solved_parts(self.problem, parts, points))

    def joined(self, solved: PartsAnswer) -> SplitAnswer | None:
        """The answer, if the roots outside the solved parts and the exact points meet the bound."""
        simple = self._roots_outside(solved.regions)
        if len(simple) + solved.counted != self.count.beyond(solved.regions.subspaces):
            return None
        return SplitAnswer(self.roots.only(simple), solved)


def _support(root: SimpleRoot) -> Support:
    """The coordinates that are proved not to be 0."""
    return frozenset(k for k, c in enumerate(root.vectors(FIRST_BITS)[0]) if not c.contains(0))


def _may_be_null(root: Root) -> bool:
    return bool(root.ratios(FIRST_BITS)[0].contains(0))


def _in_doubt(answer: SplitAnswer) -> Iterator[Support]:
    """The supports of the roots whose numbers may be 0, real, or equal to others, where nothing proves it."""
    return map(_support, answer.simple.doubtful_roots(answer.solved.eigenvalues.values))


def _numbered(supports: Collection[Support]) -> list[list[int]]:
    return [sorted(k + 1 for k in support) for support in supports]
