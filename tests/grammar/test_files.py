import os
import unicodedata
from pathlib import Path

import pytest

from grammarlang.errors import GrammarError
from grammarlang.grammar.decoding import decode
from grammarlang.grammar.files import Files
from grammarlang.grammar.loading import load_grammar

RUSSIAN = "предложение ---> подлежащее, сказуемое, [一].\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_a_byte_order_mark_is_kept_but_is_not_text(encoding):
    data = ("\ufeff" + RUSSIAN).encode(encoding)
    decoded = decode(data, "g.mg")
    assert (decoded.text, decoded.is_guess, decoded.encode(RUSSIAN)) == (RUSSIAN, False, data)


@pytest.mark.parametrize(
    ("text", "encoding", "is_guess"),
    [
        (RUSSIAN, "utf-16-le", True),
        (RUSSIAN, "utf-16-be", True),
        ("n ---> [cœur].", "cp1252", True),
        (":- encoding(iso_latin_1).\nn ---> [blå].", "latin-1", False),
        (":- encoding(iso_latin_1).\nn ---> [blå].", "utf-8", False),
        (":- encoding(cp1251).\nn ---> [кот].", "cp1251", False),
    ],
)
def test_without_a_mark(text, encoding, is_guess):
    decoded = decode(text.encode(encoding), "g.mg")
    assert (decoded.text, decoded.is_guess) == (text, is_guess)


@pytest.mark.parametrize(
    "data", [bytes(range(256)), b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", b"\1\0" * 99]
)
def test_binary_files_are_refused(data):
    with pytest.raises(GrammarError, match="binary"):
        decode(data, "g.mg")


def test_writing_keeps_the_link_and_the_permissions(tmp_path):
    real, link = tmp_path / "real.mg", tmp_path / "link.mg"
    real.write_bytes(b"a ---> [\xe5].\r\n")
    real.chmod(0o640)
    link.symlink_to(real)
    Files().write(str(link), Files().read(str(link)), "b ---> [ø].\r\n")
    assert link.is_symlink()
    assert (real.read_bytes(), real.stat().st_mode & 0o777) == (b"b ---> [\xf8].\r\n", 0o640)


@pytest.mark.parametrize("cause", ["has no →", "read-only", "No space"])
def test_a_failed_write_leaves_the_file_and_nothing_else(tmp_path, monkeypatch, cause):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "g.mg"
    path.write_bytes(b"\xe5.")
    path.chmod(0o444 if cause == "read-only" else 0o644)
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(GrammarError, match=cause):
        Files().write(str(path), Files().read(str(path)), "→." if "→" in cause else "b.")
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"\xe5.")


def test_a_loaded_file_is_found_however_its_accents_are_stored(tmp_path):
    Path(tmp_path, unicodedata.normalize("NFD", "léxico.mg")).write_text("n ---> [a].")
    Path(tmp_path, "g.mg").write_text(":- include(léxico).", "utf-8")
    assert len(load_grammar(str(tmp_path / "g.mg")).rules) == 1
