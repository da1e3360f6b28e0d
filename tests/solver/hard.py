"""Structured graphs of 129 to 3,000 vertices against Traces: `python -m tests.solver.hard`.

A seed gives a recipe: a regular core, and up to four layers built on it. The near miss follows the
same recipe, with one twist.
"""

import argparse
import math
import sys
import time
from collections import Counter
from contextlib import suppress
from random import Random

import igraph
import numpy as np
from tqdm import tqdm

import conauto_rs as ca
from tests.support.hooks import KERNELS, STORAGES, take_reached, using_kernel, with_storage
from tests.support.peers import libraries

from . import hard_cores
from .hard_layers import LAYERS, MAX_LINKS, chains, copies, hanging, twins
from .hard_models import MODELS
from .hard_oracle import ENGINES, Oracle
from .oracles import LOG_ORDER_TOLERANCE

CORES = [*hard_cores.CORES, *MODELS]
SIZES = range(129, 3001)
ROOMS = [150] * 8 + [200] * 8 + [300] * 8 + [450] * 4 + [800] * 2 + [1400, 2800]
# Dense storage takes a matrix for each kind of link.
MAX_DENSE_VERTICES = 1000
# Checking a generator takes a pass over all arcs, so of many only a sample is checked.
MAX_GENERATORS = 12
# The paper's method is exponential on many of these graphs.
PAPER_SECONDS = 0.005


class _Draw(Random):
    """Draws a recipe. Of the calls of `twist`, only the one with a given number is true."""

    def __init__(self, seed, *, twisted=None):
        super().__init__(seed)
        self.twisted, self.twists, self.names = twisted, 0, set()
        self.is_styled = self.random() < 0.35

    def twist(self):
        self.twists += 1
        return self.twists - 1 == self.twisted

    def sketch(self):
        return self.grow(self.choice(ROOMS), self.choice([0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 3, 4]))

    def grow(self, room, depth):
        room = max(room, 8)
        step = self.choice([*LAYERS, chains, copies, hanging, twins] if depth else CORES)
        self.names.add(step.__name__)
        if not depth:
            return step(self, room)
        sketch = step(self, lambda room: self.grow(room, depth - 1), room)
        if sketch.n > SIZES[-1] or len(sketch.links) > MAX_LINKS:
            raise _TooLarge
        return sketch


class _TooLarge(Exception):
    pass


def near_pair(seed):
    """A drawing, a near miss that may be isomorphic to it after all, and their recipe's steps."""
    random = Random(seed)
    while True:
        draw = _Draw(recipe := random.getrandbits(64))
        try:
            if (first := draw.sketch()).n not in SIZES:
                continue
            second = _Draw(recipe, twisted=random.randrange(draw.twists)).sketch()
        except _TooLarge:
            continue
        directed, shuffler = first.has_arcs or second.has_arcs, np.random.RandomState(seed)
        if second.n in SIZES:
            pair = [one.drawn(directed).shuffled(shuffler) for one in (first, second)]
            # A numbering that follows the construction leads the search along unusual paths.
            return [first.drawn(directed) if seed % 4 == 0 else pair[0], pair[1]], draw.names


def _check_group(drawing, group, random):
    generators = group.generators
    for moves in random.sample(generators, min(len(generators), MAX_GENERATORS)):
        assert moves, "a generator is the identity"
        assert drawing.maps_onto(drawing, moves), "a generator is no automorphism"
    # The stabiliser chain raises unless the generators reach the stated order.
    assert drawing.maps_onto(drawing, group.sample(1, seed=0)[0]), "a product is no automorphism"


def _least_of_orbits(group, n):
    least = np.arange(n)
    for orbit in group.orbits:
        least[orbit] = min(orbit)
    return least


def _check_scheme(pair, scheme, random, timeout):
    """The forms of a pair, once shuffles, storages and kernels are seen to change nothing."""
    options = {"scheme": scheme, "timeout": timeout}
    forms = [ca.canonical_form(drawing.graph, **options) for drawing in pair]
    drawing, form = random.choice(list(zip(pair, forms, strict=True)))
    _check_group(drawing, form.group, random)
    for _ in range(scheme):
        copy = drawing.shuffled(np.random.RandomState(random.getrandbits(32)))
        assert ca.certificate(copy.graph, **options) == form.certificate, "a shuffle changes it"
    for storage in STORAGES if drawing.n <= MAX_DENSE_VERTICES else ["sparse"]:
        with using_kernel(random.choice(KERNELS)):
            other = ca.canonical_form(with_storage(drawing.graph, storage), **options)
        assert other.certificate == form.certificate, f"{storage} storage changes the certificate"
        assert other.group.generators == form.group.generators, f"{storage} changes generators"
        assert other.stats == form.stats, f"{storage} storage changes the counters"
    return forms


def _check_matches(pair, same, random, timeout):
    copy = pair[0].shuffled(np.random.RandomState(random.getrandbits(32)))
    for (a, b), expected in [((pair[0], copy), True), (random.sample(pair, 2), same)]:
        mapping = ca.find_isomorphism(a.graph, b.graph, timeout=timeout)
        assert (mapping is not None) == expected, f"the match does not say {expected}"
        assert mapping is None or a.maps_onto(b, mapping), "the mapping is wrong"
    classes = ca.classify(
        [one.graph for one in (pair[0], copy, pair[1])], timeout=timeout, threads=1
    )
    assert classes.tolist() == [0, 0, int(not same)], "the classes are wrong"


