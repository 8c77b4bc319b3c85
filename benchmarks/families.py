"""The sizes at which families are practical: `ueigen solve --json` beside Singular's minAssGTZ.

python benchmarks/families.py [--cap SECONDS]
"""

import argparse
import itertools
import json
import math
import random
import sys
import tempfile
from pathlib import Path

from measure import Timing, measure
from peers import PEERS, systems

import ueigen_sym as ue


def _array(order: int, n: int, entry) -> dict:
    return {
        "shape": [n] * order,
        "unfolding": [[entry(i) for i in itertools.product(range(n), repeat=order)]],
    }


def _dense_universal(kind: str, order: int, n: int, rng: random.Random) -> dict:
    arrays = {key: _array(order, n, lambda _: rng.randint(-9, 9)) for key in ("AB" if kind == "B" else "A")}
    return {"type": kind, "vectors": "universal", **arrays}


def _rank_two(kind: str, order: int, n: int, rng: random.Random) -> dict:
    vectors = [[rng.randint(-3, 3) for _ in range(n)] for _ in range(2)]
    return {
        "type": kind,
        "A": _array(order, n, lambda index: sum(math.prod(v[i] for i in index) for v in vectors)),
    }


def _stochastic(kind: str, order: int, n: int, rng: random.Random) -> dict:
    columns = {index: rng.choices(range(n), k=5) for index in itertools.product(range(n), repeat=order - 1)}
    return {"type": kind, "A": _array(order, n, lambda index: f"{columns[index[1:]].count(index[0])}/5")}


ROWS = [
    *(
        ("dense, universal", _dense_universal, "B", *size)
        for size in [(3, 3), (5, 2), (4, 3), (3, 4), (3, 5), (4, 4)]
    ),
    *(("symmetric, rank 2", _rank_two, "z", *size) for size in [(4, 5), (3, 10), (4, 10)]),
    *(("symmetric, rank 2", _rank_two, "h", *size) for size in [(3, 5), (4, 4), (4, 5)]),
    *(("stochastic", _stochastic, "markov", *size) for size in [(3, 4), (3, 6), (4, 4)]),
]


def _cell(timing: Timing) -> str:
    return f"over {timing.seconds:.0f} s" if timing.outputs is None else f"{timing.seconds:.1f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--cap", type=float, default=30)
    cap, singular = parser.parse_args().cap, PEERS["singular"]
    print(
        "| Hypermatrix | Type | Order, dimension | Points, families | ueigen | Singular |\n"
        + "|---" * 6
        + "|"
    )
    for name, make, kind, order, n in ROWS:
        with tempfile.TemporaryDirectory() as temporary:
            folder = Path(temporary)
            path = folder / "problem.json"
            path.write_text(json.dumps(make(kind, order, n, random.Random(f"{name} {order} {n}"))))
            ours = measure(
                [[sys.executable, "-m", "ueigen_sym", "solve", str(path), "--json"]], folder, 3, cap
            )
            answer = ours.outputs and json.loads(ours.outputs[0])
            counts = f"{len(answer['points'])}, {len(answer['families'])}" if answer else ""
            theirs = "not installed"
            if singular.program:
                charts = enumerate(systems(ue.load(path), False))
                commands = [singular.command(singular.program, s, folder / f"{k}.sing") for k, s in charts]
                theirs = _cell(measure(commands, folder, 1, cap))
        print(f"| {name} | `{kind}` | {order}, {n} | {counts} | {_cell(ours)} | {theirs} |", flush=True)


if __name__ == "__main__":
    main()
