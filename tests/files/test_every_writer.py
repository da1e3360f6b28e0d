"""Whatever another program writes is read as the right graph or refused, never as another graph."""

import os
import random
import shutil
import warnings

import pytest

import conauto_rs as ca
from tests.support.peers import nauty_tools

nx = pytest.importorskip("networkx")
for library in ("igraph", "pandas", "scipy"):
    pytest.importorskip(library)

from tests.files.writers import WRITERS  # noqa: E402

# More rounds make a longer search: WRITER_ROUNDS=50 pytest tests/files/test_every_writer.py
ROUNDS = int(os.environ.get("WRITER_ROUNDS", "1"))
NAMES = ["Ann", "Bob", "Cyd", "Dee", "Eve", "Flo", "Gus", "Hal", "Ivy", "Joe"]


def shapes(rng, lacks):
    yield from (nx.path_graph(n) for n in (2, 3, 4))
    yield from (nx.cycle_graph(n) for n in (3, 4, 5))
    yield from (nx.empty_graph(n) for n in (1, 2, 3))
    yield from (nx.complete_graph(4), nx.star_graph(3), nx.petersen_graph())
    yield from (nx.random_regular_graph(degree, 6, seed=rng) for degree in (1, 2, 3))
    for n in (2, 3, 3, 4, 5, 9):
        graph = nx.gnp_random_graph(n, rng.random(), rng, "d" not in lacks and rng.random() < 0.5)
        if "l" not in lacks and rng.random() < 0.3:
            graph.add_edge(*[rng.randrange(n)] * 2)
        if "p" not in lacks and rng.random() < 0.3:
            graph = (nx.MultiDiGraph if graph.is_directed() else nx.MultiGraph)(graph)
            graph.add_edges_from(list(graph.edges())[:2])
        yield graph


def graphs(rng, lacks):
    for _ in range(ROUNDS):
        for graph in shapes(rng, lacks):
            if "s" in lacks and graph.number_of_edges() < 2:
                continue
            n = len(graph)
            names = rng.choice(
                [range(n), range(1, n + 1), rng.sample(range(n), n), NAMES, "abcdefghij"]
            )
            graph = nx.relabel_nodes(graph, dict(zip(graph, names, strict=False)))
            if rng.random() < 0.4:
                for *_, data in graph.edges(data=True):
                    data["weight"] = rng.randrange(2, 6)
            yield graph


def expected(graph, writer):
    """What the file holds, and the keywords that its reader has to be given."""
    graph = graph.copy()
    if "i" not in writer.keeps:
        graph.remove_nodes_from(list(nx.isolates(graph)))
    has_weights = "w" in writer.keeps and nx.is_weighted(graph)
    keywords = {"edge_attr": "weight"} if has_weights and writer.has_attributes else {}
    if graph.is_directed() and "d" not in writer.keeps:
        keywords["directed"] = True
    return ca.as_graph(graph, edge_attr="weight" if has_weights else None), keywords


@pytest.mark.parametrize("name", WRITERS)
def test_the_right_graph_or_an_error(tmp_path, name):
    if name.startswith("nauty") and not nauty_tools.find("listg"):
        pytest.skip("nauty's tools are not installed")
    writer, bare = WRITERS[name], tmp_path / "graph"
    path = bare.with_suffix(writer.extension)
    misread, written = [], 0
    for graph in graphs(random.Random(name), writer.lacks):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                writer.write(graph, path)
            except Exception:
                # Some writers fail on a graph without edges.
                if graph.number_of_edges():
                    raise
                continue
            written += 1
            right, keywords = expected(graph, writer)
            for file in (path, shutil.copy(path, bare)):
                try:
                    found = list(ca.read(file, **keywords))
                except ValueError:
                    if writer.is_read:
                        raise
                    continue
                is_nothing = not found and not writer.is_read and not graph.number_of_edges()
                if not (is_nothing or (len(found) == 1 and ca.are_isomorphic(found[0], right))):
                    misread.append((file.name, file.read_bytes()[:200]))
    assert written > 10
    assert not misread
