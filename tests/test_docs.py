"""Run every example in the README and docs/, each page in its own empty folder and namespace.

A `python` block is a doctest. In a `console` block, each `$ ` line is run by bash and what it
prints is compared with the lines below it. In both, `...` stands for anything.
"""

import doctest
import os
import re
import subprocess
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
BLOCK = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^ *\$ ((?:.*\\\n)*.*)\n((?:(?! *\$ ).*\n)*)", re.MULTILINE)
LINK = re.compile(r"\]\((?!\w+:)([^)#]+)[^)]*\)")


def run_python(code, namespace, page, line):
    test = doctest.DocTestParser().get_doctest(code, {}, page.name, str(page), line)
    assert test.examples, f"{page.name}:{line}: a python block needs >>> prompts"
    test.globs = namespace
    report = []
    doctest.DocTestRunner(verbose=False, optionflags=FLAGS).run(
        test, out=report.append, clear_globs=False
    )
    assert not report, "".join(report)


def run_console(session, page, line):
    commands = COMMAND.findall(session)
    assert commands, f"{page.name}:{line}: a console block needs $ prompts"
    if os.name != "posix":
        pytest.skip("the rest of the page needs a POSIX shell")
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    status = 0
    for command, expected in commands:
        done = subprocess.run(
            ["bash", "-c", f"(exit {status}); {command}"],  # so that `echo $?` works
            env={**os.environ, "PATH": path},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=120,
        )
        status = done.returncode
        matches = doctest.OutputChecker().check_output(expected, done.stdout, FLAGS)
        assert matches, f"{page.name}:{line}: `{command}` printed\n{done.stdout}"


def run_page(page):
    text, namespace = page.read_text(encoding="utf-8"), {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        _, language, body = block.groups()
        line = text.count("\n", 0, block.start()) + 1
        if language == "python":
            run_python(body, namespace, page, line)
        elif language == "console":
            run_console(body, page, line)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_page(page)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    assert [link for link in LINK.findall(prose) if not (page.parent / link).exists()] == []


@pytest.mark.parametrize(
    "block", ["python\n>>> 1 + 1\n3", "python\n1 + 1", "console\n$ echo one\ntwo", "console\nls"]
)
def test_a_bad_example_fails(block, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(f"```{block}\n```\n")
    with pytest.raises(AssertionError, match=r"page\.md"):
        run_page(page)
