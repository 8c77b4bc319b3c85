"""The `ueigen` command. Each subcommand is a module here that loads SymPy only when it runs."""

import atexit
import gc
from importlib import import_module
from typing import Any

import click

from .. import __version__
from ..threads import assume_lasting, seldom_collecting
from .common import guarded, never_refuted

_COMMANDS = (
    "solve",
    "pencil",
    "check",
    "norm",
    "definite",
    "regions",
    "pareto",
    "verify",
    "characteristic",
    "explain",
    "show",
    "convert",
    "paper",
)


class _Commands(click.Group):
    """Loads a subcommand when it is named, and gives all of them the same errors and exit statuses."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        return import_module(f".{cmd_name}", __name__).command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with never_refuted():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with never_refuted():
            return super().invoke(ctx)

    def main(self, *args: Any, **options: Any) -> Any:
        atexit.register(gc.freeze)  # searching SymPy's modules for cycles at exit would slow a short run
        with guarded(), seldom_collecting():
            try:
                return super().main(*args, **options)
            finally:
                assume_lasting()


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(__version__, prog_name="ueigen")
def main() -> None:
    """Every eigenpair of a hypermatrix or a rectangular pencil, exactly, with proof.

    Exit status: 0 done; 1 a claim is refuted or missing, or a form is not positive definite;
    2 bad input; 3 incomplete or undecided; 4 a fault of the program.
    """
