"""The planner's thresholds, each with its measurement, and its estimate of what elimination would cost.

They choose a route, and never an answer. Times are processor seconds on one core.
"""

from __future__ import annotations

import math

import sympy

from ..exact.scalars import is_algebraic
from ..problems.kinds import kind_of
from ..problems.problem import Problem

TRACKING_SECONDS = 0.35
"""Loading NumPy and tracking a hundred paths take this long. Below this estimate, elimination comes first."""
REDUCTION_SECONDS = 1.0
"""Below this estimate no reduction is sought: loading and proving one takes about half as long."""
RADICALS_SECONDS = 5
"""Below this estimate, a problem with coincidences is eliminated too, which is quick and gives radicals."""
LONG_SECONDS, VERY_LONG_SECONDS = 5, 1800
"""Estimates from which a user is told of the wait for polynomials, and of the wait for the paths."""
LONG_ELIMINATION = 200
"""Solutions from which a degenerate problem's elimination is announced at once; else after `LONG_SECONDS`.

With one double root, a dense problem with 63 solutions takes 7.4 s, and one with 364 over 100 s. Sparse ones
with under 200 mostly take a second or two.
"""
MOST_ELIMINATED = 2500
"""Elimination is not started unasked for more solutions: by the estimate, dense ones would take an hour."""
SMALL_FIELD_DEGREE = 8
"""Multiple points are sought over fields up to this degree: integer relations go to twice that."""
SURELY_QUICK_SECONDS = 0.05
"""Below this estimate, which is about 40 solutions, even a degenerate problem takes a second or two."""
MOST_FOR_RADICALS = 15
"""A core with up to this many solutions is eliminated, in under 0.1 s, for its radicals."""
EASY_RANK, EASY_SECONDS = 2, 25.0
"""Up to this rank and estimate, a Z-problem is eliminated in 0.2 s, less than the reduction takes to load.

At rank 3 that may take 2 s. For an H-problem of rank 2 it may take over 20 s, so its core is tracked first.
If that is degenerate, the whole is eliminated: 3 s in all against 5 s, for a sum of two fourth powers.
"""
MOST_REDUCED_SIZE = 250
"""A reduced answer still has about n vectors of n numbers. In this dimension they take half a minute."""
LEAST_TORIC = 60
"""With fewer solutions than this, the general solver takes under 0.2 s for a hypergraph."""
MOST_TORIC = 100_000
"""With more solutions than this, writing them down takes minutes, so any other reduction is tried first."""
HARD_STRATUM = 150
"""Zeros of a stratum, modulo its scalings, from which one Gröbner basis for all eigenvalues takes seconds."""
FEW_LONG_EQUATIONS = 4
"""Binomials cost almost nothing, so a stratum with no more other equations is easy, as a hyperstar's are."""
CHARACTERISTIC_SECONDS = 1
"""Below this estimate χ is computed outright, so that a time limit leaves the eigenvalues."""
MOST_MACAULAY_ROWS, MOST_SECONDS_A_PRIME = 30_000, 60
"""Beyond these χ is not used. Modulo one prime, a block of 1,382 rows takes 2.3 s, and the time is cubic."""
RESERVED_SHARE, RESERVED_SECONDS = 1 / 3, 4.0
"""The part of a time limit that a reduction leaves for tracking, and its cap. 1,093 paths take a second."""
MANY_CHARTS = 25
"""The charts of a dense U-problem take 3 s at (3,4), with 16 of them, and do not finish at (3,5)."""
LEAST_MISJUDGED, DENSE_SHARE = 60, 0.5
"""With so many solutions, and this share of the entries not 0, a degenerate problem is tracked in any case.

With one double root, eliminating takes 0.4 s for 40 solutions and 7.4 s for 63. Tracking takes 0.1 s.
"""
MOST_CHECKED_EXACTLY = 1500
"""With more solutions, a check of claims stops at the proved roots: the estimate is 10 minutes."""
MOST_UNINTERRUPTED = 100
"""With no more entries than this, and half as many solutions, no FLINT call keeps Ctrl-C waiting."""

