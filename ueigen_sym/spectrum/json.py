"""A spectrum as JSON. docs/reference/command-line.md describes the keys."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING, Any

from flint import fmpq_poly

from ..errors import UndecidedError
from ..exact.enclosed import has_polynomial
from ..layout.numbers import Polynomials, formula, integers, number, vectors_json
from ..problems.kinds import kind_of
from ..problems.model import model_of
from ..systems.effort import Allowance
from .answers.base import answer_of
from .pairs import UNKNOWN, as_nonnegative, multiplicity_of, origin_of

if TYPE_CHECKING:
    from ..exact.algebraic import Algebraic
    from .components.base import Variety
    from .families.base import Family
    from .findings import Findings
    from .left_out import AtInfinity
    from .pairs import Eigenpair
    from .spectrum import Spectrum


def spectrum_json(
    spectrum: Spectrum,
    found: Findings,
    *,
    digits: int,
    real_only: bool = False,
    nonnegative: bool = False,
    polynomials: bool = True,
    charts: bool = True,
    title: str | None = None,
) -> dict[str, Any]:
    """The answer of `ueigen solve --json`. Without `charts`, it lacks the lists that go chart by chart."""
    writer = _Writer(digits, polynomials, kind_of(spectrum.problem).has_pencil)

    def wanted(points: Sequence[Eigenpair]) -> list[Eigenpair]:
        if nonnegative:
            return list(filter(None, map(as_nonnegative, points)))
        return [pair for pair in points if pair.is_real or not real_only]

    groups = spectrum.problem.groups
    eigenvalues = None
    if found.eigenvalues is not None:
        values = [
            {**writer.eigenvalue(value), "real_eigenvector": verdict}
            for value, verdict in zip(found.eigenvalues.values, found.verdicts)
        ]
        eigenvalues = {"cofinite": found.eigenvalues.cofinite, "values": values}
    by_chart = {}
    if charts:
        by_chart = {
            "points": list(map(writer.point, wanted(spectrum.points))),
            "families": list(map(writer.family, spectrum.families)),
            "at_infinity": None
            if found.at_infinity is None
            else list(map(writer.infinite, found.at_infinity)),
        }
    answer, components = answer_of(spectrum), None
    if answer.varieties or answer.families:
        from .components.assembly import decomposition

        # Beside the lists by chart, which say everything, the components are not worth a long wait.
        allowance = Allowance() if charts else None
        if (parts := decomposition(answer, allowance)).is_decided:
            components = [writer.isolated(pair, charts) for pair in wanted(parts.points)]
            components += [writer.variety(variety, allowance) for variety in parts.varieties]
    else:
        components = [writer.isolated(pair, charts) for pair in wanted(answer.points)]
    return writer.polynomials.answer(
        title=title,
        complete=spectrum.complete,
        unfinished=[_from_one(chart) for chart in spectrum.unfinished],
        missing=spectrum.missing,
        groups=None if groups is None else list(map(_from_one, groups)),
        real_only=real_only,
        nonnegative_only=nonnegative,
        components=components,
        **by_chart,
        eigenvalues=eigenvalues,
        unscalable="infinite" if found.unscalable == math.inf else found.unscalable,
        notes=list(spectrum.notes),
        orbits=writer.orbits,
    )


def _from_one(chart: tuple[int, ...]) -> list[int]:
    return [place + 1 for place in chart]


class _Writer:
    """Writes the parts of one JSON answer, and collects the polynomials and orbits that they share."""

    def __init__(self, digits: int, is_exact: bool, has_pencil: bool) -> None:
        self.digits, self.is_exact, self.has_pencil = digits, is_exact, has_pencil
        self.polynomials = Polynomials()
        self.formula = cache(formula)  # the families of several vectors repeat a few equations
        self.orbits: list[dict[str, Any]] = []
        self._places: dict[int, int] = {}
        self._written: dict[int, tuple[Eigenpair, dict[str, Any]]] = {}

    def eigenvalue(self, value: Algebraic) -> dict[str, Any]:
        if self.is_exact and has_polynomial(value):
            return self.polynomials.eigenvalue(value, self.digits)
        return {**number(value, self.digits), "polynomial": None}

    def kind(self, solution: Eigenpair | Family | Variety) -> str | None:
        try:
            return solution.kind if self.has_pencil else None
        except UndecidedError:
            return None

    def pair(self, pair: Eigenpair) -> dict[str, Any]:
        written = {
            "eigenvalue": self.eigenvalue(pair.eigenvalue),
            "vectors": vectors_json(pair.vectors, self.digits),
            "real": pair.is_real,
            "chart": _from_one(pair.chart),
            "exact": self.exact(pair),
        }
        if pair.parameters:
            written["parameters"] = {
                a.name: number(value, self.digits) for a, value in pair.parameters.items()
            }
        return written

    def point(self, pair: Eigenpair) -> dict[str, Any]:
        if id(pair) not in self._written:
            self._written[id(pair)] = pair, self._point(pair)
        return self._written[id(pair)][1]

    def isolated(self, pair: Eigenpair, with_charts: bool) -> dict[str, Any]:
        point = self.point(pair)
        return {
            "dimension": 0,
            "irreducible_over": "C",
            "eigenvalue": point["eigenvalue"],
            "equations": None,
            "nonzero": [],
            "sample": point,
            **({"charts": [point["chart"]]} if with_charts else {}),
            "kind": point["kind"],
            "diagonal": point["diagonal"],
            "text": None,
        }

    def variety(self, variety: Variety, allowance: Allowance | None) -> dict[str, Any]:
        """Write a component of positive dimension.

        Without an allowance, the equations are found whatever that takes, and the charts are left out.
        """
        equations = variety.equations if allowance is None else allowance.attempt(lambda: variety.equations)
        charts = {}
        if allowance is not None:
            met = allowance.attempt(lambda: variety.charts)
            charts = {"charts": None if met is None else list(map(_from_one, met))}
        return {
            "dimension": variety.dimension,
            "irreducible_over": variety.irreducible_over,
            "eigenvalue": None if variety.eigenvalue is None else self.eigenvalue(variety.eigenvalue),
            "equations": None if equations is None else list(map(formula, equations)),
            "nonzero": list(map(formula, variety.nonzero)),
            "sample": self.pair(variety.sample),
            **charts,
            "kind": self.kind(variety),
            "diagonal": variety.is_diagonal,
            "text": repr(variety),
        }

    def _point(self, pair: Eigenpair) -> dict[str, Any]:
        known = multiplicity_of(pair) != UNKNOWN
        return {
            **self.pair(pair),
            "multiplicity": pair.multiplicity if known else None,
            "isolated": pair.multiplicity is not None if known else None,
            "kind": self.kind(pair),
            "diagonal": pair.is_diagonal,
        }

    def exact(self, pair: Eigenpair) -> dict[str, Any] | None:
        """The monic vectors as rational functions of a root, which conjugate points share."""
        if not self.is_exact or (source := origin_of(pair).exact()) is None:
            return None
        orbit, index = source
        if id(orbit) not in self._places:
            self._places[id(orbit)] = len(self.orbits)
            model = model_of(origin_of(pair).problem)
            scale = math.lcm(*(int(p.denom()) for p in (*orbit.numerators, orbit.denominator)))

            def written(polynomial: fmpq_poly) -> list[str]:
                return integers((polynomial * scale).numer().coeffs())

            parameters = zip(origin_of(pair).problem.parameters, orbit.numerators[model.lam + 1 :])
            self.orbits.append(
                {
                    "polynomial": integers(orbit.polynomial.coeffs()),
                    "denominator": written(orbit.denominator),
                    "vectors": [[written(orbit.numerators[v]) for v in block] for block in model.blocks],
                    "parameters": {a.name: written(numerator) for a, numerator in parameters},
                }
            )
        return {
            "orbit": self._places[id(orbit)],
            "root": number(orbit.root(index), orbit.digits_apart(self.digits)),
        }

    def family(self, family: Family) -> dict[str, Any]:
        solved = family.solved
        return {
            "chart": _from_one(family.chart),
            "dimension": family.dimension,
            "equations": list(map(self.formula, family.equations)),
            "nonzero": [formula(p) for p in family.nonzero],
            "free": [symbol.name for symbol in family.free],
            "solved": None if solved is None else {x.name: formula(value) for x, value in solved.items()},
            "sample": self.pair(family.sample),
            "kind": self.kind(family),
            "diagonal": family.is_diagonal,
            "text": repr(family),
        }

    def infinite(self, piece: AtInfinity) -> dict[str, Any]:
        return {
            "chart": _from_one(piece.chart),
            "dimension": piece.dimension,
            "vectors": vectors_json(piece.vectors, self.digits),
            "equations": None if piece.equations is None else [formula(p) for p in piece.equations],
        }
