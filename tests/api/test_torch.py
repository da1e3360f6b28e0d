"""PyTorch's tensors and PyTorch Geometric's data. `make test-torch` installs both."""

import networkx as nx
import pytest

import conauto_rs as ca

torch = pytest.importorskip("torch")
pyg = pytest.importorskip("torch_geometric")
Data, T = pyg.data.Data, pyg.transforms

pytestmark = pytest.mark.filterwarnings("ignore:.*[Ss]parse")

PATH, STAR = [(0, 1), (1, 2), (2, 3)], [(0, 1), (0, 2), (0, 3)]
ARCS = [(2, 0), (0, 1), (1, 1), (0, 3)]
TRANSFORMS = [
    T.ToSparseTensor(layout=torch.sparse_csr),
    T.ToSparseTensor(layout=torch.sparse_coo),
    T.ToSparseTensor(layout=torch.sparse_csr, remove_edge_index=False),
    T.ToDense(),
    T.ToDense(num_nodes=7),
]


def data_of(arcs, **attributes):
    return Data(edge_index=torch.tensor(arcs).T, **{"x": torch.arange(4.0)[:, None], **attributes})


@pytest.mark.parametrize("transform", TRANSFORMS)
def test_transforms_keep_the_graph(transform):
    assert not ca.are_isomorphic(transform(data_of(PATH)), transform(data_of(STAR)))
    expected = ca.Graph(4, ARCS, directed=True, node_colors=[(v,) for v in range(4)])
    assert ca.as_graph(transform(data_of(ARCS)), node_attr="x") == expected


@pytest.mark.parametrize("transform", TRANSFORMS)
@pytest.mark.parametrize("values", [[5.0, 6, 7, 8], [[1.0, 0], [0, 1], [2, 2], [0, 3]]])
def test_transforms_keep_edge_attributes(transform, values):
    data = data_of(ARCS, edge_attr=torch.tensor(values))
    expected = ca.as_graph(data, edge_attr="edge_attr")
    for attr in ("edge_attr", lambda row: row["edge_attr"]):
        assert ca.as_graph(transform(data.clone()), edge_attr=attr) == expected


def test_weights_in_the_matrix():
    data = data_of(ARCS, edge_weight=torch.tensor([5.0, 0, 7, 8]))
    sparse, expected = TRANSFORMS[0](data.clone()), ca.as_graph(data, edge_attr="edge_weight")
    for name in ("edge_weight", "adj_t"):
        assert ca.as_graph(sparse, edge_attr=name) == expected
    with pytest.warns(UserWarning, match="edge_attr='adj_t'"):
        assert ca.as_graph(sparse) == ca.as_graph(data)
    with pytest.warns(UserWarning, match="edge_attr='adj'"):
        ca.as_graph(T.ToDense()(data_of([(0, 1), (0, 1)])))
    with pytest.raises(ValueError, match="cannot be matched"):
        ca.as_graph(T.ToDense()(data), edge_attr="edge_weight")


def test_attributes_of_any_type_layout_and_name():
    x = torch.tensor([[1.0, 0], [0, 1], [0, 1], [0, 0.5]])
    rows = [(1, 0), (0, 1), (0, 1), (0, 0.5)]
    for tensor in (
        *(x.bfloat16(), x.half(), x.to(torch.float8_e4m3fn), x.clone().requires_grad_()),
        *(x.to_sparse(), x.to_sparse_csr(), x.to(torch.complex64).conj(), x.numpy()),
    ):
        assert ca.as_graph(data_of(PATH, x=tensor), node_attr="x").node_colors == rows
    cubes = ca.as_graph(data_of(PATH, x=x[:, :, None]), node_attr="x")
    assert cubes.node_colors == [((a,), (b,)) for a, b in rows]
    for name in ("size", "keys", "batch", "num_edges"):
        data = data_of(PATH)
        data[name] = torch.tensor([4, 3, 2, 1])
        assert ca.as_graph(data, node_attr=name).node_colors == [4, 3, 2, 1]
    named = data_of(PATH, name=list("abcd"))
    assert ca.as_graph(named, node_attr=lambda row: row["name"]).node_colors == list("abcd")
    with pytest.warns(UserWarning, match="no node has the attribute 'size'"):
        ca.as_graph(named, node_attr="size")


def hetero(types, arcs):
    data = pyg.data.HeteroData()
    for name in types:
        data[name].x = torch.arange(len(name))
    data["me", "wrote", "book"].edge_index = torch.tensor(arcs).T
    return data


def test_types_are_colours():
    data = hetero(["me", "book"], [(0, 3), (1, 3)])
    graph = ca.as_graph(data)
    assert graph.edges == [(("me", 0), ("book", 3)), (("me", 1), ("book", 3))]
    assert (graph.node_colors, graph.edge_colors) == (["me"] * 2 + ["book"] * 4, ["wrote"] * 2)
    assert ca.as_graph(data, node_attr="x").node_colors[1:3] == [("me", 1), ("book", 0)]
    assert ca.as_graph(TRANSFORMS[0](data.clone())) == graph
    assert ca.are_isomorphic(data, hetero(["book", "me"], [(0, 0), (1, 0)]))
    with pytest.raises(ValueError, match="vertex 2"):
        ca.as_graph(hetero(["me", "book"], [(2, 0)]))


