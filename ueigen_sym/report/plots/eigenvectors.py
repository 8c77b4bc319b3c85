"""Real eigenvectors and families on the unit circle or sphere, over the values of the form."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle
from matplotlib.patheffects import withStroke

from ...eigen.spectrum import Spectrum
from ...errors import InputError
from ...multilinear import Hypermatrix
from .canvas import GREEN, legend_below
from .tracing import real_samples

_MARKERS = "os^Dv<>"
_COLOURS = [GREEN, "#E69F00", "#7B3294"]
_SECOND_DISC = 2.25
_LABELLED = 16


def can_draw(spectrum: Spectrum) -> bool:
    return set(spectrum.problem.A.shape) in ({2}, {3})


def draw(spectrum: Spectrum, ax: Axes) -> None:
    if not can_draw(spectrum):
        raise InputError("eigenvectors are drawn only in dimension 2 or 3")
    problem = spectrum.problem
    view = _Circle(problem.A) if problem.A.shape[0] == 2 else _Sphere(problem.A)
    view.background(ax)
    several = len(problem.sizes) > 1
    traced = [real_samples(family, problem.sizes, problem.is_monic) for family in spectrum.families]
    pairs = [pair for pair in spectrum.points if all(c.is_real for x in pair.vectors for c in x)]
    for k in range(len(problem.sizes)):
        factor = f", factor {k + 1}" if several else ""
        if clouds := [samples[k] for samples in traced if len(samples[k])]:
            places = view.places(np.vstack(clouds)) * (1 + 0.07 * k if problem.A.shape[0] == 2 else 1)
            ax.scatter(*places.T, s=9, c=_COLOURS[k % 3], linewidths=0, label=f"families{factor}", zorder=3)
        if pairs:
            places = view.places(np.array([[float(c) for c in pair.vectors[k]] for pair in pairs]))
            style: dict[str, Any] = {"marker": _MARKERS[k % 7], "s": 45 / (1 + k), "zorder": 4}
            ax.scatter(
                *places.T,
                c="black" if k % 2 == 0 else "white",
                edgecolors="white" if k % 2 == 0 else "black",
                label=f"eigenvectors{factor}",
                **style,
            )
    if not several and len(pairs) <= _LABELLED:
        for pair in pairs:
            _label(ax, view, np.array([[float(c) for c in pair.vectors[0]]]), complex(pair.eigenvalue))
    found = bool(pairs) or any(len(samples[0]) for samples in traced)
    title = "Real eigenvectors" + ("" if several or not pairs or len(pairs) > _LABELLED else ", with λ")
    ax.set_title(
        (title if found else "No real eigenvector to draw") + ("" if spectrum.complete else " (incomplete)")
    )
    ax.set_aspect("equal")
    ax.set_axis_off()
    legend_below(ax, 0.0)


def _label(ax: Axes, view: "_Circle | _Sphere", vector: np.ndarray, value: complex) -> None:
    text = f"{value if value.imag else value.real:.3g}".replace("j", "i").replace("-", "−")
    halo = [withStroke(linewidth=2.5, foreground="white")]
    place = view.places(vector)[0]
    ax.annotate(text, place, (5, 5), textcoords="offset points", fontsize=8, path_effects=halo, zorder=5)


def _unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def _paint(ax: Axes, A: Hypermatrix, grids: list[tuple[np.ndarray, np.ndarray, list[np.ndarray]]]) -> None:
    """Colour each grid (u, v, x) of the picture by the form at x, on one scale centred at 0."""
    terms: dict[tuple[int, ...], complex] = {}
    for index, entry in A.entries().items():
        key = tuple(sorted(index))
        terms[key] = terms.get(key, 0) + complex(entry)
    forms = [
        sum((c.real * np.prod([x[i] for i in index], axis=0) for index, c in terms.items()), np.zeros_like(u))
        for u, _, x in grids
    ]
    top = 1.0001 * max(abs(values).max() for values in forms) or 1.0
    for (u, v, _), values in zip(grids, forms):
        colours = ax.contourf(u, v, values, np.linspace(-top, top, 26), cmap="RdBu_r")
    name = "Re " * any(c.imag for c in terms.values()) + "A(x, …, x) at unit x"
    ax.figure.colorbar(colours, ax=ax, label=name, shrink=0.7, ticks=[-top, 0, top], format="%.3g")


class _Circle:
    def __init__(self, A: Hypermatrix) -> None:
        self.A = A

    def places(self, vectors: np.ndarray) -> np.ndarray:
        """Both unit vectors of each line, the given direction first."""
        return np.vstack([_unit(vectors), -_unit(vectors)])

    def background(self, ax: Axes) -> None:
        angle, radius = np.meshgrid(np.linspace(0, 2 * np.pi, 721), [0.72, 1.0])
        x = [np.cos(angle), np.sin(angle)]
        _paint(ax, self.A, [(radius * x[0], radius * x[1], x)])
        ax.add_patch(Circle((0, 0), 1, fill=False, linewidth=0.6))
        ax.plot([-1.25, 1.25, np.nan, 0, 0], [0, 0, np.nan, -1.25, 1.25], color="0.6", linewidth=0.6)
        ax.text(1.28, 0, "$x_1$", va="center")
        ax.text(0, 1.28, "$x_2$", ha="center")
        ax.set(xlim=(-1.4, 1.4), ylim=(-1.3, 1.4))


class _Sphere:
    """Hemispheres as discs, by Lambert's equal-area projection. An even form needs only the upper one."""

    def __init__(self, A: Hypermatrix) -> None:
        self.A = A
        self.sides = [1, -1] if A.order % 2 else [1]

    def places(self, vectors: np.ndarray) -> np.ndarray:
        """The unit vectors of each line that are in view, the given direction first."""
        x = np.vstack([_unit(vectors), -_unit(vectors)])
        if len(self.sides) == 1:
            x = x[x[:, 2] > -1e-9]
        return x[:, :2] / np.sqrt(1 + abs(x[:, 2:])) + (x[:, 2:] <= -1e-9) * [_SECOND_DISC, 0]

    def background(self, ax: Axes) -> None:
        angle, radius = np.meshgrid(np.linspace(0, 2 * np.pi, 241), np.linspace(0, 1, 81))
        u, v, stretch = radius * np.cos(angle), radius * np.sin(angle), np.sqrt(2 - radius**2)
        grids = []
        for shift, side in zip([0, _SECOND_DISC], self.sides):
            grids.append((u + shift, v, [u * stretch, v * stretch, side * (1 - radius**2)]))
            ax.add_patch(Circle((shift, 0), 1, fill=False, linewidth=0.6))
            ax.text(
                shift, -1.1, rf"hemisphere $x_3 \{'geq' if side > 0 else 'leq'} 0$", ha="center", va="top"
            )
            ax.text(shift, 1.08, "$x_2$", ha="right")
        _paint(ax, self.A, grids)
        ax.text(shift + 1.06, -0.02, "$x_1$", va="top")
        ax.set(xlim=(-1.1, shift + 1.25), ylim=(-1.3, 1.25))
