"""The multiplicity of an isolated zero: the dimension of the system's local ring there."""

from collections.abc import Sequence

from flint import nmod_mat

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

    Adding the k-th power of each coordinate's minimal polynomial leaves finitely many zeros. If the
    multiplicity is the same for k and for a larger power, then by Nakayama's lemma the k-th powers lie in
    the local ideal already, and so have changed nothing.
    """
    if is_regular(space, equations, orbit):
        return 1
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
