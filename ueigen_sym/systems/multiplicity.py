"""The multiplicity of an isolated zero: the dimension of the system's local ring there."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations

from flint import fmpq, fmpq_mat, nmod_mat

from ..exact.minpoly import at
from .finite import zeros
from .groebner import groebner
from .orbits import Orbit, residue
from .space import Poly, Space


def is_regular(space: Space, equations: Sequence[Poly], orbit: Orbit) -> bool:
    """True proves that the zero is isolated and simple: its Jacobian has full rank even modulo a prime."""
    system = [*equations, *space.relations]
    if len(system) < space.size:
        return False
    prime, point = next(orbit.residues())
    try:
        rows = [[residue(p.derivative(v), prime, point) for v in range(space.size)] for p in system]
    except ZeroDivisionError:
        return False
    return bool(nmod_mat([list(map(int, row)) for row in rows], prime).rank() == space.size)


def multiplicity(space: Space, equations: Sequence[Poly], orbit: Orbit) -> int:
    """For a zero that is known to be isolated.

    At an irrational one, adding the k-th powers of the coordinates' minimal polynomials leaves finitely many
    zeros. If the multiplicity is the same for k and for a larger power, then by Nakayama's lemma the k-th
    powers lie in the local ideal already, and so have changed nothing.
    """
    if is_regular(space, equations, orbit):
        return 1
    if orbit.degree == 1:
        gens = space.ring.gens()
        shift = [x + c.rational for x, c in zip(gens, orbit.coordinates)]
        return _at_origin([p.compose(*shift, *gens[space.size :]) for p in equations], space.size)
    everything = range(space.size)
    coordinates = [space.ring.gen(v) for v in everything]
    minimal = [at(element.minimal(), x) for element, x in zip(orbit.coordinates, coordinates)]
    before, power = 1, 2
    while True:
        basis = groebner([*equations, *space.relations, *(p**power for p in minimal)])
        found = next(z.multiplicity for z in zeros(basis, everything, coordinates) if z.orbit.same(orbit))
        # Each lower power has added at least 1, so a multiplicity below the power has settled too.
        if found == before or found < power:
            return found
        before, power = found, power + (power + 1) // 2


def _at_origin(equations: Sequence[Poly], n: int) -> int:
    """The number of independent differential conditions that the ideal satisfies there (Mourrain, 1997).

    Those found so far are Λ = (Λ₀, Λ₁, …), with Λ₀ the value and Λ(xⱼh) = Nⱼ·Λ(h). One of the next order has
    rows aⱼ in place of the Nⱼ; it must not depend on the order of two variables, and must kill each equation.
    """
    rows: list[list[list[fmpq]]] = [[[fmpq(0)]] for _ in range(n)]
    while new := _next_order(equations, [fmpq_mat(matrix) for matrix in rows]):
        size, padding = len(rows[0]), [fmpq(0)] * len(new)
        rows = [
            [row + padding for row in (*matrix, *(a[j * size : (j + 1) * size] for a in new))]
            for j, matrix in enumerate(rows)
        ]
    return len(rows[0])


def _next_order(equations: Sequence[Poly], matrices: Sequence[fmpq_mat]) -> list[list[fmpq]]:
    """The new conditions, each as its rows aⱼ end to end."""
    n, size = len(matrices), matrices[0].nrows()

    @cache
    def applied(factors: tuple[int, ...]) -> fmpq_mat:
        return (
            matrices[factors[0]] * applied(factors[1:])
            if factors
            else fmpq_mat(size, 1, [1] + [0] * (size - 1))
        )

    system: list[list[fmpq]] = []
    for equation in equations:
        parts = [fmpq_mat(size, 1) for _ in range(n)]
        for powers, c in equation.terms():
            first, *others = (v for v in range(n) for _ in range(powers[v]))
            parts[first] += applied(tuple(others)) * c
        system.append([entry for part in parts for entry in part.entries()])
    columns = [matrix.transpose().tolist() for matrix in matrices]
    for j, k in combinations(range(n), 2):
        for ours, theirs in zip(columns[k], columns[j]):
            row = [fmpq(0)] * (n * size)
            row[j * size : (j + 1) * size], row[k * size : (k + 1) * size] = ours, [-c for c in theirs]
            system.append(row)
    # The old conditions solve this too. Making the entries at their pivots zero leaves them out.
    old = fmpq_mat([column for table in columns for column in table]).transpose()
    system += [[fmpq(int(k == pivot)) for k in range(n * size)] for pivot, _ in _echelon(old)]
    solved = dict(_echelon(fmpq_mat(system)))
    free = [k for k in range(n * size) if k not in solved]
    return [[-solved[i][k] if i in solved else fmpq(int(i == k)) for i in range(n * size)] for k in free]


def _echelon(matrix: fmpq_mat) -> list[tuple[int, list[fmpq]]]:
    """The rows of the reduced echelon form, each after its pivot's column."""
    reduced, rank = matrix.rref()
    return [(next(k for k, c in enumerate(row) if c), row) for row in reduced.tolist()[:rank]]
