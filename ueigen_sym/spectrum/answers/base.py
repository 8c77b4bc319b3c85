"""What every solver returns. `Spectrum` is the public face of one `Answer`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Protocol

from ...errors import InputError, UndecidedError
from ...exact.algebraic import Algebraic
from ...exact.balls import ball_of
from ...exact.enclosed import is_enclosed
from ...multilinear.indices import Index, other_axes
from ...multilinear.nearby import rounding_notes, stochastic_notes
from ...problems.kinds import kind_of
from ...problems.problem import Problem
from ...systems.components import Solutions
from ...threads import cached_property
from ..eigenvalues import Eigenvalues, eigenvalue_set
from ..families.base import Family, eigenvalues_of
from ..left_out import AtInfinity
from ..pairs import UNKNOWN, Eigenpair, has_real_vectors, in_order, multiplicity_of, opposite
from .storage import Stored as Stored
from .storage import number_data

if TYPE_CHECKING:
    from ...numeric.roots import Roots
    from ..components.fibred import FibredComponent
    from ..fixing import Fixing

Restore = Callable[[Problem, Stored], "Answer"]
"""Reads the stored answer of a part."""


class Answer(ABC):
    """Proved solutions of a problem. It must pickle, and its members are those of `Spectrum`.

    A subclass gives the abstract members. The others follow from those, and are overridden where a solver
    knows a quicker way.
    """

    only: Algebraic | None = None
    """The eigenvalue, if the answer was cut down to one."""
    is_quick = False
    """Whether all its members come without elimination, so that they need no time limit."""
    exact: Callable[[], Answer] | None = None
    """For an answer whose numbers are known by balls: gives the exact solver's, if it is asked for."""
    varieties: Sequence[FibredComponent] = ()
    """All components, if they are proved without the charts. `points` and `families` may then take long."""
    fixing: Fixing | None = None
    """The values that factors or λ were given before solving, if any."""

    @property
    def simple_roots(self) -> Roots | None:
        """The proved simple roots of the problem's own system, if the answer is those and no more."""
        return None

    @property
    def exact_solutions(self) -> list[tuple[Solutions, Sequence[int | None]]] | None:
        """Each chart's orbits and components, with the orbits' multiplicities, if the answer is those."""
        return None

    @property
    def parts(self) -> tuple[Answer, ...]:
        """The answers from which this one is joined or mapped; else itself."""
        return (self,)

    @property
    def knows_eigenvalues(self) -> bool:
        """Whether all the eigenvalues were found apart from their vectors."""
        return False

    @property
    def is_settled(self) -> bool:
        """Whether it is proved which of the listed numbers are zero, real or equal."""
        return True

    @property
    def is_special(self) -> bool:
        """Whether some numbers that are known by balls coincide or vanish, so that radicals are likely."""
        return False

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @property
    @abstractmethod
    def points(self) -> tuple[Eigenpair, ...]:
        """The pairs that are in no family, sorted by `in_order`."""

    @property
    @abstractmethod
    def families(self) -> tuple[Family, ...]: ...

    @property
    @abstractmethod
    def unfinished(self) -> tuple[Index, ...]:
        """The charts that may have further solutions."""

    @property
    @abstractmethod
    def unscalable(self) -> int | float: ...

    @property
    @abstractmethod
    def at_infinity(self) -> tuple[AtInfinity, ...]: ...

    @abstractmethod
    def stored(self) -> Stored:
        """Write the answer as plain JSON data. The key `solver` names its reader in `files.answers`."""

    def unsorted_points(self) -> Iterator[Eigenpair]:
        """`points` in any order, which may spare the question whether their eigenvalues are equal."""
        return iter(self.points)

    @property
    def missing(self) -> int | None:
        """For an incomplete answer, a bound on the further connected pieces of solutions, if one is known."""
        return None

    @property
    def notes(self) -> tuple[str, ...]:
        return ()

    @property
    def complete(self) -> bool:
        return not self.unfinished and all(
            multiplicity_of(pair) != UNKNOWN for pair in self.unsorted_points()
        )

    @property
    def has_signs(self) -> bool:
        """Whether each listed (λ, z) stands for (−λ, −z) too."""
        return any(kind_of(self.problem).flips) and self.only is None

    @cached_property
    def eigenvalues(self) -> Eigenvalues:
        cofinite, values = eigenvalue_set(self.problem, self.points, self.families, self.has_signs)
        return Eigenvalues(cofinite, values, bool(self.unfinished))

    @cached_property
    def _by_eigenvalue(self) -> dict[Algebraic, list[Eigenpair]]:
        found: dict[Algebraic, list[Eigenpair]] = {}
        for pair in self.points:
            found.setdefault(pair.eigenvalue, []).append(pair)
        return found

    def points_at(self, value: Algebraic) -> list[Eigenpair]:
        """List the `points` with this eigenvalue, or else those with −λ, negated, where that is the same."""
        pairs = self._by_eigenvalue.get(value, [])
        if not pairs and self.has_signs:
            return list(map(opposite, self._by_eigenvalue.get(-value, [])))
        return list(pairs)

    def solutions_at(self, value: Algebraic) -> tuple[Sequence[Eigenpair], Sequence[Family]]:
        """The points and families with this eigenvalue. This serves families on which λ is constant."""
        values = (value, -value) if self.has_signs else (value,)
        return self.points_at(value), [family for family in self.families if family.eigenvalue in values]

    def cut(self, value: Algebraic) -> Answer:
        """The part that has this eigenvalue."""
        return Cut(self, value)

    def real_member(self, value: Algebraic) -> Eigenpair | None:
        """A member of a family with this eigenvalue and real vectors, or None if there is none."""
        families = [family for family in self.families if value in (eigenvalues_of(family) or [value])]
        for family in families:
            if family.sample.eigenvalue == value and has_real_vectors(family.sample):
                return family.sample
        if families:
            raise UndecidedError("no real vector is known in the families that may have this eigenvalue")
        return None

    def real_point(self, value: Algebraic) -> Eigenpair | None:
        return next(filter(has_real_vectors, self.points_at(value)), None)

    def has_real_eigenvector(self, value: Algebraic) -> bool | None:
        """Whether an eigenvalue has a real eigenvector, or None if that is undecided."""
        listed = self._lists_real_vector(value)
        return self.without_real_vector(value) if listed is False else listed

    def _lists_real_vector(self, value: Algebraic) -> bool | None:
        try:
            return bool(self.real_point(value) or (self.families and self.real_member(value)))
        except UndecidedError:
            return None

    def without_real_vector(self, value: Algebraic) -> bool | None:
        """The verdict where no real vector is listed: False, or None if one may be missing."""
        if not self.unfinished or (self._is_real_problem and not value.ball().imag.contains(0)):
            return False
        return None

    @cached_property
    def _is_real_problem(self) -> bool:
        """Whether a real vector must have a real eigenvalue."""
        if self.problem.parameters or kind_of(self.problem).right_can_vanish:
            return False
        entries = set(self.problem.A.entries().values())
        return all(entry.is_Rational or ball_of(entry, 16).imag.is_zero() for entry in entries)

    def listed_real(self) -> Iterator[bool | None]:
        """For each of `eigenvalues.values`, whether a listed solution has real vectors; None if undecided."""
        for value in self.eigenvalues.values:
            yield False if self.eigenvalues.cofinite else self._lists_real_vector(value)

    def real_verdicts(self) -> Iterator[bool | None]:
        """`has_real_eigenvector` for each of `eigenvalues.values`."""
        for value, listed in zip(self.eigenvalues.values, self.listed_real()):
            yield self.without_real_vector(value) if listed is False else listed


