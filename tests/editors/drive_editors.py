"""Runs the manual's own set-ups in Neovim and Emacs: `make test-terminal-editors`.

The file's name keeps it out of a plain `pytest` run.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).parent
MANUAL = HERE.parents[1] / "docs" / "editors.md"

MAIN = """\
:- include(words).
% cats sleep
s ---> /* 😀 */ noun, vreb.
"""
WORDS = "% A thing.\nnoun ---> [cats].\nverb ---> [sleep].\n"
EDITORS = {
    "nvim": ("lua", ["--headless", "-n", "-i", "NONE", "-u", "setup", "-S", HERE / "neovim.lua"]),
    "emacs": ("elisp", ["--batch", "-l", "setup", "-l", HERE / "emacs.el"]),
}


@pytest.mark.parametrize("editor", EDITORS)
def test_findings_hover_rename_and_parsing(editor, tmp_path):
    if not shutil.which(editor):
        pytest.skip(f"{editor} is not installed")
    language, arguments = EDITORS[editor]
    setup = tmp_path / ("setup.lua" if language == "lua" else "setup.el")
    setup.write_text(re.search(rf"```{language}\n(.*?)```", MANUAL.read_text("utf-8"), re.S)[1])
    (tmp_path / "main.mg").write_text(MAIN, encoding="utf-8")
    (tmp_path / "words.mg").write_text(WORDS)
    environment = {
        **{name: value for name, value in os.environ.items() if not name.startswith("XDG_")},
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "HOME": str(tmp_path),
        "LC_ALL": "C.UTF-8",
    }
    command = [editor, *[setup if each == "setup" else each for each in arguments]]
    done = subprocess.run(
        command, cwd=tmp_path, env=environment, stdin=subprocess.DEVNULL, timeout=180
    )
    assert done.returncode == 0
    fixed = MAIN.replace("vreb", "verb").replace("noun", "thing")
    assert (tmp_path / "main.mg").read_text(encoding="utf-8") == fixed
    assert (tmp_path / "words.mg").read_text() == WORDS.replace("noun", "thing")
