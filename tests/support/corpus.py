"""Where the corpus is, and the answers that come with a folder of graphs."""

from __future__ import annotations

import csv
import math
import os
from pathlib import Path

FOLDER = Path(os.environ.get("CONAUTO_RS_CORPUS", Path(__file__).parents[3] / "shared" / "corpus"))


def known_groups(folder: Path) -> dict[tuple[str, int], tuple[int, int]]:
    """The order and the number of orbits of each line of each case in the folder's answers.tsv."""
    path = folder / "answers.tsv"
    rows = csv.DictReader(path.read_text().splitlines() if path.exists() else [], delimiter="\t")

    def product(text: str) -> int:
        powers = (factor.partition("^") for factor in text.split("*"))
        return math.prod(int(base) ** int(exponent or 1) for base, _, exponent in powers)

    return {(r["case"], int(r["line"])): (product(r["order"]), int(r["orbits"])) for r in rows}
