"""Real points of a family, found numerically so that the family can be drawn."""

import numpy as np
import sympy

from ...eigen.families import Family
from ...exact.convert import LAM

_STARTS, _STEPS = 1200, 25


def real_samples(family: Family, sizes: tuple[int, ...], is_monic: bool) -> list[np.ndarray]:
    """For each factor, an array of real vectors; row k of all of them is one point of the family.

    Gauss–Newton steps pull seeded directions onto the family's equations, so it needs no parametrisation.
    """
    names = [f"x{k + 1}_{i + 1}" for k, size in enumerate(sizes) for i in range(size)]
    unknowns = [LAM, *sympy.symbols(names)]
    rng = np.random.default_rng(0)
    blocks = [np.full((_STARTS, 1), complex(family.sample.eigenvalue).real)]
    for size, lead in zip(sizes, family.chart):
        x = rng.standard_normal((_STARTS, size))
        x[:, :lead] = 0
        blocks.append(x / (x[:, [lead]] if is_monic else np.linalg.norm(x, axis=1, keepdims=True)))
    points = np.hstack(blocks)
    equations = [_Polynomial(p, unknowns) for p in family.equations]
    with np.errstate(all="ignore"):
        for _ in range(_STEPS if equations else 0):
            points = _step(equations, points)
        keep = np.isfinite(points).all(axis=1)
        for p in equations:
            keep &= abs(p(points)) < 1e-8
        for p in family.nonzero:
            keep &= abs(_Polynomial(p, unknowns)(points)) > 1e-12
    return np.split(points[keep, 1:], np.cumsum(sizes)[:-1], axis=1)


class _Polynomial:
    """A polynomial scaled to largest coefficient 1, evaluated at many points at once."""

    def __init__(self, expression: sympy.Expr, unknowns: list[sympy.Symbol]) -> None:
        powers, coefficients = zip(*sympy.Poly(expression, *unknowns).terms())
        largest = max(abs(c.evalf()) for c in coefficients)
        self.powers = np.array(powers)
        self.coefficients = np.array([complex(c / largest) for c in coefficients])

    def __call__(self, points: np.ndarray) -> np.ndarray:
        return (points[:, None, :] ** self.powers).prod(axis=2) @ self.coefficients

    def gradient(self, points: np.ndarray) -> np.ndarray:
        columns = []
        for k, unit in enumerate(np.eye(points.shape[1], dtype=int)):
            has = self.powers[:, k] > 0
            monomials = (points[:, None, :] ** (self.powers[has] - unit)).prod(axis=2)
            columns.append(monomials @ (self.coefficients * self.powers[:, k])[has])
        return np.stack(columns, axis=1)


def _step(equations: list[_Polynomial], points: np.ndarray) -> np.ndarray:
    values = np.stack([p(points) for p in equations], axis=1)
    jacobians = np.stack([p.gradient(points) for p in equations], axis=1)
    values, jacobians = (np.concatenate([a.real, a.imag], axis=1) for a in (values, jacobians))
    finite = np.isfinite(jacobians).all(axis=(1, 2)) & np.isfinite(values).all(axis=1)
    return points[finite] - (np.linalg.pinv(jacobians[finite], 1e-10) @ values[finite, :, None])[..., 0]
