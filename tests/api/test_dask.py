import gc
import operator
import time
import warnings

import dask.bag
import networkx as nx
import pytest
from dask.distributed import Client, LocalCluster, wait
from rdkit import Chem

import conauto_rs as ca
import conauto_rs.dask
from tests.support.samples import random_graphs


@pytest.fixture(scope="module", autouse=True)
def client():
    settings = {"n_workers": 2, "threads_per_worker": 1, "processes": True, "host": "127.0.0.1"}
    no_dashboard = {
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with LocalCluster(**settings, **no_dashboard) as cluster, Client(cluster) as client:
        yield client


@pytest.mark.parametrize(("partitions", "shards"), [(1, None), (7, None), (5, 2), (2, 9)])
def test_the_same_answers_as_on_one_machine(partitions, shards):
    graphs = random_graphs(600)
    bag = dask.bag.from_sequence(graphs, npartitions=partitions)
    assert ca.dask.certificates(bag).compute() == list(ca.certificates(graphs))
    assert ca.dask.classify(bag, shards=shards).compute() == ca.classify(graphs).tolist()
    assert ca.dask.unique(bag, shards=shards).compute() == list(ca.unique(graphs))


def test_lazy_and_empty_partitions_with_attributes():
    weights = dask.bag.from_sequence([0, 0, 3, 1, 0, 0, 1.0, 2], npartitions=4).filter(bool)
    bag = weights.map(lambda w: nx.Graph([(0, 1, {"w": w})]))
    assert ca.dask.classify(bag, edge_attr=["w"]).compute() == [0, 1, 1, 2]
    firsts = ca.dask.unique(bag, edge_attr=lambda data: data["w"])
    assert firsts.map(lambda graph: graph[0][1]["w"]).compute() == [3, 1, 2]
    assert ca.dask.unique(bag).count().compute() == 1


def test_a_graph_that_is_a_list_of_tuples_stays_as_it_is():
    graphs = [[("a", "b")], [(1, 2)], [(1, 1)]]
    bag = dask.bag.from_sequence(graphs, npartitions=2)
    assert ca.dask.unique(bag).compute() == [graphs[0], graphs[2]]


def test_files_are_read_by_the_workers(tmp_path):
    graphs, paths = random_graphs(90), [tmp_path / f"{i}.g6" for i in range(3)]
    for i, path in enumerate(paths):
        ca.write(path, graphs[30 * i : 30 * i + 30])
    bag = dask.bag.from_sequence(paths).map(ca.read).flatten()
    assert ca.dask.unique(bag).compute() == list(ca.unique(graphs))


def test_errors():
    bag = dask.bag.from_sequence([*random_graphs(5), None], npartitions=2)
    with pytest.raises(TypeError, match="partition 1: graph 2: None is not a graph"):
        ca.dask.classify(bag).compute()
    with pytest.raises(TypeError, match="Dask bag"):
        ca.dask.unique([])
    for keyword in ("timeout", "shards"):
        with pytest.raises(ValueError, match=keyword):
            ca.dask.unique(bag, **{keyword: -1})


@pytest.mark.parametrize("function", ["certificates", "classify", "unique"])
@pytest.mark.parametrize("held", ["persisted", "mapped", "scattered", "concatenated"])
def test_a_bag_that_only_the_result_keeps_on_the_cluster(client, function, held):
    graphs = random_graphs(60, seed=f"{function} {held}")
    if held == "scattered":
        bag = dask.bag.from_delayed(
            list(map(dask.delayed, client.scatter([graphs[:9], graphs[9:]])))
        )
    else:
        bag = dask.bag.from_sequence(graphs, npartitions=3).persist()
        wait(bag)
    if held == "mapped":
        bag = bag.map(ca.as_graph)
    if held == "concatenated":
        bag = dask.bag.concat([bag, dask.bag.from_sequence([])])
    bag = getattr(ca.dask, function)(bag)
    gc.collect()
    # Once this is back, the scheduler has heard of all that was released.
    client.submit(abs, 1, pure=False).result()
    expected = list(getattr(ca, function)(graphs))
    assert bag.compute() == expected
    bag = bag.persist()
    assert bag.compute() == expected


def test_results_are_bags_like_any_other():
    graphs = random_graphs(200)
    bag = dask.bag.from_sequence(graphs, npartitions=4).map(ca.as_graph)
    firsts, numbers = ca.dask.unique(bag), ca.dask.classify(bag)
    expected = list(ca.unique(graphs))
    assert dask.compute(firsts, numbers.max()) == (expected, len(expected) - 1)
    assert ca.dask.classify(ca.dask.unique(firsts)).compute() == list(range(len(expected)))
    pairs = dask.bag.zip(bag, numbers).compute()
    assert pairs == list(zip(graphs, ca.classify(graphs), strict=True))
    assert list(firsts.take(2)) == expected[:2]


def labelled_molecule(label):
    molecule = Chem.MolFromSmiles("CCO*")
    molecule.SetProp("_Name", label)
    molecule.GetAtomWithIdx(0).SetProp("label", label)
    molecule.GetBondWithIdx(0).SetProp("label", label)
    return molecule


def label_of(atom):
    return atom.GetProp("label") if atom.HasProp("label") else None


PROPERTY_READERS = [
    {"node_attr": lambda atom: label_of(atom)},
    {"edge_attr": operator.methodcaller("HasProp", "label"), "node_attr": label_of},
    {"node_attr": "label"},
    {"edge_attr": ["label"]},
    {"node_attr": lambda atom: atom.GetPropsAsDict().get("label")},
]


@pytest.mark.parametrize("keywords", PROPERTY_READERS)
def test_molecules_keep_their_properties(keywords):
    bag = dask.bag.from_sequence(map(labelled_molecule, "abac"), npartitions=2)
    assert ca.dask.classify(bag, **keywords).compute() == [0, 1, 0, 2]
    assert [m.GetProp("_Name") for m in ca.dask.unique(bag, **keywords).compute()] == list("abc")
    rows = dask.bag.from_sequence([{"mol": labelled_molecule(label)} for label in "aab"])
    key = operator.itemgetter("mol")
    assert ca.dask.classify(rows, key=key, **keywords).compute() == [0, 0, 1]


@pytest.mark.parametrize("keywords", PROPERTY_READERS)
def test_molecules_that_lost_their_properties_are_refused(keywords):
    bag = dask.bag.from_sequence(map(labelled_molecule, "abac"), npartitions=2)
    for stripped in (bag.persist(), bag.filter(bool)):
        with pytest.raises(ValueError, match="SetDefaultPickleProperties"):
            ca.dask.classify(stripped, **keywords).compute()
        assert ca.dask.classify(stripped).compute() == [0] * 4
        assert ca.dask.classify(stripped, node_attr=lambda a: a.GetSymbol()).compute() == [0] * 4


def test_a_property_that_only_some_molecules_have():
    # Made by `key`, since Dask may move the result of a `map` to another worker, which strips it.
    bag = dask.bag.from_sequence(["CCO", "C[C@H](N)O", "C[C@@H](N)O"])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        classes = ca.dask.classify(bag, key=Chem.MolFromSmiles, node_attr="_CIPCode")
        assert classes.compute() == [0, 1, 2]


@pytest.mark.parametrize("scheduler", [None, "threads", "processes"])
def test_rdkits_own_functions_as_keywords(scheduler):
    bag = dask.bag.from_sequence(["CCO", "OCC", "COC", "CC=O"], npartitions=2)
    firsts = ca.dask.unique(
        bag, key=Chem.MolFromSmiles, node_attr=Chem.Atom.GetSymbol, edge_attr=Chem.Bond.IsInRing
    )
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Running on a single-machine scheduler")
        assert firsts.compute(scheduler=scheduler, num_workers=1) == ["CCO", "COC"]


def test_warnings_reach_the_client():
    bag = dask.bag.from_sequence([nx.path_graph(3)] * 50, npartitions=1)
    for _ in range(2):
        with pytest.warns(UserWarning, match="colour") as caught:
            ca.dask.classify(bag, node_attr="colour").compute()
            patience = time.monotonic() + 30
            while not len(caught) and time.monotonic() < patience:
                time.sleep(0.01)
        assert len(caught) == 1


def test_the_scheme_reaches_the_workers():
    graph = ca.as_graph(nx.grid_2d_graph(12, 12, periodic=True))
    bag = dask.bag.from_sequence([graph])
    old, new = (ca.dask.certificates(bag, scheme=scheme).compute() for scheme in (1, None))
    assert old == [ca.certificate(graph, scheme=1)] != new == [ca.certificate(graph)]
