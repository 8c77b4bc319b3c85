"""Time groups of questions, each beside its peer, and print a Markdown table.

A group is a module of `question_groups/` with a function `questions()`. With `--cases`, the questions are
JSON files instead, with the keys `group` and `problem`, and optionally `command` and `options`.
With `--against`, the peer is another checkout, such as a release, and each group gets a total.
Times are processor seconds of whole processes. The exit status is 1 if a question is not answered in time.
"""

import argparse
import json
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from measure import Timing, compile_bytecode, in_checkout, measure
from question import Question

GROUPS = Path(__file__).with_name("question_groups")


def built_in() -> Iterator[tuple[str, Question]]:
    for path in sorted(GROUPS.glob("*.py")):
        for question in import_module(f"{GROUPS.name}.{path.stem}").questions():
            yield path.stem, question


def from_files(folder: Path) -> Iterator[tuple[str, Question]]:
    for path in sorted(folder.glob("*.json")):
        case = json.loads(path.read_text(encoding="utf-8"))
        words = [case.get("command", "solve"), *case.get("options", [])]
        if words[0] == "solve":
            words.append("--no-polynomials")
        yield case["group"], Question(path.stem, case["problem"].copy, tuple(words))


def timed(
    question: Question, folder: Path, repeats: int, cap: float, checkout: Path | None
) -> tuple[Timing, Timing | None]:
    """Our timing, and that of the other `checkout`, or else of the question's peer if it has one."""
    path = folder / "problem.json"
    path.write_text(json.dumps(question.problem()))
    command = [sys.executable, "-m", "ueigen_sym", *question.words, "--json", str(path)]
    statuses = (0, 1) if question.words[0] == "definite" else (0,)  # "not definite" is an answer too
    ours = measure([command], folder, repeats, cap, statuses)
    if checkout is not None:
        return ours, measure([in_checkout(checkout, command)], folder, repeats, cap, statuses)
    if question.peer_command is None:
        return ours, None
    return ours, measure([question.peer_command(path)], folder, repeats, cap)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", metavar="GROUP_OR_QUESTION", help="default: all")
    parser.add_argument("--cases", type=Path, metavar="FOLDER", help="take the questions from JSON files")
    parser.add_argument("--repeats", type=int, default=1)
    parser.add_argument("--cap", type=float, default=60, help="processor seconds for each program")
    parser.add_argument("--against", type=Path, metavar="CHECKOUT", help="compare with the package there")
    options = parser.parse_args()
    print("| Question | Seconds | MB | Peer | Its seconds | Ratio |\n|---|--:|--:|---|--:|--:|")
    all_answered, totals = True, defaultdict[str, list[float]](lambda: [0, 0])
    with tempfile.TemporaryDirectory() as folder:
        compile_bytecode(Path(folder))
        if options.against:
            compile_bytecode(Path(folder), options.against)
        for group, question in from_files(options.cases) if options.cases else built_in():
            if options.only and not {group, question.name} & set(options.only):
                continue
            ours, theirs = timed(question, Path(folder), options.repeats, options.cap, options.against)
            all_answered &= ours.outputs is not None
            if options.against and theirs:
                totals[group][0] += ours.seconds
                totals[group][1] += theirs.seconds
            name = options.against.name if options.against else question.peer
            peer = [name, theirs.seconds_text(), ours.ratio_text(theirs)] if theirs else "–––"
            cells = [question.name, ours.seconds_text(), f"{ours.megabytes:.0f}", *peer]
            print("| " + " | ".join(cells) + " |", flush=True)
    for group, (seconds, other) in totals.items():
        print(f"| **{group}** | {seconds:.1f} | | {name} | {other:.1f} | {seconds / other:.2f} |")
    return int(not all_answered)


if __name__ == "__main__":
    sys.exit(main())
