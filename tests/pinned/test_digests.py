"""Digests of the certificates of many seeded graphs, as release 0.2.0 gave them.

Each line of `digests.tsv` is a block of graphs: its kind, its seed, and a digest for each scheme.
A dash stands where scheme 1 is too slow. The file is never regenerated.
"""

from pathlib import Path

from tests.support.hooks import take_reached

from . import seeded

LINES = (Path(__file__).parent / "digests.tsv").read_text(encoding="utf-8").splitlines()
# The reductions leave a certificate's search nothing to jump over. A backjump only skips failures.
UNREACHED = {"backjump"}
# These would change certificates.
NOT_FOR_CERTIFICATES = {"group by hashes", "match by hashes", "classes round hubs"}


def changed_blocks():
    changed = []
    for kind, number, *digests in map(str.split, LINES):
        graphs = seeded.block(kind, int(number))
        for scheme, pinned in enumerate(digests, 1):
            if pinned != "-" and seeded.digest(graphs, scheme) != pinned:
                changed.append(f"block {number} of {kind} under scheme {scheme}")
    return changed


def test_certificates_are_unchanged_and_reach_every_strategy():
    take_reached()
    assert changed_blocks() == []
    assert {
        name for name, ran in take_reached().items() if not ran
    } - UNREACHED == NOT_FOR_CERTIFICATES
