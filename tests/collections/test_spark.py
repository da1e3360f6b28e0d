"""The manual's recipe for Spark, in local mode. It needs Java, so it has a target of its own."""

import sys

import pandas as pd
import pytest

from tests.test_docs import BLOCK, ROOT, run_python

pytest.importorskip("pyspark", reason="`make test-spark` runs this")


@pytest.mark.filterwarnings("ignore")
def test_the_recipe(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    monkeypatch.setenv("PYSPARK_PYTHON", sys.executable)
    edges = {"id": [*"pqrpq"], "source": [*"axcbz"], "target": [*"bydcy"], "bond": [1, 2, 1, 2, 1]}
    pd.DataFrame(edges).to_parquet("edges.parquet", row_group_size=2)
    page = ROOT / "docs" / "collections.md"
    blocks = BLOCK.findall(page.read_text(encoding="utf-8"))
    (recipe,) = (body for _, language, body in blocks if language == "py")
    run_python(recipe, {"__name__": "__main__"}, page, 0)
