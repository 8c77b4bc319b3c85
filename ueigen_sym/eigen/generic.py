"""The fast path: diagonal problems with rational entries whose eigenvectors are finitely many and simple.

Write the problem as F(z) = μ·G(z), and G = g·G₀ with g the greatest common divisor of G's entries (for
`markov` and `inner`, G₀ = z). Every eigenvector makes F and G₀ parallel, and `systems.modular.parallel` finds
and proves all such points, in all charts at once. At each, G ≠ 0 gives one μ; G = 0 ≠ F is λ = ∞, no
solution; and G = F = 0 is a family, which is left to the general solver. Where G ≠ 0 the equations fix μ and
are locally those of the parallel points, so the solutions are simple too.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import TYPE_CHECKING, Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from ..exact.convert import primitive, to_fmpq
from ..systems.modular.evaluation import Point, terms
from ..systems.modular.parallel import Conjugates, parallel_points
from ..systems.modular.residues import divides
from ..systems.modular.values import divide, minimal_polynomial, resultant_bits
from ..systems.orbits import Orbit
from .types import Sides

if TYPE_CHECKING:
    from .problem import Eigenproblem

_SMALL = 4
"""Up to this degree an eigenvalue's minimal polynomial is left to a resultant, on request."""


class _HandOver(Exception):
    """The problem is one for the general solver."""


@dataclass(frozen=True)
class _Column:
    """Forms of one degree with rational coefficients, also as `scale` times forms with integer ones."""

    forms: Sequence[fmpq_mpoly]
    scale: fmpq
    integral: Sequence[fmpz_mpoly]
    degree: int


def solve_generic(
    problem: Eigenproblem, moduli: Iterable[int] | None = None
) -> list[tuple[tuple[int, ...], Orbit]] | None:
    """Every solution, as (chart, orbit), or None if the general solver must take the problem.

    An orbit's coordinates are the monic z, then μ with Azʳ = μ·ℬ(z). The list is proved complete and all
    its points simple. It keeps the lines that `z` and `diffusion` cannot scale, and leaves out λ = ∞.
    """
    if problem.vectors != "diagonal" or problem.s != 1 or problem.sizes[0] < 2:
        return None
    try:
        return _solve(problem, moduli)
    except _HandOver:
        return None


def _solve(problem: Eigenproblem, moduli: Iterable[int] | None) -> list[tuple[tuple[int, ...], Orbit]]:
    ring = fmpq_mpoly_ctx.get(("z", problem.sizes[0]))

    def convert(entry: Any) -> fmpq_mpoly:
        if not isinstance(entry, int) and not entry.is_Rational:
            raise _HandOver
        return ring.constant(to_fmpq(entry))

    left, right = map(_column, Sides(problem, convert)([list(ring.gens())]))
    common = reduce(fmpz_mpoly.gcd, right.integral)
    found = parallel_points(left.integral, [form / common for form in right.integral], moduli)
    if found is None:
        raise _HandOver
    length = None
    if problem.type in ("z", "diffusion"):
        length = sum(z * form for z, form in zip(ring.gens(), right.forms))
    orbits = filter(None, (_orbit(points, left, right, common, length) for points in found))
    return sorted(
        orbits, key=lambda item: (item[0], item[1].polynomial.degree(), item[1].polynomial.coeffs())
    )


def _column(forms: Sequence[fmpq_mpoly]) -> _Column:
    degrees = {sum(monomial) for form in forms if form for monomial in form.monoms()}
    if len(degrees) != 1 or degrees == {0} or not all(isinstance(form, fmpq_mpoly) for form in forms):
        raise _HandOver
    ring = fmpz_mpoly_ctx.get(("z", forms[0].context().nvars()))
    if len(forms) not in (1, ring.nvars()):
        raise _HandOver
    scale = reduce(fmpq.gcd, (c for form in forms for c in form.coeffs()), fmpq(0))
    integral = [ring.from_dict({m: (c / scale).p for m, c in form.terms()}) for form in forms]
    return _Column(forms, scale, integral, int(degrees.pop()))


def _orbit(
    points: Conjugates, left: _Column, right: _Column, common: fmpz_mpoly, length: fmpq_mpoly | None
) -> tuple[tuple[int, ...], Orbit] | None:
    """The solutions on one set of conjugate points, or None for λ = ∞."""
    q, w = points.polynomial, points.coordinates
    point = Point(w)
    factor = point(terms(common))
    row = next((i for i, value in enumerate(points.right) if not divides(q, value)), None)
    if row is None or divides(q, factor):
        if all(divides(q, value) for value in points.left):
            raise _HandOver
        return None
    chart = next(i for i, value in enumerate(w) if value)
    lead, r = w[chart], left.degree

    def over_lead(above: fmpz_poly, below: fmpz_poly, power: int = 0) -> fmpq_poly:
        """lead^(1 + power)·above/below modulo q."""
        if power >= 0:
            return divide(above * lead ** (power + 1), below, q)
        return divide(above, below * lead ** (-power - 1), q)

    top, bottom, scale = points.left[row], points.right[row] * factor, left.scale / right.scale
    ratio = over_lead(top, bottom, right.degree - r) * scale
    value = ratio
    if length is not None:
        square = _column([length]) if length else None
        if square is None or divides(q, size := point(terms(square.integral[0]))):
            value = None
        elif r % 2:
            value = over_lead(top, bottom * size ** (r // 2)) * (scale / square.scale ** (r // 2))
        else:
            value = over_lead(top**2, bottom**2 * size ** (r - 1)) * (scale**2 / square.scale ** (r - 1))
    eigenvalue = None
    if value is not None:
        minimal = None
        if q.degree() > _SMALL:
            minimal = minimal_polynomial(
                value.numer(), lead * value.denom(), q, _measure_bits(left, right, length)
            )
        eigenvalue = value, fmpq_poly(lead), None if minimal is None else primitive(minimal)
    return (chart,), Orbit(q, (*map(fmpq_poly, w), ratio), fmpq_poly(lead), eigenvalue)


def _measure_bits(left: _Column, right: _Column, length: fmpq_mpoly | None) -> int:
    """A bound for log₂ of the Mahler measure of the minimal polynomial of any eigenvalue found here.

    With X for λ, the point is an isolated solution of n equations F = X·G̃ of one degree d, after powers of the
    leading coordinate or of zᵀDz balance the two sides. (For odd order, take F = X·yʳ⁻¹·G and zᵀDz = y².)
    Add ε·zᵢᵈ to equation i. The solution survives for small ε, so λ is a root of the lowest coefficient in ε
    of the resultant R(X, ε) ≠ 0. Measures do not grow on passing to that coefficient, or to its factors
    over ℤ, and R's is at most its maximum on |X| = |ε| = 1.
    """
    r = left.degree
    others = right.forms if length is None or r % 2 == 0 else [g * length ** (r // 2) for g in right.forms]
    norms = [_norm([*f.coeffs(), *g.coeffs()]) + 1 for f, g in zip(left.forms, others)]
    degrees = [max(r, right.degree)] * len(norms)
    if length is not None and r % 2 == 0:
        return resultant_bits([*norms, _norm([*length.coeffs(), fmpq(1)]) + 1], [*degrees, 2])
    return resultant_bits(norms, degrees)


def _norm(coefficients: list[fmpq]) -> int:
    """The sum of their absolute values, once they are scaled to coprime integers."""
    unit = reduce(fmpq.gcd, coefficients, fmpq(0))
    return int((sum(map(abs, coefficients)) / unit).p) if unit else 0
