"""The answer of count and certify: proved simple roots, which are all if they meet the count."""

from __future__ import annotations

from abc import abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import Any, NamedTuple

from flint import acb, fmpq

from ...errors import InputError, UndecidedError
from ...exact.algebraic import Algebraic, order_key
from ...exact.balls import is_clear
from ...exact.convert import SPARE_BITS
from ...exact.enclosed import is_enclosed, rounds_surely
from ...multilinear import Hypermatrix
from ...multilinear.indices import Index
from ...numeric.batches import even_parts, results
from ...numeric.proofs import Proofs
from ...numeric.proportions import TargetSystem
from ...numeric.refinement import Refined
from ...numeric.root_lists import RootList, SimpleRoot
from ...numeric.roots import Roots
from ...numeric.symmetries import SymmetryRelations
from ...problems.equations import Equations, of_problem
from ...problems.kinds import kind_of
from ...problems.model import model_of
from ...problems.problem import Problem, varied
from ...systems.components import Solutions
from ...threads import cached_property, seldom_collecting
from .. import left_out
from ..eigenvalues import Eigenvalues
from ..full_rank import FullRank
from ..pairs import Eigenpair, has_real_vectors, in_order, opposite, origin_of
from .algebraic_points import Recognizer
from .base import Answer
from .certified_numbers import numbers_of
from .certified_points import FIRST_BITS, CertifiedPoint, Context, Outline
from .certified_values import PointOrigin, digits_of, grouped
from .rational_points import rational_pair

_LEAST_SHARED, _MOST_IN_A_SHARE = 2000, 4000
"""Roots for workers to refine and settle. A thousand take 0.3 s, and setting up a share half as long."""
_IN_DOUBT = (
    "some numbers agree with each other, or with 0, to over 1,000 digits, and nothing proves them equal; "
    "such a part is written like 0 ± 1e-1240 (0e-1240 in JSON), and is taken for 0 in choosing a "
    "vector's scale"
)
_LEFT_OUT = (
    "a solution is left out, since it may have length 0 or λ = ∞, or since its chart or realness is in doubt"
)