_MOST = 10**9
"""Larger counts and degrees are cut to this, which keeps the estimate a float."""


def exact_seconds(problem: Problem) -> float:
    """Estimate elimination's time if all solutions are simple; infinite for a transcendental entry.

    Every route asks, and the estimate passes over all entries, so the problem keeps it.
    """
    if "_exact_seconds" not in vars(problem):
        vars(problem)["_exact_seconds"] = _estimated_seconds(problem)
    return float(vars(problem)["_exact_seconds"])


def _estimated_seconds(problem: Problem) -> float:
    """Estimate the time from the count, the degree of the entries' field and their length.

    The formulas fit dense problems: integer ones with 40 to 364 solutions, a Gaussian one with 40, and
    singular ones with 6 to 37; and matrices of size 6 to 70.
    """
    kind = kind_of(problem)
    values = (*problem.A.entries().values(), *kind.coefficients())
    entries = set(dict(zip(map(id, values), values)).values())  # a formula's entries repeat, and hash slowly
    irrational = [entry for entry in entries if not entry.is_Rational]
    if not all(entry.free_symbols or is_algebraic(entry) for entry in irrational):
        return math.inf
    count = min(kind.work, _MOST)
    degree = count * min(_field_degree(irrational), _MOST)
    rationals = (
        x for entry in entries for x in ([entry] if entry.is_Rational else entry.atoms(sympy.Rational))
    )
    length = max(1, max((max(abs(x.p), x.q).bit_length() for x in rationals), default=0) / 6)
    if problem.A.order == 2 and kind.generic_count is not None:
        if irrational or not kind.has_pencil:
            return 0.2 * (max(count, degree / 2) / 6) ** 6 * length**2
        return 0.4 * (count / 40) ** 2 * length**3
    if len(kind.sizes) > 1 or not kind.has_pencil:  # these have no modular path
        return 0.3 * (degree / 13) ** 4 * length**2
    if irrational:
        return 4 * (degree / 80) ** 5 * length**2
    return 0.8 * (count / 121) ** 2.7 * length ** (2 if any(kind.flips) else 1.3)


def may_be_misjudged(problem: Problem) -> bool:
    """Whether elimination is quick if all the solutions are simple, but slow if they are not."""
    count = None if problem.parameters else kind_of(problem).generic_count
    if count is None or count < LEAST_MISJUDGED or problem.A.order == 2:
        return False
    if kind_of(problem).right_can_vanish:  # what is degenerate then is mostly a family, which no closer takes
        return False
    is_dense = len(problem.A.entries()) >= DENSE_SHARE * math.prod(problem.A.shape)
    return is_dense and exact_seconds(problem) <= TRACKING_SECONDS


def has_exact_solution(problem: Problem) -> bool:
    """Whether the exact solver takes the entries."""
    return exact_seconds(problem) < math.inf


def has_small_field(problem: Problem) -> bool:
    """Whether single points can be treated exactly: the entries lie in a number field of low degree."""
    entries = {*problem.A.entries().values(), *kind_of(problem).coefficients()}
    irrational = [entry for entry in entries if not entry.is_Rational]
    return all(map(is_algebraic, irrational)) and _field_degree(irrational) <= SMALL_FIELD_DEGREE


def _field_degree(entries: list[sympy.Expr]) -> int:
    """Estimate the degree of the entries' field, taking the roots that occur as independent."""
    roots = {power for entry in entries for power in entry.atoms(sympy.Pow) if not power.exp.is_Integer}
    others = {atom for entry in entries for atom in entry.atoms(sympy.Function, sympy.I)}
    return math.prod(getattr(root.exp, "q", 2) for root in roots) * 2 ** len(others)
