"""Signs, in doubles, that failed paths have ended on a family of solutions. They prove nothing.

No multiplicity can account for a family, and finding that out exactly takes far longer than this test. A
family near an end meets a hyperplane that passes at some distance from it, while an isolated root does not.
So we seek a solution on such a hyperplane, by the method of Levenberg and Marquardt, which does not mind a
singular Jacobian.
"""

from __future__ import annotations

import numpy as np

from .ends import Ends
from .following import height
from .forms import Array
from .linear import solve_stack
from .proofs import charted, linearised, unknowns
from .proportions import TargetSystem

_SAMPLES, _STEPS = 12, 20
"""The ends that are tried, and the steps for each. Together they take about 10 ms."""
_OFFSET = 0.4 + 0.3j
"""From an end to the hyperplane, along the direction in which the Jacobian is nearest to singular."""
_MOST_BITS = 32
"""With longer coefficients, a system can be so near to having a family that doubles see no difference."""
_MOST_ROOTS = 2500
"""With more roots, elimination may not follow, and a false sign would leave the answer incomplete."""
_SOLVED, _ZERO, _NOT_ZERO = 1e-14, 1e-12, 1e-3
"""A point with a coordinate between the last two sizes is not believed. A root of high multiplicity can have
such points near it, at which the residual is as small as the first number."""


@np.errstate(all="ignore")
def family_supports(system: TargetSystem, ends: Ends) -> Array:
    """For each point that is found on a family, a column that tells which coordinates of w are not 0."""
    points = ends.points[:, np.isfinite(ends.points).all(axis=0)]
    if not points.size or system.count > _MOST_ROOTS or height(system) > _MOST_BITS:
        return np.empty((system.width, 0), bool)
    points, pivots = charted(system, points[:, :: -(-points.shape[1] // _SAMPLES)])
    free, each = unknowns(system, pivots), np.arange(points.shape[1])
    normals = np.linalg.svd(linearised(system, points, free)[1])[2][:, -1:]
    points[free, each] += _OFFSET * normals[:, 0].conj().T
    targets = normals @ points[free, each].T[..., None]
    for _ in range(_STEPS):
        values, jacobians = linearised(system, points, free)
        values = np.concatenate([values[..., None], normals @ points[free, each].T[..., None] - targets], 1)
        jacobians = np.concatenate([jacobians, normals], axis=1)
        residuals, adjoints = np.linalg.norm(values, axis=1), jacobians.conj().transpose(0, 2, 1)
        damping = (residuals[..., None] ** 2 + _SOLVED) * np.eye(system.size)
        points[free, each] -= solve_stack(adjoints @ jacobians + damping, adjoints @ values)[..., 0].T
    is_large = abs(points) > _NOT_ZERO
    is_clean = (is_large | (abs(points) < _ZERO)).all(axis=0)
    return is_large[:, is_clean & (residuals[:, 0] < _SOLVED)]
