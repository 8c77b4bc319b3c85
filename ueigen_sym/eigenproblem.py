"""The class `Eigenproblem`: a `Problem` with everything that can be asked of it.

What `solve` does not need is imported when it is called, which keeps the start of a command short.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import sympy

from .aliases import ArrayLike, NumberLike
from .errors import InputError
from .multilinear import Hypermatrix
from .problems.problem import Problem
from .problems.reduction import pencil, type_matrix
from .solvers.clock import Clock
from .solvers.driver import final_answer, solve
from .spectrum.spectrum import Spectrum

if TYPE_CHECKING:
    from .checking.results import CheckReport
    from .claims.claim import ClaimsLike
    from .pencil import Pencil
    from .queries.characteristic_result import CharacteristicPolynomial
    from .queries.extremes.largest_result import Largest
    from .queries.iteration import Iteration
    from .queries.pareto.spectrum import ParetoSpectrum
    from .queries.regions.results import Regions
    from .report.explain.explanation import Explanation
    from .solvers.routes.kernel import DecompositionSystem
    from .spectrum.fixing import Fix


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Eigenproblem(Problem):
    """The eigenproblem A(x₁⊗…⊗x_r) = λ·ℬ(x₁, …, x_r), where `type` says what ℬ is.

    Symbols in the entries are parameters, and are solved for like the other unknowns. The arguments are kept
    as attributes of the same names.

    Args:
        A: A `Hypermatrix`, or anything that one can be made from.
        type: ``"z"`` for Axʳ = λx with xᵀx = 1, or ``"h"`` for (Axʳ)ᵢ = λxᵢʳ. The others are ``"diffusion"``,
            ``"markov"``, ``"inner"``, ``"identity"``, ``"B"`` and ``"y"``; ``"singular"`` for a unit vector
            on each group of axes, with ``"m"`` and ``"c"`` as names for two groupings; and ``"us"`` for Axʳ =
            λx̄.
        vectors: ``"diagonal"`` for the same vector in every factor, or ``"universal"`` for independent ones.
        contract: The axes of A that meet the vectors. The default is all but the first.
        B: For type ``"B"``, the hypermatrix of the right side, or its unfolding.
        D: For type ``"diffusion"``, the matrix in Axʳ = λDx and xᵀDx = 1.
        y: For type ``"y"``, one item for each axis that is not contracted: a matrix that multiplies x₁⊗…⊗x_r,
            or a linear expression such as ``"x1 + x2"``.
        groups: For type ``"singular"``, the lists of axes that share a vector. The default is each alone.
        symbol: The symbol for λ in the formulas of answers. The default is `lam`.

    Raises:
        InputError: If the type is unknown, or the shapes and the other arguments do not fit it.

    Examples:
        >>> from ueigen_sym import Eigenproblem
        >>> problem = Eigenproblem([[[1, 0], [0, 0]], [[0, 0], [0, 1]]], "h")
        >>> problem
        Eigenproblem of type h, diagonal vectors, shape 2×2×2
        >>> problem.r, problem.s, problem.sizes, problem.is_monic
        (2, 1, (2,), True)
        >>> problem.parameters, problem.notes
        ((), ())
    """

    def solve(
        self,
        *,
        method: str = "auto",
        timeout: float | None = None,
        executor: Executor | None = None,
        progress: Callable[[int, int], None] | bool | None = None,
        fix: Fix | None = None,
    ) -> Spectrum | Any:  # Any is the USSpectrum; naming it would make every caller test which it has
        """Find every eigenpair, exactly, and prove that there are no others.

        Args:
            method: ``"auto"`` chooses the route. ``"certified"`` only tracks paths, and is incomplete unless
                all solutions are simple. ``"exact"`` only eliminates, and ``"general"`` does so with no
                shortcut. ``"kernel"`` is the route of Cheng and Ji through the pencil.
            timeout: A time limit in seconds. When it runs out, what is proved so far is returned, with
                `complete` false. A general U-problem's `points` and `families` are found on first use, and
                raise `OutOfTimeError` if that takes as long again.
            executor: A `concurrent.futures` executor, on which batches of paths, or charts, run in parallel.
            progress: True or False for the built-in display, which by default appears in interactive use. Or
                a function of (done, total), which count solutions or charts.
            fix: Given factors or a given λ, as in ``{"x": [1, 2, 3], "lam": 2}``. Only the solutions that
                have them are found.

        Returns:
            A `Spectrum`. Type ``"us"`` gives a `USSpectrum` instead, which has fewer members. For that type,
            `fix` is refused, and `executor` and `progress` are not used.

        Raises:
            InputError: If the method or `fix` does not suit the problem.
            UndecidedError: If nothing could be proved, as can happen with transcendental entries.

        Examples:
            >>> from ueigen_sym import Eigenproblem, Hypermatrix
            >>> spectrum = Eigenproblem(Hypermatrix.from_form("x^4 + 2*y^4"), "z").solve()
            >>> spectrum.complete, len(spectrum), spectrum.eigenvalues
            (True, 4, {2/3, 1, 2})
        """
        if self.type == "us":
            from .queries.us.spectrum import us_spectrum

            if fix:
                raise InputError("fix does not go with type us")
            return us_spectrum(self, method, timeout)
        return solve(self, method, timeout, executor, progress, fix)

    def largest(self, *, timeout: float | None = None) -> Largest:
        """Find the largest eigenvalue that has a real eigenvector, with such a vector.

        For a symmetric problem, type `singular` or a nonnegative H-problem, this can be proved without
        finding the other eigenpairs, which is far quicker.

        Args:
            timeout: A time limit in seconds.

        Returns:
            A `Largest`, with the `eigenvalue` and its `vector`.

        Raises:
            InputError: If the problem has parameters.
            UndecidedError: If the value is not proved. If an interval is, the error has its ends as `lower`
                and `upper`.
            OutOfTimeError: If the time runs out before anything is proved.

        Examples:
            >>> from ueigen_sym import Eigenproblem, Hypermatrix
            >>> Eigenproblem(Hypermatrix.from_form("x^4 + 2*y^4"), "z").largest().eigenvalue
            2
        """
        from .queries.extremes.largest import largest
        from .queries.extremes.route import Effort

        return largest(self, final_answer, Effort(Clock(timeout)))

    def smallest(self, *, timeout: float | None = None) -> Largest:
        """Find the smallest eigenvalue that has a real eigenvector, with such a vector.

        Args:
            timeout: A time limit in seconds.

        Returns:
            The same kind of result as `largest` gives, with `is_smallest` true.

        Raises:
            InputError: If the problem has parameters.
            UndecidedError: If the value is not proved. If an interval is, the error has its ends as `lower`
                and `upper`.
            OutOfTimeError: If the time runs out before anything is proved.

        Examples:
            >>> from ueigen_sym import Eigenproblem, Hypermatrix
            >>> Eigenproblem(Hypermatrix.from_form("x^4 + 2*y^4"), "z").smallest().eigenvalue
            2/3
        """
        from .queries.extremes.largest import largest
        from .queries.extremes.route import Effort

        return largest(self, final_answer, Effort(Clock(timeout)), greatest=False)

    def pareto(self, *, timeout: float | None = None) -> ParetoSpectrum:
        """Find every Pareto eigenpair: λ and x ≥ 0, not zero, with w = Axʳ − λℬ(x) ≥ 0 and xᵀw = 0.

        Args:
            timeout: The seconds after which the pairs found so far are returned, with `complete` false.

        Returns:
            The `eigenvalues`, and the pairs as `points` and `families`.

        Raises:
            InputError: If the type is not z or h, or an entry is not a real number.

        Examples:
            >>> Eigenproblem([[2, 1], [-1, 3]], "h").pareto().points
            (λ = 3, x = (0, 1),)
        """
        from .queries.pareto.spectrum import pareto

        return pareto(self, timeout)

    def regions(
        self,
        *,
        nonnegative: bool = False,
        between: Sequence[NumberLike] | None = None,
        timeout: float | None = None,
    ) -> Regions:
        """Count the real eigenpairs at every real value of the problem's one parameter.

        Args:
            nonnegative: Whether to count only the pairs with nonnegative vectors.
            between: Two numbers, to examine only the values between them.
            timeout: A time limit in seconds.

        Returns:
            The exact `breaks` at which the number changes, and the `counts` between and beyond them.

        Raises:
            InputError: If there is not exactly one parameter, or an entry is not real or not algebraic.
            OutOfTimeError: If the time runs out.

        Examples:
            >>> form = Hypermatrix.from_form("3*x^4 + 6*a*x^2*y^2 + y^4", ["x", "y"])
            >>> found = Eigenproblem(form, "z").regions()
            >>> found.breaks, found.counts
            ((1/3, 1), (4, 2, 4))
        """
        from .queries.regions.counts import regions

        return regions(self, nonnegative, between, timeout)

    def pencil(self, chart: Sequence[int] | int | None = None) -> Pencil:
        """Reduce the problem in one chart to a matrix pencil Ã − λB̃, as Cheng and Ji do.

        Each eigenvector in the chart has a Kronecker power in the pencil's kernel.

        Args:
            chart: For each vector, the position of its first nonzero entry, from 0. The default is the first
                chart.

        Returns:
            The pencil, which usually has more columns than rows.

        Raises:
            InputError: If the chart does not exist, or the type has no pencil, as `singular` has not.

        Examples:
            >>> from ueigen_sym import Eigenproblem, Hypermatrix
            >>> Eigenproblem(Hypermatrix.from_form("x^3 + 2*y^3"), "h").pencil().matrix()
            Matrix([
            [1 - lam, 0, 0,       0],
            [      0, 0, 0, 2 - lam]])
        """
        from .pencil.internal import with_symbol

        return with_symbol(pencil(self, chart), self.symbol)

    def type_matrix(self, chart: Sequence[int] | int | None = None) -> sympy.Matrix:
        """Write the right side ℬ as a matrix B that multiplies a Kronecker product of the vectors.

        Args:
            chart: For each vector, the position of its first nonzero entry, from 0. The default is the first
                chart.

        Returns:
            B, as it is before `pencil` makes the degrees of the two sides equal.

        Raises:
            InputError: If the chart does not exist, or the type has no pencil.

        Examples:
            >>> from ueigen_sym import Eigenproblem, Hypermatrix
            >>> Eigenproblem(Hypermatrix.from_form("x^3 + 2*y^3"), "h").type_matrix()
            Matrix([
            [1, 0, 0, 0],
            [0, 0, 0, 1]])
        """
        return type_matrix(self, chart)

    def decomposition_equations(
        self, chart: Sequence[int] | int | None = None
    ) -> tuple[DecompositionSystem, ...]:
        """Write the conditions for a vector in the pencil's kernel to be a product of monic factors.

        Args:
            chart: For each vector, the position of its first nonzero entry, from 0. The default is the first
                chart.

        Returns:
            One system for the kernel that exists at every λ, if there is such a kernel, and then one for each
            essential eigenvalue. The unknowns are the coefficients of the kernel's basis vectors.

        Raises:
            InputError: If the chart does not exist, the type has no pencil, or the problem has parameters.

        Examples:
            >>> from ueigen_sym import paper
            >>> paper.example("5.8").decomposition_equations()
            (7 decomposition equations in 6 coefficients, at unknown λ,)
        """
        from .solvers.routes.kernel import decomposition_equations

        return decomposition_equations(self, chart)

    def characteristic_polynomial(self, *, timeout: float | None = None) -> CharacteristicPolynomial:
        """Compute the polynomial whose roots are the eigenvalues, with their algebraic multiplicities.

        For the types `z` and `diffusion` it is the E-characteristic polynomial.

        Args:
            timeout: A time limit in seconds.

        Returns:
            A `CharacteristicPolynomial`, with `factored`, `roots` and `multiplicity`.

        Raises:
            InputError: If the problem has none: it needs one vector, one axis that is not contracted, and,
                except for `z` and `diffusion`, two sides of one degree.
            OutOfTimeError: If the time runs out.

        Examples:
            >>> from ueigen_sym import Eigenproblem, Hypermatrix
            >>> Eigenproblem(Hypermatrix.from_form("x^3 + 2*y^3"), "h").characteristic_polynomial().roots()
            {1: 2, 2: 2}
        """
        from .queries.characteristic import characteristic_polynomial

        return characteristic_polynomial(self, timeout=timeout)

    def check(
        self,
        claims: ClaimsLike,
        *,
        tolerance: NumberLike | None = None,
        complete: str | None = None,
        timeout: float | None = None,
        entries: str = "exact",
        eigenvalue_name: str | None = None,
        vector_name: str | None = None,
        sheet: str | None = None,
        pareto: bool = False,
        extreme: str | None = None,
    ) -> CheckReport:
        """Prove or refute claimed eigenpairs. The function `ueigen_sym.check` explains the verdicts.

        Args:
            claims: One claim, a list of them, the text of a table, a file or a DataFrame. A claim is a
                number, a pair (eigenvalue, vector), a dictionary, or the result of `iterate`.
            tolerance: The absolute error that each number may have, in place of its last digit.
            complete: ``"real"`` or ``"complex"``, to list the solutions of that kind that the claims leave
                out.
            timeout: The seconds after which whatever is not yet proved is undecided.
            entries: With ``"rounded"``, a claim is right if it is right for some hypermatrix that rounds to
                A.
            eigenvalue_name: The variable, key or column of the eigenvalues, if its name does not say so.
            vector_name: The same for the vectors.
            sheet: The sheet to read, if the claims are in a workbook that has several.
            pareto: Whether the claims are Pareto pairs.
            extreme: ``"largest"`` or ``"smallest"``, if each eigenvalue is claimed to be that one among
                those with a real eigenvector.

        Returns:
            A `CheckReport`, with the verdicts in the order of the claims.

        Raises:
            InputError: If a claim is malformed, or a file does not say what it holds.

        Examples:
            >>> from ueigen_sym import Eigenproblem
            >>> Eigenproblem([[1, 1], [1, 0]], "z").check(["1.618", "1.620"]).verdicts
            ('rounded', 'wrong')
        """
        from .checking import check

        return check(
            self,
            claims,
            tolerance=tolerance,
            complete=complete,
            timeout=timeout,
            entries=entries,
            eigenvalue_name=eigenvalue_name,
            vector_name=vector_name,
            sheet=sheet,
            pareto=pareto,
            extreme=extreme,
        )

    def iterate(
        self,
        start: ArrayLike | None = None,
        eigenvalue: NumberLike | None = None,
        *,
        update: Callable[..., Any] | None = None,
        chart: Sequence[int] | None = None,
        digits: int = 20,
        tolerance: NumberLike | None = None,
        steps: int = 5000,
    ) -> Iteration:
        """Look for one eigenpair by the iteration algorithm of Cheng and Ji, in floating point.

        It is a local method, often slow, and proves nothing. Pass its result to `check`.

        Args:
            start: The first vector, or one for each factor. The default is a fixed positive one.
            eigenvalue: The first λ. The default is the least-squares value.
            update: A function of the factors that returns the next λ. The default is the least-squares value.
            chart: The position in each factor at which the projections Ξ read. By default it follows a large
                coordinate.
            digits: The working precision.
            tolerance: The residual ‖Ax − λB(x)‖ at which to stop. The default is 10^(−0.6·digits).
            steps: The greatest number of steps.

        Returns:
            An `Iteration`, with its `status`, its last `eigenvalue` and `vectors`, and its `history`.

        Raises:
            InputError: If the problem has parameters or no pencil, or an argument does not fit it.

        Examples:
            >>> from ueigen_sym import Eigenproblem, Hypermatrix
            >>> run = Eigenproblem(Hypermatrix.from_form("x^4 + 2*y^4"), "z").iterate([2, 1])
            >>> run.status
            'converged'
        """
        from .queries.iteration import iterate

        return iterate(
            self,
            start,
            eigenvalue,
            update=update,
            chart=chart,
            digits=digits,
            tolerance=tolerance,
            steps=steps,
        )

    def explain(
        self,
        *,
        charts: Iterable[int | Sequence[int]] | None = None,
        digits: int = 6,
        title: str | None = None,
        timeout: float | None = None,
    ) -> Explanation:
        """Work through a small problem step by step, along the route of Cheng and Ji.

        Args:
            charts: The charts to work through, by default the first eight. The final answer covers all
                charts.
            digits: The number of significant digits in decimals.
            title: The heading of the document.
            timeout: A time limit in seconds.

        Returns:
            An `Explanation`, to be written out with `text`, `markdown` or `latex`.

        Raises:
            InputError: If the type has no pencil, or a chart does not exist.
            OutOfTimeError: If the time runs out.

        Examples:
            >>> from ueigen_sym import Eigenproblem
            >>> [step.name for step in Eigenproblem([[2, 1], [1, 2]], "h").explain().steps][-2:]
            ['answer', 'check']
        """
        from .report.explain import explain

        return explain(self, charts=charts, digits=digits, title=title, timeout=timeout)


def eigenpairs(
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
    floats: str = "decimal",
    round_to: int | None = None,
    **options: Any,
) -> Spectrum | Any:
    """Find every eigenpair of a hypermatrix: short for ``Eigenproblem(A, type, ...).solve(...)``.

    Args:
        A: A `Hypermatrix`, or anything that one can be made from.
        type: The kind of eigenproblem, such as ``"z"`` or ``"h"``. `Eigenproblem` lists them all.
        vectors: ``"diagonal"`` for the same vector in every factor, or ``"universal"`` for independent ones.
        contract: The axes of A that meet the vectors. The default is all but the first.
        B: The right side, for type ``"B"``.
        D: The matrix of type ``"diffusion"``.
        y: The items of type ``"y"``.
        groups: The lists of axes that share a vector, for type ``"singular"``.
        symbol: The symbol for λ in the formulas of answers.
        floats: ``"decimal"`` reads a float as the decimal that it prints as, and ``"binary"`` as its exact
            binary value.
        round_to: The significant digits to which transcendental entries are rounded. By default they are kept
            exact.
        **options: Those of `Eigenproblem.solve`, such as `timeout` and `method`.

    Returns:
        A `Spectrum`; or for type ``"us"`` a `USSpectrum`, which has fewer members.

    Raises:
        InputError: If the entries cannot be read, or the arguments do not fit the type.
        UndecidedError: If nothing could be proved, as can happen with transcendental entries.

    Examples:
        >>> from ueigen_sym import eigenpairs
        >>> [pair.eigenvalue for pair in eigenpairs([[2, 1], [1, 2]], "z").points]
        [1, 3]
    """
    if (floats, round_to) != ("decimal", None):
        read = partial(Hypermatrix, floats=floats, round_to=round_to)
        A, B, D = read(A), None if B is None else read(B), None if D is None else read(D)
    problem = Eigenproblem(
        A, type, vectors=vectors, contract=contract, B=B, D=D, y=y, groups=groups, symbol=symbol
    )
    return problem.solve(**options)