class Cut(Answer):
    """The part of an answer that has one eigenvalue."""

    only: Algebraic
    unscalable = 0
    at_infinity = ()

    def __init__(self, whole: Answer, value: Algebraic) -> None:
        super().__init__(whole.problem)
        self.whole, self.only, self.is_quick = whole, value, whole.is_quick
        self._points, self._families = whole.solutions_at(value)

    @cached_property
    def points(self) -> tuple[Eigenpair, ...]:
        return in_order(self._points)

    @property
    def families(self) -> tuple[Family, ...]:
        return tuple(self._families)

    @property
    def unfinished(self) -> tuple[Index, ...]:
        return self.whole.unfinished

    @property
    def complete(self) -> bool:
        return self.whole.complete

    @property
    def missing(self) -> int | None:
        return self.whole.missing

    @property
    def notes(self) -> tuple[str, ...]:
        return self.whole.notes

    def stored(self) -> Stored:
        data = self.whole.stored()
        if isinstance(self.whole, Cut) or is_enclosed(self.only):
            return {"solver": "cut", "whole": data, "to": self._stored_value()}
        return {**data, "eigenvalue": number_data(self.only)}

    def _stored_value(self) -> Stored:
        """Write the eigenvalue for saving. One without a polynomial is named by its index among all."""
        if not is_enclosed(self.only):
            return number_data(self.only)
        if self.only not in self.whole.eigenvalues.values:
            raise InputError("this part of the spectrum is empty, and its number has no form to be saved in")
        return {"place": self.whole.eigenvalues.values.index(self.only) + 1}

    @cached_property
    def eigenvalues(self) -> Eigenvalues:
        values = (self.only,) if self._points or self._families else ()
        return Eigenvalues(False, values, bool(self.unfinished))

    def points_at(self, value: Algebraic) -> list[Eigenpair]:
        return list(self.points) if value == self.only else []

    def solutions_at(self, value: Algebraic) -> tuple[Sequence[Eigenpair], Sequence[Family]]:
        return (self._points, self._families) if value == self.only else ((), ())

    def real_member(self, value: Algebraic) -> Eigenpair | None:
        return self.whole.real_member(value) if value == self.only else None


def notes_of(problem: Problem) -> tuple[str, ...]:
    """What was assumed in reading a problem, and whether rounding has changed the question."""
    axes = other_axes(problem.contract, problem.A.order) or range(problem.A.order)
    notes = (*problem.notes, *rounding_notes(problem.A, axes))
    if problem.type == "markov" and problem.vectors == "universal" and len(problem.sizes) > 1:
        return (*notes, *stochastic_notes(problem.A, axes[0]))
    return notes


class _Face(Protocol):
    @property
    def _answer(self) -> Answer: ...


def answer_of(spectrum: _Face) -> Answer:
    """The answer behind a `Spectrum`."""
    return spectrum._answer