class RootAnswer(Answer):
    """The eigenpairs at proved simple roots.

    Args:
        problem: The problem whose system has these roots.
        roots: The roots.
        exact: Gives the exact solver's answer, from which polynomials are taken on request.
        elsewhere: How much of the count is proved to go to solutions that another answer lists. If the roots
            take all the rest, every symmetry of the system must permute them.
        beside: That other answer, if it may share an eigenvalue with this one.
    """

    families = ()
    is_quick = True
    roots: RootList
    elsewhere = 0
    beside: Answer | None = None

    def __init__(
        self,
        problem: Problem,
        roots: RootList,
        exact: Callable[[], Answer] | None = None,
        elsewhere: int = 0,
        beside: Answer | None = None,
    ) -> None:
        super().__init__(problem)
        self.roots, self.exact, self.elsewhere, self.beside = roots, exact, elsewhere, beside
        self._settled: dict[int, list[Eigenpair] | None] = {}
        """The outcomes so far, by their places in `_finite`."""

    def __getstate__(self) -> dict[str, Any]:
        kept = {name: getattr(self, name) for name in ("problem", "roots", "exact", "elsewhere", "beside")}
        return kept | {"_settled": {}}

    @property
    def _unfound(self) -> int:
        return self.roots.expected - self.elsewhere - len(self.roots)

    @abstractmethod
    def relations(self) -> SymmetryRelations | None:
        """What symmetries prove. It is asked only if balls leave something in doubt."""

    @property
    def constant_ratio(self) -> fmpq | None:
        """μ, if it is known to be the same at all roots."""
        return None

    def separates(self, is_null: bool) -> bool:
        """Whether the balls of a root hold no other solution with λ = 0, or else none with λ ≠ 0."""
        return True

    @cached_property
    def _context(self) -> Context:
        return Context(self)

    @cached_property
    def equations(self) -> Equations:
        return of_problem(self.problem)

    @cached_property
    def _finite(self) -> list[CertifiedPoint]:
        self.roots.refine(FIRST_BITS)
        return [CertifiedPoint(self._context, root) for root in self.roots if not root.is_infinite]

    @cached_property
    def _recognizer(self) -> Recognizer:
        return Recognizer(self._context, self.roots.expected, is_active=not self._unfound)

    def _outcomes(self) -> Iterator[list[Eigenpair] | None]:
        """For each root that may be finite: its pair, none for a line of length 0, or None if in doubt."""
        for place, point in enumerate(self._finite):
            if place not in self._settled:
                self._settled[place] = self._outcome(point, self._finite[place - 1])
            yield self._settled[place]

    def _pairs(self) -> Iterator[Eigenpair | None]:
        """The pairs, with None for each root that is left out in doubt."""
        return (pair for pairs in self._outcomes() for pair in _or_none(pairs))

    def _outcome(self, point: CertifiedPoint, previous: CertifiedPoint) -> list[Eigenpair] | None:
        """Settle one root. Conjugate roots are neighbours, so the `previous` one may save the work."""
        if (pair := rational_pair(point, lambda: self.equations)) is not None:
            return [pair]
        is_usable = point.settle_as_conjugate(previous) or point.settle()
        if not point.is_decided and (pairs := self._recognizer.pairs(point)) is not None:
            return pairs
        if not is_usable:
            return None
        return [self._pair(point)]

    def _pair(self, point: CertifiedPoint) -> Eigenpair:
        return Eigenpair(*numbers_of(point), point.chart, (), 1, PointOrigin(self.problem, point))

    @property
    def unscalable(self) -> int:
        return sum(outcome == [] for outcome in self._outcomes())

    @cached_property
    def is_decided(self) -> bool:
        """Whether the list is complete, with no zero and no equality of eigenvalues in doubt."""
        return not self._unfound and self.is_settled

    @cached_property
    def is_settled(self) -> bool:
        return all(map(_is_decided, self._pairs())) and self._merged[1]

    def doubtful_roots(self, others: Iterable[Algebraic]) -> list[SimpleRoot]:
        """The roots that are not settled, or whose eigenvalue balls do not tell from one of `others`."""
        outcomes = zip(self._finite, self._outcomes())
        listed = [(point.root, pair) for point, pairs in outcomes for pair in _or_none(pairs)]
        known = Counter(map(digits_of, others))
        known.update(digits_of(group[0].eigenvalue) for group in self._merged[0])

        def may_repeat(value: Algebraic) -> bool:
            return is_enclosed(value) and (known[digits_of(value)] > 1 or not rounds_surely(value))

        return [
            root for root, pair in listed if not (pair and _is_decided(pair)) or may_repeat(pair.eigenvalue)
        ]

    @property
    def is_special(self) -> bool:
        """Whether some numbers coincide, vanish or are rational, as in a problem with some structure."""
        is_rational = any(not isinstance(origin_of(pair), PointOrigin) for pair in self.points)
        return is_rational or self._context.has_asked or any(point.root.zeros for point in self._finite)

    @cached_property
    def _merged(self) -> tuple[list[list[Eigenpair]], bool]:
        """The pairs in groups that share one eigenvalue, and whether those eigenvalues surely differ."""
        taken = self.beside.eigenvalues.values if self.beside else ()
        return grouped(filter(None, self._pairs()), taken, self._recognizer)

    @cached_property
    def points(self) -> tuple[Eigenpair, ...]:
        with seldom_collecting():
            return in_order([pair for group in self._merged[0] for pair in group])

    def unsorted_points(self) -> Iterator[Eigenpair]:
        return filter(None, self._pairs())

    @cached_property
    def missing(self) -> int | None:
        return self._unfound + sum(pair is None for pair in self._pairs()) or None

    @property
    def unfinished(self) -> tuple[Index, ...]:
        return tuple(self.problem.charts()) if not self.complete else ()

    @property
    def complete(self) -> bool:
        return not (self._unfound or self.missing)  # the first spares settling the roots

    @cached_property
    def notes(self) -> tuple[str, ...]:
        notes = [_LEFT_OUT] if any(pair is None for pair in self._pairs()) else []
        if not (all(map(_is_decided, self.points)) and self._merged[1]):
            notes.append(_IN_DOUBT)
        return tuple(notes)

    @cached_property
    def _distinct(self) -> list[tuple[Algebraic, list[Eigenpair]]]:
        """Each eigenvalue in order, with its pairs as they are listed."""
        found = [(group[0].eigenvalue, group) for group in self._merged[0]]
        if self.has_signs:
            found += [(-value, group) for value, group in found if not value.ball().is_zero()]
        return sorted(found, key=lambda item: order_key(item[0]))

    @cached_property
    def eigenvalues(self) -> Eigenvalues:
        values = tuple(value for value, _ in self._distinct)
        if not self._merged[1] or not all(map(_has_clear_parts, values)):
            if self.exact is None:
                raise UndecidedError("it is not proved which of the eigenvalues are equal, or real")
            return self.exact_answer.eigenvalues
        return Eigenvalues(False, values, bool(self.missing))

    def listed_real(self) -> Iterator[bool | None]:
        if not self.is_settled and self.exact is not None:
            return super().listed_real()
        return (any(map(has_real_vectors, group)) for _, group in self._distinct)

    def points_at(self, value: Algebraic) -> list[Eigenpair]:
        ball = value.ball()
        return [
            pair if known is pair.eigenvalue else opposite(pair)
            for known, group in self._distinct
            if known.ball().overlaps(ball) and known == value
            for pair in group
        ]

    @cached_property
    def exact_answer(self) -> Answer:
        assert self.exact is not None
        return self.exact()

    def exact_pair(self, point: CertifiedPoint) -> Eigenpair:
        """Find a point's pair in the exact solver's answer: the only one that stays near as balls shrink."""
        near, bits = list(self.exact_answer.points), 64
        while len(near) > 1:
            near = [pair for pair in near if point.may_be(partial(_balls, pair), bits)]
            bits *= 2
        return near[0]

    @cached_property
    def full_rank(self) -> FullRank:
        return FullRank(self.equations)

    def kind(self, point: CertifiedPoint) -> str | None:
        """The label of a point for its chart's pencil, where balls decide it."""
        if self.problem.sizes[0] == 1 or max(self.problem.r, self._context.right_degree) == 1:
            return "essential"  # the pencil is square, and regular since the point is isolated
        root = point.root
        if root.index not in self._full_ranks:  # conjugates share the answer
            holds = self.full_rank.holds(point.chart[0], point.monic_ratio())
            self._full_ranks.update(dict.fromkeys((root.index, root.conjugate), holds))
        return "quasi" if self._full_ranks[root.index] else None

    @cached_property
    def _full_ranks(self) -> dict[int | None, bool]:
        return {}


