"""GraphML and GEXF."""

from __future__ import annotations

import copy
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

GRAPHML = "{http://graphml.graphdrawing.org/xmlns}"
GEXF = "{http://www.gexf.net/1.2draft}"
ARC_WORDS = ("directed", "true", "1")
EDGE_WORDS = ("undirected", "mutual", "false", "0")
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)["']""")


def decode_as_declared(data: bytes) -> str | None:
    declared = _DECLARED_ENCODING.match(data)
    try:
        return data.decode(declared[1].decode()) if declared else None
    except (LookupError, UnicodeError):
        return None


def parse_graphml(networkx: Any, text: str) -> Iterator[Any]:
    root = _root(text, "graphml", GRAPHML)
    keys = [_plain_key(key, kind) for key in root.findall(f"{GRAPHML}key") for kind in _kinds(key)]
    for graph in root.findall(f"{GRAPHML}graph"):
        if graph.find(f".//{GRAPHML}hyperedge") is not None:
            raise ValueError("it has hyperedges; Graph.from_hyperedges takes such sets")
        default = _is_arc(graph, "edgedefault", False)
        arcs = [
            (edge, _is_arc(edge, "directed", _is_arc(part, "edgedefault", default)))
            for part in graph.iter(f"{GRAPHML}graph")
            for edge in part.findall(f"{GRAPHML}edge")
        ]
        directed, listed = _one_kind(arcs, default, "directed")
        # networkx would drop the nodes of a nested graph, and every graph but the first.
        flat = Element(graph.tag, edgedefault="directed" if directed else "undirected")
        flat.extend([*_nodes(graph, f"{GRAPHML}node", listed), *listed])
        document = Element(root.tag)
        document.extend([*keys, flat])
        # In a simple graph, networkx would put the ids of edges over an attribute of that name.
        parsed = networkx.parse_graphml(ElementTree.tostring(document), force_multigraph=True)
        yield _with_defaults(parsed)


def _kinds(key: Element) -> list[str]:
    """networkx overlooks the default of a key that is for all kinds of elements."""
    kind = key.get("for", "all")
    return ["node", "edge"] if kind == "all" else [kind]


def _plain_key(key: Element, kind: str) -> Element:
    plain = Element(key.tag, {"attr.name": key.get("id", ""), "attr.type": "string", **key.attrib})
    plain.set("for", kind)
    if kind == "edge" and key.get("for", "all") == "all":
        plain.set("id", f"{key.get('id')} of edges")
    plain.extend(default for default in key if default.text and default.text.strip())
    return plain


def parse_gexf(networkx: Any, text: str) -> Iterator[Any]:
    root = _root(text, "gexf", GEXF)
    for graph in root.findall(f"{GEXF}graph"):
        default = _is_arc(graph, "defaultedgetype", False)
        arcs = [(edge, _is_arc(edge, "type", default)) for edge in graph.iter(f"{GEXF}edge")]
        directed, listed = _one_kind(arcs, default, "type")
        flat = Element(graph.tag, graph.attrib)
        flat.set("defaultedgetype", "directed" if directed else "undirected")
        flat.extend(graph.findall(f"{GEXF}attributes"))
        ElementTree.SubElement(flat, f"{GEXF}nodes").extend(_nodes(graph, f"{GEXF}node", listed))
        ElementTree.SubElement(flat, f"{GEXF}edges").extend(listed)
        # networkx would merge all attributes without a title under the name None.
        for attribute in flat.iter(f"{GEXF}attribute"):
            attribute.attrib.setdefault("title", attribute.get("id", ""))
        # networkx would take its own keys over the ids, and so merge an edge with its mirror image.
        for attribute in flat.iterfind(".//*[@title='networkx_key']"):
            attribute.set("title", "id")
        document = Element(root.tag)
        document.append(flat)
        parsed = networkx.read_gexf(io.BytesIO(ElementTree.tostring(document)))
        # Gephi leaves out a weight that is 1.
        parsed.graph["edge_default"] = {"weight": 1.0, **parsed.graph.get("edge_default", {})}
        yield _with_defaults(parsed)


def _root(text: str, name: str, namespace: str) -> Element:
    """The document, moved from whichever namespace it has to the one that networkx expects."""
    start = max(text.find("<?xml"), 0)
    root = ElementTree.fromstring(text[start:] if text[:start].isspace() else text)
    own, _, local = root.tag.rpartition("}")
    if local != name:
        raise ValueError(f"its root element is <{local}>")
    for element in root.iter():
        space, _, local = element.tag.rpartition("}")
        if space == own:
            element.tag = namespace + local
    return root


def _is_arc(element: Element, mark: str, default: bool) -> bool:
    word = element.get(mark, "").strip().lower()
    if word and word not in ARC_WORDS + EDGE_WORDS:
        raise ValueError(f"{mark}={element.get(mark)!r} does not say whether edges are directed")
    return word in ARC_WORDS if word else default


def _nodes(graph: Element, tag: str, edges: list[Element]) -> list[Element]:
    """Every node at any depth, without those inside it."""
    nodes = list(graph.iter(tag))
    for node in nodes:
        node[:] = [child for child in node if child.find(f".//{tag}") is None]
        node.attrib.pop("yfiles.foldertype", None)
    ids = Counter(node.get("id") for node in nodes)
    for name, count in ids.items():
        if name is None or count > 1:
            raise ValueError(
                "a node has no id" if name is None else f"two nodes have the id {name!r}"
            )
    # networkx would make a further node of a misspelled end. A file may list no nodes at all.
    for edge, end in itertools.product(edges if nodes else (), ("source", "target")):
        if edge.get(end) not in ids:
            raise ValueError(f"the {end} of an edge is {edge.get(end)!r}, which is no node's id")
    return nodes


def _one_kind(
    edges: list[tuple[Element, bool]], default: bool, mark: str
) -> tuple[bool, list[Element]]:
    """Whether the graph is directed, and its edges. Among arcs, an edge is an arc each way."""
    directed = any(is_arc for _, is_arc in edges) if edges else default
    listed = []
    for edge, is_arc in edges:
        source, target = edge.get("source"), edge.get("target")
        if source is None or target is None:
            raise ValueError("an edge lacks its source or its target")
        edge.attrib.pop(mark, None)
        listed.append(edge)
        if directed and not is_arc and source != target:
            listed.append(copy.deepcopy(edge))
            listed[-1].attrib.update(source=target, target=source)
    # networkx merges parallel edges that have one id.
    for index, edge in enumerate(listed):
        edge.set("id", str(index))
    return directed, listed


def _with_defaults(graph: Any) -> Any:
    """networkx keeps the defaults of attributes apart from the nodes and edges that have them."""
    for kind, items in (("node", graph.nodes(data=True)), ("edge", graph.edges(data=True))):
        defaults = graph.graph.get(f"{kind}_default", {})
        for *_, data in items if defaults else ():
            data.update({**defaults, **data})
    return graph
