"""A formula in the indices, at all of them.

Each subexpression is evaluated once for each distinct choice of its arguments, so sin(i+j+k) takes
3n sines. A subexpression's values are an array of places in one list of the distinct values; its axes
have length 1 where it lacks the index.
"""

import itertools
from collections.abc import Callable, Mapping

import numpy
import sympy
from numpy.typing import NDArray

from ..errors import InputError
from ..multilinear.arrays import all_indices
from ..multilinear.entries import Entries
from ..multilinear.indices import Index, index_text
from ..text.escaping import quoted
from ..text.parsing import Names, checked, leaf, step, tree_of
from ..text.syntax import Tree

Places = NDArray[numpy.int64]
Operation = Callable[..., sympy.Expr]


def formula_entries(
    text: str, shape: Index, axes: Mapping[str, int], symbols: Names, settled: Operation, *, ascending: bool
) -> Entries:
    """Evaluate a formula at all indices, or at the `ascending` ones, and return the nonzero entries.

    `settled` turns a value into an entry.
    """
    tree = tree_of(text, "formula")
    if ascending:
        indices = list(itertools.combinations_with_replacement(range(shape[0]), len(shape)))
        grids = list(numpy.array(indices).T)
    else:
        grids = list(numpy.indices(shape, sparse=True))
    table = _Table(text, grids, axes, symbols)
    places = table.mapped(lambda value: settled(checked(value)), [table.evaluated(tree, False)])
    flat = numpy.broadcast_to(places, grids[0].shape if ascending else shape).ravel()
    pairs = zip(indices if ascending else all_indices(shape), map(table.values.__getitem__, flat.tolist()))
    return dict(itertools.compress(pairs, (flat != table.place(sympy.S.Zero)).tolist()))


def _distinct(places: Places) -> int:
    """The number of different values in an array of places."""
    return int(numpy.count_nonzero(numpy.bincount(places.ravel())))


class _Table:
    """The distinct values that have occurred in a formula. Arrays of their positions stand for results."""

    def __init__(self, text: str, grids: list[Places], axes: Mapping[str, int], symbols: Names) -> None:
        self._text, self._grids, self._axes, self._symbols = text, grids, axes, symbols
        self.values: list[sympy.Expr] = []
        self._places: dict[object, int] = {}

    def place(self, value: sympy.Expr) -> int:
        key = (value.p, value.q) if value.is_Rational else value  # SymPy's own hash is several times slower
        place = self._places.setdefault(key, len(self.values))
        if place == len(self.values):
            self.values.append(value)
        return place

    def evaluated(self, tree: Tree, free: bool) -> Places:
        """Evaluate a subexpression at all indices, as an array of positions in `values`."""
        if tree[0] == "name" and tree[1] in self._axes:
            grid = self._grids[self._axes[tree[1]]]
            return numpy.array([self.place(sympy.Integer(i + 1)) for i in range(grid.max() + 1)])[grid]
        try:
            if tree[0] in ("number", "name"):
                return numpy.full((1,) * self._grids[0].ndim, self.place(leaf(tree, self._symbols, free)))
            operation, branches, binds = step(tree)
        except InputError as error:
            raise InputError(f"formula: cannot read {quoted(self._text)}: {error}") from None
        parts = [self.evaluated(branch, free or binds) for branch in branches]
        if tree[0] not in ("+", "*"):
            return self.mapped(operation, parts)
        # A part such as i + j has far fewer values than arguments, and then it pays to take it first.
        while len(parts) > 2:
            first = self.mapped(operation, parts[:2], commutes=True)
            arguments = _distinct(parts[0]) * _distinct(parts[1])
            if first.size > max(part.size for part in parts[:2]) and 4 * _distinct(first) > arguments:
                break
            parts[:2] = [first]
        return self.mapped(operation, parts, commutes=True)

    def mapped(self, operation: Operation, parts: list[Places], *, commutes: bool = False) -> Places:
        """Apply an operation entrywise, once for each distinct choice of its arguments."""
        columns = numpy.broadcast_arrays(*parts)
        shape, arguments = columns[0].shape, numpy.stack([column.ravel() for column in columns])
        if commutes:
            arguments.sort(axis=0)
        codes = arguments[0]
        for row in arguments[1:]:
            if int(codes.max()) * len(self.values) > 2**62:
                codes = numpy.unique(codes, return_inverse=True)[1]
            codes = codes * len(self.values) + row
        _, firsts, inverse = numpy.unique(codes, return_index=True, return_inverse=True)
        results: list[int] = []
        try:
            for values in zip(*(map(self.values.__getitem__, row) for row in arguments[:, firsts].tolist())):
                results.append(self.place(operation(*values)))
        except InputError as error:
            entry = index_text(self._index(shape, firsts[len(results)]))
            raise InputError(f"entry {entry} of the formula {quoted(self._text)}: {error}") from None
        return numpy.array(results)[inverse].reshape(shape)

    def _index(self, shape: Index, position: int) -> Index:
        """An index of the hypermatrix at which a subexpression of this shape has this position."""
        where = numpy.unravel_index(position, shape)
        full = numpy.broadcast_shapes(*(grid.shape for grid in self._grids))
        return tuple(int(numpy.broadcast_to(grid, full)[where]) for grid in self._grids)
