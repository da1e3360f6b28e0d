import networkx as nx
import pytest

import conauto_rs as ca
from tests.support.samples import endless_graph

PATH, CYCLE = nx.path_graph(3), nx.cycle_graph(3)


@pytest.mark.parametrize("threads", [1, 3])
def test_bad_items_keep_their_places(threads):
    items = [PATH, None, CYCLE, "text", ca.Graph(0)] * 200
    keywords = {"errors": "skip", "threads": threads}
    with pytest.warns(UserWarning, match="skipped 400 graph.*graph 1: None is not") as caught:
        assert ca.classify(items, **keywords).tolist() == [0, -1, 1, -1, 2] * 200
        assert list(ca.unique(items, **keywords)) == [PATH, CYCLE, items[4]]
        found = list(ca.certificates(items, **keywords))
    assert found[:3] == [ca.certificate(PATH), None, ca.certificate(CYCLE)]
    assert found == found[:5] * 200
    assert [warning.filename for warning in caught] == [__file__] * 3


@pytest.mark.parametrize("collect", [list, ca.Graphs])
def test_timeouts(collect):
    graphs = collect([PATH, endless_graph(), CYCLE])
    with pytest.warns(UserWarning, match="skipped 1 graph.*graph 1: the time limit"):
        assert ca.classify(graphs, timeout=0.3, errors="skip").tolist() == [0, -1, 1]


def test_errors_of_the_key():
    with pytest.warns(UserWarning, match="graph 0: 'graph'"):
        classes = ca.classify([{}, {"graph": PATH}], key=lambda row: row["graph"], errors="skip")
    assert classes.tolist() == [-1, 0]


@pytest.mark.parametrize("error", [KeyboardInterrupt, MemoryError])
def test_what_is_never_skipped(error):
    def fail(item):
        raise error

    with pytest.raises(error):
        ca.classify([PATH], key=fail, errors="skip")


def test_a_failing_iterable_ends_the_batch():
    with pytest.raises(ZeroDivisionError):
        ca.classify((ca.Graph(1 // n) for n in (1, 0, 1)), errors="skip")


def test_unknown_value():
    with pytest.raises(ValueError, match="'ignore'"):
        ca.classify([], errors="ignore")
