"""Every way in which networkx, igraph, SciPy, pandas and nauty's tools write a graph."""

import json
from collections.abc import Callable
from typing import NamedTuple

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse

from tests.support.peers import nauty_tools


class Writer(NamedTuple):
    extension: str
    write: Callable
    # What the file keeps, by initial: isolated nodes, direction, weights. A list of edges keeps the
    # order of each pair, but the reader has to be told that it matters.
    keeps: str = "idw"
    # What it is not given, by initial: direction, loops, parallel edges, and graphs so small that
    # their file is a good edge list of another graph.
    lacks: str = ""
    # Whether a file with its extension has to be read, and not just never misread.
    is_read: bool = False
    # Whether the weights are an attribute that has to be named.
    has_attributes: bool = False


def text(make):
    return lambda graph, path: path.write_text(make(graph), encoding="utf-8")


def lines(generate, **keywords):
    return text(lambda graph: "\n".join(generate(graph, **keywords)) + "\n")


def by_networkx(name, **keywords):
    return lambda graph, path: getattr(nx, name)(graph, str(path), **keywords)


def by_igraph(name, **keywords):
    def write(graph, path):
        theirs = igraph.Graph.from_networkx(graph)
        names = theirs.vs["_nx_name"]
        del theirs.vs["_nx_name"]
        if isinstance(names[0], str):
            theirs.vs["name"] = names
        getattr(theirs, name)(str(path), **keywords)

    return write


def matrix(graph):
    return nx.to_numpy_array(graph, dtype=int)


def by_scipy(make, **keywords):
    def write(graph, path):
        with path.open("wb") as file:
            scipy.io.mmwrite(file, make(graph), **keywords)

    return write


def in_binary(save):
    def write(graph, path):
        with path.open("wb") as file:
            save(file, nx.to_scipy_sparse_array(graph, dtype=float, format="csc"))

    return write


def edge_table(graph):
    return nx.to_pandas_edgelist(graph)


def unnamed_edge_table(graph):
    return pd.DataFrame(list(graph.edges()))


def by_pandas(make, method="to_csv", **keywords):
    return lambda graph, path: getattr(make(graph), method)(path, **keywords)


def by_nauty(tool, *arguments):
    def write(graph, path):
        line = nx.to_sparse6_bytes(nx.convert_node_labels_to_integers(graph))
        path.write_bytes(nauty_tools.run(tool, *arguments, data=line))

    return write


def network(extension, write):
    return Writer(extension, write, is_read=True, has_attributes=True)


