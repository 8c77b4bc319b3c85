"""`ueigen solve`: every eigenpair of a hypermatrix."""

from __future__ import annotations

import json
import os
import sys
import time
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..errors import InputError, OutOfTimeError, UndecidedError
from ..threads import assume_lasting
from . import common, stability
from .extreme import report_extreme
from .fixing import fix_option
from .inputs import problem_input
from .record import logged
from .us import report_us

if TYPE_CHECKING:
    from ..eigenproblem import Eigenproblem
    from ..files.document import Document
    from ..queries.stability.results import Stability
    from ..spectrum.findings import Findings
    from ..spectrum.spectrum import Spectrum
    from .overtime import Overtime


_FILE: dict[str, Any] = {"type": click.Path(dir_okay=False, path_type=Path), "metavar": "FILE"}


@dataclass(frozen=True)
class _Options:
    """The options of `ueigen solve`, as Click has parsed them."""

    real_only: bool
    nonnegative: bool
    largest: bool
    smallest: bool
    everything: bool
    essential: bool
    stability: bool
    digits: int
    as_json: bool
    no_polynomials: bool
    no_charts: bool
    fix: dict[str, str | list[str]]
    as_latex: bool
    plot_file: Path | None
    save_file: Path | None
    certificate_file: Path | None
    method: str
    timeout: float | None
    jobs: int
    verbose: bool


@click.command("solve", short_help="Find every eigenpair, with proof that the list is complete.")
@problem_input
@click.option(
    "--real",
    "real_only",
    is_flag=True,
    help="List only the real eigenpairs. Infinite families are still listed in full.",
)
@click.option("--nonnegative", is_flag=True, help="List only the pairs with nonnegative vectors.")
@click.option("--largest", is_flag=True, help="Find only the largest eigenvalue that has a real eigenvector.")
@click.option("--smallest", is_flag=True, help="Find only the smallest one.")
@click.option("--all", "everything", is_flag=True, help="Print long tables and polynomials in full.")
@click.option(
    "--essential",
    is_flag=True,
    help="Mark each eigenvalue as essential (the rank of the pencil A - lam B drops there) or quasi.",
)
@click.option(
    "--stability", is_flag=True, help="Prove whether each real pair is a local maximum, minimum or saddle."
)
@fix_option
@common.digits_option
@common.json_option
@click.option(
    "--no-polynomials",
    is_flag=True,
    help="Leave the minimal polynomials out of the JSON. This can be far quicker.",
)
@click.option(
    "--no-charts",
    is_flag=True,
    help="Leave points and families out of the JSON, and keep the components. Large U-problems need this.",
)
@common.latex_option
@common.plot_option
@click.option(
    "--save",
    "save_file",
    callback=common.output_file(".json", ".csv", ".npz", ".mat"),
    help="Also save the answer: whole in a .json file, or its numbers in .csv, .npz or .mat.",
    **_FILE,
)
@click.option(
    "--certificate",
    "certificate_file",
    callback=common.output_file(".json"),
    help="Also write a proof, which `ueigen verify` checks. Almost every dense problem has one, "
    "but none with a multiple solution or a family does.",
    **_FILE,
)
@click.option(
    "--method",
    type=click.Choice(["auto", "certified", "exact", "general", "kernel"]),
    default="auto",
    show_default=True,
    help="certified: find the simple solutions numerically, and prove them. exact: solve symbolically. "
    "general: as exact, with no shortcut. kernel: go through the pencil, as Cheng and Ji do. "
    "auto: choose for the problem.",
)
@common.timeout_option
@click.option("--jobs", type=click.IntRange(1), default=1, metavar="N", help="Solve in N processes.")
@click.option("--verbose", is_flag=True, help="Say on standard error which methods are tried, step by step.")
def command(document: Document, **given: Any) -> None:
    """Find every eigenpair of the problem in FILE, with proof.

    FILE is a problem file, or a data file that holds only an array. A data file also needs --type, as in
    `ueigen solve tensor.mat --type z`.

    The exit status is 3 if the answer is incomplete, as after a timeout or Ctrl-C. What was proved by then
    is still reported.
    """
    options = _Options(**given)
    common.one_format(json=options.as_json, latex=options.as_latex)
    common.one_format(stability=options.stability, largest=options.largest, smallest=options.smallest)
    problem = document.eigenproblem()
    if problem.type == "us":
        sys.exit(0 if report_us(problem, document.title, options) else common.INCOMPLETE)
    if options.stability:
        stability.require_symmetric(problem)
    report = report_extreme if options.largest or options.smallest else _all
    if options.fix and (report is not _all or options.stability or options.certificate_file is not None):
        raise InputError("--fix does not go with --largest, --smallest, --stability or --certificate")
    with logged(options.verbose):
        is_whole = report(problem, document.title, options)
    if not is_whole:
        sys.exit(common.INCOMPLETE)


