"""`Graphs.from_arrays` and `Graphs.from_dense`."""

from typing import Any

import numpy as np

from .. import _core
from .._adapters import arrays
from .._adapters.classes import is_a, show
from . import coding, columns
from .assembly import COLOR_CONFLICT, Keywords, assemble, counts, integers
from .contents import Array, Contents, offsets_of, positions

# Entries of a stack of matrices that are looked at together. Ctrl-C waits for that.
_ENTRIES_AT_ONCE = 1 << 20


def read_arrays(
    edges: Any, node_offsets: Any, colors: tuple[Any, Any], keywords: Keywords
) -> Contents:
    offsets = _offsets(node_offsets)
    ends = [integers(end, "each end of edge {}".format) for end in _ends(edges, offsets)]
    if len(ends[0]) != len(ends[1]):
        raise ValueError(f"edges has {len(ends[0])} sources, but {len(ends[1])} targets")

    def explain(fault: str, edge: int) -> str:
        if fault == "color":
            return f"edge {edge} {COLOR_CONFLICT}"
        source, target = ends[0][edge], ends[1][edge]
        if 0 <= (node := target if fault == "target" else source) < offsets[-1]:
            return f"edge {edge} joins the nodes {source} and {target}, of different graphs"
        return f"edge {edge} has the {fault} {node}, out of range for {offsets[-1]} nodes"

    packed, _ = assemble(
        {"node_offsets": offsets, "edge_offsets": None, "names": None},
        ends,
        (
            _colors(colors[0], offsets[-1], "node", keywords.threads),
            _colors(colors[1], len(ends[0]), "edge", keywords.threads),
        ),
        bool(keywords.directed),
        keywords,
        explain,
    )
    return Contents(packed)


def _offsets(given: Any) -> Array:
    offsets = integers(columns.column_from(given), "node_offsets[{}]".format).astype(np.int64)
    if not len(offsets) or offsets[0]:
        raise ValueError(
            "node_offsets must start with 0 and end with the number of nodes, but it starts with "
            f"{show(offsets[:3].tolist())}"
        )
    if len(rows := np.flatnonzero(offsets[1:] < offsets[:-1]) + 1):
        row = rows[0]
        raise ValueError(
            f"node_offsets must ascend, but row {row} has {offsets[row]} after {offsets[row - 1]}"
        )
    return offsets


def _ends(edges: Any, offsets: Array) -> list[Any]:
    """The sources and the targets, from an array of either shape, two columns, or pairs."""
    if isinstance(edges, tuple) and len(edges) == 2 and all(hasattr(e, "__array__") for e in edges):
        return [columns.column_from(end) for end in edges]
    array = arrays.exact(edges if hasattr(edges, "__array__") else np.array(list(edges), object))
    if not array.size:
        return [np.zeros(0, np.int64)] * 2
    if array.ndim != 2 or 2 not in array.shape:
        raise ValueError(f"edges must have the shape (2, m) or (m, 2), not {array.shape}")
    has_pairs = len(array) != 2 or (array.shape == (2, 2) and _are_two_pairs(edges, array, offsets))
    return list(array.T if has_pairs else array)


def _are_two_pairs(edges: Any, array: Array, offsets: Array) -> bool:
    """Whether two by two nodes are two edges in rows, and not in columns."""
    if isinstance(edges, list | tuple) and isinstance(edges[0], tuple):
        return True
    if is_a(edges, "torch.Tensor") or array[0, 1] == array[1, 0]:
        return False
    graphs = np.searchsorted(offsets, integers(array.ravel(), lambda _: "each end"), "right")
    if len({*graphs}) == 1:
        _core._warn_of_file(
            "edges of the shape (2, 2) are read as a row of sources and a row of targets: pass "
            "tuple(edges) to say so, or tuple(edges.T) if each row is an edge"
        )
    return bool(graphs[0] != graphs[2])


