"""What is said about a spectrum, in the order of reading, and its layout for a terminal.

The content is built once, as sections whose cells a `Style` writes; `spectrum_latex` is the other layout.
"""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import sympy

from ..eigen.pairs import UNKNOWN
from ..exact.convert import LAM, pretty
from ..exact.text import for_terminal
from ..multilinear.display import long_integers
from ..multilinear.indices import times
from .numbers import count, number_text, short_form

if TYPE_CHECKING:
    from ..eigen.pairs import Eigenpair
    from ..eigen.problem import Eigenproblem
    from ..eigen.spectrum import Spectrum
    from ..exact.algebraic import Algebraic
    from .findings import Findings

_POLYNOMIAL_DIGITS = 2500
"""A minimal polynomial with more digits than this in all is described, not printed."""

_MULTIPLICITIES = {None: "not isolated", UNKNOWN: "multiplicity undecided"}
_EQUATIONS = {
    "z": "Z-eigenpairs, scaled to zᵀz = 1",
    "diffusion": "diffusion eigenpairs, scaled to zᵀDz = 1",
}


@dataclass(frozen=True)
class Section:
    """A sentence, and under it a table, or a list where there is no header."""

    title: str
    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = field(default_factory=tuple)


@dataclass(frozen=True)
class Style:
    """How cells are written in plain text."""

    digits: int

    def words(self, sentence: str) -> str:
        return for_terminal(sentence)

    def number(self, value: Algebraic) -> str:
        return number_text(value, self.digits)

    def vector(self, vector: Sequence[Algebraic]) -> str:
        return f"({', '.join(map(self.number, vector))})"

    def polynomial(self, name: int, expression: sympy.Expr) -> str:
        return f"p{name} = {pretty(expression)}"

    def reference(self, name: int) -> str:
        return f"p{name}"

    def family(self, family: Any) -> str:
        return for_terminal(str(family))


def describe(problem: Eigenproblem) -> str:
    letter = "U" if problem.vectors == "universal" else "D"
    kind = _EQUATIONS.get(problem.type, f"{letter}-eigenpairs of type {problem.type}, with monic vectors")
    names = ", ".join(map(str, problem.parameters))
    return f"Shape {times(problem.A.shape)}: {kind}" + (f", for all values of {names}." if names else ".")


def summary(spectrum: Spectrum) -> str:
    """The counts, and whether they are proved to be everything."""
    points, families = spectrum.points, spectrum.families
    parts = [f"{count(len(points), 'eigenpair')} ({sum(pair.is_real for pair in points)} real)"] * bool(
        points
    )
    parts += [count(len(families), "family", "families")] * bool(families)
    found = " and ".join(parts) or "No eigenpair"
    if spectrum.complete:
        return f"{found}. The list is proved complete."
    charts = ", ".join(map(chart_text, spectrum.unfinished[:30])) + ", …" * (len(spectrum.unfinished) > 30)
    plural = "s" * (len(spectrum.unfinished) > 1)
    return f"{found} so far. The list is INCOMPLETE" + (
        f": chart{plural} {charts} not finished." if charts else ": a multiplicity was not found in time."
    )


def chart_text(chart: Sequence[int]) -> str:
    return str(chart[0] + 1) if len(chart) == 1 else f"({', '.join(str(i + 1) for i in chart)})"


def sections(spectrum: Spectrum, extra: Findings | None, style: Style, real_only: bool) -> list[Section]:
    """Without `extra`, only the solutions are listed."""
    points = sorted(spectrum.points, key=lambda pair: not pair.is_real)
    hidden = sum(not pair.is_real for pair in points) if real_only else 0
    names: dict[tuple[int, ...], int] = {}
    found = [
        Section(describe(spectrum.problem)),
        Section(summary(spectrum)),
        *_points(spectrum, points[: len(points) - hidden], style, names),
        *[Section(f"Not shown: {count(hidden, 'non-real eigenpair')}.")] * bool(hidden),
        *_families(spectrum, style),
        *(() if extra is None else _eigenvalues(spectrum, extra, style, names, real_only)),
        *_polynomials(names, style),
    ]
    return [*found, *_remarks(spectrum, extra, style)]


