"""What is the same in every run on a graph: answers, digests and counters."""

import hashlib
from collections.abc import Iterator

from .._core import Graph
from .._solve import automorphisms, canonical_form, match

Facts = dict[str, object]

_DIGEST_DIGITS = 32
# A larger order is stored as a digest.
_MAX_ORDER_BITS = 256


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:_DIGEST_DIGITS]


def facts_of(graph: Graph, shuffled: Graph, timeout: float | None) -> Facts:
    group = automorphisms(graph, timeout=timeout)
    form = canonical_form(graph, timeout=timeout)
    found = match(graph, shuffled, timeout=timeout)
    order, bits = group.order, group.order.bit_length()
    facts: Facts = {
        "nodes": graph.n,
        "edges": graph.edge_count,
        "order": str(order) if bits <= _MAX_ORDER_BITS else _digest(f"{order:x}".encode()),
        "orbits": len(group.orbits),
        "certificate": _digest(form.certificate),
        "matches its shuffle": bool(found),
    }
    for search, result in {"group": group, "canonical": form, "match": found}.items():
        facts |= {f"{search} {name}": count for name, count in result.stats._asdict().items()}
    return facts


def differences(before: list[Facts], now: list[Facts]) -> Iterator[str]:
    """A line for each fact that has changed. A later release may record further ones."""
    if len(before) != len(now):
        yield f": the number of graphs was {len(before)}, and is {len(now)}"
    for index, (old, new) in enumerate(zip(before, now, strict=False)):
        for name, value in old.items():
            if new.get(name) != value:
                yield f", graph {index}: {name} was {value}, and is {new.get(name)}"
