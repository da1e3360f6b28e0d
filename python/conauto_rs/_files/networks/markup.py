"""GraphML and GEXF.

networkx's readers drop nested nodes, defaults and further graphs, merge edges that share an id, and
know few of the types and times. So the graph is built here, from the standard library's tree.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from .building import Data, build

TAGS = ("node", "edge")
ARC_WORDS = ("directed", "true", "1")
EDGE_WORDS = ("undirected", "mutual", "false", "0")
TRUTHS = {"true": True, "1": True, "false": False, "0": False}
INTEGER_TYPES = ("int", "integer", "long", "short", "byte", "biginteger")
REAL_TYPES = ("float", "double", "long double")
TIMES = ("start", "end", "timestamp")
# Anything else in an edge's tag is an attribute, as is all but the id in a node's.
EDGE_STRUCTURE = ("id", "source", "target", "directed", "type")
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)["']""")


def decode_as_declared(data: bytes) -> str | None:
    declared = _DECLARED_ENCODING.match(data)
    try:
        return data.decode(declared[1].decode()) if declared else None
    except (LookupError, UnicodeError):
        return None


def parse_graphml(networkx: Any, text: str) -> Iterator[Any]:
    root = _root(text, "graphml")
    keys = root.findall("key")
    own = {tag: [key for key in keys if key.get("for", "all") in (tag, "all")] for tag in TAGS}
    by_id = {tag: {key.get("id"): key for key in keys + own[tag]} for tag in TAGS}

    def entry(key: Element, text: str | None) -> Data:
        name = key.get("yfiles.type") or key.get("attr.name", key.get("id", ""))
        return {name: _value(text, key.get("attr.type"))}

    defaults: dict[str, Data] = {tag: {} for tag in TAGS}
    for tag in TAGS:
        for key in own[tag]:
            if key.findtext("default", "").strip():
                defaults[tag] |= entry(key, key.findtext("default"))

    def data_of(element: Element) -> Data:
        data = defaults[element.tag] | _further_attributes(element)
        for item in element.findall("data"):
            key = _declared(by_id[element.tag], item.get("key"))
            data |= _drawing(item) if len(item) else entry(key, item.text)
        return data

    for graph in root.findall("graph"):
        if graph.find(".//hyperedge") is not None:
            raise ValueError("it has hyperedges; Graph.from_hyperedges takes such sets")
        default = _is_arc(graph, "edgedefault", False)
        edges = [
            (edge, _is_arc(edge, "directed", _is_arc(part, "edgedefault", default)))
            for part in graph.iter("graph")
            for edge in part.findall("edge")
        ]
        yield _build(networkx, graph, edges, default, data_of)


def _drawing(item: Element) -> Data:
    """The label, shape and place that yEd gives a node or an edge."""
    data: Data = {}
    for part in reversed([*item.findall("*"), *item.findall("*/*")]):
        tag = part.tag.rpartition("}")[2]
        if tag in ("NodeLabel", "EdgeLabel"):
            data["label"] = part.text
        elif tag in ("Shape", "GenericNode"):
            data["shape_type"] = part.get("type", part.get("configuration"))
        elif tag == "Geometry":
            data.update(x=part.get("x"), y=part.get("y"))
    return data


def parse_gexf(networkx: Any, text: str) -> Iterator[Any]:
    for graph in _root(text, "gexf").findall("graph"):
        default = _is_arc(graph, "defaultedgetype", False)
        edges = [(edge, _is_arc(edge, "type", default)) for edge in graph.iter("edge")]
        yield _build(networkx, graph, edges, default, _gexf_reader(graph))


