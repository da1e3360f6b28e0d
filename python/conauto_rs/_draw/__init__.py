"""`draw`: pictures of graphs and results."""

from typing import TYPE_CHECKING

from .panels import picture_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw(obj: object, ax: "Axes | None" = None) -> "Axes":
    """Draw a graph, a collection or a result on matplotlib's `ax`, or on a new one, and return it.

    A group shows its orbits in colours. A `Match` shows both graphs, with each node at its image's
    place, or else with the nodes marked where they differ. A collection shows its first graphs, and
    a census or the result of `frequent` its top patterns with their counts.
    """
    try:
        from .painting import paint
    except ImportError as error:
        raise ImportError(
            "draw needs matplotlib, networkx and SciPy, which are this package's extra 'plot'"
        ) from error
    return paint(picture_of(obj), ax)
