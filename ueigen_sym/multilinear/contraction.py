"""The contraction product of hypermatrices."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import sympy

from ..errors import InputError
from .entries import summed
from .indices import Index, checked_axes, other_axes, pick, times

if TYPE_CHECKING:
    from .hypermatrix import Hypermatrix
    from .hypervector import Hypervector


def contract(left: Hypermatrix, right: Any, axes: Any, right_axes: Any) -> Hypermatrix:
    from .hypervector import Hypervector

    if isinstance(right, Hypervector):
        if right_axes is None:
            return _with_hypervector(left, right, axes)
        right = left.from_unfolding(right.vector, right.sizes)
    elif isinstance(right, sympy.MatrixBase) and right.cols == 1 and right_axes is None:
        right = list(right)  # SymPy has only columns to stand for vectors
    right = type(left)(right)
    if right_axes is None:
        right_axes = range(right.order if axes is None else len(checked_axes(axes, left.order)))
    right_axes = checked_axes(right_axes, right.order)
    axes = _meeting_axes(left, axes, pick(right.shape, right_axes))
    kept, right_kept = other_axes(axes, left.order), other_axes(right_axes, right.order)
    partners: dict[Index, list[tuple[Index, sympy.Expr]]] = {}
    for index, value in right.entries().items():
        partners.setdefault(pick(index, right_axes), []).append((pick(index, right_kept), value))
    terms = (
        (pick(index, kept) + rest, a * b)
        for index, a in left.entries().items()
        for rest, b in partners.get(pick(index, axes), ())
    )
    shape = pick(left.shape, kept) + pick(right.shape, right_kept)
    return left._of(shape, summed(terms), left.notes + right.notes)


def _meeting_axes(left: Hypermatrix, axes: Any, sizes: Index) -> Index:
    """The axes of `left` that are summed over, checked against the sizes that they meet."""
    axes = checked_axes(
        range(left.order)[max(0, left.order - len(sizes)) :] if axes is None else axes, left.order
    )
    if pick(left.shape, axes) != sizes:
        raise InputError(f"cannot contract axes of sizes {times(pick(left.shape, axes))} with {times(sizes)}")
    return axes


def _with_hypervector(left: Hypermatrix, right: Hypervector, axes: Any) -> Hypermatrix:
    axes = _meeting_axes(left, axes, right.sizes)
    kept = other_axes(axes, left.order)
    factors = [factor.todok() for factor in right.factors]
    terms = (
        (pick(index, kept), sympy.Mul(value, *(x.get((index[axis], 0), 0) for x, axis in zip(factors, axes))))
        for index, value in left.entries().items()
    )
    return left._of(pick(left.shape, kept), summed(terms), left.notes)