def _reference(value: Algebraic, style: Style, names: dict[tuple[int, ...], int]) -> str:
    """The name of a number's minimal polynomial. A short fraction needs none."""
    if value.is_rational and short_form(value) is not None:
        return ""
    return style.reference(names.setdefault(value.coefficients(), len(names) + 1))


def _without_blank_columns(title: str, header: Sequence[str], rows: list[list[str]]) -> Section:
    used = [k for k in range(len(header)) if any(row[k] for row in rows)]
    return Section(title, [header[k] for k in used], [[row[k] for k in used] for row in rows])


def _points(
    spectrum: Spectrum, points: Sequence[Eigenpair], style: Style, names: dict[tuple[int, ...], int]
) -> Iterator[Section]:
    if not points:
        return
    factors = len(spectrum.problem.sizes)
    labels = {pair.kind for pair in points}
    simple = all(pair._multiplicity == 1 for pair in points)
    header = [
        "",
        "λ",
        "root of",
        *(["vector"] if factors == 1 else [f"factor {k + 1}" for k in range(factors)]),
        *map(str, spectrum.problem.parameters),
    ]

    def row(place: int, pair: Eigenpair) -> list[str]:
        m = pair._multiplicity
        remarks = [
            *[_MULTIPLICITIES.get(m, f"multiplicity {m}")] * (m != 1),
            *[str(pair.kind)] * (len(labels) > 1),
            *["diagonal"] * (factors > 1 and pair.is_diagonal),
        ]
        value = pair.eigenvalue
        cells = [
            str(place),
            style.number(value),
            _reference(value, style, names),
            *map(style.vector, pair.vectors),
            *map(style.number, pair.parameters.values()),
        ]
        return [*cells, style.words(", ".join(remarks))]

    common = ["simple"] * simple + [f"at {next(iter(labels))} eigenvalues"] * (len(labels) == 1)
    for title, is_real in (("Real eigenpairs", True), ("Non-real eigenpairs", False)):
        if rows := [row(k, pair) for k, pair in enumerate(points, 1) if pair.is_real == is_real]:
            yield _without_blank_columns(
                title + (f" ({', '.join(common)})" if common else ""), [*header, ""], rows
            )


def _families(spectrum: Spectrum, style: Style) -> Iterator[Section]:
    several = len(spectrum.problem.sizes) > 1
    rows = [
        [
            style.words(chart_text(family.chart)),
            str(family.dimension),
            style.words(str(family.kind) + ", diagonal" * (several and family.is_diagonal)),
            style.family(family),
        ]
        for family in spectrum.families
    ]
    if rows:
        yield Section("Families (over the complex numbers)", ["chart", "dim", "kind", "solutions"], rows)


def _eigenvalues(
    spectrum: Spectrum,
    extra: Findings,
    style: Style,
    names: dict[tuple[int, ...], int],
    real_only: bool,
) -> Iterator[Section]:
    if extra.eigenvalues is None:
        yield Section("The time ran out before the set of eigenvalues was found.")
        return
    values, verdicts = extra.eigenvalues.values, extra.verdicts
    if extra.eigenvalues.cofinite:
        claim = "Every complex number is an eigenvalue"
        claim += ", for some value of the parameters" * bool(spectrum.problem.parameters)
        rows = [[style.number(value), _reference(value, style, names)] for value in values]
        but = ", except" if spectrum.complete else ", except perhaps"
        yield _without_blank_columns(claim + (but if rows else "."), ["λ", "root of"], rows)
        return
    if not values:
        return
    title = f"{count(len(values), 'distinct eigenvalue')}{'' if spectrum.complete else ' so far'}: "
    title += f"{sum(v.is_real for v in values)} real, {verdicts.count(True)} with a real eigenvector"
    title += f", {verdicts.count(None)} undecided" * (None in verdicts)
    if not spectrum.families and all(verdict == value.is_real for value, verdict in zip(values, verdicts)):
        yield Section(title + ".")  # the table of eigenpairs has said it all
        return
    words = {True: "yes", False: "no", None: "undecided"}
    rows = [
        [style.number(value), _reference(value, style, names), words[verdict]]
        for value, verdict in zip(values, verdicts)
        if value.is_real or not real_only
    ]
    yield _without_blank_columns(title, ["λ", "root of", "real eigenvector"], rows)


