"""GraphML, GML, GEXF, Pajek and node-link JSON, through networkx.

networkx reads what networkx writes. What other programs write it sometimes refuses, and sometimes
reads as another graph, so each module here respells the file for it, or builds its graph directly.
"""

from .reading import read

__all__ = ["read"]
