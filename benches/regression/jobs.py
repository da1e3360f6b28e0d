"""The work that is measured, in a form that can be sent to any build of the package.

Older builds import this module too, so it uses only the interface of the first release.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import conauto_rs as ca

Plan = dict[str, Any]  # the arguments of `Graph`; an older build may not open a newer one's pickle
Call = Callable[[], Any]
# A job builds its inputs, which is not measured, and returns the call that is.
Job = Callable[[], Call]


def plan(graph: ca.Graph) -> Plan:
    numbered = graph.relabel({node: index for index, node in enumerate(graph.nodes)})
    return {
        "n": graph.n,
        "edges": np.array(numbered.edges, dtype=np.int32).reshape(-1, 2),
        "directed": graph.directed,
        "node_colors": numbered.node_colors,
        "edge_colors": numbered.edge_colors,
        "multigraph": True,
    }


def _each(function: Callable[[Any], object], inputs: Sequence[object]) -> Call:
    return lambda: [function(item) for item in inputs]


def _graphs(plans: Sequence[Plan]) -> list[ca.Graph]:
    return [ca.Graph(**plan) for plan in plans]


def groups(plans: Sequence[Plan]) -> Call:
    return _each(ca.automorphisms, _graphs(plans))


def certificates(plans: Sequence[Plan]) -> Call:
    return _each(ca.certificate, _graphs(plans))


def verdicts(firsts: Sequence[Plan], seconds: Sequence[Plan]) -> Call:
    pairs = list(zip(_graphs(firsts), _graphs(seconds), strict=True))
    return lambda: [ca.are_isomorphic(a, b) for a, b in pairs]


def batch(plans: Sequence[Plan]) -> Call:
    graphs = _graphs(plans)
    return lambda: list(ca.certificates(graphs, threads=1))


def certificates_from_networkx(edge_lists: Sequence[object]) -> Call:
    import networkx as nx  # slow under callgrind, so only for the jobs that need it

    return _each(ca.certificate, [nx.Graph(edges) for edges in edge_lists])


def building(*arguments: Any, **options: Any) -> Call:
    return partial(ca.Graph, *arguments, **options)


def conversion(source: Any, **options: Any) -> Call:
    return partial(ca.as_graph, source, **options)


def reading(path: Path) -> Call:
    return lambda: list(ca.read(path))