def _all(problem: Eigenproblem, title: str | None, options: _Options) -> bool:
    """Solve and report. The result says whether everything that was asked for is there."""
    from ..spectrum.answers.base import answer_of
    from ..spectrum.findings import findings
    from .overtime import Overtime

    if options.plot_file is not None:
        from ..report.plots import require_numbers

        require_numbers(problem)
    start = time.monotonic()
    spectrum, was_interrupted = _solved(problem, options)
    assume_lasting()
    end = None if options.timeout is None else start + options.timeout
    overtime = Overtime(answer_of(spectrum), time.monotonic() if was_interrupted else end)
    found = findings(spectrum, overtime.left, charts=not (options.as_json and options.no_charts))
    types = (
        stability.classified(spectrum, options.nonnegative, overtime.left()) if options.stability else None
    )
    has_all = _report(spectrum, found, types, title, options, overtime)
    if options.save_file is not None:
        from ..files.writing import write_value

        for note in overtime.run(partial(write_value, spectrum, options.save_file, title)):
            common.warn(f"note: {note}")
    if options.plot_file is not None:
        overtime.run(partial(common.draw, spectrum if types is None else types, options.plot_file))
    path = options.certificate_file
    has_certificate = path is None or _certify(spectrum, path, overtime.left())
    return (
        spectrum.complete
        and found.is_decided
        and has_certificate
        and has_all
        and (types is None or types.is_decided)
    )


def _solved(problem: Eigenproblem, options: _Options) -> tuple[Spectrum, bool]:
    """Solve the problem. Return the spectrum, and whether Ctrl-C cut it short."""
    from ..processes.pool import Pool
    from ..solvers.clock import Clock
    from ..solvers.driver import Request, best_spectrum, may_take_long

    clock = Clock(options.timeout, apart=may_take_long(problem))
    shows_progress = None if sys.stderr.isatty() and os.environ.get("TERM") != "dumb" else False
    with (
        Pool(options.jobs) if options.jobs > 1 else nullcontext() as executor,
        common.on_ctrl_c(raising=clock.apart),
    ):
        wants_polynomials = options.as_json and not options.no_polynomials
        saves_points = options.save_file is not None and options.save_file.suffix.lower() != ".json"
        needs_points = saves_points or options.plot_file is not None
        wants_charts = needs_points or (options.as_json and not options.no_charts)
        request = Request(
            options.method, executor, wants_polynomials, True, wants_charts=wants_charts, fix=options.fix
        )
        return best_spectrum(problem, request, clock, shows_progress, common.warn), clock.was_interrupted


def _report(
    spectrum: Spectrum,
    found: Findings,
    types: Stability | None,
    title: str | None,
    options: _Options,
    overtime: Overtime,
) -> bool:
    """Print the answer. The result is false if the time ran out on exact numbers that were wanted."""
    from ..exact.enclosed import has_polynomial, is_enclosed
    from ..solvers.costs import MOST_ELIMINATED, has_exact_solution
    from ..solvers.whole import LONG_POLYNOMIALS
    from ..spectrum.answers.base import answer_of

    write = partial(_writer(title, options, types), spectrum, found)
    is_due = options.as_json and not options.no_polynomials
    points = spectrum.points if is_due and not answer_of(spectrum).varieties else ()
    unsolved = [pair.eigenvalue for pair in points if is_enclosed(pair.eigenvalue)]
    is_missed = False
    if unsolved:
        is_in_reach = len(points) <= MOST_ELIMINATED and has_exact_solution(spectrum.problem)
        if is_in_reach and all(map(has_polynomial, unsolved)):  # a reduction has left them for now
            common.warn(LONG_POLYNOMIALS)
        else:
            write, is_missed = partial(write, polynomials=False), is_in_reach
    common.emit(overtime.run(write))
    if is_missed or (overtime.has_given_up and is_due):
        common.warn("the polynomials were not found in time; --no-polynomials does not ask for them")
    elif overtime.has_given_up:
        common.warn("the exact solver ran out of time, so some equalities or labels are left undecided")
    return not (is_missed or overtime.has_given_up)


def _writer(title: str | None, options: _Options, types: Stability | None) -> Callable[..., str]:
    """Choose the function that writes the answer: as JSON, as LaTeX or for the terminal."""
    shared: dict[str, Any] = {
        "digits": options.digits,
        "real_only": options.real_only,
        "nonnegative": options.nonnegative,
        "title": title,
    }
    if options.as_json:
        return partial(
            _json if types is None else partial(stability.with_types, types),
            **shared,
            polynomials=not options.no_polynomials,
            charts=not options.no_charts,
        )
    if types is not None:
        how: dict[str, Any] = {
            "digits": options.digits,
            "nonnegative": options.nonnegative,
            "as_latex": options.as_latex,
        }
        return partial(stability.types_page, types, title=title, **how)
    from ..spectrum.printing.display import spectrum_document, spectrum_text

    write = spectrum_document if options.as_latex else partial(spectrum_text, width=common.page_width())
    return partial(write, **shared, everything=options.everything, essential=options.essential)


def _json(*args: Any, **options: Any) -> str:
    from ..spectrum.json import spectrum_json

    return json.dumps(spectrum_json(*args, **options), allow_nan=False)


def _certify(spectrum: Spectrum, path: Path, timeout: float | None) -> bool:
    """Write the certificate, or say why there is none."""
    from ..deadline import call
    from ..files.certificate import certificate, write_certificate
    from ..spectrum.answers.base import answer_of

    answer = answer_of(spectrum)
    try:
        if not spectrum.complete:
            raise UndecidedError("this answer has no certificate: it is incomplete")
        data = call(certificate, spectrum.problem, answer.simple_roots, timeout=timeout)
    except OutOfTimeError:
        common.warn("the time ran out before the certificate was written")
        return False
    except UndecidedError as error:
        common.warn(str(error))
        return False
    write_certificate(data, path)
    if undecided := sum(point.get("reason") == "undecided" for point in data["points"]):
        common.warn(
            f"the certificate proves the list complete, but leaves λ open at {undecided} of its points"
        )
    return True
