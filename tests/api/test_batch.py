import itertools
import os
import sys

import networkx as nx
import numpy as np
import pytest

import conauto_rs as ca
from tests.support.processes import run_python
from tests.support.samples import class_numbers, endless_graph, random_graphs

FUNCTIONS = [ca.certificates, ca.classify, ca.unique]


@pytest.mark.parametrize("threads", [None, 1, 2, 7])
@pytest.mark.parametrize("count", [0, 1, 2, 65, 9000])
def test_results_do_not_depend_on_threads(threads, count):
    graphs = random_graphs(count)
    expected = class_numbers(graphs)
    assert list(ca.certificates(graphs, threads=threads)) == list(map(ca.certificate, graphs))
    numbers = ca.classify(iter(graphs), threads=threads)
    assert numbers.dtype == np.int64 and numbers.flags.writeable
    assert numbers.tolist() == expected
    firsts = [graphs[expected.index(number)] for number in sorted(set(expected))]
    assert list(map(id, ca.unique(graphs, threads=threads))) == list(map(id, firsts))


def test_mixed_kinds_and_sizes():
    big = nx.path_graph(20_000)
    graphs = [nx.path_graph(3), big, [("a", "b"), ("a", "c")], np.eye(3), ca.as_graph(big)]
    assert ca.classify(graphs).tolist() == [0, 1, 0, 2, 1]
    assert list(map(id, ca.unique(graphs))) == [id(graphs[i]) for i in (0, 1, 3)]
    assert ca.classify(np.stack([np.eye(3), np.ones((3, 3)), np.eye(3)])).tolist() == [0, 1, 0]


def test_attributes():
    graphs = [nx.Graph([(0, 1, {"w": w})]) for w in (1, 2, 1.0)]
    assert ca.classify(graphs).tolist() == [0, 0, 0]
    assert ca.classify(graphs, edge_attr="w").tolist() == [0, 1, 0]


@pytest.mark.parametrize("function", [ca.certificates, ca.unique])
def test_an_endless_stream_is_read_only_a_little_ahead(function):
    counter = itertools.count()
    results = function((ca.Graph(1, node_colors=[i]) for i in counter), threads=2)
    assert len(list(itertools.islice(results, 20_000))) == 20_000
    assert next(counter) < 25_000


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize(
    ("culprit", "error"),
    [
        (None, TypeError),
        (np.zeros((2, 3)), ValueError),
        (ca.Graph(1, node_colors=[frozenset()]), TypeError),
    ],
)
def test_an_error_names_its_graph_and_follows_all_earlier_results(threads, culprit, error):
    graphs, results = [*random_graphs(777), culprit, ca.Graph(1), None], []
    with pytest.raises(error, match=r"^graph 777: "):
        for certificate in ca.certificates(graphs, threads=threads):
            results.append(certificate)
    assert results == list(map(ca.certificate, graphs[:777]))
    with pytest.raises(error, match=r"^graph 777: "):
        ca.classify(graphs, threads=threads)


def test_an_error_of_the_source_stays_itself():
    mine = ValueError("mine")

    def graphs():
        yield from random_graphs(5)
        raise mine

    with pytest.raises(ValueError) as caught:
        ca.classify(graphs())
    assert caught.value is mine
    assert (str(mine), mine.__notes__) == ("mine", ["while reading graph 5"])


@pytest.mark.parametrize("threads", [1, 2])
def test_the_timeout_is_for_each_graph(threads):
    hard = endless_graph()
    with pytest.raises(TimeoutError, match=r"^graph 300: "):
        ca.classify([*random_graphs(300), hard, hard, None], timeout=0.5, threads=threads)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_bad_arguments_fail_at_the_call(function):
    for keywords in ({"threads": 0}, {"timeout": -1}):
        with pytest.raises(ValueError, match=next(iter(keywords))):
            function([], **keywords)
    for keywords in ({"threads": 1.5}, {"timeout": "1"}, {"node_attr": {"a"}}):
        with pytest.raises(TypeError, match=next(iter(keywords))):
            function([], **keywords)
    for graphs in (ca.Graph(1), "graphs.g6"):
        with pytest.raises(TypeError, match="graphs"):
            function(graphs)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_progress_counts_the_graphs_read(function, capsys):
    list(function(random_graphs(500)))
    assert capsys.readouterr().err == ""
    list(function(random_graphs(500), progress=True))
    assert "500/500" in capsys.readouterr().err


def test_progress_without_tqdm_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "tqdm.auto", None)
    with pytest.raises(ImportError, match="extra 'progress'"):
        ca.certificates([], progress=True)


def test_batches_nest():
    graphs = random_graphs(3000)
    assert ca.classify(ca.unique(ca.unique(graphs))).tolist() == sorted(set(class_numbers(graphs)))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_child_can_start_batches_and_finish_its_parents():
    output = run_python("""
        import multiprocessing
        import conauto_rs as ca

        graphs = [ca.families.gnp(40, 0.2, seed=seed % 50) for seed in range(5000)]
        expected = list(ca.certificates(graphs, threads=3))
        running = ca.certificates(graphs, threads=3)
        first = next(running)

        def work(_):
            return [first, *running] == list(ca.certificates(graphs, threads=3)) == expected

        with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
            print(pool.map(work, range(2), chunksize=1), work(0))
    """)
    assert output == "[True, True] True"


@pytest.mark.parametrize("threads", [1, 2])
def test_key_makes_each_items_graph_once(threads):
    graphs, asked = random_graphs(300), []
    names = [f"graph {i}" for i in range(300)]

    def key(name):
        asked.append(name)
        return graphs[int(name.split()[1])]

    expected = class_numbers(graphs)
    firsts = [names[expected.index(number)] for number in sorted(set(expected))]
    assert list(ca.unique(names, key=key, threads=threads)) == firsts
    assert asked == names
    assert ca.classify(names, key=key, threads=threads).tolist() == expected
    assert list(ca.certificates(names, key=key)) == list(map(ca.certificate, graphs))


def test_attributes_and_errors_with_a_key():
    def weighted(weight):
        return nx.Graph([(0, 1, {"w": 1 / weight})])

    assert list(ca.unique([1, 2, 1.0], key=weighted, edge_attr="w")) == [1, 2]
    with pytest.raises(ZeroDivisionError) as caught:
        ca.classify([1, 0], key=weighted)
    assert caught.value.__notes__ == ["while reading graph 1"]
    with pytest.raises(TypeError, match=r"^graph 0: None is not a graph"):
        ca.classify([1], key={}.get)
    with pytest.raises(TypeError, match="key must be a function"):
        ca.unique([], key="graph")
    # A key that runs out of items must not pass for the end of the input.
    with pytest.raises(RuntimeError, match="StopIteration"):
        ca.classify([iter([[]]), iter([])], key=next)
