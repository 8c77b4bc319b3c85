"""Which of the eigenvalues at proved simple roots are equal. Balls show only that numbers differ."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from operator import itemgetter

from ...errors import UndecidedError
from ...exact.algebraic import Algebraic, order_key
from ...exact.enclosed import is_enclosed, may_be_equal, rounds_surely
from ...problems.kinds import kind_of
from ...systems.orbits import Orbit
from ..pairs import Eigenpair, Origin, origin_of
from .algebraic_points import Recognizer
from .certified_points import CertifiedPoint

Groups = list[list[Eigenpair]]


@dataclass(frozen=True)
class PointOrigin(Origin):
    """The origin of a pair whose numbers are known by the balls of a root."""

    point: CertifiedPoint

    def kind(self, pair: Eigenpair) -> str:
        answer = self.point.context.answer
        if not kind_of(self.problem).has_pencil:
            return super().kind(pair)
        if (label := answer.kind(self.point)) is not None:
            return label
        if answer.exact is None:
            raise UndecidedError("its digits do not show whether this eigenvalue is essential or quasi")
        return super().kind(pair)

    def exact(self) -> tuple[Orbit, int] | None:
        answer = self.point.context.answer
        return None if answer.exact is None else origin_of(answer.exact_pair(self.point)).exact()


def grouped(
    pairs: Iterable[Eigenpair], others: Iterable[Algebraic], recognizer: Recognizer
) -> tuple[Groups, bool]:
    """The pairs in groups that share one eigenvalue, and whether those eigenvalues surely differ.

    An eigenvalue that is known only by balls must also differ surely from `others`, which are exact. Where a
    doubt remains, the recognizer is asked for exact pairs.
    """

    groups: Groups = []
    taken, are_distinct = set(map(digits_of, others)), True
    keyed = sorted(((digits_of(pair.eigenvalue), pair) for pair in pairs), key=itemgetter(0))
    for shared, items in groupby(keyed, itemgetter(0)):
        run = [pair for _, pair in items]
        alike, is_sure = _grouped_run(run, shared in taken)
        if not is_sure:
            alike, is_sure = _grouped_run([_recognized(pair, recognizer) for pair in run], shared in taken)
        groups += alike
        are_distinct &= is_sure
    return groups, are_distinct and all(rounds_surely(group[0].eigenvalue) for group in groups)


def _grouped_run(run: Sequence[Eigenpair], is_taken: bool) -> tuple[Groups, bool]:
    """Group pairs whose eigenvalues share 20 digits, and say whether the groups surely differ.

    `is_taken` says that an eigenvalue from outside these pairs shares those digits too.
    """
    alike: Groups = []
    is_sure = not (is_taken and any(is_enclosed(pair.eigenvalue) for pair in run))
    for pair in run:
        group = next((group for group in alike if _are_equal(group[0], pair)), None)
        if group is not None:
            group.append(replace(pair, eigenvalue=group[0].eigenvalue))
            continue
        if is_sure:  # each doubt takes thousands of digits, so the first one ends the search
            is_sure = not any(may_be_equal(g[0].eigenvalue, pair.eigenvalue) for g in alike)
        alike.append([pair])
    return alike, is_sure


def _recognized(pair: Eigenpair, recognizer: Recognizer) -> Eigenpair:
    """The pair with an exact eigenvalue, if one can be had without elimination."""
    origin = origin_of(pair)
    if isinstance(origin, PointOrigin) and is_enclosed(pair.eigenvalue):
        return (recognizer.pairs(origin.point) or [pair])[0]
    return pair


def _are_equal(first: Eigenpair, second: Eigenpair) -> bool:
    """Whether two eigenvalues that share 20 digits are proved equal without the exact solver."""
    if not is_enclosed(first.eigenvalue) and not is_enclosed(second.eigenvalue):
        return first.eigenvalue == second.eigenvalue
    ours, theirs = origin_of(first), origin_of(second)
    if not (isinstance(ours, PointOrigin) and isinstance(theirs, PointOrigin)):
        return False
    if not ours.point.context.is_scale_free or (relations := ours.point.context.relations) is None:
        return False
    return relations.has_same_ratio(ours.point.root.index, theirs.point.root.index)


def digits_of(value: Algebraic) -> tuple[object, ...]:
    """The 20 digits by which eigenvalues are sorted."""
    return order_key(value)[:3]