class CertifiedAnswer(RootAnswer):
    """The eigenpairs at proved simple roots of the problem's own system."""

    roots: Roots

    @property
    def simple_roots(self) -> Roots:
        return self.roots

    @property
    def constant_ratio(self) -> fmpq | None:
        return self.roots.system.constant_ratio

    def relations(self) -> SymmetryRelations:
        return SymmetryRelations(self.roots.system, self.roots, is_invariant=not self._unfound)

    def settle_on(self, executor: Executor) -> None:
        """Have an executor refine the roots and settle those that need no others, if there are enough."""
        if len(self.roots) < _LEAST_SHARED or self._settled:
            return
        shares = self.roots.shares(even_parts(len(self.roots), _MOST_IN_A_SHARE))
        work = partial(_settled_share, self.problem, self.roots.system)
        points: list[CertifiedPoint] = []
        settled: dict[int, list[Eigenpair] | None] = {}
        for share, done in zip(shares, results(executor, work, (share.proofs for share in shares))):
            self.roots.adopt(share, done.refined)
            self._context.has_asked |= done.has_asked
            # The pairs of one share are made while the workers are busy with the next.
            for root in (root for root in map(self.roots.__getitem__, share.roots) if not root.is_infinite):
                point = CertifiedPoint(self._context, root)
                if (outline := done.outlines.get(root.index - share.roots.start)) is not None:
                    point.adopt(outline)
                if point.is_decided or (points and point.settle_as_conjugate(points[-1])):
                    settled[len(points)] = [self._pair(point)]
                points.append(point)
        self._finite, self._settled = points, settled

    @cached_property
    def at_infinity(self) -> tuple[left_out.AtInfinity, ...]:
        if self.missing or not kind_of(self.problem).right_can_vanish:
            return ()
        if self.roots.system.factor is None and not any(root.is_infinite for root in self.roots):
            return ()
        # Ax is not zero at any zero of ℬ, so any A with that property has the same list, and costs less.
        shape = self.problem.A.shape
        diagonal = Hypermatrix.from_entries(shape, {(i,) * len(shape): 1 for i in range(shape[0])})
        try:
            model = model_of(varied(self.problem, A=diagonal))
        except InputError:
            raise UndecidedError("the vectors at λ = ∞ are found only for an algebraic ℬ") from None
        return tuple(left_out.at_infinity(model, dict.fromkeys(self.problem.charts(), Solutions())))

    def stored(self) -> dict[str, Any]:
        return {"solver": "certified", "roots": self.roots.centres(), "polynomials": self.exact is not None}


class _SettledShare(NamedTuple):
    """What a worker has found out about a share of the roots. Indices count within the share."""

    refined: dict[int, Refined]
    outlines: dict[int, Outline]
    has_asked: bool


def _settled_share(problem: Problem, system: TargetSystem, proofs: Proofs) -> _SettledShare:
    """Refine some roots, and settle each alone. Real ones are left, since they may be rational."""
    roots = Roots(system, proofs)
    if len(roots.proofs) != len(proofs):
        raise RuntimeError("a share of distinct roots has lost one, so its indices would be wrong")
    answer, outlines = CertifiedAnswer(problem, roots), {}
    for place, point in enumerate(answer._finite):
        if point.root.is_real is False and not point.settle_as_conjugate(answer._finite[place - 1]):
            point.settle_alone()
            if point.is_decided:
                outlines[point.root.index] = point.outline
    return _SettledShare(roots.refined, outlines, answer._context.has_asked)


def _or_none(pairs: list[Eigenpair] | None) -> Sequence[Eigenpair | None]:
    return [None] if pairs is None else pairs


def _has_clear_parts(value: Algebraic) -> bool:
    return not is_enclosed(value) or is_clear(value.ball()) or is_clear(value.ball(SPARE_BITS))


def _balls(pair: Eigenpair, bits: int) -> Sequence[Sequence[acb]]:
    return [[c.ball(bits) for c in vector] for vector in pair.vectors]


def _is_decided(pair: Eigenpair | None) -> bool:
    if pair is None:
        return False
    origin = origin_of(pair)
    return not isinstance(origin, PointOrigin) or origin.point.is_decided
