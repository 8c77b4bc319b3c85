"""Claims from a CSV file or a pasted LaTeX table, one a row."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from typing import Any

from ..errors import InputError

_ENVIRONMENT = re.compile(
    r"\\begin\{(tabular\*?|tabularx|array|longtable)\}(?:\[\w+\])?(?:\s*\{(?:[^{}]|\{[^{}]*\})*\}){1,2}"
    r"(.*?)\\end\{\1\}",
    re.DOTALL,
)
_MATRIX = re.compile(r"\\begin\{([pb]?matrix|smallmatrix)\}(.*?)\\end\{\1\}", re.DOTALL)
_LATEX = [
    (r"\\(?:hline|toprule|midrule|bottomrule|endhead|endfirsthead|centering|displaystyle)\b", ""),
    (r"\\(?:cline|cmidrule|label|caption|phantom|hphantom)(?:\(\w+\))?\{[^{}]*\}", ""),
    (r"\\(?:left|right|bigg?[lr]?|quad|qquad|bf|rm|it)(?![a-zA-Z])|\\[,;:! ()]|[$~]", ""),
    (r"\\(?:math|text)(?:bf|rm|it|sf|tt)?(?![a-z])|\\(?:boldsymbol|bm|num|mbox|vec)(?![a-z])", ""),
    (r"\s*\\(?:times|cdot)\s*10\^(?:\{\s*([-+]?\d+)\s*\}|(\d))", r"e\1\2"),
    (r"(?<=[)\]])\s*\^\s*\{*\s*(?:T|t|\\top|\\intercal)\s*\}*", ""),
    (r"\\sqrt\s*(?:\{([^{}]*)\}|(\d))", r" sqrt(\1\2)"),
    (r"\\[dt]?frac\s*(?:\{([^{}]*)\}|(\d))\s*(?:\{([^{}]*)\}|(\d))", r"((\1\2)/(\3\4))"),
    (r"\^\{([^{}]*)\}", r"^(\1)"),
    (r"\\(?:cdot|times)(?![a-z])", "*"),
    (r"\\pm(?![a-z])", "±"),
    (r"\\lambda", "λ"),
    (r"\\theta", "θ"),
    (r"[{}\\]", ""),
    (r"(?<=[\d)])\s*(?=sqrt|θ)", "*"),
]
_EIGENVALUE = re.compile(r"(λ|lam|lambda|eigenvalues?|eigval|eig|value|[zhd]-eigenvalues?)(_?\w|\(\w\))?")
_VECTOR = re.compile(r"((eigen)?vectors?|factor|[xyzuv])[\d_ ,]*(_[ijk])?(\([ijk]\))?(\^\(?\w+\)?)?")


def read_table(text: str, width: int, lengths: Sequence[int]) -> list[tuple[str, dict[str, Any]]]:
    """(place, claim) for each row. `lengths` are the counts of numbers that can make up a claim's vectors.

    `width` is the usual one of them.
    """
    is_latex = "\\\\" in text or "&" in text or "\\begin" in text
    rows = [(place, cells) for place, cells in (_latex_rows if is_latex else _csv_rows)(text) if any(cells)]
    if not rows:
        raise InputError("the table of claims has no rows")
    roles = _roles(rows[0][1])
    if roles is None:
        return [(place, _by_position(place, cells, width, lengths)) for place, cells in rows]
    return [(place, _by_header(place, cells, roles)) for place, cells in rows[1:]]


def _csv_rows(text: str) -> Iterator[tuple[str, list[str]]]:
    for number, line in enumerate(text.splitlines(), 1):
        if line.strip() and not line.lstrip().startswith("#"):
            bare = re.sub(r'"[^"]*"|\([^()]*\)|\[[^\[\]]*\]', "", line)
            mark = next((mark for mark in "\t;," if mark in bare), None)
            if '"' not in line:
                yield f"line {number}", split(line, mark)
                continue
            try:
                cells = next(csv.reader([line], delimiter=mark or " ", skipinitialspace=True))
            except csv.Error as error:
                raise InputError(f"line {number}: {error}") from None
            yield f"line {number}", [cell.strip() for cell in cells]


def _latex_rows(text: str) -> Iterator[tuple[str, list[str]]]:
    text = re.sub(r"(?<!\\)%.*", "", text)
    text = _MATRIX.sub(lambda found: "(" + re.sub(r"&|\\\\", ",", found[2]) + ")", text)
    if table := _ENVIRONMENT.search(text):
        text = table[2]
    text = re.sub(r"\\multicolumn\{(\d\d?)\}\{[^{}]*\}\{((?:[^{}]|\{[^{}]*\})*)\}", _spanned, text)
    rows = [[_plain(cell) for cell in row.split("&")] for row in re.split(r"\\\\(?:\[[\d.]+\w\w\])?", text)]
    kept = (cells for cells in rows if not re.fullmatch(r"(?:[vcld]?dots|\.\.\.|\s)*", "".join(cells)))
    return ((f"row {number}", cells) for number, cells in enumerate(kept, 1))


def _spanned(found: re.Match[str]) -> str:
    return "&".join([found[2]] * int(found[1]))


def _plain(cell: str) -> str:
    for pattern, replacement in _LATEX:
        cell = re.sub(pattern, replacement, cell)
    return cell.strip()


def split(text: str, mark: str | None) -> list[str]:
    """Cut at a mark outside brackets; with None, at spaces that are not around a sign."""
    if mark is None:
        text, mark = re.sub(r"\s+", " ", re.sub(r"\s+([-+*/])\s+", r"\1", text.strip())), " "
    cells, depth, start = [], 0, 0
    for place, letter in enumerate(text):
        depth += (letter in "([") - (letter in ")]")
        if letter == mark and depth == 0:
            cells.append(text[start:place].strip())
            start = place + 1
    return [*cells, text[start:].strip()]


def entries(cell: str) -> list[str]:
    """The numbers in a cell: one, those of a vector such as (1, 2) or [1 2], or those of several vectors."""
    cell = cell.strip().lstrip("±").strip()
    for mark in ("⊗", ";", ",", None):
        if len(parts := split(cell, mark)) > 1 and not (mark is None and parts[1:] in (["i"], ["j"], ["I"])):
            return [entry for part in parts if part for entry in entries(part)]
    if cell[:1] in ("(", "[") and cell[-1] in ")]" and cell.count("(") + cell.count("[") < 50:
        inner = entries(cell[1:-1])
        if len(inner) > 1 or cell[0] == "[":
            return inner
    return [cell] if cell else []


def _roles(header: list[str]) -> list[str | None] | None:
    """What each column holds, with None for one to skip; or None if the row is not a header."""
    names = [cell.lower() for cell in header]
    roles = [
        "eigenvalue" if _EIGENVALUE.fullmatch(name) else "vector" if _VECTOR.fullmatch(name) else None
        for name in names
    ]
    if not any(roles) or any(re.fullmatch(r"[-+−]?[\d.]+", name) for name in names):
        return None
    if roles.count("eigenvalue") > 1:
        raise InputError("the header of the table names more than one column of eigenvalues")
    return roles


def _by_header(place: str, cells: list[str], roles: list[str | None]) -> dict[str, Any]:
    if len(cells) != len(roles):
        raise InputError(f"{place}: {len(cells)} cells, but the header has {len(roles)}")
    values = [cell.lstrip("±") for cell, role in zip(cells, roles) if role == "eigenvalue" and cell]
    vector = [entry for cell, role in zip(cells, roles) if role == "vector" for entry in entries(cell)]
    return {"eigenvalue": values[0] if values else None, "vector": vector or None}


def _by_position(place: str, cells: list[str], width: int, lengths: Sequence[int]) -> dict[str, Any]:
    numbers = [entry for cell in cells for entry in entries(cell)]
    if len(numbers) == 1:
        return {"eigenvalue": numbers[0]}
    if len(numbers) != width and len(numbers) - 1 in lengths:
        return {"eigenvalue": numbers[0], "vector": numbers[1:]}
    if len(numbers) in lengths:
        return {"vector": numbers}
    raise InputError(
        f"{place}: {len(numbers)} numbers, but a claim is an eigenvalue, {width} coordinates, or both; "
        "a header row (eigenvalue, x1, x2, …) lets other columns be skipped"
    )
