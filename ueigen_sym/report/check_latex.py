"""Checked claims in LaTeX: a document, and an array for Jupyter."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ..multilinear.display import long_integers
from .check import is_short, sections
from .numbers import decimal_latex, number_latex
from .tables_latex import PREAMBLE, LatexStyle, inline, section_latex

if TYPE_CHECKING:
    from ..checking.results import CheckReport


class _Style(LatexStyle):
    def _formula(self, value: Any) -> str:
        return (number_latex if is_short(value) else decimal_latex)(value, self.digits)

    def number(self, value: Any) -> str:
        return inline(self._formula(value))

    def vector(self, vector: Sequence[Any]) -> str:
        return inline(f"({', '.join(map(self._formula, vector))})")


@long_integers()
def check_document(report: CheckReport, *, digits: int, title: str | None = None) -> str:
    style = _Style(digits)
    blocks = [rf"\section*{{{style.words(title)}}}"] if title else []
    blocks += [section_latex(section, style) for section in sections(report, style)]
    return "\n\n".join([PREAMBLE, *blocks, r"\end{document}"])


@long_integers()
def check_array(report: CheckReport) -> str:
    style, lines = _Style(10), []

    def cell(text: str) -> str:
        parts = re.split(r"(?<!\\)\$", text.replace(r"\allowbreak", ""))  # Jupyter ends a formula at any $
        return "".join(part if k % 2 else rf"\text{{{part}}}" for k, part in enumerate(parts) if part)

    for section in sections(report, style):
        lines.append(cell(style.words(section.title)))
        if section.rows:
            rows = [*([list(map(style.words, section.header))] if section.header else []), *section.rows]
            body = r" \\ ".join(" & ".join(map(cell, row)) for row in rows)
            lines.append(rf"\begin{{array}}{{{'l' * len(rows[0])}}}{body}\end{{array}}")
    return r"\begin{array}{l}" + r" \\ ".join(lines) + r"\end{array}"
