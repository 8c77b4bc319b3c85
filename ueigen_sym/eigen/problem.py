"""The class `Eigenproblem`. Its methods forward to the layers above it, which they import when called."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING, Any

import sympy

from ..errors import InputError
from ..exact.convert import latex
from ..multilinear import Hypermatrix
from ..multilinear.indices import Index, pick, times, unfolding_axes
from . import validation

if TYPE_CHECKING:
    from ..pencil import Pencil
    from .characteristic_result import CharacteristicPolynomial
    from .model import Model
    from .spectrum import Spectrum


@dataclass(frozen=True, init=False, repr=False)
class Eigenproblem:
    """A(x₁⊗…⊗x_r) = λ·ℬ(x₁, …, x_r), where `type` says what ℬ is.

    The types are ``"z"``, ``"h"``, ``"diffusion"`` (with `D`), ``"markov"``, ``"inner"``, ``"identity"``,
    ``"B"`` (with `B`) and ``"y"`` (with `y`). `vectors` is ``"diagonal"`` for one vector in every factor,
    or ``"universal"``. `contract` lists the axes of A that meet the vectors; by default all but the first.
    Symbols in the entries are parameters, and are solved for like the other unknowns.

    >>> Eigenproblem([[[1, 0], [0, 0]], [[0, 0], [0, 1]]], "h")
    Eigenproblem of type h, diagonal vectors, shape 2×2×2
    """

    A: Hypermatrix
    type: str
    vectors: str
    contract: Index
    B: Hypermatrix | None
    D: Hypermatrix | None
    y: tuple[Any, ...] | None

    def __init__(
        self,
        A: Any,
        type: str,
        *,
        vectors: str = "diagonal",
        contract: Sequence[int] | None = None,
        B: Any = None,
        D: Any = None,
        y: Any = None,
    ) -> None:
        A = validation.hypermatrix(A, "A")
        kind = validation.checked_type(type, vectors, {"B": B, "D": D, "y": y})
        if A.order < 2:
            raise InputError(f"A needs at least two axes, but its shape is {times(A.shape)}")
        remaining, contract = unfolding_axes(contract, A.order)
        if not remaining or not contract:
            raise InputError("contract must name at least one axis of A, and leave at least one")
        rows, columns = pick(A.shape, remaining), pick(A.shape, contract)
        validation.check_shapes(kind, vectors == "universal", rows, columns)
        if B is not None:
            sizes = columns if vectors == "universal" else columns[:1]
            B = validation.checked_b(validation.hypermatrix(B, "B"), rows, sizes)
        if D is not None and (D := validation.hypermatrix(D, "D")).shape != rows * 2:
            raise InputError(f"D has shape {times(D.shape)}, but needs {times(rows * 2)}")
        if y is not None:
            notes: list[str] = []
            y = validation.checked_y(y, rows, columns, notes)
            A = A.with_notes(notes)
        vars(self).update(A=A, type=kind, vectors=vectors, contract=contract, B=B, D=D, y=y)
        vars(self)["_parameters"] = validation.checked_parameters(self._parts())

    def _parts(self) -> list[Any]:
        return [part for part in (self.A, self.B, self.D, *(self.y or ())) if part is not None]

    @property
    def r(self) -> int:
        """The number of contracted axes."""
        return len(self.contract)

    @property
    def s(self) -> int:
        """The number of remaining axes."""
        return self.A.order - self.r

    @property
    def sizes(self) -> Index:
        """The length of each factor. A diagonal problem has one factor."""
        return pick(self.A.shape, self.contract if self.vectors == "universal" else self.contract[:1])

    @property
    def is_monic(self) -> bool:
        """Whether vectors are scaled to first nonzero entry 1, as for all types but `z` and `diffusion`."""
        return self.type not in ("z", "diffusion")

    @property
    def parameters(self) -> tuple[sympy.Symbol, ...]:
        """The symbols in the entries, by name."""
        return vars(self)["_parameters"]

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed in reading the entries."""
        return tuple(dict.fromkeys(note for part in self._parts() for note in getattr(part, "notes", ())))

    def charts(self) -> list[Index]:
        """Each choice of the position of the first nonzero entry in every factor."""
        return list(product(*map(range, self.sizes)))

    def subs(self, values: Mapping[Any, Any]) -> Eigenproblem:
        """The problem with values put for parameters: ``problem.subs({"a": 2})``."""
        known = [symbol.name for symbol in self.parameters]
        if not isinstance(values, Mapping):
            raise InputError("subs takes a dictionary of parameters and their values")
        if unknown := [str(name) for name in values if str(name) not in known]:
            raise InputError(
                f"no parameter is named {unknown[0]!r:.40}; there are: {', '.join(known) or 'none'}"
            )
        A, B, D = (None if part is None else part.subs(values) for part in (self.A, self.B, self.D))
        y = None if self.y is None else [_item_at(item, values, self.parameters) for item in self.y]
        return Eigenproblem(A, self.type, vectors=self.vectors, contract=self.contract, B=B, D=D, y=y)

    def solve(
        self,
        *,
        method: str = "auto",
        timeout: float | None = None,
        executor: Executor | None = None,
        progress: Callable[[int, int], None] | bool | None = None,
    ) -> Spectrum:
        """Every eigenpair, as points and families.

        `method` is ``"auto"``; ``"general"``, which skips the fast path for generic problems; or
        ``"kernel"``, the route of Cheng and Ji through the pencil. All give the same set. After `timeout`
        seconds the finished charts are returned, with `complete` false. `executor` solves the charts.
        `progress` is a function of (charts done, charts in all), or True or False for the built-in
        display, which by default appears in interactive use.
        """
        from .solver import solve

        return solve(self, method, timeout, executor, progress)

    def _or_first(self, chart: Any) -> Any:
        return (0,) * len(self.sizes) if chart is None else chart

    def pencil(self, chart: Any = None) -> Pencil:
        """The pencil Ã − λB̃ of a chart (by default the first), whose kernel holds the chart's solutions."""
        from .reduction import pencil

        return pencil(self, self._or_first(chart))

    def type_matrix(self, chart: Any = None) -> sympy.Matrix:
        """The matrix B of the type in a chart."""
        from .reduction import type_matrix

        return type_matrix(self, self._or_first(chart))

    def decomposition_equations(self, chart: Any = None) -> Any:
        """The systems in a kernel's coefficients that say that a kernel vector is a monic product."""
        from .kernel_route import decomposition_equations

        return decomposition_equations(self, self._or_first(chart))

    def characteristic_polynomial(self, *, timeout: float | None = None) -> CharacteristicPolynomial:
        """The characteristic polynomial; for the types `z` and `diffusion`, the E-characteristic one."""
        from .characteristic import characteristic_polynomial

        return characteristic_polynomial(self, timeout=timeout)

    def check(self, claims: Any, **options: Any) -> Any:
        """A proved verdict on each claimed eigenpair; see `ueigen_sym.check`."""
        from ..checking import check

        return check(self, claims, **options)

    def iterate(self, *args: Any, **options: Any) -> Any:
        """The iteration algorithm of Cheng and Ji, in floating point, with its history."""
        from ..checking import iterate

        return iterate(self, *args, **options)

    def explain(self, *args: Any, **options: Any) -> Any:
        """The worked solution, step by step."""
        from ..report.explain import explain

        return explain(self, *args, **options)

    @cached_property
    def _model(self) -> Model:
        from .model import Model

        return Model(self)

    @cached_property
    def _hash(self) -> int:
        return hash((self.A, self.type, self.vectors, self.contract))

    def __hash__(self) -> int:
        return self._hash

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in ("_model", "_hash")}

    def __repr__(self) -> str:
        return f"Eigenproblem of type {self.type}, {self.vectors} vectors, shape {times(self.A.shape)}"

    def _latex(self, printer: Any = None) -> str:
        x = (
            rf"x^{{{self.r}}}"
            if len(self.sizes) == 1
            else r" \otimes ".join(f"x_{{{k + 1}}}" for k in range(self.r))
        )
        equation = rf"A\,({x}) = \lambda\,\mathcal{{B}}(x) \quad \text{{(type {self.type})}}"
        parts = {
            "A": self.A,
            "B": self.B,
            "D": self.D,
            **{f"y_{{{k + 1}}}": y for k, y in enumerate(self.y or ())},
        }
        rows = [equation, *(f"{name} = {latex(part)}" for name, part in parts.items() if part is not None)]
        return r"\begin{array}{l} " + r" \\[1ex] ".join(rows) + r" \end{array}"

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._latex()}$"


def _item_at(item: Any, values: Mapping[Any, Any], parameters: Sequence[sympy.Symbol]) -> Any:
    numbers = Hypermatrix([1, *parameters]).subs(values).tolist()[1:]
    return item.xreplace(dict(zip(parameters, numbers)))


def eigenpairs(
    A: Any,
    type: str,
    *,
    vectors: str = "diagonal",
    contract: Sequence[int] | None = None,
    B: Any = None,
    D: Any = None,
    y: Any = None,
    **options: Any,
) -> Spectrum:
    """Short for ``Eigenproblem(A, type, ...).solve(**options)``.

    >>> [pair.eigenvalue for pair in eigenpairs([[2, 1], [1, 2]], "z").points]
    [1, 3]
    """
    return Eigenproblem(A, type, vectors=vectors, contract=contract, B=B, D=D, y=y).solve(**options)
