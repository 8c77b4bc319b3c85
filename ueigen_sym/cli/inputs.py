"""FILE, and the options that supply what a bare data file lacks."""

import functools
import re
from collections.abc import Callable
from typing import Any

import click

from .. import limits
from ..errors import InputError
from ..files.options import CHOICES, ReadOptions, wholes
from ..threads import assume_lasting
from .reading_time import read_in_time


def _limits(ctx: click.Context, option: click.Parameter, given: tuple[str, ...]) -> dict[str, int]:
    found = {}
    for item in given:
        match = re.fullmatch(r"(\w+)=(\d{1,18})(?:[eE](\d\d?))?", item.replace(" ", ""))
        if match is None:
            raise InputError(
                f"--limit takes NAME=N, such as entries=1e8; the names are {', '.join(limits.DEFAULTS)}"
            )
        found[match[1].lower()] = int(match[2]) * 10 ** int(match[3] or 0)
    return found


def _axes(ctx: click.Context, option: click.Parameter, given: str | None) -> tuple[int, ...] | None:
    return None if given is None else tuple(axis - 1 for axis in wholes("--contract", given))


def _either(name: str) -> str:
    return "|".join(CHOICES[name])


_ARRAY = "a data file, FILE:VARIABLE, or typed out as '[1 0; 0 1]'."
_OPTIONS: dict[str, dict[str, Any]] = {
    "type": {
        "metavar": "TYPE",
        "help": "The kind of eigenpair: z, h, markov, inner, identity, diffusion, B, y, singular, m, c "
        "or us.",
    },
    "vectors": {
        "metavar": "KIND",
        "help": "diagonal (the default) puts one vector on all contracted axes, and universal one on each.",
    },
    "contract": {
        "metavar": "AXES",
        "callback": _axes,
        "help": "The axes to put the vectors on, such as 2,3. By default, all but the first.",
    },
    "groups": {"metavar": "AXES", "help": "For type singular, the axes that share a vector, as '1,3;2,4'."},
    "B": {"metavar": "ARRAY", "help": f"B of a pencil or of type B: {_ARRAY}"},
    "coefficients": {
        "metavar": "NAMES",
        "help": "A0,A1,... of a matrix polynomial: variables of FILE, or data files.",
    },
    "D": {"metavar": "ARRAY", "help": "The matrix D of type diffusion, given like --B."},
    "y": {
        "metavar": "FORMULA",
        "multiple": True,
        "help": "For type y, a factor of the right side, such as 'x1 + x2'; repeat for each.",
    },
    "parameters": {"metavar": "NAMES", "help": "Symbols that the entries may hold, as a,b."},
    "set": {"metavar": "NAME=VALUE", "multiple": True, "help": "Give a parameter a value, as a=2."},
    "shape": {
        "metavar": "SIZES",
        "help": "The shape, such as 3,3,3, if FILE lists entries or holds them as a matrix.",
    },
    "symmetric": {"default": None, "help": "Copy each entry to all rearrangements of its index."},
    "kind": {"metavar": "KIND", "help": "FILE lists a hypergraph's edges: adjacency, laplacian or signless."},
    "vertices": {"metavar": "N", "help": "The number of vertices, if the last ones lie in no edge."},
    "voigt": {"metavar": "KIND", "help": "A is a Voigt matrix: stiffness, compliance, stress or strain."},
    "variable": {"metavar": "NAME", "help": "The variable to read, where FILE has several."},
    "base": {"metavar": "0|1", "help": "Whether the indices in FILE count from 0 or from 1."},
    "order": {
        "metavar": _either("order"),
        "help": "Whether the last index changes fastest (rows), or the first, as in MATLAB (columns).",
    },
    "layout": {
        "metavar": _either("layout"),
        "help": "Whether a table is a matrix or rows of i, j, ..., value.",
    },
    "decimal": {"metavar": _either("decimal"), "help": "The decimal mark in a table."},
    "format": {"metavar": "NAME", "help": f"The format of FILE: {', '.join(CHOICES['format'])}."},
    "encoding": {"metavar": "NAME", "help": "The text encoding, where FILE does not mark it."},
    "floats": {
        "metavar": "HOW",
        "help": "Read a double as its shortest decimal (decimal), exactly (binary), or as printed (typed).",
    },
    "round_to": {
        "metavar": "N",
        "help": "Round transcendental entries to N digits.",
    },
    "limits": {
        "metavar": "NAME=N",
        "multiple": True,
        "callback": _limits,
        "help": "Raise a limit on the input's size, such as entries=1e8.",
    },
}
_FOR_POLYNOMIALS = ("pencil", "check", "show", "convert")
_FLAGS = {"symmetric": "--symmetric/--no-symmetric", "round_to": "--round-to", "limits": "--limit"}


def problem_input(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command FILE and the data options, and pass it what they state as `document`."""

    @functools.wraps(command)
    def run(file: str, **arguments: Any) -> None:
        from ..files.problem_file import read_document

        assume_lasting()  # SymPy has just been loaded
        given = {name: arguments.pop(f"input_{name}") for name in _OPTIONS}
        with limits.changed(given.pop("limits")):
            stated = {name: value for name, value in given.items() if value != ()}
            read = functools.partial(read_document, file, stated)
            if arguments.get("timeout") is None:
                document = read()
            else:
                document, arguments["timeout"] = read_in_time(read, arguments["timeout"])
            if document.is_polynomial and click.get_current_context().command.name not in _FOR_POLYNOMIALS:
                raise InputError(f"a matrix polynomial is for the commands {', '.join(_FOR_POLYNOMIALS)}")
            command(document=document, **arguments)

    # Click lists options in the reverse of this list's order, so the command's own come first.
    shared = [
        click.Option([_FLAGS.get(name, f"--{name}"), f"input_{name}"], **o) for name, o in _OPTIONS.items()
    ]
    own = getattr(command, "__click_params__", [])
    run.__click_params__ = [*reversed(shared), *own, click.Argument(["file"])]  # type: ignore[attr-defined]
    return run


def stated_options() -> dict[str, str]:
    """Those data options of the running command that apply to a file of claims too."""
    given = click.get_current_context().params
    stated = ReadOptions().updated({name: given.get(f"input_{name}") for name in ("decimal", "encoding")})
    return {name: value for name, value in vars(stated).items() if isinstance(value, str)}
