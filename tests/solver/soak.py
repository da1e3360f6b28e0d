"""The differential soak: `python -m tests.solver.soak`. It needs nauty's C library."""

import argparse
import gc
import multiprocessing
import os
import sys
import time
from collections import Counter

from tqdm import tqdm

import conauto_rs as ca
from tests.support.peers import libraries

from . import oracles
from .differential import check
from .small import small_pairs
from .stacks import seeded
from .structured import structured_pair

SMALL_PAIRS = 500
SMALL_SIZES = (2, 3, 4, 5, 5, 5, 6, 6, 6, 6, 7, 7, 7, 7, 8, 8, 8, 9, 9, 10, 11, 12)
BRUTE_FORCE_SIZE = 5
# Ranges of sizes and their shares. The solver changes its paths at 64 and 128 vertices.
STRUCTURED_SIZES = {(20, 64): 0.82, (65, 128): 0.12, (129, 400): 0.06}
ORACLE_SECONDS_PER_VERTEX = 1.5e-4
PAPER_METHOD_SECONDS = 0.005
HANG_SECONDS = 30


def small_round(seed):
    random = seeded(seed)
    n = int(random.choice(SMALL_SIZES))
    pairs = small_pairs(random, SMALL_PAIRS, n)
    oracle = oracles.brute_force if n <= BRUTE_FORCE_SIZE else oracles.nauty
    totals = check(pairs, oracle(pairs), random)
    totals[f"of them against {oracle.__name__.replace('_', ' ')}"] = totals["cases"]
    return totals


def structured_round(seed):
    random = seeded(seed)
    band = random.choice(len(STRUCTURED_SIZES), p=list(STRUCTURED_SIZES.values()))
    least, most = list(STRUCTURED_SIZES)[band]
    pairs = structured_pair(random, least, most)
    (a,), (b,) = pairs.graphs
    unproved = not ca.are_isomorphic(a, b, timeout=HANG_SECONDS)
    truth = oracles.nauty_within(ORACLE_SECONDS_PER_VERTEX * pairs.first.n, pairs, verdict=unproved)
    totals = check(pairs, truth, random, timeout=HANG_SECONDS, paper_timeout=PAPER_METHOD_SECONDS)
    totals[f"of them on {least} to {most} vertices"] = totals["cases"]
    return totals


# The function of each kind of round, and how many rounds are worth sending to a process.
ROUNDS = {"small": (small_round, 4), "structured": (structured_round, 25)}


def _attempt(job):
    kind, seed = job
    try:
        return ROUNDS[kind][0](seed), None
    except (AssertionError, TimeoutError) as error:
        return Counter(failures=1), f"{kind}_round({seed}): {error!s:.2000}"


def soak(kind, wanted, seed, pool):
    """Run rounds until `wanted` cases are settled or one fails."""
    totals, done = Counter(failures=0), 0
    cases_per_round = 2 * SMALL_PAIRS if kind == "small" else 2
    with tqdm(total=wanted, desc=kind, unit="case", unit_scale=True, disable=None) as bar:
        while totals["cases"] < wanted and not totals["failures"]:
            rounds = -(-(wanted - totals["cases"]) // cases_per_round)
            jobs = [(kind, (seed, index)) for index in range(done, done + rounds)]
            done += rounds
            for counts, failure in pool.imap_unordered(_attempt, jobs, ROUNDS[kind][1]):
                totals.update(counts)
                bar.update(counts["cases"])
                if failure:
                    bar.write(failure, file=sys.stderr)
    return totals


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--small", type=int, default=10_000_000, help="number of small cases")
    parser.add_argument("--structured", type=int, default=100_000, help="number of larger cases")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--processes", type=int, default=os.cpu_count())
    options = parser.parse_args()
    try:
        print(f"Judged by {libraries.version('sparse')}.\n")
    except libraries.Unavailable as reason:
        sys.exit(f"the soak needs nauty's C library: {reason}")

    rows, failures = [], 0
    # The rounds make millions of containers, and collecting them so often would double the time.
    with multiprocessing.Pool(options.processes, gc.set_threshold, [100_000]) as pool:
        for kind in ROUNDS:
            start = time.perf_counter()
            totals = soak(kind, getattr(options, kind), options.seed, pool)
            failures += totals["failures"]
            names = sorted(totals, key=lambda name: (name != "cases", name[:2] != "of", name))
            rows += [f"| {kind} | {name} | {totals[name]:,} |" for name in names]
            rows.append(f"| {kind} | seconds | {time.perf_counter() - start:.0f} |")
    print("| kind | what | count |", "|---|---|--:|", *rows, sep="\n")
    sys.exit(failures > 0)


if __name__ == "__main__":
    main()
