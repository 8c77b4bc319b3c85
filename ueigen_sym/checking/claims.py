"""Claims, read from the forms in which people have them."""

from __future__ import annotations

import itertools
import math
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import sympy

from ..errors import InputError
from ..exact.convert import precision, to_fmpq
from ..exact.text import decode
from .polynomials import ball, size
from .printed import Printed, read_number, with_radii
from .tables import entries, read_table

_KEYS = ("eigenvalue", "vector", "vectors")


@dataclass(frozen=True)
class Claim:
    """An eigenvalue, vectors, or both.

    `vectors` has one vector a factor, or with `power` > 0 the single Kronecker product of that many
    rounds of the factors.
    """

    eigenvalue: Printed | None
    vectors: tuple[tuple[Printed, ...], ...] = ()
    power: int = 0

    def numbers(self) -> list[Printed]:
        return [*([self.eigenvalue] if self.eigenvalue else []), *itertools.chain(*self.vectors)]

    @property
    def symbols(self) -> list[sympy.Symbol]:
        return sorted({s for number in self.numbers() for s in number.symbols}, key=str)

    @property
    def is_exact(self) -> bool:
        """Whether it allows no error at all."""
        return not any(number.radii[0] for number in self.numbers())

    @cached_property
    def bits(self) -> int:
        """A precision at which rounding errors are far below what the claim allows."""
        with precision(32):
            spans = [
                float(((size(ball(number.number)) + 1) / to_fmpq(min(number.radii))).log()) / math.log(2)
                for number in self.numbers()
                if number.radii[0]
            ]
        return 64 + int(max([0, *spans]))

    def at(self, values: Mapping[sympy.Symbol, Any]) -> Claim:
        """The member of a claimed family at these values of its symbols."""
        radius = min((number.radii[0] for number in self.numbers() if number.radii[0]), default=sympy.S.Zero)

        def put(number: Printed) -> Printed:
            if not number.symbols:
                return number
            return replace(number, value=number.value.xreplace(values)).within(radius)

        vectors = tuple(tuple(map(put, vector)) for vector in self.vectors)
        return Claim(self.eigenvalue and put(self.eigenvalue), vectors, self.power)

    def __repr__(self) -> str:
        parts = [f"λ = {self.eigenvalue.text}"] if self.eigenvalue else []
        return ", ".join(parts + [f"({', '.join(n.text for n in vector)})" for vector in self.vectors])


def read_claims(claims: Any, sizes: Sequence[int], r: int, tolerance: Any = None) -> list[Claim]:
    """`sizes` has the length of each factor. A single factor may also come as its r-th Kronecker power."""
    allowed = None if tolerance is None else _tolerance(tolerance)
    lengths = {sum(sizes): 0}
    lengths.setdefault(math.prod(sizes) if len(sizes) > 1 else sizes[0] ** r, 1 if len(sizes) > 1 else r)
    read = []
    for place, raw in _rows(claims, sum(sizes), list(lengths)):
        value, vectors, own = _parts(raw, place)
        groups, power = _shaped(vectors, sizes, lengths, place)
        if value is None and not groups:
            raise InputError(f"{place}: it has neither an eigenvalue nor a vector")
        if _is_sequence(value):
            raise InputError(f"{place}: the eigenvalue must be one number")
        numbers = [[] if value is None else [read_number(value, f"{place}, eigenvalue")]]
        for k, group in enumerate(groups, 1):
            where = f"{place}, {f'factor {k}, ' * (len(groups) > 1)}coordinate"
            numbers.append([read_number(entry, f"{where} {i}") for i, entry in enumerate(group, 1)])
            if all(number.value == 0 for number in numbers[-1]):
                raise InputError(f"{place}: an eigenvector cannot be zero")
        first, *rest = with_radii(numbers, own if allowed is None else allowed)
        claim = Claim(first[0] if first else None, tuple(map(tuple, rest)), power)
        if claim.symbols and not rest:
            raise InputError(f"{place}: the eigenvalue {first[0].text[:40]!r} is not a number")
        read.append(claim)
    return read


def _tolerance(raw: Any) -> sympy.Rational:
    value = read_number(raw, "tolerance").value
    if not isinstance(value, sympy.Rational) or value < 0:
        raise InputError(f"tolerance must be a number that is not negative, not {raw!r:.40}")
    return value


def _is_sequence(raw: Any) -> bool:
    if isinstance(raw, sympy.MatrixBase) or hasattr(raw, "tolist"):
        return getattr(raw, "ndim", 1) > 0
    return isinstance(raw, list | tuple)


