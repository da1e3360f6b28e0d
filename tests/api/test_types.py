"""What a user's type checker makes of the annotations."""

import re
from typing import get_args, get_type_hints

import pytest

import conauto_rs as ca

PROGRAM = """
import conauto_rs as ca

pairs = [("a", ca.Graph(1))]
ca.read("f", format="csv", errors="skip")
ca.read("f", format="cvs")  # wrong
ca.read("f", errors="ignore")  # wrong
ca.write("f", [], format="parquet")
ca.write("f", [], format="smiles")  # wrong
ca.match([], [], "conauto-1.2")
ca.match([], [], method="vf2")  # wrong
ca.classify(pairs, key=lambda pair: pair[1])
ca.classify(pairs, key=lambda pair: pair.graph)  # wrong
ca.certificates(pairs, key=lambda pair: pair[2])  # wrong
next(ca.unique(pairs, key=lambda pair: pair[1]))[0].upper()
next(ca.unique(pairs, key=lambda pair: pair[1])).n  # wrong
next(ca.certificates([])).hex()
next(ca.certificates([], errors="skip")).hex()  # wrong
"""


def test_each_slip_is_caught_and_nothing_else(tmp_path):
    api = pytest.importorskip("mypy.api")
    report = api.run(
        [
            "--config-file=",
            "--ignore-missing-imports",
            "--follow-imports=silent",
            f"--cache-dir={tmp_path}",
            "-c",
            PROGRAM,
        ]
    )[0]
    wrong = {at for at, line in enumerate(PROGRAM.splitlines(), 1) if line.endswith("# wrong")}
    assert {*map(int, re.findall(r"<string>:(\d+): error", report))} == wrong, report


def test_the_literal_names_every_format():
    with pytest.raises(ValueError, match="choose from") as caught:
        ca.read("file", format="unknown")
    names = {
        name for part in get_args(get_type_hints(ca.read)["format"]) for name in get_args(part)
    }
    assert names == {*str(caught.value).partition("choose from ")[2].split(", ")}
