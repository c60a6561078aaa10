import shutil
import subprocess
import sys

import pytest

from grammarlang.cli.main import main

UNTIDY, TIDY = "s--->[blå] ,n.\nn ---> [x].\n", "s ---> [blå], n.\nn ---> [x].\n"


@pytest.fixture
def grammar(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.mg").write_text(UNTIDY, "utf-8")
    return tmp_path / "g.mg"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_stays_saved_as_it_was(grammar, encoding, line_end):
    grammar.write_bytes(UNTIDY.replace("\n", line_end).encode(encoding))
    assert main(["format"]) == 0
    assert grammar.read_bytes() == TIDY.replace("\n", line_end).encode(encoding)


def test_check_lists_files_and_changes_none(grammar, capsys):
    assert main(["format", "--check"]) == 1
    assert (capsys.readouterr().out, grammar.read_text("utf-8")) == ("g.mg\n", UNTIDY)
    grammar.write_text(TIDY, "utf-8")
    assert main(["format", "--check", "g.mg"]) == 0


@pytest.mark.skipif(not shutil.which("patch"), reason="patch is not installed")
@pytest.mark.parametrize("ending", ["", "z.", "z.\n\n\n", "y. z .\n"])
def test_the_diff_applies(grammar, capsys, ending):
    text = "\n\n" + UNTIDY + "a.\n" * 9 + "b ---> c,\nd.\n\n\n\n\n" + "e.\n" * 7 + ending
    grammar.write_text(text, "utf-8")
    assert main(["format", "--diff"]) == 1
    copy = shutil.copy(grammar, grammar.with_name("copy"))
    subprocess.run(["patch", "-s", "-F0", copy], input=capsys.readouterr().out.encode(), check=True)
    main(["format"])
    assert copy.read_bytes() == grammar.read_bytes() != text.encode()


def test_a_part_is_read_with_the_operators_of_its_grammar(grammar):
    grammar.write_text(":-op(700,xfx,isa).\n:- include(part).\n")
    part = grammar.with_name("part.mg")
    part.write_text("p(a   isa b).\n")
    assert main(["format", "part.mg"]) == 0
    assert part.read_text() == "p(a isa b).\n"
    assert grammar.read_text().startswith(":-op")


def test_an_unreadable_clause_is_named_and_kept(grammar, capsys):
    grammar.write_text("a--->b.\nc--->d  e.\n")
    assert main(["format"]) == 0
    assert grammar.read_text() == "a ---> b.\nc--->d  e.\n"
    assert "line 2" in capsys.readouterr().err


def test_a_missing_file_does_not_stop_the_others(grammar, capsys):
    assert main(["format", "lost.mg", "g.mg"]) == 2
    assert "lost.mg does not exist" in capsys.readouterr().err
    assert grammar.read_text("utf-8") == TIDY


def test_standard_input(grammar):
    command = [sys.executable, "-m", "grammarlang", "format", "-"]
    done = subprocess.run(command, input=UNTIDY.encode("utf-16"), capture_output=True, check=True)
    assert (done.stdout, done.stderr) == (TIDY.encode("utf-16"), b"")