def _items(raw: Any) -> list[Any]:
    """The items of a list, an array or a matrix. A single row or column counts as a vector."""
    if hasattr(raw, "flat") and not callable(raw.flat):  # NumPy, whose tolist would widen float32
        return list(raw.flat) if raw.ndim == 1 or max(raw.shape) == raw.size else [*raw.__array__()]
    if hasattr(raw, "tolist"):
        rows = raw.tolist()
        thin = all(isinstance(row, list) for row in rows) and 1 in (len(rows), *map(len, rows[:1]))
        return [entry for row in rows for entry in row] if thin else rows
    return list(raw)


def _rows(claims: Any, width: int, lengths: list[int]) -> Iterable[tuple[str, Any]]:
    if isinstance(claims, os.PathLike):
        try:
            claims = decode(Path(claims).read_bytes()) + "\n"
        except OSError as error:
            raise InputError(f"cannot read the claims in {os.fspath(claims)!r}: {error.strerror}") from None
    if isinstance(claims, str) and any(mark in claims for mark in "\n&,"):
        return read_table(claims, width, lengths)
    if isinstance(claims, Iterator):
        claims = list(claims)
    if isinstance(claims, tuple) and len(claims) == 2 and all(hasattr(part, "ndim") for part in claims):
        values, columns = claims
        if values.ndim == 1 and columns.ndim == 2:
            if len(values) != columns.shape[1]:
                raise InputError(f"{len(values)} eigenvalues, but {columns.shape[1]} columns of vectors")
            claims = list(zip(values, columns.T))
    if not _is_sequence(claims):
        items = [claims]
    else:
        items = list(claims) if getattr(claims, "ndim", 0) == 2 else _items(claims)
        items = [claims] if _is_pair(items) else items
    return [(f"claim {k}", raw) for k, raw in enumerate(items, 1)]


def _is_pair(items: list[Any]) -> bool:
    """Whether a list is (eigenvalue, vector), which no list of numbers or of claims looks like."""
    if len(items) != 2 or _is_sequence(items[0]) or isinstance(items[0], Mapping):
        return False
    if hasattr(items[0], "vectors") or not (items[1] is None or _is_sequence(items[1])):
        return False
    return not (isinstance(items[1], list | tuple) and list(map(_is_sequence, items[1])) == [False, True])


def _parts(raw: Any, place: str) -> tuple[Any, Any, sympy.Rational | None]:
    """The eigenvalue, the vectors, and the tolerance that the claim brings along."""
    if isinstance(raw, Mapping):
        if unknown := [key for key in raw if key not in _KEYS]:
            raise InputError(f"{place}: unknown key {unknown[0]!r:.40}; the keys are {', '.join(_KEYS)}")
        if raw.get("vector") is not None and raw.get("vectors") is not None:
            raise InputError(f"{place}: give vector or vectors, not both")
        return raw.get("eigenvalue"), raw.get("vectors") if raw.get("vector") is None else raw["vector"], None
    if hasattr(raw, "eigenvalue") and hasattr(raw, "vectors"):
        own = getattr(raw, "_claim_tolerance", None)
        return raw.eigenvalue, raw.vectors, own and _tolerance(own)
    if not _is_sequence(raw):
        return raw, None, None
    items = _items(raw)
    return (items[0], items[1], None) if _is_pair(items) else (None, items, None)


def _shaped(
    raw: Any, sizes: Sequence[int], lengths: Mapping[int, int], place: str
) -> tuple[list[list[Any]], int]:
    if raw is None:
        return [], 0
    if not (isinstance(raw, str) or _is_sequence(raw)):
        raise InputError(f"{place}: a vector must be a list of numbers, not {raw!r:.40}")
    items = entries(raw) if isinstance(raw, str) else _items(raw)
    groups = [_items(item) for item in items] if items and all(map(_is_sequence, items)) else [items]
    if any(_is_sequence(entry) for group in groups for entry in group):
        raise InputError(f"{place}: a vector must be a list of numbers, and the factors a list of vectors")
    if len(sizes) == 1 and all(list(map(str, group)) == list(map(str, groups[0])) for group in groups):
        groups = groups[:1]
    found = [len(group) for group in groups]
    if found == list(sizes):
        return groups, 0
    if len(groups) == 1:
        (flat,) = groups
        if len(sizes) > 1 and len(flat) == math.prod(sizes):
            return groups, 1
        if lengths.get(len(flat)):
            return groups, lengths[len(flat)]
        if len(flat) == sum(sizes):
            ends = list(itertools.accumulate(sizes, initial=0))
            return [flat[start:end] for start, end in itertools.pairwise(ends)], 0
        if set(sizes) == {len(flat)}:
            return groups * len(sizes), 0
    wanted = f"{sizes[0]} coordinates" if len(sizes) == 1 else f"factors of lengths {list(sizes)}"
    given = f"one vector of {found[0]}" if len(found) == 1 else f"vectors of lengths {found}"
    raise InputError(f"{place}: expected {wanted}, not {given}")