NETWORKX = {
    "edgelist": Writer(".edgelist", by_networkx("write_edgelist"), "w", "p"),
    "bare edgelist": Writer(".txt", by_networkx("write_edgelist", data=False), "", "p"),
    "csv edgelist": Writer(".csv", by_networkx("write_edgelist", delimiter=","), "w", "p"),
    "weighted edgelist": Writer(".txt", by_networkx("write_weighted_edgelist"), "w", "p"),
    "adjlist": Writer(".adjlist", by_networkx("write_adjlist"), "i"),
    "csv adjlist": Writer(".csv", by_networkx("write_adjlist", delimiter=","), "i"),
    "multiline": Writer(".adjlist", by_networkx("write_multiline_adjlist"), "iw"),
    "graph6": Writer(".g6", by_networkx("write_graph6"), "i", "dlp", is_read=True),
    "sparse6": Writer(".s6", by_networkx("write_sparse6"), "i", "d", is_read=True),
    "bare graph6": Writer(".g6", by_networkx("write_graph6", header=False), "i", "dlp", True),
    "graphml": network(".graphml", by_networkx("write_graphml")),
    "gexf": network(".gexf", by_networkx("write_gexf")),
    "old gexf": network(".gexf", by_networkx("write_gexf", version="1.1draft")),
    "gml": network(".gml", by_networkx("write_gml")),
    "pajek": network(".net", by_networkx("write_pajek")),
    "node-link": network(".json", text(lambda g: json.dumps(nx.node_link_data(g)))),
    "indented links": network(
        ".json",
        text(lambda g: json.dumps(nx.node_link_data(g), indent=2).replace('"edges"', '"links"')),
    ),
    "adjacency json": Writer(".json", text(lambda g: json.dumps(nx.adjacency_data(g)))),
    "cytoscape json": Writer(".cyjs", text(lambda g: json.dumps(nx.cytoscape_data(g)))),
    "tree json": Writer(
        ".json", text(lambda g: json.dumps(nx.tree_data(nx.bfs_tree(g, min(g)), min(g))))
    ),
    "latex": Writer(".tex", by_networkx("write_latex"), lacks="p"),
    "drawing": Writer(".txt", lines(nx.generate_network_text)),
}
IGRAPH = {
    "adjacency": Writer(".adj", by_igraph("write_adjacency"), "id", "lp"),
    "csv adjacency": Writer(".csv", by_igraph("write_adjacency", sep=","), "id", "lp"),
    "dimacs": Writer(".dimacs", by_igraph("write_dimacs", source=0, target=0)),
    "dot": Writer(".dot", by_igraph("write_dot")),
    "edgelist": Writer(".edges", by_igraph("write_edgelist"), "", "p"),
    "gml": network(".gml", by_igraph("write_gml")),
    "graphml": network(".graphml", by_igraph("write_graphml")),
    "graphmlz": network(".graphmlz", by_igraph("write_graphmlz")),
    "leda": Writer(".gw", by_igraph("write_leda")),
    "lgl": Writer(".lgl", by_igraph("write_lgl")),
    "ncol": Writer(".ncol", by_igraph("write_ncol"), "w", "p"),
    "pajek": network(".net", by_igraph("write_pajek")),
    "pickle": Writer(".pickle", by_igraph("write_pickle")),
    "picklez": Writer(".picklez", by_igraph("write_picklez")),
    "svg": Writer(".svg", by_igraph("write_svg", layout="circle")),
}
SCIPY = {
    "sparse": Writer(".mtx", by_scipy(nx.to_scipy_sparse_array), lacks="p", is_read=True),
    "general": Writer(
        ".mtx", by_scipy(nx.to_scipy_sparse_array, symmetry="general"), "idw", "p", True
    ),
    "pattern": Writer(".mtx", by_scipy(nx.to_scipy_sparse_array, field="pattern"), "id", "p", True),
    "dense": Writer(".mtx", by_scipy(matrix), lacks="p", is_read=True),
    "harwell-boeing": Writer(
        ".hb",
        lambda g, path: scipy.io.hb_write(
            path, nx.to_scipy_sparse_array(g, dtype=float, format="csc")
        ),
    ),
    "npz": Writer(".npz", in_binary(scipy.sparse.save_npz)),
    "matlab": Writer(".mat", in_binary(lambda file, array: scipy.io.savemat(file, {"A": array}))),
    "matlab 4": Writer(
        ".mat", in_binary(lambda file, array: scipy.io.savemat(file, {"A": array}, format="4"))
    ),
    "npy": Writer(".npy", in_binary(lambda file, array: np.save(file, array.toarray()))),
    "savetxt": Writer(".txt", lambda g, path: np.savetxt(path, matrix(g)), lacks="p"),
    "savetxt csv": Writer(
        ".csv", lambda g, path: np.savetxt(path, matrix(g), "%d", ","), lacks="lp"
    ),
    "printed": Writer(".txt", text(lambda g: str(matrix(g))), lacks="p"),
}
PANDAS = {
    "edges": Writer(".csv", by_pandas(edge_table), "w", "p"),
    "edges, no index": Writer(".csv", by_pandas(edge_table, index=False), "w", "p"),
    "edges, named index": Writer(".csv", by_pandas(edge_table, index_label="id"), "w", "p"),
    "edges, R's index": Writer(".csv", by_pandas(edge_table, index_label=False), "w", "p"),
    "edges, tabs": Writer(".tsv", by_pandas(edge_table, sep="\t"), "w", "p"),
    "edges, bare": Writer(".csv", by_pandas(edge_table, index=False, header=False), "w", "p"),
    "edges, unnamed": Writer(".csv", by_pandas(unnamed_edge_table), "", "p"),
    "edges, printed": Writer(".txt", by_pandas(edge_table, "to_string"), "w", "p"),
    "edges, json": Writer(".json", by_pandas(edge_table, "to_json")),
    "edges, records": Writer(".json", by_pandas(edge_table, "to_json", orient="records")),
    "edges, values": Writer(".json", by_pandas(edge_table, "to_json", orient="values")),
    "edges, html": Writer(".html", by_pandas(edge_table, "to_html")),
    "edges, xml": Writer(".xml", by_pandas(edge_table, "to_xml", parser="etree")),
    "edges, latex": Writer(".tex", by_pandas(edge_table, "to_latex")),
    "edges, pickle": Writer(".pkl", by_pandas(edge_table, "to_pickle")),
    "edges, stata": Writer(".dta", by_pandas(edge_table, "to_stata")),
    "edges, json lines": Writer(
        ".jsonl", by_pandas(edge_table, "to_json", orient="records", lines=True)
    ),
    "edges, semicolons": Writer(".csv", by_pandas(edge_table, sep=";", decimal=","), "w", "p"),
    "matrix, json": Writer(".json", by_pandas(nx.to_pandas_adjacency, "to_json"), lacks="p"),
    "matrix": Writer(".csv", by_pandas(nx.to_pandas_adjacency), lacks="p"),
    "matrix, tabs": Writer(".tsv", by_pandas(nx.to_pandas_adjacency, sep="\t"), lacks="p"),
    "matrix, corner": Writer(
        ".csv", by_pandas(nx.to_pandas_adjacency, index_label="node"), lacks="p"
    ),
    "matrix, no index": Writer(".csv", by_pandas(nx.to_pandas_adjacency, index=False), lacks="p"),
    "matrix, no header": Writer(".csv", by_pandas(nx.to_pandas_adjacency, header=False), lacks="p"),
    "matrix, printed": Writer(".txt", by_pandas(nx.to_pandas_adjacency, "to_string"), lacks="p"),
}
NAUTY = {
    **{
        f"listg {flags}": Writer(extension, by_nauty("listg", *flags.split()), "i", "dlp", is_read)
        for extension, is_read, choices in [
            (".dre", True, ["-d", "-c", "-d -o1", "-d -t"]),
            (".txt", True, ["-a", "-A", "-a -q", "-A -q", "-b"]),
            (".txt", False, ["", "-q", "-t", "-e", "-a -t", "-A -t", "-A -t -q", "-s"]),
            (".txt", False, ["-H", "-M", "-W", "-y", "-G"]),
        ]
        for flags in choices
    },
    "listg -e -q": Writer(".txt", by_nauty("listg", "-e", "-q"), "i", "dlps"),
    "copyg -z": Writer(".d6", by_nauty("copyg", "-q", "-z"), "i", "dp", is_read=True),
    **{
        f"copyg {flag}": Writer(extension, by_nauty("copyg", "-q", flag, "-h"), "i", "dlp", True)
        for flag, extension in [("-g", ".g6"), ("-s", ".s6"), ("-i", ".s6")]
    },
    "planarg -p": Writer(".pc", by_nauty("planarg", "-q", "-p"), "i", "dlp"),
    "vcolg -T": Writer(".txt", by_nauty("vcolg", "-q", "-T", "-m1"), "i", "dlps"),
    "multig -T": Writer(".txt", by_nauty("multig", "-q", "-T", "-m1"), "i", "dlps"),
    "multig -A": Writer(".txt", by_nauty("multig", "-q", "-A", "-m1"), "i", "dlps"),
}
WRITERS = {
    f"{library}: {name}": writer
    for library, writers in [
        ("networkx", NETWORKX),
        ("igraph", IGRAPH),
        ("scipy", SCIPY),
        ("pandas", PANDAS),
        ("nauty", NAUTY),
    ]
    for name, writer in writers.items()
}
