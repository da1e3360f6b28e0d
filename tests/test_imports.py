"""No modules import each other, directly or through others: in any crate, or in Python.

A Rust module depends on the file that defines each item that it names. A `pub use` only passes a
name on, and unit tests may use anything. Python's imports count wherever they stand.
"""

import ast
import re
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).parents[1]
NOT_CODE = re.compile(r"""//[^\n]*|r(#*)".*?"\1|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'""", re.DOTALL)
UNIT_TESTS = re.compile(r"^#\[cfg\(test\)\]\nmod \w+ \{.*?^\}", re.DOTALL | re.MULTILINE)
INLINE_MODULE = re.compile(r"^(?:pub\S* )?mod \w+ \{.*?^\}", re.DOTALL | re.MULTILINE)
USE = re.compile(r"(pub(?:\([^)]*\))? )?\buse ([^;]+);")
PATH = re.compile(r"(?<![\w:])\w+(?:::\w+)+")


def spelled_out(tree):
    """The paths in a `use` tree, each with the name that it gets."""
    prefixes, path = [[]], []
    for token in [*re.findall(r"as \w+|\w+|[{},*]", tree), ","]:
        if token == "{":
            prefixes.append(prefixes[-1] + path)
            path = []
        elif token in ",}":
            if path:
                alias = path.pop()[3:] if path[-1].startswith("as ") else None
                whole = prefixes[-1] + (path[:-1] if path[-1] == "self" else path)
                yield whole, alias or whole[-1]
            path = []
            if token == "}":
                prefixes.pop()
        else:
            path.append(token)


def rust_dependencies(source):
    code = {}
    for file in source.rglob("*.rs"):
        parts = file.relative_to(source).with_suffix("").parts
        if not {"tests", "testing"} & set(parts):
            module = parts[:-1] if parts[-1] in ("mod", "lib") else parts
            text = NOT_CODE.sub("", UNIT_TESTS.sub("", file.read_text(encoding="utf-8")))
            # A module inside a file counts as that file.
            code[module] = INLINE_MODULE.sub(
                lambda m: re.sub(r"(?<!:)super::", "self::", m[0]), text
            )
    uses = {
        module: [(bool(pub), *use) for pub, tree in USE.findall(text) for use in spelled_out(tree)]
        for module, text in code.items()
    }

    def home(module, path, is_own=True):
        """The module that defines what `path` names in `module`; None for another crate's."""
        if not path:
            return module
        first, *rest = path
        inner = {"crate": (), "super": module[:-1], "self": module}.get(first, (*module, first))
        if inner in code:
            return home(inner, rest, is_own=False)
        for _, imported, name in uses[module]:
            if name == first and first not in imported[: 1 + (imported[0] == "self")]:
                return home(module, imported + rest)
        return None if is_own else module

    graph = nx.DiGraph()
    for module, text in code.items():
        paths = [path for is_public, path, _ in uses[module] if not is_public]
        body = USE.sub("", text)
        paths += [path.split("::") for path in PATH.findall(body)]
        paths += [[name] for _, _, name in uses[module] if name in re.findall(r"\w+", body)]
        homes = {home(module, path) for path in paths} - {None, module}
        graph.add_edges_from(("::".join(module), "::".join(other)) for other in homes)
    return graph


def python_dependencies(package):
    files = {}
    for file in package.rglob("*.py"):
        parts = file.relative_to(package.parent).with_suffix("").parts
        files[parts[:-1] if parts[-1] == "__init__" else parts] = file
    graph = nx.DiGraph()
    for module, file in files.items():
        folder = file.relative_to(package.parent).parts[:-1]
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                targets = [tuple(alias.name.split(".")) for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                base = folder[: len(folder) + 1 - node.level] if node.level else ()
                base += tuple(node.module.split(".")) if node.module else ()
                inner = [(*base, alias.name) for alias in node.names]
                targets = [name if name in files or name[-1] == "_core" else base for name in inner]
            else:
                continue
            graph.add_edges_from(
                (".".join(module), ".".join(other))
                for other in {*targets} & files.keys() - {module}
            )
    return graph


def cycles(graph):
    tangles = (part for part in nx.strongly_connected_components(graph) if len(part) > 1)
    return sorted(sorted(graph.subgraph(part).edges) for part in tangles)


@pytest.mark.parametrize(
    ("read", "folder"),
    [
        (rust_dependencies, "rust/core/src"),
        (rust_dependencies, "rust/mining/src"),
        (rust_dependencies, "rust/bindings/src"),
        (python_dependencies, "python/conauto_rs"),
    ],
)
def test_no_modules_import_each_other(read, folder):
    graph = read(ROOT / folder)
    assert graph.number_of_edges() > 30
    assert cycles(graph) == []


@pytest.mark.parametrize(
    ("read", "files"),
    [
        (rust_dependencies, {"lib.rs": "", "a.rs": "use crate::b::B;", "b.rs": "super::a::f()"}),
        (
            rust_dependencies,
            {
                "lib.rs": "pub use a::{inner::{self, A as Renamed}};",
                "a/mod.rs": "",
                "a/inner.rs": "use crate::{b::B};",
                "b.rs": "use crate::Renamed;",
            },
        ),
        (rust_dependencies, {"lib.rs": "", "a/mod.rs": "b::f()", "a/b.rs": "use super::Item;"}),
        (python_dependencies, {"a.py": "from . import b", "b.py": "def f():\n  from .a import x"}),
    ],
)
def test_a_cycle_is_found(read, files, tmp_path):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    assert len(cycles(read(tmp_path))) == 1
