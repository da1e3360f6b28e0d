"""From another library's object to the answer, against that library's own way. One thread."""

from __future__ import annotations

import argparse
import importlib.util
import sys
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import igraph
import networkx
import rustworkx
import scipy.sparse
from rdkit import Chem, RDConfig, rdBase

import conauto_rs as ca

from . import report
from .timing import clocked

Runner = Callable[[], Sequence[object]]


@dataclass(frozen=True)
class Contest:
    """Both runners answer the same items. `target` is the least speed-up that is wanted."""

    call: str
    against: str
    target: float
    ours: Runner
    theirs: Runner
    # Whether the answers are the same values, and not just answers to the same question.
    comparable: bool = True


def _molecules(_: list[ca.Graph]) -> list[Contest]:
    lines = (Path(RDConfig.RDDataDir) / "NCI" / "first_5K.smi").read_text().splitlines()
    with rdBase.BlockLogs():
        parsed = [Chem.MolFromSmiles(line.split()[0]) for line in lines]
    molecules = [molecule for molecule in parsed if molecule is not None]
    contest = Contest(
        "`certificate` of an RDKit molecule",
        "`Chem.MolToSmiles`",
        1.2,
        lambda: [ca.certificate(molecule) for molecule in molecules],
        lambda: [Chem.MolToSmiles(molecule) for molecule in molecules],
        comparable=False,
    )
    return [contest]


def _igraph(graphs: list[ca.Graph]) -> list[Contest]:
    colored = [igraph.Graph(g.n, g.edges, vertex_attrs={"label": g.node_colors}) for g in graphs]
    pairs = list(pairwise(colored))
    return [
        Contest(
            "`certificate` of a coloured igraph graph",
            "its `canonical_permutation`",
            1.5,
            lambda: [ca.certificate(graph, node_attr="label") for graph in colored],
            lambda: [graph.canonical_permutation(color=graph.vs["label"]) for graph in colored],
            comparable=False,
        ),
        Contest(
            "`are_isomorphic` of two igraph graphs, mostly of different sizes",
            "its `isomorphic`",
            0.5,
            lambda: [ca.are_isomorphic(a, b) for a, b in pairs],
            lambda: [a.isomorphic(b) for a, b in pairs],
        ),
    ]


def _rustworkx(graphs: list[ca.Graph]) -> list[Contest]:
    def convert(graph: ca.Graph) -> Any:
        result = rustworkx.PyGraph()
        result.add_nodes_from(range(graph.n))
        result.add_edges_from_no_data(graph.edges)
        return result

    pairs = [(convert(graph), convert(graph)) for graph in graphs]
    contest = Contest(
        "`are_isomorphic` of two equal rustworkx graphs",
        "its `is_isomorphic`",
        1.0,
        lambda: [ca.are_isomorphic(a, b) for a, b in pairs],
        lambda: [rustworkx.is_isomorphic(a, b) for a, b in pairs],
    )
    return [contest]


def _scipy(graphs: list[ca.Graph]) -> list[Contest]:
    dense = [graph.to_numpy() for graph in graphs]

    def contest(layout: str) -> Contest:
        sparse = [scipy.sparse.coo_array(matrix).asformat(layout) for matrix in dense]
        return Contest(
            f"`certificate` of a small SciPy matrix ({layout})",
            "ours of a dense array of bytes",
            0.7,
            lambda: [ca.certificate(matrix) for matrix in sparse],
            lambda: [ca.certificate(matrix) for matrix in dense],
        )

    return [contest("csr"), contest("coo")]


def _dicts(graphs: list[ca.Graph]) -> list[Contest]:
    def contest(rows: str, export: Callable[[Any], Any], load: Callable[[Any], Any]) -> Contest:
        dicts = [export(graph.to_networkx()) for graph in graphs]
        return Contest(
            f"`certificates` of dicts of {rows}",
            f"networkx's `{load.__name__}` alone",
            1.0,
            lambda: list(ca.certificates(dicts, threads=1)),
            lambda: [len(load(neighbors)) for neighbors in dicts],
            comparable=False,
        )

    return [
        contest("lists", networkx.to_dict_of_lists, networkx.from_dict_of_lists),
        contest("dicts", networkx.to_dict_of_dicts, networkx.from_dict_of_dicts),
    ]


def _geometric(graphs: list[ca.Graph]) -> list[Contest]:
    if importlib.util.find_spec("torch_geometric") is None:
        print("PyTorch Geometric is left out: `make test-torch` installs it.", file=sys.stderr)
        return []
    torch, pyg = map(importlib.import_module, ("torch", "torch_geometric"))

    def convert(graph: ca.Graph) -> Any:
        arcs = torch.tensor([*graph.edges, *((v, u) for u, v in graph.edges)]).T.contiguous()
        return pyg.data.Data(x=torch.tensor(graph.node_colors)[:, None], edge_index=arcs)

    dataset = [convert(graph) for graph in graphs]
    contest = Contest(
        "`certificates` of coloured PyTorch Geometric graphs",
        "its `to_networkx` alone",
        1.0,
        lambda: list(ca.certificates(dataset, node_attr="x", threads=1)),
        lambda: [len(pyg.utils.to_networkx(data, node_attrs=["x"])) for data in dataset],
        comparable=False,
    )
    return [contest]


LIBRARIES = {
    "rdkit": _molecules,
    "igraph": _igraph,
    "rustworkx": _rustworkx,
    "scipy": _scipy,
    "dicts": _dicts,
    "geometric": _geometric,
}


def _microseconds(contest: Contest, rounds: int) -> tuple[float, float]:
    """Ours and theirs for one item, each the best of rounds that they run in turns."""
    ours, theirs = [], []
    for _ in range(rounds):
        (our_time, answers), (their_time, expected) = clocked(contest.ours), clocked(contest.theirs)
        if contest.comparable and answers != expected:
            raise AssertionError(f"{contest.call}: the answers differ")
        ours.append(our_time * 1e6 / len(answers))
        theirs.append(their_time * 1e6 / len(answers))
    return min(ours), min(theirs)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benches.objects", description=__doc__)
    parser.add_argument("collection", type=Path, help="the TU folder NCI1, or one like it")
    parser.add_argument("--rounds", type=int, default=7, help="the best of these counts")
    parser.add_argument("--only", nargs="+", choices=LIBRARIES, default=list(LIBRARIES))
    arguments = parser.parse_args()
    graphs = list(ca.read(arguments.collection))
    # A few of the molecules have dative bonds.
    warnings.filterwarnings("ignore", message="a molecule's stereochemistry")

    rows, missed = [], False
    for contest in (one for name in arguments.only for one in LIBRARIES[name](graphs)):
        ours, theirs = _microseconds(contest, arguments.rounds)
        is_met = theirs / ours >= contest.target
        missed |= not is_met
        figures = f"{ours:.2f}", f"{theirs:.2f}", report.times(theirs / ours), f"{contest.target}x"
        rows.append([contest.call, contest.against, *figures, report.verdict(is_met)])
    header = ["call", "against", "ours, µs", "theirs, µs", "speed-up", "wanted", ""]
    print(report.table(header, rows, labels=2))
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
