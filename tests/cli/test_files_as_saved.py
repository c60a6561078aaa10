"""However an editor saved a grammar or its sentences, the result is the same."""

import io
import os
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest

from grammarlang.cli.main import main

GRAMMAR = """\
% @start phrase_é
:- op(200, fy, à).
x ---> phrase_é, oublié.
phrase_é --->   % l'été
    [le], nom(à table).
nom(_) ---> ['café'].
nom(_) ---> [thé].
"""
SENTENCES = "le café\nle thé\n"


def saved(encoding="utf-8", old="", new="", end=None):
    def save(text):
        text = text.replace(old, new) if old else text
        return (text if end is None else text.rstrip("\n") + end).encode(encoding)

    return save


WAYS = {
    "BOM": saved("utf-8-sig"),
    "UTF-16": saved("utf-16", "\n", "\r\n"),
    "guessed UTF-16LE": saved("utf-16-le"),
    "guessed UTF-16BE": saved("utf-16-be"),
    "guessed Windows-1252": saved("cp1252", "\n", "\r\n"),
    "guessed Latin-1": saved("latin-1", " ", "\xa0"),
    "CR": saved("utf-8", "\n", "\r"),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "no-break spaces": saved("utf-8", " ", "\xa0"),
    "no final newline": saved(end=""),
    "Ctrl-Z": saved(end="\x1a"),
    "Ctrl-Z on a line": saved(end="\r\n\x1a"),
}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    def run_command(arguments, grammar, piped=b""):
        Path("g.mg").write_bytes(grammar)
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(piped))))
        return main(arguments), *capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    return run_command


@pytest.mark.parametrize("way", WAYS)
def test_grammar_and_sentences(run, way):
    save = WAYS[way]
    status, trees, notes = run(
        ["parse", "g.mg", "--format", "bracket"], save(GRAMMAR), save(SENTENCES)
    )
    plain = run(["parse", "g.mg", "--format", "bracket"], GRAMMAR.encode(), SENTENCES.encode())
    assert (status, trees) == (0, plain[1])
    assert "café" in trees and "thé" in trees
    assert notes.count("That is a guess") == (2 if way.startswith("guessed") else 0)


@pytest.mark.parametrize("way", WAYS)
def test_links_and_findings(run, way):
    grammar = WAYS[way](GRAMMAR)
    links = ["links", "g.mg", "--format", "json"]
    assert run(links, grammar)[:2] == run(links, GRAMMAR.encode())[:2]
    status, findings, _ = run(["check", "--select", "syntax-error,undefined-category"], grammar)
    assert status == 1
    assert "No rule defines oublié" in findings and "g.mg:3:" in findings
    assert "syntax-error" not in findings


def test_an_ascii_locale_and_a_path_with_spaces_and_accents(tmp_path):
    folder = tmp_path / "mes données"
    folder.mkdir()
    (folder / "règles.mg").write_text(GRAMMAR, "utf-8")
    (folder / "le tout.mg").write_text(":- include(règles).\n:- include(perdué).", "utf-8")
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-m", "grammarlang", "parse", folder / "le tout.mg", "le café"]
    done = subprocess.run(command, env=os.environ | locale, capture_output=True, check=False)
    assert done.returncode == 0, done.stderr
    assert "[café]" in done.stdout.decode()


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_gets_a_message():
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "grammarlang", "explain"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert done.returncode == 2
    assert done.stderr == "error: The output cannot be written: No space left on device.\n"