def _colors(given: Any, count: int, subject: str, threads: int | None) -> coding.Colors | None:
    if given is None:
        return None
    if isinstance(given, dict):
        raise TypeError(
            f"{subject}_colors must list a colour for each {subject}, and not be a dict"
        )
    if len(column := columns.column_from(given)) != count:
        raise ValueError(
            f"expected {count} {subject} colours, one for each {subject}, but got {len(column)}"
        )
    return coding.colors(column, threads)


def read_dense(adjacency: Any, sizes: Any, node_colors: Any, threads: int | None) -> Contents:
    """Each matrix is read as it would be alone."""
    stack = np.ma.filled(arrays.exact(adjacency), 0)
    if stack.ndim != 3 or stack.shape[1] != stack.shape[2]:
        raise ValueError(f"adjacency must have the shape (graphs, n, n), not {stack.shape}")
    if stack.dtype.kind not in "biufc":
        raise TypeError(f"adjacency must hold numbers, not {stack.dtype}")
    count, width, _ = stack.shape
    is_node = _node_mask(sizes, count, width)
    node_offsets = offsets_of(is_node.sum(axis=1))
    step = max(1, _ENTRIES_AT_ONCE // max(1, width * width))
    blocks = [slice(start, start + step) for start in range(0, count or 1, step)]
    parts = zip(*(_entries(stack[block], is_node[block]) for block in blocks), strict=True)
    directed, edge_counts, sources, targets, values, is_color = map(np.concatenate, parts)
    edge_colors = None
    if is_color.any():
        codes, palette = coding.colors(values, threads)
        edge_colors = np.where(is_color, codes, np.uint32(len(palette))), [*palette, None]
    packed, _ = assemble(
        {"node_offsets": node_offsets, "edge_offsets": offsets_of(edge_counts), "names": None},
        [sources, targets],
        (_dense_colors(node_colors, is_node, threads), edge_colors),
        directed,
        Keywords(None, True, threads),
        lambda fault, edge: "the array changed while it was read",
    )
    return Contents(packed)


def _node_mask(sizes: Any, count: int, width: int) -> Array:
    if sizes is None:
        return np.ones((count, width), bool)
    numbers = counts(columns.column_from(sizes), "sizes[{}]".format, width)
    if len(numbers) != count:
        raise ValueError(f"expected {count} sizes, one for each matrix, but got {len(numbers)}")
    return np.asarray(np.arange(width) < numbers[:, None])


def _entries(stack: Array, is_node: Array) -> tuple[Array, ...]:
    """For each graph its direction and number of edges, then the ends, values and kind of each."""
    count, width, _ = stack.shape
    if not is_node.all():
        stack = np.where(is_node[:, :, None] & is_node[:, None, :], stack, stack.dtype.type(0))
    mirror = stack.transpose(0, 2, 1)
    directed = ((stack != mirror) & ((stack == stack) | (mirror == mirror))).any(axis=(1, 2))
    is_listed = (stack != 0) & (directed[:, None, None] | ~np.tri(width, k=-1, dtype=bool))
    graphs, sources, targets = np.nonzero(is_listed)
    values = stack[graphs, sources, targets]
    has_colors = np.bincount(graphs[values != 1], minlength=count) > 0
    ends = sources.astype(np.uint32), targets.astype(np.uint32)
    return directed, np.bincount(graphs, minlength=count), *ends, values, has_colors[graphs]


def _dense_colors(given: Any, is_node: Array, threads: int | None) -> coding.Colors | None:
    """A row of colours for each graph, which may be padded like its matrix."""
    if given is None:
        return None
    lengths, items = columns.flatten(columns.column_from(given), "node_colors")
    sizes, (count, width) = is_node.sum(axis=1), is_node.shape
    if len(lengths) != count:
        raise ValueError(f"expected {count} rows of node colours, but got {len(lengths)}")
    if len(rows := np.flatnonzero((lengths != sizes) & (lengths != width))):
        row = rows[0]
        raise ValueError(f"row {row} has {lengths[row]} node colours, but {sizes[row]} nodes")
    kept = positions(offsets_of(lengths)) < np.repeat(sizes, lengths)
    return coding.colors(columns.take(items, np.flatnonzero(kept)), threads)
