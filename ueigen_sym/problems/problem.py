"""The data of an eigenproblem. `Eigenproblem` adds the methods that need the layers above."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields
from itertools import product
from typing import Any, Self, TypeVar

import sympy
from sympy.printing.latex import LatexPrinter

from ..aliases import ArrayLike, NumberLike
from ..errors import InputError
from ..exact.symbols import chosen_symbol
from ..multilinear import Hypermatrix
from ..multilinear.display import hypermatrix_latex
from ..multilinear.entries import Reader, substitution
from ..multilinear.hypermatrix import substituted
from ..multilinear.indices import Index, times
from ..text.printing import Typeset, latex
from ..threads import cached_property
from . import validation
from .forms import coordinates
from .kinds import KINDS, kind_named, kind_of

AnyProblem = TypeVar("AnyProblem", bound="Problem")


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Problem(Typeset):
    """The parts of A(x₁⊗…⊗x_r) = λ·ℬ(x₁, …, x_r), checked against each other."""

    A: Hypermatrix
    type: str
    vectors: str
    contract: Index
    B: Hypermatrix | None
    D: Hypermatrix | None
    y: tuple[sympy.Expr, ...] | None
    groups: tuple[Index, ...] | None
    symbol: sympy.Symbol
    """The symbol for λ in formulas. It plays no part in equality or in files."""

    def __init__(
        self,
        A: ArrayLike,
        type: str,
        *,
        vectors: str = "diagonal",
        contract: Sequence[int] | None = None,
        B: ArrayLike | None = None,
        D: ArrayLike | None = None,
        y: Any = None,
        groups: Sequence[Sequence[int]] | None = None,
        symbol: sympy.Symbol | str | None = None,
    ) -> None:
        A = validation.hypermatrix(A, "A")
        kind, arguments = kind_named(type), {"B": B, "D": D, "y": y, "groups": groups}
        if not isinstance(vectors, str) or vectors not in ("diagonal", "universal"):
            raise InputError(f"vectors must be 'diagonal' or 'universal', not {vectors!r:.40}")
        if A.order < 2:
            raise InputError(f"A needs at least two axes, but its shape is {times(A.shape)}")
        for owner in KINDS.values():
            if owner is not kind and arguments.get(owner.argument or "") is not None:
                raise InputError(
                    f"{owner.argument} belongs to type {owner.name}, but the type is {kind.name}"
                )
        vars(self).update(arguments, A=A, type=kind.name, vectors=vectors)
        vars(self).update(kind.checked(A, vectors, contract, arguments.get(kind.argument or "")))
        vars(self)["_parameters"] = validation.checked_parameters(self._parts())
        vars(self)["symbol"] = chosen_symbol(symbol, self.parameters)
        if symbol is not None and self.symbol.name in map(str, coordinates(self.sizes)):
            raise InputError(f"{self.symbol} is a coordinate, so it cannot be the symbol for λ too")

    def _parts(self) -> list[Any]:
        return [part for part in (self.A, self.B, self.D, *(self.y or ())) if part is not None]

    @property
    def r(self) -> int:
        """The number of contracted axes, which are those that meet the vectors."""
        return len(self.contract)

    @property
    def s(self) -> int:
        """The number of axes that are not contracted."""
        return self.A.order - self.r

    @property
    def sizes(self) -> Index:
        """The length of each factor. A diagonal problem has one factor, and `singular` one for each group."""
        return kind_of(self).sizes

    @property
    def is_monic(self) -> bool:
        """Whether vectors are scaled to first nonzero entry 1, and not to length 1."""
        return KINDS[self.type].square is None

    @property
    def parameters(self) -> tuple[sympy.Symbol, ...]:
        """The symbols in the entries, sorted by name."""
        return vars(self)["_parameters"]

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed in reading the entries."""
        return tuple(dict.fromkeys(note for part in self._parts() for note in getattr(part, "notes", ())))

    def charts(self) -> list[Index]:
        """List the charts. A chart fixes the position of the first nonzero entry in each vector.

        Returns:
            A tuple of positions for each chart. Every eigenpair lies in exactly one chart.

        Examples:
            >>> from ueigen_sym import Eigenproblem, Hypermatrix
            >>> Eigenproblem(Hypermatrix.generic((2, 2, 2)), "h", vectors="universal").charts()
            [(0, 0), (0, 1), (1, 0), (1, 1)]
        """
        return list(product(*map(range, self.sizes)))

    def subs(self, values: Any, *value: NumberLike) -> Self:
        """Substitute values for parameters, all at once.

        Args:
            values: A dictionary, as in ``subs({a: 2, "b": "1/3"})``, or one parameter, as in ``subs(a, 2)``.
            *value: The value of that one parameter.

        Returns:
            A new problem.

        Raises:
            InputError: If a name is not a parameter, or a value makes an entry divide by zero.

        Examples:
            >>> from ueigen_sym import Eigenproblem, Hypermatrix
            >>> problem = Eigenproblem(Hypermatrix.from_form("x^2 + a*y^2", ["x", "y"]), "z")
            >>> problem.subs({"a": 5}).solve().eigenvalues
            {1, 5}
        """
        reader = Reader()
        rule = substitution((values, *value), self.parameters, reader)
        B, D = (None if part is None else substituted(part, rule) for part in (self.B, self.D))
        y = None if self.y is None else [item.xreplace(rule) for item in self.y]
        return varied(self, A=substituted(self.A, rule).with_notes(reader.notes()), B=B, D=D, y=y)

    def __eq__(self, other: object) -> bool:
        """Entries are compared by value, however they are spelled."""
        if not isinstance(other, Problem):
            return NotImplemented
        return self is other or (hash(self) == hash(other) and self._values() == other._values())

    def _values(self) -> tuple[object, ...]:
        y = [Hypermatrix(item if item.is_Matrix else [item]) for item in self.y or ()]
        return self.type, self.vectors, self.contract, self.groups, self.A, self.B, self.D, y

    @cached_property
    def _hash(self) -> int:
        return hash((self.A, self.type, self.vectors, self.contract, self.groups))

    def __hash__(self) -> int:
        return self._hash

    def __getstate__(self) -> dict[str, Any]:
        remade = ("_model", "_hash", "_exact_seconds")
        return {name: value for name, value in vars(self).items() if name not in remade}

    def __repr__(self) -> str:
        vectors = (
            f"{self.vectors} vectors" if self.groups is None else f"groups {list(map(list, self.groups))}"
        )
        return f"Eigenproblem of type {self.type}, {vectors}, shape {times(self.A.shape)}"

    def _latex(self, printer: LatexPrinter | None = None) -> str:
        parts = {
            "A": self.A,
            "B": self.B,
            "D": self.D,
            **{f"y_{{{k + 1}}}": y for k, y in enumerate(self.y or ())},
        }
        rows = [
            kind_of(self).latex,
            *(f"{name} = {_part_latex(name, part)}" for name, part in parts.items() if part is not None),
        ]
        return r"\begin{array}{l} " + r" \\[1ex] ".join(rows) + r" \end{array}"


def _part_latex(name: str, part: Hypermatrix | sympy.Basic) -> str:
    """One part of a problem. The slices of a hypermatrix bear its own letter."""
    return hypermatrix_latex(part, name) if isinstance(part, Hypermatrix) else latex(part)


def varied(problem: AnyProblem, **changes: Any) -> AnyProblem:
    """Return a copy of the problem with some of its arguments changed."""
    return type(problem)(**{field.name: getattr(problem, field.name) for field in fields(problem)} | changes)
