"""An answer that is a union of proved parts with one count."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from ...exact.algebraic import Algebraic, order_key
from ...multilinear.indices import Index
from ...problems.problem import Problem
from ...threads import cached_property
from ..eigenvalues import Eigenvalues, all_known
from ..families.base import Family, eigenvalues_of
from ..left_out import AtInfinity
from ..pairs import Eigenpair, in_order
from .base import Answer

_Source = tuple[int, int]
"""The place of a part, and of an eigenvalue among that part's."""


class UnionAnswer(Answer):
    """The solutions of several answers to one problem, no two of which share a solution.

    A subclass stands for one proof that the parts are everything, and gives `stored`.

    Args:
        problem: The problem that every part answers.
        members: The parts. Each is finished once it has its share of the count.
    """

    def __init__(self, problem: Problem, members: Sequence[Answer]) -> None:
        super().__init__(problem)
        self.members = tuple(members)

    @property
    def parts(self) -> tuple[Answer, ...]:
        return tuple(part for member in self.members for part in member.parts)

    @cached_property
    def points(self) -> tuple[Eigenpair, ...]:
        return in_order([pair for member in self.members for pair in member.points])

    def unsorted_points(self) -> Iterator[Eigenpair]:
        return (pair for member in self.members for pair in member.unsorted_points())

    @cached_property
    def families(self) -> tuple[Family, ...]:
        return _by_chart([family for member in self.members for family in member.families])

    @cached_property
    def unfinished(self) -> tuple[Index, ...]:
        return tuple(sorted({chart for member in self.members for chart in member.unfinished}))

    @property
    def missing(self) -> int | None:
        bounds = [member.missing for member in self.members if member.unfinished]
        return None if None in bounds else sum(filter(None, bounds)) or None

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(note for member in self.members for note in member.notes))

    @property
    def unscalable(self) -> int | float:
        return sum(member.unscalable for member in self.members)

    @property
    def at_infinity(self) -> tuple[AtInfinity, ...]:
        return tuple(piece for member in self.members for piece in member.at_infinity)

    @property
    def _has_varying_eigenvalue(self) -> bool:
        return any(eigenvalues_of(family) is None for family in self.families)

    @cached_property
    def _merged(self) -> list[tuple[Algebraic, list[_Source]]]:
        """Each eigenvalue in order, with the parts that have it. Those that share 20 digits are compared."""
        listed = [
            (order_key(value), value, (k, place))
            for k, member in enumerate(self.members)
            for place, value in enumerate(member.eigenvalues.values)
        ]
        merged: list[tuple[Algebraic, list[_Source]]] = []
        for _, run in groupby(sorted(listed, key=lambda item: item[0]), lambda item: item[0][:3]):
            alike: list[tuple[Algebraic, list[_Source]]] = []
            for _, value, source in run:
                for known, sources in alike:
                    if all(k != source[0] for k, _ in sources) and known == value:
                        sources.append(source)
                        break
                else:
                    alike.append((value, [source]))
            merged += alike
        return merged

    @cached_property
    def eigenvalues(self) -> Eigenvalues:
        if self._has_varying_eigenvalue:
            return super().eigenvalues
        is_whole = not self.unfinished or all(all_known(member.eigenvalues) for member in self.members)
        return Eigenvalues(False, tuple(value for value, _ in self._merged), not is_whole)

    def listed_real(self) -> Iterator[bool | None]:
        if self._has_varying_eigenvalue:
            yield from super().listed_real()
            return
        streams = [member.listed_real() for member in self.members]
        known: list[list[bool | None]] = [[] for _ in self.members]
        for _, sources in self._merged:
            for k, place in sources:
                while len(known[k]) <= place:
                    known[k].append(next(streams[k]))
            verdicts = [known[k][place] for k, place in sources]
            yield True if True in verdicts else None if None in verdicts else False

    def points_at(self, value: Algebraic) -> list[Eigenpair]:
        return [pair for member in self.members for pair in member.points_at(value)]

    def solutions_at(self, value: Algebraic) -> tuple[Sequence[Eigenpair], Sequence[Family]]:
        found = [member.solutions_at(value) for member in self.members]
        families = _by_chart([family for _, families in found for family in families])
        return [pair for points, _ in found for pair in points], families

    def real_member(self, value: Algebraic) -> Eigenpair | None:
        found = (member.real_member(value) for member in self.members if member.families)
        return next((pair for pair in found if pair is not None), None)


def _by_chart(families: Sequence[Family]) -> tuple[Family, ...]:
    return tuple(sorted(families, key=lambda family: (family.chart, -family.dimension)))
