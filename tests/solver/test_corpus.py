"""Published graphs with known answers."""

import pytest

import conauto_rs as ca
from conauto_rs import families
from tests.support.corpus import known_groups

# Not a speed target: it turns a search that has gone exponential into a failure, not a hang.
SECONDS = 5
SRG_COUNTS = {
    "sr16622": 2,
    "sr251256": 15,
    "sr261034": 10,
    "sr281264": 4,
    "sr291467": 41,
    "sr351668": 3854,
    "sr351899": 227,
    "sr361446": 180,
    "sr401224": 28,
}


# The paper's own method would take minutes on the largest USR graphs.
@pytest.mark.parametrize(("method", "most_vertices"), [("auto", 2000), ("conauto-1.2", 300)])
@pytest.mark.parametrize(("family", "count"), [("USR", 9), ("TNN", 10), ("CHH", 13)])
def test_the_papers_pairs(corpus, family, count, method, most_vertices):
    paths = sorted((corpus / "paper" / family).glob("*-1"))
    assert len(paths) == count
    for path in paths:
        (a,), (b,) = ca.read(path), ca.read(path.with_name(path.name[:-1] + "2"))
        if a.n > most_vertices:
            continue
        assert ca.match(a, b, method=method, timeout=60).mapping is None, path.name
        for graph in (a, b):
            shuffled = families.shuffle(graph)
            mapping = ca.match(graph, shuffled, method=method, timeout=60).mapping
            assert graph.relabel(mapping) == shuffled, path.name


def suite_cases(corpus, group):
    paths = sorted((corpus / "suite" / group).iterdir())
    assert paths
    return [(f"{group}/{path.stem}", list(ca.read(path))) for path in paths]


@pytest.mark.parametrize("group", ["paper", "symmetric", "gadget", "rigid", "easy"])
class TestSuite:
    def test_orders_and_orbits(self, corpus, group):
        known = known_groups(corpus / "suite")
        for name, graphs in suite_cases(corpus, group):
            for line, graph in enumerate(graphs, start=1):
                found = ca.automorphisms(graph, timeout=SECONDS)
                with_form = ca.canonical_form(families.shuffle(graph), timeout=SECONDS).group
                for answer in (found, with_form):
                    matches = (answer.order, len(answer.orbits)) == known[name, line]
                    assert matches, (name, line)  # an order can be too long for pytest to print
                for moves in found.generators[:3]:
                    assert graph.relabel([moves.get(v, v) for v in graph.nodes]) == graph, name

    def test_certificates(self, corpus, group):
        for name, graphs in suite_cases(corpus, group):
            certificates = [ca.certificate(graph, timeout=SECONDS) for graph in graphs]
            assert len(set(certificates)) == len(graphs), name
            for graph, certificate in zip(graphs, certificates, strict=True):
                for seed in range(3):
                    shuffled = families.shuffle(graph, seed=seed)
                    assert ca.certificate(shuffled, timeout=SECONDS) == certificate, name

    def test_matches(self, corpus, group):
        for name, (graph, *mates) in suite_cases(corpus, group):
            shuffled = families.shuffle(graph)
            mapping = ca.find_isomorphism(graph, shuffled, timeout=SECONDS)
            assert graph.relabel(mapping) == shuffled, name
            assert not any(ca.are_isomorphic(shuffled, m, timeout=SECONDS) for m in mates), name


# For each line of a case, as the corpus states them. Every other multipede is rigid.
WIDE_ORDERS = {
    "hall-16": [921_600],
    "hall-25": [3_600_000],
    "had-752": [2],
    "had-928": [1856],
    "latin-incidence-30": [1],
    "d3-3420": [6, 3],
    "z3-3420": [6, 3],
}
WIDE_SECONDS = 30


@pytest.mark.parametrize("group", ["designs", "models", "multipedes"])
def test_the_wide_suite(corpus, group):
    paths = sorted((corpus / "wide" / group).iterdir())
    assert paths
    for path in paths:
        graphs = list(ca.read(path))
        forms = [ca.canonical_form(graph, timeout=WIDE_SECONDS) for graph in graphs]
        orders = [form.group.order for form in forms]
        if path.stem in WIDE_ORDERS or group == "multipedes":
            assert orders == WIDE_ORDERS.get(path.stem, [1] * len(graphs)), path.stem
        assert len({form.certificate for form in forms}) == len(graphs), path.stem
        for graph, form in zip(graphs, forms, strict=True):
            shuffled = families.shuffle(graph)
            assert ca.certificate(shuffled, timeout=WIDE_SECONDS) == form.certificate, path.stem
            is_same = ca.automorphisms(shuffled, timeout=WIDE_SECONDS).order == form.group.order
            assert is_same, path.stem  # an order can be too long for pytest to print
            mapping = ca.find_isomorphism(graph, shuffled, timeout=WIDE_SECONDS)
            assert graph.relabel(mapping) == shuffled, path.stem


def test_graphs_without_a_hard_core_keep_scheme_1(corpus):
    easy = [corpus / "suite" / "easy" / f"{name}.s6" for name in ("pgp-10680", "tree-100000")]
    for path in [*corpus.glob("paper/*/*"), *easy, corpus / "tu" / "PROTEINS"]:
        for graph in ca.read(path):
            certificate = ca.certificate(graph)
            assert certificate[0] == 1 and certificate == ca.certificate(graph, scheme=1), path.name


@pytest.mark.parametrize("name", SRG_COUNTS)
def test_strongly_regular_graphs_are_all_different(corpus, name):
    graphs = list(ca.read(corpus / "srg" / f"{name}.g6"))
    shuffles = [families.shuffle(graph, seed=seed) for seed, graph in enumerate(graphs)]
    certificates = [ca.certificate(graph) for graph in graphs]
    assert len(graphs) == len(set(certificates)) == SRG_COUNTS[name]
    assert list(ca.classify(ca.read(corpus / "srg" / f"{name}.g6"))) == list(range(len(graphs)))
    assert [ca.certificate(graph) for graph in shuffles] == certificates
    for index, graph in enumerate(graphs):
        assert ca.are_isomorphic(graph, shuffles[index])
        assert not ca.are_isomorphic(graph, shuffles[index - 1])