def _gexf_reader(graph: Element) -> Callable[[Element], Data]:
    # Gephi leaves out a weight that is 1, and need not declare the attribute.
    defaults: dict[str, Data] = {"node": {"label": None}, "edge": {"weight": 1.0}}
    declared: dict[str, Any] = {"node": {}, "edge": {"weight": ("weight", "double", False)}}
    for tag in TAGS:
        for group in graph.findall(f"attributes[@class='{tag}']"):
            for attribute in group.findall("attribute"):
                key, kind = attribute.get("id", ""), attribute.get("type")
                title = key if (tag, key) == ("edge", "weight") else attribute.get("title", key)
                declared[tag][key] = title, kind, group.get("mode") == "dynamic"
                if (default := attribute.findtext("default")) is not None:
                    defaults[tag][title] = _value(default, kind)

    def time(text: str | None) -> Any:
        with suppress(ValueError):
            return text and _value(text, graph.get("timeformat", "double"))
        return text

    def span(element: Element) -> tuple[Any, ...]:
        """The start and the end, and whatever else is said of the time, such as an open end."""
        moment, rest = element.get("timestamp"), _further_attributes(element, "for", "value")
        ends = (time(element.get(end, moment)) for end in ("start", "end"))
        return (*ends, *sorted(item for item in rest.items() if item[0] not in TIMES))

    def data_of(element: Element) -> Data:
        tagged = _further_attributes(element)
        data = defaults[element.tag] | tagged
        series: Data = {}
        for item in element.findall("attvalues/attvalue"):
            key = item.get("for", item.get("id"))
            title, kind, is_dynamic = _declared(declared[element.tag], key)
            data[title] = _value(item.get("value"), kind)
            if is_dynamic:
                series.setdefault(title, []).append((data[title], *span(item)))
        data |= {key: tagged[key] for key in ("label", "pid") if key in tagged}
        data |= {key: time(tagged[key]) for key in TIMES if key in tagged}
        if "weight" in tagged:
            data["weight"] = float(tagged["weight"])
        for item in element.findall("spells/spell") + element.findall("slices/slice"):
            series.setdefault("spells", []).append(span(item))
        for item in element.findall("parents/parent"):
            series.setdefault("parents", []).append(item.get("for"))
        if viz := {part.tag.rpartition("}")[2]: _viz(part) for part in element if "}" in part.tag}:
            data["viz"] = viz
        return data | {title: tuple(values) for title, values in series.items()}

    return data_of


def _viz(part: Element) -> Any:
    """A node's colour, place, size or shape in Gephi."""
    values: Data = dict(part.attrib)
    with suppress(ValueError):
        values = {key: float(text) for key, text in values.items()}
    return values.get("value", values.get("uri", values.get("shape", values)))


def _root(text: str, name: str) -> Element:
    """The document, with its own namespace taken off the tags."""
    start = max(text.find("<?xml"), 0)
    root = ElementTree.fromstring(text[start:] if text[:start].isspace() else text)
    own, brace, local = root.tag.rpartition("}")
    if local != name:
        raise ValueError(f"its root element is <{local}>")
    for element in root.iter():
        element.tag = element.tag.removeprefix(own + brace)
    return root


def _declared(attributes: dict[Any, Any], key: str | None) -> Any:
    if key not in attributes:
        raise ValueError(f"no attribute is declared with the id {key!r}")
    return attributes[key]


def _further_attributes(element: Element, *ignored: str) -> Data:
    """Names with a dot, such as parse.indegree, are hints to other programs."""
    ignored += EDGE_STRUCTURE if element.tag == "edge" else ("id",)
    return {key: text for key, text in element.items() if key not in ignored and "." not in key}


def _value(text: str | None, kind: str | None) -> Any:
    """A number, a truth value or a tuple of those. A value of any other type is its text."""
    kind, word = (kind or "").lower(), (text or "").strip().lower()
    item = kind.removeprefix("list").removeprefix("vector_")
    if not word or item not in (*INTEGER_TYPES, *REAL_TYPES, "boolean"):
        return text or ""
    if item != kind:
        return tuple(_value(part, item) for part in re.findall(r"[^\s,;|()\[\]]+", word))
    with suppress(KeyError, ValueError, OverflowError):
        if kind in REAL_TYPES:
            # graph-tool writes floats in hexadecimal.
            return float.fromhex(word) if "0x" in word else float(word)
        return TRUTHS[word] if kind == "boolean" else int(word)
    raise ValueError(f"{text!r} is not of the type {kind}")


def _is_arc(element: Element, mark: str, default: bool) -> bool:
    word = element.get(mark, "").strip().lower()
    if word and word not in ARC_WORDS + EDGE_WORDS:
        raise ValueError(f"{mark}={element.get(mark)!r} does not say whether edges are directed")
    return word in ARC_WORDS if word else default


def _build(
    networkx: Any,
    element: Element,
    edges: list[tuple[Element, bool]],
    default: bool,
    data_of: Callable[[Element], Data],
) -> Any:
    """One flat graph of the nodes at any depth."""
    nodes = ((node.get("id"), data_of(node)) for node in element.iter("node"))
    links = [(e.get("source"), e.get("target"), data_of(e), is_arc) for e, is_arc in edges]
    return build(networkx, nodes, links, directed=default)
