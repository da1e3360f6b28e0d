"""Jobs on collections and mining, which builds before release 0.3.0 cannot run."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import conauto_rs as ca

from .jobs import Call, Job, Plan


def can_run(package: Path, job: Job) -> bool:
    return getattr(job, "func", job).__module__ != __name__ or (package / "mining").is_dir()


def _packed(plans: Sequence[Plan]) -> ca.Graphs:
    return ca.Graphs(ca.Graph(**plan) for plan in plans)


def table_to_classes(columns: Mapping[str, Any]) -> Call:
    return lambda: ca.classify(ca.Graphs.from_table(columns, by="graph", threads=1), threads=1)


def certificates(plans: Sequence[Plan]) -> Call:
    graphs = _packed(plans)
    return lambda: list(ca.certificates(graphs, threads=1))


def census(network: Plan, k: int, per_node: bool) -> Call:
    return partial(ca.mining.census, ca.Graph(**network), k, per_node=per_node, threads=1)


def roles(network: Plan, radius: int) -> Call:
    graph = ca.Graph(**network)
    return lambda: ca.classify(ca.mining.neighborhoods(graph, radius), threads=1)


def count(pattern: Plan, network: Plan) -> Call:
    graphs = ca.Graph(**pattern), ca.Graph(**network)
    return partial(ca.mining.count, *graphs, distinct=True, induced=True, threads=1)


def count_in_each(pattern: Plan, plans: Sequence[Plan]) -> Call:
    return partial(ca.mining.count, ca.Graph(**pattern), _packed(plans), threads=1)


def frequent(plans: Sequence[Plan], max_edges: int) -> Call:
    return partial(ca.mining.frequent, _packed(plans), 1, max_edges=max_edges, threads=1)
