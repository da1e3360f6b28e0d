"""Runs networkx's own tests with our backend, and counts the calls that it answers.

`python -m tests.networkx_suite [pytest's options]`
"""

import os
import sys
import tempfile
from collections import Counter

import networkx as nx
import pytest


def counting(name, function, answered, declined):
    def counted(*arguments, **keywords):
        answered[name] += 1
        try:
            return function(*arguments, **keywords)
        except NotImplementedError:
            answered[name] -= 1
            declined[name] += 1
            raise

    return counted


def main():
    backend, answered, declined = nx.utils.backends.backends["conauto"].load(), Counter(), Counter()
    known = nx.utils.backends._registered_algorithms
    names = sorted(name for name, function in known.items() if "conauto" in function.backends)
    for name in names:
        setattr(backend, name, counting(name, getattr(backend, name), answered, declined))
    os.environ.update(NETWORKX_TEST_BACKEND="conauto", NETWORKX_FALLBACK_TO_NX="True")
    options = ["--pyargs", "networkx", "--quiet"]
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)  # away from our own settings for pytest
        status = pytest.main([*options, "-p", "no:cacheprovider", *sys.argv[1:]])
    print(f"\n| networkx {nx.__version__} | answered | declined |\n|---|--:|--:|")
    for name in names:
        print(f"| {name} | {answered[name]:,} | {declined[name]:,} |")
    is_idle = not answered.total() or any(declined[name] > answered[name] for name in names)
    sys.exit(status or ("the backend left most calls to networkx" if is_idle else 0))


if __name__ == "__main__":
    main()