def test_a_batch_gives_one_class_a_graph():
    batch = pyg.data.Batch.from_data_list([data_of(PATH), data_of(STAR), data_of(PATH[::-1])])
    assert ca.classify(batch).tolist() == [0, 1, 0]
    assert len(list(ca.unique(batch))) == 2
    with pytest.warns(UserWarning, match="union"):
        assert ca.as_graph(batch).n == 12
    dense = next(iter(pyg.loader.DenseDataLoader([T.ToDense()(data_of(PATH))] * 4, batch_size=4)))
    with pytest.raises((TypeError, ValueError), match="several matrices"):
        ca.as_graph(dense)


def test_other_structures_are_refused():
    index, x = torch.tensor([[0, 1], [1, 0]]), torch.ones(2, 1)
    for other, message in [
        (pyg.data.hypergraph_data.HyperGraphData(x=x, edge_index=index), "from_hyperedges"),
        (Data(x=x, edge_index_s=index, edge_index_t=index), "edge_index_s"),
        (Data(x=x, hyperedge_index=index), "hyperedge_index"),
        (Data(pos=torch.ones(3, 3), face=torch.tensor([[0], [1], [2]])), "face"),
        (Data(x_s=x, x_t=x, edge_index=index), "bipartite"),
        (pyg.EdgeIndex(index), "num_nodes"),
    ]:
        with pytest.raises(TypeError, match=message):
            ca.as_graph(other)


def test_other_ways_to_hold_arcs():
    expected = ca.Graph(4, ARCS, directed=True)
    index = torch.tensor(ARCS).T.contiguous()
    assert ca.as_graph(Data(edge_index=pyg.EdgeIndex(index), num_nodes=4)) == expected
    assert ca.as_graph(pyg.data.TemporalData(*index, t=torch.arange(4))) == expected
    assert ca.as_graph(Data(x=torch.ones(3, 1))) == ca.Graph(3, directed=True)


def test_directions_can_be_forgotten():
    both_ways = PATH + [(v, u) for u, v in PATH]
    dense = torch.tensor(ca.Graph(4, PATH, directed=True).to_numpy())
    for graph in (data_of(PATH), data_of(both_ways), dense, dense.to_sparse()):
        assert ca.as_graph(graph, directed=False) == ca.Graph(4, PATH)
    with pytest.raises(TypeError, match="for edge lists"):
        ca.as_graph(data_of(PATH), multigraph=True)


def test_tensors_as_matrices():
    matrix = torch.tensor([[0, 2.0, 0], [0, 0, 1], [0, 0, 0]])
    expected = ca.Graph(3, [(0, 1), (1, 2)], directed=True, edge_colors=[2, 1])
    repeated = torch.sparse_coo_tensor([[0, 0, 1, 2], [1, 1, 2, 2]], [1, 1, 1, 0], (3, 3))
    for tensor in (
        *(matrix, matrix.bfloat16(), torch.nn.Parameter(matrix), list(matrix), repeated),
        *(matrix.to_sparse(), matrix.to_sparse(1), matrix.to_sparse_csr(), matrix.to_sparse_csc()),
    ):
        assert ca.as_graph(tensor) == expected
        assert ca.Graph.from_biadjacency(tensor) == ca.Graph.from_biadjacency(matrix.tolist())


def test_a_tensor_stands_for_its_value():
    def path(value):
        graph = nx.path_graph(3)
        nx.set_node_attributes(graph, {v: value() for v in graph}, "x")
        return graph

    for value in (
        lambda: torch.tensor(1),
        lambda: (torch.tensor(0.5), frozenset([torch.tensor(1)])),
    ):
        assert ca.are_isomorphic(path(value), path(value), node_attr="x")
    assert ca.as_graph(path(lambda: torch.tensor(1)), node_attr="x").node_colors == [1, 1, 1]
    with pytest.raises(TypeError, match="tolist"):
        ca.as_graph(path(lambda: torch.ones(2)), node_attr="x")

    index, triangle = torch.tensor([[0, 1, 2], [1, 2, 0]]), ca.as_graph(nx.cycle_graph(3))
    pairs = list(zip(*index, strict=True))
    for edges in (pairs, iter(pairs), list(index.T), {u: [v] for u, v in pairs}):
        assert ca.as_graph(edges) == triangle
    assert (
        ca.Graph(3, pairs) == ca.Graph(3, index.T) == ca.Graph(3, list(index.T.float())) == triangle
    )
    assert ca.as_graph([((u, "a"), (v, "a")) for u, v in pairs]).n == 3
    assert triangle.relabel(list(index[1])).nodes == range(3)
    assert ca.Graph(3, node_colors=dict(pairs)).node_colors == [1, 2, 0]
    assert ca.Graph.from_hyperedges(index.T) == ca.Graph.from_hyperedges(pairs)
