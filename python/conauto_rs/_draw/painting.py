"""Panels in a grid, on one of matplotlib's axes."""

import math
import textwrap
from collections.abc import Hashable, Iterable
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PatchCollection, PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Circle

from .._adapters.scalars import comparable
from .._core import Graph
from .._files.blame import escaped
from .._types import Node
from .edges import Points, arrowhead, curves
from .layout import positions
from .panels import Panel, Picture

# A panel's graph spans 2 of these units each way.
_PANEL_SIZE, _CAPTION_DEPTH = 3.0, 1.4
_MAX_COLUMNS = 4
_INCHES_PER_PANEL, _INCHES_PER_SMALL_PANEL = 4.5, 2.1
_MAX_RADIUS, _RADIUS_TIMES_ROOT_OF_NODES = 0.17, 0.36
_MAX_NAMED_NODES, _MAX_NAME_LENGTH, _MAX_LEGEND_ROWS = 100, 16, 12
_MAX_FONT_POINTS, _TITLE_CHARACTERS_PER_INCH = 10, 11
_MAX_EDGE_POINTS, _POINTS_PER_INCH, _FONT_RADII = 1.6, 72, 1.3
_PLAIN_NODE, _PLAIN_EDGE = "#d9d9d9", "#666666"
_GOLDEN_RATIO = (5**0.5 - 1) / 2


def _hue(index: int) -> Any:
    """Nine well-known colours, without their grey, and then ever new ones."""
    known = [color for at, color in enumerate(mpl.color_sequences["tab10"]) if at != 7]
    if index < len(known):
        return known[index]
    return mpl.colors.hsv_to_rgb((index * _GOLDEN_RATIO % 1, 0.45 + index % 3 / 4, 0.9))


class _Palette:
    """The same paint for a colour in all panels."""

    def __init__(self, plain: str) -> None:
        self.plain = plain
        self.paints: dict[Hashable, Any] = {}

    def of(self, colors: Iterable[Hashable] | None, size: int) -> list[Any]:
        return [self._of_one(comparable(color)) for color in colors or [None] * size]

    def _of_one(self, color: Hashable) -> Any:
        if color is not None and color not in self.paints:
            self.paints[color] = _hue(len(self.paints))
        return self.paints.get(color, self.plain)


def paint(picture: Picture, ax: Axes | None) -> Axes:
    columns = max(1, min(len(picture.panels), _MAX_COLUMNS))
    rows = max(1, math.ceil(len(picture.panels) / columns))
    if ax is None:
        from matplotlib import pyplot

        inches = _INCHES_PER_PANEL if len(picture.panels) <= 2 else _INCHES_PER_SMALL_PANEL
        _, ax = pyplot.subplots(figsize=(columns * inches, rows * inches), layout="compressed")
    ax.set_axis_off()
    ax.set(aspect="equal", xlim=(0, columns * _PANEL_SIZE), ylim=(-rows * _PANEL_SIZE, 0))
    width, height = (
        np.multiply(ax.get_position(original=True).size, ax.figure.bbox.size) / ax.figure.dpi
    )
    title = textwrap.fill(escaped(picture.title), math.ceil(width * _TITLE_CHARACTERS_PER_INCH))
    ax.set_title(title, fontsize="medium", parse_math=False)
    points_per_unit = _POINTS_PER_INCH * min(width / columns, height / rows) / _PANEL_SIZE
    nodes, edges = _Palette(_PLAIN_NODE), _Palette(_PLAIN_EDGE)
    layout: dict[Node, complex] = {}
    for index, panel in enumerate(picture.panels):
        centre = complex(index % columns + 0.5, -(index // columns) - 0.45) * _PANEL_SIZE
        places = panel.places
        layout = {v: layout[u] for v, u in places.items()} if places else positions(panel.graph)
        at = {node: centre + point for node, point in layout.items()}
        radius = min(_MAX_RADIUS, _RADIUS_TIMES_ROOT_OF_NODES / math.sqrt(panel.graph.n or 1))
        _paint_edges(ax, panel.graph, at, radius, edges)
        _paint_nodes(ax, panel, at, radius, nodes)
        if panel.shows_names and panel.graph.n <= _MAX_NAMED_NODES:
            for node, point in at.items():
                _write(
                    ax,
                    point,
                    _short(node),
                    min(_MAX_FONT_POINTS, _FONT_RADII * radius * points_per_unit),
                )
        if panel.title:
            _write(ax, centre - _CAPTION_DEPTH * 1j, panel.title, _MAX_FONT_POINTS)
    _add_legend(ax, nodes, edges)
    return ax


def _short(value: object) -> str:
    text = escaped(str(value))
    return text if len(text) <= _MAX_NAME_LENGTH else text[: _MAX_NAME_LENGTH - 1] + "…"


def _write(ax: Axes, at: complex, text: str, size: float) -> None:
    ax.text(at.real, at.imag, text, size=size, ha="center", va="center", parse_math=False)


def _paint_nodes(
    ax: Axes, panel: Panel, at: dict[Node, complex], radius: float, palette: _Palette
) -> None:
    nodes = panel.graph.nodes
    if panel.classes is None:
        paints = palette.of(panel.graph.node_colors, len(nodes))
    else:
        hues = {node: _hue(index) for index, own in enumerate(panel.classes) for node in own}
        paints = [hues.get(node, _PLAIN_NODE) for node in nodes]
    discs = [Circle((at[node].real, at[node].imag), radius) for node in nodes]
    rims = ["red" if node in panel.marked else _PLAIN_EDGE for node in nodes]
    widths = [2.5 if node in panel.marked else 0.4 for node in nodes]
    # Lightened, so that names can be read on them.
    faces = [0.7 * np.array(mpl.colors.to_rgb(paint)) + 0.3 for paint in paints]
    ax.add_collection(
        PatchCollection(discs, facecolors=faces, edgecolors=rims, linewidths=widths, zorder=2.5)
    )


def _paint_edges(
    ax: Axes, graph: Graph, at: dict[Node, complex], radius: float, palette: _Palette
) -> None:
    lines, paints = list(curves(graph, at, radius)), palette.of(graph.edge_colors, graph.edge_count)
    width = _MAX_EDGE_POINTS * math.sqrt(radius / _MAX_RADIUS)
    ax.add_collection(LineCollection(list(map(_xy, lines)), colors=paints, linewidths=width))
    if graph.directed:
        heads = [_xy(arrowhead(line, radius)) for line in lines]
        ax.add_collection(PolyCollection(heads, facecolors=paints, linewidths=0, zorder=2))


def _xy(points: Points) -> Any:
    return np.column_stack([points.real, points.imag])


def _add_legend(ax: Axes, nodes: _Palette, edges: _Palette) -> None:
    """Too many colours, such as weights, are left unexplained."""
    handles, labels = [], []
    for palette, marker, width in ((nodes, "o", 0), (edges, "", _MAX_EDGE_POINTS)):
        if len(palette.paints) <= _MAX_LEGEND_ROWS:
            for color, paint in palette.paints.items():
                handles.append(Line2D([], [], color=paint, marker=marker, linewidth=width))
                labels.append(_short(color))
    if handles:
        legend = ax.legend(
            handles, [" "] * len(handles), loc="center left", bbox_to_anchor=(1, 0.5), frameon=False
        )
        # Passed to `legend`, a label that starts with an underscore would be left out.
        for text, label in zip(legend.get_texts(), labels, strict=True):
            text.set(text=label, parse_math=False)