def _polynomials(names: dict[tuple[int, ...], int], style: Style) -> Iterator[Section]:
    rows = []
    for coefficients, name in names.items():
        digits = [c.bit_length() * 0.30103 + 1 for c in coefficients]
        if sum(digits) <= _POLYNOMIAL_DIGITS:
            rows.append([style.polynomial(name, sympy.Poly(coefficients[::-1], LAM).as_expr())])
        else:
            size = f" has degree {len(digits) - 1} and coefficients of about {int(max(digits))} digits"
            rows.append([style.reference(name) + style.words(f"{size}; the JSON answer holds it.")])
    if rows:
        yield Section(f"Minimal polynomial{'s' * (len(rows) > 1)} over the rationals", (), rows)


def _remarks(spectrum: Spectrum, extra: Findings | None, style: Style) -> Iterator[Section]:
    problem = spectrum.problem
    if not problem.is_monic and problem.A.order % 2 and (spectrum.points or spectrum.families):
        yield Section(
            "The order is odd, so (λ, z) and (−λ, −z) are listed as one, and both signs are eigenvalues."
        )
    if extra is not None and None in (extra.unscalable, extra.at_infinity):
        yield Section("The time ran out before the vectors at λ = ∞ or of length 0 were found.")
    if extra is not None and extra.unscalable:
        square = "zᵀz" if problem.type == "z" else "zᵀDz"
        yield Section(
            f"Left out: {count(extra.unscalable, 'eigenline')} with {square} = 0, which cannot be scaled."
        )
    if extra is not None and extra.at_infinity:
        rows = [[style.family(piece)] for piece in extra.at_infinity]
        yield Section("At λ = ∞, where B(x) = 0 ≠ Ax (these are not eigenvectors)", (), rows)
    for note in spectrum.notes:
        yield Section(f"Note: {note}")


@long_integers()
def spectrum_text(
    spectrum: Spectrum,
    extra: Findings | None,
    *,
    digits: int,
    real_only: bool = False,
    title: str | None = None,
    width: int = 100,
) -> str:
    heading, *rest = sections(spectrum, extra, Style(digits), real_only)
    blocks = [_section_text(section, width) for section in rest]
    lines = [for_terminal(title)] if title else []
    return "\n".join([*lines, _section_text(heading, width), "\n\n".join(blocks)])


def _wrapped(text: str, width: int, indent: int) -> list[str]:
    """Lines that break only between words, so that no number is cut."""
    wrapper = textwrap.TextWrapper(
        width, subsequent_indent=" " * indent, break_long_words=False, break_on_hyphens=False
    )
    glued = re.sub(r" ([-+=]) ", lambda m: f" {m[1]}\0", text)  # a sign stays with the term after it
    return [line.replace("\0", " ") for line in wrapper.wrap(glued)]


def _section_text(section: Section, width: int) -> str:
    lines = _wrapped(for_terminal(section.title), width, 0)
    if not section.header:
        return "\n".join(
            lines + [line for (cell,) in section.rows for line in _wrapped(f"  {cell}", width, 6)]
        )
    columns = [_aligned(name, cells) for name, *cells in zip(section.header, *section.rows)]
    widths = [max(map(len, column)) for column in columns]
    for row in zip(*columns):
        line = ("  " + "  ".join(map(str.ljust, row, widths))).rstrip()
        lines += _broken(line, width, sum(widths[:-1]) + 2 * len(widths))
    return "\n".join(lines)


def _aligned(name: str, cells: list[str]) -> list[str]:
    """A column with its counts flush right, and with the digits of its eigenvalues clear of their signs."""
    if all(cell.isdigit() for cell in cells) and name != "λ":
        size = max(map(len, [name, *cells]))
        return [cell.rjust(size) for cell in [name, *cells]]
    if name == "λ" and any(cell.startswith(("-", "−")) for cell in cells):
        return [cell if cell.startswith(("-", "−")) else f" {cell}" for cell in [name, *cells]]
    return [name, *cells]


def _broken(line: str, width: int, last_column: int) -> list[str]:
    """A long row continues after a comma, under its last column if there is room."""
    lines, indent = [], last_column + 1 if last_column < 0.6 * width else 8
    while len(line) > width:
        cut = line.rfind(", ", indent, width)
        cut = line.find(", ", width) if cut < 0 else cut
        if cut < 0:
            break
        lines.append(line[: cut + 1])
        line = " " * indent + line[cut + 2 :]
    return [*lines, line]
