"""A real zero of a system, or the proof that there is none.

Over each open cell on which a locus's discriminant and denominators have no zero, its real points form
whole sheets, so one sample of the cell shows them all. Any other real point lies where one of those
polynomials vanishes. That set, which holds the singular points, has a lower dimension and is searched next.
The cells are the open ones of a cylindrical decomposition (Collins 1975; McCallum 1993).
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, islice, pairwise

from flint import fmpq

from ..exact.algebraic import Algebraic
from ..exact.decimals import dyadic
from .components import solve
from .loci import Locus
from .orbits import Orbit
from .space import Poly, Space, coefficients, degree, distinct, factors, size, univariate
from .values import norm, samples

_GUESSES = 24

Point = tuple[Orbit, int]


def real_point(space: Space, equations: Sequence[Poly], nonzero: Sequence[Poly] = ()) -> Point | None:
    """A real zero at which none of `nonzero` vanishes. The coefficients' field must be real."""
    found = solve(space, equations, nonzero)
    if point := _real_among(space, found.points):
        return point
    for family in found.families:
        if point := _real_among(space, islice(samples(family.locus, nonzero), _GUESSES)):
            return point
    for family in found.families:
        locus = family.locus
        borders = _borders(locus, nonzero)
        if point := _real_among(space, (o for u in open_cells(borders, locus.free) for o in locus.above(u))):
            return point
        for border in borders:
            if point := real_point(space, [*family.equations, border], nonzero):
                return point
    return None


def _real_among(space: Space, orbits: Iterable[Orbit]) -> Point | None:
    for orbit in orbits:
        if any(map(orbit.roots.is_real, range(orbit.degree))):
            for index in space.places(orbit):
                if orbit.roots.is_real(index):
                    return orbit, index
    return None


def _borders(locus: Locus, nonzero: Sequence[Poly]) -> list[Poly]:
    root, modulus = locus.space.size, locus.polynomial
    parts = [*(ratio.below for ratio in locus.bound.values()), *(locus.value(p).above for p in nonzero)]
    found = [norm(p, modulus, root) for p in parts]
    if modulus is not None:
        found += [coefficients(modulus, root)[-1], modulus.discriminant(root)]
    return sorted(distinct(f for p in found for f in factors(p)), key=size)


def open_cells(polynomials: Sequence[Poly], variables: Sequence[int]) -> Iterator[list[fmpq]]:
    """A rational point in each connected part of the set where none of these irreducibles vanishes."""
    if not variables:
        yield []
        return
    *lower, last = variables
    having = [p for p in polynomials if degree(p, last) > 0]
    below = [p for p in polynomials if degree(p, last) < 1]
    if lower:
        below += [coefficients(p, last)[-1] for p in having]
        below += [p.discriminant(last) for p in having if degree(p, last) > 1]
        below += [p.resultant(q, last) for p, q in combinations(having, 2)]
    for base in open_cells(distinct(f for p in below for f in factors(p)), lower):
        given = dict(zip(lower, base))
        fibres = [univariate(p.subs(given), last) for p in having]
        roots = sorted(root for fibre in fibres for root in Algebraic.roots(fibre) if root.is_real)
        for value in _between(roots):
            yield [*base, value]


def _between(roots: Sequence[Algebraic]) -> Iterator[fmpq]:
    """A short rational in each interval that distinct, sorted real numbers leave."""
    if not roots:
        yield fmpq(0)
        return
    yield fmpq(_bounds(roots[0], 64)[0].floor() - 1)
    for low, high in pairwise(roots):
        bits = 64
        while (start := _bounds(low, bits)[1]) >= (end := _bounds(high, bits)[0]):
            bits *= 2
        scale = 1
        while (value := fmpq((start * scale).floor() + 1, scale)) >= end:
            scale *= 2
        yield value
    yield fmpq(_bounds(roots[-1], 64)[1].ceil() + 1)


def _bounds(value: Algebraic, bits: int) -> tuple[fmpq, fmpq]:
    ball = value.ball(bits).real
    middle, radius = dyadic(ball.mid()), dyadic(ball.rad())
    return middle - radius, middle + radius
