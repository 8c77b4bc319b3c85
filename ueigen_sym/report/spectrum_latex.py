"""A spectrum as a LaTeX document, and as one formula for Jupyter."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import sympy

from ..exact.convert import latex
from ..exact.text import for_latex
from ..multilinear.display import long_integers
from .numbers import number_latex
from .spectrum import Section, Style, sections

if TYPE_CHECKING:
    from ..eigen.spectrum import Spectrum
    from ..exact.algebraic import Algebraic
    from .findings import Findings

_PREAMBLE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,array,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1.2ex}
\setlength{\LTpre}{0pt}
\setlength{\LTleft}{0pt}
\renewcommand{\arraystretch}{1.3}
\begin{document}
\raggedright"""

_SHOWN = 60
_SIGNS = {
    "λ": r"\lambda",
    "∞": r"\infty",
    "≠": r"\neq",
    "×": r"\times",
    "ᵀ": r"^{\top}",
    "−": "-",
    "…": r"\ldots",
}


def _inline(formula: str) -> str:
    """A formula that may break after a comma and inside a very long number, so that it stays on the page."""
    formula = re.sub(r"\\left\s*([(\[])|\\right\s*([)\]])", r"\1\2", formula)
    formula = re.sub(r"(?<!\\),", r",\\allowbreak ", formula)
    return (
        "$" + re.sub(r"\d{40,}", lambda m: r"\allowbreak ".join(re.findall(r"\d{1,10}", m[0])), formula) + "$"
    )


class _LatexStyle(Style):
    def words(self, sentence: str) -> str:
        pieces = re.split(f"([{''.join(_SIGNS)}])", sentence)
        return "".join(f"${_SIGNS[piece]}$" if piece in _SIGNS else for_latex(piece) for piece in pieces)

    def number(self, value: Algebraic) -> str:
        return _inline(number_latex(value, self.digits))

    def vector(self, vector: Sequence[Algebraic]) -> str:
        return _inline(f"({', '.join(number_latex(value, self.digits) for value in vector)})")

    def polynomial(self, name: int, expression: sympy.Expr) -> str:
        return _inline(f"p_{{{name}}} = {latex(expression)}")

    def reference(self, name: int) -> str:
        return f"$p_{{{name}}}$"

    def family(self, family: Any) -> str:
        return _inline(sympy.latex(family))


@long_integers()
def spectrum_document(
    spectrum: Spectrum,
    extra: Findings,
    *,
    digits: int,
    real_only: bool = False,
    title: str | None = None,
) -> str:
    style = _LatexStyle(digits)
    blocks = [rf"\section*{{{style.words(title)}}}"] if title else []
    blocks += [_section(section, style) for section in sections(spectrum, extra, style, real_only)]
    return "\n\n".join([_PREAMBLE, *blocks, r"\end{document}"])


class _FormulaStyle(_LatexStyle):
    """Cells that are all mathematics, with their words in \\text."""

    def words(self, sentence: str) -> str:
        pieces = filter(None, re.split(f"([{''.join(_SIGNS)}])", sentence))
        return "".join(_SIGNS.get(piece, "") or rf"\text{{{for_latex(piece)}}}" for piece in pieces)


@long_integers()
def spectrum_formula(spectrum: Spectrum) -> str:
    style, lines = _FormulaStyle(10), []
    for section in sections(spectrum, None, style, False):
        lines.append(style.words(section.title))
        rows = [list(map(style.words, section.header))] * bool(section.header) + list(section.rows[:_SHOWN])
        cells = [[re.sub(r"(?<!\\)\$|\\allowbreak ", "", cell) for cell in row] for row in rows]
        if cells:
            table = r" \\ ".join(" & ".join(row) for row in cells)
            lines.append(rf"\quad\begin{{array}}{{{'l' * len(cells[0])}}} {table} \end{{array}}")
        if len(section.rows) > _SHOWN:
            lines.append(style.words(f"and {len(section.rows) - _SHOWN} more"))
    return r"\begin{array}{l} " + r" \\[1ex] ".join(lines) + r" \end{array}"


def _section(section: Section, style: Style) -> str:
    title = style.words(section.title)
    if not section.rows:
        return title
    title = rf"\textbf{{{title}}}\nopagebreak"
    if not section.header:
        return "\n\n".join([title, *(cell for (cell,) in section.rows)])
    return "\n".join(
        [
            title,
            rf"\begin{{longtable}}{{{_columns(section)}}}",
            " & ".join(map(style.words, section.header)) + r" \\ \hline \endhead",
            *(" & ".join(row) + r" \\" for row in section.rows),
            r"\end{longtable}",
        ]
    )


def _columns(section: Section) -> str:
    """Natural widths if the table fits the page; otherwise the wide columns share what is left, and wrap."""
    sizes = [
        max(len(re.sub(r"\\[a-z]+|[${} ]", "", cell)) for cell in cells) + 3
        for cells in zip(section.header, *section.rows)
    ]
    page, narrow = 92, 22
    if sum(sizes) <= page:
        return "l" * len(sizes)
    wide = [min(size, 60) if size > narrow else 0 for size in sizes]
    left = max(0.3, 1 - sum(size for size in sizes if size <= narrow) / page) - 0.025 * sum(map(bool, wide))
    return "".join(
        rf">{{\raggedright\arraybackslash}}p{{{left * size / sum(wide):.3f}\linewidth}}" if size else "l"
        for size in wide
    )
