"""Proof that the form of a problem of type `singular` is g(V₁x₁, V₂x₂, …), where some V has few rows.

This is Tucker's decomposition. Each V is in reduced echelon form, so the core g is a part of A itself: the
entries at the pivots.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import sympy
from flint import acb, acb_mat, fmpq

from ....exact.constants import Constant, Constants
from ....exact.convert import precision
from ....exact.span import Span
from ....multilinear.indices import Index
from ....numeric.guesses import GUESS_BITS, Guess, with_guesses
from ....numeric.proportions import Block, TargetSystem
from ....numeric.roots import Root, Roots
from ....numeric.system import (
    ONE,
    Coefficient,
    Monomial,
    Polynomial,
    System,
    as_sympy,
    ball,
    collected,
    composed,
)
from ....problems.forms import ranges
from ....problems.kinds.singular import tuple_count
from ....problems.problem import Problem
from ....threads import cached_property
from ..homotopy import target_system_of

_FULL = 1e-6
"""An unfolding whose singular values are within this ratio has full rank, which spares an elimination."""


@dataclass(frozen=True)
class Core:
    """The reduction of one problem.

    Attributes:
        whole: The problem's equations ∇f/d = μ·x, with a block for each vector.
        spans: For each vector, the rows of its V.
        degrees: For each vector, the number of axes that it meets.
    """

    whole: TargetSystem
    spans: tuple[Span, ...]
    degrees: Index

    @property
    def ranks(self) -> tuple[int, ...]:
        return tuple(map(len, self.spans))

    @property
    def count(self) -> int:
        """The number of tuples of a general core."""
        return tuple_count(self.ranks, self.degrees)

    @property
    def forces_null_tuples(self) -> bool:
        """Whether the kernels give tuples with λ = 0 for any core. A long general hypermatrix has none."""
        short = [k for k, span in enumerate(self.spans) if span.others]
        room = sum(size - 1 for k, size in enumerate(self.ranks) if k not in short)
        return sum(self.degrees[k] for k in short) > 1 or self.ranks[short[0]] <= room

    @cached_property
    def gradient(self) -> list[list[Polynomial]]:
        """The blocks of ∇g/d, in the coordinates y = V·x of all the vectors."""
        pivots = [part.start + k for part, span in zip(self.whole.vectors, self.spans) for k in span.pivots]
        place = {variable: k for k, variable in enumerate(pivots)}

        def at_the_pivots(form: Polynomial) -> Polynomial:
            return {tuple(place[v] for v in m): c for m, c in form.items() if place.keys() >= set(m)}

        pairs = zip(self.whole.blocks, self.spans)
        return [[at_the_pivots(block.left[k]) for k in span.pivots] for block, span in pairs]

    @cached_property
    def _grams(self) -> list[list[list[sympy.Expr]]]:
        """V·Vᵀ for each vector."""
        rows = (span.echelon for span in self.spans)
        return [[[sympy.Add(*map(sympy.Mul, a, b)) for b in v] for a in v] for v in rows]

    def system(self) -> TargetSystem | None:
        """The equations for w, where x = Vᵀw. None if some V·Vᵀ may be singular, as a complex one can be."""
        with precision(GUESS_BITS):
            if any(acb_mat([list(map(ball, row)) for row in gram]).det().contains(0) for gram in self._grams):
                return None
        unknowns = ranges(self.ranks, 0)
        images = [_linear(row, w) for gram, w in zip(self._grams, unknowns) for row in gram]
        return TargetSystem(
            [
                Block(len(w), composed(forms, images), [{(k,): ONE} for k in w])
                for forms, w in zip(self.gradient, unknowns)
            ]
        )

    def is_scalable_point(self, equations: Sequence[Span]) -> bool:
        """Whether linear equations leave one line for each y, and balls show that no x = Vᵀw has length 0."""
        for span, gram in zip(equations, self._grams):
            if len(span.others) != 1:
                return False
            line = span.annihilator(span.others[0])
            with precision(GUESS_BITS):
                y = acb_mat([[ball(span.constants.to_sympy(line[k]))] for k in range(span.size)])
                w = acb_mat([list(map(ball, row)) for row in gram]).solve(y, nonstop=True)
                if not abs((y.transpose() * w)[0, 0]) > 0:
                    return False
        return True

    def lifted(self, roots: Sequence[Root]) -> Roots:
        """The roots of the whole problem at these of `system`, each proved again. Some may be lost."""
        pairs = zip(self.spans, ranges(self.ranks, 0))
        lift = [System([_linear(column, w)], w.stop) for span, w in pairs for column in zip(*span.echelon)]

        def guess(root: Root) -> Guess:
            w = [c for vector in root.vectors(GUESS_BITS) for c in vector]
            with precision(GUESS_BITS):
                return [sum(form.values(w), acb(0)) for form in lift], root.ratios(GUESS_BITS)

        return with_guesses(Roots(self.whole), map(guess, roots))


def proved_core(problem: Problem) -> Core | None:
    """Find and prove the core, or return None if A is zero or every unfolding has full rank.

    Raises:
        UndecidedError: If a rank seems low by an identity that is not known.
    """
    if (whole := target_system_of(problem)) is None or problem.groups is None:
        return None
    is_full = [_seems_full(block.size, _columns(block.left)) for block in whole.blocks]
    if all(is_full):
        return None
    constants = Constants(coefficients_of(whole))
    spans = tuple(row_space(constants, block, full) for block, full in zip(whole.blocks, is_full))
    is_low = all(spans) and any(span.others for span in spans)
    return Core(whole, spans, tuple(map(len, problem.groups))) if is_low else None


def coefficients_of(system: TargetSystem) -> list[sympy.Expr]:
    """The distinct coefficients of the left sides."""
    return list(map(as_sympy, dict.fromkeys(c for form in system.sides[0] for c in form.values())))


def row_space(constants: Constants, block: Block, is_full: bool) -> Span:
    """The V of one vector: the span of the values of its block. If it `is_full`, V is the identity."""
    columns: Sequence[dict[int, Coefficient]]
    columns = [{k: ONE} for k in range(block.size)] if is_full else _columns(block.left)
    return Span(constants, block.size, ({k: element(constants, c) for k, c in v.items()} for v in columns))


def element(constants: Constants, value: Coefficient) -> Constant:
    """A coefficient as a member of the ring."""
    return constants.element(as_sympy(value))


def _columns(forms: Sequence[Polynomial]) -> list[dict[int, Coefficient]]:
    """For each monomial, its coefficient in each form. These span the values of the forms."""
    columns: dict[Monomial, dict[int, Coefficient]] = {}
    for row, form in enumerate(forms):
        for monomial, c in form.items():
            columns.setdefault(monomial, {})[row] = c
    return list(columns.values())


def _seems_full(size: int, columns: Sequence[dict[int, Coefficient]]) -> bool:
    """Whether the columns have full rank in doubles. A wrong True would only leave a reduction unused."""
    with precision(64):
        matrix = np.array(
            [[complex(ball(column.get(k, fmpq(0)))) for k in range(size)] for column in columns]
        )
    if len(columns) < size or not np.isfinite(matrix).all():
        return False
    values = np.linalg.svd(matrix, compute_uv=False)
    return bool(values[-1] > _FULL * values[0])


def _linear(coefficients: Sequence[sympy.Expr], variables: Sequence[int]) -> Polynomial:
    return collected(((v,), c) for v, c in zip(variables, coefficients))
