"""Running a program under a time limit, and reading its processor time and peak memory from the kernel."""

import math
import os
import statistics
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

# A child's peak memory starts at its parent's, so a small interpreter stands between this process and it.
_LAUNCHER = """
import os, resource, sys
cap, report, *command = sys.argv[1:]
if not (pid := os.fork()):
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_CPU, (int(cap), int(cap)))
    os.execvp(command[0], command)
_, status, usage = os.wait4(pid, 0)
with open(report, "w") as file:
    print(status, usage.ru_utime + usage.ru_stime, usage.ru_maxrss, file=file)
"""
_IMPORT_ALL = """
import importlib, pkgutil, scipy.sparse.linalg, ueigen_sym
for module in pkgutil.walk_packages(ueigen_sym.__path__, "ueigen_sym."):
    if not module.name.endswith("__main__"):
        importlib.import_module(module.name)
"""
_ENOUGH = 20.0
"""Seconds of measurement after which no further repeat is started."""


@dataclass(frozen=True)
class Timing:
    seconds: float
    """Median processor time, user and system; the limit itself if the program was stopped."""
    megabytes: float
    outputs: tuple[str, ...] | None
    """What each command printed, or None if the program was stopped."""

    def seconds_text(self) -> str:
        return f"{self.seconds:.2f}" if self.outputs else f"> {self.seconds:g}"

    def ratio_text(self, theirs: "Timing") -> str:
        """This time over theirs, as a bound if one of the programs was stopped."""
        if not (self.outputs or theirs.outputs):
            return "–"
        sign = "> " if not self.outputs else "" if theirs.outputs else "< "
        ratio = self.seconds / max(theirs.seconds, 0.001)
        return sign + (f"{ratio:.0f}" if ratio >= 10 else f"{ratio:.2g}")


def measure(
    commands: Sequence[Sequence[str]], folder: Path, repeats: int, cap: float, statuses: Sequence[int] = (0,)
) -> Timing:
    """Time the commands as one job, each in a process of its own. Other exit statuses mean failure."""
    totals: list[float] = []
    peak = 0.0
    while len(totals) < repeats and sum(totals) < _ENOUGH:
        total, outputs = 0.0, []
        for command in commands:
            seconds, megabytes, output = _once(command, folder, math.ceil(cap - total), statuses)
            total, peak = total + seconds, max(peak, megabytes)
            if output is None or total >= cap:
                return Timing(cap, peak, None)
            outputs.append(output)
        totals.append(total)
    return Timing(statistics.median(totals), peak, tuple(outputs))


def in_checkout(checkout: Path, command: Sequence[str]) -> list[str]:
    """Change a command of Python so that it imports the package from another checkout."""
    python, *words = command
    return ["env", f"PYTHONPATH={checkout.resolve()}", python, "-P", *words]


def compile_bytecode(folder: Path, checkout: Path | None = None) -> None:
    """Import the whole package once, so that no timed run pays for compiling it or its libraries."""
    command = [sys.executable, "-c", _IMPORT_ALL]
    measure([command if checkout is None else in_checkout(checkout, command)], folder, repeats=1, cap=120)


def _once(
    command: Sequence[str], folder: Path, cap: int, statuses: Sequence[int]
) -> tuple[float, float, str | None]:
    report = folder / "usage"
    # An installed package has its bytecode. A checkout may not, so keep a cache here.
    bytecode = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
    done = subprocess.run(
        [sys.executable, "-S", "-c", _LAUNCHER, str(cap), str(report), *command],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        env={**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", **bytecode},
        check=True,
    )
    status, seconds, memory = map(float, report.read_text().split())
    megabytes = memory / (2**20 if sys.platform == "darwin" else 2**10)
    # The cap kills the program, or else the child that computes for it, and then it reports what it has.
    failed = os.waitstatus_to_exitcode(int(status)) not in statuses
    if failed and seconds < cap / 2:
        raise RuntimeError(f"{Path(command[0]).name} failed: {done.stderr.strip()[-300:]}")
    return seconds, megabytes, None if failed else done.stdout
