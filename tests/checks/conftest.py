import pytest


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Writes files in an empty current folder: `folder(lexicon="...")` makes lexicon.mg."""
    monkeypatch.chdir(tmp_path)

    def write(**texts):
        for stem, text in texts.items():
            (tmp_path / f"{stem}.mg").write_text(text, encoding="utf-8")

    return write