def _check_backjumps(pair, same):
    """Only the paper's method jumps back often, since the others take components apart first."""
    with suppress(TimeoutError):
        found = ca.match(*(one.graph for one in pair), method="conauto-1.2", timeout=PAPER_SECONDS)
        assert (found.mapping is not None) == same, "the paper's method has another verdict"
        return found.stats.backjumps > 0
    return False


def _prove_orbits(drawing, group):
    """Automorphisms that generate a group of the right order have the right orbits."""
    assert all(drawing.maps_onto(drawing, moves) for moves in group.generators)
    group.sample(1, seed=0)
    moves = [move for moves in group.generators for move in moves.items()]
    orbits = igraph.Graph(drawing.n, moves).connected_components()
    assert sorted(map(sorted, orbits)) == sorted(map(sorted, group.orbits)), "orbits are wrong"


def _check_against(verdict, pair, groups, same):
    assert verdict.isomorphic == same, f"{verdict.engine} has another verdict"
    for at, (drawing, group) in enumerate(zip(pair, groups, strict=True)):
        order, expected = math.log10(group.order), verdict.log10_orders[at]
        is_close = math.isclose(order, expected, abs_tol=LOG_ORDER_TOLERANCE)
        assert is_close or math.isinf(expected), f"{verdict.engine} finds another order"
        # Where pieces hang, Traces's orbits are sometimes too small or too large.
        if verdict.orbits and (_least_of_orbits(group, drawing.n) != verdict.orbits[at]).any():
            _prove_orbits(drawing, group)


def check(seed, oracle, timeout, old_timeout):
    """Asserts that all agree on one graph and its near miss, and counts what they were like."""
    (pair, steps), random = near_pair(seed), Random(seed)
    totals = Counter(["pairs", *(f"with {step}" for step in steps)])
    take_reached()
    forms = _check_scheme(pair, 2, random, timeout)
    same, groups = forms[0].certificate == forms[1].certificate, [form.group for form in forms]
    _check_matches(pair, same, random, timeout)
    alone = ca.automorphisms(pair[0].graph, timeout=timeout)
    assert (alone.order, alone.orbits) == (groups[0].order, groups[0].orbits), "two groups differ"
    _check_group(pair[0], alone, random)
    orbit = random.choice(alone.orbits)
    fixing = alone.stabilizer([random.choice(orbit)], timeout=timeout)
    assert fixing.order * len(orbit) == alone.order, "a stabiliser has the wrong index"
    reached = take_reached()
    reached["backjump"] |= _check_backjumps(pair, same)
    try:
        old = _check_scheme(pair, 1, random, old_timeout)
    except TimeoutError:
        totals["too slow for scheme 1"] += 1
    else:
        assert (old[0].certificate == old[1].certificate) == same, "the schemes' verdicts differ"
        for before, now in zip(old, forms, strict=True):
            assert before.group.order == now.group.order, "the schemes' orders differ"
            assert before.group.orbits == now.group.orbits, "the schemes' orbits differ"
            assert now.certificate[0] == 2 or now.certificate == before.certificate, "a soft graph"
    try:
        if verdict := oracle.judge(pair):
            _check_against(verdict, pair, groups, same)
    except AssertionError:
        # Traces sometimes gives isomorphic graphs different forms.
        if not (verdict := oracle.judge(pair, ["bliss"], timeout)):
            raise
        _check_against(verdict, pair, groups, same)
        totals["on which bliss overruled Traces"] += 1
    totals[f"judged by {verdict.engine if verdict else 'no other solver'}"] += 1
    totals.update({f"reached {name}": int(ran and bool(verdict)) for name, ran in reached.items()})
    totals["not isomorphic"] += not same
    totals["directed"] += pair[0].directed
    totals["over 1,000 vertices"] += pair[0].n > 1000
    totals["labelled by scheme 2"] += forms[0].certificate[0] == 2
    return totals


def _check_patiently(*arguments):
    """A busy machine can make any one call late."""
    with suppress(TimeoutError):
        return check(*arguments)
    return check(*arguments)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pairs", type=int, default=100_000)
    parser.add_argument("--seed", type=int, default=0, help="that of the first pair")
    parser.add_argument("--timeout", type=float, default=10, help="seconds a call of scheme 2")
    parser.add_argument("--others", type=float, default=0.5, help="the same for other solvers")
    options = parser.parse_args()
    try:
        oracle = Oracle(options.others)
    except libraries.Unavailable as reason:
        sys.exit(f"this needs the libraries of nauty and bliss: {reason}")
    print(f"Judged by {', then '.join(map(libraries.version, ENGINES))}.\n")
    totals, start = Counter(failures=0), time.process_time()
    seeds = range(options.seed, options.seed + options.pairs)
    with oracle:
        for seed in tqdm(seeds, unit="pair", disable=None):
            try:
                totals.update(_check_patiently(seed, oracle, options.timeout, options.others))
            except KeyboardInterrupt:
                break
            # A panic is no `Exception`.
            except BaseException as error:
                totals["too slow" if isinstance(error, TimeoutError) else "failures"] += 1
                tqdm.write(f"--seed {seed} --pairs 1: {error!r:.500}", file=sys.stderr)
    totals["seconds of processor time, without other solvers"] = round(time.process_time() - start)
    lines = (f"| {name} | {count:,} |" for name, count in sorted(totals.items()))
    print("| what | count |", "|---|--:|", *lines, sep="\n")
    sys.exit(totals["failures"] > 0)


if __name__ == "__main__":
    main()
