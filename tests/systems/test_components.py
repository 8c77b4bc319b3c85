import random

import pytest
import sympy
from flint import fmpq

from ueigen_sym.exact.convert import mpoly_to_sympy
from ueigen_sym.exact.fields import common_field
from ueigen_sym.systems import groebner as bases
from ueigen_sym.systems import ranks
from ueigen_sym.systems.components import solve
from ueigen_sym.systems.multiplicity import multiplicity
from ueigen_sym.systems.real import open_cells, real_point
from ueigen_sym.systems.slices import is_deeper
from ueigen_sym.systems.space import Space

SPACE = Space(3, 0, common_field([])[0])
x, y, z = SPACE.ring.gens()[:3]
SYMBOLS = sympy.symbols("x y z")


def shape(found):
    return sorted(f.locus.dimension for f in found.families), sorted(orbit.degree for orbit in found.points)


@pytest.mark.parametrize("head_start", [-1e9, 1e9], ids=["homogeneous", "plain"])
@pytest.mark.parametrize("seed", range(8))
def test_groebner_agrees_with_sympy(seed, head_start, monkeypatch):
    monkeypatch.setattr(bases, "_HEAD_START", head_start)
    rng = random.Random(seed)
    system = [
        sum(
            rng.randint(1, 3) * x ** rng.randint(0, 2) * y ** rng.randint(0, 1) * z ** rng.randint(0, 1)
            for _ in range(3)
        )
        for _ in range(2 + seed % 2)
    ]
    theirs = sympy.groebner(
        [mpoly_to_sympy(p, SYMBOLS) for p in system], *SYMBOLS, order="grevlex", domain="QQ"
    )
    assert {mpoly_to_sympy(p, SYMBOLS) for p in bases.groebner(system)} == set(theirs.exprs)


def test_elimination_and_saturation():
    assert bases.eliminate([y - x**2, z - x**3], [0]) == [y**3 - z**2]
    assert bases.saturate([x**3 * y, x * (z - 1)], x) == [z - 1, y]
    assert bases.saturate([(x * y - 1) ** 2 * z], x * y - 1) == [z]


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        ([x * z - y**2, x**3 - y * z], ([1, 1], [])),  # a monomial curve and a line, with no factor in sight
        ([x**2 - 2, y**2 - 2], ([1, 1], [])),  # splits only over ℚ(√2)
        ([x**2 - z, y**2 - z**3], ([1, 1], [])),
        ([x**2, x * y], ([2], [])),  # an embedded line is no component
        ([x * (x - 1), x * (y - 2), x * (z**2 + 1)], ([2], [2])),
        ([x**2 - 2, y**2 - 3, z**2 - 6], ([], [4, 4])),
        ([x * y - 1, x], ([], [])),
        ([], ([3], [])),
    ],
)
def test_components(system, expected):
    found = solve(SPACE, system)
    assert shape(found) == expected
    for family in found.families:
        assert all(map(family.locus.vanishes, [*system, *family.equations]))
        assert shape(solve(SPACE, family.equations)) == ([family.locus.dimension], [])


def test_a_form_that_does_not_separate_is_replaced():
    # z takes one value at both points, and each is double, so the characteristic polynomial cannot tell.
    (orbit,) = solve(
        SPACE, [(x**2 - 2) ** 2 + z**2, y**2 + x**2 - 2 + z**3, z**2 + y**4, y**2 + z**2]
    ).points[:1]
    assert orbit.vanishes(x**2 - 2) and orbit.degree == 2


def test_multiplicity_beside_a_family():
    system = [(z - 1) * x**2, (z - 1) * y**3, (z - 1) * (z**2 + x)]
    (orbit,) = solve(SPACE, system).points
    assert multiplicity(SPACE, system, orbit) == 12


def test_real_points():
    assert real_point(SPACE, [x**2 + y**2 + z**2 + 1]) is None
    centre = (x - fmpq(1, 997)) ** 2 + (y - 31) ** 2 + (z + 7) ** 2
    orbit, index = real_point(SPACE, [centre])  # only the singular point is real
    assert orbit.point(index) == (fmpq(1, 997), 31, -7)
    assert real_point(SPACE, [centre], [y - 31]) is None
    orbit, index = real_point(SPACE, [centre - fmpq(1, 10**20)])
    assert all(c.is_real for c in orbit.point(index))
    assert real_point(SPACE, [x**2 + y**2 - 1, z**2 + (x - 3) ** 2 - 1]) is None


def test_open_cells_meet_every_region():
    curves = [x**2 + y**2 - 1, 100 * y - 99]
    signs = {tuple(p(*point, *[fmpq(0)] * 4) > 0 for p in curves) for point in open_cells(curves, [0, 1])}
    assert len(signs) == 4


@pytest.mark.parametrize("seed", range(12))
def test_splitting_by_rank_finds_what_splitting_by_pivots_does(seed, monkeypatch):
    rng, space = random.Random(seed), Space(5, 0, SPACE.field)
    a, b, c, d, e = space.ring.gens()[:5]
    weights = [0, 0, 1, -1] if seed % 2 else range(1, 9)
    system = [sum(rng.choice(weights) * u * v for u in (1, a, b) for v in (1, c, d, e)) for _ in range(3)]
    by_rank = solve(space, system)
    monkeypatch.setattr(ranks, "_MOST_MINORS", 0)
    by_pivots = solve(space, system)
    assert shape(by_rank) == shape(by_pivots)
    assert all(any(f.holds(g.locus) for f in by_rank.families) for g in by_pivots.families)


def test_slices_bound_the_codimension():
    curve = [x * z - y**2, y - x**2, z - x * y]
    assert is_deeper(SPACE, curve, [[0, 1, 2]], 1) and not is_deeper(SPACE, curve, [[0, 1, 2]], 2)
    assert not is_deeper(SPACE, [x * y, x * z, x * (y + z + 1)], [[0], [1, 2]], 1)


@pytest.mark.parametrize("seed", range(6))
def test_a_rational_and_an_irrational_point_of_one_local_shape(seed):
    rng = random.Random(seed)
    a, b, c = (rng.randint(2, 3) for _ in range(3))
    for u in (x - 2, x**2 - 2):  # either is a local coordinate, and the lowest forms have no common zero
        system = [u**a + (y * z) ** 2, (y + u) ** b + u**4, (z - y) ** c]
        found = solve(SPACE, [u, y, z]).points
        assert [multiplicity(SPACE, system, orbit) for orbit in found] == [a * b * c]
