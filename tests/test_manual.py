"""Runs the commands in the README and the manual, and follows their links."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

from tests.support.commands import grammarlang

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

_BLOCK = re.compile(r"^```(prolog|console)\n(.*?)^```", re.DOTALL | re.MULTILINE)
_COMMAND = re.compile(r"^\$ grammarlang (.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


@pytest.mark.parametrize(
    "page",
    [each for each in PAGES if "```console" in each.read_text("utf-8")],
    ids=lambda p: p.name,
)
def test_commands_print_what_the_page_shows(page, tmp_path):
    """A grammar that is not in `grammars/` is the page's own, as last shown."""
    shutil.copytree(ROOT / "grammars", tmp_path / "grammars")
    grammars, commands_run = [], 0
    for kind, block in _BLOCK.findall(page.read_text("utf-8")):
        grammars += [block] if kind == "prolog" else []
        for command, shown in _COMMAND.findall(block) if kind == "console" else ():
            arguments = shlex.split(command)
            for name in (each for each in arguments if re.fullmatch(r"\w+\.mg", each)):
                (tmp_path / name).write_text(grammars[-1], "utf-8")
            run = grammarlang(*arguments, cwd=tmp_path)
            fits = doctest.OutputChecker().check_output
            printed = (run.stdout, run.stdout + run.stderr)
            assert run.returncode in (0, 1), run.stderr
            assert any(fits(shown, each, doctest.ELLIPSIS) for each in printed), printed[1]
            commands_run += 1
    assert commands_run


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_rewriting_page():
    page = (ROOT / "docs" / "rewriting.md").read_text("utf-8")
    commands = re.findall(r"^grammarlang (.*grammars/.*)", page, re.MULTILINE)
    assert commands
    for command in commands:
        run = grammarlang(*shlex.split(command), cwd=ROOT)
        assert run.returncode == 0 and run.stdout, run.stderr
    before, after = [block for _, block in _BLOCK.findall(page)][:2]
    run = grammarlang("transform", "-", "--remove", "left-recursion", stdin=before)
    assert run.stdout == after
