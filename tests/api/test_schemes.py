import pickle
import sqlite3

import numpy as np
import pytest

import conauto_rs as ca
from tests.pinned.test_pinned import CERTIFICATES

HARD = "large group: torus"


def test_every_function_takes_the_scheme():
    old = CERTIFICATES[HARD]
    graph = ca.families.shuffle(ca.Graph.from_certificate(old))
    new = ca.certificate(graph)
    assert (old[0], new[0]) == (1, 2)
    for scheme, expected in [(1, old), (2, new), (np.int8(1), old), (None, new)]:
        form = ca.canonical_form(graph, scheme=scheme)
        assert ca.certificate(graph, scheme=scheme) == form.certificate == expected
        assert pickle.loads(pickle.dumps(form)).certificate == expected
        assert set(ca.certificates([graph] * 9, scheme=scheme, threads=2)) == {expected}


@pytest.mark.parametrize("function", [ca.certificate, ca.canonical_form, ca.certificates])
def test_an_unknown_scheme_is_refused(function):
    for scheme, error in [
        (0, ValueError),
        (3, ValueError),
        (257, ValueError),
        ("1", TypeError),
        (True, TypeError),
    ]:
        with pytest.raises(error, match=f"scheme.*not {scheme!r}"):
            function([], scheme=scheme)


def test_the_recipe_upgrades_a_table_of_the_first_release():
    db = sqlite3.connect(":memory:")
    db.execute("CREATE TABLE graphs (certificate BLOB PRIMARY KEY, name TEXT)")
    names = {key: name for name, key in CERTIFICATES.items()}
    db.executemany("INSERT INTO graphs VALUES (?, ?)", names.items())
    old = [key for (key,) in db.execute("SELECT certificate FROM graphs")]
    new = ca.certificates(old, key=ca.Graph.from_certificate)
    db.executemany(
        "UPDATE graphs SET certificate = ? WHERE certificate = ?", zip(new, old, strict=True)
    )
    table = dict(db.execute("SELECT * FROM graphs"))
    db.close()
    assert {key[0] for key in table} == {1, 2}
    for key, name in names.items():
        assert table[ca.certificate(ca.families.shuffle(ca.Graph.from_certificate(key)))] == name
