"""Time one dense Z-problem on the clock, in one process and on a local Dask cluster, and print the ratio.

The machine must be otherwise idle, with a core for each worker. Starting the cluster and loading the package
on its workers are not timed. The exit status is 1 if the answers differ or the ratio is below `--least`.
"""

import argparse
import gc
import os
import sys
import time
from concurrent.futures import Executor

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")  # before NumPy loads

import distributed
import numpy as np

import ueigen_sym as ue


def problem(order: int, dimension: int) -> ue.Eigenproblem:
    return ue.Eigenproblem(np.random.default_rng(0).normal(size=(dimension,) * order), "z")


def load_the_solver() -> None:
    problem(3, 6).solve()


def timed(order: int, dimension: int, executor: Executor | None) -> tuple[float, list[complex]]:
    """The seconds on the clock until the list is complete and in order, and its eigenvalues."""
    gc.collect()  # so that no run pays for freeing the answer of an earlier one
    given, start = problem(order, dimension), time.perf_counter()
    pairs = list(given.solve(executor=executor, progress=False))
    return time.perf_counter() - start, [complex(pair.eigenvalue) for pair in pairs]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("order", type=int, nargs="?", default=4)
    parser.add_argument("dimension", type=int, nargs="?", default=10)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--least", type=float, default=0, help="the ratio that must be reached")
    options = parser.parse_args()
    load_the_solver()
    alone, expected = timed(options.order, options.dimension, None)
    local = distributed.LocalCluster(
        n_workers=options.workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with local, distributed.Client(local) as client:
        client.run(load_the_solver)
        shared, found = timed(options.order, options.dimension, client.get_executor())
    print("| Order, dimension | Solutions | One process | Workers | On the cluster | Ratio |")
    print("|---|--:|--:|--:|--:|--:|")
    print(
        f"| {options.order}, {options.dimension} | {len(found):,} | {alone:.1f} s | {options.workers} "
        f"| {shared:.1f} s | {alone / shared:.2f} |"
    )
    return int(found != expected or alone / shared < options.least)


if __name__ == "__main__":
    sys.exit(main())
