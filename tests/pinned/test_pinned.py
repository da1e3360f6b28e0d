"""What users may have stored. The files here are never regenerated; later formats add their own."""

import pickle
from pathlib import Path

import pytest

import conauto_rs as ca
from conauto_rs import families
from tests.support.hooks import KERNELS, STORAGES, using_kernel, with_storage

from .graphs import GRAPHS
from .tables import certificates_in

HERE = Path(__file__).parent
CERTIFICATES = certificates_in("scheme-1.tsv")
# Hard cores, chosen so that every strategy runs on some. Each certificate is its own input.
HARD_CORES = certificates_in("scheme-2.tsv")


def load(name):
    return pickle.loads((HERE / f"{name}-1.pickle").read_bytes())


@pytest.fixture(params=KERNELS)
def kernel(request):
    with using_kernel(request.param):
        yield


@pytest.mark.parametrize("name", GRAPHS)
def test_certificates_are_unchanged(name, kernel):
    graph = families.shuffle(GRAPHS[name](), seed=1)
    for storage in STORAGES:
        assert ca.certificate(with_storage(graph, storage), scheme=1) == CERTIFICATES[name]


@pytest.mark.parametrize("name", HARD_CORES)
def test_certificates_of_hard_cores_are_unchanged(name, kernel):
    graph = families.shuffle(ca.Graph.from_certificate(HARD_CORES[name]), seed=1)
    for storage in STORAGES:
        assert ca.certificate(with_storage(graph, storage), scheme=2) == HARD_CORES[name]


@pytest.mark.parametrize("name", GRAPHS)
def test_scheme_2_differs_only_on_hard_cores(name):
    assert ca.certificate(GRAPHS[name](), scheme=2) == HARD_CORES.get(name, CERTIFICATES[name])


@pytest.mark.parametrize("name", CERTIFICATES)
def test_stored_certificates_give_their_graphs_back(name):
    assert ca.are_isomorphic(ca.Graph.from_certificate(CERTIFICATES[name]), GRAPHS[name]())


def test_a_pickled_graph_loads():
    graph = load("graph")
    assert (graph.nodes, graph.directed) == (("a", ("b", 1), 3), True)
    assert graph.edges == [("a", ("b", 1)), ("a", ("b", 1)), (3, 3)]
    assert (graph.node_colors, graph.edge_colors) == (["x", None, 2.5], [1, 2, None])


def test_a_pickled_graph_keeps_colours_that_have_no_bytes():
    assert load("graph-objects").node_colors == [frozenset({1, 2}), "x"]


def test_a_pickled_match_loads():
    match = load("match")
    assert match.mapping == {"a": 2, "b": 1, "c": 0}
    assert tuple(match.stats) == (2, 2, 0)


def test_a_pickled_group_loads():
    group = load("group")
    assert (group.order, group.orbits) == (2, [["a", "c"], ["b"]])
    assert group.generators == [{"a": "c", "c": "a"}]


def test_a_pickled_canonical_form_loads():
    form = load("canonical-form")
    path = ca.as_graph([("a", "b"), ("b", "c")])
    assert sorted(form.labeling) == ["a", "b", "c"]
    assert path.relabel(form.labeling) == form.graph == ca.Graph.from_certificate(form.certificate)
    assert form.group.order == 2


def test_a_written_edge_list_opens():
    (graph,) = ca.read(HERE / "edge-list-1.csv")
    assert graph.directed
    assert graph.edges == [("a b", "7"), ("a b", "7"), ("7", "ü")]
    assert graph.edge_colors == [1, 2, 3]
